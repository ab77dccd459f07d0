"""Charges whose price comes from the form, or from other charges of the sheet."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from bill_estimator.parsing.fields import Flag, Percentage, Price
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.kinds.common import AnyCharge, Described, Printed, References, may_need, needs
from bill_estimator.tariff.kinds.printed import Rate

_TYPED = Described("typed on the form")


@dataclass(frozen=True, kw_only=True)
class Agreed(AnyCharge):
    """A quantity at a price that is typed on the service, such as a contract's surcharge."""

    kind: Literal["agreed"]
    price: str
    needed: Flag = False  # the price must be given whenever there is a quantity
    at_most: Price | None = None

    def references(self) -> References:
        return needs("number", self.price)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        return ()

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        if self.at_most is not None:
            yield Printed(("at_most",), "at most", unit, self.at_most)

    def described(self, catalog: Catalog) -> Described:
        return _TYPED


@dataclass(frozen=True, kw_only=True)
class Minimum(AnyCharge):
    """Tops the charges named in `of` up to quantity × a rate: its own, another charge's or a typed one."""

    kind: Literal["minimum"]
    of: tuple[str, ...]
    rate: Price | None = None
    rate_of: str = ""
    price: str = ""
    due_at_request: Flag = False

    def references(self) -> References:
        yield from may_need("charge", *self.of, self.rate_of)
        yield from may_need("number", self.price)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        if sum((self.rate is not None, bool(self.rate_of), bool(self.price))) != 1:
            yield "needs exactly one of rate, rate_of and price"
        if self.rate_of and not any(isinstance(each, Rate) and each.label == self.rate_of for each in beside):
            yield "takes its rate from a charge that is not of the kind “rate”"

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        if self.rate is not None:
            yield Printed(("rate",), "", unit, self.rate)

    def described(self, catalog: Catalog) -> Described:
        if self.rate_of:
            return Described(f"contract demand at the {self.rate_of.lower()} rate")
        return _TYPED if self.price else Described()


@dataclass(frozen=True, kw_only=True)
class Percent(AnyCharge):
    """A percentage of the charges named in `of`: the printed `rate`, or the one typed as `percent`."""

    kind: Literal["percent"]
    of: tuple[str, ...] = ()  # none: every monthly line above it that is not a percentage itself
    percent: str = ""
    rate: Percentage | None = None

    def references(self) -> References:
        yield from needs("charge", *self.of)
        yield from may_need("number", self.percent)

    def faults(self, beside: Sequence[object], catalog: Catalog) -> Iterable[str]:
        if (self.rate is None) != bool(self.percent):
            yield "needs exactly one of rate and percent: write rate = 3 for 3%"

    def figures(self, unit: str, catalog: Catalog) -> Iterable[Printed]:
        if self.rate is not None:
            yield Printed(("rate",), "", "%", self.rate)

    def described(self, catalog: Catalog) -> Described:
        return (
            _TYPED
            if self.percent
            else Described(notes=(f"Of: {', '.join(self.of) or 'the monthly charges'}",))
        )
