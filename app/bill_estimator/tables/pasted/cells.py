"""Pasted text as a block of cells, a row for each month, under its headings."""

import re
from dataclasses import dataclass
from itertools import zip_longest

from bill_estimator.errors import Refused
from bill_estimator.tables.amounts import is_figure, is_missing
from bill_estimator.tables.dates import is_stamp, named_month
from bill_estimator.tables.pasted.clipboard import copied_rows

_LONGEST = 50_000  # characters
_TOO_MUCH = "What you copied is too long for twelve months. Open it as a usage file instead."
_MONTHS = 12
_SUMMARY = re.compile(r"(?i)(\w+ ){0,2}((sub-?)?totals?|average|avg|sum)\b|(year|annual)$")
_ONE_FIGURE = re.compile(r"[-+($ ]*\d{1,3}(,\d{3}){1,3}(\.\d*)?[^\d,]*")
_SPACED = re.compile(r"(?P<month>.*?):? +(?P<figure>\$?[\d.,]+( ?[^\W\d]+)?|-|n/a)", re.IGNORECASE)

Rows = list[list[str]]


@dataclass(frozen=True)
class Block:
    title: str  # what stands above the headings
    header: list[str]
    rows: Rows  # as wide as the header
    separator: str
    doubts: tuple[str, ...]


def block_of(text: str) -> Block:
    if len(text) > _LONGEST:
        raise Refused(_TOO_MUCH)
    text = re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")).removesuffix("\n")
    separator = _separator(text.split("\n"))
    titles, rows = _turned(_cells(text, separator))
    above, rows = _split_at_first_figures(rows)
    more_titles, header = _titles_and_header(above)
    rows = _without_totals(rows)
    header = header or [""] * len(rows[0] if rows else ())
    bare = separator == "," and not any(header) and not any(is_month(row[0]) for row in rows)
    doubts = ("The commas are taken to part one figure from the next.",) if bare else ()
    return Block(" ".join(titles + more_titles), header, rows, separator, doubts)


def _split_at_first_figures(rows: Rows) -> tuple[Rows, Rows]:
    """A blank just above the first figure is a month with no figure, and holds its place."""
    first = next((at for at, row in enumerate(rows) if _is_data(row)), len(rows))
    headed = [at for at, row in enumerate(rows[:first]) if not all(map(is_missing, row))]
    return [rows[at] for at in headed], rows[headed[-1] + 1 if headed else 0 :]


def _titles_and_header(above: Rows) -> tuple[list[str], list[str]]:
    """A line of one cell, over a table of several columns, is its title."""
    titles = [row for row in above[:-1] if len(row) > 1 and not any(row[1:])]
    lines = [row for row in above[:-1] if row not in titles] + above[-1:]
    return [row[0] for row in titles], [" ".join(filter(None, cells)) for cells in zip(*lines, strict=True)]


def _without_totals(rows: Rows) -> Rows:
    """Nor the blank rows that follow the twelfth."""
    kept = [row for row in rows if not _SUMMARY.match(next(filter(None, row), ""))]
    while len(kept) > _MONTHS and not any(kept[-1]):
        kept.pop()
    return kept


def is_month(cell: str) -> bool:
    return bool(named_month(cell)) or is_stamp(cell)


def _separator(lines: list[str]) -> str:
    """A comma also stands in `1,200` and in `Jan 15, 2026`, which are one cell each."""
    if any("\t" in line for line in lines):
        return "\t"
    for separator in ";|":  # which can also stand inside a remark
        if any(_is_data(copied_rows(line, separator)[0]) for line in lines if separator in line):
            return separator
    alone = [_spaced(line)[-1] for line in lines if "," in line and not _is_spaced_total(line)]
    parted = [cell for cell in alone if not _ONE_FIGURE.fullmatch(cell) and re.search(r"\d", cell)]
    is_table = parted or (len(alone) > 1 and not _ONE_FIGURE.fullmatch(alone[0]) and "," in lines[0][:-1])
    return "," if is_table else ""


def _is_spaced_total(line: str) -> bool:
    """`Total 2,150`."""
    return bool(_SUMMARY.match(line.strip()) and _SPACED.fullmatch(" ".join(line.split())))


def _cells(text: str, separator: str) -> Rows:
    rows = copied_rows(text, separator or "\t")
    if not separator:
        rows = [_spaced(row[0]) for row in rows]
        if any(len(row) > 1 for row in rows):
            rows = [_spaced_heading(row) for row in rows]
    width = max(map(len, rows))
    if len(rows) * width > _LONGEST:
        raise Refused(_TOO_MUCH)
    return [row + [""] * (width - len(row)) for row in rows]


def _spaced(line: str) -> list[str]:
    """`Jan 1200`, or a whole year on one line, as they come from a letter or a web page."""
    line = " ".join(line.split())
    if (match := _SPACED.fullmatch(line)) and is_month(match["month"]):
        return [match["month"], match["figure"]]
    words = line.split()
    is_year = len(words) == _MONTHS and all(is_month(word) or _is_value(word) for word in words)
    return words if is_year else [line]


def _spaced_heading(row: list[str]) -> list[str]:
    if len(row) > 1 or is_month(row[0]) or _SUMMARY.match(row[0]):
        return row
    return ["", re.sub(r"(?i)^(month|date) ", "", row[0])]


def _turned(rows: Rows) -> tuple[list[str], Rows]:
    """Months across a row become months down a column. Also any titles above them."""
    for at, row in enumerate(rows):
        if sum(map(is_month, row)) > 1 and not any(is_figure(cell) and not is_month(cell) for cell in row):
            below = [each for each in rows[at + 1 :] if any(each)]
            if not any(is_month(cell) for each in below for cell in each):
                return [cell for each in rows[:at] for cell in each if cell], _flipped([row, *below])
        if _is_data(row):
            break
    values = [sum(map(_is_value, row)) for row in rows]
    # Twelve to a row, with no more than a heading before them.
    is_year = len(rows) < _MONTHS and set(values) == {_MONTHS} and len(rows[0]) <= _MONTHS + 1
    return [], _flipped(rows) if is_year and not is_month(rows[0][0]) else rows


def _flipped(rows: Rows) -> Rows:
    return [list(cells) for cells in zip_longest(*rows, fillvalue="")]


def _is_value(cell: str) -> bool:
    return is_missing(cell) or is_figure(cell)


def _is_data(row: list[str]) -> bool:
    return any(is_figure(cell) or is_month(cell) for cell in row)
