"""Known coefficients, recovered from noisy simulated runs."""

import json

import numpy
import pytest

import roadlint
from scenarios import CAR, run, scenario

NOISE = {"speed_kmh": 0.3, "steering_angle_deg": 1, "lateral_position_m": 0.03,
         "accel_long_ms2": 0.15}
TRUE = {"brt_s": 0.85, "srt_s": 1.3, "W1": 0.45, "W2": 1.1, "W3": 5, "W4": 0.25, "W5": 0.9,
        "damping": 0.7}
CASE = {"kmh": 60, "obstacles": [{"ahead_m": 65, **CAR}], "road": {"friction": 0.8},
        "duration_s": 7, "step_s": 0.02}


def recorded(driver, seed=1, **case):
    history = run(driver=driver, **case)["history"]
    random = numpy.random.default_rng(seed)
    return {"time_s": history["time_s"], **{
        name: history[name] + random.normal(0, NOISE[name], len(history[name]))
        for name in NOISE}}


def fitted(model, log, **case):
    result = roadlint.avoid(scenario(driver={"model": model}, **case), log)
    assert result.warnings == []
    return result.data()["identification"]


def covers(estimate, value):
    return estimate["interval"][0] <= value <= estimate["interval"][1]


def test_the_reaction_model_is_recovered_within_honest_intervals():
    hits = []
    for seed in range(8):
        fit = fitted("reaction", recorded({"model": "reaction", **TRUE}, seed, **CASE), **CASE)
        assert {name: each["estimate"] for name, each in fit["estimates"].items()} == pytest.approx(
            TRUE, rel=0.25)
        hits += [covers(fit["estimates"][name], value) for name, value in TRUE.items()]
    assert numpy.mean(hits) > 0.85
    assert fit["channels"]["steering_angle"]["residual_rms"] == pytest.approx(1, rel=0.15)


def test_the_potential_model_gives_only_products():
    true = {"w1": 2e-4, "w4": 0.003, "w5": 0.0012, "kOy": 300, "kBR": 40, "damping": 0.4}
    case = {**CASE, "kmh": 40, "obstacles": [{"ahead_m": 30, "lateral_m": -2, "across_kmh": 1}]}
    fit = fitted("potential", recorded({"model": "potential", **true}, **case), **case)
    status = {name: each["status"] for name, each in fit["estimates"].items()}
    assert {status[name] for name in ("w4", "w5", "kOy", "kBR")} == {"confounded"}
    assert (status["kOx"], status["damping"]) == ("unexcited", "determined")
    assert fit["estimates"]["w4"]["estimate"] is None and fit["driver"]["kOx"] == 1e7
    for product in ("w4*kOy", "w5*kOy", "w4*kBR"):
        first, second = product.split("*")
        assert fit["combinations"][product]["estimate"] == pytest.approx(
            true[first] * true[second], rel=0.1)


def test_a_run_without_braking_says_nothing_about_braking():
    case = {**CASE, "obstacles": [{"ahead_m": 65, "lateral_m": -1.6}]}
    fit = fitted("reaction", recorded({"model": "reaction", **TRUE}, **case), **case)
    for name in ("brt_s", "W1", "W2", "W3"):
        assert fit["estimates"][name]["status"] == "unexcited"
    assert fit["estimates"]["srt_s"]["estimate"] == pytest.approx(1.3, abs=0.1)


def test_a_file_is_fitted_and_the_result_drives_a_scenario(roadlint, tmp_path):
    log = recorded({"model": "reaction", **TRUE}, **CASE)
    rows = zip(log["time_s"] + 3600, log["speed_kmh"] / 1.609344, -log["steering_angle_deg"])
    (tmp_path / "run.csv").write_text("Tempo (s);v;SW\n" + "".join(
        "{:.2f};{:.3f};{:.2f}\n".format(*row).replace(".", ",") for row in rows))
    for name, driver in (("case", {"model": "reaction"}), ("again", {"from": "fit.json"}),
                         ("true", {"model": "reaction", **TRUE})):
        (tmp_path / f"{name}.json").write_text(
            json.dumps({"format_version": 1, **scenario(driver=driver, **CASE)}))
    done = roadlint("avoid", "case.json", "run.csv", "-o", "fit.json", "--columns",
                    "speed=v[mph],steering_angle=-SW[deg]", status=0)
    assert "95% interval" in done.stdout
    again, true = (roadlint.json("avoid", f"{name}.json")["runs"][0] for name in ("again", "true"))
    assert again["coefficients"]["W5"]["source"] == "identified"
    assert again["coefficients"]["reserve_m"]["source"] == "ours"
    assert again["history"]["lateral_position_m"] == pytest.approx(
        true["history"]["lateral_position_m"], abs=0.1)
    assert "never overwritten" in roadlint.error("avoid", "again.json", "-o", "fit.json")


def test_a_run_whose_start_has_no_time_is_said_to_be_so():
    log = recorded({"model": "brake"}, **CASE)
    log["time_s"] = numpy.r_[numpy.nan, log["time_s"][1:]]
    warnings = roadlint.avoid(scenario(driver={"model": "brake"}, **CASE), log).warnings
    assert any("the scenario begins late" in each for each in warnings)


def test_a_run_that_the_model_cannot_follow_is_said_to_be_so():
    log = recorded({"model": "swerve"}, **{**CASE, "kmh": 70})
    warnings = roadlint.avoid(scenario(driver={"model": "brake"}, **CASE), log).warnings
    assert any("misses the recorded steering_angle" in each for each in warnings)
    assert any("and the scenario at 60.0 km/h" in each for each in warnings)
