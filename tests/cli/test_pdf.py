"""The audit report, read back with Poppler."""

import concurrent.futures
import hashlib
import itertools
import json
import math
import os
import random
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import numpy as np
import pytest

import roadlint as api

import networks

A4, A3 = (595, 842), (1191, 842)


def tool(*command):
    done = subprocess.run([*map(str, command)], capture_output=True, check=True, timeout=60)
    assert done.stderr == b""  # Poppler reports a damaged file there
    return done.stdout


class Pdf:
    def __init__(self, path):
        self.path = path
        self.pages = [" ".join(page.split()) for page
                      in tool("pdftotext", "-raw", path, "-").decode().split("\f")[:-1]]
        self.text = " ".join(self.pages)
        self.info = tool("pdfinfo", "-isodates", "-l", 9999, path).decode()
        self.sizes = [(round(float(w)), round(float(h)))
                      for w, h in re.findall(r"size: +([\d.]+) x ([\d.]+)", self.info)]

    def words(self):
        """For each page, its words as (left, top, right, bottom, text)."""
        root = ET.fromstring(tool("pdftotext", "-bbox", self.path, "-"))
        return [[(*(float(word.get(key)) for key in ("xMin", "yMin", "xMax", "yMax")), word.text)
                 for word in page] for page in root.findall(".//{*}page")]

    def pixels(self, page, dpi):
        _, size, _, data = tool("pdftoppm", "-r", dpi, "-f", page, "-l", page,
                                self.path).split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(data, np.uint8).reshape(height, width, 3).astype(int)


@pytest.fixture
def report(tmp_path):
    def make(road, **options):
        api.open(road, **options).check().write(tmp_path / "report.pdf")
        return Pdf(tmp_path / "report.pdf")
    return make


def written(path, document):
    path.write_text(json.dumps(document), encoding="utf-8")
    return path


def winding(path, bends, names=("Winding",)):
    elements = [{"kind": "tangent", "length_m": 300, "start": [0, 0], "heading_start_rad": 0}]
    for i in range(bends):
        elements += [{"kind": "arc", "length_m": 90, "radius_start_m": (-1) ** i * (130 + 7 * i),
                      "radius_end_m": (-1) ** i * (130 + 7 * i)},
                     {"kind": "tangent", "length_m": 240}]
    return written(path, {"schema": 1,
                          "alignments": [{"name": name, "elements": elements} for name in names]})


def assert_tidy(pdf):
    """No word leaves the margins or covers another, and no page is empty."""
    for number, (words, (width, height)) in enumerate(zip(pdf.words(), pdf.sizes), 1):
        boxes = np.array([word[:4] for word in words])
        assert ((boxes[:, 1] > 50) & (boxes[:, 3] < height - 45)).sum() > 15, number
        assert boxes[:, 0].min() > 55 and boxes[:, 2].max() < width - 35, number
        shared = (np.minimum(boxes[:, None, 2:], boxes[None, :, 2:])
                  - np.maximum(boxes[:, None, :2], boxes[None, :, :2]))
        clashes = np.argwhere(np.triu((shared[..., 0] > 1) & (shared[..., 1] > 2.5), 1))
        assert [(number, words[a][4], words[b][4]) for a, b in clashes] == []


def test_the_report_is_vector_with_its_fonts_and_numbered_pages(roadlint, samples, tmp_path):
    roadlint("check", samples / "osovana.xml", "-o", "r.pdf", status=1)
    pdf = Pdf(tmp_path / "r.pdf")
    assert set(pdf.sizes) == {A4, A3}
    assert len(tool("pdfimages", "-list", pdf.path).splitlines()) == 2  # its header
    fonts = tool("pdffonts", pdf.path).decode().splitlines()[2:]
    assert fonts and all("Liberation" in font and "yes yes yes" in font for font in fonts)
    for number, page in enumerate(pdf.pages, 1):
        assert f"Page {number} of {len(pdf.pages)}" in page
    assert "Worst places" in pdf.pages[1] and "Overview" in pdf.pages[1]
    assert "Signature and stamp" in pdf.pages[-1]
    assert_tidy(pdf)


def test_contents_and_bookmarks_lead_to_their_headings(report, samples):
    pdf = report(samples / "compliant_c1.xml")
    root = ET.fromstring(tool("pdftohtml", "-xml", "-stdout", "-i", pdf.path))
    marks = [(item.text, int(item.get("page"))) for item in root.findall("outline/item")]
    assert len(marks) >= 8
    for title, page in marks:
        assert title in pdf.pages[page - 1]
        assert f"{title} {page}" in pdf.pages[0]


def test_every_input_stands_with_its_size_and_hash(report, samples, tmp_path):
    (tmp_path / "rules").mkdir()
    pack = written(tmp_path / "rules" / "same.json", {"format_version": 1, "extends": "dm2001"})
    project = written(tmp_path / "same.json", {"format_version": 1, "standard": "rules/same.json"})
    pdf = report(samples / "osovana.xml", project=project)
    for name, path in (("osovana.xml", samples / "osovana.xml"), ("rules/same.json", pack),
                       (f"{tmp_path.name}/same.json", project)):
        data = path.read_bytes()
        assert pdf.text.count(f"{len(data)} {hashlib.sha256(data).hexdigest()}") == 1
        assert name in pdf.text.replace("/ ", "/")
    assert str(tmp_path) not in pdf.text


def test_a_road_from_a_pipe_has_the_hash_of_what_came_through(roadlint, samples, tmp_path):
    data = (samples / "osovana.xml").read_bytes()
    subprocess.run([roadlint.path, "check", "/dev/stdin", "-o", tmp_path / "r.pdf"], input=data,
                   capture_output=True, timeout=60)
    assert hashlib.sha256(data).hexdigest() in Pdf(tmp_path / "r.pdf").text


def test_a_road_from_memory_and_a_terrain_with_its_sidecar_are_listed(tmp_path):
    data = winding(tmp_path / "road.json", 0).read_bytes()
    grid = tmp_path / "ground.asc"
    grid.write_text("ncols 5\nnrows 2\nxllcorner -100\nyllcorner -100\ncellsize 100\n"
                    + 2 * "9 9 9 9 9\n")
    sidecar = tmp_path / "ground.asc.aux.xml"
    sidecar.write_text("<PAMDataset/>")
    for _ in range(2):  # the second check takes the terrain from the first
        api.parse(data, "sketch", terrain=grid).check().write(tmp_path / "r.pdf")
        text = Pdf(tmp_path / "r.pdf").text
        for content in (data, grid.read_bytes(), sidecar.read_bytes()):
            assert text.count(hashlib.sha256(content).hexdigest()) == 1


def test_an_input_that_changed_after_the_check_is_an_error(samples, tmp_path):
    road = tmp_path / "road.xml"
    shutil.copy(samples / "osovana.xml", road)
    result = api.open(road).check()
    road.write_bytes(road.read_bytes() + b"\n")
    with pytest.raises(api.Error, match="road.xml: has changed since it was read"):
        result.write(tmp_path / "r.pdf")
    assert not (tmp_path / "r.pdf").exists()


def test_the_same_input_gives_the_same_bytes_anywhere(roadlint, samples, tmp_path):
    def run(folder, road, **environment):
        kept = {key: value for key, value in os.environ.items() if key != "SOURCE_DATE_EPOCH"}
        subprocess.run([roadlint.path, "check", road, "--lang", "it", "-o", tmp_path / "r.pdf"],
                       cwd=folder, env={**kept, **environment}, capture_output=True, timeout=60)
        return (tmp_path / "r.pdf").read_bytes()

    first = run(samples, "osovana.xml", TZ="UTC", LC_ALL="C")
    assert "Date" not in Pdf(tmp_path / "r.pdf").info
    shutil.copy(samples / "osovana.xml", tmp_path)
    assert run("/", tmp_path / "osovana.xml", TZ="JST-9", LC_ALL="C.UTF-8", LANGUAGE="ja") == first
    run(samples, "osovana.xml", TZ="JST-9", SOURCE_DATE_EPOCH="1700000000")
    dated = Pdf(tmp_path / "r.pdf")
    assert "2023-11-14T22:13:20Z" in dated.info and "2023-11-14" in dated.pages[0]


def test_threads_and_earlier_reports_change_no_byte(samples, tmp_path):
    results = [api.open(samples / name).check() for name in ("osovana.xml", "us_feet.xml")]
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda i: results[i % 2].write(tmp_path / f"{i}.pdf"), range(4)))
    files = [(tmp_path / f"{i}.pdf").read_bytes() for i in range(4)]
    assert files[0] == files[2] != files[1] == files[3]


@pytest.mark.parametrize("epoch", ["soon", "-1", "1.5", "99999999999999999999"])
def test_a_malformed_epoch_is_an_error(report, samples, monkeypatch, epoch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
    with pytest.raises(api.Error, match="SOURCE_DATE_EPOCH"):
        report(samples / "osovana.xml")


def test_the_title_block_and_names_stay_text(report, tmp_path):
    name = "<b>Città</b> & {0} =1+1 国道1号 (a\\b)"
    block = {key: f"{key}'s <i>ü</i>" for key in (
        "title", "project", "client", "organisation", "document", "place", "author", "checker",
        "approver")}
    project = written(tmp_path / "p.json",
                      {"format_version": 1, "title_block": {**block, "revision": 3}})
    pdf = report(winding(tmp_path / "road.json", 1, [name]), project=project)
    assert all(text in pdf.pages[0] for text in [name, *block.values(), "Rev. 3"])
    assert block["approver"] in pdf.pages[-1]
    assert name in pdf.info
    with pytest.raises(api.Error, match="did you mean 'client'"):
        report(tmp_path / "road.json",
               project=written(project, {"format_version": 1, "title_block": {"cliente": "x"}}))


def test_long_text_wraps_or_is_cut_visibly(report, tmp_path):
    reason = " ".join(f"reason{i}" for i in range(900))
    project = written(tmp_path / "p.json", {
        "format_version": 1, "title_block": dict.fromkeys(("title", "project", "date"), "W" * 900),
        "waivers": [{"rule": "dm2001/radius-after-tangent", "reason": reason, "at": [330, 3.5]}]})
    pdf = report(winding(tmp_path / "road.json", 1, ["N" * 2000]), project=project)
    assert "N…" in pdf.pages[0] and "W…" in pdf.pages[0]
    waivers = pdf.text.split("These findings fail their rules")[1]
    assert set(reason.split()) <= set(waivers.split())
    assert_tidy(pdf)


def test_a_character_that_no_font_has_is_spelt_out_with_a_warning(roadlint, tmp_path):
    road = winding(tmp_path / "road.json", 1, ["Road \U0010FF00"])
    assert "U+10FF00" in roadlint("check", road, "-o", "r.pdf").stderr
    assert "Road [U+10FF00]" in Pdf(tmp_path / "r.pdf").pages[0]


def test_nothing_but_passes_and_repeated_reasons_is_condensed(report, tmp_path):
    road = winding(tmp_path / "road.json", 26)
    findings = json.loads(api.open(road).check().render("json"))["alignments"][0]["findings"]
    pdf = report(road)
    tables = [page for page in pdf.pages if "Formula and remarks Value Limit Verdict" in page]
    assert len(tables) > 3
    for rule in {each["rule"] for each in findings if each["verdict"] in ("fail", "advice")}:
        rows = [each for each in findings
                if each["rule"] == rule and each["verdict"] in ("fail", "advice")]
        assert " ".join(tables).count(rule + " ") >= len(rows), rule
    skipped = [each for each in findings if each["verdict"] == "skipped"]
    unchecked = pdf.text.split("Checks that could not be made")[1].split("Parts of the standard")[0]
    assert all(each["rule"] in unchecked for each in skipped)
    assert len(re.findall(r"\[\d+\]", unchecked)) < len(skipped) / 2
    assert "Stretch 2 of 2" in pdf.text
    assert_tidy(pdf)

    full = " ".join(page for page in report(road, all=True).pages if "Formula and remarks" in page)
    for rule in {each["rule"] for each in findings}:
        assert full.count(rule + " ") == sum(each["rule"] == rule for each in findings), rule


@pytest.fixture
def recovered(tmp_path):
    """A noisy line of many bends, in US survey feet."""
    chance = random.Random(1)
    bends = [part for i in range(14) for part in (90, (110.3 + 9 * i, (-1) ** i * 35))]
    line = [[(each.real + chance.gauss(0, 0.5)) / 0.3048 + 3e6,
             (each.imag + chance.gauss(0, 0.5)) / 0.3048 + 1.6e6]
            for each in networks.road(*bends, 90, step=18)]
    return written(tmp_path / "line.geojson", {
        "type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "EPSG:2232"}},
        "features": [{"type": "Feature", "properties": {},
                      "geometry": {"type": "LineString", "coordinates": line}}]})


def test_many_uncertain_findings_share_rows_and_none_is_lost(report, recovered):
    findings = json.loads(api.open(recovered).check().render("json"))["alignments"][0]["findings"]
    uncertain = [each for each in findings if each["uncertain"] and each["element"] is not None]
    assert len(uncertain) > 100
    pdf = report(recovered)
    tables = " ".join(page for page in pdf.pages if "Formula and remarks" in page)
    by_element, others = tables.split("Verification of the profile, sight and the whole road", 1)
    assert sum(map(int, re.findall(r" (\d+) uncertain\b", by_element))) == len(uncertain)
    assert "uncertain: the points also allow C =" in others
    assert "the points allow either verdict" in pdf.text
    marked = tool("pdftohtml", "-xml", "-stdout", "-i", pdf.path).decode().replace("\xa0", " ")
    runs = " ".join(re.findall(r"<b>(.*?)</b>", marked))
    bold = re.findall(r"= ([\d.]+) m \( *(?:≥ +)?([\d.]+) m\)", runs)
    assert bold and any(float(value) < float(least) for value, least in bold)
    assert_tidy(pdf)
    assert "the points allow either verdict" not in report(recovered, all=True).text


def test_a_recovered_road_is_dimensioned_in_whole_metres(report, recovered):
    pdf = report(recovered)
    sheets = " ".join(page for page, size in zip(pdf.pages, pdf.sizes) if size == A3)
    labels = re.findall(r"\b(?:R|DT) (\d[\d.]*)", sheets)
    headings = re.findall(r"(?:[Aa]rc, R|[Cc]lothoid, A) ([\d.]+) m", pdf.text)
    assert len(labels) > 14 and len(headings) >= 14
    assert all(each.isdigit() for each in labels + headings)
    assert "stations in feet" in sheets


def test_a_waiver_gives_its_clause_and_explains_its_dagger(report, samples, tmp_path):
    project = written(tmp_path / "project.json", {"format_version": 1, "waivers": [
        {"rule": "dm2001/transition-missing", "reason": "Listed wall", "at": [0, 71.8]}]})
    text = report(samples / "osovana.xml", project=project).text
    waivers = text.split("These findings fail their rules")[1].split("could not be made")[0]
    assert "§ 5.2" in waivers and "† Rests on a value" in waivers


def test_a_row_gives_clause_value_limit_and_verdict(report, samples):
    # Clause 5.2.2: beside a tangent of 300 m or more, R is at least 400 m.
    assert re.search(r"dm2001/radius-after-tangent (\S+ ){0,5}§ 5\.2\.2 .{0,200}"
                     r"R = 200 m ≥ 400 m fail", report(samples / "osovana.xml").text)


def test_skipped_checks_keep_the_summary_from_reading_as_a_pass(report, tmp_path):
    pdf = report(winding(tmp_path / "road.json", 0))
    for page in pdf.pages[:2]:
        assert "INCOMPLETE" in page and "One that was skipped has not passed" in page


@pytest.mark.parametrize("options, pattern, per_unit", [
    ({}, r"Plan at 1:(\d+) on A3", 1),
    ({"display_units": "us"}, r"Plan at 1 in = (\d+) ft", 12)])
def test_the_plan_measures_what_its_scale_says(report, tmp_path, options, pattern, per_unit):
    pdf = report(winding(tmp_path / "road.json", 0), **options)
    page = pdf.sizes.index(A3)
    scale = per_unit * int(re.search(pattern, pdf.pages[page])[1])
    dpi = 100
    plan = pdf.pixels(page + 1, dpi)[170:400].sum(axis=2) < 500
    ticks = np.flatnonzero(plan[np.argmax(plan.sum(axis=1)) - 4])  # they cross the road
    assert (ticks[-1] - ticks[0]) / dpi * 0.0254 * scale == pytest.approx(300, rel=0.005)


def test_the_speed_diagram_gives_the_transition_distance(report, tmp_path):
    # R 118 m is the least radius at 60 km/h (table 5.2.4), and DT = (100² − 60²) / (25.92 · 0.8).
    arc = {"kind": "arc", "length_m": 90, "radius_start_m": 118.11, "radius_end_m": 118.11}
    first = {"kind": "tangent", "length_m": 600, "start": [0, 0], "heading_start_rad": 0}
    pdf = report(written(tmp_path / "road.json", {"schema": 1, "alignments": [
        {"name": "One", "elements": [first, arc, {"kind": "tangent", "length_m": 600}]}]}))
    sheet = pdf.pages[pdf.sizes.index(A3)]
    distances = [float(text) for text in re.findall(r"DT ([\d.]+)", sheet)]
    assert len(distances) == 2 and all(math.isclose(each, 308.6, abs_tol=0.3) for each in distances)
    assert "ΔV 40 →" in sheet and "← ΔV 40" in sheet


def test_italian_in_feet_with_sight_both_ways(report, samples):
    pdf = report(samples / "us_feet.xml", standard="aashto2011", lang="it")
    assert "Punti più critici" in pdf.pages[1] and "Timbro e firma" in pdf.pages[-1]
    assert "arresto, senso diretto" in pdf.text and "arresto, senso inverso" in pdf.text
    assert " mph" in pdf.text and " km/h" not in pdf.pages[1]
    assert_tidy(pdf)


def test_each_alignment_has_a_chapter(report, tmp_path):
    pdf = report(winding(tmp_path / "road.json", 1, ["North", "South"]))
    for name, page in itertools.product(["North", "South"], pdf.pages[:2]):
        assert name in page
    assert "3 Alignment North" in pdf.text and "4.1 Verification" in pdf.text
    assert_tidy(pdf)


def test_compare_adds_the_field_results_and_the_logs(roadlint, samples, tmp_path):
    log = samples / "messina_drive.csv"
    roadlint("compare", samples / "messina.xml", log, "-o", "r.pdf", status=0)
    pdf = Pdf(tmp_path / "r.pdf")
    assert hashlib.sha256(log.read_bytes()).hexdigest() in pdf.text
    for words in ("Verification, element by element", "Curves by concern", "Measured over ideal",
                  "IS3, IS4, IS5"):
        assert words in pdf.text
    assert str(samples) not in pdf.text
    assert_tidy(pdf)
