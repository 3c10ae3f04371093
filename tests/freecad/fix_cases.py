"""Redesigns, run inside FreeCAD's window by test_workbench.py."""

import json
import os
import pathlib
import shutil

import FreeCAD
import FreeCADGui
import numpy
import pytest
import roadlint as api

import window as ui
from object_cases import CORNER, corner_sketch, failed, radii
from roadlint_freecad import actions, fixing
from roadlint_freecad.gui.qt import Qt, QtCore, QtWidgets
from roadlint_freecad.gui.scene import PROPOSED
from roadlint_freecad.outcome import outcome_of
from window_cases import RED, click_finding, docks, failures  # noqa: F401

BLUE = "#1f6fb5"


@pytest.fixture
def osovana(document, samples, tmp_path):
    shutil.copy(samples / "osovana.xml", tmp_path)
    road, = actions.import_file(document, tmp_path / "osovana.xml", road_class="C2")
    return road


def state(road):
    """All that a document holds of a road."""
    return (len(road.Document.Objects), round(road.Shape.Length, 3), outcome_of(road).view,
            {name: repr(getattr(road, name)) for name in road.PropertiesList if name != "Shape"})


def exported_failures(road, folder, **chosen):
    actions.export(road, folder / "out.xml")
    checked = api.open(folder / "out.xml").check(**chosen).data()["alignments"][0]
    return {each["rule"] for each in checked["findings"] if each["verdict"] == "fail"}


def column(panel, number):
    return [panel.table.item(row, number).text().replace("\N{NO-BREAK SPACE}", " ")
            for row in range(panel.table.rowCount())]


def test_preview_cancel_apply_undo_redo_and_reopen(
        docks, document, osovana, samples, tmp_path, reopen):  # noqa: F811
    before, steps = state(osovana), document.UndoCount
    panel = ui.preview("Roadlint_FixAll")
    assert len(ui.places_of(PROPOSED, "fix_all")) > 200 and len(ui.places_of(RED)) > 200
    assert column(panel, 1) == ["R 180", "R 200"]
    assert all(each.count("A ") == 2 for each in column(panel, 2))
    # Its lanes are too narrow for C2, which no line can mend.
    assert panel.banner.text().endswith("no plan rule fails. Other failures remain: 1.")
    assert BLUE not in panel.banner.styleSheet()
    assert "follow its file no longer" in panel.summary.toPlainText()
    assert state(osovana) == before
    panel.cancel.click()
    assert len(ui.places_of(PROPOSED)) == 0 and docks.fix is None
    assert (state(osovana), document.UndoCount) == (before, steps)

    panel = ui.preview("Roadlint_FixAll")
    shown = panel.proposal.after.view
    panel.apply.click()
    assert len(ui.places_of(PROPOSED, "fix_applied")) == 0 and docks.fix is None
    assert (document.UndoCount, document.UndoNames[0]) == (steps + 1, "Fix road")
    assert outcome_of(osovana).view == shown and docks.panel.bends.isVisible()
    assert exported_failures(osovana, tmp_path, road_class="C2") == {"dm2001/lane-width"}
    assert abs(radii(osovana)[1]) >= 400  # 5.2.2, beside a tangent of 300 m or more
    after = state(osovana)
    document.undo()
    assert state(osovana) == before
    document.redo()
    assert state(osovana) == after
    assert (tmp_path / "osovana.xml").read_bytes() == (samples / "osovana.xml").read_bytes()
    with pytest.raises(api.Error, match="never overwritten"):
        actions.export(osovana, tmp_path / "osovana.xml")
    assert outcome_of(reopen(document).Road).view["findings"] == shown["findings"]


def test_limits_and_what_would_help(docks, osovana):  # noqa: F811
    panel = ui.preview("Roadlint_FixAll")
    panel.table.item(1, 0).setCheckState(Qt.Checked)
    assert not panel.apply.isEnabled()
    ui.await_preview()
    ui.screen("fix_locked")
    assert "NOT FIXED" in panel.banner.text() and RED in panel.banner.styleSheet()
    assert column(panel, 2)[1] == "="
    said = panel.summary.toPlainText()
    assert "needs at least 400 m" in said and 'Without "Locks": failures left 0' in said
    panel.table.item(1, 0).setCheckState(Qt.Unchecked)
    panel.max_shift.setText("far")
    ui.await_preview()
    assert panel.banner.text().startswith("Largest shift of a point: ")
    assert not panel.apply.isEnabled() and len(ui.places_of(PROPOSED)) == 0
    panel.max_shift.setText("0")
    panel.keep_bends.setChecked(True)
    ui.await_preview()
    assert all((each["intersection_point_moved_m"] or 0) < 0.01
               for each in panel.proposal.account["changes"])
    panel.max_shift.clear()
    panel.lamm.setCurrentIndex(2)
    panel.lamm.activated.emit(2)
    ui.await_preview()
    assert "Lamm" in panel.account.toPlainText()
    ui.press(panel, Qt.Key_Escape)
    assert docks.fix is None


def test_the_bend_of_a_finding_or_a_point(docks, document):  # noqa: F811
    road = actions.new_design(document, [
        {"point": [0, 0]}, {"point": [900, 0], "radius_m": 500},
        {"point": [1700, 600], "radius_m": 600}, {"point": [2600, 600]}])
    road.Class = "C1"
    ui.settle()
    assert ui.preview("Roadlint_FixBend").scope.currentData() == 1
    docks.fix.close()
    click_finding(docks, next(each for key, each in failures(docks).items() if key[1] == 4))
    assert ui.preview("Roadlint_FixBend").scope.currentData() == 2
    docks.fix.close()

    def from_the_menu_of(view, row):
        def choose():
            menu = QtWidgets.QApplication.activePopupWidget()
            menu.setActiveAction(menu.actions()[0])
            ui.press(menu, Qt.Key_Return)

        QtCore.QTimer.singleShot(50, choose)
        view.scrollTo(index := view.model().index(row, 0))
        view.customContextMenuRequested.emit(view.visualRect(index).center())
        return ui.await_preview()

    rows = docks.panel.findings.rows
    row = next(number for number, each in enumerate(rows) if each["element"] == 2)
    assert from_the_menu_of(docks.panel.findings, row).scope.currentData() == 1
    docks.fix.close()
    ui.settle()
    panel = from_the_menu_of(docks.panel.bends.table, 2)
    assert "at bend 2. Other failures remain" in panel.banner.text()
    panel.apply.click()
    first, second = actions.vertices(road)[1:3]
    assert not first.get("a_in_m") and second["a_in_m"] >= second["radius_m"] / 3
    assert document.UndoNames[0] == "Fix bend"
    road.Label = "Renamed"
    assert outcome_of(road).view["name"] == "Renamed"


@pytest.mark.parametrize("disturb", ["edit", "option", "undo", "delete", "close"])
def test_a_stale_preview_is_never_applied(docks, document, osovana, disturb):  # noqa: F811
    actions.make_editable(osovana)
    panel = ui.preview("Roadlint_FixAll")
    proposal = panel.proposal
    {"edit": lambda: actions.edit_vertex(osovana, 1, radius_m=190),
     "option": lambda: setattr(osovana, "Class", "F2"), "undo": document.undo,
     "delete": lambda: document.removeObject("Road"),
     "close": lambda: FreeCAD.closeDocument(document.Name)}[disturb]()
    with pytest.raises(api.Error, match="has changed"):
        proposal.apply()
    ui.settle()
    if disturb in ("delete", "close"):
        assert docks.fix is None
        return
    assert "has changed" in panel.banner.text() and not panel.apply.isEnabled()
    assert panel.scene.proposal.getNumChildren() == 0
    assert "Fix road" not in document.UndoNames
    panel.again.click()
    ui.await_preview().apply.click()
    assert document.UndoNames[0] == "Fix road"


def test_a_document_that_closes_during_the_search(docks, document, osovana):  # noqa: F811
    search = fixing.Search(osovana)
    FreeCADGui.runCommand("Roadlint_FixAll")
    FreeCAD.closeDocument(document.Name)
    ui.settle(0.2)
    assert docks.fix is None
    with pytest.raises(api.Error, match="has changed"):
        search.proposal()


def test_a_sketch_is_left_as_it_was(document, tmp_path):
    sketch = corner_sketch(document)
    road = actions.link_shapes([(sketch, [])])
    road.Class = "C1"
    document.recompute()
    drawn, before = sketch.Shape.exportBrepToString(), state(road)
    assert fixing.fix_all(road).status == "fixed"
    assert (road.Kind, road.Source) == ("polygon", [])
    assert exported_failures(road, tmp_path, road_class="C1") == set()
    assert sketch.Shape.exportBrepToString() == drawn
    document.undo()
    assert state(road) == before and road.Source[0][0] is sketch


def test_a_line_that_no_polygon_holds(docks, document, tmp_path, reopen):  # noqa: F811
    (tmp_path / "egg.json").write_text(json.dumps({"schema": 1, "alignments": [{"elements": [
        {"kind": "tangent", "length_m": 400, "start": [0, 0], "heading_start_rad": 0},
        {"kind": "clothoid", "a_m": 300, "radius_end_m": 800},
        {"kind": "arc", "length_m": 200, "radius_m": 800},
        {"kind": "clothoid", "a_m": 350, "radius_start_m": 800, "radius_end_m": 500},
        {"kind": "arc", "length_m": 200, "radius_m": 500},
        {"kind": "clothoid", "a_m": 250, "radius_start_m": 500},
        {"kind": "tangent", "length_m": 600}, {"kind": "arc", "length_m": 300, "radius_m": -600},
        {"kind": "tangent", "length_m": 400}]}]}))
    road, = actions.import_file(document, tmp_path / "egg.json", road_class="C1")
    panel = ui.preview("Roadlint_FixAll")
    assert "No polygon can hold" in panel.summary.toPlainText()
    panel.apply.click()
    assert road.Kind == "elements" and not failed(road)
    road = reopen(document).Road
    assert exported_failures(road, tmp_path, road_class="C1") == set()
    assert not ui.preview("Roadlint_FixAll").apply.isEnabled()


def test_what_needs_no_fix_or_cannot_have_one(docks, document, samples, tmp_path):  # noqa: F811
    road, = actions.import_file(document, samples / "compliant_c1.xml", road_class="C1")
    before, steps = state(road), document.UndoCount
    assert fixing.fix_all(road).status == "compliant"
    assert (state(road), document.UndoCount) == (before, steps)
    for limits, words in (({"lock_bends": [99]}, "no bend 99"), ({"road_class": "F2"}, "unknown"),
                          ({"bend": 99}, "curves")):
        with pytest.raises(api.Error, match=words):
            fixing.propose(road, **limits)
    (tmp_path / "p.json").write_text('{"format_version": 1, "lock": "1"}')
    road.Project = str(tmp_path / "p.json")
    assert "replace those of the project" in fixing.propose(road, lock_bends=[1]).warnings[0]
    document.removeObject(road.Name)
    actions.edit_vertex(actions.new_design(document, CORNER), 1, radius_m=5000)
    ui.command("Roadlint_FixAll", QtWidgets.QDialog.accept)
    assert docks.fix is None


def test_shifts_are_in_the_units_of_the_radii(docks, document, samples):  # noqa: F811
    road, = actions.import_file(document, samples / "us_feet.xml", standard="aashto2011",
                                design_speed="70mph", emax=6)
    panel = ui.preview("Roadlint_FixAll")
    shift_m = panel.proposal.account["changes"][0]["shift_m"]
    assert column(panel, 3)[0] == f"{shift_m / 0.3048:.2f} ft"
    road.DisplayUnits = "metric"
    ui.settle()
    panel.again.click()
    assert column(ui.await_preview(), 3)[0].endswith(" m")


def test_the_roads_own_check_has_the_last_word(docks, document, monkeypatch):  # noqa: F811
    road = actions.new_design(document, CORNER)
    road.Class = "C1"
    fix = api.Roads.fix
    monkeypatch.setattr(api.Roads, "fix", lambda roads, **chosen: fix(
        roads, **{**chosen, "class": "F-urban"}))
    panel = ui.preview("Roadlint_FixAll")
    assert (panel.proposal.account["status"], panel.proposal.status) == ("fixed", "unconfirmed")
    assert "NOT CONFIRMED" in panel.banner.text()


def test_a_real_road_with_a_profile(docks, document, tmp_path):  # noqa: F811
    path = pathlib.Path(os.environ.get("ROADLINT_CORPUS", "-"), "landxml/3dwin_m3.xml")
    if not path.exists():
        pytest.skip("ROADLINT_CORPUS is not set")
    road, = actions.import_file(document, path, road_class="F2")

    def profile():
        return outcome_of(road).road.inspect().data()["alignments"][0]["profiles"]

    before, heights = state(road), profile()
    ends = numpy.array([tuple(road.Shape.Vertexes[end].Point) for end in (0, -1)])
    panel = ui.preview("Roadlint_FixAll")
    ui.screen("fix_real")
    assert "profile is carried over" in panel.summary.toPlainText()
    assert panel.proposal.confirmed
    panel.apply.click()
    assert heights and profile() and profile() != heights
    assert abs(ends - [tuple(road.Shape.Vertexes[end].Point) for end in (0, -1)]).max() < 2
    assert exported_failures(road, tmp_path, road_class="F2") == {rule for rule, _ in failed(road)}
    document.undo()
    assert (state(road), profile()) == (before, heights)
