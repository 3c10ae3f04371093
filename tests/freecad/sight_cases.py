"""Run inside FreeCAD's window by test_workbench.py."""

import math
import threading
import time

import FreeCADGui
import Part
import pytest
import roadlint as api
from FreeCAD import Vector

import window as ui
from roadlint_freecad import actions, outcome
from roadlint_freecad.gui.qt import QtWidgets
from roadlint_freecad.outcome import outcome_of

ROAD = {"name": "R", "elements": [
    {"kind": "tangent", "length_m": 500, "start": [515000, 5105000], "heading_start_rad": 0},
    {"kind": "arc", "length_m": 600, "radius_m": -300}, {"kind": "tangent", "length_m": 500}],
    "profiles": [{"name": "P", "vertices": [{"distance_m": 0, "height_m": 100},
                                            {"distance_m": 1600, "height_m": 100}]}]}
LANE_R = 300 - 1.875
PAST_THE_TOWER = 2 * LANE_R * math.acos(293 / LANE_R)


def available(result, distance=800):
    sight = result.data()["alignments"][0]["sight"]
    return sight["forward"]["stopping"]["available_m"][sight["distance_m"].index(distance)]


@pytest.fixture
def scene(document, tmp_path):
    """The road, and a round tower that fills its curve to 7 m from the alignment."""
    api.build(ROAD).convert().write(tmp_path / "road.json")
    road, = actions.import_file(document, tmp_path / "road.json")
    tower = document.addObject("Part::Cylinder", "Tower")
    tower.Radius, tower.Height = 293e3, 20e3
    tower.Placement.Base = Vector(500e3, -300e3, 90e3)
    document.recompute()
    return road, tower


def test_a_solid_blocks_the_view_until_it_is_lowered(document, scene):
    road, tower = scene
    actions.block_view(road, [tower])
    done = outcome_of(road, wait=True)
    assert available(done.result) == pytest.approx(PAST_THE_TOWER, abs=0.2)
    assert any("blocked by 'Tower'" in each["message"] for each in done.view["findings"])
    tower.Height = 9e3
    document.recompute()
    assert available(outcome_of(road, wait=True).result) > 300


@pytest.mark.parametrize("name", ["a.step", "a.iges"])
def test_solids_from_files_and_a_deck_over_the_road(tmp_path, name):
    def sight(*shapes, distance):
        path = str(tmp_path / name)
        compound = Part.Compound(shapes)
        compound.exportStep(path) if name == "a.step" else compound.exportIges(path)
        return available(api.build({**ROAD, "offset": [-515000, -5105000]}).check(obstacles=path),
                         distance)
    tower = Part.makeCylinder(293e3, 20e3, Vector(500e3, -300e3, 90e3))
    assert sight(tower, distance=800) == pytest.approx(PAST_THE_TOWER, abs=0.2)
    # The line from 1.1 m to 0.1 m passes under an edge 0.9 m high, 50 m on, for five times that.
    deck = Part.makeBox(10e3, 40e3, 2e3, Vector(100e3, -20e3, 100.9e3))
    assert sight(deck, distance=50) == pytest.approx(250, abs=0.1)


def test_the_window_stays_alive_during_a_long_check(scene):
    road, tower = scene
    docks = ui.open_workbench()
    go_on = threading.Event()
    outcome._worker().submit(go_on.wait, 60)
    actions.block_view(road, [tower])
    QtWidgets.QApplication.processEvents()
    assert "background" in docks.panel.summary.text() and not docks.panel.findings.rows
    go_on.set()
    deadline = time.monotonic() + 60
    while not docks.panel.findings.rows and time.monotonic() < deadline:
        QtWidgets.QApplication.processEvents()
        time.sleep(0.01)
    assert any("'Tower'" in each["message"] for each in docks.panel.findings.rows)


def test_the_diagrams_show_where_braking_falls_short(scene):
    road, tower = scene
    docks = ui.open_workbench()
    road.Clearance, road.AvoidFriction = "5", "0.45"
    road.Document.recompute()
    view = outcome_of(road, wait=True).view
    ui.settle(0.5)
    strip, = [each.strip for each in docks.diagrams.strips
              if each.strip["title"] == "Obstacle avoidance"]
    assert {"neither", "safe speed"} <= {each["name"] for each in strip["series"]}
    assert any(each["rule"] == "avoidance/obstacle" and each["verdict"] == "advice"
               for each in view["findings"])
    docks.bottom.widget().verticalScrollBar().setValue(10_000)
    ui.screen("avoidance")


def test_a_solid_picked_through_a_link_blocks_where_the_link_is(document, scene):
    road, tower = scene
    part, link = document.addObject("App::Part", "Part"), document.addObject("App::Link", "Link")
    part.addObject(tower)
    part.Placement.Base = Vector(0, -5e6, 0)
    link.LinkedObject = part
    document.recompute()
    ui.open_workbench()
    FreeCADGui.Selection.addSelection(document.Name, "Link", "Tower.Face1")
    ui.command("Roadlint_Block")
    assert road.Solids == [link]
    assert available(outcome_of(road, wait=True).result) == pytest.approx(PAST_THE_TOWER, abs=0.2)
