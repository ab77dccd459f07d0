"""The list of service types, which also takes a typed rate code."""

import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent

from bill_estimator.gui.widgets.controls import Choice

_PAUSE_SECONDS = 3.0  # longer than this between keys, and a code is started afresh


class TypeChoice(Choice):
    settled = Signal()  # a type was picked from the open list, so the typing goes on elsewhere

    def __init__(self, chosen: Callable[[str], object], code_typed: Callable[[str], object]) -> None:
        super().__init__("Service type", chosen)
        self.setToolTip("Choose one, or type a rate code such as 4H.")
        self._code_typed, self._digit, self._last_key = code_typed, "", 0.0
        self._browsing = False
        self.view().installEventFilter(self)
        self.activated.connect(self._activated)

    def _activated(self) -> None:
        if not self._browsing:
            self.settled.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._takes(event.text()):
            self._browsing = True  # the arrow keys and a name's first letters keep the focus here
            super().keyPressEvent(event)
            self._browsing = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and self._takes(event.text())
        )

    def _takes(self, key: str) -> bool:
        """A code is a digit and a letter. No type's name starts with a digit, so letters still search."""
        if key.isdigit():
            self._digit, self._last_key = key, time.monotonic()
            return True
        digit, self._digit = self._digit, "" if key else self._digit  # Shift has no text
        if not (digit and key.isalpha() and time.monotonic() - self._last_key < _PAUSE_SECONDS):
            return False
        self.hidePopup()
        self._code_typed(digit + key.upper())
        return True
