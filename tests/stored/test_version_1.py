"""Files that users keep, as version 1 wrote and read them. They are synthetic, and never edited.

A later format gets a folder of its own.
"""

import contextlib
import gzip
import json
import math
import pathlib
import shutil
import sqlite3

import pytest
import roadlint


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    shutil.copytree(pathlib.Path(__file__).with_name("version_1"), tmp_path, dirs_exist_ok=True)
    (tmp_path / "road.gpkg").write_bytes(gzip.decompress((tmp_path / "road.gpkg.gz").read_bytes()))
    monkeypatch.chdir(tmp_path)


def screened():
    points = [[500 * math.sin(i / 50), 500 - 500 * math.cos(i / 50)] for i in range(40)]
    features = [{"type": "Feature",
                 "properties": {"ROUTE": name, "TYPE": kind, "SPEED": "national", "TRAFFIC": 4200,
                                "DIR": "TF"},
                 "geometry": {"type": "LineString",
                              "coordinates": [[east + x, 5034000 + y] for x, y in points]}}
                for name, kind, east in [("R1", "3", 512000), ("R2", "private", 514000)]]
    pathlib.Path("net.geojson").write_text(json.dumps({
        "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:32632"}},
        "features": features}))
    return roadlint.screen("net.geojson", mapping="mapping.json").data()


@pytest.mark.parametrize("name", ["road.json", "road.xml", "road.csv", "road.gpkg"])
def test_an_exported_road(name):
    result = roadlint.open(name).inspect()
    (road,) = result.data()["alignments"]
    assert result.warnings == []
    assert (road["name"], road["crs"]["epsg"], road["fit"]) == ("Synthetic bend", 32632, None)
    elements = road["elements"]
    assert [each["length_m"] for each in elements] == pytest.approx([300, 72, 100, 72, 256])
    assert [each["radius_end_m"] for each in elements] == pytest.approx(
        [None, 200, 200, None, None])
    assert elements[1]["start"] == pytest.approx([512300, 5034000], abs=1e-6)
    assert (elements[0]["start_station"], elements[4]["end_station"]) == ("1+000.00", "2+200.00")
    assert road["profiles"][0]["vertices"][1] == pytest.approx({
        "distance_m": 400, "height_m": 108, "curve": "parabola", "length_in_m": 100,
        "length_out_m": 100})
    (zone,) = road["superelevation"]
    assert (zone["bank"], zone["runoff_start_m"], zone["full_end_m"]) == pytest.approx(
        (0.07, 300, 472))
    stated = road["stated"]
    assert (stated["class"], stated["lane_width_m"], stated["speed_limit_kmh"]) == ("C2", 3.5, 70)


def test_a_project_with_its_pack_and_speed_model():
    result = roadlint.open("road.xml", project="project.json").check()
    (road,) = result.data()["alignments"]

    def first(rule):
        return next(each for each in road["findings"] if each["rule"] == "dm2001/" + rule)

    assert result.warnings == []
    assert first("tangent-max-length")["max"] == 20 * 100
    assert (first("lane-width")["value"], first("lane-width")["min"]) == (3.1, 3.6)
    assert (first("shoulder-width")["value"], first("superelevation")["value"]) == (1.5, 5)
    assert first("arc-min-length")["waiver"] == "Synthetic reason"
    # The curve turns by 172 / 200 rad in 244 m.
    ccr = 172 / 200 * (200 / math.pi) / 0.244
    assert road["curves"][0]["v85_kmh"] == pytest.approx(95 - 0.05 * ccr, abs=0.05)
    page = result.render("html")
    assert "V1-01" in page and "A synthetic agency" in page and "Shoulder width" in page


def test_a_mapping():
    document = screened()
    assert [each["name"] for each in document["alignments"]] == ["R1"]
    assert document["score"]["over_limit_kmh"] == 15
    (curve,) = document["ranking"]
    assert (curve["class"], curve["aadt"]) == ("C2", 4200)
    assert curve["limit_kmh"] == pytest.approx(60 * 1.609344, abs=0.1)
    assert [curve["drop_forward_kmh"], curve["drop_reverse_kmh"]].count(None) == 1


def test_a_scenario_with_an_identified_driver():
    near, far = roadlint.avoid("scenario.json").data()["runs"]
    assert (near["outcome"], far["outcome"]) == ("collision", "stopped")
    assert (far["model"], far["vehicle"]["zone"]["shape"]) == ("brake", "ellipse")
    assert far["road"]["lane_width_m"] == 3.25
    assert far["coefficients"]["friction"]["value"] == 0.7
    assert far["coefficients"]["reaction_s"] == {
        "value": pytest.approx(1.1), "source": "identified"}


@pytest.mark.parametrize("name, mark", [
    ("project.json", '"format_version": 1'), ("pack.json", '"format_version": 1'),
    ("speed_model.json", '"format_version": 1'), ("mapping.json", '"format_version": 1'),
    ("scenario.json", '"format_version": 1'), ("identified_driver.json", '"schema": 1'),
    ("road.json", '"schema": 1'), ("road.csv", "element table,1")])
def test_a_later_version_is_refused_before_its_new_keys_are(name, mark):
    path = pathlib.Path(name)
    assert mark in path.read_text(encoding="utf-8")
    later = mark[:-1] + ('2, "from_the_future": 0' if path.suffix == ".json" else "2")
    path.write_bytes(path.read_bytes().replace(mark.encode(), later.encode()))
    with pytest.raises(roadlint.Error, match=f"{name}.*version") as caught:
        roadlint.open("road.json").check(project="project.json")
        roadlint.open("road.csv")
        roadlint.avoid("scenario.json")
        screened()
    assert "from_the_future" not in str(caught.value)


def test_a_later_version_in_an_open_format_is_read_with_a_warning():
    path, mark = pathlib.Path("road.xml"), b'"formatVersion" value='
    path.write_bytes(path.read_bytes().replace(mark + b'"1"', mark + b'"2"'))
    assert "a newer roadlint" in roadlint.open(path).inspect().warnings[0]
    with contextlib.closing(sqlite3.connect("road.gpkg", isolation_level=None)) as database:
        database.execute("UPDATE gpkg_metadata SET metadata = "
                         """replace(metadata, 'ROADLINT_VERSION">1', 'ROADLINT_VERSION">2')""")
    assert "a later roadlint" in roadlint.open("road.gpkg").inspect().warnings[0]
