"""Redoes the arithmetic that findings print, as a checking engineer would with a calculator."""

import json
import math
import re

import pytest

import varied_roads

AASHTO = ("--standard", "aashto2011", "--design-speed")
IN_SI = {"m": 1, "ft": 0.3048, "km/h": 1, "mph": 1.609344, "%": 1, None: 1}
ANSWER = re.compile(r"(-?\d+(?:\.(\d+))?) ?(m|ft|km/h|mph|%)?(?: \(-?[\d.]+ [a-z/]+\))?"
                    r"(?:, rounded to (.*)| < .*)?")
FUNCTIONS = {"sqrt": math.sqrt, "exp": math.exp, "max": max, "abs": abs}


def calculate(printed):
    """None if it holds symbols."""
    text = re.sub(r" (km/h|mph)", "", printed)
    text = re.sub(r"\|(.*)\|", r"abs(\1)", re.sub(r"√([\d.]+)", r"√(\1)", text))
    for sign, python in {"×": "*", "²": "**2", "³": "**3", "^": "**", "√": "sqrt"}.items():
        text = text.replace(sign, python)
    if set(re.findall(r"[^\W\d]+", text)) - set(FUNCTIONS):
        return None
    return eval(text, {"__builtins__": {}}, FUNCTIONS)


def last_place(value, unit):
    """Of a printed value or limit, by docs/commands.md."""
    steps = {"m": (1, 10), "ft": (1, 10), "%": (0, 1), None: (0.5, math.inf)}.get(unit, (0, 0))
    return 0.001 if abs(value) < steps[0] else (0.01 if abs(value) < steps[1] else 0.1)


def redo(statement):
    """Checks one statement. Gives its relation, its answer in SI, that answer's last place, and
    whether there was arithmetic in it."""
    statement = statement.split(": ")[-1]
    *steps, answer = re.split(" [=≥≤] ", statement)
    relation = (re.findall("[≥≤]", statement) or ["="])[0]
    found = ANSWER.fullmatch(answer)
    assert found, statement
    printed, unit = float(found[1]), found[3]
    place = min(last_place(printed, unit), 10 ** -len(found[2] or ""))
    redone = calculate(steps[-1])
    if redone is not None:
        # A limit may be rounded towards the side that passes; all else goes to the nearest.
        off = (printed - redone) / place
        towards_passing = "^" not in statement and (relation == "≥" or " < " in answer)
        low, high = ((-0.501, 1) if towards_passing else (-1, 0.501) if relation != "=" else
                     (-0.501, 0.501))
        assert low <= off <= high, f"{statement} comes to {redone}"
    if found[4]:
        found = ANSWER.fullmatch(found[4])
    return relation, float(found[1]) * IN_SI[unit], place * IN_SI[unit], redone is not None


def rules_with_arithmetic(document):
    """Checks every formula, and that it ends in the value or the limit of its finding."""
    rules = set()
    for finding in (each for road in document["alignments"] for each in road["findings"]):
        if not finding["formula"]:
            continue
        statements = [redo(each) for each in finding["formula"].split("; ")]
        if any(each[3] for each in statements):
            rules.add(finding["rule"].split("/")[1])
        for relation, (_, answer, place, _) in {each[0]: each for each in statements}.items():
            own = finding[{"≥": "min", "≤": "max", "=": "value"}[relation]]
            is_a_step = relation == "=" and statements[-1][0] == "≥" and len(statements) > 1
            if own is not None and not is_a_step:
                assert answer == pytest.approx(own, abs=1.001 * place), finding
    return rules


MODELS = {"design-speed", "speed-change", "side-friction", "inertial-consistency", "consistency",
          "stability"}


def test_the_formulas_of_the_decree_come_to_their_limits(roadlint, tmp_path):
    roads = varied_roads.write(tmp_path / "roads.json", 6)
    rules = set()
    for options in [("--class", "F1", "--clearance", 5),
                    ("--class", "B", "--one-way", "--clearance", 9, "--stability", "point-mass")]:
        rules |= rules_with_arithmetic(roadlint.json("check", roads, *options))
    assert rules == MODELS | {
        "tangent-min-length", "tangent-max-length", "successive-radii", "arc-min-length",
        "superelevation", "runoff", "drainage", "resultant-slope", "widening", "transition-missing",
        "clothoid-jerk", "clothoid-jerk-simple", "clothoid-edge-slope", "clothoid-optical",
        "clothoid-ratio", "inflection-tangent", "speed-step", "transition-distance",
        "crest-stopping", "crest-passing", "sag-headlight", "vertical-comfort", "grade-break",
        "plan-profile", "sight-stopping", "sight-lane-change", "hidden-dip"}


@pytest.mark.parametrize("speed", ["115", "72mph"])
def test_the_formulas_of_the_green_book_come_to_their_limits(roadlint, tmp_path, speed):
    vehicle = {"wheelbases": [6], "track_width": 2.6, "front_overhang": 1.2,
               "clearance_by_lane_width": [[3, 0.6], [3.6, 0.9]]}
    in_feet = {"wheelbases": [20], "track_width": 8, "front_overhang": 4,
               "clearance_by_lane_width": [[10, 2], [12, 3]]}
    (tmp_path / "pack.json").write_text(json.dumps({
        "format_version": 1, "extends": "aashto2011",
        "rules": {"aashto2011/widening": {"limits": {"metric": vehicle, "us": in_feet}}}}))
    document = roadlint.json("check", varied_roads.write(tmp_path / "roads.json", 6), "--standard",
                             "pack.json", "--design-speed", speed, "--lane-width", 3,
                             "--clearance", 6, "--lanes-rotated", 2)
    assert rules_with_arithmetic(document) == MODELS | {
        "radius-min", "superelevation", "runoff", "runoff-position", "widening",
        "spiral-min-length", "spiral-max-length", "spiral-missing", "compound-ratio",
        "curve-length", "small-deflection", "broken-back", "reverse-curve", "crest-stopping",
        "crest-passing", "sag-headlight", "sag-comfort", "vertical-length", "grade-break",
        "sight-stopping", "hidden-dip"}


def formulas(roadlint, rule, *arguments):
    view = json.loads(roadlint("check", *arguments, "--format", "view").stdout)
    return {each["formula"] for each in view["alignments"][0]["findings"] if each["rule"] == rule}


def test_a_formula_keeps_the_units_of_its_constants(roadlint, samples):
    # 2200 m is 7217.85 ft. The Green Book's table prints 960 ft for 55 mph and an emax of 8%.
    assert formulas(roadlint, "dm2001/tangent-max-length", samples / "osovana.xml",
                    "--display-units", "us") == {
        "L ≤ 22 Vp max = 22 × 100 = 2200 m (7217.8 ft)"}
    assert formulas(roadlint, "aashto2011/radius-min", samples / "us_feet.xml", *AASHTO,
                    "55mph") == {"R ≥ V² / (15 (emax + fmax)) = 55² / (15 × (0.08 + 0.13)) "
                                 "= 960.4 ft, rounded to 960 ft"}


def test_a_formula_shows_the_constants_of_the_pack_in_use(roadlint, samples, tmp_path):
    (tmp_path / "pack.json").write_text(json.dumps({
        "format_version": 1, "extends": "dm2001",
        "rules": {"dm2001/tangent-max-length": {"limits": {"metres_per_kmh": 20.125}}}}))
    assert formulas(roadlint, "dm2001/tangent-max-length", samples / "osovana.xml", "--standard",
                    "pack.json") == {"L ≤ 20.125 Vp max = 20.125 × 100 = 2012.5 m"}


def test_a_near_miss_does_not_print_as_its_limit(roadlint, tmp_path):
    def spiral(a, key):
        return {"kind": "clothoid", "a_m": a, key: 500}
    (tmp_path / "r.json").write_text(json.dumps({"schema": 1, "alignments": [{
        "name": "r", "elements": [spiral(300.4, "radius_end_m"),
                                  {"kind": "arc", "length_m": 100, "radius_m": 500},
                                  spiral(200, "radius_start_m")]}]}))
    assert formulas(roadlint, "dm2001/clothoid-ratio", "r.json") == {"A1/A2 = 300.4 / 200 = 1.502"}
