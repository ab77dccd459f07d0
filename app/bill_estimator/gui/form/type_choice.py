"""The list of service types, which also takes a typed rate code."""

import time
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent

from bill_estimator.gui.widgets import Choice

_PAUSE_SECONDS = 3.0  # longer than this between keys, and a code is started afresh
_MISPRINTS = str.maketrans("01", "OI")  # the ordinances themselves print 4O as "40" and 2I as "21"


class TypeChoice(Choice):
    def __init__(self, chosen: Callable[[str], object], code_typed: Callable[[str], object]) -> None:
        super().__init__("Service type", chosen)
        self.setToolTip("Choose one, or type a rate code such as 4H.")
        self._code_typed, self._code, self._last_key = code_typed, "", 0.0
        self.view().installEventFilter(self)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._takes(event.text()):
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        return (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and self._takes(event.text())
        )

    def _takes(self, key: str) -> bool:
        """A code starts with a digit, and no type's name does, so letters alone still search the names."""
        paused, self._last_key = time.monotonic() - self._last_key > _PAUSE_SECONDS, time.monotonic()
        if not key.isalnum() or not (key.isdigit() or (self._code and not paused)):
            self._code = self._code if not key else ""
            return False
        self._code = self._code + key.upper().translate(_MISPRINTS) if self._code and not paused else key
        if len(self._code) > 1:
            code, self._code = self._code, ""
            self.hidePopup()
            self._code_typed(code)
        return True
