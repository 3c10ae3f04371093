"""A log gives the same passes however pandas or NumPy hold its columns."""

import numpy as np
import pandas
import pytest

import roadlint as api

HOLES = [5, 6, 300]


@pytest.fixture
def log(samples):
    return pandas.read_csv(samples / "messina_drive.csv")


@pytest.fixture
def figures(samples):
    road = api.open(samples / "messina.xml")

    def figures(log):
        result = road.compare(log)
        assert result.warnings == []
        return [each[key] for each in result.data()["passes"]
                for key in ("speed_kmh", "rms_steering_angle_deg", "rms_speed_kmh")]
    return figures


def clock(log):
    return pandas.to_datetime(log["time_s"] + 1.7e9, unit="s", utc=True).dt.round("ms")


def with_clock(log, values):
    return log.drop(columns="time_s").assign(time=values)


@pytest.mark.parametrize("held", [
    lambda log: log.set_index("time_s"),
    lambda log: log.set_index("time_s", drop=False),
    lambda log: log.assign(driver="D1").set_index(["driver", "time_s"]),
    lambda log: log.drop(columns="time_s").set_index(clock(log).rename(None)),
    lambda log: log.set_index(clock(log).rename(None)),
    lambda log: with_clock(log, clock(log).dt.tz_convert("Europe/Rome")),
    lambda log: with_clock(log, clock(log).dt.strftime("%Y-%m-%dT%H:%M:%S.%fZ")),
    lambda log: with_clock(log, pandas.to_timedelta(log["time_s"], unit="s").astype(object))])
def test_times(log, figures, held):
    assert figures(held(log)) == pytest.approx(figures(log), abs=1e-3)


@pytest.mark.parametrize("held", [
    lambda column: column.astype("Float64"),
    lambda column: column.astype(object).fillna("-"),
    lambda column: np.ma.masked_equal(column.fillna(0).to_numpy(), 0)])
def test_missing_values(log, figures, held):
    log.loc[HOLES, "speed_kmh"] = np.nan
    assert figures({**log, "speed_kmh": held(log["speed_kmh"])}) == figures(log)


def test_a_missing_time(log, figures):
    log.loc[HOLES, "time_s"] = np.nan
    assert figures(with_clock(log, clock(log))) == pytest.approx(figures(log), abs=1e-3)


def test_numbers_that_cannot_be_read_are_left_out_with_a_warning(log, figures):
    typed = log["speed_kmh"].map(lambda value: f"{value:g}".replace(".", ","))
    with pytest.warns(UserWarning, match="drive 1: column 'speed_kmh' is not a list of numbers"):
        assert figures(log.assign(speed_kmh=typed)) == figures(log.drop(columns="speed_kmh"))
