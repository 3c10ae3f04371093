"""The workbench's words in the user's language, from the library's own catalogue.

Menus follow FreeCAD's language. What is said about a road follows its ``Lang`` property or its
project file, if either names one.
"""

import contextlib
import functools
from typing import Any, Iterator, Optional

import FreeCAD

_spoken: list[str] = []


def freecad_language() -> str:
    """Such as "Italian"; empty if none was chosen. This does not load the library."""
    return str(FreeCAD.ParamGet("User parameter:BaseApp/Preferences/General").GetString("Language"))


def _library() -> Any:
    from roadlint import _core
    return _core


def language_of(road: Any = None) -> str:
    """The code of a road's language, or of the workbench's."""
    chosen = freecad_language()
    options = {option: value for option in ("lang", "project")
               if (value := getattr(road, option.title(), "")) not in ("", "default")}
    return str(_library().language_of(options, chosen and ("it" if chosen == "Italian" else "en")))


def language() -> str:
    """The one being spoken."""
    return _spoken[-1] if _spoken else language_of()


@contextlib.contextmanager
def speaking(code: Optional[str]) -> Iterator[None]:
    _spoken.append(code or language_of())
    try:
        yield
    finally:
        _spoken.pop()


@functools.cache
def _translation(english: str, code: str) -> str:
    return str(_library().tr(english, code))


def tr(english: str, *arguments: Any, lang: Optional[str] = None) -> str:
    """Our own words, with ``{}`` for each argument. A user's text is passed only as an argument."""
    pattern = _translation(english, lang or language())
    return pattern.format(*arguments) if arguments else pattern


def translatable(english: str) -> str:
    """Marks a literal that reaches ``tr`` later, so that the tests can find it."""
    return english
