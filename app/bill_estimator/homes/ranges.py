"""What four in five homes like the described one pay.

Each service is rated again at its low and its high usage. A home is seldom at the same end of every utility
and every month, so the distances from the typical bill are combined as correlated errors are, not added.
"""

from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from math import sqrt

from bill_estimator.analysis.year.twelve_bills import Month, Year
from bill_estimator.figures import cents, dollars
from bill_estimator.homes.forecast import Forecast, Level
from bill_estimator.homes.gaps import Gaps
from bill_estimator.homes.model import Model
from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical import Outlook
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Range
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.rates import Rates

_MONTH_STEP, _YEAR_STEP = Decimal(5), Decimal(10)


class Ranges:
    """Of one estimate's bill, or of its twelve months and its year. There is none where there is no total."""

    def __init__(self, found: Sequence[Forecast], rates: Rates, model: Model) -> None:
        self._found, self._model, self._gaps = found, model, Gaps(found, rates)

    def of_month(self, month: Month) -> Range | None:
        total = month.total
        if total is None or not (ends := self._ends([month], total, _MONTH_STEP)):
            return None
        low, high = ends
        text = say(
            "About {total} in {month}. {homes} pay {low} to {high}.",
            total=dollars(total),
            month=say(MONTHS[month.day.month - 1]),
            homes=self._most_homes(),
            low=dollars(low),
            high=dollars(high),
        )
        if low == high:
            text = say("This bill rests on the usage that was given, so it has no range.")
        return Range(low, high, text)

    def of_year(self, year: Year) -> Range | None:
        total = year.total
        if total is None or not (ends := self._ends(year.months, total, _YEAR_STEP)):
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

    def _ends(self, months: Sequence[Month], total: Decimal, step: Decimal) -> tuple[Decimal, Decimal] | None:
        """Rounded outward, since they are no more exact than that."""
        if not self._found:
            return None
        try:
            below, above = self._distance(months, "low"), self._distance(months, "high")
        except Unratable:  # such as a fire's water that is more than the low usage
            return None
        if not below and not above:
            return total, total
        return _to_step(total - below, step, ROUND_FLOOR), _to_step(total + above, step, ROUND_CEILING)

    def _distance(self, months: Sequence[Month], level: Level) -> Decimal:
        by_month = {month.day.month - 1: self._gaps.of(month, level) for month in months}
        by_utility: dict[Metered, float] = {}
        for at, forecast in enumerate(self._found):
            distance = _over_months({month: gaps[at] for month, gaps in by_month.items()}, forecast.outlook)
            # Water and wastewater rise and fall as one, so theirs do add.
            metered = forecast.service.metered
            by_utility[metered] = by_utility.get(metered, 0) + distance
        squared = sum(
            by_utility[one] * by_utility[other] * self._model.together[one][other]
            for one in by_utility
            for other in by_utility
        )
        return Decimal(f"{sqrt(max(squared, 0)):.2f}")


def _over_months(gaps: Mapping[int, float], outlook: Outlook) -> float:
    scaled = [(month, gap / outlook.spread(month)) for month, gap in gaps.items() if gap]
    squared = sum([a * b * outlook.covariance[one][other] for one, a in scaled for other, b in scaled])
    return sqrt(max(squared, 0))


def _to_step(amount: Decimal, step: Decimal, rounding: str) -> Decimal:
    return cents((amount / step).to_integral_value(rounding) * step)
