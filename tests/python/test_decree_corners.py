"""D.M. 2001 where one rule meets another: changes of class, compound curves and remedies."""

import json
import math
import re

import pytest

import roadlint


def tangent(length):
    return {"kind": "tangent", "length_m": length}


def arc(length, radius):
    return {"kind": "arc", "length_m": length, "radius_m": radius}


def clothoid(a, start, end):
    return {"kind": "clothoid", "a_m": a, "radius_start_m": start, "radius_end_m": end}


def profile(*vertices):
    """Each is a distance, a height and the length of its parabola."""
    return [{"name": "p", "vertices": [
        {"distance_m": at, "height_m": height,
         **({"curve": "parabola", "length_in_m": length / 2, "length_out_m": length / 2}
            if length else {})} for at, height, length in vertices]}]


@pytest.fixture
def findings(tmp_path):
    def run(rule, elements, profiles=(), sections=(), **options):
        project = tmp_path / "p.json"
        project.write_text(json.dumps({"format_version": 1, "sections": list(sections)}))
        road = roadlint.build({"name": "r", "elements": elements, "profiles": list(profiles)})
        found = road.check(lang="en", project=project, **options).data()["alignments"][0]
        return [each for each in found["findings"] if each["rule"] == "dm2001/" + rule]
    return run


def summary(found):
    return [(each["verdict"], pytest.approx(each["value"], abs=0.1)) for each in found]


def number(pattern, finding):
    return float(re.search(pattern.replace("#", r"([\d.]+) m"), finding["message"])[1])


# In class E, V² = 127 R (0.035 + ft) gives 57.5 km/h for R 110, which is 14.4 m of braking from 60,
# and 43.07 km/h for R 60.
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize("radius, room, verdict, drop, braking", [
    (110, 5, "advice", 42.5, 323.1), (110, 20, "pass", 2.5, 14.4), (60, 20, "fail", 56.9, 392.8),
    (60, 400, "fail", 16.9, 84.1)])
def test_a_drop_of_speed_is_that_of_the_diagram_over_a_change_of_class(
        findings, reverse, radius, room, verdict, drop, braking):
    road = [tangent(500), arc(100, 500), tangent(1000), arc(100, radius), tangent(500)]
    town = {"from_m": 0, "to_m": 600 + room} if reverse else {"from_m": 1600 - room, "to_m": 2200}

    def entering(rule):
        return summary(each for each in findings(rule, road[::-1] if reverse else road,
                                                 sections=[{**town, "class": "E"}])
                       if (each["element"], each["direction"]) ==
                       ((2, "reverse") if reverse else (4, "forward")))
    assert entering("speed-step") == [(verdict, drop)]
    assert entering("transition-distance") == [("pass" if braking < 333.3 else "fail", braking)]


def test_a_faster_section_does_not_excuse_a_drop_from_the_arcs_own_vp_max(findings):
    # The diagram peaks at 67 km/h between the arcs, and is still braking where class E begins.
    found = findings("speed-step", [arc(100, 110), tangent(180), arc(100, 60)], one_way=True,
                     sections=[{"from_m": 270, "to_m": 380, "class": "E"}])
    assert summary(found[1:]) == [("fail", 16.9)]


@pytest.mark.parametrize("before", [[tangent(500)], [tangent(300), arc(100, 1000), tangent(100)]])
@pytest.mark.parametrize("rule", ["speed-step", "transition-distance"])
def test_nobody_slows_into_an_arc_that_is_faster_than_the_section_before(findings, rule, before):
    found = findings(rule, [*before, arc(100, 200), tangent(500)], one_way=True,
                     sections=[{"from_m": 0, "to_m": 450, "design_speed_kmh": 60}])
    assert [each for each in found if each["start_m"] == 500] == []


@pytest.mark.parametrize("room, expected", [(500, [("fail", 550.5)]), (560, [])])
def test_a_one_way_road_needs_the_room_to_speed_up(findings, room, expected):
    # (140² - 90.466²) / 20.736 is more than the 467 m of 12 s at 140 km/h.
    found = findings("transition-distance", [arc(100, 340), tangent(room), arc(200, 1000)],
                     road_class="A", one_way=True)
    assert summary(each for each in found if each["verdict"] != "skipped") == expected


def test_clothoids_that_meet_at_their_widest_radius_lack_an_arc(findings):
    road = [arc(100, 500), clothoid(400, 500, 1000), clothoid(400, 1000, 500), arc(100, 500)]
    found = findings("arc-min-length", road)
    assert summary(found) == [("pass", 100), ("fail", 0), ("pass", 100)]
    assert (found[1]["start_m"], found[1]["min"]) == pytest.approx((260, 2.5 * 100 / 3.6))


@pytest.mark.parametrize("radius, verdict", [(7500, "fail"), (8600, "pass")])
def test_a_part_of_a_compound_crest_is_judged_on_its_own_grades(findings, radius, verdict):
    # From 0 to -7% the stopping distance is 178 m, for which 178² / 3.727 = 8,500 m is needed. The
    # mean of the whole crest is level, and would need 7,290 m.
    second = 1700 + 0.035 * radius
    crest = profile((0, 100, 0), (1000, 170, 1400), (second, 170, 0.07 * radius),
                    (3000, 170 - 0.07 * (3000 - second), 0))
    assert summary(findings("crest-stopping", [tangent(3000)], crest)) == [(verdict, radius)]


def test_a_class_that_begins_within_a_vertical_curve_has_the_grade_there(findings):
    # Halfway from 10% to 6.8%.
    found = findings("grade-max", [tangent(1000)],
                     profile((0, 100, 0), (500, 150, 400), (1000, 184, 0)),
                     [{"from_m": 0, "to_m": 500, "class": "F1"}])
    assert summary(each for each in found if each["verdict"] != "pass") == [("fail", 8.4)]


@pytest.mark.parametrize("step, verdicts", [(0.001, []), (0.3, ["fail", "fail"])])
def test_a_step_in_the_profile_is_not_a_repeated_vertex(findings, step, verdicts):
    heights = profile((0, 100, 0), (500, 100, 0), (500.05, 100 + step, 0), (1000, 100 + step, 0))
    assert [each["verdict"]
            for each in findings("grade-break", [tangent(1000)], heights)] == verdicts


@pytest.mark.parametrize("step, verdict", [(0.001, "pass"), (0.5, "fail")])
def test_a_profile_with_a_step_is_not_called_continuous(step, verdict):
    heights = profile((0, 100, 0), (500, 100, 0), (500.05, 100 + step, 0), (1000, 100 + step, 0))
    road = roadlint.build({"name": "r", "elements": [tangent(1000)], "profiles": heights})
    assert [each["verdict"] for each in road.check().data()["alignments"][0]["findings"]
            if each["rule"] == "geometry/profile"] == [verdict]


def test_the_rounding_of_a_repeated_vertex_is_no_steep_slope(findings):
    heights = profile((0, 100, 0), (500, 125, 0), (500.005, 125.001, 0), (1000, 150, 0))
    assert summary(findings("resultant-slope", [arc(1000, 400)], heights)) == [
        ("pass", math.hypot(5, 7))]


@pytest.mark.parametrize("rule, grade, length, then", [
    ("crest-stopping", 0.04, 20, "crest-stopping"), ("crest-passing", 0.01, 20, "crest-passing"),
    ("sag-headlight", -0.04, 20, "sag-headlight"), ("grade-break", 0.04, 0, "crest-stopping"),
    ("vertical-comfort", 0.06, 20, "vertical-comfort")])
def test_the_length_given_for_a_vertical_curve_passes_at_the_speed_it_reaches(
        findings, rule, grade, length, then):
    def judged(rule, length):
        found, = findings(rule, [tangent(500), arc(40, 150), tangent(500)],
                          profile((0, 100, 0), (520, 100 + 520 * grade, length), (1040, 100, 0)))
        return found
    enough = number("# (long )?would pass at the higher speed", judged(rule, length))
    assert judged(then, enough)["verdict"] == "pass"
    assert judged(then, 0.99 * enough)["verdict"] != "pass"


def test_the_parameter_given_between_two_arcs_passes_at_the_peak_between_them(findings):
    def judged(a):
        return findings("clothoid-jerk", [arc(60, 130), clothoid(a, 130, 120), arc(60, 120)],
                        road_class="F1")[0]
    assert judged(number("at least #", judged(44)))["verdict"] == "fail"
    assert judged(number("# meets every minimum", judged(44)))["verdict"] == "pass"


def test_the_length_given_for_a_wide_arc_passes_at_the_speed_it_reaches(findings):
    def judged(length):
        return findings("arc-min-length", [arc(50, 30), arc(length, 300), arc(50, 30)],
                        road_class="F-urban")[1]
    assert judged(number("at least #", judged(5)))["verdict"] == "fail"
    assert judged(number("# passes", judged(5)))["verdict"] == "pass"


@pytest.mark.parametrize("rule, road, limit", [
    ("radius-after-tangent", [tangent(274.3205), arc(100, 274.3206)], "274.321 m"),
    ("clothoid-optical", [clothoid(400 / 3, None, 400), arc(100, 400)], "133.333 m"),
    ("arc-min-length", [arc(math.ceil(250 / 3.6 * 100) / 100, 500)], "69.45 m")])
def test_a_formula_ends_in_the_limit_that_a_narrow_pass_shows(findings, rule, road, limit):
    found, = findings(rule, road)
    assert found["verdict"] == "pass"
    assert re.search(f"allowed (at least )?{limit}", found["message"])
    assert f"= {limit}" in found["formula"]
