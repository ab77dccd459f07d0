"""What the columns of dates and times say in each row."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import chain
from typing import NamedTuple

from bill_estimator.parsing.dates import date_of
from bill_estimator.tables.date_order import date_order
from bill_estimator.tables.dates import Stamp, stamps_in
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.headings import Heading
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.table.dates.date_roles import (
    Calendar,
    Kind,
    Slot,
    is_number,
    is_utc,
    shape_of,
    slots_of,
    stamps_of_number,
)
from bill_estimator.usage.zone import DAY, HOUR

_DASHED = re.compile(r"(?<=:\d\d) ?- ?(?=\d\d:\d\d$)")
_SHORT_RANGE = re.compile(r"( to | ?[-–] ?)\d\d?:[^-–:]*(:\d\d[^-–:]*)?$")
_LONG_RANGE = re.compile(r":.*?( (?:to|-) )[^:]{6,}:")


class Stamps(NamedTuple):
    """Of a whole column, a list for each piece. Years of readings are too many to have an object each."""

    days: list[date | None]
    seconds: list[int | None]
    offsets: list[int | None]


Times = dict[Slot, Stamps]


def order_of(calendar: Calendar, rows: Sequence[Row], job: Job) -> str:
    columns = [column_of(rows, each.column) for each in calendar.stamped]
    clocks = {match[0] for cells in columns for cell in cells[-500:] if (match := re.search(r"\d:\d+", cell))}
    # Only a word with a date in it can tell the order, and a long file has few that differ.
    words = dict.fromkeys(chain.from_iterable(" ".join(cells).split() for cells in columns))
    dates = [word for word in words if word[10:11] != "T" and not word.isdigit()]
    has_times = len(clocks) > 4 or "hour" in calendar.pieces
    order, remark = date_order(job.each(dates), job.answers.date_order, has_times=has_times)
    if remark:
        job.notice("date_order", remark)
    return order


def times_in(calendar: Calendar, rows: Sequence[Row], order: str, utc: bool, job: Job) -> Times:
    times: Times = {}
    for heading, step in job.shares(calendar.stamped):
        for slot, stamps in _column(heading, rows, order, step):
            times.setdefault(slot, _in_utc(stamps) if utc or is_utc(heading) else stamps)
    hour = calendar.pieces.get("hour")
    for slot, stamps in _from_pieces(calendar.pieces, rows):
        times.setdefault(slot, _in_utc(stamps) if utc or (hour and is_utc(hour)) else stamps)
    return times


def _in_utc(stamps: Stamps) -> Stamps:
    return stamps._replace(offsets=[offset or 0 for offset in stamps.offsets])


def _gathered(stamps: Sequence[Stamp]) -> Stamps:
    days, seconds = [each.day for each in stamps], [each.seconds for each in stamps]
    return Stamps(days, seconds, [each.offset for each in stamps])


def _column(heading: Heading, rows: Sequence[Row], order: str, job: Job) -> Iterable[tuple[Slot, Stamps]]:
    cells = _undashed(column_of(rows, heading.column))
    if not any(cells):
        return []
    shape = shape_of(stamps_in(cells[0], order))
    if shape == ("date", "date") and (dash := _LONG_RANGE.search(cells[0])):
        quick = [_days_and_times([cell.partition(dash[1])[side] for cell in cells], order) for side in (0, 2)]
    elif shape == ("date", "clock") and (dash := _SHORT_RANGE.search(cells[0])):
        starts, ends = ([cell.rpartition(dash[1])[side] for cell in cells] for side in (0, 2))
        quick = [_days_and_times(starts, order), _times(ends) if all(ends) else None]
    else:
        quick = [_days_and_times(cells, order)]
    job.report(0.5)
    if (found := [each for each in quick if each]) and len(found) == len(shape):
        return zip(slots_of(heading, shape), found, strict=True)
    return _cell_by_cell(heading, rows, cells, order, job.part(0.5, 1))


def _days_and_times(cells: list[str], order: str) -> Stamps | None:
    """The quick way, if every cell is a day and its time: each day and each time is read only once."""
    if not any(match := [re.search(r"([ T])\d\d?:\d", cell) for cell in cells[:2]]):
        return None
    between = next(filter(None, match))[1]
    cuts = [cell.rfind(between, 0, cell.find(":")) if ":" in cell else len(cell) for cell in cells]
    day_texts = [cell[:cut] for cell, cut in zip(cells, cuts, strict=True)]
    days = {text: _only(text, order, "date") for text in set(day_texts)}
    if not all(each.day and each.seconds is None for each in days.values()):
        return None
    times = _times([cell[cut + 1 :] or "0:00" for cell, cut in zip(cells, cuts, strict=True)])
    return times and times._replace(days=[days[text].day for text in day_texts])


def _times(texts: list[str]) -> Stamps | None:
    times = {text: _only(text, "", "clock") for text in set(texts)}
    # A time that rounds up to midnight moves its day on, which needs the whole cell.
    if any(each.seconds is None or ("59." in text and not each.seconds) for text, each in times.items()):
        return None
    return _gathered([times[text] for text in texts])


def _only(text: str, order: str, kind: Kind) -> Stamp:
    stamps = stamps_in(text, order)
    return stamps[0] if shape_of(stamps) == (kind,) else Stamp()


def _cell_by_cell(
    heading: Heading, rows: Sequence[Row], cells: list[str], order: str, job: Job
) -> Iterator[tuple[Slot, Stamps]]:
    counts = Counter(cells)
    known = {
        cell: stamps_of_number(cell) if is_number(cell) else stamps_in(cell, order)
        for cell in job.each(list(counts))
    }
    shapes = Counter[tuple[Kind, ...]]()
    for cell, stamps in known.items():
        shapes[shape_of(stamps)] += counts[cell] if stamps else 0
    ((shape, _),) = shapes.most_common(1)
    known = {cell: stamps if shape_of(stamps) == shape else () for cell, stamps in known.items()}
    read = [known[cell] for cell in cells]
    if not all(known.values()):
        _fill_down(read, heading, rows)
    for position, slot in enumerate(slots_of(heading, shape)):
        yield slot, _gathered([each[position] for each in read])


def _fill_down(read: list[tuple[Stamp, ...]], heading: Heading, rows: Sequence[Row]) -> None:
    """A day's date is often written only beside its first time. Any other row without one is a bad line."""
    for at in range(1, len(rows)):
        above = read[at - 1]
        if not rows[at].cell(heading.column) and above and not above[0].seconds and _has_clock(rows[at]):
            read[at] = above
    fault = f"has no date or time like the others in column {heading.letter}"
    if bad := [BadLine(row.line, fault) for row, stamps in zip(rows, read, strict=True) if not stamps]:
        raise BadLines(bad)


def _has_clock(row: Row) -> bool:
    return any(re.match(r"\d\d?:\d\d", cell) for cell in row.cells)


def _undashed(cells: list[str]) -> list[str]:
    """`04:00-05:00` is an hour, or else a time with its offset. An offset hardly changes down a column."""
    if not any(map(_DASHED.search, cells[:50])):
        return cells
    tails = {cell[-5:] for cell in cells if _DASHED.search(cell)}
    if len(tails) > 2 or any(not tail.endswith(":00") or tail < "04" for tail in tails):
        return [_DASHED.sub(" to ", cell) for cell in cells]
    return cells


def _from_pieces(pieces: dict[str, Heading], rows: Sequence[Row]) -> Iterator[tuple[Slot, Stamps]]:
    def read(make: Callable[..., Stamp | None], *names: str) -> Stamps:
        columns = [
            column_of(rows, pieces[name].column) if name in pieces else [""] * len(rows) for name in names
        ]
        keys = list(zip(*columns, strict=True))
        known = {key: stamp for key in set(keys) if (stamp := make(*key))}
        fault = f"has no usable {' and '.join(name for name in names if name in pieces)}"
        if bad := [BadLine(row.line, fault) for row, key in zip(rows, keys, strict=True) if key not in known]:
            raise BadLines(bad)
        return _gathered([known[key] for key in keys])

    if "day" in pieces:
        yield Slot("date", "plain"), read(_pieced_date, "year", "month", "day")
    elif "year" in pieces:
        yield Slot("month", "plain"), read(_pieced_month, "year", "month")
    if "hour" in pieces:
        numbers = {
            cell for cell in column_of(rows, pieces["hour"].column) if re.fullmatch(r"[0-9]{1,4}", cell)
        }
        last = max(map(int, numbers), default=0)
        # Intervals that are merely numbered run to about 48, 96 or 288 in a day.
        steps = [step for step in (1800, 900, 300) if abs(last * step - DAY) <= HOUR]
        make = partial(_numbered_clock, steps[0]) if steps else _pieced_clock
        yield slots_of(pieces["hour"], ("clock",))[0], read(make, "hour", "minute")


def _numbered_clock(step: int, number: str, _minute: str) -> Stamp | None:
    return Stamp(None, int(number) * step) if re.fullmatch(r"[0-9]{1,4}", number) else None


def _pieced_date(year: str, month: str, day: str) -> Stamp | None:
    found = date_of(year, month, day)
    return Stamp(found) if found else None


def _pieced_month(year: str, month: str) -> Stamp | None:
    found = date_of(year, month, "1")
    return Stamp(found, whole_month=True) if found else None


def _pieced_clock(hour: str, minute: str) -> Stamp | None:
    if re.fullmatch(r"[0-9]{3,4}", hour):
        hour, minute = hour[:-2], hour[-2:]
    return next(iter(stamps_in(f"{hour}:{minute:0>2}", "")), None)
