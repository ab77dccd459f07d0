"""A billing history as periods, each standing for a calendar month."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import tzinfo
from decimal import Decimal
from itertools import pairwise

from bill_estimator.parsing.dates import us_date
from bill_estimator.tables.bill_months import SLACK, is_month_long, main_month, months_for
from bill_estimator.tables.headings import Channel
from bill_estimator.tables.messages import some
from bill_estimator.usage.job import Job
from bill_estimator.usage.model import Period
from bill_estimator.usage.series import Reading
from bill_estimator.usage.zone import day_of


def bill_periods(readings: Mapping[Channel, list[Reading]], job: Job) -> list[Period]:
    """The readings are in order, and begin and end at midnight."""
    others: dict[int, dict[str, Decimal]] = {}
    for figure in ("kw", "kwh_exported"):
        for reading in readings.get(figure, []):
            others.setdefault(reading.start, {})[figure] = reading.value
    bills = readings["usage"]
    periods = [_period(bill, others.get(bill.start, {}), job.zone) for bill in job.each(bills)]
    if odd := [us_date(period.end) for period in periods if not period.whole]:
        job.notice("part_month", f"These bills are not about one month long: the ones ending {some(odd)}.")
    _report_joins(periods, job)
    if any(bill.month for bill in bills):
        return periods
    months = months_for([(period.start, period.end) for period in periods])
    return [replace(period, month=month) for period, month in zip(periods, months, strict=True)]


def _period(bill: Reading, figures: Mapping[str, Decimal], zone: tzinfo) -> Period:
    start, end = day_of(bill.start, zone), day_of(bill.end - 1, zone)
    month = bill.month or main_month(start, end)
    return Period(start, end, bill.value, is_month_long(start, end), month, figures, bill.estimated)


def _days_between(before: Period, after: Period) -> int:
    return (after.start - before.end).days - 1


def _report_joins(periods: Sequence[Period], job: Job) -> None:
    joins = [(before, after, _days_between(before, after)) for before, after in pairwise(periods)]
    if gaps := [f"{us_date(one.end)} and {us_date(two.start)}" for one, two, days in joins if days > SLACK]:
        job.notice("gap", f"There is a gap, with no bill, between {some(gaps)}.")
    if overlaps := [us_date(after.end) for _, after, days in joins if days < -SLACK]:
        job.notice("overlap", f"The bills ending {some(overlaps)} overlap the ones before. All are counted.")
