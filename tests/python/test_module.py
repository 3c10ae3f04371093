import ast
import json
import math
import pathlib
import re
import sys
import threading

import numpy as np
import pytest

import roadlint as api

BEND = {"point": [600, 0], "radius_m": 500, "a_in_m": 250, "a_out_m": 250}


def first(result):
    return result.data()["alignments"][0]


def examples(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(), re.S)


def test_the_manuals_examples_run(root, tmp_path, monkeypatch, capsys):
    (tmp_path / "samples").symlink_to(root / "samples")
    monkeypatch.chdir(tmp_path)
    exec(examples(root / "docs/python.md", "python")[0])
    assert "needs at least 400 m" in capsys.readouterr().out
    assert (tmp_path / "report.html").exists()
    assert len(api.parse(examples(root / "docs/formats/json.md", "json")[0])) == 3


def test_the_module_and_the_command_line_agree(roadlint, samples):
    path = samples / "us_feet.xml"
    result = api.open(path).check(standard="aashto2011", design_speed="50mph", existing=False,
                                  project=None)
    assert result.data() == roadlint.json("check", path, "--standard", "aashto2011",
                                          "--design-speed", "50mph", "--existing=false")


def test_a_report_in_feet_warns_of_a_length_that_may_be_feet(samples):
    roads = api.open(samples / "us_feet.xml", standard="aashto2011", design_speed=55)

    def doubts(run=roads.check, **options):
        return [each for each in run(**options).warnings if "taken as metres" in each]

    assert doubts(clearance=20) == [
        "--clearance 20 is taken as metres, although the report is in feet; write 20ft or 20m"]
    assert len(doubts(roads.fix, corridor=30, shoulder_width=4)) == 2
    assert not doubts(clearance="20ft", shoulder_width="2m")
    assert not doubts(lane_width=3.6, shoulder_width=0)  # no lane is 3.6 ft wide
    assert not doubts(clearance=20, display_units="metric", design_speed="90km/h")


def test_a_text_file_ends_with_the_warnings(samples, tmp_path):
    result = api.open(samples / "osovana.xml").check(emax=6)
    result.write(tmp_path / "report.txt")
    assert (tmp_path / "report.txt").read_text() == (
        f"{result.render('text')}\nroadlint: warning: {result.warnings[0]}\n")


def test_profiles_are_arrays(samples):
    profiles = api.open(samples / "osovana.xml").check(step=10, path="axis").profiles()
    assert {column.shape for column in profiles.values()} == {(136,)}
    assert profiles["curvature_per_m"][12] == pytest.approx(1 / 180)
    assert profiles["v85_kmh"][12] == pytest.approx(79.21, abs=0.005)
    assert np.isnan(profiles["height_m"]).all()


def test_a_polygon_gives_the_textbook_tangent_length():
    road = first(api.build({"polygon": [
        {"point": [0, 0]}, {"point": [600, 0], "radius_m": 300}, {"point": [600, 500]}],
        "offset": [1000, 2000]}).inspect())
    assert [e["length_m"] for e in road["elements"]] == pytest.approx([300, 150 * math.pi, 200])
    assert road["elements"][-1]["end"] == pytest.approx([1600, 2500])


def test_points_may_be_an_array():
    angle = np.linspace(0, 1, 40)
    road = first(api.build({"points": 250 * np.c_[np.sin(angle), 1 - np.cos(angle)]}).inspect())
    assert [c["radius_m"] for c in road["curves"]] == pytest.approx([250], abs=0.01)


@pytest.mark.parametrize("alignment, words", [
    ({}, "exactly one of"),
    ({"elements": [{"kind": "arc", "length_m": 9, "radius": 50}]}, "unknown key 'radius'"),
    ({"elements": [{"kind": "tangent", "length_m": -1}]}, "elements[0]: a length of -1"),
    ({"elements": [{"kind": "clothoid", "length_m": 9, "a_m": 80, "radius_end_m": 100}]}, "64.000"),
    ({"points": [[0, 0], [0, 0]]}, "two distinct points"),
    ({"points": [[0, math.nan], [1, 1]]}, "parse error"),
    ({"polygon": [{"point": [0, 0]}, {**BEND, "name": "north"},
                  {"point": [700, 80], "radius_m": 500, "name": "south"}, {"point": [1500, 80]}]},
     "north"),
])
def test_mistakes_raise_error(alignment, words):
    with pytest.raises(api.Error, match=re.escape(words)):
        api.build(alignment)


def test_other_errors_are_python_exceptions(samples, tmp_path):
    roads = api.open(samples / "osovana.xml")
    with pytest.raises(ValueError, match="did you mean 'existing'"):
        roads.check(exsting=True)
    with pytest.raises(api.Error, match="absent.xml"):
        api.open(tmp_path / "absent.xml")
    with pytest.raises(api.Error, match="never overwritten"):
        roads.convert().write(samples / "osovana.xml")
    with pytest.raises(api.Error, match="no alignment at index 3"):
        roads.check().profiles(3)
    with pytest.raises(api.Error, match="only from disk"):
        api.parse('{"type": "FeatureCollection", "features": []}')
    with pytest.raises(KeyError):
        roads["other"]
    with pytest.raises(IndexError):
        roads[1]


def verdicts(roads):
    return [[(f["rule"], f["verdict"], f["uncertain"], f["element"]) for f in road["findings"]]
            for road in roads.check().data()["alignments"]]


def noisy_points(count):
    along = 5.0 * np.arange(count)
    heading = 0.5 * np.sin(along / 150)
    line = 5 * np.cumsum(np.c_[np.cos(heading), np.sin(heading)], axis=0)
    return line + np.random.default_rng(1).normal(0, 0.2, line.shape)


def test_a_road_document_keeps_the_intervals():
    roads = api.build({"points": noisy_points(300)})
    assert any(uncertain for _, _, uncertain, _ in verdicts(roads)[0])
    assert verdicts(api.parse(roads.inspect().render("json"))) == verdicts(roads)


def test_polygons_lay_out_the_same_road(samples):
    loop = api.build({"elements": [
        {"kind": "tangent", "length_m": 50}, {"kind": "clothoid", "a_m": 30, "radius_end_m": 40},
        {"kind": "arc", "length_m": 170, "radius_m": 40},
        {"kind": "arc", "length_m": 30, "radius_m": 90}, {"kind": "tangent", "length_m": 50}]})
    for roads in [loop, *map(api.open, samples.glob("*.xml"))]:
        before, after = (r.check(step=7).profiles()
                         for r in (roads, api.build({"polygon": roads.polygon()})))
        for key in ("east_m", "north_m"):
            assert after[key][:-2] == pytest.approx(before[key][:len(after[key]) - 2], abs=1e-4)
    with pytest.raises(api.Error, match="element 2 is a clothoid between two radii"):
        api.build({"elements": [
            {"kind": "arc", "length_m": 50, "radius_m": 400},
            {"kind": "clothoid", "a_m": 150, "radius_start_m": 400, "radius_end_m": 200}]
        }).polygon()


def test_a_shape_crosses_as_brep_in_millimetres(samples):
    roads = api.open(samples / "compliant_c1.xml")
    again = first(api.parse(roads._brep((512000, 5034000), 1000), units="mm").inspect())
    assert again["elements"][0]["start"] == pytest.approx([0, 0], abs=1e-6)
    assert [c["radius_m"] for c in again["curves"]] == pytest.approx([-420, 500, -600, 750])


def test_what_a_format_loses_is_a_warning(samples):
    result = api.open(samples / "compliant_c1.xml", lang="en").convert()
    with pytest.warns(UserWarning, match="hold only the plan") as heard:
        result.render("dxf")
        result.render("xml")
    assert [each.filename for each in heard] == [__file__]


def test_writing_tells_only_of_its_own_losses(samples, tmp_path):
    result = api.open(samples / "compliant_c1.xml", lang="it").convert()
    result._result.render("brep")
    # This is what a C++ caller gets back.
    assert result._result.write([str(tmp_path / "a.xml")], None) == []
    with pytest.warns(UserWarning, match="DXF, STEP e BREP") as heard:
        result.write(tmp_path / "a.dxf", tmp_path / "b.dxf")
    assert [each.filename for each in heard] == [__file__]


def test_the_view_is_worded_in_the_reports_units(samples):
    view = api.open(samples / "us_feet.xml").check(standard="aashto2011").data("view")
    road = view["alignments"][0]
    assert [e["label"] for e in road["elements"] if e["verdict"] == "fail"] == ["R 900"]
    assert "needs at least 960 ft" in json.dumps(road["findings"])


def test_a_long_roads_speed_can_be_read_off_its_view():
    polygon = [{"point": [3000 * i, 900 * (i % 2)], "radius_m": 130} for i in range(8)]
    polygon[0]["radius_m"] = polygon[-1]["radius_m"] = None
    result = api.build({"polygon": polygon}).check(step=5)
    strips = {each["title"]: each for each in result.data("view")["alignments"][0]["strips"]}
    run, profiles = np.array(strips["Speed"]["series"][0]["runs"][0]), result.profiles()
    assert np.interp(profiles["distance_m"], *run.T) == pytest.approx(
        profiles["design_speed_kmh"], abs=0.02)


def test_the_options_are_those_of_the_command_line(roadlint):
    listed = set(re.findall(r"^  --([a-z-]+)", roadlint("check", "--help").stdout, re.M))
    assert {"class", "layer"} < set(api._options_of("check")) <= listed


def test_the_stubs_match_the_extension(root):
    stubs = ast.parse((root / "plugin/python/roadlint/_core.pyi").read_text())

    def compare(node, real):
        declared = {each.name: each for each in node.body
                    if not getattr(each, "name", "_").startswith("_")}
        assert set(declared) == {name for name in vars(real) if not name.startswith("_")}
        return declared

    for name, node in compare(stubs, api._core).items():
        if isinstance(node, ast.ClassDef):
            compare(node, getattr(api._core, name))
    assert (pathlib.Path(api.__file__).parent / "py.typed").exists()


def test_long_calls_release_the_gil():
    document = json.dumps({"schema": 1, "alignments": [{"points": noisy_points(8000).tolist()}]})
    worker = threading.Thread(target=api.parse, args=(document,))
    interval = sys.getswitchinterval()
    # With switching this rare, this thread runs again only if the other gives the GIL up.
    sys.setswitchinterval(1000)
    try:
        worker.start()
        assert worker.is_alive()
    finally:
        sys.setswitchinterval(interval)
        worker.join()


def test_binary_formats_are_bytes(samples):
    roads = api.open(samples / "osovana.xml")
    result = roads.check()
    starts = {"xlsx": b"PK", "gpkg": b"SQLite", "pdf": b"%PDF", "html": "<!", "json": "{"}
    assert roads.convert().render("xlsx").startswith(b"PK")
    for name in set(starts) & set(result.formats):
        assert result.render(name).startswith(starts[name])


def test_diff_keeps_the_options_of_each_design(samples):
    a = api.open(samples / "osovana.xml", existing=True)
    assert not a.diff(a).failed
    result = a.diff(api.open(samples / "osovana_r300.xml"))
    assert result.failed and first(result)["a"]["summary"]["fail"] == 0
