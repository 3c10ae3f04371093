"""Writes a road, reads it back, and compares the two."""

import pytest
import roadlint

import plane
from seeded_cases import Case
from verdicts import assert_same, document, findings_of

WHOLE = ("json", "xml", "csv", "xlsx", "gpkg")
PLAN_ONLY = ("dxf", "step", "brep")
KEPT = ("name", "description", "file_unit", "crs", "start_station_m", "station_equations",
        "profiles", "superelevation", "stated")
UNITS = {"metre": "m", "foot": "ft", "US survey foot": "usft"}


def written_and_read(roads, extension, folder, **options):
    path = folder / f"copy.{extension}"
    roads.convert().write(path)
    return roadlint.open(path, **options)


def assert_holds(copy, original, where=""):
    """All that the original states is in the copy."""
    if isinstance(original, dict):
        for key, value in original.items():
            assert_holds(copy.get(key), value, f"{where}.{key}")
    elif isinstance(original, list):
        assert len(copy) == len(original), where
        for number, (one, other) in enumerate(zip(copy, original)):
            assert_holds(one, other, f"{where}[{number}]")
    else:
        assert copy == pytest.approx(original, rel=1e-12, abs=1e-6), where


def assert_same_plan(copy, original, reach):
    assert [each["kind"] for each in copy] == [each["kind"] for each in original]
    for one, other in zip(copy, original):
        assert one["start"] + one["end"] + [one["length_m"]] == pytest.approx(
            other["start"] + other["end"] + [other["length_m"]], rel=0, abs=reach)
        assert plane.curvatures(one) == pytest.approx(plane.curvatures(other), rel=reach, abs=1e-9)


def check_whole(case, extension, folder):
    roads = written_and_read(roadlint.parse(document(case.road), "road.json"), extension, folder)
    copy, = roads.inspect().data()["alignments"]
    assert_holds(copy, {key: case.road[key] for key in KEPT if key in case.road})
    assert_same_plan(copy["elements"], case.road["elements"], 1e-4)
    assert_same(findings_of(case), findings_of(case, roads))


def check_plan_only(case, extension, folder):
    """The verdicts are those of the plan by itself."""
    unit = case.road.get("file_unit", "metre")
    roads = written_and_read(roadlint.parse(document(case.road), "road.json"), extension, folder,
                             **({"units": UNITS[unit]} if extension == "brep" else {}))
    copy, = roads.inspect().data()["alignments"]
    assert_same_plan(copy["elements"], case.road["elements"], 1e-3)
    assert extension == "brep" or copy["name"] == case.road["name"]
    speed = {"design_speed": "80km/h"} if case.options["standard"] == "aashto2011" else {}
    bare = Case({"name": "A", "elements": case.road["elements"]}, case.options | speed,
                case.sections)
    assert_same(findings_of(bare), findings_of(bare, roads))
