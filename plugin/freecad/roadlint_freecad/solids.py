"""The objects of a document that block a road's view, as files that the library reads."""

import functools
import hashlib
import pathlib
import re
import tempfile
from typing import Any

import FreeCAD
import Part
import roadlint

from .options import project_names
from .origin import MM_PER_M, Point
from .shapes import placement_around, shape_of
from .words import tr, translatable

HELP = translatable("The solids and surfaces that block the view")
_written: dict[str, tuple[Any, Any, pathlib.Path]] = {}


def add_property(obj: Any) -> None:
    if not hasattr(obj, "Solids"):
        obj.addProperty("App::PropertyLinkListGlobal", "Solids", "Road", HELP)


@functools.cache
def _folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="roadlint-")


def faces_of(source: Any) -> Any:
    shape = shape_of(source)
    if shape.isNull() or not shape.countElement("Face"):
        raise roadlint.Error(tr("{} has no faces, and so cannot block the view", source.Label))
    return shape


def _file_of(source: Any, origin: Point) -> pathlib.Path:
    shape = faces_of(source)
    placement = placement_around(source) * shape.Placement
    state = (placement.toMatrix().A, origin, source.Label)
    last = _written.get(source.FullName)
    if last and last[0].isPartner(shape) and last[1] == state and last[2].exists():
        return last[2]
    on_map = shape.copy()
    on_map.Placement = placement
    on_map = Part.Compound([on_map])
    on_map.scale(1 / MM_PER_M)
    on_map.translate(FreeCAD.Vector(*origin, 0))
    text = on_map.exportBrepToString().encode()
    # Findings name an obstacle after its file.
    name = re.sub(r"[^\w -]", "_", source.Label)[:50].strip() or "_"
    path = pathlib.Path(_folder().name, hashlib.sha256(text).hexdigest(), name + ".brep")
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
    if last and last[2] != path:
        last[2].unlink(missing_ok=True)
    _written[source.FullName] = (shape, state, path)
    return path


def add_to(chosen: dict[str, Any], obj: Any, origin: Point) -> None:
    """Add the road's solids to the obstacles among its options."""
    files = [str(_file_of(source, origin)) for source in getattr(obj, "Solids", ())]
    if files:
        if chosen.get("obstacle-units", "m") != "m":
            raise roadlint.Error(tr("with Solids, Obstacle Units can only be m"))
        # The solids go in an option, which would replace the project's without a word.
        if any(option not in chosen and project_names(chosen, option.replace("-", "_"))
               for option in ("obstacles", "obstacle-units")):
            raise roadlint.Error(tr("with Solids, give the project file's obstacles and their "
                                    "unit in Obstacles and Obstacle Units"))
        chosen["obstacles"] = ";".join([*files, chosen.get("obstacles", "")])
