"""Charges at prices that the office sets each month."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from bill_estimator.figures import number
from bill_estimator.parsing.fields import Amount, Price
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.kinds.common import AnyCharge, Described, Negotiated, Printed, References, needs


@dataclass(frozen=True, kw_only=True)
class Current(AnyCharge):
    """A quantity at the sum of current charges."""

    kind: Literal["current"]
    charges: tuple[str, ...]
    plus: Price = Decimal(0)
    negotiated: Negotiated | None = None

    def references(self) -> References:
        yield from needs("current", *self.charges)
        if self.negotiated:
            yield from self.negotiated.references()

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        if not self.charges:
            yield "names no current charge"

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        return _added(self.plus, unit)

    def described(self, catalog: Catalog) -> Described:
        return _set_each_month(self.label, self.charges, catalog)


@dataclass(frozen=True, kw_only=True)
class Credit(AnyCharge):
    """A credit at a current charge, which stops at the lines billed in the same unit."""

    kind: Literal["credit"]
    charge: str

    def references(self) -> References:
        return needs("current", self.charge)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        return ()

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        return ()

    def described(self, catalog: Catalog) -> Described:
        return _set_each_month(self.label, [self.charge], catalog)


@dataclass(frozen=True, kw_only=True)
class Balancing(AnyCharge):
    """Transported gas: a deficiency in receipts is sold to the customer, and a surplus is bought back."""

    kind: Literal["balancing"]
    receipts: str
    supply: tuple[str, ...]
    plus: Price
    or_price: str
    deficiency_percent: Amount
    surplus_charge: str
    surplus_percent: Amount

    def references(self) -> References:
        yield from needs("current", *self.supply, self.surplus_charge)
        yield from needs("number", self.receipts, self.or_price)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        return ()

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        return _added(self.plus, unit)

    def described(self, catalog: Catalog) -> Described:
        supply = " + ".join(catalog.charges[name].label for name in self.supply)
        surplus = catalog.charges[self.surplus_charge].label
        notes = (
            f"A deficiency is sold at {number(self.deficiency_percent)}% of: {supply}",
            f"A surplus is bought at {number(self.surplus_percent)}% of: {surplus}",
        )
        return Described(_MONTHLY, notes)


_MONTHLY = "set each month"


def _added(plus: Decimal, unit: str) -> list[Printed]:
    return [Printed(("plus",), "added to the current cost", unit, plus)] if plus else []


def _set_each_month(label: str, names: Sequence[str], catalog: Catalog) -> Described:
    parts = " + ".join(catalog.charges[name].label for name in names)
    per = catalog.charges[names[0]].unit.removeprefix("$/")
    return Described(f"{_MONTHLY}, per {per}", () if parts == label else (parts,))
