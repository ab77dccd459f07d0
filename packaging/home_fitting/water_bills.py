"""How one home's water bills vary: fitted on the odd-numbered homes, and measured on the even-numbered."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import combinations, permutations
from statistics import fmean

import numpy as np

from bill_estimator.homes.forecast import Forecast, forecasts
from bill_estimator.homes.services import home_services
from bill_estimator.homes.typical.model import Model, OwnBills
from bill_estimator.rating.estimate import Estimate, Home, Service
from bill_estimator.tariff.loading import bundled_rates
from home_fitting.sources import ByMonth, WaterBills

LOW_USE = 6  # ccf a month, on a home's average

_OFFSET = 2.0
_BANDS = 10
# An assumption, since the bills are of another climate: half of the hottest month's excess is watering.
_WATERING = 0.5


def fit_own_bills(homes: Mapping[int, WaterBills], usual: float, cooling: ByMonth) -> OwnBills:
    """`usual` is a typical home's ccf. The other city's own level and seasons are not used."""
    pairs = np.array(
        [pair for number, bills in homes.items() if number % 2 for pair in permutations(bills.values(), 2)]
    )
    known, other = np.log(pairs[np.argsort(pairs[:, 0], kind="stable")].T + _OFFSET)
    trust, centre = float(np.polyfit(known, other, 1)[0]), np.log(usual + _OFFSET)
    strays = np.array_split(other - centre - trust * (known - centre), _BANDS)
    levels = [band.mean() for band in np.array_split(known, _BANDS)]

    def line(distances: Sequence[float]) -> tuple[float, float]:
        slope, start = np.polyfit(levels, distances, 1)
        return float(start), float(slope)

    return OwnBills(
        offset=_OFFSET,
        usual=usual,
        trust=trust,
        below=line([-float(np.quantile(band, 0.1)) for band in strays]),
        above=line([float(np.quantile(band, 0.9)) for band in strays]),
        most=float(np.quantile(pairs[:, 0], 0.99)),
        watering=[_WATERING * month / max(cooling) for month in cooling],
    )


def shares_inside(homes: Mapping[int, WaterBills], model: Model) -> Iterator[tuple[str, float]]:
    """Of the other bills of homes that the fit left out, through the program's own code."""
    left_out = [bills for number, bills in homes.items() if not number % 2]
    low = [bills for bills in left_out if fmean(bills.values()) <= LOW_USE]
    for label, group in ((f"{len(left_out)} homes", left_out), (f"{len(low)} low users", low)):
        yield f"{label}, one bill typed", _inside(group, 1, Home(), model)
        yield "  described as four people", _inside(group, 1, Home(people=Decimal(4)), model)
        yield "  three bills typed", _inside(group, 3, Home(), model)


def _inside(group: Sequence[WaterBills], count: int, home: Home, model: Model) -> float:
    forecast = _forecaster(home, model)
    return fmean(
        int(str(found.usage(month, "low"))) <= ccf <= int(str(found.usage(month, "high")))
        for bills in group
        for found in map(forecast, combinations(bills.items(), count))
        for month, ccf in bills.items()
        if month not in found.typed
    )


def _forecaster(home: Home, model: Model) -> Callable[[tuple[tuple[int, float], ...]], Forecast]:
    @cache
    def forecast(typed: tuple[tuple[int, float], ...]) -> Forecast:
        months = tuple(str(dict(typed).get(month, "")) for month in range(1, 13))
        estimate = Estimate(date(2026, 1, 15), (Service("4A", {"tap": "3/4"}, {"ccf": months}),), home=home)
        return forecasts(estimate, home_services(estimate, bundled_rates()), model)[0]

    return forecast
