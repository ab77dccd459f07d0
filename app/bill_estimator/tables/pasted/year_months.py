"""Which month each pasted row is for."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import MONTHS, add_months, date_of, month_of
from bill_estimator.tables.amounts import is_figure
from bill_estimator.tables.bill_months import months_for
from bill_estimator.tables.dates import Stamp, stamps_in
from bill_estimator.tables.headings import PIECES, UNRELATED
from bill_estimator.tables.pasted.cells import Block, is_month, named_month
from bill_estimator.tables.units import words_of

_NO_YEAR = 2000  # for rows such as `Jan`


class Dated(NamedTuple):
    columns: set[int]  # those that say when
    rows: list[int]
    months: tuple[int, ...]
    doubts: tuple[str, ...] = ()


def months_of(block: Block) -> Dated:
    words = [words_of(heading) for heading in block.header]
    filled = [at for at, row in enumerate(block.rows) if any(row)]
    cells = [[block.rows[at][column] for at in filled] for column in range(len(words))]
    numbered = [at for at, each in enumerate(words) if re.fullmatch(PIECES["month"], each)]
    dated = [at for at, each in enumerate(cells) if at in numbered or any(map(is_month, each))]
    years = [at for at, each in enumerate(cells) if _are_years(words[at], each, bool(dated) and at == 0)]
    if not dated:
        return Dated(set(years), list(range(len(block.rows))), ())
    useful = [at for at in dated if not UNRELATED.search(words[at])] or dated
    # A line of remarks has neither a month nor a figure.
    rows = [at for at in filled if any(is_month(cell) or is_figure(cell) for cell in block.rows[at])]
    stamps = {at: [_stamps(block.rows[row], at, years) for row in rows] for at in useful}
    found = _months(list(stamps.values()), [words[at] for at in useful])
    return _latest_twelve({*dated, *years}, rows, found)


def _are_years(words: str, cells: Sequence[str], leading: bool) -> bool:
    if re.fullmatch(PIECES["year"], words):
        return True
    return leading and not words and all(re.fullmatch(r"20\d\d", cell) for cell in cells)


def _stamps(row: list[str], column: int, years: Sequence[int]) -> tuple[Stamp, ...]:
    cell = row[column]
    if found := stamps_in(cell, "mdy"):
        return found if found[0].day else ()
    month = named_month(cell) or (cell if cell.isdecimal() else 0)
    year = row[years[0]] if years else ""
    first = date_of(year or str(_NO_YEAR), str(month), "1")
    return (Stamp(first, whole_month=True),) if first else ()


def _months(columns: list[list[tuple[Stamp, ...]]], headings: Sequence[str]) -> list[date]:
    """A month that is named governs. A bill's two dates stand for a month as they do in a usage file."""
    whole = [(each, words) for each, words in zip(columns, headings, strict=True) if all(each)]
    if not whole:
        missing = next(at for at, stamps in enumerate(columns[0], 1) if not stamps)
        raise Refused(f"Row {missing} of the figures that you copied has no month that can be read.")
    named = [each for each, _ in whole if all(stamps[0].whole_month for stamps in each)]
    ranges = [each for each, _ in whole if all(len(stamps) == 2 for stamps in each)]
    ends = [each for each, words in whole if not re.search(r"\b(bill|statement|invoice) date", words)]
    if not named and not ranges and len(ends) > 1:
        ranges = [[(one[0], other[0]) for one, other in zip(ends[0], ends[1], strict=True)]]
    if ranges and not named:
        days = [sorted(stamp.day for stamp in stamps if stamp.day) for stamps in ranges[0]]
        return months_for([(first, max(first, last - timedelta(1))) for first, last in days])
    chosen = named[0] if named else whole[0][0]
    return [month_of(stamps[0].day or date.min) for stamps in chosen]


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
