"""One service's worksheet to its bill."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal, localcontext
from typing import NamedTuple, assert_never

from bill_estimator.figures import added, cents, money
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, month_name, say
from bill_estimator.rating.bill import Line, ServiceBill
from bill_estimator.rating.charges import adjustments, unit_charges
from bill_estimator.rating.charges.current import CurrentCharges
from bill_estimator.rating.charges.part_month import prorated
from bill_estimator.rating.charges.pricing import Pricing
from bill_estimator.rating.charges.quantities import work_out
from bill_estimator.rating.charges.worksheet import Worksheet, subtotal
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.inputs.values import facts, read_inputs
from bill_estimator.rating.wording.citations import area, book_title, service_type, source, title, unconfirmed
from bill_estimator.rating.wording.explanations import meanings, terms
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.schedule import TAXABLE, Schedule, Term


class PricedService(NamedTuple):
    lines: tuple[Line, ...]
    work: Worksheet

    @property
    def subtotal(self) -> Decimal | None:
        """Of the monthly lines. None while one of them is not set."""
        return subtotal([line for line in self.lines if not line.one_time])

    @property
    def priced_so_far(self) -> Decimal:
        return added(line.amount for line in self.lines if not line.one_time)


def price_service(
    schedule: Schedule,
    service: Service,
    current: CurrentCharges,
    day: date,
    beside: Collection[str] = (),
    sheet_date: date | None = None,
) -> PricedService:
    """One service's lines on `schedule`, without the rest of a bill. `beside` are the estimate's codes."""
    with localcontext(EXACT):
        values = read_inputs(schedule, service.inputs)
        work = Worksheet(schedule, values, day, sheet_date or day, current, beside, service)
        return PricedService(_price_lines(work), work)


def rate_service(work: Worksheet) -> ServiceBill:
    schedule = work.schedule
    assumed, given = _facts(work), tuple(name for name in work.values if work.values[name])
    usage = {name: used for name in schedule.monthly if (used := work.given(name)) is not None}
    lines = _price_lines(work)
    billed = tuple(work.lines)
    work.notices[:0] = unconfirmed(schedule, billed, work.sheet_date)
    _add_notes(work)
    return ServiceBill(
        schedule.code,
        schedule.utility,
        title(schedule),
        book_title(schedule.edition.book.title),
        source(schedule, schedule.edition),
        assumed,
        lines,
        usage,
        terms=terms(schedule, given),
        due_at_request=_due_at_request(work),
        service_type=service_type(schedule),
        area=area(schedule),
        meanings=meanings(schedule, billed, given),
    )


def _facts(work: Worksheet) -> tuple[Phrase, ...]:
    """Where the usage came from is said straight after it."""
    found = facts(work.schedule, work.values)
    if not work.service.basis:
        return found
    after_usage = max(len(work.schedule.usage), 1)
    return (*found[:after_usage], work.service.basis, *found[after_usage:])


def _price_lines(work: Worksheet) -> tuple[Line, ...]:
    """The service's lines alone, without what the bill says around them."""
    schedule = work.schedule
    work.values = {**schedule.sheet.defaults, **work.values}
    for quantity in schedule.quantities:
        work_out(quantity, work)
    for term in work.terms:
        _price(term, work)
    tax = adjustments.sales_tax(work) if work.values.get(TAXABLE) else ()
    return (*work.billed(work.lines), *tax, *work.purchases)


def _price(term: Term, work: Worksheet) -> None:
    charge = term.charge
    if (charge.when and not work.values.get(charge.when)) or work.values.get(charge.unless):
        return
    if lines := list(_lines(charge, Pricing(work, term))):
        work.lines.setdefault(charge.label, []).extend(prorated(lines, charge, work))


def _lines(charge: kinds.Priced, pricing: Pricing) -> Iterator[Line]:
    match charge:
        case kinds.Rate():
            return unit_charges.rate(charge, pricing)
        case kinds.Blocks():
            return unit_charges.blocks(charge, pricing)
        case kinds.PriceTable():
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


def _due_at_request(work: Worksheet) -> Decimal | None:
    """A single sale's installation and minimum are paid beforehand, and the rest once the meter is read."""
    for term in work.terms:
        if (
            isinstance(charge := term.charge, kinds.Minimum)
            and charge.due_at_request
            and charge.rate is not None
        ):
            lines = work.billed(work.lines)
            least = cents(Pricing(work, term).quantity * charge.rate)
            due = added([least, *(line.amount for line in lines if line.one_time)])
            if (whole := subtotal(lines)) is not None:
                text = say(
                    "The job comes to {whole} before any tax, so {rest} is left to pay after the request.",
                    whole=money(whole),
                    rest=money(added([whole, -due])),
                )
                work.notify("due_at_request", text)
            return due
    return None


def _add_notes(work: Worksheet) -> None:
    for label in work.schedule.season_gaps[work.bill_date.month]:
        text = say(
            "The rates give no price for {charge} in {month}, so it is not in this bill.",
            charge=say(label),
            month=month_name(work.bill_date),
        )
        work.notify("source_conflict", text)
    for edition in (work.schedule.edition, *work.schedule.riders):
        for note in edition.sheet.notes:
            if (not note.when or work.values.get(note.when)) and note.unless not in work.values:
                work.notify(note.kind, say(note.text))
