"""`diff`: what is matched with what, and what may be called cleared."""

import copy
import json
import math
import random
import subprocess

import pytest

import roadlint as module

# A 90° bend at (1000, 0), and one the other way 600 m on.
CORNERS = [[0, 0], [1000, 0], [1000, 600], [2000, 600]]


def road(first=100, second=100, start=0, name="Road", **more):
    points = [{"point": list(each)} for each in CORNERS]
    points[0]["point"][0] = start
    points[1]["radius_m"], points[2]["radius_m"] = first, second
    return {"name": name, "polygon": points, **more}


def moved(alignment, east):
    alignment = copy.deepcopy(alignment)
    for vertex in alignment["polygon"]:
        vertex["point"][0] += east
    return alignment


@pytest.fixture
def files(tmp_path):
    def write(a, b):
        for name, roads in (("a.json", a), ("b.json", b)):
            (tmp_path / name).write_text(json.dumps(
                {"schema": 1, "alignments": roads if isinstance(roads, list) else [roads]}))
        return "diff", "a.json", "b.json"
    return write


def outcomes(pair, rule):
    """In order along A, or along B for what A lacks."""
    found = [each for each in pair["findings"] if each["rule"].endswith(rule)]
    return [each["outcome"] for each in
            sorted(found, key=lambda each: (each["a"] or each["b"])["start_m"])]


def test_osovana_with_the_radii_of_the_paper(roadlint, samples):
    pair = roadlint.road("diff", samples / "osovana.xml", samples / "osovana_r300.xml", "--aadt",
                         "5000", status=1)
    # Between two arcs on one intersection point, the shift is the difference of their externals.
    external = 1 / math.cos(95.1 / 180 / 2) - 1
    assert pair["shift"]["largest_m"] == pytest.approx((300 - 180) * external, abs=0.002)
    assert max(pair["shift"]["offset_m"]) == pytest.approx((300 - 180) * external, abs=0.002)
    assert [each["change"] for each in pair["elements"]] == ["changed"] * 5
    assert pair["curves"] == [{"a": 1, "b": 1}, {"a": 2, "b": 2}]
    beside_tangent, = [each for each in pair["findings"]
                       if each["rule"] == "dm2001/radius-after-tangent"]
    assert (beside_tangent["outcome"], beside_tangent["b"]["min"]) == ("better", 400)
    assert set(outcomes(pair, "transition-missing")) == {"persisting"}
    alone = roadlint.road("check", samples / "osovana_r300.xml", "--aadt", "5000")
    assert (pair["b"]["curves"], pair["b"]["crashes"]) == (alone["curves"], alone["crashes"])


@pytest.mark.parametrize("name", ["osovana.xml", "messina.xml", "compliant_c1.xml"])
def test_a_road_against_itself_only_persists(roadlint, samples, name):
    done = roadlint("diff", samples / name, samples / name, "--format", "json")
    pair = json.loads(done.stdout)["alignments"][0]
    tally = pair["b"]["summary"]
    assert done.returncode == (tally["fail"] > 0) and pair["shift"]["largest_m"] < 1e-6
    assert [each["outcome"] for each in pair["findings"]] == ["persisting"] * (
        tally["fail"] + tally["advice"])
    assert all(each["a"] == each["b"] for each in pair["findings"])
    assert {each["change"] for each in pair["elements"]} == {"unchanged"}


@pytest.mark.parametrize("before, after, expected", [
    ((100, 100), (150, 80), ["cleared", "worse"]),
    ((100, 150), (150, 100), ["cleared", "new"]),
    ((80, 100), (100, 100), ["better", "persisting"]),
])
def test_findings_are_followed_by_place(roadlint, files, before, after, expected):
    # Class C1 needs R 118. B starts 400 m earlier, so no station or distance is the same.
    pair = roadlint.road(*files(road(*before), road(*after, start=-400)))
    assert outcomes(pair, "radius-min") == expected
    assert pair["shift"]["largest_m"] == pytest.approx(
        max(abs(a - b) for a, b in zip(before, after)) * (math.sqrt(2) - 1), abs=0.02)


def test_added_clothoids_shift_the_indices_and_not_the_matches(roadlint, files):
    after = road(200, 100)
    after["polygon"][1].update(a_in_m=120, a_out_m=120)
    pair = roadlint.road(*files(road(200, 100), after))
    assert [(each["change"], each["a"], each["b"]) for each in pair["elements"]] == [
        ("changed", 1, 1), ("added", None, 2), ("changed", 2, 3), ("added", None, 4),
        ("changed", 3, 5), ("unchanged", 4, 6), ("unchanged", 5, 7)]
    missing = outcomes(pair, "transition-missing")
    assert missing == ["cleared"] * (len(missing) // 2) + ["persisting"] * (len(missing) // 2)


def test_an_arc_that_moves_along_its_curve_keeps_its_findings(roadlint, files):
    before, after = road(100, 300), road(100, 300)
    before["polygon"][1].update(a_in_m=160, a_out_m=40)
    after["polygon"][1].update(a_in_m=40, a_out_m=160)
    pair = roadlint.road(*files(before, after))
    assert outcomes(pair, "radius-min") == ["persisting"]
    assert pair["elements"][2]["a"] == pair["elements"][2]["b"] == 3


def test_what_b_cannot_show_is_never_cleared(roadlint, files):
    steep = [{"vertices": [{"distance_m": 0, "height_m": 0},
                           {"distance_m": 2600, "height_m": 260}]}]
    pair = roadlint.road(*files(road(profiles=steep), road()))
    assert pair["summary"]["cleared"] == 0 and outcomes(pair, "grade-max") == ["unchecked"]

    cut_short = road()
    cut_short["polygon"][2:] = [{"point": [1000, 300]}]
    document = roadlint.json(*files(road(), cut_short))
    assert outcomes(document["alignments"][0], "radius-min") == ["persisting", "unchecked"]
    assert "beyond the other's ends" in document["warnings"][-1]


def test_what_noisy_points_cannot_settle_is_not_cleared(roadlint, files):
    # R 116 fails by 2 m, which points that are a metre off cannot confirm.
    noise = random.Random(3)
    line = ([(x, 0) for x in range(0, 884, 20)]
            + [(884 + 116 * math.sin(i / 6), 116 - 116 * math.cos(i / 6)) for i in range(10)]
            + [(1000, y) for y in range(130, 600, 20)])
    before = {"name": "Road", "polygon": road(116)["polygon"][:2] + [{"point": [1000, 590]}]}
    after = {"name": "Road", "points": [[x + noise.gauss(0, 1), y + noise.gauss(0, 1)]
                                        for x, y in line]}
    assert outcomes(roadlint.road(*files(before, after)), "radius-min") == ["unchecked"]


def test_b_can_have_a_project_of_its_own(roadlint, files, tmp_path):
    (tmp_path / "old.json").write_text('{"format_version": 1, "existing": true}')
    (tmp_path / "new.json").write_text('{"format_version": 1, "standard": "aashto2011"}')
    call = files(road(), road())
    roadlint(*call, "--project", "old.json", status=0)
    pair = roadlint.road(*call, "--project", "old.json", "--project-b", "new.json")
    assert outcomes(pair, "dm2001/radius-min") == ["unchecked", "unchecked"]
    assert "is an input" in roadlint.error(*call, "-o", "b.json")


@pytest.mark.parametrize("terms", [{"standard": "aashto2011"}, {"class": "F2"}])
def test_a_lower_design_speed_is_not_taken_for_a_better_design(roadlint, files, tmp_path, terms):
    for speed in (80, 40):
        (tmp_path / f"{speed}.json").write_text(
            json.dumps({"format_version": 1, "design_speed": speed, **terms}))
    call = (*files(road(), road()), "--project", "80.json", "--project-b")
    assert "different design speeds" in roadlint(*call, "40.json").stderr
    assert "different design speeds" not in roadlint(*call, "80.json").stderr


def test_a_higher_emax_is_not_taken_for_a_better_design(roadlint, files, tmp_path):
    for emax in (6, 12):
        (tmp_path / f"{emax}.json").write_text(json.dumps(
            {"format_version": 1, "standard": "aashto2011", "design_speed": 60, "emax": emax}))
    call = (*files(road(), road()), "--project", "6.json", "--project-b")
    assert "checked with different --emax, which" in roadlint(*call, "12.json").stderr
    assert "checked with different" not in roadlint(*call, "6.json").stderr


def test_the_record_of_a_scales_to_b(roadlint, files, tmp_path):
    (tmp_path / "crashes.csv").write_text("distance_m\n950\n980\n1500\n")
    pair = roadlint.road(*files(road(), road(250, 250)), "--aadt", "4000", "--crashes",
                         "crashes.csv", "--crash-years", "3")
    a, b = pair["a"]["crashes"], pair["b"]["crashes"]
    assert (a["observed"], b["observed"]) == (3, None)
    assert b["expected_per_year"] / a["expected_per_year"] == pytest.approx(
        b["predicted_per_year"] / a["predicted_per_year"])


def test_alignments_pair_by_name_and_then_by_place(roadlint, files):
    document = roadlint.json(*files(
        [road(name="Main"), moved(road(name="Old"), 5000), moved(road(name="Gone"), 9000)],
        [moved(road(120, name="Renamed"), 5000), road(name="Main")]), status=1)
    assert [(each["a"]["name"], each["b"]["name"]) for each in document["alignments"]] == [
        ("Old", "Renamed"), ("Main", "Main")]
    assert [each["name"] for each in document["a"]["unpaired"]] == ["Gone"]


@pytest.mark.parametrize("a, b, cause", [
    (road(), moved(road(), 50000), "nowhere near"),
    (road(), {"name": "Road", "polygon": road()["polygon"][::-1]}, "opposite directions"),
    (road(crs={"epsg": 32632}), road(crs={"epsg": 32633}), "EPSG:32632"),
    (road(), {"name": "On", "polygon": [{"point": [2001, 600]}, {"point": [2500, 600]}]},
     "no stretch in common"),
])
def test_roads_that_cannot_be_laid_over_each_other(roadlint, files, a, b, cause):
    assert cause in roadlint.error(*files(a, b))


def test_reports_say_the_same_and_keep_names_as_text(roadlint, files, tmp_path):
    call = files(road(name="<b>&"), road(150, name="<b>&"))
    text = roadlint(*call, "-o", "d.html", "-o", "d.pdf").stdout
    html = (tmp_path / "d.html").read_text()
    pdf = subprocess.run(["pdftotext", "-layout", tmp_path / "d.pdf", "-"], capture_output=True,
                         text=True, check=True).stdout
    for report in (text, html, pdf):
        assert "B lies at most 20.7 m from A, to the left" in report and "100.0 → 150.0" in report
    assert "<b>&" in pdf and "<b>&" not in html and "Enlargement" in html
    assert "Esiti risolti" in roadlint(*call, "--lang", "it").stdout
    assert roadlint.json(*call, "--lang", "it") == roadlint.json(*call)


def compared(a, b):
    document = module.build(a).diff(module.build(b)).data()
    return document["alignments"][0], " ".join(document["warnings"])


def line(*vertices):
    return {"name": "Road", "polygon": [
        {"point": list(each[:2]), **({"radius_m": each[2]} if each[2:] else {})}
        for each in vertices]}


@pytest.mark.parametrize("before, after, rule", [
    (-2000, -1700, "tangent-max-length"),  # 2,900 m and 2,600 m, where 2,200 m are allowed
    (-1350, -1270, "tangent-max-length"),  # 2,250 m and 2,170 m
    (0, 850, "radius-after-tangent"),
    (0, 900, "transition-missing"),  # B starts with the arc
])
def test_a_road_is_no_better_for_starting_later(before, after, rule):
    pair, _ = compared(road(start=before), road(start=after))
    assert "unchecked" in outcomes(pair, rule)
    assert not {"better", "cleared"} & set(outcomes(pair, rule))


def test_a_larger_radius_clears_its_finding_beside_a_tangent_that_is_cut():
    pair, _ = compared(road(), road(400, start=100))
    assert outcomes(pair, "radius-after-tangent")[:2] == ["cleared", "cleared"]


@pytest.mark.parametrize("part", [[(0, 0), (800, 0)], [(200, 400), (1000, 400)]])
def test_switchbacks_that_b_leaves_out_are_not_taken_for_a_shift(part):
    whole = line((0, 0), (1000, 0, 60), (1000, 200, 60), (0, 200, 60), (0, 400, 60), (1000, 400))
    for a, b in ((whole, line(*part)), (line(*part), whole)):
        pair, warnings = compared(a, b)
        assert pair["shift"]["largest_m"] < 1e-3 and "beyond the other's ends" in warnings
        assert outcomes(pair, "radius-min") == 4 * ["unchecked" if a is whole else "new"]


def test_a_profile_that_stops_short_clears_nothing_beyond_its_end():
    def profile(*vertices):
        return [{"vertices": [{"distance_m": at, "height_m": z} for at, z in vertices]}]

    pair, _ = compared(road(profiles=profile((0, 0), (1800, 0), (2000, 30), (2500, 30))),
                       road(profiles=profile((0, 0), (1200, 0))))
    assert outcomes(pair, "resultant-slope") == ["unchecked"] and pair["summary"]["cleared"] == 0


@pytest.mark.parametrize("terms, a, b, warning", [
    ({}, {"design_speed_kmh": 90}, {"design_speed_kmh": 60}, "different design speeds"),
    ({"standard": "aashto2011", "design_speed": 80}, {"design_speed_kmh": 50, "to_m": 300},
     {"design_speed_kmh": 50}, "different design speeds"),
    ({}, {"class": "E", "to_m": 300}, {"class": "E"}, "standards or classes"),
    ({}, {"superelevation_percent": -2}, {"lane_width_m": 3.75}, "only assumed in B"),
])
def test_sections_that_ask_less_of_b_get_a_warning(files, tmp_path, terms, a, b, warning):
    files(road(), road())
    designs = []
    for name, section in (("a", a), ("b", b)):
        project = tmp_path / f"{name}.project.json"
        project.write_text(json.dumps({"format_version": 1, **terms,
                                       "sections": [{"from_m": 0, "to_m": 1200, **section}]}))
        designs.append(module.open(tmp_path / f"{name}.json", project=project))
    assert warning in " ".join(designs[0].diff(designs[1]).data()["warnings"])
    assert warning not in " ".join(designs[0].diff(designs[0]).data()["warnings"])
