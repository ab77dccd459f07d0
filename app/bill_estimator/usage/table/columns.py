"""The rows of one meter in a table, as a series for each of its figures."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job, counted, some
from bill_estimator.usage.model import Utility
from bill_estimator.usage.series import Channel, Reading, Series
from bill_estimator.usage.table.amounts import Amount, amounts_in, decimal_mark, is_missing
from bill_estimator.usage.table.choosing import Choice, chosen
from bill_estimator.usage.table.dates.date_columns import Calendar, times_in
from bill_estimator.usage.table.dates.dated_rows import dated_spans
from bill_estimator.usage.table.dates.timed_rows import Timed, has_intervals, timed_spans
from bill_estimator.usage.table.headings import Heading, flow_in
from bill_estimator.usage.table.labels import Label, estimates, stated_days, stated_seconds
from bill_estimator.usage.table.sections import Preamble, is_figure
from bill_estimator.usage.units import KW, Unit, unit_in, utility_in
from bill_estimator.usage.zone import ORANGEBURG

Amounts = list[Amount | None]

_SAMPLE = 200


@dataclass(frozen=True, repr=False)
class Table:
    headings: list[Heading]  # less those of the calendar
    calendar: Calendar
    order: str
    preamble: Preamble
    separator: str
    rows: list[Row]


def table_series(table: Table, label: Label, rows: list[Row], job: Job) -> Iterator[Series]:
    read: dict[Heading, Amounts] = {}

    def values(heading: Heading) -> Amounts:
        if heading not in read:
            read[heading] = amounts_in(rows, heading, _mark(table, heading, job), job.part(0, 0.1))
        return read[heading]

    choices = chosen([each for each in table.headings if _holds_figures(each, rows)], values, job)
    columns = [_added([values(heading) for heading in choice.headings]) for choice in choices]
    timed = _timed(table, rows, columns, job.part(0.1, 0.8))
    estimated = estimates(rows, table.headings)
    units = [_unit(table, label, choice, amounts) for choice, amounts in zip(choices, columns, strict=True)]
    for index, step in job.part(0.8, 1).shares(range(len(choices))):
        choice, unit = choices[index], units[index]
        if choice.figure == "kwh_exported":
            # Exports that name no unit are in that of the usage beside them.
            unit = unit or next((each for each in units if each and each.measure == "energy"), None)
        readings = _readings(rows, timed, columns[index], estimated, unit, step)
        if readings:
            meter, figure = (*table.preamble.meter, *label.meter), _figure(table, label, choice)
            yield Series(meter, figure, unit, _utility(table, label, choice, unit), readings, timed.zone)


def _holds_figures(heading: Heading, rows: Sequence[Row]) -> bool:
    if heading.role in ("days", "length", "unit", "quality", "kind", "meter"):
        return False
    cells = (cell for row in rows if not is_missing(cell := row.cell(heading.column)))
    sample = [cell for cell, _ in zip(cells, range(_SAMPLE), strict=False)]
    return any(is_figure(cell.replace("−", "-").rstrip("-")) and "$" not in cell for cell in sample)


def _mark(table: Table, heading: Heading, job: Job) -> str:
    own = (row.cell(heading.column) for row in table.rows)
    others = (row.cell(each.column) for row in table.rows[:_SAMPLE] for each in table.headings)
    return decimal_mark(own, others, table.separator, job)


def _added(columns: list[Amounts]) -> Amounts:
    if len(columns) == 1:
        return columns[0]
    rows = ([amount for amount in amounts if amount] for amounts in zip(*columns, strict=True))
    return [
        Amount(sum((each.value for each in row), ZERO), row[0].unit, any(each.estimated for each in row))
        if row
        else None
        for row in rows
    ]


def _timed(table: Table, rows: list[Row], columns: list[Amounts], job: Job) -> Timed:
    times = times_in(table.calendar, rows, table.order, table.preamble.utc, job.part(0, 0.6))
    lines = [row.line for row in rows]
    if not has_intervals(times):
        spans = dated_spans(times, stated_days(rows, table.headings), lines, job.part(0.6, 1))
        return Timed([*spans], ORANGEBURG)
    used = [False] * len(rows)
    for amounts in columns:
        used = [before or bool(amount and amount.value) for before, amount in zip(used, amounts, strict=True)]
    return timed_spans(times, stated_seconds(rows, table.headings), used, lines, job.part(0.6, 1))


def _unit(table: Table, label: Label, choice: Choice, amounts: Amounts) -> Unit | None:
    headed = unit_in(choice.headings[0].words)
    in_cells = next((amount.unit for amount in amounts if amount and amount.unit), None)
    if choice.figure == "kw":
        return headed or in_cells or KW
    # With more than one column of usage, a column of units can describe either.
    alone = [each for each in table.headings if each.role == "usage"] == choice.headings
    if alone and headed and label.unit not in (None, headed):
        raise Refused(
            f"Column {choice.headings[0].letter} is headed with one unit, but its rows name another."
        )
    return headed or in_cells or label.unit or table.preamble.unit


def _figure(table: Table, label: Label, choice: Choice) -> Channel:
    if choice.figure != "usage":
        return choice.figure
    # One utility heads its exports "Energy received time period", and calls their figures usage.
    marked = any(flow_in(each.words) == "kwh_exported" for each in table.calendar.stamped)
    return "kwh_exported" if marked or table.preamble.exported else label.flow or "usage"


def _utility(table: Table, label: Label, choice: Choice, unit: Unit | None) -> Utility | None:
    """A title can be a company's name, so it counts only where the unit leaves the utility open."""
    if choice.figure in ("kw", "kwh_exported"):
        return "electric"
    stated = utility_in(choice.headings[0].words) or label.utility
    return stated or (table.preamble.utility if not unit or not unit.utility else None)


def _readings(
    rows: list[Row], timed: Timed, amounts: Amounts, estimated: list[bool], unit: Unit | None, job: Job
) -> list[Reading]:
    readings, blank = [], []
    for row, span, amount, marked in zip(job.each(rows), timed.spans, amounts, estimated, strict=True):
        if span and amount:
            value = _in_unit(amount, unit, row)
            readings.append(
                Reading(span.start, span.end, value, marked or amount.estimated, row.line, span.month)
            )
        elif span:
            blank.append(str(row.line))
    if blank:
        lines = some(list(dict.fromkeys(blank)))
        job.notice(
            "blank",
            f"Blank figures are left out, not counted as zero: {counted(len(blank), 'cell')} (line {lines}).",
        )
    return readings


def _in_unit(amount: Amount, unit: Unit | None, row: Row) -> Decimal:
    if amount.unit is None or unit is None or amount.unit == unit:
        return amount.value
    if amount.unit.measure != unit.measure:
        raise Refused(f"Line {row.line} is in a different kind of unit from the rest of its column.")
    return amount.value * amount.unit.size / unit.size
