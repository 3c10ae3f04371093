"""DXF, STEP and BREP as `convert` writes them, and shapes as other programs write them."""
import math

import ezdxf
import pytest
from pytest import approx
from support.iges import iges

FORMATS = ["dxf", "stp", "brep"]


def assert_comes_back(roadlint, source, extension, unit):
    copy = f"copy.{extension}"
    before = roadlint.json("convert", source, "-o", copy)["alignments"]
    options = ["--units", unit] if extension == "brep" else []
    after = roadlint.json("inspect", copy, *options)["alignments"]
    assert len(after) == len(before)
    for old, new in zip(before, after):
        assert extension == "brep" or new["name"] == old["name"]
        assert [e["kind"] for e in new["elements"]] == [e["kind"] for e in old["elements"]]
        for a, b in zip(old["elements"], new["elements"]):
            assert b["start"] + b["end"] == approx(a["start"] + a["end"], abs=0.002)
            for key in "radius_start_m", "radius_end_m", "a_m":
                assert b[key] == approx(a[key], rel=1e-4)


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name, unit", [
    ("compliant_c1.xml", "m"), ("messina.xml", "m"), ("naples.xml", "m"), ("osovana.xml", "m"),
    ("us_feet.xml", "usft")])
def test_samples_come_back(roadlint, samples, name, unit, extension):
    assert_comes_back(roadlint, samples / name, extension, unit)


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("name, unit", [
    ("stn01_rail", "m"), ("ord10_usft_4ren0", "usft"), ("novapoint21_m14334", "m"),
    ("mdt8_aplitop1", "m"), ("plateia2007", "m")])
def test_real_roads_come_back(roadlint, corpus, name, unit, extension):
    assert_comes_back(roadlint, corpus / "landxml" / f"{name}.xml", extension, unit)


@pytest.mark.parametrize("extension", FORMATS)
def test_the_same_input_gives_the_same_bytes(roadlint, samples, extension):
    roadlint("convert", samples / "naples.xml", "-o", f"a.{extension}", "-o", f"b.{extension}")
    roadlint("convert", samples / "naples.xml", "-o", f"c.{extension}")
    assert len({(roadlint.folder / f"{name}.{extension}").read_bytes() for name in "abc"}) == 1


def landxml(folder, geometry, names=("Road",)):
    roads = "".join(f'<Alignment name="{name}"><CoordGeom>{geometry}</CoordGeom></Alignment>'
                    for name in names)
    (folder / "a.xml").write_text(
        f'<LandXML><Units><Metric linearUnit="meter"/></Units><Alignments>{roads}</Alignments>'
        '</LandXML>', encoding="utf-8")
    return "a.xml"


RIGHT_TURN = '<Curve rot="cw"><Start>0 0</Start><Center>-50 0</Center><End>-50 50</End></Curve>'


@pytest.mark.parametrize("extension", ["dxf", "step"])
def test_names_stay_text_and_an_arc_keeps_its_direction(roadlint, extension):
    names = ["A/B", "a:b", "0", "long name " * 9 + ".",
             "Sant'Andrea \\U+0041 ^J 道路;#1=X(&lt;&quot;"]
    assert_comes_back(roadlint, landxml(roadlint.folder, RIGHT_TURN, names), extension, "m")
    if extension == "dxf":
        audit = ezdxf.readfile(roadlint.folder / "copy.dxf").audit()
        assert not audit.errors and not audit.fixes


@pytest.mark.parametrize("extension", ["dxf", "step"])
def test_kinks_and_wide_gaps_come_back(roadlint, extension):
    corners = ["0 0", "0 10", "1 20", "3 30", "900 900", "900 950"]
    lines = "".join(f"<Line><Start>{corners[i]}</Start><End>{corners[i + 1]}</End></Line>"
                    for i in (0, 1, 2, 4))
    assert_comes_back(roadlint, landxml(roadlint.folder, lines), extension, "m")


def test_ezdxf_finds_the_clothoid_within_a_twentieth_of_a_millimetre(roadlint, samples):
    road = roadlint.road("convert", samples / "compliant_c1.xml", "-o", "a.dxf")
    document = ezdxf.readfile(roadlint.folder / "a.dxf")
    audit = document.audit()
    assert not audit.errors and not audit.fixes and document.units == ezdxf.units.M
    entities = list(document.modelspace())
    types = {"tangent": "LINE", "arc": "ARC", "clothoid": "SPLINE"}
    assert [e.dxftype() for e in entities] == [types[e["kind"]] for e in road["elements"]]
    tangent, clothoid = road["elements"][:2]
    start = complex(*clothoid["start"])
    along = (start - complex(*tangent["start"])) / tangent["length_m"]
    rate = math.copysign(1 / clothoid["a_m"] ** 2, clothoid["radius_end_m"])
    spline = entities[1].construction_tool()
    for i in range(51):
        s = clothoid["length_m"] * i / 50
        # The series of the Fresnel integrals.
        local = s * sum((0.5j * rate * s * s) ** n / math.factorial(n) / (2 * n + 1)
                        for n in range(12))
        point = spline.point(spline.max_t * i / 50)
        assert abs(complex(point.x, point.y) - start - along * local) < 5e-5


@pytest.mark.parametrize("flag, name, metres", [(6, "M", 1), (4, "FT", 0.3048), (2, "MM", 0.001)])
def test_iges(roadlint, flag, name, metres):
    """A line of 100 and, out of order, a quarter turn left of radius 50."""
    (roadlint.folder / "a.igs").write_text(iges(
        (100, "0.,100.,50.,100.,0.,150.,50."), (110, "0.,0.,0.,100.,0.,0."), unit=(flag, name)))
    for options, scale in ([], metres), (["--units", "m"], 1):
        line, arc = roadlint.road("inspect", "a.igs", *options)["elements"]
        assert [line["length_m"], arc["radius_start_m"]] == approx([100 * scale, 50 * scale])


def test_units_of_step_and_brep(roadlint):
    roadlint("convert", landxml(roadlint.folder, RIGHT_TURN), "-o", "a.step", "-o", "a.brep")
    assert "metres are assumed; --units" in roadlint("inspect", "a.brep").stderr
    step = roadlint.folder / "a.step"
    step.write_text(step.read_text().replace("SI_UNIT($,.METRE.)", "SI_UNIT(.KILO.,.METRE.)"))
    assert roadlint.road("inspect", step)["length_m"] == approx(25000 * math.pi)
    assert roadlint.road("inspect", step, "--units", "m")["length_m"] == approx(25 * math.pi)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r", b"  \n"])
def test_brep_with_other_line_ends(roadlint, line_end):
    roadlint("convert", landxml(roadlint.folder, RIGHT_TURN), "-o", "a.brep")
    path = roadlint.folder / "a.brep"
    path.write_bytes(path.read_bytes().replace(b"\n", line_end))
    assert roadlint.road("inspect", path)["length_m"] == approx(25 * math.pi)


def test_a_model_of_faces_has_no_centreline(roadlint):
    (roadlint.folder / "a.brep").write_text(
        "CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 0\nCurves 0\n"
        "Polygon3D 0\nPolygonOnTriangulations 0\nSurfaces 1\n1 0 0 0 0 0 1 1 0 0 0 1 0\n"
        "Triangulations 0\n\nTShapes 1\nFa\n0 1e-07 1 0\n\n1101000\n*\n\n+1 0\n")
    assert "no free wire or edge" in roadlint.error("inspect", "a.brep")


@pytest.mark.parametrize("extension", FORMATS)
def test_a_damaged_file_is_refused(roadlint, samples, extension):
    path = roadlint.folder / f"a.{extension}"
    roadlint("convert", samples / "naples.xml", "-o", path)
    text = path.read_text()
    damaged = [text[:len(text) * tenths // 10] for tenths in (2, 5, 9)]
    if extension == "stp":
        damaged += [text.replace("= CIRCLE(", "= CIRCEL(", 1), text.replace("',#", "',#9999", 9)]
    for content in damaged:
        path.write_text(content)
        assert path.name in roadlint.error("inspect", path)
