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


def _digest_now(path: str) -> str:
    return _digest(path, stamp(path))


def _project_digest(obj: Any) -> str:
    return _digest_now(obj.Project) if options.project_bears_on_reading(obj) else ""


def _companions(obj: Any, read: roadlint.Result) -> list[str]:
    """The other files that went into a snapshot: sidecars, and a terrain that gave the profile."""
    inputs = read._inputs()
    profiles = [each["name"] for each in read.data()["alignments"][0]["profiles"]]
    sidecars = inputs[inputs.index(obj.SourceFile) + 1:]
    return [*sidecars, *(path for path in inputs
                         if os.path.basename(path) in profiles and path != obj.SourceFile)]


def keep(obj: Any, road: roadlint.Roads, picked: bool = False) -> None:
    """Store a road that was just read from the object's file, with its options.

    One that was ``picked`` from several, or by name, is never replaced by another of that file.
    """
    read = road.inspect()
    obj.Snapshot = read.render("json")
    obj.ReadWith = json.dumps({
        "path": obj.SourceFile, "alignment": road.names[0], "options": options.for_reading(obj),
        "picked": picked or json.loads(obj.ReadWith or "{}").get("picked", False),
        "sha256": _digest_now(obj.SourceFile), "project_sha256": _project_digest(obj),
        "companions": {path: _digest_now(path) for path in _companions(obj, read)}})


def read_again(obj: Any) -> roadlint.Roads:
    record, chosen = json.loads(obj.ReadWith), options.for_reading(obj)
    try:
        # By name, or a project file that names another alignment would put that in its place.
        return roadlint.open(obj.SourceFile, lang=language_of(obj), alignment=record["alignment"],
                             **chosen)[0]
    except roadlint.Error:
        same_place = record["path"] == obj.SourceFile and all(
            record["options"].get(option) == chosen.get(option) for option in ("layer", "where"))
        if same_place and record.get("picked"):
            raise
        roads = roadlint.open(obj.SourceFile, lang=language_of(obj), **chosen)
        if len(roads) > 1:
            raise
        return roads


def files_of(obj: Any) -> list[str]:
    """Those that the snapshot was read from."""
    return [obj.SourceFile, *json.loads(obj.ReadWith or "{}").get("companions", ())]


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
    record, now = json.loads(obj.ReadWith), _digest_now(obj.SourceFile)
    changed = [path for path, digest in record.get("companions", {}).items()
               if now and _digest_now(path) != digest]
    if not now and obj.Project and record.get("project_sha256", "") != _project_digest(obj):
        changed.append(obj.Project)
    found = [translatable("{} has changed since the road was read: the copy in the document does "
                          "not follow it").format(os.path.basename(path)) for path in changed]
    if now != record["sha256"]:
        note = (translatable("{} has changed since it was read: this is the copy in the document")
                if now else translatable("{} cannot be found: this is the copy in the document"))
        found.insert(0, note.format(os.path.basename(obj.SourceFile)))
    return found


def kept(obj: Any) -> roadlint.Roads:
    """The snapshot. If it may not be what the file holds, every report of it says so."""
    document = json.loads(obj.Snapshot)
    document["source"]["warnings"][:0] = notes(obj)
    # Reports give a checksum beside this name, and it is not the file's.
    name = tr("{} (copy in the document)", obj.SourceFile)
    return roadlint.parse(json.dumps(document), name, lang=language_of(obj))
