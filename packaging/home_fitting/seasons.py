"""The share of each part of a year's use that falls in each month."""

from collections.abc import Mapping, Sequence
from math import cos, tau

import numpy as np

from bill_estimator.homes.typical.model import Season
from home_fitting.sources import ByMonth
from home_fitting.weighted import Array

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_BASE_F = 65  # of the degree days
_TANK_F = 125


def month_shares(degree_days: Mapping[Season, ByMonth], summer: float = 0) -> dict[str, list[float]]:
    """By part. `summer` is the share of everyday use that follows the heat, as a freezer's does."""
    even, cooling = _shares(_DAYS), _shares(degree_days["cooling"])
    lift = [(_TANK_F - cold) * days for cold, days in zip(_mains_f(degree_days), _DAYS, strict=True)]
    return {
        "everyday": _blend(even, cooling, summer),
        "hot water": _shares(lift),
        # A pump runs all year, and longer in the swimming season.
        "pool": _blend(even, cooling, 0.5),
        "heating": _shares(degree_days["heating"]),
        "cooling": cooling,
    }


def fit_summer(
    degree_days: Mapping[Season, ByMonth], parts: Mapping[str, float], sales: Sequence[ByMonth]
) -> float:
    """The `summer` that brings homes whose parts add up to these amounts nearest to the state's months."""

    def months(summer: float) -> Array:
        shares = month_shares(degree_days, summer)
        return np.array(_shares(np.array(list(parts.values())) @ [shares[name] for name in parts]))

    gap, slope = _shares(np.sum(sales, axis=0)) - months(0), months(1) - months(0)
    return float(np.clip(gap @ slope / (slope @ slope), 0, 1))


def _mains_f(degree_days: Mapping[Season, ByMonth]) -> list[float]:
    """Cold water's temperature in mid-month, by Burch and Christensen's correlation with the air's."""
    months = zip(degree_days["heating"], degree_days["cooling"], _DAYS, strict=True)
    air = [_BASE_F + (cooling - heating) / days for heating, cooling, days in months]
    mean = sum(air) / len(air)
    swing = (0.4 + 0.01 * (mean - 44)) * (max(air) - min(air)) / 2
    lag_days = 35 - (mean - 44)
    return [mean + 6 - swing * cos(tau * (month / 12 - lag_days / 365)) for month in range(12)]


def _blend(one: ByMonth, other: ByMonth, share: float) -> list[float]:
    return [first + share * (second - first) for first, second in zip(one, other, strict=True)]


def _shares(figures: ByMonth) -> list[float]:
    return [figure / sum(figures) for figure in figures]
