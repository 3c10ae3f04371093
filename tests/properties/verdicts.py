"""Checks a case, and compares what two checks found."""

import collections
import csv
import json
import math
import pathlib
import tempfile
import typing

import roadlint

# These look from stations a few metres apart. A finding is a run of stations, with the numbers of
# whichever is worst, and stations may tie.
SAMPLED = ("sight-stopping", "sight-passing", "sight-lane-change", "sight-clearance", "hidden-dip",
           "obstacle")
# A sliver counts with the element before it, and a section ends at a joint that is as near.
REACH = 0.011


class Finding(typing.NamedTuple):
    rule: str
    direction: str
    status: str
    rating: str
    start: float
    end: float
    numbers: tuple
    message: str

    @property
    def name(self):
        return self.rule.split("/")[1]


def document(*roads):
    return json.dumps({"schema": 1, "alignments": roads})


def result_of(case, roads=None):
    """`roads` stands in for the road of the case, as read from some file."""
    options = dict(case.options)
    if roads is None:
        roads = roadlint.parse(document(case.road), "road.json",
                               reverse=options.pop("reverse", False))
    if not case.sections:
        return roads.check(**options)
    with tempfile.TemporaryDirectory() as folder:
        project = pathlib.Path(folder, "project.json")
        # In the project file, they leave the sections their say.
        settings = {key: options.pop(key) for key in ("class", "clearance", "lane_width", "aadt")
                    if key in options}
        project.write_text(json.dumps({"format_version": 1, "sections": case.sections} | settings))
        return roads.check(project=project, **options)


def findings_of(case, roads=None):
    rows = csv.DictReader(result_of(case, roads).render("csv").splitlines())
    return [Finding(row["rule"], row["direction"], row["status"], row["rating"],
                    float(row["start_m"]), float(row["end_m"]),
                    tuple(float(row[key] or "nan") for key in ("value", "min", "max")),
                    row["message"]) for row in rows]


def in_either_order(findings):
    """Leaves out what has no twin from the other end: a change of nothing is listed only going
    forward, and a change of lane width gives the width ahead."""
    return [each._replace(numbers=()) if each.name == "uniform-carriageway" else each
            for each in findings if not (each.name == "speed-change" and each.numbers[0] < 1e-3)]


def from_the_other_end(findings, length):
    """Forward becomes reverse, and the ratio of a pair is turned over."""
    other = {"forward": "reverse", "reverse": "forward", "both": "both"}
    return [each._replace(
        direction=other[each.direction], start=length - each.end, end=length - each.start,
        numbers=(1 / each.numbers[0], *each.numbers[1:])
        if each.name in ("successive-radii", "clothoid-ratio") else each.numbers)
        for each in findings]


def with_grades_joined(findings):
    """A grade in two pieces is judged twice."""
    grades = [each for each in findings if each.name in ("grade-max", "grade-min")]
    joined = []
    for each in sorted(grades, key=lambda each: (each.rule, each.status, each.start)):
        if joined and joined[-1][:4] == each[:4] and each.start <= joined[-1].end:
            joined[-1] = joined[-1]._replace(end=max(each.end, joined[-1].end))
        else:
            joined.append(each._replace(numbers=()))
    return [each for each in findings if each not in grades] + joined


def _alike(one, other, reach):
    slack = 2 * reach if "length" in one.name or "tangent" in one.name else 2e-3
    if one.name == "clothoid-jerk":  # the root of a difference that may be near zero
        slack = 1e-3 * one.numbers[0] if one.numbers[0] > 0 else slack

    def close(a, b):
        return math.isclose(a, b, rel_tol=1e-3, abs_tol=slack) or math.isnan(a) and math.isnan(b)

    return (abs(one.start - other.start) <= reach and abs(one.end - other.end) <= reach
            and (one.name in SAMPLED or all(map(close, one.numbers, other.numbers))))


def differences(expected, found, reach=REACH):
    """One line for each finding that has no twin with the same verdict, place and numbers."""
    left = collections.defaultdict(list)
    for each in found:
        left[each[:4]].append(each)
    lost = []
    for each in expected:
        twin = next((other for other in left[each[:4]] if _alike(each, other, reach)), None)
        if twin:
            left[each[:4]].remove(twin)
        else:
            lost.append(each)
    return sorted(
        f"{each.rule} {each.start:.3f} to {each.end:.3f} {each.direction}: {label} {each.status}: "
        f"{each.message}"
        for label, group in (("was", lost), ("now", sum(left.values(), []))) for each in group)


def assert_same(expected, found, reach=REACH):
    assert expected
    lines = differences(expected, found, reach)
    assert not lines, "\n".join(lines)
