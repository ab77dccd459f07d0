"""What a usage file turns into, and the questions that it can raise on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import reduce

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.parsing.units import Utility
from bill_estimator.tables.roles import SeenColumn
from bill_estimator.tariff.rates import DEFAULT_PROVIDER


@dataclass(frozen=True)
class Period:
    """A bill, or a calendar month of interval readings."""

    start: date
    end: date  # the last day, inclusive
    usage: Decimal
    whole: bool  # False for a part month, a month with gaps, or a bill that is not about a month long
    month: date  # the first day of the calendar month that it stands for
    figures: Mapping[str, Decimal] = field(default_factory=dict)  # by the names of the schedules' inputs
    estimated: bool = False


@dataclass(frozen=True)
class Meter:
    utility: Utility
    unit: str  # kWh, therms, or what the provider bills water in: ccf or kgal
    total: Decimal
    periods: tuple[Period, ...]  # oldest first
    from_intervals: bool


@dataclass(frozen=True)
class UsageNotice:
    kind: str
    text: str


@dataclass(frozen=True)
class Usage:
    meters: tuple[Meter, ...]
    notices: tuple[UsageNotice, ...]


@dataclass(frozen=True)
class HourlyLoad:
    """The kWh of consecutive hours, the first of which begins at `start`, an aware time on the hour."""

    start: datetime
    kwh: Sequence[Decimal]
    # The same as whole numbers of the load's last decimal place: as exact, and several times quicker to add.
    places: int = field(init=False)
    steps: Sequence[int] = field(init=False)

    def __post_init__(self) -> None:
        places = max(0, -int(reduce(EXACT.add, self.kwh, Decimal(0)).as_tuple().exponent))
        object.__setattr__(self, "places", places)
        object.__setattr__(self, "steps", [int(each.scaleb(places, EXACT)) for each in self.kwh])

    def in_kwh(self, steps: int) -> Decimal:
        return EXACT.scaleb(steps, -self.places)


@dataclass(frozen=True)
class Answers:
    """What the clerk has said about a file. A blank is a question not yet answered."""

    unit: str = ""
    utility: str = ""
    heat_factor: str = ""
    column: str = ""
    date_order: str = ""
    decimal_mark: str = ""
    roles: tuple[str, ...] = ()  # such as `date=B`, or `usage=2:C` in the second table alone
    provider: str = DEFAULT_PROVIDER  # whose time zone, peak hours and unit of water
    bill_date: date = date.max  # the office's heat factor is the latest up to this


def answers_from(given: Mapping[str, str | None], roles: Sequence[str], provider: str, day: date) -> Answers:
    """`given` are by the `field` of each `Question`."""
    names = ("unit", "utility", "heat_factor", "column", "date_order", "decimal_mark")
    unit, utility, factor, column, order, mark = (given.get(name) or "" for name in names)
    return Answers(unit, utility, factor, column, order, mark, tuple(roles), provider, day)


@dataclass(repr=False, eq=False)
class SeenTable:
    """What was made of one table, even if it then could not be read. It is shown, and never stored."""

    number: int
    place: str
    columns: list[SeenColumn] = field(default_factory=list)
    with_figures: set[int] = field(default_factory=set)
    trouble: Refused | None = None
    choices: dict[str, dict[int, str]] = field(default_factory=dict)  # the roles that each answer would give

    def take(self, roles: Mapping[int, str]) -> None:
        self.columns = [replace(each, role=roles.get(each.index, each.role)) for each in self.columns]
