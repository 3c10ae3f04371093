"""The shapes of a document's objects, where FreeCAD draws them."""

from typing import Any

import FreeCAD
import Part
import roadlint

from .words import tr


def placement_around(obj: Any) -> Any:
    """That of the parts, bodies and link groups that hold an object.

    ``getGlobalPlacement`` will not do: a link has none, and it passes over link groups.
    """
    groups = [each for each in obj.InList if obj in getattr(each, "ElementList", ())]
    holder = groups[0] if groups else obj.getParentGeoFeatureGroup()
    return FreeCAD.Placement() if holder is None else placement_around(holder) * holder.Placement


def shape_of(source: Any, name: str = "") -> Any:
    """An object's shape, or a named part of it, without the placement around the object."""
    # What is made from an object that failed is not recomputed, and is not marked.
    for each in (source, *source.OutListRecursive):
        if "Invalid" in each.State:
            raise roadlint.Error(tr("{} has an error, so its shape is out of date", each.Label))
    if "Touched" in source.State:
        raise roadlint.Error(tr("{} has changed; recompute the document", source.Label))
    return Part.getShape(source, name, needSubElement=True)


def picked(top: Any, path: str) -> tuple[Any, str]:
    """The object and the part of it that a selection's whole path means.

    A link stands for what lies inside it, since the original is somewhere else.
    """
    chain = top.getSubObjectList(path)
    depth = next((i for i, each in enumerate(chain) if each.getLinkedObject() is not each),
                 len(chain) - 1)
    return chain[depth], path.split(".", depth)[-1]
