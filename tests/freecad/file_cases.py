"""The files that a road reads. Run inside freecadcmd by test_workbench.py."""

import json
import shutil

import pytest
import roadlint as api

from roadlint_freecad import actions
from roadlint_freecad.outcome import outcome_of

TIGHT = [{"point": [0, 0]}, {"point": [600, 0], "radius_m": 300}, {"point": [600, 500]}]
WIDE = [{"point": [0, 900]}, {"point": [1600, 900], "radius_m": 700}, {"point": [1600, 2500]}]


def drawn(path, **polygons):
    api.build(*({"name": name, "polygon": each} for name, each in polygons.items())
              ).convert().write(path)
    return path


def saved(path, **keys):
    path.write_text(json.dumps({"format_version": 1, **keys}))
    return str(path)


def radius(road):
    return round(outcome_of(road).result.data()["alignments"][0]["curves"][0]["radius_m"])


def reported(road, folder):
    actions.write_report(road, folder / "report.json")
    warnings = json.loads((folder / "report.json").read_text())["warnings"]
    assert warnings == outcome_of(road).warnings
    return "\n".join(warnings)


def test_another_alignment_never_takes_a_roads_place(document, tmp_path):
    path = drawn(tmp_path / "two.xml", A=WIDE, B=TIGHT)
    _, road = actions.import_file(document, path)
    road.Project = saved(tmp_path / "project.json", alignment="A")
    document.recompute()
    assert radius(road) == 300
    drawn(path, A=WIDE)
    with pytest.raises(api.Error, match='no alignment is named "B"'):
        actions.reload(road)
    assert radius(road) == 300
    road.Project, road.SourceFile = "", str(drawn(tmp_path / "revised.xml", C=WIDE))
    assert radius(road) == 700


def test_no_input_of_any_road_is_overwritten(document, tmp_path):
    road, other = actions.new_design(document, TIGHT), actions.new_design(document, WIDE)
    walls = drawn(tmp_path / "walls è.dxf", wall=WIDE)
    road.Project = saved(tmp_path / "project.json", obstacles=f"absent.dxf; {walls.name}")
    for name in "log.csv", "listed.csv":
        (tmp_path / name).write_text("time_s,x_m,y_m\n" + "".join(
            f"{i / 10},{2 * i},898\n" for i in range(400)))
    (tmp_path / "manifest.csv").write_text("file,driver\nlisted.csv,1\n")
    road.DriveLog, other.Manifest = str(tmp_path / "log.csv"), str(tmp_path / "manifest.csv")
    for path in tmp_path.iterdir():
        before = path.read_bytes()
        for write, obj in (actions.export, road), (actions.write_report, other):
            with pytest.raises(api.Error, match="never overwritten"):
                write(obj, path)
        assert path.read_bytes() == before


def test_a_pack_that_the_project_names_is_noticed_when_it_arrives(document, tmp_path):
    road = actions.new_design(document, TIGHT)
    road.Project = saved(tmp_path / "project.json", standard="pack.json")
    assert "pack.json" in outcome_of(road).problem
    saved(tmp_path / "pack.json", extends="dm2001", title="Ours")
    assert radius(road) == 300


def test_a_changed_terrain_is_pointed_out_if_it_gave_the_profile(document, samples, tmp_path):
    def slope(rise):
        row = " ".join(str(100 + rise * i) for i in range(20)) + "\n"
        terrain.write_text("ncols 20\nnrows 20\nxllcorner -200\nyllcorner -200\ncellsize 50\n"
                           + row * 20)

    terrain = tmp_path / "ground.asc"
    slope(1)
    road, = actions.import_file(document, drawn(tmp_path / "a.xml", A=TIGHT), terrain=terrain)
    designed, = actions.import_file(document, samples / "compliant_c1.xml", terrain=terrain)
    assert "has changed" not in reported(road, tmp_path)
    slope(8)
    assert "ground.asc has changed" in reported(road, tmp_path)
    assert "has changed" not in str(outcome_of(designed).warnings)
    actions.reload(road)
    assert "has changed" not in reported(road, tmp_path)


def test_a_changed_sidecar_is_pointed_out(document, corpus, tmp_path):
    for path in corpus.glob("gis/wisconsin_hy88_ft.*"):
        shutil.copy(path, tmp_path / f"road{path.suffix}")
    road, = actions.import_file(document, tmp_path / "road.shp", alignment="Hy 88")
    crs = tmp_path / "road.prj"
    crs.write_text(crs.read_text().replace("0.3048", "1.3048"))
    assert "road.prj has changed" in outcome_of(road).warnings[0]


def test_reports_say_what_of_the_project_is_not_applied(document, tmp_path):
    path, project = drawn(tmp_path / "a.xml", A=TIGHT), tmp_path / "project.json"
    road, = actions.import_file(document, path, project=saved(project, crs="EPSG:32632"))
    polygon = actions.new_design(document, TIGHT)
    polygon.Project = str(project)
    assert "'crs' applies only" in reported(polygon, tmp_path)
    path.unlink()
    assert "project.json" not in reported(road, tmp_path)
    saved(project, crs="EPSG:32632", reverse=True)
    assert "project.json has changed" in reported(road, tmp_path)
    actions.make_editable(road)
    warnings = reported(road, tmp_path)
    assert "'reverse' turns only" in warnings and "'crs'" not in warnings
    actions.make_editable(road)
    road.Lang = "it"
    assert "inverte solo" in outcome_of(road).warnings[0]
    road.Lang, road.Project = "en", ""
    assert reported(road, tmp_path) == ""


def test_a_polygon_says_that_it_keeps_its_profile(document, samples, tmp_path):
    road, = actions.import_file(document, samples / "compliant_c1.xml")
    actions.make_editable(road)
    own = json.loads(road.Snapshot)["alignments"][0]["profiles"][0]["name"]
    for name, warned in (own, False), ("Another", True):
        road.Project = saved(tmp_path / "project.json", profile=name)
        assert ("'profile' applies only" in reported(road, tmp_path)) == warned
