"""Every format of `check` for a 20 km road, beside a check that writes no file.

Run: /usr/bin/python3 tests/bench/formats_bench.py [build/roadlint]
"""

import json
import math
import pathlib
import random
import sys
import tempfile

from compare_bench import run

EXPORTS = ["xlsx", "csv", "gpkg", "geojson", "svg", "diagrams.dxf"]
REPORTS = ["json", "html", "pdf", "dxf"]


def synthetic_road():
    """39 bends with clothoids, over a crest or a sag every 500 m."""
    draw = random.Random(1)
    east, north = 350000.0, 5100000.0
    polygon = [{"point": [east, north]}]
    for i in range(40):
        heading = (-1) ** i * draw.uniform(0.22, 0.35)
        east, north = east + 505 * math.cos(heading), north + 505 * math.sin(heading)
        radius = draw.uniform(200, 500)
        bend = {"radius_m": radius, "a_in_m": radius / 2, "a_out_m": radius / 2}
        polygon.append({"point": [east, north], **(bend if i < 39 else {})})
    vertices = [{"distance_m": 500 * i, "height_m": 100 + 12 * (i % 2),
                 **({"curve": "parabola", "length_in_m": 120, "length_out_m": 120}
                    if 0 < i < 40 else {})} for i in range(41)]
    return {"schema": 1, "alignments": [{"name": "Synthetic", "crs": {"epsg": 32633},
                                         "polygon": polygon, "profiles": [{"vertices": vertices}]}]}


def main(program="build/roadlint"):
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        road = folder / "road.json"
        road.write_text(json.dumps(synthetic_road()))
        cases = {"no file": [], **{each: [each] for each in EXPORTS + REPORTS},
                 "the six exports": EXPORTS, "all": EXPORTS + REPORTS}
        for label, formats in cases.items():
            paths = [folder / f"out.{each}" for each in formats]
            command = [program, "check", road, "--existing", *[f"--output={p}" for p in paths]]
            seconds, cpu, _ = min((run(*command) for _ in range(3)), key=lambda each: each[1])
            size = sum(path.stat().st_size for path in paths)
            print(f"{label:16} {seconds:5.2f} s, {cpu:5.2f} s of CPU, {size / 1e6:5.2f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
