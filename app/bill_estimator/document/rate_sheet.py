"""A schedule's own figures as rows, for reading in the Rates window."""

from collections.abc import Iterator
from decimal import Decimal

from bill_estimator.document.model import Block, Row, Table, prose
from bill_estimator.figures import measure, number
from bill_estimator.phrases import long_date
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff import quantities as measures
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.next_book import sheet_codes, sheet_prices, sheet_title
from bill_estimator.tariff.schedule import Schedule, Term


def rate_sheet(schedule: Schedule) -> list[Block]:
    edition, sheet = schedule.edition, schedule.sheet
    since = f"{edition.book.title}, effective {long_date(edition.effective)}"
    rows = [Row("heading", (sheet_title(sheet),), schedule.utility), Row("note", (since,))]
    rows += [Row("note", (sheet.summary,))] if sheet.summary else []
    for term in schedule.terms:
        rows += _term_rows(term, schedule)
    return [Table(tuple(rows)), *prose("notice", _rules(schedule))]


def _term_rows(term: Term, schedule: Schedule) -> Iterator[Row]:
    charge, catalog = term.charge, schedule.catalog
    described = charge.described(catalog)
    if described.price:
        yield Row("line", (charge.label, described.price))
    for figure in sheet_prices(term.edition, catalog):
        if term.edition.sheet.charges[int(figure.path[1])] is charge:
            yield Row("line", (figure.label, f"${figure.value:,f} per {figure.per}"))
    yield from (Row("note", (text,)) for text in (*_terms(charge, catalog), *described.notes))
    if term.edition is not schedule.edition:
        yield Row("note", (f"From {sheet_codes(term.edition.sheet)} in {term.edition.book.title}",))


def _terms(charge: kinds.Priced, catalog: Catalog) -> Iterator[str]:
    if charge.when:
        yield f"Only if: {catalog.inputs[charge.when].label}"
    if charge.one_time:
        yield "One time"


def _rules(schedule: Schedule) -> Iterator[str]:
    yield from (limit.note for limit in schedule.limits)
    for quantity in schedule.quantities:
        if isinstance(quantity, measures.Demand):
            yield _demand_rule(quantity)
        elif isinstance(quantity, measures.Capped):
            yield f"Billed use stops at {measure(quantity.limit, quantity.unit)}, or a higher winter average."
    yield from (note.text for note in schedule.sheet.notes)


def _demand_rule(demand: measures.Demand) -> str:
    above = f" above {measure(demand.adjust_above, demand.unit)}" if demand.adjust_above else ""
    floor = f", and is at least {measure(demand.floor, demand.unit)}" if demand.floor else ""
    step = measure(Decimal(1).scaleb(-demand.places), demand.unit)
    adjusted = f"Demand{above} is adjusted for a power factor below {number(demand.target_percent)}%."
    return f"{adjusted} Billing demand is rounded to {step}{floor}."
