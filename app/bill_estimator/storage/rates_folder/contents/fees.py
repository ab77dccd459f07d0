"""The office's deposits and fees as `fees.toml` holds them: `"Deposit" = "$150.00 one-time"`."""

import re
from collections.abc import Mapping
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import cents, money
from bill_estimator.parsing.fields import parse_text
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import quoted
from bill_estimator.storage.rates_folder.contents.office import Fee

MOST_FEES = 200
ONE_TIME, MONTHLY = "one-time", "monthly"


def read_fees(section: Mapping[str, object]) -> tuple[Fee, ...]:
    if len(section) > MOST_FEES:
        raise Refused(f"has more than the limit of {MOST_FEES} deposits and fees")
    fees = []
    for label, text in section.items():
        try:
            fees.append(_fee(label, str(text)))
        except Refused as refusal:
            raise Refused(f"{quoted(label)} {refusal}") from refusal
    return tuple(sorted(fees, key=lambda fee: fee.label.casefold()))


def fee_amount(typed: str) -> Decimal:
    """Below zero it is a credit."""
    amount = parse_number(typed, "$")
    if amount != cents(amount):
        raise Refused("must be in whole cents")
    return cents(amount)


def fee_text(fee: Fee) -> str:
    return f"{money(fee.amount)} {ONE_TIME if fee.one_time else MONTHLY}"


def _fee(label: str, text: str) -> Fee:
    if not parse_text(label):
        raise Refused("has no name")
    if not (found := re.fullmatch(r"(.+) (one[- ]time|monthly)", " ".join(text.lower().split()))):
        raise Refused(f"must be an amount and then {ONE_TIME} or {MONTHLY}")
    return Fee(label, fee_amount(found[1]), found[2] != MONTHLY)
