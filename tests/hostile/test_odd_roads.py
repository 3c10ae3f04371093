"""Roads that are valid but unlike any sample, through every format."""

import math
import re

import pytest

import roadlint


def plan(*elements):
    first = {"start": [5e5, 5e6], "heading_start_rad": 0, **elements[0]}
    return {"name": "", "crs": {"name": "", "epsg": 32632, "wkt": ""},
            "elements": [first, *elements[1:]]}


def tangent(length):
    return {"kind": "tangent", "length_m": length}


def arc(radius, length):
    return {"kind": "arc", "length_m": length, "radius_m": radius}


BEND = plan(tangent(100), arc(200, 100), tangent(100))
ROADS = {
    "one tangent": ([plan(tangent(800))], {}),
    "a metre": ([plan(tangent(1))], {}),
    "a metre of arc": ([plan(arc(50, 1))], {}),
    "a full circle": ([plan(arc(50, 100 * math.pi))], {}),
    "a lone clothoid": ([plan({"kind": "clothoid", "length_m": 50, "radius_end_m": 100})], {}),
    "an almost straight arc": ([plan(tangent(50), arc(9e5, 50), tangent(50))], {}),
    "no design speed": ([BEND], {"standard": "aashto2011"}),
    "twins without names": ([BEND, BEND, plan(tangent(1))], {}),
}


@pytest.mark.parametrize("name", ROADS)
def test_every_format_is_written_with_finite_numbers(name):
    alignments, options = ROADS[name]
    roads = roadlint.build(*alignments)
    for result in (roads.check(aadt=2000, clearance=3, **options), roads.ideal(**options),
                   roads.convert(), roads.diff(roads, **options)):
        for each in result.formats:
            # Not every road has each diagram, or a polygon.
            if re.fullmatch(r"polygon|(?!diagrams).*\.(svg|dxf)", each):
                continue
            content = result.render(each)
            assert content, each
            if isinstance(content, str):
                assert not re.search(r"(?<![A-Za-z])(nan|inf)\b", content), each


def test_a_road_that_could_not_be_checked_is_nowhere_drawn_as_passed():
    result = roadlint.build(BEND).check(standard="aashto2011")
    road, = result.data("view")["alignments"]
    assert road["headline"] != "NO FAILURES"
    assert "pass" not in {each["verdict"] for each in road["elements"]}


def test_the_callouts_of_many_roads_in_one_place_stay_near_them():
    rows = roadlint.build(*[BEND] * 200).check().render("dxf").splitlines()
    eastings = [float(value) for code, value in zip(rows[::2], rows[1::2]) if code.strip() == "10"]
    assert 5e5 < max(eastings) < 5.1e5
