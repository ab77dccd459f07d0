"""The columns that say when: which they are, and what they say in each row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import date_of, month_number
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job, NoUsage
from bill_estimator.usage.table.dates.date_cells import ORDERS, Stamp, numbered_stamp, stamps_in
from bill_estimator.usage.table.dates.date_order import date_order
from bill_estimator.usage.table.headings import TIME, Heading, any_word

# `issued` is the date of the bill, which serves as its end only where nothing else does.
Side = Literal["start", "end", "plain", "issued"]
Kind = Literal["date", "clock", "month"]

_SIDES: dict[Side, re.Pattern[str]] = {
    "start": any_word(r"start(ing|s|date|time)?|begin(ning|s)?|from|previous|prior|prev|last read\w*|hb"),
    "end": any_word(r"end(ing|s|ed|date|time)?|to|through|thru|until|stop|he"),
    "issued": any_word(r"bill(ed|ing|date)?|statement|invoice|issued?|read(ing|date)?"),
}
_UNRELATED = any_word(
    r"due|paid|payment|next|updated|revision|revised|created|modified|downloaded|peak|demand|max|posted"
)
_PIECES = {
    "year": r"(bill(ing)? )?(year|yr)",
    "month": r"(bill(ing)? |usage )?(month|mo)",
    "day": r"day( of month)?",
    "hour": r"(start |end )?(hour|hr|he|hb)( (of day|ending|end|beginning|starting|start))?"
    r"( [ecmp][sdp]?t| utc)?",
    "minute": r"min(ute)?",
}
_DASHED = re.compile(r"(?<=:\d\d) ?- ?(?=\d\d:\d\d$)")


class Slot(NamedTuple):
    kind: Kind
    side: Side


Times = dict[Slot, list[Stamp]]


@dataclass(frozen=True, repr=False)
class Calendar:
    stamped: list[Heading]  # whose cells are dates, times or ranges
    pieces: dict[str, Heading]  # whose cells are a bare year, month, day, hour or minute

    @property
    def columns(self) -> list[int]:
        return sorted(each.column for each in (*self.stamped, *self.pieces.values()))


def calendar_of(headings: Sequence[Heading], sample: Sequence[Row]) -> Calendar:
    stamped: list[Heading] = []
    pieces: dict[str, Heading] = {}
    for heading in headings:
        cells = [cell for row in sample if (cell := row.cell(heading.column))]
        if _UNRELATED.search(heading.words) or heading.role in ("meter", "length"):
            continue
        if 2 * sum(any(_read(cell, heading, order) for order in ORDERS) for cell in cells) >= max(
            1, len(cells)
        ):
            stamped.append(heading)
        elif 2 * sum(cell.isdigit() or bool(month_number(cell)) for cell in cells) >= max(1, len(cells)):
            pieces |= {name: heading for name, form in _PIECES.items() if re.fullmatch(form, heading.words)}
    if not stamped and not {"year", "month"} <= pieces.keys():
        raise NoUsage("It has no column of dates that can be read. Each date needs its year.")
    return Calendar(stamped, pieces)


def _read(cell: str, heading: Heading, order: str) -> tuple[Stamp, ...]:
    if not cell.replace(".", "", 1).replace(",", "", 1).isdigit():
        return stamps_in(cell, order)
    # A bare number is a date only under a heading that says so.
    if not TIME.search(heading.words) or (
        heading.role != "unknown" and not re.search("date|time|month", heading.words)
    ):
        return ()
    stamp = numbered_stamp(cell)
    return (stamp,) if stamp else stamps_in(cell, order)


def order_of(calendar: Calendar, rows: Sequence[Row], job: Job) -> str:
    cells = dict.fromkeys(row.cell(each.column) for each in calendar.stamped for row in rows)
    clocks = {match[0] for cell in list(cells)[-5000:] if (match := re.search(r"\d:\d\d", cell))}
    return date_order(job.each(list(cells)), len(clocks) > 4 or "hour" in calendar.pieces, job)


def times_in(calendar: Calendar, rows: Sequence[Row], order: str, utc: bool, job: Job) -> Times:
    """Of two columns that say the same kind of thing, the first is used."""
    times: Times = {}
    # A time that is known to be UTC, or a read date, is surer than what stands beside it.
    ranked = sorted(calendar.stamped, key=lambda each: not re.search("read|utc|gmt", each.words))
    for heading, step in job.shares(ranked):
        for slot, stamps in _column(heading, rows, order, step):
            times.setdefault(slot, _in_utc(stamps, heading, utc))
    for slot, stamps in _from_pieces(calendar.pieces, rows):
        times.setdefault(slot, _in_utc(stamps, calendar.pieces.get("hour"), utc))
    return times


def _in_utc(stamps: list[Stamp], heading: Heading | None, utc: bool) -> list[Stamp]:
    if not utc and not (heading and re.search(r"\b(utc|gmt)\b", heading.words)):
        return stamps
    return [stamp._replace(offset=stamp.offset or 0) for stamp in stamps]


def _side(heading: Heading) -> Side:
    return next((side for side, pattern in _SIDES.items() if pattern.search(heading.words)), "plain")


def _column(
    heading: Heading, rows: Sequence[Row], order: str, job: Job
) -> Iterator[tuple[Slot, list[Stamp]]]:
    cells = _undashed([row.cell(heading.column) for row in rows])
    known = {cell: _read(cell, heading, order) for cell in job.each(list(dict.fromkeys(cells)))}
    read = [known[cell] for cell in cells]
    if not any(cells):
        return
    shape = _shape(next(filter(None, read), ()))
    for index, row in enumerate(rows):
        # A day's date is often written only beside its first time.
        if not cells[index] and index and read[index - 1][0].seconds is None and _has_clock(row):
            read[index] = read[index - 1]
        if not read[index] or _shape(read[index]) != shape:
            raise Refused(f"Line {row.line}, column {heading.letter}, has no date or time like the others.")
    sides: tuple[Side, ...] = ("start", "end") if len(shape) == 2 else (_side(heading),)
    for position, (kind, side) in enumerate(zip(shape, sides, strict=True)):
        if kind == "date" and len(shape) == 1 and re.fullmatch(_PIECES["month"], heading.words):
            yield Slot("month", "plain"), [stamps[0] for stamps in read]
        else:
            yield (
                Slot(kind, "plain" if kind != "date" and side == "issued" else side),
                [each[position] for each in read],
            )


def _has_clock(row: Row) -> bool:
    return any(re.match(r"\d\d?:\d\d", cell) for cell in row.cells)


def _shape(stamps: tuple[Stamp, ...]) -> tuple[Kind, ...]:
    return tuple(
        ["clock" if each.day is None else "month" if each.whole_month else "date" for each in stamps]
    )


def _undashed(cells: list[str]) -> list[str]:
    """`04:00-05:00` is an hour, or else a time with its offset. An offset hardly changes down a column."""
    tails = {cell[-5:] for cell in cells if _DASHED.search(cell)}
    if len(tails) > 2 or any(not tail.endswith(":00") or tail < "04" for tail in tails):
        return [_DASHED.sub(" to ", cell) for cell in cells]
    return cells


def _from_pieces(pieces: dict[str, Heading], rows: Sequence[Row]) -> Iterator[tuple[Slot, list[Stamp]]]:
    if {"year", "month"} <= pieces.keys():
        yield (
            Slot("date" if "day" in pieces else "month", "plain"),
            [_pieced_date(pieces, row) for row in rows],
        )
    if "hour" in pieces:
        clocks = [_pieced_clock(pieces, row) for row in rows]
        yield Slot("clock", _side(pieces["hour"])), clocks


def _pieced_date(pieces: dict[str, Heading], row: Row) -> Stamp:
    year, month, day = (
        row.cell(pieces[name].column) if name in pieces else "1" for name in ("year", "month", "day")
    )
    if found := date_of(year, month, day):
        return Stamp(found, whole_month="day" not in pieces)
    raise Refused(f"Line {row.line} has a year, month or day that makes no date.")


def _pieced_clock(pieces: dict[str, Heading], row: Row) -> Stamp:
    hour = row.cell(pieces["hour"].column)
    minute = row.cell(pieces["minute"].column) if "minute" in pieces else "0"
    if re.fullmatch(r"[0-9]{3,4}", hour):
        hour, minute = hour[:-2], hour[-2:]
    if stamps := stamps_in(f"{hour}:{minute:0>2}", ""):
        return stamps[0]
    raise Refused(f"Line {row.line} has an hour or minute that makes no time of day.")
