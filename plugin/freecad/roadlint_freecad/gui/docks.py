"""The two docked windows, and what ties them to the current road in the 3D view."""

import functools
from typing import Any, Callable, Optional

import FreeCADGui
import numpy

from .. import fixing
from ..outcome import Outcome, outcome_of
from ..words import tr
from . import icon_path
from .camera import active_view, zoom_to
from .diagrams import Diagrams
from .fix_panel import FixPanel
from .panel import Panel
from .qt import Qt, QtCore, QtGui, QtWidgets

CONTEXT_M = 500


def _dock(name: str, widget: Any, area: Any) -> Any:
    dock = QtWidgets.QDockWidget(objectName=name)
    dock.setWidget(widget)
    FreeCADGui.getMainWindow().addDockWidget(area, dock)
    return dock


class Docks:
    def __init__(self) -> None:
        self.road: Any = None
        self.place_m: Optional[float] = None  # of the finding, point or spot chosen last
        self.fix: Optional[FixPanel] = None
        self.panel, self.diagrams = Panel(), Diagrams()
        self.panel.findings.chosen.connect(self.go_to)
        self.diagrams.moved.connect(self._mark)
        findings, table = self.panel.findings, self.panel.bends.table
        table.selectionModel().currentChanged.connect(lambda now, _: self._at_vertex(now.row()))
        table.clicked.connect(lambda index: self._at_vertex(index.row()))
        for view, choose in ((findings, lambda row: self._at_finding(findings.rows[row])),
                             (table, self._at_vertex)):
            view.setContextMenuPolicy(Qt.CustomContextMenu)
            view.customContextMenuRequested.connect(
                functools.partial(self._offer_fixes, view, choose))
        scroll = QtWidgets.QScrollArea(widgetResizable=True)
        scroll.setWidget(self.diagrams)
        self.side = _dock("RoadlintPanel", self.panel, Qt.RightDockWidgetArea)
        self.bottom = _dock("RoadlintDiagrams", scroll, Qt.BottomDockWidgetArea)
        self._entitle()
        window = FreeCADGui.getMainWindow()
        # Side by side with the Python console or the report view, there would be no room.
        for other in window.findChildren(QtWidgets.QDockWidget):
            if (other is not self.bottom and other.isVisible() and not other.isFloating()
                    and window.dockWidgetArea(other) == Qt.BottomDockWidgetArea):
                window.tabifyDockWidget(other, self.bottom)
        window.setCorner(Qt.BottomLeftCorner, Qt.LeftDockWidgetArea)
        window.setCorner(Qt.BottomRightCorner, Qt.RightDockWidgetArea)
        window.resizeDocks([self.side], [460], Qt.Horizontal)
        window.resizeDocks([self.bottom], [max(window.height() * 3 // 8, 260)], Qt.Vertical)

    def _entitle(self) -> None:
        self.side.setWindowTitle(tr("Road check", lang=self.panel.lang))
        self.bottom.setWindowTitle(tr("Road diagrams", lang=self.panel.lang))

    def show(self) -> None:
        # A road's options are in the property editor, which a fresh FreeCAD 0.20 may hide.
        for dock in FreeCADGui.getMainWindow().findChildren(QtWidgets.QDockWidget, "Combo View"):
            dock.show()
        for dock in (self.side, self.bottom):
            dock.show()
            dock.raise_()
        # A tab that was added just now can be raised only once the layout has run.
        QtCore.QTimer.singleShot(0, self.bottom.raise_)

    def show_road(self, road: Any, outcome: Optional[Outcome]) -> None:
        if outcome is self.panel.outcome:
            return
        same_road, self.road = road is self.road, road
        self.panel.show_road(road, outcome)
        if not same_road:
            self.place_m = None
        self._entitle()
        self.diagrams.lang = self.panel.lang
        self.diagrams.show_view(outcome.view if outcome else {}, same_road)
        if self.diagrams.cursor_m is not None:
            self._mark(self.diagrams.cursor_m)

    def go_to(self, finding: dict[str, Any]) -> None:
        """Select the road, and show the finding's stretch in the view and in the diagrams."""
        scene = self.road.ViewObject.Proxy.scene
        start_m, end_m = finding["start_m"], finding["end_m"]
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(self.road)
        line = scene.track.between(start_m, end_m)
        scene.show_span(line)
        if view := active_view():
            zoom_to(view, line, margin=2.5, least_mm=300e3)
        self.diagrams.show_span(start_m - CONTEXT_M, end_m + CONTEXT_M)
        self.diagrams.set_cursor((start_m + end_m) / 2)
        if len(scene.polygon) > 2:
            gaps = numpy.hypot(*(scene.polygon[1:-1] - scene.track.at((start_m + end_m) / 2)).T)
            self.panel.bends.choose(1 + int(gaps.argmin()))
        self._at_finding(finding)

    def picked(self, x: float, y: float) -> None:
        """The road was clicked in the 3D view."""
        if track := self.road.ViewObject.Proxy.scene.track:
            self.place_m = distance_m = track.distance_near(x, y)
            self.diagrams.set_cursor(distance_m)
            self.panel.findings.point_out(distance_m)

    def _at_finding(self, finding: dict[str, Any]) -> None:
        self.place_m = (finding["start_m"] + finding["end_m"]) / 2

    def _at_vertex(self, row: int) -> None:
        scene = self.road and self.road.ViewObject.Proxy.scene
        if scene and scene.track and 0 <= row < len(scene.polygon):
            self.place_m = scene.track.distance_near(*scene.polygon[row])

    def _offer_fixes(self, view: Any, choose: Callable[[int], None], point: Any) -> None:
        index = view.indexAt(point)
        if not index.isValid():
            return
        choose(index.row())
        menu = QtWidgets.QMenu(view)
        for name, words in (("FixBend", tr("Fix this bend...", lang=self.panel.lang)),
                            ("FixAll", tr("Fix all...", lang=self.panel.lang))):
            menu.addAction(QtGui.QIcon(icon_path(name.lower())), words).setData(name)
        if chosen := menu.exec_(view.viewport().mapToGlobal(point)):
            FreeCADGui.runCommand(f"Roadlint_{chosen.data()}")
        menu.deleteLater()

    def chosen_bend(self, road: Any) -> int:
        """The one nearest to the place chosen last, or else to the first failure."""
        if road is self.road and self.place_m is not None:
            return fixing.bend_near(road, self.place_m)
        return fixing.bend_near(road, min(
            ((each["start_m"] + each["end_m"]) / 2 for each in
             fixing.failures_in(outcome_of(road, wait=True)) if each["element"]), default=0))

    def preview_fix(self, road: Any, bend: Optional[int]) -> None:
        if self.fix:
            self.fix.close()
        self.fix = FixPanel(road, bend)
        self.fix.ended.connect(self._end_preview)
        window = FreeCADGui.getMainWindow()
        window.addDockWidget(Qt.RightDockWidgetArea, self.fix)
        if not self.side.isFloating():
            window.tabifyDockWidget(self.side, self.fix)
        self.fix.show()
        QtCore.QTimer.singleShot(0, lambda: self.fix and self.fix.raise_())

    def _end_preview(self) -> None:
        if ended := self.fix:
            self.fix = None
            FreeCADGui.getMainWindow().removeDockWidget(ended)
            ended.deleteLater()
            self.side.raise_()

    def _mark(self, distance_m: float) -> None:
        if self.road is not None:
            self.road.ViewObject.Proxy.scene.show_cursor(distance_m)
