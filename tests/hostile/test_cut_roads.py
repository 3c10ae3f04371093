"""A file that is cut short anywhere is refused, and never read as a shorter road."""
import pathlib
import sys

import pytest
from test_xml import opendrive, road

import roadlint as api

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "cli"))
from ifc_text import Ifc  # noqa: E402

LANDXML = (pathlib.Path(__file__).resolve().parents[2] / "samples" / "naples.xml").read_text()
TEXTS = {
    "road.xml": LANDXML.rstrip(),
    "road.xodr": opendrive(road(1), road(2, '<arc curvature="0.01"/>')),
    "road.ifc": str(Ifc().road()).rstrip(";\n"),
    "road.json": '{"schema": 1, "alignments": [{"elements": [{"kind": "tangent", "length_m": 90},'
                 ' {"kind": "arc", "length_m": 50, "radius_m": 200}]}]}',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", TEXTS)
def test_every_cut_is_refused(name, encoding):
    content = TEXTS[name].encode(encoding)
    api.parse(content, name)
    step = 2 * (len(content) // 1000) + 1
    for size in range(len(content) - 1, -1, -step):
        with pytest.raises(api.Error, match=name):
            api.parse(content[:size], name)
