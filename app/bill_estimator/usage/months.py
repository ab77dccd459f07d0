"""An hourly load as calendar months, with demand and the time-of-use split."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal, localcontext
from functools import lru_cache

from bill_estimator.figures import ZERO
from bill_estimator.parsing.dates import add_months, days_in_month
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.model import HourlyLoad, Period
from bill_estimator.usage.zone import HOUR, ORANGEBURG, day_of, midnight

_SATURDAY = 5


def monthly_periods(load: HourlyLoad, rates: Rates, zone: tzinfo = ORANGEBURG) -> tuple[Period, ...]:
    """Nothing is rounded. A month that the load only partly covers is not `whole`."""
    if load.start.utcoffset() is None or load.start.timestamp() % HOUR:
        raise ValueError("an hourly load starts on the hour, at a time that has a zone")
    with localcontext(EXACT):
        return tuple(_periods(int(load.start.timestamp()), load.kwh, rates, zone))


def _periods(start: int, kwh: Sequence[Decimal], rates: Rates, zone: tzinfo) -> Iterator[Period]:
    done = 0
    while done < len(kwh):
        first = day_of(start + done * HOUR, zone)
        month = first.replace(day=1)
        missed = (start - midnight(month, zone)) // HOUR + done
        until = (midnight(add_months(month, 1), zone) - start) // HOUR
        hours = [ZERO] * missed + list(kwh[done:until])
        done = min(until, len(kwh))
        usage = sum(hours, ZERO)
        figures = _figures(hours, usage, month, rates, zone)
        last = day_of(start + done * HOUR - 1, zone)
        yield Period(first, last, usage, not missed and done == until, month, figures)


def _figures(
    hours: list[Decimal], usage: Decimal, month: date, rates: Rates, zone: tzinfo
) -> dict[str, Decimal]:
    """`hours` begins at the month's first midnight."""
    time_of_use, weekday = rates.hours("shoulder_kwh", month), rates.hours("year_peak_kw", month)
    on_peak = _picked(hours, _slices(month, time_of_use, time_of_use.on_peak, zone))
    shoulder = _picked(hours, _slices(month, time_of_use, time_of_use.shoulder or (0, 0), zone))
    weekday_peak = _picked(hours, _slices(month, weekday, weekday.on_peak, zone))
    on_peak_kwh, shoulder_kwh = sum(on_peak, ZERO), sum(shoulder, ZERO)
    return {
        "kw": max(hours),
        "on_peak_kwh": on_peak_kwh,
        "shoulder_kwh": shoulder_kwh,
        "off_peak_kwh": usage - on_peak_kwh - shoulder_kwh,
        "on_peak_kw": max(on_peak, default=ZERO),
        "weekday_peak_kw": max(weekday_peak, default=ZERO),
    }


def _picked(hours: list[Decimal], slices: tuple[slice, ...]) -> list[Decimal]:
    picked: list[Decimal] = []
    for span in slices:
        picked += hours[span]
    return picked


@lru_cache(maxsize=512)
def _slices(month: date, hours: Hours, span: tuple[int, int], zone: tzinfo) -> tuple[slice, ...]:
    """Where `span` falls on each working day, counted in hours that really pass from the month's start."""
    holidays, origin = hours.holidays_in(month.year), midnight(month, zone)

    def position(day: date, hour: int) -> int:
        moment = datetime.combine(day, time(), zone) + timedelta(hours=hour)
        return (int(moment.timestamp()) - origin) // HOUR

    days = (month + timedelta(offset) for offset in range(days_in_month(month)))
    working = (day for day in days if day.weekday() < _SATURDAY and day not in holidays)
    return tuple(slice(position(day, span[0]), position(day, span[1])) for day in working)
