"""The simulation against the paper, closed forms and its own symmetries."""

import math
import pathlib

import numpy
import pytest
from scipy import integrate

from scenarios import CAR, G, bend, on, run, runs_of

FAR = {"ahead_m": 1500}
MODELS = ["reaction", "potential"]


@pytest.fixture(scope="module")
def paper():
    runs = runs_of(pathlib.Path(__file__).parents[2] / "samples" / "avoid_pedestrian.json")
    return {tuple(each["varied"].values()): each for each in runs}


def test_the_sample_is_the_case_of_the_paper(paper):
    assert set(paper) == {(car, walker, kmh) for car in ("rectangle", "ellipse")
                          for walker in ("circle", "ellipse") for kmh in range(4)}
    each = paper["ellipse", "ellipse", 3]
    history = each["history"]
    assert (history["x_m"][0], history["y_m"][0], history["speed_kmh"][0]) == (0, 1.5, 40)
    assert (history["obstacle1_ahead_m"][0], 1.5 + history["obstacle1_left_m"][0]) == (30, -0.5)
    assert each["road"]["left_edge_m"] - each["road"]["right_edge_m"] == 6
    assert {name: one["value"] for name, one in each["coefficients"].items()
            if one["source"] == "paper"} == {"w1": 1e-4, "w2": 1e-5, "w3": 5e-4, "w4": 2e-3,
                                             "w5": 1e-3, "lane_width_m": 3, **CAR}


def test_steering_rises_smoothly_and_then_falls(paper):
    peaks = []
    for kmh in range(4):
        each = paper["ellipse", "ellipse", kmh]
        angle = each["history"]["steering_angle_deg"]
        peak = numpy.argmax(angle[:200])
        assert angle[0] == 0 and numpy.diff(angle[:peak + 1]).min() >= 0
        assert numpy.abs(numpy.diff(angle[:peak])).max() < angle[peak] / 20
        assert angle[peak:].min() < 0 and each["collision"] is None
        peaks.append(angle[peak])
    assert peaks == sorted(peaks)


def sharpest_kink(each):
    """The largest change of slope in one step, in m/s."""
    history = each["history"]
    return numpy.abs(numpy.diff(history["centre_line_gap_m"][:-1], 2)).max() / history["time_s"][1]


@pytest.mark.parametrize("shape, ratio", [("rectangle", 1), ("ellipse", 0.25)])
def test_only_a_rectangle_puts_kinks_into_the_gap(shape, ratio):
    # A kink stays as the step shrinks, where a smooth bend shrinks with it.
    coarse, fine = (sharpest_kink(run(
        driver={"model": "potential"}, vehicle={"zone": {"shape": shape}}, step_s=step,
        duration_s=4, obstacles=[{"ahead_m": 30, "lateral_m": -2, "zone": {"shape": "ellipse"}}]))
        for step in (0.004, 0.001))
    assert fine / coarse > 0.5 if ratio == 1 else fine / coarse == pytest.approx(ratio, abs=0.02)


def test_the_small_zone_hardly_matters_and_a_faster_walker_comes_nearer(paper):
    for car in ("rectangle", "ellipse"):
        gaps = [[paper[car, walker, kmh]["least_zone_gap_m"] for kmh in range(4)]
                for walker in ("circle", "ellipse")]
        assert gaps[0] == pytest.approx(gaps[1], abs=0.1)
        assert gaps[0] == sorted(gaps[0], reverse=True) and gaps[0][0] > gaps[0][3]


@pytest.mark.parametrize("grade", [0, 6, -8])
def test_stopping_distance_on_a_grade(grade):
    each = run(90, {"model": "brake", "reaction_s": 1.234}, [FAR],
               {"friction": 0.4, "grade_percent": grade})
    assert each["outcome"] == "stopped"
    assert each["stop"]["ahead_m"] == pytest.approx(
        25 * 1.234 + 25 ** 2 / (2 * G * (0.4 + grade / 100)), abs=1e-3)


@pytest.mark.parametrize("direction, sense", [("forward", 1), ("reverse", -1)])
def test_stopping_distance_in_a_banked_bend_on_a_grade(tmp_path, direction, sense):
    road = on(bend(tmp_path, 150, 5, -4), 450 - 130 * sense, direction)
    each = run(80, {"model": "brake", "reaction_s": 1}, [FAR], road)
    radius = 150 + sense * 1.75

    def metres_per_speed(v):
        inward = v * v / radius
        spare = math.sqrt((0.5 * (G + 0.05 * inward)) ** 2 - (inward - 0.05 * G) ** 2)
        return v / (spare - sense * 0.04 * G)

    assert each["road"]["radius_m"] == pytest.approx(sense * radius)
    assert each["stop"]["ahead_m"] == pytest.approx(
        80 / 3.6 + integrate.quad(metres_per_speed, 0, 80 / 3.6)[0], abs=2e-3)


@pytest.mark.parametrize("share, outcome", [(0.99, "passed"), (1.03, "left-road")])
def test_a_bend_holds_up_to_its_critical_speed(tmp_path, share, outcome):
    critical = 3.6 * math.sqrt(G * (200 - 1.75) * (0.3 + 0.07) / (1 - 0.3 * 0.07))
    each = run(share * critical, road=on(bend(tmp_path, -200, 7), 305, friction=0.3), duration_s=10)
    assert (each["outcome"], each["slid"]) == (outcome, share > 1)


def test_braking_by_the_time_to_collision_has_a_closed_form():
    # b = W3 v / S gives v = v0 + W3 ln(S / S0).
    driver = {"model": "reaction", "brt_s": 1, "W1": 0, "W2": 0, "W3": 8, "W5": 0}
    history = run(36, driver, [{"ahead_m": 54.1, **CAR}], {"friction": 1}, duration_s=8)["history"]
    room = 50 - history["ahead_m"]
    assert history["speed_kmh"][100:] / 3.6 == pytest.approx(
        10 + 8 * numpy.log(room[100:] / 40), abs=1e-4)
    assert history["ttc_s"] == pytest.approx(room / history["speed_kmh"] * 3.6, rel=1e-4)


def test_the_lags_and_delays_of_the_reaction_model():
    driver = {"model": "reaction", "brt_s": 0.8, "W1": 0.4, "W2": 1, "W3": 0, "W5": 0}
    each = run(50, driver, [{"ahead_m": 500, "appears_s": 0.5, **CAR}], duration_s=4)
    since = numpy.maximum(each["history"]["time_s"] - 1.3, 0)
    overlap = 1.8 + 0.1 + 0.2
    assert each["history"]["deceleration_ms2"] == pytest.approx(
        overlap * (1 - numpy.exp(-since / 0.4)), abs=1e-5)
    assert each["outcome"] == "unresolved"
    driver = {"model": "reaction", "srt_s": 0.5, "W4": 0.2, "W5": 0.1, "damping": 0}
    history = run(10, driver, [{"ahead_m": 500, **CAR}], duration_s=0.7)["history"]
    assert history["steering_angle_deg"][[50, 70]] == pytest.approx(
        [0, math.degrees(0.1 * (overlap + 0.5) * (1 - math.exp(-1)))], abs=0.01)


def test_the_potentials_are_those_of_the_paper():
    driver = {"model": "potential", "kOy": 700, "n": 3, "kT": 2, "near_m": 0.2,
              "observation_s": 2.5}
    history = run(36, driver, [{"ahead_m": 10, "lateral_m": -2.95}], duration_s=0.1)["history"]
    assert history["potential_across"][0] == pytest.approx(700 / 2 / (2.95 - 1 - 0.45) ** 3)
    history = run(36, driver, [{"ahead_m": 12.6}], duration_s=0.1)["history"]
    assert history["potential_along"][0] == pytest.approx(1e7 / 2 / 10 ** 3 - 2 / 2 * 25 ** 2)


def boundary(outline, x, y, heading):
    turn = numpy.linspace(0, 2 * math.pi, 1200, endpoint=False)
    unit = numpy.exp(1j * turn)
    if outline["shape"] == "rectangle":
        unit /= numpy.maximum(abs(unit.real), abs(unit.imag))
    points = (unit.real * outline["length_m"] + 1j * unit.imag * outline["width_m"]) / 2
    return x + 1j * y + points * numpy.exp(1j * heading)


@pytest.mark.parametrize("own", ["rectangle", "circle", "ellipse"])
@pytest.mark.parametrize("other", ["rectangle", "circle", "ellipse"])
def test_gaps_match_brute_force_while_the_vehicle_turns(own, other):
    obstacle = {"ahead_m": 14, "lateral_m": -1, "length_m": 2, "width_m": 1}
    each = run(30, {"model": "swerve", "reaction_s": 0, "reserve_m": 4},
               [{**obstacle, "zone": {"shape": other}}], {"lanes": 3},
               {"zone": {"shape": own}}, duration_s=2.5)
    history = each["history"]
    assert history["heading_deg"].max() > 15
    for i in range(0, 250, 40):
        a = boundary(each["vehicle"]["zone"], history["x_m"][i], history["y_m"][i],
                     math.radians(history["heading_deg"][i]))
        b = boundary(each["obstacles"][0]["zone"], 14, 0.5, 0)
        assert history["zone_gap_m"][i] == pytest.approx(abs(a[:, None] - b).min(), abs=1e-4)


def test_gaps_in_closed_form():
    history = run(36, {"model": "brake", "reaction_s": 9}, [{"ahead_m": 20, "lateral_m": -3}],
                  duration_s=4)["history"]
    along = abs(20 - history["ahead_m"])
    assert history["zone_gap_m"] == pytest.approx(
        numpy.hypot(numpy.maximum(along - 2.15, 0), 3 - 1) - 0.45, abs=2e-6)
    centres = numpy.hypot(along, 3)
    assert history["centre_line_gap_m"] == pytest.approx(
        centres * (1 - 1 / numpy.maximum(along / 2.15, 3 / 1)) - 0.45, abs=2e-6)


def test_a_collision_has_its_speed():
    each = run(72, {"model": "brake", "reaction_s": 1}, [{"ahead_m": 44.1, **CAR}])
    assert each["outcome"] == "collision"
    assert each["collision"]["speed_kmh"] == pytest.approx(3.6 * math.sqrt(400 - G * 20), abs=0.01)
    assert each["violation"]["ahead_m"] == pytest.approx(40 - 0.3, abs=2e-3)


@pytest.mark.parametrize("lateral, outcome", [
    (0.903, "collision"), (0.907, "zone-violated"), (1.203, "zone-violated"), (1.207, "passed")])
def test_nothing_slips_through_a_long_step(lateral, outcome):
    # They close by 13.9 m a step, and touch for a third of that.
    oncoming = {"ahead_m": 48.5, "lateral_m": lateral, "diameter_m": 0.01, "along_kmh": -250}
    each = run(250, {"model": "brake", "reaction_s": 10}, [oncoming], step_s=0.1)
    assert each["outcome"] == outcome
    assert each["history"]["body_gap_m"][:-1].min() > 2
    if outcome == "collision":
        assert each["collision"]["closing_speed_kmh"] == pytest.approx(500)


def test_a_stopped_vehicle_can_still_be_hit():
    each = run(30, {"model": "brake"}, [{"ahead_m": 200, "along_kmh": -50, **CAR}])
    assert each["stop"] and (each["outcome"], each["collision"]["speed_kmh"]) == ("collision", 0)
    assert each["collision"]["closing_speed_kmh"] == pytest.approx(50)


def test_the_obstacle_that_is_hit_is_named():
    van = {"name": "van", "ahead_m": 90, "lateral_m": 3, "along_kmh": -40, **CAR}
    each = run(50, {"model": "swerve", "reaction_s": 0.5}, [{"ahead_m": 40, **CAR}, van])
    assert each["collision"]["obstacle"] == 2 and "van" in each["message"] and each["left_lane"]


@pytest.mark.parametrize("model", MODELS)
def test_no_drift_without_an_obstacle(tmp_path, model):
    curved = on(bend(tmp_path, 120, 7, 5, spiral_m=50, arc_m=100), 280)
    for road in ({"bank_percent": -2.5, "grade_percent": -6}, curved):
        history = run(70, {"model": model}, road=road, duration_s=14)["history"]
        assert abs(history["lateral_position_m"]).max() < 1e-5
        assert abs(history["speed_kmh"] - 70).max() < 1e-5
    # On the arc, by its centre as the shift of the clothoid places it.
    arc = (history["distance_m"] > 352) & (history["distance_m"] < 448)
    shift = 50 ** 2 / 24 / 120 - 50 ** 4 / 2688 / 120 ** 3
    centre = 325 - 50 ** 3 / (240 * 120 ** 2) + 1j * (120 + shift)
    radii = abs(history["x_m"] + 1j * history["y_m"] - centre)
    assert radii[arc] == pytest.approx(121.75, abs=0.01)
    inward = (70 / 3.6) ** 2 / 121.75
    assert history["steering_angle_deg"][arc] == pytest.approx(
        16 * (math.degrees(math.atan(2.7 / 121.75)) + 3 * (inward / G - 0.07)), abs=0.01)


WALKER = {"ahead_m": 55, "lateral_m": -1.2, "across_kmh": 1}


@pytest.mark.parametrize("model", MODELS)
def test_it_converges_as_the_step_halves(model):
    def path(step):
        history = run(60, {"model": model}, [WALKER], step_s=step, duration_s=4)["history"]
        return (history["x_m"] + 1j * history["y_m"])[::round(0.08 / step)]

    paths = [path(step) for step in (0.08, 0.04, 0.02, 0.01, 0.001)]
    errors = [abs(each - paths[-1]).max() for each in paths[:-1]]
    assert errors[3] < 1e-3 and errors[3] < errors[0] / 8


@pytest.mark.parametrize("model", [*MODELS, "swerve"])
def test_left_hand_traffic_is_the_mirror_image(tmp_path, model):
    right, left = (run(60, {"model": model},
                       [{**WALKER, "lateral_m": -1.2 * side, "across_kmh": side}],
                       on(bend(tmp_path, 200 * side, 4, -3, 40), 290, traffic=traffic))
                   for side, traffic in ((1, "right"), (-1, "left")))
    assert right["outcome"] == left["outcome"]
    assert right["history"]["lateral_position_m"].max() > 0.2
    for name, sign in {"y_m": -1, "steering_angle_deg": -1, "speed_kmh": 1,
                       "zone_gap_m": 1}.items():
        assert left["history"][name] == pytest.approx(sign * right["history"][name], abs=1e-4)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("kmh", [1, 15, 60, 130])
def test_friction_bounds_it_down_to_a_standstill(model, kmh):
    wall = {"ahead_m": 4 + kmh / 2, "lateral_m": 0.2, "length_m": 1, "width_m": 3}
    history = run(kmh, {"model": model}, [wall], {"friction": 0.6})["history"]
    assert numpy.hypot(history["deceleration_ms2"], history["accel_lat_ms2"]).max() < 0.6 * G + 1e-5
    assert history["speed_kmh"].min() >= 0 and numpy.diff(history["speed_kmh"]).max() <= 0
    assert numpy.isfinite(history["steering_angle_deg"]).all()
