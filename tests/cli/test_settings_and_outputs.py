import json
import shutil

import pytest


def project(folder, encoding="utf-8", **keys):
    (folder / "p.json").write_text(json.dumps({"format_version": 1, **keys}), encoding=encoding)
    return ("--project", "p.json")


def test_flags_beat_the_project_which_beats_the_file(roadlint, samples, tmp_path):
    road = samples / "messina.xml"
    flags = project(tmp_path, **{"class": "C2", "existing": True})
    assert roadlint.road("check", road)["class"] == "F1"
    assert roadlint.road("check", road, *flags, status=0)["class"] == "C2"
    assert roadlint.road("check", road, *flags, "--class", "F2", "--existing=false",
                         status=1)["class"] == "F2"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_sections_apply_however_the_project_is_saved(roadlint, samples, tmp_path, encoding):
    flags = project(tmp_path, encoding,
                    sections=[{"from_m": 200, "to_m": 400, "superelevation_percent": -2.5}])
    curves = roadlint.road("check", samples / "osovana.xml", *flags)["curves"]
    assert [c["superelevation"] for c in curves] == [0.07, -0.025]


def test_a_section_off_the_road_is_a_warning(roadlint, samples, tmp_path):
    flags = project(tmp_path, sections=[{"from_m": 5000, "to_m": 6000, "lane_width_m": 3}])
    assert "not stations" in roadlint("check", samples / "osovana.xml", *flags).stderr


@pytest.mark.parametrize("keys, words", [
    ({"clas": "C2"}, "p.json: unknown key 'clas'; did you mean 'class'?"),
    ({"design_speed": "fast"}, "p.json: design_speed: 'fast' is not a number"),
    ({"format_version": 9}, "format_version"),
    ({"sections": [{"from_m": 0, "to_m": 9, "superelevation_percent": 0.07}]}, "for 7% write 7"),
])
def test_project_mistakes_are_named(roadlint, samples, tmp_path, keys, words):
    assert words in roadlint.error("check", samples / "osovana.xml", *project(tmp_path, **keys))


@pytest.mark.parametrize("flags, words", [
    (["--class", "Z9"], "unknown road class 'Z9'"),
    (["--standard", "aashto"], "aashto2011"),
    (["--design-speed", "nan"], "--design-speed"),
    (["--lane-width", "12"], "for feet, add ft"),
    (["--alignment", "other"], "Osovana"),
    (["--format", "docx"], "this command writes text, json"),
    (["--frobnicate"], "--frobnicate"),
    (["-o", "missing/r.html"], "its folder does not exist"),
])
def test_bad_usage_exits_with_2(roadlint, samples, flags, words):
    assert words in roadlint.error("check", samples / "osovana.xml", *flags)


def test_unreadable_inputs_are_named(roadlint, tmp_path):
    (tmp_path / "empty.xml").touch()
    assert "empty.xml: is empty" in roadlint.error("check", "empty.xml")
    assert "absent.xml: cannot be opened" in roadlint.error("check", "absent.xml")
    assert "is a folder" in roadlint.error("check", ".")


def test_inputs_are_never_overwritten(roadlint, samples, tmp_path):
    shutil.copy(samples / "osovana.xml", tmp_path / "road.xml")
    (tmp_path / "link.xml").symlink_to("road.xml")
    for target in ("./road.xml", "link.xml"):
        assert "never overwritten" in roadlint.error("convert", "road.xml", "-o", target)
    assert "never overwritten" in roadlint.error("check", "road.xml", *project(tmp_path),
                                                 "-o", "p.json")
    assert (tmp_path / "road.xml").read_bytes() == (samples / "osovana.xml").read_bytes()


def test_one_bad_output_leaves_the_others_untouched(roadlint, samples, tmp_path):
    (tmp_path / "r.json").write_text("earlier")
    roadlint.error("check", samples / "osovana.xml", "-o", "r.json", "-o", "r.docx")
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("r.json", "earlier")]


def test_control_characters_never_reach_the_terminal(roadlint, tmp_path):
    (tmp_path / "t.csv").write_text("alignment,a\u009b2J{}\ntype,length\ntangent,200\n")
    assert roadlint("check", "t.csv").stdout.startswith("a?2J{} (200 m")
