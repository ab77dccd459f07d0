"""The stacked bars of a year. Floats here only place ink: no figure is worked out from them."""

import math

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPen

from bill_estimator.document.drawing.style import Style, fill
from bill_estimator.document.model import Chart
from bill_estimator.phrases import Translation, render
from bill_estimator.tariff.catalog import Utility


def paint_chart(painter: QPainter, chart: Chart, box: QRectF, style: Style, words: Translation) -> None:
    painter.save()
    painter.setFont(style.small.font)
    _Drawing(painter, chart, box, style, words).draw()
    painter.restore()


def _step(highest: float) -> int:
    """A round number of dollars that gives three to five grid lines."""
    size: int = 10 ** max(0, math.floor(math.log10(max(highest, 1) / 4)))
    return next(size * times for times in (1, 2, 5, 10) if size * times * 4 >= highest)


class _Drawing:
    def __init__(
        self, painter: QPainter, chart: Chart, box: QRectF, style: Style, words: Translation
    ) -> None:
        self.painter, self.chart, self.box, self.style, self.words = painter, chart, box, style, words
        # A credit has no place in a stack; the table beside the chart gives it.
        self.stacks = [
            [max(float(series.values[at]), 0) for series in chart.series] if known else []
            for at, known in enumerate(chart.known)
        ]
        highest = max(map(sum, self.stacks))
        self.step = _step(highest)
        self.top = max(1, math.ceil(highest / self.step)) * self.step
        em = style.em
        self.plot = box.adjusted(style.small.width(f"${self.top:,}") + em * 0.6, 0, 0, -em * 1.5)
        self.labels = [render(label, words) for label in chart.labels]

    def draw(self) -> None:
        self.plot.setTop(self._legend() + self.style.em)
        for dollars in range(0, self.top + 1, self.step):
            y, label = self.plot.bottom() - self._height(dollars), f"${dollars:,}"
            fill(
                self.painter,
                QRectF(self.plot.left(), y, self.plot.width(), self._hair),
                self.style.colors.rule,
            )
            x = self.plot.left() - self.style.em * 0.4 - self.style.small.width(label)
            self._text(x, y + self.style.em * 0.3, label)
        for at in range(len(self.stacks)):
            self._bar(at)

    @property
    def _hair(self) -> float:
        return max(1.0, self.style.em / 20)

    def _height(self, dollars: float) -> float:
        return dollars / self.top * self.plot.height()

    def _legend(self) -> float:
        """Where it ends, on as many lines as it takes."""
        em, x, y = self.style.em, self.plot.left(), self.box.top()
        for series in self.chart.series:
            label = render(series.label, self.words)
            if x > self.plot.left() and x + em * 1.7 + self.style.small.width(label) > self.plot.right():
                x, y = self.plot.left(), y + em * 1.2
            self._fill(QRectF(x, y + em * 0.3, em * 1.3, em * 0.9), series.utility)
            self._text(x + em * 1.7, y + em * 1.05, label)
            x += self.style.small.width(label) + em * 3
        return y + em * 1.2

    def _bar(self, at: int) -> None:
        slot = max(self.plot.width(), 1) / len(self.stacks)
        middle, y = self.plot.left() + slot * (at + 0.5), self.plot.bottom()
        bars_to_a_label = math.ceil((max(map(self.style.small.width, self.labels)) + self._hair * 3) / slot)
        if at % bars_to_a_label == 0:
            self._centered(middle, y + self.style.em * 1.2, self.labels[at])
        if not self.chart.known[at]:
            self._centered(middle, y - self.style.em * 0.5, "?")
        for series, dollars in zip(self.chart.series, self.stacks[at], strict=False):
            y -= self._height(dollars)
            self._fill(QRectF(middle - slot * 0.32, y, slot * 0.64, self._height(dollars)), series.utility)

    def _fill(self, box: QRectF, utility: Utility | None) -> None:
        self.painter.setPen(QPen(self.style.colors.outline, self._hair))
        self.painter.setBrush(self.style.colors.fills[utility])
        self.painter.drawRect(box)

    def _centered(self, middle: float, baseline: float, text: str) -> None:
        self._text(middle - self.style.small.width(text) / 2, baseline, text)

    def _text(self, x: float, baseline: float, text: str) -> None:
        self.painter.setPen(self.style.colors.muted)
        self.painter.drawText(QPointF(x, baseline), text)
