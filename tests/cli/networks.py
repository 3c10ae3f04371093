"""Synthetic road networks for the tests of `screen`, drawn in metres and put on the globe."""

import cmath
import json
import math

import pyproj

GEOD = pyproj.Geod(ellps="WGS84")


def road(*parts, start=0j, heading=0, step=10):
    """Complex points. A part is a length, or a radius and a turn to the left in degrees."""
    points, ahead = [start], cmath.rect(1, math.radians(heading))
    for part in parts:
        radius, turn = part if isinstance(part, tuple) else (None, 0)
        length = part if radius is None else radius * math.radians(abs(turn))
        count = math.ceil(length / (step if radius else 2 * step))
        half = math.radians(turn) / count / 2
        chord = length / count if radius is None else 2 * radius * abs(math.sin(half))
        for _ in range(count):
            points.append(points[-1] + chord * ahead * cmath.rect(1, half))
            ahead *= cmath.rect(1, 2 * half)
    return points


def placed(points, at=(9.2, 46.1)):
    return [GEOD.fwd(*at, 90 - math.degrees(cmath.phase(each)), abs(each))[:2]
            for each in map(complex, points)]


def geojson(*lines):
    """Each line is its properties, its points, and perhaps the longitude and latitude of zero."""
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": tags,
         "geometry": {"type": "LineString", "coordinates": placed(*where)}}
        for tags, *where in lines]})


def osm(*ways, without=()):
    """Nodes count from 1 in the order first met, and those in `without` are left out."""
    ids, text = {}, ""
    for number, (tags, points) in enumerate(ways, 1):
        text += f'<way id="{number}">'
        for east, north in placed(points):
            node = ids.setdefault((f"{east:.7f}", f"{north:.7f}"), len(ids) + 1)
            text += f'<nd ref="{node}"/>'
        text += "".join(f'<tag k="{key}" v="{value}"/>'
                        for key, value in {"highway": "primary", **tags}.items()) + "</way>\n"
    nodes = "".join(f'<node id="{node}" lon="{east}" lat="{north}"/>\n'
                    for (east, north), node in ids.items() if node not in without)
    return f'<?xml version="1.0"?>\n<osm version="0.6">\n{nodes}{text}</osm>\n'


def many_roads(count):
    return [({"ref": f"R{i}"}, road(600, (40 + 7 * (i % 30), 70), 300, (150, -50), 400,
                                    start=2000j * i)) for i in range(count)]
