"""Finding the tables in a sheet: each one's header, its rows, and what the lines above it say."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from bill_estimator.parsing.dates import month_number
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import Utility
from bill_estimator.usage.table.dates.date_cells import is_stamp, numbered_stamp
from bill_estimator.usage.table.headings import TIME, USAGE, flow_in
from bill_estimator.usage.table.wide import interval_columns
from bill_estimator.usage.units import KW, Unit, units_in, utility_in, words_of

_FIGURE = re.compile(r"[-+($ ]*[.,]?\d[\d.,' ]*([eE][-+]?\d+)?\)?( ?[^\W\d]{1,12}\.?){0,2}\*?")
_UTILITY_LINE = re.compile(
    r"^((service|utility|commodity|fuel|meter)( type)? )?(natural )?\w+$"
    r"|(?<!and )\b(gas|water) (usage|use|consumption|bill(s|ing)?|history|meter|service)\b"
)
_METER_LINE = re.compile(
    r"^(meter|account|acct|service|premises?)( (number|no|id|#|point|agreement))* #? ?\w*\d"
)


@dataclass(frozen=True, repr=False)
class Preamble:
    unit: Unit | None = None
    utility: Utility | None = None
    meter: tuple[str, ...] = ()
    exported: bool = False
    utc: bool = False


@dataclass(repr=False)
class Section:
    header: list[str]
    rows: list[Row]
    preamble: Preamble


def is_figure(cell: str) -> bool:
    return len(cell) < 60 and bool(_FIGURE.fullmatch(cell))


def sections_in(rows: Sequence[Row], job: Job) -> list[Section]:
    """A header that is repeated, for each day or page, goes on with the same section."""
    headers = list(_headers(rows, job))
    if not headers:
        return _headless(rows)
    sections: dict[tuple[Preamble, tuple[str, ...]], Section] = {}
    preamble, above = Preamble(), list(rows[: headers[0][0]])
    ends = [first for first, _, _ in headers[1:]]
    for (_, start, header), end in zip_longest(headers, ends):
        preamble = _preamble(above, preamble)
        body, above = list(rows[start:end]), []
        while end and body and not _has_digit(_first(body[-1])[:1]) and not _is_data(body[-1]):
            above.append(body.pop())
        sections.setdefault((preamble, tuple(header)), Section(header, [], preamble)).rows.extend(body)
    return [section for section in sections.values() if section.rows]


def _headers(rows: Sequence[Row], job: Job) -> Iterator[tuple[int, int, list[str]]]:
    """Where each header begins, where its rows begin, and its headings."""
    found = False
    for index in job.each(range(len(rows) - 1)):
        cells = rows[index].cells
        if not _could_be_header(cells):
            continue
        below = next((row for row in rows[index + 1 : index + 4] if sum(map(bool, row.cells)) > 1), None)
        if below is None:
            continue
        upper = rows[index - 1].cells if index else []
        if _continues(cells, upper, below):
            pairs = zip_longest(upper, cells, fillvalue="")
            yield index - 1, index + 1, [" ".join(pair).strip() for pair in pairs]
        elif _heads(cells, below) or (not found and _is_data(below) and any(map(_names_usage, cells))):
            yield index, index + 1, cells
        else:
            continue
        found = True


def _continues(cells: list[str], upper: list[str], below: Row) -> bool:
    """Whether the cells are a header's second line, with its units or the rest of its long headings."""
    filled = [cell for cell in cells if cell]
    is_remark = filled == cells[:1]
    stands_alone = _heads(cells, below) and len(set(filled)) == len(filled)
    return not is_remark and not stands_alone and _could_be_header(upper) and _heads(upper, below)


def _could_be_header(cells: list[str]) -> bool:
    if len(cells) < 2:
        return False
    numeric = [cell for cell in cells if cell[:1].isdigit()]
    if len(numeric) > 20:
        return bool(interval_columns(cells))
    return not any(is_figure(cell) or is_stamp(cell) for cell in numeric)


def _heads(cells: list[str], below: Row) -> bool:
    """Whether one of the cells is the heading of a date in the row below."""
    if sum(map(bool, cells)) < 2 or any(map(is_stamp, cells[:1])):
        return False
    dated = (below.cell(column) for column, cell in enumerate(cells) if TIME.search(words_of(cell)))
    return any(_is_date(cell) for cell in dated)


def _is_date(cell: str) -> bool:
    year = re.fullmatch(r"(19|20)\d\d", cell)
    return bool(year or month_number(cell) or is_stamp(cell) or numbered_stamp(cell))


def _names_usage(cell: str) -> bool:
    words = words_of(cell)
    return bool(USAGE.search(words) or units_in(words))


def _is_data(row: Row) -> bool:
    dates = [cell for cell in row.cells if is_stamp(cell)]
    return bool(dates) and any(is_figure(cell) for cell in row.cells if cell not in dates)


def _first(row: Row) -> str:
    return next(filter(None, row.cells))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _headless(rows: Sequence[Row]) -> list[Section]:
    for index, row in enumerate(rows[:50]):
        if _is_data(row) and is_stamp(row.cells[0]):
            return [Section([""] * len(row.cells), list(rows[index:]), _preamble(rows[:index], Preamble()))]
    return []


def _preamble(rows: Sequence[Row], earlier: Preamble) -> Preamble:
    """What is not said again holds over from the table before."""
    lines = [words_of(" ".join(row.cells)) for row in rows[:200]]
    # A total can be that of the table above, and a price's unit need not be the usage's.
    plain = [line for line in lines if not re.search(r"\b(total|per|rate|price|name|address)\b|\$", line)]
    units = {unit for line in plain for unit in units_in(line)}
    units = units - {KW} or units
    utilities = {utility_in(line) for line in plain if _UTILITY_LINE.search(line)} - {None}
    meter = tuple(sorted(line for line in lines if _METER_LINE.match(line)))
    flows = [
        flow_in(line) for line in plain if re.fullmatch(r"(energy|kwh) \w+|\w+ (energy|kwh)|generation", line)
    ]
    changed = bool(units or utilities - {earlier.utility})
    return Preamble(
        unit=(units.pop() if len(units) == 1 else None) if changed else earlier.unit,
        utility=(utilities.pop() if len(utilities) == 1 else None) if changed else earlier.utility,
        meter=meter or earlier.meter,
        exported=set(flows) == {"kwh_exported"} if flows else earlier.exported,
        utc=earlier.utc or any(re.search(r"\b(times?|timezone|zone)\b.* (utc|gmt)$", line) for line in lines),
    )
