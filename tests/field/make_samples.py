"""Writes the synthetic samples/valley.geojson and samples/study, from one seeded stream."""

import pathlib

import numpy as np
import pyproj

import synthetic
from synthetic import Road, bend, tangent, write_log

SAMPLES = pathlib.Path(__file__).resolve().parents[2] / "samples"
# Top speed in km/h, lateral acceleration in m/s², and the metres cut on a radius of 70 m.
DRIVERS = (78, 2.6, 0.1), (86, 3.3, 0.5), (94, 4.0, 1.1)
BRAKING, SPEEDING_UP = 1.1, 0.8  # m/s²
WHEELBASE, STEERING_RATIO = 2.7, 16


def write_valley(random):
    road = Road(tangent(400) + bend(450, 220, 160) + tangent(220) + bend(-340, 180, 120)
                + tangent(170) + bend(400, 200, 130) + tangent(620) + bend(-180, 0, 150)
                + tangent(350), start=(352000, 5118000), heading=0.5)
    s = np.append(np.arange(0, road.length - 4, 10), road.length)
    x, y = (np.interp(s, road.s, each) + random.normal(0, 0.15, len(s))
            for each in (road.x, road.y))
    degrees = pyproj.Transformer.from_crs(32633, 4326, always_xy=True).transform(x, y)
    points = [f"[{lon:.7f}, {lat:.7f}]" for lon, lat in zip(*degrees)]
    rows = ",\n   ".join(", ".join(points[i:i + 4]) for i in range(0, len(points), 4))
    (SAMPLES / "valley.geojson").write_text(
        '{"type": "FeatureCollection", "name": "valley",\n'
        ' "description": "Synthetic: a made-up road. None lies at these coordinates.",\n'
        ' "features": [{"type": "Feature", "properties": {"name": "Valley road"},\n'
        '  "geometry": {"type": "LineString", "coordinates": [\n   ' + rows + "]}}]}\n")


def smoothed(values, metres):
    window = np.hanning(int(metres / synthetic.STEP) | 1)
    return np.convolve(np.pad(values, len(window) // 2, "edge"), window / window.sum(), "valid")


def drive(road, top_kmh, lateral, cut, random):
    squared = np.minimum((top_kmh / 3.6) ** 2, lateral / np.maximum(abs(road.k), 1e-9))
    shed, gained = 2 * BRAKING * road.s, 2 * SPEEDING_UP * road.s
    squared = np.minimum.accumulate((squared + shed)[::-1])[::-1] - shed
    squared = np.minimum.accumulate(squared - gained) + gained
    wander = sum(0.07 * np.sin(road.s / scale + random.uniform(0, 6.3)) for scale in (23, 51))
    offset = -1.75 + cut * smoothed(road.k, 90) * 70 + wander
    curvature = road.k / (1 - road.k * offset) + np.gradient(np.gradient(offset, road.s), road.s)
    steering = np.degrees(STEERING_RATIO * np.arctan(WHEELBASE * smoothed(curvature, 12)))

    def along(values):
        return lambda s: np.interp(s, road.s, values)

    log = road.drive(along(smoothed(np.sqrt(squared), 40)), along(offset), hz=4,
                     steering_angle_deg=along(steering))
    log["steering_angle_deg"] += random.normal(0, 0.1, len(log["time_s"]))
    return log


def write_study(random):
    messina = Road(tangent(450) + bend(-60, 50, 42.12) + tangent(106) + bend(60, 50, 42.12)
                   + tangent(450) + bend(-100, 80, 75.63) + tangent(61) + bend(100, 80, 75.63)
                   + tangent(450), start=(0, 0), heading=0)
    manifest = "log,driver,condition\n"
    for number, (top_kmh, lateral, cut) in enumerate(DRIVERS, 1):
        for condition, pace in ("day", 1), ("night", 0.93):
            name = f"d{number}_{condition}.csv"
            write_log(SAMPLES / "study" / name,
                      drive(messina, top_kmh * pace, lateral * pace ** 2, cut, random), decimals=2)
            manifest += f"{name},D{number},{condition}\n"
    (SAMPLES / "study/manifest.csv").write_text(manifest)


if __name__ == "__main__":
    synthetic.STEP = 0.1
    stream = np.random.default_rng(7)
    write_valley(stream)
    write_study(stream)
