"""Times on a wall clock as instants, through the hour that spring skips and the one that autumn repeats."""

from collections import Counter
from collections.abc import Sequence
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
    early = _first_time_round(moments, ending)
    instants: list[int | None] = []
    for index, (wall, offset, _) in enumerate(job.each(moments)):
        if offset is None:
            day, seconds = wall - wall % DAY, wall % DAY
            change = change_on(day)
            # The repeated hour counts as after the change, unless this is its first time round.
            after = change and seconds >= _CHANGE_AT + change and index not in early
            offset = _offset_at(day) + (change if after else 0)
        instants.append(None if index in skipped else wall - offset)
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


def _first_time_round(moments: Sequence[Moment], ending: bool) -> set[int]:
    """The rows of the repeated hour that come before the change."""
    autumn = [(index, each) for index, each in _on_days_of_change(moments) if change_on(each.day) < 0]
    steps = [later.wall - earlier.wall for (_, earlier), (_, later) in pairwise(autumn)]
    if sum(step < 0 for step in steps) > sum(step > 0 for step in steps):
        autumn.reverse()
    totals, seen = Counter(each.wall for _, each in autumn), Counter[int]()
    early = set()
    for index, (wall, _, day) in autumn:
        seen[wall] += 1
        # As an end, 2:00 is the close of the first time round only if it comes again.
        closes = ending and wall - day == _CHANGE_AT and totals[wall] > totals[wall + HOUR]
        opens = ending and wall - day == _CHANGE_AT - HOUR and totals[wall] == totals[wall - HOUR] > 0
        if opens or ((_CHANGE_AT - HOUR <= wall - day < _CHANGE_AT or closes) and seen[wall] % 2):
            early.add(index)
    return early
