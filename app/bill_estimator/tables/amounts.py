"""The figures in a column, with either decimal mark, and with a unit or a mark of an estimate after them."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.tables.questions import Question
from bill_estimator.tables.units import Unit, unit_in, words_of

_MISSING = re.compile(
    r"(?i)[-–—*?.]*|#?n/?a|nan|null|none|missing|no (data|read(ing)?|total)|not set|pending"
)
_CELL = re.compile(
    r"(?i)(?P<number>\(?[-+−]?[0-9.,' ’]*[0-9]\.?(e[-+]?[0-9]+)?\)?)(?P<minus>-?) ?"
    r"(?P<unit>[a-z][a-z .³3]*?)?? ?(?P<estimated>\*|\(?\b(e|est\.?|estimated?)\)?|(?<=[0-9])e)?"
)
_FIGURE = re.compile(r"[-+−($ ]*[.,]?\d[\d.,' ]*([eE][-+]?\d+)?\)?-?( ?[^\W\d]{1,12}[3³]?\.?){0,2}\*?")
_PLAIN = re.compile(r"[0-9]{1,12}(\.[0-9]{1,20})?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_PROOF = {
    "point": re.compile(r"([0-9]{1,3}(,[0-9]{3})+|[0-9]*)\.[0-9]+|[0-9]{1,3}(,[0-9]{3}){2,}"),
    "comma": re.compile(r"([0-9]{1,3}(\.[0-9]{3})+|[0-9]*),[0-9]+|[0-9]{1,3}(\.[0-9]{3}){2,}"),
}
_GROUPING = re.compile(r"(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))")
_SWAPPED = str.maketrans(",.", ".,")


class Amount(NamedTuple):
    value: Decimal
    unit: Unit | None
    estimated: bool


def decimal_mark(own: Iterable[str], others: Iterable[str], separator: str, answer: str = "") -> str:
    """`point` or `comma`. `1,234` could have either, so the column's other figures decide, or the table's."""
    if answer:
        if answer not in _PROOF:
            raise Refused("The decimal mark must be point or comma.")
        return answer
    marks = _marks(own)
    if not marks["either"]:
        return "comma" if marks["comma"] > marks["point"] else "point"
    if not marks["point"] and not marks["comma"]:
        marks = _marks(others)
        del marks["either"]
    # Semicolons are the sign of a PC that writes decimal commas. Elsewhere, a stray one may be a slip.
    if not marks["comma"] and (marks["point"] or separator != ";"):
        return "point"
    if marks["comma"] and not marks["point"] and (separator == ";" or marks["comma"] > marks["either"]):
        return "comma"
    raise Question(
        "decimal_mark",
        "Figures such as 1,234 or 1.234 can be read in two ways. Which is the decimal mark in this file?",
        {"point": "The point: 1,234 is over a thousand", "comma": "The comma: 1,234 is a little over one"},
    )


def _marks(cells: Iterable[str]) -> Counter[str]:
    marks = Counter[str]()
    for cell in set(cells):
        digits = cell
        if not _PLAIN.fullmatch(cell):
            digits = _GROUPING.sub("", cell[:60]).strip("$€()-+−* ").partition(" ")[0]
            digits = re.sub(r"[a-zA-Z]+$", "", digits)
        if _EITHER.fullmatch(digits):
            marks["either"] += 1
        elif _PROOF["point"].fullmatch(digits):
            marks["point"] += 1
        elif _PROOF["comma"].fullmatch(digits):
            marks["comma"] += 1
    return marks


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_figure(cell: str) -> bool:
    return len(cell) < 60 and bool(_FIGURE.fullmatch(cell))


def amount_in(cell: str, mark: str) -> Amount:
    if mark == "point" and _PLAIN.fullmatch(cell):
        return Amount(Decimal(cell), None, False)
    match = _CELL.fullmatch(cell) if len(cell) < 60 else None
    unit = unit_in(words_of(match["unit"])) if match and match["unit"] else None
    if not match or (match["unit"] and not unit):
        raise Refused("not a number")
    text = match["minus"] + _GROUPING.sub("", match["number"])
    if mark == "comma" and not ("." in text and "e" in text.lower()):
        text = text.translate(_SWAPPED)
    return Amount(parse_number(text), unit, bool(match["estimated"]))
