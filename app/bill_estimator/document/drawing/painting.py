"""Drawing rows that have been laid out, on a screen, a printer or a PDF."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from bill_estimator.document.drawing.chart import paint_chart
from bill_estimator.document.drawing.layout import Placed
from bill_estimator.document.drawing.style import Style, fill
from bill_estimator.document.model import Chart, Row
from bill_estimator.phrases import Translation


def paint(
    painter: QPainter, placed: Placed, top: float, width: float, style: Style, words: Translation
) -> None:
    box = QRectF(0, top, width, placed.height)
    if isinstance(placed.content, Chart):
        paint_chart(painter, placed.content, box, style, words)
        return
    _decorate(painter, placed.content, box, style)
    for run in placed.runs:
        painter.setFont(run.face.font)
        painter.setPen(getattr(style.colors, run.tone))
        painter.drawText(QPointF(run.x, top + run.baseline), run.text)


def rule(painter: QPainter, left: float, right: float, y: float, thickness: float, color: QColor) -> None:
    fill(painter, QRectF(left, y, right - left, thickness), color)


def _decorate(painter: QPainter, row: Row, box: QRectF, style: Style) -> None:
    em, look, colors = style.em, style.rows[row.look], style.colors
    hair = max(1.0, em / 20)
    if row.look in ("columns", "section"):
        rule(painter, 0, box.right(), box.bottom() - hair, hair, colors.muted)
    elif row.look == "subtotal":
        rule(painter, look.indent, box.right(), box.top(), hair, colors.rule)
    elif row.look == "sum":
        rule(painter, 0, box.right(), box.top() + em * 0.7, hair * 2, colors.ink)
    elif row.look == "notice":
        painter.setFont(look.face.font)
        painter.setPen(colors.muted)
        painter.drawText(QPointF(0, box.top() + look.above + look.face.ascent), "•")
    elif row.look == "heading" and row.utility and style.icon:
        icon = style.icon(row.utility)
        middle = box.top() + look.above + look.face.height / 2
        painter.drawPixmap(0, round(middle - icon.deviceIndependentSize().height() / 2), icon)
