"""Places where a verdict once hung on a hair, or on how the road was cut into elements."""

import math

import pytest

pytest.importorskip("roadlint")

import plane  # noqa: E402
from seeded_cases import Case  # noqa: E402
from verdicts import findings_of, result_of  # noqa: E402

AASHTO = {"standard": "aashto2011", "design_speed": "80km/h"}


def bend(radius, length=400):
    return plane.chain([("tangent", 500, 0, 0), ("arc", length, radius, radius),
                        ("tangent", 500, 0, 0)])


def found(name, elements, options=None, sections=(), **road):
    case = Case({"name": "A", "elements": elements} | road, options or {}, list(sections))
    return [each for each in findings_of(case) if each.name == name]


@pytest.mark.parametrize("first, second, verdict", [(1.5, 1.5, "fail"), (0, 1.5, "fail"),
                                                    (1.5, 0, "fail"), (1.5, -1.5, "pass")])
def test_a_short_element_hides_no_corner(first, second, verdict):
    """A millimetre across 3 cm is 1.9°, so only the turn between the long tangents is certain."""
    elements, heading = [], 0
    for length, turn in ((100, 0), (0.03, first), (100, second)):
        heading += math.radians(turn)
        elements += plane.chain([("tangent", length, 0, 0)],
                                elements[-1]["end"] if elements else (0, 0), heading)
    kinks = found("kink", elements)
    assert {each.status for each in kinks} == {verdict}
    assert verdict == "pass" or kinks[0].numbers[0] == pytest.approx(first + second)


def test_a_stability_just_under_one_is_no_pass():
    """A short arc keeps V85 within the model, and an adverse slope brings the ssc down to 1."""
    elements = plane.chain([("tangent", 500, 0, 0), ("clothoid", 150, 0, 90), ("arc", 5, 90, 90),
                            ("clothoid", 150, 90, 0), ("tangent", 500, 0, 0)])
    curve, = result_of(Case({"name": "A", "elements": elements}, {})).data()[
        "alignments"][0]["curves"]
    friction = 1.016 - 0.09995 * math.log(curve["v85_kmh"])
    for ssc, verdict in ((0.9995, "fail"), (0.99995, "advice"), (1.0005, "advice")):
        grip = (ssc * curve["v85_kmh"]) ** 2 / 127.138 / 90
        section = {"from_m": 600, "to_m": 700,
                   "superelevation_percent": 100 * (grip - friction) / (1 - grip * friction)}
        finding, = found("stability", elements, sections=[section])
        assert (finding.numbers[0], finding.status) == (pytest.approx(ssc, abs=1e-5), verdict)


@pytest.mark.parametrize("full_start, runoff, verdict", [(520, 60, "pass"), (540, 120, "pass"),
                                                         (690, 190, "advice")])
def test_aashto_looks_at_the_bank_beyond_the_middle_of_an_arc(full_start, runoff, verdict):
    zone = {"start_m": 500, "end_m": 900, "bank": 0.08, "full_start_m": full_start,
            "runoff_start_m": full_start - runoff, "full_end_m": 880, "runoff_end_m": 940}
    finding, = found("superelevation", bend(250), AASHTO, superelevation=[zone])
    assert finding.status == verdict


@pytest.mark.parametrize("off", (-0.005, 0, 0.005))
def test_a_speed_that_changes_at_the_ends_of_an_arc_leaves_it_its_own(off):
    """The Green Book's least radius for an emax of 8% is 113 m at 60 km/h, and 229 m at 80."""
    speeds = [{"distance_m": at, "speed_kmh": kmh}
              for at, kmh in ((0, 80), (500 + off, 60), (600 - off, 80))]
    finding, = found("radius-min", bend(150, 100), {"standard": "aashto2011"},
                     stated={"design_speeds": speeds})
    assert (finding.status, finding.numbers[1]) == ("pass", 113)


def test_a_section_typed_to_the_centimetre_reaches_the_end_of_the_road():
    section = {"from_m": 0, "to_m": 1100.00, "design_speed_kmh": 60}
    finding, = found("radius-min", bend(150, 100.004), {"standard": "aashto2011"}, [section])
    assert finding.status == "pass"


@pytest.mark.parametrize("off", (-1e-4, 0, 1e-4))
def test_radii_on_the_thresholds_of_the_decree(off):
    assert [each.status for each in found("superelevation", bend(5250 + off))] == ["pass"]
    assert found("superelevation", bend(437 + off))[0].numbers[1] == 7
    assert not found("speed-step", bend(2187 + off))
    section = {"from_m": 500, "to_m": 900, "widening_m": 0.22}  # 45 / 200 = 0.225
    assert [each.status for each in found("widening", bend(200 + off), {}, [section])] == ["fail"]


def test_the_cross_slope_turns_along_two_spirals_in_a_row():
    """Two thirds of the way from 2.5% to 7%, on a grade of 11%."""
    elements = plane.chain([("tangent", 100, 0, 0), ("clothoid", 100, 0, 900),
                            ("clothoid", 50, 900, 300), ("arc", 100, 300, 300)])
    vertices = [{"distance_m": at, "height_m": height}
                for at, height in ((0, 100), (200, 122), (350, 122))]
    finding, = found("resultant-slope", elements, profiles=[{"vertices": vertices}])
    assert (finding.status, finding.numbers[0]) == (
        "fail", pytest.approx(math.hypot(11, 5.5), abs=1e-3))
