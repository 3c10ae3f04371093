"""Seeded synthetic roads with every kind of bend and vertical curve, sound and faulty."""

import json
import random


def _plan(draw):
    elements = []
    for _ in range(9):
        radius = draw.choice((-1, 1)) * 60 * 100 ** draw.random()
        spiral = draw.choices(("clothoid", None, "bloss"), (6, 2, 1))[0]
        elements.append({"kind": "tangent",
                         "length_m": draw.choice((4, 90, 700)) * draw.uniform(0.6, 1.4)})
        if spiral:
            elements.append({"kind": spiral, "length_m": draw.uniform(25, 110),
                             "radius_end_m": radius})
        elements.append({"kind": "arc", "length_m": draw.uniform(20, 130), "radius_m": radius})
        if draw.random() < 0.3:
            wider = radius * draw.uniform(1.2, 3)
            if spiral:
                elements.append({"kind": "clothoid", "length_m": draw.uniform(25, 70),
                                 "radius_start_m": radius, "radius_end_m": wider})
            elements.append({"kind": "arc", "length_m": draw.uniform(20, 130), "radius_m": wider})
            radius = wider
        if spiral:
            elements.append({"kind": spiral, "length_m": draw.uniform(25, 110),
                             "radius_start_m": radius})
    return elements + [{"kind": "tangent", "length_m": 300}]


def _profile(draw, length):
    vertices = [{"distance_m": 0, "height_m": 500}]
    while vertices[-1]["distance_m"] < length:
        run = draw.uniform(220, 400)
        half = draw.choice((0, 15, 50, 100)) * draw.uniform(0.7, 1)
        if half and len(vertices) > 1:
            vertices[-1].update(curve="parabola", length_in_m=half, length_out_m=half)
        vertices.append({"distance_m": vertices[-1]["distance_m"] + run,
                         "height_m": vertices[-1]["height_m"] + run * draw.uniform(-0.08, 0.08)})
    return [{"name": "P1", "vertices": vertices}]


def _banks(draw, elements):
    zones, start = [], 0
    for element in elements:
        end = start + element["length_m"]
        if element["kind"] == "arc" and draw.random() < 0.4 and start > 80 and (
                not zones or start > zones[-1]["end_m"] + 160):
            runoff = draw.uniform(15, 60)
            zones.append({
                "start_m": start, "end_m": end, "full_start_m": start + 5, "full_end_m": end - 5,
                "bank": draw.uniform(0.025, 0.08) * (1 if element["radius_m"] > 0 else -1),
                "runoff_start_m": start - runoff, "runout_start_m": start - runoff - 15,
                "runoff_end_m": end + runoff})
        start = end
    return zones


def write(path, count, seed=1):
    draw = random.Random(seed)
    roads = []
    for number in range(count):
        elements = _plan(draw)
        roads.append({"name": f"R{number}", "elements": elements,
                      "superelevation": _banks(draw, elements),
                      "profiles": _profile(draw, sum(each["length_m"] for each in elements))})
    path.write_text(json.dumps({"schema": 1, "alignments": roads}))
    return path
