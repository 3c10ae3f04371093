"""The scenario file, the formats and the languages."""

import csv
import json
import shutil

import jsonschema
import pytest

import roadlint as module
from scenarios import CAR, bend, on, run, scenario

WALKER = {"ahead_m": 30}


@pytest.mark.parametrize("name", ["avoid_pedestrian.json", "avoid_bend.json"])
def test_the_samples_follow_the_schema_and_write_every_format(roadlint, root, tmp_path, name):
    sample = root / "samples" / name
    jsonschema.validate(json.loads(sample.read_text()),
                        json.loads((root / "schemas" / "scenario.schema.json").read_text()))
    done = roadlint("avoid", sample, "-o", "a.json", "-o", "a.csv", "-o", "a.html", status=0)
    runs = json.loads((tmp_path / "a.json").read_text())["runs"]
    with open(tmp_path / "a.csv") as file:
        last = [row for row in csv.DictReader(file) if row["run"] == str(len(runs))]
    assert [float(row["zone_gap_m"]) for row in last] == runs[-1]["history"]["zone_gap_m"]
    assert last[0]["outcome"] == runs[-1]["outcome"]
    for text in (done.stdout, (tmp_path / "a.html").read_text()):
        assert "not validated against crashes" in text and "synthetic" in text
        assert "From the paper" in text and "w4 = 0.002" in text and "kOy = " in text
    assert "non è validato" in roadlint("avoid", sample, "--lang", "it").stdout


def test_paths_start_from_the_scenario_and_flags_beat_it(roadlint, samples, tmp_path):
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    for name in ("avoid_bend.json", "osovana.xml", "osovana.project.json"):
        shutil.copy(samples / name, folder)
    (tmp_path / "wide.json").write_text('{"format_version": 1, "lane_width": 4}')
    for flags, width in (((), 2.9), (("--project", "wide.json"), 4)):
        road = roadlint.json("avoid", "elsewhere/avoid_bend.json", *flags)["runs"][0]["road"]
        assert (road["lane_width_m"], road["distance_m"], road["grade"]) == (width, 340, None)
    assert "never overwritten" in roadlint.error(
        "avoid", "elsewhere/avoid_bend.json", "-o", "elsewhere/osovana.project.json")


def test_the_obstacle_can_stand_at_the_limit_of_sight(tmp_path):
    files = bend(tmp_path, -200)
    each = run("v85", obstacles=[{"ahead_m": "sight", **CAR}], road=on(files, 400, clearance=5))
    # The chord of the lane that touches a wall 5 m inside the alignment; Bordin's V85 at R 200.
    assert each["obstacles"][0]["ahead_m"] - 2.05 == pytest.approx(71.89, abs=0.3)
    assert each["vehicle"]["speed_kmh"] == pytest.approx(81.06, abs=0.01)


def test_a_real_road_is_driven_on_its_map(corpus):
    path = corpus / "landxml" / "c3d2024_superelev_speed.xml"
    road = module.open(path)[0].inspect().data()["alignments"][0]
    history = run(30, road={"file": path, "distance_m": 0, "options": {
        "alignment": road["name"], "lane_offset": 0}}, duration_s=60)["history"]
    ends = [each for each in road["elements"] if each["start_m"] + each["length_m"] < 499]
    assert ends
    for element in ends:
        assert abs(history["x_m"] + 1j * history["y_m"] - complex(*element["end"])).min() < 0.05


@pytest.mark.parametrize("changes, message", [
    ({"format_version": 2}, "format_version: 2 is not a version"),
    ({"obstacle": []}, "did you mean 'obstacles'"),
    ({"vehicle": {"speed_kmh": 400}}, "vehicle.speed_kmh: 400 is outside 1 to 250"),
    ({"vehicle": {}}, "a straight has no V85"),
    ({"vehicle": {"speed_kmh": 40, "lateral_m": -1}}, "does not start within the road"),
    ({"vehicle": {"speed_kmh": 40, "zone": {"margin_m": 1, **CAR}}}, "a margin or a size"),
    ({"driver": {"model": "potential", "W1": 1}}, "driver: unknown key 'W1'; did you mean 'w1'"),
    ({"driver": {"model": "potential", "n": 5}}, "driver.n: 5 is outside 2 to 4"),
    ({"driver": {"from": "absent.json"}}, "absent.json"),
    ({"road": {"grade_percent": 0.05}}, "looks like a fraction"),
    ({"road": {"station": 100}}, "road: unknown key 'station'"),
    ({"obstacles": [{"ahead_m": 9, "shape": "circle", **CAR}]}, "obstacles[0].length_m: a circle"),
    ({"obstacles": [{"ahead_m": "sight"}]}, "nothing that is known limits the sight"),
    ({"vary": {"obstacles[1].ahead_m": [1]}}, "names nothing in the scenario"),
    ({"vary": {"vehicle.sped_kmh": [1]}}, "did you mean 'speed_kmh'"),
    ({"vary": {"vehicle.speed_kmh": list(range(1, 200))}}, "more than 100 runs"),
    ({"identify": {"fit": ["W9"]}}, "identify.fit[0]: this driver has no coefficient 'W9'")])
def test_a_fault_is_named_with_its_place(changes, message):
    with pytest.raises(module.Error) as failure:
        module.avoid({**scenario(obstacles=[WALKER]), **changes})
    assert message in str(failure.value)


@pytest.mark.parametrize("road, message", [
    ({"station": "9+000"}, "station: is not on the road, which runs from 0+000.00 to 1+340.30"),
    ({}, "needs either station or distance_m"),
    ({"distance_m": 0, "options": {"clas": "C2"}}, "road.options: unknown key 'clas'"),
    ({"distance_m": 0, "direction": "reverse", "options": {"one_way": True}}, "contradicts")])
def test_a_fault_of_the_road_is_named(samples, road, message):
    with pytest.raises(module.Error) as failure:
        run(road={"file": samples / "osovana.xml", **road})
    assert message in str(failure.value)


def test_doubts_are_warnings(samples):
    warnings = module.avoid(scenario(road={"file": samples / "osovana.xml", "distance_m": 1335},
                                     vehicle={"zone": {"shape": "ellipse", **CAR}})).warnings
    assert len(warnings) == 2
    assert "does not enclose its body" in warnings[0] and "end of the road" in warnings[1]
