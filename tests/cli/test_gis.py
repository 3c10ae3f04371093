"""GIS files are synthetic, made here with GDAL. Lengths on the ground come from pyproj."""

import json
import math
import os
import socket
import sqlite3
import struct
import zipfile

import openpyxl
import pyproj
import pytest
from osgeo import gdal, ogr

gdal.UseExceptions()
GEOD = pyproj.Geod(ellps="WGS84")
LENGTH = 200 + 150 * 1.2 + 200


def bend(step=5):
    """200 m east, 1.2 rad to the left on a radius of 150 m, and 200 m more."""
    points = []
    for s in range(0, int(LENGTH) + 1, step):
        angle = min(max(s - 200, 0) / 150, 1.2)
        after = max(s - 380, 0)
        points.append((min(s, 200) + 150 * math.sin(angle) + after * math.cos(1.2),
                       150 - 150 * math.cos(angle) + after * math.sin(1.2)))
    return points


def line(a, b, count=10):
    return [(a[0] + (b[0] - a[0]) * i / count, a[1] + (b[1] - a[1]) * i / count)
            for i in range(count + 1)]


def placed(points, crs="EPSG:4326", at=(9.2, 46.1)):
    project = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    return [(*project(*GEOD.fwd(*at, math.degrees(math.atan2(x, y)), math.hypot(x, y))[:2]), *z)
            for x, y, *z in points]


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": [
        {"type": "Feature", "properties": tags,
         "geometry": {"type": "LineString", "coordinates": points}} for tags, points in features]})


def osm(*ways):
    ids = {}
    text = ""
    for number, (tags, points) in enumerate(ways):
        text += f'<way id="{-1 - number}">'
        text += "".join(f'<nd ref="{ids.setdefault(p, -1 - len(ids))}"/>' for p in placed(points))
        tags = {"highway": "primary", **tags}
        text += "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</way>"
    nodes = "".join(f'<node id="{i}" lon="{x:.7f}" lat="{y:.7f}"/>' for (x, y), i in ids.items())
    return f'<?xml version="1.0"?>\n<osm version="0.6">{nodes}{text}</osm>'


@pytest.fixture
def save(tmp_path):
    def write(name, text, encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return name
    return write


@pytest.fixture
def layer(tmp_path):
    def write(name, driver, crs, *features, **options):
        gdal.VectorTranslate(str(tmp_path / name), geojson(*features), format=driver, dstSRS=crs,
                             reproject=False, **options)
        return name
    return write


def lengths(result):
    return {road["name"]: road["length_m"] for road in result["alignments"]}


def said(result):
    return "\n".join(result["warnings"])


def assert_bend(road, tolerance=1e-4):
    assert road["length_m"] == pytest.approx(LENGTH, rel=tolerance)
    arcs = [e for e in road["elements"] if e["kind"] == "arc"]
    assert max(arcs, key=lambda e: e["length_m"])["radius_start_m"] == pytest.approx(150, rel=0.003)


def profile_of(roadlint, tmp_path, *arguments):
    roadlint("convert", *arguments, "-o", "heights.gpkg")
    package = ogr.Open(str(tmp_path / "heights.gpkg"))
    feature = package.GetLayer("alignments").GetNextFeature()
    return feature.GetGeometryRef().GetPoints()


@pytest.mark.parametrize("name, driver", [
    ("a.shp", "ESRI Shapefile"), ("a.gpkg", "GPKG"), ("a.geojson", "GeoJSON"), ("a.kml", "KML"),
    ("a.kmz", "LIBKML"), ("a.gpx", "GPX"), ("a.shp.zip", "ESRI Shapefile")])
def test_each_format_is_told_by_content_and_left_alone(roadlint, layer, tmp_path, name, driver):
    layer(name, driver, "EPSG:4326", ({"name": "Città"}, placed(bend())))
    (tmp_path / name).rename(tmp_path / "a.dat")
    before = sorted(os.listdir(tmp_path))
    road = roadlint.road("inspect", "a.dat")
    assert road["name"] == "Città"
    assert_bend(road)
    assert sorted(os.listdir(tmp_path)) == before
    whole = (tmp_path / "a.dat").read_bytes()
    (tmp_path / "a.dat").write_bytes(whole[:len(whole) // 2])
    assert "a.dat: " in roadlint.error("inspect", "a.dat")


@pytest.mark.parametrize("epsg, at, kept", [
    (4326, (179.998, -17), False), (3857, (9.2, 60), False), (3857, (30, 0), False),
    (32632, (9.2, 46.1), True), (32632, (16, 41), False), (8210, (-91.7, 44.3), True),
    (31467, (9.2, 49), True), (5513, (15, 50), False), (4807, (2, 47), False)])
def test_lengths_are_those_on_the_ground(roadlint, layer, epsg, at, kept):
    points = placed(bend(), f"EPSG:{epsg}", at)
    if epsg == 4807:  # pyproj gives degrees where the CRS counts in grads
        points = [(x / 0.9, y / 0.9) for x, y in placed(bend(), at=at)]
    result = roadlint.json("inspect", layer("a.gpkg", "GPKG", f"EPSG:{epsg}", ({}, points)))
    road = result["alignments"][0]
    assert_bend(road, 5e-4 if kept else 1e-4)
    assert road["crs"]["epsg"] == (epsg if kept else None)
    assert ("of those on the ground" in said(result)) == kept


def test_each_road_of_a_wide_network_has_true_lengths(roadlint, save, tmp_path):
    save("a.json", geojson(*[({"name": str(x)}, placed(bend(), at=(x, 40))) for x in (0, 10, 20)]))
    for road in roadlint.json("inspect", "a.json")["alignments"]:
        assert_bend(road)
    roadlint("convert", "a.json", "-o", "a.gpkg")
    assert len(roadlint.json("inspect", "a.gpkg", "--layer", "alignments")["alignments"]) == 3


def test_degrees_and_lengths_are_never_confused(roadlint, save, layer, tmp_path):
    save("utm.json", geojson(({}, placed(bend(), "EPSG:32632"))))
    assert "--crs" in roadlint.error("inspect", "utm.json")
    assert_bend(roadlint.road("inspect", "utm.json", "--crs", "EPSG:32632"), 5e-4)
    save("small.json", geojson(({}, line((0, 0), (80, 60)))))
    assert "--units" in roadlint.error("inspect", "small.json")
    in_feet = roadlint.road("inspect", "small.json", "--units", "ft")
    assert in_feet["length_m"] == pytest.approx(30.48)
    layer("a.shp", "ESRI Shapefile", "EPSG:4326", ({}, placed(bend())))
    (tmp_path / "a.prj").unlink()
    (tmp_path / "a.shx").unlink()
    assert "look like degrees" in roadlint.error("inspect", "a.shp")
    assert_bend(roadlint.road("inspect", "a.shp", "--crs", "4326"))
    assert not (tmp_path / "a.shx").exists()
    assert "no known" in roadlint.error("inspect", "a.shp", "--crs", "EPSG:1")


def test_no_link_is_followed(roadlint, save):
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        road = ({}, placed(bend()))
        save("a.json", geojson(road))
        save("link.json", geojson(road, crs={"type": "link", "properties": {"href": url}}))
        save("a.kml", f'<kml xmlns="http://www.opengis.net/kml/2.2"><NetworkLink><Link><href>{url}'
                      "</href></Link></NetworkLink></kml>")
        save("a.vrt", '<VRTDataset rasterXSize="1" rasterYSize="1"><VRTRasterBand><SimpleSource>'
                      f"<SourceFilename>/vsicurl/{url}</SourceFilename></SimpleSource>"
                      "</VRTRasterBand></VRTDataset>")
        for arguments in (["link.json"], ["a.kml"], ["a.json", "--crs", url],
                          ["a.json", "--crs", f"/vsicurl/{url}"], ["a.json", "--terrain", "a.vrt"],
                          ["a.json", "--terrain", f"/vsicurl/{url}"]):
            roadlint.error("inspect", *arguments)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_layers_filters_and_code_pages(roadlint, layer, tmp_path):
    roads = [({"name": "A", "lanes": 2, "highway": "US 12"}, placed(bend())),
             ({"name": "Łódź", "lanes": 1}, placed(line((0, -50), (300, -50))))]
    layer("a.gpkg", "GPKG", "EPSG:4326", *roads, layerName="roads")
    layer("a.gpkg", "GPKG", "EPSG:4326", roads[0], layerName="rivers", accessMode="update")
    assert '"rivers"' in roadlint.error("inspect", "a.gpkg")
    assert '"roads"' in roadlint.error("inspect", "a.gpkg", "--layer", "x")
    chosen = ["inspect", "a.gpkg", "--layer", "roads", "--where"]
    assert lengths(roadlint.json(*chosen, "lanes = 1")) == pytest.approx({"Łódź": 300})
    assert list(lengths(roadlint.json(*chosen, "lanes = 2"))) == ["A"]
    assert "matches --where" in roadlint.error(*chosen, "lanes = 3")
    assert "width" in roadlint.error(*chosen, "width = 3")
    layer("b.shp", "ESRI Shapefile", "EPSG:4326", *roads, layerCreationOptions=["ENCODING=CP1250"])
    (tmp_path / "b.cpg").unlink()
    with zipfile.ZipFile(tmp_path / "b.zip", "w") as archive:
        for part in tmp_path.glob("b.[sdp]*"):
            archive.write(part, f"folder/{part.name.upper()}")
    for name in ("b.shp", "b.zip"):
        assert "Łódź" in lengths(roadlint.json("inspect", name, "--encoding", "windows-1250"))
    (tmp_path / "c.json").write_text(geojson(*roads).replace('"Feature"', '"Feature", "id": 7'))
    same_ids = roadlint.json("inspect", "c.json", "--where", "lanes = 1")
    assert list(lengths(same_ids)) == ["Łódź"]
    with sqlite3.connect(tmp_path / "a.gpkg") as database:
        database.execute("PRAGMA user_version = 99999")
    assert "GDAL reports" in said(roadlint.json(*chosen, "lanes = 1"))


def test_pieces_join_whatever_their_order_and_direction(roadlint, save):
    p = placed(bend())
    near = placed([(x, y + 0.002) for x, y in bend()])
    a = {"ref": "A"}
    save("a.json", geojson((a, p[60:]), (a, p[:21][::-1]), ({}, p[20:31]), (a, p[70:90][::-1]),
                           (a, p[30:60] + near[60:61])))
    result = roadlint.json("inspect", "a.json")
    assert list(lengths(result)) == ["A"]
    assert_bend(result["alignments"][0])
    assert "drawn twice (19)" in said(result)


def test_a_fork_goes_straight_on_and_every_part_can_be_chosen(roadlint, save):
    a = {"ref": "A"}
    save("a.osm", osm((a, line((0, 0), (300, 0))), (a, line((300, 0), (540, 180))),
                      ({"ref": "A;B"}, line((300, 0), (500, 0))), (a, line((0, 99), (100, 99))),
                      ({"highway": "footway"}, line((0, 0), (0, 99)))))
    result = roadlint.json("inspect", "a.osm")
    assert lengths(result) == pytest.approx({"A": 500, "A (2)": 300, "A (3)": 100, "B": 200}, 1e-3)
    assert '"A" at 300 m' in said(result) and "1 footways" in said(result)
    assert list(lengths(roadlint.json("inspect", "a.osm", "--alignment", "A (2)"))) == ["A (2)"]
    assert len(lengths(roadlint.json("inspect", "a.osm", "--where", "highway='footway'"))) == 1


RING = [(round(20 * math.cos(i * math.pi / 6), 6), round(20 * math.sin(i * math.pi / 6), 6))
        for i in [*range(12), 0]]
A = {"ref": "A"}
ONE_WAY = {"ref": "A", "oneway": "yes"}
ARMS = [(A, line((-320, 0), (-20, 0))), (A, line((20, 0), (220, 0)))]


@pytest.mark.parametrize("ways, expected, cause", [
    ([(A, line((-300, 0), (0, 0)) + line((0, 0), (0, 200))), ({}, line((0, 0), (99, 0)))],
     [300, 200], "junction corner"),
    (ARMS + [({**A, "junction": "roundabout"}, part) for part in (RING[:7], RING[6:])],
     [300, 200], "roundabout"),
    (ARMS + [(A, RING)], [300, 200], "roundabout"),
    (ARMS + [(ONE_WAY, [(-20, 0), (0, 4), (20, 0)]), (ONE_WAY, [(20, 0), (0, -4), (-20, 0)])],
     [300, 200], "carriageways")])
def test_junctions_are_not_bends(roadlint, save, ways, expected, cause):
    result = roadlint.json("inspect", save("a.osm", osm(*ways)), "--where", "ref = 'A'")
    assert list(lengths(result).values()) == pytest.approx(expected, 1e-3)
    for road in result["alignments"]:
        assert all(abs(e["radius_start_m"] or math.inf) > 1e4 for e in road["elements"])
    assert cause in said(result)


def test_a_hairpin_with_a_side_road_stays_whole(roadlint, save):
    turn = [(12 * math.sin(i * math.pi / 4), -12 * math.cos(i * math.pi / 4)) for i in range(1, 4)]
    points = line((-200, -12), (0, -12)) + turn + line((0, 12), (-200, 12))
    save("a.osm", osm((A, points), ({"name": "B"}, line(turn[1], (150, 0)))))
    assert roadlint.road("inspect", "a.osm")["length_m"] == pytest.approx(400 + 12 * math.pi, abs=2)


@pytest.mark.parametrize("limits, kmh", [(("50 mph", "50 mph"), 80.4672), (("80", "60"), None)])
def test_a_uniform_maxspeed_is_the_speed_limit(roadlint, save, limits, kmh):
    save("a.osm", osm(*[({**A, "maxspeed": limit}, line((100 * i, 0), (100 * i + 100, 0)))
                        for i, limit in enumerate(limits)]))
    assert roadlint.road("inspect", "a.osm")["stated"]["speed_limit_kmh"] == pytest.approx(kmh)


@pytest.mark.parametrize("header, row", [
    ("x_m,y_m", "{x},{y}"), ("Survey\n\nN;Nord;Est;Nome", "{i};{y};{x};P{i}"),
    ("lat\tlon", "{lat}\t{lon}"), ("Easting (ft),Northing (ft)", "{x_ft},{y_ft}")])
def test_point_tables(roadlint, save, header, row):
    rows = [row.format(i=i, x=x, y=y, lon=lon, lat=lat, x_ft=x / 0.3048, y_ft=y / 0.3048)
            for i, ((x, y), (lon, lat)) in enumerate(zip(bend(), placed(bend())))]
    text = "\n".join([header, *rows])
    save("a.csv", text.replace(".", ",") if ";" in row else text)
    assert_bend(roadlint.road("inspect", "a.csv"))


def test_faults_in_a_point_table(roadlint, save):
    assert "row 3, column B" in roadlint.error("inspect", save("a.csv", "x,y\n0,0\n50,\n90,0"))
    assert "two different" in roadlint.error("inspect", save("a.csv", "x,y\n7,7\n7,7"))
    assert "degrees" in roadlint.error("inspect", save("a.csv", "x,y\n9.2,46.1\n9.201,46.1"))


def test_damaged_coordinates_are_not_passed_over(roadlint, save):
    marks = [f'<trkpt lon="{x}" lat="{y}"/>' for x, y in placed(bend())]
    track = '<gpx version="1.1"><trk><trkseg>{}</trkseg></trk></gpx>'.format
    save("a.gpx", track("".join(marks).replace('lon="', 'lon="E', 1)))
    assert '"E9.2" is not a usable number' in roadlint.error("inspect", "a.gpx")
    save("a.json", geojson(({}, [(0, 46.1), *placed(bend())])))
    assert "points 1 and 2" in roadlint.error("inspect", "a.json")
    save("a.json", geojson(({}, placed(bend())), ({}, [[9, 46], [9, None]])))
    assert "damaged geometry" in said(roadlint.json("inspect", "a.json"))
    save("a.csv", "road,x,y\nA,0,0\nA,90,0\na,5,5\nB,0,9\nB,70,9")
    result = roadlint.json("inspect", "a.csv")
    assert lengths(result) == pytest.approx({"A": 90, "B": 70}) and '"a"' in said(result)


def test_workbooks_and_point_layers(roadlint, save, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["name", "x", "y", "z"])
    for name in "AB":
        for x, y in bend():
            book.active.append([name, x, y, 100 + x / 50])
    book.save(tmp_path / "a.xlsx")
    assert lengths(roadlint.json("inspect", "a.xlsx")) == pytest.approx({"A": LENGTH, "B": LENGTH})
    for x, _, z in profile_of(roadlint, tmp_path, "a.xlsx"):
        assert z == pytest.approx(100 + x / 50, abs=0.002)
    marks = "".join(f'<wpt lon="{x}" lat="{y}"><name>{x}</name></wpt>' for x, y in placed(bend()))
    save("a.gpx", f'<gpx version="1.1">{marks}</gpx>', "utf-16")
    assert_bend(roadlint.road("inspect", "a.gpx"))


def write_slope(path, unit, void=False):
    """A plane in UTM that rises 2% to the east and 1% to the north."""
    raster = gdal.GetDriverByName("MEM").Create("", 40, 40, 1, gdal.GDT_Float64)
    raster.SetGeoTransform((515000, 30, 0, 5105600, 0, -30))
    raster.SetProjection("EPSG:32632")
    band = raster.GetRasterBand(1)
    band.SetNoDataValue(-1)
    band.SetUnitType(unit)
    heights = [-1 if void and i == 22 else slope(515015 + 30 * i, 5105585 - 30 * j)
               / (0.3048 if unit else 1) for j in range(40) for i in range(40)]
    band.WriteRaster(0, 0, 40, 40, struct.pack("1600d", *heights))
    gdal.Translate(str(path), raster)


def slope(east, north):
    return 500 + 0.02 * (east - 515000) + 0.01 * (north - 5105000)


@pytest.mark.parametrize("name, unit", [("t.tif", "ft"), ("t.asc", "")])
def test_terrain_in_a_crs_of_its_own(roadlint, save, tmp_path, samples, name, unit):
    write_slope(tmp_path / name, unit)
    save("a.json", geojson(({}, placed(bend()))))
    own = roadlint.road("inspect", "a.json")["crs"]["wkt"]
    to_utm = pyproj.Transformer.from_crs(own, "EPSG:32632", always_xy=True).transform
    for x, y, z in profile_of(roadlint, tmp_path, "a.json", "--terrain", name):
        assert z == pytest.approx(slope(*to_utm(x, y)), abs=0.005)
    assert "no heights" in roadlint.error("inspect", samples / "tabella.csv", "--terrain", name)


def test_terrain_with_a_void_under_a_design(roadlint, save, tmp_path):
    write_slope(tmp_path / "t.tif", "", void=True)
    save("a.csv", "start east,515500\nstart north,5105000\nstart azimuth,90 deg\n"
                  "type,length\ntangent,400")
    assert "no heights under" in said(roadlint.json("inspect", "a.csv", "--terrain", "t.tif"))
    for x, y, z in profile_of(roadlint, tmp_path, "a.csv", "--terrain", "t.tif"):
        assert z == pytest.approx(slope(x, y), abs=0.005)


@pytest.mark.parametrize("name", ["osovana.xml", "us_feet.xml", "messina.xml", "points.json"])
def test_a_geopackage_reads_back_the_same(roadlint, save, samples, tmp_path, name):
    save("points.json", geojson(({"name": "a<\"b"}, placed(bend()))))
    source = name if name == "points.json" else samples / name
    roadlint("convert", source, "-o", "a.gpkg")
    roadlint("convert", source, "-o", "b.gpkg")
    assert (tmp_path / "a.gpkg").read_bytes() == (tmp_path / "b.gpkg").read_bytes()
    before, after = roadlint.road("inspect", source), roadlint.road("inspect", "a.gpkg")
    for key in ("name", "elements", "crs"):
        assert after[key] == before[key]
    with sqlite3.connect(tmp_path / "a.gpkg") as database:
        database.execute("DELETE FROM elements WHERE element = 2")
    edited = roadlint.json("inspect", "a.gpkg")
    assert "was edited" in said(edited)
    assert edited["alignments"][0]["length_m"] == pytest.approx(before["length_m"], abs=0.05)


def test_a_geopackage_is_within_a_millimetre_in_its_own_unit(roadlint, save, tmp_path):
    save("a.csv", "start east,0\nstart north,0\nstart azimuth,90 deg\n"
                  "type,length,radius,hand\narc,300,200,left")
    roadlint("convert", "a.csv", "--crs", "EPSG:8210", "-o", "a.gpkg")
    package = ogr.Open(str(tmp_path / "a.gpkg"))
    elements = package.GetLayer("elements")
    assert elements.GetSpatialRef().GetAuthorityCode(None) == "8210"
    arc = elements.GetNextFeature()
    assert (arc["kind"], arc["radius_start_m"], arc["length_m"]) == ("arc", 200, 300)
    points = [(x * 1200 / 3937, y * 1200 / 3937) for x, y in arc.GetGeometryRef().GetPoints()]
    for a, b in zip(points, points[1:]):
        middle = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
        assert math.dist(middle, (0, 200)) == pytest.approx(200, abs=1e-3)


def test_wisconsin_hy_88(roadlint, corpus):
    road = roadlint.road("inspect", corpus / "gis/wisconsin_hy88_ft.shp", "--alignment", "Hy 88")
    assert road["length_m"] == pytest.approx(157111.5 * 1200 / 3937, rel=2e-3)  # its Shape_Leng


def test_a_real_extract_gives_few_warnings(roadlint, corpus):
    result = roadlint.json("inspect", corpus / "gis/andorra_roads.osm.pbf", "--where", "ref='CG-1'")
    assert all(name.startswith("CG-1") for name in lengths(result))
    assert "roundabout" in said(result) and len(result["warnings"]) < 8


def test_points_that_gdal_passes_over_are_named(roadlint, save):
    marks = [f'<trkpt lon="{x:.8f}" lat="{y:.8f}"/>\n' for x, y in placed(bend())]
    track = '<gpx version="1.1"><trk><trkseg>\n{}</trkseg></trk></gpx>'.format
    assert "left out" not in said(roadlint.json("inspect", save("a.gpx", track("".join(marks)))))
    marks[4], marks[9] = '<trkpt lat="46.1"/>\n', "<trkpt/>\n"
    warnings = said(roadlint.json("inspect", save("a.gpx", track("".join(marks)))))
    assert "line 6: a point lacks lat or lon" in warnings and "(2 in all)" in warnings

    whole = osm(({"ref": "A"}, bend()))
    assert "left out" not in said(roadlint.json("inspect", save("a.osm", whole)))
    save("a.osm", whole.replace('<node id="-7"', '<node id="-7000"'))
    assert "way -1 needs node -7," in said(roadlint.json("inspect", "a.osm"))
