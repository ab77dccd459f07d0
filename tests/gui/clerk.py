"""Drives the real widgets as a clerk would, finding each by the name that a screen reader says."""

from unittest.mock import patch

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMessageBox,
    QWidget,
)


class Hands:
    def __init__(self, window):
        self.window = window
        self.keystrokes = 0

    def visible(self, kind=QWidget):
        QApplication.processEvents()
        return [each for each in self.window.findChildren(kind) if each.isVisibleTo(self.window)]

    def _called(self, name):
        """The form calls a box "Gas, Usage". "Usage" alone is that of the service with the cursor."""
        visible = self.visible()
        if found := [each for each in visible if each.accessibleName() == name]:
            return found
        found = [each for each in visible if each.accessibleName().endswith(f", {name}")]
        cursor = self.window.window().focusWidget()
        title = cursor.accessibleName().partition(", ")[0] if cursor else ""
        return [each for each in found if each.accessibleName() == f"{title}, {name}"] or found[:1]

    def has(self, name):
        return bool(self._called(name))

    def find(self, name):
        found = self._called(name)
        assert found, f"nothing on the screen is called {name!r}"
        return found[-1]

    def says(self):
        """All the labels and painted rows in view."""
        texts = [each.text() for each in self.visible(QLabel)]
        return "\n".join(
            texts + [each.accessibleDescription() for each in self.visible() if hasattr(each, "canvas")]
        )

    def keys(self, text):
        """Into whatever has the focus. A line end is Enter."""
        for key in text:
            QApplication.processEvents()
            self.keystrokes += 1
            special = {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab, "\b": Qt.Key.Key_Backspace}.get(key)
            if special or key.isascii():
                QTest.keyClick(self.window.focusWidget(), special or key)
            else:
                event = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, key)
                QApplication.sendEvent(self.window.focusWidget(), event)

    def shortcut(self, keys):
        self.keystrokes += 1
        self.window.activateWindow()
        QApplication.processEvents()
        QTest.keySequence(self.window.focusWidget() or self.window, QKeySequence(keys))

    def fill(self, name, text):
        box = self.find(name)
        assert isinstance(box, QLineEdit)
        assert box.isEnabled()
        box.setFocus()
        box.selectAll()
        self.keys(str(text) or "\b")

    def click(self, name):
        widget = self.find(name)
        assert widget.isEnabled(), f"{name!r} is disabled"
        where = widget.rect().center()
        if isinstance(widget, QCheckBox):
            where.setX(8)
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=where)

    def tick(self, name, wanted=True):
        if self.find(name).isChecked() != wanted:
            self.click(name)

    def choose(self, name, text):
        """Opens the list and picks the first entry that starts with `text`."""
        choice = self.find(name)
        if isinstance(choice, QLineEdit):  # a tap size
            choice.actions()[0].trigger()
            menu = QApplication.activePopupWidget()
            action = next(each for each in menu.actions() if each.text().startswith(text))
            QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())
            return
        assert isinstance(choice, QComboBox)
        index = choice.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0, f"{name!r} does not offer {text!r}"
        choice.setFocus()
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(index, 0))
        QTest.keyClick(choice.view(), Qt.Key.Key_Return)

    def menu(self, text):
        action = next(
            each for each in self.window.findChildren(QAction) if each.text().replace("&", "") == text
        )
        assert action.isEnabled()
        action.trigger()

    def cell(self, grid, row, column, text):
        grid = self.find(grid)
        grid.setFocus()
        grid.setCurrentCell(row, column)
        self.keys(f"{text}\n")
        QApplication.processEvents()

    def paste(self, grid, row, column, text):
        grid = self.find(grid)
        grid.setCurrentCell(row, column)
        QGuiApplication.clipboard().setText(text)
        QTest.keySequence(grid, QKeySequence(QKeySequence.StandardKey.Paste))

    def table(self, grid):
        grid = self.find(grid)
        return [
            [grid.item(row, at).text().strip() for at in range(grid.columnCount())]
            for row in range(grid.rowCount())
        ]


class Clerk(Hands):
    """At the main window."""

    @property
    def total(self):
        return self.window.results.total_bar.total.text()

    @property
    def codes(self):
        return " ".join(entry.schedule.code for entry in self.window.session.outcome.included)

    @property
    def cursor(self):
        return self.window.focusWidget().accessibleName()

    def view(self, name):
        tabs = self.find("Result")
        index = [tabs.tabText(at) for at in range(tabs.count())].index(name)
        QTest.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(index).center())

    def save_pdf(self, path):
        """The system's own file chooser cannot be typed in, so it is stood in for."""
        with patch.object(QFileDialog, "getSaveFileName", return_value=(str(path), "")):
            self.menu("Save PDF…")

    def code(self, code):
        self.shortcut("Alt+T")
        self.keys(code)

    def household(self, day="11/15/2025", charges=True):
        """It comes to $302.01 with the made-up charges."""
        self.fill("Bill date", day)
        self.click("Electric")
        self.keys("1200\n45\n6\n0.095\n.80\n.02" if charges else "1200\n45\n6")

    def enter(self, estimate):
        """Types an estimate file's contents through the forms."""
        if "provider" in estimate:
            providers = next(
                each for each in self.window.findChildren(QAction) if each.text() == "&Provider"
            ).menu()
            providers.aboutToShow.emit()
            self.menu(self.window.session.rates.catalog.providers[estimate["provider"]].name)
        self.fill("Bill date", estimate["bill_date"])
        rates, session = self.window.session.rates, self.window.session
        seen = []
        for service in estimate["services"]:
            utility = rates.nearest_schedule(
                session.draft.provider, service["code"], session.outcome.day
            ).utility
            if utility in seen:
                self.choose("Another meter", utility.capitalize())
            seen.append(utility)
            title = utility.capitalize() + (f" {seen.count(utility)}" if seen.count(utility) > 1 else "")
            self._service(title, service)
        if "wastewater" not in seen and self.has("Wastewater, Septic tank"):
            self.tick("Wastewater, Septic tank")
        self.shortcut("Ctrl+5")
        for name, value in estimate.get("charges", {}).items():
            if self.has_in_form(label := f"This estimate, {rates.catalog.charges[name].label}"):
                Hands(self.window.form).fill(label, value)

    def has_in_form(self, name):
        return Hands(self.window.form).has(name)

    def _service(self, title, service):
        form, session = Hands(self.window.form), self.window.session
        schedule = session.rates.nearest_schedule(
            session.draft.provider, service["code"], session.outcome.day
        )
        form.click(title)
        if service["code"][0].isdigit():
            self.code(service["code"])
        else:
            form.choose(f"{title}, Service type", schedule.sheet.type)
        form.click(f"{title}, More")
        for rider in schedule.riders:
            form.tick(f"{title}, {rider.sheet.type}", any(name in service for name in rider.sheet.inputs))
        for name, value in {**service, "taxable": service.get("taxable", False)}.items():
            asked = schedule.inputs.get(name)
            if name == "code":
                continue
            if asked.kind == "flag":
                if name == "taxable" and not value:  # so that a kind that is suggested later cannot tax it
                    form.tick(f"{title}, {asked.label}")
                form.tick(f"{title}, {asked.label}", value)
            elif asked.kind == "choice":
                form.choose(f"{title}, {asked.label}", asked.choices[value])
            elif asked.kind == "counts":
                for key, count in value.items():
                    form.fill(f"{title}, {asked.choices[key]}", count)
            else:
                form.fill(f"{title}, {asked.label}", value)


class Dialogs:
    """Answers modal dialogs as they open. One that nobody expected is closed, and fails the test."""

    def __init__(self):
        self.seen, self.unexpected, self._answers, self._handled = [], [], [], []
        self._timer = QTimer(interval=5, timeout=self._look)
        self._timer.start()

    def expect(self, *answers):
        """Each is the text of a button to press, or a function that is given `Hands` on the dialog."""
        self._answers += answers

    def finish(self):
        self._timer.stop()
        assert not self.unexpected
        assert not self._answers

    def _look(self):
        dialog = QApplication.activeModalWidget()
        if dialog and not any(each is dialog for each in self._handled):
            self._handled.append(dialog)
            QTimer.singleShot(0, lambda: self._answer(dialog))

    def _answer(self, dialog):
        self.seen.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        QTimer.singleShot(30_000, dialog, lambda: dialog.isVisible() and self._give_up(dialog, "left open"))
        try:
            answer = self._answers.pop(0)
            if callable(answer):
                answer(Hands(dialog))
            else:
                next(each for each in dialog.buttons() if each.text().replace("&", "") == answer).click()
        except BaseException as error:
            self._give_up(dialog, repr(error))

    def _give_up(self, dialog, why):
        self.unexpected.append((self.seen[-1], why))
        dialog.done(0)
