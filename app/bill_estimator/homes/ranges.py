"""From bills at low and high usage, to what four homes in five pay.

A home is seldom at the same end of every utility and every month, so the distances from the typical bill are
combined as correlated errors are, and not simply added.
"""

from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from math import sqrt

from bill_estimator.figures import added, cents
from bill_estimator.homes.forecast import Forecast
from bill_estimator.homes.model import Model
from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical import Outlook
from bill_estimator.rating.bill import Bill
from bill_estimator.tariff.catalog import Utility

MONTH_STEP, YEAR_STEP = Decimal(5), Decimal(10)


def ends(
    bills: Sequence[Bill],
    lows: Sequence[Bill],
    highs: Sequence[Bill],
    found: Sequence[Forecast],
    model: Model,
) -> tuple[Decimal, Decimal]:
    """For one bill, or for the sum of a year's. They are rounded outward, being no better than that."""
    total = added(bill.priced_so_far for bill in bills)
    below, above = (_distance(bills, others, found, model) for others in (lows, highs))
    if not below and not above:
        return total, total
    step = MONTH_STEP if len(bills) == 1 else YEAR_STEP
    return _to_step(total - below, step, ROUND_FLOOR), _to_step(total + above, step, ROUND_CEILING)


def _distance(
    bills: Sequence[Bill], others: Sequence[Bill], found: Sequence[Forecast], model: Model
) -> Decimal:
    by_utility: dict[Metered, float] = {}
    for forecast in found:
        utility, metered = forecast.service.schedule.utility, forecast.service.metered
        gaps = {
            bill.bill_date.month - 1: float(_cost(other, utility) - _cost(bill, utility))
            for bill, other in zip(bills, others, strict=True)
        }
        # Water and wastewater rise and fall as one, so theirs do add.
        by_utility[metered] = by_utility.get(metered, 0) + _over_months(gaps, forecast.outlook)
    squared = sum(
        by_utility[one] * by_utility[other] * model.together[one][other]
        for one in by_utility
        for other in by_utility
    )
    return Decimal(f"{sqrt(max(squared, 0)):.2f}")


def _cost(bill: Bill, utility: Utility) -> Decimal:
    return added(service.priced_so_far for service in bill.services if service.utility == utility)


def _over_months(gaps: Mapping[int, float], outlook: Outlook) -> float:
    scaled = [(month, gap / outlook.spread(month)) for month, gap in gaps.items() if gap]
    squared = sum([a * b * outlook.covariance[one][other] for one, a in scaled for other, b in scaled])
    return sqrt(max(squared, 0))


def _to_step(amount: Decimal, step: Decimal, rounding: str) -> Decimal:
    return cents((amount / step).to_integral_value(rounding) * step)
