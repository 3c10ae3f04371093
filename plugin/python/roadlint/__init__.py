"""Check road alignments against design standards and for consistency.

Options are those of the command line, with ``_`` for ``-`` and ``road_class`` for ``--class``.
Calls that read, check or write release the GIL. Names that begin with ``_`` serve the plugins that
come with roadlint, and may change in any release.
"""

from __future__ import annotations

import json
import operator
import os
import warnings as _warnings
from typing import (TYPE_CHECKING, Any, Callable, Iterator, Literal, Mapping, Optional, Union,
                    overload)

from . import _core
from ._core import Cancelled, Error

if TYPE_CHECKING:
    import numpy
    import numpy.typing

__all__ = ["Cancelled", "Error", "Result", "Roads", "avoid", "build", "calibrate", "open", "parse",
           "rules", "screen"]
__version__ = _core.version()

_Path = Union[str, "os.PathLike[str]"]
_Log = Union[_Path, Mapping[str, Any]]
_Option = Union[_Path, float, bool, None]
_Binary = Literal["pdf", "xlsx", "gpkg"]
_Progress = Optional[Callable[[float, str], Optional[bool]]]


def _text_of(name: str, value: object) -> str:
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, (list, tuple, set, dict)):
        raise TypeError(f"{name} takes text, a path, a number or a bool, not a "
                        f"{type(value).__name__}; join several items with ';'")
    return str(value)


def _options(options: Mapping[str, _Option]) -> dict[str, str]:
    return {"class" if name == "road_class" else name.replace("_", "-"): _text_of(name, value)
            for name, value in options.items() if value is not None}


def _refusal(english: str, options: Mapping[str, _Option]) -> Error:
    return Error(_core.tr_message(english, _core.language_of(_options(options), "")))


def _log(number: int, log: _Log,
         options: Mapping[str, _Option]) -> tuple[str, list[tuple[str, Any]]]:
    if isinstance(log, (str, os.PathLike)):
        return os.fspath(log), []
    if not hasattr(log, "items"):
        raise TypeError(f"a log is a path, a dict or a DataFrame, not a {type(log).__name__}; "
                        "give each as an argument of its own")
    from . import _columns  # NumPy is slow to load

    name = f"drive {number}"
    columns = []
    for header, values in _columns.named_in(log):
        if header == "name" and isinstance(values, str):
            name = values
            continue
        fault = f"{name}: column '{header}' is not a list of numbers"
        try:
            array = _columns.numbers_of(values)
        except _columns.Unreadable:
            _warnings.warn(str(_refusal(fault, options)))
            continue
        if array is None:
            continue
        if array.ndim != 1:
            raise _refusal(fault, options)
        columns.append((str(header), array))
    if not columns:
        raise _refusal(f"{name}: has no column of numbers", options)
    return name, columns


def _logs(logs: tuple[_Log, ...],
          options: Mapping[str, _Option]) -> list[tuple[str, list[tuple[str, Any]]]]:
    return [_log(number, log, options) for number, log in enumerate(logs, 1)]


def _warn(texts: list[str]) -> None:
    for text in texts:
        _warnings.warn(text, stacklevel=3)


class Result:
    """What a command produced, ready to be rendered in any of its formats."""

    def __init__(self, result: _core.Result) -> None:
        self._result = result

    @property
    def failed(self) -> bool:
        """Whether a rule failed. Rules may have been skipped all the same."""
        return self._result.failed()

    @property
    def warnings(self) -> list[str]:
        return self._result.warnings()

    @property
    def errors(self) -> list[str]:
        """Why some logs were left out, while the rest went on."""
        return self._result.errors()

    @property
    def formats(self) -> list[str]:
        return self._result.formats()

    def _write(self, *paths: _Path, progress: _Progress = None) -> list[str]:
        """Returns what the formats could not hold, for a host that has no standard error."""
        return self._result.write([os.fspath(path) for path in paths], progress)

    def _inputs(self) -> list[str]:
        """The files that the result depends on."""
        return [os.fspath(path) for path in self._result.inputs()]

    @overload
    def render(self, format: _Binary) -> bytes: ...  # type: ignore[misc]

    @overload
    def render(self, format: str = "text") -> str: ...

    def render(self, format: str = "text") -> str | bytes:
        """The result as text, or as bytes in a binary format such as ``pdf`` or ``xlsx``."""
        self._result.take_output_warnings()  # of earlier calls
        content = self._result.render(format)
        _warn(self._result.take_output_warnings())
        if content.startswith(b"%PDF") or b"\0" in content:
            return content
        return content.decode(errors="replace")

    def data(self, format: str = "json") -> dict[str, Any]:
        """A JSON format, parsed."""
        document: dict[str, Any] = json.loads(self._result.render(format))
        return document

    def write(self, *paths: _Path, progress: _Progress = None) -> None:
        """Write each file whole or not at all, in the format of its extension."""
        _warn(self._write(*paths, progress=progress))

    def profiles(self, index: int = 0) -> dict[str, numpy.typing.NDArray[numpy.float64]]:
        """Position, speeds and ideal driving along one alignment, by the option ``step``."""
        if index < 0:
            raise IndexError("the index of an alignment counts from 0")
        return self._result.profiles(index)

    def __str__(self) -> str:
        return self.render()


class Roads:
    """The alignments of one source. Index it by name or position to get one of them."""

    def __init__(self, roads: _core.Roads) -> None:
        self._roads = roads

    @property
    def names(self) -> list[str]:
        return self._roads.names()

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, key: int | str) -> Roads:
        names = self.names
        if isinstance(key, str) and key not in names:
            raise KeyError(key)
        index = names.index(key) if isinstance(key, str) else range(len(names))[operator.index(key)]
        return Roads(self._roads.only(index))

    def __iter__(self) -> Iterator[Roads]:
        return (Roads(self._roads.only(index)) for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<roadlint.Roads {self.names}>"

    def inspect(self) -> Result:
        """What was read. Its JSON is a road document that ``parse`` reads back whole."""
        return Result(self._roads.inspect())

    def convert(self) -> Result:
        """The geometry, in the formats that hold it."""
        return Result(self._roads.convert())

    def check(self, **options: _Option) -> Result:
        """Rules, speeds and stability."""
        return Result(self._roads.check(_options(options)))

    def fix(self, **options: _Option) -> Result:
        """The nearest plan that passes its rules, in the formats of ``convert``.

        Its JSON is a road that ``parse`` reads, with the account of each alignment under ``fix``.
        """
        return Result(self._roads.fix(_options(options)))

    def diff(self, b: Roads, **options: _Option) -> Result:
        """This design beside another of the same road. The result has failed if ``b`` has."""
        if not isinstance(b, Roads):
            raise TypeError(f"b must be Roads, as open() gives, not a {type(b).__name__}")
        return Result(self._roads.diff(b._roads, _options(options)))

    def ideal(self, **options: _Option) -> Result:
        """The speed, acceleration and steering of an ideal driver."""
        return Result(self._roads.ideal(_options(options)))

    def compare(self, *logs: _Log, progress: _Progress = None, **options: _Option) -> Result:
        """Measured drives against the ideal.

        A log is a path, or arrays by the names that a file's header would have: a dict or a
        DataFrame. A dict may add a ``name``. ``progress`` is as for ``screen``, between logs.
        """
        return Result(self._roads.compare(_logs(logs, options), _options(options), progress))

    def calibrate(self, *logs: _Log, **options: _Option) -> Result:
        """A local V85 model from logs and ``spot_speeds``. Its JSON is for ``speed_model``."""
        return Result(self._roads.calibrate(_logs(logs, options), _options(options)))

    def polygon(self) -> list[dict[str, Any]]:
        """The intersection points of the first alignment, as ``build`` takes them."""
        vertices: list[dict[str, Any]] = self[0].convert().data("polygon")["alignments"][0][
            "polygon"]
        return vertices

    def _brep(self, origin: tuple[float, float] = (0, 0), scale: float = 1) -> str:
        """The first alignment as an Open CASCADE wire, in ``scale`` units to the metre."""
        return self._roads.brep(origin[0], origin[1], scale)


def open(path: _Path, **options: _Option) -> Roads:
    """Read a file of any supported format. The options are also defaults for later calls."""
    return Roads(_core.open(os.fspath(path), _options(options)))


def parse(content: str | bytes, name: str = "", **options: _Option) -> Roads:
    """Read from memory. ``name`` stands for the path in messages and reports."""
    data = content.encode() if isinstance(content, str) else content
    return Roads(_core.parse(data, name, _options(options)))


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"a road cannot hold a {type(value).__name__}")
    return value.tolist()


def build(*alignments: Mapping[str, Any]) -> Roads:
    """Make roads from their ``elements``, ``polygon`` or ``points``. NumPy arrays are welcome."""
    return parse(json.dumps({"schema": 1, "alignments": alignments}, default=_plain))


def _options_of(command: str, lang: str | None = None) -> dict[str, tuple[str, str]]:
    """A command's options: for each, a word for its value (empty for a switch) and its help."""
    return _core.options_of(command, _options({"lang": lang}))


def calibrate(**options: _Option) -> Result:
    """A local V85 model from ``spot_speeds`` that give their own radius or CCRs."""
    return Result(_core.calibrate(_options(options)))


def avoid(scenario: _Path | Mapping[str, Any], log: _Log | None = None,
          **options: _Option) -> Result:
    """Simulate a scenario: a file, or a dict with its keys. With a log, fit its driver first."""
    logs = _logs(() if log is None else (log,), options)
    if isinstance(scenario, (str, os.PathLike)):
        return Result(_core.avoid(os.fspath(scenario), None, logs, _options(options)))
    text = json.dumps({"format_version": 1, **scenario}, default=lambda value: (
        os.fspath(value) if isinstance(value, os.PathLike) else _plain(value)))
    return Result(_core.avoid("", text, logs, _options(options)))


def screen(network: _Path, *, progress: _Progress = None, **options: _Option) -> Result:
    """Every road of an OpenStreetMap extract or a GIS layer, with its curves ranked.

    ``progress(done, stage)`` is called on this thread, with a share from 0 to 1 and a few words. If
    it returns False, ``Cancelled`` is raised. ``Result.write`` takes one too.
    """
    return Result(_core.screen(os.fspath(network), _options(options), progress))


def rules(id: str = "", **options: _Option) -> Result:
    """Every rule, or the one with this id."""
    return Result(_core.rules(id, _options(options)))
