"""Layers of the project on their way to roadlint, and its results on their way back."""

import os
import pathlib
import re
from typing import Any, Iterable, Optional

from qgis.core import (QgsFeatureRequest, QgsField, QgsFields, QgsProcessingContext,
                       QgsProcessingException, QgsProcessingFeatureSource, QgsProviderRegistry,
                       QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtCore import QVariant

from .words import tr

ID_FIELD = "roadlint_id"


def export(source: Any, folder: str, context: Any, feedback: Any) -> str:
    """Copies the features, with their ids, as QGIS has them: selected, filtered or edited."""
    if source.fields().lookupField("other_tags") >= 0:
        feedback.pushWarning(tr(
            "QGIS keeps most OpenStreetMap tags in one field, so road numbers, limits, one-way "
            "streets and roundabouts are not seen in this layer. Give the file itself instead."))
    name = re.sub(r"[^\w -]", "_", source.sourceName())[:50] or "layer"
    path = os.path.join(folder, name + ".gpkg")
    fields = QgsFields(source.fields())
    fields.append(QgsField(ID_FIELD, QVariant.LongLong))
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", "lines"
    options.layerOptions = [f"FID={ID_FIELD}", "GEOMETRY_NAME=roadlint_line", "SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(path, fields, source.wkbType(), source.sourceCrs(),
                                        context.transformContext(), options)
    count = 0
    try:
        for feature in source.getFeatures(
                QgsFeatureRequest(), QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks):
            if feedback.isCanceled() or writer.hasError():
                break
            feature.setAttributes([*feature.attributes(), feature.id()])
            writer.addFeature(feature)
            count += 1
        if writer.hasError():
            raise QgsProcessingException(tr("{}: the layer cannot be copied: {}",
                                            source.sourceName(), writer.errorMessage()))
    finally:
        del writer  # which is what closes the file
    if count == 0 and not feedback.isCanceled():
        raise QgsProcessingException(tr("{}: has no features, or none is selected",
                                        source.sourceName()))
    return path


def layer_of_file(path: str, layers: Iterable[Any]) -> Optional[str]:
    """The name of one of these layers that is read from a file."""
    for layer in layers:
        parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        own = parts.get("path") or ""
        if os.path.exists(own) and os.path.exists(path) and os.path.samefile(own, path):
            return str(layer.name())
    return None


def load(path: str, titles: dict[str, str], context: Any) -> None:
    """Has QGIS add these layers of a GeoPackage, in their stored styles. The last is on top."""
    for order, (name, title) in enumerate(titles.items()):
        # Processing adds layers in the order of their ids, which begin with their first names.
        layer = QgsVectorLayer(f"{path}|layername={name}", f"roadlint{order}", "ogr",
                               QgsVectorLayer.LayerOptions(context.transformContext(), True))
        details = QgsProcessingContext.LayerDetails(f"{pathlib.Path(path).stem}: {title}",
                                                    context.project(), name.upper())
        details.forceName = True
        context.temporaryLayerStore().addMapLayer(layer)
        context.addLayerToLoadOnCompletion(layer.id(), details)
