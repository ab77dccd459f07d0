"""When each row begins and ends, for rows with a time of day."""

from collections import Counter
from collections.abc import Sequence
from datetime import tzinfo
from itertools import pairwise
from statistics import median_low

from bill_estimator.errors import Refused
from bill_estimator.tables.dates import EPOCH
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.series import lengths_between
from bill_estimator.usage.table.dates.date_columns import Times
from bill_estimator.usage.table.dates.date_roles import Side, Slot
from bill_estimator.usage.table.dates.dated_rows import Spans
from bill_estimator.usage.table.dates.daylight import Moments, change_on, instants_of
from bill_estimator.usage.zone import DAY, HOUR

Maybe = Sequence[int | None]  # seconds, for each row that has them

_SIDES: tuple[Side, ...] = ("start", "plain", "end", "issued")


def timed_spans(
    times: Times, lengths: Sequence[int | None], used: Sequence[bool], lines: Sequence[int], job: Job
) -> Spans | None:
    """`lengths` are in seconds, where the file gives them. A row is `used` unless it is blank or zero.

    None unless the rows are shorter than a day: bills and daily readings can carry a time too.
    """
    side = next((side for side in _SIDES if _has(times, side)), None)
    if side is None:
        return None
    moments = _moments(times, side)
    step = _usual_step(moments.walls)
    job.report(0.1)
    to_ends = (
        _stated_lengths(times, moments, job.zone) if side in ("start", "plain") and _has(times, "end") else []
    )
    if step > DAY // 2 and median_low(to_ends or list(filter(None, lengths)) or [DAY]) > DAY // 2:
        return None
    is_open = side != "start" and not _has(times, "end")
    ending = side == "end" or (is_open and _are_ends(moments, step, job))
    instants, zone = instants_of(_as_ends(moments) if ending else moments, used, ending, job.part(0.3, 0.7))
    seconds = _seconds_each(instants, _cut_to_fit(lengths, instants, ending, job), to_ends, ending)
    job.report(0.9)
    others = _other_ends(instants, seconds, lines, -1 if ending else 1)
    starts, ends = (others, instants) if ending else (instants, others)
    return Spans(starts, ends, [None] * len(lines), zone, by_clock=moments.offsets[0] is None)


def _usual_step(walls: Sequence[int]) -> int:
    return median_low([later - earlier for earlier, later in pairwise(sorted(set(walls)))] or [DAY])


def _cut_to_fit(lengths: Maybe, instants: Maybe, ending: bool, job: Job) -> Maybe:
    """A column of durations can go on saying 60 after the meter has changed to 15 minutes."""
    if not any(lengths):
        return lengths
    ordered = sorted(set(filter(None, instants)), reverse=ending)
    steps = [abs(later - earlier) for earlier, later in pairwise(ordered)]
    room: dict[int | None, int] = dict(zip(ordered, steps + steps[-1:], strict=False))
    fitted = [
        length and min(length, room.get(at, length)) for at, length in zip(instants, lengths, strict=True)
    ]
    if fitted != list(lengths):
        job.notice(
            "assumed_length",
            "Some readings come sooner than their stated lengths allow. Their times are followed.",
        )
    return fitted


def _seconds_each(instants: Maybe, lengths: Maybe, to_ends: list[int], ending: bool) -> list[int]:
    """By the row's stated length, or else its end, or else the spacing of the rows."""
    if not to_ends and not all(lengths):
        paces = lengths_between(filter(None, instants), ending=ending)
        to_ends = [paces.get(instant or 0, 0) for instant in instants]
    return [length or to_ends[index] for index, length in enumerate(lengths)]


def _other_ends(instants: Maybe, seconds: list[int], lines: Sequence[int], sign: int) -> Maybe:
    bad = [
        BadLine(line, "does not end within a day after it begins")
        for instant, length, line in zip(instants, seconds, lines, strict=True)
        if instant and not 0 < length <= DAY + HOUR
    ]
    if bad:
        raise BadLines(bad)
    return [instant and instant + sign * length for instant, length in zip(instants, seconds, strict=True)]


def _has(times: Times, side: Side) -> bool:
    """Whether there is a time of day for this side."""
    if Slot("clock", side) in times or Slot("date", side) not in times:
        return Slot("clock", side) in times
    seconds = times[Slot("date", side)].seconds
    # A spreadsheet writes a date with its midnight, even beside a column of times.
    return any(seconds) or (0 in seconds and not any(slot.kind == "clock" for slot in times))


def _moments(times: Times, side: Side) -> Moments:
    """On the side's own dates, or else the row's."""
    slots = [Slot("date", each) for each in (side, "plain", "start", "issued", "end")]
    dates = next((times[slot] for slot in slots if slot in times), None)
    if dates is None:
        raise Refused("It has times of day, but no dates.")
    clocks = times.get(Slot("clock", side), dates)
    midnights = {day: ((day or EPOCH) - EPOCH).days * DAY for day in set(dates.days)}
    days = [midnights[day] for day in dates.days]
    walls = [day + (seconds or 0) for day, seconds in zip(days, clocks.seconds, strict=True)]
    return Moments(walls, clocks.offsets, days)


def _stated_lengths(times: Times, starts: Moments, zone: tzinfo) -> list[int]:
    ends = _moments(times, "end")
    lengths = [end - start for start, end in zip(starts.walls, ends.walls, strict=True)]
    for index, (before, after) in enumerate(zip(starts.offsets, ends.offsets, strict=True)):
        if before != after and before is not None and after is not None:
            lengths[index] += before - after
    meant = {each: _past_59(each + DAY if -DAY < each <= 0 else each) for each in set(lengths)}
    lengths = [meant[each] for each in lengths]
    usual = Counter(lengths).most_common(1)[0][0]
    # Across a change of the clocks, the end less the start is out by an hour.
    return [
        usual
        if length != usual and (length - usual) % DAY in (HOUR, DAY - HOUR) and change_on(day, zone)
        else length
        for day, length in zip(starts.days, lengths, strict=True)
    ]


def _are_ends(moments: Moments, step: int, job: Job) -> bool:
    """Times headed as neither are starts, unless they run from just after one midnight up to another."""
    seconds = [wall - day for wall, day in zip(moments.walls, moments.days, strict=True)]
    # Each day's last row can be 0:00 under that day's own date.
    first, last = sorted((0, -1), key=lambda index: (moments.days[index], seconds[index] == 0))
    midnight_last = seconds[first] == step and seconds[last] == 0
    whole_days = min(moments.walls) % DAY == step and max(moments.walls) % DAY == 0
    if (DAY in seconds or whole_days or midnight_last) and len(set(moments.walls)) > 2:
        job.notice(
            "clock", "Each day's times run up to midnight, so they are taken as the ends of intervals."
        )
        return True
    return False


def _as_ends(moments: Moments) -> Moments:
    walls, _, days = moments
    ends = [_past_59(wall) for wall in walls]
    for index in (index for index, day in enumerate(days) if walls[index] == day):
        # 0:00 next to 23:00 under the same date is the end of that day.
        beside = range(max(0, index - 1), min(index + 2, len(days)))
        if any(days[at] == days[index] and walls[at] >= days[at] + DAY - HOUR for at in beside):
            ends[index] += DAY
    return moments._replace(walls=ends)


def _past_59(seconds: int) -> int:
    """An interval that ends at :14 or :59 runs to the end of that minute."""
    return seconds + 60 if seconds % 300 == 240 else seconds
