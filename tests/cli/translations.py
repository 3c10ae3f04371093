"""Finds the English that people read, as the keys that it needs in locale/.

Run it to print what lacks a translation, as JSON to fill in:

    python3 tests/cli/translations.py [FOLDER_OR_FILE...]
"""

import ast
import functools
import json
import pathlib
import re
import sys

from messages import ROOT, Literal, raised_messages, text_of

LAYERS = ("geometry", "importers", "checks", "reports", "plugin", "cli")
TOKEN = re.compile(r'''//[^\n]*|/\*.*?\*/|^\#[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\])*"
                       |\d[\w.']*|'(?:\\.|[^'\\])+'|\w+|[=!]=|\S''', re.S | re.M | re.X)
SLOT = re.compile(r"\{\{|\}\}|\{([^{}:]*)(:[^{}]*)?\}")
# These read the same in every language.
SYMBOLS = set("""max min sin cos tan exp ln qmax emax fmax Rmin Vp Vd Vi Lr Lt Ls Rv Ra Da Ds Dc Dr
                 Wc bw ssc km gon mph ft""".split())
# A statement with one of these words raises a message, which stays English until it is shown.
RAISES = re.compile(r"throw|\w*Error|error|\w*warn\w*|logic_error")


def tokens_of(source):
    tokens = []
    for token in (found[0] for found in TOKEN.finditer(source)):
        if token.startswith(("//", "/*", "#", 'R"')):
            continue
        if token[0] != '"':
            tokens.append(token)
            continue
        before = tokens.pop() if tokens and isinstance(tokens[-1], Literal) else ""
        tokens.append(Literal(before + text_of(token)))
    return tokens


class Call:
    """An open bracket: the name before it, and which argument is being read."""

    def __init__(self, name, bracket, words, is_body=False):
        self.name, self.bracket, self.argument = name, bracket, 0
        self.words = words  # the names so far in the statement
        self.is_body = is_body
        self.literals = []


def literals_in_place(tokens):
    """Each literal with the brackets around it, innermost last, and the tokens that follow."""
    calls = [Call("", "{", set())]
    for i, token in enumerate(tokens):
        if isinstance(token, Literal):
            if not {"==", "!="} & {tokens[i - 1], tokens[i + 1]}:
                yield token, calls, tokens[i + 1:i + 3]
                calls[-1].literals.append(token)
        elif token in "([{":
            declared = i > 1 and tokens[i - 2] == "Text"
            body = token == "{" and tokens[i - 1] in (")", "const", "else")
            name = tokens[i - 2] if declared and token == "(" else tokens[i - 1]
            calls.append(Call(name, token, set() if body else set(calls[-1].words), body))
        elif token in ")]}":
            if calls.pop().is_body and calls[-1].bracket == "{":
                calls[-1].words = set()
        elif token == ",":
            calls[-1].argument += 1
        elif token == ";":
            calls[-1].words = set()
        else:
            calls[-1].words.add(token)


def has_words(text):
    bare = re.sub(r"--[\w-]+", "", SLOT.sub(" ", text))
    return bool(set(re.findall(r"\b[A-Za-z][a-z]+\b", bare)) - SYMBOLS)


def keys_at(text, calls, following, in_checks):
    """What one literal needs in the catalogue."""
    call = next(each for each in reversed(calls)
                if each.bracket != "(" or re.fullmatch(r"\w+", each.name))
    if call.name in ("tr", "translatable") and call.argument == 0:
        return [text] if re.search("[A-Za-z]", SLOT.sub("", text)) else []
    if call.name == "tr_as":
        return [f"{call.literals[0]}|{text}"] if call.argument == 1 and call.literals else []
    if call.name == "counted" and call.argument == 1:
        return [f"{{}} {text}", f"{{}} {text}s"]
    if not has_words(text):
        return []
    if call.name == "Text" and call.argument == 0:
        return [text]
    words = calls[-1].words
    if not in_checks or call.bracket == "[" or any(map(RAISES.fullmatch, words)) or any(
            each.name in ("format", "find", "starts_with", "ends_with") for each in calls):
        return []
    # A sentence under checks/ is shown. So is a word that is a symbol or part of an assumption.
    is_symbol = following == [",", "Measure"]
    is_assumed = "assumptions" in words or {"list", "push_back"} <= words
    return [text] if " " in text or is_symbol or is_assumed else []


def keys_in_cpp(path):
    in_checks = path.relative_to(ROOT).parts[0] == "checks"
    for text, calls, following in literals_in_place(tokens_of(path.read_text())):
        yield from keys_at(text, calls, following, in_checks)


def keys_in_python(path):
    def choices(node):
        if isinstance(node, ast.IfExp):
            return choices(node.body) + choices(node.orelse)
        return [node.value] if isinstance(node, ast.Constant) else []

    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Call) and node.args:
            name = getattr(node.func, "id", getattr(node.func, "attr", ""))
            if name in ("tr", "translatable"):
                yield from choices(node.args[0])
            elif name == "tr_as":
                yield from (f"{node.args[0].value}|{each}" for each in choices(node.args[1]))


def keys_in_pack(path):
    def titles(node):
        for key, value in node.items():
            if isinstance(value, dict):
                yield from titles(value)
            elif key in ("title", "shoulder_surface"):
                yield value

    pack = json.loads(path.read_text())
    yield from pack.get("not_covered", [])
    yield from titles(pack.get("tables", {}))
    for rule in pack.get("rules", {}).values():
        yield rule["source"]
        if re.search(r"\b[a-z]{2,}\b", rule["clause"]):
            yield rule["clause"]


def sources(*suffixes):
    return [path for layer in LAYERS for path in sorted((ROOT / layer).rglob("*"))
            if path.suffix in suffixes]


def shown_text():
    """Pairs of a key and the file that needs it."""
    for path in sources(".cpp", ".h"):
        yield from ((key, path) for key in keys_in_cpp(path))
    for path in sources(".py"):
        yield from ((key, path) for key in keys_in_python(path))
    for path in sorted((ROOT / "checks" / "packs").glob("*.json")):
        yield from ((key, path) for key in keys_in_pack(path))


# The names that programs read and that people see through tr(name_of(...)).
NAMED = {"geometry/spiral_law.cpp": "kind_names", "geometry/layout.cpp": "names",
         "checks/finding.cpp": "names", "checks/origin.cpp": "names"}


def shown_names():
    for name, array in NAMED.items():
        for found in re.finditer(rf"> {array}\{{(.*?)\}}", (ROOT / name).read_text(), re.S):
            yield from ((key, ROOT / name) for key in re.findall(r'"(.*?)"', found[1]))
    units = ROOT / "geometry" / "units.h"
    yield from ((key, units) for key in re.findall(r'LengthUnit \w+\{"(.*?)"', units.read_text()))


# Each yields pairs of a key and a file. A new kind of source adds its own here.
EXTRACTORS = [shown_text, shown_names, raised_messages]


@functools.cache
def needed():
    """The files that need each key, in the order of the source."""
    files = {}
    for extractor in EXTRACTORS:
        for key, path in extractor():
            files.setdefault(str(key), []).append(str(path.relative_to(ROOT)))
    return files


@functools.cache
def literals():
    """Every literal of the tree, with underscores as spaces too: a key may be one of these and
    reach tr() through a variable."""
    found = {token for path in sources(".cpp", ".h") for token in tokens_of(path.read_text())
             if isinstance(token, Literal)}
    for path in sources(".py"):
        found |= {node.value for node in ast.walk(ast.parse(path.read_text()))
                  if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    for path in (ROOT / "checks" / "packs").glob("*.json"):
        found |= {each for each in tokens_of(path.read_text()) if isinstance(each, Literal)}
    return found | {each.replace("_", " ") for each in found}


@functools.cache
def entries(language="it"):
    """Every file, key and translation, repeats included."""
    return [(path.name, key, value) for path in sorted((ROOT / "locale" / language).glob("*.json"))
            for key, value in json.loads(path.read_text(), object_pairs_hook=list)]


def missing():
    known = {key for _, key, _ in entries()}
    return {key: files for key, files in needed().items() if key not in known}


def slots_of(pattern):
    """The argument and format of each placeholder."""
    found = [each for each in SLOT.finditer(pattern) if each[0] not in ("{{", "}}")]
    return [(each[1] or str(i), each[2] or "") for i, each in enumerate(found)]


if __name__ == "__main__":
    within = tuple(str(pathlib.Path(each).resolve().relative_to(ROOT)) for each in sys.argv[1:])
    print(json.dumps({key: "" for key, files in missing().items()
                      if any(each.startswith(within or "") for each in files)},
                     ensure_ascii=False, indent=2))
