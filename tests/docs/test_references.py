"""What the manual points at exists: pages, anchors, files, options and rules."""

import pathlib
import re

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGES = {path: path.read_text(encoding="utf-8") for path in [
    ROOT / "README.md", ROOT / "samples/README.md", *sorted((ROOT / "docs").rglob("*.md"))]}
BLOCK = re.compile(r"^```.*?^```", re.M | re.S)
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")


def spans(text):
    return [" ".join(span.split()) for span in re.findall(r"`([^`]+)`", BLOCK.sub("", text))]


def links(page):
    """The file and the anchor of each link within the repository."""
    for target in re.findall(r"\]\(([^)\s]+)\)", BLOCK.sub("", PAGES[page])):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.+)", BLOCK.sub("", PAGES[page]), re.M)}


def test_links_and_anchors_resolve():
    assert [(page.name, path.name, anchor) for page in PAGES for path, anchor in links(page)
            if not path.exists() or anchor and anchor not in anchors(path)] == []


def test_the_readme_lists_every_page():
    listed = {path for path, _ in links(ROOT / "README.md")}
    assert PAGES.keys() - listed == {ROOT / "README.md"}


def test_the_files_that_are_named_exist():
    folders = "|".join(each.name for each in ROOT.iterdir()
                       if (each / "CMakeLists.txt").exists() or each.name in ("samples", "cmake"))
    named = {path.rstrip(".") for text in PAGES.values()
             for code in [*spans(text), *BLOCK.findall(text)]
             for path in re.findall(rf"(?<![\w/.-])(?:{folders})/[\w/.-]+", code)}
    # The rules on gaps and kinks share their prefix with a folder.
    rules = set(re.findall(r"^## (.+)", PAGES[ROOT / "docs/rules.md"], re.M))
    assert len(named) > 30
    assert [path for path in named - rules if not (ROOT / path).exists()] == []


def test_the_rules_that_are_named_exist(roadlint):
    known = {rule["id"] for rule in roadlint.json("rules")["rules"]}
    known |= {rule["id"] for rule in roadlint.json("rules", "--standard", "aashto2011")["rules"]}
    prefixes = "|".join({rule.split("/")[0] for rule in known} - {"geometry"})
    named = {rule for text in PAGES.values()
             for rule in re.findall(rf"(?<![\w/])(?:{prefixes})/[a-z][a-z0-9-]+", text)}
    assert len(named) > 30 and named - known == set()


def test_the_options_that_are_named_exist(roadlint):
    overview = roadlint("--help").stdout
    offered = {command: set(FLAG.findall(roadlint(command, "--help").stdout))
               for command in re.findall(r"^  ([a-z]+)  ", overview, re.M)}
    anywhere = set(FLAG.findall(overview)).union(*offered.values())
    call = re.compile(rf"(?:\S*roadlint |\./setup )?({'|'.join(offered)}) ")
    unknown, seen = [], 0
    for page, text in PAGES.items():
        for code in [*spans(text), *"\n".join(BLOCK.findall(text)).splitlines()]:
            # Any other code is that of another program.
            if (found := call.match(code)) or code.startswith("--"):
                flags = set(FLAG.findall(code))
                seen += len(flags)
                unknown += [(page.name, flag)
                            for flag in flags - (offered[found[1]] if found else anywhere)]
    assert seen > 100 and unknown == []
