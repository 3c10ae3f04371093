"""What the buttons do, for scripts too. Each change is one step of undo.

Bad input raises ``roadlint.Error`` and changes nothing.
"""

import contextlib
import json
import os
from typing import Any, Iterator, Optional, Sequence

import roadlint

from . import imported, options, solids
from .alignment import add_alignment
from .origin import ensure_origin, origin_of
from .outcome import FILE, POLYGON, SHAPE, files_of, notes_of, outcome_of
from .stored import roads_in
from .words import language, tr, translatable

Vertex = dict[str, Any]
LISTING_WARNINGS = (".html", ".htm", ".pdf", ".xlsx", ".json", ".txt")


@contextlib.contextmanager
def transaction(document: Any, name: str) -> Iterator[None]:
    before = {obj.Name for obj in document.Objects}
    document.openTransaction(name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        # Without a window, undo is off and aborting does nothing.
        for added in {obj.Name for obj in document.Objects} - before:
            document.removeObject(added)
        raise
    document.commitTransaction()


def import_file(document: Any, path: Any, alignment: Optional[str] = None,
                **chosen: Any) -> list[Any]:
    """Add a road for each alignment of a file. Options are named as in ``roadlint.open``."""
    path = os.path.abspath(path)
    roads = roadlint.open(path, alignment=alignment, **{"lang": language(), **chosen})
    return add_roads(document, path, list(roads), chosen,
                     picked=alignment is not None or len(roads) > 1)


def add_roads(document: Any, path: str, roads: list[roadlint.Roads],
              chosen: dict[str, Any], picked: bool) -> list[Any]:
    """Add roads that were read from ``path`` with these options, and ``picked`` among others."""
    added = []
    with transaction(document, tr("Import road")):
        ensure_origin(document, roads[0].inspect().data()["alignments"][0]["elements"][0]["start"])
        for road in roads:
            obj = add_alignment(document, FILE, road.names[0])
            obj.SourceFile = path
            options.assign(obj, chosen)
            imported.keep(obj, road, picked)
            added.append(obj)
    return added


def reload(obj: Any) -> None:
    if obj.Kind != FILE:
        raise roadlint.Error(tr("{} does not follow a file", obj.Label))
    road = imported.read_again(obj)
    with transaction(obj.Document, tr("Reload road")):
        imported.keep(obj, road)


def link_shapes(sources: Sequence[tuple[Any, Sequence[str]]]) -> Any:
    """Add a road that follows objects, each with the names of some edges or with none for all."""
    document = sources[0][0].Document
    with transaction(document, tr("Road from shape")):
        ensure_origin(document)
        obj = add_alignment(document, SHAPE, f"{sources[0][0].Label} road")
        obj.Source = [(source, tuple(names) or ("",)) for source, names in sources]
        document.recompute()
        _with_road(obj)
    return obj


def block_view(obj: Any, sources: Sequence[Any]) -> None:
    """Add objects with faces to those that block the road's view."""
    for source in sources:
        solids.faces_of(source)
        if obj in source.OutListRecursive:
            raise roadlint.Error(tr("{} is made from the road, so the road cannot depend on it; "
                                    "use a simple copy of it", source.Label))
    with transaction(obj.Document, tr("Block the view")):
        obj.Solids = [*obj.Solids, *(source for source in sources if source not in obj.Solids)]


def new_design(document: Any, polygon: Optional[list[Vertex]] = None) -> Any:
    """Add a polygon as ``roadlint.build`` takes it, by default one bend at the origin."""
    with transaction(document, tr("New road")):
        ensure_origin(document, polygon[0]["point"] if polygon else (0, 0))
        east, north = origin_of(document)
        polygon = polygon or [
            {"point": [east, north]},
            {"point": [east + 500, north], "radius_m": 500, "a_in_m": 250, "a_out_m": 250},
            {"point": [east + 900, north + 300]}]
        obj = add_alignment(document, POLYGON, "Road")
        obj.Snapshot = json.dumps({"schema": 1, "alignments": [{"polygon": polygon}]})
    return obj


def detached(obj: Any, road: roadlint.Roads, document: dict[str, Any]) -> dict[str, Any]:
    """A document that was made from the object's road, as one to store in its place."""
    original = road.inspect().data()["alignments"][0]
    passing = notes_of(obj, original)
    warnings = [text for text in document["warnings"] if text not in passing]
    document["source"]["warnings"] = warnings
    if original["contradictions"]:
        warnings.append(
            translatable("this design began as one reading of a file that contradicts itself"))
    if original["fit"]:
        warnings.append(
            translatable("this design began as a fit to points, and is now taken as exact"))
    # A road without a name of its own goes by its label.
    if obj.Kind == SHAPE or not json.loads(obj.Snapshot)["alignments"][0].get("name"):
        document["alignments"][0]["name"] = ""
    return document


def make_editable(obj: Any) -> None:
    """Turn a road into a polygon of intersection points. It then follows no file or shape."""
    road = _with_road(obj)
    document = detached(obj, road, road.convert().data("polygon"))
    with transaction(obj.Document, tr("Edit as polygon")):
        obj.Snapshot = json.dumps(document)
        obj.Source = []
        obj.Kind = POLYGON


def vertices(obj: Any) -> list[Vertex]:
    """The polygon in metres on the map; empty for other kinds of road."""
    return list(json.loads(obj.Snapshot)["alignments"][0]["polygon"]) if obj.Kind == POLYGON else []


def store_vertices(obj: Any, polygon: list[Vertex]) -> None:
    """As ``set_vertices``, inside a transaction and a recompute of the caller's."""
    if obj.Kind != POLYGON:
        raise roadlint.Error(tr("{} is not a polygon; make it editable first", obj.Label))
    document = json.loads(obj.Snapshot)
    document["alignments"][0]["polygon"] = polygon
    obj.Snapshot = json.dumps(document)


def set_vertices(obj: Any, polygon: list[Vertex]) -> None:
    """A polygon that cannot be laid out is kept too: the next edit may mend it."""
    with transaction(obj.Document, tr("Edit polygon")):
        store_vertices(obj, polygon)


def edit_vertex(obj: Any, index: int, **values: Any) -> None:
    polygon = vertices(obj)
    if polygon:
        polygon[index].update(values)
    set_vertices(obj, polygon)


def insert_vertex(obj: Any, after: int) -> None:
    """Add a point halfway to the next, or beyond the end, where it changes no bend."""
    polygon = vertices(obj)
    at_end = after == len(polygon) - 1
    share, other = (-0.5, after - 1) if at_end else (0.5, after + 1)
    point = [a + share * (b - a) for a, b in zip(polygon[after]["point"], polygon[other]["point"])]
    polygon.insert(after + 1, {"point": point})
    set_vertices(obj, polygon)


def remove_vertex(obj: Any, index: int) -> None:
    polygon = vertices(obj)
    if len(polygon) <= 2:
        raise roadlint.Error(tr("a polygon needs at least two points"))
    del polygon[index]
    for end in (0, -1):
        polygon[end] = {"point": polygon[end]["point"]}
    set_vertices(obj, polygon)


def _with_road(obj: Any) -> roadlint.Roads:
    outcome = outcome_of(obj)
    if outcome.road is None:
        raise outcome.refusal(obj)
    return outcome.road


def _write(obj: Any, result: roadlint.Result, path: Any) -> list[str]:
    # The library guards only the files that this one result was made from.
    for source in (file for road in roads_in(obj.Document) for file in files_of(road)):
        if os.path.exists(source) and os.path.exists(path) and os.path.samefile(source, path):
            raise roadlint.Error(
                tr("{}: is an input, and is never overwritten; choose another name", path))
    return result._write(path)


def _result_of(obj: Any) -> roadlint.Result:
    outcome = outcome_of(obj, wait=True)
    if outcome.result is None:
        raise outcome.refusal(obj)
    return outcome.result


def report_formats(obj: Any) -> list[str]:
    """The extensions that ``write_report`` takes."""
    return ["txt" if name == "text" else name for name in _result_of(obj).formats
            if name not in ("view", "waivers")]


def write_report(obj: Any, path: Any) -> list[str]:
    """Returns warnings of what the format could not hold, such as those of the check."""
    result = _result_of(obj)
    listed = os.fspath(path).lower().endswith(LISTING_WARNINGS)
    return _write(obj, result, path) + ([] if listed else result.warnings)


def export(obj: Any, path: Any) -> list[str]:
    """Write the road in map coordinates, in the format of the extension. Returns the warnings."""
    result = _with_road(obj).convert()
    return _write(obj, result, path) + result.warnings
