"""The live bill as rows: what is rated so far, and what each other service is waiting for."""

from collections.abc import Collection, Iterator

from bill_estimator.analysis.power_factor import power_factor_costs
from bill_estimator.document.bill_sheet import line_rows, one_time_rows, service_heading
from bill_estimator.document.model import Block, Row, Table, prose, utility_name
from bill_estimator.figures import ZERO, added, money
from bill_estimator.gui.draft import ServiceDraft
from bill_estimator.gui.entries import Entry
from bill_estimator.gui.session import Session
from bill_estimator.phrases import Wording
from bill_estimator.rating.bill import ServiceBill
from bill_estimator.rating.current import likely_slip

# The banners above the form say these already.
_IN_BANNERS = ("example", "rates_unavailable")


def service_key(service: ServiceDraft) -> str:
    return f"service {id(service)}"


def bill_blocks(session: Session, typeable: Collection[str]) -> list[Block]:
    """Each current charge in `typeable` gets a row for its box, under the first line that uses it."""
    outcome, bill = session.outcome, session.bill
    bills, waiting = session.service_bills(), list(typeable)
    rows: list[Row] = []
    for entry in outcome.entries:
        if entry.draft in bills:
            rows += _rated(entry, bills[entry.draft], waiting, session)
        elif entry.included or (entry.water and not entry.offered and entry.draft.included is None):
            rows += _unrated(entry)
    items = bill.other_items if bill else outcome.attempt.other_items
    if monthly := [line for line in items if not line.one_time]:
        rows.append(Row("heading", (utility_name(None), money(added(line.amount for line in monthly)))))
        rows += [row for line in monthly for row in line_rows(line)]
    rows += one_time_rows(bills.values(), items)
    return [Table(tuple(rows)), *prose("notice", _notices(session))]


def _rated(entry: Entry, bill: ServiceBill, waiting: list[str], session: Session) -> Iterator[Row]:
    subtotal = "incomplete" if bill.subtotal is None else money(bill.subtotal)
    cells, key = (service_heading(bill), subtotal), service_key(entry.draft)
    yield Row("heading", cells, bill.utility, bill.subtotal is None, aside=bill.book, key=key)
    for line in bill.monthly_lines:
        yield from line_rows(line, bill.source)
        for name in [name for name in line.current_charges if name in waiting]:
            waiting.remove(name)
            yield _box_row(name, session)


def _box_row(name: str, session: Session) -> Row:
    charge = session.rates.catalog.charges[name]
    values = (each.value for each in session.outcome.attempt.charges if each.name == name and each.value)
    doubt = session.outcome.charge_problem(name) or likely_slip(charge, next(values, ZERO))
    return Row("box", (doubt or f"{charge.label}, in {charge.unit}",), flagged=bool(doubt), key=name)


def _unrated(entry: Entry) -> Iterator[Row]:
    utility = entry.draft.utility
    yield Row("heading", (utility_name(utility),), utility, key=service_key(entry.draft))
    own = [problem.message for problem in entry.problems if problem.field not in entry.followed]
    for message in own or ["Follows water." if entry.problems else "Waiting for the bill date."]:
        yield Row("line", (message if entry.included else f"{message} It is left off.",), flagged=True)


def _notices(session: Session) -> list[Wording]:
    if not (bill := session.bill):
        return []
    costs = () if session.quote else power_factor_costs(session.outcome.estimate, session.rates)
    return [
        *costs,
        *(notice.text for notice in bill.notices if session.quote or notice.kind not in _IN_BANNERS),
    ]
