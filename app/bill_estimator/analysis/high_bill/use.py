"""Each meter's use on the two bills, and whether the water looks like a leak."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from bill_estimator.analysis.high_bill.brought import Brought
from bill_estimator.analysis.high_bill.steps import usage_is_guessed
from bill_estimator.rating.estimate import Estimate, is_blank
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates

# A leak at least doubles the daily use. Meters are read in whole units, so a rise of two or less is no sign.
_LEAK_TIMES, _LEAST_LEAK = 2, 3


@dataclass(frozen=True)
class Use:
    utility: Utility
    unit: str
    now: Decimal
    before: Decimal | None


def metered_uses(estimate: Estimate, rates: Rates, brought: Brought) -> Iterator[Use]:
    """Wastewater has no meter of its own."""
    for index, service in enumerate(estimate.services):
        schedule = rates.schedule(estimate.provider, service.code, estimate.bill_date)
        name = metered_input(schedule)
        if name and schedule.utility != "wastewater" and not usage_is_guessed(service):
            asked, typed = schedule.inputs[name], brought.then.usage.get(index, {}).get(name)
            before = None if is_blank(typed) else read_number(typed, asked)
            yield Use(schedule.utility, asked.unit, read_number(service.inputs[name], asked), before)


def may_leak(use: Use, brought: Brought) -> bool:
    if use.utility != "water" or use.before is None:
        return False
    days, earlier_days = brought.days or (1, 1)
    return use.now * earlier_days >= _LEAK_TIMES * use.before * days and use.now - use.before >= _LEAST_LEAK
