"""The figures that a sheet prints: its prices, and the bounds at which they start or stop."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, assert_never

from bill_estimator.figures import measure, rounded, singular
from bill_estimator.parsing.fields import is_numbered
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.tariff import quantities as measures
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import UTILITIES, Catalog
from bill_estimator.tariff.charges import Blocks, FromBase, Priced
from bill_estimator.tariff.kinds.common import ALL_YEAR, Printed, Steps, season_name
from bill_estimator.tariff.schedule import Edition


@dataclass(frozen=True)
class SheetPrice:
    """One figure on one sheet."""

    edition: Edition
    path: Steps  # from the sheet down to the figure
    label: str
    per: str
    value: Decimal
    slot: str = ""  # the same on a later sheet, even if a block has moved or a charge has been put before it
    is_bound: bool = False

    @property
    def place(self) -> str:
        return f"{sheet_name(self.edition)}: {self.label}"

    @property
    def key(self) -> str:
        """The same for this figure on a later sheet of the code."""
        return f"{self.edition.sheet.codes[0]}/{self.slot}"

    @property
    def charge(self) -> Priced | None:
        """A floor or a cap belongs to none."""
        found = self.edition.sheet.charges[int(self.path[1])] if self.path[0] == "charges" else None
        return None if isinstance(found, FromBase) else found

    def paid_before(self, old: Iterable["SheetPrice"]) -> "SheetPrice | None":
        """What its use paid in its months. Of several prices: its own place's, or one that it jumps from."""
        found = (each for each in old if _overlap(each, self))
        return max(found, key=lambda each: (each.slot == self.slot, each.is_jump(self.value)), default=None)

    def shown(self, value: Decimal) -> str:
        """A price keeps the zeros that the ordinance prints, for proofreading."""
        if self.is_bound or self.per == "%":
            return str(measure(value, self.per))
        return f"${value:,.{_places(value)}f}"

    @property
    def with_unit(self) -> str:
        """`$0.0500 per kWh`, `3%` or `500 kWh`."""
        has_unit = self.is_bound or self.per in ("%", "")
        return self.shown(self.value) + ("" if has_unit else f" per {self.per}")

    def change_to(self, new: Decimal) -> str:
        """`+3.0%`."""
        if not self.value:
            return ""
        return f"{rounded((new - self.value) * 100 / self.value, 1):+,f}%".replace("-", "−")

    def is_jump(self, new: Decimal) -> bool:
        return not self.is_bound and new != self.value and abs(new - self.value) * 2 >= self.value

    def raised(self, percent: Decimal) -> Decimal:
        """Rounded to as many places as the sheet prints."""
        return rounded(EXACT.multiply(self.value, 1 + percent / 100), min(_places(self.value), 10))


def _overlap(one: SheetPrice, other: SheetPrice) -> bool:
    """Whether they price some of the same use in some of the same months."""
    first, second = one.charge, other.charge
    if one.is_bound or other.is_bound or not first or not second:
        return one.slot == other.slot
    (part, start, end), (other_part, other_start, other_end) = _span(one), _span(other)
    return (
        (first.label, one.per, part) == (second.label, other.per, other_part)
        and max(start, other_start) < min(end, other_end)
        and any(first.is_billed_in(month) and second.is_billed_in(month) for month in ALL_YEAR)
    )


def _span(price: SheetPrice) -> tuple[Steps, Decimal, Decimal]:
    """Which of its charge's prices it is, blocks apart, and the use at which it starts and ends."""
    if isinstance(charge := price.charge, Blocks):
        block = charge.blocks[int(price.path[3])]
        return ("rate",), block.above, block.up_to or Decimal("inf")
    return price.path[2:], Decimal(0), Decimal("inf")


def _places(price: Decimal) -> int:
    return max(2, -int(price.as_tuple().exponent))


def sheet_codes(sheet: Sheet) -> str:
    return " ".join(sheet.codes) if is_numbered(sheet.codes[0]) else sheet.name


def sheet_name(edition: Edition, *codes: str) -> str:
    """Its codes, or those given. Words are not printed, and two utilities may both have a Residential."""
    codes, name, utility = codes or edition.sheet.codes, edition.sheet.name, edition.book.utility
    if is_numbered(codes[0]):
        return " ".join(codes)
    name = name if utility in name.lower().split() else f"{name} ({utility.capitalize()})"
    return ", ".join([name, *edition.areas])


def sheet_title(edition: Edition, *codes: str) -> str:
    """For all of the sheet's codes, unless some are given."""
    short, name = sheet_name(edition, *codes), ", ".join([edition.sheet.name, *edition.areas])
    return f"{short}: {name}" if is_numbered((codes or edition.sheet.codes)[0]) else short


def in_order(editions: Iterable[Edition]) -> list[Edition]:
    return sorted(editions, key=lambda each: (UTILITIES.index(each.book.utility), each.sheet.codes))


def sheet_prices(edition: Edition, catalog: Catalog) -> list[SheetPrice]:
    """Every price that the sheet itself prints."""
    return [figure for figure in sheet_figures(edition, catalog) if not figure.is_bound]


def sheet_figures(edition: Edition, catalog: Catalog) -> list[SheetPrice]:
    found: list[SheetPrice] = []

    def add(within: Steps, name: str, label: str, figure: Printed) -> None:
        slot = "/".join(map(str, (name, *figure.path)))
        path = (*within, *figure.path)
        found.append(SheetPrice(edition, path, label, figure.unit, figure.value, slot, figure.is_bound))

    for index, quantity in enumerate(edition.sheet.quantities):
        for figure in _bounds(quantity, edition.sheet):
            add(("quantities", index), quantity.name, figure.part, figure)
    for index, charge in enumerate(edition.sheet.charges):
        if not isinstance(charge, FromBase):
            unit = unit_of(charge, edition.sheet, catalog)
            for figure in charge.figures(singular(unit), catalog):
                name = charge_name(charge)
                add(("charges", index), name, f"{name}, {figure.part}" if figure.part else name, figure)
    return found


def charge_name(charge: Priced) -> str:
    """Its label, with its season if it has one: `Energy (Jun to Sep)`."""
    season = season_name(charge.months, letters=3)
    return f"{charge.label} ({season})" if season else charge.label


def _bounds(quantity: measures.Quantity, sheet: Sheet) -> Iterator[Printed]:
    def bound(key: str, label: str, value: Decimal) -> Printed:
        return Printed((key,), label, quantity.unit, value, is_bound=True)

    match quantity:
        case measures.Demand():
            yield bound("floor", "Floor on billing demand", quantity.floor)
        case measures.Capped():
            yield bound("limit", "Cap on billed use", quantity.limit)
        case measures.Total():
            priced = (each for each in sheet.charges if not isinstance(each, FromBase))
            billed = next((each.label for each in priced if each.quantity == quantity.name), quantity.name)
            if quantity.at_least:
                yield bound("at_least", f"{billed}, least billed", quantity.at_least)
            if quantity.at_most is not None:
                yield bound("at_most", f"{billed}, most billed", quantity.at_most)
        case (
            measures.Greatest()
            | measures.Remainder()
            | measures.Equivalents()
            | measures.Use()
            | measures.Rounded()
        ):
            pass
        case _:
            assert_never(quantity)


def unit_of(charge: Priced, sheet: Sheet, catalog: Catalog) -> str:
    """A quantity that is worked out on the base sheet is in the unit of this sheet's usage."""
    if charge.unit or not (name := charge.quantity):
        return charge.unit
    worked_out = {quantity.name: quantity.unit for quantity in sheet.quantities}
    if name in catalog.inputs:
        return catalog.inputs[name].unit
    return worked_out.get(name) or (catalog.inputs[sheet.required[0]].unit if sheet.required else "")


def with_figure(sheet: Sheet, path: Steps, value: Decimal) -> Sheet:
    """A block starts where the one before it ends, so the two move together."""
    changed: Sheet = _with(sheet, path, value)
    match path:
        case (*charge, "blocks", int(block), "up_to"):
            changed = _with(changed, (*charge, "blocks", block + 1, "above"), value)
    return changed


def _with(record: Any, path: Steps, value: Decimal) -> Any:
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        return (*record[:step], _with(record[step], rest, value), *record[step + 1 :])
    if isinstance(record, dict):
        return {**record, step: _with(record[step], rest, value)}
    return replace(record, **{step: _with(getattr(record, step), rest, value)})
