"""Type and colour for rows. The screen and the paper differ only in these."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPixmap

from bill_estimator.document.model import Look
from bill_estimator.tariff.catalog import Utility

_FIGURE = re.compile(r"\W{0,3}\d[\d,.]{0,32}\W{0,3}")
# A word, with the number or the sign that belongs before it: "1,200 kWh" and "× $0.095".
_PIECE = re.compile(r"(?:(?:×|\(?[\d,.]*\d) )*[^ ]+")


def fill(painter: QPainter, box: QRectF, color: QColor) -> None:
    """The first `fillRect` would make PySide load every gradient that Qt knows, which takes a while."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(color)
    painter.drawRect(box)


class Face:
    """A font, with its measurements remembered: the bill is laid out again on every keystroke."""

    def __init__(self, base: QFont, size: float, *, bold: bool = False, italic: bool = False) -> None:
        self.font = QFont(base)
        self.font.setPixelSize(round(size))
        self.font.setBold(bold)
        self.font.setItalic(italic)
        metrics = QFontMetricsF(self.font)
        self.ascent, self.height = metrics.ascent(), metrics.height()
        # The lambda keeps lru_cache from asking Qt's method for its docstring, which takes PySide 30 ms.
        self.width: Callable[[str], float] = lru_cache(2000)(lambda text: metrics.horizontalAdvance(text))

    def wrap(self, text: str, room: float) -> list[str]:
        """A figure is never broken, so its line may be wider than the room. See `fitted`."""
        return [line for paragraph in text.split("\n") for line in self._wrap_paragraph(paragraph, room)]

    def fitted(self, line: str, room: float) -> "Face":
        """This face, or a smaller one if the line is too wide in it."""
        face = self
        while line and face.width(line) > room and (size := face.font.pixelSize()) > 1:
            smaller = max(1, min(size - 1, size * room / face.width(line)))
            face = Face(self.font, smaller, bold=self.font.bold(), italic=self.font.italic())
        return face

    def _wrap_paragraph(self, text: str, room: float) -> list[str]:
        if self.width(text) <= room:
            return [text]
        lines = [""]
        for piece in self._pieces(text, room):
            if lines[-1] and self.width(lines[-1] + piece) > room:
                lines.append("")
            lines[-1] = (lines[-1] + piece).lstrip(" ")
        return lines

    def _pieces(self, text: str, room: float) -> Iterator[str]:
        """Whatever is wider than the room is parted into its words, and a word into its letters."""
        for words in _PIECE.findall(text):
            for word in [words] if self.width(words) <= room else words.split(" "):
                if self.width(word) <= room or _FIGURE.fullmatch(word):
                    yield f" {word}"
                else:
                    yield from f" {word}"


class Colors(NamedTuple):
    ink: QColor
    muted: QColor
    rule: QColor
    alert: QColor
    outline: QColor  # around the parts of a bar
    fills: Mapping[Utility | None, QColor]


class RowStyle(NamedTuple):
    face: Face
    above: float
    below: float
    indent: float = 0
    muted: bool = False


class Style:
    """Every length is a multiple of `em`, the size of the body type."""

    def __init__(
        self,
        font: QFont,
        em: float,
        colors: Colors,
        *,
        air: float,
        small: float = 0.88,
        italic_asides: bool = False,  # where no grey can set them apart
        icon: Callable[[Utility], QPixmap] | None = None,
    ) -> None:
        self.em, self.colors, self.icon = em, colors, icon
        self.body, self.bold = Face(font, em), Face(font, em, bold=True)
        self.small, self.large = Face(font, em * small), Face(font, em * 1.35, bold=True)
        self.aside = Face(font, em * small, italic=True) if italic_asides else self.small
        self.figure = Face(font, em * 2.9, bold=True)  # the answer's
        gap, indent = em * air, em * (1.75 if icon else 0.9)
        self.rows: dict[Look, RowStyle] = {
            "answer": RowStyle(self.large, em * 0.2, em * 0.5),
            "shares": RowStyle(Face(font, em * 1.12), gap, gap + em * 0.2),
            "under": RowStyle(Face(font, em * 1.12), gap, gap),
            "fine": RowStyle(self.small, 0, gap, muted=True),
            "section": RowStyle(Face(font, em * 1.12, bold=True), gap + em * 0.3, gap + em * 0.2),
            "columns": RowStyle(Face(font, em * small, bold=True), gap, gap * 2, muted=True),
            "heading": RowStyle(self.bold, gap * 2 + em * (0.6 if icon else 0.35), gap * 1.5),
            "line": RowStyle(self.body, gap, gap, indent),
            "note": RowStyle(self.small, 0, gap, indent if icon else indent * 2, muted=True),
            "subtotal": RowStyle(self.bold, gap + em * 0.15, gap, indent),
            "sum": RowStyle(self.bold, em * 1.1, gap),
            "lead": RowStyle(Face(font, em * 1.12, bold=True), gap + em * 0.2, gap),
            "warning": RowStyle(self.bold, em * 0.6, em * 0.3),
            "notice": RowStyle(self.small, gap, gap, em * 0.9, muted=True),
            "box": RowStyle(self.small, em * 0.72, em * 0.72, indent, muted=True),
        }
