"""Bad and very large LandXML and OpenDRIVE files."""
import json
import os
import subprocess

import pytest
from large_landxml import write_large_landxml

LINE = "<Line><Start>0 0</Start><End>0 100</End></Line>"
SPIRAL = ('<Spiral length="300" radiusStart="INF" radiusEnd="1" rot="cw" spiType="clothoid">'
          "<Start>0 0</Start><PI>0 1</PI></Spiral>")


def landxml(plan=LINE, inside="", outside=""):
    return ('<LandXML version="1.2"><Units><Metric linearUnit="meter"/></Units>\n'
            f'<Alignments><Alignment name="A" staStart="0">\n<CoordGeom>{plan}</CoordGeom>\n'
            f"{inside}</Alignment></Alignments>{outside}</LandXML>")


def opendrive(*roads):
    return f'<OpenDRIVE><header revMajor="1" revMinor="6"/>\n{"".join(roads)}</OpenDRIVE>'


def road(id=1, shape="<line/>", length=100, s=0, more=""):
    return (f'<road id="{id}" junction="-1"><planView><geometry s="{s}" x="0" y="0" hdg="0" '
            f'length="{length}">{shape}</geometry></planView>{more}</road>\n')


@pytest.fixture
def inspected(capped, tmp_path):
    def run(content):
        (tmp_path / "road.xml").write_text(content)
        done = capped("inspect", "road.xml", "--format", "json")
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)
    return run


def test_entities_do_not_multiply(refused):
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    text = f'<!DOCTYPE LandXML [<!ENTITY e0 "ha">{entities}]>' + landxml(inside="&e12;")
    assert "is not expanded" in refused("road.xml", text)


@pytest.mark.parametrize("dtd", ['[<!ENTITY rest SYSTEM "rest.xml">]', 'SYSTEM "rest.dtd"'])
def test_a_road_that_goes_on_in_an_entity_is_not_read_short(refused, tmp_path, dtd):
    (tmp_path / "rest.xml").write_text(LINE)
    (tmp_path / "rest.dtd").write_text(f'<!ENTITY rest "{LINE}">')
    error = refused("road.xml", f"<!DOCTYPE LandXML {dtd}>" + landxml(LINE + "&rest;"))
    assert "line 3: the entity &rest; is not expanded" in error


@pytest.mark.parametrize("dtd, written, name", [
    ('<!DOCTYPE LandXML SYSTEM "absent.dtd">', "A&amp;B &#233;", "A&B é"), ("", "A&B;", "A&B;")])
def test_ampersands_that_need_no_dtd(inspected, dtd, written, name):
    report = inspected(dtd + landxml().replace('"A"', f'"{written}"'))
    assert report["alignments"][0]["name"] == name


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_are_counted_in_the_file_as_written(refused, end):
    text = landxml(LINE + '<Line desc="a\n&amp;\nb"/>').replace("<Line d", "\n<Line d")
    text = text.replace("<Units>", '<Project desc="a\n&lt;\nb">\nc\n</Project><Units>')
    assert "line 8: Line" in refused("road.xml", text.replace("\n", end))


def test_deep_nesting_needs_no_stack(inspected, refused):
    depth = 500_000
    points = "<CgPoints>" * depth + '<CgPoint name="p">0 100</CgPoint>' + "</CgPoints>" * depth
    text = landxml('<Line><Start>0 0</Start><End pntRef="p"/></Line>', outside=points)
    assert inspected(text)["alignments"][0]["length_m"] == 100
    assert "cut short" in refused("road.xodr", "<OpenDRIVE>" + "<userData>" * depth)


def test_a_long_ring_of_points(refused):
    count = 50_000
    points = "".join(f'<CgPoint name="{i}" pntRef="{(i + 1) % count}"/>' for i in range(count))
    text = landxml('<Line><Start>0 0</Start><End pntRef="0"/></Line>', outside=points)
    assert "leads back to itself" in refused("road.xml", text)


POLY3 = '<poly3 a="0" b="0" c="1e-9" d="0"/>'
BUMPS = "<elevationProfile>{}</elevationProfile>".format(
    "".join(f'<elevation s="{i}" a="0" b="0" c="0" d="4e5"/>' for i in range(6000)))
BAD = {
    "a length of 1e+12 m": landxml(LINE.replace("100", "1e12")),
    "is not a usable number": landxml(LINE.replace("100", "NaN")),
    "too small for a road": landxml(SPIRAL.replace('"1"', '"1e-308"')),
    "more than 20000 full turns": landxml(SPIRAL * 5000),
    "more than 100000 plan elements": landxml(
        f"<Chain>{'a b ' * 60_000}</Chain>",
        outside='<CgPoint name="a">0 0</CgPoint><CgPoint name="b">0 1</CgPoint>'),
    "within 0 to 10,000 km": opendrive(road(length=1e12)),
    "more than 20000 km of road": opendrive(*(road(i, s=9e6) for i in range(50))),
    "more than 2000 km of poly3": opendrive(*(road(i, POLY3, 5000) for i in range(500))),
    "more than 2000000 vertices": opendrive(road(length=6000, more=BUMPS)),
}


@pytest.mark.parametrize("words", BAD)
def test_absurd_sizes(refused, words):
    assert words in refused("road.xml", BAD[words])


def peak_bytes(roadlint, *arguments):
    done = subprocess.run(["/usr/bin/time", "-f", "%M", roadlint.path, *arguments],
                          cwd=roadlint.folder, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 1) and "Città" in done.stdout, done.stderr
    return 1024 * int(done.stderr.split()[-1])


@pytest.mark.skipif("ROADLINT_SANITIZED" in os.environ, reason="a sanitizer takes more memory")
@pytest.mark.parametrize("encoding, options", [
    ("utf-8", ["--terrain", "road.xml"]), ("iso-8859-1", []), ("utf-16", [])])
def test_a_surface_takes_memory_in_proportion(roadlint, encoding, options):
    """At five bytes for each of the file's, 500 MB fit in 4 GB with the program."""
    peaks = []
    for size in (200_000, 10_200_000):
        write_large_landxml(roadlint.folder / "road.xml", size, encoding)
        peaks.append(peak_bytes(roadlint, "check", "road.xml", *options))
    assert peaks[1] - peaks[0] < 5 * 10_000_000


def roadway(content):
    return f'<Roadways><Roadway name="R" alignmentRefs="A">{content}</Roadway></Roadways>'


LEVEL_LANE = ('<lateralProfile><superelevation s="0" a="0.05" b="0" c="0" d="0"/></lateralProfile>'
              '<lanes><laneSection s="0"><right><lane id="-1" type="driving" level="true">'
              '<width sOffset="0" a="3.5" b="0" c="0" d="0"/></lane></right></laneSection></lanes>')
UNREAD = {
    "profile is not a known part of Alignment": landxml(inside="<profile/><profile/>"),
    "Cant is not read": landxml(inside="<Cant><CantStation/></Cant>"),
    "CrossSects is not read": landxml(inside="<CrossSects><CrossSect/></CrossSects>"),
    "its ProfSurf": landxml(inside="<Profile><ProfSurf/></Profile>"),
    "Lanes is not read": landxml(outside=roadway("<Lanes><ThruLane/></Lanes>")),
    "this one's staEnd": landxml(outside=roadway(
        '<Speeds><DesignSpeed staStart="0" staEnd="30" speed="60"/>'
        '<DesignSpeed staStart="30" staEnd="60" speed="70"/></Speeds>')),
    'such as "more.xodr"': opendrive(road(), '<include file="more.xodr"/>'),
    "marked level": opendrive(road(more=LEVEL_LANE)),
}


@pytest.mark.parametrize("words", UNREAD)
def test_what_is_not_read_is_named(inspected, words):
    (warning,) = inspected(UNREAD[words])["warnings"]
    assert words in warning
