"""The live bill as rows: what is rated so far, and what each other service is waiting for."""

from collections.abc import Collection, Iterator

from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.document.answers import total_warnings
from bill_estimator.document.model import Block, Row, Table, prose, utility_name
from bill_estimator.document.printouts.bill import (
    line_rows,
    numbered_names,
    one_time_rows,
    service_heading,
)
from bill_estimator.document.printouts.small_print import merged_notices
from bill_estimator.figures import added, money
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.gui.state.outcome import Outcome
from bill_estimator.gui.state.session import Session
from bill_estimator.phrases import Phrase, Wording, month_name
from bill_estimator.rating.bill import Bill, ServiceBill
from bill_estimator.rating.charges.current import likely_slip
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.rating.notes import ELIGIBILITY
from bill_estimator.tariff.schedule import TAXABLE

# On screen, the banners, the total and the charges' own boxes say these already.
_SHOWN_ELSEWHERE = ("example", "rates_unavailable", "typed_charge", ELIGIBILITY)


def service_key(service: ServiceDraft) -> str:
    return f"service {id(service)}"


def bill_blocks(session: Session, typeable: Collection[str]) -> list[Block]:
    """Each current charge in `typeable` gets a row for its box, under the first line that uses it."""
    outcome, bill = session.outcome, session.bill
    bills, waiting = session.service_bills(), list(typeable)
    rows: list[Row] = []
    shown = [entry for entry in outcome.entries if entry.included or _is_left_off(entry)]
    for name, entry in zip(numbered_names([each.draft.utility for each in shown]), shown, strict=True):
        if entry.draft in bills:
            rows += _rated(name, entry, bills[entry.draft], waiting, session)
        else:
            rows += _unrated(name, entry)
    items = bill.other_items if bill else outcome.attempt.other_items
    if monthly := [line for line in items if not line.one_time]:
        rows.append(Row("heading", (utility_name(None), money(added(line.amount for line in monthly)))))
        rows += [row for line in monthly for row in line_rows(line)]
    rows += one_time_rows(bills.values(), items)
    further_warnings = total_warnings(bill)[1:] if bill else []  # the first stands by the total
    reminders = prose("warning", _reminders(outcome)) if bill and not session.quote else ()
    return [
        *reminders,
        Table((*_month_heading(bill), *rows)),
        *prose("warning", further_warnings),
        *prose("notice", _notices(session)),
    ]


def _month_heading(bill: Bill | None) -> Iterator[Row]:
    """A described home's large figure is its average, so the lines say which month they add up to."""
    if bill and bill.seasons and bill.range and bill.total is not None:
        yield Row("section", (f"How {month_name(bill.bill_date)} adds up", money(bill.total)))
        yield Row("note", (bill.range.text,))


def _is_left_off(entry: FormService) -> bool:
    """Wastewater that would go with water, but has no rate here."""
    return bool(entry.water) and not entry.offered and entry.draft.included is None


def _rated(
    title: Phrase, entry: FormService, bill: ServiceBill, waiting: list[str], session: Session
) -> Iterator[Row]:
    subtotal = "incomplete" if bill.subtotal is None else money(bill.subtotal)
    cells, key = (service_heading(title, bill), subtotal), service_key(entry.draft)
    is_typical = session.outcome.typical(entry, metered_input(entry.schedule))
    aside = "typical usage, not a reading" if is_typical else ""
    yield Row("heading", cells, bill.utility, bill.subtotal is None, aside=aside, key=key)
    for line in bill.monthly_lines:
        yield from line_rows(line, bill.source)
        for name in [name for name in line.current_charges if name in waiting]:
            waiting.remove(name)
            yield _box_row(name, session)


def _box_row(name: str, session: Session) -> Row:
    charge = session.rates.catalog.charges[name]
    used = next((each.value for each in session.outcome.attempt.charges if each.name == name), None)
    doubt = session.outcome.charge_problem(name) or (used is not None and likely_slip(charge, used))
    return Row("box", (doubt or f"{charge.label}, in {charge.unit}",), flagged=bool(doubt), key=name)


def _unrated(title: Phrase, entry: FormService) -> Iterator[Row]:
    utility = entry.draft.utility
    yield Row("heading", (title,), utility, key=service_key(entry.draft))
    own = [problem.message for problem in entry.problems if problem.field not in entry.followed]
    for message in own or ["Waiting for the water." if entry.problems else "Waiting for the bill date."]:
        yield Row("line", (message if entry.included else f"{message} It is left off.",), flagged=True)


def _notices(session: Session) -> list[Wording]:
    if not (bill := session.bill):
        return []
    if session.quote:
        return list(merged_notices(notice.text for notice in bill.notices))
    own = (notice.text for notice in bill.notices if notice.kind not in _SHOWN_ELSEWHERE)
    return [
        *power_factor_costs(session.outcome.estimate, session.rates),
        *merged_notices(own),
    ]


def _reminders(outcome: Outcome) -> Iterator[str]:
    """For the clerk alone: things that may be meant, and are easy to overlook."""
    entries, customer = outcome.included, outcome.customer
    is_taxed = any(entry.inputs.get(TAXABLE) for entry in entries)
    if is_taxed and customer.kind == "home" and customer.provider.is_bundled:
        yield "Sales tax is ticked for a home. Homes are exempt in South Carolina."
    waters = sum(bool(entry.schedule.sheet.shares) for entry in entries)
    if waters > sum(entry.draft.utility == "wastewater" for entry in entries) > 0:
        yield "Not every water meter has wastewater. Add it for each one that drains to the sewer."
