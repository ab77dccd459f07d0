"""When each row begins and ends, for rows that are days, months or bills."""

from collections.abc import Sequence
from datetime import date, timedelta, tzinfo
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import add_months, month_of, us_date
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.table.dates.date_columns import Times
from bill_estimator.usage.table.dates.date_roles import Kind, Side, Slot
from bill_estimator.usage.zone import midnight

_ONE_DAY = timedelta(1)
_USUAL_BILL = 30
_LONGEST_BILL = 400

Days = list[tuple[date, date]]  # the first day, and the day after the last


class Spans(NamedTuple):
    """When each row begins and ends, in seconds since 1970."""

    starts: Sequence[int | None]  # None for a row that only holds the place of the hour skipped in spring
    ends: Sequence[int | None]
    months: Sequence[date | None]  # where a bill states its own
    zone: tzinfo
    by_clock: bool = False


def dated_spans(times: Times, lengths: Sequence[int | None], lines: Sequence[int], job: Job) -> Spans:
    """`lengths` are each row's number of days, where the file gives them."""
    months = [month_of(day) for day in _days(times, "month", "plain", "start", "end")]
    days = _covered(times, months, lengths, job)
    bad = [
        BadLine(line, "ends before it begins" if after <= first else f"covers more than {_LONGEST_BILL} days")
        for (first, after), line in zip(days, lines, strict=True)
        if not 0 < (after - first).days <= _LONGEST_BILL
    ]
    if bad:
        raise BadLines(bad)
    starts = [midnight(first, job.zone) for first, _ in job.each(days)]
    ends = [midnight(after, job.zone) for _, after in days]
    return Spans(starts, ends, months or [None] * len(days), job.zone)


def _days(times: Times, kind: Kind, *sides: Side) -> list[date]:
    days = next((times[Slot(kind, side)].days for side in sides if Slot(kind, side) in times), [])
    return [day for day in days if day]


def _covered(times: Times, months: list[date], lengths: Sequence[int | None], job: Job) -> Days:
    starts, ends = _days(times, "date", "start"), _days(times, "date", "end", "issued", "plain")
    # A bill can be issued days after its period ends.
    if starts and ends and (Slot("date", "end") in times or not all(lengths)):
        return _between(starts, ends)
    dates = starts or ends
    if not dates:
        return _whole_months(months, _days(times, "month", "end") or months)
    if _usual_step(dates) == 1 and not any(length and length > 1 for length in lengths):
        return [(day, day + _ONE_DAY) for day in dates]
    # Excel turns "Jan 2025" into the first of January.
    if not _days(times, "date", "end", "issued") and all(day.day == 1 for day in dates) and not starts:
        return _whole_months(dates, dates)
    return _from_one_end(dates, lengths, forward=bool(starts), job=job)


def _whole_months(firsts: list[date], lasts: list[date]) -> Days:
    if not firsts:
        raise Refused("It has times of day, but no dates.")
    if len(set(firsts)) > 2 and _usual_step(firsts) > 360:
        raise Refused("Its dates are a year apart, or have no year. Each date needs its day, month and year.")
    return [(first, add_months(last, 1)) for first, last in zip(firsts, lasts, strict=True)]


def _between(starts: list[date], ends: list[date]) -> Days:
    """Where one bill ends on the day that the next begins, that day is the later bill's."""
    pairs = list(zip(starts, ends, strict=True))
    ordered = sorted(set(pairs))
    joins = [(later[0] - earlier[1]).days for earlier, later in pairwise(ordered)]
    firsts_only = all(start.day == end.day == 1 for start, end in ordered)
    shared = firsts_only or joins.count(0) > joins.count(1)
    return [(start, end if shared and end != start else end + _ONE_DAY) for start, end in pairs]


def _usual_step(days: Sequence[date]) -> int:
    steps = [(later - earlier).days for earlier, later in pairwise(sorted(set(days)))]
    return median_low(steps) if steps else _USUAL_BILL


def _from_one_end(dates: list[date], lengths: Sequence[int | None], *, forward: bool, job: Job) -> Days:
    """A bill with one date runs for its stated days, or else as far as its neighbour's date."""
    ordered = sorted(set(dates), reverse=not forward)
    reach = {day: abs((neighbour - day).days) for day, neighbour in pairwise(ordered)}
    days = []
    for day, stated in zip(dates, lengths, strict=True):
        length = timedelta(stated or reach.get(day) or reach.setdefault(day, _assumed(day, dates, job)))
        days.append((day, day + length) if forward else (day + _ONE_DAY - length, day + _ONE_DAY))
    return days


def _assumed(day: date, dates: list[date], job: Job) -> int:
    usual = _usual_step(dates)
    job.notice(
        "assumed_length", f"The bill dated {us_date(day)} has no length, and is taken as {usual} days."
    )
    return usual
