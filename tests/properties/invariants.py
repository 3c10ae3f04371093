"""Each takes a case, its findings and dice, and gives the findings expected and those found."""

import math

import roadlint

import own_landxml
import plane
import transforms
from seeded_cases import Case
from verdicts import SAMPLED, findings_of, from_the_other_end, in_either_order, with_grades_joined


def _without(findings, names):
    return [each for each in findings if each.name not in names]


def _on_the_map(case, dice):
    return transforms.moved(case, dice.uniform(1e6, 9e6), dice.uniform(-9e6, 9e6),
                            dice.uniform(-math.pi, math.pi))


def moving(case, findings, dice):
    return findings, findings_of(_on_the_map(case, dice))


def rotating(case, findings, dice):
    """So that one element starts exactly north, south, east or west, where headings wrap."""
    heading = dice.choice(case.road["elements"])["heading_start_rad"]
    turn = dice.choice((0, 0.5, 1, -1, -0.5)) * math.pi - heading
    return findings, findings_of(transforms.moved(case, 0, 0, turn))


def mirroring(case, findings, dice):
    """In the mirror, the traffic keeps to the other side."""
    return findings, findings_of(transforms.on_the_other_side(transforms.mirrored(case)))


def mirroring_the_road_alone(case, findings, dice):
    """That puts the drivers in the other lane, which only sight feels, and on a one-way road the
    cross slope."""
    found = findings_of(transforms.mirrored(case))
    if case.options.get("one_way"):
        return findings_of(transforms.on_the_other_side(case)), found
    return _without(findings, SAMPLED), _without(found, SAMPLED)


def _reversing(case, findings, turned):
    """A one-way road turned round is another road, so it is taken as two-way."""
    if case.options.get("one_way"):
        case, turned = (transforms.with_options(each, one_way=False) for each in (case, turned))
        findings = findings_of(case)
    return (from_the_other_end(in_either_order(findings), plane.length_of(case.road)),
            in_either_order(findings_of(turned)))


def reversing_by_option(case, findings, dice):
    return _reversing(case, findings,
                      transforms.with_options(transforms.sections_backwards(case), reverse=True))


def writing_backwards(case, findings, dice):
    return _reversing(case, findings, transforms.backwards(case))


def _with_worst_kink(findings):
    worst = max((each for each in findings if each.name == "kink"),
                key=lambda each: ("pass", "advice", "deviation", "fail").index(each.status))
    return _without(findings, ("kink",)) + [worst._replace(start=0, end=0, numbers=())]


def splitting_elements(case, findings, dice):
    """A shorter element's heading is less certain, so of the kinks only the worst verdict stays."""
    found = findings_of(transforms.split_elements(case, dice))
    return _with_worst_kink(findings), _with_worst_kink(found)


def splitting_a_grade(case, findings, dice):
    """Each piece is held only to the classes and speeds on it, so these are made uniform."""
    speeds = case.road["stated"]["design_speeds"]
    sections = [each for each in case.sections if not {"class", "design_speed_kmh"} & set(each)]
    if len(speeds) > 1 or sections != case.sections:
        case = Case(case.road | {"stated": {"design_speeds": speeds[:1]}}, case.options, sections)
        findings = findings_of(case)
    return (with_grades_joined(findings),
            with_grades_joined(findings_of(transforms.split_grade(case, dice))))


def changing_the_files_units(case, findings, dice):
    text = own_landxml.Writer(_on_the_map(case, dice).road, dice.choice(list(own_landxml.LENGTHS)),
                              dice.choice(own_landxml.ANGLES), dice.random() < 0.5).text()
    return findings, findings_of(case, roadlint.parse(text, "road.xml"))


def changing_the_display_units(case, findings, dice):
    """AASHTO's US values are a set of their own, which a file in feet takes unasked."""
    shown = transforms.with_options(case, display_units="us")
    if case.options["standard"] == "dm2001":
        return findings, findings_of(shown)
    options = {key: value for key, value in case.options.items() if key != "display_units"}
    return findings_of(shown), findings_of(
        Case(case.road | {"file_unit": "US survey foot"}, options, case.sections))


OF_ANY_ROAD = (moving, rotating, mirroring, mirroring_the_road_alone, reversing_by_option,
               writing_backwards, splitting_elements, splitting_a_grade, changing_the_display_units)
ALL = (*OF_ANY_ROAD, changing_the_files_units)
