"""What the three algorithms share: a file or a layer goes in, and a GeoPackage comes out."""

import os
import tempfile
from typing import Any

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingException,
                       QgsProcessingOutputVectorLayer, QgsProcessingParameterBoolean,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterFile,
                       QgsProcessingParameterFileDestination)

from . import layers, runner
from .parameters import options_in, parameters_of
from .words import tr

MOST_LINES = 200  # of each kind in the log, which grows slow with many


class Algorithm(QgsProcessingAlgorithm):
    """Its name is that of roadlint's command."""

    report_formats: tuple[str, ...] = ()

    def labels(self) -> dict[str, str]:
        """Of the options that are not advanced."""
        raise NotImplementedError

    def layer_titles(self) -> dict[str, str]:
        """By their names in the GeoPackage, from back to front."""
        raise NotImplementedError

    def add_own_parameters(self) -> None:
        pass

    def logs(self, parameters: dict[str, Any], context: Any) -> list[str]:
        return []

    def own_results(self, outcome: dict[str, Any]) -> dict[str, Any]:
        return {}

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def icon(self) -> Any:
        return self.provider().icon() if self.provider() else super().icon()

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.addParameter(QgsProcessingParameterFeatureSource(
            "INPUT", tr("Line layer"), [QgsProcessing.TypeVectorLine], optional=True))
        self.addParameter(QgsProcessingParameterFile(
            "FILE", tr("Or a file, in any format that roadlint reads"), optional=True))
        self.add_own_parameters()
        for parameter in parameters_of(self.name(), self.labels()):
            self.addParameter(parameter)
        self.addParameter(QgsProcessingParameterBoolean(
            "LOAD", tr("Add the results to the project"), True))
        self.addParameter(QgsProcessingParameterFileDestination(
            "OUTPUT", tr("Map layers"), "GeoPackage (*.gpkg)"))
        self.addParameter(QgsProcessingParameterFileDestination(
            "REPORT", tr("Report"),
            ";;".join(f"{each.upper()} (*.{each})" for each in self.report_formats),
            optional=True, createByDefault=False))
        for name, title in self.layer_titles().items():
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), title,
                                                          QgsProcessing.TypeVectorLine))

    def checkParameterValues(self, parameters: dict[str, Any], context: Any) -> tuple[bool, str]:
        if fault := self._fault_in(parameters, context):
            return False, fault
        valid, message = super().checkParameterValues(parameters, context)
        return valid, message

    def _fault_in(self, parameters: dict[str, Any], context: Any) -> str:
        # Processing passes over a misspelt name, and the road would be checked without it.
        for name in parameters:
            if self.parameterDefinition(name) is None:
                return tr("There is no parameter {}.", name)
        if bool(parameters.get("INPUT")) == bool(parameters.get("FILE")):
            return tr("Give either a line layer or a file.")
        path = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        if not path.lower().endswith(".gpkg"):
            return tr("{}: the map layers are a GeoPackage, so the name must end in .gpkg", path)
        # SQLite would go on with the old file, and may lay its log over the new one. And the
        # library, which is given a copy of the input layer, cannot guard the original.
        in_use = [self.parameterAsVectorLayer(parameters, "INPUT", context)]
        in_use += context.project().mapLayers().values() if context.project() else []
        for output in (path, self.parameterAsFileOutput(parameters, "REPORT", context)):
            if layer := layers.layer_of_file(output, filter(None, in_use)):
                return tr("{}: is open as the layer '{}'; remove that, or choose another name",
                          output, layer)
        return ""

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """On the main thread, where the project may be touched."""
        if fault := self._fault_in(parameters, context):
            raise QgsProcessingException(fault)
        self._source = self.parameterAsSource(parameters, "INPUT", context)
        if parameters.get("INPUT") and self._source is None:
            raise QgsProcessingException(self.invalidSourceError(parameters, "INPUT"))
        self._load = self.parameterAsBoolean(parameters, "LOAD", context)
        self._paths = {name: path for name in ("OUTPUT", "REPORT")
                       if (path := self.parameterAsFileOutput(parameters, name, context))}
        return True

    def processAlgorithm(self, parameters: dict[str, Any], context: Any,
                         feedback: Any) -> dict[str, Any]:
        with tempfile.TemporaryDirectory(prefix="roadlint-") as scratch:
            subject = (self.parameterAsFile(parameters, "FILE", context) if self._source is None
                       else layers.export(self._source, scratch, context, feedback))
            runner.require_not_cancelled(feedback)
            outcome = runner.run(
                {"command": self.name(), "subject": subject, "logs": self.logs(parameters, context),
                 "options": options_in(self, parameters, context),
                 "outputs": list(self._paths.values())}, scratch, feedback)

        def shown(lines: list[str]) -> list[str]:
            kept = [line.replace(scratch + os.sep, "") for line in lines[:MOST_LINES]]
            more = len(lines) - MOST_LINES
            return kept + ([tr("Lines not shown here: {}.", more)] if more > 0 else [])

        feedback.pushConsoleInfo("\n".join(shown(outcome["summary"].splitlines())))
        for warning in shown(outcome["warnings"]):
            feedback.pushWarning(warning)
        for error in shown(outcome["errors"]):
            feedback.reportError(error)
        return {**self._paths, **self.own_results(outcome),
                **{name.upper(): f"{self._paths['OUTPUT']}|layername={name}"
                   for name in self.layer_titles()}}

    def postProcessAlgorithm(self, context: Any, feedback: Any) -> dict[str, Any]:
        self._source = None
        if self._load and context.project() is not None:
            layers.load(self._paths["OUTPUT"], self.layer_titles(), context)
        return {}
