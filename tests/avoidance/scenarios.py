"""Synthetic scenarios and roads, run through the Python module."""

import json

import numpy

import roadlint

G = 9.81
CAR = {"length_m": 4.1, "width_m": 1.8}


def scenario(kmh=40, driver=None, obstacles=(), road=None, vehicle=None, **more):
    return {"road": road or {}, "vehicle": {"speed_kmh": kmh, **(vehicle or {})},
            "driver": driver or {"model": "reaction"}, "obstacles": list(obstacles), **more}


def runs_of(source):
    runs = roadlint.avoid(source).data()["runs"]
    for each in runs:
        each["history"] = {name: numpy.array(column, float)
                           for name, column in each["history"].items()}
    return runs


def run(*arguments, **more):
    return runs_of(scenario(*arguments, **more))[0]


def bend(folder, radius_m, bank_percent=0, grade_percent=0, spiral_m=0, arc_m=300):
    """A road file with 300 m of tangent at each end of one bend, and its project file."""
    def spiral(start, end):
        return [{"kind": "clothoid", "length_m": spiral_m, "radius_start_m": start,
                 "radius_end_m": end}] if spiral_m else []

    tangent = {"kind": "tangent", "length_m": 300}
    length = 600 + arc_m + 2 * spiral_m
    road = {"name": "bend", "elements": [
        tangent, *spiral(None, radius_m), {"kind": "arc", "length_m": arc_m, "radius_m": radius_m},
        *spiral(radius_m, None), tangent],
        "profiles": [{"name": "design", "vertices": [
            {"distance_m": 0, "height_m": 100},
            {"distance_m": length, "height_m": 100 + grade_percent * length / 100}]}]}
    path, project = folder / f"bend{radius_m}.json", folder / f"project{radius_m}.json"
    path.write_text(json.dumps({"schema": 1, "alignments": [road]}))
    project.write_text(json.dumps({"format_version": 1, "lane_width": 3.5, "sections": [
        {"from_m": 0, "to_m": length, "superelevation_percent": bank_percent}]}))
    return path, project


def on(road, distance_m, direction="forward", friction=0.5, **options):
    path, project = road
    return {"file": path, "distance_m": distance_m, "direction": direction, "friction": friction,
            "options": {"project": project, **options}}
