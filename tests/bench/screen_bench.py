"""`screen` from file to GeoPackage, beside ogr2ogr copying the same file to one.

Run: /usr/bin/python3 tests/bench/screen_bench.py [--km 10000 100000] [--format pbf|gpkg]
The OpenStreetMap files of ROADLINT_CORPUS come first, if it is set.
"""

import argparse
import os
import pathlib
import sqlite3
import subprocess
import tempfile
import time

from synthetic_network import write_geopackage, write_pbf

ROOT = pathlib.Path(__file__).resolve().parents[2]


def measure(command, folder):
    """Elapsed and processor seconds, and peak MB. A child of Python would inherit its peak."""
    start = time.perf_counter()
    subprocess.run(["/usr/bin/time", "-f", "%U %S %M", "-o", folder / "time", *command], check=True,
                   capture_output=True)
    user, system, peak_kb = map(float, (folder / "time").read_text().split())
    return time.perf_counter() - start, user + system, peak_kb / 1024


def run(program, network, folder, repeats):
    ranked, copy = folder / "ranked.gpkg", folder / "copy.gpkg"
    own, baseline = [], []
    for _ in range(repeats):
        own.append(measure([program, "screen", network, "-o", ranked], folder))
        layers = ["lines"] if ".osm" in network.suffixes else []
        baseline.append(measure(["ogr2ogr", copy, network, *layers], folder))
        copy.unlink()
    package = sqlite3.connect(ranked)
    km, curves, vertices, failed = package.execute(
        "select sum(length_m) / 1000, sum(curves), sum(length(geom) - 49) / 16, count(cause) "
        "from routes").fetchone()
    package.close()
    (elapsed, processor, peak), (copy_elapsed, copy_processor, _) = min(own), min(baseline)
    print(f"{network.name:28}{km:8.0f}{vertices / km:9.1f}{curves / km:8.1f}{failed:7}"
          f"{elapsed:9.2f}{processor:8.2f}{km / elapsed:7.0f}{km / processor:9.0f}{peak:7.0f}"
          f"{copy_elapsed:10.2f}{copy_processor:8.2f}", flush=True)
    return km, processor, peak


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--km", type=int, nargs="*", default=[10_000, 100_000])
    parser.add_argument("--format", choices=["pbf", "gpkg"], default="pbf")
    parser.add_argument("--program", default=ROOT / "build" / "roadlint")
    parser.add_argument("--keep", type=pathlib.Path, help="a folder in which to keep the networks")
    options = parser.parse_args()
    print(f"{'':43}each km{'screen':>28}{'ogr2ogr':>43}\n{'':28}      km vertices  curves failed"
          "  elapsed   CPU s   km/s km/CPU s     MB   elapsed   CPU s")
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        corpus = os.environ.get("ROADLINT_CORPUS")
        for network in sorted(pathlib.Path(corpus).glob("gis/*.osm*")) if corpus else []:
            run(options.program, network, folder, 3)
        rows = []
        for km in options.km:
            suffix, write = {"pbf": ("osm.pbf", write_pbf),
                             "gpkg": ("gpkg", write_geopackage)}[options.format]
            network = (options.keep or folder) / f"synthetic_{km}.{suffix}"
            if not network.exists():
                write(network, km)
            rows.append(run(options.program, network, folder, 1))
    if len(rows) > 1:
        km, processor, peak = (last - first for first, last in zip(rows[-2], rows[-1]))
        print(f"Each further km: {1000 * processor / km:.2f} CPU ms, {1024 * peak / km:.1f} kB")


if __name__ == "__main__":
    main()
