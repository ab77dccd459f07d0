"""How far each home service's cost is from typical when it is rated at its low or its high usage."""

from collections.abc import Hashable, Mapping, Sequence
from datetime import date
from decimal import Decimal, localcontext

from bill_estimator.analysis.year.twelve_bills import Month
from bill_estimator.figures import added
from bill_estimator.homes.forecast import Forecast, Level
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.rating.charges.current import CurrentCharges, read_charges
from bill_estimator.rating.charges.service import price_lines
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.estimate import THE_BILL, Service
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.tariff.rates import Rates


class Gaps:
    """For the months of one estimate. A year's are worked out on each keystroke, so nothing is done twice."""

    def __init__(self, found: Sequence[Forecast], rates: Rates) -> None:
        self._found, self._rates = found, rates
        self._by_usage: dict[Hashable, float] = {}
        self._charges: dict[date, CurrentCharges] = {}

    def of(self, month: Month, level: Level) -> list[float]:
        """In dollars, for each forecast. They only weigh its spread, so they need not be exact."""
        return [self._gap(month, each, level) for each in self._found]

    def _gap(self, month: Month, forecast: Forecast, level: Level) -> float:
        service = month.service(forecast.service.index)
        if not month.bill or not service or THE_BILL not in service.estimated.get(forecast.service.name, ()):
            return 0
        typical = month.bill.services[month.estimate.services.index(service)].priced_so_far
        inputs = {
            **service.inputs,
            **forecast.inputs(THE_BILL if service.part_month else month.day.month, level),
        }
        # Months that are alike in usage and in cost, as water's are, have the same gap.
        key = (service.code, typical, repr(service.inputs), repr(inputs))
        if key not in self._by_usage:
            self._by_usage[key] = float(self._cost(month, service, inputs) - typical)
        return self._by_usage[key]

    def _cost(self, month: Month, service: Service, inputs: Mapping[str, object]) -> Decimal:
        """Only the lines: the typical bill has given the notices, which take as long again."""
        estimate, day = month.estimate, month.day
        if day not in self._charges:
            typed, _ = read_charges(self._rates.catalog, estimate.charges)
            self._charges[day] = CurrentCharges(self._rates, typed, day)
        schedule = self._rates.schedule(estimate.provider, service.code, day)
        codes = [each.code for each in estimate.services]
        with localcontext(EXACT):
            work = Worksheet(
                schedule, read_inputs(schedule, inputs), day, day, self._charges[day], codes, service
            )
            return added(line.amount for line in price_lines(work) if not line.one_time)
