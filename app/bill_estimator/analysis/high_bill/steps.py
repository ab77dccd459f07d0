"""One utility, taken back from this bill to the earlier one: the days, the use, the rates, then supply.

Going backward prices the days and the use at this month's charges, so neither needs an old one.
"""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from bill_estimator.analysis.high_bill.brought import Brought
from bill_estimator.figures import NO_CENTS, ZERO, rounded
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import attempt, rate
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service, given
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.rating.notes import LIKELY_SLIP, ChargeUsed, Notice
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.rates import Rates

Cause = Literal["days", "use", "rates", "supply"]
CAUSES: tuple[Cause, ...] = ("days", "use", "rates", "supply")

_DEMAND = "kW"  # a peak, which does not grow with the days


class Steps:
    """`known` has the dollars that can be worked out. A cause in `unknown` may have added more."""

    def __init__(self, estimate: Estimate, indexes: list[int], rates: Rates, brought: Brought) -> None:
        self._indexes, self._rates, self._brought = indexes, rates, brought
        services = tuple(estimate.services[index] for index in indexes)
        self._estimate = replace(estimate, services=services, other_items=(), notices=())
        self._schedules = [
            rates.schedule(estimate.provider, each.code, estimate.bill_date) for each in services
        ]
        self.known: dict[Cause, Decimal] = {}
        self.unknown: set[Cause] = set()
        self.has_earlier_rates = True
        self.doubts: list[Notice] = []  # about the earlier bill's rates and figures
        self.cost: Decimal | None = None  # on this bill, by the rates
        if any(map(usage_is_guessed, services)):
            self.unknown = {"use", "rates", "supply"}
            return
        bill = rate(self._estimate, rates)
        self.cost = bill.total
        self._price_steps(*self._usage_steps(bill))

    def _usage_steps(self, bill: Bill) -> tuple[Estimate, Bill]:
        """Ends with the earlier usage, as far as it is known, on this bill's date."""
        estimate, typed = (
            self._estimate,
            [given(self._brought.then.usage.get(at, {})) for at in self._indexes],
        )
        same_days = [self._over_earlier_days(at) for at in range(len(typed))]
        changes: dict[Cause, list[dict[str, object]]] = {"days": same_days, "use": typed}
        for cause, usage in changes.items():
            if any(usage):
                estimate = replace(estimate, services=tuple(map(_with_usage, estimate.services, usage)))
                later, bill = bill, self._rated(estimate)
                self._record(cause, later, bill)
        if any(typed):
            self._question_slips(bill)
        for schedule, usage_given in zip(self._schedules, typed, strict=True):
            if set(schedule.usage) - usage_given.keys():
                self.unknown.add("use")
        return estimate, bill

    def _over_earlier_days(self, at: int) -> dict[str, object]:
        """This bill's daily use, for as many days as the earlier bill had."""
        if not (days := self._brought.days):
            return {}
        inputs, schedule = given(self._estimate.services[at].inputs), self._schedules[at]
        return {
            name: rounded(read_number(inputs[name], schedule.inputs[name]) * days[1] / days[0], 2)
            for name in schedule.monthly
            if name in inputs and schedule.inputs[name].unit != _DEMAND
        }

    def _rated(self, estimate: Estimate) -> Bill:
        try:
            return rate(estimate, self._rates)
        except Unratable as error:
            problems = [replace(each, index=self._indexes[each.index]) for each in error.problems]
            raise Unratable(problems) from error

    def _record(self, cause: Cause, later: Bill, earlier: Bill) -> None:
        if later.total is not None and earlier.total is not None:
            self.known[cause] = later.total - earlier.total
        elif [line.quantity for line in later.lines] != [line.quantity for line in earlier.lines]:
            self.unknown.add(cause)

    def _price_steps(self, estimate: Estimate, bill: Bill) -> None:
        """The rates' part is the gap between the two dates at the same current charges, weather aside."""
        then = self._brought.then
        earlier = replace(estimate, bill_date=then.day, charges=given(then.charges))
        held: dict[str, object] = {
            each.name: each.value for each in bill.charges if not self._is_a_rate(each)
        }
        for name in (name for schedule in self._schedules for name in schedule.current_charges):
            if self._rates.catalog.charges[name].when_unset == "normal_weather":
                held[name] = ZERO
        new = rate(_with_charges(estimate, held), self._rates)
        old = attempt(_with_charges(earlier, held), self._rates).bill
        if not old:
            self.has_earlier_rates = False
            self.unknown |= {"rates", "supply"} if self._supply_charges(bill) else {"rates"}
            return
        unconfirmed = [notice for notice in old.notices if notice.kind == "rates_unconfirmed"]
        self.doubts += unconfirmed
        if old.missing == new.missing:
            self.known["rates"] = new.priced_so_far - old.priced_so_far
        if old.missing != new.missing or (unconfirmed and not self.known["rates"]):
            self.unknown.add("rates")
        self._supply_step(earlier, bill, held)

    def _supply_step(self, earlier: Estimate, bill: Bill, held: Mapping[str, object]) -> None:
        """An earlier charge that is not known is held at this month's, so the others still count."""
        as_it_was = rate(earlier, self._rates)
        self._question_slips(as_it_was)
        charges = self._supply_charges(as_it_was)
        # One stored figure that was carried forward to both bills says nothing of a change.
        is_one_record = bool(charges) and all(each.month and each in bill.charges for each in charges)
        if is_one_record or any(each.value is None for each in (*charges, *self._supply_charges(bill))):
            self.unknown.add("supply")
        borrowed = {charge.name: held.get(charge.name) for charge in as_it_was.missing}
        total = rate(_with_charges(earlier, borrowed), self._rates).total
        if total is not None and bill.total is not None:
            self.known["supply"] = bill.total - total - self.known.get("rates", NO_CENTS)

    def _question_slips(self, earlier: Bill) -> None:
        self.doubts += [notice for notice in earlier.notices if notice.kind == LIKELY_SLIP]

    def _supply_charges(self, bill: Bill) -> list[ChargeUsed]:
        """Sales tax, which belongs to no one utility, is not among them."""
        catalog = self._rates.catalog.charges
        return [each for each in bill.charges if catalog[each.name].utility and not self._is_a_rate(each)]

    def _is_a_rate(self, charge: ChargeUsed) -> bool:
        """A current charge that stands in for the ordinance's own rate counts among the rates."""
        return self._rates.catalog.charges[charge.name].when_unset == "sheet_rate"


def usage_is_guessed(service: Service) -> bool:
    """Whether the bill's usage comes from a description of the home."""
    return any(THE_BILL in months for months in service.estimated.values())


def _with_charges(estimate: Estimate, charges: Mapping[str, object]) -> Estimate:
    return replace(estimate, charges={**estimate.charges, **charges})


def _with_usage(service: Service, usage: Mapping[str, object]) -> Service:
    return replace(service, inputs={**service.inputs, **usage})
