"""An hourly load as calendar months, with demand and the time-of-use split."""

from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import add_months, days_in_month, month_of
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.rates import DEFAULT_PROVIDER, Rates
from bill_estimator.usage.model import HourlyLoad, Period
from bill_estimator.usage.zone import HOUR, ORANGEBURG, day_of, midnight

_SATURDAY = 5
_Kind = tuple[str, tuple[str, ...]]
_Picker = Callable[[Sequence[int]], Sequence[int]]
_SPLIT = ("on_peak_kwh", "shoulder_kwh", "off_peak_kwh", "on_peak_kw")
_FIGURES = ("kw", *_SPLIT, "weekday_peak_kw")


def monthly_periods(
    load: HourlyLoad, rates: Rates, zone: tzinfo = ORANGEBURG, provider: str = DEFAULT_PROVIDER
) -> tuple[Period, ...]:
    """Nothing is rounded. A month that the load only partly covers is not `whole`."""
    if load.start.utcoffset() is None or load.start.timestamp() % HOUR:
        raise ValueError("an hourly load starts on the hour, at a time that has a zone")
    months = _months(int(load.start.timestamp()), len(load.steps), zone)
    return tuple(_period(month, load, rates, zone, provider) for month in months)


class _Month(NamedTuple):
    """Where one calendar month lies in a load."""

    first: date
    last: date
    whole: bool
    origin: int  # the position of its first midnight, which may be before the load begins
    hours: range


@lru_cache(maxsize=16)
def _months(start: int, count: int, zone: tzinfo) -> list[_Month]:
    months, done = [], 0
    while done < count:
        first = day_of(start + done * HOUR, zone)
        origin, until = ((midnight(add_months(first, after), zone) - start) // HOUR for after in (0, 1))
        hours = range(done, done := min(until, count))
        last = day_of(start + done * HOUR - 1, zone)
        months.append(_Month(first, last, hours == range(origin, until), origin, hours))
    return months


def _period(month: _Month, load: HourlyLoad, rates: Rates, zone: tzinfo, provider: str) -> Period:
    """Each hour is added once and compared once."""
    first = month_of(month.first)
    time_of_use = _hours(rates, "shoulder_kwh", first, provider)
    weekday = _hours(rates, "year_peak_kw", first, provider)
    steps = dict.fromkeys(_FIGURES, 0)
    for (period, demands), pick in _kinds_of_hour(month, time_of_use, weekday, zone):
        picked = pick(load.steps)
        steps[period] += sum(picked)
        highest = max(picked)
        for name in demands:
            steps[name] = max(steps[name], highest)
    usage = load.in_kwh(steps["on_peak_kwh"] + steps["shoulder_kwh"] + steps["off_peak_kwh"])
    given = ("kw", *(_SPLIT if time_of_use else ()), *(("weekday_peak_kw",) if weekday else ()))
    figures = {name: load.in_kwh(steps[name]) for name in given}
    return Period(month.first, month.last, usage, month.whole, first, figures)


def _hours(rates: Rates, asks_for: str, day: date, provider: str) -> Hours | None:
    """A provider with no such schedule has no such split."""
    try:
        return rates.hours(asks_for, day, provider)
    except Refused:
        return None


@lru_cache(maxsize=256)
def _kinds_of_hour(
    month: _Month, time_of_use: Hours | None, weekday: Hours | None, zone: tzinfo
) -> list[tuple[_Kind, _Picker]]:
    """The month's hours, grouped by the usage and the demands that they count towards."""
    first = month_of(month.first)
    on_peak = _positions(first, time_of_use, time_of_use.on_peak, zone) if time_of_use else set()
    shoulder = _positions(first, time_of_use, time_of_use.shoulder or (0, 0), zone) if time_of_use else set()
    on_weekdays = _positions(first, weekday, weekday.on_peak, zone) if weekday else set()
    peaks = {"on_peak_kw": on_peak, "weekday_peak_kw": on_weekdays}
    kinds: dict[_Kind, list[int]] = {}
    for position in month.hours:
        at = position - month.origin
        period = "on_peak_kwh" if at in on_peak else "shoulder_kwh" if at in shoulder else "off_peak_kwh"
        demands = ("kw", *(name for name, hours in peaks.items() if at in hours))
        kinds.setdefault((period, demands), []).append(position)
    return [(kind, _picker(positions)) for kind, positions in kinds.items()]


def _picker(positions: list[int]) -> _Picker:
    """Given one position, `itemgetter` would return the hour itself and not a sequence of one."""
    return itemgetter(*positions) if len(positions) > 1 else itemgetter(slice(positions[0], positions[0] + 1))


def _positions(month: date, hours: Hours, span: tuple[int, int], zone: tzinfo) -> set[int]:
    """Where `span` falls on each working day, counted in hours that really pass from the month's start."""
    holidays, origin = hours.holidays_in(month.year), midnight(month, zone)

    def position(day: date, hour: int) -> int:
        moment = datetime.combine(day, time(), zone) + timedelta(hours=hour)
        return (int(moment.timestamp()) - origin) // HOUR

    days = (month + timedelta(offset) for offset in range(days_in_month(month)))
    working = (day for day in days if day.weekday() < _SATURDAY and day not in holidays)
    return {at for day in working for at in range(position(day, span[0]), position(day, span[1]))}
