"""Seeded synthetic roads with their settings.

Half are drawn as designers draw them: round numbers, many of them exactly on a limit, and
stretches that end where an element does. There the last bit of a number could flip a verdict.
"""

import dataclasses
import os
import random

import plane

FOOT = 0.3048
# Limits of the two standards, and of the models.
RADII = (45, 80, 118, 120, 175, 200, 225, 229, 250, 300, 394, 400, 436, 437, 500, 758 * FOOT, 1000,
         2187, 5250)
TANGENTS = (8, 30, 65, 150, 200, 300, 300, 400, 700)
GRADES = (0, 0, 0.005, 0.02, 0.03, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08)
BANKS = (0.02, 0.025, 0.05, 0.069, 0.07, 0.078, 0.08)


def seeds(count):
    """ROADLINT_SEEDS=500 tries that many, and ROADLINT_SEEDS=500:520 a range."""
    return range(*map(int, os.environ.get("ROADLINT_SEEDS", str(count)).split(":")))


@dataclasses.dataclass(frozen=True)
class Case:
    road: dict  # an alignment of a road document
    options: dict
    sections: list = dataclasses.field(default_factory=list)


class Dice(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.neat = seed % 4 < 2

    def chance(self, share):
        return self.random() < share

    def size(self, low, high, step=5):
        value = self.uniform(low, high)
        return step * round(value / step) if self.neat else value

    def among(self, values):
        return self.choice(values) * (1 if self.neat else self.uniform(0.8, 1.2))

    def sign(self):
        return self.choice((-1, 1))


def _bend(dice, radius):
    """Plain, with transitions, with an apex, compound or an egg."""
    spiral = dice.choices(("clothoid", None, "bloss"), (7, 2, 1))[0]

    def transition(first, last):
        if not spiral:
            return []
        length = dice.size(25, 110)
        if dice.neat and not (first and last) and abs(first + last) <= 1000 and dice.chance(0.3):
            length = abs(first + last) / 9  # A = R / 3
        return [(spiral, min(length, abs(first or last)), first, last)]

    def arc(radius):
        return [("arc", min(dice.size(20, 220), 1.5 * abs(radius)), radius, radius)]

    shapes = transition(0, radius) + ([] if spiral and dice.chance(0.1) else arc(radius))
    if dice.chance(0.3):
        other = radius * dice.among((0.6, 1.5, 2))
        shapes += transition(radius, other) + arc(other)
        radius = other
    return shapes + transition(radius, 0)


def _plan(dice):
    shapes, radius = [], 0
    for number in range(5):
        if number == 2 or dice.chance(0.8):
            shapes.append(("tangent", dice.among(TANGENTS), 0, 0))
        same = radius and shapes[-1][0] == "tangent" and dice.chance(0.2)
        radius = dice.sign() * (abs(radius) if same else dice.among(RADII))
        shapes += _bend(dice, radius)
    # Sight is sampled every 5 m and avoidance every 10 m. On such a length, both ends of the road
    # give the same stations.
    length = sum(shape[1] for shape in shapes)
    return plane.chain(shapes + [("tangent", 10 * dice.randint(3, 40) + -length % 10, 0, 0)])


def _profile(dice, length):
    vertices = [{"distance_m": dice.choice((0, 0, 0, -40, 60)), "height_m": 500}]
    grade = 0
    while vertices[-1]["distance_m"] < length:
        last = vertices[-1]
        before, grade = grade, dice.sign() * dice.among(GRADES)
        shape = dice.choices(("parabola", "uneven", "circle", "none", "slight"), (6, 1, 1, 1, 1))[0]
        half = dice.size(15, 100)
        if shape == "slight":
            grade = before + dice.sign() * dice.among((0.001, 0.005, 0.01))
        elif len(vertices) > 1 and grade != before and shape == "circle":
            last.update(curve="circle", radius_m=round(2 * half / abs(grade - before)))
        elif len(vertices) > 1 and grade != before and shape != "none":
            last.update(curve="parabola", length_in_m=half,
                        length_out_m=half if shape == "parabola" else dice.size(15, 100))
        run = dice.size(220, 500)
        vertices.append({"distance_m": last["distance_m"] + run,
                         "height_m": last["height_m"] + run * grade})
    return [{"name": "Design", "vertices": vertices}]


def _banks(dice, road):
    zones, joints = [], plane.joints_of(road)
    for element, start, end in zip(road["elements"], joints, joints[1:]):
        if element["kind"] != "arc" or dice.chance(0.3):
            continue
        inside = dice.choice((0, 0, 5))
        zone = {"start_m": start, "end_m": end, "full_start_m": start + inside,
                "full_end_m": end - inside,
                "bank": dice.among(BANKS) * (1 if element["radius_start_m"] > 0 else -1)}
        for side, at, sign in (("start", start, -1), ("end", end, 1)):
            runoff = dice.size(15, 60)
            if dice.chance(0.85):
                zone[f"runoff_{side}_m"] = at + sign * runoff
            if dice.chance(0.7):
                zone[f"runout_{side}_m"] = at + sign * (runoff + dice.size(5, 25))
        zones.append(zone)
    return zones


def _stretch(dice, road):
    places = plane.joints_of(road)
    if dice.chance(0.5):
        places = [dice.size(0, places[-1] - 5) for _ in range(20)]
    return sorted(dice.sample(sorted(set(places)), 2))


def _sections(dice, road, standard):
    choices = [{"lane_width_m": dice.among((3.25, 3.5, 3.75))}, {"shoulder_width_m": 1.25},
               {"clearance_left_m": dice.size(4, 9, 1)}, {"clearance_right_m": dice.size(4, 9, 1)},
               {"superelevation_percent": 100 * dice.among(BANKS)}, {"aadt": 9000},
               {"widening_m": dice.among((0.2, 0.22, 0.37, 0.5))}, {"speed_limit_kmh": 70},
               {"design_speed_kmh": 60}]
    if standard == "dm2001":
        choices += [{"class": dice.choice(("E", "F2", "C2"))}]
    return [dict(zip(("from_m", "to_m"), _stretch(dice, road))) | each
            for each in dice.sample(choices, dice.randint(0, 5))]


def _options(dice, standard):
    options = {"standard": standard, "display_units": "metric",
               "speed_model": dice.choice(("bordin", "ihsdm", "lamm"))}
    if standard == "dm2001":
        options["class"] = dice.choice(("C1", "C1", "C2", "F1", "D"))
    else:
        options.update(functional_class="collector", terrain_type="rolling", emax=8)
    for key, value, share in (("clearance", dice.size(4, 12, 1), 0.6), ("aadt", 4000, 0.5),
                              ("lane_width", 3.5, 0.5), ("existing", True, 0.15),
                              ("one_way", True, 0.15), ("traffic", "left", 0.2),
                              ("kerbed", True, 0.5 * (standard != "dm2001")),
                              ("clothoid_speed", "arc", 0.3 * (standard == "dm2001"))):
        if dice.chance(share):
            options[key] = value
    return options


def seeded_case(seed):
    dice = Dice(seed)
    standard = ("dm2001", "aashto2011")[seed % 2]
    road = {"name": f"Synthetic {seed}", "elements": _plan(dice),
            "start_station_m": dice.choice((0, 1250, -80.5))}
    length = plane.length_of(road)
    road["profiles"] = _profile(dice, length) if dice.chance(0.9) else []
    road["superelevation"] = _banks(dice, road) if dice.chance(0.8) else []
    road["station_equations"] = [
        {"distance_m": at, "ahead_m": 20000 * (number + 1), "increasing": True}
        for number, at in enumerate(_stretch(dice, road)) if 0 < at < length - 1]
    changes = [0] + [at for at in _stretch(dice, road) if 0 < at < length - 1]
    road["stated"] = {"design_speeds": [
        {"distance_m": at, "speed_kmh": dice.choice((60, 80, 80, 100))} for at in changes]}
    return Case(road, _options(dice, standard), _sections(dice, road, standard))
