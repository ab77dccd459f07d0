"""Type and colour for rows. The screen and the paper differ only in these."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPixmap

from bill_estimator.document.model import Look
from bill_estimator.tariff.catalog import Utility


class Face:
    """A font, with its measurements remembered: the bill is laid out again on every keystroke."""

    def __init__(self, base: QFont, size: float, *, bold: bool = False) -> None:
        self.font = QFont(base)
        self.font.setPixelSize(round(size))
        self.font.setBold(bold)
        metrics = QFontMetricsF(self.font)
        self.ascent, self.height = metrics.ascent(), metrics.height()
        # The lambda keeps lru_cache from asking Qt's method for its docstring, which takes PySide 30 ms.
        self.width: Callable[[str], float] = lru_cache(2000)(lambda text: metrics.horizontalAdvance(text))

    def wrap(self, text: str, room: float) -> list[str]:
        return [line for paragraph in text.split("\n") for line in self._wrap_paragraph(paragraph, room)]

    def _wrap_paragraph(self, text: str, room: float) -> list[str]:
        if self.width(text) <= room:
            return [text]
        lines = [""]
        for word in text.split(" "):
            # A word that is wider than the room is broken wherever it must be.
            pieces = [f" {word}"] if self.width(word) <= room else [" ", *word]
            for piece in pieces:
                if lines[-1] and self.width(lines[-1] + piece) > room:
                    lines.append("")
                lines[-1] = (lines[-1] + piece).lstrip(" ")
        return lines


@dataclass(frozen=True)
class Colors:
    ink: QColor
    muted: QColor
    rule: QColor
    alert: QColor
    outline: QColor  # around the parts of a bar
    fills: Mapping[Utility | None, QColor]


@dataclass(frozen=True)
class RowStyle:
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
        icon: Callable[[Utility], QPixmap] | None = None,
    ) -> None:
        self.em, self.colors, self.icon = em, colors, icon
        self.body, self.bold = Face(font, em), Face(font, em, bold=True)
        self.small, self.large = Face(font, em * 0.88), Face(font, em * 1.35, bold=True)
        gap, indent = em * air, em * (1.75 if icon else 0.9)
        self.rows: dict[Look, RowStyle] = {
            "columns": RowStyle(Face(font, em * 0.88, bold=True), gap, gap * 2, muted=True),
            "heading": RowStyle(self.bold, gap * 2 + em * 0.4, gap * 1.5),
            "line": RowStyle(self.body, gap, gap, indent),
            "note": RowStyle(self.small, 0, gap, indent, muted=True),
            "subtotal": RowStyle(self.bold, gap + em * 0.15, gap, indent),
            "sum": RowStyle(self.bold, em * 1.2, gap),
            "total": RowStyle(self.large, em * 1.3, em * 0.55),
            "lead": RowStyle(Face(font, em * 1.12, bold=True), gap, gap),
            "warning": RowStyle(self.bold, em * 0.8, em * 0.4),
            "notice": RowStyle(self.small, gap, gap, em * 0.9, muted=True),
            "box": RowStyle(self.small, em * 0.72, em * 0.72, indent, muted=True),
        }
