"""The sweep of check against closed forms and against the simulation."""

import math

import pytest
from scipy import optimize

import roadlint
from scenarios import CAR, G, bend, on, run

RULE = "avoidance/obstacle"


def checked(road, **options):
    return roadlint.open(road[0], project=road[1], **options).check()


def swept(road, **options):
    return checked(road, **options).data()["alignments"][0]


def findings(road, verdict=None):
    return [each for each in road["findings"]
            if each["rule"] == RULE and verdict in (None, each["verdict"])]


def stations(road, direction):
    columns = road["avoidance"][direction]
    return [dict(zip(["distance_m", *columns], row))
            for row in zip(road["avoidance"]["distance_m"], *columns.values())]


def test_speeds_on_a_straight_descent(tmp_path):
    road = swept(bend(tmp_path, 100, grade_percent=-5, arc_m=20), clearance=6, avoid_friction=0.4,
                 avoid_reaction=2)
    for direction, grade, index in (("forward", -0.05, 33), ("reverse", 0.05, 29)):
        station = stations(road, direction)[index]
        assert (station["escape"], station["bound"]) == ("braking", "at-least")
        room = station["sight_m"] - 2.05
        assert station["safe_kmh"] / 3.6 == pytest.approx(optimize.brentq(
            lambda v: 2 * v + v * v / (2 * G * (0.4 + grade)) - room, 1, 99), abs=0.01)


@pytest.mark.parametrize("radius, bank, grade, spiral, clearance", [
    (250, 7, -4, 60, 3.5), (-120, 3, 6, 0, 5), (-500, -2.5, 0, 80, 3)])
def test_it_agrees_with_the_simulation(tmp_path, radius, bank, grade, spiral, clearance):
    files = bend(tmp_path, radius, bank, grade, spiral, arc_m=150)
    road = swept(files, clearance=clearance)
    bare = {"zone": {"margin_m": 0}}

    def outcome(model, kmh, **more):
        return run(kmh, {"model": model}, [{"ahead_m": station["sight_m"] + 2.05, **CAR, **bare}],
                   on(files, station["distance_m"], way), bare, step_s=0.05, **more)["outcome"]

    seen = set()
    for way in ("forward", "reverse"):
        for station in [each for each in stations(road, way) if each["bound"] == "exact"][::3]:
            safe, swerving, v85 = (station[f"{key}_kmh"] for key in ("safe", "swerving", "v85"))
            assert outcome("brake", 0.99 * safe) == "stopped"
            assert outcome("brake", 1.01 * safe) in ("collision", "left-road")
            if swerving:
                # To just past the obstacle, as the sweep claims no more.
                past_s = (station["sight_m"] + 10) / swerving * 3.6
                assert outcome("swerve", swerving, duration_s=past_s) == "passed"
            assert station["escape"] == (
                "braking" if v85 <= safe else "swerving" if v85 <= swerving else "neither")
            seen.add(station["escape"])
    assert {"braking", "swerving"} <= seen


def test_the_swerve_in_closed_form(tmp_path):
    station = stations(swept(bend(tmp_path, -400), clearance=4.2), "forward")[40]

    def length(v):
        bend_ms2 = v * v / (400 - 1.75)
        inverse = 1 / (0.5 * G - bend_ms2) + 1 / (0.5 * G + bend_ms2)
        return v * (1.5 + 0.1 + math.sqrt(2 * 2.3 * inverse / 0.6))

    assert station["swerving_kmh"] / 3.6 == pytest.approx(
        optimize.brentq(lambda v: length(v) + 2.05 - station["sight_m"], 1, 40), abs=0.02)


def test_it_is_advice_with_a_diagram_and_says_what_it_rests_on(tmp_path):
    result = checked(bend(tmp_path, 450, 7), clearance=4.2)
    road = result.data()["alignments"][0]
    assert {each["verdict"] for each in findings(road)} == {"pass", "advice"}
    inner = next(each for each in findings(road, "advice") if each["direction"] == "reverse")
    assert "only swerving suffices, and it uses the opposing lane" in inner["message"]
    assert inner["max"] == pytest.approx(min(
        each["safe_kmh"] or 999 for each in stations(road, inner["direction"])), abs=0.01)
    assert not inner["verified"]
    strips = result.data("view")["alignments"][0]["strips"]
    assert "Obstacle avoidance" in [each["title"] for each in strips]
    for text in (result.render("html"), " ".join(result.render().split())):
        assert "not validated against crashes" in text and "Jurecki" in text


def test_without_sight_in_plan_braking_is_never_said_to_suffice(tmp_path, samples):
    level = swept(bend(tmp_path, 450))
    assert [each["verdict"] for each in findings(level)] == ["skipped"]
    assert "give --clearance" in findings(level)[0]["message"] and level["avoidance"] is None
    for options in ({}, {"avoid_friction": 0.1}):
        crests, = roadlint.open(samples / "compliant_c1.xml").check(**options).data()["alignments"]
        assert findings(crests, "skipped") and not findings(crests, "pass")
        assert not {"braking", "swerving"} & set(crests["avoidance"]["forward"]["escape"])
        assert bool(findings(crests, "advice")) == bool(options)
    flat = roadlint.open(samples / "osovana.xml").check(clearance=4).data()["alignments"][0]
    assert findings(flat, "skipped") and findings(flat, "advice") and not findings(flat, "pass")


def test_a_stretch_of_unknown_roadside_is_skipped(tmp_path):
    road = bend(tmp_path, -200)
    road[1].write_text('{"format_version": 1, "sections": [{"from_m": 0, "to_m": 250, '
                       '"clearance_left_m": 20, "clearance_right_m": 20}]}')
    result = swept(road)
    assert {each["escape"] for each in stations(result, "forward")[30:50]} == {"unknown"}
    assert stations(result, "forward")[0]["escape"] == "braking" and findings(result, "skipped")


@pytest.mark.parametrize("options", [{"one_way": True}, {"avoid_width": 7}])
def test_no_swerve_without_room(tmp_path, options):
    road = swept(bend(tmp_path, -450, 7), clearance=4.2, **options)
    assert "neither" in road["avoidance"]["forward"]["escape"]
    assert "swerving" not in road["avoidance"]["forward"]["escape"]


def test_a_motorway_is_not_passed_at_the_speed_of_a_rural_road(tmp_path):
    road = swept(bend(tmp_path, 1000), clearance=12, road_class="A")
    assert [each["verdict"] for each in findings(road)] == ["skipped"]
