"""One command, in a process of its own, so that it can be stopped at any point.

Its arguments are the folder of the Python module and a JSON file that says what to do. It answers
in lines of JSON. It does not import QGIS.
"""

import json
import pathlib
import signal
import sys
from typing import Any, Callable

WRITING_FROM = 0.85


def say(**message: Any) -> None:
    print(json.dumps(message), flush=True)


def between(start: float, end: float) -> Callable[[float, str], None]:
    return lambda done, stage: say(done=start + done * (end - start), stage=stage)


def work(job: dict[str, Any]) -> None:
    import roadlint

    options = job["options"]
    try:
        if job["command"] == "screen":
            result = roadlint.screen(job["subject"], progress=between(0, WRITING_FROM), **options)
        else:
            say(done=0, stage=job["reading"])
            roads = roadlint.open(job["subject"], **options)
            if job["command"] == "check":
                say(done=0.3, stage=job["checking"])
                result = roads.check()
            else:
                result = roads.compare(*job["logs"], progress=between(0.1, WRITING_FROM))
        summary = result.render()
        # Until here SIGTERM ends the process. From here it stops `write`, which then removes its
        # drafts, and it comes too late once they are all in place.
        stopped: list[int] = []
        signal.signal(signal.SIGTERM, lambda number, frame: stopped.append(number))
        report = between(WRITING_FROM, 1)

        def go_on(done: float, stage: str) -> bool:
            report(done, stage)
            return not stopped

        losses = result._write(*job["outputs"], progress=go_on)
        say(summary=summary, failed=result.failed, warnings=losses + result.warnings,
            errors=result.errors)
    except roadlint.Error as error:
        say(error=str(error))
    except roadlint.Cancelled:
        pass


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    work(json.loads(pathlib.Path(sys.argv[2]).read_text()))
