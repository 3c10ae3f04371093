"""Painting one diagram of the view, whatever series it holds."""

import bisect
import itertools
from typing import Any, Optional

import numpy

from .qt import Qt, QtCore, QtGui

TEXT, NOTE, FRAME, GRID = "#1c2530", "#56616e", "#8b95a1", "#e6e9ed"
CROWDED_M = 3000
GAP = 10


def value_at(series: dict[str, Any], distance_m: float) -> Optional[float]:
    for run in series["runs"]:
        if run and run[0][0] <= distance_m <= run[-1][0] and run[0][0] < run[-1][0]:
            i = min(max(bisect.bisect(run, [distance_m, float("inf")]), 1), len(run) - 1)
            (x0, y0), (x1, y1) = run[i - 1], run[i]
            return float(y0 + (y1 - y0) * (distance_m - x0) / (x1 - x0) if x1 > x0 else y1)
    return None


def heading_of(strip: dict[str, Any]) -> str:
    return f"{strip['title']}, {strip['unit']}"


def needs_two_lines(strip: dict[str, Any], metrics: Any, width: float) -> bool:
    """Whether the heading and the legend cannot share one."""
    names = [series["name"] for series in strip["series"] if series["name"]]
    return bool(sum(map(metrics.horizontalAdvance, [heading_of(strip), *names]))
                + GAP * len(names) >= width)


class StripPainter:
    """A strip over the distances ``span``, in the rectangle ``box`` under its title."""

    def __init__(self, strip: dict[str, Any], box: Any, span: tuple[float, float]) -> None:
        self.strip, self.box, self.span = strip, box, span
        self._sx = box.width() / (span[1] - span[0])
        self._sy = -box.height() / (strip["high"] - strip["low"])
        self._x0 = box.left() - span[0] * self._sx
        self._y0 = box.bottom() - strip["low"] * self._sy

    def x(self, distance_m: float) -> float:
        return float(self._x0 + self._sx * distance_m)

    def y(self, value: float) -> float:
        return float(self._y0 + self._sy * value)

    def distance(self, x: float) -> float:
        return float(min(max((x - self._x0) / self._sx, self.span[0]), self.span[1]))

    def paint(self, painter: Any, marks_m: list[float]) -> None:
        self._paint_grid(painter, marks_m)
        painter.save()
        painter.setClipRect(self.box.adjusted(0, -3, 0, 3))
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        for series in self.strip["series"]:
            self._paint_series(painter, series)
        self._paint_notes(painter)
        painter.restore()

    def _paint_grid(self, painter: Any, marks_m: list[float]) -> None:
        box, height = self.box, painter.fontMetrics().height()
        painter.setPen(QtGui.QColor(GRID))
        for x in map(self.x, marks_m):
            painter.drawLine(QtCore.QLineF(x, box.top(), x, box.bottom()))
        ticks = self.strip["ticks"]
        stride = 1 + int((height - 3) * (len(ticks) - 1) / box.height())
        for tick in ticks[ticks.index(0) % stride if 0 in ticks else 0::stride]:
            y = self.y(tick)
            painter.setPen(QtGui.QColor(FRAME if tick == 0 else GRID))
            painter.drawLine(QtCore.QLineF(box.left(), y, box.right(), y))
            painter.setPen(QtGui.QColor(NOTE))
            label = f"{tick:g}"
            painter.drawText(QtCore.QPointF(
                box.left() - 4 - painter.fontMetrics().horizontalAdvance(label), y + height / 4),
                label)
        painter.setPen(QtGui.QColor(FRAME))
        painter.drawRect(box)

    def _paint_series(self, painter: Any, series: dict[str, Any]) -> None:
        colour = QtGui.QColor(series["colour"])
        pen = QtGui.QPen(colour, 1.6, Qt.DashLine if series["dashed"] else Qt.SolidLine)
        if series["markers"]:
            pen = QtGui.QPen(colour, 5, Qt.SolidLine, Qt.RoundCap)
        elif self.span[1] - self.span[0] > CROWDED_M:
            pen.setWidth(0)  # Qt strokes a hairline many times faster
        painter.setPen(pen)
        for run in series["runs"]:
            first = max(bisect.bisect(run, [self.span[0]]) - 1, 0)
            line = self._polygon(run[first:bisect.bisect(run, [self.span[1] + 1e-3]) + 1])
            if series["markers"]:
                painter.drawPoints(line)
            else:
                painter.drawPolyline(line)

    def _polygon(self, samples: list[list[float]]) -> Any:
        """Read from Qt's serial form, as a Python object for each point would be slow."""
        values = numpy.fromiter(itertools.chain.from_iterable(samples), float).reshape(-1, 2)
        pixels = values * (self._sx, self._sy) + (self._x0, self._y0)
        data = QtCore.QByteArray(len(samples).to_bytes(4, "big") + pixels.astype(">f8").tobytes())
        polygon = QtGui.QPolygonF()
        QtCore.QDataStream(data) >> polygon
        return polygon

    def _paint_notes(self, painter: Any) -> None:
        metrics = painter.fontMetrics()
        notes = [each for each in self.strip["notes"]
                 if self.span[0] <= each["at"][0] <= self.span[1]]
        if len(notes) * 40 > self.box.width():
            return
        taken: list[Any] = []
        for note in notes:
            box = QtCore.QRectF(0, 0, metrics.horizontalAdvance(note["text"]), metrics.ascent())
            for side in (1, -1) if note["below"] else (-1, 1):
                box.moveCenter(QtCore.QPointF(
                    self.x(note["at"][0]), self.y(note["at"][1]) + side * (box.height() / 2 + 2)))
                if self.box.contains(box) and not any(map(box.intersects, taken)):
                    taken.append(box.adjusted(-3, 0, 3, 0))
                    painter.setPen(QtGui.QColor(note["colour"]))
                    painter.drawText(QtCore.QPointF(box.left(), box.bottom() - 1), note["text"])
                    break

    def paint_title(self, painter: Any, cursor_m: Optional[float]) -> None:
        """The title, and at the right the legend with the values under the cursor."""
        metrics, y, right = painter.fontMetrics(), self.box.top() - 4, self.box.right()
        for series in reversed(self.strip["series"]):
            value = value_at(series, cursor_m) if cursor_m is not None and series["read"] else None
            words = " ".join(filter(None, [
                series["name"], "" if value is None else f"{round(value, 2) + 0.0:.4g}"]))
            if words:
                right -= metrics.horizontalAdvance(words)
                painter.setPen(QtGui.QColor(series["colour"]))
                painter.drawText(QtCore.QPointF(right, y), words)
                right -= GAP
        painter.setPen(QtGui.QColor(TEXT))
        rest = heading_of(self.strip)
        if needs_two_lines(self.strip, metrics, self.box.width()):
            parts = rest.split(" ")
            count = max((n for n in range(1, len(parts) + 1) if metrics.horizontalAdvance(
                " ".join(parts[:n])) <= self.box.width()), default=0)
            painter.drawText(QtCore.QPointF(self.box.left(), y - metrics.height()),
                             " ".join(parts[:count]))
            rest = " ".join(parts[count:])
        painter.drawText(QtCore.QPointF(self.box.left(), y),
                         metrics.elidedText(rest, Qt.ElideRight, int(right - self.box.left())))
