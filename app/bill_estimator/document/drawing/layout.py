"""Rows to positioned text, for any width.

A figure is never parted. As the room shrinks, the gaps close, then the column headings wrap, then a long
label takes a line of its own above its figures, and at last the columns are dealt into several tables.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from bill_estimator.document.drawing.style import Face, Style
from bill_estimator.document.model import APART, Block, Chart, Row, Table
from bill_estimator.phrases import Translation, render

CHART_EMS = 12.5
BOX_EMS = 17.0  # the room that a row leaves for a box to type a charge in
_LEAST_LABEL_EMS = 8  # a label that would wrap in less goes above its figures
_LEAST_GAP_EMS, _MOST_GAP_EMS = 0.7, 2.6
_NEVER_DEALT = 3  # so few columns make sense only together, as a quantity, a rate and an amount do
_SLACK = 0.01  # a text that was measured for its room must fit it, however the sums were rounded


class Run(NamedTuple):
    """A piece of text, placed from its row's top left corner."""

    x: float
    baseline: float
    text: str
    face: Face
    tone: str  # the name of a colour in `Colors`


class Placed(NamedTuple):
    content: Row | Chart
    height: float
    runs: tuple[Run, ...] = ()
    columns: "Placed | None" = None  # the column headings to repeat above it on a new page
    texts: tuple[str, ...] = ()  # its label, and its cells in these columns


class _Worded(NamedTuple):
    row: Row
    label: str
    cells: list[str]


class Earlier:
    """The rows of the last layout, by all that decides their places. A keystroke changes few of them."""

    def __init__(self) -> None:
        self._setting: tuple[Style, float] | None = None
        self._last: dict[Hashable, Placed] = {}
        self._now: dict[Hashable, Placed] = {}

    def start(self, style: Style, width: float) -> None:
        self._last, self._now = self._now if self._setting == (style, width) else {}, {}
        self._setting = style, width

    def placed(self, key: Hashable, place: Callable[[], Placed]) -> Placed:
        self._now[key] = self._last.get(key) or place()
        return self._now[key]


def lay_out(
    blocks: Sequence[Block],
    style: Style,
    width: float,
    translation: Translation,
    earlier: Earlier | None = None,
) -> list[Placed]:
    """With `earlier`, the rows that have not changed since the last time are not placed again."""
    placed: list[Placed] = []
    earlier = earlier or Earlier()
    earlier.start(style, width)
    for block in blocks:
        if isinstance(block, Chart):
            parts = [[Placed(block, style.em * CHART_EMS)]]
        else:
            parts = _TableLayout(block, style, width, translation, earlier).parts()
        for part in parts:
            placed += [Placed(Row("line", ()), style.em * 0.9), *part] if placed else part
    return placed


class _TableLayout:
    def __init__(
        self, table: Table, style: Style, width: float, translation: Translation, earlier: Earlier
    ) -> None:
        self.style, self.width, self.translation, self.earlier = style, width, translation, earlier
        self.gap, self.least_label = style.em * _LEAST_GAP_EMS, style.em * _LEAST_LABEL_EMS
        self.rows = [
            _Worded(
                row, render(row.cells[0], translation), [render(cell, translation) for cell in row.cells[1:]]
            )
            for row in table.rows
        ]
        self.count = max((len(each.cells) for each in self.rows), default=0)

    def parts(self) -> list[list[Placed]]:
        """One, unless the columns cannot all stand side by side."""
        whole, everything = self._widths(wrapped=False), range(self.count)
        if self._needed(whole) <= self.width - self.least_label * 1.5:
            return [self._part(everything, self._with_gaps(whole))]
        least, label = self._widths(wrapped=True), self._label_room()
        has_long_labels = label >= self.least_label
        if self.count <= _NEVER_DEALT or self._needed(least) <= self.width - (
            0 if has_long_labels else label
        ):
            dealt = [everything]
        else:
            dealt = self._deal(least, self.width - label)
        return [self._part(each, self._squeezed(each, least, whole, label)) for each in dealt]

    def _widths(self, *, wrapped: bool) -> list[float]:
        """Each column's. If `wrapped`, the headings and the cells without figures break at every space."""
        widths = [0.0] * self.count
        for row, _, cells in self.rows:
            if row.look != "answer":
                measure = self.style.rows[row.look].face.width
                for at, text in enumerate(cells, self.count - len(cells)):
                    pieces = text.split() if wrapped and not _is_figure(row, text) else text.split("\n")
                    widths[at] = max(widths[at], 0, *map(measure, pieces))
        return widths

    def _label_room(self) -> float:
        """What the labels that have figures beside them should be left."""
        looks = ((self.style.rows[row.look], label) for row, label, cells in self.rows if cells)
        widest = max((look.indent + look.face.width(label) for look, label in looks), default=0)
        return min(widest, self.least_label + self.style.rows["line"].indent)

    def _needed(self, widths: Sequence[float]) -> float:
        return sum(widths) + self.gap * len(widths)

    def _with_gaps(self, widths: Sequence[float]) -> list[float]:
        spare = (self.width * 0.6 - sum(widths)) / (len(widths) or 1)
        room = (self.width - self.least_label * 1.5 - sum(widths)) / (len(widths) or 1)
        gap = min(max(spare, self.style.em), self.style.em * _MOST_GAP_EMS, room)
        return [width + gap for width in widths]

    def _squeezed(self, columns: range, least: list[float], whole: list[float], label: float) -> list[float]:
        """The least that they need, and of any room that is left as much as unwraps their headings."""
        spare = self.width - label - self._needed([least[at] for at in columns])
        wanted = sum(whole[at] - least[at] for at in columns)
        share = min(1, max(0, spare) / wanted) if wanted else 0
        more_gap = min(self.gap, max(0, spare - wanted) / 2 / (len(columns) or 1))
        widths = (least[at] + (whole[at] - least[at]) * share + self.gap + more_gap for at in columns)
        return [min(width, self.width) for width in widths]

    def _deal(self, widths: list[float], room: float) -> list[range]:
        """The columns of each table. Those that are added up are kept apart from those that are not."""
        summed = max((len(cells) for row, _, cells in self.rows if row.look == "subtotal"), default=0)
        first = self.count - summed if summed > 1 else 0
        groups = filter(None, (range(first), range(first, self.count)))
        return [each for group in groups for each in self._shared_evenly(group, widths, room)]

    def _shared_evenly(self, columns: range, widths: list[float], room: float) -> list[range]:
        for tables in range(1, len(columns) + 1):
            size = math.ceil(len(columns) / tables)
            dealt = [columns[at : at + size] for at in range(0, len(columns), size)]
            if all(self._needed(widths[each.start : each.stop]) <= room for each in dealt):
                break
        return dealt

    def _part(self, columns: range, widths: list[float]) -> list[Placed]:
        """Headings are in every part, and a row with no figures in the first alone."""
        placed: list[Placed] = []
        headings: Placed | None = None
        for row, label, cells in self.rows:
            before = self.count - len(cells)
            own = cells[max(0, columns.start - before) : max(0, columns.stop - before)]
            if any(own) or row.look in ("columns", "heading") or not (columns.start or any(cells)):
                looks = (
                    row.look,
                    row.flagged,
                    row.has_working,
                    len(row.cells),
                    render(row.aside, self.translation),
                )
                key = (*looks, label, tuple(own), tuple(widths[len(widths) - len(own) :]))
                same = self.earlier.placed(key, partial(self._row, row, label, own, widths))
                over = None if row.look in ("columns", "answer") else headings
                placed.append(Placed(row, same.height, same.runs, over, same.texts))
                headings = placed[-1] if row.look == "columns" else headings
        return placed

    def _row(self, row: Row, label: str, cells: list[str], widths: list[float]) -> Placed:
        look = self.style.rows[row.look]
        face, top = look.face, look.above + look.face.ascent
        if row.look == "answer" and cells:
            return self._answer(row, label, cells[0])
        blank = next((at for at, text in enumerate(cells) if text), len(cells))
        widths = widths[len(widths) - len(cells) :]
        taken = self.style.em * BOX_EMS if row.look == "box" else sum(widths[blank:])
        left = self.style.rows["line"].indent if row.look == "heading" and self.style.icon else look.indent
        is_above = bool(taken and label) and self._is_cramped(label, face, self.width - taken - left)
        right = self.width - (0 if is_above else taken)
        labels = self._label(row, label, left, right, top)
        drop = face.height * (1.6 if row.look == "box" else 1)
        figures_at = labels[-1].baseline + drop if is_above else top
        figures = list(self._cells(row, cells, widths, figures_at))
        lowest = max(figures_at, *(run.baseline for run in (*labels, *figures)))
        aside = self._aside(row, labels[-1], right, lowest)
        is_beneath = bool(aside) and aside[-1].baseline > lowest
        runs = (*labels, *figures, *aside) if is_beneath else (*labels, *aside, *figures)
        lowest = aside[-1].baseline if is_beneath else lowest
        return Placed(row, lowest - face.ascent + face.height + look.below, runs, None, (label, *cells))

    def _answer(self, row: Row, sentence: str, figure: str) -> Placed:
        """The sentence ends level with its figure, or stands above one that leaves it too little room."""
        look = self.style.rows["answer"]
        face, large = look.face, self.style.figure.fitted(figure, self.width)
        left = self.width - large.width(figure)
        room = left - self.style.em * 1.5
        is_beside = room >= min(face.width(sentence), self.width / 2)
        lines = _lines(sentence, face, "ink", 0, room if is_beside else self.width, look.above + face.ascent)
        last = lines[-1].baseline
        baseline = max(last, look.above + large.ascent) if is_beside else last + large.height
        if is_beside:
            lines = [run._replace(baseline=run.baseline + baseline - last) for run in lines]
        runs = (*lines, Run(left if is_beside else 0, baseline, figure, large, "ink"))
        height = baseline + large.height - large.ascent + look.below
        return Placed(row, height, runs, None, (sentence, figure))

    def _is_cramped(self, label: str, face: Face, room: float) -> bool:
        return face.width(label) > room + _SLACK and (
            room < self.least_label - _SLACK or any(face.width(word) > room for word in label.split())
        )

    def _label(self, row: Row, label: str, left: float, right: float, top: float) -> list[Run]:
        face = self.style.rows[row.look].face
        if row.look == "shares":
            return list(_flowed(label.split(APART), face, right, top, self.style.em * 2))
        tone = "alert" if row.flagged and len(row.cells) == 1 else self._tone(row)
        return _lines(label, face, tone, left, right, top)

    def _aside(self, row: Row, label: Run, right: float, lowest: float) -> list[Run]:
        """Beside the label's last line if there is room, and else beneath the whole row."""
        if not (text := render(row.aside, self.translation)):
            return []
        face = self.style.aside
        if row.look == "line" and not face.font.italic():
            text = f"({text})"
        x = label.x + label.face.width(label.text) + self.style.em * 0.8
        if x + face.width(text) <= right:
            return [Run(x, label.baseline, text, face, "muted")]
        indent = self.style.rows["note" if row.look == "line" else "line"].indent
        return _lines(text, face, "muted", indent, self.width, lowest + label.face.height)

    def _cells(self, row: Row, cells: list[str], widths: list[float], top: float) -> Iterator[Run]:
        """Columns that are too wide to stand side by side go one above the other, with the last lowest."""
        face = self.style.rows[row.look].face
        for tier in self._tiers(widths):
            right, depth = self.width - sum(widths[tier.start : tier.stop]), 0
            for at in tier:
                text, right = cells[at], right + widths[at]
                tone = self._cell_tone(row, is_last=at == len(cells) - 1)
                lines = (
                    text.split("\n")
                    if _is_figure(row, text)
                    else face.wrap(text, widths[at] - self.gap * 0.9)
                )
                for number, line in enumerate(lines if text else ()):
                    fitted, depth = face.fitted(line, widths[at]), max(depth, number + 1)
                    yield Run(right - fitted.width(line), top + number * face.height, line, fitted, tone)
            top += depth * face.height

    def _tiers(self, widths: list[float]) -> Iterator[range]:
        start = 0
        for end in range(1, len(widths) + 1):
            if end == len(widths) or sum(widths[start : end + 1]) > self.width + _SLACK:
                yield range(start, end)
                start = end

    def _cell_tone(self, row: Row, *, is_last: bool) -> str:
        if is_last:
            return "alert" if row.flagged else self._tone(row)
        return "muted" if row.has_working else self._tone(row)

    def _tone(self, row: Row) -> str:
        return "alert" if row.look == "warning" else "muted" if self.style.rows[row.look].muted else "ink"


def _is_figure(row: Row, cell: str) -> bool:
    return row.look != "columns" and any(map(str.isdigit, cell))


def _lines(text: str, face: Face, tone: str, left: float, right: float, top: float) -> list[Run]:
    room = right - left + _SLACK
    return [
        Run(left, top + number * face.height, line, face.fitted(line, room), tone)
        for number, line in enumerate(face.wrap(text, room))
    ]


def _flowed(texts: list[str], face: Face, room: float, top: float, gap: float) -> Iterator[Run]:
    """Side by side, on as many lines as they take."""
    x = 0.0
    for text in texts:
        if x and x + face.width(text) > room:
            x, top = 0, top + face.height * 1.15
        yield Run(x, top, text, face.fitted(text, room), "ink")
        x += face.width(text) + gap
