"""The real window: from an answer about the home to the repainted Year, with its range."""

import os
from collections.abc import Iterator
from pathlib import Path
from statistics import quantiles

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bill_estimator.bundled import RESOURCES
from bill_estimator.commands.qt import start_qt
from bill_estimator.commands.window import open_window
from tests.benchmarks.result import Result, milliseconds
from tests.gui.clerk import Clerk

ANSWERS, TARGET_MS = 300, 50


def measure(folder: Path) -> Iterator[Result]:
    os.environ["BILL_ESTIMATOR_HOME"] = str(folder / "described")
    start_qt()
    window = open_window()
    QTest.qWaitForWindowExposed(window)
    window.files.open(RESOURCES / "homes-example.estimate", as_file=False)
    clerk = Clerk(window)
    clerk.view("Year")
    clerk.menu("Describe the home")
    size, times, years = clerk.find("Size"), [], set()

    def last_digit() -> None:
        QTest.keyClick(size, Qt.Key.Key_0)
        QApplication.processEvents()  # the layout,
        QApplication.processEvents()  # then the painting that it asks for

    for answer in range(ANSWERS):  # each is a new home, so that no cache helps
        clerk.fill("Size", 100 + answer)
        QApplication.processEvents()
        times.append(milliseconds(last_digit))
        years.update(line for line in clerk.says().splitlines() if "Most homes" in line and "a year" in line)
    window.close()
    if len(years) < ANSWERS / 2:
        raise RuntimeError("the answers did not reach the year")
    slow = quantiles(times, n=20)[-1]
    what = "an answer about the home to repainted Year, with its range"
    yield Result(what, f"95% within {slow:.1f} ms", f"{TARGET_MS} ms", slow <= TARGET_MS)
