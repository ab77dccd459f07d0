"""The rows of one meter in a table, as a series for each of its figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO
from bill_estimator.parsing.units import GALLON, KW, Unit, Utility
from bill_estimator.tables.amounts import Amount
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.headings import USAGE, Channel, Heading, flow_in, part_in
from bill_estimator.tables.messages import shown, some
from bill_estimator.tables.units import unit_in, utility_in, words_of
from bill_estimator.usage.job import BadLine, BadLines, Job
from bill_estimator.usage.series import Reading, Series
from bill_estimator.usage.table.choosing import Read, counts_twice
from bill_estimator.usage.table.dates.date_columns import times_in
from bill_estimator.usage.table.dates.date_roles import Calendar
from bill_estimator.usage.table.dates.dated_rows import Spans, dated_spans
from bill_estimator.usage.table.dates.timed_rows import timed_spans
from bill_estimator.usage.table.labels import Label, estimates, stated_days, stated_seconds
from bill_estimator.usage.table.sections import Preamble
from bill_estimator.usage.table.understanding import unit_column

Amounts = list[Amount | None]


class Figure(NamedTuple):
    channel: Channel
    headings: list[Heading]  # more than one are added together, or of demands the greatest is taken
    apart: tuple[str, ...] = ()  # tells it from another column of the same utility's usage

    @property
    def name(self) -> str:
        names = [each.name for each in self.headings]
        return f"column {names[0]}" if len(names) == 1 else f"columns {some(names)}"


@dataclass(frozen=True, repr=False)
class MeterTable:
    headings: list[Heading]
    figures: list[Figure]
    read: Read
    calendar: Calendar
    order: str
    preamble: Preamble
    size: int  # in rows


def figures_of(headings: Sequence[Heading], read: Read, job: Job) -> list[Figure]:
    """Each column of usage stands alone. Parts are added together, and so are exports."""
    usage, parts, exported, demand = (
        [each for each in headings if each.role == role] for role in ("usage", "part", "exported", "demand")
    )
    if parts and len(usage) == 1 and _utility_of(usage[0]) == _utility_of(parts[0]):
        usage, parts = [], sorted([*usage, *parts], key=lambda each: each.column)
    figures: list[Figure] = []
    for group in [[each] for each in usage] + ([parts] if parts else []):
        is_second = any(_utility_of(each.headings[0]) == _utility_of(group[0]) for each in figures)
        channel: Channel = "net" if flow_in(group[0].words) == "net" else "usage"
        figures.append(Figure(channel, group, (group[0].letter,) if is_second else ()))
    if exported:
        is_gross = flow_in(exported[0].words) == "generated" and not exported[0].said
        figures.append(Figure("generated" if is_gross else "kwh_exported", exported))
    for figure in figures:
        _report_parts(figure, read, job)
    return figures + ([Figure("kw", demand)] if demand else [])


def _utility_of(heading: Heading) -> Utility | None:
    unit = unit_in(heading.words)
    return (unit and unit.utility) or utility_in(heading.words)


def _report_parts(figure: Figure, read: Read, job: Job) -> None:
    first, *rest = figure.headings
    if not rest:
        if part_in(first.words):
            job.notice("column", f"Column {first.name} is used alone, though it is headed as only a part.")
        return
    all_parts = all(part_in(each.words) for each in figure.headings)
    twice = not all_parts and counts_twice(figure.headings, read)
    warning = " Check that: their figures look like the same usage twice." if twice else ""
    job.notice("column", f"The {figure.name} are added together.{warning}")


def table_series(table: MeterTable, label: Label, rows: list[Row], job: Job) -> list[tuple[Figure, Series]]:
    """Rows that turn out to be bad are taken away, and the rest are read again."""
    bad: list[BadLine] = []
    while rows:
        try:
            return list(_series(table, label, rows, job))
        except BadLines as found:
            bad += found.lines
            job.leave_out(bad, table.size)
            lines = {each.line for each in bad}
            rows = [row for row in rows if row.line not in lines]
    return []


def _series(table: MeterTable, label: Label, rows: list[Row], job: Job) -> Iterator[tuple[Figure, Series]]:
    rows, columns = _at_their_own_pace(rows, [_amounts(table, figure, rows, job) for figure in table.figures])
    lines = [row.line for row in rows]
    spans = _spans(table, rows, lines, columns, job.part(0, 0.8))
    estimated = estimates(rows, table.headings)
    units = [_unit(table, label, figure, rows) for figure in table.figures]
    for index, step in job.part(0.8, 1).shares(range(len(columns))):
        figure, unit = table.figures[index], units[index]
        if not any(columns[index]) and any(map(any, columns)):
            continue  # this meter has no such figure
        is_export = figure.channel in ("kwh_exported", "generated")
        if is_export and not unit:
            # Exports that name no unit are in that of the usage beside them.
            unit = next((each for each in units if each and each.measure != "power"), None)
        if is_export and unit and "electric" not in unit.utilities:
            job.notice("left_out", f"Only electricity is sent to the grid, so {figure.name} is left out.")
            continue
        readings, blank = _readings(lines, spans, columns[index], estimated, unit, step)
        _report_blanks(blank - {each.line for each in _unreadable(table, figure, rows).values()}, job)
        if readings:
            series = Series(
                meter=(*table.preamble.meter, *label.meter, *figure.apart),
                figure=(label.flow or "usage") if figure.channel == "usage" else figure.channel,
                unit=unit,
                utility=_utility(table, label, figure, unit),
                readings=readings,
                zone=spans.zone,
                source=figure.name,
                unit_text=_unit_text(table, label, figure),
                part=label.part,
                by_clock=spans.by_clock,
            )
            yield figure, series


def _unreadable(table: MeterTable, figure: Figure, rows: list[Row]) -> dict[int, BadLine]:
    return {at: bad for each in figure.headings for at, bad in table.read(each).unreadable(rows).items()}


def _amounts(table: MeterTable, figure: Figure, rows: list[Row], job: Job) -> Amounts:
    """A row whose figure cannot be read stays, without it: its date may be where the next bill begins."""
    columns, bad = [table.read(each).of(rows) for each in figure.headings], _unreadable(table, figure, rows)
    job.leave_out(list(bad.values()), table.size)
    if len(columns) == 1:
        return columns[0]
    across = [
        [] if at in bad else list(filter(None, parts)) for at, parts in enumerate(zip(*columns, strict=True))
    ]
    return _added(figure, across, rows, job)


def _added(figure: Figure, across: list[list[Amount]], rows: list[Row], job: Job) -> Amounts:
    units = {amount.unit for parts in across for amount in parts}
    if len((units | {unit_in(each.words) for each in figure.headings}) - {None}) > 1:
        raise Refused(f"The {figure.name} are in different units, and cannot be added.")
    short = [
        str(row.line)
        for row, parts in zip(rows, across, strict=True)
        if 0 < len(parts) < len(figure.headings)
    ]
    # An interval has only one time of use, so there the others are rightly blank.
    if short and max(map(len, across)) > 1:
        job.notice("blank", f"One of the {figure.name} is blank, and adds nothing (line {some(short)}).")
    return [_combined(parts, is_demand=figure.channel == "kw") if parts else None for parts in across]


def _combined(parts: list[Amount], *, is_demand: bool) -> Amount:
    values = [each.value for each in parts]
    whole = max(values) if is_demand else sum(values, ZERO)
    return Amount(whole, parts[0].unit, any(each.estimated for each in parts))


def _at_their_own_pace(rows: list[Row], columns: list[Amounts]) -> tuple[list[Row], list[Amounts]]:
    """An hourly figure on every fourth row of 15-minute data covers its hour, and leaves no gaps."""
    if any(map(all, columns)):
        return rows, columns
    filled = [index for index, amounts in enumerate(zip(*columns, strict=True)) if any(amounts)]
    strides = {later - earlier for earlier, later in pairwise(filled)}
    if len(filled) < 3 or len(strides) > 1 or strides == {1}:
        return rows, columns
    return [rows[index] for index in filled], [[amounts[index] for index in filled] for amounts in columns]


def _spans(table: MeterTable, rows: list[Row], lines: list[int], columns: list[Amounts], job: Job) -> Spans:
    times = times_in(table.calendar, rows, table.order, table.preamble.utc, job.part(0, 0.6))
    used = [False] * len(rows)
    for amounts in columns:
        used = [before or bool(amount and amount.value) for before, amount in zip(used, amounts, strict=True)]
    timed = timed_spans(times, stated_seconds(rows, table.headings), used, lines, job.part(0.6, 1))
    return timed or dated_spans(times, stated_days(rows, table.headings), lines, job.part(0.6, 1))


def _beside(table: MeterTable, label: Label, heading: Heading) -> Unit | str | None:
    column = unit_column(heading, [each for each in table.headings if each.role == "unit"])
    return dict(label.units).get(column.column) if column else None


def _unit_after(table: MeterTable, demand: Heading, rows: list[Row]) -> Unit | None:
    """A demand's own column of units. It has no role, or the usage could be taken to be in it too."""
    after = next((each for each in table.headings if each.column == demand.column + 1), None)
    if not after or after.said or not re.search(r"\b(units?|uom)\b", after.words):
        return None
    named = (unit_in(words_of(cell)) for cell in set(column_of(rows, after.column)))
    units = {unit for unit in named if unit and unit.measure == "power"}
    if len(units) > 1:
        raise Refused(f"Column {after.name} names more than one unit of demand.")
    return next(iter(units), None)


def _unit(table: MeterTable, label: Label, figure: Figure, rows: list[Row]) -> Unit | None:
    first = figure.headings[0]
    own = unit_in(first.words) or table.read(first).unit
    beside = _beside(table, label, first)
    if figure.channel == "kw":
        own = own or _unit_after(table, first, rows)
        return own or (beside if isinstance(beside, Unit) and beside.measure == "power" else KW)
    if own and isinstance(beside, Unit) and beside != own and len(table.figures) == 1:
        raise Refused(f"Column {first.letter} is headed with one unit, but its rows name another.")
    titled = table.preamble.unit
    if own == GALLON and titled and titled.measure == own.measure:
        return titled  # a column headed Gallons is often in the thousands that its title names
    if own:
        return own
    if isinstance(beside, Unit):
        return beside
    is_named = beside or table.read(first).unknown_unit
    return None if is_named else label.unit or table.preamble.unit


def _unit_text(table: MeterTable, label: Label, figure: Figure) -> str:
    """Where the file names a unit, or may, that is not known."""
    first = figure.headings[0]
    beside = _beside(table, label, first)
    if text := table.read(first).unknown_unit or (beside if isinstance(beside, str) else ""):
        return shown(text[:40])
    if table.preamble.unit_text:
        return shown(table.preamble.unit_text)
    says_more = USAGE.sub("", first.words).strip() not in ("", "total")
    return f"the heading {shown(first.text)}" if says_more else ""


def _utility(table: MeterTable, label: Label, figure: Figure, unit: Unit | None) -> Utility | None:
    """A title can be a company's name, so it counts only where the unit leaves the utility open."""
    if figure.channel not in ("usage", "net"):
        return "electric"
    stated = utility_in(figure.headings[0].words) or label.utility
    titled = table.preamble.utility
    return stated or (titled if not unit or (not unit.utility and titled in unit.utilities) else None)


def _readings(
    lines: list[int], spans: Spans, amounts: Amounts, estimated: list[bool], unit: Unit | None, job: Job
) -> tuple[list[Reading], set[int]]:
    """Also the lines that have a time but no figure."""
    readings, blank, odd = [], set(), []
    rows = zip(job.each(lines), spans.starts, spans.ends, spans.months, amounts, estimated, strict=True)
    for line, start, end, month, amount, marked in rows:
        if start and end and amount:
            value = amount.value
            if amount.unit and unit and amount.unit != unit:
                value = value * amount.unit.size / unit.size
                if amount.unit.measure != unit.measure:
                    odd.append(BadLine(line, "is in a different kind of unit from the rest of its column"))
            readings.append(Reading(start, end, value, marked or amount.estimated, line, month))
        elif start:
            blank.add(line)
    if odd:
        raise BadLines(odd)
    return readings, blank


def _report_blanks(lines: set[int], job: Job) -> None:
    if lines:
        where = some([str(line) for line in sorted(lines)])
        job.notice("blank", f"Blank figures are left out, not counted as zero (line {where}).")
