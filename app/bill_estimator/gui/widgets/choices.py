"""Controls for choosing one of several: a list, and a row of buttons."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QShortcut, QWheelEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QComboBox,
    QPushButton,
    QSizePolicy,
    QStyledItemDelegate,
    QWidget,
)

from bill_estimator.gui.widgets.controls import button, discard, row, starts_a_figure
from bill_estimator.gui.widgets.flow import Flow
from bill_estimator.gui.widgets.sizing import px

_BY_KEYBOARD = (
    Qt.FocusReason.TabFocusReason,
    Qt.FocusReason.BacktabFocusReason,
    Qt.FocusReason.ShortcutFocusReason,
)
_ARROW_ROOM = 36


class Choice(QComboBox):
    """A list to choose from, which the mouse wheel cannot change."""

    def __init__(self, name: str, chosen: Callable[[str], object] | None = None) -> None:
        super().__init__(maxVisibleItems=16, minimumContentsLength=8)
        self.is_browsing = False  # a key is changing it while it is closed, so the cursor stays here
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setItemDelegate(QStyledItemDelegate(self))
        self._options: dict[str, str] = {}
        self._reached_by_keyboard = False
        if chosen:
            self.activated.connect(lambda index: chosen(self.itemData(index)))

    def offer(self, options: dict[str, str], current: str) -> None:
        """`options` are labels by key."""
        if list(options.items()) != list(self._options.items()):
            self._options = options
            self.clear()
            for key, text in options.items():
                self.addItem(text, key)
        self.setCurrentIndex(self.findData(current))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._reached_by_keyboard = event.reason() in _BY_KEYBOARD
        super().focusInEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A figure typed after a click here was meant for a box, and must not pick a tap size."""
        picks = self._reached_by_keyboard and self.findText(event.text(), Qt.MatchFlag.MatchStartsWith) >= 0
        if starts_a_figure(event) and not picks:
            event.ignore()
        else:
            self.is_browsing = True
            super().keyPressEvent(event)
            self.is_browsing = False

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class MenuChoice(Choice):
    """A list that is only as wide as its present words, and narrower where it must be."""

    def __init__(self, name: str, chosen: Callable[[str], object]) -> None:
        super().__init__(name, chosen)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.currentIndexChanged.connect(self.updateGeometry)

    def sizeHint(self) -> QSize:
        words = self.fontMetrics().horizontalAdvance(self.currentText() or self.placeholderText())
        return QSize(words + px(_ARROW_ROOM), super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(self.sizeHint())


class Segments(QWidget):
    """A row of buttons, one of which is down."""

    def __init__(
        self, options: dict[str, str], chosen: Callable[[str], object], *, wraps: bool = False
    ) -> None:
        super().__init__()
        self._chosen, self._group = chosen, QButtonGroup(self)
        self.buttons: dict[str, QPushButton] = {}
        self._layout = Flow(4) if wraps else row(spacing=4)
        self.setLayout(self._layout)
        self.offer(options)

    def offer(self, options: dict[str, str]) -> None:
        for old in self.buttons.values():
            self._group.removeButton(old)
            discard(old)
        self.buttons = {key: button(text, partial(self._chosen, key)) for key, text in options.items()}
        for each in self.buttons.values():
            each.setCheckable(True)
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
            press_at_once(each)
            self._group.addButton(each)
            self._layout.addWidget(each)

    def select(self, key: str) -> None:
        if key in self.buttons:
            self.buttons[key].setChecked(True)


def press_at_once(widget: QPushButton) -> None:
    """Qt presses a button a tenth of a second after its Alt key, by when a figure may have been begun."""
    if not (keys := widget.shortcut()).isEmpty():
        widget.setShortcut(QKeySequence())
        if not widget.findChild(QShortcut):
            QShortcut(keys, widget).activated.connect(widget.click)


def with_alt_keys(labels: Iterable[str], taken: str) -> list[str]:
    """Each label with the first of its letters that is free marked as its Alt key."""
    marked = []
    for text in (each.replace("&", "&&") for each in labels):
        free = (at for at, letter in enumerate(text.lower()) if letter.isalpha() and letter not in taken)
        if (at := next(free, None)) is not None:
            taken, text = taken + text[at].lower(), f"{text[:at]}&{text[at:]}"
        marked.append(text)
    return marked
