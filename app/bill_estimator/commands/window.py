"""`bill-estimator [FILE]`: the window."""

import gc
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from bill_estimator import crash
from bill_estimator.commands.qt import has_display, start_qt
from bill_estimator.errors import Refused

if TYPE_CHECKING:
    from bill_estimator.gui.window import MainWindow

_ROOMY_SCREEN = 1500  # pixels across; on a smaller one the window takes it all


def run(arguments: Namespace) -> int:
    if not has_display():
        raise Refused("There is no display for the window. `bill-estimator estimate FILE` needs none.")
    crash.install()
    application = start_qt()
    window = open_window(arguments.file)
    status = application.exec()
    window.deleteLater()
    return status


def open_window(file: Path | None = None) -> "MainWindow":
    gc.disable()  # all that is made while starting lives on, so looking for garbage in it is wasted time
    from bill_estimator.gui.window import MainWindow

    window = MainWindow()
    gc.freeze()
    gc.enable()
    if window.screen().availableSize().width() < _ROOMY_SCREEN:
        window.showMaximized()
    else:
        window.show()
    if file:
        window.files.open(file)
    else:
        window.files.recover()
    window.recover_rates()
    return window
