"""Obstacles and terrain that move, turn or are mirrored with the road hide the same."""

import cmath
import json
import math
import random

import numpy
import pytest

roadlint = pytest.importorskip("roadlint")

import plane  # noqa: E402
import transforms  # noqa: E402
from seeded_cases import seeded_case, seeds  # noqa: E402
from verdicts import document  # noqa: E402

OFFSETS = (-24, -11, -6.5, 0, 6.5, 11, 24)


def beside(road, distance, offset):
    """A point this far to the left of the road, and about the height of the road there."""
    joints = plane.joints_of(road)
    index = numpy.searchsorted(joints[1:-1], distance)
    element, along = road["elements"][index], distance - joints[index]
    point = plane.point_at(element, along) + 1j * cmath.rect(offset,
                                                             plane.heading_at(element, along))
    vertices = road["profiles"][0]["vertices"]
    return point, numpy.interp(distance, [each["distance_m"] for each in vertices],
                               [each["height_m"] for each in vertices])


def seeded_walls(road, dice):
    """(points, height), on either side; nobody sees over one without a height."""
    walls = []
    for _ in range(8):
        start = dice.uniform(0, plane.length_of(road) - 150)
        offset = dice.choice((-1, 1)) * dice.uniform(4, 9)
        places = numpy.arange(start, start + dice.uniform(10, 150), 7.3)
        walls.append(([beside(road, at, offset)[0] for at in places],
                      dice.choice((None, 0.7, 1.0, 3.0))))
    return walls


def seeded_ground(road, dice):
    """Points with heights, and faces: rough banks along a part of the road, with holes."""
    length = plane.length_of(road)
    rows = numpy.arange(dice.uniform(0, 0.2) * length, dice.uniform(0.7, 1) * length, 23.7)
    points = [beside(road, at, offset) for at in rows for offset in OFFSETS]
    points = [(point, height + dice.uniform(-1.5, 1.5)) for point, height in points]
    wide = len(OFFSETS)
    corners = [row * wide + column + 1 for row in range(len(rows) - 1)
               for column in range(wide - 1) if dice.random() > 0.02]
    return points, [face for at in corners for face in (
        (at, at + 1, at + wide), (at + 1, at + wide + 1, at + wide))]


def sight_of(case, walls, ground, place, folder):
    """`place` takes a point of the roadside to where it now lies."""
    features = [{"type": "Feature", "properties": {"height_m": height}, "geometry": {
        "type": "LineString", "coordinates": [plane.pair(place(point)) for point in points]}}
        for points, height in walls]
    (folder / "walls.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features}))
    options = {key: value for key, value in case.options.items()
               if key not in ("clearance", "one_way")}
    if ground:
        points, faces = ground
        options["terrain"] = folder / "ground.xml"
        options["terrain"].write_text(
            '<LandXML><Units><Metric linearUnit="meter"/></Units><Surfaces><Surface name="G">'
            '<Definition surfType="TIN"><Pnts>'
            + "".join(f'<P id="{number}">{place(point).imag} {place(point).real} {height}</P>'
                      for number, (point, height) in enumerate(points, 1))
            + "</Pnts><Faces>" + "".join(f"<F>{a} {b} {c}</F>" for a, b, c in faces)
            + "</Faces></Definition></Surface></Surfaces></LandXML>")
    result = roadlint.parse(document(case.road), "road.json").check(
        obstacles=folder / "walls.geojson", obstacle_units="m", **options)
    return result.data()["alignments"][0]["sight"]


def assert_same_views(expected, found, order=slice(None)):
    for key in ("available_m", "proven_m"):
        numpy.testing.assert_allclose(found["stopping"][key][order], expected["stopping"][key],
                                      atol=0.02, err_msg=key)
    assert found["stopping"]["limit"][order] == expected["stopping"]["limit"]


@pytest.mark.parametrize("seed", seeds(4))
def test_the_roadside_hides_the_same_wherever_it_lies(seed, tmp_path):
    case, dice = seeded_case(seed), random.Random(seed)
    case.road["profiles"] = case.road["profiles"] or [{"name": "Level", "vertices": [
        {"distance_m": at, "height_m": 500} for at in (0, plane.length_of(case.road))]}]
    walls = seeded_walls(case.road, dice)
    ground = seeded_ground(case.road, dice) if seed % 3 else None
    shift = complex(dice.uniform(1e6, 9e6), dice.uniform(-9e6, 9e6))
    turn = dice.uniform(-math.pi, math.pi)

    expected = sight_of(case, walls, ground, lambda point: point, tmp_path)
    limits = expected["forward"]["stopping"]["limit"] + expected["reverse"]["stopping"]["limit"]
    assert ("terrain" if ground else "obstacle") in limits
    moved = sight_of(transforms.moved(case, shift.real, shift.imag, turn), walls, ground,
                     lambda point: point * cmath.rect(1, turn) + shift, tmp_path)
    mirrored = sight_of(transforms.on_the_other_side(transforms.mirrored(case)), walls, ground,
                        complex.conjugate, tmp_path)
    backwards = sight_of(transforms.backwards(case), walls, ground, lambda point: point, tmp_path)
    for way, other in (("forward", "reverse"), ("reverse", "forward")):
        assert_same_views(expected[way], moved[way])
        assert_same_views(expected[way], mirrored[way])
        assert_same_views(expected[way], backwards[other], slice(None, None, -1))
