"""Writes a road as LandXML in any unit, rounded as CAD programs round it."""

import math

import plane

LENGTHS = {"meter": 1, "millimeter": 0.001, "foot": 0.3048, "USSurveyFoot": 1200 / 3937}
ANGLES = ("radians", "decimal degrees", "grads", "decimal dd.mm.ss")
STATIONS = {"runout_start_m": "BeginRunoutSta", "runoff_start_m": "BeginRunoffSta",
            "full_start_m": "FullSuperSta", "full_end_m": "RunoffSta",
            "runoff_end_m": "StartofRunoutSta", "runout_end_m": "EndofRunoutSta"}


def angle_text(radians, unit):
    turns = radians / math.tau % 1
    if unit != "decimal dd.mm.ss":
        return f"{turns * dict(zip(ANGLES, (math.tau, 360, 400)))[unit]:.12f}"
    minutes, microseconds = divmod(round(turns * 360 * 3600e6), 60_000_000)
    return f"{minutes // 60}.{minutes % 60:02}{microseconds:08}"


class Writer:
    """With `by_direction`, arcs have no End or length, so their angles count."""

    def __init__(self, road, length_unit, angle_unit="radians", by_direction=False):
        self.road, self.length_unit, self.angle_unit = road, length_unit, angle_unit
        self.by_direction = by_direction

    def length(self, metres):
        return f"{metres / LENGTHS[self.length_unit]:.6f}"

    def station(self, distance):
        return self.length(self.road["start_station_m"] + distance)

    def point(self, tag, point):
        return f"<{tag}>{self.length(point.imag)} {self.length(point.real)}</{tag}>"

    def azimuth(self, heading):
        return angle_text(math.pi / 2 - heading, self.angle_unit)

    def element(self, element):
        start, end = (self.point(tag, complex(*element[tag.lower()])) for tag in ("Start", "End"))
        size = f'length="{self.length(element["length_m"])}"'
        direction = self.azimuth(element["heading_start_rad"])
        if element["kind"] == "tangent":
            return f'<Line {size} dir="{direction}">{start}{end}</Line>'
        first, last = (self.length(abs(radius)) if radius else "INF"
                       for radius in (element["radius_start_m"], element["radius_end_m"]))
        rot = f'rot="{"ccw" if sum(plane.curvatures(element)) > 0 else "cw"}"'
        if element["kind"] != "arc":
            return (f'<Spiral {size} {rot} spiType="{element["kind"]}" radiusStart="{first}" '
                    f'radiusEnd="{last}">{start}{self.point("PI", plane.corner(element))}{end}'
                    "</Spiral>")
        if self.by_direction:
            delta = angle_text(element["length_m"] / abs(element["radius_end_m"]), self.angle_unit)
            return (f'<Curve {rot} radius="{first}" delta="{delta}" dirStart="{direction}" '
                    f'dirEnd="{self.azimuth(element["heading_end_rad"])}">{start}</Curve>')
        return (f'<Curve {size} {rot} radius="{first}">{start}'
                f'{self.point("Center", plane.centre(element))}{end}</Curve>')

    def vertex(self, vertex):
        place = f'{self.station(vertex["distance_m"])} {self.length(vertex["height_m"])}'
        if vertex.get("curve") == "circle":
            return f'<CircCurve radius="{self.length(vertex["radius_m"])}">{place}</CircCurve>'
        if vertex.get("curve") == "parabola":
            return (f'<UnsymParaCurve lengthIn="{self.length(vertex["length_in_m"])}" '
                    f'lengthOut="{self.length(vertex["length_out_m"])}">{place}</UnsymParaCurve>')
        return f"<PVI>{place}</PVI>"

    def bank(self, zone):
        stations = "".join(f"<{tag}>{self.station(zone[key])}</{tag}>"
                           for key, tag in STATIONS.items() if zone.get(key) is not None)
        return (f'<Superelevation staStart="{self.station(zone["start_m"])}" '
                f'staEnd="{self.station(zone["end_m"])}">{stations}'
                f'<FullSuperelev>{-100 * zone["bank"]:.6f}</FullSuperelev></Superelevation>')

    def text(self):
        road = self.road
        system = "Metric" if self.length_unit.endswith("meter") else "Imperial"
        parts = [
            f'<LandXML version="1.2"><Units><{system} linearUnit="{self.length_unit}" '
            f'angularUnit="{self.angle_unit}" directionUnit="{self.angle_unit}" '
            'velocityUnit="kilometersPerHour"/></Units><Application name="Civil 3D"/>',
            f'<Alignments><Alignment name="A" staStart="{self.station(0)}"><CoordGeom>',
            *map(self.element, road["elements"]), "</CoordGeom>",
            *(f'<StaEquation staInternal="{self.station(each["distance_m"])}" '
              f'staAhead="{self.length(each["ahead_m"])}"/>' for each in road["station_equations"]),
            *(f'<Profile><ProfAlign>{"".join(map(self.vertex, each["vertices"]))}</ProfAlign>'
              "</Profile>" for each in road["profiles"]),
            *map(self.bank, road["superelevation"]),
            '</Alignment></Alignments><Roadways><Roadway alignmentRefs="A"><Speeds>',
            *(f'<DesignSpeed speed="{each["speed_kmh"]}" '
              f'staStart="{self.station(each["distance_m"])}"/>'
              for each in road["stated"]["design_speeds"]),
            "</Speeds></Roadway></Roadways></LandXML>"]
        return "\n".join(parts)
