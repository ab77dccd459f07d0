"""The figures in a column, with either decimal mark, and with a unit or a mark of an estimate after them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.usage.formats.rows import Row, column_of
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import Question
from bill_estimator.usage.table.headings import Heading
from bill_estimator.usage.units import Unit, unit_in, words_of

_MISSING = re.compile(
    r"(?i)[-–—*?.]*|#?n/?a|nan|null|none|missing|no (data|read(ing)?|total)|not set|pending"
)
_CELL = re.compile(
    r"(?i)(?P<number>\(?[-+−]?[0-9.,' ’]*[0-9]\.?(e[-+]?[0-9]+)?\)?)(?P<minus>-?) ?"
    r"(?P<unit>[a-z][a-z .³3]*?)?? ?(?P<estimated>\*|\(?\b(e|est\.?|estimated?)\)?|(?<=[0-9])e)?"
)
_FIGURE = re.compile(r"[-+−($ ]*[.,]?\d[\d.,' ]*([eE][-+]?\d+)?\)?-?( ?[^\W\d]{1,12}[3³]?\.?){0,2}\*?")
_PLAIN = re.compile(r"[0-9]{1,12}(\.[0-9]{1,20})?")
_SUFFIX = re.compile(r"(?<=[0-9]) ?([^\W\d][^0-9]*)$")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PROOF = {
    "point": re.compile(r"([0-9]{1,3}(,[0-9]{3})+|[0-9]*)\.[0-9]+|[0-9]{1,3}(,[0-9]{3}){2,}"),
    "comma": re.compile(r"([0-9]{1,3}(\.[0-9]{3})+|[0-9]*),[0-9]+|[0-9]{1,3}(\.[0-9]{3}){2,}"),
}
_GROUPING = re.compile(r"(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))")
_SWAPPED = str.maketrans(",.", ".,")


class Amount(NamedTuple):
    value: Decimal
    unit: Unit | None
    estimated: bool


def decimal_mark(own: Iterable[str], others: Iterable[str], separator: str, job: Job) -> str:
    """`point` or `comma`. `1,234` could have either, so the column's other figures decide, or the table's."""
    if job.answers.decimal_mark:
        if job.answers.decimal_mark not in _PROOF:
            raise Refused("The decimal mark must be point or comma.")
        return job.answers.decimal_mark
    marks = _marks(own)
    if not marks["either"]:
        return "comma" if marks["comma"] > marks["point"] else "point"
    if not marks["point"] and not marks["comma"]:
        marks = _marks(others)
        del marks["either"]
    # Semicolons are the sign of a PC that writes decimal commas. Elsewhere, a stray one may be a slip.
    if not marks["comma"] and (marks["point"] or separator != ";"):
        return "point"
    if marks["comma"] and not marks["point"] and (separator == ";" or marks["comma"] > marks["either"]):
        return "comma"
    raise Question(
        "decimal_mark",
        "Figures such as 1,234 or 1.234 can be read in two ways. Which is the decimal mark in this file?",
        {"point": "The point: 1,234 is over a thousand", "comma": "The comma: 1,234 is a little over one"},
    )


def _marks(cells: Iterable[str]) -> Counter[str]:
    marks = Counter[str]()
    for cell in set(cells):
        digits = cell
        if not _PLAIN.fullmatch(cell):
            digits = _GROUPING.sub("", cell[:60]).strip("$€()-+−* ").partition(" ")[0]
            digits = re.sub(r"[a-zA-Z]+$", "", digits)
        if _EITHER.fullmatch(digits):
            marks["either"] += 1
        elif _PROOF["point"].fullmatch(digits):
            marks["point"] += 1
        elif _PROOF["comma"].fullmatch(digits):
            marks["comma"] += 1
    return marks


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_figure(cell: str) -> bool:
    return len(cell) < 60 and bool(_FIGURE.fullmatch(cell))


class Figures:
    """A column's cells as amounts. A fault in them counts only once the column is known to be used."""

    def __init__(self, heading: Heading, rows: Sequence[Row], separator: str, job: Job) -> None:
        self._heading, self._question = heading, None
        cells = column_of(rows, heading.column)
        distinct = [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]
        try:
            mark = decimal_mark(distinct, (cell for row in rows[:200] for cell in row.cells), separator, job)
        except Question as question:
            mark, self._question = "point", question
        self.unknown_unit = _unknown_unit(distinct)
        self._known: dict[str, Amount] = {}
        self._faulty: set[str] = set()
        for cell in job.each(distinct):
            try:
                self._known[cell] = amount_in(cell.removesuffix(self.unknown_unit).rstrip(), mark)
            except Refused:
                self._faulty.add(cell)
        self._rows, self.by_row = rows, list(map(self._known.get, cells))

    @cached_property
    def values(self) -> list[Decimal]:
        return [amount.value for amount in self.by_row if amount]

    @cached_property
    def total(self) -> Decimal:
        return sum(self.values, ZERO)

    @property
    def unit(self) -> Unit | None:
        return next((amount.unit for amount in self._known.values() if amount.unit), None)

    def of(self, rows: Sequence[Row]) -> list[Amount | None]:
        """For some of its rows. None where a cell is left blank, which is never taken for zero."""
        if self._question:
            raise self._question
        if len(rows) == len(self._rows) and not self._faulty:
            return self.by_row
        cells = column_of(rows, self._heading.column)
        if not self._faulty.isdisjoint(cells):
            line = next(row.line for row, cell in zip(rows, cells, strict=True) if cell in self._faulty)
            # The cell is not quoted, since a row that has slipped can put a name there.
            raise Refused(f"Line {line}, column {self._heading.letter}, is not a usable number.")
        return list(map(self._known.get, cells))


def _unknown_unit(cells: Sequence[str]) -> str:
    """What follows every figure of a column is its unit, whether or not it is known."""
    match = _SUFFIX.search(cells[0][:60]) if cells else None
    if not match or not all(cell.endswith(match[1]) for cell in cells):
        return ""
    try:
        amount_in(f"1 {match[1]}", "point")
    except Refused:
        return match[1]
    return ""


def amount_in(cell: str, mark: str) -> Amount:
    if mark == "point" and _PLAIN.fullmatch(cell):
        return Amount(Decimal(cell), None, False)
    match = _CELL.fullmatch(cell) if len(cell) < 60 else None
    unit = unit_in(words_of(match["unit"])) if match and match["unit"] else None
    if not match or (match["unit"] and not unit):
        raise Refused("not a number")
    text = match["minus"] + _GROUPING.sub("", match["number"])
    if mark == "comma" and not ("." in text and "e" in text.lower()):
        text = text.translate(_SWAPPED)
    return Amount(parse_number(text), unit, bool(match["estimated"]))
