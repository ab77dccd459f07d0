"""The real window: from a key press to the repainted bill, Save PDF, and a long day at the counter."""

import json
import os
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bill_estimator.commands.qt import start_qt
from bill_estimator.commands.window import open_window
from bill_estimator.gui.results.pane import BILL, QUESTIONS, YEAR
from bill_estimator.gui.window import MainWindow
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from tests.benchmarks.result import Result, megabytes, milliseconds
from tests.gui.clerk import Clerk

KEYSTROKES, CUSTOMERS = 300, 1000

_MADE_UP_CHARGES = {"supply_small": "0.095", "gas_supply": "0.80", "dimp": "0.02"}
_HOME = [
    {"code": "2A", "kwh": "1200"},
    {"code": "3A", "therms": "45"},
    {"code": "4A", "tap": "3/4", "ccf": "6"},
    {"code": "5A", "ccf": "6"},
]
_KEYS = {"\n": Qt.Key.Key_Return, "\b": Qt.Key.Key_Backspace}


def measure(folder: Path) -> Iterator[Result]:
    os.environ["BILL_ESTIMATOR_HOME"] = str(folder / "counter")
    charges = {name: Decimal(value) for name, value in _MADE_UP_CHARGES.items()}
    commit(
        local_rates_folder(), set_months(read_office(local_rates_folder()).office, {date.today(): charges})
    )
    start_qt()
    window = open_window()
    QTest.qWaitForWindowExposed(window)
    for what, homes, view, target in (
        ("four utilities", 1, BILL, 16),
        ("40 services", 10, BILL, 100),
        ("Questions showing", 1, QUESTIONS, 100),
        ("Year showing", 1, YEAR, 100),
    ):
        slow = _keystrokes(window, folder, homes, view)
        yield Result(
            f"keystroke to repainted bill, {what}",
            f"95% within {slow:.1f} ms",
            f"{target} ms",
            slow <= target,
        )
    _open(window, folder, homes=1)
    first, *later = (milliseconds(partial(Clerk(window).save_pdf, folder / "a.pdf")) for _ in range(10))
    yield Result(
        "Save PDF, one page",
        f"{first:.0f} ms the first time, then {median(later):.0f} ms",
        "300 ms",
        first <= 300,
    )
    yield from _long_day(window)
    window.close()


def _press(window: MainWindow, key: str) -> float:
    def press() -> None:
        QTest.keyClick(window.focusWidget(), _KEYS.get(key, key))
        QApplication.processEvents()  # the layout,
        QApplication.processEvents()  # then the painting that it asks for

    return milliseconds(press)


def _open(window: MainWindow, folder: Path, homes: int) -> None:
    (path := folder / "a.estimate").write_text(
        json.dumps({"bill_date": str(date.today()), "services": _HOME * homes})
    )
    window.files.open(path, as_file=False)


def _keystrokes(window: MainWindow, folder: Path, homes: int, view: int) -> float:
    _open(window, folder, homes)
    window.results.show_view(view)
    if view == QUESTIONS:
        Clerk(window).click("What if I lived somewhere else?")
    window.form.go_to("electric")
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_End)
    QApplication.processEvents()
    times, totals = [], set()
    for at in range(KEYSTROKES):
        times.append(_press(window, "\b" if at % 2 else str(at // 2 % 10)))
        totals.add(window.session.bill.total)
    if len(totals) < 10:
        raise RuntimeError("the keys did not reach the bill")
    return quantiles(times, n=20)[-1]


def _yardstick() -> None:
    """Fixed work, timed beside each customer, so that a machine whose speed wanders does not mislead."""
    sorted(str(Decimal(number) / 7) for number in range(1000))


def _long_day(window: MainWindow) -> Iterator[Result]:
    """Every tenth customer needs a form that is built and thrown away, and looks at the other views."""
    times, memory = [], []
    for number in range(CUSTOMERS):
        window.new()
        keystroke = median(_press(window, key) for key in f"{500 + number}\n{number % 90}\n{number % 20}")
        times.append(keystroke / milliseconds(_yardstick))
        if number % 10 == 0:
            window.session.draft.services[0].type = "Time of use"
            window.session.refill()
            for view in (QUESTIONS, YEAR):
                window.results.show_view(view)
                QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        memory.append(megabytes())
    early, late = median(times[100:200]), median(times[-100:])
    what = f"{CUSTOMERS:,} customers in a row, the 200th and the last"
    yield Result(
        f"{what}: memory",
        f"{memory[199]:.1f} and {memory[-1]:.1f} MB",
        "within 3%",
        memory[-1] <= memory[199] * 1.03,
    )
    yield Result(f"{what}: keystroke", f"{late / early - 1:+.0%}", "within 20%", late <= early * 1.2)
