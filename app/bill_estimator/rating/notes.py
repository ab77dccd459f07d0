"""What goes with a bill beside its lines: its notices, and the current charges that it used.

A saved estimate keeps them in this shape: a field that is added here needs a default.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bill_estimator.parsing.fields import Record
from bill_estimator.phrases import Phrase

ELIGIBILITY, LIKELY_SLIP = "eligibility", "likely_slip"
TAX_LEFT_OUT, WASTEWATER_LEFT_OUT = "tax_not_included", "wastewater_left_off"
TYPED_CHARGE, CARRIED_FORWARD = "typed_charge", "charge_carried_forward"


@dataclass(frozen=True)
class Notice(Record):
    kind: str
    text: Phrase
    gist: Phrase | None = None  # the text without its month's dollars, for a year
    difference: Decimal | None = None  # what the bill would change by, on the schedule that `text` names

    @property
    def concerns_customer(self) -> bool:
        return self.kind != LIKELY_SLIP


@dataclass(frozen=True)
class ChargeUsed(Record):
    """A current charge that a bill needs. It has no `value` when not set, and no `month` when typed."""

    name: str
    label: str
    unit: str
    value: Decimal | None = None
    month: date | None = None
