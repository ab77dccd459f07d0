"""The names that each part of a sheet refers to, and what each name has to be."""

from typing import assert_never

from bill_estimator.tariff import quantities as measures
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.charges import Priced
from bill_estimator.tariff.kinds.common import References, may_need, needs


def sheet_references(sheet: Sheet) -> References:
    yield from may_need("code", sheet.base, *sheet.rider_on, *sheet.riders, *sheet.riders.values())
    yield from may_need("code", *sheet.alternatives, *sheet.not_with)
    yield from needs("input", *sheet.one_of, *sheet.shares, *sheet.follows)
    yield from needs("number", *sheet.defaults)
    for limit in sheet.limits:
        yield from needs("number", limit.of)
        yield from may_need("number", limit.at_most_daily)
        yield from needs("code", *limit.instead, *limit.codes)
    for note in sheet.notes:
        yield from may_need("input", note.when, note.unless)


def quantity_references(quantity: measures.Quantity) -> References:
    match quantity:
        case measures.Demand():
            return needs("number", quantity.of, quantity.power_factor, *quantity.not_below)
        case measures.Total() | measures.Greatest():
            return needs("number", *quantity.weights or [""])
        case measures.Remainder():
            return needs("number", quantity.of, quantity.less)
        case measures.Capped():
            return needs("number", quantity.of, quantity.or_up_to)
        case measures.Equivalents():
            return needs("number", quantity.of, quantity.rating)
        case measures.Rounded():
            return needs("number", quantity.of)
        case measures.Use():
            return needs("use", quantity.of)
    assert_never(quantity)


def charge_references(charge: Priced) -> References:
    yield from may_need("number", charge.quantity)
    yield from may_need("flag", charge.when, charge.unless)
    yield from charge.references()
