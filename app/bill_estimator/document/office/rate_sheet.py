"""Rate sheets as rows, for reading in the Rates window and for proofreading on paper."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import assert_never

from bill_estimator.document.model import Document, Row, Table, prose, together
from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number
from bill_estimator.phrases import long_date, verbatim
from bill_estimator.rating.estimate import Customer
from bill_estimator.tariff import quantities as measures
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.kinds.common import season_name
from bill_estimator.tariff.ordinance.differences import InForce
from bill_estimator.tariff.ordinance.prices import in_order, sheet_codes, sheet_prices, sheet_title
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition, Schedule, Term


def rate_sheets_document(rates: Rates, provider: str, day: date, editions: Iterable[Edition]) -> Document:
    blocks = list(prose("warning", [rates.caution] if rates.caution else []))
    blocks += [sheet_in_force(rates, edition, day) for edition in in_order(editions)]
    details = (rates.catalog.providers[provider].name, f"In force on {long_date(day)}")
    return Document(
        verbatim("Rate sheets"), provider, tuple(map(verbatim, details)), Customer(), tuple(blocks)
    )


def sheet_in_force(rates: Rates, edition: Edition, day: date) -> Table:
    """Its riders are only named, since each has a sheet of its own."""
    side, sheet = InForce(rates, edition.book.provider, day), edition.sheet
    if sheet.rider_on:
        company = [f"{'Billed' if sheet.is_always_billed else 'Offered'} on: {' '.join(side.hosts(sheet))}"]
    else:
        company = [f"Rider: {each.name}" for each in side.riders(sheet)]
    try:
        base = rates.schedule(side.provider, sheet.codes[0], day).base if sheet.base else None
        rows = list(_rows(Schedule(sheet.codes[0], edition, base, (), rates.catalog)))
    except Refused as refusal:
        rows = [*_heading(edition), Row("warning", (str(refusal),))]
    return Table(tuple(together([*rows, *(Row("notice", (text,)) for text in company)])))


def _rows(schedule: Schedule) -> Iterator[Row]:
    yield from _heading(schedule.edition)
    for term in schedule.terms:
        yield from _term_rows(term, schedule)
    yield from (Row("notice", (text,)) for text in _rules(schedule))


def _heading(edition: Edition) -> Iterator[Row]:
    sheet = edition.sheet
    yield Row("heading", (sheet_title(edition),), edition.book.utility)
    until = f", until {long_date(sheet.expires)}" if sheet.expires else ""
    since = f"{edition.book.title}, effective {long_date(edition.effective)}{until}"
    yield Row("note", (f"{since}, confirmed through {long_date(edition.confirmed_through)}",))
    if sheet.summary:
        yield Row("note", (sheet.summary,))


def _term_rows(term: Term, schedule: Schedule) -> Iterator[Row]:
    charge, catalog = term.charge, schedule.catalog
    described = charge.described(catalog)
    if described.price:
        yield Row("line", (charge.label, described.price))
    for figure in sheet_prices(term.edition, catalog):
        if term.edition.sheet.charges[int(figure.path[1])] is charge:
            yield Row("line", (figure.label, figure.with_unit))
    notes = list(described.notes)
    if described.price and (season := season_name(charge.months)):
        notes.append(f"On bills from {season}")
    if charge.when:
        notes.append(f"Only if: {catalog.inputs[charge.when].label}")
    if charge.unless:
        notes.append(f"Not if: {catalog.inputs[charge.unless].label}")
    if charge.one_time:
        notes.append("One time")
    if term.edition is not schedule.edition:
        notes.append(f"From {sheet_codes(term.edition.sheet)} in {term.edition.book.title}")
    yield from (Row("note", (text,)) for text in notes)


def _rules(schedule: Schedule) -> Iterator[str]:
    yield from (limit.note for limit in schedule.sheet.limits)
    for quantity in schedule.quantities:
        yield from _quantity_rules(quantity, schedule)
    if schedule.sheet.hours:
        yield _hours_rule(schedule.sheet.hours)
    yield from (note.text for note in schedule.sheet.notes)


def _quantity_rules(quantity: measures.Quantity, schedule: Schedule) -> Iterator[str]:
    catalog = schedule.catalog
    match quantity:
        case measures.Demand():
            yield _demand_rule(quantity)
        case measures.Capped():
            yield f"Billed use stops at {measure(quantity.limit, quantity.unit)}, or a higher winter average."
        case measures.Total():
            labels = ", ".join(
                each.charge.label for each in schedule.terms if each.charge.quantity == quantity.name
            )
            if labels and quantity.at_least:
                yield f"{labels}: billed on at least {measure(quantity.at_least, quantity.unit)}."
            if labels and quantity.at_most is not None:
                yield f"{labels}: billed on at most {measure(quantity.at_most, quantity.unit)}."
        case measures.Greatest():
            parts = (_share(name, weight, catalog) for name, weight in quantity.weights.items())
            yield f"Contract demand is the greater of {' and '.join(parts)}."
        case measures.Rounded():
            way = "to the nearest" if quantity.direction == "nearest" else f"{quantity.direction} to steps of"
            yield f"Use is rounded {way} {measure(quantity.to, quantity.unit)}."
        case measures.Remainder() | measures.Equivalents() | measures.Use():
            pass  # they have no figure to proofread
        case _:
            assert_never(quantity)


def _share(name: str, weight: Decimal, catalog: Catalog) -> str:
    label = catalog.inputs[name].label.lower() if name in catalog.inputs else name
    return label if weight == 1 else f"{number(weight * 100)}% of {label}"


def _demand_rule(demand: measures.Demand) -> str:
    above = f" above {measure(demand.adjust_above, demand.unit)}" if demand.adjust_above else ""
    floor = f", and is at least {measure(demand.floor, demand.unit)}" if demand.floor else ""
    step = measure(Decimal(1).scaleb(-demand.places), demand.unit)
    adjusted = f"Demand{above} is adjusted for a power factor below {number(demand.target_percent)}%."
    return f"{adjusted} Billing demand is rounded to {step}{floor}."


def _hours_rule(hours: Hours) -> str:
    spans = (("on-peak", hours.on_peak), ("shoulder", hours.shoulder))
    said = " and ".join(f"{name} from {span[0]}:00 to {span[1]}:00" for name, span in spans if span)
    holidays = f", except {', '.join(each.name for each in hours.holidays)}" if hours.holidays else ""
    return f"Weekdays are {said}{holidays}."
