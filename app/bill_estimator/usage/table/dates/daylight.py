"""Times on a wall clock as instants, through the hour that spring skips and the one that autumn repeats."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from bill_estimator.usage.job import Job
from bill_estimator.usage.zone import DAY, HOUR

_CHANGE_AT = 2 * HOUR


class Moments(NamedTuple):
    """One for each row."""

    walls: list[int]  # seconds since 1970, as the file's clock shows them
    offsets: list[int | None]  # ahead of UTC, where the file says
    days: list[int]  # the wall at the start of the row's date


def instants_of(
    moments: Moments, used: Sequence[bool], ending: bool, job: Job
) -> tuple[Sequence[int | None], tzinfo]:
    """None for an empty row at a time that never was. `ending` is whether the times end their intervals."""
    zone = job.zone
    if ending:
        moments = _counted_from_midnight(moments, used, zone)
    skipped = _skipped(moments, used, ending, zone)
    if any(used[index] for index in skipped):
        job.notice(
            "clock",
            "The file's clock ignores daylight saving time. Its hours are taken as written, so in summer "
            "the time-of-use split may be an hour out.",
        )
        standard = min(_offset_at(moments.days[0] + days * DAY, zone) for days in (0, 120, 240))
        return [wall - standard for wall in moments.walls], timezone(timedelta(seconds=standard))
    dates = [wall - wall % DAY for wall in moments.walls]
    usual = {day: _offset_at(day, zone) for day in set(dates)}
    instants: list[int | None] = [
        wall - (usual[day] if offset is None else offset)
        for wall, offset, day in zip(job.each(moments.walls), moments.offsets, dates, strict=True)
    ]
    for day, rows in _on_days_of_change(moments._replace(days=dates), zone).items():
        later = [index for index, seconds in rows if seconds >= _CHANGE_AT + HOUR]
        for index in later if change_on(day, zone) > 0 else _second_time_round(rows, ending):
            instants[index] = moments.walls[index] - _offset_at(day + DAY, zone)
    for index in skipped:
        instants[index] = None
    return instants, zone


def change_on(day: int, zone: tzinfo) -> int:
    """How far the clocks go forward on a day, in seconds."""
    return _offset_at(day + DAY, zone) - _offset_at(day, zone)


@lru_cache(maxsize=4096)
def _offset_at(day: int, zone: tzinfo) -> int:
    offset = datetime.fromtimestamp(day, UTC).replace(tzinfo=zone).utcoffset()
    return int(offset.total_seconds()) if offset else 0


def _on_days_of_change(moments: Moments, zone: tzinfo) -> dict[int, list[tuple[int, int]]]:
    """By day, the rows that give no offset: each one's position, and its time of day."""
    changes: dict[int, list[tuple[int, int]]] = {day: [] for day in set(moments.days) if change_on(day, zone)}
    for index, day in enumerate(moments.days):
        if day in changes and moments.offsets[index] is None:
            changes[day].append((index, moments.walls[index] - day))
    return changes


def _counted_from_midnight(moments: Moments, used: Sequence[bool], zone: tzinfo) -> Moments:
    """Hours that are merely numbered run to 23 or to 25 on the days of change, with none left out."""
    offsets = list(moments.offsets)
    for day, rows in _on_days_of_change(moments, zone).items():
        ends = {seconds for index, seconds in rows if used[index]}
        if {_CHANGE_AT, _CHANGE_AT + HOUR} <= ends and max(ends) == DAY - change_on(day, zone):
            for index, _ in rows:
                offsets[index] = _offset_at(day, zone)
    return moments._replace(offsets=offsets)


def _skipped(moments: Moments, used: Sequence[bool], ending: bool, zone: tzinfo) -> set[int]:
    """The rows in the hour that spring leaves out, and the unused columns for a 25th hour."""
    skipped = {index for index, is_used in enumerate(used) if not is_used and _is_spare(moments, index, zone)}
    low, high = _CHANGE_AT, _CHANGE_AT + HOUR
    for day, rows in _on_days_of_change(moments, zone).items():
        if change_on(day, zone) > 0:
            skipped |= {index for index, seconds in rows if low + ending <= seconds < high}
            # 2:00 and 3:00 are one instant, and either can end the last interval before the change.
            edges = {index: seconds for index, seconds in rows if ending and seconds in (low, high)}
            if len(set(edges.values())) == 2:
                skipped.add(min(edges, key=lambda index: used[index]))
    return skipped


def _is_spare(moments: Moments, index: int, zone: tzinfo) -> bool:
    day, offset = moments.days[index], moments.offsets[index]
    length = DAY if offset is None else DAY - change_on(day, zone)
    return moments.walls[index] - day > length and offset in (None, _offset_at(day, zone))


def _second_time_round(rows: list[tuple[int, int]], ending: bool) -> Iterator[int]:
    """Of an autumn day's rows, each with its time of day.

    The clock shows 1:00 twice, but files also write 2:00 twice. The turn is at whichever hour comes again.
    """
    steps = [later - earlier for (_, earlier), (_, later) in pairwise(rows)]
    newest_first = sum(step < 0 for step in steps) > sum(step > 0 for step in steps)
    totals, seen = Counter(seconds for _, seconds in rows), Counter[int]()
    for index, seconds in reversed(rows) if newest_first else rows:
        first = _CHANGE_AT - HOUR + seconds % HOUR
        hours = [first, first + HOUR] + ([first + 2 * HOUR] if ending and not seconds % HOUR else [])
        turn = max(hours, key=totals.__getitem__)
        others = [totals[each] for each in range(first - HOUR, first + 4 * HOUR, HOUR) if each != turn]
        seen[seconds] += 1
        if totals[turn] <= min(filter(None, others), default=1):
            is_late = seconds >= _CHANGE_AT  # no hour comes again
        else:
            is_late = seconds > turn or (seconds == turn and seen[seconds] % 2 == 0)
        if is_late:
            yield index
