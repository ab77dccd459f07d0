"""The service types that the form offers, and the code that a service's type and location come to."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import UTILITIES, Area, Utility
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition

Types = dict[str, list[Sheet]]  # by name, a sheet for each area
Menu = dict[Utility, Types]


class Chosen(NamedTuple):
    type: str
    code: str
    offered: bool  # if not, the code is another area's


def service_menu(rates: Rates, provider: str, day: date, held: Collection[str] = ()) -> Menu:
    """Every code has one place in it, and those `held` by the estimate have one whatever the date.

    Later years' types are offered too, so that a wrong date gives a message and not an empty form.
    """
    editions = {**rates.by_code(provider, date.max), **rates.by_code(provider, day)}
    by_sheet: dict[Edition, list[str]] = {}
    for code in rates.codes(provider):
        if code in editions:
            by_sheet.setdefault(editions[code], []).append(code)
        elif code in held:
            by_sheet.setdefault(rates.nearest_schedule(provider, code, day).edition, []).append(code)
    menu: Menu = {utility: {} for utility in UTILITIES}
    for edition, codes in by_sheet.items():
        _list(replace(edition.sheet, codes=tuple(codes)), menu[edition.book.utility])
    return {utility: types for utility, types in menu.items() if types}


def _list(sheet: Sheet, types: Types) -> None:
    """A second sheet for the same type and area is listed under a name of its own."""
    for name in (sheet.type, f"{sheet.type}: {sheet.name}", f"{sheet.type}: {sheet.codes[0]}"):
        if not any(_share_an_area(sheet, other) for other in types.get(name, ())):
            types.setdefault(name, []).append(sheet)
            return


def _share_an_area(one: Sheet, other: Sheet) -> bool:
    return not one.areas or not other.areas or bool(set(one.areas) & set(other.areas))


def sheet_in(sheets: list[Sheet], area: Area) -> Sheet | None:
    return next((sheet for sheet in sheets if not sheet.areas or area in sheet.areas), None)


def listing_of(code: str, types: Types) -> tuple[str, Sheet] | None:
    for name, sheets in types.items():
        for sheet in sheets:
            if code in sheet.codes:
                return name, sheet
    return None


def chosen_for(service: ServiceDraft, types: Types, area: Area, usual: Collection[str]) -> Chosen:
    """`usual` are the types to fall back on, in order, while the clerk has chosen none."""
    name = next((name for name in (service.type, *usual) if name in types), next(iter(types)))
    alias = service.alias
    if service.type and service.code:
        if not (listing := listing_of(service.code, types)):  # its book has gone: never rate it as another
            return Chosen(name, types[name][0].codes[0], offered=False)
        name, alias = listing[0], listing[1].codes.index(service.code)
    sheet = sheet_in(types[name], area)
    codes = (sheet or types[name][0]).codes
    return Chosen(name, codes[min(alias, len(codes) - 1)], sheet is not None)
