import numpy as np
import pytest
import roadlint as module
from pytest import approx
from synthetic import Road, bend, joined, tangent

ESS = Road(tangent(200) + bend(150, 90, 80) + tangent(120) + bend(-200, 100, 90) + tangent(200))


def passes_of(result):
    return [(each["curve"], each["direction"][0], each["partial"]) for each in result["passes"]]


def by_distance(road, log):
    log = {key: values for key, values in log.items() if key not in ("x_m", "y_m")}
    return {**log, "distance_m": road.distances}


@pytest.mark.parametrize("positions", [True, False])
def test_out_and_back_twice(compare, positions):
    def leg(reverse):
        log = ESS.drive(reverse=reverse)
        return log if positions else by_distance(ESS, log)

    result = compare(ESS, joined(leg(False), leg(True), leg(False), leg(True)))
    assert passes_of(result) == 2 * [(1, "f", False), (2, "f", False),
                                     (2, "r", False), (1, "r", False)]
    assert [each["pass"] for each in result["passes"]] == 4 * [1] + 4 * [2]


@pytest.mark.parametrize("positions", [True, False])
def test_laps_of_a_circuit(compare, positions):
    oval = Road(tangent(100) + 2 * (bend(80, 0, 80 * np.pi) + tangent(200))[:2])
    oval = Road(oval.parts[:-1] + tangent(100))
    lap = oval.drive() if positions else by_distance(oval, oval.drive())
    assert passes_of(compare(oval, joined(lap, lap, lap))) == 3 * [(1, "f", False), (2, "f", False)]


@pytest.mark.parametrize("reverse", [False, True])
def test_hairpins_hold_a_drive_that_is_nearer_to_the_other_leg(compare, reverse):
    turn = 8 * np.pi
    road = Road(tangent(150) + bend(8, 0, turn) + tangent(150) + bend(-8, 0, turn) + tangent(150))
    log = road.drive(speed=6, reverse=reverse, hz=2)
    log["x_m"] -= 9 * np.sin(0.3) * np.sin(log["time_s"] / 4) ** 2
    log["y_m"] += 9 * np.cos(0.3) * np.sin(log["time_s"] / 4) ** 2
    expected = [(2, "r", False), (1, "r", False)] if reverse else [(1, "f", False), (2, "f", False)]
    assert passes_of(compare(road, log, positions="coarse")) == expected


def test_a_loop_over_itself(compare):
    road = Road(tangent(200) + bend(50, 0, 75 * np.pi) + tangent(200))
    assert passes_of(compare(road, road.drive(offset=-1.75))) == [(1, "f", False)]


def test_leaving_and_rejoining_makes_the_curve_partial(compare):
    log = ESS.drive(offset=lambda s: -np.interp(s, [270, 330, 380, 450], [0, 40, 40, 0]),
                    steering_angle_deg=lambda s: 2475 * ESS.curvature(s))
    result = compare(ESS, log)
    assert passes_of(result) == [(1, "f", True), (2, "f", False)]
    first = result["passes"][0]
    assert first["indicators"]["is5"] is None and first["trajectory"]["class"] is None
    assert first["null_because"]["is5"] == "the curve was driven only in part"
    assert first["indicators"]["sp_in_kmh"] == approx(0)
    summary = next(curve for curve in result["curves"] if curve["curve"] == 1)
    assert (summary["passes"], summary["left_out"], summary["v85_kmh"]["n"]) == (0, 1, 0)


def test_a_log_that_ends_in_a_curve_or_has_a_gap_there(compare):
    assert passes_of(compare(ESS, ESS.drive(span=(0, 300)))) == [(1, "f", True)]
    log = ESS.drive()
    kept = (ESS.distances < 270) | (ESS.distances > 320)
    result = compare(ESS, {key: values[kept] for key, values in log.items()})
    assert passes_of(result) == [(1, "f", True), (2, "f", False)]


def test_a_stop_keeps_a_pass_out_of_the_statistics(compare):
    log = ESS.drive(speed=lambda s: np.minimum(20, 0.1 + 2 * np.sqrt(np.abs(s - 300))))
    result = compare(ESS, log)
    assert [each["stopped"] for each in result["passes"]] == [True, False]
    assert {curve["curve"]: curve["passes"] for curve in result["curves"]} == {1: 0, 2: 1}


def test_speed_alone_is_integrated_along_the_lane(compare):
    log = ESS.drive(offset=-1.75, reverse=True, span=(0, 800),
                    steering_angle_deg=lambda s: 2475 * ESS.curvature(s))
    del log["x_m"], log["y_m"]
    result = compare(ESS, log, path="lane", lane_width=3.5, start_at=800, direction="reverse")
    assert passes_of(result) == [(2, "r", False), (1, "r", False)]
    assert result["passes"][1]["indicators"]["is1"] == approx(0, abs=0.005)
    assert "positive to the right" in " ".join(result["warnings"])
    assert "neither positions" in result["passes"][0]["null_because"]["trajectory"]
    wrong = compare(ESS, log, start_at=150)
    assert "does not follow the road" in " ".join(wrong["warnings"])


def test_the_lane_is_where_traffic_keeps(compare):
    log = ESS.drive(offset=1.75)
    lane = {"path": "lane", "lane_width": 3.5}
    assert compare(ESS, log, traffic="left", **lane)["passes"][0]["trajectory"]["class"] == "1"
    assert "3.5 m left of the lane axis" in " ".join(compare(ESS, log, **lane)["warnings"])


def test_a_distance_that_starts_again_after_a_pause_is_no_drive_back(compare):
    log = by_distance(ESS, ESS.drive())
    assert passes_of(compare(ESS, joined(log, log, pause=60))) == 2 * [(1, "f", False),
                                                                       (2, "f", False)]


@pytest.mark.parametrize("odometer", [None, 0, 54321])
def test_a_distance_in_reverse_may_fall_or_be_an_odometer(compare, odometer):
    log = by_distance(ESS, ESS.drive(speed=lambda s: np.interp(s, [400, 500], [15, 25]),
                                     reverse=True))
    if odometer is not None:
        log["distance_m"] = odometer + ESS.length - log["distance_m"]
    result = compare(ESS, log, direction="reverse")
    assert passes_of(result) == [(2, "r", False), (1, "r", False)]
    assert [each["speed_kmh"] for each in result["passes"]] == approx([90, 54])


def concentric(left_m):
    return Road(tangent(300) + bend(200 - left_m, 0, 0.75 * (200 - left_m)) + tangent(300),
                start=(500000.0, 5000000.0 + left_m), heading=0)


@pytest.mark.parametrize("apart_m, names", [(12, ["Main"]), (-12, ["Main"]),
                                            (-3.75, ["Other", "Main"])])
def test_a_drive_counts_on_the_nearer_of_two_parallel_roads(apart_m, names):
    main = concentric(0)
    roads = module.build(concentric(apart_m).document("Other"), main.document("Main"))
    result = roads.compare(main.drive(offset=-1.875)).data()
    assert [each["alignment"] for each in result["passes"]] == names
    assert any("counts on each" in each for each in result["warnings"]) == (len(names) == 2)


def test_a_road_that_crosses_does_not_break_a_pass():
    main = Road(tangent(100) + bend(2000, 0, 400) + tangent(100), heading=0)
    skew = Road(tangent(200), start=(500200.0, 4999950.0), heading=0.5)
    roads = module.build(main.document("Main"), skew.document("Skew"))
    assert passes_of(roads.compare(main.drive(offset=-9)).data()) == [(1, "f", False)]
