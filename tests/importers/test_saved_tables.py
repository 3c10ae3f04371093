"""Tables as people save them give the values typed, or a message that names the doubt."""

import json
import math
import re

import pytest
import roadlint as module
from support.workbook import row, sheet, workbook

HEADER = "type,length,radius,hand\n"


def lengths(content):
    result = module.parse(content, "road.csv").inspect()
    elements = result.data()["alignments"][0]["elements"]
    return [element["length_m"] for element in elements], " ".join(result.warnings)


@pytest.fixture
def save(tmp_path):
    def write(content):
        path = tmp_path / "la più lunga.CSV"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path
    return write


@pytest.fixture
def drive(save):
    """What was read from a log, with all that was said about it."""
    def read(content, **options):
        result = module.parse("type,length\ntangent,9000").compare(save(content), **options)
        found, = result.data()["drives"]
        return {**found, "said": " ".join(found["notes"] + result.warnings)}
    return read


def test_a_table_cut_inside_a_row_is_doubted():
    whole = HEADER + "tangent,100,,\narc,50,300,left\ntangent,250,,"
    assert lengths(whole) == ([100, 50, 250], "")
    assert "row 4: the file ends inside this row" in lengths(whole[:-3])[1]
    assert lengths(HEADER + "tangent,100\narc,50,300,left\narc,9,400,left\ntangent,25")[1] == ""
    exported = module.parse(whole).convert().render("csv")
    assert lengths(exported)[1] == ""
    assert "cut short" in lengths(exported[:exported.rindex("tangent,250") + 10])[1]


def test_a_total_above_the_elements_shows_a_cut_between_rows():
    report = module.parse(HEADER + "total,400\ntangent,100,,\narc,50,300,left\n").check()
    assert "the total is 400 m, but the elements add up to 150 m" in report.render("json")


def test_ditto_marks_do_not_swallow_an_element():
    table = 'tipo;sviluppo;note\nrettifilo;10;{}\nrettifilo;20;"\nrettifilo;30;\n'
    with pytest.raises(module.Error, match="row 2, column C: a quotation mark"):
        lengths(table.format('"'))
    assert lengths('tipo;sviluppo;note\nrettifilo;10;"vedi\ncurva; poi"\n') == ([10], "")


def test_a_setting_that_is_not_read_is_named():
    assert 'row 1: "lane width" was not read' in lengths(f"lane width,3,5\n{HEADER}tangent,9\n")[1]


def test_a_header_may_be_repeated_with_its_units():
    page = "type,length\n,ft\ntangent,1000\n"
    assert lengths(page + page)[0] == pytest.approx([304.8, 304.8])


def test_hidden_rows_count_and_are_mentioned():
    def table(hidden):
        return workbook(sheet(row("type", "length"), row("tangent", 5, attributes=hidden)))
    assert lengths(table('hidden="false"')) == ([5], "")
    assert lengths(table('hidden="1"')) == (
        [5], 'sheet "S1" has hidden or filtered rows, which count like the others')


@pytest.mark.parametrize("prefix, encoding", [("", "utf-8"), ("x:", "utf-8"), ("", "utf-16")])
def test_a_long_sheet_is_read_whole(prefix, encoding):
    rows = [row("tangent", i, "a &amp; b") + "\n<row/>" for i in range(1, 2001)]
    part = re.sub("<(/?)", rf"<\1{prefix}", sheet(row("type", "length", "note"), *rows))
    assert lengths(workbook(part.encode(encoding))) == (list(range(1, 2001)), "")


def log_text(header, line, count=100):
    return header + "\n" + "".join(line(i) + "\n" for i in range(count))


def test_a_log_cut_inside_its_last_number_loses_that_row(drive):
    for gap in ",", " ":
        text = log_text(f"time_s{gap}distance_m", lambda i: f"{i}{gap}{20 * i + 1000}")
        assert [drive(text[:cut])["samples"] for cut in (None, -1, -2, -4, -6)] == [
            100, 100, 99, 99, 99]


def test_joined_logs_must_keep_their_columns(drive):
    def part(header, start):
        return log_text(header, lambda i: f"{start + i},{20 * (start + i)},72")
    first = part("time_s,distance_m,speed_kmh", 0)
    both = drive(first + part("time_s,distance_m,speed_kmh", 100) + "Distance,3980\n")
    assert both["samples"] == 200
    for header in "time_s,speed_kmh,distance_m", "time_s,distance_m,speed_mph", "s,ft,km/h":
        with pytest.raises(module.Error, match="row 102: the header comes again"):
            drive(first + part(header, 100))


@pytest.mark.parametrize("mark, step_ms", [(".", 100), (",", 100), (".", 1), (",", 1)])
def test_thousands_in_a_log_are_not_taken_for_decimals(mark, step_ms, drive):
    text = log_text("time_ms;speed_kmh", lambda i: f"{step_ms * i:,};72".replace(",", mark), 2001)
    with pytest.raises(module.Error, match=f'"1[{mark}]000" could be'):
        drive(text)
    assert drive(text, decimal_mark=".,".replace(mark, ""))["duration_s"] == 2 * step_ms


@pytest.mark.parametrize("style",
                         ["{:02}/03/2024", "03/{:02}/2024", "{:02}.03.24", "2024-03-{:02}"])
def test_the_order_of_day_and_month_does_not_matter(style, drive):
    def line(i):
        time = f"23:59:{50 + i}" if i < 10 else f"00:00:{i - 10:02}"
        return f"{style.format(4 + (i >= 10))} {time},72"
    assert drive(log_text("time,speed_kmh", line, 21))["duration_s"] == 20


@pytest.mark.parametrize("cell, settings", [
    (lambda i: f'<c s="1"><v>{45000.5 + i / 86400}</v></c>', ""),
    (lambda i: f'<c s="1"><v>{43538.5 + i / 86400}</v></c>', '<workbookPr date1904="1"/>'),
    (lambda i: f'<c s="2"><v>{i / 86400}</v></c>', ""),
    (lambda i: f'<c t="d"><v>2023-03-15T12:00:{i:02}</v></c>', "")])
def test_the_times_of_a_workbook(cell, settings, drive):
    rows = [row("time", "speed_kmh")] + [row(cell(i), 72) for i in range(31)]
    book = workbook(sheet(*rows), formats=["dd/mm/yyyy hh:mm:ss", "[ss].00"], settings=settings)
    assert drive(book)["duration_s"] == pytest.approx(30, abs=1e-4)


@pytest.mark.parametrize("cell, said", [
    ('<c s="1"><v>45413</v></c>', "a date or time"),
    ("<c><f>B2</f></c>", "a formula with no saved"),
    ('<c t="e"><v>#DIV/0!</v></c>', "#DIV/0!"), (65535, "speeds above 540 km/h, left out: 1")])
def test_a_cell_of_a_log_that_is_no_value_is_named(cell, said, drive):
    rows = [row("time_s", "speed_kmh")] + [row(i, cell if i == 9 else 72) for i in range(30)]
    assert said in drive(workbook(sheet(*rows), formats=["d-mmm"]))["said"]


def test_a_clock_that_sticks_is_not_taken_for_a_coarse_one(drive):
    found = drive(log_text("time_s,x_m,y_m", lambda i: f"{min(i, 200) / 10},{2 * i},0", 400))
    assert (found["samples"], found["duration_s"]) == (201, 20)
    assert "the clock stands still while the rest changes: 199" in found["said"]


def test_a_fix_that_is_not_in_degrees_and_minutes_is_no_fix(save):
    for latitude, side in ("4575.0", "N"), ("4515.0", "E"):
        text = "".join(f"$GPRMC,1200{i:02},A,{latitude}{i:02},{side},01500.0,E,36,0,010124,,\n"
                       for i in range(20))
        with pytest.raises(module.Error, match="without positions"):
            module.open(save(text))


def crashes(save, content):
    result = module.parse("type,length\ntangent,2000").check(
        aadt=1000, crashes=save(content), crash_years=3)
    return result.data()["alignments"][0]["crashes"]["observed"], " ".join(result.warnings)


def test_no_crash_is_lost(save):
    assert crashes(save, "id,distance_m\n#1,100\n# a remark, this\n#2,200\n")[0] == 2
    assert crashes(save, "distanza;N. incidenti\nm;\n100;3\n" * 2)[0] == 6
    observed, said = crashes(save, workbook(sheet(row("distance_m"), row(100)), copies=2))
    assert observed == 1 and 'only sheet "S1" was read, but "S2"' in said
    with pytest.raises(module.Error, match="row 2, column B: the cell holds #REF!"):
        crashes(save, workbook(sheet(row("distance_m", "asse"),
                                     row(100, '<c t="e"><v>#REF!</v></c>'))))


def test_an_error_in_the_first_column_is_no_remark(save):
    with pytest.raises(module.Error, match='"#DIV/0!" is not a number'):
        crashes(save, "distance_m\n100\n#DIV/0!\n")


def test_labels_of_a_manifest_that_look_alike_are_named(save, samples):
    logs = [samples / "study" / name for name in ("d1_night.csv", "d2_night.csv")]
    manifest = save(f'log,condition\n"{logs[0]}",Night\n"{logs[1]}",night\n')
    result = module.open(samples / "messina.xml").compare(manifest=manifest)
    assert '"Night" and "night" look alike' in " ".join(result.warnings)


def test_a_track_in_utf16_is_still_a_drive(save):
    points = "".join(f'<trkpt lat="{45 + i / 5000}" lon="{9 + i * i / 1e6}">'
                     f"<time>2024-01-01T10:00:{i:02}Z</time></trkpt>" for i in range(50))
    track = f"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>"
    wide, plain = (module.open(save(track.encode(encoding))).inspect().data()["alignments"]
                   for encoding in ("utf-16", "utf-8"))
    assert wide == plain


def test_the_station_of_a_spot_speed_has_the_digits_of_its_unit(save):
    road = module.parse(HEADER + "".join(
        f"tangent,900\narc,100,{radius},left\n" for radius in (150, 250, 400, 700)))

    def fitted(heading, place):
        table = "".join(f"{place(km)},{speed}\n" for km, speed in enumerate((70, 80, 88, 92)))
        return road.calibrate(spot_speeds=save(f"{heading},v85_kmh\n{table}")).render("json")
    plain = fitted("station_m", lambda km: 1000 * km + 950)
    assert fitted("station_m", "{}+950".format) == fitted("station_km", "{}+950".format) == plain
    with pytest.raises(module.Error, match=r'row 2, column A: "0\+95" is not a number'):
        fitted("station_m", "{}+95".format)


def test_a_table_of_crashes_cut_inside_its_last_number_is_doubted(save):
    def said(text):
        road = module.parse("type,length\ntangent,9000")
        return " ".join(road.check(aadt=1000, crashes=save(text), crash_years=3).warnings)

    whole = "distance_m\n1200\n2500\n3100\n4700"
    assert "cut short" not in said(whole)
    assert "row 5: the file ends inside this row" in said(whole[:-1])


def openxc(scale=1, name=str):
    """A minute round a circle of 300 m, from where a degree is 111,319 m by 110,574 m."""
    return [json.dumps({"timestamp": scale * (1.4e9 + i + delay), "name": name(signal),
                        "value": value})
            for i in range(60) for delay, signal, value in (
                (0, "latitude", 300 * (1 - math.cos(i / 15)) / 110574),
                (0.005, "longitude", 9 + 300 * math.sin(i / 15) / 111319),
                (0.5, "vehicle_speed", 72))]


@pytest.mark.parametrize("messages, warned", [
    (openxc()[1:], False), (openxc()[:30] + openxc()[31:], False),
    (openxc()[:31] + openxc()[32:], False), (openxc(scale=1000), False),
    (openxc(name=str.title), False),
    (openxc()[:30] + ['{"name": "latitude", "value": null}'] + openxc()[31:], True)])
def test_the_halves_of_an_openxc_fix_stay_together(messages, warned):
    result = module.parse("\n".join(messages)).inspect()
    (arc,) = result.data()["alignments"][0]["elements"]
    assert arc["radius_start_m"] == pytest.approx(300, abs=0.1)
    assert warned == ("no number, left out: 1" in " ".join(result.warnings))
