"""A bill as rows."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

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
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import added, measure, money, number
from bill_estimator.phrases import Phrase, Wording, joined, long_date, say
from bill_estimator.rating.bill import Bill, Line, ServiceBill
from bill_estimator.rating.notes import ELIGIBILITY
from bill_estimator.tariff.catalog import Utility


def bill_document(bill: Bill) -> Document:
    rows = [Row("columns", (say("Charge"), say("Quantity"), say("Rate"), say("Amount")), keep=True)]
    names = numbered_names([service.utility for service in bill.services])
    for name, service in zip(names, bill.services, strict=True):
        rows += together(list(_service_rows(name, service)))
    if items := [line for line in bill.other_items if not line.one_time]:
        rows += together(list(_item_rows(items)))
    one_time, job = list(one_time_rows(bill.services, bill.other_items)), is_single_job(bill)
    if job:
        rows += together([*(replace(row, aside="") for row in one_time), *_job_rows(bill)])
    else:
        rows[-1:] = together([rows[-1], *_total_rows(bill)])
        rows += together(one_time)
    notices = [notice for notice in bill.notices if not (job and notice.kind == "due_at_request")]
    blocks = (Table(tuple(rows)), *small_print(customer_notices(notices), bill.services))
    title = say("Estimate for one job") if job else say("Monthly bill estimate")
    return Document(title, bill.provider, details(bill), bill.customer, blocks, slips(bill.notices))


def is_single_job(bill: Bill) -> bool:
    """Bulk water alone has no monthly bill."""
    is_sale = [service.due_at_request is not None for service in bill.services]
    return bill.complete and any(is_sale) and all(is_sale)


def total_warnings(bill: Bill) -> list[Phrase]:
    """What must stand by the total: a schedule that is not for this customer, and the bill on one that is."""
    found = []
    for notice in (each for each in bill.notices if each.kind == ELIGIBILITY):
        if notice.difference is None or bill.total is None:
            found.append(notice.text)
        else:
            total = money(added([bill.total, notice.difference]))
            found.append(
                joined([notice.gist or notice.text, say("The bill would then be {total}.", total=total)])
            )
    return found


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
    return say("{utility} · {title}", utility=name, title=service.title)


def line_rows(line: Line, usual_source: Phrase | None = None) -> Iterator[Row]:
    """The line, then its working and its source where that is not the service's own."""
    source = line.source if line.source not in (usual_source, line.label) else None
    notes = tuple(filter(None, (line.explanation, source)))
    yield Row(
        "line",
        (line.label, *_factors(line), amount(line.amount)),
        flagged=line.amount is None,
        keep=bool(notes),
    )
    if notes:
        yield Row(
            "note",
            (notes[0] if len(notes) == 1 else say("{text} ({source})", text=notes[0], source=notes[1]),),
        )


def one_time_rows(services: Iterable[ServiceBill], other_items: Iterable[Line]) -> Iterator[Row]:
    lines = [line for service in services for line in service.lines if line.one_time]
    lines += [line for line in other_items if line.one_time]
    if lines:
        yield Row("heading", (say("One-time charges"),), aside=say("not part of the monthly bill"))
        for line in lines:
            yield from line_rows(line, line.source)  # its service has cited the source already
        yield Row("subtotal", (say("One-time total"), money(added(line.amount for line in lines))))


def left_out(bill: Bill) -> Phrase:
    charges = tuple(say(charge.label) for charge in bill.missing)
    return say(
        "This estimate is incomplete and has no total. It leaves out what is not set: {charges}.",
        charges=charges,
    )


def _factors(line: Line) -> tuple[Wording, Wording]:
    if line.quantity is None:
        return "", ""
    if line.rate is None:
        rate: Wording = say("× not set")
    else:
        rate = f"× {number(line.rate.scaleb(2))}%" if line.unit == "$" else f"× {money(line.rate)}"
    return measure(line.quantity, line.unit), rate


def _service_rows(name: Phrase, service: ServiceBill) -> Iterator[Row]:
    yield Row("heading", (service_heading(name, service),), service.utility, aside=service.book)
    if service.facts:
        yield Row("note", (say("Assumed: {facts}", facts=service.facts),))
    for line in service.monthly_lines:
        yield from line_rows(line, service.source)
    label = say("{utility} subtotal", utility=name)
    yield Row("subtotal", (label, say("incomplete") if service.subtotal is None else money(service.subtotal)))


def _item_rows(items: list[Line]) -> Iterator[Row]:
    yield Row("heading", (utility_name(None),))
    for line in items:
        yield from line_rows(line)
    yield Row("subtotal", (say("Other items subtotal"), money(added(line.amount for line in items))))


def _total_rows(bill: Bill) -> Iterator[Row]:
    if bill.total is not None:
        yield Row("total", (say("Estimated monthly bill"), money(bill.total)))
        if bill.range and bill.range.is_wide:
            yield Row("lead", (bill.range.text,))
    else:
        yield Row("warning", (left_out(bill),))
        yield Row("subtotal", (say("Priced so far"), money(bill.priced_so_far)))
    yield from (Row("warning", (text,)) for text in total_warnings(bill))


def _job_rows(bill: Bill) -> Iterator[Row]:
    whole, due = (
        added([bill.total, bill.one_time_total]),
        added(each.due_at_request for each in bill.services),
    )
    yield Row("total", (say("Total for the job"), money(whole)))
    yield Row("line", (say("Due with the request: installation and the minimum"), money(due)))
    yield Row("line", (say("Left to pay"), money(added([whole, -due]))))
