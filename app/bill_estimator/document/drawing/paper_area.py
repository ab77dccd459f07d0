"""The part of a page that is printed on. Lengths are tenths of a point."""

from PySide6.QtCore import QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize

INCH = 720
_POINT = INCH / 72
_USUAL_MARGINS = QMarginsF(0.7, 0.6, 0.7, 0.5) * INCH
_SMALL_MARGINS = QMarginsF(0.4, 0.4, 0.4, 0.4) * INCH
_SMALL_PAPER = 7 * INCH  # across its shorter side: A5 and half of Letter are less


def letter_page() -> QPageLayout:
    layout = QPageLayout(
        QPageSize(QPageSize.PageSizeId.Letter), QPageLayout.Orientation.Portrait, QMarginsF()
    )
    layout.setMode(QPageLayout.Mode.FullPageMode)
    return layout


def printed_area(page: QPageLayout) -> QRectF:
    """Inside our margins, those that were chosen and the printer's own, as a painter on that page sees it."""
    page = QPageLayout(page)
    page.setUnits(QPageLayout.Unit.Point)
    paper = QRectF(page.fullRect().topLeft(), page.fullRect().size() * _POINT)
    ours = _SMALL_MARGINS if min(paper.width(), paper.height()) < _SMALL_PAPER else _USUAL_MARGINS
    chosen, printers = page.margins() * _POINT, page.minimumMargins() * _POINT
    area = paper.marginsRemoved(ours | chosen | printers)
    if page.mode() == QPageLayout.Mode.StandardMode:  # the painter starts inside the chosen margins
        area.translate(-chosen.left(), -chosen.top())
    return area
