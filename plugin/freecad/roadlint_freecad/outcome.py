"""The check of a road object as it is now.

An outcome is kept beside the inputs that gave it, and is used only while they are the same. So no
order of edits, undo and recomputes can leave an old verdict standing.
"""

import concurrent.futures
import dataclasses
import functools
import gc
import json
import math
import re
from typing import Any, Optional

import FreeCAD
import roadlint

from . import imported, linked, options, solids
from .origin import Point, origin_of
from .shapes import placement_around
from .words import language_of, speaking, tr, translatable

FORMAT_VERSION = 1
FILE, SHAPE, POLYGON, ELEMENTS = "file", "shape", "polygon", "elements"
FAR_M = 200e3
PATIENCE_S = 0.05


@dataclasses.dataclass
class Outcome:
    """With a ``problem`` there is no result and no view, and there may be no road."""

    origin: Point
    lang: str
    road: Optional[roadlint.Roads] = None
    result: Optional[roadlint.Result] = None
    view: dict[str, Any] = dataclasses.field(default_factory=dict)
    warnings: list[str] = dataclasses.field(default_factory=list)
    problem: str = ""
    read_again: bool = False
    pending: "Optional[concurrent.futures.Future[roadlint.Result]]" = None
    # Every file that the check read, such as a log that only a manifest names.
    stamps: dict[str, imported.Stamp] = dataclasses.field(default_factory=dict)

    def refusal(self, obj: Any) -> roadlint.Error:
        return roadlint.Error(tr("{} is not checked: {}", obj.Label, self.problem, lang=self.lang))

    def files_unchanged(self) -> bool:
        return all(imported.stamp(path) == stamp for path, stamp in self.stamps.items())


def notes_of(obj: Any, alignment: dict[str, Any]) -> list[str]:
    """What every report must say of how this road was come by. In English, as warnings are."""
    if obj.Kind == FILE:
        return imported.notes(obj)
    chosen, notes = options.for_reading(obj), []
    turned = obj.Kind == SHAPE and obj.Reverse
    if not turned and options.project_names(chosen, "reverse", value="true"):
        notes.append(translatable("the project file's 'reverse' turns only a road that follows a "
                                  "file: check that its sections run this way"))
    names = [json.dumps(each["name"], ensure_ascii=False) for each in alignment.get("profiles", ())]
    lacking = {"crs": not any((alignment.get("crs") or {}).values()),
               "profile": names and not options.project_names(chosen, "profile", value=names[0])}
    note = translatable("the project file's '{}' applies only to a road that follows a file")
    return notes + [note.format(key) for key, lacks in lacking.items()
                    if lacks and options.project_names(chosen, key)]


def _parse(obj: Any, document: dict[str, Any]) -> roadlint.Roads:
    alignment = document["alignments"][0]
    document.setdefault("source", {}).setdefault("warnings", [])[:0] = notes_of(obj, alignment)
    alignment["name"] = alignment.get("name") or obj.Label
    for number, vertex in enumerate(alignment.get("polygon", ()), 1):
        vertex["name"] = f"V{number}"
    try:
        return roadlint.parse(json.dumps(document), obj.Label, lang=language_of(obj))
    except roadlint.Error as error:
        # The designer knows the points by name, and never sees the JSON.
        text = re.sub(r"^.*?alignments\[0\]\.polygon: ", "", str(error))
        text = re.sub(r"^.*?alignments\[0\]\.polygon\[(\d+)\][.:]? ?",
                      lambda found: tr('point "{}"', f"V{int(found[1]) + 1}") + ": ", text)
        raise roadlint.Error(text) from None


def _view_of(result: roadlint.Result) -> dict[str, Any]:
    # Its many small lists would set off collections of all FreeCAD's objects at every edit.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return dict(result.data("view")["alignments"][0])
    finally:
        if collecting:
            gc.enable()


@functools.cache
def _worker() -> concurrent.futures.Executor:
    return concurrent.futures.ThreadPoolExecutor(1)


def _assess(obj: Any, brep: str, chosen: dict[str, Any], outcome: Outcome) -> None:
    if obj.Kind == FILE:
        outcome.read_again = imported.must_read_again(obj)
        outcome.road = imported.read_again(obj) if outcome.read_again else imported.kept(obj)
    else:
        outcome.road = _parse(obj, linked.road_document(obj, brep) if obj.Kind == SHAPE
                              else json.loads(obj.Snapshot))
    if FreeCAD.GuiUp and options.name_roadside(chosen):
        outcome.pending = _worker().submit(outcome.road.check, **chosen)
        outcome.problem = tr("Checking sight in the background...")
        concurrent.futures.wait([outcome.pending], PATIENCE_S)
    else:
        _take(outcome.road.check(**chosen), outcome)


def _take(result: roadlint.Result, outcome: Outcome) -> None:
    outcome.result = result
    outcome.stamps = {path: imported.stamp(path) for path in result._inputs()}
    outcome.view = _view_of(outcome.result)
    outcome.warnings = outcome.result.warnings
    if math.dist(outcome.view["elements"][0]["points"][0], outcome.origin) > FAR_M:
        outcome.warnings.append(tr("The road is far from the map origin, and is drawn coarsely."))


def _overlay(chosen: dict[str, Any], outcome: Outcome) -> None:
    """Put measured drives on the diagrams. A bad log takes nothing from the check."""
    logs = [chosen.pop("drive-log")] if "drive-log" in chosen else []
    try:
        if outcome.road is not None:
            compared = outcome.road.compare(*logs, **chosen)
            outcome.stamps.update({path: imported.stamp(path) for path in compared._inputs()})
            outcome.view["strips"] = _view_of(compared)["strips"]
            outcome.warnings += [each for each in compared.errors + compared.warnings
                                 if each not in outcome.warnings]
    except roadlint.Error as error:
        outcome.warnings.append(tr("The drive is not drawn: {}", error))


def outcome_of(obj: Any, wait: bool = False) -> Outcome:
    """Check the road, unless nothing has changed since the last call.

    In a window, a long check is left ``pending`` unless the caller will ``wait``.
    """
    lang = language_of(obj)
    with speaking(lang):
        return _checked(obj, Outcome(origin_of(obj.Document), lang), wait)


def inputs_of(obj: Any) -> Any:
    """All that the check rests on, to compare with the same of another moment."""
    stamps = outcome_of(obj).stamps
    return obj.Proxy.last[0], stamps


def files_of(obj: Any) -> list[str]:
    """All that the road reads, or would once it is mended."""
    given = {**options.for_checking(obj), **options.for_comparing(obj)}
    return [*imported.files_of(obj), *options.paths_in(given), *outcome_of(obj).stamps]


def _checked(obj: Any, outcome: Outcome, wait: bool) -> Outcome:
    inputs: Any = None
    try:
        if obj.FormatVersion > FORMAT_VERSION:
            raise roadlint.Error(tr("this road was saved in format {} by a later roadlint; this "
                                    "one reads format {}", obj.FormatVersion, FORMAT_VERSION))
        if not placement_around(obj).isIdentity():
            raise roadlint.Error(tr("the road is in a part that has been moved, so it is not "
                                    "drawn where it lies; take it out of the part"))
        brep = linked.brep_of(obj) if obj.Kind == SHAPE else ""
        chosen, reading = options.for_checking(obj), options.for_reading(obj)
        chosen["lang"] = outcome.lang
        drive = options.for_comparing(obj)
        solids.add_to(chosen, obj, outcome.origin)
        files = [imported.stamp(path)
                 for path in (*imported.files_of(obj), *options.paths_in({**chosen, **drive}))]
        inputs = (obj.Kind, obj.Label, obj.Snapshot, obj.SourceFile, obj.ReadWith, brep, chosen,
                  reading, drive, files, outcome.origin)
        last: Optional[tuple[Any, Outcome]] = getattr(obj.Proxy, "last", None)
        if last and last[0] == inputs and last[1].files_unchanged():
            if not last[1].pending:
                return last[1]
            outcome = last[1]
        else:
            if last and last[1].pending:
                last[1].pending.cancel()
            _assess(obj, brep, chosen, outcome)
        if outcome.pending and (wait or outcome.pending.done()):
            result = outcome.pending.result()
            outcome = dataclasses.replace(outcome, pending=None, problem="")
            _take(result, outcome)
        if drive and outcome.result is not None:
            _overlay({**chosen, **drive}, outcome)
    except Exception as error:  # Whatever went wrong, the verdicts on the screen must go.
        problem = str(error) if isinstance(error, roadlint.Error) else repr(error)
        outcome = Outcome(outcome.origin, outcome.lang, outcome.road, problem=problem,
                          read_again=outcome.read_again)
    obj.Proxy.last = (inputs, outcome)
    return outcome
