"""An amount as bills and billing systems write it."""

import re
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import NO_CENTS, cents
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import quoted

_PLAIN = re.compile(r"\$?([0-9]{1,12}\.[0-9]{2})")
_MARKED = re.compile(r"(?i)(?:(?P<before>cr) ?)?(?P<figure>.*?[0-9.)]) ?(?P<after>cr\.?|-|dr\.?|usd)?")
_NOTHING = re.compile(r"\$? ?[-–]")  # a spreadsheet's accounting format
_STRAY = Decimal("0.00001")  # what a spreadsheet's arithmetic leaves on a whole number of cents


def parse_billed(text: str) -> Decimal:
    """`$1,234.50`. A credit is `-12.00`, `(12.00)`, `12.00-` or `12.00 CR`."""
    if plain := _PLAIN.fullmatch(text):
        return Decimal(plain[1])
    text = " ".join(text.split())
    if _NOTHING.fullmatch(text):
        return NO_CENTS
    marked = _MARKED.fullmatch(text[:80])
    if not marked or len(text) > 80:
        raise Refused(f"must be an amount of money, not {quoted(text)}")
    amount = parse_number(re.sub(r"^\$ ?\(", "($", marked["figure"]), "$")
    if marked["before"] or (marked["after"] or "").lower() in ("cr", "cr.", "-"):
        amount = -abs(amount)
    if abs(amount - cents(amount)) > _STRAY:
        raise Refused(f"must be in whole cents, not {quoted(text)}")
    return cents(amount)
