"""A seeded, synthetic road network of any length, drawn as a mapper would draw it.

Vertices crowd on bends and thin out on straights, and lie 0.4 m (rms) off the road. Roads are split
into ways with their own tags, branch from one another, pass through villages and end at
roundabouts. Districts of 100 km are spread over 12 degrees of longitude.
"""

import subprocess

import numpy as np
from osgeo import ogr, osr

KINDS = ["primary", "secondary", "tertiary", "unclassified"]
NOISE_M = 0.4


def centreline(random, length_m, winding):
    """From the origin, heading east."""
    count = int(length_m / 120) + 2
    radius = np.exp(random.uniform(np.log(20 if winding else 70), np.log(400 if winding else 1500),
                                   count))
    turn = np.clip(random.lognormal(0, 0.5, count) * 6 / np.sqrt(radius), 0.08, 3)
    hand, heading = np.empty(count), 0.0
    for i, lean in enumerate(random.normal(0, 0.5, count)):
        hand[i] = 1 if heading < lean else -1
        heading += hand[i] * turn[i]
    spiral = radius * turn * random.uniform(0.05, 0.4, count)
    straight = 10 + random.exponential(70 if winding else 260, count)
    knots = np.cumsum(np.column_stack([straight, spiral, radius * turn - spiral, spiral]))
    curvatures = np.outer(hand / radius, [0, 1, 1, 0]).ravel()
    along = np.arange(0, min(length_m, knots[-1]), 2.0)
    curvature = np.interp(along, knots, curvatures)
    points = np.cumsum(2 * np.exp(2j * np.cumsum(curvature)))
    # A vertex wherever the chord would leave the road by 0.3 m, and at least every 70 m.
    density = np.cumsum(2 * np.maximum(np.sqrt(np.abs(curvature) / (8 * 0.3)), 1 / 70))
    marks = np.cumsum(random.uniform(0.6, 1.4, int(density[-1] * 2) + 2))
    points = points[np.searchsorted(density, marks[marks < density[-1]])]
    noise = random.normal(0, NOISE_M, (len(points), 2)) @ [1, 1j]
    return np.concatenate([[0], points + noise])


class District:
    """Ways as (tags, points in metres as complex numbers). Shared vertices are equal."""

    def __init__(self, random, number, length_m):
        self.random, self.ways, self.length_m = random, [], 0
        roads = []
        while self.length_m < length_m:
            wanted = min(np.clip(random.lognormal(8.2, 0.9), 400, 50e3),
                         length_m - self.length_m + 400)
            line = centreline(random, wanted, random.random() < 0.3)
            line = self.branch(roads[random.integers(len(roads))], line) if roads else line
            roads.append(line)
            self.add_road(line, f"S{number}-{len(roads)}")

    def branch(self, parent, line, at=None):
        at = self.random.integers(1, len(parent) - 1) if at is None else at
        step = parent[at + 1] - parent[at - 1]
        return parent[at] + line * step / abs(step) * self.random.choice([1j, -1j])

    def add(self, tags, line):
        self.ways.append((tags, line))
        self.length_m += np.abs(np.diff(line)).sum()

    def add_road(self, line, ref):
        random = self.random
        tags = {"highway": KINDS[random.integers(4)], "ref": ref}
        for start in range(0, len(line) - 1, 18):
            village = random.random() < 0.12
            limit = "50" if village else [None, None, "70", "90"][random.integers(4)]
            self.add({**tags, **({"maxspeed": limit} if limit else {})}, line[start:start + 19])
            for at in range(start + 2, min(start + 17, len(line) - 1), 4) if village else []:
                street = centreline(random, random.uniform(150, 400), True)
                self.add({"highway": "residential", "name": f"Street {ref}-{at}"},
                         self.branch(line, street, at))
        if random.random() < 0.2:
            ahead = 18 * (line[-1] - line[-2]) / abs(line[-1] - line[-2])
            ring = line[-1] + ahead * (1 - np.exp(2j * np.pi * (np.arange(13) % 12) / 12))
            self.ways.append(({**tags, "junction": "roundabout"}, ring))


def districts(length_km):
    """Lists of ways as (tags, longitudes and latitudes in units of 1e-7 degrees)."""
    random = np.random.default_rng(10)
    for number in range(max(1, round(length_km / 100))):
        east, north = random.uniform(6, 18), random.uniform(42, 50)
        scale = 1e7 / 111.2e3 * np.array([1 / np.cos(np.radians(north)), 1])
        yield [(tags, np.round(1e7 * np.array([east, north])
                               + scale * np.column_stack([line.real, line.imag])))
               for tags, line in District(random, number, min(length_km, 100) * 1e3).ways]


def write_geopackage(path, length_km):
    fields = ["highway", "ref", "name", "maxspeed", "junction"]
    globe = osr.SpatialReference()
    globe.ImportFromEPSG(4326)
    package = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = package.CreateLayer("synthetic", globe, ogr.wkbLineString, ["SPATIAL_INDEX=NO"])
    for field in fields:
        layer.CreateField(ogr.FieldDefn(field))
    package.StartTransaction()
    for ways in districts(length_km):
        for tags, line in ways:
            feature = ogr.Feature(layer.GetLayerDefn())
            for key, value in tags.items():
                feature.SetField(key, value)
            feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(
                b"\1\2\0\0\0" + len(line).to_bytes(4, "little")
                + (line / 1e7).astype("<f8").tobytes()))
            layer.CreateFeature(feature)
    package.CommitTransaction()


def write_pbf(path, length_km):
    """Through osmium's text format, in which a space is %20%."""
    rows, count = [], 0
    with subprocess.Popen(["osmium", "cat", "-F", "opl", "-f", "pbf,add_metadata=false",
                           "-o", path], stdin=subprocess.PIPE, text=True) as osmium:
        for ways in districts(length_km):
            ids = {}
            for tags, line in ways:
                nodes = ",".join(f"n{ids.setdefault(tuple(each), count + len(ids) + 1)}"
                                 for each in line.tolist())
                text = ",".join(f"{key}={value}" for key, value in tags.items())
                rows.append(f"w{len(rows) + 1} T{text.replace(' ', '%20%')} N{nodes}\n")
            osmium.stdin.writelines(f"n{node} x{x / 1e7:.7f} y{y / 1e7:.7f}\n"
                                    for (x, y), node in ids.items())
            count += len(ids)
        osmium.stdin.writelines(rows)
    if osmium.returncode != 0:
        raise RuntimeError("osmium could not write the network")
