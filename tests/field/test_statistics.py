import json

import numpy as np
import pytest
import roadlint as module
from pytest import approx
from scipy import stats
from statsmodels.stats.contingency_tables import SquareTable
from synthetic import Road, bend, tangent, write_log

CURVE = Road(tangent(200) + bend(200, 0, 160) + tangent(200))


def with_moments(mean, deviation, count=8):
    values = stats.norm.ppf((np.arange(count) + 0.5) / count)
    return mean + deviation * values / values.std(ddof=1)


def test_bordins_v85(compare):
    speeds = with_moments(70.9, 10.4)
    (curve,) = compare(CURVE, *[CURVE.drive(speed=v / 3.6) for v in speeds])["curves"]
    assert curve["v85_kmh"]["fitted"] == approx(81.6, abs=0.1)
    assert curve["v85_kmh"]["empirical"] == approx(np.percentile(speeds, 85))
    assert curve["v85_kmh"]["n"] == 8
    assert curve["predicted_v85_kmh"] == approx(81.06, abs=0.01)


@pytest.mark.parametrize("mean, deviation, ssc15", [(1.97, 0.57, 1.39), (1.55, 0.17, 1.37)])
def test_bordins_ssc15(compare, mean, deviation, ssc15):
    kmh = np.linspace(200, 20, 5000)
    ssc = np.sqrt(127.138 * 200 * (1.016 - 0.09995 * np.log(kmh))) / kmh
    logs = [CURVE.drive(speed=np.interp(each, ssc, kmh) / 3.6)
            for each in with_moments(mean, deviation)]
    (curve,) = compare(CURVE, *logs, existing=True)["curves"]
    assert curve["ssc15"]["fitted"] == approx(ssc15, abs=0.006)
    assert any("ssc15" in concern for concern in curve["concerns"])


def entering(length):
    parts = tangent(200 - length / 2) + bend(200, np.sqrt(length * 200), 160 - length)
    return Road(parts + tangent(200)).drive()


@pytest.mark.parametrize("mean, deviation, lambda85", [(53.0, 14.4, 67.9), (64.1, 8.9, 73.4)])
def test_bordins_lambda85(compare, mean, deviation, lambda85):
    (curve,) = compare(CURVE, *map(entering, with_moments(mean, deviation)))["curves"]
    assert curve["lambda85_m"]["fitted"] == approx(lambda85, abs=0.25)


@pytest.mark.parametrize("mean, deviation, psi85", [(0.63, 0.34, 0.97), (0.87, 0.24, 1.12)])
def test_bordins_psi85(compare, mean, deviation, psi85):
    lengths = np.sqrt(24 * 200 * with_moments(mean, deviation))
    (curve,) = compare(CURVE, *map(entering, lengths))["curves"]
    assert curve["psi85_m"]["fitted"] == approx(psi85, abs=0.012)


def test_a_study_with_a_manifest(roadlint, tmp_path):
    radii = [150, -150, 400, -400]
    road = Road(tangent(200) + sum((bend(r, 0, 100) + tangent(320) for r in radii), []))
    offsets = {1: 0.1, 2: -0.7, 3: 0.85, 7: -1.2}
    random = np.random.default_rng(5)
    drawn = np.stack([random.choice(4, (12, 4), p=p) for p in ([.5, .3, .1, .1], [.2, .2, .4, .2])])
    rows = ["log;driver;condition"]
    for condition, driver in np.ndindex(2, 12):
        levels = np.array(list(offsets.values()))[drawn[condition, driver]]
        log = road.drive(hz=5, lateral_position_m=lambda s: levels[
            np.clip((s - 40) // 420, 0, 3).astype(int)])
        del log["x_m"], log["y_m"]
        name = f"d{driver}_{condition}.csv"
        write_log(tmp_path / name, {**log, "distance_m": road.distances})
        rows.append(f"{name};{driver};{['day', 'night'][condition]}")
    (tmp_path / "study.csv").write_text("\n".join(rows))
    result = roadlint.json("compare", road.write(tmp_path / "road.json"), "--manifest", "study.csv",
                           "--lane-width", "3.5", status=0)
    tests = {(each["test"], each["factor"]): each for each in result["tests"]
             if each["response"] == "class"}

    def bhapkar(first, second):
        table = np.zeros((4, 4))
        np.add.at(table, (first.ravel(), second.ravel()), 1)
        peer = SquareTable(table, shift_zeros=False).homogeneity(method="bhapkar")
        return approx([peer.statistic, peer.df, peer.pvalue])

    def catanova(*groups):
        # The sums of squares of Light and Margolin are those of an analysis of indicator variables.
        coded = [np.eye(4)[group.ravel()] for group in groups]
        both = np.concatenate(coded)
        between = sum(len(g) * ((g.mean(0) - both.mean(0)) ** 2).sum() for g in coded)
        c = (len(both) - 1) * 3 * between / ((both - both.mean(0)) ** 2).sum()
        return approx([c, 3, stats.chi2.sf(c, 3)])

    for factor, pair in [("condition", drawn), ("hand", (drawn[..., 0::2], drawn[..., 1::2])),
                         ("radius", (drawn[..., :2], drawn[..., 2:]))]:
        for name, peer in [("bhapkar", bhapkar), ("catanova", catanova)]:
            found = tests[name, factor]
            assert [found["statistic"], found["df"], found["p_value"]] == peer(*pair)
    share = next(s for s in result["class_shares"] if (s["radius"], s["hand"]) == ("400", "right"))
    assert [share["classes"][str(c)] for c in offsets] == list(np.bincount(drawn[..., 3].ravel()))
    assert {(c["condition"], c["passes"]) for c in result["curves_by_condition"]} == {
        ("day", 12), ("night", 12)}


def test_matched_pairs_do_not_depend_on_the_order_of_the_logs(tmp_path):
    road = Road(tangent(200) + bend(150, 0, 100) + tangent(200))
    logs = {f"{condition}{i}.csv": offset for condition, offsets in
            (("day", [0, 0, 0, -0.7]), ("night", [0, -0.7, -0.7, -0.7]))
            for i, offset in enumerate(offsets)}
    for name, offset in logs.items():
        write_log(tmp_path / name, road.drive(hz=5, offset=offset))
    found = []
    for names in (list(logs), list(logs)[3::-1] + list(logs)[4:]):
        manifest = tmp_path / "study.csv"
        manifest.write_text("log,driver,condition\n" + "".join(f"{n},1,{n[:-5]}\n" for n in names))
        found.append(module.build(road.document()).compare(manifest=manifest, path="axis")
                     .data()["tests"])
    assert found[0] == found[1] and "bhapkar" in [each["test"] for each in found[0]]


def test_the_curve_that_is_driven_too_fast_ranks_first(compare):
    road = Road(tangent(300) + bend(600, 0, 150) + tangent(300) + bend(-120, 0, 100) + tangent(200))
    curves = compare(road, road.drive(speed=24), road.drive(speed=25))["curves"]
    assert [(each["curve"], bool(each["concerns"])) for each in curves] == [(2, True), (1, False)]


def local_v85(radius):
    return 95 - 0.04 * 200000 / np.pi / abs(radius)


def test_a_model_from_drives_is_used_by_check(tmp_path):
    radii = [100, -200, 400]
    road = Road(tangent(600) + sum((bend(r, 0, 100) + tangent(300) for r in radii), []))
    knots = np.concatenate([[400], road.joints[1:-1]])
    v85 = np.concatenate([[95], np.repeat([local_v85(r) for r in radii], 2)])
    spread = with_moments(-stats.norm.ppf(0.85) * 5, 5, 4)
    roads = module.build(road.document())
    logs = [road.drive(speed=lambda s: (np.interp(s, knots, v85) + each) / 3.6) for each in spread]
    result = roads.calibrate(*logs)
    assert result.data()["polynomial_in_ccr"] == approx([95, -0.04], rel=1e-3)
    result.write(tmp_path / "local.json")
    sharper = module.build(Road(tangent(500) + bend(150, 0, 90) + tangent(500) + bend(60, 0, 60)
                                + tangent(200)).document())
    checked = sharper.check(speed_model=tmp_path / "local.json").data()["alignments"][0]
    assert checked["curves"][0]["v85_kmh"] == approx(local_v85(150), abs=0.05)
    assert [curve["outside_model"] for curve in checked["curves"]] == [False, True]
    assert any("calibrated on 4 sites" in each["value"] for each in checked["assumptions"])


def test_spot_speeds_by_radius_need_no_road(roadlint, tmp_path):
    def germany(radius):
        return 1e6 / (8270 + 8.01 * 200000 / np.pi / radius)

    rows = [f"{r},{germany(r):.4f}" for r in (60, 100, 180, 300, 700)]
    (tmp_path / "spot.csv").write_text("\n".join(["radius_m,v85_kmh"] + rows))
    roadlint("calibrate", "--spot-speeds", "spot.csv", "-o", "model.json", status=0)
    model = json.loads((tmp_path / "model.json").read_text())
    assert model["million_over_polynomial_in_ccr"] == approx([8270, 8.01], rel=1e-4)
    assert model["format_version"] == 1


def test_spot_speeds_by_place_and_what_cannot_be_fitted(roadlint, tmp_path):
    road = CURVE.write(tmp_path / "road.json")
    rows = [f"{at},{v}" for at, mean in [(50, 90), (280, 70)] for v in with_moments(mean, 6)]
    table = tmp_path / "spot.csv"
    table.write_text("\n".join(["distance_m,speed_kmh"] + rows))
    model = roadlint.json("calibrate", road, "--spot-speeds", table)
    assert [site["v85_kmh"] for site in model["calibration"]["sites"]] == approx(
        stats.norm.ppf(0.85, [90, 70], 6))
    assert "line 2: names a place" in roadlint.error("calibrate", "--spot-speeds", table)
    table.write_text("radius_m,v85_kmh\n100,90\n400,60\n")
    assert "slower where sharper" in roadlint.error("calibrate", "--spot-speeds", table)


def test_the_prediction_is_that_of_the_direction_driven():
    climb = {"name": "p", "vertices": [{"distance_m": 0, "height_m": 0},
                                       {"distance_m": 560, "height_m": 28}]}
    roads = module.build({**CURVE.document(), "profiles": [climb]})
    result = roads.compare(CURVE.drive(), CURVE.drive(reverse=True), speed_model="ihsdm").data()
    assert {each["direction"]: each["predicted_v85_kmh"] for each in result["curves"]} == approx(
        {"forward": 96.61 - 2752.19 / 200, "reverse": 102.10 - 3077.13 / 200})
