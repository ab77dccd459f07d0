"""A year as a chart and rows, and as CSV."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import zip_longest

from bill_estimator.analysis.year.twelve_bills import Month, Year, YearColumn
from bill_estimator.document.answers import year_answer
from bill_estimator.document.model import (
    Block,
    Chart,
    Document,
    Row,
    Series,
    Table,
    amount,
    customer_notices,
    slips,
    together,
    utility_name,
)
from bill_estimator.document.printouts.bill import one_time_rows, rates_of, sources
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import ZERO, dollars, number, plain
from bill_estimator.phrases import Phrase, month_and_year, say, short_month
from bill_estimator.rating.bill import Range

_COLUMNS_ACROSS, _MOST_BESIDE, _FEW = 5, 8, 2
_ESTIMATED, _REPEATED = "≈", "† "  # with no space, a dagger is easily read as a 1


def year_document(year: Year) -> Document:
    first = year.months[0]
    span = say("{first} to {last}", first=month_and_year(first.day), last=month_and_year(year.months[-1].day))
    one_time = list(one_time_rows(first.bill.services, first.bill.other_items)) if first.bill else []
    cited = sources(month.bill for month in year.months if month.bill)
    services = (service for month in year.months if month.bill for service in month.bill.services)
    blocks: tuple[Block, ...] = (
        *year_chart(year),
        *_tables(year),
        *([Table(tuple(together(one_time)))] if one_time else []),
        *small_print([*year.remarks, *customer_notices(year.notices), *cited], services),
    )
    lines = (span, rates_of(first.bill)) if first.bill else (span,)
    return Document(
        say("Twelve-month estimate"),
        first.estimate.provider,
        lines,
        first.estimate.customer,
        blocks,
        slips(year.notices),
        year_answer(year),
        shows_title=False,
    )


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
    parts = [f"{utility_name(part)} ($)" for part in year.parts]
    rows = [["Month", *map(_csv_heading, year.columns), *parts, "Total ($)"]]
    for month in year.months:
        usage = ("" if (used := month.used(column)) is None else plain(used) for column in year.columns)
        costs = (*(month.part(part) for part in year.parts), month.total)
        rows.append([f"{month.day:%Y-%m}", *usage, *map(_cell, costs)])
    blanks, sums = [""] * len(year.columns), (*(year.part(part) for part in year.parts), year.total)
    rows.append(["Year", *blanks, *map(_cell, sums)])
    rows.append(["Average month", *blanks, *[""] * len(year.parts), _cell(year.average)])
    described = [[*_ends(_range(month)), _named(year, month.is_estimated)] for month in year.months]
    _add_columns(rows, ["Low ($)", "High ($)", "Estimated"], [*described, [*_ends(year.range), ""]])
    _add_columns(rows, ["Repeated"], [[_named(year, month.is_repeated)] for month in year.months])
    output = io.StringIO()
    csv.writer(output).writerows(rows)
    return output.getvalue().encode("utf-8-sig")  # Excel needs the mark to read it as UTF-8


def _add_columns(rows: list[list[str]], headings: list[str], cells: list[list[str]]) -> None:
    """Unless they would be empty."""
    if any(map(any, cells)):
        for row, more in zip_longest(rows, [headings, *cells], fillvalue=[""] * len(headings)):
            row += more


def _named(year: Year, test: Callable[[YearColumn], bool]) -> str:
    return "; ".join(map(_csv_heading, filter(test, year.columns)))


def _csv_heading(column: YearColumn) -> str:
    return str(column_heading(column)).replace("\n", " ")


def _ends(spread: Range | None) -> tuple[str, str]:
    return (_cell(spread.low), _cell(spread.high)) if spread else ("", "")


def _cell(value: Decimal | None) -> str:
    return "not set" if value is None else f"{value:f}"


def column_heading(column: YearColumn) -> Phrase:
    what = say(column.asked.unit)
    if not column.asked.metered:
        what = say("{name} ({code})", name=say(column.label), code=what)
    return say("{utility} {code}\n{what}", utility=utility_name(column.utility), code=column.code, what=what)


def _tables(year: Year) -> Iterator[Table]:
    """A household's usage fits beside its amounts. More columns get tables of their own."""
    shown = _without_repeats(year)
    fits = len(shown) + len(year.parts) <= _MOST_BESIDE
    beside = shown if fits and (len(shown) <= _FEW or all(each.asked.metered for each in shown)) else []
    units = Counter(each.asked.unit for each in beside)
    heads = [
        say(each.asked.unit) if each.asked.metered and units[each.asked.unit] == 1 else column_heading(each)
        for each in beside
    ]
    ranges = any(_spread(_range(month)) for month in year.months)
    last = (say("Total"), say("Most homes")) if ranges else (say("Total"),)
    rows = [Row("columns", (say("Month"), *heads, *map(utility_name, year.parts), *last))]
    for month in year.months:
        costs = (*(month.part(part) for part in year.parts), month.total)
        name = say("{label} {value}", label=short_month(month.day), value=str(month.day.year))
        spread = [_spread(_range(month))] if ranges else []
        rows.append(Row("line", (name, *_usage(month, beside), *map(amount, costs), *spread)))
    sums = (*(year.part(part) for part in year.parts), year.total)
    if year.total is not None:  # or else a utility's sum might be taken for the year's
        spread = [_spread(year.range)] if ranges else []
        rows.append(Row("subtotal", (say("Year"), *map(amount, sums), *spread)))
    yield Table(tuple(together([*rows, *_marks_explained(year, beside)])))
    for start in range(len(beside), len(shown), _COLUMNS_ACROSS):
        columns = shown[start : start + _COLUMNS_ACROSS]
        rows = [Row("columns", (say("Usage"), *map(column_heading, columns)))]
        rows += [Row("line", (month_and_year(month.day), *_usage(month, columns))) for month in year.months]
        yield Table(tuple(together([*rows, *_marks_explained(year, columns)])))


def _without_repeats(year: Year) -> list[YearColumn]:
    """Wastewater that follows water needs no usage column of its own."""
    water = [_usage_down(year, each) for each in year.columns if each.utility == "water"]
    return [
        each for each in year.columns if each.utility != "wastewater" or _usage_down(year, each) not in water
    ]


def _usage_down(year: Year, column: YearColumn) -> list[Decimal | None]:
    return [month.used(column) for month in year.months]


def _usage(month: Month, columns: Sequence[YearColumn]) -> list[str]:
    return [
        "" if (used := month.used(column)) is None else _mark(month, column) + number(used)
        for column in columns
    ]


def _mark(month: Month, column: YearColumn) -> str:
    """For a figure that is not the customer's own."""
    return _ESTIMATED if month.is_estimated(column) else _REPEATED if month.is_repeated(column) else ""


def _marks_explained(year: Year, columns: Sequence[YearColumn]) -> Iterator[Row]:
    marks = {_mark(month, column) for month in year.months for column in columns}
    if _ESTIMATED in marks:
        yield Row("note", (say("≈ Estimated from typical homes, not read from a meter."),))
    if _REPEATED in marks:
        yield Row("note", (say("† Not known for that month, so the bill's own figure is repeated."),))


def _range(month: Month) -> Range | None:
    return month.bill.range if month.bill else None


def _spread(spread: Range | None) -> str:
    return f"{dollars(spread.low)}–{dollars(spread.high)}" if spread and spread.is_wide else ""
