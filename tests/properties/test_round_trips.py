"""Every format that roadlint both writes and reads gives back what it can hold."""

import dataclasses
import random

import pytest

roadlint = pytest.importorskip("roadlint")

import plane  # noqa: E402
import transforms  # noqa: E402
from round_trips import (PLAN_ONLY, UNITS, WHOLE, assert_same_plan, check_plan_only,  # noqa: E402
                         check_whole, written_and_read)
from seeded_cases import Case, seeded_case, seeds  # noqa: E402
from verdicts import assert_same, document, findings_of  # noqa: E402

NAMES = ("Città «Sant'Ambrogio» — 1", "=SUM(A1)", 'a,b;"c"', "<&>]]> x", "道路 №5 🚗", "a/b\\c:*?|",
         "123", "#1", "'quoted", "\\U+0041 %%d ^J \\X2\\", "tangent", "Note: x", "_x0041_")


def off_the_limit(radius):
    """With no arc beside it, a spline gives a radius of kilometres only to some centimetres."""
    return radius and radius * (1.01 if abs(radius) > 2000 else 1)


def on_the_map(seed, clothoids_only=False):
    dice, case = random.Random(seed), seeded_case(seed)
    road = case.road | {"name": dice.choice(NAMES), "description": dice.choice(NAMES),
                        "file_unit": dice.choice(list(UNITS))}
    if road["file_unit"] == "metre":
        road["crs"] = {"name": "WGS 84 / UTM zone 32N", "epsg": 32632}
    if dice.random() < 0.5:
        road["stated"] = road["stated"] | {
            "class": "C2", "lane_width_m": 3.5, "speed_limit_kmh": 90,
            "lane_widths": [{"start_m": 100, "end_m": 250.5, "width_m": 3.25}]}
    if clothoids_only:
        road["elements"] = plane.chain(
            (each["kind"].replace("bloss", "clothoid"), each["length_m"],
             off_the_limit(each["radius_start_m"]), off_the_limit(each["radius_end_m"]))
            for each in road["elements"])
    return transforms.moved(dataclasses.replace(case, road=road), dice.uniform(4e5, 6e5),
                            dice.uniform(4e6, 6e6), dice.uniform(-4, 4))


def test_every_format_of_convert_is_tried():
    formats = roadlint.build(seeded_case(0).road).convert().formats
    assert set(formats) == {"text", "polygon", *WHOLE, *PLAN_ONLY}


@pytest.mark.parametrize("extension", WHOLE)
@pytest.mark.parametrize("seed", seeds(8))
def test_the_whole_road_comes_back(seed, extension, tmp_path):
    check_whole(on_the_map(seed), extension, tmp_path)


@pytest.mark.parametrize("extension", PLAN_ONLY)
@pytest.mark.parametrize("seed", seeds(8))
def test_the_plan_comes_back(seed, extension, tmp_path):
    check_plan_only(on_the_map(seed, clothoids_only=True), extension, tmp_path)


def test_what_a_format_loses_is_warned_of(request):
    program = request.getfixturevalue("roadlint")
    plan = {"elements": plane.chain([("tangent", 50, 0, 0), ("clothoid", 60, 0, 200)])}
    rich = {"elements": plane.chain([("tangent", 50, 0, 0), ("bloss", 60, 0, 200)]),
            "start_station_m": 100, "contradictions": [
                {"start_m": 0, "end_m": 50, "discrepancy_m": 1, "affects_geometry": True,
                 "message": "two lengths"}]}
    losses = ("keeps the contradictions", "only the plan", "not clothoids", "no names and no unit")
    for road, outputs, lost in ((plan, ("xml", "dxf", "step"), 0), (rich, ("json",), 0),
                                (rich, ("xml", "csv"), 1), (rich, ("dxf",), 3),
                                (rich, ("step", "brep"), 4)):
        (program.folder / "road.json").write_text(document(road))
        said = program("convert", "road.json", *(f"-ocopy.{each}" for each in outputs)).stderr
        assert [said.count(each) for each in losses] == [1] * lost + [0] * (4 - lost)


@pytest.mark.parametrize("extension", (*WHOLE, "dxf", "step"))
def test_names_come_back(extension, tmp_path):
    bend = Case({"elements": plane.chain([("tangent", 50, 0, 0), ("arc", 80, 200, 200)])}, {})
    roads = roadlint.build(*(transforms.moved(bend, 0, 1000 * number).road | {"name": name}
                             for number, name in enumerate(NAMES)))
    assert sorted(written_and_read(roads, extension, tmp_path).names) == sorted(NAMES)


@pytest.mark.parametrize("seed", seeds(8))
def test_a_polygon_comes_back_or_is_refused(seed):
    case = on_the_map(seed, clothoids_only=True)
    elements = case.road["elements"]
    converted = roadlint.build(case.road).convert()
    if any(each["kind"] == "clothoid" and all(plane.curvatures(each)) for each in elements):
        with pytest.raises(roadlint.Error, match="between two radii"):
            converted.render("polygon")
        return
    roads = roadlint.parse(converted.render("polygon"), "road.json")
    assert_same_plan(roads.inspect().data()["alignments"][0]["elements"], elements, 1e-4)
    assert_same(findings_of(case), findings_of(case, roads))


@pytest.mark.parametrize("direction", ("forward", "reverse"))
@pytest.mark.parametrize("seed", seeds(4))
def test_the_ideal_drive_read_as_a_log_scores_as_the_ideal(seed, direction, tmp_path):
    dice = random.Random(seed)
    shapes = [("tangent", 300, 0, 0)]
    for _ in range(3):
        radius = dice.choice((-1, 1)) * dice.uniform(120, 420)
        shapes += [("clothoid", dice.uniform(60, 110), 0, radius),
                   ("arc", dice.uniform(80, 150), radius, radius),
                   ("clothoid", dice.uniform(60, 110), radius, 0), ("tangent", 300, 0, 0)]
    roads = roadlint.build({"name": "A", "elements": plane.chain(shapes)})
    ideal = roads.ideal(direction=direction, step=0.5)
    ideal.write(tmp_path / "ideal.csv")
    wanted = {each["curve"]: each["indicators"] for each in ideal.data()["alignments"][0]["passes"]
              if each["direction"] == direction}
    passes = roads.compare(tmp_path / "ideal.csv").data()["passes"]
    assert sorted((each["curve"], each["direction"]) for each in passes) == [
        (curve, direction) for curve in (1, 2, 3)]
    for each in passes:
        ideal = wanted[each["curve"]]
        for key in ("is1", "is2", "is3", "is4", "is5", "is6", "is7", "accx_in", "accx_out",
                    "sp_in_kmh", "sp_out_kmh", "sp_arc"):
            assert each["indicators"][key] == pytest.approx(ideal[key], rel=0.02, abs=0.03), key
