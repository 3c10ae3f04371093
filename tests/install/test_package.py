"""Builds the .deb, unpacks it in a scratch folder, and uses it from there."""

import os
import pathlib
import re
import shutil
import subprocess
import sys

import pytest

from pages import ROOT, blocks_of

BUILD = pathlib.Path(os.environ.get("ROADLINT", ROOT / "build/roadlint")).parent
pytestmark = pytest.mark.skipif("ROADLINT_SANITIZED" in os.environ or not shutil.which("dpkg-deb"),
                                reason="needs Debian, and a build that can be shipped")


def run(*command, cwd, status=0, **variables):
    environment = {"PATH": "/usr/bin:/bin", "HOME": cwd, "LC_ALL": "C.UTF-8", **variables}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, timeout=600,
                          stdin=subprocess.DEVNULL, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    run(shutil.which("cpack"), "--config", BUILD / "CPackConfig.cmake", "-B", folder, cwd=folder)
    return next(folder.glob("roadlint_*.deb"))


@pytest.fixture(scope="module")
def usr(package):
    run("dpkg-deb", "-x", package, "più spazio", cwd=package.parent)
    return package.parent / "più spazio/usr"


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")
            if path.is_file() and "__pycache__" not in path.parts}


def options_in_help(roadlint):
    commands = re.findall(r"^  (\w+)  ", roadlint("--help").stdout, re.M)
    assert "check" in commands
    option = re.compile(r"^  (?:-\w,)?(--[\w-]+)", re.M)
    return {command: set(option.findall(roadlint(command, "-h").stdout)) for command in commands}


def test_dependencies(package, tmp_path):
    depends = run("dpkg-deb", "-f", package, "Depends", cwd=tmp_path).stdout
    minor = sys.version_info.minor
    for needed in ("libgdal", "libocct-data-exchange", "libpangocairo", "fonts-liberation",
                   "proj-data", "python3-numpy", f"python3 (>= 3.{minor}~)",
                   f"python3 (<< 3.{minor + 1})"):
        assert needed in depends
    assert not re.search("freecad|qgis|-dev|roadlint", depends)


def test_the_main_job(usr, tmp_path):
    program = usr / "bin/roadlint"
    assert f"libroadlint.so.1 => {usr}/" in run("ldd", program, cwd=tmp_path).stdout
    starts = {"a.pdf": b"%PDF", "a.html": b"<!doctype", "a.xlsx": b"PK", "a.gpkg": b"SQLite"}
    done = run(program, "check", usr / "share/roadlint/samples/osovana.xml", "--class", "C2",
               *(f"-o{name}" for name in starts), cwd=tmp_path, status=1)
    assert "dm2001/radius-after-tangent" in done.stdout
    for name, start in starts.items():
        assert (tmp_path / name).read_bytes().lower().startswith(start.lower())


def test_no_library_is_looked_for_in_the_current_folder_or_the_checkout(usr, tmp_path):
    for binary in (usr / "bin/roadlint", BUILD / "roadlint", *usr.rglob("*.so*"),
                   *(BUILD / "python").rglob("*.so*")):
        dynamic = run("readelf", "-d", binary, cwd=tmp_path).stdout
        for path in re.findall(r"PATH.*\[(.*)\]", dynamic):
            assert all(entry.startswith("$ORIGIN") for entry in path.split(":")), binary


def test_the_python_module(usr, samples, tmp_path):
    script = ("import roadlint, sys; print(roadlint.__file__, roadlint.open(sys.argv[1]).check()"
              ".data()['alignments'][0]['name'])")
    done = run(sys.executable, "-B", "-c", script, samples / "osovana.xml", cwd=tmp_path,
               PYTHONPATH=usr / "lib/python3/dist-packages")
    assert done.stdout == f"{usr}/lib/python3/dist-packages/roadlint/__init__.py Osovana\n"


def test_the_plugins_are_whole_and_beside_their_hosts_own(usr, roadlint):
    version = roadlint("--version").stdout.split()[1]
    workbench = usr / "share/freecad/Mod/roadlint"
    plugin = usr / "share/qgis/python/plugins/roadlint_qgis"
    assert files_in(workbench) == files_in(ROOT / "plugin/freecad") - {"install"} | {"LICENSE"}
    assert files_in(plugin) == files_in(ROOT / "plugin/qgis/roadlint_qgis") | {"roadlint.svg"}
    assert f"<version>{version}<" in (workbench / "package.xml").read_text()
    assert f"\nversion={version}\n" in (plugin / "metadata.txt").read_text()
    for host, folder, its_own in ("freecad", workbench, "Part"), ("qgis", plugin, "processing"):
        if shutil.which(host):
            assert ("/usr" / folder.parent.relative_to(usr) / its_own).is_dir()


def test_headers_and_manual(usr):
    assert files_in(usr / "include") == {"roadlint.h", "roadlint/roadlint.h"}
    manual = usr / "share/doc/roadlint"
    for page in manual / "README.md", *(manual / "docs").rglob("*.md"):
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), (page.name, link)
    assert (manual / "schemas/project.schema.json").exists() and (manual / "copyright").exists()


def build_project(usr, folder, lists):
    (folder / "CMakeLists.txt").write_text(lists)
    cmake = shutil.which("cmake")
    run(cmake, "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={usr}", cwd=folder)
    commands = run(cmake, "--build", "build", "--verbose", cwd=folder).stdout
    assert str(ROOT) not in commands and not re.search("gdal|fmt|TKernel", commands)
    return folder / "build/gate"


def test_a_cpp_project(usr, samples, tmp_path):
    blocks = dict(blocks_of("docs/install.md"))
    (tmp_path / "gate.cpp").write_text(blocks["cpp"])
    gate = build_project(usr, tmp_path, blocks["cmake"])
    assert "FAIL" in run(gate, samples / "osovana.xml", cwd=tmp_path, status=1).stdout
    assert "absent.xml" in run(gate, "absent.xml", cwd=tmp_path, status=2).stderr


def test_a_c_project(usr, tmp_path):
    shutil.copy(ROOT / "plugin/c/example.c", tmp_path / "gate.c")
    lists = dict(blocks_of("docs/install.md"))["cmake"].replace("CXX", "C").replace(".cpp", ".c")
    gate = build_project(usr, tmp_path, lists)
    assert "dm2001/radius-min" in run(gate, "50", cwd=tmp_path, status=1).stdout


def test_man_pages_and_completions_have_every_option(usr, roadlint, tmp_path):
    options = options_in_help(roadlint)
    for folder, heading in ("man1", "OPTIONS"), ("it/man1", "OPZIONI"):
        done = run("man", "--warnings", "-l", usr / "share/man" / folder / "roadlint.1.gz",
                   cwd=tmp_path)
        assert done.stderr == "" and f"\n{heading}\n" in done.stdout
        assert set.union(*options.values()) <= set(re.findall(r"--[\w-]+", done.stdout))
    for command, names in options.items():
        assert in_bash(usr, tmp_path, f"{command} --") == names


def in_bash(usr, folder, typed):
    script = ('source "$0"; compopt() { echo road.xml; }; COMP_WORDS=(roadlint "$@"); COMP_CWORD=$#'
              '; _roadlint; echo "${COMPREPLY[@]}"')
    return set(run("bash", "-c", script, usr / "share/bash-completion/completions/roadlint",
                   *typed.replace("=", " = ").split(" "), cwd=folder).stdout.split())


def in_fish(usr, folder, typed):
    done = run("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]",
               usr / "share/fish/vendor_completions.d/roadlint.fish", f"roadlint {typed}",
               cwd=folder)
    return {line.split("\t")[0].split("=")[-1] for line in done.stdout.splitlines()}


def in_zsh(usr, folder, typed):
    """zsh completes only at a terminal. The line is completed there, and then written down."""
    (folder / ".zshrc").write_text(
        f"fpath=('{usr}/share/zsh/vendor-completions' $fpath); autoload compinit; compinit -uC\n"
        "roadlint() { print -r -- $@[-1] >completed; exit }\n")
    script = 'zmodload zsh/zpty; zpty z zsh -di; zpty -w z "$1"; zpty -r z >/dev/null'
    run("zsh", "-f", "-c", script, "zsh", f"roadlint {typed}\t", cwd=folder, TERM="xterm")
    return {(folder / "completed").read_text().strip().split("=")[-1]}


@pytest.mark.parametrize("shell", [in_bash, in_fish, in_zsh])
def test_completion(shell, usr, tmp_path):
    if not shutil.which(shell.__name__[3:]):
        pytest.skip("that shell is not installed")
    (tmp_path / "road.xml").touch()
    for typed, expected in [("--lang it chec", "check"), ("check a --standard aas", "aashto2011"),
                            ("check --traffic=le", "left"), ("fix --format po", "polygon"),
                            ("check --existing roa", "road.xml"), ("check a -o roa", "road.xml"),
                            ("rules dm2001/clothoid-op", "dm2001/clothoid-optical")]:
        assert expected in shell(usr, tmp_path, typed), typed
    assert "road.xml" not in shell(usr, tmp_path, "check --emax roa")
