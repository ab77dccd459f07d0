"""One service's worksheet to its bill."""

from collections.abc import Iterator
from typing import assert_never

from bill_estimator.phrases import long_date, say
from bill_estimator.rating import adjustments, unit_charges
from bill_estimator.rating.bill import Line, Notice, ServiceBill
from bill_estimator.rating.citations import book_title, source, title
from bill_estimator.rating.inputs import facts
from bill_estimator.rating.pricing import Pricing
from bill_estimator.rating.quantities import work_out
from bill_estimator.rating.worksheet import Worksheet
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.schedule import TAXABLE, Edition, Term


def rate_service(work: Worksheet) -> ServiceBill:
    schedule = work.schedule
    given = facts(schedule, work.values)
    usage = {name: used for name in schedule.monthly if (used := work.given(name)) is not None}
    work.values = {**schedule.sheet.defaults, **work.values}
    _note_if_unconfirmed(schedule.edition, work)
    for quantity in schedule.quantities:
        work_out(quantity, work)
    for term in schedule.terms:
        _price(term, work)
    tax = adjustments.sales_tax(work) if work.values.get(TAXABLE) else ()
    lines = (*work.billed(work.lines), *tax, *work.purchases)
    _add_notes(work)
    book, cited = book_title(schedule.edition.book.title), source(schedule, schedule.edition)
    return ServiceBill(schedule.code, schedule.utility, title(schedule), book, cited, given, lines, usage)


def _price(term: Term, work: Worksheet) -> None:
    charge = term.charge
    if (charge.when and not work.values.get(charge.when)) or work.values.get(charge.unless):
        return
    if lines := list(_lines(charge, Pricing(work, term))):
        work.lines.setdefault(charge.label, []).extend(lines)
        if term.edition is not work.schedule.edition:
            _note_if_unconfirmed(term.edition, work)


def _lines(charge: kinds.Priced, pricing: Pricing) -> Iterator[Line]:
    match charge:
        case kinds.Rate():
            return unit_charges.rate(charge, pricing)
        case kinds.Blocks():
            return unit_charges.blocks(charge, pricing)
        case kinds.Table():
            return unit_charges.table(charge, pricing)
        case kinds.Current():
            return unit_charges.current(charge, pricing)
        case kinds.Agreed():
            return unit_charges.agreed(charge, pricing)
        case kinds.Strength():
            return unit_charges.strength(charge, pricing)
        case kinds.Minimum():
            return adjustments.minimum(charge, pricing)
        case kinds.Credit():
            return adjustments.credit(charge, pricing)
        case kinds.Percent():
            return adjustments.percent(charge, pricing)
        case kinds.Balancing():
            return adjustments.balancing(charge, pricing)
    assert_never(charge)


def _note_if_unconfirmed(edition: Edition, work: Worksheet) -> None:
    if work.sheet_date > edition.confirmed_through:
        text = say(
            "{book}: its rates are confirmed only through {day}. Newer ones may apply.",
            book=book_title(edition.book.title),
            day=long_date(edition.confirmed_through),
        )
        work.notices.append(Notice("rates_unconfirmed", text))


def _add_notes(work: Worksheet) -> None:
    for edition in (work.schedule.edition, *work.schedule.riders):
        for note in edition.sheet.notes:
            if (not note.when or work.values.get(note.when)) and note.unless not in work.values:
                work.notify(note.kind, say(note.text))
