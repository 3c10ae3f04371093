"""Finds the warnings, errors and option help in the C++ source, as the keys that they need in
locale/. translations.py prints those that lack a translation.

A message is rebuilt from what glues it: `+`, `?:` and fmt::format. Each choice between literals
gives a whole sentence of its own, so that a translation can make its words agree.
"""

import functools
import itertools
import json
import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]
TOKEN = re.compile(r'''//[^\n]*|/\*.*?\*/|^\#[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\])*"
                       |\d[\w.']*|'(?:\\.|[^'\\])+'|[\w:]*\w|\+\+|[-+=!<>]=|<<|->|\S''',
                   re.S | re.M | re.X)
SLOT = re.compile(r"\{\{|\}\}|\{[^{}]*(?:\{\}[^{}]*)*\}")
# These layers say nothing but messages, so all their prose counts. In the others, only what is
# thrown or added to the warnings does.
ALL_PROSE = ("geometry/", "importers/", "plugin/", "cli/", "checks/field/comparer.cpp")
# The C API answers in English, cli/help writes scripts, and this table holds the words that people
# write in theirs.
SILENT = ("plugin/c/", "cli/help/", "importers/element_table/vocabulary.cpp")
# Prose that is no message: names of columns, formats and fields, and impossible choices.
NOT_MESSAGES = re.compile(r"""
    .*\w\|\w.* | ((check|inspect|convert|ideal|compare|calibrate|rules|fix|diff|avoid|screen)\ ?)+
  | (text|xml\ \(LandXML\))(,\ \w+)+(;\ one\ table.*)? | roadlint:?\ [{}\s]+
  | (\{\})?\ (ft|km/h|mph)
  | .*\[UNIT\].* | <\?xml.*
  | (start|end|length|full|runoff|runout|gap|kink|crs|station)\ \w+ | lane\ width | speed\ limit
  | fall\ to\ left | fix\ quality | \[column\ names\] | SELECT\ [\s\S]* | AutoCAD\ Binary.*
  | Racelogic\ VBO | ESRI\ Shapefile | roadlint\ JSON | SET\ .* | Road\ \{\} | \ link
  | \{:.3f\}\ ft | line\ \{\}:[{}:\ ]+ | \{\}:\ line\ \{\}:\ \{\} | \ to\ \{\} | ,\ \{\}\ reversed
  | column\ "\{\}"(\{\}.+|\ in\ ,.*) | .*"(v85_kmh"\ or\ "speed|speed_kmh"\ or\ "v85)_mph"
  | the\ (?P<it>road|terrain)\ states\ no\ CRS,\ and\ was\ taken\ to\ share\ that\ of\ the\ (?P=it)
""", re.X | re.S)
RAISES = re.compile(r"throw|\w*Error|error|refusal|\w*warn\w*|errors")
TRANSLATED = {"tr", "tr_as", "translatable", "Text"}
NOT_SHOWN = {"logic_error", "starts_with", "ends_with", "find", "rfind", "contains", "says", "_",
             "find_first_of", "find_first_not_of", "find_last_not_of", "find_last_of"}
DIVIDERS = {",", ";", "=", "+=", "<<", "return", "throw", "&&", "||"}


class Literal(str):
    """The text of a string literal."""


class Group(list):
    """What stands between brackets."""

    bracket = ""


def text_of(token):
    if token[0] == "R":
        return token[token.index("(") + 1:token.rindex(")")]
    return re.sub(r"\\u(\w{4})|\\(.)", lambda m: chr(int(m[1], 16)) if m[1] else
                  {"n": "\n", "t": "\t"}.get(m[2], m[2]), token[1:-1])


def tree_of(source):
    stack = [Group()]
    for token in (found[0] for found in TOKEN.finditer(source)):
        if token.startswith(("//", "/*", "#")):
            continue
        if token.endswith('"'):
            before = stack[-1].pop() if stack[-1] and isinstance(stack[-1][-1], Literal) else ""
            stack[-1].append(Literal(before + text_of(token)))
        elif token in "([{":
            stack[-1].append(Group())
            stack.append(stack[-1][-1])
            stack[-1].bracket = token
        elif token in ")]}":
            stack.pop()
        else:
            stack[-1].append(token)
    return stack[0]


def _is(token, words):
    return type(token) is str and token in words


def _split(tokens, dividers):
    parts = [[]]
    for token in tokens:
        if _is(token, dividers):
            parts.append([])
        else:
            parts[-1].append(token)
    return parts


def _branches(tokens):
    """The two sides of `?:`, or None."""
    depth, start = 0, 0
    for i, token in enumerate(tokens):
        if _is(token, {"?"}):
            depth, start = depth + 1, start or i + 1
        elif _is(token, {":"}) and depth:
            depth -= 1
            if not depth:
                return tokens[start:i], tokens[i + 1:]
    return None


class Scan:
    def __init__(self):
        self.found = []  # pairs of a pattern and the expression that gave it

    def patterns(self, tokens, slot="{}"):
        """All that an expression can be, with `slot` for what is not known until it runs."""
        if sides := _branches(tokens):
            return [each for side in sides for each in self.patterns(side, slot)]
        if len(terms := _split(tokens, {"+"})) > 1:
            choices = [self.patterns(term) for term in terms]
            glued = ["".join(each) for each in itertools.product(*choices)]
            return glued if any(each.replace("{}", "") for each in glued) else [slot]
        if len(tokens) == 1 and isinstance(tokens[0], Literal):
            return [tokens[0].replace("{", "{{").replace("}", "}}")]
        if tokens and isinstance(tokens[-1], Group) and tokens[-1].bracket == "(":
            arguments = _split(tokens[-1], {","})
            if tokens[:-1] in ([], ["std::string"]) and len(arguments) == 1:
                return self.patterns(arguments[0], slot)
            if tokens[:-1] == ["fmt::format"] and isinstance(arguments[0][0], Literal):
                return self._formatted(arguments[0][0], iter(arguments[1:]))
        self._inside(tokens, True)
        return [slot]

    def _formatted(self, pattern, arguments):
        choices, end = [], 0
        for found in SLOT.finditer(pattern):
            choices.append([pattern[end:found.start()]])
            end = found.end()
            if found[0] in ("{{", "}}") or found[0][1].isdigit():
                choices.append([found[0]])
                continue
            choices.append(self.patterns(next(arguments, []), found[0]))
            for _ in range(found[0][1:-1].count("{")):
                next(arguments, None)
        return ["".join(each) + pattern[end:] for each in itertools.product(*choices)]

    def _inside(self, tokens, shown):
        for before, token in zip(["", *tokens], tokens):
            name = before.split(":")[-1] if type(before) is str else ""
            if isinstance(token, Group) and name in ("tr_in", "worded"):
                self.found += [(each, token) for each in token if isinstance(each, Literal)]
            elif isinstance(token, Group) and name not in TRANSLATED | NOT_SHOWN:
                self.walk(token, shown)

    def walk(self, group, shown):
        for statement in _split(group, {";"}):
            start = 0 if shown else next(
                (i for i, token in enumerate(statement)
                 if type(token) is str and RAISES.fullmatch(token)
                 and not any(isinstance(each, Group) and each.bracket == "{" and ";" in each
                             for each in statement[i:])), len(statement))
            self._inside(statement[:start], False)
            for tokens in _split(statement[start:], DIVIDERS):
                self.found += [(each, tokens) for each in self.patterns(tokens)]


def is_prose(pattern):
    words = SLOT.sub("\0", pattern)
    return bool(re.search(r"(?<![\w<$/.-])[A-Za-z][a-z]+\b", words)) and " " in words


@functools.cache
def scan(path):
    found = Scan()
    found.walk(tree_of(path.read_text()), str(path.relative_to(ROOT)).startswith(ALL_PROSE))
    return [(pattern, tokens) for pattern, tokens in found.found
            if is_prose(pattern) and not NOT_MESSAGES.fullmatch(pattern)]


def sources():
    return [path for folder in ("geometry", "importers", "checks", "reports", "plugin", "cli")
            for path in sorted((ROOT / folder).rglob("*")) if path.suffix in (".cpp", ".h")
            and not str(path.relative_to(ROOT)).startswith(SILENT)]


def raised_messages():
    """Pairs of a key and the file that needs it."""
    for path in sources():
        yield from ((pattern, path) for pattern, _ in scan(path))
    # What is glued only as the program runs, or comes from a library, cannot be found.
    glued = ROOT / "locale" / "it" / "errors_glued.json"
    yield from ((key, glued) for key in json.loads(glued.read_text()))
