"""Places that cannot be written, and a machine that runs out of room."""

import os
import resource
import shutil
import signal
import subprocess

import pytest
import roadlint as api


@pytest.fixture
def road(samples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copy(samples / "osovana.xml", "road.xml")


def limited(program, *arguments, limit, to, **streams):
    def lower():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(limit, (to, to))
    return subprocess.run([program.path, *arguments], preexec_fn=lower, timeout=300, text=True,
                          **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams})


def test_what_is_not_a_file_of_its_own(road, tmp_path):
    os.mkdir("folder.xml")
    os.mkfifo("pipe.xml")
    os.link(road, "hard.xml")
    os.symlink("loop.xml", "loop.xml")
    before = sorted(os.listdir())
    result = api.open(road).convert()
    for name, words in [("folder.xml", "not an ordinary"), ("pipe.xml", "not an ordinary"),
                        ("hard.xml", "is an input"), ("loop.xml", "cannot be written"),
                        ("road.xml/a.xml", "cannot be written"), ("", "is empty"),
                        ("x" * 300 + ".xml", "cannot be written")]:
        with pytest.raises(api.Error, match=words):
            result.write("good.json", name)
    assert sorted(os.listdir()) == before


@pytest.mark.skipif(os.geteuid() == 0, reason="root may write anything")
def test_a_read_only_file(road, tmp_path):
    (tmp_path / "r.json").touch(0o444)
    with pytest.raises(api.Error, match="read-only"):
        api.open(road).check().write("r.json")


def test_names_that_are_not_utf8(road):
    name = os.fsdecode(b"Forl\xec")
    os.rename(road, name + ".xml")
    result = api.open(name + ".xml").check()
    result.write(*(f"{name}.{each}" for each in ("json", "html", "pdf", "xlsx", "gpkg")))
    assert len(os.listdir()) == 6 and result.data()["source"]["path"].startswith("Forl")


def test_no_draft_is_on_disk_while_a_report_is_drawn(road):
    seen = set()
    api.open(road).check().write("a.json", "b.html", progress=lambda *_: seen.update(os.listdir()))
    assert seen == {road}


def test_a_full_disk_keeps_the_earlier_report(roadlint, road, tmp_path):
    (tmp_path / "r.html").write_text("earlier")
    done = limited(roadlint, "check", road, "-o", "r.html", limit=resource.RLIMIT_FSIZE, to=4096)
    assert done.returncode == 2 and "r.html: cannot be written" in done.stderr
    assert sorted(os.listdir()) == ["r.html", road]
    assert (tmp_path / "r.html").read_text() == "earlier"


def test_standard_output_that_is_full_or_closed(roadlint, road):
    command = [roadlint.path, "inspect", road]
    with open("/dev/full", "w") as full:
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2 and "standard output cannot be written" in done.stderr
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*command, "--format", "json", "-o", "r.json"], stdout=writer)
    os.close(writer)
    assert done.returncode == -signal.SIGPIPE and sorted(os.listdir()) == ["r.json", road]


@pytest.mark.skipif("ROADLINT_SANITIZED" in os.environ, reason="a sanitizer needs all addresses")
def test_running_out_of_memory(roadlint, tmp_path):
    with open(tmp_path / "large.xml", "wb") as sparse:
        sparse.truncate(1900 << 20)
    done = limited(roadlint, "check", tmp_path / "large.xml", limit=resource.RLIMIT_AS, to=1 << 30)
    assert done.returncode == 2 and "out of memory" in done.stderr
