"""A year as rows and a chart, and as CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from decimal import Decimal

from bill_estimator.analysis.year import Column, Month, Year
from bill_estimator.document.bill_printout import one_time_rows, rates_of, sources
from bill_estimator.document.model import (
    Block,
    Chart,
    Document,
    Row,
    Series,
    Table,
    amount,
    customer_notices,
    prose,
    slips,
    together,
    utility_name,
)
from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, money, number, plain
from bill_estimator.phrases import Phrase, joined, month_and_year, say, short_month
from bill_estimator.rating.inputs import read_number

_COLUMNS_ACROSS, _MOST_BESIDE = 5, 8


def year_document(year: Year) -> Document:
    first = year.months[0]
    span = say("{first} to {last}", first=month_and_year(first.day), last=month_and_year(year.months[-1].day))
    one_time = list(one_time_rows(first.bill.services, first.bill.other_items)) if first.bill else []
    cited = sources(month.bill for month in year.months if month.bill)
    blocks: tuple[Block, ...] = (
        *year_summary(year),
        *year_chart(year),
        *_tables(year),
        *([Table(tuple(together(one_time)))] if one_time else []),
        *prose("notice", [*year.remarks, *customer_notices(year.notices), *cited]),
    )
    lines = (span, rates_of(first.bill)) if first.bill else (span,)
    return Document(
        say("Twelve-month estimate"),
        first.estimate.provider,
        lines,
        first.estimate.customer,
        blocks,
        slips(year.notices),
    )


def year_summary(year: Year) -> tuple[Table, ...]:
    if year.total is None or year.average is None:
        return prose("warning", [say("The year has no total. {reasons}", reasons=joined(list(year.gaps())))])
    text = say(
        "The year comes to {total}, an average of {average} a month.",
        total=money(year.total),
        average=money(year.average),
    )
    return prose("lead", [text])


def year_chart(year: Year) -> tuple[Chart, ...]:
    """None, if no month has a total to draw."""
    known = tuple(month.total is not None for month in year.months)
    series = tuple(
        Series(utility_name(part), part, tuple(month.part(part) or ZERO for month in year.months))
        for part in year.parts
    )
    labels = tuple(short_month(month.day) for month in year.months)
    return (Chart(labels, series, known),) if any(known) else ()


def year_csv(year: Year) -> bytes:
    """It holds figures and the program's own words only, so no cell can be taken for a formula."""
    output = io.StringIO()
    writer = csv.writer(output)
    parts = [f"{utility_name(part)} ($)" for part in year.parts]
    writer.writerow(
        [
            "Month",
            *(str(column_heading(column)).replace("\n", " ") for column in year.columns),
            *parts,
            "Total ($)",
        ]
    )
    for month in year.months:
        usage = ("" if (used := _used(month, column)) is None else plain(used) for column in year.columns)
        costs = (*(month.part(part) for part in year.parts), month.total)
        writer.writerow([f"{month.day:%Y-%m}", *usage, *map(_cell, costs)])
    blanks = [""] * len(year.columns)
    writer.writerow(["Year", *blanks, *(_cell(year.part(part)) for part in year.parts), _cell(year.total)])
    writer.writerow(["Average month", *blanks, *[""] * len(year.parts), _cell(year.average)])
    return output.getvalue().encode("utf-8-sig")  # Excel needs the mark to read it as UTF-8


def column_heading(column: Column) -> Phrase:
    what = say(column.asked.unit)
    if not column.asked.metered:
        what = say("{name} ({code})", name=say(column.label), code=what)
    return say("{utility} {code}\n{what}", utility=utility_name(column.utility), code=column.code, what=what)


def _cell(value: Decimal | None) -> str:
    return "not set" if value is None else f"{value:f}"


def _tables(year: Year) -> Iterator[Table]:
    """A household's usage fits beside its amounts. More columns get tables of their own."""
    fits = len(year.columns) + len(year.parts) <= _MOST_BESIDE
    beside = year.columns if fits and all(each.asked.metered for each in year.columns) else ()
    heads = [
        say("{utility}\n{what}", utility=utility_name(each.utility), what=say(each.asked.unit))
        for each in beside
    ]
    rows = [Row("columns", (say("Month"), *heads, *map(utility_name, year.parts), say("Total")))]
    for month in year.months:
        costs = (*(month.part(part) for part in year.parts), month.total)
        name = say("{label} {value}", label=short_month(month.day), value=str(month.day.year))
        rows.append(Row("line", (name, *_usage(month, beside), *map(amount, costs))))
    rows.append(
        Row("subtotal", (say("Year"), *(amount(year.part(part)) for part in year.parts), amount(year.total)))
    )
    yield Table(tuple(together(rows)))
    for start in range(len(beside), len(year.columns), _COLUMNS_ACROSS):
        columns = year.columns[start : start + _COLUMNS_ACROSS]
        rows = [Row("columns", (say("Usage assumed"), *map(column_heading, columns)))]
        rows += [Row("line", (month_and_year(month.day), *_usage(month, columns))) for month in year.months]
        yield Table(tuple(together(rows)))


def _usage(month: Month, columns: Sequence[Column]) -> list[str]:
    return ["" if (used := _used(month, column)) is None else number(used) for column in columns]


def _used(month: Month, column: Column) -> Decimal | None:
    try:
        return read_number(month.estimate.services[column.index].inputs.get(column.name), column.asked)
    except Refused:
        return None
