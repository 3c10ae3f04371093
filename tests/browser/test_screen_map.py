"""The map of a screening as its reader uses it."""

import pathlib
import sys

sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent / "cli"))
from networks import geojson, many_roads  # noqa: E402

NAME = "<img src=x onerror=alert(1)></script> Forlì {0}"


def test_pins_lead_to_places_and_names_stay_text(page, roadlint, tmp_path):
    (_, line), *others = many_roads(6)
    (tmp_path / "net.json").write_text(geojson(({"ref": NAME}, line), *others))
    ranking = roadlint.json("screen", "net.json", "--top", 5, "--lang", "it",
                            "-o", "r.html")["ranking"]
    page.open(tmp_path / "r.html")
    assert page.texts("article h4") == [f"{c['rank']}. {c['alignment']}" for c in ranking[:5]]
    assert ranking[0]["alignment"] == NAME and not page.all("img")
    assert "V85 scende da" in page.texts("article")[0]
    page.one("[href='#place-3'] text").click()
    assert page.one(":target").get_attribute("id") == "place-3"
    page.one("[data-zoom='0.5']").click()
    assert page.run("return document.getElementById('map').viewBox.baseVal.width") == 5000
    page.open(tmp_path / "r.html", width=360)
    assert page.overflow() == 0
    assert page.run("return performance.getEntriesByType('resource')") == []
