"""A CSV, a TSV or a sheet as series of readings."""

import re
from collections.abc import Sequence
from dataclasses import replace

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import month_number
from bill_estimator.usage.formats.rows import Row
from bill_estimator.usage.job import Job, NoUsage, some
from bill_estimator.usage.limits import MAX_METERS, MAX_SERIES, TOO_MANY_METERS
from bill_estimator.usage.series import Series
from bill_estimator.usage.table.columns import Table, table_series
from bill_estimator.usage.table.dates.date_cells import is_stamp
from bill_estimator.usage.table.dates.date_columns import Calendar, calendar_of, order_of
from bill_estimator.usage.table.headings import Heading, heading
from bill_estimator.usage.table.labels import grouped
from bill_estimator.usage.table.sections import Section, is_figure, sections_in
from bill_estimator.usage.table.wide import lengthened

_TOTAL = re.compile(r"(?i)(\w+ ){0,2}((sub-?)?totals?|average|avg|sum|minimum|maximum)\b")
_DATE_IN_WORDS = re.compile(
    r"(?i)([a-z]{3,9}\.?,? )?(jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]*\W{0,3}\d"
    r"|(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W{1,2}\d"
)
_SAMPLE = 60
_MAX_COLUMNS = 400


def sheet_series(rows: Sequence[Row], job: Job, separator: str = "") -> list[Series]:
    sections = sections_in(rows, job.part(0, 0.1))
    if not sections:
        raise NoUsage("It has no table of usage: that needs a heading such as Date, with dates under it.")
    if len(sections) > MAX_METERS:
        raise Refused(f"It holds more than the limit of {MAX_METERS} tables.")
    found: list[Series] = []
    refusals = []
    for number, (section, step) in enumerate(job.part(0.1, 1).shares(_less_summaries(sections, job))):
        try:
            found += [replace(each, place=f"{number}") for each in _section_series(section, separator, step)]
        except NoUsage as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0] if refusals else NoUsage("It has a header, but no usage under it.")
    if refusals:
        job.notice("left_out", "A table that holds no usage is left out.")
    return found


def _less_summaries(sections: list[Section], job: Job) -> list[Section]:
    """One row under a header of its own, above a longer table, is the download's summary."""
    first, *rest = sections
    if rest and len(first.rows) == 1 < len(rest[0].rows) and first.preamble == rest[0].preamble:
        job.notice("left_out", f"Line {first.rows[0].line} is taken for a summary, and is left out.")
        return rest
    return sections


def _section_series(section: Section, separator: str, job: Job) -> list[Series]:
    if len(section.header) > _MAX_COLUMNS:
        raise Refused(f"It has more than the limit of {_MAX_COLUMNS} columns.")
    rows = [row for row in section.rows if not _TOTAL.match(next(filter(None, row.cells)))]
    header, rows = lengthened(section.header, rows, job.part(0, 0.05))
    headings = [heading(column, text) for column, text in enumerate(header)]
    calendar = calendar_of(headings, _sample([row for row in rows if sum(map(bool, row.cells)) > 1]))
    rows = _dated(rows, calendar, len(header), job.part(0.05, 0.1))
    others = [_by_content(each, rows) for each in headings if each.column not in calendar.columns]
    order = order_of(calendar, rows, job.part(0.1, 0.2))
    groups = list(grouped(rows, others, job.part(0.2, 0.25)).items())
    if len(groups) > MAX_SERIES:
        raise Refused(TOO_MANY_METERS)
    table = Table(others, calendar, order, section.preamble, separator, rows)
    return [
        each
        for (label, group), step in job.part(0.25, 1).shares(groups)
        for each in table_series(table, label, group, step)
    ]


def _sample(rows: Sequence[Row]) -> Sequence[Row]:
    return rows[:: len(rows) // _SAMPLE + 1]


def _by_content(heading: Heading, rows: Sequence[Row]) -> Heading:
    """A column headed Units can hold either the name of the unit or the number of them."""
    if heading.role == "unit" and all(
        re.fullmatch(r"[0-9.,]*", row.cell(heading.column)) for row in _sample(rows)
    ):
        return replace(heading, role="unknown")
    return heading


def _dated(rows: Sequence[Row], calendar: Calendar, width: int, job: Job) -> list[Row]:
    """Less the remarks and footers. A row among the others that has a figure stays, to be read or refused."""
    columns = calendar.columns

    def has_date(row: Row) -> bool:
        cells = [row.cell(column) for column in columns]
        return any(cell[:1].isdigit() or _DATE_IN_WORDS.match(cell) or month_number(cell) for cell in cells)

    last = next((index for index in reversed(range(len(rows))) if has_date(rows[index])), -1)
    if footers := [str(row.line) for row in rows[last + 1 :] if any(map(is_figure, row.cells))]:
        lines = some(list(dict.fromkeys(footers)))
        job.notice("left_out", f"Figures with no date, under the table, are left out (line {lines}).")
    kept = []
    for row in job.each(rows[: last + 1]):
        filled = sum(map(bool, row.cells))
        if has_date(row) if filled > 1 else is_stamp(next(filter(None, row.cells), "")):
            kept.append(row)
        elif filled > 1 and any(map(is_figure, row.cells)):
            raise Refused(f"Line {row.line} has a figure, but no date that can be read.")
        if any(row.cells[width:]) and has_date(row):
            raise Refused(
                f"Line {row.line} has more cells than the header. A figure like 1,200 must be in quotes."
            )
    return kept
