"""The box for a tap size, which can be typed as people write it or picked from a list."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QMenu

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.controls import put
from bill_estimator.parsing.fields import MAX_TEXT
from bill_estimator.parsing.meters import tap_size


def are_sizes(choices: Mapping[str, str]) -> bool:
    return bool(choices) and all(key[:1].isdigit() and key == tap_size(key) for key in choices)


class SizeBox(QLineEdit):
    def __init__(self, changed: Callable[[str], object]) -> None:
        super().__init__(maxLength=MAX_TEXT)
        self._changed = changed
        self._sizes: Mapping[str, str] = {}
        self._typed = ""
        self.textEdited.connect(changed)
        self._arrow = QAction(theme.arrow_icon(), "List the sizes", self)
        self._arrow.triggered.connect(self.show_list)
        self.addAction(self._arrow, QLineEdit.ActionPosition.TrailingPosition)
        theme.look.changed.connect(self._follow_look)

    def offer(self, sizes: Mapping[str, str], typed: str) -> None:
        self._sizes, self._typed = sizes, typed
        if not (self.isModified() and self.text() == typed):
            self._spell()

    def show_list(self) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for size, text in self._sizes.items():
            menu.addAction(text).setData(size)
        menu.triggered.connect(self._picked)
        menu.setMinimumWidth(self.width())
        menu.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        with_alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
        if event.key() == Qt.Key.Key_F4 or (event.key() == Qt.Key.Key_Down and with_alt):
            self.show_list()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self._spell()

    def _picked(self, action: QAction) -> None:
        self.setModified(False)
        self._changed(action.data())

    def _spell(self) -> None:
        """As the rate sheet has it, so that the clerk sees how `1.5` was understood."""
        put(self, self._sizes.get(tap_size(self._typed), self._typed))

    def _follow_look(self) -> None:
        self._arrow.setIcon(theme.arrow_icon())
