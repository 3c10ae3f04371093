"""The docked preview of a redesign. Until Apply, it only draws."""

import html
from typing import Any, Optional

import FreeCADGui
import numpy
import roadlint

from .. import fixing
from ..outcome import outcome_of
from ..words import speaking, tr
from . import fix_account
from .camera import active_view, zoom_to
from .findings import FindingList
from .panel import GREY, banner_style
from .qt import Qt, QtCore, QtGui, QtWidgets, escaped, plain_label
from .track import Track

POLL_MS = 30
TYPING_MS = 500


class FixPanel(QtWidgets.QDockWidget):
    """One preview of one road. Closing it cancels."""

    ended = QtCore.Signal()

    def __init__(self, road: Any, bend: Optional[int]) -> None:
        curves = fixing.curves_of(road)  # It may refuse, and so comes before any widget.
        super().__init__(FreeCADGui.getMainWindow(), objectName="RoadlintFix")
        self.basis, self.outcome, self.curves = fixing.basis_of(road), outcome_of(road), curves
        self.scene = road.ViewObject.Proxy.scene
        self.search: Optional[fixing.Search] = None
        self.proposal: Optional[fixing.Proposal] = None
        self.locked: set[int] = set()
        self.stale = self._zoomed = False
        self._poll = QtCore.QTimer(self, interval=POLL_MS, timeout=self._collect)
        self._soon = QtCore.QTimer(self, singleShot=True, timeout=self._start)
        with speaking(self.outcome.lang):
            self.setWindowTitle(tr("Fix preview"))
            self.setWidget(self._build())
            self._list_bends(bend)
        self._restart()

    @property
    def busy(self) -> bool:
        return bool(self._soon.isActive() or self._poll.isActive())

    def _build_limits(self) -> Any:
        self.scope, self.lamm = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        for words, grade in ((tr("default"), None), (tr("at least fair"), "fair"),
                             (tr("good throughout"), "good")):
            self.lamm.addItem(words, grade)
        hint = tr("default, or such as 20m")
        self.max_shift, self.corridor = (
            QtWidgets.QLineEdit(placeholderText=hint) for _ in range(2))
        self.keep_bends = QtWidgets.QCheckBox()
        form, helps = QtWidgets.QFormLayout(), roadlint._options_of("fix", self.outcome.lang)
        form.addRow(tr("Mend"), self.scope)
        for option, field in (("max-shift", self.max_shift), ("corridor", self.corridor),
                              ("lamm", self.lamm), ("keep-bends", self.keep_bends)):
            field.setToolTip(escaped(helps[option][1]))
            form.addRow(tr(fix_account.LIMITS[option]), field)
        for signal in (self.scope.activated, self.lamm.activated, self.keep_bends.toggled):
            signal.connect(lambda _: self._restart())
        for field in (self.max_shift, self.corridor):
            field.textChanged.connect(lambda _: self._restart(TYPING_MS))
        return form

    def _build(self) -> Any:
        self.banner = plain_label()
        self.table = QtWidgets.QTableWidget(0, 4)
        self.table.setHorizontalHeaderLabels([tr("Lock"), tr("Before"), tr("After"), tr("Shift")])
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeToContents)
        for column in range(4):
            self.table.horizontalHeader().setSectionResizeMode(
                column, QtWidgets.QHeaderView.Stretch if column in (1, 2)
                else QtWidgets.QHeaderView.ResizeToContents)
        self.table.itemChanged.connect(self._lock)
        self.summary, self.findings = QtWidgets.QTextEdit(readOnly=True), FindingList()
        self.account = QtWidgets.QPlainTextEdit(readOnly=True)
        self.account.setFont(QtGui.QFontDatabase.systemFont(QtGui.QFontDatabase.FixedFont))
        self.account.setLineWrapMode(QtWidgets.QPlainTextEdit.NoWrap)
        tabs = QtWidgets.QTabWidget()
        tabs.addTab(self.summary, tr("What changes"))
        tabs.addTab(self.findings, tr("Findings after"))
        tabs.addTab(self.account, tr("Full account"))
        splitter = QtWidgets.QSplitter(Qt.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.table)
        splitter.addWidget(tabs)
        splitter.setSizes([280, 720])
        self.again = QtWidgets.QPushButton(tr("Preview again"), clicked=lambda: self._renew())
        self.apply = QtWidgets.QPushButton(tr("Apply"), clicked=lambda: self._apply())
        self.cancel = QtWidgets.QPushButton(tr("Cancel"), clicked=lambda: self.close())
        buttons = QtWidgets.QHBoxLayout()
        buttons.addStretch()
        for button in (self.again, self.apply, self.cancel):
            buttons.addWidget(button)
        body = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(body)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.banner)
        layout.addLayout(self._build_limits())
        layout.addWidget(splitter, 1)
        layout.addLayout(buttons)
        return body

    def _list_bends(self, bend: Optional[int]) -> None:
        self.scope.clear()
        self.scope.addItem(tr("The whole road"), None)
        for curve in self.curves:
            self.scope.addItem(tr("Bend {}, from {}", curve["index"], curve["start_station"]),
                               curve["index"])
        self.scope.setCurrentIndex(min(bend or 0, len(self.curves)))

    def _fill_table(self) -> None:
        rows = fix_account.rows_of(self.outcome, self.curves, self.proposal)
        self.table.blockSignals(True)
        self.table.setRowCount(len(rows))
        for number, row in enumerate(rows):
            for column, words in enumerate((str(row.bend or "+"), *row[1:])):
                # Items are reused, as this may run inside the signal of one.
                if (item := self.table.item(number, column)) is None:
                    self.table.setItem(number, column, item := QtWidgets.QTableWidgetItem())
                lockable = column == 0 and row.bend is not None
                item.setText(words)
                item.setFlags(Qt.ItemIsEnabled | Qt.ItemIsUserCheckable if lockable
                              else Qt.ItemIsEnabled)
                if lockable:
                    item.setCheckState(Qt.Checked if row.bend in self.locked else Qt.Unchecked)
                else:
                    item.setData(Qt.CheckStateRole, None)
        self.table.blockSignals(False)

    def _lock(self, item: Any) -> None:
        (self.locked.add if item.checkState() == Qt.Checked else self.locked.discard)(
            item.row() + 1)
        self._restart()

    def _stop(self) -> None:
        self._poll.stop()
        self._soon.stop()
        if self.search:
            self.search.pending.cancel()
        self.search = self.proposal = None
        self.scene.show_proposal(None)

    def _withdraw(self, words: str) -> None:
        """Take away the line, and all that was said of it."""
        self._stop()
        self.banner.setText(words)
        self.banner.setStyleSheet(banner_style(GREY))
        self.apply.setEnabled(False)
        self.again.setVisible(self.stale)
        self.summary.clear()
        self.account.clear()
        self.findings.show_findings([], False, self.outcome.lang)
        self._fill_table()

    def _restart(self, delay_ms: int = 0) -> None:
        if not self.stale:
            self._withdraw(tr("Looking for a line...", lang=self.outcome.lang))
            self._soon.start(delay_ms)

    def _start(self) -> None:
        if not self.follow():
            return
        try:
            self.search = fixing.Search(
                self.basis.obj, self.scope.currentData(), sorted(self.locked),
                max_shift=self.max_shift.text().strip() or None,
                corridor=self.corridor.text().strip() or None, lamm=self.lamm.currentData(),
                keep_bends=self.keep_bends.isChecked() or None)
            self._poll.start()
        except roadlint.Error as error:
            self._withdraw(str(error))

    def _collect(self) -> None:
        if not (self.search and self.search.pending.done() and self.follow()):
            return
        self._poll.stop()
        try:
            with speaking(self.outcome.lang):
                self._show(self.search.proposal())
        except roadlint.Error as error:
            self._withdraw(fix_account.named(str(error), self.outcome.lang))
        except Exception as error:  # Whatever went wrong, no half of a preview may stay.
            self._withdraw(repr(error))
            raise

    def _show(self, proposal: fixing.Proposal) -> None:
        self.search, self.proposal = None, proposal
        words, colour = fix_account.headline(proposal)
        self.banner.setText(f"{self.basis.obj.Label}: {words}")
        self.banner.setStyleSheet(banner_style(colour))
        self._fill_table()
        self.summary.setHtml("".join(
            f"<p><b>{html.escape(title)}</b>"
            + "".join(f"<br>• {html.escape(line)}" for line in lines) + "</p>"
            for title, lines in fix_account.summary(proposal).items()))
        self.findings.show_findings(proposal.after.view["findings"], False, self.outcome.lang)
        self.account.setPlainText(proposal.result.render())
        self.apply.setEnabled(proposal.changed)
        if proposal.changed:
            self._draw(proposal)

    def _draw(self, proposal: fixing.Proposal) -> None:
        track, changes = Track(proposal.after), proposal.account["changes"]
        self.scene.show_proposal(track.points)
        if self._zoomed or not changes:
            return
        self._zoomed = True
        if old := [each["before"]["curves"][0] for each in changes if each["before"]]:
            self.table.scrollToItem(self.table.item(old[0] - 1, 0),
                                    QtWidgets.QAbstractItemView.PositionAtTop)
        new = [track.between(each["after"]["start_m"], each["after"]["end_m"])
               for each in changes if each["after"]]
        view = active_view()
        if new and view and FreeCADGui.ActiveDocument.Document.Name == self.basis.document:
            zoom_to(view, numpy.concatenate(new))

    def follow(self) -> bool:
        """Whether the road is still as it was. If not, the preview is withdrawn."""
        if not self.basis.is_there():
            self.close()
            return False
        if not self.stale and not self.basis.holds():
            self._outdate(tr("The road has changed since this preview was made.",
                             lang=self.outcome.lang))
        return not self.stale

    def _outdate(self, words: str) -> None:
        self.stale = True
        self._withdraw(words)

    def _renew(self) -> None:
        road = self.basis.obj
        try:
            curves = fixing.curves_of(road)
        except roadlint.Error as error:
            self._outdate(str(error))
            return
        bend = self.scope.currentData()
        if len(curves) != len(self.curves):
            self.locked.clear()  # The numbers now mean other bends.
        self.basis, self.outcome, self.curves = fixing.basis_of(road), outcome_of(road), curves
        self.stale = False
        with speaking(self.outcome.lang):
            self._list_bends(bend)
        self._restart()

    def _apply(self) -> None:
        if not (self.follow() and self.proposal):
            return
        try:
            self.proposal.apply()
        except roadlint.Error as error:
            self._outdate(str(error))
        else:
            self.close()

    def keyPressEvent(self, event: Any) -> None:
        if event.key() == Qt.Key_Escape:
            self.close()
        else:
            super().keyPressEvent(event)

    def closeEvent(self, event: Any) -> None:
        self._stop()
        self.ended.emit()
        super().closeEvent(event)
