"""Roads that follow a sketch, a wire or some edges of the document."""

from typing import Any

import FreeCAD
import Part
import roadlint

from .origin import origin_of
from .shapes import placement_around, shape_of
from .words import language, tr

LEAST_LEVEL = 0.9  # the cosine of a tilt of 48%, which no road has


def _edges(source: Any, names: tuple[str, ...]) -> list[Any]:
    around = placement_around(source)
    if source.getLinkedObject().isDerivedFrom("Part::Part2DObject"):
        # Seen from above, any curve on an upright plane is straight, and would pass.
        normal = (around * shape_of(source).Placement).Rotation.multVec(FreeCAD.Vector(0, 0, 1))
        if abs(normal.z) < LEAST_LEVEL:
            raise roadlint.Error(tr("{} is not drawn in plan; put it on the XY plane",
                                    source.Label))
    edges = []
    for name in names or ("",):
        shape = shape_of(source, name)
        if shape.isNull() or not shape.Edges:
            raise roadlint.Error(tr("{} has no part named {}", source.Label, name) if name
                                 else tr("{} has no edges", source.Label))
        shape = shape.copy()
        shape.Placement = around * shape.Placement
        edges += shape.Edges
    return edges


def update_sources(obj: Any) -> None:
    """Recompute what the road follows: the Sketcher does not, until its editor is closed."""
    behind = [source for source, _ in obj.Source
              if "Touched" in source.State and "Invalid" not in source.State]
    if behind:
        obj.Document.recompute([*behind, obj])


def brep_of(obj: Any) -> str:
    if not obj.Source:
        raise roadlint.Error(tr("the shape that this road follows has been deleted"))
    edges = [edge for source, names in obj.Source for edge in _edges(source, names)]
    return str(Part.Compound(edges).exportBrepToString())


def road_document(obj: Any, brep: str) -> dict[str, Any]:
    label = obj.Source[0][0].Label
    roads = roadlint.parse(brep, label, units="mm", reverse=obj.Reverse, lang=language())
    if len(roads) > 1:
        raise roadlint.Error(tr("{}: the edges form {} separate lines; "
                                "join them, or select the edges of one", label, len(roads)))
    document = roads.inspect().data()
    document["alignments"][0].update(name="", file_unit="metre", offset=origin_of(obj.Document))
    return document
