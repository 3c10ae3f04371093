"""An awkward name in every place that takes one, through every format of every command."""

import csv
import html.parser
import io
import json
import os
import re
import sqlite3
import subprocess
import xml.etree.ElementTree as ElementTree
import zipfile

import pytest

MARKUP = "<x-evil a=\"1\" b='2'>"
# A formula, the ends of elements, patterns, terminal escapes, and characters that XML forbids.
NAME = f"=1+1{MARKUP}&amp;</script><!--]]>`{{0}}%s\x1b[31m\x9b1m\x07\n\u202e\uffff_x0041_Forlì"
# A file's name need not be UTF-8.
STEM = os.fsdecode(f"=1+1{MARKUP}&lt {{0}}\x1b[31m".encode() + b"\x9b\xff\xe8")
FOLDER = "private-folder"
CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def alignment(name, radius):
    return {"name": name, "description": NAME, "crs": {"name": NAME, "epsg": 32632, "wkt": ""},
            "profiles": [{"name": NAME, "vertices": [{"distance_m": 0, "height_m": 0},
                                                     {"distance_m": 500, "height_m": 5}]}],
            "elements": [
                {"kind": "tangent", "length_m": 200, "start": [5e5, 5e6], "heading_start_rad": 0},
                {"kind": "arc", "length_m": 100, "radius_m": radius},
                {"kind": "tangent", "length_m": 200}]}


def lines(properties, points):
    return {"type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": "EPSG:32632"}},
            "features": [{"type": "Feature", "properties": properties, "geometry": {
                "type": "LineString", "coordinates": [[5e5 + x, 5e6 + y] for x, y in points]}}]}


@pytest.fixture
def commands(tmp_path):
    (tmp_path / FOLDER).mkdir()

    def save(suffix, content):
        path = f"{FOLDER}/{STEM}{suffix}"
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / path).write_text(text, "utf-8")
        return path

    def table(*rows):
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return text.getvalue()

    road = save(".json", {"schema": 1, "alignments": [alignment(NAME, 100)]})
    both = save("2.json", {"schema": 1, "alignments": [
        alignment(NAME, 120), alignment(f"<r>{MARKUP}</r>", 90)]})
    pack = save(".pack.json", {
        "format_version": 1, "extends": "dm2001", "title": NAME, "not_covered": [NAME],
        "rules": {"dm2001/radius-min": {"source": NAME, "clause": NAME}}})
    project = save(".project.json", {
        "format_version": 1,
        "title_block": dict.fromkeys(("title", "project", "date", "author"), NAME),
        "waivers": [{"rule": "dm2001/radius-min", "reason": NAME, "at": [500248, 5000012]},
                    {"rule": "dm2001/speed-step", "reason": NAME}]})
    wall = save(".wall.geojson", lines({"name": NAME}, [(200, 6), (240, 15), (275, 50)]))
    bend = [*((x, 0) for x in range(0, 601, 20)), (615, 2), (630, 8), (642, 18), (652, 30),
            (658, 45), *((660, y) for y in range(60, 600, 20))]
    network = save(".geojson", lines({"name": NAME, "ref": NAME, "highway": "primary"}, bend))
    log = table(("time_s", "distance_m", "speed_kmh", "steering_angle_deg"),
                *((t / 2, 10 * t, 72, 25 if 20 <= t < 30 else 0) for t in range(50)))
    (tmp_path / FOLDER / "log.csv").write_text(log)
    manifest = save(".manifest.csv", table(("log", "driver", "vehicle", "condition"),
                                           ("log.csv", *[NAME] * 3)))
    spots = save(".spots.csv", table(("site", "radius_m", "v85_kmh"),
                                     *((f"{NAME}{r}", r, 40 + r / 10) for r in range(60, 300, 50))))
    scenario = save(".scenario.json", {
        "format_version": 1, "title": NAME, "vehicle": {"speed_kmh": 50},
        "driver": {"model": "brake"},
        "obstacles": [{"name": NAME, "length_m": 4, "width_m": 2, "ahead_m": 15}],
        "vary": {"obstacles[0].name": [NAME, "other"]}})
    settings = ("--project", project, "--standard", pack, "--obstacles", wall)
    return {"check": (both, *settings), "convert": (both,), "ideal": (both,),
            "diff": (road, both, *settings), "fix": (road, "--no-trials", "--max-shift", 0),
            "compare": (road, save(".csv", log + "\n"), "--manifest", manifest),
            "calibrate": ("--spot-speeds", spots), "avoid": (scenario,), "screen": (network,),
            "rules": ("--standard", pack)}


class Page(html.parser.HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags = []
        self.holds_json = False

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.holds_json = ("type", "application/json") in attributes

    def handle_data(self, data):
        if self.holds_json:
            json.loads(data)
        self.holds_json = False


def check_html(path):
    text = path.read_text("utf-8")
    page = Page()
    page.feed(text)
    assert "x-evil" not in page.tags and page.tags[-1] == "footer"
    assert "&lt;x-evil" in text and FOLDER not in text


def xml_tags(content):
    tags = {each.tag.rpartition("}")[2] for each in ElementTree.fromstring(content).iter()}
    assert "x-evil" not in tags
    return tags


def check_xlsx(path):
    with zipfile.ZipFile(path) as book:
        assert not any("f" in xml_tags(book.read(name)) for name in book.namelist())
        assert b"&lt;x-evil" in book.read("xl/sharedStrings.xml")


def check_csv(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert cells and not [cell for cell in cells if cell.startswith(("=", "+", "@"))]
    # Without the mark, Excel shows other letters.
    assert path.read_bytes().isascii() != path.read_bytes().startswith("\ufeff".encode())


def check_pdf(path):
    text = subprocess.run(["pdftotext", path, "-"], capture_output=True, check=True,
                          encoding="utf-8").stdout
    assert "<x-evil" in text and FOLDER not in text


def check_dxf(path):
    rows = path.read_bytes().splitlines()
    assert all(code.strip().isdigit() for code in rows[::2]) and rows[-1] == b"EOF"


def check_gpkg(path):
    database = sqlite3.connect(path)
    assert any(MARKUP in line.replace("''", "'") for line in database.iterdump())
    if database.execute("SELECT 1 FROM sqlite_master WHERE name = 'layer_styles'").fetchone():
        for style, in database.execute("SELECT styleQML FROM layer_styles"):
            xml_tags(style)
    database.close()


def check_text(path):
    assert not CONTROL.findall(path.read_bytes().decode())


def check_step(path):
    text = path.read_bytes().decode()
    assert "x-evil" in text and "x-evil" not in re.sub("'[^']*'", "", text)


def check_markdown(path):
    check_text(path)
    text = path.read_text("utf-8")
    assert text.count("<x-evil") == text.count("\\<x-evil") > 0


CHECKS = {
    "html": check_html, "xlsx": check_xlsx, "csv": check_csv, "pdf": check_pdf, "dxf": check_dxf,
    "gpkg": check_gpkg, "md": check_markdown, "step": check_step,
    **dict.fromkeys(("text", "brep"), check_text),
    **dict.fromkeys(("svg", "xml"), lambda path: xml_tags(path.read_bytes())),
    **dict.fromkeys(("json", "geojson", "view", "waivers", "polygon"),
                    lambda path: json.loads(path.read_bytes().decode()))}


@pytest.mark.parametrize("command", ["check", "convert", "ideal", "diff", "fix", "compare",
                                     "calibrate", "avoid", "screen", "rules"])
def test_a_name_stays_text_in_every_format(roadlint, tmp_path, commands, command):
    arguments = (command, *commands[command])
    refusal = roadlint.error(*arguments, "--format", "none")
    offered = re.search("this command writes (.*)", refusal)[1].split(", ")
    # The single diagrams are parts of "diagrams".
    formats = [each for each in offered if not re.fullmatch(r"(?!diagrams).*\.(svg|dxf)", each)]
    done = roadlint(*arguments, *(f"--output=out.{each}" for each in formats))
    assert not CONTROL.findall(done.stdout + done.stderr)
    for each in formats:
        CHECKS[each.rpartition(".")[2]](tmp_path / f"out.{each}")
