"""Run by test_workbench.py inside a FreeCAD whose language is Italian."""

import subprocess
import unittest.mock
import zipfile

import FreeCAD
import FreeCADGui
import pytest
from roadlint import Error

import window as ui
from roadlint_freecad import actions
from roadlint_freecad.gui.qt import Qt, QtGui, QtWidgets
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


def test_no_title_of_a_diagram_is_cut(docks, document, samples):  # noqa: F811
    actions.import_file(document, samples / "osovana.xml", road_class="C2")
    ui.settle(0.2)
    assert docks.diagrams.strips
    for each in docks.diagrams.strips:
        painter = unittest.mock.Mock(fontMetrics=docks.diagrams.fontMetrics)
        each.paint_title(painter, None)
        drawn = " ".join(call.args[1] for call in painter.drawText.call_args_list)
        assert f"{each.strip['title']}, {each.strip['unit']}" in drawn


def test_a_fix(docks, document, samples):  # noqa: F811
    actions.import_file(document, samples / "osovana.xml", road_class="C2")
    panel = ui.preview("Roadlint_FixBend")
    panel.table.item(1, 0).setCheckState(Qt.Checked)
    panel.scope.setCurrentIndex(0)
    ui.await_preview()
    ui.screen("italian_fix")
    assert "NON RISOLTO" in panel.banner.text() and "NON RISOLTO" in panel.account.toPlainText()
    assert "almeno 400 m" in panel.summary.toPlainText()
    assert "needs" not in panel.summary.toPlainText()
    panel.apply.click()
    assert document.UndoNames[0] == "Correggi strada"


@pytest.mark.parametrize("lang, words", [("it", "non conforme"), ("en", "fail")])
def test_a_pdf_and_a_workbook(docks, document, samples, tmp_path, monkeypatch,  # noqa: F811
                              lang, words):
    monkeypatch.setattr(QtGui, "QDesktopServices", type("Browser", (), {"openUrl": [].append}))
    actions.import_file(document, samples / "osovana.xml", road_class="C2", lang=lang)
    for path in (tmp_path / f"report_{lang}.{suffix}" for suffix in ("pdf", "xlsx")):
        ui.command("Roadlint_Report", ui.file_name(path))
    texts = [subprocess.check_output(["pdftotext", path.with_suffix(".pdf"), "-"], text=True)]
    with zipfile.ZipFile(path) as book:
        texts.append("".join(book.read(name).decode() for name in book.namelist()
                             if name.endswith(".xml")))
    assert ("(copia nel" if lang == "it" else "(copy in") in " ".join(texts[0].split())
    for text in texts:
        assert "Osovana" in text and words in text.lower() and "400" in text
        assert ("rettifilo" in text.lower()) == (lang == "it")
