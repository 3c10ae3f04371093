"""A redesign of a road, proposed without touching the document and applied as one step of undo."""

import collections
import concurrent.futures
import dataclasses
import functools
import json
import types
from typing import Any, Optional, Sequence

import FreeCAD
import roadlint

from . import actions, options, solids
from .outcome import ELEMENTS, POLYGON, Outcome, inputs_of, outcome_of
from .words import speaking, tr

# Two curves may share an end, and a lock holds all that it touches.
INSET_M = 0.01


def failures_in(outcome: Outcome) -> list[dict[str, Any]]:
    return [each for each in outcome.view.get("findings", ())
            if each["verdict"] in ("fail", "deviation")]


def _checked(obj: Any) -> tuple[Outcome, roadlint.Roads]:
    outcome = outcome_of(obj, wait=True)
    if outcome.road is None or outcome.result is None:
        raise outcome.refusal(obj)
    return outcome, outcome.road


def curves_of(obj: Any) -> list[dict[str, Any]]:
    """As ``inspect`` lists them. A bend's number is its ``index``."""
    return list(_checked(obj)[1].inspect().data()["alignments"][0]["curves"])


def bend_near(obj: Any, distance_m: float) -> int:
    curves = curves_of(obj)
    if not curves:
        raise roadlint.Error(tr("{} has no bends; use Fix all", obj.Label))
    return int(min(curves, key=lambda each: float(max(
        each["start_m"] - distance_m, distance_m - each["end_m"])))["index"])


class _StandIn:
    """A road with some properties replaced, which is checked just as the road would then be."""

    def __init__(self, obj: Any, **replaced: Any) -> None:
        self.__dict__.update(replaced, _obj=obj, Proxy=types.SimpleNamespace())

    def __getattr__(self, name: str) -> Any:
        return getattr(self._obj, name)


@dataclasses.dataclass
class Basis:
    """A road as it was when a redesign began."""

    obj: Any
    document: str
    name: str
    inputs: Any

    def is_there(self) -> bool:
        document = FreeCAD.listDocuments().get(self.document)
        return document is not None and document.getObject(self.name) is self.obj

    def holds(self) -> bool:
        return self.is_there() and bool(inputs_of(self.obj) == self.inputs)


def basis_of(obj: Any) -> Basis:
    return Basis(obj, obj.Document.Name, obj.Name, inputs_of(obj))


@dataclasses.dataclass
class Proposal:
    """``account`` is the library's ``fix`` object; ``after`` is the road's own check if applied."""

    basis: Basis
    result: roadlint.Result
    account: dict[str, Any]
    before: Outcome
    after: Outcome
    properties: dict[str, Any]
    warnings: list[str]

    @property
    def changed(self) -> bool:
        return bool(self.properties)

    @property
    def confirmed(self) -> bool:
        """Whether the road's own check finds no failure beyond those of the account."""
        found = collections.Counter(each["rule"] for each in failures_in(self.after))
        found -= collections.Counter(each["rule"] for each in self.account["failures"])
        found -= collections.Counter(
            {each["rule"]: each["after"] for each in self.account["other_failures"]})
        # Those that are said to be elsewhere must not lie on the bend that was mended.
        mended = [each["after"] for each in self.account["changes"]
                  if each["before"] and each["after"] and not self.account["failures"]
                  and self.account["bend"] in each["before"]["curves"]]
        others = {each["rule"] for each in self.account["other_failures"]}
        return sum(found.values()) <= self.account["failures_elsewhere"] and not any(
            bend["start_m"] + INSET_M < (each["start_m"] + each["end_m"]) / 2
            < bend["end_m"] - INSET_M
            for bend in mended for each in failures_in(self.after)
            if each["element"] and each["rule"] not in others)

    @property
    def status(self) -> str:
        """The library's, or ``unconfirmed`` if the road's own check finds more."""
        return str(self.account["status"]) if self.confirmed else "unconfirmed"

    def apply(self) -> None:
        """Replace the road's design. It then follows no file or shape, and changes neither."""
        obj = self.basis.obj
        with speaking(self.before.lang):
            stale = roadlint.Error(tr("The road has changed since this preview was made."))
            if not self.basis.holds():
                raise stale
            if not self.changed:
                return
            old = {name: getattr(obj, name) for name in self.properties}
            with actions.transaction(obj.Document, tr("Fix bend" if self.account["bend"]
                                                      else "Fix road")):
                _assign(obj, self.properties)
                # Only what was previewed may be applied.
                if outcome_of(obj, wait=True).view.get("findings") != self.after.view["findings"]:
                    _assign(obj, old)
                    raise stale


def _assign(obj: Any, properties: dict[str, Any]) -> None:
    for name, value in properties.items():
        setattr(obj, name, value)


def _locks(obj: Any, bends: Sequence[int]) -> list[str]:
    curves = {each["index"]: each for each in curves_of(obj)}
    if unknown := [bend for bend in bends if bend not in curves]:
        raise roadlint.Error(tr("{} has no bend {}", obj.Label, unknown[0]))
    return [f"{curves[bend]['start_m'] + INSET_M:.4f}m.."
            f"{curves[bend]['end_m'] - INSET_M:.4f}m" for bend in bends]


@functools.cache
def _worker() -> concurrent.futures.Executor:
    return concurrent.futures.ThreadPoolExecutor(1)


class Search:
    """Runs in the background, and reads the document only when it is made and asked."""

    def __init__(self, obj: Any, bend: Optional[int] = None, lock_bends: Sequence[int] = (),
                 **limits: Any) -> None:
        self.before, self._road = _checked(obj)
        self.basis = basis_of(obj)
        chosen = {**options.for_checking(obj), "lang": self.before.lang}
        with speaking(self.before.lang):
            given = {name.replace("_", "-"): value for name, value in limits.items()}
            known = roadlint._options_of("fix").keys() - roadlint._options_of("check").keys()
            if unknown := given.keys() - known:
                raise roadlint.Error(tr("unknown option '{}'", min(unknown)))
            if lock_bends:
                given["lock"] = ";".join([*_locks(obj, lock_bends), str(given.get("lock") or "")])
            replaced = given.get("lock") and options.project_names(chosen, "lock")
            self._notes = [tr("These locks replace those of the project file.")] if replaced else []
            solids.add_to(chosen, obj, self.before.origin)
        self.pending = _worker().submit(self._road.fix, **chosen, **given, bend=bend)

    def proposal(self) -> Proposal:
        """Waits for the search to end."""
        result = self.pending.result()
        with speaking(self.before.lang):
            if not self.basis.holds():
                raise roadlint.Error(tr("The road has changed since this preview was made."))
            document = result.data()
            account = document["alignments"][0].pop("fix")
            proposal = Proposal(self.basis, result, account, self.before, self.before, {},
                                [*self._notes, *result.warnings])
            if not account["changed"]:
                return proposal
            try:
                polygon = self._stored_as(POLYGON, result.data("polygon"), proposal)
            except roadlint.Error:
                polygon = None  # None holds it, as with a clothoid between two arcs.
            if polygon and polygon.confirmed:
                return polygon
            document["warnings"] = document["source"]["warnings"]
            elements = self._stored_as(ELEMENTS, document, proposal)
            return polygon if polygon and not elements.confirmed else elements

    def _stored_as(self, kind: str, document: dict[str, Any], proposal: Proposal) -> Proposal:
        obj = self.basis.obj
        properties = {"Snapshot": json.dumps(actions.detached(obj, self._road, document)),
                      "Source": [], "Kind": kind}
        after, _ = _checked(_StandIn(obj, **properties))
        return dataclasses.replace(proposal, after=after, properties=properties)


def propose(obj: Any, bend: Optional[int] = None, **limits: Any) -> Proposal:
    """Redesign one bend or the whole plan, and change nothing.

    ``lock_bends`` are the numbers of bends that must stay. The other limits are those of ``fix``,
    named as in the Python module. Options of the check come from the road's properties.
    """
    return Search(obj, bend, **limits).proposal()


def fix_bend(obj: Any, bend: int, **limits: Any) -> Proposal:
    """Propose and apply. The best design is applied even if it fails: read the ``status``."""
    proposal = propose(obj, bend, **limits)
    proposal.apply()
    return proposal


def fix_all(obj: Any, **limits: Any) -> Proposal:
    """As ``fix_bend``, for the whole plan."""
    proposal = propose(obj, None, **limits)
    proposal.apply()
    return proposal
