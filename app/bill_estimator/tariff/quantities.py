"""The kinds of quantity that a sheet works out from its inputs before anything is priced."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

from bill_estimator.parsing.fields import Amount, ByKind, Flag, Record, Whole


@dataclass(frozen=True, kw_only=True)
class _Quantity(Record):
    name: str
    unit: str


@dataclass(frozen=True, kw_only=True)
class Demand(_Quantity):
    """Billing demand: metered demand adjusted for power factor, but never below the contract or the floor."""

    kind: Literal["demand"]
    of: str
    power_factor: str
    target_percent: Amount
    places: Whole
    adjust_above: Amount = Decimal(0)
    floor: Amount = Decimal(0)
    not_below: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Total(_Quantity):
    """Inputs added up, each with its weight: a guest room is half a unit, a dekatherm is ten therms."""

    kind: Literal["total"]
    weights: dict[str, Amount]
    above_zero: Flag = False
    at_least: Amount = Decimal(0)
    at_most: Amount | None = None


@dataclass(frozen=True, kw_only=True)
class Greatest(_Quantity):
    kind: Literal["greatest"]
    weights: dict[str, Amount]


@dataclass(frozen=True, kw_only=True)
class Remainder(_Quantity):
    """A whole less a part of it that is charged otherwise."""

    kind: Literal["remainder"]
    of: str
    less: str


@dataclass(frozen=True, kw_only=True)
class Capped(_Quantity):
    """Use that is billed only up to the greater of a fixed limit and another input."""

    kind: Literal["capped"]
    of: str
    limit: Amount
    or_up_to: str


@dataclass(frozen=True, kw_only=True)
class Equivalents(_Quantity):
    """A number of units, each counted at its rating but as no less than one."""

    kind: Literal["equivalents"]
    of: str
    rating: str


@dataclass(frozen=True, kw_only=True)
class Use(_Quantity):
    """For a rider: the use of whichever schedule it rides on, in the unit of the input `of`.

    Time of use has its kWh in three parts, and large gas customers have dekatherms. A cap holds here too.
    """

    kind: Literal["use"]
    of: str


@dataclass(frozen=True, kw_only=True)
class Rounded(_Quantity):
    """Use that is billed in whole steps of `to`. To the nearest, a half goes up."""

    kind: Literal["rounded"]
    of: str
    to: Amount = Decimal(1)
    direction: Literal["up", "down", "nearest"] = "nearest"


Quantity = Annotated[Demand | Total | Greatest | Remainder | Capped | Equivalents | Use | Rounded, ByKind()]
