"""What the kinds of charge share, and the terms in which each describes itself."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from bill_estimator.parsing.dates import MONTHS
from bill_estimator.parsing.fields import Flag, Price, Record, Whole

Need = Literal["input", "number", "use", "flag", "choice", "current", "charge", "code"]
References = Iterator[tuple[Need, str]]
Steps = tuple[str | int, ...]

ALL_YEAR = tuple(range(1, 13))


class Printed(NamedTuple):
    """A figure that an ordinance prints, and so may change."""

    path: Steps  # from the charge down to the figure
    part: str  # follows the charge's label, where the charge has several
    unit: str
    value: Decimal
    is_bound: bool = False  # it says where a price starts or stops, and is not money


class Described(NamedTuple):
    """What a rate sheet says of a charge besides its figures."""

    price: str = ""  # in place of a figure that the sheet does not print
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AnyCharge(Record):
    """Every kind also has `references`, `faults`, `figures` and `described`.

    None of them has a default here, so that mypy names a kind that lacks one.
    """

    label: str  # also the name by which other charges refer to this one
    quantity: str = ""  # an input or a worked-out quantity; without one, the charge is billed once
    unit: str = ""  # where it is not the quantity's own
    when: str = ""  # billed only when this flag is set
    unless: str = ""
    one_time: Flag = False
    months: tuple[Whole, ...] = ()  # its season: billed only on bills dated in these

    def is_billed_in(self, month: int) -> bool:
        return not self.months or month in self.months


@dataclass(frozen=True)
class Negotiated(Record):
    """An agreed price that stands in for the sheet's on part of the quantity."""

    input: str
    on: str
    up_to: str = ""  # an input that, when given, limits that part further
    floor: Price = Decimal(0)

    def references(self) -> References:
        yield from needs("number", self.input, self.on)
        yield from may_need("number", self.up_to)


def season_name(months: Collection[int], letters: int | None = None) -> str:
    """`October to May`, or `April, July to August`. Nothing for the whole year."""
    spans = []
    for first in sorted(month for month in set(months) if (month - 1 or 12) not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        spans.append(" to ".join(dict.fromkeys(MONTHS[each - 1][:letters] for each in (first, last))))
    return ", ".join(spans)


def needs(need: Need, *names: str) -> References:
    return ((need, name) for name in names)


def may_need(need: Need, *names: str) -> References:
    """Those of `names` that are given: these keys may be left out."""
    return ((need, name) for name in names if name)
