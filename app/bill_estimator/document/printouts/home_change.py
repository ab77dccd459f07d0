"""Two described homes' years side by side, as rows."""

from collections.abc import Iterator
from decimal import Decimal

from bill_estimator.analysis.year.twelve_bills import Year
from bill_estimator.document.answers import more_or_less
from bill_estimator.document.model import (
    Answer,
    Document,
    Row,
    Table,
    customer_notices,
    slips,
    together,
    utility_name,
    warnings,
)
from bill_estimator.document.printouts.bill import rates_of, sources
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import added, dollars, measure, rounded
from bill_estimator.homes.change import HomeChange, HomeSide
from bill_estimator.homes.description import in_words
from bill_estimator.phrases import Phrase, Wording, month_and_year, say
from bill_estimator.tariff.catalog import UTILITIES, Utility


def home_change_document(change: HomeChange) -> Document:
    first = change.changed.year.months[0]
    bills = [month.bill for side in change.sides for month in side.year.months if month.bill]
    services = (service for bill in bills for service in bill.services)
    notes = [*change.remarks, *customer_notices(change.notices), *sources(bills)]
    blocks = (Table(tuple(together(list(_rows(change))))), *small_print(notes, services))
    spans = {str(span): span for span in (_span(side.year) for side in change.sides)}
    lines = (*spans.values(), *([rates_of(first.bill)] if first.bill else []))
    estimate = first.estimate
    title = say("What if I change something?")
    answer = home_change_answer(change)
    return Document(title, estimate.provider, lines, estimate.customer, blocks, slips(change.notices), answer)


def home_change_answer(change: HomeChange) -> Answer:
    """The figure is the difference between the two years' whole dollars, as they are printed."""
    years = change.difference
    figure = more_or_less(rounded(years.after, 0) - rounded(years.before, 0), dollars) if years else ""
    caption = "Over a year" if figure else "No difference" if years else "No answer yet"
    return Answer(change.sentence, figure, warnings=tuple(warnings(change.notices)), caption=caption)


def _span(year: Year) -> Phrase:
    first, last = (month_and_year(year.months[at].day) for at in (0, -1))
    return say("{first} to {last}", first=first, last=last)


def _rows(change: HomeChange) -> Iterator[Row]:
    years = [side.year for side in change.sides]
    yield Row("columns", (say("Over the year"), *(side.title for side in change.sides), say("Difference")))
    for side in change.sides:
        yield Row("note", (say("{side}: {facts}", side=side.title, facts=_description(side)),))
    for part in (*UTILITIES, None):
        if any(part in year.parts for year in years):
            yield Row("heading", (utility_name(part), *_amounts(*(year.part(part) for year in years))), part)
            if part and any(usage := [_usage(year, part) for year in years]):
                yield Row("line", (say("Usage"), *(each or "—" for each in usage), ""))
    yield Row("sum", (say("Year"), *_amounts(*(year.total for year in years))))
    yield Row("line", (say("Average month"), *_amounts(*(year.average for year in years))))
    if any(ranges := [_range(year) for year in years]):
        yield Row("line", (say("Most such homes, a year"), *(each or "—" for each in ranges), ""))


def _description(side: HomeSide) -> Phrase:
    """With the rate codes, which differ after a move."""
    codes = tuple(service.code for service in side.year.months[0].estimate.services)
    return say("{answers}; {codes}", answers=in_words(side.home), codes=codes)


def _amounts(before: Decimal | None, after: Decimal | None) -> tuple[Wording, ...]:
    """In whole dollars, as befits typical homes."""
    shown = tuple(say("not set") if each is None else dollars(each) for each in (before, after))
    if before is None or after is None:
        return (*shown, "")
    change = rounded(after, 0) - rounded(before, 0)
    return (*shown, f"{'+' if change > 0 else ''}{dollars(change)}" if change else "")


def _usage(year: Year, utility: Utility) -> Phrase | None:
    columns = [each for each in year.columns if each.utility == utility and each.asked.metered]
    if len({column.name for column in columns}) != 1:
        return None
    used = added(month.used(column) for month in year.months for column in columns)
    figure = measure(used, columns[0].asked.unit)
    estimated = any(month.is_estimated(column) for month in year.months for column in columns)
    return say("≈{figure}", figure=figure) if estimated else figure


def _range(year: Year) -> str | None:
    spread = year.range
    return f"{dollars(spread.low)}–{dollars(spread.high)}" if spread and spread.is_wide else None
