"""roadlint's options as properties. They come from the library's list, so new ones appear here."""

import functools
import json
import os
import pathlib
import re
from typing import Any

import roadlint

from .words import language, tr

STANDARD, MORE, READING, DRIVE = "Check", "Check: more", "Reading", "Drive"
UNSET = "default"
JSON_TEXT = r'"(?:[^"\\]|\\["\\/]|\\u[0-9a-fA-F]{4})*"'
PROMINENT = ("standard", "rule-pack", "class", "design-speed", "emax", "speed-limit", "existing",
             "project", "lang")
CHOICES = {
    "standard": ["dm2001", "aashto2011"],
    "class": ["A", "A-service", "A-urban", "A-urban-service", "B", "B-service", "C1", "C2", "D",
              "D-service", "E", "F1", "F2", "F-urban"],
}


def property_name(option: str) -> str:
    return option.title().replace("-", "")


def option_name(name: str) -> str:
    return re.sub("(?<!^)(?=[A-Z])", "-", name).lower()


def _add(obj: Any, option: str, value: str, help: str, group: str) -> None:
    choices = CHOICES.get(option)
    if re.fullmatch(r"[a-z0-9-]+(\|[a-z0-9-]+)+", value):
        choices = value.split("|")
    kind = ("Enumeration" if choices else "Bool" if not value else
            "File" if re.match("FILE|RASTER", value) else "String")
    obj.addProperty(f"App::Property{kind}", property_name(option), group, help)
    if choices:
        setattr(obj, property_name(option), [UNSET, *choices])


def _of_checking() -> dict[str, tuple[str, str]]:
    return {**roadlint._options_of("check", language()),
            "rule-pack": ("FILE", tr("An agency's own limits, in place of Standard"))}


def _of_measuring() -> dict[str, tuple[str, str]]:
    return {"drive-log": ("FILE", tr("A measured drive, to draw over the ideal one")),
            **roadlint._options_of("compare", language())}


def helps() -> dict[str, str]:
    """The tooltip of each property."""
    return {property_name(option): help
            for option, (_, help) in {**_of_measuring(), **_of_checking()}.items()}


def add_properties(obj: Any) -> None:
    """Add those that the object lacks, as one saved by an earlier release does."""
    reading = roadlint._options_of("inspect")
    known = _of_checking()
    for option, (value, help) in known.items():
        if option not in ("all", "alignment") and not hasattr(obj, property_name(option)):
            _add(obj, option, value, help,
                 STANDARD if option in PROMINENT else READING if option in reading else MORE)
    for option, (value, help) in _of_measuring().items():
        if option not in known and not hasattr(obj, property_name(option)):
            _add(obj, option, value, help, DRIVE)


def names_in(obj: Any, *groups: str) -> list[str]:
    return [name for name in obj.PropertiesList if obj.getGroupOfProperty(name) in groups]


def _given(obj: Any, *groups: str) -> dict[str, Any]:
    # A property from a later release is passed on too, and refused by name rather than ignored.
    values = {name: getattr(obj, name) for name in names_in(obj, *groups)}
    return {option_name(name): value for name, value in values.items()
            if str(value).strip() and value not in (False, UNSET)}


def for_checking(obj: Any) -> dict[str, Any]:
    options = _given(obj, STANDARD, MORE)
    if "rule-pack" in options:
        options["standard"] = options.pop("rule-pack")
    if obj.Terrain:
        options["terrain"] = obj.Terrain
    return options


def for_comparing(obj: Any) -> dict[str, Any]:
    """Empty unless there is a drive to draw. ``drive-log`` is the log, and no option."""
    options = _given(obj, DRIVE)
    if "drive-log" not in options and "manifest" not in options:
        return {}
    return {**options, **({"columns": obj.Columns} if obj.Columns else {})}


def _project_bytes(options: dict[str, Any]) -> bytes:
    try:
        return pathlib.Path(options["project"]).read_bytes().replace(b"\0", b"")
    except (KeyError, OSError):
        return b""


@functools.cache
def _keys_of_files() -> str:
    known = {**roadlint._options_of("check"), **roadlint._options_of("compare")}
    return "|".join(option.replace("-", "_") for option, (value, _) in known.items()
                    if re.search(r"FILE|\.json", value))


def _paths_of(text: str) -> list[str]:
    """Also each of a list, and a terrain without its surface."""
    return [path for path in (text, text.rpartition("#")[0], *map(str.strip, text.split(";")))
            if path]


def paths_in(options: dict[str, Any]) -> list[str]:
    """Every value that may be a path, of the options and of their project file."""
    paths = [path for value in options.values() for path in _paths_of(str(value))]
    project = _project_bytes(options).decode(errors="replace")
    for text in re.findall(rf'"(?:{_keys_of_files()})"\s*:\s*({JSON_TEXT})', project):
        paths += [os.path.join(os.path.dirname(options["project"]), path)
                  for path in _paths_of(json.loads(text, strict=False))]
    return paths


def project_names(options: dict[str, Any], *keys: str, value: str = "") -> bool:
    """Whether the project file of these options seems to give any of the keys, or this value."""
    project = _project_bytes(options)
    return any(re.search(rf'"{key}"\s*:\s*{re.escape(value)}'.encode(), project) for key in keys)


def name_roadside(options: dict[str, Any]) -> bool:
    """Whether the options or their project file name obstacles or a terrain."""
    keys = ("obstacles", "terrain")
    return any(key in options for key in keys) or project_names(options, *keys)


def for_reading(obj: Any) -> dict[str, Any]:
    return {**_given(obj, READING), **({"project": obj.Project} if obj.Project else {})}


def project_bears_on_reading(obj: Any) -> bool:
    keys = [option_name(name).replace("-", "_") for name in names_in(obj, READING)]
    return project_names(for_reading(obj), *keys)


def assign(obj: Any, options: dict[str, Any]) -> None:
    """Set properties from options named as in the Python module."""
    for option, value in options.items():
        if value is None:
            continue
        option = "class" if option == "road_class" else option.replace("_", "-")
        if option == "standard" and value not in CHOICES[option]:
            option = "rule-pack"
        name = property_name(option)
        if name not in names_in(obj, STANDARD, MORE, READING, DRIVE):
            raise roadlint.Error(tr("unknown option '{}'", option))
        choices = obj.getEnumerationsOfProperty(name)
        if choices and value not in choices:
            raise roadlint.Error(tr("{}: '{}' is none of {}", option, value, ", ".join(choices)))
        if isinstance(getattr(obj, name), bool):
            setattr(obj, name, str(value).lower() in ("true", "yes", "1"))
        elif value and obj.getTypeIdOfProperty(name) == "App::PropertyFile":
            # The document may be opened from another working folder.
            paths = str(value).split(";") if option == "obstacles" else [str(value)]
            setattr(obj, name, ";".join(os.path.abspath(path.strip()) for path in paths if path))
        else:
            setattr(obj, name, str(value))
