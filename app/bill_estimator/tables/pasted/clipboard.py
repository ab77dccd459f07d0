"""The text that a spreadsheet puts on the clipboard, as rows of cells."""

import csv
import re

from bill_estimator.tables.formats.rows import trimmer

_ACCOUNTING_ZERO = re.compile(r"\$ ?[-–]")


def copied_rows(text: str, separator: str = "\t") -> list[list[str]]:
    """A cell in quotes may run over lines. Blank rows keep their places."""
    lines = re.split(r"\r\n?|\n", text.replace("\0", " "))
    try:
        rows = list(csv.reader((f"{line}\n" for line in lines), delimiter=separator, strict=True))
    except csv.Error:  # a quotation mark that quotes nothing
        rows = [line.split(separator) for line in lines]
    trim = trimmer()
    return [
        ["$0" if _ACCOUNTING_ZERO.fullmatch(cell) else cell.strip('"') for cell in trim(row or [""])]
        for row in rows
    ]
