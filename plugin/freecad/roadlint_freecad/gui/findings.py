"""The list of findings, worst first."""

from typing import Any

from ..words import language_of, tr, translatable
from .qt import Qt, QtCore, QtGui, QtWidgets, escaped

ORDER = {verdict: rank for rank, verdict in enumerate(
    ("fail", "deviation", "waived", "uncertain", "advice", "skipped", "pass"))}
UNVERIFIED = translatable("† Rests on a value that has not been verified against its source.")
PAD = 4
BAR = 5
WRAP = int(Qt.TextWordWrap)


class _Model(QtCore.QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[dict[str, Any]] = []
        self.lang = language_of()

    def rowCount(self, parent: Any = None) -> int:
        return 0 if parent is not None and parent.isValid() else len(self.rows)

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        finding = self.rows[index.row()]
        if role == Qt.ToolTipRole:
            lines = [finding["title"], f"{finding['rule']}, {finding['clause']}"]
            if not finding["verified"]:
                lines.append(tr(UNVERIFIED, lang=self.lang))
            return escaped("\n".join(lines))
        if role == Qt.DisplayRole:
            return f"{_heading(finding)}\t{finding['stations']}\t{finding['message']}"
        return None


def _heading(finding: dict[str, Any]) -> str:
    return str(finding["verdict_text"].capitalize() + ("" if finding["verified"] else "†")
               + f": {finding['title']}")


def _body(finding: dict[str, Any], lang: str) -> str:
    place = finding["stations"]
    if finding["direction"] in ("forward", "reverse"):
        place = tr("{}, forward" if finding["direction"] == "forward" else "{}, in reverse", place,
                   lang=lang)
    return f"{place}:  {finding['message']}"


def _bold(font: Any) -> Any:
    bold = QtGui.QFont(font)
    bold.setBold(True)
    return bold


class _Delegate(QtWidgets.QStyledItemDelegate):
    def sizeHint(self, option: Any, index: Any) -> Any:
        view = self.parent()
        width = view.viewport().width() - BAR - 3 * PAD
        finding = view.rows[index.row()]
        head = QtGui.QFontMetrics(_bold(view.font())).boundingRect(
            0, 0, width, 0, WRAP, _heading(finding))
        body = view.fontMetrics().boundingRect(0, 0, width, 0, WRAP, _body(finding, view.lang))
        return QtCore.QSize(width, head.height() + body.height() + 2 * PAD)

    def paint(self, painter: Any, option: Any, index: Any) -> None:
        finding, box = self.parent().rows[index.row()], option.rect
        painter.save()
        if option.state & QtWidgets.QStyle.State_Selected:
            tint = QtGui.QColor(option.palette.highlight().color())
            tint.setAlpha(60)
            painter.fillRect(box, tint)
        painter.fillRect(box.left() + 1, box.top() + 2, BAR, box.height() - 4,
                         QtGui.QColor(finding["colour"]))
        box = box.adjusted(BAR + 2 * PAD, PAD, -PAD, 0)
        painter.setPen(option.palette.text().color())
        painter.setFont(_bold(option.font))
        head = painter.fontMetrics().boundingRect(box, WRAP, _heading(finding))
        painter.drawText(box, WRAP, _heading(finding))
        painter.setFont(option.font)
        painter.drawText(box.adjusted(0, head.height(), 0, 0), WRAP,
                         _body(finding, self.parent().lang))
        painter.restore()


class FindingList(QtWidgets.QTreeView):
    """A tree view measures only the rows in sight, where a list view measures them all."""

    chosen = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model()
        self.setModel(self._model)
        self.setItemDelegate(_Delegate(self))
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarAlwaysOn)
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerItem)
        self.clicked.connect(lambda index: self.chosen.emit(self.rows[index.row()]))

    @property
    def rows(self) -> list[dict[str, Any]]:
        return self._model.rows

    @property
    def lang(self) -> str:
        return self._model.lang

    def show_findings(self, findings: list[dict[str, Any]], with_passes: bool, lang: str) -> None:
        top = self.verticalScrollBar().value()
        self._model.beginResetModel()
        self._model.lang = lang
        self._model.rows = sorted(
            (each for each in findings if with_passes or each["verdict"] != "pass"),
            key=lambda each: (ORDER.get(each["verdict"], 0), each["start_m"]))
        self._model.endResetModel()
        if top and self.rows:
            self.scrollTo(self._model.index(min(top, len(self.rows) - 1), 0),
                          QtWidgets.QAbstractItemView.PositionAtTop)

    def point_out(self, distance_m: float) -> None:
        """Scroll to the worst finding at a place."""
        for row, finding in enumerate(self.rows):
            if finding["element"] and finding["start_m"] <= distance_m <= finding["end_m"]:
                self.setCurrentIndex(self._model.index(row, 0))
                return
        self.clearSelection()

    def keyPressEvent(self, event: Any) -> None:
        before = self.currentIndex().row()
        super().keyPressEvent(event)
        if self.currentIndex().row() != before:
            self.chosen.emit(self.rows[self.currentIndex().row()])

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()
