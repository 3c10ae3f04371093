"""The installed plugin, through qgis_process. Each start of QGIS takes seconds."""

import json
import os
import pathlib
import shutil
import sqlite3
import subprocess

import pytest

import roadlint as api

# Debian 12's qgis_process is a script that gives this program an option that it rejects.
PROGRAM = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
pytestmark = pytest.mark.skipif(not PROGRAM, reason="QGIS is not installed")


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    variables = {name: value for name, value in os.environ.items()
                 if not name.startswith(("XDG_", "QGIS_", "PYTHON"))}
    variables.update(HOME=str(home), XDG_RUNTIME_DIR=str(home), QT_QPA_PLATFORM="offscreen")
    install = pathlib.Path(__file__).parents[2] / "plugin" / "qgis" / "install"
    for _ in ("install", "update"):
        subprocess.run([install, pathlib.Path(api.__file__).parent], env=variables, check=True,
                       timeout=120)
    return variables


@pytest.fixture
def process(environment, tmp_path):
    def run(algorithm, *parameters, status=0):
        done = subprocess.run([PROGRAM, "--json", "run", f"roadlint:{algorithm}", "--",
                               *parameters], cwd=tmp_path, env=environment, timeout=120,
                              capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return json.loads(done.stdout) if status == 0 else done.stdout + done.stderr
    return run


def rows(path, query):
    with sqlite3.connect(path) as package:
        return package.execute(query).fetchall()


def test_check_a_file(process, roadlint, samples, tmp_path):
    road = samples / "osovana.xml"
    results = process("check", f"FILE={road}", "CLASS=C2", "EXISTING=false", "OUTPUT=a.gpkg",
                      "REPORT=a.pdf")["results"]
    roadlint("check", road, "--class", "C2", "-o", "b.gpkg", status=1)
    assert results["FAILED"] is True and results["FINDINGS"].endswith("a.gpkg|layername=findings")
    assert (tmp_path / "a.gpkg").read_bytes() == (tmp_path / "b.gpkg").read_bytes()
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_screen_a_real_layer(process, roadlint, corpus, tmp_path):
    layer = corpus / "gis" / "wisconsin_hy88_ft.shp"
    process("screen", f"INPUT={layer}", "AADT=1500", "OUTPUT=a.gpkg")
    roadlint("screen", layer, "--aadt", "1500", "-o", "b.gpkg")
    query = "SELECT rank, score, radius_m, feature, aadt, geom FROM curves"
    assert rows(tmp_path / "a.gpkg", query) == rows(tmp_path / "b.gpkg", query) != []


def test_compare_with_a_bad_log(process, roadlint, samples, tmp_path):
    (tmp_path / "bad.csv").write_text("no log\n")
    road, log = samples / "messina.xml", samples / "messina_drive.csv"
    answer = process("compare", f"FILE={road}", f"LOGS={log}", "LOGS=bad.csv", "CLASS=F1",
                     "OUTPUT=a.gpkg")
    assert answer["results"]["LEFT_OUT"] == 1 and "bad.csv" in answer["log"]["errors"][0]
    expected = roadlint.json("compare", road, log, "--class", "F1")["curves"]
    assert expected and rows(
        tmp_path / "a.gpkg", "SELECT curve, direction, concern_count, v85_kmh FROM curves "
        "ORDER BY rank") == [(each["curve"], each["direction"], len(each["concerns"]),
                              pytest.approx(each["v85_kmh"]["empirical"])) for each in expected]


def test_an_error_is_roadlints_own(process, samples, tmp_path):
    said = process("check", f"FILE={samples / 'osovana.xml'}", "CLASS=Z9", "OUTPUT=a.gpkg",
                   status=1)
    assert "Z9" in said and "C2" in said and "Traceback" not in said
    assert list(tmp_path.iterdir()) == []
