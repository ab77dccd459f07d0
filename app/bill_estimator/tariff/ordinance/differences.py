"""How two sets of sheets differ. A review is worked out from the books themselves, so it can miss nothing."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from bill_estimator.phrases import long_date
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.charges import Rate
from bill_estimator.tariff.ordinance.prices import (
    SheetPrice,
    sheet_figures,
    sheet_name,
    sheet_title,
    with_figure,
)
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition

NONE, YES, NO = "none", "yes", "no"


@dataclass(frozen=True)
class SheetChange:
    what: str
    old: str
    new: str
    change: str = ""  # in percent
    is_jump: bool = False
    figure: SheetPrice | None = None  # as it was


@dataclass(frozen=True)
class InForce:
    """A provider's sheets on one day."""

    rates: Rates
    provider: str
    day: date

    def hosts(self, rider: Sheet) -> list[str]:
        editions = self.rates.by_code(self.provider, self.day)
        return sorted(code for code, each in editions.items() if rider.rides_on(code, each.sheet))

    def riders(self, host: Sheet) -> list[Sheet]:
        editions = self.rates.in_force(self.provider, self.day)
        return [each.sheet for each in editions if each.sheet.rides_on(host.codes[0], host)]


def differences(before: InForce, after: InForce) -> list[SheetChange]:
    old, new = (side.rates.by_code(side.provider, side.day) for side in (before, after))
    groups: dict[tuple[Edition | None, Edition | None], list[str]] = {}
    editions = {**old, **new}
    for code in sorted(editions, key=lambda code: (UTILITIES.index(editions[code].book.utility), code)):
        groups.setdefault((old.get(code), new.get(code)), []).append(code)
    found: list[SheetChange] = []
    for (was, now), codes in groups.items():
        sheet = replace(editions[codes[0]].sheet, codes=tuple(codes))
        if was and now:
            found += _changed(sheet_name(now, *codes), was, now, before, after)
        elif now:
            found += _added(sheet, now, after)
        else:
            found.append(SheetChange(sheet_title(editions[codes[0]], *codes), "in force", "withdrawn"))
    return found


def _added(sheet: Sheet, edition: Edition, side: InForce) -> Iterator[SheetChange]:
    name, catalog = sheet_name(edition, *sheet.codes), side.rates.catalog
    yield SheetChange(sheet_title(edition, *sheet.codes), NONE, "new rider" if sheet.rider_on else "new code")
    if sheet.rider_on:
        yield SheetChange(f"{name}: billed on {' '.join(side.hosts(sheet))}", "", YES)
    else:
        yield SheetChange(f"{name}: service type on the form", "", sheet.type)
        yield from (SheetChange(f"{name}: takes {each.name}", "", YES) for each in side.riders(sheet))
    for figure in sheet_figures(edition, catalog):
        if not figure.is_bound or figure.path[0] == "quantities":  # a price's label gives its own bounds
            yield SheetChange(_place(name, figure.label), "", _with_unit(figure))
    for label, price in _unprinted(edition.sheet, side).items():
        yield SheetChange(_place(name, label), "", price)


def _changed(name: str, was: Edition, now: Edition, before: InForce, after: InForce) -> Iterator[SheetChange]:
    old = {figure.slot: figure for figure in sheet_figures(was, before.rates.catalog)}
    new = {figure.slot: figure for figure in sheet_figures(now, after.rates.catalog)}
    for slot, figure in (old | new).items():
        what, second = _place(name, figure.label), new.get(slot)
        first = (second and second.paid_before(old.values())) or old.get(slot)
        if not (first and second) or first.per != second.per:
            yield SheetChange(what, _with_unit(first), _with_unit(second))
        elif (first.value, first.slot) != (second.value, slot):
            shown, change = (
                (first.shown(first.value), first.shown(second.value)),
                first.change_to(second.value),
            )
            yield SheetChange(what, *shown, change, first.is_jump(second.value), old.get(slot))
    old_terms, new_terms = _terms(was, before), _terms(now, after)
    for label in old_terms | new_terms:
        said = old_terms.get(label), new_terms.get(label)
        if said[0] != said[1]:
            absent = NO if YES in said else NONE
            yield SheetChange(_place(name, label), said[0] or absent, said[1] or absent)
    if _method(was, list(old.values())) != _method(now, list(new.values())):
        yield SheetChange(f"{name}: how the bill is worked out", "the old method", "a changed method")


def _place(name: str, label: str) -> str:
    """A rider's one charge has the rider's own name."""
    charge = label.partition(",")[0]
    return (
        name + label.removeprefix(charge)
        if charge in (name, name.rpartition(" (")[0])
        else f"{name}: {label}"
    )


def _with_unit(figure: SheetPrice | None) -> str:
    return figure.with_unit if figure else NONE


def _unprinted(sheet: Sheet, side: InForce) -> dict[str, str]:
    """The charges that have no figure on the sheet."""
    found = {}
    for charge in sheet.charges:
        if charge.kind == "base":
            found[charge.label] = f"as on {sheet.base}"
        elif price := charge.described(side.rates.catalog).price:
            found[charge.label] = price
        elif isinstance(charge, Rate) and charge.credit:
            found[f"{charge.label}, billed as"] = "a credit"
    return found


def _terms(edition: Edition, side: InForce) -> dict[str, str]:
    sheet = edition.sheet
    terms = _unprinted(sheet, side)
    terms |= {f"billed on {code}": YES for code in sheet.rider_on}
    terms |= {f"takes the rider {code}": YES for code in sheet.riders}
    if sheet.areas:
        terms["area"] = ", ".join(edition.areas)
    if sheet.expires:
        terms["last day"] = str(long_date(sheet.expires))
    for charge in sheet.charges:
        if isinstance(charge, Rate) and charge.doubt:
            terms[f"{charge.label}, notice that the figure is in doubt"] = "shown"
    if any(note.kind == "source_conflict" for note in sheet.notes):
        terms["notice that the text is in doubt"] = "shown"
    return terms


def _method(edition: Edition, figures: list[SheetPrice]) -> object:
    """All that bears on a bill besides the figures."""
    sheet = edition.sheet
    for figure in figures:
        sheet = with_figure(sheet, figure.path, Decimal(0))
    charges = [replace(each, doubt=None) if isinstance(each, Rate) else each for each in sheet.charges]
    return charges, sheet.quantities, sheet.hours, sheet.base, sheet.defaults, set(sheet.inputs)
