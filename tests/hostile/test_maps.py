"""Damaged GIS files, rasters and obstacles, and their odd but sound kin. All are synthetic."""
import json
import math
import socket
import sqlite3
import struct
import subprocess
import threading
import zipfile

import pytest
from osgeo import gdal, ogr, osr

import roadlint as api
from support import workbook

gdal.UseExceptions()
EAST, NORTH = 515000, 5105000
POINTS = [[EAST + 20 * i, NORTH] for i in range(31)]
DEGREES = [[9.2 + i / 5000, 46.1] for i in range(31)]


def geojson(*shapes, kind="LineString", crs=None, **properties):
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", **named, "features": [
        {"type": "Feature", "properties": properties,
         "geometry": shape and {"type": kind, "coordinates": shape}} for shape in shapes]})


def kml(points, mode="clampToGround"):
    return ('<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark><ExtendedData>'
            '<Data name="height"><value>3</value></Data></ExtendedData><LineString>'
            f"<altitudeMode>{mode}</altitudeMode><coordinates>"
            + " ".join(",".join(map(str, point)) for point in points)
            + "</coordinates></LineString></Placemark></Document></kml>")


def edit(path, change):
    path.write_bytes(change(path.read_bytes()))


def road_of(path, **options):
    (road,) = api.open(path, **options).inspect().data()["alignments"]
    return road


@pytest.fixture
def shapefile(tmp_path):
    """600 m in three features."""
    path = tmp_path / "città vecchia.shp"
    gdal.VectorTranslate(str(path), geojson(*(POINTS[i:i + 11] for i in (0, 10, 20)), name="Łódź"),
                         dstSRS="EPSG:32632", reproject=False,
                         layerCreationOptions=["ENCODING=CP1250"])
    return path


def zipped(path):
    with zipfile.ZipFile(path.with_name("all.zip"), "w") as archive:
        for part in path.parent.glob(path.stem + ".*"):
            archive.write(part, "a" + part.suffix)
    return path.with_name("all.zip")


@pytest.mark.parametrize("suffix, change, cause", [
    (".shp", lambda b: b[:100 + 2 * (len(b) - 100) // 3], "cannot be read"),
    (".shx", lambda b: b[:-8], "cannot be read"),
    (".shx", lambda b: b[:24] + struct.pack(">i", 58) + b[28:-8], "2 shapes and its .dbf file 3"),
    (".dbf", lambda b: b[:4] + b"\2" + b[5:-82], "3 shapes and its .dbf file 2"),
    (".dbf", lambda b: b[:-82], ".dbf file is damaged"),
    (".dbf", lambda b: b[:20], ".dbf file is damaged"),
    (".prj", lambda b: b[:150], ".prj file cannot be read"),
    (".prj", lambda b: b"hello", ".prj file cannot be read")])
def test_parts_of_a_shapefile_that_disagree(shapefile, suffix, change, cause):
    edit(shapefile.with_suffix(suffix), change)
    for read in api.open, api.screen:
        for path in shapefile, zipped(shapefile):
            with pytest.raises(api.Error, match=cause):
                read(path)
    if suffix == ".prj":
        assert road_of(shapefile, crs="EPSG:32632")["length_m"] == pytest.approx(600)


@pytest.mark.parametrize("suffix, change", [
    (".prj", lambda b: b.decode().encode("utf-16")), (".prj", lambda b: b"\r\n " + b),
    (".cpg", lambda b: b"ANSI 1250\r\n"), (".cpg", lambda b: b"\xef\xbb\xbf1250"),
    (".shx", lambda b: b""), (".dbf", lambda b: b[:-1])])
@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_sidecars_as_people_save_them(shapefile, suffix, change, case):
    edit(shapefile.with_suffix(suffix), change)
    for part in list(shapefile.parent.iterdir()):
        part.rename(part.with_suffix(case(part.suffix)))
    for path in shapefile.with_suffix(case(".shp")), zipped(shapefile):
        road = road_of(path)
        assert (road["name"], road["crs"]["epsg"]) == ("Łódź", 32632)
        assert road["length_m"] == pytest.approx(600)


def test_an_archive_is_unpacked_only_as_far_as_it_is_needed(shapefile):
    parts = {part.suffix: part.read_bytes() for part in shapefile.parent.iterdir()}
    members = {f"{stem}{suffix}": content for stem in ("old\\roads", "new/roads", "houses")
               for suffix, content in parts.items()}
    path = shapefile.with_name("all.zip")
    path.write_bytes(workbook.with_stated_size(
        workbook.zipped({**members, "vast.shp": "x"}), 2 ** 31 + 1))
    with pytest.raises(api.Error, match="vast.shp .* 2048 MiB; --layer reads one"):
        api.open(path)
    with pytest.raises(api.Error, match='named "x"; it has "roads", "roads .2.", "houses"'):
        api.open(path, layer="x")
    assert road_of(path, layer="Roads (2)")["length_m"] == pytest.approx(600)
    path.write_bytes(workbook.zipped({f"{i}.shp": "" for i in range(1001)}))
    with pytest.raises(api.Error, match="over 1000 shapefiles"):
        api.open(path)


def test_what_a_kmz_links_to_counts_towards_its_size(refused):
    root = ("<kml><Document><NetworkLink><Link><href>part.dat</href></Link></NetworkLink>"
            "</Document></kml>")
    archive = workbook.zipped({"doc.kml": root, "part.dat": kml(DEGREES)})
    assert "512 MiB" in refused("a.kmz", workbook.with_stated_size(archive, 600 << 20))


def test_a_pbf_file_that_ends_with_a_full_block_is_doubted(tmp_path):
    def said(ways):
        text = "".join(f"n{i + 1} x{x} y{y}\n" for i, (x, y) in enumerate(DEGREES))
        text += "".join(f"w{i + 1} Thighway=primary Nn1,n31\n" for i in range(ways))
        subprocess.run(["osmium", "cat", "-F", "opl", "-O", "-o", tmp_path / "a.pbf"],
                       input=text.encode(), check=True)
        return " ".join(api.open(tmp_path / "a.pbf").inspect().warnings)

    assert "cut short" in said(8000)
    assert "cut short" not in said(8001)


def point_table(rows):
    return "id,x,y,z\n" + "\n".join(rows)


ROWS = [f"#{i},{x}.000,{y}.000,{1200 + i}.00" for i, (x, y) in enumerate(POINTS)]


@pytest.mark.parametrize("lost, doubted", [(0, False), (1, True), (5, True), (7, True), (8, True)])
def test_a_point_table_cut_inside_its_last_row_is_doubted(lost, doubted):
    text = point_table(ROWS)
    text = text[:len(text) - lost]
    assert doubted == ("row 32: the file ends inside" in str(api.parse(text).inspect().warnings))
    assert "cut short" not in str(api.parse(text + "\n").inspect().warnings)


def test_only_a_comment_of_a_point_table_is_passed_over():
    (road,) = api.parse(point_table(["# levelled twice", *ROWS])).inspect().data()["alignments"]
    assert road["length_m"] == pytest.approx(600)
    with pytest.raises(api.Error, match='row 33, column B: "#REF!"'):
        api.parse(point_table([*ROWS, "#REF!,#REF!,#REF!,#REF!"]))


@pytest.mark.parametrize("void", ["0", "-9999"])
def test_a_void_of_a_point_table_is_no_height(tmp_path, void):
    rows = [*ROWS[:9], ROWS[9].replace("1209.00", void), *ROWS[10:]]
    assert min(z for _, z in heights_of(api.parse(point_table(rows)), tmp_path)) == 1200


def with_hole(hole):
    return geojson([DEGREES[:15], [*DEGREES[14:20], hole, *DEGREES[20:]]], kind="MultiLineString")


BAD = {
    "null.json": (with_hole([None, None]), "line 1: a coordinate is missing"),
    "single.json": (with_hole([9.2]), "a coordinate is missing"),
    "height.json": (geojson([[*point, 1e300] for point in DEGREES]), "no place on a map"),
    "centre.json": (geojson(POINTS, crs="EPSG:4978"), "geocentric"),
    "refs.json": (geojson(DEGREES, ref="A;" * 9999), "over 32 roads"),
    "deep.json": ('{"features": ' + "[" * 100000, "cannot be read"),
    "word.kml": (kml([*DEGREES, ["9.2x7", 46.1]]), '"9.2x7" is no coordinate'),
    "word.gpx": ('<gpx><rte><rtept lat="46.1" lon="9.2"/>'
                 '<rtept lat="46.1x1" lon="9.3"/></rte></gpx>', "46.1x1"),
    "commas.csv": ("x,y\n" + "".join(f"{x},25,{y},75\n" for x, y in POINTS), "decimal commas"),
    "long.csv": ("x,y\n" + "".join(f"{i * 9e4},{i % 2 * 3e4}\n" for i in range(99)), "5000 km"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_map_is_refused(refused, name):
    content, cause = BAD[name]
    assert cause in refused(name, content)


def design(tmp_path, elements, unit="m", **options):
    """Level at 100, and heading east from (EAST, NORTH), all in that unit."""
    path = tmp_path / "road.xml"
    units = '<Metric linearUnit="meter"/>' if unit == "m" else '<Imperial linearUnit="foot"/>'
    profile = '<Profile><ProfAlign><PVI>0 100</PVI><PVI>600 100</PVI></ProfAlign></Profile>'
    path.write_text(
        f'<LandXML><Units>{units}</Units><Alignments><Alignment name="A" staStart="0"><CoordGeom>'
        f"{elements}</CoordGeom>{'' if 'terrain' in options else profile}"
        "</Alignment></Alignments></LandXML>")
    return api.open(path, **options)


STRAIGHT = f"<Line><Start>{NORTH} {EAST}</Start><End>{NORTH} {EAST + 600}</End></Line>"


def raster(path, height=lambda east: 100, crs="EPSG:32632"):
    """Cells of 10 units, from 200 before the road to 200 after it."""
    made = gdal.GetDriverByName("GTiff").Create(str(path), 100, 20, 1, gdal.GDT_Float64)
    made.SetGeoTransform((EAST - 200, 10, 0, NORTH + 100, 0, -10))
    made.SetProjection(crs)
    row = struct.pack("100d", *[height(10 * i - 195) for i in range(100)])
    made.WriteRaster(0, 0, 100, 20, 20 * row)
    return made


def heights_of(roads, tmp_path):
    roads.convert().write(tmp_path / "out.gpkg")
    package = ogr.Open(str(tmp_path / "out.gpkg"))
    feature = package.GetLayer("alignments").GetNextFeature()
    return [(x - EAST, z) for x, _, z in feature.GetGeometryRef().GetPoints()]


@pytest.mark.parametrize("void", [math.nan, math.inf, -9999, 32767, 3.4e38, "mask", "mask inside"])
def test_a_void_is_never_a_height(tmp_path, void):
    masked = isinstance(void, str)
    made = raster(tmp_path / "t.tif",
                  lambda east: (0 if masked else void) if 200 < east < 300 else 100)
    made.GetRasterBand(1).SetNoDataValue(-1)
    if masked:
        gdal.SetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", str(void == "mask inside"))
        made.CreateMaskBand(gdal.GMF_PER_DATASET)
        gdal.SetThreadLocalConfigOption("GDAL_TIFF_INTERNAL_MASK", None)
        made.GetRasterBand(1).GetMaskBand().WriteRaster(
            0, 0, 100, 20, 20 * (40 * b"\xff" + 10 * b"\0" + 50 * b"\xff"))
    del made
    roads = design(tmp_path, STRAIGHT, terrain=tmp_path / "t.tif")
    assert "no heights under" in str(roads.inspect().warnings)
    assert all(z == pytest.approx(100) for _, z in heights_of(roads, tmp_path))


def test_scale_offset_and_pixel_is_point_whatever_the_host_has_set(tmp_path):
    made = raster(tmp_path / "t.tif", lambda east: east)
    made.SetMetadataItem("AREA_OR_POINT", "Point")
    made.GetRasterBand(1).SetScale(0.05)
    made.GetRasterBand(1).SetOffset(300)
    del made
    gdal.SetConfigOption("GTIFF_POINT_GEO_IGNORE", "YES")
    try:
        roads = design(tmp_path, STRAIGHT, terrain=tmp_path / "t.tif")
        assert gdal.GetConfigOption("GTIFF_POINT_GEO_IGNORE") == "YES"
    finally:
        gdal.SetConfigOption("GTIFF_POINT_GEO_IGNORE", None)
    assert all(z == pytest.approx(300 + 0.05 * x) for x, z in heights_of(roads, tmp_path))


def test_a_road_in_feet_keeps_its_numbers_on_a_map_in_survey_feet(tmp_path):
    raster(tmp_path / "t.tif", lambda east: 100 + east / 10, "EPSG:2289")
    roads = design(tmp_path, STRAIGHT, "ft", terrain=tmp_path / "t.tif", crs="EPSG:2289")
    assert all(z == pytest.approx(100 + x / 10, abs=0.01) for x, z in heights_of(roads, tmp_path))


def test_an_unknown_datum_shift_is_named(tmp_path):
    raster(tmp_path / "t.tif", crs="+proj=utm +zone=32 +ellps=intl +y_0=0")
    gdal.Translate(str(tmp_path / "u.tif"), str(tmp_path / "t.tif"),
                   outputBounds=[EAST - 900, NORTH + 900, EAST + 900, NORTH - 900])
    roads = design(tmp_path, STRAIGHT, terrain=tmp_path / "u.tif", crs="EPSG:32632")
    assert "no datum shift is known" in str(roads.inspect().warnings)


def grid(columns, rows, cell, values):
    return (f"ncols {columns}\nnrows {rows}\nxllcorner {EAST - 100}\nyllcorner {NORTH - 100}\n"
            f"cellsize {cell}\n{values}\n")


BAD_GRIDS = {
    "huge": (grid(2 * 10 ** 9, 2 * 10 ** 9, 1, "1 2"), "is not a GeoTIFF"),
    "cut": (grid(8, 2, 100, "100 " * 9), "declares 16 cells, but holds 9 values"),
    "extra": (grid(8, 2, 100, "100 " * 17), "holds 17 values"),
    "word": (grid(8, 2, 100, "100 " * 15 + "n/a"), 'line 6: "n/a" is not a number'),
    "mark": ("\ufeff" + grid(8, 2, 100, "100 " * 16), "byte-order mark"),
    "no size": (grid(8, 2, 0, "100 " * 16), "where on the map"),
    "high": (grid(8, 2, 100, "1e30 " * 16), "no heights"),
}


@pytest.mark.parametrize("name", BAD_GRIDS)
def test_a_bad_raster_is_refused(refused, tmp_path, name):
    content, cause = BAD_GRIDS[name]
    design(tmp_path, STRAIGHT)
    assert cause in refused("t.asc", content, "check", "road.xml", "--terrain", "t.asc")


@pytest.mark.parametrize("form", ["AAIGrid", "GSAG", "XYZ"])
@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_rasters_of_text(tmp_path, form, line_end):
    gdal.Translate(str(tmp_path / "t.grd"), raster("/vsimem/source.tif", lambda east: east / 8),
                   format=form)
    edit(tmp_path / "t.grd", lambda b: b.replace(b"\r", b"").replace(b"\n", line_end))
    roads = design(tmp_path, STRAIGHT, terrain=tmp_path / "t.grd")
    assert all(z == pytest.approx(x / 8, abs=1e-3) for x, z in heights_of(roads, tmp_path))


def test_a_raster_too_fine_to_mesh(tmp_path):
    made = gdal.GetDriverByName("GTiff").Create(
        str(tmp_path / "t.tif"), 10 ** 6, 10 ** 6, 1, gdal.GDT_Float32,
        ["TILED=YES", "SPARSE_OK=YES", "BLOCKXSIZE=4096", "BLOCKYSIZE=4096"])
    made.SetGeoTransform((EAST, 1e-4, 0, NORTH + 50, 0, -1e-4))
    del made
    design(tmp_path, STRAIGHT)
    with pytest.raises(api.Error, match="over 10 million cells"):
        api.open(tmp_path / "road.xml", terrain=tmp_path / "t.tif").check()


def test_a_view_without_end(refused, tmp_path):
    design(tmp_path, STRAIGHT).convert().write(tmp_path / "a.gpkg")
    with sqlite3.connect(tmp_path / "a.gpkg") as database:
        database.executescript("""
            CREATE VIEW v AS WITH c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c)
                SELECT x AS fid, geom FROM c, alignments;
            INSERT INTO gpkg_contents (table_name, data_type) VALUES ('v', 'features');
            INSERT INTO gpkg_geometry_columns
                SELECT 'v', 'geom', 'LINESTRING', srs_id, z, m
                FROM gpkg_geometry_columns LIMIT 1;""")
    assert "recursive" in refused("v.gpkg", (tmp_path / "a.gpkg").read_bytes(),
                                  "check", "v.gpkg", "--layer", "v")


def blocked(roads, path):
    result = roads.check(obstacles=path)
    return "obstacle" in result.data()["alignments"][0]["sight"]["forward"]["stopping"]["limit"]


def test_a_wall_across_the_road_blocks_it_however_it_is_saved(tmp_path):
    roads = design(tmp_path, STRAIGHT, crs="EPSG:32632")
    wall = [[EAST + 300, NORTH - 50], [EAST + 300, NORTH + 50]]
    for content in (geojson([[*end, -1e39] for end in wall], crs="EPSG:32632", height=3),
                    geojson(wall, crs="EPSG:32632", height="2,5")):
        (tmp_path / "a.json").write_text(content)
        assert blocked(roads, tmp_path / "a.json")
    utm = osr.SpatialReference()
    utm.ImportFromEPSG(32632)
    ends = osr.CoordinateTransformation(utm, utm.CloneGeogCS()).TransformPoints(wall)
    for mode, blocks in ("relativeToGround", True), ("clampToGround", True), ("absolute", False):
        (tmp_path / f"{mode}.kml").write_text(kml([(lon, lat, 5) for lat, lon, _ in ends], mode))
        assert blocked(roads, tmp_path / f"{mode}.kml") == blocks
    (tmp_path / "b.json").write_text(geojson(wall, None, crs="EPSG:32632"))
    assert "1 point(s)" in str(roads.check(obstacles=tmp_path / "b.json").warnings)


@pytest.fixture
def mock_server():
    """The port of a server on this machine that hangs up, and a list of those who called."""
    callers = []

    def serve():
        try:
            while True:
                connection, caller = server.accept()
                callers.append(caller)
                connection.close()
        except OSError:
            pass
    with socket.create_server(("127.0.0.1", 0)) as server:
        thread = threading.Thread(target=serve)
        thread.start()
        yield server.getsockname()[1], callers
        server.shutdown(socket.SHUT_RDWR)
        thread.join()


@pytest.mark.parametrize("sidecar", [".aux.xml", ".ovr", ".msk"])
@pytest.mark.parametrize("name", ["t.tif", "t.asc"])
def test_no_sidecar_of_a_raster_leads_to_a_server(tmp_path, mock_server, name, sidecar):
    port, callers = mock_server
    gdal.Translate(str(tmp_path / name), raster("/vsimem/source.tif"))
    source = f"PG:host=127.0.0.1 port={port} dbname=a table=a"
    (tmp_path / (name + sidecar)).write_text(
        f'<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">{source}</MDI>'
        "</Metadata></PAMDataset>" if sidecar == ".aux.xml" else
        '<VRTDataset rasterXSize="100" rasterYSize="20" subClass="VRTWarpedDataset">'
        '<VRTRasterBand band="1" subClass="VRTWarpedRasterBand"/><GDALWarpOptions>'
        f"<SourceDataset>{source}</SourceDataset></GDALWarpOptions></VRTDataset>")
    try:
        design(tmp_path, STRAIGHT, terrain=tmp_path / name)
    except api.Error as error:
        assert "names another file" in str(error)
    assert callers == []


def test_no_grid_is_fetched_even_if_proj_is_told_to(roadlint, tmp_path, mock_server, monkeypatch):
    port, callers = mock_server
    monkeypatch.setenv("PROJ_NETWORK", "ON")
    monkeypatch.setenv("PROJ_NETWORK_ENDPOINT", f"http://127.0.0.1:{port}")
    monkeypatch.setenv("PROJ_USER_WRITABLE_DIRECTORY", str(tmp_path))
    design(tmp_path, STRAIGHT)
    raster(tmp_path / "t.tif")
    crs = f"+proj=utm +zone=32 +ellps=intl +nadgrids=http://127.0.0.1:{port}/grid.tif"
    done = subprocess.run([roadlint.path, "check", "road.xml", "--crs", crs, "--terrain", "t.tif"],
                          cwd=tmp_path, capture_output=True, timeout=120)
    assert done.returncode in (0, 1, 2)
    assert callers == []
