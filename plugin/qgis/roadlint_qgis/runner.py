"""Starts job.py, passes its progress on, and stops it when the user cancels."""

import json
import os
import pathlib
import selectors
import subprocess
import sysconfig
from typing import Any, Iterator

from qgis.core import QgsProcessingException

import roadlint

from .words import tr


def _python() -> str:
    """The one that QGIS embeds. Here sys.executable is whichever comes first on PATH."""
    return os.path.join(sysconfig.get_config_var("BINDIR"),
                        "python" + sysconfig.get_python_version())


def _messages(process: Any, feedback: Any) -> Iterator[dict[str, Any]]:
    rest = b""
    with selectors.DefaultSelector() as selector:
        selector.register(process.stdout, selectors.EVENT_READ)
        while True:
            if feedback.isCanceled():
                process.terminate()
            if selector.select(timeout=0.1):
                if not (more := process.stdout.read(1 << 20)):
                    return
                *lines, rest = (rest + more).split(b"\n")
                yield from map(json.loads, lines)


def run(job: dict[str, Any], scratch: str, feedback: Any) -> dict[str, Any]:
    """The job's last message. Unless there is one, the outputs are as they were."""
    order, log = pathlib.Path(scratch, "job.json"), pathlib.Path(scratch, "job.log")
    order.write_text(json.dumps({**job, "reading": tr("reading the road"),
                                 "checking": tr("checking the road")}))
    command = [_python(), "-I", "-B", str(pathlib.Path(__file__).with_name("job.py")),
               str(pathlib.Path(roadlint.__file__).parents[1]), str(order)]
    last: dict[str, Any] = {}
    with log.open("wb") as errors, subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors, bufsize=0,
            env={**os.environ, "TMPDIR": scratch}, start_new_session=True) as process:
        for message in _messages(process, feedback):
            if "stage" in message:
                if message["stage"] != last.get("stage"):
                    feedback.setProgressText(message["stage"])
                feedback.setProgress(100 * message["done"])
            last = message
    if "summary" in last:
        return last
    require_not_cancelled(feedback)
    raise QgsProcessingException(last.get("error", "").replace(scratch + os.sep, "") or tr(
        "roadlint stopped unexpectedly, with status {}: {}", process.returncode,
        log.read_text(errors="replace")[-2000:]))


def require_not_cancelled(feedback: Any) -> None:
    if feedback.isCanceled():
        raise QgsProcessingException(tr("Cancelled: nothing was written."))
