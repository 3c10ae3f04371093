"""A user's hands and eyes on FreeCAD's window."""

import os
import time

import FreeCADGui
import numpy

from roadlint_freecad.gui.camera import Camera, active_view
from roadlint_freecad.gui.live import live
from roadlint_freecad.gui.qt import Qt, QtCore, QtGui, QtWidgets

Application = QtWidgets.QApplication


def open_workbench():
    FreeCADGui.getMainWindow().setGeometry(Application.primaryScreen().geometry())
    settle()
    FreeCADGui.activateWorkbench("RoadlintWorkbench")
    settle()
    return live().docks


def settle(seconds=0.05):
    end = time.monotonic() + seconds
    for _ in range(3):
        Application.processEvents()
    while time.monotonic() < end:
        time.sleep(0.01)
        Application.processEvents()


def command(name, *answers):
    """Run a command, and give each dialog that it opens to the next of the answers."""
    waiting = list(answers)

    def answer():
        if dialog := Application.activeModalWidget():
            (waiting.pop(0) if waiting else QtWidgets.QDialog.reject)(dialog)
            seen.append(dialog)

    seen, timer = [], QtCore.QTimer(interval=30, timeout=answer)
    timer.start()
    FreeCADGui.runCommand(name)
    timer.stop()
    settle()
    assert len(seen) == len(answers)


def await_preview():
    """The panel of a fix, once it shows a proposal or the reason why there is none."""
    end = time.monotonic() + 120
    settle()
    while live().docks.fix.busy:
        assert time.monotonic() < end
        settle()
    return live().docks.fix


def preview(name):
    command(name)
    return await_preview()


def file_name(path):
    def answer(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
    return answer


def mouse(widget, kind, x, y, held=Qt.LeftButton):
    button = Qt.NoButton if kind == "MouseMove" else Qt.LeftButton
    Application.sendEvent(widget, QtGui.QMouseEvent(
        getattr(QtCore.QEvent, kind), QtCore.QPointF(x, y), button, held, Qt.NoModifier))
    settle()


def click(widget, x, y):
    mouse(widget, "MouseButtonPress", x, y)
    mouse(widget, "MouseButtonRelease", x, y, Qt.NoButton)


def press(widget, key):
    Application.sendEvent(widget, QtGui.QKeyEvent(QtCore.QEvent.KeyPress, key, Qt.NoModifier))
    settle()


def type_into(table, row, column, text):
    index = table.model().index(row, column)
    table.setCurrentIndex(index)
    table.edit(index)
    table.indexWidget(index).setText(text)
    press(table.indexWidget(index), Qt.Key_Return)


def canvas():
    area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
    return area.currentSubWindow().findChild(QtWidgets.QGraphicsView).viewport()


def on_canvas(east_m, north_m):
    x, y = Camera(active_view()).to_pixels([1000 * east_m, 1000 * north_m])[0]
    return x, canvas().height() - y


def screen(name=None):
    """What the X server shows. It is kept if ROADLINT_SCREENSHOTS names a folder."""
    settle(0.3)
    picture = Application.primaryScreen().grabWindow(0)
    if name and (folder := os.environ.get("ROADLINT_SCREENSHOTS")):
        picture.save(os.path.join(folder, f"{name}.png"))
    return picture


def places_of(colour, name=None):
    """The pixels of the 3D view that have a colour, as rows of x and y."""
    ratio = canvas().devicePixelRatioF()
    box = QtCore.QRect(canvas().mapToGlobal(QtCore.QPoint()) * ratio, canvas().size() * ratio)
    image = screen(name).copy(box).toImage().convertToFormat(QtGui.QImage.Format_RGB32)
    pixels = numpy.frombuffer(image.constBits(), numpy.uint32).reshape(image.height(), -1)
    return numpy.argwhere(pixels & 0xffffff == int(colour[1:], 16))[:, ::-1] / ratio
