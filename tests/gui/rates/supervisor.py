"""Drives the Rates window as a supervisor would."""

import shutil
from contextlib import suppress

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from bill_estimator.gui.rates import tab_names
from bill_estimator.phrases import short_month
from tests.gui.clerk import Hands

GRID = "Current charges"


class Supervisor(Hands):
    def __init__(self, clerk, qtbot, tab=tab_names.CHARGES):
        clerk.menu("Current charges…")
        super().__init__(clerk.find("Rates").window())
        self._qtbot = qtbot
        qtbot.waitUntil(lambda: self.find("Save").isEnabled() or "Read-only" in self.says(), timeout=20_000)
        self.go_to(tab)

    def go_to(self, tab):
        self.window.tabs.setCurrentIndex(tab)

    def wait_for(self, text):
        self._qtbot.waitUntil(lambda: text in self.says(), timeout=20_000)

    def headings(self):
        grid = self.find(GRID)
        return [grid.horizontalHeaderItem(at).text().strip() for at in range(grid.columnCount())]

    def place_of(self, charge, month):
        """The row and the column. It pages to the month if that is out of view."""
        heading = f"{short_month(month)} {month.year}"
        for direction in ["Earlier months"] * 40 + ["Later months"] * 80:
            if heading in self.headings():
                return [row[0] for row in self.table(GRID)].index(charge), self.headings().index(heading)
            self.click(direction)
        raise AssertionError(f"{heading} is out of reach")

    def type_charge(self, charge, month, text):
        self.cell(GRID, *self.place_of(charge, month), text)

    def charge(self, charge, month):
        """The cell, and what that month's bills use."""
        row, column = self.place_of(charge, month)
        self.find(GRID).setCurrentCell(row, column)
        cells = self.table(GRID)[row]
        return cells[column], cells[-1]

    def type_figure(self, schedule, label, text):
        self.fill("Find", schedule)
        self.cell("Figures", [row[1] for row in self.table("Figures")].index(label), 4, text)


def tick_codes(dialog, name, *codes):
    items = dialog.find(name)
    for code in codes:
        (item,) = items.findItems(f"{code}:", Qt.MatchFlag.MatchStartsWith) or items.findItems(
            code, Qt.MatchFlag.MatchExactly
        )
        items.setCurrentItem(item)
        QTest.keyClick(items, Qt.Key.Key_Space)


def answering(**answers):
    """For the question about the utilities in which no price was typed."""

    def answer(dialog):
        for utility, text in answers.items():
            dialog.choose(utility.capitalize(), text)
        dialog.click("Go on to the review")

    return answer


def reviewing(*expected, then="Save the ordinance"):
    def review(dialog):
        said = " ".join(dialog.says().split())
        assert [text for text in expected if text not in said] == [], said
        dialog.click(then)

    return review


def remove(qtbot, path):
    """Windows refuses to while a counter is reading it, which each does many times a second here."""

    def is_gone():
        with suppress(PermissionError):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
        return not path.exists()

    qtbot.waitUntil(is_gone, timeout=20_000)
