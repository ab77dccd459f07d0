"""Drives the window that checks real bills."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from tests.gui.clerk import Hands

QUESTIONS = "What do these mean?"


class Supervisor(Hands):
    def wait_for(self, text):
        self.qtbot.waitUntil(lambda: text in self.says(), timeout=20_000)

    def open(self, path):
        self.choose_file(path)
        self.click("Another file…" if self.has("Another file…") else "Choose the export…")

    def check(self, path):
        self.open(path)
        self.wait_for("Which column is which?")
        self.go_on()

    def go_on(self):
        """To the result, taking whatever is suggested on the way."""
        self.click("Check the bills")
        self.qtbot.waitUntil(lambda: self.has("Findings") or QUESTIONS in self.says(), timeout=20_000)
        if not self.has("Findings"):
            self.go_on()

    def chosen(self):
        """The entry that each list shows, by the list's name."""
        return {each.accessibleName(): each.currentText() for each in self.visible(QComboBox)}

    def tab(self, name):
        tabs = self.find("Findings")
        at = next(at for at in range(tabs.count()) if tabs.tabText(at).startswith(name))
        QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(at).center())

    def rows(self, name):
        model = self.find(name).model()
        columns = range(model.columnCount())
        return [[model.index(row, at).data() for at in columns] for row in range(model.rowCount())]

    def press(self, name, *keys):
        for key in keys:
            QTest.keyClick(self.find(name), key)
