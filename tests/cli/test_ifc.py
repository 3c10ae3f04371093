import cmath
import math
import re
import zipfile

import pytest
from ifc_text import BEND, CREST, LAWS, Ifc, lay
from pytest import approx

US_FOOT = 1200 / 3937


@pytest.fixture
def read(roadlint):
    """The first road of a model, with its warnings and the faults found in its geometry."""
    def run(model, *options):
        (roadlint.folder / "road.ifc").write_text(str(model), encoding="utf-8")
        report = roadlint.json("check", "road.ifc", *options)
        road = report["alignments"][0]
        road["warnings"] = "\n".join(each for each in report["warnings"] if "IFC" in each)
        road["faults"] = [each for each in road["findings"]
                          if each["rule"].startswith("geometry/") and each["verdict"] != "pass"]
        return road
    return run


@pytest.fixture
def refusal(roadlint):
    def run(model, *options):
        (roadlint.folder / "road.ifc").write_text(str(model), encoding="utf-8")
        return roadlint.error("inspect", "road.ifc", *options)
    return run


def assert_plan(road, plan=BEND, place=lambda point: point):
    ends = [complex(*element["end"]) for element in road["elements"]]
    assert ends == approx([place(point) for point, _ in lay(plan)[1:]], abs=1e-5)


def assert_sample(road, metres=1):
    assert_plan(road, place=lambda point: metres * point)
    assert road["elements"][2]["radius_start_m"] == approx(-300 * metres)
    vertices = road["profiles"][0]["vertices"]
    assert [complex(each["distance_m"], each["height_m"]) / metres for each in vertices] == approx(
        [50j, 150 + 54.5j, 400 + 49.5j])
    assert vertices[1]["curve"] == "parabola"


def changed(rows, index, column, value):
    return [(*row[:column], value, *row[column + 1:]) if i == index else row
            for i, row in enumerate(rows)]


def contradiction(road):
    (fault,) = [each for each in road["faults"] if each["rule"] == "geometry/contradiction"]
    return fault


def jumps(road):
    return [(each["distance_m"], each["ahead_m"]) for each in road["station_equations"]]


@pytest.mark.parametrize("schema", ["", "_RC3", "_RC4", "_ADD1", "_ADD2"])
def test_every_release_of_4_3(read, schema):
    road = read(Ifc("IFC4X3" + schema).road())
    assert_sample(road)
    assert (road["faults"], road["warnings"], road["start_station_m"]) == ([], "", 0)


def test_4x1_has_flags_for_the_hand_and_stations_in_its_profile(read):
    road = read(Ifc("IFC4X1").road_4x1(start=7000))
    assert_sample(road)
    assert (road["faults"], road["warnings"], road["start_station_m"]) == ([], "", 7000)


def test_4x1_crest_or_sag_follows_the_gradients(read):
    road = read(Ifc("IFC4X1").road_4x1(convex=".F."))
    assert_sample(road)
    assert "IsConvex" in contradiction(road)["message"]


@pytest.mark.parametrize("kind", LAWS)
def test_other_transitions(read, kind):
    plan = [(kind, 0, 100, 80), (kind, 100, 400, 60), ("LINE", 0, 0, 50)]
    assert_plan(read(Ifc().road(plan, None)), plan)


def test_a_cubic_is_the_one_that_closes(read):
    # y = x³ / 6RX with X = 60 and R = 200, and its length by the midpoint rule.
    length = sum(math.hypot(1, ((i + 0.5) * 0.06) ** 2 / 24000) * 0.06 for i in range(1000))
    plan = [("CUBIC", 0, 200, length), ("LINE", 0, 0, 50)]
    road = read(Ifc().road(plan, None, poses=[(0j, 0), (60 + 3j, math.atan(0.15))]))
    assert (road["elements"][0]["kind"], road["faults"]) == ("japanese_cubic", [])


@pytest.mark.parametrize("turns", [-1, 1])
def test_directions_need_not_be_normalised(read, turns):
    assert_sample(read(Ifc().road(direction=lambda h: h + turns * 2 * math.pi)))


def test_closing_segments_of_no_length_are_dropped_but_heeded(read):
    plan = BEND + [("LINE", 0, 0, 0)]
    road = read(Ifc().road(plan, CREST + [(400, 0, 49.5, 0, 0, 0, "CONSTANTGRADIENT")]))
    assert_sample(road)
    assert road["faults"] == []
    road = read(Ifc().road(changed(plan, 4, 3, 101), None, poses=lay(plan)))
    assert contradiction(road)["value"] == approx(1)


def test_a_gap_stays_where_the_file_has_it(read):
    poses = lay(BEND)
    poses[4] = (poses[4][0] + 0.006, poses[4][1])
    (fault,) = read(Ifc().road(poses=poses))["faults"]
    assert (fault["rule"], fault["value"]) == ("geometry/gap", approx(0.006, abs=1e-6))


@pytest.mark.parametrize("index, column, value, words", [
    (1, 2, 300, "does not close"), (3, 1, 300, "does not close"), (2, 2, -250, "circular arc"),
    (0, 1, 500, "It is a line")])
def test_radii_that_contradict_the_plan(read, index, column, value, words):
    road = read(Ifc().road(changed(BEND, index, column, value), poses=lay(BEND)))
    assert_sample(road)
    fault = contradiction(road)
    assert (fault["element"], fault["verdict"]) == (index + 1, "fail")
    assert words in fault["message"]


def drawn_exit(constant, start, length):
    """An exit clothoid of 30 from a radius of 300, with the curve that draws it."""
    model = Ifc()
    parent = model.add("CLOTHOID", model.axes(0j, 0), constant)
    segment = model.add("CURVESEGMENT", ".CONTINUOUS.", model.axes(*lay([])[0]),
                        f"IFCPARAMETERVALUE({start})", f"IFCPARAMETERVALUE({length})", parent)
    curve = model.add("COMPOSITECURVE", [segment], ".F.")
    shape = model.add("PRODUCTDEFINITIONSHAPE", "$", "$",
                      [model.add("SHAPEREPRESENTATION", "$", "'Axis'", "'Curve2D'", [curve])])
    return model.road([("CLOTHOID", 300, 0, 30)], None, shape=shape)


def test_a_clothoid_trim_may_be_a_distance_or_a_parameter(read):
    a = math.sqrt(9000)
    u = 30 / a / math.sqrt(math.pi)
    for trim in [(-30, 30), (-u, u), (u, -u)]:
        assert read(drawn_exit(-a, *trim))["faults"] == []
    # Turned the other way, it ends twice L² / 3R off.
    assert contradiction(read(drawn_exit(a, -30, 30)))["value"] == approx(2, abs=0.01)


@pytest.mark.parametrize("radius", [2000, -2000, 0, "$"])
def test_the_sign_of_a_vertical_radius_does_not_count(read, radius):
    road = read(Ifc().road(profile=changed(changed(CREST, 1, 5, radius), 0, 5, 0)))
    assert_sample(road)
    assert road["faults"] == []


def test_a_vertical_radius_against_length_and_grades(read):
    road = read(Ifc().road(profile=changed(CREST, 1, 5, 3000)))
    assert_sample(road)
    fault = contradiction(road)
    assert (fault["start_m"], fault["end_m"], fault["value"]) == approx((100, 200, 0.3125), 1e-2)


def test_a_vertical_circle(read):
    # A sag of radius 1000 from level to a slope of 0.1 rad.
    row = (0, 1000 * math.sin(0.1), 10, 0, math.tan(0.1), 1000, "CIRCULARARC")
    _, vertex, end = read(Ifc().road(profile=[row]))["profiles"][0]["vertices"]
    assert (vertex["distance_m"], vertex["radius_m"], end["height_m"]) == approx(
        (1000 * math.tan(0.05), 1000, 1010 - 1000 * math.cos(0.1)))


def test_a_slope_length_is_not_taken_for_a_horizontal_one(read):
    road = read(Ifc().road(profile=changed(CREST, 0, 1, math.hypot(100, 3))))
    assert_sample(road)
    assert contradiction(road)["value"] == approx(0.045, abs=1e-4)


def test_a_step_in_the_profile_is_kept(read):
    (fault,) = read(Ifc().road(profile=changed(CREST, 2, 2, 54)))["faults"]
    assert (fault["rule"], fault["value"]) == ("geometry/profile", approx(0.5))


@pytest.mark.parametrize("shift, first, warns", [(-2e-5, -2e-5, False), (135, 135, False),
                                                 (9000, 0, True)])
def test_where_a_profile_starts(read, shift, first, warns):
    model = Ifc().road(profile=[(row[0] + shift, *row[1:]) for row in CREST]).referent(0, 9000)
    road = read(model)
    assert road["profiles"][0]["vertices"][0]["distance_m"] == approx(first)
    assert ("is a station" in road["warnings"]) == warns


def test_a_vertical_clothoid_leaves_the_profile_out(read):
    road = read(Ifc().road(profile=changed(CREST, 1, 6, "CLOTHOID")))
    assert road["profiles"] == [] and "vertical clothoid" in road["warnings"]


@pytest.mark.parametrize("model, metres, warning", [
    (Ifc(length=("foot", "IFCREAL(0.3048)")).road(), 0.3048, "^$"),
    (Ifc(length=("foot", US_FOOT)).road(), US_FOOT, "^$"),
    (Ifc(length=("USSurveyFoot", 3.28083333333333)).road(), US_FOOT, "inverted"),
    (Ifc(length=("US survey foot", 0.3048)).road(), US_FOOT, "inexact"),
    (Ifc(length=("mm", 0.001)).road(), 0.001, "--units"),
    (Ifc(angle=("DEGREE", 0.01745)).road(direction=math.degrees), 1, "^$"),
    (Ifc("IFC4X1", angle=("GRADIAN", math.pi / 200)).road_4x1(), 1, "grads.* only in radians"),
    (Ifc().road(direction=math.degrees), 1, "radians.* only in degrees"),
    (Ifc().road(direction=lambda h: 100 - h * 200 / math.pi), 1, "grads clockwise from north"),
    (Ifc().road(profile=[(*r[:3], 100 * r[3], 100 * r[4], *r[5:]) for r in CREST]), 1, "percent"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_units(read, model, metres, warning):
    road = read(model)
    assert_sample(road, metres)
    assert re.search(warning, road["warnings"])


def test_the_user_settles_the_unit(read, refusal):
    model = Ifc(length=("foot", 0.3048)).road().on_map(40000, 60000, 0, datum="'NAD83'")
    assert "--units usft" in read(model)["warnings"]
    road = read(model, "--units", "usft")
    assert_plan(road, place=lambda point: US_FOOT * (point + 40000 + 60000j))
    assert road["warnings"] == ""
    for model in [Ifc(length=("foot", 2)).road(), str(Ifc().road()).replace(".LENGTHUNIT.", "$")]:
        assert "--units" in refusal(model)
        assert_sample(read(model, "--units", "m"))


def test_placement_then_map_conversion(read):
    model = Ifc()
    site = model.placement(10 + 20j, 5, (0, 1, 0))
    model.road(placement=model.placement(3 + 0j, 1, (1, 0, 0), site))
    road = read(model.on_map(500000, 4000000, 100, 3, 4, 0.9996))
    assert_plan(road, place=lambda point: 500000 + 4000000j + 0.9996 * cmath.rect(
        1, math.atan2(4, 3)) * (10 + 20j + 1j * (3 + point)))
    assert road["profiles"][0]["vertices"][0]["height_m"] == approx(100 + 0.9996 * 56)
    assert (road["crs"]["epsg"], road["faults"]) == (32632, [])
    assert "scale of 0.9996" in road["warnings"]


@pytest.mark.parametrize("scale, named, warning", [
    (0.3048, True, "^$"), (0.3048, False, "^$"), ("$", True, "^$"), (1, True, "Scale is 1"),
    (1 / 0.3048, True, "Scale is 3.28")])
def test_feet_on_a_map_in_metres(read, scale, named, warning):
    model = Ifc(length=("foot", 0.3048)).road()
    road = read(model.on_map(700, 800, 0, "$", "$", scale, unit=model.metre if named else "$"))
    assert_plan(road, place=lambda point: 700 + 800j + 0.3048 * point)
    assert re.search(warning, road["warnings"])


@pytest.mark.parametrize("metres", [0.3048, US_FOOT])
def test_scale_alone_may_tell_that_the_map_is_in_feet(read, metres):
    road = read(Ifc().road().on_map(700, 800, 10, 0, 1, 1 / metres))
    assert_plan(road, place=lambda point: metres * (700 + 800j) + 1j * point)
    assert road["profiles"][0]["vertices"][0]["height_m"] == approx(50 + 10 * metres)
    assert road["warnings"] == ""


@pytest.mark.parametrize("scales", [[1000], [0.3048], [1, 2, 2, 1], [1, 1, 1, 0.3048]])
def test_a_scale_that_no_map_has_never_reaches_radii_or_grades(read, refusal, scales):
    kind = "MAPCONVERSIONSCALED" if len(scales) > 1 else "MAPCONVERSION"
    model = Ifc().road().on_map(0, 0, 0, 1, 0, *scales, kind=kind)
    assert "times its size" in refusal(model)
    assert_sample(read(model, "--units", "m"))


def test_placements_with_default_axes(read):
    model = Ifc(length=("foot", 0.3048))
    plain = model.add("AXIS2PLACEMENT3D", model.point(10 + 20j, 5), "$", "$")
    turned = model.add("LOCALPLACEMENT", model.add("LOCALPLACEMENT", "$", plain),
                       model.axes(1j, math.pi))
    flat = model.add("AXIS2PLACEMENT2D", model.point(3 + 0j), "$")
    model.road(placement=model.add("LOCALPLACEMENT", turned, flat))
    road = read(model.on_map("IFCLENGTHMEASURE(700.)", "IFCLENGTHMEASURE(800.)", 2,
                             kind="RIGIDOPERATION"))
    assert_plan(road, place=lambda point: 0.3048 * (707 + 821j - point))
    assert road["profiles"][0]["vertices"][0]["height_m"] == approx(0.3048 * 57)


def test_the_profile_of_a_child_alignment_has_its_placement(read):
    model = Ifc().road(profile=None)
    child = model.rooted("ALIGNMENT", "High", "$", model.placement(0j, 7, (1, 0, 0)), "$", "$")
    model.nest(child, [model.vertical("", CREST)])
    model.rooted("RELAGGREGATES", "", model.alignment, [child])
    assert read(model)["profiles"][0]["vertices"][0]["height_m"] == 57


def test_a_raised_world_is_named(read):
    model = Ifc().road()
    model.add("GEOMETRICREPRESENTATIONCONTEXT", "$", "'Model'", 3, "$",
              model.add("AXIS2PLACEMENT3D", model.point(0j, 100), "$", "$"), "$")
    assert "WorldCoordinateSystem" in read(model)["warnings"]


def test_scale_factors(read, refusal):
    def scaled(*factors):
        return Ifc().road().on_map(0, 0, 0, 1, 0, 1, *factors, kind="MAPCONVERSIONSCALED")
    road = read(scaled(1.001, 1.001, 1))
    assert_plan(road, place=lambda point: 1.001 * point)
    assert road["profiles"][0]["vertices"][0]["height_m"] == 50
    assert "equal in X and Y" in refusal(scaled(1.001, 1, 1))


@pytest.mark.parametrize("name", ["", "Local grid 7"])
def test_a_crs_without_a_code(read, name):
    crs = read(Ifc().road().on_map(0, 0, 0, name=name))["crs"] or {"name": ""}
    assert (crs["name"], crs.get("epsg")) == (name, None)


def test_start_stations(read):
    vendor = Ifc().road()
    for model in [Ifc("IFC4X3_RC3").road(start=[1200]), Ifc().road().referent(0, 1200),
                  Ifc().road().referent(300, 1500).referent(50, 1250, positions=True),
                  vendor.properties(vendor.alignment, EndingStation=1600, StartingStation=1200)]:
        road = read(model)
        assert (road["start_station_m"], jumps(road), road["warnings"]) == (1200, [], "")


def test_station_jumps(read):
    road = read(Ifc().road().referent(130, 5000, IncomingStation=80).referent(0, -50))
    assert (road["start_station_m"], jumps(road), road["warnings"]) == (-50, [(130, 5000)], "")
    road = read(Ifc().road().referent(0, 0).referent(130, 5000).referent(200, 5070))
    assert jumps(road) == [(130, 5000)] and "no IncomingStation" in road["warnings"]
    road = read(Ifc().road().referent(0, 0).referent(130, 5000).referent(200, 200))
    assert jumps(road) == [] and "a station jump may be missing" in road["warnings"]
    road = read(Ifc().road().referent(0, 900, HasIncreasingStation=".F."))
    assert road["elements"][-1]["end_station"] == "0+500.00"
    road = read(Ifc().road().referent(0, 900, HasIncreasingStation=".F.")
                .referent(100, 5000, IncomingStation=800))
    assert road["elements"][-1]["end_station"] == "5+300.00"


def test_a_ramp_does_not_take_the_station_at_which_it_leaves_another_road(read):
    model = Ifc().road().referent(300, 1300)
    [fork] = re.findall(r"(#\d+)=IFCREFERENT", str(model))
    model.road(name="Ramp").rooted("RELPOSITIONS", "", fork, [model.alignment])
    assert read(model, "--alignment", "Ramp")["start_station_m"] == 0
    assert read(model, "--alignment", "Main")["start_station_m"] == 1000


def test_choosing_an_alignment_and_a_profile(read, refusal):
    model = Ifc().road(changed(BEND, 1, 0, "VIENNESEBEND")).road()
    variant = model.rooted("ALIGNMENT", "Low", "$", "$", "$", "$")
    model.nest(variant, [model.vertical("", [(0, 400, 7, 0, 0, "$", "CONSTANTGRADIENT")])])
    model.rooted("RELAGGREGATES", "", model.alignment, [variant])
    assert re.search(r"line \d+: #\d+ IFCALIGNMENTHORIZONTALSEGMENT: .*VIENNESE", refusal(model))
    assert "--profile" in read(model, "--alignment", "Main (2)")["warnings"]
    road = read(model, "--alignment", "Main (2)", "--profile", "Low")
    assert [each["name"] for each in road["profiles"]] == ["Low", "Design"]
    assert '"Main", "Main (2)"' in refusal(model, "--alignment", "Other")
    assert '"Design", "Low"' in refusal(model, "--alignment", "Main (2)", "--profile", "High")


def test_escapes_and_comments(read):
    name = r"L''\X2\00D6D83DDE97\X0\ \X\E9\S\i\PB\\S\9 \X4\0001F697\X0\ \\ /*;*/ C:\a"
    text = str(Ifc().road(name=name)).replace("=IFC", " /* it's #1=(; */\n= ifc")
    road = read(text.replace("DATA;", "DATA;#9999=(A(1)B(('x')));"))
    assert_sample(road)
    assert road["name"] == "L'Ö🚗 ééš 🚗 \\ /*;*/ C:\\a"


def test_other_ways_to_save_it(roadlint, tmp_path):
    text = str(Ifc().road())
    (tmp_path / "wide.txt").write_text(text, encoding="utf-16", newline="\r\n")
    with zipfile.ZipFile(tmp_path / "road.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("model/Road.IFC", text)
    for name in ["wide.txt", "road.ifczip"]:
        assert_sample(roadlint.road("inspect", name))


@pytest.mark.parametrize("old, new, message", [
    (r"#5=.*\n", "", r'line \d+: #\d+ IFCALIGNMENTHORIZONTALSEGMENT: .*"#5", which is not in'),
    (r"\$,#5,", "$,$,", "StartPoint is missing"),
    (r"\$,#5,", "$,#1,", "must be an IFCCARTESIANPOINT"),
    (r"1000\.0,", "nan,", "line 11: #5 IFCCARTESIANPOINT: it needs two or three numbers"),
    (r"#5,0\.5,", "#5,0,5,", "it has 10 attributes, and needs 9"),
    (r",140,", ",$,", "SegmentLength is missing"),
    (r",140,", ",-140,", "a length of -140 m"),
    (r"#6=", "#5=", "line 12: #5: line 11 has this number already"),
    (r"(?s)#9=.*", "#9=IFCX((1,", "line 15: #9 IFCX: the file is cut short"),
    (r"#9=", "/* #9=", "line 15: a comment is never closed"),
    (r"#9=", "#0=IFCX" + "(" * 5000, "nested more than 32 deep"),
    (r";\n#9=", "\n#9=", r'line 15: #8 IFCCARTESIANPOINT: expected ";"'),
    (r"IFCALIGNMENT\(", "IFCWALL(", "has no IfcAlignment"),
    (r"IFCALIGNMENTHORIZONTAL\(", "IFCWALL(", "no horizontal layout"),
], ids=range(14))
def test_faults_are_named(refusal, old, new, message):
    assert re.search("road.ifc: .*" + message, refusal(re.sub(old, new, str(Ifc().road()))))


def test_loops_and_tilts_are_refused(refusal):
    model = Ifc()
    loop = model.placement(0j, 0, (1, 0, 0), parent=f"#{len(model.lines) + 5}")
    assert "relative to itself" in refusal(model.road(placement=loop))
    feet = str(Ifc(length=("foot", 1)).road())
    assert "defined by itself" in refusal(feet.replace("(1,#1)", "(1,#4)"))
    model = Ifc()
    tilted = model.placement(0j, 0, (1, 0, 0), up=(0, 1, 1))
    assert "tilted" in refusal(model.road(placement=tilted))
