"""What a check of real bills finds."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Literal, NamedTuple

from bill_estimator.checking.repricing import Figures, Names, RatedService
from bill_estimator.figures import ZERO, added
from bill_estimator.phrases import Phrase
from bill_estimator.rating.estimate import Estimate, Service

_MOST_PLACES = 10

CauseKind = Literal["charge", "constant", "tax", "choice", "location", "terms", "earlier_rates", "rounding"]


@dataclass(frozen=True)
class Cause:
    """What would bring the estimate to the amount billed, to the cent."""

    kind: CauseKind
    text: Phrase  # not a sentence: "sales tax of 7%"
    on_sheet: bool = False  # the charge is one that the code's rate sheet prints

    def __hash__(self) -> int:
        return hash(self.in_english)

    @cached_property
    def in_english(self) -> str:
        return str(self.text)


class Source(NamedTuple):
    """A row of the export. Its cells can hold a name and an account, and must never be logged or stored."""

    tab: str  # blank unless several tabs were read
    line: int
    cells: Sequence[str]

    @property
    def place(self) -> str:
        return f"{self.tab}, line {self.line}" if self.tab else f"Line {self.line}"


def places(sources: Sequence[Source]) -> str:
    """`Lines 3, 7`, and of a long list only the first few."""
    first, more = sources[:_MOST_PLACES], len(sources) - _MOST_PLACES
    if len(first) == 1 or first[0].tab:
        listed = "; ".join(source.place for source in first)
    else:
        listed = f"Lines {', '.join(str(source.line) for source in first)}"
    return f"{listed} and {more:,} more" if more > 0 else listed


class Billed(NamedTuple):
    """A row that could be read."""

    source: Source
    rated_service: RatedService
    amount: Decimal
    partners: tuple[Service, ...] = ()  # the account's other services, where they change this one's price

    @property
    def code(self) -> str:
        return self.rated_service.pricer.schedule.code

    @property
    def agrees(self) -> bool:
        return self.amount == self.rated_service.total

    def estimate(self) -> Estimate:
        pricer = self.rated_service.pricer
        return Estimate(
            pricer.day, (pricer.service(self.rated_service.inputs), *self.partners), pricer.provider
        )


class DifferingBill(NamedTuple):
    billed: Billed
    estimated: Decimal
    cause: Cause | None = None

    @property
    def amount(self) -> Decimal:
        return self.billed.amount - self.estimated

    def estimate(self) -> Estimate:
        return self.billed.estimate()


class NotRated(NamedTuple):
    source: Source
    reason: str
    read: Billed | Estimate | None = None  # as much of it as could be read

    def estimate(self) -> Estimate | None:
        return self.read.estimate() if isinstance(self.read, Billed) else self.read


class Dollars(NamedTuple):
    """What was billed above the rates and below them. Neither is negative, and neither offsets the other."""

    over: Decimal
    under: Decimal

    @classmethod
    def of(cls, differences: Iterable[DifferingBill]) -> "Dollars":
        amounts = [each.amount for each in differences]
        return cls(added(each for each in amounts if each > 0), added(-each for each in amounts if each < 0))


@dataclass(frozen=True)
class Group:
    """The differences of one code in one month."""

    code: str
    month: date
    differences: tuple[DifferingBill, ...]  # the largest first

    @cached_property
    def dollars(self) -> Dollars:
        return Dollars.of(self.differences)

    @cached_property
    def causes(self) -> list[tuple[Cause | None, int]]:
        """The commonest first, and last the rows that have none."""
        counts = Counter(each.cause for each in self.differences)
        return sorted(counts.items(), key=lambda each: (each[0] is None, -each[1]))


@dataclass(frozen=True)
class Implied:
    """The value that a month's bills give to a current charge, or to the sum of several."""

    month: date
    charges: Names
    times: tuple[Decimal, ...]  # how often each counts: a charge per therm, ten times in a sum per Dth
    value: Decimal
    in_force: Decimal | None
    bills: tuple[Billed, ...]  # those that bear it out
    out_of: int
    confirmed: bool  # by bills of different sizes. One bill alone fits some figure, whatever its amount
    resting_on: Names = ()  # charges on the same quantity, whose stored values were taken to be right
    would_break: int = 0  # bills that agree now, and would differ once it is stored

    @property
    def codes(self) -> list[str]:
        """Those of the bills that bear it out."""
        return sorted({bill.code for bill in self.bills})

    @property
    def figures(self) -> Figures:
        """To rate with. Where only a sum is known, all of it goes to the first charge."""
        return dict.fromkeys(self.charges, ZERO) | {self.charges[0]: self.value / self.times[0]}


@dataclass(frozen=True)
class Checked:
    provider: str
    columns: Mapping[str, int]  # those that were used, by role
    header: Sequence[str]
    agreeing: tuple[Billed, ...]
    groups: tuple[Group, ...]  # the largest first
    not_rated: tuple[NotRated, ...]
    implied: tuple[Implied, ...]
    remarks: tuple[str, ...] = ()  # on what was passed over
    tabs: tuple[str, ...] = ("",)  # those that were read, in order
    months: tuple[date, ...] = ()  # of the rows that could be read
    repeated: tuple[tuple[Billed, ...], ...] = ()  # each bill that stands more than once

    @property
    def differences(self) -> list[DifferingBill]:
        return [each for group in self.groups for each in group.differences]

    @property
    def dollars(self) -> Dollars:
        return Dollars.of(self.differences)

    @property
    def differing(self) -> int:
        return sum(len(group.differences) for group in self.groups)

    @property
    def rows(self) -> int:
        return len(self.agreeing) + self.differing + len(self.not_rated)

    def heading(self, role: str) -> str:
        at = self.columns.get(role, len(self.header))
        return self.header[at] if at < len(self.header) else ""

    def cell(self, source: Source, role: str) -> str:
        return source.cells[self.columns[role]] if role in self.columns else ""
