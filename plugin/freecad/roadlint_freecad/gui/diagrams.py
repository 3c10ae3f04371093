"""The view's diagrams on one station axis, with a cursor. The wheel zooms and a drag pans."""

import math
from typing import Any, Optional

from ..words import language_of, tr
from .qt import Qt, QtCore, QtGui, QtWidgets, escaped, position_of
from .scene import CURSOR
from .strip import NOTE, TEXT, StripPainter, heading_of, needs_two_lines
from .track import station_text

COLUMN_PX = 400
LEFT, RIGHT, BAND = 38, 10, 7
LEAST_SPAN_M = 20.0


class Diagrams(QtWidgets.QWidget):
    moved = QtCore.Signal(float)

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        font = self.font()
        font.setPointSizeF(0.88 * font.pointSizeF())
        self.setFont(font)
        self.view: dict[str, Any] = {}
        self.lang = language_of()
        self.span = (0.0, 1.0)
        self.cursor_m: Optional[float] = None
        self.strips: list[StripPainter] = []
        self._zoomed = False
        self._picture: Any = None  # all but the cursor, which moves often
        self._pictured = QtCore.QRect()  # the part in sight, when the dock scrolls
        self._held_m = 0.0
        self.hidden: set[str] = set()

    def show_view(self, view: dict[str, Any], same_road: bool) -> None:
        self.view = view
        if not same_road or (view and (self.cursor_m or 0) > view["length_m"]):
            self.cursor_m = None
        self._zoomed &= same_road
        self.show_span(*(self.span if self._zoomed else (0, math.inf)))

    def show_span(self, start_m: float, end_m: float) -> None:
        if self.view:
            whole = self.view["length_m"]
            length = min(max(end_m - start_m, LEAST_SPAN_M), whole)
            start_m = min(max(start_m, 0), whole - length)
            self.span, self._zoomed = (start_m, start_m + length), length < whole
        self._lay_out()
        self.update()

    def set_cursor(self, distance_m: float) -> None:
        self.cursor_m = distance_m
        length = self.span[1] - self.span[0]
        if not self.span[0] <= distance_m <= self.span[1]:
            self.show_span(distance_m - length / 2, distance_m + length / 2)
        self.update()
        self.moved.emit(distance_m)

    def _lay_out(self) -> None:
        strips = [each for each in self.view.get("strips", []) if each["title"] not in self.hidden]
        line = self.fontMetrics().height()
        columns = min(max(self.width() // COLUMN_PX, 1), 2)
        rows = max(math.ceil(len(strips) / columns), 1)
        top, bottom = line + 4, line + BAND + 6
        width = self.width() / columns
        extra = [line * any(needs_two_lines(strip, self.fontMetrics(), width - LEFT - RIGHT)
                            for strip in strips[row::rows]) for row in range(rows)]
        self.setMinimumHeight(top + bottom + rows * (4 * line) + sum(extra))
        height = (max(self.height(), self.minimumHeight()) - top - bottom - sum(extra)) / rows
        self.strips = [StripPainter(strip, QtCore.QRectF(
            i // rows * width + LEFT,
            top + i % rows * height + sum(extra[:i % rows + 1]) + line + 6,
            width - LEFT - RIGHT, height - line - 6), self.span) for i, strip in enumerate(strips)]
        self._picture = None

    def _draw_picture(self) -> Any:
        picture = QtGui.QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(Qt.white)
        painter = QtGui.QPainter(picture)
        painter.setFont(self.font())
        try:
            if self.strips:
                self._draw_strips(painter)
        finally:
            painter.end()
        return picture

    def _draw_strips(self, painter: Any) -> None:
        marks = self.view["marks"]
        pitch = self.strips[0].box.width() * self.view["length_m"] / (
            self.span[1] - self.span[0]) / max(len(marks), 1)
        stride = next((n for n in (1, 2, 5, 10, 20, 50) if n * pitch > 60), 100)
        marks = [m for m in marks[::stride] if self.span[0] <= m["distance_m"] <= self.span[1]]
        for strip in self.strips:
            if strip.box.adjusted(0, -40, 0, 20).intersects(QtCore.QRectF(self._pictured)):
                strip.paint(painter, [mark["distance_m"] for mark in marks])
        for last in {strip.box.left(): strip for strip in self.strips}.values():
            self._draw_axis(painter, last, marks)
        x, metrics = LEFT, painter.fontMetrics()
        painter.setPen(QtGui.QColor(NOTE))
        for entry in self.view["legend"]:
            painter.fillRect(QtCore.QRectF(x, 3 + (metrics.height() - entry["width"]) / 2, 18,
                                           entry["width"]), QtGui.QColor(entry["colour"]))
            painter.drawText(x + 22, 3 + metrics.ascent(), entry["text"])
            x += 36 + metrics.horizontalAdvance(entry["text"])

    def _draw_axis(self, painter: Any, strip: StripPainter, marks: list[dict[str, Any]]) -> None:
        middle, metrics = strip.box.bottom() + 2 + BAND / 2, painter.fontMetrics()
        for element in sorted(self.view["elements"], key=lambda each: float(each["width"])):
            left = strip.x(max(element["distances_m"][0], self.span[0]))
            right = strip.x(min(element["distances_m"][-1], self.span[1]))
            height = min(element["width"], BAND)
            if right >= left:
                painter.fillRect(QtCore.QRectF(left, middle - height / 2, max(right - left, 1),
                                               height), QtGui.QColor(element["colour"]))
        painter.setPen(QtGui.QColor(NOTE))
        for mark in marks:
            width = metrics.horizontalAdvance(mark["text"])
            x = min(strip.x(mark["distance_m"]) - width / 2, self.width() - width - 1)
            painter.drawText(QtCore.QPointF(x, middle + BAND / 2 + metrics.ascent()), mark["text"])

    def paintEvent(self, event: Any) -> None:
        if self._picture is None or not self._pictured.contains(event.rect()):
            self._pictured = self.visibleRegion().boundingRect().united(event.rect())
            self._picture = self._draw_picture()
        painter = QtGui.QPainter(self)
        try:
            painter.drawPixmap(0, 0, self._picture)
            for strip in self.strips:
                strip.paint_title(painter, self.cursor_m)
            if self.strips and self.cursor_m is not None:
                self._draw_cursor(painter, self.cursor_m)
        finally:
            painter.end()

    def _draw_cursor(self, painter: Any, distance_m: float) -> None:
        painter.setPen(QtGui.QColor(TEXT))
        painter.drawText(self.rect().adjusted(0, 3, -RIGHT, 0), int(Qt.AlignRight),
                         tr("Station {}", station_text(self.view, distance_m), lang=self.lang))
        painter.setPen(QtGui.QPen(QtGui.QColor(CURSOR), 2))
        for strip in self.strips if self.span[0] <= distance_m <= self.span[1] else ():
            x = strip.x(distance_m)
            painter.drawLine(QtCore.QLineF(x, strip.box.top(), x, strip.box.bottom()))

    def _distance_at(self, event: Any) -> Optional[float]:
        x = position_of(event).x()
        return next((strip.distance(x) for strip in self.strips
                     if strip.box.left() - LEFT <= x <= strip.box.right() + RIGHT), None)

    def show_strip(self, title: str, shown: bool) -> None:
        (self.hidden.discard if shown else self.hidden.add)(title)
        self._lay_out()
        self.update()

    def contextMenuEvent(self, event: Any) -> None:
        menu = QtWidgets.QMenu(self)
        for strip in self.view.get("strips", []):
            action = menu.addAction(strip["title"])
            action.setData(strip["title"])  # some desktops add a shortcut's & to the text
            action.setCheckable(True)
            action.setChecked(strip["title"] not in self.hidden)
        if chosen := menu.exec_(event.globalPos()):
            self.show_strip(chosen.data(), chosen.isChecked())

    def resizeEvent(self, event: Any) -> None:
        self._lay_out()

    def mousePressEvent(self, event: Any) -> None:
        self._held_m = self._distance_at(event) or 0

    def mouseMoveEvent(self, event: Any) -> None:
        distance_m, point = self._distance_at(event), position_of(event)
        # The values under the cursor may cut a title short.
        self.setToolTip(next((escaped(heading_of(each.strip))
                              for each in self.strips if each.box.left() <= point.x()
                              <= each.box.right() and 0 < each.box.top() - point.y() < 20), ""))
        if distance_m is not None and event.buttons():
            self.show_span(*(end + self._held_m - distance_m for end in self.span))
        elif distance_m is not None:
            self.set_cursor(distance_m)

    def mouseDoubleClickEvent(self, event: Any) -> None:
        self.show_span(0, math.inf)

    def wheelEvent(self, event: Any) -> None:
        distance_m = self._distance_at(event)
        if distance_m is not None:
            factor = 0.8 ** (event.angleDelta().y() / 120)
            self.show_span(*(distance_m + factor * (end - distance_m) for end in self.span))
