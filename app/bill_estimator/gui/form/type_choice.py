"""The list of service types, which also takes a typed rate code."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.widgets.choices import MenuChoice
from bill_estimator.gui.widgets.controls import starts_a_figure
from bill_estimator.gui.widgets.tab_order import is_enter

_PAUSE_MS = 3000  # a digit that no letter follows within this is a figure


class TypeChoice(MenuChoice):
    """A code is a digit and a letter. Any other figure was meant for a box, and is handed to the window."""

    settled = Signal()  # a type was picked from the open list, so the typing goes on elsewhere

    def __init__(self, chosen: Callable[[str], object], code_typed: Callable[[str], object]) -> None:
        super().__init__("Service type", chosen)
        self._code_typed, self._digit = code_typed, ""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._hand_on)
        self.view().installEventFilter(self)
        self.activated.connect(self._activated)

    def _activated(self) -> None:
        if not self.is_browsing:
            self.settled.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._takes(event):
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._takes(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        self._hand_on()
        return super().focusNextPrevChild(forward)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._pause.start(0)

    def _takes(self, event: QKeyEvent) -> bool:
        key = event.text()
        if key.isdigit() and not self._digit:
            self._digit = key
            self._pause.start(_PAUSE_MS)
        elif self._digit and key.isalpha():
            code, self._digit = self._digit + key.upper(), ""
            self.hidePopup()
            self._code_typed(code)
        elif starts_a_figure(event) or (self._digit and key == ","):
            self._digit += key
            self._hand_on()
        else:
            if is_enter(event):
                self._hand_on()
            return False
        return True

    def _hand_on(self) -> None:
        if figure := self._digit:
            self._digit = ""
            self.hidePopup()
            key = QKeyEvent(QEvent.Type.KeyPress, 0, Qt.KeyboardModifier.NoModifier, figure)
            QApplication.sendEvent(self.window(), key)
