"""Finding the tables in a file or a tab: each one's header, its rows, and what the lines above it say."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import zip_longest
from typing import TypeVar

from bill_estimator.parsing.dates import month_number
from bill_estimator.parsing.units import KW, Unit, Utility
from bill_estimator.tables.amounts import is_figure
from bill_estimator.tables.dates import is_stamp, numbered_stamp
from bill_estimator.tables.formats.rows import Row, Tab
from bill_estimator.tables.headings import TIME, USAGE, Channel, flow_in
from bill_estimator.tables.units import units_in, utility_in, words_of
from bill_estimator.usage.job import Job
from bill_estimator.usage.table.wide import FEWEST_SPREAD, spread_columns, years_across

T = TypeVar("T")

_UTILITY_LINE = re.compile(
    r"^((service|utility|commodity|fuel|meter)( type)? )?(natural )?\w+$"
    r"|(?<!and )\b(gas|water) (usage|use|consumption|bill(s|ing)?|history|meter|service)\b"
)
_FLOW_LINE = re.compile(r"(energy|kwh) \w+|\w+ (energy|kwh)|generation")
_UNIT_LINE = re.compile(r"(?:uom|units?(?: of measure\w*)?) (.{1,30})")
_UTC_LINE = re.compile(r"\b(times?|timezone|zone)\b.* (utc|gmt)$")
_METER_LINE = re.compile(
    r"^(meter|account|acct|service|premises?)( (number|no|id|#|point|agreement))* #? ?\w*\d"
)


@dataclass(frozen=True, repr=False)
class Preamble:
    unit: Unit | None = None
    utility: Utility | None = None
    meter: tuple[str, ...] = ()
    flow: Channel | None = None
    utc: bool = False
    unit_text: str = ""  # what a line such as `UOM, lbs` gives


@dataclass(repr=False)
class Section:
    header: list[str]
    rows: list[Row]
    preamble: Preamble
    is_sure: bool = True  # whether it was found by its headings


def sections_in(tab: Tab, job: Job) -> list[Section]:
    """A header that is repeated, for each day or page, goes on with the same section.

    One under which the same times begin again starts another, as where exports follow the usage.
    """
    rows, named = tab.rows, _with_unit([words_of(tab.name)], Preamble())
    headers = list(_headers(rows, job))
    if not headers:
        return _by_contents(rows, named)
    sections: dict[tuple[object, ...], Section] = {}
    begun = Counter[tuple[object, ...]]()
    preamble, above = named, list(rows[: headers[0][0]])
    ends = [first for first, _, _ in headers[1:]]
    for (_, start, header), end in zip_longest(headers, ends):
        preamble = _preamble(above, preamble)
        body, above = list(rows[start:end]), []
        while end and body and not _has_digit(_first(body[-1])[:1]) and not _is_data(body[-1]):
            above.append(body.pop())
        key, first = (preamble, *header), _when(header, body)
        begun[key, first] += 1
        section = sections.setdefault((key, begun[key, first] if first else 1), Section(header, [], preamble))
        section.rows.extend(body)
    return [section for section in sections.values() if section.rows]


def _when(header: list[str], body: Sequence[Row]) -> tuple[str, ...]:
    """The cells that date a block's first row."""
    first = next((row.cells for row in body if sum(map(bool, row.cells)) > 1), [])
    pairs = zip(header, first, strict=False)
    return tuple(cell for text, cell in pairs if is_stamp(cell) or TIME.search(words_of(text)))


def _headers(rows: Sequence[Row], job: Job) -> Iterator[tuple[int, int, list[str]]]:
    """Where each header begins, where its rows begin, and its headings."""
    found = False
    is_value = cache(lambda cell: is_figure(cell) or is_stamp(cell))
    for index in job.each(_without_figures(rows, job)):
        cells = rows[index].cells
        if not _could_be_header(cells, is_value):
            continue
        below = _row_under(cells, rows[index + 1 : index + 4])
        if below is None:
            continue
        upper = rows[index - 1].cells if index else []
        if _could_be_header(upper, is_value) and _continues(cells, upper, below):
            pairs = zip_longest(upper, cells, fillvalue="")
            yield index - 1, index + 1, [" ".join(pair).strip() for pair in pairs]
        elif _heads(cells, below) or spread_columns(cells) or (not found and _heads_usage(cells, below)):
            yield index, index + 1, cells
        else:
            continue
        found = True


def _row_under(cells: list[str], following: Sequence[Row]) -> Row | None:
    """The first row of several cells, or the next if the first is a bad line of the same table."""
    rows = (row for row in following if sum(map(bool, row.cells)) > 1)
    first, second = next(rows, None), next(rows, None)
    if first and second and any(map(is_figure, first.cells)) and not _heads(cells, first):
        return second if len(second.cells) == len(cells) and _heads(cells, second) else first
    return first


def _without_figures(rows: Sequence[Row], job: Job) -> list[int]:
    """A quick first sieve. Most rows have a plain number just where the row above had one."""
    found, at = [], 0
    for index, (_, cells) in enumerate(job.part(0, 0).each(rows[:-1])):
        if len(cells) > 20 or at >= len(cells) or not cells[at].replace(".", "", 1).isdigit():
            found.append(index)
            at = next((column for column, cell in enumerate(cells) if cell.replace(".", "", 1).isdigit()), 0)
    return found


def _continues(cells: list[str], upper: list[str], below: Row) -> bool:
    """Whether the cells are a header's second line, with its units or the rest of its long headings."""
    filled = [cell for cell in cells if cell]
    is_remark = filled == cells[:1]
    stands_alone = _heads(cells, below) and len(set(filled)) == len(filled)
    return not is_remark and not stands_alone and _heads(upper, below)


def _could_be_header(cells: list[str], is_value: Callable[[str], bool]) -> bool:
    numeric = [cell for cell in cells if cell[:1].isdigit()]
    if (
        (len(numeric) >= FEWEST_SPREAD and not is_figure(numeric[-1]))
        or len(numeric) > 20
        or years_across(cells)
    ):
        return bool(spread_columns(cells))
    # The last is likeliest to be a figure, which is quicker told than a date.
    return len(cells) > 1 and not any(map(is_value, reversed(numeric)))


def _heads(cells: list[str], below: Row) -> bool:
    """Whether one of the cells is the heading of a date in the row below."""
    if sum(map(bool, cells)) < 2 or any(map(is_stamp, cells[:1])):
        return False
    dated = (below.cell(column) for column, cell in enumerate(cells) if TIME.search(words_of(cell)))
    return any(_is_date(cell) for cell in dated)


def _is_date(cell: str) -> bool:
    year = re.fullmatch(r"(19|20)\d\d", cell)
    return bool(year or month_number(cell) or is_stamp(cell) or numbered_stamp(cell))


def _heads_usage(cells: list[str], below: Row) -> bool:
    return _is_data(below) and any(USAGE.search(words) or units_in(words) for words in map(words_of, cells))


def _is_data(row: Row) -> bool:
    dates = [cell for cell in row.cells if is_stamp(cell)]
    return bool(dates) and any(is_figure(cell) for cell in row.cells if cell not in dates)


def _first(row: Row) -> str:
    return next(filter(None, row.cells))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _by_contents(rows: Sequence[Row], named: Preamble) -> list[Section]:
    """With no heading that is known, the table begins at its first row of figures."""
    top = list(enumerate(rows[:50]))
    first = next((index for index, row in top if _is_data(row)), None)
    if first is None:
        first = next((index for index, row in top if row.cells[1:] and any(map(is_figure, row.cells))), None)
    if first is None:
        return []
    width = max(len(row.cells) for row in rows[first : first + 50])
    above = rows[first - 1].cells if first else []
    is_header = 2 * sum(map(bool, above)) > sum(map(bool, rows[first].cells)) and not any(
        map(is_figure, above)
    )
    header = (above if is_header else []) + [""] * width
    preamble = _preamble(rows[: first - is_header], named)
    return [
        Section(header[: max(width, len(above) * is_header)], list(rows[first:]), preamble, is_sure=False)
    ]


def _preamble(rows: Sequence[Row], earlier: Preamble) -> Preamble:
    """What is not said again holds over from the table before."""
    lines = [words_of(" ".join(row.cells)) for row in rows[:200]]
    flows = {flow_in(line) for line in _plain(lines) if _FLOW_LINE.fullmatch(line)}
    return replace(
        _with_unit(lines, earlier),
        meter=tuple(sorted(filter(_METER_LINE.match, lines))) or earlier.meter,
        flow=_only(flows) if flows else earlier.flow,
        utc=earlier.utc or any(map(_UTC_LINE.search, lines)),
    )


def _with_unit(lines: Sequence[str], earlier: Preamble) -> Preamble:
    """The unit and the utility go together: lines that change one do not inherit the other."""
    units = {unit for line in _plain(lines) for unit in units_in(line)}
    utilities = {utility_in(line) for line in _plain(lines) if _UTILITY_LINE.search(line)} - {None}
    if units or utilities - {earlier.utility}:
        earlier = replace(earlier, unit=_only(units - {KW} or units), utility=_only(utilities))
    return replace(
        earlier, unit_text=next((match[1] for line in lines if (match := _UNIT_LINE.fullmatch(line))), "")
    )


def _plain(lines: Sequence[str]) -> list[str]:
    """A total can be that of the table above, and a price's unit need not be the usage's."""
    return [line for line in lines if not re.search(r"\b(total|per|rate|price|name|address)\b|\$", line)]


def _only(found: Collection[T | None]) -> T | None:
    return next(iter(found)) if len(found) == 1 else None
