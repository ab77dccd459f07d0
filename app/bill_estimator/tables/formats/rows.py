"""Rows of cells, as every kind of table hands them on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

_REMEMBERED = 50_000
# Full-width digits become plain ones, and marks that cannot be seen are dropped.
_PLAIN_CHARACTERS = {0xFF10 + digit: str(digit) for digit in range(10)} | {0xFEFF: "", 0x200B: ""}


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, repr=False)
class Tab:
    """A spreadsheet's tab, or all of a CSV file or a web page. It has no blank rows."""

    rows: list[Row]
    name: str = ""
    separator: str = ""
    hidden: bool = False
    place: str = ""  # for messages, where the file has more than one


def column_of(rows: Sequence[Row], column: int) -> list[str]:
    try:
        return [row.cells[column] for row in rows]
    except IndexError:
        return [row.cell(column) for row in rows]


def letter_of(column: int) -> str:
    """As a spreadsheet heads the column."""
    letters, rest = "", column + 1
    while rest:
        rest, last = divmod(rest - 1, 26)
        letters = chr(ord("A") + last) + letters
    return letters


def trimmer() -> Callable[[list[str]], list[str]]:
    """For the rows of one file. Most of its cells repeat, and those then share their memory."""
    known: dict[str, str] = {}

    def trim(cells: list[str]) -> list[str]:
        if len(known) > _REMEMBERED:
            known.clear()
        row = f"|{'|'.join(cells)}|"
        if (
            not row.isascii()
            or not row.isprintable()
            or "  " in row
            or " |" in row
            or "| " in row
            or "'" in row
            or '="' in row
        ):
            cells = [_trimmed(cell) for cell in cells]
        return list(map(known.setdefault, cells, cells))

    return trim


def _trimmed(cell: str) -> str:
    """`="0012"` and `'0012` are how exports keep Excel from changing a cell."""
    text = " ".join(cell.translate(_PLAIN_CHARACTERS).split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
