"""The provider inside QGIS, through PyQGIS."""

import json
import os
import pathlib
import sys
import threading
import time

import pytest

core = pytest.importorskip("qgis.core", reason="QGIS is not installed")
sys.path.append(str(pathlib.Path(__file__).parents[2] / "plugin" / "qgis"))

import roadlint_qgis  # noqa: E402
from qgis.PyQt.QtCore import QSize, Qt  # noqa: E402
from qgis.PyQt.QtWidgets import QComboBox  # noqa: E402

applications = []  # QGIS crashes if its application is collected before its other objects


@pytest.fixture(scope="module", autouse=True)
def processing(tmp_path_factory):
    home = str(tmp_path_factory.mktemp("profile"))
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=home,
                      XDG_CONFIG_HOME=home, XDG_RUNTIME_DIR=home)
    applications.append(core.QgsApplication([], True, home))
    core.QgsApplication.initQgis()
    sys.path.append(os.path.join(core.QgsApplication.pkgDataPath(), "python", "plugins"))
    import processing
    plugin = roadlint_qgis.classFactory(None)
    plugin.initGui()
    yield processing
    plugin.unload()
    assert core.QgsApplication.processingRegistry().providerById("roadlint") is None


@pytest.fixture
def project():
    yield core.QgsProject.instance()
    core.QgsProject.instance().clear()


class Log(core.QgsProcessingFeedback):
    """It cancels when a stage begins, or `delay` seconds later."""

    def __init__(self, cancel_at=None, delay=0):
        super().__init__()
        self.cancel_at, self.delay, self.lines, self.shares = cancel_at, delay, [], []
        self.progressChanged.connect(self.shares.append, Qt.DirectConnection)

    def setProgressText(self, text):
        self.lines.append(text)
        if text == self.cancel_at and self.delay:
            threading.Timer(self.delay, self.cancel).start()
        elif text == self.cancel_at:
            self.cancel()

    def pushWarning(self, text):
        self.lines.append(text)

    def pushConsoleInfo(self, text):
        self.lines.append(text)

    def reportError(self, text, fatal=False):
        self.lines.append(text)


@pytest.fixture
def run(processing, project):
    def run(name, log=None, **parameters):
        """The layers that it adds, from the top."""
        before = set(project.mapLayers())
        processing.runAndLoadResults(
            f"roadlint:{name}", {"OUTPUT": "TEMPORARY_OUTPUT", **{
                key: str(value) if isinstance(value, pathlib.Path) else value
                for key, value in parameters.items()}}, feedback=log or Log())
        return [layer for layer in project.layerTreeRoot().layerOrder() if layer.id() not in before]
    return run


@pytest.fixture
def refusal(run):
    def refusal(name, log=None, **parameters):
        log = log or Log()
        with pytest.raises(core.QgsProcessingException) as raised:
            run(name, log, **parameters)
        return "\n".join([*log.lines, str(raised.value)])
    return refusal


@pytest.fixture
def lines(project):
    """Two roads in memory, each a quarter circle between tangents: A of 100 m, and B of 250 m."""
    layer = core.QgsVectorLayer("LineString?crs=EPSG:32633&field=ref:string&field=fid:integer",
                                "my/roads", "memory")
    for name, radius, north in (("A", 100, 5000000), ("B", 250, 5002000)):
        centre = core.QgsPointXY(500600, north + radius)
        points = [core.QgsPointXY(500000 + east, north) for east in range(0, 600, 20)]
        points += [centre.project(radius, bearing) for bearing in range(180, 90, -3)]
        points += [core.QgsPointXY(500600 + radius, centre.y() + up) for up in range(0, 600, 20)]
        feature = core.QgsFeature(layer.fields())
        feature.setAttributes([name, 7])  # a repeated "fid" is what merged layers have
        feature.setGeometry(core.QgsGeometry.fromPolylineXY(points))
        layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return project.addMapLayer(layer)


def values(layer, *fields):
    return [tuple(feature[field] for field in fields) for feature in layer.getFeatures()]


def legend(layer):
    return [rule.label() for rule in layer.renderer().rootRule().children()]


def colours(layer):
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setOutputSize(QSize(100, 100))
    settings.setExtent(layer.extent())
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return {image.pixelColor(x, y).name() for x in range(100) for y in range(100)}


def test_the_selected_features_with_their_unsaved_edits(run, lines):
    lines.startEditing()
    lines.changeAttributeValue(2, 0, "B2")
    lines.selectByIds([2])
    log = Log()
    findings, curves, elements = run(
        "check", log, INPUT=core.QgsProcessingFeatureSourceDefinition(lines.id(), True), CLASS="C2")
    assert [each.name() for each in (findings, curves, elements)] == [
        "OUTPUT: Findings", "OUTPUT: Curves", "OUTPUT: Elements"]
    assert values(curves, "alignment", "radius_m") == [("B2", pytest.approx(250, rel=0.01))]
    assert curves.crs() == lines.crs() and lines.extent().buffered(1).contains(curves.extent())
    fail = findings.renderer().rootRule().children()[0]
    assert fail.label() == "fail" and fail.symbol().color().name() in colours(findings)
    own = log.shares[:log.shares.index(100)]  # Processing starts again as it loads the layers
    assert own == sorted(own) and len(own) > 1
    lines.rollBack()


def test_screening_names_the_features_of_the_layer(run, lines):
    lines.startEditing()
    added = lines.getFeature(1)
    shape = added.geometry()
    shape.translate(3000, 0)
    added.setGeometry(shape)
    added["ref"] = "C"
    lines.addFeature(added)
    lines.deleteFeature(1)
    curves, _, routes = run("screen", INPUT=lines)
    ids = {feature["ref"]: str(feature.id()) for feature in lines.getFeatures()}
    assert values(curves, "alignment", "feature") == [("C", ids["C"]), ("B", ids["B"])]
    assert len(legend(curves)) == 4 and routes.featureCount() == 2
    lines.rollBack()


def test_a_layer_without_a_crs_is_in_metres(run, lines):
    lines.setCrs(core.QgsCoordinateReferenceSystem())
    curves = run("check", INPUT=lines, ALIGNMENT="A")[1]
    assert values(curves, "radius_m") == [(pytest.approx(100, rel=0.01),)]


def test_in_italian(run, refusal, samples):
    core.QgsSettings().setValue("locale/overrideFlag", True)
    core.QgsSettings().setValue("locale/userLocale", "it_IT")
    try:
        check = core.QgsApplication.processingRegistry().createAlgorithmById("roadlint:check")
        assert check.displayName() == "Verifica un tracciato"
        assert check.parameterDefinition("EXISTING").description() == "Strada esistente"
        assert "predefinit" in check.parameterDefinition("CLASS").help()
        drives = {"FILE": samples / "messina.xml", "LOGS": [str(samples / "messina_drive.csv")]}
        curves, alignments = run("compare", **drives)
        assert curves.name() == "OUTPUT: Curve percorse" and "una criticità" in legend(curves)
        assert len(colours(alignments)) > 1 and len(colours(curves)) > 1
        assert "one concern" in legend(run("compare", LANG="en", **drives)[0])
        assert "registrazione" in refusal("compare", FILE=samples / "messina.xml")
    finally:
        core.QgsSettings().setValue("locale/overrideFlag", False)


def children():
    return [pid for each in pathlib.Path("/proc/self/task").glob("*/children")
            for pid in each.read_text().split()]


@pytest.mark.parametrize("name", ["check", "compare"])
def test_cancel_stops_work_that_would_never_end(refusal, samples, project, tmp_path, name):
    pipe = str(tmp_path / "pipe")
    os.mkfifo(pipe)
    (tmp_path / "a.gpkg").write_text("before")
    stage, inputs = {"check": ("checking the road", {"OBSTACLES": pipe}),
                     "compare": ("comparing the drives", {"LOGS": [pipe]})}[name]
    assert "Cancelled" in refusal(name, Log(stage, 0.2), FILE=samples / "messina.xml",
                                  OUTPUT=tmp_path / "a.gpkg", REPORT=tmp_path / "a.html", **inputs)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["a.gpkg", "pipe"]
    assert (tmp_path / "a.gpkg").read_text() == "before"
    assert children() == [] and project.count() == 0


@pytest.mark.parametrize("stage", ["screening the routes", "writing"])
def test_a_cancelled_screening_leaves_no_file(refusal, corpus, tmp_path, stage):
    log = Log(stage)
    said = refusal("screen", log, FILE=corpus / "gis" / "andorra_roads.osm.pbf",
                   WHERE="ref LIKE 'C%'", OUTPUT=tmp_path / "a.gpkg", REPORT=tmp_path / "a.json")
    assert "Cancelled" in said and list(tmp_path.iterdir()) == [] and children() == []
    assert ("writing" in log.lines) == (stage == "writing")


def test_as_a_background_task(lines, project):
    context, log, results = core.QgsProcessingContext(), Log(), []
    context.setProject(project)
    task = core.QgsProcessingAlgRunnerTask(
        core.QgsApplication.processingRegistry().algorithmById("roadlint:check"),
        {"INPUT": lines.id(), "OUTPUT": "TEMPORARY_OUTPUT"}, context, log)
    task.executed.connect(lambda *answer: results.extend(answer))
    core.QgsApplication.taskManager().addTask(task)
    deadline = time.monotonic() + 100
    while not results and time.monotonic() < deadline:
        core.QgsApplication.processEvents()
        time.sleep(0.02)
    assert results[0] and results[1]["FAILED"] and os.path.exists(results[1]["OUTPUT"])
    assert len(context.layersToLoadOnCompletion()) == 3


def test_what_is_refused(run, refusal, lines, samples, tmp_path):
    road = samples / "osovana.xml"
    assert "either" in refusal("check")
    assert "either" in refusal("check", FILE=road, INPUT=lines)
    assert "no parameter CLAS." in refusal("check", FILE=road, CLAS="C2")
    assert "end in .gpkg" in refusal("check", FILE=road, OUTPUT=tmp_path / "a.shp")
    assert "none is selected" in refusal(
        "check", INPUT=core.QgsProcessingFeatureSourceDefinition(lines.id(), True))
    said = refusal("check", INPUT=lines, ALIGNMENT="Z")
    assert said.endswith('the file has "A", "B"') and "roadlint-" not in said
    assert "unknown format" in refusal("check", FILE=road, OUTPUT=tmp_path / "a.gpkg",
                                       REPORT=tmp_path / "a.doc")
    assert list(tmp_path.iterdir()) == []
    assert run("check", FILE=road, OUTPUT=tmp_path / "a.gpkg", LOAD=False) == []
    assert "is open as" in refusal("check", INPUT=f"{tmp_path}/a.gpkg|layername=elements",
                                   OUTPUT=tmp_path / "a.gpkg")
    run("check", FILE=road, OUTPUT=tmp_path / "a.gpkg")
    assert "is open as" in refusal("check", FILE=road, OUTPUT=tmp_path / "a.gpkg")


def test_a_report_never_replaces_the_layer(refusal, samples, tmp_path):
    path, before = tmp_path / "road.geojson", (samples / "valley.geojson").read_bytes()
    path.write_bytes(before)
    assert "is open as" in refusal("check", INPUT=path, REPORT=path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("code", ["EPSG:4326", "EPSG:6708"])
def test_a_crs_whose_north_comes_first(run, lines, project, code):
    crs = core.QgsCoordinateReferenceSystem(code)
    assert crs.hasAxisInverted()
    layer = project.addMapLayer(lines.materialize(
        core.QgsFeatureRequest().setDestinationCrs(crs, project.transformContext())))
    curves = run("check", INPUT=layer, ALIGNMENT="A")[1]
    assert values(curves, "radius_m") == [(pytest.approx(100, rel=0.01),)]
    back = core.QgsCoordinateTransform(curves.crs(), lines.crs(), project)
    assert back.transform(curves.extent().center()).distance(500650, 5000050) < 20


def test_what_a_report_cannot_show_is_in_the_log(run, samples, tmp_path):
    road, log = tmp_path / "road.xml", Log()
    road.write_text((samples / "osovana.xml").read_text().replace("Osovana", "Osovana &#x10FFF0;"))
    run("check", log, FILE=road, REPORT=tmp_path / "report.pdf")
    assert any("font" in line for line in log.lines)


def test_the_filter_of_a_layer(run, lines):
    lines.setSubsetString("ref = 'B'")
    assert values(run("check", INPUT=lines)[1], "alignment") == [("B",)]


def test_the_classes_offered_are_the_packs(root):
    from roadlint_qgis.parameters import CHOICES

    pack = json.loads((root / "checks/packs/dm2001.json").read_text())
    assert CHOICES["class"] == list(pack["tables"]["classes"])


@pytest.mark.parametrize("name", ["check", "screen", "compare"])
def test_an_untouched_dialog_sets_no_option(project, name):
    from qgis import gui
    from roadlint_qgis.parameters import options_in

    algorithm = core.QgsApplication.processingRegistry().createAlgorithmById(f"roadlint:{name}")
    context, given, widgets = core.QgsProcessingContext(), {}, {}
    for parameter in algorithm.parameterDefinitions():
        wrapper = gui.QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
            parameter, gui.QgsProcessingGui.Standard)
        widgets[parameter.name()] = wrapper.createWrappedWidget(context)
        given[parameter.name()] = wrapper.parameterValue()
    assert options_in(algorithm, given, context) == {"lang": "en"}
    assert not given["REPORT"] and not given["INPUT"]
    assert isinstance(widgets["CLASS"], QComboBox) and widgets["CLASS"].findText("C2") > 0


def test_an_openstreetmap_layer_is_warned_of(run, corpus):
    layer = core.QgsVectorLayer(f"{corpus}/gis/bayreuth_roads.osm|layername=lines", "osm", "ogr")
    layer.setSubsetString("highway = 'secondary'")
    log = Log()
    routes = run("screen", log, INPUT=layer)[-1]
    assert "Give the file itself" in log.lines[0]
    assert set(values(routes, "kind")) == {("secondary",)}
