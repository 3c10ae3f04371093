"""What plans, legends and tables call a place whose findings neither pass nor fail."""

import csv
import io
import json

import roadlint


def waiving_all(roads, tmp_path, **options):
    project = roads.check(**options).data("waivers")
    project["waivers"] = [{**each, "reason": "agreed"} for each in project["waivers"]]
    (tmp_path / "project.json").write_text(json.dumps(project))
    return roads.check(project=tmp_path / "project.json", **options)


def names_in(result):
    """The verdicts of the elements, and the words of the legend."""
    road, = result.data("view")["alignments"]
    drawn = [each["verdict"] for each in road["elements"]]
    table = csv.DictReader(io.StringIO(result.render("elements.csv").lstrip("\ufeff")))
    assert [row["status"] for row in table] == drawn
    return set(drawn), [each["text"] for each in road["legend"]]


def test_a_waived_element_is_not_called_a_deviation(samples, tmp_path):
    roads = roadlint.open(samples / "osovana.xml", road_class="C2")
    result = waiving_all(roads, tmp_path)
    drawn, legend = names_in(result)
    assert "waived" in drawn and "waived" in legend
    assert not drawn & {"fail", "deviation"} and "deviation" not in legend
    assert ">waived<" in result.render("plan.svg") and ">deviation<" not in result.render("svg")

    drawn, legend = names_in(roads.check(existing=True))
    assert "deviation" in drawn and "deviation" in legend and "waived" not in drawn


def test_an_uncertain_element_is_not_called_advice(samples):
    result = roadlint.open(samples / "valley.geojson").check(road_class="C2")
    road, = result.data("view")["alignments"]
    uncertain = [each for each in road["findings"]
                 if each["verdict"] == "uncertain" and each["element"]]
    assert uncertain
    assert {road["elements"][each["element"] - 1]["verdict"] for each in uncertain} <= {
        "uncertain", "fail"}
    assert any("uncertain" in text for text in names_in(result)[1])
