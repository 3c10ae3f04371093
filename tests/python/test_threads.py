"""Calls from several threads at once, each of which may start threads of its own.

This is also the work that ThreadSanitizer watches: see docs/testing.md.
"""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import roadlint

THREADS = 3


@pytest.fixture(autouse=True)
def fixed_time(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")


def as_when_alone(job):
    """The threads go first, so that they also meet in what is set up on first use."""
    start = threading.Barrier(THREADS)

    def run(_):
        start.wait()
        return job()

    with ThreadPoolExecutor(THREADS) as pool:
        together = list(pool.map(run, range(THREADS)))
    alone = job()
    assert all(each == alone for each in together)
    return alone


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_one_result_through_every_writer(samples):
    result = roadlint.open(samples / "valley.geojson").check(clearance=6, lang="it")
    formats = ["text", "json", "html", "pdf", "xlsx", "csv", "svg", "dxf", "geojson", "gpkg"]
    outputs = as_when_alone(lambda: {name: result.render(name) for name in formats})
    assert outputs["pdf"].startswith(b"%PDF")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("suffix", ["xml", "csv", "xlsx", "json", "dxf", "step", "brep", "gpkg"])
def test_reading_each_format(samples, tmp_path, suffix):
    path = tmp_path / f"road.{suffix}"
    roadlint.open(samples / "osovana.xml", crs="EPSG:32633").convert().write(path)
    road = as_when_alone(lambda: roadlint.open(path).inspect().data())["alignments"][0]
    assert road["length_m"] == pytest.approx(1340.3, abs=0.01)


def test_sight_and_the_trials_of_a_redesign(samples):
    roads = roadlint.open(samples / "osovana.xml", road_class="C2")
    assert as_when_alone(lambda: roads.check(clearance=6).data())["alignments"][0]["findings"]
    assert "--corridor" in as_when_alone(lambda: roads.fix(corridor=1).render())


def test_reprojecting_and_screening(samples):
    network = samples / "valley.geojson"
    assert as_when_alone(lambda: roadlint.screen(network, threads=2).render("csv")).count("\n") > 2


def test_comparing_drives(samples):
    roads = roadlint.open(samples / "messina.xml")
    found = as_when_alone(lambda: roads.compare(manifest=samples / "study/manifest.csv").data())
    assert len({each["drive"] for each in found["passes"]}) == 6


def test_variants_of_a_scenario_and_a_fitted_driver(samples):
    assert "swerve" in as_when_alone(lambda: roadlint.avoid(samples / "avoid_bend.json").render())
    scenario = {"format_version": 1, "vehicle": {"speed_kmh": 50}, "driver": {"model": "brake"},
                "obstacles": [{"ahead_m": 60}], "duration_s": 3, "step_s": 0.05}
    times = [i / 10 for i in range(25)]
    log = {"time_s": times, "speed_kmh": [50 - 25 * max(0, time - 1) for time in times]}
    assert as_when_alone(lambda: roadlint.avoid(scenario, log).data())["identification"]
