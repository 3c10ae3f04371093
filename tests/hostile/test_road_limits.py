"""The bounds that hold for a road from any format."""
import json

import pytest

TANGENT = {"kind": "tangent", "length_m": 100}


def document(*alignments):
    return json.dumps({"schema": 1, "alignments": [
        {"name": "A", "elements": [TANGENT], **each} for each in alignments]})


def profile(*vertices):
    return {"profiles": [{"vertices": [{"distance_m": at, "height_m": z} for at, z in vertices]}]}


@pytest.mark.parametrize("changes, words", [
    ({"elements": [{**TANGENT, "length_m": 1e12}]}, "a length of 1e+12 m"),
    ({"elements": [{**TANGENT, "length_m": 3e6}] * 2},
     'alignment "A": its length is 6000 km, beyond the limit of 5000 km'),
    ({"elements": [{**TANGENT, "kind": "arc", "radius_m": -1e300}]}, "the radius of an arc"),
    ({"elements": [{**TANGENT, "kind": "arc", "radius_m": 0.5}] * 700}, "20000 full turns"),
    ({"start_station_m": 1e200}, "a station or distance"),
    ({"station_equations": [{"distance_m": 5, "ahead_m": -1e13}]}, "a station or distance"),
    ({"superelevation": [{"start_m": 0, "end_m": 9, "runoff_end_m": 1e13}]}, "a station"),
    (profile((0, 0), (1e13, 0)), "a station or distance"),
    (profile((0, 0), (100, 1e7)), "a height is 10000000 m"),
    ({"stated": {"design_speeds": [{"distance_m": 0, "speed_kmh": 1e30}]}}, "a design speed"),
    ({"stated": {"speed_limit_kmh": 1e30}}, "the speed limit"),
    ({"stated": {"lane_width_m": 3750}}, "a lane width is 3750 m"),
], ids=lambda value: value[:30] if isinstance(value, str) else "")
def test_a_value_that_no_road_has(refused, changes, words):
    assert words in refused("road.json", document(changes))


def test_the_roads_of_a_file_are_added_up(refused):
    long = {"elements": [{**TANGENT, "length_m": 4.5e6}]}
    assert "more than 20000 km" in refused("road.json", document(*[long] * 5))


def test_the_limits_hold_for_tables_too_and_are_translated(refused):
    table = "type,length\ntangent,3000000\ntangent,3000000\n"
    error = refused("road.csv", table, "inspect", "road.csv", "--lang", "it")
    assert "la lunghezza è di 6000 km" in error
