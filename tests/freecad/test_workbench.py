import pathlib
import shutil

import pytest

import host

HERE = pathlib.Path(__file__).parent
pytestmark = pytest.mark.skipif(not shutil.which("freecadcmd"), reason="FreeCAD is not installed")


def test_objects_without_a_window():
    assert host.run(HERE / "object_cases.py", HERE / "file_cases.py") == 0


def test_the_window():
    assert host.run(HERE / "window_cases.py", window=True) == 0


def test_sight_past_solids():
    assert host.run(HERE / "sight_cases.py", window=True) == 0


def test_in_italian():
    assert host.run(HERE / "italian_cases.py", window=True, italian=True) == 0


def test_fixing():
    assert host.run(HERE / "fix_cases.py", window=True) == 0
