import copy
import json

import pytest

import roadlint as api

ROAD = {"schema": 1, "alignments": [{
    "name": "A",
    "elements": [{"kind": "arc", "length_m": 100, "radius_m": 500}],
    "profiles": [{"name": "P", "vertices": [
        {"distance_m": 0, "height_m": 0},
        {"distance_m": 30, "height_m": 1, "curve": "circle", "radius_m": 100},
        {"distance_m": 60, "height_m": 0, "curve": "parabola", "length_in_m": 5, "length_out_m": 5},
        {"distance_m": 100, "height_m": 0}]}],
    "stated": {"lane_widths": [{"start_m": 0, "end_m": 9, "width_m": 3}],
               "design_speeds": [{"distance_m": 0, "speed_kmh": 80}]},
    "contradictions": [{"start_m": 0, "end_m": 9, "discrepancy_m": 1, "affects_geometry": True,
                        "message": "two radii"}]}]}


def objects_in(value):
    if isinstance(value, dict):
        yield value
    if isinstance(value, (dict, list)):
        for child in value.values() if isinstance(value, dict) else value:
            yield from objects_in(child)


def test_an_unknown_key_is_an_error_at_any_depth():
    assert api.parse(json.dumps(ROAD)).names == ["A"]
    for index, _ in enumerate(objects_in(ROAD)):
        document = copy.deepcopy(ROAD)
        [*objects_in(document)][index]["units"] = "ft"
        with pytest.raises(api.Error, match="unknown key 'units'"):
            api.parse(json.dumps(document))


def test_a_radius_given_twice_is_an_error():
    with pytest.raises(api.Error, match="not both"):
        api.build({"elements": [{"kind": "arc", "length_m": 9, "radius_m": 100,
                                 "radius_start_m": 500, "radius_end_m": 500}]})


@pytest.mark.parametrize("head, name", [
    ("", "Feature line 1"), ("", "coordinates"), ("// by hand\r\n/* { */\n", "A")])
def test_it_is_told_from_other_formats(head, name):
    assert api.parse(head + json.dumps(ROAD).replace('"A"', f'"{name}"')).names == [name]


def assert_alike(value, twin, place):
    if value == twin:
        return
    if isinstance(value, dict):
        assert value.keys() == twin.keys(), place
        for key in value:
            assert_alike(value[key], twin[key], (*place, key))
    elif isinstance(value, list):
        for index, pair in enumerate(zip(value, twin, strict=True)):
            assert_alike(*pair, (*place, index))
    else:
        assert twin == pytest.approx(value, abs=1e-6), place


@pytest.mark.parametrize("pattern", [
    "landxml/*.xml", "ifc/*.ifc", "opendrive/*.xodr", "dxf/*.dxf", "gis/*.shp", "gis/*.osm*"])
def test_real_files_give_the_same_findings_when_read_back(corpus, pattern):
    paths = sorted(corpus.glob(pattern))
    assert paths
    for path in paths:
        roads = api.open(path)
        document = roads.inspect().render("json")
        again = api.parse(document)
        assert_alike(json.loads(document)["alignments"], again.inspect().data()["alignments"],
                     (path,))
        # A country's extract has 100,000 findings, so only one route in 20 is checked too.
        step, standards = (20, ["dm2001"]) if "osm" in pattern else (1, ["dm2001", "aashto2011"])
        for index in range(0, len(roads), step):
            for standard in standards:
                (road,), (twin,) = (each[index].check(standard=standard).data()["alignments"]
                                    for each in (roads, again))
                for key in ("name", "profiles", "superelevation", "stated", "crs", "summary"):
                    assert twin[key] == road[key], (path, index, key)
                assert_alike(road["findings"], twin["findings"], (path, index))


@pytest.mark.parametrize("content, words", [
    (json.dumps(ROAD).replace('"A"', '"表"').encode("cp932"), "--encoding"),
    (f"```json\n{json.dumps(ROAD)}\n```", "line 1, column 1"),
    (json.dumps({**ROAD, "schema": "1"}), "schema: must be a number"),
    (json.dumps(ROAD).replace('"arc"', '"Arc "'), '"Arc " is no kind')])
def test_a_refusal_names_its_cause(content, words):
    with pytest.raises(api.Error, match=words):
        api.parse(content)
