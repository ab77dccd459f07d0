"""Readings as every kind of file hands them on, before they are checked and added up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, tzinfo
from decimal import Decimal
from itertools import groupby, pairwise
from statistics import median_low
from typing import Literal, NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.parsing.units import Unit, Utility
from bill_estimator.tables.headings import Channel
from bill_estimator.usage.zone import DAY, HOUR

Grain = Literal["hours", "days", "bills"]


class Reading(NamedTuple):
    start: int  # seconds since 1970
    end: int  # the first second after it
    value: Decimal
    estimated: bool
    line: int
    month: date | None = None  # where a bill states its own


@dataclass(repr=False)
class Series:
    """One figure of one meter."""

    meter: tuple[str, ...]  # tells meters apart. It can hold account numbers, so it is never shown
    figure: Channel
    unit: Unit | None
    utility: Utility | None
    readings: list[Reading]
    zone: tzinfo
    place: str = ""  # tells apart the files of a zip, and the tables of a file
    source: str = ""  # for messages: the column, or the kind of reading
    unit_text: str = ""  # for messages: where the file seems to name a unit that is not known
    part: tuple[str, str] = ("", "")  # the time of use and the tier, if it is not the whole figure
    by_clock: bool = False  # whether its times are a wall clock's, with no zone


def grain_of(readings: Sequence[Reading]) -> Grain:
    usual = median_low(reading.end - reading.start for reading in readings)
    return "hours" if usual <= HOUR else "days" if usual <= DAY + HOUR else "bills"


def lengths_between(instants: Iterable[int], *, ending: bool = False) -> dict[int, int]:
    """How long the reading at each instant lasts, for files that do not say. A gap stays a gap."""
    ordered = sorted(set(instants), reverse=ending)
    steps = [abs(later - earlier) for earlier, later in pairwise(ordered)]
    if not steps:
        raise Refused("It has readings for only one moment, and does not say how long they last.")
    usual = median_low(steps)
    # Days and months vary in length, and intervals do not.
    longest = usual if usual < DAY - HOUR else usual + usual // 3
    lengths: list[int] = []
    for step, run in groupby(steps):
        count = len(list(run))
        # A whole day at another pace is a change of meter, not a row of gaps.
        steady = step <= HOUR and count * step >= DAY - HOUR
        lengths += [step if steady or step <= longest else usual] * count
    return dict(zip(ordered, [*lengths, lengths[-1]], strict=True))


def only_rises(values: Sequence[Decimal]) -> bool:
    """Whether these are the numbers on a meter's dials, rather than what was used between them."""
    ordered = list(values)
    return len(set(ordered)) > 1 and sorted(ordered) in (ordered, ordered[::-1])
