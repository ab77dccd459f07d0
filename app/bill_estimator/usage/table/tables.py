"""A CSV file or a tab as series of readings, with a record of what each column was taken for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import month_number
from bill_estimator.tables.amounts import is_figure
from bill_estimator.tables.dates import is_stamp
from bill_estimator.tables.formats.rows import Row, Tab
from bill_estimator.tables.headings import Heading, flow_in
from bill_estimator.tables.limits import MAX_COLUMNS, MAX_METERS
from bill_estimator.tables.messages import shown, some
from bill_estimator.tables.roles import UNUSED, sample_columns
from bill_estimator.tables.units import unit_in, words_of
from bill_estimator.usage.job import BadLine, Job, NoUsage
from bill_estimator.usage.model import SeenTable
from bill_estimator.usage.table.choosing import Read
from bill_estimator.usage.table.columns import MeterTable, figures_of, table_series
from bill_estimator.usage.table.dates.date_columns import order_of
from bill_estimator.usage.table.dates.date_roles import DATE_ROLES, calendar_of, with_date_roles
from bill_estimator.usage.table.figures import Figures
from bill_estimator.usage.table.labels import grouped, with_label_roles
from bill_estimator.usage.table.sections import Section, sections_in
from bill_estimator.usage.table.understanding import by_contents, figure_cells, said_roles, with_figure_roles
from bill_estimator.usage.table.unlabelled_flows import Found
from bill_estimator.usage.table.wide import NOT_IN_FILE, TOO_MANY_IN_ROW, shaped

_TOTAL = re.compile(r"(?i)(\w+ ){0,2}((sub-?)?totals?|average|avg|sum|minimum|maximum)\b")
_DATE_IN_WORDS = re.compile(
    r"(?i)([a-z]{3,9}\.?,? )?(jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]*\W{0,3}\d"
    r"|(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W{1,2}\d"
)
_SAMPLE = 60


def tab_series(tab: Tab, job: Job) -> list[Found]:
    """A table that cannot be read has its `trouble` in the job, and does not stop the rest."""
    sections = sections_in(tab, job.part(0, 0.1))
    if not sections:
        raise NoUsage("It has no table of usage: that needs a heading such as Date, with dates under it.")
    if len(sections) > MAX_METERS:
        raise Refused(f"It holds more than the limit of {MAX_METERS} tables.")
    found: list[Found] = []
    for section, step in job.part(0.1, 1).shares(sections):
        line = f"the table from line {section.rows[0].line}" if len(sections) > 1 else ""
        place = ", ".join(filter(None, (tab.place, line)))
        seen = SeenTable(len(job.tables) + 1, place[:1].upper() + place[1:])
        job.tables.append(seen)
        try:
            found += _section_series(section, tab, _is_summary(section, sections), seen, step)
        except Refused as refusal:
            seen.trouble = refusal.with_traceback(None)  # which would keep every row
    return found


def _is_summary(section: Section, sections: Sequence[Section]) -> bool:
    """One row that stands alone, above a longer table or on a cover, only sums the download up."""
    if len(section.rows) > 1 or section is not sections[0]:
        return False
    if len(sections) == 1:
        return not section.is_sure and not is_stamp(section.rows[0].cells[0])
    return len(sections[1].rows) > 1 and section.preamble == sections[1].preamble


def _section_series(section: Section, tab: Tab, is_summary: bool, seen: SeenTable, job: Job) -> list[Found]:
    headings, rows = _headed(section, seen, job.part(0, 0.05))
    sample = _sample(rows)
    headings = with_date_roles([by_contents(each, sample) for each in headings], sample)
    dates = [each.column for each in headings if each.role in DATE_ROLES]
    rows, bad = _dated(rows, dates, len(section.header), job.part(0.05, 0.1))
    headings = with_label_roles(headings, rows)
    read = _reader(headings, rows, tab.separator, job.part(0.1, 0.1))
    numeric = _numeric(headings, rows, seen)
    headings, question = with_figure_roles(headings, [] if is_summary else numeric, read, seen, job)
    headings = _titled(headings, section, tab, job)
    _record(headings, section, seen)
    calendar = calendar_of(headings, sample, job)
    if question:
        raise question
    if not (used := figures_of(headings, read, job)):
        raise NoUsage(_why_no_usage(numeric, is_summary))
    job = replace(job, prefix=f"{seen.place}: " if seen.place else "")
    job.leave_out(bad, len(rows) + len(bad))
    order = order_of(calendar, rows, job.part(0.1, 0.2))
    table = MeterTable(headings, used, read, calendar, order, section.preamble, len(rows))
    groups = list(grouped(rows, headings, dates, job.part(0.2, 0.25)).items())
    found = [
        Found(replace(series, place=str(seen.number)), seen, figure.headings, flow_in(words_of(tab.name)))
        for (label, group), step in job.part(0.25, 1).shares(groups)
        for figure, series in table_series(table, label, group, step)
    ]
    if not found:
        raise NoUsage("It has a header, but no usage under it.")
    return found


def _headed(section: Section, seen: SeenTable, job: Job) -> tuple[list[Heading], list[Row]]:
    """The headings with the roles that the clerk has given, and a row for each reading."""
    if len(section.header) > MAX_COLUMNS:
        raise Refused(f"It has more than the limit of {MAX_COLUMNS} columns.")
    seen.columns = sample_columns(section.header, _top(section), {})
    said = said_roles(seen.number, section.header, job)
    seen.take(said)
    return shaped(section.header, _without_totals(section.rows), said, job)


def _without_totals(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row.cells[0][:1].isdigit() or not _TOTAL.match(_first(row))]


def _top(section: Section) -> list[Row]:
    return [row for row in _without_totals(section.rows[:_SAMPLE]) if sum(map(bool, row.cells)) > 1]


def _reader(headings: Sequence[Heading], rows: list[Row], separator: str, job: Job) -> Read:
    """A column's figures are read when they are first wanted, and only once."""
    by_column = {each.column: each for each in headings}
    figures = cache(lambda column: Figures(by_column[column], rows, separator, job))
    return lambda heading: figures(heading.column)


def _numeric(headings: Sequence[Heading], rows: list[Row], seen: SeenTable) -> list[Heading]:
    """The columns with no role yet that hold figures other than dollars."""
    cells = {each: figure_cells(each, rows) for each in headings if each.role == UNUSED}
    seen.with_figures = {each.in_file for each, found in cells.items() if found}
    return [each for each, found in cells.items() if any("$" not in cell for cell in found)]


def _why_no_usage(numeric: Sequence[Heading], is_summary: bool) -> str:
    if is_summary:
        return "Its one row is taken for a summary."
    if any(each.topic == "register" for each in numeric):
        return "It has the numbers on the meter's dials, but no column of usage."
    return "It has dates, but no column of usage."


def _titled(headings: list[Heading], section: Section, tab: Tab, job: Job) -> list[Heading]:
    """What a title, or the heading of the dates, says of a table's only column of figures."""
    flows = [flow_in(each.words) for each in headings if each.role in DATE_ROLES]
    exported = {"kwh_exported", "generated"} & {section.preamble.flow, *flows}
    named, is_wide = unit_in(words_of(tab.name)), any(each.in_file == NOT_IN_FILE for each in headings)
    changed = []
    for each in headings:
        if exported and each.role == "usage" and not each.said:
            each = replace(each, role="exported")
        own = unit_in(each.words)
        if is_wide and named and own and (named.measure, own.measure) == ("energy", "power"):
            text = f"The tab {shown(tab.name)} is named for energy, but its headings say power."
            job.notice("unit", f"{text} Its name is followed.")
            each = replace(each, words="usage", role=each.role if each.said else "usage")
        changed.append(each)
    return changed


def _record(headings: Sequence[Heading], section: Section, seen: SeenTable) -> None:
    by_place = {each.in_file: each for each in headings}
    columns = sample_columns(section.header, _top(section), {at: each.role for at, each in by_place.items()})
    seen.columns = [
        replace(each, heading=by_place[each.index].text) for each in columns if each.index in by_place
    ]


def _first(row: Row) -> str:
    return next(filter(None, row.cells), "")


def _sample(rows: Sequence[Row]) -> list[Row]:
    """The first rows, and some from all through."""
    some_rows = [*rows[:_SAMPLE], *rows[_SAMPLE :: len(rows) // _SAMPLE + 1]]
    return [row for row in some_rows if sum(map(bool, row.cells)) > 1]


def _dated(rows: list[Row], columns: Sequence[int], width: int, job: Job) -> tuple[list[Row], list[BadLine]]:
    """Less the remarks and footers. Also the bad lines, which count only if the table is used."""
    if not columns:
        return rows, []
    last = next((index for index in reversed(range(len(rows))) if _has_date(rows[index], columns)), -1)
    if footers := [str(row.line) for row in rows[last + 1 :] if any(map(is_figure, row.cells))]:
        lines = some(list(dict.fromkeys(footers)))
        job.notice("left_out", f"Figures with no date, under the table, are left out (line {lines}).")
    kept, faults, first = [], [], columns[0]
    for row in job.each(rows[: last + 1]):
        cells = row.cells
        filled = len(cells) - cells.count("")
        if filled > 1 and ((first < len(cells) and cells[first][:1].isdigit()) or _has_date(row, columns)):
            if len(cells) > width and any(cells[width:]):
                faults.append(BadLine(row.line, TOO_MANY_IN_ROW))
            else:
                kept.append(row)
        elif filled == 1 and is_stamp(_first(row)):
            kept.append(row)
        elif filled > 1 and any(map(is_figure, row.cells)):
            faults.append(BadLine(row.line, "has a figure but no date that can be read"))
    return kept, faults


def _has_date(row: Row, columns: Sequence[int]) -> bool:
    cells = [row.cell(column) for column in columns]
    return any(cell[:1].isdigit() or _DATE_IN_WORDS.match(cell) or month_number(cell) for cell in cells)
