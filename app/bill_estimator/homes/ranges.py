"""What four in five homes like the described one pay.

Each service is rated again at its low and its high usage. A home is seldom at the same end of every utility
and every month, so the distances from the typical bill are combined as correlated errors are, not added.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from math import sqrt

from bill_estimator.analysis.year import Month
from bill_estimator.figures import added, cents, rounded
from bill_estimator.homes.forecast import Forecast, Level
from bill_estimator.homes.model import Model
from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical import Outlook
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Range
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import THE_BILL, Service
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.rates import Rates

_MONTH_STEP, _YEAR_STEP = Decimal(5), Decimal(10)


def dollars(amount: Decimal) -> str:
    """`$290`: cents would claim more than is known."""
    whole = rounded(amount, 0)
    return f"{'−' if whole < 0 else ''}${abs(whole):,f}"


class Ranges:
    """Of one estimate's bill, or of its twelve months and its year. There is none where there is no total."""

    def __init__(self, found: Sequence[Forecast], rates: Rates, model: Model) -> None:
        self._found, self._rates, self._model = found, rates, model
        self._gaps: dict[Hashable, float] = {}

    def of_month(self, month: Month) -> Range | None:
        if month.total is None or not (ends := self._ends([month], _MONTH_STEP)):
            return None
        low, high = ends
        text = say(
            "About {total} in {month}. {homes} pay {low} to {high}.",
            total=dollars(month.total),
            month=say(MONTHS[month.day.month - 1]),
            homes=self._most_homes(),
            low=dollars(low),
            high=dollars(high),
        )
        if low == high:
            text = say("This bill rests on the usage that was given, so it has no range.")
        return Range(low, high, text)

    def of_year(self, months: Sequence[Month]) -> Range | None:
        if any(month.total is None for month in months) or not (ends := self._ends(months, _YEAR_STEP)):
            return None
        low, high = ends
        text = say(
            "{homes} pay {low} to {high} a year.",
            homes=self._most_homes(),
            low=dollars(low),
            high=dollars(high),
        )
        if low == high:
            text = say("The year rests on the usage that was given, so it has no range.")
        return Range(low, high, text)

    def _most_homes(self) -> Phrase:
        if any(forecast.typed for forecast in self._found):
            return say("With the usage given, most such homes")
        return say("Most homes like this")

    def _ends(self, months: Sequence[Month], step: Decimal) -> tuple[Decimal, Decimal] | None:
        """Rounded outward, since they are no more exact than that."""
        if not self._found:
            return None
        try:
            below, above = self._distance(months, "low"), self._distance(months, "high")
        except Unratable:  # such as a fire's water that is more than the low usage
            return None
        total = added(month.total for month in months)
        if not below and not above:
            return total, total
        return _to_step(total - below, step, ROUND_FLOOR), _to_step(total + above, step, ROUND_CEILING)

    def _distance(self, months: Sequence[Month], level: Level) -> Decimal:
        by_utility: dict[Metered, float] = {}
        for forecast in self._found:
            gaps = {month.day.month - 1: self._gap(month, forecast, level) for month in months}
            # Water and wastewater rise and fall as one, so theirs do add.
            metered = forecast.service.metered
            by_utility[metered] = by_utility.get(metered, 0) + _over_months(gaps, forecast.outlook)
        squared = sum(
            by_utility[one] * by_utility[other] * self._model.together[one][other]
            for one in by_utility
            for other in by_utility
        )
        return Decimal(f"{sqrt(max(squared, 0)):.2f}")

    def _gap(self, month: Month, forecast: Forecast, level: Level) -> float:
        """How far one service's cost is from typical, at that level of usage."""
        service = month.service(forecast.service.index)
        if not month.bill or not service or THE_BILL not in service.estimated.get(forecast.service.name, ()):
            return 0
        typical = month.bill.services[month.estimate.services.index(service)].priced_so_far
        inputs = {**service.inputs, **forecast.inputs(month.day.month, level)}
        # Months that are alike in usage and in cost, as water's are, need rating only once.
        key = (service.code, typical, repr(service.inputs), repr(inputs))
        if key not in self._gaps:
            alone = replace(
                month.estimate, services=(Service(service.code, inputs),), other_items=(), notices=()
            )
            self._gaps[key] = float(rate(alone, self._rates).priced_so_far - typical)
        return self._gaps[key]


def _over_months(gaps: Mapping[int, float], outlook: Outlook) -> float:
    scaled = [(month, gap / outlook.spread(month)) for month, gap in gaps.items() if gap]
    squared = sum([a * b * outlook.covariance[one][other] for one, a in scaled for other, b in scaled])
    return sqrt(max(squared, 0))


def _to_step(amount: Decimal, step: Decimal, rounding: str) -> Decimal:
    return cents((amount / step).to_integral_value(rounding) * step)
