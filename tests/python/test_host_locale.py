"""Qt programs, FreeCAD and QGIS among them, call setlocale. Italian then has a decimal comma, and
in Turkish "I" is not the capital of "i". Neither may change a byte."""

import os
import subprocess
import sys

import pytest

HOST = r"""
import hashlib, locale, pathlib, sys
import roadlint

name, samples = sys.argv[1], pathlib.Path(sys.argv[2])
locale.setlocale(locale.LC_ALL, name)
assert locale.localeconv()["decimal_point"] == ("." if name == "C" else ",")


def show(label, result, formats=None):
    for format in formats or result.formats:
        content = result.render(format)
        content = content if isinstance(content, bytes) else content.encode()
        pathlib.Path(f"{label}.{format}").write_bytes(content)
        print(label, format, hashlib.sha256(content).hexdigest())


road = roadlint.open(samples / "messina.xml", crs="EPSG:32633")
show("check", road.check(road_class="C1"),
     "text json html xlsx csv gpkg geojson dxf svg diagrams.dxf pdf".split())
show("road", road.convert())
for format in "json xml csv gpkg xlsx dxf step brep".split():
    show(f"from_{format}", roadlint.open(f"road.{format}").inspect(), ["json"])
show("italian", roadlint.open(samples / "tabella.csv", lang="it").check(), ["text"])
show("ideal", road.ideal(step=7.5), ["csv"])
show("compare", road.compare(samples / "messina_drive.csv"), ["json"])
show("avoid", roadlint.avoid(samples / "avoid_pedestrian.json"), ["json", "csv"])
valley = roadlint.open(samples / "valley.geojson")
show("valley", valley.inspect(), ["json"])
show("screen", roadlint.screen(samples / "valley.geojson"), ["json", "csv"])
pathlib.Path("capitals.csv").write_text("TIPO;SVILUPPO;RAGGIO;VERSO\nCIRCOLARE;80,5;300;SINISTRA\n")
show("capitals", roadlint.open("capitals.csv").check(road_class="F1"), ["json"])
for fault in lambda: roadlint.open("none.xml"), lambda: road.convert().write("x" * 300 + ".xml"):
    try:
        fault()
    except roadlint.Error as error:
        print(error)
assert locale.localeconv()["decimal_point"] == ("." if name == "C" else ",")
"""


@pytest.mark.parametrize("name", ["it_IT", "tr_TR"])
def test_the_locale_of_a_host_changes_nothing(name, tmp_path, samples):
    subprocess.run(["localedef", "-i", name, "-f", "UTF-8", tmp_path / f"{name}.UTF-8"], check=True)

    def host(locale):
        folder = tmp_path / f"in {locale}"
        folder.mkdir()
        # Without LANGUAGE the C library words its errors by the locale; LC_ALL keeps ours English.
        environment = {**os.environ, "LOCPATH": str(tmp_path), "LANGUAGE": "", "LC_ALL": "C"}
        done = subprocess.run([sys.executable, "-c", HOST, locale, samples], cwd=folder,
                              env=environment, capture_output=True, encoding="utf-8", timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines()

    plain = host("C")
    assert plain[-2].endswith("No such file or directory") and plain[-1].endswith("name too long")
    assert host(f"{name}.UTF-8") == plain
