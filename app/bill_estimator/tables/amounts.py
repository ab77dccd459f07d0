"""The figures in a column, with either decimal mark, and with a unit or a mark of an estimate after them."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import quoted
from bill_estimator.parsing.units import Unit
from bill_estimator.tables.questions import Question
from bill_estimator.tables.units import unit_in, words_of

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
_MONEY = re.compile(r"(?i)(?P<before>cr ?)?(?P<figure>.*?[0-9.)]) ?(?:(?P<after>cr\.?|-)|dr\.?|usd)?")
_NO_MONEY = re.compile(r"\$? ?[-–]")  # zero, in a spreadsheet's Accounting format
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
        "Figures such as 1,234 or 1.234 can be read in two ways. Which is the decimal mark here?",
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
    if mark == "comma":
        text = with_decimal_point(text)
    return Amount(parse_number(text), unit, bool(match["estimated"]))


def money_in(cell: str, mark: str = "point") -> Decimal:
    """`$1,234.50`. A credit is `-12.00`, `(12.00)`, `$(12.00)`, `12.00-` or `12.00 CR`, and `$-` is zero."""
    text = " ".join(cell[:100].split())
    if _NO_MONEY.fullmatch(text):
        return Decimal(0)
    marked = _MONEY.fullmatch(text)
    if not marked:
        raise Refused(f"must be an amount of money, not {quoted(text)}")
    amount = parse_number(with_decimal_point(marked["figure"]) if mark == "comma" else marked["figure"], "$")
    return -abs(amount) if marked["before"] or marked["after"] else amount


def with_decimal_point(cell: str) -> str:
    """`1.234,5` or `1 234,5` as `1,234.5`. A workbook's numbers have an exponent, and are left alone."""
    if re.search(r"\.[0-9]+[eE][-+]?[0-9]", cell):
        return cell
    return _GROUPING.sub("", cell).translate(_SWAPPED)
