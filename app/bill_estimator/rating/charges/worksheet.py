"""One service's figures while it is being rated."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from bill_estimator.figures import ZERO, all_added, cents
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.current import CurrentCharges
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.inputs.values import Values
from bill_estimator.rating.notes import Notice
from bill_estimator.rating.wording.citations import short_title
from bill_estimator.tariff.schedule import Schedule, Term


@dataclass
class Worksheet:
    schedule: Schedule
    values: Values  # the inputs, and the quantities worked out so far
    bill_date: date
    sheet_date: date
    current: CurrentCharges
    codes_beside: Collection[str]
    service: Service  # as typed, for what lies outside the month
    workings: dict[str, Phrase] = field(default_factory=dict)  # how a quantity was arrived at
    lines: dict[str, list[Line]] = field(default_factory=dict)  # by the label of the charge
    purchases: list[Line] = field(default_factory=list)  # what the utility buys back: after minimums and tax
    notices: list[Notice] = field(default_factory=list)

    @property
    def terms(self) -> tuple[Term, ...]:
        """The schedule's charges that are in season."""
        return self.schedule.terms_in(self.bill_date.month)

    def given(self, name: str) -> Decimal | None:
        value = self.values.get(name)
        return value if isinstance(value, Decimal) else None

    def number(self, name: str) -> Decimal:
        return self.given(name) or ZERO

    def label(self, name: str) -> str:
        return self.schedule.catalog.inputs[name].label if name in self.schedule.catalog.inputs else name

    def billed(self, labels: Collection[str] | None = None) -> list[Line]:
        """The lines so far: of the charges named, or else all the monthly ones."""
        if labels is None:
            return [line for lines in self.lines.values() for line in lines if not line.one_time]
        return [line for label in labels for line in self.lines.get(label, ())]

    def notify(self, kind: str, text: Phrase) -> None:
        self.notices.append(Notice(kind, say("{code}: {text}", code=short_title(self.schedule), text=text)))


def product(quantity: Decimal | None, rate: Decimal | None) -> Decimal | None:
    return None if quantity is None or rate is None else cents(quantity * rate)


def subtotal(lines: Collection[Line]) -> Decimal | None:
    """None if any of the lines is not set."""
    return all_added(line.amount for line in lines)
