"""The same road in another place, from its other end or in more pieces."""

import cmath
import copy
import dataclasses
import math

import plane

OTHER_SIDE = {"clearance_left_m": "clearance_right_m", "clearance_right_m": "clearance_left_m"}


def _edited(case):
    return dataclasses.replace(case, road=copy.deepcopy(case.road))


def _negated(value):
    return value and -value


def moved(case, east, north, turn=0):
    """Turned about the origin first."""
    case = _edited(case)
    for element in case.road["elements"]:
        for end in ("start", "end"):
            element[end] = plane.pair(complex(*element[end]) * cmath.rect(1, turn)
                                      + complex(east, north))
            key = f"heading_{end}_rad"
            element[key] = math.remainder(element[key] + turn, math.tau)
    return case


def _sides_exchanged(sections):
    return [{OTHER_SIDE.get(key, key): value for key, value in section.items()}
            for section in sections]


def mirrored(case):
    """About the east axis, with all that stands beside the road. The traffic keeps its side."""
    case = _edited(case)
    for element in case.road["elements"]:
        for end in ("start", "end"):
            element[end][1] *= -1
            for key in (f"heading_{end}_rad", f"radius_{end}_m"):
                element[key] = _negated(element[key])
    for zone in case.road["superelevation"]:
        zone["bank"] = _negated(zone.get("bank"))
    return dataclasses.replace(case, sections=_sides_exchanged(case.sections))


def with_options(case, **options):
    return dataclasses.replace(case, options=case.options | options)


def on_the_other_side(case):
    return with_options(case, traffic="right" if case.options.get("traffic") == "left" else "left")


def sections_backwards(case):
    length = plane.length_of(case.road)
    return dataclasses.replace(case, sections=[
        section | {"from_m": length - section["to_m"], "to_m": length - section["from_m"]}
        for section in _sides_exchanged(case.sections)])


def _ends_exchanged(item, change):
    """Every value whose key names an end goes to the other end."""
    other = {"start": "end", "end": "start", "in": "out", "out": "in"}
    return {"_".join(other.get(word, word) for word in key.split("_")):
            value if value is None else change(key, value) for key, value in item.items()}


def backwards(case):
    """As if it had been drawn from its other end, and stationed from there."""
    road, length = copy.deepcopy(case.road), plane.length_of(case.road)

    def of_element(key, value):
        return (-value if key.startswith("radius")
                else value + math.pi if key.startswith("heading") else value)

    def of_vertex(key, value):
        return length - value if key == "distance_m" else value

    road["elements"] = [_ends_exchanged(each, of_element) for each in road["elements"][::-1]]
    for profile in road["profiles"]:
        profile["vertices"] = [_ends_exchanged(each, of_vertex)
                               for each in profile["vertices"][::-1]]
    road["superelevation"] = [
        _ends_exchanged(zone, lambda key, value: -value if key == "bank" else length - value)
        for zone in road["superelevation"][::-1]]
    speeds = road["stated"]["design_speeds"]
    ends = [each["distance_m"] for each in speeds[1:]] + [length]
    speeds[:] = [each | {"distance_m": length - end} for each, end in zip(speeds, ends)][::-1]
    for zone in road["stated"].get("lane_widths", []):
        zone.update(start_m=length - zone["end_m"], end_m=length - zone["start_m"])
    road["station_equations"] = []
    return dataclasses.replace(sections_backwards(case), road=road)


def split_elements(case, dice):
    """Every tangent, arc and clothoid in two, some of them a few centimetres from an end."""
    case = _edited(case)
    pieces = []
    for element in case.road["elements"]:
        length = element["length_m"]
        if element["kind"] not in ("tangent", "arc", "clothoid") or length < 1:
            pieces.append(element)
            continue
        pieces += plane.halves(element, dice.choice(
            (0.5, dice.uniform(0.05, 0.95), 0.03 / length, 1 - 0.03 / length)))
    case.road["elements"] = pieces
    return case


def _reach(vertices, index, side):
    """How far the curve of a vertex runs to one side, or a little more."""
    vertex = vertices[index]
    if vertex.get("curve") != "circle" or index in (0, len(vertices) - 1):
        return vertex.get(f"length_{side}_m", 0)
    first, second = (math.atan2(b["height_m"] - a["height_m"], b["distance_m"] - a["distance_m"])
                     for a, b in zip(vertices[index - 1:], vertices[index:index + 2]))
    return vertex["radius_m"] * math.tan(abs(second - first) / 2)


def split_grade(case, dice):
    """One more vertex, on the straight part of a grade. Vertices within 25 m of one another would
    pass for sampled heights."""
    case = _edited(case)
    for profile in case.road["profiles"][:1]:
        vertices = profile["vertices"]
        straights = [(index, before["distance_m"] + _reach(vertices, index, "out"),
                      after["distance_m"] - _reach(vertices, index + 1, "in"))
                     for index, (before, after) in enumerate(zip(vertices, vertices[1:]))]
        for index, low, high in dice.sample(straights, len(straights)):
            if high - low > 60:
                before, after = vertices[index:index + 2]
                at = dice.uniform(low + 30, high - 30)
                share = (at - before["distance_m"]) / (after["distance_m"] - before["distance_m"])
                height = before["height_m"] + share * (after["height_m"] - before["height_m"])
                vertices.insert(index + 1, {"distance_m": at, "height_m": height})
                break
    return case
