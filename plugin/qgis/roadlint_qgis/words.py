"""The plugin's words in QGIS's language, from the library's own catalogue."""

from typing import Optional

from qgis.core import QgsApplication

from roadlint import _core


def language(options: Optional[dict[str, str]] = None) -> str:
    """That of the options or their project file, or else QGIS's."""
    return _core.language_of(options or {},
                             "it" if QgsApplication.locale().startswith("it") else "en")


def tr(english: str, *arguments: object) -> str:
    """Our own words, with ``{}`` for each argument. A user's text is passed only as an argument."""
    return _core.tr(english, language()).format(*arguments)
