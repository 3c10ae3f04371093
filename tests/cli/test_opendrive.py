"""OpenDRIVE from synthetic files, and real ones against an independent evaluation."""
import cmath
import json
import math
from xml.etree import ElementTree

import pytest
from pytest import approx


def geometry(shape="<line/>", length=100, s=0, x=0, y=0, hdg=0):
    return f'<geometry s="{s}" x="{x}" y="{y}" hdg="{hdg}" length="{length}">{shape}</geometry>'


def cubic(tag, s, a=0, b=0, c=0, d=0):
    start = "sOffset" if tag in ("width", "border") else "s"
    return f'<{tag} {start}="{s}" a="{a}" b="{b}" c="{c}" d="{d}"/>'


def param(u, v, p_range):
    terms = " ".join(f'{k}U="{a}" {k}V="{b}"' for k, a, b in zip("abcd", u, v))
    return f"<paramPoly3 {terms} " + (f'pRange="{p_range}"/>' if p_range else "/>")


def road(plan=geometry(), more="", id=1, junction=-1, links="", rule="RHT"):
    return (f'<road id="{id}" junction="{junction}" rule="{rule}"><link>{links}</link>\n'
            f"<planView>{plan}</planView>\n{more}</road>\n")


def link(end, to, contact="start", kind="road"):
    return f'<{end} elementType="{kind}" elementId="{to}" contactPoint="{contact}"/>'


def lanes(*records, shift=0):
    right = "".join(f'<lane id="-{i + 1}" type="driving">{r}</lane>' for i, r in enumerate(records))
    return (f'<lanes>{cubic("laneOffset", 0, shift)}<laneSection s="0"><center>'
            f'<lane id="0" type="driving"/></center><right>{right}</right></laneSection></lanes>')


def heights(*records):
    return ("<elevationProfile>" + "".join(cubic("elevation", *r) for r in records)
            + "</elevationProfile>")


def roll(*records):
    return ("<lateralProfile>" + "".join(cubic("superelevation", *r) for r in records)
            + "</lateralProfile>")


@pytest.fixture
def xodr(tmp_path):
    def write(*roads, header="", encoding="utf-8"):
        (tmp_path / "r.dat").write_text(
            '<?xml version="1.0"?><!-- <LandXML> -->\n<OpenDRIVE xmlns="urn:synthetic">'
            f'<header revMajor="1" revMinor="6">{header}</header>\n{"".join(roads)}</OpenDRIVE>',
            encoding=encoding)
        return "r.dat"
    return write


def spiral_end(length, k0, k1, steps=400):
    def heading(s):
        return cmath.exp(1j * (k0 * s + (k1 - k0) * s * s / 2 / length))
    h = length / steps
    return sum(heading(i * h) + 4 * heading((i + .5) * h) + heading((i + 1) * h)
               for i in range(steps)) * h / 6


def polynomial(terms, p):
    return sum(term * p ** i for i, term in enumerate(terms))


def polyline(alignment, step=0.25):
    points = []
    for e in alignment["elements"]:
        k0, k1 = (1 / (e[key] or math.inf) for key in ("radius_start_m", "radius_end_m"))
        n = int(e["length_m"] / step) + 1
        h, local = e["length_m"] / n, [0]
        for i in range(n):
            local.append(local[-1] + h * cmath.exp(1j * (i + .5) * h
                                                   * (k0 + (k1 - k0) * (i + .5) / n / 2)))
        start, end = complex(*e["start"]), complex(*e["end"])
        if local[-1]:
            points += [start + p * (end - start) / local[-1] for p in local]
    return points


def off_line(point, line):
    i = min(range(len(line)), key=lambda k: abs(line[k] - point))
    chords = [(a, b) for a, b in zip(line[max(i - 2, 0):i + 2], line[max(i - 2, 0) + 1:]) if a != b]
    return min(abs(point - a - (b - a) * min(max(((point - a) / (b - a)).real, 0), 1))
               for a, b in chords)


def height(profile, at):
    v = [(p["distance_m"], p["height_m"], p.get("length_in_m", 0)) for p in profile["vertices"]]
    grades = [(b[1] - a[1]) / (b[0] - a[0] or 1) for a, b in zip(v, v[1:])]
    for i, (x, z, half) in enumerate(v):
        if abs(at - x) < half:
            bend = (grades[i] - grades[i - 1]) / 4 / half
            return z + grades[i - 1] * (at - x) + bend * (at - x + half) ** 2
    i = max(k for k in range(len(grades)) if v[k][0] <= at)
    return v[i][1] + grades[i] * (at - v[i][0])


@pytest.mark.parametrize("k0, k1, kind", [
    (0.166, 0.017, "clothoid"), (-0.166, -0.017, "clothoid"), (-0.02, 0.03, "clothoid"),
    (0.05, 0.05, "arc"), (0, 0, "tangent"), (1e-9, 1e-9, "tangent")])
def test_spirals_are_exact(roadlint, xodr, k0, k1, kind):
    plan = geometry(f'<spiral curvStart="{k0}" curvEnd="{k1}"/>', 7.53, x=3, y=4, hdg=1)
    [element] = roadlint.road("inspect", xodr(road(plan)))["elements"]
    assert element["kind"] == kind
    assert complex(*element["end"]) == approx(3 + 4j + spiral_end(7.53, k0, k1) * cmath.exp(1j))


@pytest.mark.parametrize("shape", [
    param((0, 100, 0, 0), (0, 0, 10, 2), "normalized"), param((0, 100, 0, 0), (0, 0, 10, 2), ""),
    param((0, 100 / 101.007, 0, 0), (0, 0, 10 / 101.007 ** 2, 2 / 101.007 ** 3), "arcLength"),
    '<poly3 a="0" b="0" c="1e-3" d="2e-6"/>'])
def test_one_cubic_in_every_form(roadlint, xodr, shape):
    points = [complex(u, 1e-3 * u ** 2 + 2e-6 * u ** 3) for u in range(101)]
    length = sum(abs(b - a) for a, b in zip(points, points[1:]))
    got = roadlint.road("inspect", xodr(road(geometry(shape, length))))
    assert got["length_m"] == approx(length, abs=0.02)
    line = polyline(got)
    assert max(off_line(p, line) for p in points) < 0.03


@pytest.mark.parametrize("shape", [param((0, 4, 36, 0), (0, 3, 27, 0), "normalized"),
                                   '<poly3 a="0" b="0.75" c="0" d="0"/>'])
def test_a_straight_polynomial_is_a_tangent_whatever_its_slope_and_rate(roadlint, xodr, shape):
    [element] = roadlint.road("inspect", xodr(road(geometry(shape, 50))))["elements"]
    assert (element["kind"], element["end"]) == ("tangent", approx([40, 30]))


def test_short_pieces_and_small_gaps_stay(roadlint, xodr):
    plan = geometry() + geometry(length=0.033, s=100, x=100.0003) + geometry(length=0, s=100.033)
    got = roadlint.road("inspect", xodr(road(plan, heights((0, 0))), encoding="utf-16"))
    assert [e["start"][0] for e in got["elements"]] == [0, 100.0003]
    assert got["profiles"] == []


def test_elevation(roadlint, xodr):
    records = [(0, 10, 0.02), (20, 10.4, 0.02, -5e-4), (40, 10.6, 0, 1e-3, -2e-5)]
    [profile] = roadlint.road("inspect", xodr(road(more=heights(*records))))["profiles"]
    for s in range(101):
        start, *terms = [r for r in records if r[0] <= s][-1]
        assert height(profile, s) == approx(polynomial(terms, s - start),
                                            abs=1e-9 if s <= 40 else 1e-3)


def test_superelevation_is_an_angle_that_falls_to_the_right(roadlint, xodr):
    angle = math.atan(0.05)
    plan = geometry() + geometry('<arc curvature="-0.004"/>', s=100, x=100)
    [zone] = roadlint.road("inspect", xodr(road(plan, roll(
        (0, 0), (70, 0, angle / 40), (110, angle)))))["superelevation"]
    assert (zone["bank"], zone["runoff_start_m"]) == (approx(-0.05), approx(70, abs=0.5))
    assert roadlint.road("inspect", xodr(road(plan, roll((0, 0)))))["superelevation"] == []


@pytest.mark.parametrize("speed, kmh", [
    ('max="50" unit="km/h"', 50), ('max="25" unit="m/s"', 90), ('max="25"', 90),
    ('max="50" unit="mph"', 80.4672), ('max="no limit"', None)])
def test_lane_speeds(roadlint, xodr, speed, kmh):
    path = xodr(road(more=lanes(cubic("width", 0, 3) + f'<speed sOffset="0" {speed}/>')))
    assert roadlint.road("inspect", path)["stated"]["speed_limit_kmh"] == approx(kmh)


def test_a_limit_on_part_of_the_road_is_not_used(roadlint, xodr):
    path = xodr(road(more=lanes(cubic("width", 0, 3) + '<speed sOffset="60" max="9"/>')))
    got = roadlint.json("inspect", path)
    assert got["alignments"][0]["stated"]["speed_limit_kmh"] is None
    assert "only part of it" in got["warnings"][0]


def test_header_and_warnings(roadlint, xodr):
    header = ("<geoReference> <![CDATA[+proj=utm +zone=10]]>\n<userData>a</userData></geoReference>"
              f'<offset x="5000" y="7000" z="3" hdg="{math.pi / 2}"/>')
    more = heights((0, 1)) + lanes(cubic("border", 0, -3), shift=-3.5)
    got = roadlint.json("inspect", xodr(road(more=more, rule="LHT"), header=header))
    [first] = got["alignments"]
    assert first["elements"][0]["end"] == approx([5000, 7100])
    assert height(first["profiles"][0], 50) == 4
    assert (first["crs"]["name"], first["stated"]["lane_width_m"]) == ("+proj=utm +zone=10", 3)
    assert "keeps left" in got["warnings"][0] and "5.0 m from the middle" in got["warnings"][1]


def test_roads_are_chained_from_either_end(roadlint, xodr):
    far = 100 + spiral_end(100, 0.005, 0.005)
    back = geometry('<arc curvature="-0.005"/>', x=far.real, y=far.imag, hdg=0.5 + math.pi)
    got = roadlint.road("inspect", xodr(
        road(more=heights((0, 1, 0.01)), links=link("successor", 2, "end")),
        road(back, heights((0, 3, -0.01)) + roll((0, math.atan(0.04))), id=2),
        road(geometry(x=-100), heights((0, 0, 0.01)), id=3, links=link("successor", 1))))
    assert got["description"] == "OpenDRIVE roads 3, 1, 2 reversed"
    assert got["elements"][2]["radius_start_m"] == approx(200)
    assert got["superelevation"][0]["bank"] == approx(0.04)
    assert height(got["profiles"][0], 275) == approx(2.75)


def test_rings_end(roadlint, xodr):
    half = '<arc curvature="0.01"/>', 100 * math.pi
    got = roadlint.json("inspect", xodr(
        road(geometry(*half), links=link("successor", 2)),
        road(geometry(*half, y=200, hdg=math.pi), id=2, links=link("successor", 1)),
        road(geometry(half[0], 2 * half[1]), id=3, links=link("successor", 3))))
    assert [a["length_m"] for a in got["alignments"]] == approx([200 * math.pi] * 2)


def test_junctions(roadlint, xodr):
    def connector(id, to, shape):
        return road(geometry(shape, x=100), id=id, junction=9,
                    links=link("predecessor", 1, "end") + link("successor", to))

    def lengths(*arguments):
        return [a["length_m"] for a in roadlint.json("inspect", *arguments)["alignments"]]
    through = [road(links=link("successor", 9, kind="junction")), connector(5, 2, "<line/>"),
               road(geometry(x=200), id=2, links=link("predecessor", 9, kind="junction"))]
    assert lengths(xodr(*through)) == [300]
    fork = xodr(*through, connector(6, 7, '<arc curvature="0.01"/>'))
    assert lengths(fork) == [100, 100]
    assert "junction connectors left out: 2" in roadlint("inspect", fork).stderr
    assert roadlint.road("inspect", fork, "--alignment", "6")["elements"][0]["kind"] == "arc"
    assert lengths(xodr(through[1])) == [100]
    direct = '<junction id="9"><connection incomingRoad="1" linkedRoad="2"/></junction>'
    assert lengths(xodr(through[0], road(geometry(x=100), id=2), direct)) == [200]


@pytest.mark.parametrize("roads, message", [
    ([], "has no road"), ([road("")], "line 3: road has no planView"),
    ([road(geometry(x=""))], "line 4: geometry has no x"),
    ([road(geometry("<arc/>"))], "arc has no curvature"), ([road(geometry(""))], "holds no line"),
    ([road(geometry(param((0, 100, 0, 0), (0, 0, 1, 0), "arcLength")))], "check its pRange"),
    ([road(), road()], 'second road has the id "1"'), (["<road>"], "the XML is broken"),
    ([road(geometry('<arc curvature="0.01"/>'), roll((0, 5)))], "must be in radians")])
def test_bad_files(roadlint, xodr, roads, message):
    assert message in roadlint.error("inspect", xodr(*roads))


def test_options_of_other_formats(roadlint, xodr, samples):
    for path in (xodr(road()), samples / "osovana.xml", samples / "tabella.csv"):
        assert "--where does not apply" in roadlint.error("inspect", path, "--where", "a=1")
        assert roadlint.road("inspect", path, "--crs", "epsg:3004")["crs"]["epsg"] == 3004
    assert "whole number" in roadlint.error("inspect", path, "--crs", "EPSG:x")


@pytest.mark.parametrize("export", ["back.xml", "back.csv"])
def test_reversed_and_exported(roadlint, xodr, export):
    plan = geometry() + geometry('<arc curvature="-0.004"/>', s=100, x=100)
    widths = lanes(cubic("width", 0, 3.5) + cubic("width", 150, 3), cubic("width", 0, 0, 0.01))
    path = xodr(road(plan, heights((0, 0, 0, 1e-4)) + roll((0, math.atan(0.05))) + widths))
    roadlint("convert", path, "--reverse", "-o", export)
    got = roadlint.road("inspect", export)
    assert got["elements"][0]["radius_start_m"] == approx(250)
    assert got["superelevation"][0]["bank"] == approx(0.05)
    assert height(got["profiles"][0], 50) == approx(2.25)
    assert got["stated"]["lane_width_m"] == 3.5
    assert got["stated"]["lane_widths"] == [approx({"start_m": 0, "end_m": 50, "width_m": 3})]
    assert got["station_equations"] == [{"distance_m": 0, "ahead_m": 200, "increasing": False}]
    roadlint("check", export, "-o", "report.html")
    again = roadlint.road("inspect", export, "--reverse")
    assert (again["start_station_m"], again["station_equations"]) == (approx(0), [])


def test_reversing_keeps_stations_and_speeds_in_place(roadlint, tmp_path):
    (tmp_path / "r.csv").write_text(
        "type,length\ntangent,300\n\nstation equations\ndistance,station ahead\n100,1000\n\n"
        "design speeds\ndistance,speed\n0,60\n120,80\n")
    got = roadlint.road("inspect", "r.csv", "--reverse")
    assert [tuple(e.values()) for e in got["station_equations"]] == [
        (0, 1200, False), (200, 100, False)]
    assert [tuple(s.values()) for s in got["stated"]["design_speeds"]] == [
        approx((0, 80)), approx((180, 60))]


def test_lane_widths_reach_the_checks(roadlint, xodr, tmp_path):
    plan = geometry(length=400) + geometry('<arc curvature="0.005"/>', s=400, x=400)
    path = xodr(road(plan, lanes(cubic("width", 0, 3.5) + cubic("width", 350, 2.75))))
    from_file = roadlint.road("check", path)["findings"]
    (tmp_path / "p.json").write_text(
        json.dumps({"format_version": 1,
                    "sections": [{"from_m": 350, "to_m": 500, "lane_width_m": 2.75}]}))
    path = xodr(road(plan, lanes(cubic("width", 0, 3.5))))
    assert from_file == roadlint.road("check", path, "--project", "p.json")["findings"]
    assert from_file != roadlint.road("check", path)["findings"]


def lane_widths(roadlint, path):
    stated = roadlint.road("inspect", path)["stated"]
    return [stated["lane_width_m"], *(tuple(zone.values()) for zone in stated["lane_widths"])]


@pytest.mark.parametrize("records", [
    (cubic("width", 0, 3.75), cubic("width", 0, 2.5) + cubic("width", 80, 2.5, -0.125)),
    (cubic("border", 0, -3.75), cubic("border", 0, -6.25) + cubic("border", 80, -6.25, 0.125))])
def test_a_lane_that_closes_counts_until_its_taper(roadlint, xodr, records):
    assert lane_widths(roadlint, xodr(road(more=lanes(*records)))) == [2.5, (80, 100, 3.75)]


def test_a_surveyed_width_is_never_overstated(roadlint, xodr):
    widths = [3.49, 3.46, 3.48, 3.47, 3.49, 3.48, 3.47, 3.52, 3.5, 3.54]
    records = "".join(cubic("width", 10 * i, width) for i, width in enumerate(widths))
    assert lane_widths(roadlint, xodr(road(more=lanes(records)))) == [3.46, (70, 100, 3.5)]


def test_a_section_of_one_side_lets_the_other_run_on(roadlint, xodr):
    left = (f'<laneSection s="50" singleSide="true"><left><lane id="1" type="driving">'
            f'{cubic("width", 0, 3.5)}</lane></left></laneSection></lanes>')
    more = lanes(cubic("width", 0, 3) + cubic("width", 70, 3.75)).replace("</lanes>", left)
    assert lane_widths(roadlint, xodr(road(more=more))) == [3, (70, 100, 3.5)]


def test_a_branch_along_a_road_does_not_end_it(roadlint, xodr):
    branch = '<predecessor elementType="road" elementId="1" elementS="70" elementDir="+"/>'
    path = xodr(road(links=link("successor", 2)), road(geometry(x=100), id=2),
                road(geometry(x=70, hdg=1), id=3, junction=9, links=branch))
    assert roadlint.road("inspect", path)["description"] == "OpenDRIVE roads 1, 2"


def point_on(record, share):
    shape, length = record[0], float(record.get("length"))
    terms = {k: float(v) for k, v in shape.items() if k != "pRange"}
    if shape.tag.endswith("paramPoly3"):
        p = share * (length if shape.get("pRange") == "arcLength" else 1)
        local = polynomial([complex(terms[k + "U"], terms[k + "V"]) for k in "abcd"], p)
    else:
        k0, k1 = (terms.get(k, terms.get("curvature", 0)) for k in ("curvStart", "curvEnd"))
        local = spiral_end(share * length, k0, k0 + share * (k1 - k0), 50)
    x, y, hdg = (float(record.get(k)) for k in ("x", "y", "hdg"))
    return complex(x, y) + local * cmath.exp(1j * hdg)


def test_real_files(roadlint, corpus):
    paths = sorted(corpus.glob("opendrive/*.xodr"))
    assert paths
    worst = {}
    for path in paths:
        root = ElementTree.parse(path).getroot()
        shift = sum(complex(float(o.get("x")), float(o.get("y")))
                    for o in root.findall("{*}header/{*}offset"))
        for alignment in roadlint.json("check", path)["alignments"]:
            ids, line = alignment["description"].replace(",", "").split(), polyline(alignment)
            for source in (r for r in root.findall("{*}road") if r.get("id") in ids):
                for record in source.findall("{*}planView/{*}geometry"):
                    off = max(off_line(point_on(record, share) + shift, line)
                              for share in (0.01, 0.5, 1))
                    worst[path.name] = max(worst.get(path.name, 0), off)
        exact = root.find(".//{*}paramPoly3") is None
        print(path.name, worst[path.name])
        assert worst[path.name] < (0.002 if exact else 0.1), path.name
