import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog

from bill_estimator.gui.state import office_link
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.window import MainWindow
from tests.gui.clerk import Clerk, Dialogs


@pytest.fixture
def dialogs(qapp):
    answers = Dialogs()
    yield answers
    answers.finish()


@pytest.fixture
def open_window(qtbot, dialogs, monkeypatch):
    monkeypatch.setattr(office_link, "POLL_SECONDS", 0.05)
    windows = []

    def opened():
        windows.append(window := MainWindow())
        window.resize(1366, 700)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return Clerk(window)

    yield opened
    for window in windows:
        finish_typing(window)
        window.files.close()
        window.link.stop()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def clerk(open_window):
    return open_window()


@pytest.fixture
def choose_file(monkeypatch):
    """Stands in for the system's own file chooser, and keeps the names that were suggested to it."""
    suggested = []

    def choose(path):
        def chooser(parent, title, start, kinds):
            suggested.append(start)
            return str(path), kinds

        monkeypatch.setattr(QFileDialog, "getOpenFileName", chooser)
        monkeypatch.setattr(QFileDialog, "getSaveFileName", chooser)
        return suggested

    return choose
