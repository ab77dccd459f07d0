"""A rated bill. Every total is worked out from the rounded lines, so the two cannot disagree.

A saved estimate keeps its bill in this shape: a field that is added here needs a default.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from bill_estimator.figures import added, all_added
from bill_estimator.parsing.fields import Record
from bill_estimator.phrases import Phrase
from bill_estimator.rating.estimate import Customer
from bill_estimator.rating.notes import ChargeUsed, Notice
from bill_estimator.tariff.catalog import UTILITIES, Utility

# Programs written for 1.0.0 import `ChargeUsed` and `Notice` from here.
__all__ = [
    "Bill",
    "ChargeUsed",
    "Line",
    "Meaning",
    "Notice",
    "Quote",
    "Range",
    "Seasons",
    "ServiceBill",
    "line_figures",
]


@dataclass(frozen=True)
class Line(Record):
    """`quantity` × `rate` rounds to `amount`, unless the line is no such product or is not set."""

    label: Phrase
    amount: Decimal | None
    quantity: Decimal | None = None
    unit: str = ""
    rate: Decimal | None = None
    one_time: bool = False
    source: Phrase | None = None
    explanation: Phrase | None = None
    current_charges: tuple[str, ...] = ()
    awaits_price: bool = False  # it is not set, and will be quantity × its current charges and nothing else


@dataclass(frozen=True)
class Meaning(Record):
    """A few words that explain a charge's label, an input's label or a unit."""

    word: str
    text: Phrase


@dataclass(frozen=True)
class ServiceBill(Record):
    code: str
    utility: Utility
    title: Phrase
    book: Phrase
    source: Phrase  # the book and the code
    facts: tuple[Phrase, ...]
    lines: tuple[Line, ...]
    usage: dict[str, Decimal] = field(default_factory=dict)  # the month's figures, by input
    words: tuple[Phrase, ...] = ()  # only a quote from 1.1.0 has these, and they are not printed
    terms: tuple[Phrase, ...] = ()  # what its schedule commits the customer to
    due_at_request: Decimal | None = None  # for a single sale, what is paid beforehand
    service_type: Phrase | None = None  # `home (5A)`: the title in a customer's words
    area: Phrase | None = None
    meanings: tuple[Meaning, ...] = ()

    @property
    def monthly_lines(self) -> tuple[Line, ...]:
        return tuple(line for line in self.lines if not line.one_time)

    @property
    def priced_so_far(self) -> Decimal:
        return added([line.amount for line in self.lines if not line.one_time])

    @property
    def subtotal(self) -> Decimal | None:
        return all_added([line.amount for line in self.lines if not line.one_time])


@dataclass(frozen=True)
class Range(Record):
    """What four in five homes like a described one pay. `text` says so, and a quote keeps it."""

    low: Decimal
    high: Decimal
    text: Phrase

    @property
    def is_wide(self) -> bool:
        """False where all the usage was typed, so that there is no range to print."""
        return self.low != self.high


@dataclass(frozen=True)
class Seasons(Record):
    """A described home's twelve bills in brief: their average, and the lowest and highest."""

    average: Decimal
    lowest: Decimal
    lowest_in: date
    highest: Decimal
    highest_in: date
    by_utility: dict[Utility, Decimal] = field(default_factory=dict)  # each one's part of the average


@dataclass(frozen=True)
class Bill(Record):
    provider: str
    provider_name: str
    bill_date: date
    customer: Customer
    services: tuple[ServiceBill, ...]
    other_items: tuple[Line, ...]
    charges: tuple[ChargeUsed, ...]
    notices: tuple[Notice, ...]
    range: Range | None = None
    seasons: Seasons | None = None  # where its usage comes from a home's description

    @property
    def lines(self) -> Iterator[Line]:
        for service in self.services:
            yield from service.lines
        yield from self.other_items

    @property
    def missing(self) -> tuple[ChargeUsed, ...]:
        return tuple(charge for charge in self.charges if charge.value is None)

    @property
    def complete(self) -> bool:
        return not self.missing

    @property
    def priced_so_far(self) -> Decimal:
        return added([line.amount for line in self.lines if not line.one_time])

    @property
    def total(self) -> Decimal | None:
        """The monthly total, without the one-time lines."""
        return self.priced_so_far if self.complete else None

    @property
    def parts(self) -> dict[Utility | None, Decimal | None]:
        """What each of its utilities costs, if that is known, and under None any other monthly items."""
        subtotals: dict[Utility | None, list[Decimal | None]] = {each: [] for each in (*UTILITIES, None)}
        for service in self.services:
            subtotals[service.utility].append(service.subtotal)
        subtotals[None] += [line.amount for line in self.other_items if not line.one_time]
        return {part: all_added(amounts) for part, amounts in subtotals.items() if amounts}

    @property
    def one_time_total(self) -> Decimal:
        return added(line.amount for line in self.lines if line.one_time)


@dataclass(frozen=True)
class Quote(Record):
    """A bill as the customer was told it."""

    quoted_on: date
    bill: Bill

    def agrees_with(self, fresh: Bill | None) -> bool:
        """Whether rating the estimate again gives the same figures."""
        return fresh is not None and line_figures(fresh.lines) == line_figures(self.bill.lines)


def line_figures(lines: Iterable[Line]) -> list[tuple[Decimal | None, ...]]:
    return [(line.quantity, line.rate, line.amount) for line in lines]
