"""Moving the points of a polygon with the mouse. One drag is one step of undo."""

from typing import Any, Callable, Optional

import FreeCADGui
import numpy

from .. import actions
from ..origin import origin_of, to_map
from ..words import tr
from .camera import Camera, active_view
from .qt import Qt, QtCore, position_of

REACH_PX = 9
SLACK_PX = 3


class Dragging(QtCore.QObject):
    """Sees the view's events before FreeCAD does, so it works in every style of navigation."""

    grabbed = QtCore.Signal(int)

    def __init__(self, current_road: Callable[[], Any]) -> None:
        super().__init__()
        self._current_road = current_road
        self._held: Optional[tuple[Any, int, Any]] = None  # the road, the point and the press
        self._moved = False

    def watch(self, window: Any) -> None:
        for widget in window.findChildren(QtCore.QObject):
            if widget.inherits("QGraphicsView"):
                widget.installEventFilter(self)
                widget.viewport().installEventFilter(self)

    def eventFilter(self, widget: Any, event: Any) -> bool:
        kind = event.type()
        if kind == QtCore.QEvent.MouseButtonPress and event.button() == Qt.LeftButton:
            return self._grab(_pixel(widget, event))
        if self._held is None:
            return False
        if kind == QtCore.QEvent.MouseMove:
            self._move(_pixel(widget, event))
        elif kind == QtCore.QEvent.MouseButtonRelease and event.button() == Qt.LeftButton:
            self._release(keep=True)
        elif kind == QtCore.QEvent.KeyPress and event.key() == Qt.Key_Escape:
            self._release(keep=False)
        else:
            return False
        return True

    def _grab(self, pixel: Any) -> bool:
        self._release(keep=True)
        road, view = self._current_road(), active_view()
        if (road is None or view is None or not road.ViewObject.Visibility
                or FreeCADGui.activeWorkbench().name() != "RoadlintWorkbench"):
            return False
        offsets = Camera(view).to_pixels(road.ViewObject.Proxy.scene.polygon) - pixel
        gaps = numpy.nan_to_num(numpy.hypot(*offsets.T), nan=numpy.inf)
        if not (gaps <= REACH_PX).any():
            return False
        self._held = road, int(gaps.argmin()), pixel
        self.grabbed.emit(self._held[1])
        return True

    def _move(self, pixel: Any) -> None:
        assert self._held
        road, index, pressed = self._held
        ground = Camera(active_view()).to_ground(pixel)[0]
        still = not self._moved and numpy.hypot(*(pixel - pressed)) < SLACK_PX
        if still or numpy.isnan(ground).any():
            return
        if not self._moved:
            self._moved = True
            road.Document.openTransaction(tr("Move point"))
        polygon = actions.vertices(road)
        point = to_map(ground.tolist(), origin_of(road.Document))
        polygon[index]["point"] = [round(x, 3) for x in point]
        actions.store_vertices(road, polygon)
        road.Document.recompute()

    def _release(self, keep: bool) -> None:
        held, moved, self._held, self._moved = self._held, self._moved, None, False
        if held and moved and keep:
            held[0].Document.commitTransaction()
        elif held and moved:
            held[0].Document.abortTransaction()
            held[0].Document.recompute()


def _pixel(widget: Any, event: Any) -> Any:
    at = position_of(event)
    return numpy.array([at.x(), widget.height() - at.y()])
