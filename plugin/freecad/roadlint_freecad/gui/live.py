"""Keeps all that is drawn in step with the documents, whichever workbench is in use."""

import functools
from typing import Any, Optional

import FreeCAD
import FreeCADGui

from ..linked import update_sources
from ..outcome import outcome_of
from ..stored import is_road, roads_in
from .camera import Camera, active_view
from .docks import Docks
from .dragging import Dragging
from .qt import QtCore, QtWidgets

CAMERA_POLL_MS = 120


def _drawn_roads(document: Any) -> list[Any]:
    if document is None or document.Restoring:
        return []
    roads = roads_in(document)
    for road in roads:
        if not hasattr(road.ViewObject.Proxy, "scene"):  # it was saved without a window
            from .view_providers import dress
            dress(road)
    return roads


class Live:
    """An observer of documents and of the selection: FreeCAD calls these methods by name."""

    def __init__(self) -> None:
        self.docks: Optional[Docks] = None
        self._chosen: dict[str, str] = {}  # the current road of each document
        self._soon = QtCore.QTimer(singleShot=True, timeout=self.refresh)
        self._poll = QtCore.QTimer(interval=CAMERA_POLL_MS, timeout=self.place_labels)
        self._dragging = Dragging(self.current_road)
        self._area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
        self._area.subWindowActivated.connect(self._watch)
        self._watch(self._area.activeSubWindow())
        # A project file or a source may have been edited in another program.
        QtWidgets.QApplication.instance().applicationStateChanged.connect(self.schedule)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Selection.addObserver(self)

    def _watch(self, window: Any) -> None:
        if window:
            self._dragging.watch(window)
        self.schedule()

    def show_panels(self) -> None:
        if self.docks is None:
            self.docks = Docks()
            self._dragging.grabbed.connect(self.docks.panel.bends.choose)
        self.docks.show()
        self.schedule()

    def current_road(self) -> Any:
        """The road last selected in the active document, or else its first."""
        roads = _drawn_roads(FreeCAD.ActiveDocument)
        chosen = [road for road in roads if road.Name == self._chosen.get(road.Document.Name)]
        return next(iter(chosen or roads), None)

    def schedule(self, *_: Any) -> None:
        self._soon.start(0)

    slotCreatedObject = slotChangedObject = schedule
    slotUndoDocument = slotRedoDocument = slotAbortTransaction = slotActivateDocument = schedule

    def slotRecomputedDocument(self, document: Any) -> None:
        # At once, or the view would be painted with the old colours first.
        self._draw()

    def slotDeletedObject(self, obj: Any) -> None:
        if self.docks and obj is self.docks.road:
            self.docks.show_road(None, None)
        self.schedule()

    def slotDeletedDocument(self, document: Any) -> None:
        if self.docks:
            self.docks.show_road(None, None)
        self.schedule()

    def addSelection(self, document: str, name: str, part: str, point: Any) -> None:
        obj = FreeCAD.getDocument(document).getObject(name)
        if is_road(obj):
            self._chosen[document] = name
            self.refresh()
            if self.docks and self.docks.road is obj and any(point):
                self.docks.picked(point[0], point[1])

    def refresh(self) -> None:
        self._soon.stop()
        document = FreeCAD.ActiveDocument
        if document and (document.Restoring or document.Recomputing):
            self._soon.start(CAMERA_POLL_MS)
            return
        for road in _drawn_roads(document):
            update_sources(road)
        self._draw()
        if self.docks and self.docks.fix:
            self.docks.fix.follow()

    def _draw(self) -> None:
        current, shown = self.current_road(), None
        # Views may stand side by side, and one document may follow a shape in another.
        for road in [each for d in FreeCAD.listDocuments().values() for each in _drawn_roads(d)]:
            scene, outcome = road.ViewObject.Proxy.scene, outcome_of(road)
            if outcome.pending and not self._soon.isActive():
                self._soon.start(CAMERA_POLL_MS)
            had_problem = bool(scene.outcome and scene.outcome.problem)
            scene.show(road, outcome)
            if had_problem != bool(outcome.problem):
                road.ViewObject.signalChangeIcon()
            if road is current:
                shown = outcome
            else:
                scene.hide_marks()
        if self.docks:
            self.docks.show_road(current, shown)
        self.place_labels()

    def place_labels(self) -> None:
        roads, view = _drawn_roads(FreeCAD.ActiveDocument), active_view()
        if not roads or view is None:
            self._poll.stop()
            return
        self._poll.start()
        camera = Camera(view)
        for road in roads:
            road.ViewObject.Proxy.scene.place_labels(camera)


@functools.cache
def live() -> Live:
    return Live()
