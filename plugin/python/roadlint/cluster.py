"""``compare`` and ``screen`` on a Dask cluster, with the result that one process gives.

Workers open files by the paths given here, so they need the same files at the same paths, and the
same roadlint. A worker that sees anything else stops the run with ``roadlint.Error``.
"""

from __future__ import annotations

import collections
import contextlib
import dataclasses
import functools
import os
import stat
import uuid
from typing import Any, Iterable, Iterator, Optional

from . import Cancelled, Error, Result, _core, _Log, _logs, _Option, _options, _Path, _Progress


class _Words:
    def __init__(self, options: dict[str, str]) -> None:
        self.lang = _core.language_of(options, "")

    def tr(self, english: str, *arguments: object) -> str:
        return _core.tr(english, self.lang).format(*arguments)


try:
    import distributed
except ImportError as _cause:
    raise ImportError(_Words({}).tr(
        "roadlint.cluster needs Dask's package 'distributed'; on Debian, install "
        "python3-distributed"), name="distributed") from _cause

__all__ = ["compare", "screen"]

# A task is long enough to hide Dask's overhead, and short enough that little is lost with a worker.
_BATCH_BYTES = 32 << 20
_BATCH_LOGS = 200
_TASKS_A_THREAD = 4

_Stamp = Optional[tuple[int, int]]
_Columns = list[tuple[str, Any]]


def _stamp(path: str) -> _Stamp:
    """Size and time of change, to the second: these are the same through any mount."""
    try:
        state = os.stat(path)
    except (OSError, ValueError):
        return None
    readable = stat.S_ISREG(state.st_mode) and os.access(path, os.R_OK)
    return (state.st_size, int(state.st_mtime)) if readable else None


def _stamps(subject: str, options: dict[str, str]) -> dict[str, _Stamp]:
    """Of the road or network, and of whatever beside it or among the options is a file."""
    stem, extension = os.path.splitext(subject)
    others = [value for name, value in options.items() if name != "manifest"]
    if extension.lower() == ".shp":
        others += [stem + each for part in (".dbf", ".prj", ".cpg")
                   for each in (part, part.upper())]
    return {subject: _stamp(subject), **{path: found for path in others if (found := _stamp(path))}}


@dataclasses.dataclass(frozen=True)
class _Task:
    """As one object, which Dask does not search for its own keys."""

    run: str
    subject: str
    options: dict[str, str]
    files: dict[str, _Stamp]

    @contextlib.contextmanager
    def same_files(self) -> Iterator[None]:
        self._require_same_files()
        yield
        self._require_same_files()

    def _require_same_files(self) -> None:
        for path, stamp in self.files.items():
            if (seen := _stamp(path)) == stamp:
                continue
            words, worker = _Words(self.options), distributed.get_worker().address
            if seen is None:
                raise Error(words.tr(
                    "{}: the worker at {} cannot read it; give a path that is the same on every "
                    "machine", path, worker))
            raise Error(words.tr(
                "{}: the worker at {} sees another file there, or it has changed since the run "
                "began", path, worker))


@dataclasses.dataclass(frozen=True)
class _CompareTask(_Task):
    logs: list[tuple[str, _Columns]]
    ticket: bytes


@functools.lru_cache(maxsize=1)
def _road(run: str, path: str, options: tuple[tuple[str, str], ...]) -> _core.Roads:
    """Once a run on each worker."""
    return _core.open(path, dict(options))


def _compare_part(task: _CompareTask) -> bytes:
    with task.same_files():
        try:
            road = _road(task.run, task.subject, tuple(task.options.items()))
            return _core.compare_part(road, task.logs, {}, task.ticket)
        except Error as cause:
            raise Error(_Words(task.options).tr(
                "on the worker at {}: {}", distributed.get_worker().address, cause)) from None


def _screen_part(task: _Task, index: int, count: int) -> bytes:
    worker = distributed.get_worker()
    state = worker.state.tasks.get(worker.get_current_task())
    options = {"threads": str(worker.state.nthreads), **task.options}
    with task.same_files():
        return _core.screen_part(task.subject, index, count, options,
                                 lambda done, stage: getattr(state, "state", "") != "cancelled")


class _Run:
    """The tasks of one call, oldest first. Those that are left when it ends are cancelled."""

    def __init__(self, client: Any, options: dict[str, _Option], progress: _Progress) -> None:
        given = _options(options)
        self.words = _Words(given)
        if not isinstance(client, distributed.Client):
            raise TypeError(self.words.tr("the first argument must be a distributed.Client"))
        self.options = {**given, "lang": self.words.lang}  # a worker may have another locale
        self.name = uuid.uuid4().hex
        self.client, self.progress = client, progress
        self.pending: collections.deque[tuple[Any, str]] = collections.deque()
        self._submitted = 0

    def __enter__(self) -> _Run:
        return self

    def __exit__(self, *_: object) -> None:
        for future, _subject in self.pending:
            future.release()

    def threads(self) -> int:
        return max(1, int(sum(self.client.nthreads().values())))

    def submit(self, subject: str, *call: Any, **placing: Any) -> None:
        self._submitted += 1
        key = f"roadlint{call[0].__name__}-{self.name}-{self._submitted}"
        future = self.client.submit(*call, key=key, priority=-self._submitted, **placing)
        self.pending.append((future, subject))

    def report(self, done: float, stage: str) -> None:
        answer = None if self.progress is None else self.progress(done, stage)
        if answer is not None and not answer:
            raise Cancelled("cancelled")

    def take(self, done: float, stage: str) -> bytes:
        """The oldest part. Dask runs it again elsewhere if its worker is lost."""
        future, subject = self.pending[0]
        self.report(done, stage)
        while not future.done():
            try:
                distributed.wait([future], timeout=0.2)
            except distributed.TimeoutError:
                self.report(done, stage)
        try:
            part: bytes = future.result()
        except distributed.KilledWorker as cause:
            raise Error(self.words.tr(
                "{}: each worker that took it up was lost; they may lack memory",
                subject)) from cause
        self.pending.popleft()[0].release()
        return part


def _batches(sizes: list[int], threads: int) -> Iterable[range]:
    most = min(_BATCH_BYTES, sum(sizes) / (_TASKS_A_THREAD * threads))
    start, size = 0, 0
    for end, each in enumerate(sizes, 1):
        size += each
        if size >= most or end - start == _BATCH_LOGS or end == len(sizes):
            yield range(start, end)
            start, size = end, 0


def compare(client: Any, road: _Path, *logs: _Log, progress: _Progress = None,
            **options: _Option) -> Result:
    """``roadlint.open(road, **options).compare(*logs)``, with the logs read on the workers."""
    with _Run(client, options, progress) as run:
        path = os.fspath(road)
        shared = _stamps(path, run.options)
        given = _logs(logs, options)
        fleet = _core.Fleet(_core.open(path, run.options), given, {})
        enrolled = [given[index] if given else (str(log), []) for index, log in fleet.logs()]
        stamps = {name: _stamp(name) for name, columns in enrolled if not columns}
        sizes = [sum(values.nbytes for _, values in columns) if columns
                 else (stamps[name] or (0, 0))[0] for name, columns in enrolled]
        threads = run.threads()
        waiting = collections.deque(_batches(sizes, threads))
        count, stage = len(waiting), run.words.tr("comparing the drives")
        for done in range(count):
            # Only so many at once, which bounds the parts that wait for their turn to be merged.
            threads = run.threads() if done % threads == 0 else threads
            while waiting and len(run.pending) < _TASKS_A_THREAD * threads:
                batch = [enrolled[i] for i in waiting.popleft()]
                files = {name: stamps[name] for name, columns in batch if not columns}
                run.submit(", ".join(name for name, _ in batch), _compare_part, _CompareTask(
                    run.name, path, run.options, {**shared, **files}, batch, fleet.ticket()))
            fleet.add(run.take(done / count, stage))
        run.report(1, stage)
        return Result(fleet.finish())


def screen(client: Any, network: _Path, *, parts: int | None = None, progress: _Progress = None,
           **options: _Option) -> Result:
    """``roadlint.screen(network, **options)``, with the routes shared among the workers.

    There is one part for each worker, on all its threads, unless ``parts`` says otherwise. Each
    part reads the whole network.
    """
    with _Run(client, options, progress) as run:
        if parts is not None and parts < 1:
            raise Error(run.words.tr("there must be at least one part"))
        path = os.fspath(network)
        task = _Task(run.name, path, run.options, _stamps(path, run.options))
        workers = list(client.nthreads())
        count = parts or max(1, len(workers))
        for index in range(count):
            # Dask would put two parts on a worker that has two threads, and each would use both.
            placing = ({"workers": [workers[index]], "allow_other_workers": True}
                       if count == len(workers) else {})
            run.submit(path, _screen_part, task, index, count, **placing)
        stage = run.words.tr("screening the routes")
        done = [run.take(index / count, stage) for index in range(count)]
        run.report(1, stage)
        return Result(_core.merge_screen_parts(done))
