"""Run inside freecadcmd by test_workbench.py."""

import json
import math
import shutil
import xml.etree.ElementTree as ElementTree

import FreeCAD
import Part
import pytest
import roadlint as api
from FreeCAD import Vector

from roadlint_freecad import actions, options, shapes, solids
from roadlint_freecad.origin import origin_of
from roadlint_freecad.outcome import outcome_of

CORNER = [{"point": [0, 0]}, {"point": [600, 0], "radius_m": 300}, {"point": [600, 500]}]


def findings(road):
    return outcome_of(road).view["findings"]


def failed(road):
    return {(each["rule"], each["element"]) for each in findings(road) if each["verdict"] == "fail"}


def radii(road):
    return [c["radius_m"] for c in outcome_of(road).result.data()["alignments"][0]["curves"]]


def exported_start(road, folder):
    actions.export(road, folder / "out.xml")
    north, east = ElementTree.parse(folder / "out.xml").find(".//{*}Start").text.split()
    return float(east), float(north)


def corner_sketch(document):
    """300 m east, a quarter circle of 300 m to the left, and 200 m north."""
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry([
        Part.LineSegment(Vector(0, 0), Vector(300e3, 0)),
        Part.ArcOfCircle(Part.Circle(Vector(300e3, 300e3), Vector(0, 0, 1), 300e3),
                         -math.pi / 2, 0),
        Part.LineSegment(Vector(600e3, 300e3), Vector(600e3, 500e3))])
    document.recompute()
    return sketch


def test_a_road_on_the_map_is_drawn_near_the_origin_in_millimetres(document, samples, tmp_path):
    road, = actions.import_file(document, samples / "compliant_c1.xml")
    assert origin_of(document) == (512000, 5034000)
    stated = ElementTree.parse(samples / "compliant_c1.xml").find(".//{*}Alignment").get("length")
    assert road.Shape.Length == pytest.approx(1000 * float(stated), abs=1)
    assert road.Shape.Vertexes[0].Point.Length < 1e-3
    document.MapOrigin.East = 511000
    road.Placement = FreeCAD.Placement(Vector(5, 5, 0), FreeCAD.Rotation())
    document.recompute()
    assert tuple(road.Shape.Vertexes[0].Point) == pytest.approx((1e6, 0, 0), abs=1e-3)
    assert exported_start(road, tmp_path) == pytest.approx((512000, 5034000))
    far, = actions.import_file(document, samples / "osovana.xml")
    assert origin_of(document) == (511000, 5034000)
    assert "far from the map origin" in outcome_of(far).warnings[-1]


@pytest.mark.parametrize("name, chosen", [
    ("osovana.xml", {"road_class": "F2", "existing": True}), ("tabella.csv", {"reverse": True}),
    ("us_feet.xml", {"standard": "aashto2011", "design_speed": "50mph", "emax": 6})])
def test_the_findings_are_the_librarys(document, samples, name, chosen):
    road, = actions.import_file(document, samples / name, **chosen)
    expected = api.open(samples / name, **chosen).check().data("view")["alignments"][0]
    assert findings(road) == expected["findings"]


def test_real_files_give_the_librarys_verdicts(document, corpus):
    for path in sorted((corpus / "landxml").glob("*.xml"))[::4]:
        expected = api.open(path).check().data("view")["alignments"]
        roads = actions.import_file(document, path)
        assert [outcome_of(road).view["counts"] for road in roads] == [
            each["counts"] for each in expected], path
        assert all(road.Shape.isValid() for road in roads), path


def test_a_property_rechecks_even_before_a_recompute(document):
    road = actions.new_design(document, CORNER)
    assert ("dm2001/radius-min", 2) not in failed(road)
    road.Class = "A"  # whose least radius is 339 m
    assert ("dm2001/radius-min", 2) in failed(road)
    road.DesignSpeed = "fast"
    assert outcome_of(road).view == {}
    assert "design-speed" in outcome_of(road).problem


def test_the_classes_offered_are_the_packs(root):
    pack = json.loads((root / "checks/packs/dm2001.json").read_text())
    assert options.CHOICES["class"] == list(pack["tables"]["classes"])


def test_an_edited_project_file_is_noticed(document, tmp_path):
    road = actions.new_design(document, CORNER)
    road.Project = str(tmp_path / "project.json")
    assert "project.json" in outcome_of(road).problem
    for name, fails in ("C1", False), ("A", True):
        (tmp_path / "project.json").write_text(json.dumps({"format_version": 1, "class": name}))
        assert (("dm2001/radius-min", 2) in failed(road)) == fails


def test_a_pack_that_only_the_project_names_is_noticed(document, samples, tmp_path, monkeypatch):
    def set_least_time(seconds):
        (tmp_path / "pack.json").write_text(json.dumps({
            "format_version": 1, "extends": "dm2001", "title": "Ours",
            "rules": {"dm2001/arc-min-length": {"limits": {"time_s": seconds}}}}))

    set_least_time(3)
    (tmp_path / "project.json").write_text('{"format_version": 1, "standard": "pack.json"}')
    monkeypatch.chdir(tmp_path)
    road, = actions.import_file(document, samples / "osovana.xml", project="project.json")
    monkeypatch.chdir("/")
    assert ("dm2001/arc-min-length", 2) not in failed(road)  # 95 m take 4.8 s at 71 km/h
    set_least_time(10)
    assert ("dm2001/arc-min-length", 2) in failed(road)


def test_a_reading_option_added_to_the_project_is_noticed(document, samples, tmp_path):
    project = tmp_path / "project.json"
    project.write_text('{"format_version": 1}')
    road, = actions.import_file(document, samples / "osovana.xml", project=project)
    assert radii(road) == pytest.approx([180, -200])
    project.write_text('{"format_version": 1, "reverse": true}')
    assert radii(road) == pytest.approx([200, -180]) and not outcome_of(road).warnings
    polygon = actions.new_design(document, CORNER)
    polygon.Project = str(project)
    assert "'reverse' turns only" in outcome_of(polygon).warnings[0]
    sketched = actions.link_shapes([(corner_sketch(document), [])])
    sketched.Project = str(project)
    assert "'reverse' turns only" in outcome_of(sketched).warnings[0]
    sketched.Reverse = True
    assert radii(sketched) and not outcome_of(sketched).warnings
    project.write_text('{"format_version": 1, "reverse": false, "direction": "reverse"}')
    assert radii(polygon) and not outcome_of(polygon).warnings


def test_a_polygon_is_edited_undone_and_redone(document):
    road = actions.new_design(document, CORNER)
    before = pytest.approx(1000 * (500 + 150 * math.pi))
    after = pytest.approx(1000 * (300 + 200 * math.pi))
    assert road.Shape.Length == before
    actions.edit_vertex(road, 1, radius_m=400)
    assert (road.Shape.Length, radii(road)) == (after, [pytest.approx(400)])
    document.undo()
    assert (road.Shape.Length, radii(road)) == (before, [pytest.approx(300)])
    document.redo()
    assert (road.Shape.Length, radii(road)) == (after, [pytest.approx(400)])
    actions.insert_vertex(road, 2)
    assert actions.vertices(road)[3]["point"] == [600, 750]
    actions.remove_vertex(road, 0)
    assert road.Shape.Length == pytest.approx(750e3)


def test_overlapping_bends_keep_the_shape_and_lose_the_verdicts(document, samples, reopen,
                                                                tmp_path):
    road, = actions.import_file(document, samples / "osovana.xml")
    verdicts = failed(road)
    actions.make_editable(road)
    assert failed(road) == verdicts
    actions.edit_vertex(road, 2, radius_m=900)
    road = reopen(document).Road
    assert outcome_of(road).problem.startswith('the bends at point "V2" and point "V3" overlap')
    assert outcome_of(road).view == {}
    assert road.Shape.Length == pytest.approx(1340.3e3)
    for write, name in (actions.write_report, "r.html"), (actions.export, "r.xml"):
        with pytest.raises(api.Error, match="overlap"):
            write(road, tmp_path / name)
        assert not (tmp_path / name).exists()
    actions.edit_vertex(road, 2, radius_m=-1)
    assert outcome_of(road).problem.startswith('point "V3": radius_m')
    actions.edit_vertex(road, 2, radius_m=200)
    assert failed(road) == verdicts


def test_a_polygon_keeps_the_profile_and_the_stations(document, samples):
    road, = actions.import_file(document, samples / "us_feet.xml")
    before = outcome_of(road).result.data()["alignments"][0]
    actions.make_editable(road)
    after = outcome_of(road).result.data()["alignments"][0]
    for key in ("name", "profiles", "start_station_m", "file_unit", "stated", "crs"):
        assert after[key] == before[key]


def test_a_document_reopens_whole_without_its_source(document, samples, reopen, tmp_path):
    copy = shutil.copy(samples / "compliant_c1.xml", tmp_path / "straße.xml")
    road, = actions.import_file(document, copy, road_class="B")
    view, length = outcome_of(road).view, road.Shape.Length
    copy.unlink()
    road = reopen(document).Road
    assert outcome_of(road).view == view
    assert "straße.xml cannot be found" in outcome_of(road).warnings[0]
    road.touch()
    road.Document.recompute()
    assert road.Shape.Length == pytest.approx(length)
    assert exported_start(road, tmp_path) == pytest.approx((512000, 5034000))


def test_a_document_of_format_1_opens(root):
    document = FreeCAD.openDocument(str(root / "tests/freecad/format_1.FCStd"))
    assert [[round(radius) for radius in radii(road)] for road in (
        document.Road, document.Road001, document.Road002)] == [[180, -200], [300], [300]]
    assert document.Road.Class == "C2"
    FreeCAD.closeDocument(document.Name)


def test_what_a_later_release_saved_is_refused_by_name(document, reopen):
    first, second = actions.new_design(document), actions.new_design(document)
    first.FormatVersion = 2
    second.addProperty("App::PropertyString", "NewIdea", options.MORE)
    second.NewIdea = "yes"
    document = reopen(document)
    assert "format 2" in outcome_of(document.Road).problem
    assert "unknown option 'new-idea'" in outcome_of(document.Road001).problem


def test_what_a_format_loses_is_told(document, samples, tmp_path):
    road, = actions.import_file(document, samples / "compliant_c1.xml")
    assert actions.export(road, tmp_path / "road.xml") == []
    assert "no profile" in actions.export(road, tmp_path / "road.dxf")[0]
    road, = actions.import_file(document, samples / "osovana.xml")
    actions.make_editable(road)
    road.Snapshot = road.Snapshot.replace("Osovana", "Osovana \U0010FFF0")
    assert "font" in actions.write_report(road, tmp_path / "road.pdf")[0]


def test_a_changed_file_is_pointed_out_and_reloaded(document, samples, tmp_path):
    path = shutil.copy(samples / "osovana.xml", tmp_path / "road.xml")
    road, = actions.import_file(document, path)
    with pytest.raises(api.Error, match="never overwritten"):
        actions.export(road, path)
    api.build({"polygon": CORNER}).convert().write(path)
    assert "has changed" in outcome_of(road).warnings[0]
    for name in "report.html", "report.txt":
        assert actions.write_report(road, tmp_path / name) == []
        assert "has changed" in (tmp_path / name).read_text()
    assert "has changed" in actions.write_report(road, tmp_path / "report.csv")[0]
    actions.reload(road)
    assert (radii(road), outcome_of(road).warnings) == (pytest.approx([300]), [])
    road.Reverse = True
    document.recompute()
    path.unlink()
    assert radii(road) == pytest.approx([-300])


def test_a_failed_import_leaves_nothing(document, samples, tmp_path):
    (tmp_path / "cut.xml").write_bytes((samples / "osovana.xml").read_bytes()[:900])
    with pytest.raises(api.Error, match="cut.xml"):
        actions.import_file(document, tmp_path / "cut.xml")
    with pytest.raises(api.Error, match="'Z' is none of"):
        actions.import_file(document, samples / "osovana.xml", road_class="Z")
    assert document.Objects == []


def test_a_road_follows_its_sketch(document, reopen, tmp_path):
    sketch = corner_sketch(document)
    road = actions.link_shapes([(sketch, [])])
    assert radii(road) == pytest.approx([300])
    document = reopen(document)
    sketch, road = document.Sketch, document.Road
    assert radii(road) == pytest.approx([300])
    sketch.delGeometry(2)
    assert "recompute" in outcome_of(road).problem
    part = document.addObject("App::Part")
    part.addObject(sketch)
    part.Placement.Base = Vector(7e3, 0, 0)
    sketch.Placement.Base = Vector(0, 2e3, 0)
    document.MapOrigin.North = 5e6
    document.recompute()
    assert road.Shape.Length == pytest.approx(1000 * (300 + 150 * math.pi))
    assert exported_start(road, tmp_path) == pytest.approx((7, 5e6 + 2), abs=1e-6)
    document.removeObject("Sketch")
    assert "deleted" in outcome_of(road).problem


def moved(document, kind, child, east_m):
    holder = document.addObject(kind)
    holder.setLink([child]) if kind == "App::LinkGroup" else holder.addObject(child)
    holder.Placement.Base = Vector(1000 * east_m, 0, 0)
    return holder


def link_to(document, original, east_m):
    link = document.addObject("App::Link")
    link.LinkedObject = original
    link.Placement.Base = Vector(1000 * east_m, 0, 0)
    return link


def test_a_link_lies_where_its_holders_put_it(document, tmp_path):
    link = link_to(document, corner_sketch(document), 1)
    moved(document, "App::Part", moved(document, "App::LinkGroup", link, 20), 300)
    document.recompute()
    road = actions.link_shapes([(link, [])])
    assert exported_start(road, tmp_path) == pytest.approx((321, 0), abs=1e-6)


def test_an_edge_picked_through_a_link_is_not_the_originals(document, tmp_path):
    sketch = corner_sketch(document)
    part = moved(document, "App::Part", sketch, 7)
    link = link_to(document, part, 50)
    document.recompute()
    assert shapes.picked(part, "Sketch.Edge1") == (sketch, "Edge1")
    assert shapes.picked(part, "Sketch.") == shapes.picked(sketch, "") == (sketch, "")
    source, name = shapes.picked(link, "Sketch.Edge1")
    road = actions.link_shapes([(source, [name])])
    assert exported_start(road, tmp_path) == pytest.approx((50, 0), abs=1e-6)


def test_a_solid_lies_where_its_holders_put_it(document):
    link = link_to(document, document.addObject("Part::Box"), 1)
    moved(document, "App::Part", link, 20)
    road, chosen = actions.new_design(document), {}
    actions.block_view(road, [link])
    solids.add_to(chosen, road, (5000, 0))
    assert Part.read(chosen["obstacles"].rstrip(";")).BoundBox.XMin == pytest.approx(5021)


def test_solids_do_not_displace_the_projects_obstacles(document, tmp_path):
    box, road = document.addObject("Part::Box"), actions.new_design(document)
    actions.block_view(road, [box])
    road.Project = str(tmp_path / "project.json")
    for key, value in ("obstacles", "walls.dxf"), ("obstacle_units", "ft"):
        (tmp_path / "project.json").write_text(json.dumps({"format_version": 1, key: value}))
        assert outcome_of(road).problem.startswith("with Solids, give the project file's")


def test_a_wall_made_from_the_road_is_refused(document):
    road, wall = actions.new_design(document), document.addObject("Part::Extrusion")
    wall.Base, wall.Dir = road, Vector(0, 0, 3000)
    document.recompute()
    with pytest.raises(api.Error, match="is made from the road"):
        actions.block_view(road, [wall])
    assert road.Solids == []


def test_a_road_in_a_moved_part_gives_no_verdict(document):
    road = actions.new_design(document)
    part = moved(document, "App::Part", road, 0)
    assert outcome_of(road).view
    part.Placement.Base = Vector(7e3, 0, 0)
    assert "part that has been moved" in outcome_of(road).problem


def test_a_sketch_on_an_upright_plane_is_no_straight_road(document):
    sketch = corner_sketch(document)
    sketch.Placement.Rotation = FreeCAD.Rotation(Vector(1, 0, 0), 90)
    document.recompute()
    with pytest.raises(api.Error, match="not drawn in plan"):
        actions.link_shapes([(sketch, [])])


def test_a_sketch_in_error_gives_no_verdict(document):
    import Sketcher
    sketch = corner_sketch(document)
    road = actions.link_shapes([(sketch, [])])
    sketch.addConstraint([Sketcher.Constraint("Radius", 1, radius) for radius in (3e5, 4e5)])
    document.recompute()
    assert outcome_of(road).problem == "Sketch has an error, so its shape is out of date"


def test_an_error_behind_the_source_gives_no_verdict(document):
    import Sketcher
    sketch, copy = corner_sketch(document), document.addObject("Part::Compound")
    copy.Links = [sketch]
    link = link_to(document, sketch, 0)
    document.recompute()
    roads = [actions.link_shapes([(source, [])]) for source in (link, copy)]
    sketch.addConstraint([Sketcher.Constraint("Radius", 1, radius) for radius in (2e5, 4e5)])
    document.recompute()
    assert [outcome_of(road).problem for road in roads] == [
        "Sketch has an error, so its shape is out of date"] * 2
    sketch.delConstraint(1)
    document.recompute()
    assert not any(outcome_of(road).problem for road in roads)


def test_some_edges_make_a_road_if_they_join(document):
    sketch = corner_sketch(document)
    assert actions.link_shapes([(sketch, ["Edge2", "Edge3"])]).Shape.Length == pytest.approx(
        1000 * (200 + 150 * math.pi))
    other = corner_sketch(document)
    other.Placement.Base = Vector(0, 2e6, 0)
    count = len(document.Objects)
    with pytest.raises(api.Error, match="2 separate lines"):
        actions.link_shapes([(sketch, []), (other, [])])
    assert len(document.Objects) == count


def test_a_draft_wire_becomes_a_polygon(document):
    import Draft
    wire = Draft.make_wire([Vector(0, 0), Vector(600e3, 0), Vector(1000e3, 300e3)])
    document.recompute()
    road = actions.link_shapes([(wire, [])])
    assert ("geometry/kink", 2) in failed(road)
    wire.FilletRadius = 450e3
    document.recompute()
    assert radii(road) == pytest.approx([450])
    actions.make_editable(road)
    assert actions.vertices(road)[1]["point"] == pytest.approx([600, 0], abs=1e-6)
    document.undo()
    assert road.Source[0][0] is wire


def test_the_manuals_script_runs(document, root, tmp_path, monkeypatch):
    (tmp_path / "samples").symlink_to(root / "samples")
    monkeypatch.chdir(tmp_path)
    exec((root / "docs/freecad.md").read_text().split("```python")[1].split("```")[0])
    assert api.open("road.xml").polygon()[2]["radius_m"] == pytest.approx(400)
    assert "80 km/h" in (tmp_path / "report.html").read_text()
