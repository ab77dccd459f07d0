"""Delimited text as rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.usage.limits import MAX_CELLS, MAX_ROWS, TOO_MANY_CELLS

SEPARATORS = "\t;|,"


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def lines_of(text: str) -> list[str]:
    if text.count("\n") > MAX_ROWS or max(map(text.count, SEPARATORS)) > MAX_CELLS:
        raise Refused(TOO_MANY_CELLS)
    return text.split("\n")


def rows_in(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """The rows that are not blank."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A note or an address can run over lines, but a quote left open swallows rows of figures.
            if reader.line_num > line and any(_holds_rows(cell, separator) for cell in cells):
                raise Refused(f"Line {line} opens a quotation mark that it does not close.")
            if any(trimmed := [_trimmed(cell) for cell in cells]):
                yield Row(line, trimmed)
            line = reader.line_num + 1
    except csv.Error:
        raise Refused(f"Line {line} has a cell that is too long, or a quotation mark left open.") from None


def _trimmed(cell: str) -> str:
    """`="0012"` and `'0012` are how exports keep Excel from changing a cell."""
    text = " ".join(cell.replace("\ufeff", "").replace("\u200b", "").split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def _holds_rows(cell: str, separator: str) -> bool:
    later = cell.split("\n")[1:]
    return any(separator in line and re.search(r"\d[-/.:]\d\d?[-/.:]\d|\d:\d\d", line) for line in later)
