"""Which month each pasted row is for."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import MONTHS, add_months, date_of, month_of
from bill_estimator.tables.amounts import is_figure
from bill_estimator.tables.bill_months import months_for
from bill_estimator.tables.date_order import date_order
from bill_estimator.tables.dates import Stamp, named_month, stamps_in
from bill_estimator.tables.headings import PIECES, UNRELATED
from bill_estimator.tables.pasted.cells import Block, is_month
from bill_estimator.tables.questions import Question
from bill_estimator.tables.units import words_of

_NO_YEAR = 2000  # for rows such as `Jan`
_ISSUED = re.compile(r"\b(bill|statement|invoice) date")

Dates = list[tuple[Stamp, ...]]  # a column's: for each row none, one, or the two of a range


class Dated(NamedTuple):
    columns: set[int]  # those that say when
    rows: list[int]
    months: tuple[int, ...]
    doubts: tuple[str, ...] = ()


def months_of(block: Block, answered_order: str) -> Dated:
    dated, years = _columns_that_say_when(block)
    if not dated:
        return Dated(set(years), list(range(len(block.rows))), ())
    words = {at: words_of(block.header[at]) for at in dated}
    useful = [at for at in dated if not UNRELATED.search(words[at])] or dated
    # A line of remarks has neither a month nor a figure.
    rows = [at for at, row in enumerate(block.rows) if any(is_month(cell) or is_figure(cell) for cell in row)]

    def read(order: str) -> list[date]:
        return _months(
            [(words[at], [_stamps(block.rows[row], at, years, order) for row in rows]) for at in useful]
        )

    cells = [block.rows[row][at] for row in rows for at in useful]
    return _latest_twelve({*dated, *years}, rows, _in_their_order(cells, answered_order, read))


def _columns_that_say_when(block: Block) -> tuple[list[int], list[int]]:
    """Those of months or dates, and those of years."""
    words = [words_of(heading) for heading in block.header]
    cells = [[row[at] for row in block.rows if any(row)] for at in range(len(words))]
    dated = [
        at
        for at, each in enumerate(cells)
        if re.fullmatch(PIECES["month"], words[at]) or any(map(is_month, each))
    ]
    return dated, [
        at for at, each in enumerate(cells) if _are_years(words[at], each, bool(dated) and at == 0)
    ]


def _in_their_order(cells: Sequence[str], answer: str, read: Callable[[str], list[date]]) -> list[date]:
    """Dates that fit two orders are asked about, unless month first makes them a run of months."""
    try:
        return read(date_order(cells, answer)[0])
    except Question as question:
        months = sorted(read("mdy")) if "mdy" in question.options else []
        if not months or any(add_months(one, 1) != after for one, after in pairwise(months)):
            raise
        return read("mdy")


def _are_years(words: str, cells: Sequence[str], leading: bool) -> bool:
    if re.fullmatch(PIECES["year"], words):
        return True
    return leading and not words and all(re.fullmatch(r"20\d\d", cell) for cell in cells)


def _stamps(row: list[str], column: int, years: Sequence[int], order: str) -> tuple[Stamp, ...]:
    cell = row[column]
    if found := stamps_in(cell, order):
        return found if found[0].day else ()
    month = named_month(cell) or (cell if cell.isdecimal() else 0)
    year = row[years[0]] if years else ""
    first = date_of(year or str(_NO_YEAR), str(month), "1")
    return (Stamp(first, whole_month=True),) if first else ()


def _months(columns: Sequence[tuple[str, Dates]]) -> list[date]:
    """A month that is named governs. A bill's two dates stand for a month as they do in a usage file."""
    full = [(words, dates) for words, dates in columns if all(dates)]
    if not full:
        missing = columns[0][1].index(()) + 1
        raise Refused(f"Row {missing} of the figures that you copied has no month that can be read.")
    named = [dates for _, dates in full if all(stamps[0].whole_month for stamps in dates)]
    if not named and (ranges := _ranges(full)):
        days = [sorted(stamp.day or date.min for stamp in stamps) for stamps in ranges]
        return months_for([(first, max(first, last - timedelta(1))) for first, last in days])
    return [month_of(stamps[0].day or date.min) for stamps in (named[0] if named else full[0][1])]


def _ranges(columns: Sequence[tuple[str, Dates]]) -> Dates:
    """Each bill's two dates, from one column or from two."""
    for _, dates in columns:
        if all(len(stamps) == 2 for stamps in dates):
            return dates
    ends = [dates for words, dates in columns if not _ISSUED.search(words)]
    return [(one[0], other[0]) for one, other in zip(*ends[:2], strict=True)] if len(ends) > 1 else []


def _latest_twelve(columns: set[int], rows: list[int], months: list[date]) -> Dated:
    if any(month.year == _NO_YEAR for month in months):
        months = [month.replace(year=_NO_YEAR) for month in months]
    since = add_months(max(months, default=date(_NO_YEAR, 1, 1)), -11)
    kept = [(row, month.month) for row, month in zip(rows, months, strict=True) if month >= since]
    numbers = tuple(month for _, month in kept)
    if twice := [month for month in numbers if numbers.count(month) > 1]:
        raise Refused(
            f"What you copied has {MONTHS[twice[0] - 1]} more than once. "
            "Copy one row for each month, or open it as a usage file."
        )
    doubts = ("Only the latest twelve months are taken.",) if len(kept) < len(rows) else ()
    return Dated(columns, [row for row, _ in kept], numbers, doubts)
