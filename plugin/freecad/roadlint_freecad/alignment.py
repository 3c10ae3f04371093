"""The road object. Saved documents name this module and class, and these properties."""

from typing import Any

import FreeCAD
import Part

from . import imported, options, solids
from .origin import MM_PER_M
from .outcome import FILE, FORMAT_VERSION, SHAPE, outcome_of
from .stored import Stateless
from .words import language_of, speaking, tr, translatable

PROPERTIES = [
    ("Integer", "FormatVersion", translatable("The version of what this object stores")),
    ("String", "Kind",
     translatable("Where the geometry comes from: file, shape, polygon or elements")),
    ("String", "Snapshot", translatable("The road as a roadlint road document")),
    ("String", "ReadWith", translatable("The file and the options that gave the snapshot")),
    ("File", "SourceFile", translatable("The file that the road was imported from")),
    ("LinkSubListGlobal", "Source", translatable("The shapes or edges that the road follows")),
]


class Alignment(Stateless):
    def execute(self, obj: Any) -> None:
        """Follow the road with the shape. If there is no road, the last good shape stays."""
        outcome = outcome_of(obj)
        if outcome.road is not None:
            if outcome.read_again:
                imported.keep(obj, outcome.road)
            shape = Part.Shape()
            shape.importBrepFromString(outcome.road._brep(outcome.origin, MM_PER_M), False)
            obj.Shape = shape
        if outcome.problem and not FreeCAD.GuiUp:
            FreeCAD.Console.PrintWarning(f"{outcome.refusal(obj)}\n")

    def onChanged(self, obj: Any, name: str) -> None:
        # A road that was moved would be drawn in one place and exported in another.
        if name == "Placement" and not obj.Placement.isIdentity():
            obj.Placement = FreeCAD.Placement()
        elif name == "Kind" and not obj.Document.Restoring:
            show_properties(obj)
        elif name in ("Lang", "Project") and not obj.Document.Restoring:
            describe_properties(obj)

    def onDocumentRestored(self, obj: Any) -> None:
        if obj.FormatVersion <= FORMAT_VERSION:
            options.add_properties(obj)
            solids.add_property(obj)
            show_properties(obj)
            describe_properties(obj)
        if FreeCAD.GuiUp:
            from .gui.live import live
            live().schedule()


def show_properties(obj: Any) -> None:
    """Hide those that this kind of road does not use."""
    shown = {name: False for name in ("FormatVersion", "Kind", "Snapshot", "ReadWith", "Placement")}
    shown.update(dict.fromkeys(options.names_in(obj, options.READING), obj.Kind == FILE))
    shown.update(SourceFile=obj.Kind == FILE, Source=obj.Kind == SHAPE,
                 Reverse=obj.Kind in (FILE, SHAPE), Columns=True, Terrain=True)
    for name, visible in shown.items():
        if hasattr(obj, name):
            obj.setEditorMode(name, 0 if visible else 2)


def describe_properties(obj: Any) -> None:
    """Word the tooltips in the road's language. Names, groups and values are always English."""
    with speaking(language_of(obj)):
        helps = {**{name: tr(help) for _, name, help in PROPERTIES}, "Solids": tr(solids.HELP),
                 **options.helps()}
    for name, help in helps.items():
        if hasattr(obj, name):
            obj.setDocumentationOfProperty(name, help)


def add_alignment(document: Any, kind: str, label: str) -> Any:
    obj = document.addObject("Part::FeaturePython", "Road")
    obj.Label = label
    for type_name, name, help in PROPERTIES:
        obj.addProperty(f"App::Property{type_name}", name, "Road", help)
    options.add_properties(obj)
    solids.add_property(obj)
    describe_properties(obj)
    obj.FormatVersion = FORMAT_VERSION
    obj.Proxy = Alignment()
    obj.Kind = kind
    if FreeCAD.GuiUp:
        from .gui.view_providers import dress
        dress(obj)
    return obj
