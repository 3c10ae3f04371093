"""Synthetic roads, integrated here with NumPy, as sparse, resampled and drifting points."""

import json
import random

import numpy as np
import pytest

RADII = [300, -150, 500, -220, 120, -400]


def points_at(stations, elements):
    """Complex points on a road of (length, curvature) elements."""
    ends = np.cumsum([0] + [length for length, _ in elements])
    headings = np.cumsum([0.3] + [length * curvature for length, curvature in elements])
    s = np.linspace(0, ends[-1], int(ends[-1] * 20))
    steps = np.exp(1j * np.interp((s[1:] + s[:-1]) / 2, ends, headings)) * np.diff(s)
    return np.interp(stations, s, np.r_[0, np.cumsum(steps)])


def winding(step, repeats=1):
    elements = [e for r in RADII * repeats for e in ((200, 0), (150, 1 / r))] + [(200, 0)]
    return points_at(np.arange(0, sum(length for length, _ in elements), step), elements)


def arcs_of(road):
    return [e for e in road["elements"] if e["kind"] == "arc"]


def verdicts(road, rule):
    return [f["verdict"] for f in road["findings"] if f["rule"] == rule]


@pytest.fixture
def check(roadlint, tmp_path):
    def run(points):
        rows = "".join(f"{p.real + 5e5:.3f},{p.imag + 5e6:.3f}\n" for p in points)
        (tmp_path / "points.csv").write_text("x,y\n" + rows)
        return roadlint.road("check", "points.csv")
    return run


@pytest.mark.parametrize("count", range(3, 9))
def test_few_points_do_not_pass_a_radius_that_fails(check, count):
    # Class C1 needs 118 m.
    road = check(points_at(np.linspace(0, 360, count), [(150, 0), (60, 1 / 100), (150, 0)]))
    assert min(arc["radius_interval_m"][0] for arc in arcs_of(road)) <= 100
    assert set(verdicts(road, "dm2001/radius-min")) == {"advice"}


def test_long_chords_on_one_circle_still_settle_its_radius(check):
    road = check(points_at(np.arange(0, 1801, 60), [(600, 0), (600, 1 / 500), (600, 0)]))
    assert arcs_of(road)[0]["radius_interval_m"] == pytest.approx([500, 500], rel=0.03)


def test_resampled_chords_give_the_radii_of_their_vertices(check):
    drawn = winding(21)
    drawn += np.random.default_rng(1).normal(0, 0.2, (len(drawn), 2)) @ [1, 1j]
    along = np.r_[0, np.cumsum(abs(np.diff(drawn)))]
    road = check(np.interp(np.arange(0, along[-1], 2), along, drawn))
    assert [arc["radius_start_m"] for arc in arcs_of(road)] == pytest.approx(RADII, rel=0.1)


@pytest.mark.parametrize("memory", [np.exp(-np.arange(100) / 10),
                                    np.exp(-np.arange(-30, 30) ** 2 / 72)], ids=["rough", "smooth"])
def test_the_drift_of_a_receiver_is_not_taken_for_bends(check, memory):
    points = winding(5)
    white = np.random.default_rng(2).normal(size=(len(points) + len(memory) - 1, 2)) @ [1, 1j]
    points += 0.5 * np.convolve(white, memory / np.linalg.norm(memory), "valid")
    white = np.random.default_rng(3).normal(size=(len(points), 2)) @ [1, 1j]
    road = check(points + 0.03 * white)
    assert [arc["radius_start_m"] for arc in arcs_of(road)] == pytest.approx(RADII, rel=0.25)


def test_slight_bends_that_are_real_are_kept(check):
    radii = [1500, -1200, 1400, -1300, 1600, -1500]
    elements = [e for r in radii for e in ((200, 0), (90, 1 / r))] + [(200, 0)]
    points = points_at(np.arange(0, 1940, 5), elements)
    road = check(points + np.random.default_rng(4).normal(0, 0.03, (len(points), 2)) @ [1, 1j])
    assert [arc["radius_start_m"] for arc in arcs_of(road)] == pytest.approx(radii, rel=0.15)


def test_a_clothoid_made_of_noise_is_no_pass(check):
    points = winding(5, repeats=15)
    road = check(points + np.random.default_rng(5).normal(0, 0.1, (len(points), 2)) @ [1, 1j])
    assert any(e["kind"] == "clothoid" for e in road["elements"])
    assert "pass" not in verdicts(road, "dm2001/transition-missing")


def test_intervals_are_as_good_at_the_end_of_a_long_road_as_at_its_start(check):
    points = winding(10, repeats=30)
    road = check(points + np.random.default_rng(6).normal(0, 0.2, (len(points), 2)) @ [1, 1j])
    sharp = [arc for arc in arcs_of(road) if abs(arc["radius_start_m"]) < 600]
    assert len(sharp) >= 30 * len(RADII)
    assert all(arc["radius_interval_m"][0] > 0 for arc in sharp)
    first, last = (np.median([arc["radius_interval_m"][0] / abs(arc["radius_start_m"])
                              for arc in part]) for part in (sharp[:30], sharp[-30:]))
    assert last == pytest.approx(first, abs=0.03)


def test_points_that_no_elements_follow_are_refused_outside_gis_files_too(roadlint, tmp_path):
    draw = random.Random(1).uniform
    scribble = [[40 * i + draw(-15, 15), draw(-90, 90)] for i in range(80)]
    (tmp_path / "a.json").write_text(
        json.dumps({"schema": 1, "alignments": [{"name": "a", "points": scribble}]}))
    assert "of its 80 points are over 15 m from the best fit" in roadlint.error("check", "a.json")
