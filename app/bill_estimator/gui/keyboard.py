"""Where the cursor goes in the main window, and what becomes of a figure typed while no box has it."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QWidget

from bill_estimator.gui.form.pane import FormPane
from bill_estimator.gui.results.pane import ResultsPane
from bill_estimator.gui.widgets.controls import starts_a_figure
from bill_estimator.gui.widgets.tab_order import focus, is_box, is_enter, is_waiting, next_box, tab_stops
from bill_estimator.gui.widgets.toast import Toast


class Keyboard(QObject):
    """Tab and Enter go from box to box. The up and down arrows stop at the links and lists between."""

    def __init__(
        self, form: FormPane, results: ResultsPane, others: Sequence[QWidget], last: QWidget, toast: Toast
    ) -> None:
        """`others` are the rest of the window's parts, and `last` is where the cursor ends up."""
        super().__init__(form)
        self._form, self._results, self._last, self._toast = form, results, last, toast
        self._parts = (form, results, *others)

    def tab(self, *, forward: bool) -> bool:
        here, window = self._here, self._form.window()
        if here is window:
            focus(self._form.page.first_box())
            return True
        if here and not (here.isVisible() and here.isEnabled()):
            # Qt asks too when the focused control goes away. The cursor must not turn up in another box.
            window.setFocus()
            return True
        return (is_box(here) and self._to_next_box(forward)) or self._to_next_control(forward)

    def takes(self, event: QKeyEvent) -> bool:
        """A key that the control with the focus had no use for."""
        if is_enter(event) and self._here is not self._form.window():
            return self._to_next_box(forward=True)
        if _is_arrow(event):
            moved = self._to_next_control(event.key() == Qt.Key.Key_Down)
            if moved and isinstance(self._here, QComboBox | QAbstractButton):
                self._here.installEventFilter(self)
            return moved
        if starts_a_figure(event):
            self._place_figure(event.text())
            return True
        return False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Arrows that brought the cursor to a list or a row of buttons carry on past it, changing nothing."""
        if event.type() == QEvent.Type.FocusOut:
            watched.removeEventFilter(self)
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            opens_list = event.modifiers() & Qt.KeyboardModifier.AltModifier
            return _is_arrow(event) and not opens_list and self.takes(event)
        return False

    @property
    def _here(self) -> QWidget:
        return self._form.window().focusWidget()

    def _to_next_box(self, forward: bool) -> bool:
        """After the last box: to a charge that is not set, or else to Print."""
        results, here = self._results, self._here
        if self._form.isAncestorOf(here):
            if self._form.step(forward=forward):
                return True
        elif not results.isAncestorOf(here):
            return False
        elif (results.page is not results.bill or not forward) and (
            box := next_box(results, forward=forward)
        ):
            focus(box, forward=forward)
            return True
        elif not is_box(here):
            return False
        if forward:
            focus((results.bill.empty_box() if results.page is results.bill else None) or self._last)
        return forward

    def _to_next_control(self, forward: bool) -> bool:
        stops = [stop for part in self._parts for stop in tab_stops(part)]
        if self._here not in stops:
            return False
        focus(stops[(stops.index(self._here) + (1 if forward else -1)) % len(stops)], forward=forward)
        return True

    def _place_figure(self, text: str) -> None:
        if box := self._box_meant():
            focus(box)
            QApplication.sendEvent(
                box, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, text)
            )
        else:
            self._toast.warn("That figure was not taken. Click the box that it belongs in.")

    def _box_meant(self) -> QLineEdit | None:
        """Only ever an empty one, so that nothing typed is lost to a guess."""
        form, results, here = self._form, self._results, self._here
        if (
            isinstance(here, QLineEdit)
            or is_waiting(here)
            or (results.isAncestorOf(here) and results.page is not results.bill)
        ):
            return None
        boxes = [each for each in tab_stops(form.page) if isinstance(each, QLineEdit) and not each.text()]
        wanted = (
            each
            for each in boxes
            if is_waiting(each) or (each is form.page.first_box() and not each.placeholderText())
        )
        following = (each for each in boxes if each is next_box(form))
        return next(wanted, None) or next(following, None)


def _is_arrow(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down)
