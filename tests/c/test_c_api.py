import concurrent.futures
import ctypes
import json
import pathlib
import re
import subprocess

import pytest


@pytest.fixture
def build(roadlint):
    return pathlib.Path(roadlint.path).parent


@pytest.fixture
def library(build, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    loaded = ctypes.CDLL(str(build / "libroadlint.so"))
    loaded.roadlint_create.restype = ctypes.c_void_p
    loaded.roadlint_run.argtypes = ctypes.c_void_p, ctypes.c_char_p
    loaded.roadlint_response.argtypes = loaded.roadlint_destroy.argtypes = ctypes.c_void_p,
    loaded.roadlint_response.restype = loaded.roadlint_version.restype = ctypes.c_char_p
    return loaded


def send(library, request):
    context = library.roadlint_create()
    status = library.roadlint_run(context, request)
    response = json.loads(library.roadlint_response(context).decode())
    library.roadlint_destroy(context)
    assert response["status"] == status and (status == 2) == (response["error"] is not None)
    return response


def run(library, command, *arguments, **rest):
    return send(library, json.dumps({"schema": 1, "command": command,
                                     "arguments": [*map(str, arguments)], **rest}).encode())


def test_the_example(build):
    def verdict(radius):
        done = subprocess.run([build / "roadlint_c_example", radius], capture_output=True)
        response = json.loads(done.stdout)
        assert done.returncode == response["status"] and not done.stderr
        return response["error"] or next(
            finding["verdict"] for finding in response["result"]["alignments"][0]["findings"]
            if finding["rule"] == "dm2001/radius-min")

    # The least radius of class C is 118 m.
    assert (verdict("110"), verdict("500")) == ("fail", "pass")
    assert "radius_m: must be above zero" in verdict("-5")


def test_diff_takes_either_design_from_the_request(library, roadlint, samples):
    a, b = samples / "osovana.xml", samples / "osovana_r300.xml"
    response = run(library, "diff", a, "B", contents={"B": b.read_text()})
    assert response["status"] == 1
    assert response["result"]["alignments"] == roadlint.json("diff", a, b)["alignments"]


def test_it_answers_as_the_command_line_does(library, roadlint, samples):
    road = samples / "osovana.xml"
    for command in ("check", "inspect", "convert", "ideal"):
        assert run(library, command, road)["result"] == roadlint.json(command, road)
    assert run(library, "rules", format="md")["result"] == roadlint("rules", "--format=md").stdout
    assert library.roadlint_version().decode() in roadlint("--version").stdout


def test_a_scenario_from_a_file_or_from_memory(library, roadlint, samples):
    path = samples / "avoid_bend.json"
    expected = roadlint.json("avoid", path)["runs"]
    assert run(library, "avoid", path)["result"]["runs"] == expected
    name = str(samples / "not on disk")
    held = run(library, "avoid", name, contents={name: json.loads(path.read_text())})
    assert held["result"]["runs"] == expected


def test_every_command_is_known(library, roadlint):
    commands = re.findall(r"^  (\w+) ", roadlint("--help").stdout.split("Subcommands:")[1], re.M)
    assert "check" in commands
    for command in commands:
        assert "unknown command" not in (run(library, command)["error"] or "")


def test_the_manuals_request(library, root, samples, tmp_path):
    (tmp_path / "samples").symlink_to(samples)
    request = re.search("```json\n(.*?)```", (root / "docs/other-cad.md").read_text(), re.S)[1]
    response = send(library, request.encode())
    assert response["status"] == 1 and response["inputs"] == ["samples/osovana.xml"]
    assert "ROADLINT-FAIL" in (tmp_path / "findings.dxf").read_text()


def test_a_file_from_memory_in_several_threads(library, samples):
    def length(name):
        response = run(library, "check", name, contents={name: (samples / name).read_text()})
        return response["result"]["alignments"][0]["length_m"]

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        lengths = [*pool.map(length, 8 * ["osovana.xml", "tabella.csv"])]
    assert lengths == pytest.approx(8 * [1340.3, 1048.15 + 180 + 72 + 40.5], abs=0.01)


@pytest.mark.parametrize("request_, words", [
    (None, "NULL"), (b"", "request: parse error"), (b'{"\xff"}', "UTF-8"), (b"[" * 9999, "nested"),
    (b'{"command": "rules"}', 'add "schema": 1'),
    ({"command": "chek"}, "did you mean 'check'"),
    ({"command": "check"}, "too few arguments"),
    ({"command": "check", "arguments": ["none.xml"]}, "none.xml: cannot be opened"),
    ({"command": "check", "arguments": ["a"], "contents": {"b": "x"}}, "contents.b"),
    ({"command": "rules", "option": {}}, "did you mean 'options'"),
    ({"command": "rules", "options": {"clas": "C"}}, "did you mean 'class'"),
    ({"command": "convert", "arguments": ["a"], "format": "xlsx",
      "contents": {"a": "Type,Length\ntangent,100\n"}}, "not text")])
def test_a_bad_request_is_answered(library, request_, words, capfd):
    if isinstance(request_, dict):
        request_ = json.dumps({"schema": 1, **request_}).encode()
    assert words in send(library, request_)["error"]
    assert capfd.readouterr() == ("", "")


def test_what_an_output_loses_is_a_warning(library, samples):
    road = samples / "compliant_c1.xml"
    assert "only the plan" in run(library, "convert", road, outputs=["a.dxf"])["warnings"][0]
    assert run(library, "convert", road, outputs=["b.dxf", "b.unknown"])["status"] == 2
    assert run(library, "convert", road, outputs=["c.xml"])["warnings"] == []


def test_a_null_context(library):
    assert library.roadlint_run(None, b"{}") == 2
    assert "NULL" in json.loads(library.roadlint_response(None))["error"]
    library.roadlint_destroy(None)


def test_only_the_headers_are_exported(build, root):
    mangled = subprocess.check_output(["nm", "-D", "--defined-only", build / "libroadlint.so"])
    # Without parameters, a template's name has no return type before it.
    listed = subprocess.check_output(["c++filt", "--no-params"], input=mangled)
    symbols = re.findall(r"^\w+ [^A] (?:\w+ (?:name )?for )?([\w:]+).*@@(\w+)", listed.decode(),
                         re.M)
    assert all(name.startswith(("roadlint_", "roadlint::")) for name, _ in symbols)
    public = {name for name, node in symbols if node == "ROADLINT_1"}
    assert {name for name in public if "::" not in name} == set(
        re.findall(r"(roadlint_\w+)\(", (root / "plugin/c/include/roadlint.h").read_text()))
    assert {"roadlint::Error", "roadlint::Roads::open", "roadlint::version"} <= public
    words = set(re.findall(r"\w+", (root / "plugin/include/roadlint/roadlint.h").read_text()))
    assert all(name.split("::")[1] in words for name in public if "::" in name)


def test_only_text_for_people_follows_the_language(library, samples):
    options = {"lang": "it", "emax": 8}
    response = run(library, "check", samples / "osovana.xml", options=options, format="text")
    assert "NON CONFORME" in response["result"] and "is not used" in response["warnings"][0]
    assert "cannot be opened" in run(library, "check", "absent.xml", options=options)["error"]
