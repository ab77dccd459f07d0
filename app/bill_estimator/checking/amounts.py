"""An amount as bills and billing systems write it."""

import re
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import cents
from bill_estimator.parsing.text import quoted
from bill_estimator.tables.amounts import money_in

_PLAIN = re.compile(r"\$?([0-9]{1,12}\.[0-9]{2})")
_STRAY = Decimal("0.00001")  # what a spreadsheet's arithmetic leaves on a whole number of cents


def parse_billed(text: str, decimal_mark: str = "point") -> Decimal:
    """Money in whole cents."""
    if decimal_mark == "point" and (plain := _PLAIN.fullmatch(text)):
        return Decimal(plain[1])
    amount = money_in(text, decimal_mark)
    if abs(amount - cents(amount)) > _STRAY:
        raise Refused(f"must be in whole cents, not {quoted(text)}")
    return cents(amount)
