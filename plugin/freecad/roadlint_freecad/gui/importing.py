"""The dialogs of an import."""

from typing import Any, Optional

import FreeCAD
import FreeCADGui
import roadlint

from .. import actions, options
from ..words import language, tr
from .qt import QtWidgets, escaped, plain_label


def target_document() -> Any:
    return FreeCAD.ActiveDocument or FreeCAD.newDocument()


def _ask_for_options(problem: str, chosen: dict[str, Any]) -> Optional[dict[str, Any]]:
    """Show why a file was not read, beside the options that such a message may ask for."""
    dialog = QtWidgets.QDialog(FreeCADGui.getMainWindow(), windowTitle=tr("Import road"))
    dialog.setMinimumWidth(520)
    form, message = QtWidgets.QFormLayout(dialog), plain_label()
    message.setText(problem)
    form.addRow(message)
    fields = {}
    for option, (value, help) in roadlint._options_of("inspect", language()).items():
        if value and option != "lang":
            fields[option] = QtWidgets.QLineEdit(chosen.get(option, ""), placeholderText=tr(value),
                                                 objectName=option, toolTip=escaped(help))
            form.addRow(options.property_name(option), fields[option])
    box = QtWidgets.QDialogButtonBox
    buttons = box(box.Retry | box.Cancel)
    buttons.button(box.Retry).setText(tr("Retry"))
    buttons.button(box.Cancel).setText(tr("Cancel"))
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    form.addRow(buttons)
    if not dialog.exec_():
        return None
    return {option: text for option, field in fields.items() if (text := field.text().strip())}


def _ask_which(roads: roadlint.Roads) -> list[roadlint.Roads]:
    if len(roads) == 1:
        return [roads]
    choices = [tr("All {} alignments", len(roads)), *roads.names]
    choice, accepted = QtWidgets.QInputDialog.getItem(
        FreeCADGui.getMainWindow(), tr("Import road"), tr("Alignment"), choices, 0, False)
    if not accepted:
        return []
    return list(roads) if choice == choices[0] else [roads[choice]]


def import_with_dialogs(path: str) -> list[Any]:
    chosen: Optional[dict[str, Any]] = {}
    while chosen is not None:
        try:
            found = roadlint.open(path, lang=language(), **chosen)
            roads, picked = _ask_which(found), len(found) > 1 or "alignment" in chosen
            kept = {option: value for option, value in chosen.items() if option != "alignment"}
            return roads and actions.add_roads(target_document(), path, roads, kept, picked)
        except roadlint.Error as error:
            chosen = _ask_for_options(str(error), chosen)
    return []
