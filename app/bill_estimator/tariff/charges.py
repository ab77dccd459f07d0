"""The closed set of charge kinds that every schedule is made of. `rating.charges` prices them."""

from dataclasses import dataclass
from typing import Annotated, Literal

from bill_estimator.parsing.fields import ByKind, Record
from bill_estimator.tariff.kinds.common import Negotiated
from bill_estimator.tariff.kinds.derived import Agreed, Minimum, Percent
from bill_estimator.tariff.kinds.monthly import Balancing, Credit, Current
from bill_estimator.tariff.kinds.printed import (
    Block,
    Blocks,
    Decrement,
    Doubt,
    Pollutant,
    PriceTable,
    Rate,
    Strength,
)

__all__ = [
    "Agreed",
    "Balancing",
    "Block",
    "Blocks",
    "Charge",
    "Credit",
    "Current",
    "Decrement",
    "Doubt",
    "FromBase",
    "Minimum",
    "Negotiated",
    "Percent",
    "Pollutant",
    "PriceTable",
    "Priced",
    "Rate",
    "Strength",
    "current_charges",
]  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class FromBase(Record):
    """The base sheet's charge of this label, as it stands on the bill date."""

    kind: Literal["base"]
    label: str


Priced = Rate | Blocks | PriceTable | Current | Agreed | Minimum | Credit | Percent | Balancing | Strength
Charge = Annotated[Priced | FromBase, ByKind()]


def current_charges(charge: Charge) -> tuple[str, ...]:
    if isinstance(charge, FromBase):
        return ()
    return tuple(name for need, name in charge.references() if need == "current")
