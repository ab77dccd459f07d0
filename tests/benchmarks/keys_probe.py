"""Times keystrokes in whichever release is on the path. Each line read is a number of keys to press.

The answer to each is one line of JSON: every key's milliseconds, and how many different totals were seen.
It drives the window through that release's own `Clerk`.
"""

import json
import re
import sys
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from bill_estimator.commands.qt import start_qt
from bill_estimator.commands.window import open_window
from tests.gui.clerk import Clerk


def press(box: QWidget, key: Qt.Key | str) -> float:
    start = time.perf_counter()
    QTest.keyClick(box, key)
    QApplication.processEvents()  # the layout,
    QApplication.processEvents()  # then the painting that it asks for
    return (time.perf_counter() - start) * 1000


def on_the_bill(clerk: Clerk) -> Callable[[int], float]:
    clerk.window.form.go_to("electric")
    box = clerk.window.focusWidget()
    press(box, Qt.Key.Key_End)
    press(box, Qt.Key.Key_Backspace)  # so that the usage stays one that neither release questions
    return lambda at: press(box, Qt.Key.Key_Backspace if at % 2 else str(at // 2 % 10))


def on_a_described_year(clerk: Clerk) -> Callable[[int], float]:
    clerk.view("Year")
    clerk.menu("Describe the home")
    size = clerk.find("Size")

    def last_digit(at: int) -> float:
        """Each is a new home, so that no cache helps."""
        clerk.fill("Size", 100 + at)
        QApplication.processEvents()
        return press(size, Qt.Key.Key_0)

    return last_digit


def main(typing: str, estimate: str) -> None:
    start_qt()
    window = open_window()
    QTest.qWaitForWindowExposed(window)
    window.files.open(Path(estimate), as_file=False)
    clerk = Clerk(window)
    key, numbers = {"bill": on_the_bill, "year": on_a_described_year}[typing](clerk), count()
    for line in sys.stdin:
        times, seen = [], set()
        window.activateWindow()
        QTest.qWaitForWindowActive(window, 1000)
        for _ in range(int(line)):
            times.append(key(next(numbers)))
            seen.add(tuple(re.findall(r"\$[\d,.]+", clerk.says())))
        print(json.dumps({"times": times, "totals": len(seen)}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
