"""Bills side by side, matched line by line."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeVar

from bill_estimator.figures import NO_CENTS, added, money, rounded
from bill_estimator.parsing.dates import month_of
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, month_and_year, say
from bill_estimator.rating.bill import Bill, Line, ServiceBill, line_figures
from bill_estimator.rating.engine import distinct
from bill_estimator.rating.notes import Notice
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import UTILITIES, Utility

H = TypeVar("H", bound=Hashable)
Period = Literal["month", "this month", "year"]
Cause = Literal["rates", "current_charges", "usage"]


@dataclass(frozen=True)
class Side:
    title: Phrase
    bill: Bill
    slots: Sequence[Hashable]  # one for each service; equal slots on two sides are the same service
    no_rate: frozenset[Hashable] = frozenset()  # the slots that this side has no schedule for

    @cached_property
    def services(self) -> Mapping[Hashable, ServiceBill]:
        return dict(zip(self.slots, self.bill.services, strict=True))

    @property
    def utilities(self) -> set[Utility]:
        return {service.utility for service in self.bill.services}


@dataclass(frozen=True)
class Difference:
    before: Decimal
    after: Decimal
    partial: bool = (
        False  # both leave out the same unset lines, so the dollars are exact but there is no whole
    )

    @property
    def dollars(self) -> Decimal:
        return EXACT.subtract(self.after, self.before)

    @property
    def percent(self) -> Decimal | None:
        if self.partial or not self.before:
            return None
        return rounded(EXACT.divide(self.dollars * 100, abs(self.before)), 1)

    def in_words(self, period: Period = "month") -> Phrase:
        """`$12.40 more a month (5.3%)`."""
        if not self.dollars:
            return say("the same")
        amount = money(self.dollars.copy_abs())
        when = {"month": say("a month"), "this month": say("this month"), "year": say("over the year")}[
            period
        ]
        text = say("{amount} more {when}", amount=amount, when=when)
        if self.dollars < 0:
            text = say("{amount} less {when}", amount=amount, when=when)
        if self.percent is None:
            return text
        return say("{text} ({percent}%)", text=text, percent=f"{abs(self.percent):,f}")


@dataclass(frozen=True)
class Split:
    """The causes of a difference between two dates. They add up to it exactly."""

    rates: Decimal
    current_charges: Decimal
    usage: Decimal

    @property
    def parts(self) -> list[tuple[Cause, Decimal]]:
        return [("rates", self.rates), ("current_charges", self.current_charges), ("usage", self.usage)]


@dataclass(frozen=True)
class Matched:
    """One charge on every side. A side without it has 0.00, and None stands for not set."""

    label: Phrase
    amounts: tuple[Decimal | None, ...]


@dataclass(frozen=True)
class Comparison:
    question: Phrase
    sentence: Phrase
    sides: tuple[Side, ...]  # the others are compared with the first
    remarks: tuple[Phrase, ...] = ()
    split: Split | None = None
    left_out: tuple[Utility, ...] = ()  # of every side, so that none is the whole bill
    assumed: tuple[Cause, ...] = ()  # the parts of the split that are nothing only by assumption
    period: Period = "month"  # "this month", where the difference goes with the season

    @property
    def complete(self) -> bool:
        return all(side.bill.complete for side in self.sides)

    @property
    def slots(self) -> list[Hashable]:
        return list(dict.fromkeys(slot for side in self.sides for slot in side.slots))

    @property
    def notices(self) -> tuple[Notice, ...]:
        return distinct(notice for side in self.sides for notice in side.bill.notices)

    def lines(self, slot: Hashable) -> list[Matched]:
        services = [side.services.get(slot) for side in self.sides]
        return _matched([service.lines if service else () for service in services])

    def other_items(self) -> list[Matched]:
        return _matched([side.bill.other_items for side in self.sides])


def whole_side(title: Phrase, bill: Bill) -> Side:
    """Each of its services is set beside the other side's of the same utility."""
    return Side(title, bill, tuple(numbered(service.utility for service in bill.services)))


def difference(first: Side, other: Side) -> Difference | None:
    """Like for like: a service that `other` has no schedule for is left out of both."""
    shared = tuple(service for slot, service in first.services.items() if slot not in other.no_rate)
    return exact_difference([replace(first.bill, services=shared)], [other.bill])


def exact_difference(before: Sequence[Bill], after: Sequence[Bill]) -> Difference | None:
    """None if it depends on a charge that is not set. One that both sides would pay alike cancels."""
    unset = Counter(_unset(before))
    if unset != Counter(_unset(after)):
        return None
    first, second = (added(bill.priced_so_far for bill in bills) for bills in (before, after))
    return Difference(first, second, partial=bool(unset))


def _unset(bills: Sequence[Bill]) -> Iterator[Hashable]:
    """What each unset amount will turn on. Tax or a capped credit turns on the whole of its service."""
    for bill in bills:
        month = month_of(bill.bill_date)
        for service in bill.services:
            lines = [line for line in service.monthly_lines if line.amount is None]
            if all(line.awaits_price for line in lines):
                yield from ((month, str(line.label), line.current_charges, line.quantity) for line in lines)
            else:
                yield month, service.code, *map(str, service.facts), *line_figures(service.lines)


def services_changed(before: Collection[Utility], after: Collection[Utility]) -> Iterator[Phrase]:
    """For a headline: a bill that is lower for lacking a utility is no saving on the rest."""
    if gone := [say(each) for each in UTILITIES if each in before and each not in after]:
        yield say("It no longer includes {utilities}.", utilities=all_of(gone))
    if new := [say(each) for each in UTILITIES if each in after and each not in before]:
        yield say("It now includes {utilities}.", utilities=all_of(new))


def not_set(sides: Iterable[Side]) -> Phrase:
    lacking = [side.bill for side in sides if side.bill.missing]
    labels = dict.fromkeys(charge.label for bill in lacking for charge in bill.missing)
    months = tuple(map(month_and_year, dict.fromkeys(month_of(bill.bill_date) for bill in lacking)))
    return say(
        "There is no answer until these are set for {months}: {charges}.",
        months=months,
        charges=tuple(map(say, labels)),
    )


def numbered(keys: Iterable[H]) -> Iterator[tuple[H, int]]:
    """Tells equal keys apart by counting them."""
    seen: Counter[H] = Counter()
    for key in keys:
        seen[key] += 1
        yield key, seen[key]


def _matched(sides: Sequence[Sequence[Line]]) -> list[Matched]:
    labels: dict[Hashable, Phrase] = {}
    amounts: list[dict[Hashable, Decimal | None]] = []
    for side in sides:
        lines = [line for line in side if not line.one_time]
        keyed = dict(zip(numbered(str(line.label) for line in lines), lines, strict=True))
        labels |= {key: line.label for key, line in keyed.items()}
        amounts.append({key: line.amount for key, line in keyed.items()})
    return [
        Matched(label, tuple(side.get(key, NO_CENTS) for side in amounts)) for key, label in labels.items()
    ]
