from typing import Any

from qgis.core import (QgsProcessing, QgsProcessingOutputBoolean, QgsProcessingOutputNumber,
                       QgsProcessingParameterMultipleLayers)

from .algorithm import Algorithm
from .words import tr


def _design_labels() -> dict[str, str]:
    return {"standard": tr("Standard"), "class": tr("Road class"),
            "design-speed": tr("Design speed"), "project": tr("roadlint project file")}


def _help(*paragraphs: str) -> str:
    return "\n".join([*paragraphs, tr(
        "Leave a parameter empty for its default. The advanced ones are the options of the "
        "command line: point at one for its help.")])


class Check(Algorithm):
    report_formats = ("html", "pdf", "xlsx")

    def name(self) -> str:
        return "check"

    def displayName(self) -> str:
        return tr("Check an alignment")

    def shortHelpString(self) -> str:
        return _help(
            tr("Checks a road against D.M. 5/11/2001 or AASHTO's Green Book, and maps its "
               "elements, curves and findings by verdict. A rule that could not be checked is "
               "marked skipped: that is not a pass."),
            tr("From a line layer, the tangents, arcs and clothoids are recovered from the "
               "vertices. A design file, such as LandXML, IFC or DXF, gives them exactly."))

    def labels(self) -> dict[str, str]:
        return {"alignment": tr("Only the alignment with this name"), **_design_labels(),
                "existing": tr("Existing road")}

    def layer_titles(self) -> dict[str, str]:
        return {"elements": tr("Elements"), "curves": tr("Curves"), "findings": tr("Findings")}

    def add_own_parameters(self) -> None:
        self.addOutput(QgsProcessingOutputBoolean("FAILED", tr("Whether a rule failed")))

    def own_results(self, outcome: dict[str, Any]) -> dict[str, Any]:
        return {"FAILED": outcome["failed"]}


class Screen(Algorithm):
    report_formats = ("html", "csv")

    def name(self) -> str:
        return "screen"

    def displayName(self) -> str:
        return tr("Screen a network")

    def shortHelpString(self) -> str:
        return _help(
            tr("Joins the lines of a network into routes, predicts the speeds on them, and ranks "
               "the curves to visit first. The score predicts no crashes, and a low one is not a "
               "pass."),
            tr("Give an OpenStreetMap extract as a file. For an agency's layer, name its fields, "
               "as in ref=ROUTE,limit=SPEED[mph],aadt=TRAFFIC."))

    def labels(self) -> dict[str, str]:
        return {"fields": tr("Fields of the road number, class, limit and AADT"),
                "mapping": tr("Or a mapping file")}

    def layer_titles(self) -> dict[str, str]:
        return {"routes": tr("Routes"), "not_ranked": tr("Turns not ranked"),
                "curves": tr("Ranked curves")}


class Compare(Algorithm):
    report_formats = ("html", "pdf", "xlsx", "csv")

    def name(self) -> str:
        return "compare"

    def displayName(self) -> str:
        return tr("Compare drives")

    def shortHelpString(self) -> str:
        return _help(
            tr("Compares drive logs with the ideal driver on a road, and maps each curve, in each "
               "direction, by its concerns. A log that cannot be used is named, and the rest go "
               "on."),
            tr("Choose the logs, or a manifest that lists them with their driver, vehicle and "
               "condition."))

    def labels(self) -> dict[str, str]:
        return {"manifest": tr("Manifest of the logs"),
                "alignment": tr("Only the alignment with this name"), **_design_labels()}

    def layer_titles(self) -> dict[str, str]:
        return {"alignments": tr("Alignments"), "curves": tr("Driven curves")}

    def add_own_parameters(self) -> None:
        self.addParameter(QgsProcessingParameterMultipleLayers(
            "LOGS", tr("Drive logs"), QgsProcessing.TypeFile, optional=True))
        self.addOutput(QgsProcessingOutputNumber("LEFT_OUT", tr("Logs that were left out")))

    def logs(self, parameters: dict[str, Any], context: Any) -> list[str]:
        return [path for path in self.parameterAsFileList(parameters, "LOGS", context) if path]

    def own_results(self, outcome: dict[str, Any]) -> dict[str, Any]:
        return {"LEFT_OUT": len(outcome["errors"])}
