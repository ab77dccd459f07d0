"""What is known of the two bills, beyond the estimate of this one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from bill_estimator.parsing.dates import add_months, days_in_month
from bill_estimator.rating.estimate import given
from bill_estimator.tariff.catalog import Utility


@dataclass(frozen=True)
class PaperBill:
    """The figures copied from a real bill. Any of them may be lacking."""

    total: Decimal | None = None
    by_utility: Mapping[Utility, Decimal] = field(default_factory=dict)
    days: int | None = None

    @property
    def has_amounts(self) -> bool:
        return self.total is not None or bool(self.by_utility)


@dataclass(frozen=True)
class Then:
    """The earlier bill's date, and its usage and current charges as they were typed."""

    day: date
    usage: Mapping[int, Mapping[str, object]] = field(default_factory=dict)  # by the service's index
    charges: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Brought:
    this: PaperBill
    earlier: PaperBill
    then: Then
    is_dated: bool = False  # whether that date was given, or is only taken to be a year ago

    @property
    def has_earlier_bill(self) -> bool:
        typed = (*self.then.usage.values(), self.then.charges)
        return self.earlier.has_amounts or self.is_dated or bool(self.days) or any(map(given, typed))

    @property
    def days(self) -> tuple[int, int] | None:
        """On this bill and on the earlier one, where both are known."""
        return (self.this.days, self.earlier.days) if self.this.days and self.earlier.days else None


def year_before(day: date) -> date:
    month = add_months(day, -12)
    return month.replace(day=min(day.day, days_in_month(month)))
