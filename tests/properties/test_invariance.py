"""What changes no road changes no verdict. invariants.py says what maps to what."""

import functools
import math
import random

import pytest

roadlint = pytest.importorskip("roadlint")

import invariants  # noqa: E402
import own_landxml  # noqa: E402
import plane  # noqa: E402
import transforms  # noqa: E402
from seeded_cases import FOOT, Case, seeded_case, seeds  # noqa: E402
from verdicts import assert_same, differences, findings_of, result_of  # noqa: E402

each_invariant = pytest.mark.parametrize("invariant", invariants.ALL, ids=lambda f: f.__name__)


@functools.lru_cache(1)
def checked(seed):
    case = seeded_case(seed)
    return case, findings_of(case)


@each_invariant
@pytest.mark.parametrize("seed", seeds(32))
def test_a_seeded_road_keeps_its_verdicts(seed, invariant):
    assert_same(*invariant(*checked(seed), random.Random(seed)))


def test_changes_of_class_do_not_repeat_the_pass_of_the_whole_profile():
    """This road has three stretches, and backwards it starts within a vertical curve."""
    findings = findings_of(transforms.backwards(seeded_case(240)))
    assert [(each.start, each.end) for each in findings if each.name == "plan-profile"] == [
        (0, pytest.approx(1730))]


def test_the_seeds_meet_each_rule_on_both_sides_of_its_limit():
    seen = {(each.rule, each.status == "pass") for seed in range(32)
            for each in findings_of(seeded_case(seed)) if each.status != "skipped"}
    both = {rule for rule, passes in seen if passes and (rule, False) in seen}
    assert len(both) >= 50
    assert {"dm2001/sight-stopping", "aashto2011/radius-min", "dm2001/speed-step"} <= both


def one_bend(radius, **options):
    shapes = [("tangent", 200, 0, 0), ("clothoid", 50, 0, radius), ("arc", 100, radius, radius),
              ("clothoid", 50, radius, 0), ("tangent", 200, 0, 0)]
    return Case({"name": "Bend", "elements": plane.chain(shapes), "start_station_m": 0,
                 "profiles": [], "superelevation": [], "station_equations": [],
                 "stated": {"design_speeds": []}}, {"display_units": "metric"} | options)


# From the decree's table of radii, and the Green Book's for an emax of 8%.
@pytest.mark.parametrize("invariant", [each for each in invariants.ALL
                                       if each is not invariants.changing_the_display_units])
@pytest.mark.parametrize("least, options", [
    (118, {"standard": "dm2001", "class": "C1"}), (339, {"standard": "dm2001", "class": "A"}),
    (229, {"standard": "aashto2011", "design_speed": "80km/h"}),
    (758 * FOOT, {"standard": "aashto2011", "design_speed": "50mph", "display_units": "us"})])
def test_the_least_radius_passes_and_2_mm_less_fails(least, options, invariant):
    for radius, verdict in ((least, "pass"), (least - 0.002, "fail")):
        case = one_bend(radius, **options)
        _, found = invariant(case, findings_of(case), random.Random(1))
        assert [each.status for each in found if each.name == "radius-min"] == [verdict]


@pytest.mark.parametrize("seed", seeds(8))
def test_reversing_leaves_each_place_its_station(seed):
    case = Case(seeded_case(seed).road, {})
    forward, back = (result_of(transforms.with_options(case, reverse=way)).profiles()
                     for way in (False, True))
    breaks = [each["distance_m"] for each in case.road["station_equations"]]
    keep = [all(abs(at - each) > 0.01 for each in breaks) for at in forward["distance_m"]]
    for key in ("station_m", "east_m", "north_m", "height_m"):
        assert back[key][::-1][keep] == pytest.approx(forward[key][keep], abs=1e-6, nan_ok=True)


@pytest.mark.parametrize("seed", seeds(8))
def test_one_way_sight_is_the_forward_half_of_two_way_sight(seed):
    case = transforms.with_options(seeded_case(seed), clearance=6)
    both, one = ([each for each in findings_of(transforms.with_options(case, one_way=way))
                  if each.name in ("sight-stopping", "hidden-dip") and each.direction != "reverse"]
                 for way in (False, True))
    assert_same(both, one)


@pytest.mark.parametrize("unit, per_turn", [("deg", 360), ("gon", 400), ("rad", math.tau)])
@pytest.mark.parametrize("length, metres", [("m", 1), ("ft", FOOT), ("usft", 1200 / 3937)])
def test_a_table_gives_one_road_in_any_unit(unit, per_turn, length, metres):
    road = transforms.moved(seeded_case(2), 0, 0, 2.5).road
    elements = road["elements"]
    rows = [f"start azimuth [{unit}],{(math.pi / 2 - 2.5) / math.tau % 1 * per_turn:.12f}",
            f"type,length [{length}],start radius [{length}],end radius [{length}],"
            f"radius [{length}],hand"]
    for each in elements:
        first, last = (f"{abs(radius) / metres:.6f}" if radius else "INF"
                       for radius in (each["radius_start_m"], each["radius_end_m"]))
        radii = {"tangent": ",,", "arc": f",,{first}"}.get(each["kind"], f"{first},{last},")
        hand = ("", "left", "right")[(sum(plane.curvatures(each)) > 0)
                                     - (sum(plane.curvatures(each)) < 0)]
        rows.append(f"{each['kind']},{each['length_m'] / metres:.6f},{radii},{hand}")
    read = roadlint.parse("\n".join(rows), "road.csv")
    end = read.inspect().data()["alignments"][0]["elements"][-1]["end"]
    assert end == pytest.approx(elements[-1]["end"], abs=1e-3)
    case = Case({"name": "A", "elements": elements}, {})
    assert_same(findings_of(case), findings_of(case, read))


def _tighter(case):
    shapes = [(each["kind"], each["length_m"], 0.99 * (each["radius_start_m"] or 0),
               0.99 * (each["radius_end_m"] or 0)) for each in case.road["elements"]]
    return findings_of(Case(case.road | {"elements": plane.chain(shapes)}, case.options))


def _in_the_wrong_foot(case):
    text = own_landxml.Writer(case.road, "foot").text().replace('"foot"', '"USSurveyFoot"')
    return findings_of(case, roadlint.parse(text, "road.xml"))


@pytest.mark.parametrize("spoiled", [
    _tighter, _in_the_wrong_foot,
    lambda case: findings_of(transforms.mirrored(case)),  # and the traffic not
    lambda case: findings_of(transforms.backwards(case))])  # and the findings not
def test_the_comparison_tells_another_road(spoiled):
    case = transforms.with_options(Case(seeded_case(0).road, {}), clearance=4)
    assert differences(findings_of(case), spoiled(case), reach=0.002)
