"""Rows on the screen, drawn by the same code as on paper."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, zip_longest

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.document.layout import Placed, lay_out
from bill_estimator.document.model import Block, Row
from bill_estimator.document.painting import paint
from bill_estimator.document.style import Style
from bill_estimator.gui import theme
from bill_estimator.gui.widgets.controls import Scroller
from bill_estimator.phrases import ENGLISH

_SIDE, _TOP = 20, 6


class Canvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "clear")
        self.rows: list[Placed] = []
        self.tops: list[float] = [_TOP]
        self.text_width = 0

    @property
    def look(self) -> Style:
        return theme.screen_style(theme.current(), self.devicePixelRatioF())

    def arrange(self, blocks: Sequence[Block], width: int) -> None:
        """Only the rows that differ are painted again, since a keystroke changes few of them."""
        before = list(zip(self.rows, self.tops, strict=False))
        self.text_width = max(width - 2 * _SIDE, 200)
        self.rows = lay_out(blocks, self.look, self.text_width, ENGLISH)
        self.tops = list(accumulate((round(row.height) for row in self.rows), initial=_TOP))
        for old, new in zip_longest(before, zip(self.rows, self.tops, strict=False)):
            if old != new:
                for placed, top in filter(None, (old, new)):
                    self.update(self._strip(placed, top))

    def _strip(self, placed: Placed, top: float) -> QRect:
        return QRect(0, int(top) - 2, self.width(), int(placed.height) + 4)

    @property
    def full_height(self) -> int:
        return round(self.tops[-1]) + _TOP

    def paintEvent(self, event: QPaintEvent) -> None:
        look, stale = self.look, event.region()
        with QPainter(self) as painter:
            painter.translate(_SIDE, 0)
            for placed, top in zip(self.rows, self.tops, strict=False):
                if stale.intersects(self._strip(placed, top)):
                    paint(painter, placed, top, self.text_width, look, ENGLISH)


class DocumentView(Scroller):
    def __init__(self, name: str, *, fitted: bool = False) -> None:
        """A `fitted` view is as tall as its rows, and leaves the scrolling to whatever holds it."""
        super().__init__()
        self._fitted = fitted
        if fitted:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(name)
        self.canvas = Canvas()
        self.setWidget(self.canvas)
        self._blocks: Sequence[Block] = ()
        self._boxes: Mapping[str, QWidget] = {}

    def show_blocks(self, blocks: Sequence[Block], boxes: Mapping[str, QWidget] | None = None) -> None:
        """`boxes` are children of the canvas, each of which sits at the right of the row with its key."""
        self._blocks, self._boxes = blocks, boxes or {}
        self._arrange()
        # A screen reader cannot see painted text.
        lines = (" ".join(run.text for run in placed.runs) for placed in self.canvas.rows)
        self.setAccessibleDescription("\n".join(filter(None, lines)))

    def reveal(self, key: str) -> None:
        """Scrolls no more than it takes to show the heading with this key and the rows under it."""
        breaks = [at for at, row in self._rows() if row.look == "heading" or not row.cells]
        for at, row in self._rows():
            if row.key == key:
                end = next((each for each in breaks if each > at), len(self.canvas.rows))
                self._scroll_to_show(self.canvas.tops[at], self.canvas.tops[end])

    def _scroll_to_show(self, top: float, bottom: float) -> None:
        bar, least = self.verticalScrollBar(), bottom - self.viewport().height()
        if bar.value() > top:
            bar.setValue(round(top) - _TOP)
        elif bar.value() < least:  # to the top of a row, so that none is cut in half
            bar.setValue(round(min(top, next(each for each in self.canvas.tops if each >= least))))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _rows(self) -> list[tuple[int, Row]]:
        return [
            (at, each.content) for at, each in enumerate(self.canvas.rows) if isinstance(each.content, Row)
        ]

    def _arrange(self) -> None:
        """The scroll bar takes its room from the margin, so the figures hold still when it appears."""
        canvas = self.canvas
        canvas.arrange(self._blocks, self.width())
        canvas.resize(self.viewport().width(), canvas.full_height)
        if self._fitted:
            self.setFixedHeight(canvas.full_height)
        for at, row in self._rows() if self._boxes else ():
            if box := self._boxes.get(row.key):
                box.resize(box.sizeHint())
                middle = canvas.tops[at] + (canvas.rows[at].height - box.height()) / 2
                box.move(_SIDE + canvas.text_width - box.width(), round(middle))
                box.show()
