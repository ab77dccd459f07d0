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
        form.finished.connect(self._leave_form)
        results.asks_nothing.connect(form.go_to_next_figure)

    def tab(self, *, forward: bool) -> bool:
        here, window = self._here, self._form.window()
        if here is window:
            self._form.go_to_first_box()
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
        results, here = self._results, self._here
        if self._form.isAncestorOf(here):
            box = next_box(self._form, forward=forward)
        elif results.isAncestorOf(here) and (is_box(here) or results.page is not results.bill):
            box = next_box(results, forward=forward)
        else:
            return False
        if box:
            focus(box, forward=forward)
        elif forward and self._form.isAncestorOf(here):
            self._leave_form()
        elif forward:
            self._finish()
        return bool(box) or forward

    def _leave_form(self) -> None:
        """To what the open view asks for, such as a charge that is not set."""
        if box := self._results.page.first_box():
            focus(box)
        else:
            self._finish()

    def _finish(self) -> None:
        """To Print. Until that is possible, to what the bill waits for, and never to a box with a figure."""
        waiting = self._form.next_figure()
        if self._last.isEnabled():
            focus(self._last)
        elif waiting and is_waiting(waiting):
            focus(waiting)
        elif isinstance(self._here, QLineEdit):
            self._here.selectAll()

    def _to_next_control(self, forward: bool) -> bool:
        stops = [stop for part in self._parts for stop in tab_stops(part)]
        if self._here not in stops:
            return False
        focus(stops[(stops.index(self._here) + (1 if forward else -1)) % len(stops)], forward=forward)
        return True

    def _place_figure(self, text: str) -> None:
        if isinstance(box := self._box_meant(), QLineEdit):
            focus(box)
            QApplication.sendEvent(
                box, QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, text)
            )
        else:
            if self._here is self._last:  # or the Enter after the figure would print
                self._form.window().setFocus()
            self._toast.warn("That figure was not taken. Click the box that it belongs in.")

    def _box_meant(self) -> QWidget | None:
        """Only ever an empty one, so that nothing typed is lost to a guess."""
        here = self._here
        if isinstance(here, QLineEdit) or is_waiting(here) or not here or here is self._form.window():
            return None
        if self._results.isAncestorOf(here) and self._results.page is not self._results.bill:
            return None
        return self._form.box_meant()


def _is_arrow(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down)
