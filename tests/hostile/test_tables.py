"""Tables, workbooks and drive logs that are something else, or too much."""

import bz2
import gzip
import json
import random

import pytest
import roadlint as module
from support.workbook import row, sheet, with_stated_size, workbook, zipped

HEADER = row("type", "length")
ROAD = "type,length\ntangent,3000\n"

FOREIGN = [
    (b"%PDF-1.7\n1 0 obj\n", "is a PDF"),
    (b"AC1032" + bytes(100), "is a DWG drawing"),
    (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + bytes(500), "(.xls)"),
    (b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", "is an image"),
    (b"\xFF\xD8\xFF\xE0\0\x10JFIF\0", "is an image"),
    (b"II*\0\x08\0\0\0" + bytes(50), "--terrain"),
    (b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM", "export it as CSV"),
    (gzip.compress(ROAD.encode()), "unpack it"),
    (bz2.compress(ROAD.encode()), "unpack it"),
    (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<a/>"}),
     "(.ods)"),
    (zipped({"word/document.xml": "<a/>"}), "Word document"),
    (zipped({"run 1.csv": ROAD}), 'unpack it first. It holds "run 1.csv"'),
    (workbook(sheet(HEADER), state="hidden"), "no visible sheet"),
    (workbook(sheet(HEADER, row("tangent", 5))[:-30]), "missing or damaged"),
    (workbook(sheet(HEADER))[:-40], "damaged or cut short"),
    (b"", "is empty"),
    (None, "is a folder"),
]


@pytest.fixture
def road(tmp_path):
    (tmp_path / "road.csv").write_text(ROAD)
    return "road.csv"


@pytest.mark.parametrize("content, cause", FOREIGN, ids=[cause for _, cause in FOREIGN])
def test_another_kind_of_file_is_told_what_it_is(content, cause, tmp_path):
    path = tmp_path / "given.csv"
    path.mkdir() if content is None else path.write_bytes(content)
    straight = module.parse(ROAD)
    for use in (lambda: module.open(path), lambda: straight.compare(path),
                lambda: straight.compare(manifest=path), lambda: module.calibrate(spot_speeds=path),
                lambda: straight.check(aadt=1000, crashes=path, crash_years=3)):
        with pytest.raises(module.Error) as fault:
            use()
        assert "given.csv: " in str(fault.value) and cause in str(fault.value)


TOO_MUCH = {
    "bomb": (lambda: with_stated_size(workbook(sheet(HEADER)), 4_000_000_000), "512 MiB"),
    "sheets": (lambda: workbook(sheet(), copies=6000), "5,000 sheets"),
    "markup": (lambda: workbook(sheet(), strings="<a/>" * 10_000_001), "10 million tags"),
    "long row": (lambda: workbook(sheet("<row>" + "<c/>" * 5_000_000 + "</row>")), "16 MiB"),
    "sparse": (lambda: workbook(sheet(HEADER, *['<row><c r="XFD1"><v>-</v></c></row>'] * 4000)),
               "50 million empty"),
    "columns": (lambda: "type,length" + "," * 1_000_000 + "\n", "16,384 columns"),
    "line": (lambda: "x" * 17_000_000, "16 MiB"),
    "turns": (lambda: "type,length,start radius,end radius,hand\n" +
              "clothoid,600,INF,1,left\n" * 50_000, "turns"),
}


@pytest.mark.parametrize("case", TOO_MUCH)
def test_a_table_beyond_a_limit_is_refused(case, refused):
    content, cause = TOO_MUCH[case]
    assert cause in refused("big.dat", content())


def test_the_last_cell_of_a_sheet_costs_nothing():
    corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    with pytest.raises(module.Error, match="row 1048576, column A: the row has no type"):
        module.parse(workbook(sheet(HEADER, row("tangent", 5), corner)))


def log_of(rows, header="time_s,x_m,y_m,speed_kmh"):
    return header + "\n" + "".join(",".join(map(str, each)) + "\n" for each in rows)


def leaping(count):
    """Runs of 20 fixes, far apart, on a clock that packs them all into a second."""
    draw = random.Random(1)
    places = [(draw.randrange(10 ** 7), draw.randrange(10 ** 7)) for _ in range(count // 20)]
    return ((f"{i}e-5", places[i // 20][0] + i % 20 / 5000, places[i // 20][1], 72)
            for i in range(count))


BAD_LOGS = {
    "columns": (lambda: "time_s,speed_kmh" + ",a" * 1_000_000 + "\n0,1\n", "256 KiB"),
    "line": (lambda: log_of((i, i, 0, 4) for i in range(9)) + "9" * 18_000_000, "never end"),
    "quote": (lambda: log_of((i, i, 0, 4) for i in range(9)) + '9,"9\n', "never end"),
    "rows": (lambda: "time_s,speed_kmh\n" + "1,1\n" * 10_000_001, "10 million rows"),
    "still clock": (lambda: log_of((5, i, 0, 72) for i in range(1000)), "never changes"),
    "leaps": (lambda: log_of(leaping(60_000)), "leap too often"),
    "no numbers": (lambda: log_of((i, "nan", "inf", 1e300) for i in range(9)), "can be used"),
    "too fast": (lambda: log_of(((i, 1e15) for i in range(9)), "time_s,speed_kmh"), "540 km/h"),
}


@pytest.mark.parametrize("case", BAD_LOGS)
def test_a_bad_log_is_refused(case, refused, road):
    content, cause = BAD_LOGS[case]
    assert cause in refused("log.csv", content(), "compare", road, "log.csv")


def test_positions_that_stand_still_under_a_running_speed_are_no_road(refused):
    assert "hardly moves" in refused("log.csv", log_of((i, 500, 500, 72) for i in range(100_000)))


def test_a_clock_that_jumps_by_years_cuts_the_drive(capped, road, tmp_path):
    rows = ((i / 10 + i // 500 * 3e8, 2 * i, -1.75, 72) for i in range(1500))
    (tmp_path / "log.csv").write_text(log_of(rows))
    done = capped("compare", road, "log.csv", "--format", "json", "-o", "report.html")
    drive, = json.loads(done.stdout)["drives"]
    assert drive["samples"] == 1500
    assert any(note.startswith("gaps of over 1 s: 2,") for note in drive["notes"])


def test_fixes_from_all_round_the_globe_are_no_drive(capped, road, tmp_path):
    draw = random.Random(2)
    rows = ((i, draw.uniform(-89, 89), draw.uniform(-180, 180)) for i in range(5000))
    (tmp_path / "log.csv").write_text(log_of(rows, "time_s,lat,lon"))
    for command in ("check", "log.csv"), ("compare", road, "log.csv", "--crs", "EPSG:32633"):
        done = capped(*command)
        assert done.returncode == 2 and "log.csv" in done.stderr
