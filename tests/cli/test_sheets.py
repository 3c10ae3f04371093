"""The diagrams as SVG and DXF sheets."""

import math
import re
import xml.etree.ElementTree as ET

import ezdxf
import pytest

from test_exports import NAMES, write_roads


def drawing(path):
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes and document.units == ezdxf.units.MM
    return document.modelspace()


def texts_of(space):
    return [each.dxf.text for each in space.query("TEXT")]


def svg_texts(path):
    return [each.text for each in ET.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def verdict_lengths(space):
    """Of the lines in an ink of a verdict, which a legend draws 6.6 mm long."""
    lengths = []
    for line in space.query("LWPOLYLINE[layer ? 'DIAGRAM-(FAIL|ADVICE|SKIPPED|PASS|DEVIATION)$']"):
        points = list(line.vertices())
        lengths.append(sum(map(math.dist, points, points[1:])))
    return sorted(each for each in lengths if abs(each - 6.61) > 0.05)


def test_verdicts_differ_without_their_colours(roadlint, samples, tmp_path):
    roadlint("check", samples / "osovana.xml", "-o", "new.plan.dxf")
    roadlint("check", samples / "osovana.xml", "--existing", "-o", "old.plan.dxf")
    pens = {}
    for name in ("new", "old"):
        space = drawing(tmp_path / f"{name}.plan.dxf")
        for line in space.query("LWPOLYLINE[layer ? '.*-(FAIL|ADVICE|SKIPPED|PASS|DEVIATION)$']"):
            dashes = space.doc.layers.get(line.dxf.layer).dxf.linetype.upper() != "CONTINUOUS"
            pens[line.dxf.layer] = (line.dxf.const_width, dashes)
    assert len(set(pens.values())) == len(pens) == 5


@pytest.mark.parametrize("diagram", ["speed", "plan"])
def test_a_sheet_is_true_to_its_stated_scale(roadlint, samples, tmp_path, diagram):
    roadlint("check", samples / "osovana.xml", "--scale", "1:2000", "--sheet-width", "900",
             "-o", f"r.{diagram}.dxf", "-o", f"r.{diagram}.svg")
    space = drawing(tmp_path / f"r.{diagram}.dxf")
    assert verdict_lengths(space) == pytest.approx(
        [metres / 2 for metres in (64.3, 71.8, 94.1, 95.1, 1015)], abs=0.02)
    assert any("cale 1:2000 · Sheet 1 of 1" in each for each in texts_of(space))
    assert sorted(svg_texts(tmp_path / f"r.{diagram}.svg")) == sorted(texts_of(space))
    svg = ET.parse(tmp_path / f"r.{diagram}.svg").getroot()
    assert float(svg.get("width").removesuffix("mm")) == pytest.approx(
        float(svg.get("viewBox").split()[2]) * 25.4 / 96, abs=1e-3)


def test_a_long_road_breaks_at_round_stations(roadlint, samples, tmp_path):
    length = roadlint.road("check", samples / "naples.xml", "-o", "r.curvature.dxf")["length_m"]
    space = drawing(tmp_path / "r.curvature.dxf")
    sheets = re.findall(r"1:5000 · Sheet \d+ of \d+ · (\S+) – (\S+)", "\n".join(texts_of(space)))
    assert len(sheets) > 3 and sheets[0][0] == "0+000.00"
    for before, after in zip(sheets, sheets[1:]):
        assert before[1] == after[0] and after[0].endswith("00.00")
    assert sum(verdict_lengths(space)) == pytest.approx(length / 5, rel=0.01)
    assert space.doc.header["$EXTMAX"][0] <= 400


def test_feet_get_a_scale_in_inches(roadlint, samples):
    svg = roadlint("check", samples / "us_feet.xml", "--standard", "aashto2011", "--format",
                   "speed.svg").stdout
    ratio, feet = map(int, re.search(r"1:(\d+) \(1 in = (\d+) ft\)", svg).groups())
    assert ratio == 12 * feet
    assert "Stations, in feet" not in svg


def test_a_metric_sheet_says_that_its_stations_are_in_feet(roadlint, samples):
    assert "Stations, in feet: 100+00" in roadlint("check", samples / "us_feet.xml", "--format",
                                                   "speed.svg").stdout


def test_each_diagram_by_name_in_italian(roadlint, samples, tmp_path):
    names = ("curvature profile speed superelevation stability crashes steering-angle "
             "steering-speed acceleration stopping-sight passing-sight clearance plan").split()
    roadlint("check", samples / "compliant_c1.xml", "--aadt", "5000", "--lang", "it",
             "-o", "all.svg", *[f"--output=r.{name}.svg" for name in names])
    texts = [svg_texts(tmp_path / f"r.{name}.svg") for name in names]
    assert len({tuple(each) for each in texts}) == len(names)
    assert "Velocità" in texts[2] and "Velocità" in svg_texts(tmp_path / "all.svg")


def test_direction_turns_the_ideal_driver(roadlint, samples):
    svg = roadlint("check", samples / "osovana.xml", "--direction", "reverse", "--format",
                   "steering-angle.svg").stdout
    assert "driving in reverse" in svg


def test_every_alignment_gets_a_sheet_under_its_own_name(roadlint, tmp_path):
    write_roads(tmp_path / "r.json", *[(name, 0, 1000 * i, {}) for i, name in enumerate(NAMES)])
    roadlint("check", "r.json", "-o", "r.svg", "-o", "r.diagrams.dxf")
    assert set(NAMES) <= set(svg_texts(tmp_path / "r.svg"))
    assert set(NAMES) <= set(texts_of(drawing(tmp_path / "r.diagrams.dxf")))


def test_other_dotted_names_stay_the_overlay(roadlint, samples, tmp_path):
    names = ("road.v2.dxf", "speed.dxf", "r.dxf")
    roadlint("check", samples / "osovana.xml", *[f"--output={name}" for name in names])
    assert b"ROADLINT-FAIL" in (tmp_path / "r.dxf").read_bytes()
    assert len({(tmp_path / name).read_bytes() for name in names}) == 1


@pytest.mark.parametrize("arguments, cause", [
    (["-o", "r.profile.svg"], "no alignment has the diagram 'profile'"),
    (["--scale", "1:2.000"], "not a scale"),
    (["--one-way", "--direction", "reverse", "-o", "r.svg"], "contradicts --one-way"),
])
def test_what_cannot_be_drawn_is_refused(roadlint, samples, arguments, cause):
    assert cause in roadlint.error("check", samples / "osovana.xml", *arguments)
