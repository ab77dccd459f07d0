"""Who the customer is and where, and what follows from that: the usual service types and the sales tax."""

from collections.abc import Iterator
from typing import NamedTuple

from bill_estimator.gui.state.draft import Draft, HomeDraft, ServiceDraft
from bill_estimator.gui.state.service_types import Menu, Types, listing_of
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import Area, Catalog, Provider, Utility
from bill_estimator.tariff.customers import KINDS, CustomerKind, Kind, UsualRates
from bill_estimator.tariff.schedule import TAXABLE


class FormCustomer(NamedTuple):
    kind: Kind
    asked: CustomerKind
    provider: Provider
    location: Area  # blank where the provider has no areas
    types: dict[Utility, str]  # the usual one of each utility
    taxable: tuple[Utility, ...]  # those that the one tick box is for
    is_taxed: bool
    hints: dict[str, str]  # by input
    takes_usual: bool  # a choice that is left alone, such as the tap size, has its usual value
    home: HomeDraft | None  # a description counts only for a home


def customer_of(draft: Draft, menu: Menu, catalog: Catalog) -> FormCustomer:
    provider, usual = catalog.providers[draft.provider], catalog.usual_rates.get(draft.provider, {})
    kind = draft.kind or _suggested_kind(draft, menu, catalog)
    own = usual.get(kind, UsualRates())
    taxable = tuple(each for each in menu if any(each in rates.taxed for rates in usual.values()))
    return FormCustomer(
        kind,
        catalog.customers[kind],
        provider,
        draft.location if draft.location in provider.locations else next(iter(provider.locations), ""),
        _usual_types(kind, draft.provider, menu, catalog),
        taxable or tuple(menu),
        bool(own.taxed) if draft.taxed is None else draft.taxed,
        own.hints,
        catalog.customers[kind].takes_usual or not draft.has_kind,
        draft.home if draft.kind in (None, "home") else None,
    )


def choose_kind(draft: Draft, kind: Kind, menu: Menu, catalog: Catalog) -> None:
    """Nothing typed is lost. A type that was picked stays too, unless it only said who the customer was."""
    before = customer_of(draft, menu, catalog)
    if kind != before.kind or not draft.has_kind:
        tax_all(draft, None, before.taxable)
    draft.kind, draft.has_kind = kind, True
    usual = [_usual_types(each, draft.provider, menu, catalog) for each in KINDS]
    for utility, types in menu.items():
        for number, service in enumerate(draft.of(utility)):
            says_who = any(service.type == each[utility] for each in usual)
            if not number and (says_who or _is_for_others(types.get(service.type, []), kind)):
                service.choose("", "")
            _set_counts_aside(service, before.asked, catalog.customers[kind], catalog)


def tax_all(draft: Draft, is_taxed: bool | None, utilities: tuple[Utility, ...]) -> None:
    """The one tick box overrules whatever was set for a single service."""
    draft.taxed = is_taxed
    for service in draft.services:
        if service.utility in utilities:
            service.values.pop(TAXABLE, None)


def _set_counts_aside(service: ServiceDraft, old: CustomerKind, new: CustomerKind, catalog: Catalog) -> None:
    """An apartment owner's units must not stay on a motel's bill. They come back with their kind."""
    service.values = {name: value for name, value in service.values.items() if value or name == TAXABLE}
    for name in set(old.asks) - set(new.asks):
        if name in service.values and catalog.inputs[name].kind == "count":
            service.set_aside[name] = service.values.pop(name)
    for name in service.set_aside.keys() & set(new.asks):
        service.values.setdefault(name, service.set_aside.pop(name))


def _usual_types(kind: Kind, provider: str, menu: Menu, catalog: Catalog) -> dict[Utility, str]:
    codes = catalog.usual_rates.get(provider, {}).get(kind, UsualRates()).codes
    return {utility: next(_candidates(kind, codes, types)) for utility, types in menu.items()}


def _candidates(kind: Kind, codes: tuple[str, ...], types: Types) -> Iterator[str]:
    """The provider's own word first. Without one, the sheets say whom they are for."""
    yield from (listing[0] for code in codes if (listing := listing_of(code, types)))
    yield from (name for name, sheets in types.items() if not _is_for_others(sheets, kind))
    yield from types


def _is_for_others(sheets: list[Sheet], kind: Kind) -> bool:
    return any(sheet.customer == ("business" if kind == "home" else "home") for sheet in sheets)


def _suggested_kind(draft: Draft, menu: Menu, catalog: Catalog) -> Kind:
    """The kind that the picked types suit best. With none picked, it is a home."""
    firsts = (draft.of(utility)[0] for utility in menu)
    picked = [service for service in firsts if service.type in menu[service.utility]]
    if not picked:
        return "home"
    sheets = [menu[each.utility][each.type] for each in picked]
    misfits = {kind: sum(_is_for_others(each, kind) for each in sheets) for kind in KINDS}
    possible = [kind for kind in KINDS if misfits[kind] == min(misfits.values())]

    def suits(kind: Kind) -> tuple[int, int]:
        usual, asks = _usual_types(kind, draft.provider, menu, catalog), catalog.customers[kind].asks
        return (
            sum(each.type == usual[each.utility] for each in picked),
            sum(
                catalog.inputs[name].kind == "count" and bool(each.values.get(name))
                for each in picked
                for name in asks
            ),
        )

    return max(possible, key=suits) if len(possible) > 1 else possible[0]
