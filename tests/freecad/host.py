"""Runs pytest inside the real FreeCAD, with the workbench installed in a scratch home.

host.py [--window] [--italian] FILE [PYTEST OPTIONS...]
"""

import os
import pathlib
import signal
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]

# The Start page is a web view, which does not run as root.
PREFERENCES = """
import FreeCAD
FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General").SetString(
    "AutoloadModule", "PartWorkbench")
if {italian}:
    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General").SetString("Language", "Italian")
FreeCAD.saveParameter()
"""

SCRIPT = """
import os, sys, FreeCAD, pytest

def main():
    status = 3
    try:
        sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
        status = pytest.main({arguments!r})
        sys.stdout.flush()
    finally:
        with open({status!r}, "w") as file:
            file.write(str(int(status)))
        os._exit(0)

if FreeCAD.GuiUp:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, main)
else:
    main()
"""


def run(*arguments, window=False, italian=False):
    """Returns pytest's exit status. A crash of FreeCAD raises."""
    with tempfile.TemporaryDirectory() as folder:
        home = pathlib.Path(folder)
        environment = {key: value for key, value in os.environ.items()
                       if not key.startswith(("XDG_", "FREECAD_", "PYTHON", "QT_", "WAYLAND",
                                              "LANGUAGE"))}
        environment.update(HOME=folder, XDG_RUNTIME_DIR=folder, TMPDIR=folder, LC_ALL="C.UTF-8")

        def call(*command):
            with subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL,
                                  start_new_session=True) as process:
                try:
                    assert process.wait(600) == 0, command
                finally:
                    if process.poll() is None:
                        os.killpg(process.pid, signal.SIGKILL)

        build = pathlib.Path(os.environ.get("ROADLINT", ROOT / "build/roadlint")).parent
        call(ROOT / "plugin/freecad/install", build / "python/roadlint")
        script, status = home / "start.FCMacro", home / "status"
        script.write_text("import sys; sys.dont_write_bytecode = True" + SCRIPT.format(
            status=str(status), arguments=["-q", "-rsf", "-p", "no:cacheprovider",
                                           *map(str, arguments)]))
        if window:
            call("freecadcmd", "-c", PREFERENCES.format(italian=italian))
            call("xvfb-run", "-a", "-s", "-screen 0 1600x1000x24 -dpi 96",
                 "freecad", script)
        else:
            call("freecadcmd", script)
        return int(status.read_text())


if __name__ == "__main__":
    sys.exit(run(*(word for word in sys.argv[1:] if word not in ("--window", "--italian")),
                 window="--window" in sys.argv, italian="--italian" in sys.argv))
