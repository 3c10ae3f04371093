"""The parts of compare, which need no cluster."""

import subprocess
import sys

import pytest

import roadlint
from roadlint import _core


@pytest.fixture
def study(samples, tmp_path):
    logs = [tmp_path / f"{number}.csv" for number in range(40)]
    for log in logs:
        log.write_bytes((samples / "messina_drive.csv").read_bytes())
    return str(samples / "messina.xml"), [(str(log), []) for log in logs]


def test_a_late_ticket_leaves_out_the_traces_that_will_not_be_drawn(study, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    road, logs = _core.open(study[0], {}), study[1]
    fleet = _core.Fleet(road, logs, {})
    first = fleet.ticket()
    fleet.add(_core.compare_part(road, logs[:28], {}, first))
    fleet.add(_core.compare_part(road, logs[28:33], {}, fleet.ticket()))
    early, late = (_core.compare_part(road, logs[33:], {}, each)
                   for each in (first, fleet.ticket()))
    assert len(late) < len(early) / 2
    fleet.add(late)
    merged, whole = fleet.finish(), roadlint.open(study[0]).compare(*(name for name, _ in logs))
    for format in ("json", "html", "view"):
        assert merged.render(format).decode() == whole.render(format)


def test_parts_that_do_not_belong_are_refused(study, samples, tmp_path):
    road, logs = _core.open(study[0], {}), study[1][:2]

    def part(road, logs, **options):
        return _core.compare_part(road, logs, options, _core.Fleet(road, logs, options).ticket())

    edited = tmp_path / "messina.xml"
    edited.write_bytes((samples / "messina.xml").read_bytes() + b"\n")
    good, fleet = part(road, logs[:1]), _core.Fleet(road, logs, {})
    for bad, words in [(part(road, logs[:1], wheelbase="3"), "the same options"),
                       (part(_core.open(str(edited), {}), logs[:1]), "of one road"),
                       (part(road, logs[1:]), "the logs that come next"),
                       (part(road, logs + logs), "the logs that come next"),
                       (good.replace(roadlint.__version__.encode(), b"0.0.0", 1), "this version"),
                       (good[:-1], "damaged"), (good[:-9] + b"x" + good[-8:], "damaged"),
                       (b"", "this version")]:
        with pytest.raises(roadlint.Error, match=words):
            fleet.add(bad)
    with pytest.raises(roadlint.Error, match="the same options"):
        _core.compare_part(road, logs, {"wheelbase": "3"}, fleet.ticket())
    fleet.add(good)
    with pytest.raises(roadlint.Error, match="only 1 of the 2 logs"):
        fleet.finish()


def test_compare_in_one_process_shows_progress_and_stops(study):
    road, logs, seen = roadlint.open(study[0]), [name for name, _ in study[1]], []
    road.compare(*logs[:3], progress=lambda done, stage: seen.append(done))
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 1)
    with pytest.raises(roadlint.Cancelled):
        road.compare(*logs, progress=lambda done, stage: done == 0)


def test_only_the_cluster_needs_dask():
    done = subprocess.run([sys.executable, "-c", """if True:
        import sys
        sys.modules["dask"] = sys.modules["distributed"] = None
        import roadlint
        print(len(roadlint.rules().render()) > 0)
        import roadlint.cluster"""], capture_output=True, text=True, timeout=60)
    assert done.stdout == "True\n"
    assert "install python3-distributed" in done.stderr.splitlines()[-1]
