"""Run by test_workbench.py inside a FreeCAD whose language is Italian."""

import FreeCAD
import FreeCADGui
import pytest
from roadlint import Error

import window as ui
from roadlint_freecad import actions
from roadlint_freecad.gui.qt import QtGui, QtWidgets
from window_cases import RED, docks, failures  # noqa: F401


def stored(road):
    return {name: (road.getGroupOfProperty(name), repr(getattr(road, name)))
            for name in road.PropertiesList if name not in ("Shape", "Proxy", "Lang")}


def test_menus_panels_and_findings(docks, document, samples):  # noqa: F811
    menus = [each.text() for each in FreeCADGui.getMainWindow().menuBar().actions()]
    assert "St&rada" in menus
    assert FreeCADGui.Command.get("Roadlint_New").getInfo()["menuText"] == "Nuova strada"
    assert docks.panel.banner.text() == "Nessuna strada"
    ui.command("Roadlint_Import", ui.file_name(samples / "osovana.xml"))
    road = document.Road
    road.Class = "C2"
    ui.command("Roadlint_Edit")
    ui.screen("italian")
    assert docks.panel.banner.text() == "Osovana: NON CONFORME"
    assert RED in docks.panel.banner.styleSheet() and "C2" in docks.panel.summary.text()
    assert docks.side.windowTitle() == "Verifica della strada"
    assert "almeno 400 m" in failures(docks)["dm2001/radius-after-tangent", 4]["message"]
    assert road.getDocumentationOfProperty("Standard").startswith("La norma")
    assert document.UndoNames[0] == "Modifica come poligonale"
    order = [(each["rule"], each["verdict"]) for each in docks.panel.findings.rows]
    before = stored(road)

    road.Lang = "en"
    ui.settle()
    assert docks.panel.banner.text() == "Osovana: FAIL"
    assert (docks.side.windowTitle(), docks.panel.bends.insert.text()) == ("Road check", "Add")
    assert road.getDocumentationOfProperty("Standard").startswith("The standard")
    assert [(each["rule"], each["verdict"]) for each in docks.panel.findings.rows] == order
    assert stored(road) == before


def test_a_problem_names_its_points(docks, document):  # noqa: F811
    road = actions.new_design(document)
    actions.edit_vertex(road, 1, radius_m=5000)
    ui.screen("italian_problem")
    assert docks.panel.banner.text() == "Road: VERIFICA NON ESEGUITA"
    assert docks.panel.summary.text().startswith('la curva al vertice "V2" oltrepassa il vertice')
    actions.edit_vertex(road, 1, radius_m=-5)
    ui.settle()
    assert docks.panel.summary.text().startswith('vertice "V2": radius_m: deve essere')
    with pytest.raises(Error, match="non è collegata a un file"):
        actions.reload(road)


def test_the_project_file_beats_freecad(document, tmp_path):
    (tmp_path / "p.json").write_text('{"format_version": 1, "lang": "en"}')
    road = actions.new_design(document)
    for project, words in ("", "Categoria"), (str(tmp_path / "p.json"), "Road class"):
        road.Project = project
        actions.write_report(road, tmp_path / "r.txt")
        assert words in (tmp_path / "r.txt").read_text()


def test_the_report_dialog_offers_what_the_library_writes(
        docks, document, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(QtGui, "QDesktopServices", type("Browser", (), {"openUrl": [].append}))
    road = actions.new_design(document)

    def choose_a_workbook(dialog):
        assert {each.split("*.")[1][:-1] for each in dialog.nameFilters()} == set(
            actions.report_formats(road)) > {"html", "xlsx", "csv", "txt"}
        dialog.filterSelected.emit("Cartella di lavoro (*.xlsx)")
        ui.file_name(tmp_path / "relazione")(dialog)

    ui.command("Roadlint_Report", choose_a_workbook)
    assert (tmp_path / "relazione.xlsx").read_bytes().startswith(b"PK")


def test_the_import_dialog(docks, document, tmp_path):  # noqa: F811
    (tmp_path / "road.csv").write_text("type;length;radius\ntangent;1,015;\narc;100;-400\n")
    said = []

    def read(dialog):
        said.append(dialog.findChild(QtWidgets.QLabel).text())
        ui.screen("italian_import")
        dialog.reject()

    ui.command("Roadlint_Import", ui.file_name(tmp_path / "road.csv"), read)
    assert 'riga 2, colonna' in said[0] and '"1,015" potrebbe essere' in said[0]


def test_a_document_of_format_1_opens(docks, root):  # noqa: F811
    document = FreeCAD.openDocument(str(root / "tests/freecad/format_1.FCStd"))
    ui.settle(0.3)
    assert (document.Road.Class, document.Road.Lang) == ("C2", "default")
    assert docks.panel.outcome.lang == "it" and docks.panel.findings.rows
    assert "format" not in docks.panel.outcome.problem
    assert document.Road.getDocumentationOfProperty("SourceFile").startswith("Il file")
    assert any("questa è la copia" in each for each in docks.panel.outcome.warnings)
