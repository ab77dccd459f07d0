"""The names that each part of a sheet refers to, and what each name has to be."""

from collections.abc import Iterator
from typing import Literal

from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff import quantities as measures
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.charges import current_charges

Need = Literal["input", "number", "flag", "choice", "current", "charge", "code"]
References = Iterator[tuple[Need, str]]


def sheet_references(sheet: Sheet) -> References:
    yield from _any("code", sheet.base, *sheet.rider_on, *sheet.alternatives, *sheet.not_with)
    yield from _all("input", *sheet.one_of, *sheet.shares, *sheet.follows)
    yield from _all("number", *sheet.defaults)
    for limit in sheet.limits:
        yield from _all("number", limit.of)
        yield from _any("number", limit.at_most_daily)
        yield from _all("code", *limit.instead, *limit.codes)
    for note in sheet.notes:
        yield from _any("input", note.when, note.unless)


def quantity_references(quantity: measures.Quantity) -> References:
    match quantity:
        case measures.Demand():
            yield from _all("number", quantity.of, quantity.power_factor, *quantity.not_below)
        case measures.Total() | measures.Greatest():
            yield from _all("number", *quantity.weights or [""])
        case measures.Remainder():
            yield from _all("number", quantity.of, quantity.less)
        case measures.Capped():
            yield from _all("number", quantity.of, quantity.or_up_to)
        case measures.Equivalents():
            yield from _all("number", quantity.of, quantity.rating)


def charge_references(charge: kinds.Charge) -> References:
    if isinstance(charge, kinds.FromBase):
        return
    yield from _any("number", charge.quantity)
    yield from _any("flag", charge.when, charge.unless)
    yield from _all("current", *current_charges(charge))
    if isinstance(charge, kinds.Rate | kinds.Blocks | kinds.Current) and charge.negotiated:
        yield from _all("number", charge.negotiated.input, charge.negotiated.on)
        yield from _any("number", charge.negotiated.up_to)
    yield from _own_references(charge)


def _own_references(charge: kinds.Priced) -> References:
    match charge:
        case kinds.Rate():
            yield from _all("code", *charge.waived_with)
            yield from _any("flag", charge.to_tenants_when)
            if charge.decrement:
                yield from _all("number", charge.decrement.input)
        case kinds.Table():
            yield from _all("choice", charge.by)
            yield from _any("flag", charge.to_tenants_when)
        case kinds.Agreed():
            yield from _all("number", charge.price)
        case kinds.Minimum():
            yield from _any("charge", *charge.of, charge.rate_of)
            yield from _any("number", charge.price)
        case kinds.Percent():
            yield from _all("charge", *charge.of)
            yield from _all("number", charge.percent)
        case kinds.Balancing():
            yield from _all("number", charge.receipts, charge.or_price)
        case kinds.Strength():
            yield from _all("number", *charge.pollutants)


def _all(need: Need, *names: str) -> References:
    return ((need, name) for name in names)


def _any(need: Need, *names: str) -> References:
    """Those of `names` that are given: these keys may be left out."""
    return ((need, name) for name in names if name)
