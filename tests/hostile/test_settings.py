"""Project files, rule packs and options: as people save them, and as they go wrong."""

import json
import os

import pytest
import roadlint as api

PROJECT = '{"format_version": 1,\n "class": "C2",\n "title_block": {"place": "Forlì"}}'


@pytest.fixture
def road(samples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return api.open(samples / "osovana.xml")


def saved(content, name="p.json"):
    if isinstance(content, dict):
        content = json.dumps({"format_version": 1, **content})
    with open(name, "wb") as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return name


def refusal(road, **options):
    with pytest.raises(api.Error) as caught:
        road.check(**options)
    assert len(str(caught.value)) < 2000
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_a_project_as_editors_save_it(road, encoding, line_end):
    text = ("// per la località\n" + PROJECT.replace('"C2"', '/* was C1 */ " c2 "') + "\n\n")
    result = road.check(project=saved(text.replace("\n", line_end).encode(encoding)))
    assert "Forlì" in result.render("html")
    assert result.data()["alignments"][0]["findings"] == road.check(
        road_class="C2").data()["alignments"][0]["findings"]


@pytest.mark.parametrize("old, new, words", [
    ('"class"', "“class”", "line 2, column 2: only straight double quotes"),
    ('"C2"', "'C2'", "line 2, column 11: only straight double quotes"),
    ('"C2"', "C2", "'C2' is not a number, true, false or null"),
    ('"C2"', "True", "'True' is not"), ('"C2"', "NaN", "'NaN' is not"),
    ('"C2"', "-Infinity", "'-Infinity' is not"), ('"C2"', "1e999", "1e999 is too large"),
    ('"C2"', "3,25", "decimal point, not a comma"),
    ('"C2"', r'"C:\Users"', "backslash"), ('"C2"', '"C2', "a closing quote is missing"),
    (' "C2"', '\u00a0"C2"', "special space"), ('"C2",', '"C2"', "a comma, a colon or a bracket"),
    ('ì"}', 'ì",}', "line 3, column 35: no comma may stand"),
    ("}}", "}}}", "more after the last"), ("}}", "}}\0{", "zero byte"),
    ("{", "<", "line 1, column 1: this is not JSON"),
    ('ì"', 'ì", "place": 1', "p.json: title_block: the key 'place' is given twice"),
    ('"C2"', "[" * 40, "nested more than 32 deep")])
def test_a_slip_in_json_is_explained(road, old, new, words):
    project = saved(PROJECT.replace(old, new))
    assert words in refusal(road, project=project)
    assert words[-12:] not in refusal(road, project=project, lang="it")


def test_a_project_cut_anywhere_is_refused(road):
    for length in range(1, len(PROJECT)):
        assert "cut short" in refusal(road, project=saved(PROJECT[:length]))


def section(**keys):
    return {"sections": [{"lane_width_m": 3, **keys}]}


def waiver(**keys):
    return {"waivers": [{"rule": "dm2001/radius-min", "reason": "why", **keys}]}


@pytest.mark.parametrize("keys, words", [
    ({"k" * 100_000: 1}, "unknown key 'kkk"),
    (dict.fromkeys(map(str, range(10_001))), "has more than 10000 keys"),
    ({"sections": 20_001 * [{}]}, "sections: lists more than 20000"),
    (section(from_m="9" * 100_000, to_m=1), "must be a number"),
    (section(from_m=0, to_m=1e308), "to_m: 1e+308 is outside"),
    (section(from_station="1.000", to_station="1.200"), "could be 1 or 1000"),
    (waiver(at=[1e308, 0]), "must be [east, north]"), (waiver(reason="\u00a0"), "needs its reason"),
    ({"title_block": {"title": "W" * 2001}}, "title: is longer than"),
    ({"standard": "p.json"}, "'extends' is missing"), ({"standard": "a\0b"}, "zero byte"),
    ({"terrain": ""}, "terrain: names nothing")])
def test_a_bad_project(road, keys, words):
    assert words in refusal(road, project=saved(keys))


def test_the_later_of_many_sections_wins(road):
    sections = [{"from_m": i / 10, "to_m": 1300 - i / 10, "lane_width_m": 3 if i < 4000 else 4}
                for i in range(5000)]
    findings = road.check(project=saved({"sections": sections})).data()["alignments"][0]["findings"]
    assert [(each["start_m"], each["end_m"], each["value"]) for each in findings
            if each["rule"] == "dm2001/lane-width" and each["verdict"] == "pass"] == [(400, 900, 4)]


def friction(*rows):
    return {"tables": {"sight": {"other_roads": {"friction_by_kmh": rows}}}}


@pytest.mark.parametrize("keys, words", [
    ({"extends": "p.json"}, "no built-in pack 'p.json'"),
    (friction([60, 0.35], [40, 0.43]), "must rise"), (friction([60, 0]), "above zero"),
    (friction(), "at least one row"), (friction([120, 21]), "21 differs from the built-in 0.45"),
    ({"tables": {"classes": {"C1": {"q_max": 7}}}}, "q_max: 7 differs from the built-in 0.07"),
    ({"tables": {"trajectory": {"step_m": 1e-9}}}, "check its unit"),
    ({"tables": {"v85": {"polynomial_in_ccr": [1e300]}}}, "is outside"),
    ({"tables": {"sight": {"least_passing_percent": -20}}}, "above zero"),
    ({"rules": {"dm2001/arc-min-length": {"limits": {"time_s": 0}}}}, "above zero"),
    ({"rules": {"dm2001/arc-min-length": {"limits": {"time_s": None}}}}, "is missing")])
def test_a_bad_pack(road, keys, words):
    assert words in refusal(road, standard=saved({"extends": "dm2001", **keys}))


def test_a_pack_cannot_pass_for_a_built_in_standard(road):
    pack = saved({"extends": "dm2001", "id": "aashto2011", "title": "AASHTO Green Book, 2011"})
    assert "D.M. 5/11/2001, as changed by p.json" in road.check(standard=pack).render()


@pytest.mark.parametrize("value", ["nan", "inf", "1e308", "1e-9", "-1", "3,5", "", "3\0"])
def test_a_bad_number_in_any_option(road, value):
    for name in ("step", "lane-width", "design-speed", "aadt", "emax", "scale", "top", "bend"):
        assert refusal(road, **{name: value}).startswith(f"--{name}: ")


def test_an_option_of_reading_comes_too_late(road):
    assert "'units' must be given when the road is opened" in refusal(road, units="ft")
    assert "'reverse' is not used" in road.check(project=saved({"reverse": True})).warnings[0]


def test_a_path_that_is_not_utf8(road):
    name = saved({"existing": True}, os.fsdecode(b"Forl\xec.json"))
    assert not road.check(project=name).failed
    assert not road.check(project=os.fsencode(name)).failed


def test_an_argument_of_the_wrong_type(road):
    for call in (lambda: road.check(obstacles=["a.dxf"]), lambda: road.compare(["a.csv"]),
                 lambda: road.diff("b.xml"), lambda: road[0:1]):
        with pytest.raises(TypeError) as caught:
            call()
        assert "_core" not in str(caught.value)


def test_through_the_program(refused, capped, samples, tmp_path):
    check = ("check", samples / "osovana.xml", "--project")
    assert "limit of 64 MiB" in refused("p.json", b" " * (65 << 20), *check, "p.json")
    assert "nested" in refused("s.json", "[" * 1_000_000, "avoid", "s.json")
    os.mkfifo(tmp_path / "pipe")
    for name in ("pipe", "/dev/zero"):
        done = capped(*check, name)
        assert done.returncode == 2 and "not a pipe or a device" in done.stderr
