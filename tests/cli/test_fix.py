"""Each redesign is judged from outside: by `check` on what is written, and by geometry here."""

import json
import math

import numpy
import pytest

import roadlint as module

PLAN_RULES = ("tangent-", "radius-", "arc-min-length", "transition-", "clothoid-", "inflection-",
              "speed-step", "successive-radii", "kink", "gap")


def tangent(length):
    return [{"kind": "tangent", "length_m": length}]


def arc(radius, degrees):
    return [{"kind": "arc", "radius_m": radius, "length_m": abs(radius) * math.radians(degrees)}]


def spiral(a, start, end, kind="clothoid"):
    change = abs((1 / end if end else 0) - (1 / start if start else 0))
    return [{"kind": kind, "length_m": a * a * change, "radius_start_m": start,
             "radius_end_m": end}]


def bend(a, radius, degrees):
    rest = degrees - math.degrees((a / radius) ** 2)
    return spiral(a, None, radius) + arc(radius, rest) + spiral(a, radius, None)


def road(elements, **more):
    first = {**elements[0], "start": [2412345.678, 5123456.789], "heading_start_rad": 0.7}
    return module.build({"name": "r", "elements": [first, *elements[1:]], **more})


def elements_of(roads):
    return roads.inspect().data()["alignments"][0]["elements"]


def failures(roads, **options):
    return [each for each in roads.check(**options).data()["alignments"][0]["findings"]
            if each["verdict"] == "fail" and each["rule"].split("/")[1].startswith(PLAN_RULES)]


def line_of(roads):
    columns = roads.ideal(step=1, path="axis", standard="dm2001").profiles()
    return columns["east_m"] + 1j * columns["north_m"]


def apart(first, second):
    """The Hausdorff distance, to the chords between points a metre apart."""
    def furthest(points, line):
        nearest = numpy.abs(points[::3, None] - line).argmin(axis=1).clip(1, len(line) - 2)
        ahead = line[nearest + 1] - line[nearest - 1]
        return numpy.abs(((points[::3] - line[nearest]) * ahead.conj()).imag / abs(ahead)).max()
    a, b = line_of(first), line_of(second)
    return max(furthest(a, b), furthest(b, a))


def fixed(roads, status="fixed", limits=None, **options):
    """The redesign as read from its LandXML, and its account, once what always holds is checked."""
    result = roads.fix(**options, **(limits or {}))
    account = result.data()["alignments"][0]["fix"]
    assert account["status"] == status, str(result)
    assert result.failed == (status == "unresolved")
    again = module.parse(result.render("xml"))
    old, new = elements_of(roads), elements_of(again)
    for index, place in ((0, "start"), (-1, "end")):
        heading = f"heading_{place}_rad"
        assert new[index][place] == pytest.approx(old[index][place], abs=1e-3)
        assert math.remainder(new[index][heading] - old[index][heading], math.tau) == pytest.approx(
            0, abs=1e-5)
    if "bend" not in (limits or {}) and "lamm" not in (limits or {}):
        assert len(failures(again, **options)) == len(account["failures"])
    return again, account


def corners(roads):
    return numpy.array([complex(*each["point"]) for each in roads.polygon()])


def radii(roads):
    return [each["radius_start_m"] for each in elements_of(roads) if each["kind"] == "arc"]


BARE = tangent(350) + arc(500, 40) + tangent(350)
TWO = tangent(250) + bend(250, 500, 40) + tangent(700) + arc(-300, 50) + tangent(250)


def test_osovana_passes_with_round_values(samples):
    original = module.open(samples / "osovana.xml")
    again, account = fixed(original, road_class="C2")
    assert abs(radii(again)[1]) >= 400  # 5.2.2, beside the 1,015 m tangent
    for element in elements_of(again):
        value = element["a_m"] or element["radius_start_m"] or 0
        assert value == pytest.approx(round(value), abs=1e-4)
    assert account["shift"]["largest_m"] == pytest.approx(apart(original, again), abs=0.05)
    moved = abs(corners(again) - corners(original))[1:-1]
    assert [each["intersection_point_moved_m"] for each in account["changes"]] == pytest.approx(
        moved, abs=1e-3)
    assert 0 < moved.max() <= 100


def test_a_compliant_road_comes_back_byte_for_byte(samples):
    original = module.open(samples / "compliant_c1.xml")
    _, account = fixed(original, "compliant")
    assert not account["changed"] and account["changes"] == []
    assert original.fix().render("xml") == original.convert().render("xml")


def test_no_round_design_on_the_same_corner_lies_much_nearer():
    original = road(BARE)
    again, _ = fixed(original)
    assert corners(again) == pytest.approx(corners(original), abs=1e-4)
    start, corner, end = original.polygon()
    rivals = [module.build({"polygon": [start, {**corner, "radius_m": radius, "a_in_m": a,
                                                "a_out_m": a}, end]})
              for radius in (440, 470, 490, 500, 520) for a in (160, 170, 180, 190, 200)]
    nearest = min(apart(original, each) for each in rivals if not failures(each))
    assert apart(original, again) <= nearest + 0.25


def test_a_sound_bend_keeps_its_values_and_its_place():
    original = road(TWO)
    again, account = fixed(original)
    assert [each["before"]["curves"] for each in account["changes"]] == [[2]]
    for old, new in zip(elements_of(original)[:4], elements_of(again)):
        assert new["end"] == pytest.approx(old["end"], abs=1e-6)
        assert new["length_m"] == pytest.approx(old["length_m"], abs=1e-6)


@pytest.mark.parametrize("degrees", [30, 55, 90])
def test_a_radius_that_passes_within_the_tolerance_is_no_obstacle(degrees):
    # Coordinates give R 400 as a hair less, and 400 is the least after a long tangent.
    again, _ = fixed(road(tangent(488) + arc(400 - 1e-7, degrees) + tangent(644)))
    assert radii(again)[0] >= 400 - 1e-6


def test_a_string_of_short_arcs_becomes_one_bend():
    arcs = [each for i in range(30) for each in arc(450 + 40 * (i % 3), 1.5)]
    again, account = fixed(road(tangent(350) + arcs + tangent(350)))
    assert len(radii(again)) == 1 and account["shift"]["largest_m"] < 3


KINK = [{"kind": "tangent", "length_m": 390, "heading_start_rad": 1.1}]


@pytest.mark.parametrize("elements, options", [
    pytest.param(tangent(300) + arc(450, 40) + tangent(70) + arc(-450, 40) + tangent(300), {},
                 id="reverse"),
    pytest.param(tangent(300) + arc(450, 40) + arc(-450, 40) + tangent(300), {}, id="touching"),
    pytest.param(tangent(300) + arc(450, 30) + tangent(30) + arc(600, 30) + tangent(300), {},
                 id="broken back"),
    pytest.param(tangent(300) + arc(450, 30) + arc(800, 20) + tangent(300), {}, id="compound"),
    pytest.param(tangent(200) + arc(100, 60) + tangent(60) + arc(-40, 200) + tangent(60)
                 + arc(100, 60) + tangent(100), {"road_class": "F2", "design_speed": 40},
                 id="hairpin"),
    pytest.param(arc(500, 30) + tangent(350) + arc(-500, 30), {}, id="ends in arcs"),
    pytest.param(spiral(250, 1000, 500) + arc(500, 30) + tangent(350), {}, id="starts in a spiral"),
    pytest.param(tangent(200) + spiral(250, None, 500) + spiral(250, 500, None) + tangent(200), {},
                 id="apex"),
    pytest.param(tangent(0.008) + arc(500, 40) + tangent(350), {}, id="slivers"),
    pytest.param(tangent(100) + sum((arc(hand * 200, 15) + tangent(20) for hand in (1, -1, 1) * 2),
                                    []) + tangent(100), {}, id="crowded"),
    pytest.param(tangent(3000), {}, id="long tangent"),
    pytest.param(tangent(390) + KINK, {}, id="kink"),
    pytest.param(tangent(390) + KINK, {"standard": "aashto2011", "design_speed": 80},
                 id="kink, AASHTO"),
    pytest.param(tangent(300) + bend(250, 500, 40) + tangent(400) + arc(3000, 1) + tangent(400)
                 + bend(250, -500, 40) + tangent(300), {}, id="slight bend"),
    pytest.param(tangent(900) + arc(800, 30) + tangent(900), {"road_class": "A"}, id="motorway"),
])
def test_shapes_of_real_roads(elements, options):
    original = road(elements)
    assert failures(original, **options)
    _, account = fixed(original, **options)
    assert account["failures"] == [] and account["changes"]


def test_aashto_in_feet_takes_the_tabulated_radius(samples):
    original = module.open(samples / "us_feet.xml")
    again, account = fixed(original, standard="aashto2011", design_speed="55mph")
    feet = [abs(each) * 3937 / 1200 for each in radii(again)]
    assert feet[-1] == pytest.approx(960)  # the Green Book's at 55 mph and emax 8%
    assert radii(again)[:-1] == pytest.approx(radii(original)[:-1])
    assert len(account["changes"]) == 1


def test_a_section_of_a_lower_class_asks_for_less(tmp_path):
    original = road(tangent(100) + arc(50, 120) + tangent(100))
    project = tmp_path / "p.json"
    project.write_text(json.dumps({"format_version": 1, "sections": [
        {"from_m": 0, "to_m": 304.72, "class": "F2", "design_speed_kmh": 50},
        {"from_m": 0, "to_m": 290, "lane_width_m": 3.5}]}))
    again, account = fixed(original, project=project)
    assert radii(again)[0] < 118  # the least radius of C1
    assert account["sections_moved"][0]["after"]["end_m"] == pytest.approx(
        sum(each["length_m"] for each in elements_of(again)) - 14.72, abs=0.02)


@pytest.mark.parametrize("bends, more, section", [
    # The road grows by some 10 m, and so beyond its section.
    (arc(40, 38.7) + tangent(60) + arc(-40, 17.6) + tangent(20), {},
     {"from_m": 0, "to_m": 2619.31}),
    # The equation moves with the ground, and the section with it.
    (arc(70, 47.6) + tangent(20) + arc(-70, 29.7) + tangent(60),
     {"station_equations": [{"distance_m": 2568.1, "ahead_m": 5000}]},
     {"from_station": 5000, "to_station": 9000}),
])
def test_the_verdict_is_that_of_check_when_sections_lie_otherwise(tmp_path, bends, more, section):
    project = tmp_path / "p.json"
    project.write_text(json.dumps({"format_version": 1, "sections": [{**section, "class": "E"}]}))
    result = road(tangent(2500) + bends, **more).fix(project=project, no_trials=True)
    assert result.data()["alignments"][0]["fix"]["status"] == "fixed"
    assert failures(module.parse(result.render("xml")), project=project) == []


def test_the_limit_on_intersection_points_is_kept_and_named(samples):
    original = module.open(samples / "osovana.xml")
    for limit in (0, 10):
        again, account = fixed(original, "unresolved", {"max_shift": limit, "keep_bends": True},
                               road_class="C2")
        assert abs(corners(again) - corners(original)).max() <= limit + 1e-3
        helps = {each["flags"] for each in account["trials"] if each["failures"] == 0}
        assert "--max-shift 100" in helps
        assert len(account["failures"]) <= len(account["failures_before"])


@pytest.mark.parametrize("limits", [{"lock": "2"}, {"lock": "4"}, {"corridor": 3}])
def test_a_compromise_sharpens_no_arc_that_still_fails(samples, limits):
    original = module.open(samples / "osovana.xml")
    again, _ = fixed(original, "unresolved", {**limits, "keep_bends": True, "no_trials": True},
                     road_class="C2")
    assert radii(again)[0] >= 180 - 1e-3 and -radii(again)[1] >= 200 - 1e-3


@pytest.mark.parametrize("lock", ["6", "1+500..1+510", "1500m..1510m"])
def test_a_lock_holds_and_does_not_stop_the_rest(lock):
    original = road(tangent(250) + bend(100, 500, 40) + tangent(700) + arc(-300, 50) + tangent(250))
    again, account = fixed(original, "unresolved", {"lock": lock})
    locked = elements_of(original)[5]
    assert any(each["start"] == pytest.approx(locked["start"], abs=1e-6)
               and each["end"] == pytest.approx(locked["end"], abs=1e-6)
               for each in elements_of(again))
    assert all(each["end_m"] > 700 for each in account["failures"])
    assert account["trials"][0]["eased"] == "lock" and account["trials"][0]["failures"] == 0


def test_a_locked_part_of_a_tangent_stays_straight():
    free, _ = fixed(road(BARE))
    assert elements_of(free)[0]["length_m"] < 335
    again, _ = fixed(road(BARE), limits={"lock": "0m..335m"})
    assert elements_of(again)[0]["length_m"] >= 335 - 1e-3


def square_dxf(path, centre, half):
    points = "".join(f"10\n{centre.real + x * half}\n20\n{centre.imag + y * half}\n"
                     for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    path.write_text("0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n"
                    "0\nSECTION\n2\nENTITIES\n"
                    f"0\nLWPOLYLINE\n8\nchurch\n90\n4\n70\n1\n{points}0\nENDSEC\n0\nEOF\n")


def test_it_keeps_out_of_an_area(tmp_path):
    original = road(BARE)
    free, _ = fixed(original)
    centre = line_of(free)[525]
    square_dxf(tmp_path / "area.dxf", centre, 3)
    again, _ = fixed(original, limits={"keep_out": tmp_path / "area.dxf", "keep_out_margin": 2})
    away = line_of(again) - centre
    assert numpy.hypot((abs(away.real) - 3).clip(0), (abs(away.imag) - 3).clip(0)).min() >= 2 - 0.03
    _, account = fixed(original, "unresolved", {"keep_out": tmp_path / "area.dxf", "corridor": 1})
    assert "church" in account["areas_entered"][0]["name"]


@pytest.mark.parametrize("away_m, warned", [(100, False), (50000, True)])
def test_areas_far_from_the_road_get_a_warning(tmp_path, away_m, warned):
    original = road(BARE)
    square_dxf(tmp_path / "area.dxf", line_of(original)[525] + away_m, 3)
    warnings = original.fix(keep_out=tmp_path / "area.dxf").data()["warnings"]
    assert any("no area comes within" in each for each in warnings) == warned


def test_the_corridor_bounds_the_line():
    original = road(TWO)
    again, account = fixed(original, "unresolved", {"corridor": 2})
    assert apart(original, again) <= 2
    assert account["trials"][0]["eased"] == "corridor" and account["trials"][0]["failures"] == 0


@pytest.mark.parametrize("grade, allowed", [("fair", {"good", "fair"}), ("good", {"good"})])
def test_lamm(grade, allowed):
    original = road(tangent(290) + arc(130, 50) + tangent(290))
    options = {"standard": "aashto2011", "design_speed": 95 if grade == "good" else 82, "emax": 12}

    def grades(roads):
        findings = roads.check(**options).data()["alignments"][0]["findings"]
        return {each["rating"] for each in findings
                if each["rule"].startswith("lamm/") and each["rating"]}
    assert not grades(fixed(original, **options)[0]) <= allowed
    assert grades(fixed(original, limits={"lamm": grade}, **options)[0]) <= allowed


def test_one_bend_leaves_the_other():
    original = road(tangent(350) + arc(500, 40) + tangent(700) + arc(-300, 50) + tangent(250))
    again, account = fixed(original, limits={"bend": 2})
    assert [each["kind"] for each in elements_of(again)] == [
        "tangent", "arc", "tangent", "clothoid", "arc", "clothoid", "tangent"]
    assert account["failures_elsewhere"] == len(failures(again)) == 2


def test_an_existing_road_is_not_called_compliant(samples):
    original = module.open(samples / "osovana.xml", project=samples / "osovana.project.json")
    assert not original.check().failed
    account = original.fix(lock="1..5").data()["alignments"][0]["fix"]
    assert account["status"] == "unresolved" and account["failures"]


def test_a_waived_failure_is_left(tmp_path):
    original = road(BARE)
    waivers = original.check().data("waivers")
    for waiver in waivers["waivers"]:
        waiver["reason"] = "agreed"
    (tmp_path / "p.json").write_text(json.dumps(waivers))
    _, account = fixed(original, "compliant", project=tmp_path / "p.json")
    assert account["waived"] == [{"rule": "dm2001/transition-missing", "before": 2, "after": 2}]


def test_what_cannot_be_redesigned_is_named():
    original = road(tangent(300) + spiral(250, None, 500, "bloss") + arc(500, 2)
                    + spiral(250, 500, None, "bloss") + tangent(380) + arc(-500, 40) + tangent(300))
    again, account = fixed(original, "unresolved")
    assert [each["reason"] for each in account["untouched"]] == ["spiral", "spiral"]
    assert [each["rule"] for each in account["failures"]] == ["dm2001/arc-min-length"]
    assert [each["kind"] for each in elements_of(again)].count("bloss") == 2


def test_the_rest_of_the_road_follows_the_plan():
    length = sum(each["length_m"] for each in TWO)
    vertices = [{"distance_m": 0, "height_m": 100},
                {"distance_m": length - 50, "height_m": 100 + 0.0799 * (length - 50)},
                {"distance_m": length, "height_m": 100 + 0.0799 * length}]
    start, end = length - 250 - TWO[-2]["length_m"], length - 250
    original = road(TWO, profiles=[{"name": "p", "vertices": vertices}], start_station_m=5000,
                    crs={"epsg": 32633},
                    station_equations=[{"distance_m": length - 20, "ahead_m": 9000}],
                    superelevation=[{"start_m": start, "end_m": end, "bank": -0.07}])
    again, account = fixed(original)
    new = again.inspect().data()["alignments"][0]
    assert new["length_m"] < length - 1
    assert [each["distance_m"] for each in new["profiles"][0]["vertices"]] == pytest.approx(
        [0, new["length_m"] - 50, new["length_m"]], abs=0.02)
    assert new["length_m"] - new["station_equations"][0]["distance_m"] == pytest.approx(20)
    assert (new["start_station_m"], new["crs"]["epsg"]) == (5000, 32633)
    zone, last_arc = new["superelevation"][0], new["elements"][-3]
    for end in ("start_m", "end_m"):
        assert zone[end] == pytest.approx(last_arc[end])
    # The same climb over a shorter line takes 7.99% past the 7% of the class and its allowance.
    assert "dm2001/grade-max" in [each["rule"] for each in account["new_other_failures"]]


def test_a_crest_that_a_faster_bend_makes_worse_is_named():
    # R 180 is driven at 71 km/h and its redesign at over 90: the crest is too sharp for either.
    profile = {"vertices": [{"distance_m": 0, "height_m": 0},
                            {"distance_m": 460, "height_m": 13.8, "curve": "parabola",
                             "length_in_m": 20, "length_out_m": 20},
                            {"distance_m": 920, "height_m": 0}]}
    result = road(tangent(400) + arc(180, 40) + tangent(400), profiles=[profile]).fix()
    account = result.data()["alignments"][0]["fix"]
    assert account["status"] == "fixed"
    assert "dm2001/crest-stopping" in [each["rule"] for each in account["worse_other_failures"]]
    assert "fails other rules" in str(result).splitlines()[2]


def test_a_recovered_road_is_said_to_be_one():
    points = line_of(road(TWO))[::10]
    points = points + numpy.random.default_rng(1).normal(0, 0.1, len(points))
    original = module.build({"points": [[each.real, each.imag] for each in points]})
    result = original.fix()
    assert result.data()["alignments"][0]["fix"]["recovered"]
    assert "says nothing of the road as built" in str(result)


def test_the_command(roadlint, samples, tmp_path):
    arguments = ("fix", samples / "osovana.xml", "--class", "C2")
    done = roadlint(*arguments, "-o", "a.xml", "-o", "a.json", "-o", "a.csv", status=0)
    assert "FIXED: no plan rule fails" in done.stdout
    for name in ("a.xml", "a.json", "a.csv"):
        assert not failures(module.open(tmp_path / name), road_class="C2")
    assert roadlint(*arguments, "--format", "json").stdout == (tmp_path / "a.json").read_text()
    assert roadlint.road("fix", "a.xml", "--class", "C2")["fix"]["status"] == "compliant"
    assert "NOT FIXED" in roadlint(*arguments, "--max-shift", "0", status=1).stdout
    assert "RISOLTO" in roadlint(*arguments, "--lang", "it", status=0).stdout
    assert "never overwritten" in roadlint.error("fix", "a.xml", "-o", "a.xml")


def test_only_copies_the_other_alignments():
    both = module.build({"name": "a", "elements": BARE}, {"name": "b", "elements": BARE})
    first, second = both.fix(only="b").data()["alignments"]
    assert (first["fix"]["status"], len(first["elements"])) == ("left-out", 3)
    assert (second["fix"]["status"], len(second["elements"])) == ("fixed", 5)
    with pytest.raises(module.Error, match="choose it with --only"):
        both.fix(bend=1)


@pytest.mark.parametrize("options, message", [
    ({"lock": "9"}, "has 3 elements"), ({"lock": "3..1"}, "is not an element"),
    ({"lock": "5+000..6+000"}, "lies off the alignment"), ({"bend": 2}, "has 1 curves"),
    ({"bend": 0}, "counting from 1"), ({"max_shift": -1}, "is outside"),
    ({"only": "x"}, "no alignment 'x'"), ({"keep_out": "absent.dxf"}, "absent.dxf"),
    ({"standard": "aashto2011"}, "give --design-speed")])
def test_bad_options(options, message):
    with pytest.raises(module.Error, match=message):
        road(BARE).fix(**options)
