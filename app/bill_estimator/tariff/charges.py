"""The closed set of charge kinds that every schedule is made of. `rating.service` prices them."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Literal

from bill_estimator.parsing.fields import Amount, ByKind, Code, Day, Flag, Price, Record, Whole


@dataclass(frozen=True, kw_only=True)
class _Charge(Record):
    label: str  # also the name by which other charges refer to this one
    quantity: str = ""  # an input or a worked-out quantity; without one, the charge is billed once
    unit: str = ""  # where it is not the quantity's own
    when: str = ""  # billed only when this flag is set
    unless: str = ""
    one_time: Flag = False


@dataclass(frozen=True)
class Negotiated(Record):
    """An agreed price that stands in for the sheet's on part of the quantity."""

    input: str
    on: str
    up_to: str = ""  # an input that, when given, limits that part further
    floor: Price = Decimal(0)


@dataclass(frozen=True)
class Doubt(Record):
    """Another figure that the source suggests. The bill uses the printed one and gives the difference."""

    rate: Price
    note: str


@dataclass(frozen=True)
class Decrement(Record):
    input: str
    rate: Price
    assumed_through: Day


@dataclass(frozen=True, kw_only=True)
class Rate(_Charge):
    """A quantity at the sheet's rate."""

    kind: Literal["rate"]
    rate: Price
    credit: Flag = False
    replaced_by: str = ""  # a current charge, under a cost adjustment clause
    waived_with: tuple[Code, ...] = ()
    to_tenants_when: str = ""
    negotiated: Negotiated | None = None
    decrement: Decrement | None = None
    doubt: Doubt | None = None


@dataclass(frozen=True)
class Block(Record):
    above: Amount
    rate: Price
    up_to: Amount | None = None


@dataclass(frozen=True, kw_only=True)
class Blocks(_Charge):
    kind: Literal["blocks"]
    blocks: tuple[Block, ...]
    negotiated: Negotiated | None = None


@dataclass(frozen=True, kw_only=True)
class Table(_Charge):
    """A rate picked by a choice (the tap size), or one line for each thing counted (lamps, poles)."""

    kind: Literal["table"]
    by: str
    rates: dict[str, Price]
    to_tenants_when: str = ""


@dataclass(frozen=True, kw_only=True)
class Current(_Charge):
    """A quantity at the sum of current charges."""

    kind: Literal["current"]
    charges: tuple[str, ...]
    plus: Price = Decimal(0)
    months: tuple[Whole, ...] = ()
    negotiated: Negotiated | None = None


@dataclass(frozen=True, kw_only=True)
class Agreed(_Charge):
    """A quantity at a price that is typed on the service, such as a contract's surcharge."""

    kind: Literal["agreed"]
    price: str
    needed: Flag = False  # the price must be given whenever there is a quantity
    at_most: Price | None = None


@dataclass(frozen=True, kw_only=True)
class Minimum(_Charge):
    """Tops the charges named in `of` up to quantity × a rate: its own, another charge's or a typed one."""

    kind: Literal["minimum"]
    of: tuple[str, ...]
    rate: Price | None = None
    rate_of: str = ""
    price: str = ""
    due_at_request: Flag = False


@dataclass(frozen=True, kw_only=True)
class Credit(_Charge):
    """A credit at a current charge, which stops at the lines billed in the same unit."""

    kind: Literal["credit"]
    charge: str


@dataclass(frozen=True, kw_only=True)
class Percent(_Charge):
    """A typed percentage of the charges named in `of`."""

    kind: Literal["percent"]
    of: tuple[str, ...]
    percent: str


@dataclass(frozen=True, kw_only=True)
class Balancing(_Charge):
    """Transported gas: a deficiency in receipts is sold to the customer, and a surplus is bought back."""

    kind: Literal["balancing"]
    receipts: str
    supply: tuple[str, ...]
    plus: Price
    or_price: str
    deficiency_percent: Amount
    surplus_charge: str
    surplus_percent: Amount


@dataclass(frozen=True)
class Pollutant(Record):
    allowance: Amount
    rate: Price


@dataclass(frozen=True, kw_only=True)
class Strength(_Charge):
    """The surcharge on strong waste. `pounds` is the weight of 1 mg/l in one unit of the quantity."""

    kind: Literal["strength"]
    pounds: Amount
    pollutants: dict[str, Pollutant]


@dataclass(frozen=True, kw_only=True)
class FromBase(Record):
    """The base sheet's charge of this label, as it stands on the bill date."""

    kind: Literal["base"]
    label: str


Priced = Rate | Blocks | Table | Current | Agreed | Minimum | Credit | Percent | Balancing | Strength
Charge = Annotated[Priced | FromBase, ByKind()]


def current_charges(charge: object) -> tuple[str, ...]:
    match charge:
        case Current():
            return charge.charges
        case Credit():
            return (charge.charge,)
        case Balancing():
            return (*charge.supply, charge.surplus_charge)
        case Rate() if charge.replaced_by:
            return (charge.replaced_by,)
    return ()
