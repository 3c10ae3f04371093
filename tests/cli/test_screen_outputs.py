"""The files that `screen` writes, and its API."""

import csv
import json
import os
import signal
import sqlite3
import subprocess
import threading
import time
from xml.etree import ElementTree

import pytest
import roadlint as module
from osgeo import gdal, ogr
from roadlint import _core

from networks import geojson, many_roads, osm, road

FORMATS = ["gpkg", "csv", "json", "html", "txt"]


@pytest.fixture
def network(tmp_path):
    (tmp_path / "net.osm").write_text(osm(*many_roads(12)))
    return tmp_path / "net.osm"


def written(result, folder):
    folder.mkdir()
    result.write(*(folder / f"out.{each}" for each in FORMATS))
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_every_format_holds_the_same_ranking(roadlint, network, tmp_path):
    done = roadlint("screen", network, "--top", 3, *(f"-oout.{each}" for each in FORMATS), status=0)
    assert "screening the routes" in done.stderr and done.stdout.count("V85 falls") == 3
    ranking = json.loads((tmp_path / "out.json").read_text())["ranking"]
    expected = [(each["rank"], each["alignment"], each["score"]) for each in ranking]
    assert len(expected) >= 24 and expected[0][:2] == (1, "R0")
    assert [each[2] for each in expected] == sorted((each[2] for each in expected), reverse=True)
    with open(tmp_path / "out.csv", newline="") as file:
        assert [(int(row["rank"]), row["alignment"], float(row["score"]))
                for row in csv.DictReader(file)] == expected
    package = sqlite3.connect(tmp_path / "out.gpkg")
    assert package.execute("select rank, alignment, score from curves").fetchall() == expected
    styles = dict(package.execute(
        "select f_table_name, styleQML from layer_styles where useAsDefault"))
    assert sorted(styles) == ["curves", "not_ranked", "routes"]
    drawn = sum(len(package.execute(f"select 1 from curves where {rule.get('filter')}").fetchall())
                for rule in ElementTree.fromstring(styles["curves"]).iter("rule"))
    assert drawn == len(expected)


def test_the_legend_explains_every_colour(roadlint, network, tmp_path):
    roadlint("screen", network, "-o", "map.html", status=0)
    legend = (tmp_path / "map.html").read_text().split('<p class="legend">')[1].split("</p>")[0]
    assert all(f'<i class="{each}">' in legend for each in ("highest", "high", "medium", "low"))


def test_a_radius_without_bounds_is_not_said_to_be_over_zero(roadlint, corpus, tmp_path):
    roadlint("screen", corpus / "gis" / "wisconsin_hy88_ft.shp", "-o", "map.html", status=0)
    assert "(over 0" not in (tmp_path / "map.html").read_text()


@pytest.mark.parametrize("name, crs", [("a.shp", "EPSG:2232"), ("a.gpkg", "EPSG:3857")])
def test_the_geopackage_lies_over_the_input_and_leaves_it_alone(roadlint, tmp_path, name, crs):
    line = ({"name": "=1+1", "maxspeed": "45"}, road(500, (60, 90), 500, step=3), (-105.5, 39))
    gdal.VectorTranslate(str(tmp_path / name), geojson(line), dstSRS=crs)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    if name == "a.shp":
        assert "could be mph or km/h" in roadlint.error("screen", name)
    else:
        assert "is an input" in roadlint.error("screen", name, "-o", name)
    table = roadlint("screen", name, "--fields", "limit=maxspeed[mph]", "--format", "csv").stdout
    assert ",'=1+1," in table and ",72.4," in table
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
    roadlint("screen", name, "--fields", "limit=", "-o", "out.gpkg")
    given, made = ogr.Open(str(tmp_path / name)), ogr.Open(str(tmp_path / "out.gpkg"))
    source = given.GetLayer().GetNextFeature()
    for layer in (made.GetLayer("curves"), made.GetLayer("routes")):
        assert layer.GetSpatialRef().GetAuthorityCode(None) == crs[5:]
        (feature,) = layer
        assert source.GetGeometryRef().Buffer(0.9).Contains(feature.GetGeometryRef())


def part_of(network, index, count, options=None):
    return _core.screen_part(str(network), index, count, options or {}, None)


def merged(parts):
    return module.Result(_core.merge_screen_parts(parts))


def test_threads_and_parts_give_the_same_bytes(network, tmp_path):
    alone = written(module.screen(network, threads=1), tmp_path / "alone")
    assert written(module.screen(network, threads=5), tmp_path / "threads") == alone
    for count in (3, 14):
        parts = [part_of(network, i, count, {"threads": str(1 + i % 2)}) for i in range(count)]
        assert written(merged(parts[::-1]), tmp_path / str(count)) == alone


def test_parts_that_do_not_belong_together_are_refused(network):
    first, second = (part_of(network, i, 2) for i in range(2))
    other = part_of(network, 1, 2, {"speed-limit": "50"})
    for parts, message in [([], "no parts"), ([first], "has 2 parts, but 1"),
                           ([first, first], "given twice"), ([first, other], "not all of one"),
                           ([first, second[:-1]], "damaged"), ([first, b"x"], "is not a part")]:
        with pytest.raises(module.Error, match=message):
            merged(parts)
    with pytest.raises(module.Error, match="no part at index 2"):
        part_of(network, 2, 2)


def test_progress_rises_on_the_callers_thread_and_can_cancel(network, tmp_path):
    calls = []
    result = module.screen(network, lang="it", progress=lambda done, stage: calls.append(
        (done, stage, threading.get_ident())))
    shares = [each[0] for each in calls]
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1)
    assert {each[1:] for each in calls} == {("lettura della rete", threading.get_ident()),
                                            ("analisi dei percorsi", threading.get_ident())}
    assert "V85 scende da" in result.render("csv") and "V85 falls" in result.render("json")
    with pytest.raises(module.Cancelled):
        module.screen(network, progress=lambda done, stage: done < 0.1)
    with pytest.raises(KeyboardInterrupt):
        module.screen(network, progress=lambda *_: signal.raise_signal(signal.SIGINT))
    with pytest.raises(module.Cancelled):
        result.write(tmp_path / "a.csv", tmp_path / "a.gpkg", progress=lambda done, _: done < 0.9)
    assert os.listdir(tmp_path) == ["net.osm"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_run_leaves_no_draft_and_keeps_the_old_output(roadlint, tmp_path, number):
    (tmp_path / "net.osm").write_text(osm(*many_roads(100)))
    (tmp_path / "out.gpkg").write_text("old")
    with subprocess.Popen([roadlint.path, "screen", "net.osm", "-o", "out.gpkg",
                           *["-oa.json"] * 50], cwd=tmp_path, stderr=subprocess.DEVNULL,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        while not list(tmp_path.glob(".roadlint-*")) and run.poll() is None:
            time.sleep(0.002)
        run.send_signal(number)
    assert run.returncode == -number
    assert sorted(os.listdir(tmp_path)) == ["net.osm", "out.gpkg"]
    assert (tmp_path / "out.gpkg").read_text() == "old"
