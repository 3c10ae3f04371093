"""The check report as its reader uses it. What it shows is held against `check --format json`."""

import hashlib
import itertools
import json
import re
import shutil

import pytest
from selenium.webdriver import ActionChains, Keys

from long_road import write_long_road

# Arcs of R 100 from 500 to 600 m and from 1600 to 1700 m, between tangents.
ELEMENTS = [{"kind": "tangent", "length_m": 500, "start": [1000, 2000], "heading_start_rad": 0},
            {"kind": "arc", "length_m": 100, "radius_m": 100},
            {"kind": "tangent", "length_m": 1000},
            {"kind": "arc", "length_m": 100, "radius_m": -100},
            {"kind": "tangent", "length_m": 300}]
NAMES = ["<img src=x onerror=alert(1)>", "</script><!--<script>", "=1+1", "Forlì 東京 $& {0} 0"]

# Keeps the box of each label that is on a canvas.
WATCH_LABELS = """
const pen = CanvasRenderingContext2D.prototype, {fillText, clearRect} = pen;
pen.clearRect = function(...all) { this.canvas.labels = []; clearRect.apply(this, all); };
pen.fillText = function(text, x, y) {
  const half = this.measureText(text).width / 2;
  this.canvas.labels.push([text, x - half, y - 5, x + half, y + 5]);
  fillText.call(this, text, x, y);
};"""


@pytest.fixture
def report(roadlint, page, tmp_path):
    """Checks a road and opens its report. Returns the JSON of its first alignment."""
    def show(road=(), *flags, **window):
        if not hasattr(road, "suffix"):
            document = {"schema": 1, "alignments": [{"elements": ELEMENTS, **dict(road)}]}
            road = tmp_path / "road.json"
            road.write_text(json.dumps(document))
        result = roadlint.road("check", road, *flags, "-o", "r.html")
        page.open(tmp_path / "r.html", **window)
        return result
    return show


def press(page, selector, *keys):
    page.one(selector).send_keys(*keys)
    page.settle()


def click(page, selector):
    page.one(selector).click()
    page.settle()


def go_to(page, station):
    page.one(".station").clear()
    press(page, ".station", station, Keys.ENTER)


def in_view(page):
    return [float(each.replace("+", "")) for each in page.one(".range").text.split(" – ")]


def listed(page):
    return page.run("return [...document.querySelectorAll('.list li button')].map(b => +b.value)")


def readings(page):
    return dict(page.run("""return [...document.querySelectorAll('.strip')].map(strip => [
        strip.querySelector('b').textContent,
        [...strip.querySelectorAll('output')].map(each => each.textContent.replace('−', '-'))])"""))


def labels(page, selector):
    return page.run("return document.querySelector(arguments[0]).labels", selector)


def middle_of(page, selector):
    return page.run("const node = document.querySelector(arguments[0]);"
                    "const {x, y, width, height} = node.getBoundingClientRect();"
                    "return [x + width / 2, y + height / 2]", selector)


def mouse(page, kind, x, y, **more):
    page.devtools("Input.dispatchMouseEvent", type=kind, x=x, y=y, **more)
    page.settle()


def drag(page, x, y, dx):
    mouse(page, "mousePressed", x, y, button="left", clickCount=1)
    mouse(page, "mouseMoved", x + dx, y, button="left")
    mouse(page, "mouseReleased", x + dx, y, button="left", clickCount=1)


def test_the_list_filters_as_the_json_does(page, report, samples):
    findings = report(samples / "osovana.xml", "--class", "C2")["findings"]

    def where(test):
        return [i for i, each in enumerate(findings) if test(each)]

    assert listed(page) == where(lambda f: f["verdict"] in ("fail", "advice"))
    click(page, ".list [value=advice]")
    assert listed(page) == where(lambda f: f["verdict"] == "fail")
    click(page, ".direction [value=reverse]")
    assert sorted(listed(page)) == where(
        lambda f: f["verdict"] == "fail" and f["direction"] != "forward")
    click(page, ".direction [value=both]")
    for verdict in ("advice", "skipped", "pass"):
        click(page, f".list [value={verdict}]")
    messages = page.texts(".list .message")
    while len(messages) < len(findings):
        click(page, ".next")
        messages += page.texts(".list .message")
    assert messages == [each["message"] for each in findings]
    click(page, "option[value='dm2001/tangent-min-length']")
    assert page.texts(".list .formula") == [
        each["formula"] for each in findings if each["rule"] == "dm2001/tangent-min-length"]
    click(page, "option[value='dm2001/radius-min']")
    assert listed(page) == where(lambda f: f["rule"] == "dm2001/radius-min")


def test_a_finding_leads_to_its_place_and_a_place_to_its_findings(page, report, tmp_path):
    findings = report()["findings"]
    index = next(i for i, f in enumerate(findings)
                 if (f["rule"], f["element"]) == ("dm2001/radius-min", 4))
    click(page, f".list li [value='{index}']")
    start, end = in_view(page)
    assert 1300 < start < 1600 and 1700 < end < 2000
    assert page.one(".at").text == "1+650.00 · element 4: arc, R 100 m"
    assert float(readings(page)["Curvature"][0]) == -10

    # The cursor marks the place on the plan, so a click there picks that arc.
    drag(page, *middle_of(page, ".dot"), 0)
    assert "element 4" in page.one(".place").text
    assert {i for i, f in enumerate(findings) if f["element"] == 4} <= set(listed(page))
    assert all(findings[i]["start_m"] <= 1700 and findings[i]["end_m"] >= 1600
               for i in listed(page))
    click(page, ".place button")
    assert {findings[i]["verdict"] for i in listed(page)} == {"fail", "advice"}

    link = page.one(".worst a")
    target = int(link.get_attribute("href").rpartition("-f")[2])
    link.click()
    assert page.one("[aria-current=true]").get_attribute("value") == str(target)

    skipped = [f["verdict"] for f in findings].index("skipped")
    page.open(tmp_path / "r.html", fragment=f"#a1-f{skipped}")
    assert page.one("[aria-current=true] .message").text == findings[skipped]["message"]
    assert 0 < middle_of(page, "[aria-current=true]")[1] < 900


def test_the_cursor_reads_each_direction_as_the_ideal_driver_drives_it(page, report, roadlint):
    report()
    go_to(page, "0+450")
    seen = {}
    for direction in ("forward", "reverse"):
        click(page, f".direction [value={direction}]")
        rows = roadlint("ideal", "road.json", "--direction", direction, "--step", 50,
                        "--format", "csv").stdout.splitlines()
        table = [dict(zip(rows[0].split(","), row.split(","))) for row in rows[1:]]
        row = next(each for each in table if float(each["distance_m"]) == 450)
        values = readings(page)
        seen[direction] = float(values["Ideal acceleration"][0])
        assert seen[direction] == pytest.approx(float(row["accel_long_ms2"]), abs=0.051)
        assert float(values["Speed"][0]) == pytest.approx(float(row["speed_kmh"]), abs=0.11)
    assert seen["forward"] < 0 < seen["reverse"]


def test_sight_follows_the_direction(page, report):
    # A 4% grade: stopping takes longer downhill, which is in reverse.
    report({"profiles": [{"name": "P", "vertices": [{"distance_m": 0, "height_m": 0},
                                                    {"distance_m": 2000, "height_m": 80}]}]})
    go_to(page, "1+100")
    assert float(readings(page)["Profile"][0]) == 44
    up, down = map(float, readings(page)["Stopping sight"][0].split(" / "))
    assert 0 < up < -down
    for direction, required in (("forward", up), ("reverse", -down)):
        click(page, f".direction [value={direction}]")
        assert float(readings(page)["Stopping sight"][0]) == pytest.approx(required, abs=1)


def test_wheel_drag_pinch_and_buttons_move_plan_and_diagrams_together(page, report):
    report(height=1300)
    go_to(page, "1+100")
    click(page, ".whole")
    x, y = middle_of(page, ".dot")
    for _ in range(4):
        mouse(page, "mouseWheel", x, y, deltaX=0, deltaY=-120)
    start, end = in_view(page)
    assert 0 < start < 1100 < end < 2000
    assert middle_of(page, ".dot") == pytest.approx([x, y], abs=1.5)
    drag(page, x, y, -80)
    assert middle_of(page, ".dot")[0] == pytest.approx(x - 80, abs=15)

    click(page, ".whole")
    x, y = middle_of(page, ".axis")
    for _ in range(2):
        mouse(page, "mouseWheel", x, y, deltaX=0, deltaY=-120)
    start, end = in_view(page)
    assert end - start == pytest.approx(1000, abs=0.1)
    drag(page, x, y, -100)
    assert in_view(page)[0] > start + 50

    click(page, ".whole")
    x, y = middle_of(page, ".plan")
    for kind, apart in (("touchStart", 30), ("touchMove", 60), ("touchMove", 120), ("touchEnd", 0)):
        page.devtools("Input.dispatchTouchEvent", type=kind, touchPoints=[
            {"x": x + side * apart, "y": y, "id": side + 1} for side in (-1, 1) if apart])
    page.settle()
    start, end = in_view(page)
    assert end - start < 1000
    for _ in range(3):
        click(page, ".farther")
    assert in_view(page) == [0, 2000]


def test_the_keyboard_reaches_everything_and_shows_where_it_is(page, report):
    report()
    page.run("document.querySelector('.closer').focus()")
    reached = []
    while "diagrams" not in reached:
        ActionChains(page.driver).send_keys(Keys.TAB).perform()
        name, outline = page.run("const node = document.activeElement;"
                                 "return [node.className || node.type,"
                                 "        getComputedStyle(node).outline]")
        assert "solid 3px" in outline and len(reached) < 20, name
        reached.append(name)
    assert {"whole", "station", "radio", "plan", "checkbox", "select-one", "submit"} <= set(reached)

    press(page, ".diagrams", Keys.HOME, Keys.PAGE_DOWN, Keys.ARROW_RIGHT, Keys.ENTER)
    assert page.one(".at").text.startswith("0+560.00 · element 2")
    assert "Curvature: 10.0" in page.one(".diagrams").get_attribute("aria-valuetext")
    assert "element 2" in page.one(".place").text
    press(page, ".plan", "+", "+")
    (start, end), (x, _) = in_view(page), middle_of(page, ".dot")
    press(page, ".plan", Keys.ARROW_RIGHT)
    assert end - start < 1500 and middle_of(page, ".dot")[0] < x - 30
    press(page, ".plan", Keys.ESCAPE)
    press(page, ".list li button", Keys.ARROW_DOWN)
    assert page.run("return +document.activeElement.value") == listed(page)[1]
    assert page.one("[aria-current=true]") == page.driver.switch_to.active_element


def test_stations_are_as_drawn(page, report, samples):
    # Stations 5+000 to 5+550, then 5+400 to 6+850: 5+520 is on the arc, and again past it.
    report({"start_station_m": 5000, "station_equations": [{"distance_m": 550, "ahead_m": 5400}]})
    assert page.one(".range").text == "5+000.00 – 6+850.00"
    for element in (2, 3, 2):
        go_to(page, "5+520,5")
        assert page.one(".at").text.startswith(f"5+520.50 · element {element}")
    go_to(page, "4+000")
    assert "no such station" in page.one(".station").get_attribute("validationMessage")
    report(samples / "us_feet.xml")
    assert re.fullmatch(r"\d+\+\d\d\.\d\d – \d+\+\d\d\.\d\d", page.one(".range").text)
    assert page.one(".range").text in page.texts("dd")


def test_a_hundred_kilometres_are_light_and_legible_at_every_zoom(page, report, tmp_path):
    result = report(write_long_road(tmp_path / "long.json"), "--lang", "it")
    assert len(result["elements"]) > 900 and len(result["findings"]) > 10_000
    assert (tmp_path / "r.html").stat().st_size < 5_000_000
    assert len(listed(page)) == 50
    page.run(WATCH_LABELS + "document.querySelector('.explorer').scrollIntoView()")
    go_to(page, "61+234")
    click(page, ".whole")
    for _ in range(5):
        for canvas in (".plan canvas", ".axis canvas", ".strip canvas"):
            boxes = labels(page, canvas)
            assert canvas == ".strip canvas" or sum("+" in box[0] for box in boxes) >= 3
            for a, b in itertools.combinations(boxes, 2):
                assert a[3] < b[1] or b[3] < a[1] or a[4] < b[2] or b[4] < a[2], (a, b)
        press(page, ".diagrams", "+++")
    start, end = in_view(page)
    assert start < 61234 < end < start + 21


@pytest.mark.parametrize("media, scripts", [("screen", False), ("print", True)])
def test_plain_figures_and_every_failure_stand_without_a_script_and_on_paper(
        page, report, media, scripts):
    findings = report(media=media, scripts=scripts)["findings"]
    text = page.texts("main")[0]
    assert "FAIL" in text and len(page.texts("figure")) == 2 and not page.texts(".explorer")
    assert all(f["message"] in text for f in findings if f["verdict"] != "pass")
    assert not page.texts("mark.pass")


def test_italian_fits_a_narrow_screen(page, report, samples):
    report(samples / "osovana.xml", "--lang", "it", width=360, height=740)
    assert page.run("return document.documentElement.lang") == "it"
    assert page.overflow() == 0
    go_to(page, "10")
    assert page.one(".at").text == "0+010.00 · elemento 1: rettifilo"
    words = set(re.findall(r"(?<![\w/-])[a-z]+(?![\w/-])", page.texts("main")[0].lower()))
    assert "esiti" in words and not words & {"findings", "fail", "speed", "needs", "forward"}
    assert page.overflow() == 0


def test_warnings_are_translated_and_name_no_folder(page, report, tmp_path):
    (tmp_path / "p.json").write_text(json.dumps({"format_version": 1, "waivers": [
        {"rule": "dm2001/tangent-max-length", "reason": "never needed"}]}))
    shown = {}
    for language in ("en", "it"):
        report((), "--project", tmp_path / "p.json", "--class", "C1", "--lang", language)
        shown[language], = page.texts("aside li")
        assert tmp_path.name not in page.driver.page_source
    assert "meets no failure" in shown["en"] and "del file di progetto" in shown["it"]


def test_names_stay_text(page, roadlint, tmp_path):
    (tmp_path / "road.json").write_text(json.dumps(
        {"schema": 1, "alignments": [{"name": name, "elements": ELEMENTS} for name in NAMES]}))
    drafts = json.loads(roadlint("check", "road.json", "--format", "waivers").stdout)["waivers"]
    reason = " ".join(NAMES)
    (tmp_path / "p.json").write_text(json.dumps({
        "format_version": 1, "title_block": {"project": reason},
        "waivers": [{**each, "reason": reason} for each in drafts]}))
    roadlint("check", "road.json", "--project", "p.json", "-o", "r.html")
    page.open(tmp_path / "r.html")
    assert page.texts("section h2") == NAMES and not page.all("img")
    assert page.texts(".block dd") == [reason] and page.texts(".waivers td")[0] == reason
    click(page, "#a4 .waivers a")
    assert page.one("#a4 [aria-current=true] .message").text.endswith(f"waived: {reason}")


def test_the_same_input_gives_the_same_bytes_anywhere(page, roadlint, samples, tmp_path):
    for folder in ("one", "other/deeper"):
        (tmp_path / folder).mkdir(parents=True)
        road = shutil.copy(samples / "messina.xml", tmp_path / folder)
        drive = shutil.copy(samples / "messina_drive.csv", tmp_path / folder)
        roadlint("check", road, "-o", f"{folder}/check.html")
        roadlint("compare", road, drive, "--lang", "it", "-o", f"{folder}/compare.html")
    for name, inputs in (("check.html", [road]), ("compare.html", [road, drive])):
        assert (tmp_path / "one" / name).read_bytes() == (tmp_path / folder / name).read_bytes()
        page.open(tmp_path / "one" / name, width=360)
        assert page.texts(".files code") == [
            hashlib.sha256((tmp_path / each).read_bytes()).hexdigest() for each in inputs]
        assert page.overflow() == 0
        assert page.run("return performance.getEntriesByType('resource')") == []
    assert page.run("return document.documentElement.lang") == "it"
    assert "Guida misurata" in page.driver.title


def test_the_browser_refuses_to_fetch_for_the_page(page, report, tmp_path):
    (tmp_path / "beside.css").write_text("main { display: none }")
    report()
    page.run("document.head.insertAdjacentHTML('beforeend',"
             "'<link rel=stylesheet href=beside.css>')")
    page.settle()
    assert "Content Security Policy" in page.console()[0] and page.texts("main")
