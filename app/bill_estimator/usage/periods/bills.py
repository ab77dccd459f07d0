"""A billing history as periods, each standing for a calendar month."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from statistics import mode

from bill_estimator.figures import ZERO
from bill_estimator.parsing.dates import add_months, month_of, us_date
from bill_estimator.usage.job import Job, some
from bill_estimator.usage.model import Period
from bill_estimator.usage.series import Channel, Reading
from bill_estimator.usage.zone import day_of, midnight

MONTH_LONG = range(25, 37)  # days
# Utilities count the days of a bill in more than one way, so neighbours can miss each other by this much.
_SLACK = 2


def bill_periods(readings: Mapping[Channel, list[Reading]], job: Job) -> list[Period]:
    """The readings are in order, and begin and end at midnight."""
    others: dict[int, dict[str, Decimal]] = {}
    for figure in ("kw", "kwh_exported"):
        for reading in readings.get(figure, []):
            others.setdefault(reading.start, {})[figure] = reading.value
    bills = readings["usage"]
    periods = [_period(bill, others.get(bill.start, {})) for bill in job.each(bills)]
    if odd := [us_date(period.end) for period in periods if not period.whole]:
        job.notice("part_month", f"These bills are not about one month long: the ones ending {some(odd)}.")
    _report_joins(periods, job)
    if any(bill.month for bill in bills):
        return periods
    return [period for run in _runs(periods) for period in _one_to_a_month(run)]


def months_for(bills: Sequence[tuple[date, date]]) -> list[date]:
    """The month that each bill stands for, from its first and last days."""
    readings = (
        Reading(midnight(first), midnight(last + timedelta(1)), ZERO, False, 0) for first, last in bills
    )
    periods = [_period(reading, {}) for reading in readings]
    ordered = sorted(periods, key=lambda period: period.start)
    months = {each.start: each.month for run in _runs(ordered) for each in _one_to_a_month(run)}
    return [months[period.start] for period in periods]


def _period(bill: Reading, figures: Mapping[str, Decimal]) -> Period:
    start, end = day_of(bill.start), day_of(bill.end - 1)
    days = (end - start).days + 1
    # The middle of a long bill is enough to find the month that holds most of it.
    middle = range(max(0, days // 2 - 31), min(days, days // 2 + 31))
    months = Counter(month_of(start + timedelta(offset)) for offset in middle)
    month = bill.month or months.most_common(1)[0][0]
    return Period(start, end, bill.value, days in MONTH_LONG, month, figures, bill.estimated)


def _days_between(before: Period, after: Period) -> int:
    return (after.start - before.end).days - 1


def _report_joins(periods: Sequence[Period], job: Job) -> None:
    joins = [(before, after, _days_between(before, after)) for before, after in pairwise(periods)]
    if gaps := [f"{us_date(one.end)} and {us_date(two.start)}" for one, two, days in joins if days > _SLACK]:
        job.notice("gap", f"There is a gap, with no bill, between {some(gaps)}.")
    if overlaps := [us_date(after.end) for _, after, days in joins if days < -_SLACK]:
        job.notice("overlap", f"The bills ending {some(overlaps)} overlap the ones before. All are counted.")


def _runs(periods: Sequence[Period]) -> Iterator[list[Period]]:
    """Monthly bills that follow one another."""
    run = [periods[0]]
    for before, after in pairwise(periods):
        if not (before.whole and after.whole and abs(_days_between(before, after)) <= _SLACK):
            yield run
            run = []
        run.append(after)
    yield run


def _one_to_a_month(run: list[Period]) -> list[Period]:
    """A meter read near the 15th would otherwise give some months two bills and others none."""
    first: date = mode(add_months(period.month, -index) for index, period in enumerate(run))
    moved = [replace(period, month=add_months(first, index)) for index, period in enumerate(run)]
    return moved if all(month_of(each.start) <= each.month <= each.end for each in moved) else run
