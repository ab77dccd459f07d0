"""What the columns of dates and times say in each row."""

import re
from collections.abc import Callable, Iterator, Sequence

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import date_of
from bill_estimator.usage.formats.rows import Row, column_of
from bill_estimator.usage.job import Job
from bill_estimator.usage.table.dates.date_cells import Stamp, stamp_reader, stamps_in
from bill_estimator.usage.table.dates.date_order import date_order
from bill_estimator.usage.table.dates.date_roles import (
    Calendar,
    Slot,
    is_number,
    is_utc,
    shape_of,
    slots_of,
    stamps_of_number,
)
from bill_estimator.usage.table.headings import Heading

Times = dict[Slot, list[Stamp]]

_DASHED = re.compile(r"(?<=:\d\d) ?- ?(?=\d\d:\d\d$)")


def order_of(calendar: Calendar, rows: Sequence[Row], job: Job) -> str:
    cells = list(dict.fromkeys(cell for each in calendar.stamped for cell in column_of(rows, each.column)))
    clocks = {match[0] for cell in cells[-5000:] if (match := re.search(r"\d:\d", cell))}
    return date_order(job.each(cells), len(clocks) > 4 or "hour" in calendar.pieces, job)


def times_in(calendar: Calendar, rows: Sequence[Row], order: str, utc: bool, job: Job) -> Times:
    times: Times = {}
    for heading, step in job.shares(calendar.stamped):
        for slot, stamps in _column(heading, rows, order, step):
            times.setdefault(slot, _in_utc(stamps) if utc or is_utc(heading) else stamps)
    hour = calendar.pieces.get("hour")
    for slot, stamps in _from_pieces(calendar.pieces, rows):
        times.setdefault(slot, _in_utc(stamps) if utc or (hour and is_utc(hour)) else stamps)
    return times


def _in_utc(stamps: list[Stamp]) -> list[Stamp]:
    return [Stamp(day, seconds, offset or 0, whole_month) for day, seconds, offset, whole_month in stamps]


def _column(
    heading: Heading, rows: Sequence[Row], order: str, job: Job
) -> Iterator[tuple[Slot, list[Stamp]]]:
    cells, reader = _undashed(column_of(rows, heading.column)), stamp_reader(order)
    if not any(cells):
        return
    distinct = job.each(list(dict.fromkeys(cells)))
    known = {cell: stamps_of_number(cell) if is_number(cell) else reader(cell) for cell in distinct}
    read = [known[cell] for cell in cells]
    shape = shape_of(next(filter(None, read), ()))
    if odd := {cell for cell, stamps in known.items() if not stamps or shape_of(stamps) != shape}:
        for index in (index for index, cell in enumerate(cells) if cell in odd):
            # A day's date is often written only beside its first time.
            if cells[index] or not index or read[index - 1][0].seconds or not _has_clock(rows[index]):
                place = f"Line {rows[index].line}, column {heading.letter},"
                raise Refused(f"{place} has no date or time like the others.")
            read[index] = read[index - 1]
    for position, slot in enumerate(slots_of(heading, shape)):
        yield slot, [each[position] for each in read]


def _has_clock(row: Row) -> bool:
    return any(re.match(r"\d\d?:\d\d", cell) for cell in row.cells)


def _undashed(cells: list[str]) -> list[str]:
    """`04:00-05:00` is an hour, or else a time with its offset. An offset hardly changes down a column."""
    tails = {cell[-5:] for cell in cells if cell[-6:-5] in "- " and _DASHED.search(cell)}
    if len(tails) > 2 or any(not tail.endswith(":00") or tail < "04" for tail in tails):
        return [_DASHED.sub(" to ", cell) for cell in cells]
    return cells


def _from_pieces(pieces: dict[str, Heading], rows: Sequence[Row]) -> Iterator[tuple[Slot, list[Stamp]]]:
    def read(make: Callable[..., Stamp | None], *names: str) -> list[Stamp]:
        columns = [
            column_of(rows, pieces[name].column) if name in pieces else [""] * len(rows) for name in names
        ]
        keys = list(zip(*columns, strict=True))
        known = {key: stamp for key in set(keys) if (stamp := make(*key))}
        for row, key in zip(rows, keys, strict=True):
            if key not in known:
                raise Refused(f"The {' and '.join(names)} of line {row.line} make no date or time.")
        return [known[key] for key in keys]

    if "day" in pieces:
        yield Slot("date", "plain"), read(_pieced_date, "year", "month", "day")
    elif "year" in pieces:
        yield Slot("month", "plain"), read(_pieced_month, "year", "month")
    if "hour" in pieces:
        yield slots_of(pieces["hour"], ("clock",))[0], read(_pieced_clock, "hour", "minute")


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
