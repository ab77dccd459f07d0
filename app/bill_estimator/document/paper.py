"""The printout: US Letter, black on white. One layout feeds the preview, the printer and the PDF.

Lengths are tenths of a point, so neither the screen's scale nor a printer's resolution can move a line.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from PySide6.QtCore import QBuffer, QByteArray, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from bill_estimator.document.layout import Placed, Run, lay_out
from bill_estimator.document.model import Document, Row
from bill_estimator.document.painting import paint, rule
from bill_estimator.document.style import Colors, Face, Style
from bill_estimator.errors import Refused
from bill_estimator.phrases import Translation, Wording, long_date, render, say
from bill_estimator.storage.office import Letterhead
from bill_estimator.tariff.catalog import UTILITIES

_INCH = 720
_MARGIN, _WIDTH, _HEIGHT = 0.7 * _INCH, 7.1 * _INCH, 9.45 * _INCH
_TOP, _FOOT = 0.6 * _INCH, 9.75 * _INCH
_LOGO = QSizeF(1.6 * _INCH, 0.7 * _INCH)
_TYPE, _SMALL_TYPE = 100, 90  # the smaller one is used only where it saves a second page
_HALF = _WIDTH * 0.55


@dataclass(frozen=True)
class Printout:
    document: Document
    letterhead: Letterhead
    prepared: date
    translation: Translation
    large_print: bool = False


def letter_page() -> QPageLayout:
    layout = QPageLayout(
        QPageSize(QPageSize.PageSizeId.Letter), QPageLayout.Orientation.Portrait, QMarginsF()
    )
    layout.setMode(QPageLayout.Mode.FullPageMode)
    return layout


def pdf_bytes(printout: Printout) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(letter_page())
    writer.setResolution(_INCH)
    writer.setCreator("Bill Estimator")
    writer.setTitle(printout.document.title.render(printout.translation))
    print_on(writer, printout)
    return bytes(buffer.data().data())


def print_on(device: QPagedPaintDevice, printout: Printout, wanted: range | None = None) -> None:
    """`wanted` are the numbers of the pages to print, where not all are."""
    laid_out, painter = _Pages(printout, 160 if printout.large_print else _TYPE), QPainter()
    if len(laid_out.pages) == 2 and not printout.large_print:
        laid_out = min(laid_out, _Pages(printout, _SMALL_TYPE), key=lambda each: len(each.pages))
    numbers = [number for number in range(1, len(laid_out.pages) + 1) if not wanted or number in wanted]
    if not painter.begin(device):
        raise Refused("The printer did not accept the printout.")
    try:
        painter.scale(device.logicalDpiX() / _INCH, device.logicalDpiY() / _INCH)
        painter.translate(_MARGIN, _TOP)
        for number in numbers:
            if number != numbers[0] and not device.newPage():
                raise Refused("The printer stopped before the last page.")
            laid_out.paint_page(painter, number)
    finally:
        finished = painter.end()
    if not finished:
        raise Refused("The printer did not finish the printout.")


@cache
def _style(em: int) -> Style:
    font = QFont()
    # The first two have the same widths, so a printout breaks at the same rows on Windows and Linux.
    font.setFamilies(["Arial", "Liberation Sans", "DejaVu Sans"])
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    black = _grey(0)
    # Greys that differ most between neighbours in a bar, for a printer with no colour.
    fills = dict(zip((*UTILITIES, None), map(_grey, (95, 255, 150, 220, 0)), strict=True))
    return Style(font, em, Colors(black, _grey(55), _grey(175), black, black, fills), air=0.14)


def _grey(level: int) -> QColor:
    return QColor(level, level, level)


class _Pages:
    def __init__(self, printout: Printout, em: int) -> None:
        self.printout, self.document, self.style = printout, printout.document, _style(em)
        self.logo = QImage.fromData(QByteArray.fromBase64(printout.letterhead.logo))
        self.logo_size = QSizeF(0, 0)
        if not self.logo.isNull():
            self.logo_size = QSizeF(self.logo.size()).scaled(_LOGO, Qt.AspectRatioMode.KeepAspectRatio)
        body = lay_out(self.document.blocks, self.style, _WIDTH, printout.translation)
        self.pages = _paginate([self._letterhead(), self._title(), *body])

    def paint_page(self, painter: QPainter, number: int) -> None:
        page, top = self.pages[number - 1], 0.0
        if number == 1:
            rule(painter, 0, _WIDTH, page[0].height - 10, 10, self.style.colors.ink)
            if not self.logo.isNull():
                painter.drawImage(QRectF(QPointF(), self.logo_size), self.logo)
        for placed in page:
            paint(painter, placed, top, _WIDTH, self.style, self.printout.translation)
            top += placed.height
        paint(painter, self._footer(number), _FOOT, _WIDTH, self.style, self.printout.translation)

    def _letterhead(self) -> Placed:
        head, style = self.printout.letterhead, self.style
        indent = 0 if self.logo.isNull() else self.logo_size.width() + style.em * 1.2
        address = head.address.split("\n", 3)
        left = [
            (head.name, style.large),
            *((" ".join(line.split()), style.body) for line in (*address, head.phone)),
        ]
        prepared = say("Prepared {day}", day=long_date(self.printout.prepared))
        right = [(say("Estimate, not a bill"), style.large), (prepared, style.body)]
        runs = [
            *self._stack(left, indent, _WIDTH * 0.62),
            *self._stack(right, _WIDTH * 0.64, _WIDTH, flush_right=True),
        ]
        return _placed(runs, max(self.logo_size.height(), *(run.baseline for run in runs)) + style.em * 1.1)

    def _title(self) -> Placed:
        style, customer = self.style, self.document.customer
        left = [(self.document.title, style.large), *((line, style.body) for line in self.document.details)]
        account = say("Account {account}", account=_one_line(customer.account)) if customer.account else ""
        right = [
            (_one_line(customer.name), style.bold),
            (_one_line(customer.address), style.body),
            (account, style.body),
        ]
        runs = [*self._stack(left, 0, _HALF), *self._stack(right, _HALF + style.em, _WIDTH, flush_right=True)]
        runs = [run._replace(baseline=run.baseline + style.em) for run in runs]
        return _placed(runs, max(run.baseline for run in runs) + style.em * 1.4)

    def _footer(self, number: int) -> Placed:
        small = self.style.small
        caveat = say(
            "Estimate, not a bill. The actual bill depends on the meter readings and on that month's charges."
        )
        page = say("Page {number} of {count}", number=str(number), count=str(len(self.pages)))
        runs = list(self._stack([(caveat, small)], 0, _WIDTH * 0.87))
        if len(self.pages) > 1:
            runs += self._stack([(page, small)], 0, _WIDTH, flush_right=True)
        return _placed(runs, small.height)

    def _stack(
        self, texts: Iterable[tuple[Wording, Face]], left: float, right: float, *, flush_right: bool = False
    ) -> Iterator[Run]:
        top = 0.0
        for text, face in texts:
            for line in face.wrap(render(text, self.printout.translation), right - left) if text else ():
                yield Run(
                    right - face.width(line) if flush_right else left, top + face.ascent, line, face, "ink"
                )
                top += face.height * 1.12


def _one_line(text: str) -> str:
    return ", ".join(filter(None, text.split("\n")))


def _placed(runs: Iterable[Run], height: float) -> Placed:
    return Placed(Row("line", ()), height, tuple(runs))


def _paginate(rows: list[Placed]) -> list[list[Placed]]:
    """A group of rows moves to the next page whole, unless it is longer than a page."""
    pages: list[list[Placed]] = [[]]
    for group in _groups(rows):
        whole = sum(row.height for row in group) <= _HEIGHT * 0.8
        for part in [group] if whole else [[row] for row in group]:
            if sum(row.height for row in (*pages[-1], *part)) > _HEIGHT:
                pages.append([part[0].columns] if part[0].columns else [])
            pages[-1] += part
    return pages


def _groups(rows: list[Placed]) -> Iterator[list[Placed]]:
    group = []
    for row in rows:
        group.append(row)
        is_gap = isinstance(row.content, Row) and not row.runs
        if not (is_gap or (isinstance(row.content, Row) and row.content.keep)):
            yield group
            group = []
    if group:
        yield group
