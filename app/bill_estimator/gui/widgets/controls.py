"""Small widgets that every part of the window uses. Labels are plain text, so a user's text stays text."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QApplication,
    QBoxLayout,
    QCheckBox,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from bill_estimator.gui.widgets.accessibility import announce
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.parsing.fields import MAX_TEXT

W = TypeVar("W", bound=QWidget)
L = TypeVar("L", bound=QBoxLayout)
Part = QWidget | QLayout | None  # None is a stretch

NUMBER_WIDTH = 120


def starts_a_figure(event: QKeyEvent) -> bool:
    shortcut = event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
    return not shortcut and bool(event.text()) and event.text()[0] in "0123456789.$-"


def named(widget: W, name: str) -> W:
    """The name that a screen reader says."""
    widget.setAccessibleName(name)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    """Picks the widget's look in resources/style.qss."""
    if (widget.property("role") or "") != role:
        widget.setProperty("role", role)
        if widget.testAttribute(Qt.WidgetAttribute.WA_WState_Polished):
            # Asking for `widget.style()` would make PySide load all of Qt's style classes, which is slow.
            for kind in (QEvent.Type.Polish, QEvent.Type.StyleChange):
                QApplication.sendEvent(widget, QEvent(kind))


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def show_message(widget: QLabel, text: str, role: str = "hint") -> None:
    """The label takes no room while it has nothing to say."""
    if role == "error" and text != widget.text() and isinstance(widget.window(), QDialog):
        announce(widget, text, urgent=True)  # in the main window, the total's own line says what is wrong
    widget.setText(text)
    set_role(widget, role)
    if widget.isHidden() == bool(text):
        widget.setVisible(bool(text))


def message_label() -> QLabel:
    widget = label(role="hint", wrap=True)
    widget.hide()
    return widget


def button(text: str, pressed: Callable[[], object], role: str = "", name: str = "") -> QPushButton:
    widget = named(QPushButton(text, autoDefault=False), name or text.replace("&", ""))
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: pressed())
    return widget


def link(text: str, pressed: Callable[[], object], name: str = "") -> QPushButton:
    """A click on it leaves the cursor in its box."""
    widget = button(text, pressed, "link", name)
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return widget


def check_box(text: str, clicked: Callable[[bool], object]) -> QCheckBox:
    widget = named(QCheckBox(text), text.replace("&", ""))
    widget.clicked.connect(lambda: clicked(widget.isChecked()))
    return widget


def text_box(name: str, typed: Callable[[str], object] | None = None, width: int = 0) -> QLineEdit:
    widget = named(QLineEdit(maxLength=MAX_TEXT), name)
    if width:
        fix_width(widget, width)
    if typed:
        widget.textEdited.connect(typed)
    return widget


def put(box: QLineEdit, text: str) -> None:
    """Leaves the cursor alone when the box already says this."""
    if box.text() != text:
        box.setText(text)


def row(*parts: Part, spacing: int = 8, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QHBoxLayout:
    return _filled(QHBoxLayout(), parts, spacing, margins)


def column(*parts: Part, spacing: int = 8, margins: tuple[int, int, int, int] = (0, 0, 0, 0)) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margins)


def holder(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


class Scroller(QScrollArea):
    """Scrolls up and down only."""

    def __init__(self) -> None:
        super().__init__()
        # On meeting the viewport that Qt makes, PySide loads every kind of widget, which slows the launch.
        self.setViewport(QWidget())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)


class _Holder(Scroller):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrow keys move among the controls in it, and it scrolls to follow."""
        event.ignore()


def scrolling(layout: QLayout) -> QScrollArea:
    """It scrolls sideways too, but only where the text is so large that nothing else would fit."""
    area = _Holder()
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(holder(layout, "clear"))
    return area


def swap(layout: QBoxLayout, old: QWidget, new: QWidget) -> None:
    layout.insertWidget(layout.indexOf(old), new)
    layout.removeWidget(old)
    discard(old)
    new.show()


def discard(widget: QWidget) -> None:
    widget.hide()
    widget.deleteLater()


def _filled(layout: L, parts: Iterable[Part], spacing: int, margins: tuple[int, int, int, int]) -> L:
    layout.setSpacing(spacing)
    layout.setContentsMargins(*margins)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)
    return layout


def finish_typing(window: QWidget) -> None:
    """A grid takes a cell's text when its editor loses the focus, which a shortcut does not bring about."""
    editor = window.focusWidget()
    viewport = editor.parentWidget() if isinstance(editor, QLineEdit) and not editor.isHidden() else None
    if viewport and isinstance(grid := viewport.parentWidget(), QAbstractItemView):
        grid.commitData(editor)
        grid.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
