"""Runs the commands of the README and the walk-throughs, in order, in a folder with samples/.

A command must exit as its comment says ("# exits with 1"), or else with 0 or 1, and write each of
its outputs. A block without a language shows the start of what the first command of the block
before it prints.
"""

import pathlib
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading

import pytest

from pages import ROOT, blocks_of

PAGES = "README.md", "docs/designer.md", "docs/auditor.md", "docs/analyst.md"
# These change the machine, or run this test. test_setup.py and test_package.py cover them.
NOT_RUN = re.compile(r"\./setup (test|package|freecad|qgis)\b|sudo apt install ")


def watch_once(words, folder):
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                          encoding="utf-8") as process:
        patience = threading.Timer(120, process.kill)
        patience.start()
        checked = any(" checked: " in line for line in process.stderr)
        patience.cancel()
        process.send_signal(signal.SIGINT)
        return subprocess.CompletedProcess(words, process.wait() if checked else 2, "", "")


def run_line(line, roadlint):
    program, *arguments = shlex.split(line, comments=True)
    assert program in ("roadlint", "build/roadlint", "./setup"), line
    # ./setup builds and runs build/roadlint, which may not be the program under test.
    through_setup = program == "./setup" and pathlib.Path(roadlint.path) == ROOT / "build/roadlint"
    words = [ROOT / "setup" if through_setup else roadlint.path, *arguments]
    outputs = [roadlint.folder / name for flag, name in zip(words, words[1:]) if flag == "-o"]
    for output in outputs:
        output.unlink(missing_ok=True)
    if "--watch" in arguments:
        done = watch_once(words, roadlint.folder)
    else:
        done = subprocess.run(words, cwd=roadlint.folder, capture_output=True, encoding="utf-8",
                              timeout=600)
    stated = re.search(r"#.*exits with (\d)", line)
    assert done.returncode in ((int(stated[1]),) if stated else (0, 1)), (line, done.stderr)
    assert done.stdout or outputs, line
    assert all(output.stat().st_size > 0 for output in outputs), line
    return done.stdout


def pattern_of(shown):
    """Three dots stand for any lines, or for the rest of one. Columns may have any width."""
    lines = ["(?:.*\n)*?" if line == "..." else
             re.escape(line[:-3]) + ".*\n" if line.endswith("...") else re.escape(line) + "\n"
             for line in shown.splitlines()]
    return re.sub(r"(\\ ){2,}", " +", "".join(lines))


@pytest.mark.parametrize("page", PAGES)
def test_the_commands_run(page, roadlint, samples):
    shutil.copytree(samples, roadlint.folder / "samples")
    printed = []
    for language, text in blocks_of(page):
        if language == "sh":
            lines = text.replace("\\\n", " ").splitlines()
            printed = [run_line(line, roadlint) for line in lines
                       if line.strip() and not NOT_RUN.match(line)] or printed
        elif language == "python":
            subprocess.run([sys.executable, "-B", "-c", text], cwd=roadlint.folder, check=True,
                           timeout=300)
        elif not language:
            assert re.match(pattern_of(text), printed[0]), f"{page} should show:\n{printed[0]}"
    assert printed
