"""`python3 tests/cli/translations.py` prints what the first test misses."""

import collections
import functools
import json
import math
import re
import unicodedata

import pytest

import translations
import varied_roads


def test_no_translation_is_missing():
    assert translations.missing() == {}


def test_the_extraction_finds_each_kind_of_text():
    def keys(source, in_checks):
        places = translations.literals_in_place(translations.tokens_of(source))
        return [key for place in places for key in translations.keys_at(*place, in_checks)]

    source = '''void f() {  // "a comment"
      line(tr(wide ? "Wide {}" : "Narrow " "road {}", "an argument"), tr_as("sight", "least"));
      counted(n, "curve");
      out.judge(arc, {"gap", Measure::length}, "a note", Text("A ≥ max({}, R)"), pack["a key"]);
      if (bad) { throw InputError("an error"); }
    }'''
    everywhere = ["Wide {}", "Narrow road {}", "sight|least", "{} curve", "{} curves"]
    assert keys(source, False) == everywhere
    assert keys(source, True) == everywhere[:2] + ["an argument"] + everywhere[2:] + [
        "gap", "a note"]


def test_translations_keep_their_placeholders():
    def fits(english, italian):
        own, other = translations.slots_of(english), translations.slots_of(italian)
        numbered = {bool(each[1]) for each in translations.SLOT.finditer(italian)
                    if each[0] not in ("{{", "}}")}
        return italian.strip() and set(own) == set(other) and len(numbered) < 2

    assert [entry for entry in translations.entries() if not fits(*entry[1:])] == []


def test_no_key_is_translated_in_two_ways():
    ways = collections.defaultdict(dict)
    for name, key, value in translations.entries():
        ways[key][value] = name
    assert {key: each for key, each in ways.items() if len(each) > 1} == {}


def test_no_entry_is_dead():
    alive = set(translations.needed()) | translations.literals()
    assert [(name, key) for name, key, _ in translations.entries() if key not in alive] == []


def words_of(text):
    """But for options, rule ids, keys, file names and quoted commands, which stay English."""
    text = re.sub(r"--[\w-]+( arc\b)?|\S+[/_]\S+|\S+\.[a-z]{3,4}\b|`[^`]*`|\{[^{}]*\}", " ", text)
    return set(re.findall(r"\b[^\W\d]{2,}\b", text.lower()))


@functools.cache
def english_words():
    """Those that the catalogue has on its English side only."""
    english = {word for _, key, _ in translations.entries()
               for word in words_of(key.split("|")[-1])}
    # Messages quote the English keywords of files, which does not make those Italian.
    italian = {word for name, key, value in translations.entries() for word in words_of(value)
               if not name.startswith(("errors", "warnings", "options"))
               or word not in words_of(key)}
    return (english - italian - {"hz", "precise", "rms"}) | {"the", "of", "and", "is", "not", "to"}


def english_in(text):
    return words_of(text) & english_words()


@pytest.fixture
def commands(samples, tmp_path):
    roads = varied_roads.write(tmp_path / "r.json", 2)
    points = [[x, 60 * math.sin(x / 150) + 0.3 * math.sin(x * x)] for x in range(0, 900, 15)]
    (tmp_path / "p.json").write_text(json.dumps(
        {"schema": 1, "alignments": [{"name": "P", "points": points}]}))
    (tmp_path / "s.csv").write_text("curve,direction,v85_kmh\n1,forward,52\n3,reverse,66\n")
    (tmp_path / "i.csv").write_text("distance_m\n100\n300\n")
    messina = samples / "messina.xml"
    return [("check", roads, "--all", "--clearance", 5, "--speed-model", "ihsdm"),
            ("check", roads, "--all", "--standard", "aashto2011", "--design-speed", "50mph",
             "--functional-class", "arterial", "--terrain-type", "rolling", "--kerbed"),
            ("check", samples / "osovana.xml", "--existing", "--aadt", 3000, "--crashes", "i.csv",
             "--crash-years", 3),
            ("check", "p.json", "--all"),
            ("inspect", roads),
            ("inspect", "p.json"),
            ("ideal", samples / "osovana.xml"),
            ("compare", messina, samples / "messina_drive.csv"),
            ("calibrate", messina, "--spot-speeds", "s.csv"),
            ("rules",),
            ("rules", "dm2001/radius-after-tangent")]


def test_italian_reports_hold_no_english(roadlint, commands):
    assert english_in(roadlint(*commands[2], "--lang", "en").stdout) > {"the", "tangent"}
    found = {}
    for command in commands:
        for line in roadlint(*command, "--lang", "it").stdout.splitlines():
            found.update(dict.fromkeys(english_in(line), line))
    assert found == {}


def test_the_italian_rule_book_and_overlay_hold_no_english(roadlint, samples, tmp_path):
    book = roadlint("rules", "--format", "md", "--lang", "it").stdout
    assert "Limitazione del contraccolpo" in book and english_in(book) == set()
    roadlint("check", samples / "osovana.xml", "--lang", "it", "-o", "o.dxf")
    tags = (tmp_path / "o.dxf").read_text(errors="replace").splitlines()
    text = " ".join(value for code, value in zip(tags[::2], tags[1::2]) if code.strip() == "1")
    assert "[non conforme]" in text and english_in(text) == set()


def test_json_is_the_same_in_both_languages(roadlint, commands):
    for command in commands:
        italian, english = (roadlint(*command, "--format", "json", "--lang", language).stdout
                            for language in ("it", "en"))
        assert italian == english and json.loads(italian), command


@pytest.mark.parametrize("variables, options, verdict", [
    ({}, (), "FAIL"),
    ({"LANG": "it_IT.UTF-8"}, (), "NON CONFORME"),
    ({"LANG": "it_IT.UTF-8", "LC_ALL": "de_DE.UTF-8"}, (), "FAIL"),
    ({"LANG": "en_GB.UTF-8", "LC_MESSAGES": "it_CH"}, (), "NON CONFORME"),
    ({"LANG": "it_IT.UTF-8"}, ("--lang", "en"), "FAIL")])
def test_the_locale_gives_the_default(roadlint, samples, monkeypatch, variables, options, verdict):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    lines = roadlint("check", samples / "osovana.xml", *options).stdout.splitlines()
    assert lines[1].startswith(verdict + ":")


def test_columns_line_up_after_accents_and_wide_characters(roadlint, samples, tmp_path):
    def width(text):
        return sum(0 if unicodedata.combining(each) else
                   2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)

    names = ["道路.csv", "citta\u0300.csv", "però.csv"]
    for name in names:
        (tmp_path / name).write_bytes((samples / "messina_drive.csv").read_bytes())
    report = roadlint("compare", samples / "messina.xml", *names, "--lang", "it").stdout
    table = report.split("\nSterzata\n")[1].split("\n\n")[0]
    assert all(name in table for name in names)
    assert len({width(line) for line in table.splitlines()}) == 1
