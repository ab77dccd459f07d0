"""Painted rows as a screen reader and the keyboard meet them: an unpainted label lies over each."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QLabel, QWidget

from bill_estimator.document.drawing.layout import Placed
from bill_estimator.document.model import Chart
from bill_estimator.phrases import ENGLISH, render

_CHART = "A bar chart of each month's bill."
_STEPS: dict[int, int] = {
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
}


class Line(QLabel):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas, textFormat=Qt.TextFormat.PlainText)
        self._canvas = canvas
        self.setProperty("role", "line")
        self.setUpdatesEnabled(False)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # it can have the focus, but is no stop for Tab

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._canvas.update()  # which draws the ring around it

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._canvas.update()


class Lines:
    def __init__(self, canvas: QWidget) -> None:
        self._canvas = canvas
        self._lines: list[Line] = []  # one for each row, and any that a longer document left over

    def keep(self, count: int) -> None:
        self._lines += [Line(self._canvas) for _ in range(count - len(self._lines))]
        for line in self._lines[count:]:
            if not line.isHidden():
                _word(line, "", "")

    def show(self, at: int, placed: Placed, box: QRect) -> None:
        self._lines[at].setGeometry(box)
        if isinstance(placed.content, Chart):
            _word(self._lines[at], "", _CHART)
        elif placed.texts:
            label, *cells = placed.texts
            _word(
                self._lines[at],
                " ".join([label, render(placed.content.aside, ENGLISH), *cells]),
                _headed(placed),
            )
        else:
            _word(self._lines[at], "", "")

    def focused(self) -> Line | None:
        here = self._canvas.window().focusWidget()
        return here if isinstance(here, Line) and here.parentWidget() is self._canvas else None

    def first_in_view(self) -> Line | None:
        top = self._canvas.visibleRegion().boundingRect().top()
        return next((line for line in self._shown() if line.y() >= top), None)

    def after_key(self, key: int) -> Line | None:
        """The line that this key leads to, if it is one that moves."""
        lines, here = self._shown(), self.focused()
        if lines and key in (Qt.Key.Key_Home, Qt.Key.Key_End):
            return lines[0] if key == Qt.Key.Key_Home else lines[-1]
        if key not in _STEPS:
            return None
        if here not in lines:
            return self.first_in_view()
        return lines[min(max(lines.index(here) + _STEPS[key], 0), len(lines) - 1)]

    def _shown(self) -> list[Line]:
        return [line for line in self._lines if not line.isHidden()]


def _word(line: Line, text: str, spoken: str) -> None:
    """A reader says `spoken` in place of the text, where there is one."""
    line.setText(text := " ".join(text.split()))
    if spoken != line.accessibleName():
        line.setAccessibleName(spoken)
    line.setVisible(bool(text or spoken))


def _headed(placed: Placed) -> str:
    """Each figure with its column's heading, which a listener cannot glance up at."""
    label, *cells = placed.texts
    if not placed.columns or not any(cells):
        return ""
    pairs = zip(reversed(placed.columns.texts[1:]), reversed(cells), strict=False)
    said = [" ".join(f"{heading} {cell}".split()) for heading, cell in pairs if cell]
    return ", ".join(filter(None, [label, *reversed(said)]))
