"""The map position of a document's (0, 0). FreeCAD draws badly at map coordinates."""

from typing import Any, Sequence

from .stored import Stateless, roads_in
from .words import tr, translatable

MM_PER_M = 1000
NAME = "MapOrigin"
HELP = translatable("Of the document's (0, 0), in metres")
Point = tuple[float, float]


class MapOrigin(Stateless):
    def onChanged(self, obj: Any, name: str) -> None:
        if name in ("East", "North") and not obj.Document.Restoring:
            for road in roads_in(obj.Document):
                road.touch()

    def onDocumentRestored(self, obj: Any) -> None:
        for name in ("East", "North"):
            obj.setDocumentationOfProperty(name, tr(HELP))


def origin_of(document: Any) -> Point:
    obj = document.getObject(NAME)
    return getattr(obj, "East", 0.0), getattr(obj, "North", 0.0)


def ensure_origin(document: Any, near: Sequence[float] = (0, 0)) -> None:
    """Give the document an origin, on the whole kilometre closest to a point, if it has none."""
    if document.getObject(NAME):
        return
    obj = document.addObject("App::FeaturePython", NAME)
    obj.Label = "Map origin"
    for name, value in zip(("East", "North"), near):
        obj.addProperty("App::PropertyFloat", name, "Map", tr(HELP))
        setattr(obj, name, float(round(value, -3)))
    obj.Proxy = MapOrigin()


def to_document(point: Sequence[float], origin: Point) -> Point:
    return (point[0] - origin[0]) * MM_PER_M, (point[1] - origin[1]) * MM_PER_M


def to_map(point: Sequence[float], origin: Point) -> Point:
    return point[0] / MM_PER_M + origin[0], point[1] / MM_PER_M + origin[1]
