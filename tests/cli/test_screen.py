"""What `screen` ranks. The networks are synthetic, and the scores are worked out here."""

import json
import math
import random
import subprocess

import numpy
import pytest

from networks import geojson, osm, placed, road

BORDIN = [101.8, -0.0784, 4.620e-5, -1.540e-8, 2.748e-12, -2.446e-16, 8.549e-21]
BEND = road(1500, (60, 90), 1500)


def v85(radius, turn):
    """On the circle that keeps the tangents and passes 1 m inside the apex."""
    eased = radius + 1 / (1 / math.cos(math.radians(turn) / 2) - 1)
    return sum(c * (200e3 / math.pi / eased) ** i for i, c in enumerate(BORDIN))


@pytest.fixture
def screen(roadlint, tmp_path):
    def run(*ways, flags=(), write=osm, mapping=None):
        (tmp_path / "net").write_text(write(*ways))
        if mapping:
            (tmp_path / "map.json").write_text(json.dumps({"format_version": 1, **mapping}))
            flags = (*flags, "--mapping", "map.json")
        return roadlint.json("screen", "net", *flags, status=0)
    return run


def moved(points, i):
    return [each + 5000j * i for each in points]


def by_road(result):
    return {curve["alignment"]: curve for curve in reversed(result["ranking"])}


def said(result):
    return "\n".join(result["warnings"])


def test_the_score_is_the_mean_of_the_drop_and_the_inertial_index(screen):
    (curve,) = screen(({"ref": "A"}, BEND))["ranking"]
    top, own = 101.8, v85(60, 90)
    behind = numpy.sqrt((own / 3.6) ** 2 + 2 * 0.85 * (numpy.arange(1000) + 0.5)) * 3.6
    inertial = numpy.minimum(behind, top).mean() - own
    assert curve["radius_m"] == pytest.approx(60, rel=0.01)
    assert (curve["approach_kmh"], curve["v85_kmh"]) == pytest.approx((top, own), abs=0.5)
    assert curve["inertial_kmh"] == pytest.approx(inertial, abs=0.5)
    assert curve["score"] == pytest.approx((top - own + inertial) / 2, abs=0.5)
    assert (curve["sureness"], curve["priority"]) == ("sure", "highest")
    assert [each["rule"] for each in curve["reasons"]] == ["lamm/speed-change",
                                                           "garcia/inertial-consistency"]
    apex = 1500 + 60 * math.sqrt(0.5) + 60j * (1 - math.sqrt(0.5))
    assert (curve["longitude"], curve["latitude"]) == pytest.approx(placed([apex])[0], abs=2e-5)


def test_the_alignments_are_those_of_check(screen, roadlint):
    (own,) = screen(({"ref": "A"}, BEND))["alignments"]
    checked = roadlint.road("check", "net", "--existing")
    assert own["name"] == "A" and own["length_m"] == checked["length_m"]
    assert own["curves"][0]["v85_kmh"] == checked["curves"][0]["v85_kmh"]

    def verdicts(findings):
        return [(f["rule"], f["verdict"], f["direction"], f["uncertain"]) for f in findings
                if f["rule"].startswith(("lamm/", "garcia/", "dm2001/radius"))]
    assert verdicts(own["findings"]) == verdicts(checked["findings"]) != []


def test_each_direction_has_its_own_approach_and_a_one_way_road_has_one(screen):
    line = road(1500, (60, 90), 30, (60, -90), 1500)
    ranking = screen(({"ref": "both"}, line), ({"ref": "on", "oneway": "yes"}, moved(line, 1)),
                     ({"ref": "back", "oneway": "-1"}, moved(line, 2)))["ranking"]
    high = {(c["alignment"], c["direction"], c["bearing_deg"]) for c in ranking
            if c["drop_kmh"] > 30}
    assert high == {("both", "forward", 90), ("both", "reverse", 270), ("on", "forward", 90),
                    ("back", "forward", 270)}
    assert all((c["drop_reverse_kmh"] is None) == (c["alignment"] != "both") for c in ranking)


def test_a_one_way_stretch_of_a_route_is_checked_one_way(screen):
    result = screen(({"ref": "A"}, BEND[:60]), ({"ref": "A", "oneway": "yes"}, BEND[59:100][::-1]),
                    ({"ref": "A"}, BEND[99:]))
    (curve,) = result["ranking"]
    assert curve["direction"] == "reverse" and curve["drop_forward_kmh"] is None
    assert {f["direction"] for f in result["alignments"][0]["findings"]
            if f["rule"] == "lamm/speed-change"} == {"reverse"}


def test_limits_kinds_of_road_towns_and_junctions_hold_the_approach_down(screen):
    tight = road(1500, (25, 90), 1500)
    town, late = moved(tight, 4), moved(tight, 5)
    streets = [({"highway": "residential"}, [each, each - 80 - 80j]) for each in town[50:110:3]
               if not 1490 < each.real < 1524]
    cross = road(200, 200, start=30000j - 200j, heading=90)
    curves = by_road(screen(
        ({"ref": "open"}, tight), ({"ref": "50", "maxspeed": "50"}, moved(tight, 1)),
        ({"ref": "mph", "maxspeed": "40 mph"}, moved(tight, 2)),
        ({"ref": "street", "highway": "residential"}, moved(road(500, (15, 90), 500, step=4), 3)),
        ({"ref": "town"}, town), *streets,
        ({"ref": "late"}, late[:60]), ({"ref": "late", "maxspeed": "IT:urban"}, late[59:]),
        ({"ref": "cross"}, cross), ({"ref": "side", "oneway": "yes"},
                                    road(100, (25, 90), 500, start=30000j))))
    assert {name: (round(c["approach_kmh"]), c["speed_basis"]) for name, c in curves.items()
            if name != "side"} == {
        "open": (102, "model"), "50": (60, "limit"), "mph": (74, "limit"), "street": (40, "kind"),
        "town": (60, "town"), "late": (60, "limit")}
    # From 30 km/h at the junction, speeding up and then braking over 100 m.
    peak = math.sqrt(((30 / 3.6) ** 2 + (v85(25, 90) / 3.6) ** 2) / 2 + 0.85 * 100) * 3.6
    assert curves["side"]["approach_kmh"] == pytest.approx(peak, abs=1)


def test_junctions_roundabouts_slip_roads_and_splits_are_no_bends_but_a_hairpin_is(screen):
    corner = [*road(500), *road(500, start=500, heading=90)[1:]]
    rounded = moved(road(500, (10, 90), 500, step=4), 1)
    ring = moved(road((20, 360), start=520 - 20j, step=8), 2)
    hairpin = moved(road(500, (12, 180), 500, step=4), 3)
    flare = road((40, 20), (40, -20), 300, start=500 + 25000j, step=4)
    result = screen(
        ({"ref": "corner"}, corner), ({"ref": "x"}, [500, 800]),
        ({"ref": "rounded"}, rounded), ({"ref": "y"}, [rounded[65], rounded[65] + 200 - 200j]),
        ({"ref": "ring", "junction": "roundabout"}, ring), ({"ref": "ring"}, [10000j, ring[12]]),
        ({"ref": "hairpin"}, hairpin), ({"ref": "z"}, [hairpin[68], hairpin[68] + 200]),
        ({"ref": "slip", "highway": "primary_link"}, moved(BEND, 4)),
        ({"ref": "dual"}, moved(road(500), 5)), ({"ref": "dual", "oneway": "yes"}, flare),
        ({"ref": "dual", "oneway": "yes"}, [each.conjugate() + 50000j for each in flare[::-1]]))
    assert [(c["alignment"], round(c["radius_m"])) for c in result["ranking"]] == [("hairpin", 12)]
    assert "slip roads were left out (1)" in said(result)


def test_a_turn_is_of_its_junction_though_the_name_changes_a_little_past_it(screen):
    def turn(i, side_road, name_beyond):
        line = moved(road(500, (22, 100), 8, 500, step=4), i)
        ways = [({"ref": f"A{i}"}, line[:75]), ({"ref": name_beyond}, line[74:])]
        return ways + [({"ref": f"side{i}"}, [line[68], line[68] + 300 - 30j])] * side_road

    # With no side road, or with a name that goes on, the same shape is a bend.
    result = screen(*turn(0, True, "B0"), *turn(1, False, "B1"), *turn(2, True, "A2"))
    assert sorted(each["alignment"] for each in result["ranking"]) == ["A1", "A2"]


def test_a_curve_that_two_roads_share_is_ranked_once(screen):
    result = screen(({"ref": "A;B"}, BEND))
    assert [each["name"] for each in result["alignments"]] == ["A", "B"]
    assert len(result["ranking"]) == 1
    assert result["summary"]["length_m"] == pytest.approx(3000 + 30 * math.pi, rel=1e-3)


def test_a_tight_arc_at_the_end_of_a_gentle_one_is_not_averaged_away(screen):
    (curve,) = screen(({"ref": "A"}, road(1500, (600, 50), (50, 70), 1500)))["ranking"]
    assert curve["v85_kmh"] == pytest.approx(v85(50, 70), abs=2)


def test_noise_and_stray_vertices_rank_under_a_moderate_real_curve(screen):
    chance = random.Random(3)
    lines = [({"ref": "real"}, road(1500, (150, 60), 1500))]
    for i, (step, noise, stray) in enumerate([(5, 1, 0), (10, 2, 0), (20, 3, 0), (10, 0.2, 4),
                                              (15, 0.2, 7), (25, 0.2, 12)], 1):
        points = [each + complex(chance.gauss(0, noise), chance.gauss(0, noise))
                  + (1j * stray if k % 40 == 20 else 0)
                  for k, each in enumerate(road(4000, step=step))]
        lines.append(({"ref": f"noise {i}"}, moved(points, i)))
    first, *others = screen(*lines)["ranking"]
    assert first["alignment"] == "real"
    assert all(each["priority"] in ("low", "medium") for each in others)


def test_an_agency_layer_is_read_through_a_mapping_and_unmapped_values_are_reported(screen):
    def line(i, **values):
        return {"RTE": f"R{i}", "FUNC": 3.0, "SPD": 45, "VOL": "2000", "DIR": "2", **values}, \
            moved(BEND, i)
    result = screen(
        line(0), line(1, VOL="32000"), line(2, FUNC=9.0, SPD=999, VOL="8.500", DIR="?"),
        line(3, DIR="dn"), line(4, FUNC=7.0), write=geojson, flags=("--fields", "aadt=vol"),
        mapping={"fields": {"ref": "RTE", "class": "FUNC", "limit": "SPD", "one_way": "DIR"},
                 "limit_unit": "mph", "one_way": {"2": "both", "DN": "reverse"},
                 "classes": {"3": {"class": "C2"}, "7": {"use": "ignore"}},
                 "score": {"over_limit_kmh": 0}})
    curves = by_road(result)
    assert sorted(curves) == ["R0", "R1", "R2", "R3"]
    assert (curves["R0"]["class"], curves["R0"]["approach_kmh"]) == ("C2", 72.4)
    assert curves["R1"]["score"] == pytest.approx(2 * curves["R0"]["score"], abs=0.05)
    assert curves["R3"]["drop_reverse_kmh"] is None and curves["R3"]["bearing_deg"] == 180
    assert [curves["R2"][key] for key in ("class", "limit_kmh", "aadt")] == [None] * 3
    for role, value in [("class", "9"), ("limit", "999"), ("aadt", "8.500"), ("one_way", "?")]:
        assert f'of {role}, so their lines count as having none: "{value}" (1)' in said(result)


def test_any_tag_of_openstreetmap_can_be_mapped(screen):
    result = screen(({"ref": "A", "traffic:daily": "900", "maxspeed:forward": "70"}, BEND),
                    flags=("--fields", "aadt=traffic:daily,one_way=nothing"))
    assert (result["ranking"][0]["aadt"], result["ranking"][0]["limit_kmh"]) == (900, 70)
    assert "no line has a value for one_way in nothing" in said(result)


@pytest.mark.parametrize("mapping, flags, message", [
    ({"format_version": 2}, (), "map.json"),
    ({"clases": {}}, (), "did you mean 'classes'"),
    ({"classes": {"primary": {"class": "Z9"}}}, (), "the mapping of 'primary'"),
    ({"limits": {"fast": "quick"}}, (), "limits.fast"),
    ({"score": {"leeway_m": -1}}, (), "leeway_m"),
    ({}, ("--fields", "limit=SPEED"), 'has no field "SPEED" to take the limit from'),
    ({}, ("--fields", "limt=SPEED"), "did you mean 'limit'"),
    ({}, ("--threads", "1.5"), "not a whole number"),
    ({}, ("-o", "nowhere/out.gpkg"), "its folder does not exist"),
    ({}, ("--format", "shp"), "unknown format 'shp'"),
    ({}, ("-o", "out.shp"), "unknown format 'shp'")])
def test_bad_settings_are_named(roadlint, tmp_path, mapping, flags, message):
    (tmp_path / "net").write_text(geojson(({"highway": "primary"}, BEND)))
    (tmp_path / "map.json").write_text(json.dumps({"format_version": 1, **mapping}))
    assert message in roadlint.error("screen", "net", "--mapping", "map.json", *flags)


def test_a_network_may_span_projection_zones(screen):
    places = [(-8, 39), (9, 46), (28, 61)]
    curves = by_road(screen(*[({"ref": str(at)}, BEND, at) for at in places], write=geojson))
    for at in places:
        curve = curves[str(at)]
        assert (curve["radius_m"], curve["start_m"]) == pytest.approx((60, 1500), rel=2e-3)
        assert (curve["longitude"], curve["latitude"]) == pytest.approx(
            placed([1542.4 + 17.6j], at)[0], abs=5e-5)


def test_a_line_that_fails_is_listed_and_the_rest_go_on(screen):
    result = screen(({"ref": "A"}, BEND), ({"ref": "B"}, [9000j, 9100j, 400e3j]), write=geojson)
    (failure,) = result["failures"]
    assert '"B" are 391 km apart' in failure["cause"] and "not screened (1)" in said(result)
    assert [each["alignment"] for each in result["ranking"]] == ["A"]


@pytest.mark.parametrize("form", ["osm", "pbf", "pbf,pbf_compression=none"])
def test_a_way_is_cut_where_an_extract_lacks_its_nodes(roadlint, tmp_path, form):
    (tmp_path / "a.osm").write_text(osm(({"ref": "A"}, BEND), without=[1, *range(72, 92)]))
    subprocess.run(["osmium", "cat", "a.osm", "-f", form, "-o", "net"], cwd=tmp_path, check=True)
    for command in ("screen", "inspect"):
        result = roadlint.json(command, "net")
        assert "way 1 needs node 1," in said(result) and "(21 in all)" in said(result)
        assert [round(each["length_m"]) for each in result["alignments"]] == [1380, 1380]
        assert not any(each["curves"] for each in result["alignments"])
    (tmp_path / "net").write_bytes((tmp_path / "net").read_bytes()[:-30])
    assert "net: " in roadlint.error("screen", "net")


def test_the_top_curves_of_hy_88_are_among_the_sharpest_that_curvefinder_reports(roadlint, corpus,
                                                                                 tmp_path):
    from osgeo import ogr

    roadlint("screen", corpus / "gis/wisconsin_hy88_ft.shp", "-o", "out.gpkg")
    ours, theirs = (ogr.Open(str(path)) for path in (tmp_path / "out.gpkg",
                                                     corpus / "gis/wisconsin_hy88_curvefinder.shp"))
    peers = [(each["RADIUS"], each.GetGeometryRef().Clone()) for each in theirs.GetLayer()]
    median = numpy.median([radius for radius, _ in peers])
    for curve in list(ours.GetLayer("curves"))[:10]:
        near = [radius for radius, line in peers if line.Distance(curve.GetGeometryRef()) < 10]
        assert min(near) < median


def test_a_ladder_of_hairpins_drawn_with_few_points_is_recovered(screen):
    chance, points = random.Random(1), []
    for leg in range(10):
        hand = 1 - leg % 2 * 2
        points += [complex(hand * east + chance.gauss(0, 3), 45 * leg + north + chance.gauss(0, 2))
                   for east, north in [(0, 0), (70, 8), (86, 20), (72, 33)]]
    result = screen(({"ref": "A"}, points))
    assert result["failures"] == []
    assert sum(abs(each["deflection_deg"]) > 120 for each in result["ranking"]) >= 9
