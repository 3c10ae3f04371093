import json
import os
import pathlib
import signal
import sys
import time

import pytest

import roadlint

pytest.importorskip("distributed")
sys.path += [str(pathlib.Path(__file__).parents[1] / each) for each in ("field", "bench")]

import loopback  # noqa: E402
import synthetic  # noqa: E402
import synthetic_network  # noqa: E402
from roadlint import cluster  # noqa: E402


@pytest.fixture(scope="module")
def client():
    with loopback.client(workers=2) as connected:
        yield connected


@pytest.fixture(scope="module")
def fleet(tmp_path_factory):
    """A road, and a manifest of 36 different drives, a missing log, a broken one and a stray."""
    folder = tmp_path_factory.mktemp("fleet")
    road = synthetic.Road(synthetic.tangent(450) + synthetic.bend(200, 100, 80)
                          + synthetic.tangent(90) + synthetic.bend(-300, 120, 60)
                          + synthetic.tangent(200))
    for i in range(36):
        log = road.drive(speed=lambda s: 17 + i / 4 + s / 900, offset=-1.9 + (i % 5 - 2) / 7,
                         reverse=i % 9 == 0, hz=10, span=(0, 520) if i == 7 else None,
                         steering_angle_deg=lambda s: (2400 + i) * road.curvature(s))
        synthetic.write_log(folder / f"{i}.csv", log)
    synthetic.write_log(folder / "stray.csv", road.drive(offset=900))
    (folder / "broken.csv").write_bytes(b"\xff\x00no log")
    names = [*range(12), "missing", "broken", *range(12, 36), "stray"]
    (folder / "study.csv").write_text("log,driver,condition\n" + "".join(
        f"{name}.csv,d{i // 2},{'wet' if i % 2 else 'dry'}\n" for i, name in enumerate(names)))
    return road.write(folder / "road.json"), folder / "study.csv", road


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    """40 km, with a zigzag that cannot be recovered."""
    lines = [(tags, (line / 1e7).tolist())
             for ways in synthetic_network.districts(40) for tags, line in ways]
    east, north = lines[0][1][0]
    lines.append(({"highway": "primary", "ref": "Z"},
                  [[east + 1 + i * 2e-5, north + 1 + i % 2 * 9e-4] for i in range(60)]))
    path = tmp_path_factory.mktemp("network") / "network.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": tags,
         "geometry": {"type": "LineString", "coordinates": line}} for tags, line in lines]}))
    return path


def assert_same(spread, whole, *formats):
    for format in ("json", "text", "csv", "html", "gpkg", *formats):
        same = spread.render(format) == whole.render(format)  # too long for pytest to explain
        assert same, format
    assert (spread.warnings, spread.errors) == (whole.warnings, whole.errors)


@pytest.fixture(autouse=True)
def one_date(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")


def test_it_listens_only_on_loopback(client):
    import psutil

    hosts = {each.laddr.ip for process in [psutil.Process(), *psutil.Process().children(True)]
             for each in process.connections() if each.status == "LISTEN"}
    assert hosts == {"127.0.0.1"}


def test_a_fleet_with_bad_logs(client, fleet):
    road, manifest, _ = fleet
    options = {"manifest": manifest, "fit_vehicle": True, "road_class": "C2", "lang": "it"}
    seen = []
    spread = cluster.compare(client, road, progress=lambda done, _: seen.append(done), **options)
    assert_same(spread, roadlint.open(road, **options).compare(), "view")
    assert len(spread.errors) == 3 and len(spread.data()["passes"]) == 71
    assert seen == sorted(seen) and seen[-1] == 1 and len(set(seen)) > 4


def test_arrays_and_a_log_named_twice(client, fleet):
    road, manifest, shape = fleet
    logs = [manifest.with_name("1.csv"), shape.drive(offset=-2), manifest.with_name("1.csv"),
            {"name": "back", **shape.drive(offset=-2, reverse=True)}, manifest.with_name("2.csv")]
    spread = cluster.compare(client, road, *logs, manifest=manifest)
    assert_same(spread, roadlint.open(road, manifest=manifest).compare(*logs))
    assert len(spread.data()["drives"]) == 4


def test_real_files(client, corpus):
    laps = [corpus / "drives" / f"vbox_road_america_{each}.vbo" for each in "ab"]
    assert_same(cluster.compare(client, laps[0], *laps), roadlint.open(laps[0]).compare(*laps))
    roads = corpus / "gis" / "andorra_roads.osm.pbf"
    assert_same(cluster.screen(client, roads, where="ref LIKE 'CG%'"),
                roadlint.screen(roads, where="ref LIKE 'CG%'"))


@pytest.mark.parametrize("parts", [None, 1, 5])
def test_a_network_with_a_failed_route(client, network, parts):
    spread = cluster.screen(client, network, parts=parts, top=5)
    assert_same(spread, roadlint.screen(network, top=5))
    assert len(spread.data()["failures"]) == 1


def test_errors_are_those_of_one_process(client, fleet, network):
    def message(call, *arguments, **options):
        with pytest.raises(roadlint.Error) as raised:
            call(*arguments, **options)
        return str(raised.value)

    road, manifest, _ = fleet
    for logs in ([], [manifest.with_name("broken.csv"), manifest.with_name("missing.csv")]):
        assert message(cluster.compare, client, road, *logs) == message(
            roadlint.open(road).compare, *logs)
    for path, options in [(manifest.with_name("missing.gpkg"), {"lang": "it"}),
                          (network, {"fields": "aadt=NONE"})]:
        assert message(cluster.screen, client, path, **options) == message(
            roadlint.screen, path, **options)
    with pytest.raises(TypeError, match="distributed.Client"):
        cluster.screen(network, client)


def test_a_worker_with_other_files_stops_the_run(client, fleet, network, tmp_path, monkeypatch):
    road, manifest, _ = fleet
    monkeypatch.chdir(manifest.parent)
    client.run(os.chdir, tmp_path)
    with pytest.raises(roadlint.Error, match=r"^2.csv: the worker at tcp://127.* cannot read it"):
        cluster.compare(client, road, manifest.with_name("1.csv"), "2.csv")
    (tmp_path / "2.csv").write_bytes(manifest.with_name("30.csv").read_bytes())
    with pytest.raises(roadlint.Error, match="^2.csv: the worker at .* sees another file"):
        cluster.compare(client, road, "2.csv")
    monkeypatch.chdir(network.parent)
    with pytest.raises(roadlint.Error, match="^network.geojson: the worker at .* cannot read it"):
        cluster.screen(client, network.name)


def test_cancelling_stops_the_parts_that_are_running(client, network, tmp_path):
    def make_endless():
        def endless(path, index, count, options, progress):
            (tmp_path / f"began{index}").touch()
            for _ in range(3000):
                if not progress(0, ""):
                    return (tmp_path / f"stopped{index}").touch()
                time.sleep(0.02)
        roadlint._core.real, roadlint._core.screen_part = roadlint._core.screen_part, endless

    client.run(make_endless)
    try:
        with pytest.raises(roadlint.Cancelled):
            cluster.screen(client, network,
                           progress=lambda *_: len(list(tmp_path.glob("began*"))) < 2)
        for worker in client.nthreads():  # each has one thread, so this waits for its part
            client.submit(int, workers=[worker], pure=False).result()
        assert len(list(tmp_path.glob("stopped*"))) == 2
    finally:
        client.run(lambda: setattr(roadlint._core, "screen_part", roadlint._core.real))


def doom_a_worker(client, function, note, workers=2):
    """One worker is killed inside its next task, with the part made and not yet handed over."""
    def arm():
        real = getattr(roadlint._core, function)

        def fatal(*arguments):
            note.write_text(f"{os.getpid()} {len(real(*arguments))}")
            os.kill(os.getpid(), signal.SIGKILL)
        setattr(roadlint._core, function, fatal)
        return os.getpid()

    client.wait_for_workers(workers)
    [pid] = client.run(arm, workers=[min(client.nthreads())]).values()
    return pid


@pytest.mark.parametrize("command", ["compare", "screen"])
def test_the_loss_of_a_worker_changes_nothing(client, fleet, network, tmp_path, command):
    road, manifest, _ = fleet
    pid = doom_a_worker(client, f"{command}_part", tmp_path / "note")
    if command == "compare":
        spread = cluster.compare(client, road, manifest=manifest)
        whole = roadlint.open(road, manifest=manifest).compare()
    else:
        spread, whole = cluster.screen(client, network), roadlint.screen(network)
    killed, size = map(int, (tmp_path / "note").read_text().split())
    assert killed == pid and size > 1000 and pid not in client.run(os.getpid).values()
    assert_same(spread, whole)


def test_one_worker_with_three_threads(fleet, network):
    road, manifest, _ = fleet
    with loopback.client(workers=1, threads=3) as client:
        assert_same(cluster.compare(client, road, manifest=manifest),
                    roadlint.open(road, manifest=manifest).compare())
        assert_same(cluster.screen(client, network), roadlint.screen(network))


def test_a_task_that_loses_too_many_workers_is_named(fleet, tmp_path):
    import dask

    road, manifest, _ = fleet
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        with loopback.client(workers=1) as client:
            doom_a_worker(client, "compare_part", tmp_path / "note", workers=1)
            with pytest.raises(roadlint.Error, match=r"/3\.csv: each worker that took it up"):
                cluster.compare(client, road, manifest.with_name("3.csv"))
