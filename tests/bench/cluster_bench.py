"""`compare` and `screen` on a loopback Dask cluster, beside one process, in seconds of CPU.

Run: PYTHONPATH=build/python /usr/bin/python3 tests/bench/cluster_bench.py [LOGS [KM]]
"""

import os
import pathlib
import sys
import tempfile
import time

import dask
import numpy as np

import roadlint
from roadlint import _core, cluster

sys.path += [str(pathlib.Path(__file__).resolve().parents[1] / each)
             for each in ("field", "cluster")]
import loopback  # noqa: E402
import synthetic_network  # noqa: E402
from synthetic import Road, bend, tangent, write_log  # noqa: E402

WORKERS = 2
KEEP_MEMORY = {"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 1 << 28,
               "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 1 << 25}


def make_fleet(folder, count):
    """Drives at 20 Hz, with 8 columns, along 20 km with 50 curves."""
    random = np.random.default_rng(1)
    parts = tangent(200)
    for hand in 25 * [1, -1]:
        radius = random.uniform(120, 600)
        parts += bend(hand * radius, radius / 2, 100) + tangent(random.uniform(50, 200))
    road = Road(parts)
    log = road.drive(
        speed=lambda s: 21 + 3 * np.sin(s / 300), offset=lambda s: 0.4 * np.sin(s / 70) - 1.875,
        accel_long_ms2=lambda s: (21 + 3 * np.sin(s / 300)) * np.cos(s / 300) / 100,
        accel_lat_ms2=lambda s: 441 * road.curvature(s),
        steering_angle_deg=lambda s: 2475 * road.curvature(s),
        lateral_position_m=lambda s: 0.4 * np.sin(s / 70))
    rows = len(log["time_s"])
    first = write_log(folder / "0.csv", {
        name: values + (name != "time_s") * random.normal(0, 0.003, rows)
        for name, values in log.items()}, 4)
    logs = [folder / f"{i}.csv" for i in range(count)]
    for copy in logs[1:]:
        os.link(first, copy)
    return str(road.write(folder / "road.json")), list(map(str, logs)), rows * count


def cpu(work):
    start = time.process_time()
    return work(), time.process_time() - start


def side_by_side(client, title, units, alone, spread):
    def on_workers():
        return sum(client.run(time.process_time).values())

    whole, one = cpu(alone)
    before, start = on_workers(), time.perf_counter()
    merged, here = cpu(spread)
    wall, there = time.perf_counter() - start, on_workers() - before
    csv, writing = cpu(lambda: whole.render("csv"))
    if csv != merged.render("csv"):
        sys.exit("the results differ")
    print(f"{title}\n  one process {one / units:.3f} s; cluster {(there + here) / units:.3f} s: "
          f"workers {there / units:.3f}, client and scheduler {here / units:.3f} "
          f"({wall / units:.3f} s of wall time); then CSV {writing / units:.3f} s")


def compare(client, folder, count):
    road, logs, samples = make_fleet(folder, count)
    cluster.compare(client, road, *logs[:4])  # the workers load roadlint
    side_by_side(client, f"compare, {samples / 1e6:.1f} M samples in {count} logs; a million:",
                 samples / 1e6, lambda: roadlint.open(road).compare(*logs),
                 lambda: cluster.compare(client, road, *logs))
    roads, listed = _core.open(road, {}), [(log, []) for log in logs]
    fleet = _core.Fleet(roads, listed, {})
    part = _core.compare_part(roads, listed, {}, fleet.ticket())
    _, merging = cpu(lambda: (fleet.add(part), fleet.finish()))
    size = os.path.getsize(logs[0]) * count
    print(f"  serial: merging and statistics {merging / samples * 1e6:.4f} s; parts "
          f"{len(part) / samples:.1f} MB for {size / samples:.0f} MB of logs")


def screen(client, folder, km):
    path, units = folder / "network.osm.pbf", km / 1000
    synthetic_network.write_pbf(path, km)
    side_by_side(client, f"screen, {km} km; 1,000 km:", units, lambda: roadlint.screen(path),
                 lambda: cluster.screen(client, path))
    # A part with no route.
    _, reading = cpu(lambda: _core.screen_part(path, 10**9 - 1, 10**9, {}, None))
    part = _core.screen_part(path, 0, 1, {}, None)
    merged, merging = cpu(lambda: roadlint.Result(_core.merge_screen_parts([part])))
    _, writing = cpu(lambda: merged.write(folder / "ranked.gpkg"))
    print(f"  serial: reading, in each part, {reading / units:.3f} s; merging "
          f"{merging / units:.3f} s; the GeoPackage {writing / units:.3f} s; "
          f"parts {len(part) / 1e6 / units:.1f} MB")


def main(logs=300, km=1000):
    for title, settings in (("Dask's defaults", {}), ("Workers that keep memory", KEEP_MEMORY)):
        print(title)
        with dask.config.set(settings), tempfile.TemporaryDirectory() as name:
            with loopback.client(WORKERS) as client:
                compare(client, pathlib.Path(name), logs)
                screen(client, pathlib.Path(name), km)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
