"""roadlint as a QGIS Processing provider."""

import pathlib
import sys
from typing import Any


def classFactory(iface: Any) -> Any:
    # The installer puts the Python module here.
    library = str(pathlib.Path(__file__).parent / "lib")
    if library not in sys.path:
        sys.path.insert(0, library)
    from .provider import Plugin
    return Plugin()
