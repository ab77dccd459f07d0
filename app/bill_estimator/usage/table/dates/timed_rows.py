"""When each row begins and ends, for rows with a time of day."""

from collections.abc import Sequence
from datetime import date, tzinfo
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.usage.job import Job
from bill_estimator.usage.series import lengths_between
from bill_estimator.usage.table.dates.date_cells import EPOCH
from bill_estimator.usage.table.dates.date_columns import Times
from bill_estimator.usage.table.dates.date_roles import Side, Slot
from bill_estimator.usage.table.dates.daylight import Moment, change_on, instants_of
from bill_estimator.usage.zone import DAY, HOUR, ORANGEBURG

_SIDES: tuple[Side, ...] = ("start", "plain", "end", "issued")


class Timed(NamedTuple):
    spans: Sequence[tuple[int, int, date | None] | None]  # None only holds the place of spring's lost hour
    zone: tzinfo = ORANGEBURG
    by_clock: bool = False


def timed_spans(
    times: Times, lengths: Sequence[int | None], used: Sequence[bool], lines: Sequence[int], job: Job
) -> Timed | None:
    """`lengths` are in seconds, where the file gives them. A row is `used` unless it is blank or zero.

    None unless the rows are shorter than a day: bills and daily readings can carry a time too.
    """
    side = next((side for side in _SIDES if _has(times, side)), None)
    if side is None:
        return None
    job.report(0)
    moments = _moments(times, side)
    walls = sorted({moment.wall for moment in moments})
    step = median_low([later - earlier for earlier, later in pairwise(walls)] or [DAY])
    stated = _stated_lengths(times, moments)
    if step > DAY // 2 and median_low(stated or [DAY]) > DAY // 2:
        return None
    job.report(0)
    is_open = side != "start" and not _has(times, "end")
    ending = side == "end" or (is_open and len(walls) > 2 and _are_ends(times, moments, step, job))
    if ending:
        moments = _as_ends(moments)
    instants, zone = instants_of(moments, used, ending, job.part(0, 0.6))
    if not stated and not all(lengths):
        paces = lengths_between((each for each in instants if each is not None), ending=ending)
        stated = [paces.get(instant or 0, 0) for instant in instants]
    spans: list[tuple[int, int, None] | None] = []
    for index, instant in enumerate(job.part(0.6, 1).each(instants)):
        length = lengths[index] or stated[index]
        if instant is None:
            spans.append(None)
        elif not 0 < length <= DAY + HOUR:
            raise Refused(f"Line {lines[index]} does not end within a day after it begins.")
        else:
            spans.append((instant - length, instant, None) if ending else (instant, instant + length, None))
    return Timed(spans, zone, moments[0].offset is None)


def _has(times: Times, side: Side) -> bool:
    """Whether there is a time of day for this side."""
    dates = times.get(Slot("date", side), [])
    return Slot("clock", side) in times or any(stamp.seconds is not None for stamp in dates)


def _moments(times: Times, side: Side) -> list[Moment]:
    """On the side's own dates, or else the row's."""
    slots = [Slot("date", each) for each in (side, "plain", "start", "issued", "end")]
    dates = next((times[slot] for slot in slots if slot in times), None)
    if dates is None:
        raise Refused("It has times of day, but no dates.")
    clocks = times.get(Slot("clock", side), dates)
    starts = {day: ((day or EPOCH) - EPOCH).days * DAY for day in {stamp.day for stamp in dates}}
    return [
        Moment(starts[stamp.day] + (clock.seconds or 0), clock.offset, starts[stamp.day])
        for stamp, clock in zip(dates, clocks, strict=True)
    ]


def _stated_lengths(times: Times, starts: list[Moment]) -> list[int]:
    if not _has(times, "end") or not (_has(times, "start") or _has(times, "plain")):
        return []
    lengths = []
    for start, end in zip(starts, _moments(times, "end"), strict=True):
        length = end.wall - start.wall
        if start.offset is not None and end.offset is not None:
            length += start.offset - end.offset
        if -DAY < length <= 0:
            length += DAY
        lengths.append(_past_59(length))
    usual = median_low(lengths)
    # Across a change of the clocks, the end less the start is out by an hour.
    return [
        usual
        if length != usual and (length - usual) % DAY in (HOUR, DAY - HOUR) and change_on(start.day)
        else length
        for start, length in zip(starts, lengths, strict=True)
    ]


def _are_ends(times: Times, moments: list[Moment], step: int, job: Job) -> bool:
    """Times headed as neither are starts, unless they run from just after one midnight up to another."""
    stamps = times.get(Slot("clock", "plain")) or times.get(Slot("date", "plain"), [])
    # Each day's last row can be 0:00 under that day's own date.
    first, last = sorted((moments[0], moments[-1]), key=lambda each: (each.day, each.wall == each.day))
    midnight_last = first.wall - first.day == step and last.wall == last.day
    walls = [moment.wall for moment in moments]
    whole_days = min(walls) % DAY == step and max(walls) % DAY == 0
    if any(stamp.seconds == DAY for stamp in stamps) or whole_days or midnight_last:
        job.notice(
            "clock", "Each day's times run up to midnight, so they are taken as the ends of intervals."
        )
        return True
    return False


def _as_ends(moments: list[Moment]) -> list[Moment]:
    ends = []
    for index, moment in enumerate(moments):
        wall, offset, day = moment
        # 0:00 next to 23:00 under the same date is the end of that day.
        beside = moments[max(0, index - 1) : index + 2] if wall == day else ()
        wraps = beside and any(each.day == day and each.wall >= day + DAY - HOUR for each in beside)
        end = wall + DAY if wraps else _past_59(wall)
        ends.append(moment if end == wall else Moment(end, offset, day))
    return ends


def _past_59(seconds: int) -> int:
    """An interval that ends at :14 or :59 runs to the end of that minute."""
    return seconds + 60 if seconds % 300 == 240 else seconds
