"""./setup on machines that are played by stub commands. Nothing is installed or built."""

import os
import shutil
import subprocess

import pytest

TOOLS = "awk bash cat dirname env flock grep mkdir nproc readlink sed".split()
STUBS = {
    "id": 'echo "$USER_ID"',
    "sudo": '[ -z "$REFUSE" ] || exit 1; [ "$1" != -n ] || shift; exec "$@"',
    "dpkg-query": 'printf "%s\\n" "${@:3}" | grep -vxFf "$STATE/missing" | sed "s/^/installed /"',
    "apt-cache": 'for p in "${@:2}"; do [ "$p" = "$UNKNOWN" ] || printf "$p:\\n  Candidate: 1\\n"\n'
                 'done',
    "apt-get": '[ "$1" = install ] || exit 0; [ -z "$OFFLINE" ] || exit 100\n'
               '[[ " $* " != *" $UNKNOWN "* ]] || exit 100\n'
               'for p; do sed -i "/^$p\\$/d" "$STATE/missing"; done',
    "cmake": 'echo noise; echo "ccache off: $CCACHE_DISABLE" >>"$STATE/log"\n'
             '[ -z "$NO_LIBRARY" ] || exit 1; : >build/build.ninja',
    "ctest": "",
    "cpack": 'echo "CPack: - package: $PWD/roadlint_1_all.deb generated."',
}


class Machine:
    def __init__(self, root, folder):
        self.folder, self.checkout = folder, folder / "a checkout"
        self.commands = folder / "bin"
        self.commands.mkdir()
        shutil.copytree(root / "cmake/packages", self.checkout / "cmake/packages")
        shutil.copy(root / "setup", self.checkout)
        for tool in TOOLS:
            (self.commands / tool).symlink_to(shutil.which(tool))
        for name, body in STUBS.items():
            self.stub(self.commands / name, body)
        self.stub(self.checkout / "build/roadlint", 'printf "%s|" "$PWD" "$@"; exit 1')
        for host in "freecad", "qgis":
            self.stub(self.checkout / "plugin" / host / "install", "echo /its/folder")
        self.lack()

    def stub(self, path, body):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f'#!/bin/bash\necho "{path.name} $*" >>"$STATE/log"\n{body}\n')
        path.chmod(0o755)

    def lack(self, *packages):
        (self.folder / "missing").write_text("".join(f"{each}\n" for each in packages))

    def remove(self, *commands):
        for command in commands:
            (self.commands / command).unlink()

    def setup(self, *arguments, status=0, **variables):
        (self.folder / "log").write_text("")
        given = {"PATH": self.commands, "STATE": self.folder, "HOME": self.folder, "USER_ID": 1000,
                 "UNKNOWN": "none", **variables}
        done = subprocess.run([self.checkout / "setup", *arguments], cwd=self.folder, timeout=60,
                              env={name: str(value) for name, value in given.items()},
                              capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        self.log = (self.folder / "log").read_text()
        return done


@pytest.fixture
def machine(root, tmp_path):
    return Machine(root, tmp_path)


def test_help_does_nothing_else(machine):
    assert "./setup package" in machine.setup("--help").stdout
    assert machine.log == ""


def test_arguments_output_and_status_are_roadlints(machine):
    done = machine.setup("check", "a road.xml", status=1)
    assert done.stdout == f"{machine.folder}|check|a road.xml|"
    assert "sudo" not in machine.log and "apt-get" not in machine.log


@pytest.mark.parametrize("user", [0, 1000])
def test_only_what_is_missing_is_installed(machine, user):
    machine.lack("g++", "libgdal-dev", "qgis")
    machine.setup(USER_ID=user)
    assert "apt-get install -y -qq --no-install-recommends g++ libgdal-dev\n" in machine.log
    assert ("sudo" in machine.log) == (user != 0)
    assert (machine.folder / "missing").read_text() == "qgis\n"


@pytest.mark.parametrize("sudo", ["absent", "refusing"])
def test_without_root_it_lists_and_goes_on(machine, sudo):
    machine.lack("ccache")
    if sudo == "absent":
        machine.remove("sudo")
    said = machine.setup(REFUSE=1).stderr
    assert "administrator to run: apt-get install ccache\n" in said and "setup: built" in said
    assert "ccache" not in machine.setup(REFUSE=1).stderr and "sudo" not in machine.log
    machine.lack("ccache", "libzip-dev")
    said = machine.setup(REFUSE=1, NO_LIBRARY=1, status=2).stderr
    assert "apt-get install ccache libzip-dev" in said.splitlines()[-2]


def test_a_name_that_apt_does_not_know(machine):
    machine.lack("libfmt-dev", "libzip-dev")
    said = machine.setup(USER_ID=0, UNKNOWN="libzip-dev").stderr
    assert "install their equivalents: libzip-dev\n" in said and "setup: built" in said
    assert (machine.folder / "missing").read_text() == "libzip-dev\n"


def test_another_system(machine):
    machine.remove("dpkg-query", "apt-get", "apt-cache")
    said = machine.setup("python").stderr
    assert " libgdal-dev " in said and " pybind11-dev " in said and "built the module" in said
    assert "cmake --install" in machine.setup("package", status=2).stderr
    machine.remove("cmake")
    assert "cmake is not installed" in machine.setup(status=2).stderr


def test_ci_does_not_go_on_without_a_package(machine):
    machine.lack("qgis")
    machine.setup("test", "-R", "x", USER_ID=0, OFFLINE=1)
    assert machine.log.endswith("-R x\n")
    assert "qgis" in machine.setup("test", USER_ID=0, OFFLINE=1, CI="true", status=2).stderr
    assert "ctest" not in machine.log


@pytest.mark.parametrize("job, said", [("freecad", "workbench in /its/folder"),
                                       ("qgis", "plugin in /its/folder"),
                                       ("package", "build/roadlint_1_all.deb")])
def test_the_other_jobs(machine, job, said):
    assert said in machine.setup(job).stderr
    assert "cmake --build --preset python" in machine.log and "ccache off: \n" in machine.log


def test_a_home_that_is_not_ours(machine):
    foreign = "/"
    if os.geteuid() == 0:
        foreign = machine.folder / "home"
        foreign.mkdir()
        os.chown(foreign, 65534, 65534)
    for home in foreign, "/nonexistent":
        machine.setup(HOME=home)
        assert "ccache off: 1" in machine.log
        assert "not a folder of yours" in machine.setup("freecad", HOME=home, status=2).stderr
        assert machine.log == ""
