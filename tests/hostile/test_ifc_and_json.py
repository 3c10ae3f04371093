"""Bad IFC files and road documents."""
import json
import pathlib
import random
import sys

import pytest

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "cli"))
from ifc_text import Ifc  # noqa: E402


def test_an_alignment_nested_in_itself(roadlint):
    model = Ifc().road()
    other = model.rooted("ALIGNMENT", "Part", *"$$$$")
    model.nest(model.alignment, [model.alignment, other])
    model.nest(other, [model.alignment, other])
    (roadlint.folder / "road.ifc").write_text(str(model))
    assert roadlint.road("inspect", "road.ifc")["length_m"] == pytest.approx(400)


def test_lists_that_multiply(refused):
    model = Ifc().road()
    referents = [model.rooted("REFERENT", "", *"$$$$") for _ in range(3000)]
    model.nest(model.alignment, referents)
    properties = model.rooted("PROPERTYSET", "Many", [model.metre] * 3000)
    model.rooted("RELDEFINESBYPROPERTIES", "", referents, properties)
    assert "too many times" in refused("road.ifc", str(model))


def test_one_spiral_listed_over_and_over(refused):
    model = Ifc().road()
    layout = model.rooted("ALIGNMENTHORIZONTAL", "", *"$$$")
    spiral = model.add("ALIGNMENTHORIZONTALSEGMENT", "$", "$", model.point(0j), 0, 0, 1, 300, "$",
                       ".CLOTHOID.")
    model.nest(layout, [model.rooted("ALIGNMENTSEGMENT", "", *"$$$", spiral)] * 20_000)
    model.nest(model.alignment, [layout])
    assert "20000 full turns" in refused("road.ifc", str(model))


def test_deep_brackets(refused):
    model = Ifc().road()
    model.add("DIRECTION", "(" * 100_000 + ")" * 100_000)
    assert "nested more than 32 deep" in refused("road.ifc", str(model))


def test_what_is_not_read_is_named(roadlint):
    model = Ifc().road().on_map(1, 2, 0, *"$$$").on_map(5, 2, 0, *"$$$")
    model.nest(model.alignment, [model.rooted("ALIGNMENTCANT", "", *"$$$", 1.5)])
    for name in ("Pset_Superelevation", "Pset_Superelevation", "Pset_Other"):
        model.rooted("PROPERTYSET", name, [])
    model.add("GEOMETRICREPRESENTATIONCONTEXT", "$", "'Model'", 3, "$", model.axes(0j, 1), "$")
    (roadlint.folder / "road.ifc").write_text(str(model))
    warnings = roadlint.json("inspect", "road.ifc")["warnings"]
    expected = ["moved or turned", "first map conversion", "IfcAlignmentCant is not read",
                "Pset_Superelevation is not read"]
    assert len(warnings) == len(expected)
    for words, warning in zip(expected, warnings):
        assert words in warning


def document(**alignment):
    return json.dumps({"schema": 1, "alignments": [alignment]})


def test_points_that_are_no_road_are_not_checked_as_one(refused):
    draw = random.Random(1)
    points = [[30 * i + draw.uniform(-60, 60), draw.uniform(-60, 60)] for i in range(60)]
    assert "from the best fit" in refused("road.json", document(points=points))


@pytest.mark.parametrize("far", [1e8, 1e300])
def test_points_far_apart(refused, far):
    refused("road.json", document(points=[[0, 0], [far, 0], [far, far], [0, far]]))


def test_spirals_that_fill_the_memory(refused):
    spiral = {"kind": "clothoid", "length_m": 300, "radius_end_m": 1}
    assert "20000 full turns" in refused("road.json", document(elements=[spiral] * 20_000))
