"""A bill as rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from bill_estimator.document.answers import bill_answer, is_single_job
from bill_estimator.document.model import (
    Document,
    Row,
    Table,
    amount,
    customer_notices,
    slips,
    together,
    utility_name,
)
from bill_estimator.document.printouts.glossary import Glossary
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import added, measure, money, number, singular
from bill_estimator.phrases import Phrase, Wording, long_date, month_name, say
from bill_estimator.rating.bill import Bill, Line, ServiceBill
from bill_estimator.rating.notes import TAX_LEFT_OUT, TYPED_CHARGE
from bill_estimator.rating.wording.fragments import each_once
from bill_estimator.tariff.catalog import Utility

_OF_A_FIXED_CHARGE = ("", "bill", "meter", "month", "unit")  # one of these needs no multiplying


def bill_document(bill: Bill) -> Document:
    is_job = is_single_job(bill)
    # The lines show the prices that were typed, and the answer says the rest.
    said = (TYPED_CHARGE, TAX_LEFT_OUT if bill.complete else "", "due_at_request" if is_job else "")
    notices = customer_notices(notice for notice in bill.notices if notice.kind not in said)
    if bill.seasons and bill.range and bill.range.is_wide:
        notices.insert(0, bill.range.text)
    return Document(
        say("Estimate for one job") if is_job else say("Monthly bill estimate"),
        bill.provider,
        details(bill),
        bill.customer,
        (Table(tuple(_working(bill))), *small_print(notices, bill.services)),
        slips(bill.notices),
        bill_answer(bill),
        shows_title=False,
    )


def details(bill: Bill) -> tuple[Phrase, ...]:
    return say("For a bill dated {day}", day=long_date(bill.bill_date)), rates_of(bill)


def rates_of(bill: Bill) -> Phrase:
    return say("Rates: {provider}", provider=say(bill.provider_name))


def sources(bills: Iterable[Bill]) -> list[Phrase]:
    """For printouts whose rows have no room to cite the ordinances."""
    cited = {str(service.book): service.book for bill in bills for service in bill.services}
    return [say("Rates from: {sources}.", sources=tuple(cited.values()))] if cited else []


def numbered_names(utilities: Sequence[Utility]) -> list[Phrase]:
    """`Electric`, or `Electric 1` and `Electric 2` where a bill has several."""
    counts, seen, names = Counter(utilities), Counter[Utility](), []
    for utility in utilities:
        seen[utility] += 1
        name = utility_name(utility)
        names.append(
            say("{label} {value}", label=name, value=str(seen[utility])) if counts[utility] > 1 else name
        )
    return names


def service_heading(name: Phrase, service: ServiceBill) -> Phrase:
    """`Electric, home (2A)`. A quote from before 1.2.0 has only the ordinance's title."""
    return say("{utility}, {title}", utility=name, title=service.service_type or service.title)


def line_rows(line: Line, usual_source: Phrase | None = None, meaning: Wording = "") -> Iterator[Row]:
    """The line, then its working and its source where that is not the service's own."""
    source = line.source if line.source not in (usual_source, line.label) else None
    notes = tuple(filter(None, (line.explanation, source)))
    cells = (line.label, _factors(line), amount(line.amount))
    yield Row("line", cells, flagged=line.amount is None, has_working=True, keep=bool(notes), aside=meaning)
    if notes:
        yield Row(
            "note",
            (notes[0] if len(notes) == 1 else say("{text} ({source})", text=notes[0], source=notes[1]),),
        )


def one_time_rows(services: Iterable[ServiceBill], other_items: Iterable[Line]) -> Iterator[Row]:
    lines = [line for service in services for line in service.lines if line.one_time]
    lines += [line for line in other_items if line.one_time]
    if lines:
        yield Row("heading", (say("One-time charges"), money(added(line.amount for line in lines))))
        for line in lines:
            yield from line_rows(line, line.source)  # its service has cited the source already


def _factors(line: Line) -> Wording:
    if line.quantity is None or (line.quantity == 1 and singular(line.unit) in _OF_A_FIXED_CHARGE):
        return ""
    quantity = measure(line.quantity, line.unit)
    if line.rate is None:
        return quantity
    rate = f"{number(line.rate.scaleb(2))}%" if line.unit == "$" else money(line.rate)
    return say("{quantity} × {rate}", quantity=quantity, rate=rate)


def _working(bill: Bill) -> list[Row]:
    """One ordinance is cited once. Where there are several, each service names its own."""
    books, glossary = each_once(service.book for service in bill.services), Glossary()
    rows = [Row("section", (_section(bill),), aside=books[0] if len(books) == 1 else "")]
    names = numbered_names([service.utility for service in bill.services])
    for name, service in zip(names, bill.services, strict=True):
        rows += together(list(_service_rows(name, service, glossary, is_cited=len(books) == 1)))
    if items := [line for line in bill.other_items if not line.one_time]:
        heading = Row("heading", (utility_name(None), money(added(line.amount for line in items))))
        rows += together([heading, *(row for line in items for row in line_rows(line))])
    one_time = together(list(one_time_rows(bill.services, bill.other_items)))
    if bill.total is None:  # any sum in bold might be taken for the total
        return [
            replace(row, cells=row.cells[:1]) if row.look == "heading" else row for row in rows + one_time
        ]
    if is_single_job(bill) or not (bill.services or items):  # there is no monthly bill
        return _summed(rows + one_time, say("Total"), added([bill.total, bill.one_time_total]))
    label = say("Total for {month}", month=month_name(bill.bill_date)) if bill.seasons else say("Total")
    return _summed(rows, label, bill.total) + one_time


def _section(bill: Bill) -> Phrase:
    if not bill.complete:
        return say("What is known so far")
    return (
        say("How {month} adds up", month=month_name(bill.bill_date))
        if bill.seasons
        else say("How it adds up")
    )


def _summed(rows: list[Row], label: Phrase, total: Decimal) -> list[Row]:
    return [*rows[:-1], *together([rows[-1], Row("sum", (label, money(total)))])]


def _service_rows(name: Phrase, service: ServiceBill, glossary: Glossary, *, is_cited: bool) -> Iterator[Row]:
    aside = (*glossary.area(service), *glossary.facts(service), *([] if is_cited else [service.book]))
    cells = (service_heading(name, service), amount(service.subtotal))
    yield Row("heading", cells, service.utility, aside=aside)
    for line in service.monthly_lines:
        yield from line_rows(line, service.source, glossary.of_charge(line.label, service))
