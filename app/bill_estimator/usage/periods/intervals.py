"""Interval or daily readings as calendar months, with their gaps reported."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise

from bill_estimator.figures import ZERO
from bill_estimator.parsing.dates import add_months, month_of, us_date
from bill_estimator.phrases import month_and_year
from bill_estimator.tables.headings import Channel
from bill_estimator.tables.messages import counted, some
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import HourlyLoad, Period
from bill_estimator.usage.periods.channels import Channels
from bill_estimator.usage.periods.months import monthly_periods
from bill_estimator.usage.series import Reading
from bill_estimator.usage.zone import DAY, HOUR, day_of, midnight

_DOUBLED = Decimal("1.5")  # times the hours on either side


def interval_periods(
    readings: Mapping[Channel, list[Reading]], channels: Channels, rates: Rates, job: Job
) -> list[Period]:
    """The readings are in order, and none overlap. `rates` gives the peak hours."""
    usage, zone, is_electric = readings["usage"], channels.zone, channels.utility == "electric"
    gaps = [(before.end, after.start) for before, after in pairwise(usage) if after.start > before.end]
    unwritten = [start for start, end in gaps if channels.by_clock and _is_repeated_hour(start, end, zone)]
    exported = dict(_by_month(readings.get("kwh_exported", []), zone))
    periods = []
    for (month, within), _ in job.shares(list(_by_month(usage, zone))):
        period = _period(month, within, unwritten, zone)
        if is_electric:
            figures = _hourly_figures(within, unwritten, rates, zone, job)
            figures["kwh_exported"] = sum((each.value for each in exported.pop(month, [])), ZERO)
            period = replace(period, figures=figures)
        periods.append(period)
    _report_gaps([gap for gap in gaps if gap[0] not in unwritten], zone, job)
    if days := [us_date(day_of(start, zone)) for start in unwritten]:
        text = f"The file has 24 hours for {some(days)}, when the clocks went back and the day had 25."
        job.notice("clock", f"{text} Nothing is added, and the day counts as whole.")
    _report_months(periods, list(exported), is_electric, job)
    return periods


def _report_months(
    periods: Sequence[Period], only_exports: Sequence[date], is_electric: bool, job: Job
) -> None:
    if part := [str(month_and_year(period.month)) for period in periods if not period.whole]:
        job.notice("part_month", f"Only part of the month is in the file for {some(part)}.")
    if is_electric and any("kw" not in period.figures for period in periods):
        text = "Readings that span more than one clock hour give no demand and no time-of-use split."
        job.notice("no_demand", text)
    if only_exports:
        months = some([str(month_and_year(month)) for month in only_exports])
        job.notice("left_out", f"Energy sent to the grid is left out for {months}, with no usage beside it.")


def _is_repeated_hour(start: int, end: int, zone: tzinfo) -> bool:
    """Whether the clocks went back within an hour of a gap that is an hour long."""
    if end - start != HOUR:
        return False
    before, after = (datetime.fromtimestamp(each, zone).utcoffset() for each in (start - 1, end))
    return (before or timedelta()) > (after or timedelta())


def _by_month(readings: Sequence[Reading], zone: tzinfo) -> Iterator[tuple[date, list[Reading]]]:
    month, until, within = date.min, 0, list[Reading]()
    for reading in readings:
        if reading.start >= until:
            if within:
                yield month, within
            month, within = month_of(day_of(reading.start, zone)), []
            until = midnight(add_months(month, 1), zone)
        within.append(reading)
    if within:
        yield month, within


def _period(month: date, readings: Sequence[Reading], unwritten: Sequence[int], zone: tzinfo) -> Period:
    start, end = midnight(month, zone), midnight(add_months(month, 1), zone)
    length = end - start - HOUR * sum(start <= each < end for each in unwritten)
    # A reading that runs over the month's end cannot be shared out, so it spoils both months.
    whole = readings[-1].end == end and sum(each.end - each.start for each in readings) == length
    return Period(
        start=day_of(readings[0].start, zone),
        end=day_of(readings[-1].end - 1, zone),
        usage=sum((each.value for each in readings), ZERO),
        whole=whole,
        month=month,
        estimated=any(each.estimated for each in readings),
    )


def _hourly_figures(
    readings: Sequence[Reading], unwritten: Sequence[int], rates: Rates, zone: tzinfo, job: Job
) -> dict[str, Decimal]:
    """Nothing, unless every reading of the month lies within one clock hour."""
    if midnight(day_of(readings[0].start, zone), zone) % HOUR:
        return {}  # a zone that is half an hour off
    first = readings[0].start // HOUR
    kwh = [ZERO] * (readings[-1].start // HOUR - first + 1)
    for start, end, value, _, _, _ in readings:
        if start % HOUR + end - start > HOUR:
            return {}
        kwh[start // HOUR - first] += value
    for start in unwritten:
        _share_doubled_hour(kwh, _first_time_round(start, zone) - first, job)
    load = HourlyLoad(datetime.fromtimestamp(first * HOUR, zone), kwh)
    (period,) = monthly_periods(load, rates, zone, job.answers.provider)
    return dict(period.figures)


def _first_time_round(gap: int, zone: tzinfo) -> int:
    """The earlier of the two hours that the clock shows alike, counted from 1970."""
    return gap // HOUR - datetime.fromtimestamp(gap, zone).fold


def _share_doubled_hour(kwh: list[Decimal], at: int, job: Job) -> None:
    """A file with one row for autumn's two hours may have put the usage of both in it: that is no peak."""
    if not 0 < at < len(kwh) - 2:
        return
    before, one, other, after = kwh[at - 1 : at + 3]
    if one + other > _DOUBLED * (before + after) / 2:
        kwh[at] = kwh[at + 1] = (one + other) / 2
        job.notice(
            "clock", "The hour when the clocks went back holds two hours' usage, and is halved for demand."
        )


def _report_gaps(gaps: Sequence[tuple[int, int]], zone: tzinfo, job: Job) -> None:
    if gaps:
        days = list(dict.fromkeys(us_date(day_of(start, zone)) for start, _ in gaps))
        missing = _length(sum(end - start for start, end in gaps))
        job.notice(
            "gap",
            f"The readings have {counted(len(gaps), 'gap')}, of {missing} in all, beginning on {some(days)}. "
            "Nothing is filled in.",
        )


def _length(seconds: int) -> str:
    if seconds >= 3 * DAY:
        return f"about {counted((seconds + DAY // 2) // DAY, 'day')}"
    return counted(seconds // 60, "minute") if seconds % HOUR else counted(seconds // HOUR, "hour")
