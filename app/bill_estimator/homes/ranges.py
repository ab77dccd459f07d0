"""What four in five homes like the described one pay.

Each service is rated again at its low and its high usage. A home is seldom at the same end of every utility
and every month, so the distances from the typical bill are combined as correlated errors are, not added.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from math import sqrt
from operator import mul, truediv

from bill_estimator.analysis.year.twelve_bills import Month, Year
from bill_estimator.figures import cents, dollars
from bill_estimator.homes.forecast import Forecast
from bill_estimator.homes.gaps import Gap, Gaps
from bill_estimator.homes.typical.model import Model
from bill_estimator.homes.typical.usage import Matrix, Outlook
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Range
from bill_estimator.tariff.rates import Rates

_MONTH_STEP, _YEAR_STEP = Decimal(5), Decimal(10)


class Ranges:
    """Of one estimate's bill, or of its twelve months and its year. There is none where there is no total."""

    def __init__(self, found: Sequence[Forecast], rates: Rates, model: Model) -> None:
        self._found, self._gaps = found, Gaps(found, rates)
        metered = [forecast.service.metered for forecast in found]
        self._correlations = [[model.together[one][other] for other in metered] for one in metered]

    def of_month(self, month: Month) -> Range | None:
        return self._of_month(month, self._gaps.of(month))

    def added_to(self, year: Year) -> Year:
        gaps = [self._gaps.of(month) for month in year.months]
        months = tuple(
            replace(month, bill=month.bill and replace(month.bill, range=self._of_month(month, own)))
            for month, own in zip(year.months, gaps, strict=True)
        )
        return replace(year, months=months, range=self._of_year(year, gaps))

    def _of_month(self, month: Month, gaps: Sequence[Gap] | None) -> Range | None:
        if month.total is None or not gaps:
            return None
        low, high = self._ends(month.total, gaps, _MONTH_STEP)
        text = say(
            "{homes} pay {low} to {high} in {month}.",
            month=say(MONTHS[month.day.month - 1]),
            homes=self._most_homes(),
            low=dollars(low),
            high=dollars(high),
        )
        if any(service.part_month for service in month.estimate.services):
            ends = {"low": dollars(low), "high": dollars(high)}
            text = say("{homes} pay {low} to {high} for those days.", homes=self._most_homes(), **ends)
        if low == high:
            text = say("This bill rests on the usage that was given, so it has no range.")
        return Range(low, high, text)

    def _of_year(self, year: Year, gaps: Sequence[Sequence[Gap] | None]) -> Range | None:
        if year.total is None or None in gaps:
            return None
        by_month = {month.day.month: own for month, own in zip(year.months, gaps, strict=True) if own}
        by_service = zip(*(by_month[month] for month in sorted(by_month)), strict=True)
        over_year = [_over_year(own, each.outlook) for own, each in zip(by_service, self._found, strict=True)]
        low, high = self._ends(year.total, over_year, _YEAR_STEP)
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

    def _ends(self, total: Decimal, gaps: Sequence[Gap], step: Decimal) -> tuple[Decimal, Decimal]:
        """Rounded outward, since they are no more exact than that."""
        below, above = map(self._together, zip(*gaps, strict=True))
        if not below and not above:
            return total, total
        return _to_step(total - below, step, ROUND_FLOOR), _to_step(total + above, step, ROUND_CEILING)

    def _together(self, distances: Sequence[float]) -> Decimal:
        """Of one distance for each service. Water and wastewater rise and fall as one, so theirs do add."""
        return Decimal(f"{_combined(distances, self._correlations):.2f}")


def _over_year(months: Sequence[Gap], outlook: Outlook) -> Gap:
    """Of one service's gaps, January's first."""
    spreads = [outlook.spread(month) for month in range(12)]
    below, above = (
        _combined(list(map(truediv, side, spreads)), outlook.covariance[:12])
        for side in zip(*months, strict=True)
    )
    return below, above


def _combined(figures: Sequence[float], covariance: Matrix) -> float:
    return sqrt(
        sum(figure * sum(map(mul, figures, row)) for figure, row in zip(figures, covariance, strict=True))
    )


def _to_step(amount: Decimal, step: Decimal, rounding: str) -> Decimal:
    return cents((amount / step).to_integral_value(rounding) * step)
