"""Roads read from a file. The document keeps a snapshot, so it does not need the file again."""

import functools
import hashlib
import json
import os
from typing import Any, Optional

import roadlint

from . import options
from .words import language_of, tr, translatable

Stamp = Optional[tuple[int, int]]


def stamp(path: str) -> Stamp:
    """What changes when a file does; None if there is no such file."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


@functools.lru_cache(maxsize=64)
def _digest(path: str, _: Stamp) -> str:
    digest = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
    except OSError:
        return ""
    return digest.hexdigest()


def _project_digest(obj: Any) -> str:
    return _digest(obj.Project, stamp(obj.Project)) if options.project_bears_on_reading(obj) else ""


def keep(obj: Any, road: roadlint.Roads) -> None:
    """Store a road that was just read from the object's file, with its options."""
    obj.Snapshot = road.inspect().render("json")
    obj.ReadWith = json.dumps({
        "path": obj.SourceFile, "alignment": road.names[0], "options": options.for_reading(obj),
        "sha256": _digest(obj.SourceFile, stamp(obj.SourceFile)),
        "project_sha256": _project_digest(obj)})


def read_again(obj: Any) -> roadlint.Roads:
    roads = roadlint.open(obj.SourceFile, lang=language_of(obj), **options.for_reading(obj))
    name = json.loads(obj.ReadWith)["alignment"]
    if name not in roads.names and len(roads) > 1:
        raise roadlint.Error(tr("{}: has no alignment '{}'", obj.SourceFile, name))
    return roads[name if name in roads.names else 0]


def must_read_again(obj: Any) -> bool:
    """Whether the path or a reading option, of the object or its project, is not the snapshot's."""
    record = json.loads(obj.ReadWith)
    before, now = record["options"], options.for_reading(obj)
    if stamp(obj.SourceFile) is None:
        # A project file still applies to the check of a road whose file has gone.
        before["project"] = now["project"] = None
    elif record.get("project_sha256", "") != _project_digest(obj):
        return True
    return bool(before != now or record["path"] != obj.SourceFile)


def notes(obj: Any) -> list[str]:
    """In English, as the library takes warnings."""
    now = _digest(obj.SourceFile, stamp(obj.SourceFile))
    if now == json.loads(obj.ReadWith)["sha256"]:
        return []
    note = (translatable("{} has changed since it was read: this is the copy in the document")
            if now else translatable("{} cannot be found: this is the copy in the document"))
    return [note.format(os.path.basename(obj.SourceFile))]


def kept(obj: Any) -> roadlint.Roads:
    """The snapshot. If it may not be what the file holds, every report of it says so."""
    document = json.loads(obj.Snapshot)
    document["source"]["warnings"][:0] = notes(obj)
    # Reports give a checksum beside this name, and it is not the file's.
    name = tr("{} (copy in the document)", obj.SourceFile)
    return roadlint.parse(json.dumps(document), name, lang=language_of(obj))
