import pathlib
from typing import Any

from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

import roadlint

from .algorithms import Check, Compare, Screen


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "roadlint"

    def name(self) -> str:
        return "roadlint"

    def versionInfo(self) -> str:
        return roadlint.__version__

    def icon(self) -> Any:
        return QIcon(str(pathlib.Path(__file__).with_name("roadlint.svg")))

    def loadAlgorithms(self) -> None:
        for algorithm in (Check, Screen, Compare):
            self.addAlgorithm(algorithm())


class Plugin:
    """qgis_process calls initProcessing, and the desktop initGui."""

    provider: Any = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("roadlint")
            self.provider = None
