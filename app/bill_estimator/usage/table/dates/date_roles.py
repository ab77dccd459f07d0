"""Which columns say when, and what each of them says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import month_number
from bill_estimator.tables.amounts import is_missing
from bill_estimator.tables.dates import EXCEL_DAY_ZERO, ORDERS, Stamp, numbered_stamp, stamps_in
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.headings import PIECES, TIME, UNRELATED, WORDS, Heading
from bill_estimator.tables.roles import UNUSED
from bill_estimator.usage.job import Job, NoUsage

# `issued` is the date of the bill, which serves as its end only where nothing else does.
Side = Literal["start", "end", "plain", "issued"]
Kind = Literal["date", "clock", "month"]

DATE_ROLES = ("date", "time", "start", "end", "year", "month", "day", "minute")


class Slot(NamedTuple):
    kind: Kind
    side: Side


@dataclass(frozen=True, repr=False)
class Calendar:
    stamped: list[Heading]  # whose cells are dates, times or ranges
    pieces: dict[str, Heading]  # whose cells are a bare year, month, day, hour or minute

    @property
    def headings(self) -> list[Heading]:
        return [*self.stamped, *self.pieces.values()]


def with_date_roles(headings: Sequence[Heading], sample: Sequence[Row]) -> list[Heading]:
    guessed = [each if each.said else replace(each, role=_guess(each, sample)) for each in headings]
    if any(each.said and each.role == "date" and _has_days(each, sample) for each in guessed):
        guessed = [_unused(each) if _has_days(each, sample) else each for each in guessed]
    needed = _calendar(guessed, sample).headings
    return [_unused(each) if each.role in DATE_ROLES and each not in needed else each for each in guessed]


def calendar_of(headings: Sequence[Heading], sample: Sequence[Row], job: Job) -> Calendar:
    calendar = _calendar(headings, sample)
    spare = [each for each in headings if each.role in DATE_ROLES and each not in calendar.headings]
    for each in spare:
        if not _stamps(each, sample) and not _is_piece(each, sample):
            raise Refused(f"Column {each.name} holds no dates or times that can be read.")
    if not calendar.stamped and "year" not in calendar.pieces:
        raise NoUsage("It has no column of dates that can be read. Each date needs its year.")
    for each in spare:
        job.notice("column", f"Column {each.name} adds nothing to the other dates, and is not used.")
    return calendar


def is_number(cell: str) -> bool:
    return cell.replace(".", "", 1).replace(",", "", 1).isdigit()


def stamps_of_number(cell: str) -> tuple[Stamp, ...]:
    stamp = numbered_stamp(cell)
    return (stamp,) if stamp else stamps_in(cell, "")


def shape_of(stamps: tuple[Stamp, ...]) -> tuple[Kind, ...]:
    return tuple(
        ["clock" if each.day is None else "month" if each.whole_month else "date" for each in stamps]
    )


def slots_of(heading: Heading, shape: tuple[Kind, ...]) -> list[Slot]:
    if len(shape) == 2:
        return [Slot(shape[0], "start"), Slot(shape[1], "end")]
    if heading.role == "month":
        return [Slot("month", "plain")]
    if heading.role in ("start", "end"):
        return [Slot(shape[0], "start" if heading.role == "start" else "end")]
    is_issued = shape == ("date",) and WORDS["issued"].search(heading.words)
    return [Slot(shape[0], "issued" if is_issued else "plain")]


def is_utc(heading: Heading) -> bool:
    return bool(re.search(r"\b(utc|gmt)\b", heading.words))


def _unused(heading: Heading) -> Heading:
    return heading if heading.said else replace(heading, role=UNUSED)


def _guess(heading: Heading, sample: Sequence[Row]) -> str:
    words = heading.words
    if UNRELATED.search(words) or heading.topic in ("meter", "length"):
        return UNUSED
    piece = next((name for name, form in PIECES.items() if re.fullmatch(form, words)), "")
    side = next((side for side in ("start", "end") if WORDS[side].search(words)), "")
    if stamps := _stamps(heading, sample, numbers=_numbers_are_dates(heading)):
        return _role_of_stamps(shape_of(stamps[0]), side, piece)
    if re.fullmatch(r"interval( (number|no|#))?", words) and len(set(_cells(heading, sample))) > 3:
        piece = "hour"  # and not each interval's length
    if piece and _is_piece(heading, sample):
        return (side or "time") if piece == "hour" else piece
    return UNUSED


def _numbers_are_dates(heading: Heading) -> bool:
    """A bare number is a date only under a heading that says so."""
    says_so = heading.topic == "unknown" or re.search("date|time|month|dt$", heading.words)
    return bool(says_so and TIME.search(heading.words))


def _role_of_stamps(shape: tuple[Kind, ...], side: str, piece: str) -> str:
    plain = "time" if shape[0] == "clock" else "date"
    if len(shape) == 2:  # a range has both sides
        return plain
    return "month" if (piece, plain) == ("month", "date") else side or plain


def _cells(heading: Heading, sample: Sequence[Row]) -> list[str]:
    """Less the blanks, and 1/1/1900, which systems write for no date."""
    cells = column_of(sample, heading.column)
    return [cell for cell in cells if not is_missing(cell) and not EXCEL_DAY_ZERO.fullmatch(cell)]


def _stamps(heading: Heading, sample: Sequence[Row], *, numbers: bool = True) -> list[tuple[Stamp, ...]]:
    """Those of the sample, if it is mostly of dates or times."""
    cells = _cells(heading, sample)
    read = {cell: _in_any_order(cell) for cell in set(cells) if numbers or not is_number(cell)}
    found = [read[cell] for cell in cells if read.get(cell)]
    return found if 2 * len(found) >= len(cells) else []


def _in_any_order(cell: str) -> tuple[Stamp, ...]:
    if is_number(cell):
        return stamps_of_number(cell)
    return next(filter(None, (stamps_in(cell, order) for order in ORDERS)), ())


def _is_piece(heading: Heading, sample: Sequence[Row]) -> bool:
    cells = _cells(heading, sample)
    fit = sum((cell.isdigit() and len(cell) <= 4) or bool(month_number(cell)) for cell in cells)
    return heading.role != "date" and 2 * fit >= max(1, len(cells))


def _has_days(heading: Heading, sample: Sequence[Row]) -> bool:
    stamps = _stamps(heading, sample) if heading.role in ("date", "start", "end") else []
    return bool(stamps and stamps[0][0].day)


class _Offer(NamedTuple):
    """What one column could give."""

    heading: Heading
    slots: list[Slot]
    has_times: bool
    is_zoned: bool
    piece: str = ""


def _calendar(headings: Sequence[Heading], sample: Sequence[Row]) -> Calendar:
    """Of two columns that say the same thing, the surer is used: the clerk's, a zoned one, a read date."""
    offers = [offer for each in headings if each.role in DATE_ROLES if (offer := _offer(each, sample))]
    offers = _on_one_clock(offers)
    offers.sort(key=lambda each: (not each.heading.said, not each.is_zoned, "read" not in each.heading.words))
    pieces = {each.piece: each.heading for each in reversed(offers) if each.piece}
    taken: set[Slot] = set()
    stamped = []
    for offer in offers:
        if not offer.piece and not taken.issuperset(offer.slots):
            taken.update(offer.slots)
            stamped.append(offer)
    if "hour" not in pieces:
        stamped = _without_a_third_date(stamped, taken)
    return Calendar([each.heading for each in stamped], _pieces_needed(pieces, taken))


def _without_a_third_date(stamped: list[_Offer], taken: set[Slot]) -> list[_Offer]:
    """A bill's start and end leave no use for the date on which it was issued."""
    if not {Slot("date", "start"), Slot("date", "end")} <= taken or Slot("clock", "plain") in taken:
        return stamped
    others = (Slot("date", "plain"), Slot("date", "issued"))
    return [each for each in stamped if each.slots[0] not in others or each.has_times]


def _pieces_needed(pieces: dict[str, Heading], taken: set[Slot]) -> dict[str, Heading]:
    """Those that make a date or a time which no other column gives."""
    needed = []
    if {"year", "month"} <= pieces.keys() and Slot(
        "date" if "day" in pieces else "month", "plain"
    ) not in taken:
        needed += ["year", "month", "day"]
    if "hour" in pieces and slots_of(pieces["hour"], ("clock",))[0] not in taken:
        needed += ["hour", "minute"]
    return {name: pieces[name] for name in needed if name in pieces}


def _offer(heading: Heading, sample: Sequence[Row]) -> _Offer | None:
    if stamps := _stamps(heading, sample):
        slots, firsts = slots_of(heading, shape_of(stamps[0])), [each[0] for each in stamps]
        # Midnights have one time of day, or two in UTC.
        has_times = len({each.seconds or 0 for each in firsts}) > min(2, max(1, len(firsts) - 1))
        if has_times and slots[0].kind == "date":
            slots += [Slot("clock", slot.side) for slot in slots]
        has_times = has_times or slots[0].kind == "clock"
        return _Offer(heading, slots, has_times, is_utc(heading) or firsts[0].offset is not None)
    if not _is_piece(heading, sample):
        return None
    is_hour = heading.role in ("time", "start", "end")
    slots = slots_of(heading, ("clock",)) if is_hour else []
    return _Offer(heading, slots, is_hour, is_utc(heading), "hour" if is_hour else heading.role)


def _on_one_clock(offers: list[_Offer]) -> list[_Offer]:
    """Times with a zone are never mixed with local ones. They win, unless the others say more."""
    zoned = [each for each in offers if each.has_times and each.is_zoned]
    local = [each for each in offers if each.has_times and not each.is_zoned]
    if not local or not any(each.slots[0].kind == "date" for each in zoned):
        return offers

    others = [each for each in offers if each not in zoned]
    has_dates = any(map(_gives_days, others))
    if has_dates and _weight(local) > _weight(zoned):
        return others
    return [each for each in offers if each in zoned or (each.heading.role == "month" and not each.piece)]


def _weight(offers: list[_Offer]) -> tuple[bool, bool]:
    """Whether the clerk chose one of them, and whether one is headed as a start or an end."""
    sides = {slot.side for each in offers for slot in each.slots}
    return any(each.heading.said for each in offers), bool(sides & {"start", "end"})


def _gives_days(offer: _Offer) -> bool:
    return offer.piece == "day" or any(slot.kind == "date" for slot in offer.slots)
