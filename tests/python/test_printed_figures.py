"""What a report prints beside a verdict must not say the opposite."""

import io
import json
import math
import re
import subprocess

import openpyxl
import pytest

import roadlint


def bend(radius_m, tangent_m=200, names=("r",)):
    elements = [{"kind": "tangent", "length_m": tangent_m},
                {"kind": "arc", "length_m": 100, "radius_m": radius_m},
                {"kind": "tangent", "length_m": 100}]
    return json.dumps({"schema": 1,
                       "alignments": [{"name": name, "elements": elements} for name in names]})


@pytest.fixture
def check(tmp_path):
    def run(text, **options):
        (tmp_path / "r.json").write_text(text)
        return roadlint.open(tmp_path / "r.json").check(**{"lang": "en", **options})
    return run


def first(result, rule):
    return next(each for each in result.data()["alignments"][0]["findings"] if each["rule"] == rule)


def pdf_text(result):
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=result.render("pdf"),
                          capture_output=True, check=True).stdout.decode()
    return " ".join(text.split())


def sheet(result, name):
    header, *rows = openpyxl.load_workbook(io.BytesIO(result.render("xlsx")))[name].iter_rows()
    return [{key.value: cell for key, cell in zip(header, row)} for row in rows]


@pytest.mark.parametrize("radius_m, tangent_m, words", [
    (200.3, 200.02, "R = 200.3 m, allowed at least 200.1 m"),
    (200.04, 200.02, "R = 200.04 m, allowed at least 200.02 m"),
    (200 + 1 / 3, 200 + 1 / 3, "R = 200.333 m, allowed at least 200.333 m"),
    (200.0192, 200.02, "R = 200.02 m, allowed at least 200.02 m")])
def test_a_narrow_pass_does_not_print_beyond_its_limit(check, radius_m, tangent_m, words):
    finding = first(check(bend(radius_m, tangent_m)), "dm2001/radius-after-tangent")
    assert finding["verdict"] == "pass" and finding["message"].startswith(words)


def test_nor_does_it_in_the_pdf(check):
    assert "R = 200.04 m (≥ 200.02 m)" in pdf_text(check(bend(200.04, 200.02)))


@pytest.mark.parametrize("radius_m, shown", [(117.997, "0.000"), (100, "0.00")])
def test_the_workbook_shows_a_near_miss(check, radius_m, shown):
    row, = (each for each in sheet(check(bend(radius_m)), "Findings")
            if each["Rule"].value == "dm2001/radius-min")
    assert (row["Verdict"].value, row["Minimum"].value) == ("fail", 118)
    assert row["Value"].number_format == row["Minimum"].number_format == shown


def ssc_badges(result):
    table = re.search('<table class="curves">.*?</table>', result.render("html"), re.S)[0]
    return re.findall(r"<mark class=(\w+)", table)


def test_the_table_of_curves_takes_its_colours_from_the_findings(check, tmp_path):
    assert ssc_badges(check(bend(25))) == ["advice"]
    # Long clothoids let drivers reach the tight arc fast.
    road = json.dumps({"schema": 1, "alignments": [{"name": "r", "elements": [
        {"kind": "clothoid", "length_m": 100, "radius_end_m": 50},
        {"kind": "arc", "length_m": 5, "radius_m": 50},
        {"kind": "clothoid", "length_m": 100, "radius_start_m": 50}]}]})
    assert ssc_badges(check(road)) == ["fail"]
    project = check(road).data("waivers")
    project["waivers"] = [{**each, "reason": "agreed"} for each in project["waivers"]]
    (tmp_path / "p.json").write_text(json.dumps(project))
    assert ssc_badges(check(road, project=tmp_path / "p.json")) == ["waived"]


def test_an_uncertain_curve_is_not_coloured_as_settled(corpus):
    result = roadlint.open(corpus / "gis" / "wisconsin_hy88_ft.shp", alignment="Cty TK NN").check()
    raised = [each["verdict"] for each in result.data("view")["alignments"][0]["findings"]
              if each["rule"] == "bordin/stability" and each["verdict"] not in ("pass", "skipped")]
    assert "uncertain" in raised and ssc_badges(result) == raised


def test_a_long_name_leaves_the_stations_in_the_summary(check):
    text = pdf_text(check(bend(100, names=["è" * 60 + " via" * 60 + end for end in "AB"])))
    summary = text[text.index("Worst places"):text.index("Alignments, the worst first")]
    assert summary.count("… 0+200.00 – 0+300.00 Element 2") == 2


def test_no_report_shows_the_folder_of_a_pack_or_of_a_warning(check, tmp_path):
    folder = tmp_path / "private"
    folder.mkdir()
    (folder / "pack.json").write_text('{"format_version": 1, "extends": "dm2001"}')
    (folder / "crashes.csv").write_text("station\n100\n99999\n")
    result = check(bend(300), standard=folder / "pack.json", aadt=3000, crash_years=3,
                   crashes=folder / "crashes.csv")
    texts = [result.render(each) for each in ("html", "svg", "dxf")] + [pdf_text(result)]
    assert all("changed by pack.json" in text and "private" not in text for text in texts)
    assert "Warning: crashes.csv" in texts[2]


def test_the_workbook_of_drives_names_a_log_that_was_left_out(samples, tmp_path):
    (tmp_path / "bad.csv").write_text("junk\n")
    result = roadlint.open(samples / "messina.xml", lang="en").compare(
        samples / "messina_drive.csv", tmp_path / "bad.csv")
    assert re.match("Left out: .*bad.csv: no header", sheet(result, "Warnings")[0]["Warning"].value)


def test_one_pass_in_hundreds_is_not_rounded_away(tmp_path):
    def spiral(key):
        return {"kind": "clothoid", "length_m": 50, key: 200}
    tangent = {"kind": "tangent", "length_m": 100}
    (tmp_path / "r.json").write_text(json.dumps({"schema": 1, "alignments": [{
        "name": "r", "elements": [tangent, spiral("radius_end_m"),
                                  {"kind": "arc", "length_m": 100, "radius_m": 200},
                                  spiral("radius_start_m"), tangent]}]}))

    def log(name, inwards_m):
        along = range(0, 401, 5)
        (tmp_path / name).write_text("time_s,distance_m,lateral_position_m\n" + "".join(
            f"{s / 20},{s},{inwards_m * math.exp(-((s - 200) / 60) ** 2)}\n" for s in along))
        return tmp_path / name
    logs = [log(f"{i}.csv", 0) for i in range(210)] + [log("cuts.csv", 3)]
    text = roadlint.open(tmp_path / "r.json", lang="en").compare(*logs).render()
    row = next(line for line in text.splitlines() if re.match(r" *200 +left +211 ", line))
    assert ">99%" in row and "<1%" in row and "100%" not in row


def test_a_curve_that_slides_has_an_ssc_under_one(corpus):
    ranking = roadlint.screen(corpus / "gis" / "andorra_roads.osm.pbf", lang="en",
                              where="ref = 'CS-240'").render("csv")
    shown = [float(each) for each in re.findall(r"slides at V85 \(ssc ([\d.]+)\)", ranking)]
    assert shown and max(shown) < 1
