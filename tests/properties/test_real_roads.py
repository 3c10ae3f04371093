"""The same properties on the alignments of third-party LandXML files."""

import decimal
import os
import random
import re

import pytest

roadlint = pytest.importorskip("roadlint")

import invariants  # noqa: E402
import plane  # noqa: E402
from round_trips import WHOLE, check_whole  # noqa: E402
from seeded_cases import Case  # noqa: E402
from verdicts import assert_same, differences, findings_of  # noqa: E402

QUICK = ("12d15_spirals", "c3d2023_ft_road_sample", "ord10_compound_spirals", "mdt8_aplitop1")
POINT = re.compile(rb"(<(?:Start|End|Center|PI|CgPoint)\b[^>]*>\s*)([-+\d.eE]+)\s+([-+\d.eE]+)")
STANDARDS = ("dm2001", "aashto2011")


@pytest.fixture
def files(corpus):
    """All of them under ROADLINT_SEEDS."""
    found = [path for path in sorted(corpus.glob("landxml/*.xml"))
             if path.stem in QUICK or "ROADLINT_SEEDS" in os.environ]
    assert found
    return found


def has_step(vertices):
    return any(after["distance_m"] - before["distance_m"] < 1e-3
               and abs(after["height_m"] - before["height_m"]) > 0.1
               for before, after in zip(vertices, vertices[1:]))


def cases_of(path):
    """A tangent makes each road a multiple of 10 m long, for the reason in seeded_cases.py.
    Contradictions are left out, as they are about the file, and so are profiles with two heights
    at one station."""
    for number, road in enumerate(roadlint.open(path).inspect().data()["alignments"]):
        last = road["elements"][-1]
        road["elements"] += plane.chain([("tangent", 10 + -road["length_m"] % 10, 0, 0)],
                                        last["end"], last["heading_end_rad"])
        for element in road["elements"]:
            for key in set(element) - set(road["elements"][-1]):
                del element[key]
        road.pop("contradictions", None)
        road["profiles"] = [each for each in road["profiles"] if not has_step(each["vertices"])]
        road["stated"]["design_speeds"] = road["stated"]["design_speeds"] or [
            {"distance_m": 0, "speed_kmh": 80}]
        yield Case(road, {"standard": STANDARDS[(number + len(path.stem)) % 2], "clearance": 7,
                          "display_units": "metric"})


def test_verdicts_stay(files):
    changed = []
    for path in files:
        for case in cases_of(path):
            findings = findings_of(case)
            for invariant in invariants.OF_ANY_ROAD:
                lines = differences(*invariant(case, findings, random.Random(1)))
                changed += [f"{path.name} {case.road['name']} {invariant.__name__}: {line}"
                            for line in lines[:2]]
    assert not changed, "\n".join(changed)


@pytest.mark.parametrize("extension", WHOLE)
def test_they_come_back(files, extension, tmp_path):
    for path in files:
        for case in list(cases_of(path))[:3]:
            check_whole(case, extension, tmp_path)


def test_turning_and_moving_the_files_own_points(files):
    """By a quarter turn and whole units, so that every digit stays."""
    def moved(match):
        north, east = map(decimal.Decimal, (match[2].decode(), match[3].decode()))
        return match[1] + f"{east + 3000000:f} {2000000 - north:f}".encode()

    for path in files:
        text = path.read_bytes()
        if b"<Start" not in text and b"<AlignPI" not in text:
            continue  # placed by directions, which this does not turn
        turned = POINT.sub(moved, text)
        case = Case({}, {"clearance": 7})
        assert_same(findings_of(case, roadlint.parse(text, path.name)),
                    findings_of(case, roadlint.parse(turned, path.name)))
