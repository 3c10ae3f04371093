"""A proposal in words: its headline, its table of bends and its summary."""

import re
from typing import Any, NamedTuple, Optional

from ..fixing import Proposal, failures_in
from ..outcome import ELEMENTS, FILE, SHAPE, Outcome
from ..words import tr, translatable
from .bends import UNITS
from .panel import BANNERS, GREY

PARTLY = "#8a5a00"
LIMITS = {"max-shift": translatable("Largest shift of a point"),
          "corridor": translatable("Largest shift of the line"),
          "lamm": translatable("Lamm's criteria"),
          "keep-bends": translatable("Keep the number of bends"),
          "lock": translatable("Locks")}


class Row(NamedTuple):
    bend: Optional[int]  # None for one that is added
    before: str
    after: str = ""
    shift: str = ""


def _length(proposal: Proposal, length_m: float) -> str:
    """In the units of the findings and the labels."""
    metric = any((each["subject"], each["value"]) == ("Units", "metric")
                 for each in proposal.account["assumptions"])
    return f"{length_m:.2f} m" if metric else f"{length_m / UNITS['foot'][1]:.2f} ft"


def _values(outcome: Outcome, place: Optional[dict[str, Any]]) -> str:
    if place is None:
        return tr("taken out")
    labels = [
        each["label"] for each in outcome.view["elements"] if each["label"] and
        place["start_m"] < (each["distances_m"][0] + each["distances_m"][-1]) / 2 < place["end_m"]]
    return ", ".join(label.replace(" ", "\N{NO-BREAK SPACE}") for label in labels) or "-"


def rows_of(outcome: Outcome, curves: list[dict[str, Any]],
            proposal: Optional[Proposal]) -> list[Row]:
    """Every bend of the present road, so that any can be locked, and then those that are added."""
    rows = {each["index"]: Row(each["index"], _values(outcome, each)) for each in curves}
    if proposal is None:
        return list(rows.values())
    added = []
    for change in proposal.account["changes"]:
        after = _values(proposal.after, change["after"])
        shift = _length(proposal, change["shift_m"])
        if change["before"] is None:
            added.append(Row(None, "-", f"{change['after']['start_station']}: {after}", shift))
            continue
        first, *joined = change["before"]["curves"]
        rows[first] = rows[first]._replace(after=after, shift=shift)
        for bend in joined:
            rows[bend] = rows[bend]._replace(after=tr("joined to bend {}", first))
    return [*(row if row.after else row._replace(after="=") for row in rows.values()), *added]


def headline(proposal: Proposal) -> tuple[str, str]:
    """The words and their colour, which is that of a pass only if the road's own check passes."""
    status, bend = proposal.status, proposal.account["bend"]
    if status == "unconfirmed":
        return (tr("NOT CONFIRMED: the road's own check finds failures that the redesign did not."),
                BANNERS["FAIL"])
    if status == "unresolved":
        return (tr("NOT FIXED: this is the best line found." if proposal.changed
                   else "NOT FIXED: no better line was found."), BANNERS["FAIL"])
    if status not in ("fixed", "compliant"):
        return tr("UNCERTAIN: the road's points cannot settle every plan rule."), GREY
    if bend:
        words = tr("With this line, no plan rule fails at bend {}." if proposal.changed
                   else "Nothing to change: no plan rule fails at bend {}.", bend)
    else:
        words = tr("With this line, no plan rule fails." if proposal.changed
                   else "Nothing to change: no plan rule fails.")
    if left := len(failures_in(proposal.after)):
        return f"{words} {tr('Other failures remain: {}.', left)}", PARTLY
    return words, BANNERS.get(proposal.after.view["headline_key"], GREY)


def _finding_words(outcome: Outcome, listed: list[dict[str, Any]]) -> list[str]:
    """The account is in English; the view has the same findings in the road's language."""
    lines = []
    for each in listed:
        same = [found for found in outcome.view["findings"] if found["verdict"] != "pass"
                and (found["rule"], found["direction"]) == (each["rule"], each["direction"])
                and abs(found["start_m"] - each["start_m"]) + abs(found["end_m"] - each["end_m"])
                < 0.05]
        lines.append(f"{same[0]['stations']}, {same[0]['title']}: {same[0]['message']}"
                     if len(same) == 1
                     else f"{each['start_station']}, {each['rule']}: {each['message']}")
    return lines


def _conflicts(proposal: Proposal) -> list[str]:
    account = proposal.account
    lines = _finding_words(proposal.after, account["failures"])
    lines += [tr("The line enters {}.", each["name"]) for each in account["areas_entered"]]
    return lines + [tr("The line moves further than is allowed.")] * account["beyond_corridor"]


def named(text: str, lang: Optional[str] = None) -> str:
    """With each flag of the command line as the field or the property that stands for it."""
    return re.sub(r"(?<!\S)--([a-z-]+)", lambda found: tr(LIMITS[found[1]], lang=lang)
                  if found[1] in LIMITS else found[1].title().replace("-", " "), text)


def _helps(proposal: Proposal, unmet: int) -> list[str]:
    trials = proposal.account["trials"]
    lines = [tr("{}: failures left {}, shift {}",
                named(each["flags"]) or tr("Without \"{}\"", named("--" + each["eased"])),
                each["failures"], _length(proposal, each["largest_shift_m"]))
             for each in trials if each["failures"] < unmet]
    if trials and not lines:
        lines.append(tr("None of the changes that were tried, one at a time."))
    if proposal.account["trials_cut_short"]:
        lines.append(tr("The road is too long to try every change."))
    return lines


def _other_rules(proposal: Proposal) -> list[str]:
    account = proposal.account
    titles = {each["rule"]: each["title"] for outcome in (proposal.before, proposal.after)
              for each in outcome.view["findings"]}
    lines = [tr("{}: failures before {}, after {}", titles.get(each["rule"], each["rule"]),
                each["before"], each["after"]) for each in account["other_failures"]]
    lines = lines or [tr("No failures, before or after.")]
    lines += [tr("New: {}", each)
              for each in _finding_words(proposal.after, account["new_other_failures"])]
    if proposal.changed and proposal.after.road:
        has_profile = proposal.after.road.inspect().data()["alignments"][0]["profiles"]
        lines.append(tr("The profile is carried over to the new stations." if has_profile
                        else "The road has no profile to check."))
    if count := account["vertical_curves_shortened"]:
        lines.append(tr("Vertical curves shortened: {}.", count))
    if count := account["superelevation_zones_dropped"]:
        lines.append(tr("Superelevation zones removed: {}.", count))
    return lines


def _consequences(proposal: Proposal) -> list[str]:
    if not proposal.changed:
        return []
    kind, account = proposal.basis.obj.Kind, proposal.account
    notes = {
        tr("The road will follow its file no longer. The file is not changed."): kind == FILE,
        tr("The road will follow its shape no longer. The shape is not changed."): kind == SHAPE,
        tr("No polygon can hold this line, so it will have no points to edit."):
            proposal.properties["Kind"] == ELEMENTS,
        tr("The road was fitted to points. The new line is taken as exact, and its verdict says "
           "nothing of the road as built."): account["recovered"],
        tr("Sections of the project file will lie on other ground: see the full account."):
            account["sections_moved"]}
    return [words for words, applies in notes.items() if applies]


def summary(proposal: Proposal) -> dict[str, list[str]]:
    """Lines under their headings."""
    account, before, after = proposal.account, proposal.before, proposal.after
    conflicts = _conflicts(proposal)
    counts = [tr("Now: {}", f"{before.view['headline']}; {before.view['counts']}")]
    if proposal.changed:
        counts += [tr("With this line: {}", f"{after.view['headline']}; {after.view['counts']}"),
                   tr("The line moves by up to {}, and by {} on average.",
                      _length(proposal, account["shift"]["largest_m"]),
                      _length(proposal, account["shift"]["mean_m"]))]
    sections = {
        tr("The whole road"): counts,
        tr("Still in conflict"): conflicts,
        tr("What would help"): _helps(proposal, len(conflicts)),
        tr("Depends on the road beyond the ends"):
            _finding_words(after, account["open_ends"]),
        tr("Profile, cross-section, sight and stability (not redesigned)"): _other_rules(proposal),
        tr("If you apply it"): _consequences(proposal),
        tr("Warnings"): proposal.warnings}
    return {title: lines for title, lines in sections.items() if lines}
