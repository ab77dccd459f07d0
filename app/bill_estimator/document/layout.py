"""Rows to positioned text, for any width."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from bill_estimator.document.model import Block, Chart, Row, Table
from bill_estimator.document.style import Face, Style
from bill_estimator.phrases import Translation, render

CHART_EMS = 12.5
BOX_EMS = 15.0  # the room that a row leaves for a box to type a charge in
_LEAST_LABEL_EMS = 6


class Run(NamedTuple):
    """A piece of text, placed from its row's top left corner."""

    x: float
    baseline: float
    text: str
    face: Face
    tone: str  # the name of a colour in `Colors`


@dataclass(frozen=True)
class Placed:
    content: Row | Chart
    height: float
    runs: tuple[Run, ...] = ()
    columns: "Placed | None" = None  # the column headings to repeat above it on a new page


def lay_out(blocks: Sequence[Block], style: Style, width: float, translation: Translation) -> list[Placed]:
    placed: list[Placed] = []
    for block in blocks:
        if placed:
            placed.append(Placed(Row("line", ()), style.em * 0.9))
        if isinstance(block, Chart):
            placed.append(Placed(block, style.em * CHART_EMS))
        else:
            placed += _TableLayout(block, style, width, translation).rows()
    return placed


class _TableLayout:
    def __init__(self, table: Table, style: Style, width: float, translation: Translation) -> None:
        self.table, self.style, self.width, self.translation = table, style, width, translation
        self.texts = [[render(cell, translation) for cell in row.cells] for row in table.rows]
        self.columns = self._column_widths()

    def _column_widths(self) -> list[float]:
        """From the right. Figures too wide for the page wrap, since the labels need some room too."""
        widths = [0.0] * (max(map(len, self.texts), default=1) - 1)
        for row, texts in zip(self.table.rows, self.texts, strict=True):
            if row.look != "total":
                measure = self.style.rows[row.look].face.width
                for at, text in enumerate(reversed(texts[1:])):
                    widths[at] = max(widths[at], *map(measure, text.split("\n")))
        spare = (self.width * 0.6 - sum(widths)) / (len(widths) or 1)
        gap = min(max(spare, self.style.em), self.style.em * 2.6)
        widths = [width + gap for width in widths]
        squeeze = min(1.0, (self.width - self.style.em * _LEAST_LABEL_EMS) / (sum(widths) or 1))
        return [width * squeeze for width in widths]

    def rows(self) -> Iterator[Placed]:
        headings = None
        for row, texts in zip(self.table.rows, self.texts, strict=True):
            placed = self._row(row, texts, headings)
            headings = placed if row.look == "columns" else headings
            yield placed

    def _row(self, row: Row, texts: list[str], headings: Placed | None) -> Placed:
        look = self.style.rows[row.look]
        face, top = look.face, look.above + look.face.ascent
        is_alert = row.look == "warning" or (row.flagged and len(texts) == 1)
        tone = "alert" if is_alert else "muted" if look.muted else "ink"
        runs, right, depth = [], self.width, 1
        for at, text in enumerate(reversed(texts[1:])):
            room = face.width(text) + self.style.em if row.look == "total" else self.columns[at]
            shade = "alert" if row.flagged and not at else tone
            for number, line in enumerate(face.wrap(text, room - self.style.em / 2) if text else ()):
                runs.append(Run(right - face.width(line), top + number * face.height, line, face, shade))
                depth = max(depth, number + 1)
            right -= room
        right -= self.style.em * BOX_EMS if row.look == "box" else 0
        left = self.style.rows["line"].indent if row.look == "heading" and self.style.icon else look.indent
        lines = face.wrap(texts[0], right - left)
        label = [Run(left, top + number * face.height, line, face, tone) for number, line in enumerate(lines)]
        if row.aside:
            label.append(self._aside(render(row.aside, self.translation), label[-1], right))
        depth = max(depth, round((label[-1].baseline - top) / face.height) + 1)
        return Placed(row, look.above + depth * face.height + look.below, (*label, *reversed(runs)), headings)

    def _aside(self, text: str, last: Run, right: float) -> Run:
        """Beside the heading if there is room, and else beneath it."""
        small = self.style.small
        x = last.x + last.face.width(last.text) + self.style.em * 0.8
        if x + small.width(text) <= right:
            return Run(x, last.baseline, text, small, "muted")
        return Run(self.style.rows["note"].indent, last.baseline + last.face.height, text, small, "muted")
