"""The buttons and menu items."""

import dataclasses
import os
import re
from typing import Any, Callable, Optional

import FreeCADGui
import numpy
import roadlint

from .. import actions
from ..outcome import ELEMENTS, FILE, SHAPE
from ..shapes import picked
from ..stored import is_road
from ..words import language_of, speaking, tr, translatable
from . import icon_path
from .camera import active_view, zoom_to
from .importing import import_with_dialogs, target_document
from .live import live
from .qt import QtCore, QtGui, QtWidgets, tell

ROADS = ("*.xml *.landxml *.ifc *.ifczip *.xodr *.dxf *.step *.stp *.iges *.igs *.brep *.gpkg "
         "*.shp *.zip *.geojson *.json *.kml *.kmz *.gpx *.osm *.pbf *.csv *.tsv *.txt *.xlsx")
# Names by extension, in the dialog's order. A format that is not here goes by its extension.
REPORTS = {"html": translatable("Interactive report"), "pdf": translatable("Report to sign"),
           "xlsx": translatable("Workbook"), "csv": translatable("Table of findings"),
           "gpkg": "GeoPackage", "geojson": "GeoJSON", "txt": translatable("Plain text")}
DOCUMENTS = (".html", ".htm", ".pdf", ".xlsx", ".txt")
EXPORTS = {"xml": "LandXML", "dxf": "DXF", "step": "STEP", "gpkg": "GeoPackage",
           "csv": translatable("Element table"), "xlsx": translatable("Workbook")}


def _present(roads: list[Any]) -> None:
    """Select the first of some new roads, and bring them all into view."""
    if not roads:
        return
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(roads[0])
    live().show_panels()
    live().refresh()
    # A new document's window has no size until the pending events have run.
    QtWidgets.QApplication.processEvents()
    scenes = [road.ViewObject.Proxy.scene for road in roads]
    points = numpy.concatenate([*(scene.polygon for scene in scenes),
                                *(scene.track.points for scene in scenes if scene.track)])
    if len(points) and (view := active_view()):
        zoom_to(view, points)


def _import() -> None:
    path, _ = QtWidgets.QFileDialog.getOpenFileName(
        FreeCADGui.getMainWindow(), tr("Import road"), "",
        f"{tr('Roads')} ({ROADS});;{tr('All files')} (*)")
    if path:
        _present(import_with_dialogs(path))


def _selected_shapes() -> list[tuple[Any, list[str]]]:
    """Each object with the names of its selected parts."""
    names: dict[Any, list[str]] = {}
    # With 0, FreeCAD gives the path from the top, and does not resolve links to their originals.
    for each in FreeCADGui.Selection.getSelectionEx("", 0):
        for path in each.SubElementNames or ("",):
            source, name = picked(each.Object, path)
            if hasattr(source, "Shape") and not is_road(source):
                names.setdefault(source, []).append(name)
    return list(names.items())


def _ask_where(title: str, road: Any, formats: dict[str, str]) -> Optional[str]:
    filters = {f"{tr(name)} (*.{extension})": extension for extension, name in formats.items()}
    folder = os.path.dirname(road.Document.FileName or road.SourceFile)
    dialog = QtWidgets.QFileDialog(FreeCADGui.getMainWindow(), title, folder, ";;".join(filters))
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
    # With the suffix added by the dialog, its question about overwriting is about the right file.
    dialog.setDefaultSuffix(next(iter(filters.values())))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(re.sub(r"[^\w -]", "_", road.Label))
    return str(dialog.selectedFiles()[0]) if dialog.exec_() else None


def _tell_of(path: str, warnings: list[str]) -> None:
    if warnings:
        tell("\n".join([tr("{} is written, with warnings:", path), *warnings[:10]]))


def _report() -> None:
    road = live().current_road()
    offered = actions.report_formats(road)
    formats = {each: REPORTS.get(each, each.upper()) for each in (*REPORTS, *offered)
               if each in offered}
    if path := _ask_where(tr("Write report"), road, formats):
        _tell_of(path, actions.write_report(road, path))
        if path.lower().endswith(DOCUMENTS):
            QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(path))


def _export() -> None:
    road = live().current_road()
    if path := _ask_where(tr("Export road"), road, EXPORTS):
        _tell_of(path, actions.export(road, path))


def _fix(one_bend: bool) -> None:
    road = live().current_road()
    live().show_panels()
    live().refresh()
    if docks := live().docks:
        docks.preview_fix(road, docks.chosen_bend(road) if one_bend else None)


def _has_road() -> bool:
    return live().current_road() is not None


def _road_is(*kinds: str) -> Callable[[], bool]:
    return lambda: getattr(live().current_road(), "Kind", None) in kinds


@dataclasses.dataclass
class Command:
    name: str
    text: str
    tip: str
    run: Callable[[], None]
    active: Callable[[], bool] = lambda: True

    def GetResources(self) -> dict[str, str]:
        return {"MenuText": self.text, "ToolTip": self.tip, "Pixmap": icon_path(self.name.lower())}

    def IsActive(self) -> bool:
        return self.active()

    def Activated(self) -> None:
        try:
            with speaking(language_of(live().current_road())):
                self.run()
        except roadlint.Error as error:
            tell(str(error))


COMMANDS = [
    Command("Import", tr("Import road..."),
            tr("Read LandXML, IFC, OpenDRIVE, CAD, GIS or a table"),
            _import),
    Command("Link", tr("Road from selection"),
            tr("Make a road that follows a sketch, a wire or edges"),
            lambda: _present([actions.link_shapes(_selected_shapes())]),
            lambda: bool(_selected_shapes())),
    Command("New", tr("New road"),
            tr("Start a polygon of intersection points"),
            lambda: _present([actions.new_design(target_document())])),
    Command("Edit", tr("Edit as polygon"),
            tr("Turn the road into points and bends that you can edit"),
            lambda: actions.make_editable(live().current_road()), _road_is(FILE, SHAPE, ELEMENTS)),
    Command("FixBend", tr("Fix this bend..."),
            tr("Preview the least change with which the chosen bend passes the plan rules"),
            lambda: _fix(one_bend=True), _has_road),
    Command("FixAll", tr("Fix all..."),
            tr("Preview the least change with which the whole road passes the plan rules"),
            lambda: _fix(one_bend=False), _has_road),
    Command("Block", tr("Block the view"),
            tr("Check the road's sight past the selected solids"),
            lambda: actions.block_view(live().current_road(), [s for s, _ in _selected_shapes()]),
            lambda: live().current_road() is not None and bool(_selected_shapes())),
    Command("Reload", tr("Reload"),
            tr("Read the road's file again"),
            lambda: actions.reload(live().current_road()), _road_is(FILE)),
    Command("Report", tr("Write report..."),
            tr("Write the report and open it"),
            _report, _has_road),
    Command("Export", tr("Export LandXML..."),
            tr("Write the road in map coordinates"),
            _export, _has_road),
    Command("Panels", tr("Show panels"),
            tr("Show the findings and the diagrams"),
            lambda: live().show_panels()),
]


def register() -> list[str]:
    names = [f"Roadlint_{command.name}" for command in COMMANDS]
    for name, command in zip(names, COMMANDS):
        FreeCADGui.addCommand(name, command)
    return names
