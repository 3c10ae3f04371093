"""The table of a polygon's points and bends."""

import json
import re
from typing import Any, Optional

import roadlint

from .. import actions
from ..outcome import POLYGON
from ..words import language_of, speaking, tr, translatable
from .qt import Qt, QtCore, QtGui, QtWidgets, escaped, plain_label

SIZES = ("radius_m", "a_in_m", "a_out_m")
TITLES = ("R", translatable("A in"), translatable("A out"), translatable("East"),
          translatable("North"))
UNITS = {"foot": ("ft", 0.3048), "US survey foot": ("US ft", 1200 / 3937)}


def typed_number(text: str) -> float:
    """Either decimal mark, whatever the locale; a comma that could group thousands is refused."""
    text = text.strip()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise roadlint.Error(tr("{} could mean two things: write {} or {}", text,
                                text.replace(",", ""), text.replace(",", ".")))
    if not re.fullmatch(r"[-+]?(\d{1,9}[.,]?|\d{0,9}[.,]\d+)", text):
        raise roadlint.Error(tr("'{}' is not a number", text))
    return float(text.replace(",", "."))


class _Model(QtCore.QAbstractTableModel):
    refused = QtCore.Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.road: Any = None
        self.polygon: list[actions.Vertex] = []
        self.problem = ""
        self.lang = language_of()
        self.unit, self.unit_m = "m", 1.0

    def show_road(self, road: Any, problem: str, lang: str) -> None:
        polygon = actions.vertices(road) if road else []
        # Without a reset, the current cell stays where the designer is working.
        reset = road is not self.road or len(polygon) != len(self.polygon) or lang != self.lang
        if reset:
            self.beginResetModel()
        self.road, self.polygon, self.problem, self.lang = road, polygon, problem, lang
        if polygon:
            unit = json.loads(road.Snapshot)["alignments"][0].get("file_unit")
            self.unit, self.unit_m = UNITS.get(unit, ("m", 1.0))
        if reset:
            self.endResetModel()
        elif polygon:
            self.dataChanged.emit(self.index(0, 0), self.index(len(polygon) - 1, len(TITLES) - 1))

    def rowCount(self, parent: Any = None) -> int:
        return len(self.polygon)

    def columnCount(self, parent: Any = None) -> int:
        return len(TITLES)

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> Any:
        if role != Qt.DisplayRole:
            return None
        if orientation == Qt.Horizontal:
            return tr(TITLES[section], lang=self.lang)
        return f"V{section + 1}"

    def flags(self, index: Any) -> Any:
        at_end = index.row() in (0, len(self.polygon) - 1) and index.column() < len(SIZES)
        return super().flags(index) if at_end else super().flags(index) | Qt.ItemIsEditable

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        if role in (Qt.DisplayRole, Qt.EditRole):
            vertex = self.polygon[index.row()]
            value = [*(vertex.get(key) or None for key in SIZES), *vertex["point"]][index.column()]
            if value is None:
                return ""
            return f"{round(value / self.unit_m, 3) + 0.0:.3f}".rstrip("0").rstrip(".")
        if role == Qt.BackgroundRole and f'"V{index.row() + 1}"' in self.problem:
            return QtGui.QColor(179, 32, 44, 60)
        return None

    def setData(self, index: Any, text: str, role: Any = Qt.EditRole) -> bool:
        if text == self.data(index):
            return False  # what is shown is rounded, and must not replace the exact value
        row, column = index.row(), index.column()
        try:
            with speaking(self.lang):
                value = self.unit_m * typed_number(text if column >= len(SIZES) else text or "0")
        except roadlint.Error as error:
            self.refused.emit(str(error))
            return False
        if column >= len(SIZES):
            point = list(self.polygon[row]["point"])
            point[column - len(SIZES)] = value
            actions.edit_vertex(self.road, row, point=point)
        else:
            actions.edit_vertex(self.road, row, **{SIZES[column]: value})
        self.refused.emit("")
        return True


class BendTable(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.model = _Model()
        self.table = QtWidgets.QTableView()
        self.table.setModel(self.model)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header, digit = self.table.horizontalHeader(), self.fontMetrics().horizontalAdvance("0")
        for column in range(len(TITLES)):
            header.resizeSection(column, 8 + digit * (7 if column < len(SIZES) else 11))
        header.setStretchLastSection(True)
        self.title, self.message = plain_label(), plain_label()
        self.model.refused.connect(self._say)
        self.insert, self.remove = QtWidgets.QPushButton(), QtWidgets.QPushButton()
        self.insert.clicked.connect(lambda: self._act(actions.insert_vertex))
        self.remove.clicked.connect(lambda: self._act(actions.remove_vertex))
        top = QtWidgets.QHBoxLayout()
        top.addWidget(self.title, 1)
        top.addWidget(self.insert)
        top.addWidget(self.remove)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.message)
        layout.addWidget(self.table)

    def show_road(self, road: Optional[Any], problem: str, lang: str) -> None:
        self.model.show_road(road, problem, lang)
        with speaking(lang):
            self.title.setText(tr("Points and bends, in {}", self.model.unit))
            self.insert.setText(tr("Add"))
            self.insert.setToolTip(escaped(tr("Add a point after the current one")))
            self.remove.setText(tr("Remove"))
        self._say("")
        self.setVisible(road is not None and road.Kind == POLYGON)

    def choose(self, row: int) -> None:
        self.table.setCurrentIndex(self.model.index(row, 0))

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _act(self, action: Any) -> None:
        row = self.table.currentIndex().row()
        try:
            with speaking(self.model.lang):
                if row < 0:
                    raise roadlint.Error(tr("Choose a point first."))
                action(self.model.road, row)
        except roadlint.Error as error:
            self._say(str(error))
