"""How far each home service's cost is from typical when it is rated at its low or its high usage."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.analysis.year.twelve_bills import Month
from bill_estimator.homes.forecast import Forecast, Level
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import CurrentCharges, read_charges
from bill_estimator.rating.charges.service import price_service
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.rates import Rates

Gap = tuple[float, float]  # dollars below and above. They only weigh a spread, so they need not be exact

_ENDS: tuple[Level, Level] = ("low", "high")


class Gaps:
    """For the bills of one estimate."""

    def __init__(self, found: Sequence[Forecast], rates: Rates) -> None:
        self._found, self._rates = found, rates
        self._known: dict[Hashable, Gap] = {}
        self._charges: dict[date, CurrentCharges] = {}

    def of(self, month: Month) -> list[Gap] | None:
        """One for each forecast, if the month has a total and can be rated at both ends."""
        if not month.bill or month.total is None:
            return None
        try:
            return [self._gap(month, month.bill, forecast) for forecast in self._found]
        except Unratable:  # such as a fire's water that is more than the low usage
            return None

    def _gap(self, month: Month, bill: Bill, forecast: Forecast) -> Gap:
        service = month.service(forecast.service.index)
        if not service or THE_BILL not in service.estimated.get(forecast.service.name, ()):
            return 0, 0
        typical = bill.services[month.estimate.services.index(service)].priced_so_far
        ends = [forecast.inputs(THE_BILL if service.part_month else month.day.month, end) for end in _ENDS]
        # Months that are alike in usage and in cost, as water's are, have the same gap.
        key = (service.code, typical, repr(service.inputs), repr(ends))
        if key not in self._known:
            low, high = (
                self._cost(month.estimate, bill, replace(service, inputs={**service.inputs, **inputs}))
                for inputs in ends
            )
            self._known[key] = abs(float(typical - low)), abs(float(high - typical))
        return self._known[key]

    def _cost(self, estimate: Estimate, bill: Bill, service: Service) -> Decimal:
        """At the current charges that the typical bill had, however it came by them."""
        day = estimate.bill_date
        if day not in self._charges:
            typed, _ = read_charges(self._rates.catalog, estimate.charges)
            used = {charge.name: charge.value for charge in bill.charges if charge.value is not None}
            self._charges[day] = CurrentCharges(self._rates, {**typed, **used}, day)
        schedule = self._rates.schedule(estimate.provider, service.code, day)
        beside = [each.code for each in estimate.services]
        return price_service(schedule, service, self._charges[day], day, beside).priced_so_far
