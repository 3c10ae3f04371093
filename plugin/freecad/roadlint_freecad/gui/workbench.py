"""The entry in FreeCAD's list of workbenches. In English, it does not load the library."""

import FreeCADGui

from ..stored import is_road
from ..words import freecad_language, tr, translatable
from . import icon_path

TIP = translatable("Design road alignments and check them as you edit")


class RoadlintWorkbench(FreeCADGui.Workbench):
    MenuText = "roadlint"
    ToolTip = tr(TIP) if (freecad_language() or FreeCADGui.getLocale()) == "Italian" else TIP
    Icon = icon_path("roadlint")

    def Initialize(self) -> None:
        from . import commands
        names = commands.register()
        self.appendToolbar("roadlint", names)
        self.appendMenu(tr("&Road"), names)

    def Activated(self) -> None:
        from .live import live
        live().show_panels()

    def ContextMenu(self, recipient: str) -> None:
        if any(map(is_road, FreeCADGui.Selection.getSelection())):
            self.appendContextMenu("", ["Roadlint_FixBend", "Roadlint_FixAll"])

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
