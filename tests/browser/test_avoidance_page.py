"""The animation of avoid, in Chromium."""

import json

import pytest
from selenium.webdriver.common.keys import Keys


@pytest.fixture
def report(roadlint, samples, tmp_path):
    roadlint("avoid", samples / "avoid_pedestrian.json", "-o", "a.html", "-o", "a.json")
    return tmp_path / "a.html"


def car_left(page):
    return page.one(".run.chosen .vehicle .body").rect["x"]


def test_the_keyboard_scrubs_plays_and_picks_a_run(page, report):
    runs = json.loads(report.with_suffix(".json").read_text())["runs"]
    page.open(report)
    slider, start = page.one(".player input"), car_left(page)
    slider.send_keys(Keys.ARROW_RIGHT * 50)
    assert page.texts(".clock") == ["1.00 s"] and car_left(page) > start + 100
    page.one(".runs input").send_keys(Keys.ARROW_DOWN * 3)
    assert page.texts(".run b") == ["Run 4"] and page.texts(".clock") == ["1.00 s"]
    history = runs[3]["history"]
    assert [float(text) for text in page.texts(".value")[2:5]] == pytest.approx(
        [history[name][100] for name in ("steering_angle_deg", "lateral_position_m", "zone_gap_m")],
        abs=0.051)
    slider.send_keys(Keys.END)
    assert page.texts(".clock") == [f"{history['time_s'][-1]:.2f} s"]
    slider.send_keys(Keys.HOME, " ")
    page.settle()
    assert int(slider.get_property("value")) > 0
    page.open(report, width=400)
    assert page.overflow() == 0


def test_without_scripts_every_run_shows(page, report):
    page.open(report, scripts=False)
    assert len([each for each in page.all(".run") if each.is_displayed()]) == 16
    assert not page.one(".player").is_displayed()


def test_names_stay_text(page, roadlint, tmp_path):
    name = '</script><img src=x onerror="alert(1)">'
    (tmp_path / "s.json").write_text(json.dumps({
        "format_version": 1, "title": name, "vehicle": {"speed_kmh": 90},
        "driver": {"model": "brake"}, "obstacles": [{"ahead_m": 20}],
        "vary": {"obstacles[0].name": [name]}}))
    roadlint("avoid", "s.json", "-o", "a.html")
    page.open(tmp_path / "a.html")
    assert page.texts("h2") == [name] and name in page.texts("figcaption")[0]
    assert page.all("img") == []
