"""The days that a bill's usage covers."""

from collections.abc import Sequence
from datetime import date, timedelta
from functools import lru_cache

from bill_estimator.analysis.year.twelve_bills import year_days

Period = tuple[int, ...]  # how many of its days fall in each calendar month, January first

_BILL_DAYS = 30
_MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def period(first: date, last: date) -> Period:
    """Both days are counted."""
    days = [0] * 12
    while first <= last:
        month_end = (first.replace(day=28) + timedelta(4)).replace(day=1) - timedelta(1)
        days[first.month - 1] += (min(month_end, last) - first).days + 1
        first = month_end + timedelta(1)
    return tuple(days)


@lru_cache(maxsize=8)
def bill_periods(bill_date: date) -> tuple[Period, ...]:
    """The 30 days before each of the year's twelve bills, January's bill first."""
    days = sorted(year_days(bill_date), key=lambda day: day.month)
    return tuple(period(day - timedelta(_BILL_DAYS), day - timedelta(1)) for day in days)


def shares(by_month: Sequence[float], periods: Sequence[Period]) -> list[float]:
    """Each period's share of a year's use, given each calendar month's.

    The first twelve are the year's bills. They cover 360 days, and are scaled to add up to the year.
    """
    daily = [share / days for share, days in zip(by_month, _MONTH_DAYS, strict=True)]
    found = [sum([daily[month] * days for month, days in enumerate(each) if days]) for each in periods]
    year = sum(found[:12])
    return [each / year for each in found[:12]] + found[12:]
