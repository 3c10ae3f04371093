"""Waivers, sections and rule packs do what they say and no more. The roads are synthetic."""

import json
import math

import pytest
from pytest import approx

import roadlint as api


def tangent(length):
    return {"kind": "tangent", "length_m": length}


def arc(length, radius):
    return {"kind": "arc", "length_m": length, "radius_m": radius}


BEND = [tangent(400), arc(400, 300), tangent(400)]
LEVEL = {"profiles": [{"name": "P", "vertices": [{"distance_m": 0, "height_m": 0},
                                                 {"distance_m": 1200, "height_m": 0}]}]}


@pytest.fixture
def check(tmp_path):
    def saved(name, content):
        (tmp_path / name).write_text(json.dumps({"format_version": 1, **content}))
        return tmp_path / name

    def run(elements, road=(), pack=None, reverse=False, **project):
        if pack:
            project["standard"] = saved("pack.json", {"extends": "aashto2011", **pack}).name
        path = saved("p.json", {"standard": "aashto2011", "design_speed": 80, **project})
        text = json.dumps(
            {"schema": 1, "alignments": [{"name": "A", "elements": elements, **dict(road)}]})
        return api.parse(text, "road.json", project=path, reverse=reverse).check(lang="en")
    return run


def findings(result, name):
    return [each for each in result.data()["alignments"][0]["findings"]
            if each["rule"].endswith("/" + name)]


def granted(result, name):
    return [each | {"reason": "Wall"} for each in result.data("waivers")["waivers"]
            if each["rule"].endswith("/" + name)]


def failing(result, name):
    return [each["value"] for each in findings(result, name) if each["verdict"] == "fail"]


def banked(runoff, runout):
    """BEND needs a runoff of 3.6 × 7.6 / 0.5 = 55 m, and a runout of 14 m."""
    return {"superelevation": [{
        "start_m": 400, "end_m": 800, "bank": 0.076, "full_start_m": 405, "full_end_m": 795,
        "runoff_start_m": 405 - runoff, "runout_start_m": 405 - runoff - runout,
        "runoff_end_m": 860, "runout_end_m": 880}]}


@pytest.mark.parametrize("kept, now, left", [
    ([0, 1], (40, 5), []), ([1, 0], (40, 5), []), ([0], (40, 5), [5]), ([1], (40, 5), [40]),
    ([0, 1], (30, 5), [30]), ([0, 1], (45, 5), []), ([1], (40, 15), [40]),
    ([1], (6, 1), [6, 1])])
def test_the_waiver_of_a_runout_is_not_that_of_its_runoff(check, kept, now, left):
    waivers = granted(check(BEND, banked(40, 5)), "runoff")
    result = check(BEND, banked(*now), waivers=[waivers[index] for index in kept])
    assert failing(result, "runoff") == approx(left)
    for each in findings(result, "runoff"):
        assert each["verdict"] == "fail" or "accepts only" not in each["message"]


def test_twin_failures_keep_their_own_reasons(check):
    road = [tangent(500), arc(100, 150), tangent(400)]
    waivers = granted(check(road, standard="dm2001"), "radius-after-tangent")
    waivers[1]["reason"] = "Bridge"
    found = findings(check(road, standard="dm2001", waivers=waivers), "radius-after-tangent")
    assert [each["message"].split("waived: ")[1] for each in found] == ["Wall", "Bridge"]


@pytest.mark.parametrize("section, lane, gradient", [
    ({"from_m": 0, "to_m": 1280, "lane_width_m": 5}, 5, 0.5),
    ({"from_m": 600, "to_m": 680, "design_speed_kmh": 120}, 3.6, 0.38)])
def test_reverse_curves_feel_the_sections(check, section, lane, gradient):
    road = [tangent(400), arc(200, 300), tangent(80), arc(200, -300), tangent(400)]
    assert [each["verdict"] for each in findings(check(road), "reverse-curve")] == ["pass"]
    found, = findings(check(road, sections=[section]), "reverse-curve")
    assert found["verdict"] == "advice"
    assert found["min"] == approx(2 * 0.7 * lane * 7.6 / gradient, rel=0.01)


def test_more_than_emax_fails_at_the_end_of_an_arc_too(check):
    sections = [{"from_m": 400, "to_m": 800, "superelevation_percent": 7.6},
                {"from_m": 400, "to_m": 415, "superelevation_percent": 12}]
    assert failing(check(BEND, sections=sections), "superelevation") == approx([12])


def test_a_barrier_may_stand_where_a_one_way_road_has_no_lane(check):
    sections = [{"from_m": 0, "to_m": 1200, "clearance_left_m": 1.2, "clearance_right_m": 7}]
    result = check(BEND, LEVEL, one_way=True, sections=sections)
    assert failing(result, "sight-stopping") == approx(
        [2 * 301.8 * math.acos(298.8 / 301.8)], abs=0.2)
    with pytest.raises(api.Error, match="does not reach the lane's centre"):
        check(BEND, LEVEL, sections=sections)


def test_obstacles_vouch_for_100_m_and_no_farther(check, tmp_path):
    """This one is 120 m from the start of the road, but within 100 m along each axis."""
    (tmp_path / "wall.geojson").write_text(json.dumps(
        {"type": "LineString", "coordinates": [[-90, -90], [-80, -90]]}))
    result = check(BEND, LEVEL, obstacles="wall.geojson", obstacle_units="m")
    assert any("no obstacle lies near the road" in each for each in result.warnings)


@pytest.mark.parametrize("tables, name", [
    ({"runoff": {"metric": {"relative_gradient_percent_by_speed": [[20, 2]]}}}, "runoff"),
    ({"sight": {"reaction_s": 1}}, "sight-clearance")])
def test_a_loosened_table_is_no_longer_verified(check, tables, name):
    before, = findings(check(BEND, LEVEL), name)
    after, = findings(check(BEND, LEVEL, pack={"tables": tables}), name)
    assert after["min"] < before["min"] and before["verified"] and not after["verified"]


@pytest.mark.parametrize("pack", [
    {"tables": {"side_friction": {"us": {"f_max_by_speed": [[15, 0.1], [80, 0.05]]}}}},
    {"rules": {"aashto2011/curve-length": {"limits": {"us": {"length_per_speed": 30}}}}}])
def test_values_for_the_other_units_are_not_passed_over_in_silence(check, pack):
    warning, = check(BEND, pack=pack).warnings
    assert 'only under "us"' in warning
    assert not check(BEND, pack=pack, design_speed="50mph").warnings


def test_a_limit_for_failing_holds_below_that_for_advice(check):
    kinked = tangent(400) | {"start": [400, 0], "heading_start_rad": math.radians(0.008)}
    pack = {"rules": {"geometry/kink": {"limits": {"fail_above_deg": 0.005}}}}
    assert len(failing(check([tangent(400), kinked], pack=pack), "kink")) == 1


@pytest.mark.parametrize("section, warns", [
    ({"from_m": 0, "to_m": 300, "lane_width_m": 3}, True),
    ({"from_station": 0, "to_station": 900, "clearance_left_m": 4}, True),
    ({"from_station": 0, "to_station": 300, "lane_width_m": 3}, False)])
def test_reversing_warns_if_it_moves_a_section(check, section, warns):
    warnings = check(BEND, reverse=True, sections=[section]).warnings
    assert any("--reverse turns" in each for each in warnings) == warns
    assert not check(BEND, sections=[section]).warnings
