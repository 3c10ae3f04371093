"""Grades, vertical curves and coordination, on synthetic roads."""
import json
import math

import numpy as np
import pytest

FOOT = 0.3048


def profile(grades, curves, runs=None):
    """Grades in percent. A curve is a length, a pair of lengths, {"radius_m": R} or None."""
    vertices = [{"distance_m": 0, "height_m": 500}]
    for grade, run, curve in zip(grades, runs or [1000] * len(grades), [*curves, None]):
        last = vertices[-1]
        vertex = {"distance_m": last["distance_m"] + run,
                  "height_m": last["height_m"] + run * grade / 100}
        if isinstance(curve, dict):
            vertex.update(curve, curve="circle")
        elif curve:
            before, after = curve if isinstance(curve, tuple) else (curve / 2, curve / 2)
            vertex.update(curve="parabola", length_in_m=before, length_out_m=after)
        vertices.append(vertex)
    return vertices


def tangent(length):
    return {"kind": "tangent", "length_m": length}


def arc(length, radius):
    return {"kind": "arc", "length_m": length, "radius_start_m": radius, "radius_end_m": radius}


def road(vertices, elements=None, kmh=None):
    result = {"elements": elements or [tangent(vertices[-1]["distance_m"])],
              "profiles": [{"name": "Design", "vertices": vertices}]}
    if kmh:
        result["stated"] = {"design_speeds": [{"distance_m": 0, "speed_kmh": kmh}]}
    return result


class Findings(list):
    def of(self, rule):
        return [each for each in self if each["rule"].endswith("/" + rule)]

    def one(self, rule):
        found, = self.of(rule)
        return found

    def verdicts(self, rule):
        return [each["verdict"] for each in self.of(rule)]


@pytest.fixture
def check_all(roadlint, tmp_path):
    def run(roads, *options):
        named = [dict(each, name=f"Road {i}") for i, each in enumerate(roads)]
        (tmp_path / "road.json").write_text(json.dumps({"schema": 1, "alignments": named}))
        return [Findings(each["findings"])
                for each in roadlint.json("check", "road.json", *options)["alignments"]]
    return run


@pytest.fixture
def check(check_all):
    return lambda one, *options: check_all([one], *options)[0]


def aashto(speed):
    return "--standard", "aashto2011", "--design-speed", speed


def crest_distance(finding):
    return math.sqrt(2 * finding["min"]) * (math.sqrt(1.1) + math.sqrt(0.1))


@pytest.mark.parametrize("kmh, crest, sag, comfort", [
    (40, 447, 687, 206), (50, 800, 1026, 322), (60, 1345, 1444, 463)])
def test_published_radii_of_a_level_road(check, kmh, crest, sag, comfort):
    found = check(road(profile([5, -5, 5], [400, 400])), "--class", "F1", "--design-speed", kmh)
    # The source rounds the stopping distance to 0.1 m first.
    assert found.one("crest-stopping")["min"] == pytest.approx(crest, rel=0.003)
    assert found.one("sag-headlight")["min"] == pytest.approx(sag, rel=0.003)
    assert found.of("vertical-comfort")[0]["min"] == pytest.approx(comfort, abs=0.6)


@pytest.mark.parametrize("road_class, kmh, mean, options, distance", [
    ("B", 120, 0, [], 234.2), ("B", 120, 5, [], 270.1), ("B", 120, -5, [], 270.1),
    ("C1", 100, 5, ["--one-way"], 149.9), ("C1", 100, -5, ["--one-way"], 185.0),
    ("C1", 70, 0, [], 89.6), ("A", 140, 0, [], 236.5), ("A", 90, 0, [], 118.5)])
def test_stopping_distance_takes_the_worse_direction(check, road_class, kmh, mean, options,
                                                     distance):
    found = check(road(profile([mean + 3, mean - 3], [1400])), "--class", road_class,
                  "--design-speed", kmh, *options)
    assert crest_distance(found.one("crest-stopping")) == pytest.approx(distance, abs=0.06)


@pytest.mark.parametrize("rule, grades, length, kmh, distance, radius, comfort", [
    ("crest-stopping", [-0.4, -3.24], 300, 96.467, 124.998, 4192.664, 1196.738),
    ("sag-headlight", [-3.24, -0.75], 200, 100, 132.214, 3113.227, 1286.008)])
def test_radii_printed_by_openroads(check, tmp_path, rule, grades, length, kmh, distance, radius,
                                    comfort):
    # Its stopping distances are not the decree's, so a pack makes them nearly all reaction.
    speed, friction = kmh / 3.6, 17
    braking = speed**2 / (2 * 9.81 * (friction + sum(grades) / 200))
    sight = {"reaction_s": (distance - braking) / speed, "reaction_less_s_per_kmh": 0,
             "drag_ms2_per_kmh2": 0, "other_roads": {"friction_by_kmh": [[25, friction]]}}
    (tmp_path / "pack.json").write_text(json.dumps(
        {"format_version": 1, "id": "ord", "title": "ORD", "extends": "dm2001",
         "tables": {"sight": sight}}))
    found = check(road(profile(grades, [length])), "--standard", "pack.json", "--class", "F2",
                  "--design-speed", kmh)
    assert found.one(rule)["verdict"] == "pass"
    assert found.one(rule)["min"] == pytest.approx(radius, abs=0.1)
    assert found.one("vertical-comfort")["min"] == pytest.approx(comfort, abs=0.1)


@pytest.mark.parametrize("rule, grade, radius", [
    ("crest-stopping", 3, 164.8**2 / (2 * 1.8633)),
    ("crest-stopping", 0.75, 2 / 0.015 * (164.8 - 1.8633 / 0.015)),
    ("sag-headlight", -3, 164.8**2 / (2 * 3.3762)),
    ("sag-headlight", -1.5, 2 / 0.03 * (164.8 - 3.3762 / 0.03))])
def test_the_length_that_a_failure_gives_is_the_least_that_passes(check, check_all, rule, grade,
                                                                  radius):
    failure = check(road(profile([grade, -grade], [20]))).one(rule)
    assert (failure["verdict"], failure["direction"]) == ("fail", "both")
    assert failure["min"] == pytest.approx(radius, rel=0.002)
    length = float(failure["message"].split("a length of ")[1].split(" m")[0])
    found = check_all([road(profile([grade, -grade], [each])) for each in (length, length - 1)])
    assert [each.verdicts(rule) for each in found] == [["pass"], ["fail"]]


def test_a_crest_may_fail_only_downhill(check):
    climb = road(profile([7, 3], [{"radius_m": 7500}]))
    finding = check(climb).one("crest-stopping")
    assert (finding["verdict"], finding["direction"], finding["value"]) == ("fail", "reverse", 7500)
    assert check(climb, "--one-way").verdicts("crest-stopping") == ["pass"]


def test_passing_is_advice_on_two_way_rural_roads(check):
    hill = road(profile([2, -2], [600]))
    finding = check(hill).one("crest-passing")
    assert (finding["verdict"], finding["min"]) == ("advice", pytest.approx(550**2 / 8.8))
    assert check(hill, "--one-way").of("crest-passing") == []
    assert check(hill, "--class", "B").of("crest-passing") == []


def test_grades_of_the_decree(check):
    hills = road(profile([7, -7.5, 8.1], [900, 900]))
    assert check(hills).verdicts("grade-max") == ["pass", "advice", "fail"]
    assert check(hills, "--class", "F2").verdicts("grade-max") == ["pass"] * 3


def test_grade_breaks(check):
    found = check(road(profile([1, 1.005, 1.08, 1.8, -1.8], [None] * 4)))
    assert found.verdicts("grade-break") == ["advice", "fail", "fail"]
    assert found.of("grade-break")[1]["min"] == pytest.approx(1286.008, abs=0.01)
    assert found.verdicts("crest-stopping") == ["fail"]
    assert found.of("vertical-comfort") == []
    gentle = road(profile([0.4, -0.4], [None]))
    assert check(gentle, *aashto("45mph")).verdicts("grade-break") == ["pass"]
    assert check(gentle, *aashto("50mph")).verdicts("grade-break") == ["advice"]


def test_a_repeated_vertex_does_not_hide_a_break(check):
    found = check(road(profile([3, 0, -3], [None, None], [1000, 0.004, 1000])))
    assert found.verdicts("grade-break") == found.verdicts("crest-stopping") == ["fail"]


METRIC = {
    "crest-stopping": (20, [1, 2, 4, 7, 11, 17, 26, 39, 52, 74, 95, 124]),
    "sag-headlight": (20, [3, 6, 9, 13, 18, 23, 30, 38, 45, 55, 63, 73]),
    "crest-passing": (30, [17, 23, 30, 38, 51, 69, 91, 119, 146, 181, 224])}
US = {
    "crest-stopping": (15, [3, 7, 12, 19, 29, 44, 61, 84, 114, 151, 193, 247, 312, 384]),
    "sag-headlight": (15, [10, 17, 26, 37, 49, 64, 79, 96, 115, 136, 157, 181, 206, 231]),
    "crest-passing": (20, [57, 72, 89, 108, 129, 175, 229, 289, 357, 432, 514, 604, 700])}


@pytest.mark.parametrize("units, table, step, to_kmh, to_m", [
    ("metric", METRIC, 10, 1, 1), ("us", US, 5, 1.609344, FOOT)])
def test_printed_k(check_all, units, table, step, to_kmh, to_m):
    for rule, (first, printed) in table.items():
        roads = [road(profile([1, -1, 1], [600, 600]), kmh=to_kmh * (first + step * i))
                 for i in range(len(printed))]
        found = check_all(roads, "--standard", "aashto2011", "--display-units", units)
        assert [each.one(rule)["min"] / to_m for each in found] == pytest.approx(printed)


@pytest.mark.parametrize("rule, kmh, grades, lengths, verdicts", [
    ("sag-headlight", 90, [-1.5, 2], [133, 132], ["pass", "advice"]),
    ("crest-stopping", 100, [2, -3.75], [299.08, 298], ["pass", "fail"]),
    ("crest-stopping", 80, [8, 4.15], [100.1, 99, 89.1, 88.9],
     ["pass", "advice", "advice", "fail"])])
def test_examples_of_us_manuals(check_all, rule, kmh, grades, lengths, verdicts):
    found = check_all([road(profile(grades, [each])) for each in lengths], *aashto(kmh))
    assert [each.one(rule)["verdict"] for each in found] == verdicts


def test_comfort_length_and_drainage(check):
    dip = road(profile([-0.2, 1, -1], [18, 120]))
    found = check(dip, *aashto(80), "--kerbed")
    assert found.one("sag-comfort")["min"] == pytest.approx(80**2 / 395)
    assert found.verdicts("sag-comfort") == ["advice"]
    assert [(each["verdict"], each["min"]) for each in found.of("vertical-length")] == [
        ("advice", 48), ("pass", 48)]
    assert found.verdicts("vertical-drainage") == ["pass", "advice"]
    assert found.verdicts("grade-min") == ["advice", "pass", "pass"]
    assert check(dip, *aashto(80)).of("vertical-drainage") == []


def test_drainage_is_judged_where_the_road_is_level(check):
    # The two sides meet at -1%, so the top lies on the long one, where K = 900 m / 3.
    finding = check(road(profile([2, -10], [(900, 300)])), *aashto(80), "--kerbed").one(
        "vertical-drainage")
    assert (finding["verdict"], finding["value"]) == ("advice", pytest.approx(300))


@pytest.mark.parametrize("speed, kind, terrain, most", [
    ("60mph", "arterial", "level", 3), ("50mph", "collector", "rolling", 7),
    ("15mph", "local", "mountainous", 17), ("75km/h", "arterial", "rolling", 5),
    ("30mph", "arterial", "level", None), ("60mph", "local", "mountainous", None)])
def test_grades_of_the_green_book(check, speed, kind, terrain, most):
    finding = check(road(profile([-6], [])), *aashto(speed), "--functional-class", kind,
                    "--terrain-type", terrain).one("grade-max")
    assert finding["max"] == pytest.approx(most)
    assert finding["verdict"] == ("skipped" if most is None else "pass" if most >= 6 else "fail")


def test_a_grade_is_not_judged_without_class_and_terrain(check):
    finding = check(road(profile([1], [])), *aashto(80), "--terrain-type", "level").one("grade-max")
    assert finding["verdict"] == "skipped" and "--functional-class" in finding["message"]


def heights_of(vertices, x):
    """Each side of a parabola stands off its grade by the square of the distance along it."""
    at, height = (np.array([each[key] for each in vertices]) for key in ("distance_m", "height_m"))
    z = np.interp(x, at, height)
    for vertex, change in zip(vertices[1:], np.diff(np.diff(height) / np.diff(at))):
        a, b, run = vertex["length_in_m"], vertex["length_out_m"], x - vertex["distance_m"]
        share = np.clip(np.where(run < 0, 1 + run / a, 1 - run / b), 0, 1)
        z += change * a * b / (2 * (a + b)) * share**2
    return z


def shortest_view(z, crest, step):
    """By brute force, for AASHTO's heights, from every place in both directions."""
    run = step * np.arange(1, int(200 / step))
    shortest = run[-1]
    for line in (z, z[::-1]):
        ahead = np.lib.stride_tricks.sliding_window_view(line[2:], len(run))
        here = line[1:len(ahead) + 1, None]
        if crest:
            horizon = np.maximum.accumulate((ahead - here - 1.08) / run, axis=1)
            lost = (ahead + 0.6 - here - 1.08) / run < horizon
        else:
            grade = np.gradient(line, step)[1:len(ahead) + 1, None]
            lost = ahead > here + 0.6 + (grade + 0.0175) * run
        shortest = min([shortest, *run[lost.any(axis=0)]])
    return shortest


@pytest.mark.parametrize("crest", [True, False])
def test_unsymmetrical_and_neighbouring_curves_against_brute_force(check_all, crest):
    random = np.random.default_rng(6)
    profiles = []
    for _ in range(20):
        sides = random.uniform(10, 70, 4)
        grades = np.cumsum([0, *random.uniform(0.5, 3, 2)]) * (-1 if crest else 1)
        gap = random.choice([0, random.uniform(1, 60)])
        profiles.append(profile(grades, [tuple(sides[:2]), tuple(sides[2:])],
                                [300, sides[1] + gap + sides[2], 300]))
    rule = "crest-stopping" if crest else "sag-headlight"
    outcomes = set()
    for vertices, found in zip(profiles, check_all(map(road, profiles), *aashto(90))):
        z = heights_of(vertices, np.arange(0, vertices[-1]["distance_m"], 0.5))
        shortest = shortest_view(z, crest, 0.5)
        failed = "fail" in found.verdicts(rule)
        outcomes.add(failed)
        assert failed == (shortest < 160) or abs(shortest - 160) < 1
        given = [float(each["message"].split("it gives ")[1].split(" m")[0])
                 for each in found.of(rule) if "it gives " in each["message"]]
        if given and len(given) == len(found.of(rule)):
            assert min(given) == pytest.approx(shortest, abs=2)
    assert outcomes == {True, False}


def test_two_small_crests_do_not_pass_one_by_one(check_all):
    alone, together = check_all([road(profile([1, 0], [20])),
                                 road(profile([1, 0, -1], [20, 20], [1000, 30, 1000]))],
                                "--design-speed", 90)
    assert alone.verdicts("crest-stopping") == ["pass"]
    assert together.verdicts("crest-stopping") == ["fail", "fail"]


RULES = ["grade-max", "crest-stopping", "crest-passing", "sag-headlight", "vertical-comfort",
         "grade-break", "plan-profile"]


def test_what_has_no_profile_is_skipped(check_all):
    bare, short = check_all([{"elements": [tangent(500)]}, road(profile([1], []), [tangent(1500)])])
    for rule in RULES:
        assert bare.verdicts(rule) == ["skipped"]
        assert [(each["start_m"], each["end_m"]) for each in short.of(rule)
                if each["verdict"] == "skipped"] == [(1000, 1500)]


def test_only_the_profile_over_the_plan_is_judged(check):
    found = check(road(profile([1, 13, -9], [400, 10]), [tangent(950)]))
    # 150 m into a curve that gains 12% in 400 m.
    assert [each["value"] for each in found.of("grade-max")] == pytest.approx([1, 5.5])
    assert found.of("crest-stopping") == []
    assert found.one("sag-headlight")["end_m"] == 950


@pytest.mark.parametrize("step", [2, 10, 90])
def test_sampled_heights_neither_fail_nor_pass(check, step):
    x = np.arange(0, 5401, step)
    z = np.interp(x, [0, 2000, 3000, 5400], [100, 120, 230, 230])
    z += np.random.default_rng(1).normal(0, 0.5, len(x))
    found = check(road([{"distance_m": int(a), "height_m": b} for a, b in zip(x, z)]))
    for rule in RULES[1:]:
        assert found.verdicts(rule) == ["skipped"]
    for rule in ("resultant-slope", "sight-stopping", "sight-passing"):
        assert "fail" not in found.verdicts(rule)
    skip, steep = found.of("grade-max")
    assert (skip["verdict"], steep["verdict"]) == ("skipped", "advice")
    assert steep["value"] == pytest.approx(11, abs=1)
    assert (steep["start_m"], steep["end_m"]) == pytest.approx((2000, 3000), abs=120)


def bend_at(start, length=300):
    return [tangent(start), arc(length, 500), tangent(2000 - start - length)]


@pytest.mark.parametrize("grades, length, plan, options, direction, words", [
    ([2, -2], 400, bend_at(1010), [], "forward", "top of a crest"),
    ([2, -2], 400, bend_at(690), [], "reverse", "top of a crest"),
    ([3, -1], 400, bend_at(1100), [], "forward", "top of a crest"),
    ([2, -2], 400, bend_at(690), ["--one-way"], "both", "none of"),
    ([2, -2], 400, bend_at(850), [], "both", "none of"),
    ([-2, 2], 200, bend_at(1110), [], "forward", "end of a sag"),
    ([-2, 2], 200, bend_at(590), [], "reverse", "end of a sag"),
    ([-2, 2], 200, bend_at(590), ["--one-way"], "forward", "start of a sag"),
    ([-2, 2], 100, bend_at(700, 600), [], "both", "at least 3000 m"),
    ([-2, 2], 200, [tangent(700), arc(300, 500), arc(300, -500), tangent(700)], [], "both",
     "inflection"),
    ([2, -2], 400, bend_at(1010), aashto(80), "forward", "top of a crest"),
    ([-2, 2], 100, bend_at(700, 600), aashto(80), "both", "none of")])
def test_coordination(check, grades, length, plan, options, direction, words):
    finding = check(road(profile(grades, [length]), plan), *options).one("plan-profile")
    assert finding["verdict"] == ("pass" if words == "none of" else "advice")
    assert finding["direction"] == direction and words in finding["message"]


def test_the_diagrams_show_the_profile(roadlint, samples, tmp_path):
    roadlint("check", samples / "compliant_c1.xml", "-o", "report.html", status=0)
    page = (tmp_path / "report.html").read_text()
    # 400 m between +2.5% and -1.5%.
    assert ">Rv 10000<" in page and ">+2.5%<" in page


def test_a_grade_meets_the_strictest_class_along_it(check, tmp_path):
    (tmp_path / "project.json").write_text(json.dumps(
        {"format_version": 1, "class": "F1",
         "sections": [{"from_m": 100, "to_m": 200, "class": "C1"}]}))
    found = check(road(profile([9, -9], [900])), "--project", "project.json")
    assert [(each["start_m"], each["max"]) for each in found.of("grade-max")
            if each["verdict"] == "fail"] == [(0, pytest.approx(7))]
