"""The printout: black on white, for any page. One layout feeds the preview, the printer and the PDF.

Lengths are tenths of a point, so neither the screen's scale nor a printer's resolution can move a line.
"""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QByteArray, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPagedPaintDevice, QPainter, QPdfWriter

from bill_estimator.document.drawing.layout import CHART_EMS, Placed, Run, lay_out
from bill_estimator.document.drawing.painting import paint, rule
from bill_estimator.document.drawing.paper_area import INCH, letter_page, printed_area
from bill_estimator.document.drawing.paper_breaks import paginate
from bill_estimator.document.drawing.style import Colors, Face, Style
from bill_estimator.document.model import Document, Row
from bill_estimator.errors import Refused
from bill_estimator.phrases import Translation, Wording, joined, long_date, render, say
from bill_estimator.storage.rates_folder.contents.office import Letterhead
from bill_estimator.tariff.catalog import UTILITIES

_LOGO = QSizeF(1.6 * INCH, 0.7 * INCH)
_LEAST_EMS = 16  # no bill can be read on a narrower page
_TWO_COLUMN_EMS = 30  # on a narrower page, the heading's right-hand side goes under its left

_Texts = list[tuple[Wording, Face]]


class _Type(NamedTuple):
    """No print is grey, and none is under 9 points."""

    em: int
    air: float = 0.16  # between rows, in ems
    small: int = 90  # the size of the small print


_USUAL, _LARGE = _Type(100), _Type(160, air=0.12, small=160)
_TIGHTER = (_Type(100, air=0.08), _Type(90, air=0.04))  # used only where they save a second page


@dataclass(frozen=True)
class Printout:
    document: Document
    letterhead: Letterhead
    prepared: date
    translation: Translation
    large_print: bool = False
    is_estimate: bool = True  # a rate sheet, for one, does not say "Estimate, not a bill"


def pdf_bytes(printout: Printout) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(letter_page())
    writer.setResolution(INCH)
    writer.setCreator("Bill Estimator")
    writer.setTitle(printout.document.title.render(printout.translation))
    print_on(writer, printout)
    return bytes(buffer.data().data())


def print_on(device: QPagedPaintDevice, printout: Printout, wanted: Container[int] | None = None) -> None:
    """For the device's own page. `wanted` are the numbers of the pages to print, where not all are."""
    area, painter = printed_area(device.pageLayout()), QPainter()
    laid_out = _fewest_pages(printout, area.size())
    count = len(laid_out.pages)
    numbers = [number for number in range(1, count + 1) if wanted is None or number in wanted]
    if not numbers:
        pages = "1 page" if count == 1 else f"{count} pages"
        raise Refused(f"Nothing was printed: on this paper the printout has only {pages}.")
    if not painter.begin(device):
        raise Refused("The printer did not accept the printout.")
    try:
        painter.scale(device.logicalDpiX() / INCH, device.logicalDpiY() / INCH)
        painter.translate(area.topLeft())
        for number in numbers:
            if number != numbers[0] and not device.newPage():
                raise Refused("The printer stopped before the last page.")
            laid_out.paint_page(painter, number)
    finally:
        finished = painter.end()
    if not finished:
        raise Refused("The printer did not finish the printout.")


def _fewest_pages(printout: Printout, size: QSizeF) -> "_Pages":
    if printout.large_print:
        return _Pages(printout, size, _LARGE)
    usual = _Pages(printout, size, _USUAL)
    for tighter in _TIGHTER if len(usual.pages) == 2 else ():
        if len((saving := _Pages(printout, size, tighter)).pages) == 1:
            return saving
    return usual


@cache
def _style(setting: _Type) -> Style:
    font = QFont()
    # The first two have the same widths, so a printout breaks at the same rows on Windows and Linux.
    font.setFamilies(["Arial", "Liberation Sans", "DejaVu Sans"])
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    black = _grey(0)
    # Greys that differ most between neighbours in a bar, for a printer with no colour.
    fills = dict(zip((*UTILITIES, None), map(_grey, (95, 255, 150, 220, 0)), strict=True))
    colors = Colors(black, black, _grey(175), black, black, fills)
    return Style(
        font,
        setting.em,
        colors,
        air=setting.air,
        small=setting.small / setting.em,
        italic_asides=setting != _LARGE,
    )


def _grey(level: int) -> QColor:
    return QColor(level, level, level)


class _Pages:
    def __init__(self, printout: Printout, size: QSizeF, setting: _Type) -> None:
        self.printout, self.document, self.style = printout, printout.document, _style(setting)
        self.width, self.height, em = size.width(), size.height(), setting.em
        room = self.height - self._footer(2, 2).height - em * 1.2 if self.width >= em * _LEAST_EMS else 0
        if room < em * CHART_EMS:
            kind = "large print" if printout.large_print else "a printout"
            raise Refused(f"Inside its margins, this paper is too small for {kind}.")
        self.logo = QImage.fromData(QByteArray.fromBase64(printout.letterhead.logo))
        self.logo_size = QSizeF(0, 0)
        if not self.logo.isNull():
            most = _LOGO.boundedTo(QSizeF(self.width / 4, room))
            self.logo_size = QSizeF(self.logo.size()).scaled(most, Qt.AspectRatioMode.KeepAspectRatio)
        self.letterhead = self._letterhead()
        body = lay_out(self.document.body, self.style, self.width, printout.translation)
        self.pages = paginate([self.letterhead, self._title(), *body], room)

    def paint_page(self, painter: QPainter, number: int) -> None:
        top, words = 0.0, self.printout.translation
        # The preview records only changes of pen, and would start a dark theme's page in white.
        painter.setPen(Qt.PenStyle.NoPen)
        if number == 1 and not self.logo.isNull():
            painter.drawImage(QRectF(QPointF(), self.logo_size), self.logo)
        for placed in self.pages[number - 1]:
            paint(painter, placed, top, self.width, self.style, words)
            top += placed.height
            if placed is self.letterhead:
                rule(painter, 0, self.width, top - 10, 10, self.style.colors.ink)
        footer = self._footer(number, len(self.pages))
        paint(painter, footer, self.height - footer.height, self.width, self.style, words)

    def _letterhead(self) -> Placed:
        head, style = self.printout.letterhead, self.style
        indent = 0 if self.logo.isNull() else self.logo_size.width() + style.em * 1.2
        address = head.address.split("\n", 3)
        left: _Texts = [
            (head.name, style.rows["section"].face),
            *((" ".join(line.split()), style.body) for line in (*address, head.phone)),
        ]
        caveat = say("Estimate, not a bill") if self.printout.is_estimate else ""
        right: _Texts = [(caveat, style.bold), (self._prepared(), style.body)]
        runs = self._side_by_side(left, right, 0.55, indent)
        return _placed(runs, max(self.logo_size.height(), _lowest(runs)) + style.em * 1.1)

    def _prepared(self) -> Wording:
        day, number = long_date(self.printout.prepared), self.document.number
        if not self.printout.is_estimate:
            return say("Prepared {day}", day=day)
        if number and self.printout.large_print:
            return joined([say("No. {number}", number=number), day], "\n")
        return say("No. {number}, {day}", number=number, day=day) if number else day

    def _title(self) -> Placed:
        style, customer = self.style, self.document.customer
        account = say("Account {account}", account=_one_line(customer.account)) if customer.account else ""
        who: _Texts = [
            (_one_line(customer.name), style.bold),
            (_one_line(customer.address), style.body),
            (account, style.body),
        ]
        if self.document.shows_title:
            face = style.rows["section"].face if self.document.answer else style.large
            share = 0.55 if any(text for text, _ in who) else 1
            subtitles = ((line, style.body) for line in self.document.subtitles)
            runs = self._side_by_side([(self.document.title, face), *subtitles], who, share)
        else:
            runs = list(self._stack(who, 0, self.width))
        runs = _lowered(runs, style.em)
        return _placed(runs, _lowest(runs) + style.em * 0.9)

    def _footer(self, number: int, count: int) -> Placed:
        """A page that has come loose from the first still says that it is no bill."""
        small = self.style.small
        page = say("Page {number} of {count}", number=str(number), count=str(count)) if count > 1 else ""
        caveat = say("Estimate, not a bill") if self.printout.is_estimate and number > 1 else ""
        middle = self.width / 2
        runs = [
            *self._stack([(caveat, small)], 0, middle),
            *self._stack([(page, small)], middle, self.width, flush_right=True),
        ]
        return _placed(runs, max(_lowest(runs) - small.ascent, 0) + small.height)

    def _side_by_side(self, left: _Texts, right: _Texts, share: float, indent: float = 0) -> list[Run]:
        """`share` of the width is the left side's."""
        em, middle = self.style.em, self.width * share
        if self.width >= em * _TWO_COLUMN_EMS + indent:
            return [
                *self._stack(left, indent, middle),
                *self._stack(right, middle + em, self.width, flush_right=True),
            ]
        above = list(self._stack(left, indent, self.width))
        drop = _lowest(above) + em * 0.8 if above else 0
        return [*above, *_lowered(self._stack(right, indent, self.width), drop)]

    def _stack(self, texts: _Texts, left: float, right: float, *, flush_right: bool = False) -> Iterator[Run]:
        top = 0.0
        for text, face in texts:
            for line in face.wrap(render(text, self.printout.translation), right - left) if text else ():
                fitted = face.fitted(line, right - left)
                yield Run(
                    right - fitted.width(line) if flush_right else left,
                    top + face.ascent,
                    line,
                    fitted,
                    "ink",
                )
                top += face.height * 1.12


def _one_line(text: str) -> str:
    return ", ".join(filter(None, text.split("\n")))


def _lowest(runs: Iterable[Run]) -> float:
    return max((run.baseline for run in runs), default=0)


def _lowered(runs: Iterable[Run], drop: float) -> list[Run]:
    return [run._replace(baseline=run.baseline + drop) for run in runs]


def _placed(runs: Iterable[Run], height: float) -> Placed:
    return Placed(Row("line", ()), height, tuple(runs))
