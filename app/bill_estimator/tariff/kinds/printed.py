"""Charges at prices that the sheet prints."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from bill_estimator.figures import number, singular
from bill_estimator.parsing.fields import Amount, Code, Day, Flag, Price, Record
from bill_estimator.parsing.meters import is_tap_size, tap_label
from bill_estimator.tariff.catalog import TAP, Catalog
from bill_estimator.tariff.kinds.common import (
    AnyCharge,
    Described,
    Negotiated,
    Printed,
    References,
    may_need,
    needs,
)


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
class Rate(AnyCharge):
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

    def references(self) -> References:
        yield from may_need("current", self.replaced_by)
        yield from needs("code", *self.waived_with)
        yield from may_need("flag", self.to_tenants_when)
        if self.negotiated:
            yield from self.negotiated.references()
        if self.decrement:
            yield from needs("number", self.decrement.input)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        return ()

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        yield Printed(("rate",), "", unit, self.rate)
        if self.decrement:
            yield Printed(("decrement", "rate"), "rider decrement", unit, self.decrement.rate)

    def described(self, catalog: Catalog) -> Described:
        notes = ["A credit"] if self.credit else []
        notes += [f"Waived with Code {code}" for code in self.waived_with]
        if self.replaced_by:
            notes.append("A current cost may replace it")
        if self.doubt:
            notes.append(self.doubt.note)
        return Described(notes=tuple(notes))


@dataclass(frozen=True)
class Block(Record):
    above: Amount
    rate: Price
    up_to: Amount | None = None


@dataclass(frozen=True, kw_only=True)
class Blocks(AnyCharge):
    kind: Literal["blocks"]
    blocks: tuple[Block, ...]
    negotiated: Negotiated | None = None

    def references(self) -> References:
        if self.negotiated:
            yield from self.negotiated.references()

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        if not self.blocks:
            yield "has no blocks: add one such as { above = 0, rate = 0.05 }"
        reached: Decimal | None = Decimal(0)
        for count, block in enumerate(self.blocks, 1):
            if reached is None:
                yield f"has block {count} after a block with no upper end: give that one an up_to"
            elif block.above != reached:
                fault = "a gap" if block.above > reached else "an overlap"
                span = f"between {reached} and {block.above}"
                yield f"has {fault} {span}, before block {count}: start it at {reached}"
            if block.up_to is not None and block.up_to <= block.above:
                yield f"has block {count} ending at or before its start: raise its up_to"
            reached = block.up_to
        if self.blocks and reached is not None:
            yield f"has its last block capped at {reached}, so use above that has no rate: take out its up_to"

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        for at, block in enumerate(self.blocks):
            start = number(block.above)
            span = f"{start} to {number(block.up_to)}" if block.up_to else f"over {start}"
            yield Printed(("blocks", at, "rate"), f"{span} {unit}", unit, block.rate)
            if block.up_to:
                end = f"end of block {at + 1}"
                yield Printed(("blocks", at, "up_to"), end, unit, block.up_to, is_bound=True)

    def described(self, catalog: Catalog) -> Described:
        return Described()


@dataclass(frozen=True, kw_only=True)
class PriceTable(AnyCharge):
    """A rate picked by a choice (the tap size), or one line for each thing counted (lamps, poles)."""

    kind: Literal["table"]
    by: str
    rates: dict[str, Price]
    to_tenants_when: str = ""

    def references(self) -> References:
        yield from needs("choice", self.by)
        yield from may_need("flag", self.to_tenants_when)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        if not self.rates:
            yield "has no rates"
        for key in self.rates:
            if self.by == TAP:
                if not is_tap_size(key):
                    yield f"has a rate for “{key}”, which is no choice of tap: write sizes like 5/8 or 1-1/2"
            elif self.by in catalog.inputs and key not in catalog.inputs[self.by].choices:
                yield f"has a rate for “{key}”, which is no choice of {self.by}"

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        asked = catalog.inputs[self.by]
        for key, rate in self.rates.items():
            yield Printed(
                ("rates", key), asked.choices.get(key) or tap_label(key), unit or singular(asked.unit), rate
            )

    def described(self, catalog: Catalog) -> Described:
        return Described()


@dataclass(frozen=True)
class Pollutant(Record):
    allowance: Amount
    rate: Price


@dataclass(frozen=True, kw_only=True)
class Strength(AnyCharge):
    """The surcharge on strong waste. `pounds` is the weight of 1 mg/l in one unit of the quantity."""

    kind: Literal["strength"]
    pounds: Amount
    pollutants: dict[str, Pollutant]

    def references(self) -> References:
        return needs("number", *self.pollutants)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        unknown = (name for name in self.pollutants if name not in catalog.inputs)
        return [f"has the pollutant “{name}”, which is no input" for name in unknown]

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        for key, pollutant in self.pollutants.items():
            asked, free = catalog.inputs[key], pollutant.allowance
            over = f"{asked.label} over {number(free)} {asked.unit}"
            yield Printed(("pollutants", key, "rate"), over, "pound", pollutant.rate)
            allowed = f"{asked.label} allowed"
            yield Printed(("pollutants", key, "allowance"), allowed, asked.unit, free, is_bound=True)

    def described(self, catalog: Catalog) -> Described:
        return Described()
