"""A synthetic winding road with a profile, as a road document."""

import json
import random


def write_long_road(path, length_m=100_000):
    """About eleven elements a kilometre, many of them too tight for class C1."""
    chance = random.Random(7)
    elements, total, heading = [], 0.0, 0.0
    while total < length_m:
        radius = round(chance.uniform(120, 700))
        a, arc = round(radius * chance.uniform(0.35, 0.6)), round(chance.uniform(50, 130), 2)
        tangent = round(chance.uniform(30, 140), 2)
        hand = 1 if heading < chance.uniform(-0.7, 0.7) else -1
        elements += [{"kind": "tangent", "length_m": tangent},
                     {"kind": "clothoid", "a_m": a, "radius_end_m": hand * radius},
                     {"kind": "arc", "length_m": arc, "radius_m": hand * radius},
                     {"kind": "clothoid", "a_m": a, "radius_start_m": hand * radius}]
        total += tangent + arc + 2 * a * a / radius
        heading += hand * (arc + a * a / radius) / radius
    elements[0].update(start=[500_000, 5_000_000], heading_start_rad=0)
    vertices, count = [{"distance_m": 0, "height_m": 800}], round(total / 450)
    for i in range(1, count + 1):
        vertices.append({"distance_m": total * i / count,
                         "height_m": vertices[-1]["height_m"] + chance.uniform(-22, 22)})
        if i < count:
            half = round(chance.uniform(50, 190))
            vertices[-1].update(curve="parabola", length_in_m=half, length_out_m=half)
    path.write_text(json.dumps({"schema": 1, "alignments": [
        {"name": "Synthetic", "elements": elements,
         "profiles": [{"name": "Synthetic", "vertices": vertices}]}]}))
    return path
