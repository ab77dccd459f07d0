"""CSV and its kin as rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress

from bill_estimator.errors import Refused
from bill_estimator.tables.formats.rows import Row, Tab, trimmer
from bill_estimator.tables.limits import Allowance
from bill_estimator.tables.progress import Progress

_SEPARATORS = "\t;|,"  # of two that fit equally, the earlier is the less likely to stand inside a cell
_TRIED_LINES = 300
_BARE_FIGURE = re.compile(r"[-+−($ ]*[.,]?\d[^\t;|]*")


def delimited_tab(text: str, allowance: Allowance, progress: Progress) -> Tab:
    allowance.check_table(text.count("\n"), max(map(text.count, _SEPARATORS)))
    lines = text.split("\n")
    separator = max(_SEPARATORS, key=lambda each: _fit(lines[:_TRIED_LINES], each))
    return Tab(list(rows_in(progress.each(lines), separator)), separator=separator)


def _fit(lines: list[str], separator: str) -> tuple[int, int]:
    """The right separator parts the most rows of figures, and cuts the most rows to one width."""
    rows: list[Row] = []
    with suppress(Refused):
        rows.extend(rows_in(lines, separator))
    parted = [row.cells for row in rows if len(row.cells) > 1]
    with_figures = sum(any(_BARE_FIGURE.fullmatch(cell) for cell in cells) for cells in parted)
    return with_figures, max(Counter(map(len, parted)).values(), default=0)


def rows_in(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """The rows that are not blank."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    line, trim = 1, trimmer()
    try:
        for cells in reader:
            # A note or an address can run over lines, but a quote left open swallows rows of figures.
            if reader.line_num > line and any(_holds_rows(cell, separator) for cell in cells):
                raise Refused(f"Line {line} opens a quotation mark that it does not close.")
            if any(trimmed := trim(cells)):
                yield Row(line, trimmed)
            line = reader.line_num + 1
    except csv.Error:
        raise Refused(f"Line {line} has a cell that is too long, or a quotation mark left open.") from None


def _holds_rows(cell: str, separator: str) -> bool:
    later = cell.split("\n")[1:]
    return any(separator in line and re.search(r"\d[-/.:]\d\d?[-/.:]\d|\d:\d\d", line) for line in later)
