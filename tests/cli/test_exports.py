"""The tables and map layers of `check`, read back with other tools."""

import hashlib
import json
import math
import sqlite3
import xml.etree.ElementTree as ET

import openpyxl
import pandas
import pyproj
import pytest
from osgeo import ogr

SURVEY_FOOT = 1200 / 3937
NAMES = ["=1+1", "<b>A&B</b> \"x\"", "Città, 国道1号"]


def write_roads(path, *roads):
    """Each road is (name, east, north, more keys): two tangents and R 100 through a right angle."""
    path.write_text(json.dumps({"schema": 1, "alignments": [
        {"name": name, **more, "polygon": [
            {"point": [east, north]}, {"point": [east + 500, north], "radius_m": 100},
            {"point": [east + 500, north + 500]}]} for name, east, north, more in roads]}))
    return path


def rows_of(sheet):
    header, *rows = sheet.iter_rows()
    return [{name.value: cell for name, cell in zip(header, row)} for row in rows]


def features_of(path, layer):
    source = ogr.Open(str(path))
    return [json.loads(each.ExportToJson()) for each in source.GetLayerByName(layer)]


def test_workbook_holds_numbers_under_frozen_filters(roadlint, samples, tmp_path):
    (tmp_path / "p.json").write_text(
        '{"format_version": 1, "title_block": {"project": "=S.P. 49"}}')
    road = roadlint.road("check", samples / "osovana.xml", "--project", "p.json", "-o", "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["Summary", "Findings", "Elements", "Curves", "Assumptions",
                               "Not checked", "Warnings"]
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes == "A2"
        assert sheet.auto_filter.ref.split(":")[-1] == sheet.dimensions.split(":")[-1]
    summary = {cell.value: cell.data_type for row in book["Summary"] for cell in row}
    assert summary["=S.P. 49"] == "s" and "FAIL" in summary
    assert hashlib.sha256((samples / "osovana.xml").read_bytes()).hexdigest() in summary

    elements = rows_of(book["Elements"])
    assert [row["Length (m)"].value for row in elements] == pytest.approx(
        [71.8, 95.1, 64.3, 94.1, 1015])
    station = elements[4]["To station"]
    assert (station.value, station.number_format) == (pytest.approx(1340.3), "0\\+000.00")
    findings = rows_of(book["Findings"])
    assert [(row["Rule"].value, row["Verdict"].value) for row in findings] == [
        (each["rule"], each["verdict"]) for each in road["findings"]]
    last = [row for row in findings if row["Rule"].value == "dm2001/radius-after-tangent"][-1]
    assert (last["Value"].value, last["Minimum"].value) == pytest.approx((200, 400))
    assert sum(row["Places"].value or 0 for row in rows_of(book["Not checked"])) == (
        road["summary"]["skipped"])


def test_workbook_follows_units_and_language_and_csv_does_not(roadlint, samples, tmp_path):
    for lang in ("en", "it"):
        road = roadlint.road("check", samples / "us_feet.xml", "--standard", "aashto2011", "--lang",
                             lang, "-o", f"{lang}.xlsx", "-o", f"{lang}.csv", "-o", "r.curves.csv")
    assert (tmp_path / "en.csv").read_bytes() == (tmp_path / "it.csv").read_bytes()
    drawn = [float(each.get("radius")) for each in ET.parse(samples / "us_feet.xml").iter()
             if each.tag.endswith("}Curve")]
    curves = pandas.read_excel(tmp_path / "en.xlsx", "Curves", dtype=object, engine="openpyxl")
    assert list(curves["Smallest R, left positive (ft)"].abs()) == pytest.approx(drawn, rel=1e-9)
    assert list(curves["Design speed (mph)"]) == pytest.approx([55] * len(drawn))
    assert list(pandas.read_csv(tmp_path / "r.curves.csv").radius_m.abs()) == pytest.approx(
        [each * SURVEY_FOOT for each in drawn], rel=1e-8)
    findings = pandas.read_csv(tmp_path / "it.csv")
    assert list(findings.verdict) == [each["verdict"] for each in road["findings"]]
    assert list(findings.value.fillna(-1)) == pytest.approx(
        [-1 if each["value"] is None else each["value"] for each in road["findings"]], abs=1e-6)
    italian = openpyxl.load_workbook(tmp_path / "it.xlsx")
    assert italian.sheetnames[:2] == ["Riepilogo", "Esiti"]
    assert "rettifilo" in [cell.value for cell in italian["Elementi"]["C"]]


def test_names_stay_text(roadlint, tmp_path):
    write_roads(tmp_path / "r.json",
                *[(name, 500000, 4600000 + 1000 * i, {}) for i, name in enumerate(NAMES)])
    roadlint("check", "r.json", "--crs", "EPSG:32633", "-o", "r.xlsx", "-o", "r.curves.csv", "-o",
             "r.gpkg", "-o", "r.curves.geojson")
    cells = [row["Alignment"]
             for row in rows_of(openpyxl.load_workbook(tmp_path / "r.xlsx")["Curves"])]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    assert list(pandas.read_csv(tmp_path / "r.curves.csv").alignment) == ["'=1+1", *NAMES[1:]]
    for features in (features_of(tmp_path / "r.gpkg", "curves"),
                     json.loads((tmp_path / "r.curves.geojson").read_text())["features"]):
        assert [each["properties"]["alignment"] for each in features] == NAMES


@pytest.mark.parametrize("epsg, unit, unit_m, east, north", [
    (32633, "metre", 1, 350000, 5100000),
    (3875, "metre", 1, 21530000, 6780000),  # its first axis is north
    (2239, "US survey foot", SURVEY_FOOT, 460000, 1060000),
    (2239, "foot", 0.3048, 460000, 1060000),  # as Civil 3D labels survey feet
])
def test_layers_lie_where_the_file_puts_them(roadlint, tmp_path, epsg, unit, unit_m, east, north):
    write_roads(tmp_path / "r.json", ("A", east * unit_m, north * unit_m,
                                      {"file_unit": unit, "crs": {"epsg": epsg}}))
    road = roadlint.road("check", "r.json", "-o", "r.gpkg", "-o", "r.geojson")
    source = ogr.Open(str(tmp_path / "r.gpkg"))
    assert source.GetLayerByName("curves").GetSpatialRef().GetAuthorityCode(None) == str(epsg)
    assert source.GetLayerByName("findings").GetFeatureCount() == len(road["findings"])
    first, arc, _ = [each["geometry"]["coordinates"]
                     for each in features_of(tmp_path / "r.gpkg", "elements")]
    assert first[0] == pytest.approx([east, north], abs=1e-4)
    centre = (east + 400 / unit_m, north + 100 / unit_m)
    assert [math.dist(point, centre) * unit_m for point in arc] == pytest.approx([100] * len(arc))

    collection = json.loads((tmp_path / "r.geojson").read_text())
    assert set(collection) == {"type", "features"}
    assert {each["properties"]["layer"] for each in collection["features"]} == {
        "elements", "curves", "findings"}
    to_globe = pyproj.Transformer.from_crs(epsg, 4326, always_xy=True)
    assert collection["features"][0]["geometry"]["coordinates"][0] == pytest.approx(
        to_globe.transform(east, north), abs=2e-8)


def test_each_status_has_a_class_in_the_default_style(roadlint, samples, tmp_path):
    roadlint("check", samples / "osovana.xml", "--existing", "-o", "r.gpkg")
    base = sqlite3.connect(tmp_path / "r.gpkg")
    styles = dict(base.execute("SELECT f_table_name, styleQML FROM layer_styles WHERE useAsDefault "
                               "AND f_table_schema = '' AND f_geometry_column = 'geom'"))
    assert set(styles) == {"elements", "curves", "findings"}
    for layer, qml in styles.items():
        filters = " OR ".join(rule.get("filter") for rule in ET.fromstring(qml).iter("rule"))
        styled, count = base.execute(f"SELECT sum({filters}), count(*) FROM {layer}").fetchone()
        assert styled == count > 0


def test_a_road_in_degrees_comes_back_to_them(roadlint, tmp_path):
    line = [[13.2 + 1e-4 * i, 46.1 + 2e-7 * i * i] for i in range(60)]
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "LineString", "coordinates": line}))
    features = json.loads(roadlint("check", "in.geojson", "--format", "elements.geojson").stdout)[
        "features"]
    assert features[0]["geometry"]["coordinates"][0] == pytest.approx(line[0], abs=2e-6)
    assert features[-1]["geometry"]["coordinates"][-1] == pytest.approx(line[-1], abs=2e-6)


def test_alignments_in_two_zones_share_the_first(roadlint, tmp_path):
    write_roads(tmp_path / "r.json", ("A", 730000, 5100000, {"crs": {"epsg": 32632}}),
                ("B", 270000, 5100000, {"crs": {"epsg": 32633}}))
    roadlint("check", "r.json", "-o", "r.gpkg")
    start = features_of(tmp_path / "r.gpkg", "elements")[3]["geometry"]["coordinates"][0]
    assert start == pytest.approx(
        pyproj.Transformer.from_crs(32633, 32632).transform(270000, 5100000), abs=1e-3)
    write_roads(tmp_path / "r.json", ("A", 730000, 5100000, {"crs": {"epsg": 32632}}),
                ("B", 0, 0, {}))
    assert "--alignment" in roadlint.error("check", "r.json", "-o", "mixed.gpkg")


@pytest.mark.parametrize("crs", [
    [], ["--crs", "EPSG:4326"], ["--crs", "EPSG:3004"],
    ["--crs", "+proj=tmerc +lon_0=15 +ellps=intl"]])
def test_no_geojson_without_a_way_to_the_globe(roadlint, samples, tmp_path, crs):
    assert "--crs" in roadlint.error("check", samples / "osovana.xml", *crs, "-o", "r.geojson")
    assert not (tmp_path / "r.geojson").exists()


def test_compare_writes_its_passes_as_a_workbook(roadlint, samples, tmp_path):
    roadlint("compare", samples / "messina.xml", samples / "messina_drive.csv",
             "-o", "r.xlsx", "-o", "r.csv")
    rows = rows_of(openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets[0])
    table = pandas.read_csv(tmp_path / "r.csv")
    assert list(rows[0]) == list(table) and len(rows) == 8
    assert [row["is6"].value for row in rows] == pytest.approx(list(table.is6), abs=1e-5)


def test_the_same_input_gives_the_same_bytes(roadlint, samples, tmp_path, monkeypatch):
    def outputs():
        made = {}
        for command, formats in (("check", "xlsx csv gpkg geojson svg diagrams.dxf dxf"),
                                 ("convert", "xlsx gpkg step brep dxf xml")):
            names = [f"{command}.{each}" for each in formats.split()]
            roadlint(command, samples / "osovana.xml", "--crs", "EPSG:32633",
                     *[f"--output={name}" for name in names])
            made.update({name: (tmp_path / name).read_bytes() for name in names})
        return made

    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    first = outputs()
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    assert outputs() == first
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    dated = outputs()
    for name in ("check.gpkg", "convert.gpkg", "convert.step"):
        assert b"2023-11-14T22:13:20" in dated[name]
    assert b'date="2023-11-14" time="22:13:20"' in dated["convert.xml"]
    for name in ("check.xlsx", "convert.xlsx"):
        assert str(openpyxl.load_workbook(tmp_path / name).properties.created) == (
            "2023-11-14 22:13:20")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    roadlint("check", samples / "osovana.xml", "-o", "zero.xlsx")
    assert openpyxl.load_workbook(tmp_path / "zero.xlsx").properties.created.year == 1970


def test_landxml_in_feet_says_so_for_heights(roadlint, samples):
    # The schema's default for elevationUnit is the metre.
    roadlint("convert", samples / "us_feet.xml", "-o", "out.xml")
    assert 'elevationUnit="feet"' in (roadlint.folder / "out.xml").read_text()
    assert "elevationUnit" not in roadlint("inspect", "out.xml").stderr
