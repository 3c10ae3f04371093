"""The docked summary, findings and bends of the current road."""

from typing import Any, Optional

from ..outcome import Outcome
from ..words import language_of, speaking, tr, translatable
from .bends import BendTable
from .findings import UNVERIFIED, FindingList
from .qt import Qt, QtWidgets, plain_label

WELCOME = translatable(
    "Import a road, start a new one, or select a sketch or a wire and make a road from it.")
GREY = "#56616e"
BANNERS = {"FAIL": "#b3202c", "DEVIATIONS": "#7a2f8a", "NO FAILURES": "#1f6fb5"}


def banner_style(colour: str) -> str:
    return (f"background: {colour}; color: white; font-weight: bold; padding: 6px; "
            "border-radius: 3px")


def _worded(assumption: dict[str, Any]) -> str:
    return f"{assumption['subject']}: {assumption['value']} ({assumption['origin']})"


def _basis(outcome: Outcome) -> str:
    """All that the verdicts rest on."""
    sections = {
        tr("Warnings"): outcome.warnings,
        tr("Assumed"): [_worded(each) for each in outcome.view.get("assumptions", ())],
        tr("Not checked"): outcome.view.get("not_covered", ())}
    if any(not each["verified"] for each in outcome.view.get("findings", ())):
        sections[tr("Marks")] = [tr(UNVERIFIED)]
    return "\n\n".join("\n• ".join([title, *lines]) for title, lines in sections.items() if lines)


def _summary(outcome: Outcome) -> str:
    if outcome.problem:
        return outcome.problem
    lines = [outcome.view["counts"], "\n".join(
        _worded(each) for each in outcome.view["assumptions"]
        if each["prominent"] or each["key"] in ("Standard", "Road class"))]
    lines += [f"⚠ {text[:200]}" for text in outcome.warnings[:2]]
    if len(outcome.warnings) > 2:
        lines.append("⚠ " + tr("{} more under Basis", len(outcome.warnings) - 2))
    return "\n".join(filter(None, lines))


class Panel(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.banner, self.summary = plain_label(), plain_label()
        self.findings, self.bends = FindingList(), BendTable()
        self.basis = QtWidgets.QPlainTextEdit(readOnly=True)
        self.passes = QtWidgets.QCheckBox()
        self.passes.toggled.connect(lambda _: self._list_findings())
        self.tabs = QtWidgets.QTabWidget()
        self.tabs.addTab(self.findings, "")
        self.tabs.addTab(self.basis, "")
        self.tabs.setCornerWidget(self.passes)
        splitter = QtWidgets.QSplitter(Qt.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.bends)
        splitter.setSizes([700, 300])
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.banner)
        layout.addWidget(self.summary)
        layout.addWidget(splitter, 1)
        self.outcome: Optional[Outcome] = None
        self.lang = language_of()
        self.show_road(None, None)

    def show_road(self, road: Any, outcome: Optional[Outcome]) -> None:
        self.outcome, self.lang = outcome, outcome.lang if outcome else language_of()
        with speaking(self.lang):
            self._word(road, outcome)
        self._list_findings()
        self.bends.show_road(road, outcome.problem if outcome else "", self.lang)

    def _word(self, road: Any, outcome: Optional[Outcome]) -> None:
        self.passes.setText(tr("Show passes"))
        self.tabs.setTabText(0, tr("Findings"))
        self.tabs.setTabText(1, tr("Basis"))
        view = outcome.view if outcome else {}
        headline = view.get("headline", tr("NOT CHECKED"))
        self.banner.setText(f"{road.Label}: {headline}" if outcome else tr("No road"))
        style = banner_style(BANNERS.get(view.get("headline_key", ""), GREY))
        if style != self.banner.styleSheet():
            self.banner.setStyleSheet(style)
        self.summary.setText(_summary(outcome) if outcome else tr(WELCOME))
        self.basis.setPlainText(_basis(outcome) if outcome else "")

    def _list_findings(self) -> None:
        self.findings.show_findings(self.outcome.view.get("findings", []) if self.outcome else [],
                                    self.passes.isChecked(), self.lang)
