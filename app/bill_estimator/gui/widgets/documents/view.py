"""Rows on the screen, drawn by the same code as on paper."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, zip_longest

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from bill_estimator.document.drawing.layout import Earlier, Placed, lay_out
from bill_estimator.document.drawing.painting import paint
from bill_estimator.document.drawing.style import Style
from bill_estimator.document.model import Block, Row
from bill_estimator.gui import theme
from bill_estimator.gui.widgets.controls import Scroller
from bill_estimator.gui.widgets.documents.lines import Line, Lines
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.phrases import ENGLISH

_SIDE, _TOP = 20, 6
_OVERHANG = 2  # how far a row's ink can reach into the next
_NARROW, _SCROLL_BAR = 520, 14  # a narrow view's margins are only as wide as its scroll bar


class Canvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "clear")
        self.rows: list[Placed] = []
        self.tops: list[float] = [_TOP]
        self.text_width, self.side = 0, _SIDE
        self.lines, self._earlier = Lines(self), Earlier()

    @property
    def look(self) -> Style:
        return theme.screen_style(theme.current(), self.devicePixelRatioF())

    def arrange(self, blocks: Sequence[Block], width: int) -> None:
        """Only the stretch in which rows differ is painted again, since a keystroke changes few of them."""
        before = list(zip(self.rows, self.tops, strict=False))
        self.side = max(_SIDE if width > _NARROW else 0, px(_SCROLL_BAR))
        self.text_width = max(width - 2 * self.side, 200)
        self.rows = lay_out(blocks, self.look, self.text_width, ENGLISH, self._earlier)
        self.tops = list(accumulate((round(row.height) for row in self.rows), initial=_TOP))
        self.lines.keep(len(self.rows))
        stale: list[tuple[Placed, float]] = []
        for at, (old, new) in enumerate(zip_longest(before, zip(self.rows, self.tops, strict=False))):
            if old != new:
                stale += filter(None, (old, new))
                if new:
                    self.lines.show(at, new[0], QRect(0, int(new[1]), width, round(new[0].height)))
        if stale:
            top, bottom = min(top for _, top in stale), max(top + placed.height for placed, top in stale)
            self.update(0, int(top) - _OVERHANG, self.width(), int(bottom - top) + 2 * _OVERHANG)

    @property
    def full_height(self) -> int:
        return round(self.tops[-1]) + _TOP

    def paintEvent(self, event: QPaintEvent) -> None:
        look, first, last = self.look, event.rect().top() - _OVERHANG, event.rect().bottom() + _OVERHANG
        with QPainter(self) as painter:
            if line := self.lines.focused():
                _ring(painter, QRect(self.side // 2, line.y(), self.text_width + self.side, line.height()))
            painter.translate(self.side, 0)
            for placed, top in zip(self.rows, self.tops, strict=False):
                if first <= top + placed.height and top <= last:
                    paint(painter, placed, top, self.text_width, look, ENGLISH)


def _ring(painter: QPainter, box: QRect) -> None:
    painter.setPen(QPen(QColor(theme.current().accent), 2))
    painter.drawRect(box)


class DocumentView(Scroller):
    """Tab stops at its first line in view, and the arrow keys go from line to line."""

    def __init__(self, name: str, *, fitted: bool = False) -> None:
        """A `fitted` view is as tall as its rows, and leaves the scrolling to whatever holds it."""
        super().__init__()
        self._fitted = fitted
        if fitted:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(name)
        self.canvas = Canvas()
        self.setWidget(self.canvas)
        self._arranged_for = 0  # a width
        self._blocks: Sequence[Block] = ()
        self._boxes: Mapping[str, QWidget] = {}
        theme.look.changed.connect(self._arrange)

    def show_blocks(self, blocks: Sequence[Block], boxes: Mapping[str, QWidget] | None = None) -> None:
        """`boxes` are children of the canvas, each of which sits at the right of the row with its key."""
        self._blocks, self._boxes = blocks, boxes or {}
        self._arrange()

    def reveal(self, key: str) -> None:
        """Scrolls no more than it takes to show the heading with this key and the rows under it."""
        breaks = [at for at, row in self._rows() if row.look == "heading" or not row.cells]
        for at, row in self._rows():
            if row.key == key:
                end = next((each for each in breaks if each > at), len(self.canvas.rows))
                self._scroll_to_show(self.canvas.tops[at], self.canvas.tops[end])
                return

    def _scroll_to_show(self, top: float, bottom: float) -> None:
        bar, least = self.verticalScrollBar(), bottom - self.viewport().height()
        if bar.value() > top:
            bar.setValue(round(top) - _TOP)
        elif bar.value() < least:  # to the top of a row, so that none is cut in half
            bar.setValue(round(min(top, next(each for each in self.canvas.tops if each >= least))))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            QTimer.singleShot(0, self, self._start_reading)  # after a reader has been told the view's name

    def _start_reading(self) -> None:
        if self.hasFocus():
            self._go_to(self.canvas.lines.first_in_view())

    def focusNextPrevChild(self, forward: bool) -> bool:
        """From a line, Tab goes on as it would from the view."""
        if self.canvas.lines.focused():
            self.setFocus()
        return super().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_reading = self.hasFocus() or self.canvas.lines.focused()
        if is_reading and (line := self.canvas.lines.after_key(event.key())):
            self._go_to(line)
        else:
            super().keyPressEvent(event)

    def _go_to(self, line: Line | None) -> None:
        if line:
            line.setFocus()
            area: QWidget | None = self
            while area:
                if isinstance(area, QScrollArea) and (scrolled := area.widget()):
                    middle = line.mapTo(scrolled, QPoint(0, line.height() // 2))
                    area.ensureVisible(0, middle.y(), 0, line.height() // 2 + _TOP)
                area = area.parentWidget()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Also for the viewport alone, as when the scroll bar comes or goes. That moves no row."""
        super().resizeEvent(event)
        if self.width() == self._arranged_for:
            self.canvas.resize(self.viewport().width(), self.canvas.full_height)
        else:
            self._arrange()

    def _rows(self) -> list[tuple[int, Row]]:
        return [
            (at, each.content) for at, each in enumerate(self.canvas.rows) if isinstance(each.content, Row)
        ]

    def _arrange(self) -> None:
        """The scroll bar takes its room from the margin, so the figures hold still when it appears."""
        canvas, self._arranged_for = self.canvas, self.width()
        canvas.arrange(self._blocks, self.width())
        canvas.resize(self.viewport().width(), canvas.full_height)
        if self._fitted:
            self.setFixedHeight(canvas.full_height)
        for at, row in self._rows() if self._boxes else ():
            if box := self._boxes.get(row.key):
                box.resize(box.sizeHint())
                look = canvas.look.rows[row.look]  # level with its last line, which is clear of the label
                middle = canvas.tops[at + 1] - look.below - (look.face.height + box.height()) / 2
                box.move(canvas.side + canvas.text_width - box.width(), round(middle))
                box.show()
