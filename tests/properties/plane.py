"""The tests' own geometry, on elements in the form of a road document.

Nothing here calls roadlint, so a fault in its geometry cannot cancel out.
"""

import cmath

import numpy

NODES, WEIGHTS = numpy.polynomial.legendre.leggauss(24)
# The heading gained, as a share of length times the change of curvature.
TURNING = {"tangent": lambda u: 0 * u, "arc": lambda u: 0 * u, "clothoid": lambda u: u * u / 2,
           "bloss": lambda u: u ** 3 * (1 - u / 2)}


def curvatures(element):
    return [1 / radius if radius else 0
            for radius in (element["radius_start_m"], element["radius_end_m"])]


def heading_at(element, along):
    first, last = curvatures(element)
    length = element["length_m"]
    return (element["heading_start_rad"] + first * along
            + (last - first) * length * TURNING[element["kind"]](along / length))


def point_at(element, along):
    headings = heading_at(element, along * (NODES + 1) / 2)
    return complex(*element["start"]) + complex(along / 2 * WEIGHTS @ numpy.exp(1j * headings))


def pair(point):
    return [point.real, point.imag]


def placed(kind, length, first, last, start, heading):
    element = {"kind": kind, "length_m": length, "radius_start_m": first or None,
               "radius_end_m": last or None, "start": list(start), "heading_start_rad": heading}
    return element | {"end": pair(point_at(element, length)),
                      "heading_end_rad": heading_at(element, length)}


def chain(shapes, start=(0, 0), heading=0):
    """Lays (kind, length, start radius, end radius) end to end; a radius of 0 is straight."""
    elements = []
    for shape in shapes:
        elements.append(placed(*shape, start, heading))
        start, heading = elements[-1]["end"], elements[-1]["heading_end_rad"]
    return elements


def halves(element, share):
    """A tangent, an arc or a clothoid as two."""
    first, last = curvatures(element)
    between = first + share * (last - first)
    radius = element["radius_start_m"] if first == last else between and 1 / between
    length = element["length_m"]
    return chain([(element["kind"], share * length, element["radius_start_m"], radius),
                  (element["kind"], (1 - share) * length, radius, element["radius_end_m"])],
                 element["start"], element["heading_start_rad"])


def corner(element):
    """Where the tangents at its two ends meet."""
    start, end = complex(*element["start"]), complex(*element["end"])
    ahead, out = (cmath.rect(1, element[key]) for key in ("heading_start_rad", "heading_end_rad"))
    return start + ahead * ((end - start) / out).imag / (ahead / out).imag


def centre(arc):
    return complex(*arc["start"]) + 1j * cmath.rect(arc["radius_start_m"], arc["heading_start_rad"])


def length_of(road):
    return sum(element["length_m"] for element in road["elements"])


def joints_of(road):
    return [0, *numpy.cumsum([element["length_m"] for element in road["elements"]]).tolist()]
