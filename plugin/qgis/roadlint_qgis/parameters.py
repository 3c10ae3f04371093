"""roadlint's options as parameters. They come from the library's list, so new ones appear here."""

import re
from typing import Any

from qgis.core import (QgsProcessingParameterBoolean, QgsProcessingParameterDefinition,
                       QgsProcessingParameterFile, QgsProcessingParameterString)

import roadlint

from .words import language, tr

# These shape only outputs that the algorithms do not write.
UNUSED = ("all", "scale", "sheet-width")
CHOICES = {
    "standard": ["dm2001", "aashto2011"],
    "class": ["A", "A-service", "A-urban", "A-urban-service", "B", "B-service", "C1", "C2", "D",
              "D-service", "E", "F1", "F2", "F-urban"],
}


def name_of(option: str) -> str:
    return option.upper().replace("-", "_")


def _table(command: str) -> dict[str, tuple[str, str]]:
    known = roadlint._options_of(command, language())
    return {**{option: each for option, each in known.items() if option not in UNUSED},
            "rule-pack": ("FILE.json", tr("An agency's own limits, in place of Standard"))}


def _parameter(option: str, value: str, label: str) -> Any:
    name = name_of(option)
    if not value:
        return QgsProcessingParameterBoolean(name, label, False, optional=True)
    if re.fullmatch(r"FILE(\.\w+)?", value):
        return QgsProcessingParameterFile(name, label, optional=True)
    # Text rather than an index into a list, so that a script says CLASS=C2 in every release.
    parameter = QgsProcessingParameterString(name, label, optional=True)
    listed = re.fullmatch(r"[a-z0-9-]+(\|[a-z0-9-]+)+", value)
    if choices := CHOICES.get(option, value.split("|") if listed else None):
        parameter.setMetadata({"widget_wrapper": {"value_hints": choices}})
    return parameter


def parameters_of(command: str, labels: dict[str, str]) -> list[Any]:
    """Those with a label come first. The rest are advanced, and go by the option's name."""
    table = _table(command)
    parameters = []
    for option in [*labels, *(each for each in table if each not in labels)]:
        value, help = table[option]
        parameter = _parameter(option, value, labels.get(option, option))
        parameter.setHelp(help)
        if option not in labels:
            parameter.setFlags(parameter.flags() | QgsProcessingParameterDefinition.FlagAdvanced)
        parameters.append(parameter)
    return parameters


def options_in(algorithm: Any, given: dict[str, Any], context: Any) -> dict[str, str]:
    """Only those that were set, so that a project file can say the rest."""
    options = {}
    for option, (value, _) in _table(algorithm.name()).items():
        text = algorithm.parameterAsString(given, name_of(option), context).strip()
        if text and (value or text.lower() not in ("false", "0")):
            options[option] = text
    if "rule-pack" in options:
        options["standard"] = options.pop("rule-pack")
    return {**options, "lang": language(options)}
