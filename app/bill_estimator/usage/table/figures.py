"""The figures in one column of a usage file."""

import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.parsing.units import Unit
from bill_estimator.tables.amounts import Amount, amount_in, decimal_mark, is_missing
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.headings import Heading
from bill_estimator.tables.questions import Question
from bill_estimator.usage.job import BadLine, Job

_SUFFIX = re.compile(r"(?<=[0-9]) ?([^\W\d][^0-9]*)$")


class Figures:
    """A column's cells as amounts. A fault in them counts only once the column is known to be used."""

    def __init__(self, heading: Heading, rows: Sequence[Row], separator: str, job: Job) -> None:
        self._heading, self._question = heading, None
        cells = column_of(rows, heading.column)
        distinct = [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]
        try:
            mark = decimal_mark(
                distinct,
                (cell for row in rows[:200] for cell in row.cells),
                separator,
                job.answers.decimal_mark,
            )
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
        """For some of its rows. None where a cell is blank or unreadable, which is never taken for zero."""
        if self._question:
            raise self._question
        if len(rows) == len(self._rows):
            return self.by_row
        return list(map(self._known.get, column_of(rows, self._heading.column)))

    def unreadable(self, rows: Sequence[Row]) -> dict[int, BadLine]:
        """By position among `rows`."""
        cells = column_of(rows, self._heading.column) if self._faulty else []
        fault = f"has no usable number in column {self._heading.letter}"
        return {at: BadLine(rows[at].line, fault) for at, cell in enumerate(cells) if cell in self._faulty}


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
