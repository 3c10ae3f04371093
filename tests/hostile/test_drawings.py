"""Damaged and oversized DXF, STEP, IGES and BREP files. All are synthetic."""
import math
import random
import resource
import subprocess

import pytest

import roadlint as api
from support.iges import iges


def tags(text):
    return "".join(pair.replace(" ", "\n", 1) + "\n" for pair in text.split("|") if pair)


def dxf(entities, blocks=""):
    return tags(f"0 SECTION|2 BLOCKS|{blocks}|0 ENDSEC|"
                f"0 SECTION|2 ENTITIES|{entities}|0 ENDSEC|0 EOF")


def line(x, y, to_x, to_y):
    return f"0 LINE|10 {x}|20 {y}|11 {to_x}|21 {to_y}|"


def spline(degree, knots, poles):
    return (f"0 SPLINE|71 {degree}|" + "".join(f"40 {knot}|" for knot in knots)
            + "".join(f"10 {x}|20 {y}|" for x, y in poles))


def block(name, entities):
    return f"0 BLOCK|2 {name}|{entities}|0 ENDBLK|"


def insert(name, more=""):
    return f"0 INSERT|2 {name}|10 0|20 0|{more}|"


def brep(compounds):
    """A line of 100 m, within compounds that each hold the one before twice."""
    count = 1 + compounds
    return ("CASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 0\nCurves 1\n"
            "1 0 0 0 1 0 0\nPolygon3D 0\nPolygonOnTriangulations 0\nSurfaces 0\nTriangulations 0\n"
            f"\nTShapes {count}\nEd\n1e-07 1 1 0\n1 1 0 0 100\n0\n\n0101000\n*\n"
            + "".join(f"Co\n\n1100000\n+{count - i} 0 +{count - i} 0 *\n" for i in range(compounds))
            + "\n+1 0\n")


HOOK = iges((110, "0.,0.,0.,100.5,0.,0."), (100, "0.,100.5,50.,100.5,0.,150.5,50."))
ZIGZAG = [(i * 2e4, i % 2 * 5e4) for i in range(61)]
BAD = {
    "degree.dxf": (dxf(spline(10 ** 9, range(8), ZIGZAG[:4])), "no spline of degree"),
    "negative.dxf": (dxf(spline(-3, range(8), ZIGZAG[:4])), "no spline of degree"),
    "nan.dxf": (dxf(line(0, 0, "nan", 0)), "is not a number"),
    "far.dxf": (dxf(line(0, 0, 1e300, 0)), "not on any map"),
    "bulge.dxf": (dxf("0 LWPOLYLINE|10 0|20 0|42 1e300|10 100|20 0"), "not on any map"),
    "samples.dxf": (dxf(spline(2, [0, *sorted(2 * [*range(31)]), 30], ZIGZAG)), "1000000 points"),
    "deep.dxf": (dxf(insert(0), "".join(block(i, insert(i + 1)) for i in range(101))), "100 deep"),
    "cycle.dxf": (dxf(insert("A", "70 30000|71 30000"), block("A", insert("A"))), "million"),
    "header.dxf": (tags("0 SECTION|2 HEADER|0 ENDSEC"), "cut short before its entities"),
    "comma.brep": (brep(0).replace("0 100", "0 100,5"), 'line 14: "100,5" is not a number'),
    "nan.brep": (brep(0).replace("1 0 0 0 1", "1 nan 0 0 1"), '"nan" is not a number'),
    "index.brep": (brep(1).replace("+2 0 *", "+99999999 0 *"), "not valid BREP"),
    "cycle.igs": (iges((110, "0.,0.,0.,100.,0.,0."), (102, "2,1,3"), (102, "1,3")), "IGES"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_drawing_is_refused(refused, name):
    content, cause = BAD[name]
    assert cause in refused(name, content)


def test_shapes_that_double_without_end_run_out_of_time(roadlint):
    (roadlint.folder / "a.brep").write_text(brep(60).replace("0 0 100", "0 0 0"))
    done = subprocess.run(
        [roadlint.path, "check", "a.brep"], cwd=roadlint.folder, capture_output=True, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, 60)), timeout=300)
    assert done.returncode == 2
    assert "a.brep: takes more time or memory" in done.stderr


@pytest.mark.parametrize("code, drawn, doubted", [
    (1, 5000, True), (4, 5000, True), (5, 20000, True), (4, 5e6, False), (6, 50, False)])
def test_the_small_unit_of_a_template_is_doubted(code, drawn, doubted):
    header = tags(f"0 SECTION|2 HEADER|9 $INSUNITS|70 {code}|0 ENDSEC")
    warnings = api.parse(header + dxf(line(0, 0, drawn, 0))).inspect().warnings
    assert doubted == ("give --units" in " ".join(warnings))


def length_of(content, **options):
    (road,) = api.parse(content, **options).inspect().data()["alignments"]
    return road["length_m"]


@pytest.fixture(params=["dxf", "step", "brep", "iges"])
def hook(request):
    """100.5 m of tangent and a quarter turn of radius 50, in each format."""
    if request.param == "iges":
        return HOOK.encode()
    text = api.parse(HOOK).convert().render(request.param)
    return text.encode() if isinstance(text, str) else text


def test_a_cut_file_never_gives_a_shorter_road(hook):
    ends = [i + 1 for i, byte in enumerate(hook) if byte == ord("\n")]
    refusals = 0
    for end in ends[::1 + len(ends) // 20] + ends[-4:]:
        try:
            assert length_of(hook[:end]) == pytest.approx(100.5 + 25 * math.pi)
        except api.Error:
            refusals += 1
    assert refusals >= 5


def test_marks_and_line_ends_change_nothing(hook):
    text = hook.decode().replace("\r\n", "\n")
    for content in (text.encode("utf-8-sig"), text.encode("utf-16"),
                    text.replace("\n", "\r\n").encode(), text.replace("\n", "\r").encode()):
        assert length_of(content) == pytest.approx(100.5 + 25 * math.pi)


def test_no_damage_to_a_brep_ends_the_host():
    words = api.parse(HOOK).convert().render("brep").replace("\n", " \n").split(" ")
    dice = random.Random(1)
    refusals = 0
    for _ in range(40):
        spoilt = list(words)
        spoilt[dice.randrange(6, len(words))] = dice.choice(["-1", "+99999999", "7" * 400, "*"])
        try:
            api.parse(" ".join(spoilt))
        except api.Error:
            refusals += 1
    assert refusals > 20


@pytest.fixture
def beside_a_road(samples):
    return lambda name: ("check", samples / "osovana.xml", "--obstacles", name)


@pytest.mark.parametrize("name, content, cause", [
    ("high.dxf", dxf(line(0, 0, 9, 0) + "39 1e300"), "m high"),
    ("far.dxf", dxf(line(0, 0, 9e11, 0)), "no place on earth"),
    ("long.dxf", dxf(line(0, 0, 9e8, 0)), "km of lines"),
    ("round.dxf", dxf(9 * "0 CIRCLE|10 0|20 0|40 1e11|"), "million points"),
    ("cut.brep", brep(1)[:-20], "cut short")], ids=lambda value: value[:9])
def test_a_bad_obstacle_is_refused(refused, beside_a_road, name, content, cause):
    assert cause in refused(name, content, *beside_a_road(name))


def test_no_obstacle_of_a_drawing_is_lost_in_silence(samples, tmp_path):
    post = "0 LINE|10 5|20 5|30 0|11 5|21 5|31 9|"
    (tmp_path / "a.dxf").write_text(dxf(line(0, 0, 9, 0) + post + "0 MLINE|0 PLANESURFACE|0 TEXT"))
    result = api.open(samples / "osovana.xml").check(obstacles=tmp_path / "a.dxf")
    assert "layer '0': 3 point(s)" in str(result.warnings)
