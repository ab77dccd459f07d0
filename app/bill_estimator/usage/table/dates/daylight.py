"""Times on a wall clock as instants, through the hour that spring skips and the one that autumn repeats."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from bill_estimator.usage.job import Job
from bill_estimator.usage.zone import DAY, HOUR, ORANGEBURG

_STANDARD = -5 * HOUR
_CHANGE_AT = 2 * HOUR


class Moment(NamedTuple):
    wall: int  # seconds since 1970, as the file's clock shows them
    offset: int | None  # ahead of UTC, where the file says
    day: int  # `wall` at the start of the row's date


def instants_of(
    moments: Sequence[Moment], used: Sequence[bool], ending: bool, job: Job
) -> tuple[list[int | None], tzinfo]:
    """None for an empty row at a time that never was. `ending` is whether the times end their intervals."""
    if ending:
        moments = _counted_from_midnight(moments, used)
    skipped = _skipped(moments, used, ending)
    if any(used[index] for index in skipped):
        job.notice(
            "clock",
            "The file's clock ignores daylight saving time. Its hours are taken as written, so in summer "
            "the time-of-use split may be an hour out.",
        )
        return [moment.wall - _STANDARD for moment in moments], timezone(timedelta(seconds=_STANDARD))
    instants: list[int | None] = [
        wall - (_offset_at(wall - wall % DAY) if offset is None else offset)
        for wall, offset, _ in job.each(moments)
    ]
    for index in _after_the_change(moments, ending):
        wall = moments[index].wall
        instants[index] = wall - _offset_at(wall - wall % DAY + DAY)
    for index in skipped:
        instants[index] = None
    return instants, ORANGEBURG


def change_on(day: int) -> int:
    """How far the clocks go forward on a day, in seconds."""
    return _offset_at(day + DAY) - _offset_at(day)


@lru_cache(maxsize=4096)
def _offset_at(day: int) -> int:
    offset = datetime.fromtimestamp(day, UTC).replace(tzinfo=ORANGEBURG).utcoffset()
    return int(offset.total_seconds()) if offset else 0


def _on_days_of_change(moments: Sequence[Moment]) -> list[tuple[int, Moment]]:
    days = {day for day in {moment.day for moment in moments} if change_on(day)}
    return [(index, each) for index, each in enumerate(moments) if each.day in days and each.offset is None]


def _counted_from_midnight(moments: Sequence[Moment], used: Sequence[bool]) -> list[Moment]:
    """Hours that are merely numbered run to 23 or to 25 on the days of change, with none left out."""
    hours: dict[int, set[int]] = {}
    for index, (wall, _, day) in _on_days_of_change(moments):
        if used[index]:
            hours.setdefault(day, set()).add(wall - day)
    numbered = {
        day
        for day, ends in hours.items()
        if max(ends) == DAY - change_on(day) and {_CHANGE_AT, _CHANGE_AT + HOUR} <= ends
    }
    return [each._replace(offset=_offset_at(each.day)) if each.day in numbered else each for each in moments]


def _skipped(moments: Sequence[Moment], used: Sequence[bool], ending: bool) -> set[int]:
    """The rows in the hour that spring leaves out, and the unused columns for a 25th hour."""
    spring = [(index, each) for index, each in _on_days_of_change(moments) if change_on(each.day) > 0]
    low, high = _CHANGE_AT, _CHANGE_AT + HOUR
    skipped = {index for index, each in spring if low + ending <= each.wall - each.day < high}
    if ending:
        # 2:00 and 3:00 are one instant, and either can end the last interval before the change.
        for day in {each.day for _, each in spring}:
            edges = [index for index, each in spring if each.wall - day in (low, high)]
            if len({moments[index].wall for index in edges}) == 2:
                skipped.add(min(edges, key=lambda index: used[index]))
    spare = (index for index, each in enumerate(moments) if not used[index])
    return skipped | {index for index in spare if _is_spare(moments[index])}


def _is_spare(moment: Moment) -> bool:
    length = DAY if moment.offset is None else DAY - change_on(moment.day)
    return moment.wall - moment.day > length and (
        moment.offset is None or moment.offset == _offset_at(moment.day)
    )


def _after_the_change(moments: Sequence[Moment], ending: bool) -> Iterator[int]:
    """The rows that are on the new time, on the days when the clocks change."""
    days: dict[int, list[tuple[int, int]]] = {}
    changes = set(filter(change_on, {wall - wall % DAY for wall, _, _ in moments}))
    for index, (wall, offset, _) in enumerate(moments):
        if wall - wall % DAY in changes and offset is None:
            days.setdefault(wall - wall % DAY, []).append((index, wall % DAY))
    for day, rows in days.items():
        if change_on(day) > 0:
            yield from (index for index, seconds in rows if seconds >= _CHANGE_AT + HOUR)
        else:
            yield from _second_time_round(rows, ending)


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
