"""Bringing an export to one row for each service, from a row for each charge or for each account."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.export.cells import is_zero, says_total
from bill_estimator.checking.export.roles import (
    ACCOUNT,
    AMOUNT,
    CHARGE,
    CODE,
    DATE,
    LABELS,
    METER,
    SIDE_BY_SIDE_LABELS,
    UNIT,
    USAGE,
    USAGE_UNITS,
    lacking,
    of_utility,
    side_by_side,
)
from bill_estimator.checking.export.tables import Export, ExportTable
from bill_estimator.errors import Refused
from bill_estimator.figures import added, plain
from bill_estimator.parsing.units import name_of
from bill_estimator.tables.amounts import Amount, amount_in, decimal_mark, is_missing
from bill_estimator.tables.date_order import date_order
from bill_estimator.tables.formats.rows import Row, column_of
from bill_estimator.tables.questions import Question
from bill_estimator.tables.roles import UNUSED
from bill_estimator.tables.units import unit_name_in, words_of
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.schedule import TAXABLE

_SAMPLE = 500
_IN_FRONT = (CODE, AMOUNT, USAGE, UNIT)  # a utility's own cells, put in front of its account's row
# Where a utility beside others has no column of usage under its own name, the first of these has it.
_USAGE_OF: dict[Utility, tuple[str, ...]] = {
    "electric": ("kwh",),
    "gas": ("therms", "dth"),
    "water": ("ccf", "kgal", "gallons"),
    "wastewater": (of_utility("water", USAGE), "ccf", "kgal", "gallons"),
}
# What tells the tiers of one charge apart: "Water tier 2", "Energy, over 500 kWh".
_OF_A_TIER = re.compile(r"(?i)\d+(st|nd|rd|th)?|\b(first|second|third|next|over|above|up|to|i+|iv)\b|\W")


@dataclass(frozen=True, repr=False)
class ServiceRows:
    """A row stands for one service, and has the number of that service's first line in the file."""

    header: Sequence[str]
    columns: Mapping[str, int]  # by role
    tables: tuple[ExportTable, ...]
    remarks: tuple[str, ...]
    decimal_mark: str = "point"
    date_order: str = "mdy"
    date_question: Question | None = None  # where the dates fit more than one order

    @cached_property
    def usage_unit(self) -> str:
        """The one that the heading of the column of usage names, if any."""
        return unit_name_in(Row(0, list(self.header)).cell(self.columns.get(USAGE, len(self.header))))

    def cells(self, role: str) -> Iterator[str]:
        for table in self.tables:
            yield from column_of(table.rows, self.columns[role])


class AddedUp(Row):
    """A service of several lines. Its usage is the greatest of theirs, which may be only one tier's."""

    lines: Sequence[Row]
    rows: ServiceRows  # as the lines stand in the file

    def with_tiers_added(self, by_name: bool) -> Row:
        """The tiers are all of its lines, or else those that are named alike and differ in usage."""
        columns, mark, cells = self.rows.columns, self.rows.decimal_mark, self.cells.copy()
        for at in (at for role, at in columns.items() if role == USAGE or role in USAGE_UNITS):
            charges: dict[object, list[Amount]] = defaultdict(list)
            for line in self.lines:
                name = _OF_A_TIER.sub("", line.cell(columns[CHARGE])) if CHARGE in columns else line.line
                with suppress(Refused):  # a fixed charge has no usage
                    if (used := amount_in(line.cell(at), mark)).value > 0:
                        charges[name if by_name else "", used.unit].append(used)
            most = max((each.value for tiers in charges.values() for each in tiers), default=0)
            for tiers in charges.values():
                if (total := added(each.value for each in tiers)) > most and (
                    len(set(tiers)) > 1 or not by_name
                ):
                    figure = plain(most := total).replace(".", "," if mark == "comma" else ".")
                    cells[at + 1] = f"{figure} {name_of(unit)}" if (unit := tiers[0].unit) else figure
        return Row(self.line, cells)


def one_row_per_service(export: Export, roles: Mapping[int, str]) -> ServiceRows:
    if needed := lacking(roles):
        labels = [(LABELS | SIDE_BY_SIDE_LABELS)[role].lower() for role in needed]
        raise Refused(f"No column was found for the {' or the '.join(labels)}.")
    columns = {role: at for at, role in sorted(roles.items()) if role != UNUSED}
    rows = ServiceRows(export.header, columns, export.tables, export.remarks)
    if utilities := side_by_side(columns):
        rows = _utilities_apart(rows, utilities)
    rows = _with_date_order(_with_decimal_mark(rows))
    return _charges_added_up(rows) if _has_a_row_per_charge(rows) else rows


def _with_decimal_mark(rows: ServiceRows) -> ServiceRows:
    first = rows.tables[0].rows
    amounts = column_of(first[:: len(first) // _SAMPLE + 1], rows.columns[AMOUNT])
    with suppress(Question):  # amounts with both marks: those with a comma are then listed as not rated
        return replace(rows, decimal_mark=decimal_mark(amounts, (), ""))
    return rows


def _with_date_order(rows: ServiceRows) -> ServiceRows:
    try:
        order, _ = date_order(dict.fromkeys(rows.cells(DATE)))
    except Question as question:
        return replace(rows, date_order=next(iter(question.options)), date_question=question)
    return replace(rows, date_order=order)


def _utilities_apart(rows: ServiceRows, utilities: Sequence[Utility]) -> ServiceRows:
    """A row for each utility that an account has."""
    columns, top = rows.columns, Row(0, list(rows.header))
    own = []
    for utility in utilities:
        usages = (role for role in (of_utility(utility, USAGE), *_USAGE_OF[utility]) if role in columns)
        role = next(usages, "")
        unit = USAGE_UNITS.get(role) or (role and unit_name_in(top.cell(columns[role])))
        own.append((columns[of_utility(utility, CODE)], columns[of_utility(utility, AMOUNT)], role, unit))

    def apart(row: Row) -> Iterator[Row]:
        for code_at, amount_at, role, unit in own:
            code, amount = row.cell(code_at), row.cell(amount_at)
            if not (is_missing(amount.strip("$ ")) or is_zero(amount)) or not (
                is_missing(code) or is_zero(code)
            ):
                usage = row.cell(columns[role]) if role else ""
                yield Row(row.line, [code, amount, usage, unit, *row.cells])

    replaced = {*_IN_FRONT, *USAGE_UNITS, *SIDE_BY_SIDE_LABELS}
    shared = {role: at + len(_IN_FRONT) for role, at in columns.items() if role not in replaced}
    return replace(
        rows,
        header=[*(LABELS[role] for role in _IN_FRONT), *rows.header],
        columns=shared | {role: at for at, role in enumerate(_IN_FRONT)},
        tables=tuple(
            ExportTable(table.name, [each for row in table.rows for each in apart(row)])
            for table in rows.tables
        ),
    )


def _has_a_row_per_charge(rows: ServiceRows) -> bool:
    """Most services then have several rows with different amounts. Two meters would differ in usage too."""
    columns = rows.columns
    if ACCOUNT not in columns:
        return False
    usages = [at for role, at in columns.items() if role == USAGE or role in USAGE_UNITS]

    def are_charges(lines: Sequence[Row]) -> bool:
        if len(set(column_of(lines, columns[AMOUNT]))) == 1:
            return False
        if CHARGE in columns and len(set(column_of(lines, columns[CHARGE]))) > 1:
            return True
        return all(
            len({cell for cell in column_of(lines, at) if cell and not is_zero(cell)}) < 2 for at in usages
        )

    first = rows.tables[0].rows
    accounts = set(column_of(first[:: len(first) // _SAMPLE + 1], columns[ACCOUNT]))
    services = _lines_by_service([row for row in first if row.cell(columns[ACCOUNT]) in accounts], columns)
    return sum(map(are_charges, services)) * 2 > len(services)


def _lines_by_service(lines: Sequence[Row], columns: Mapping[str, int]) -> list[list[Row]]:
    """Lines with the same account, date and code. Where the first comes again, another bill begins."""
    key_columns = [columns[role] for role in (ACCOUNT, DATE, CODE)]
    telling = [columns[role] for role in (CHARGE, AMOUNT)] if CHARGE in columns else []
    services: list[list[Row]] = []
    latest: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for line in lines:
        key = tuple([line.cell(at) for at in key_columns])
        service = latest[key]
        again = service and telling and all(line.cell(at) == service[0].cell(at) for at in telling)
        if not service or again or not all(key):
            services.append(service := [])
            latest[key] = service
        service.append(line)
    return services


def _charges_added_up(rows: ServiceRows) -> ServiceRows:
    """A line of tax marks its service as taxed, in a new first column."""
    marks_tax = CHARGE in rows.columns and TAXABLE not in rows.columns

    def service_row(lines: Sequence[Row]) -> Row:
        names = column_of(lines, rows.columns[CHARGE]) if CHARGE in rows.columns else [""] * len(lines)
        charges = [line for line, name in zip(lines, names, strict=True) if not says_total([name])]
        taxed = marks_tax and any(words_of(name) in ("tax", "sales tax") for name in names)
        row = AddedUp(lines[0].line, ["yes" if taxed else "", *_merged(charges or lines, rows)])
        row.lines, row.rows = charges or lines, rows
        return row

    columns = {role: at + 1 for role, at in rows.columns.items() if role not in (CHARGE, METER)}
    remark = (
        "The export has a row for each charge. A service's rows were added up, and are listed as its first."
    )
    return replace(
        rows,
        header=["Taxed", *rows.header],
        columns=columns | ({TAXABLE: 0} if marks_tax else {}),
        tables=tuple(
            ExportTable(table.name, list(map(service_row, _lines_by_service(table.rows, rows.columns))))
            for table in rows.tables
        ),
        remarks=(*rows.remarks, remark),
    )


def _merged(lines: Sequence[Row], rows: ServiceRows) -> list[str]:
    """A tier's line may show only its own part of the usage, so the greatest usage is tried first."""
    if len(lines) == 1:
        return lines[0].cells
    cells = max((line.cells for line in lines), key=len).copy()
    for role, at in rows.columns.items():
        given = [cell for cell in column_of(lines, at) if cell]
        if given and role == AMOUNT:
            cells[at] = _sum_of(given, rows.decimal_mark)
        elif given and (role == USAGE or role in USAGE_UNITS):
            cells[at] = _greatest(given, rows.decimal_mark)
        elif given:
            cells[at] = next((cell for cell in given if not is_zero(cell)), given[0])
    return cells


def _sum_of(amounts: Sequence[str], mark: str) -> str:
    """As the file would write it. An amount that cannot be read leaves the service not rated."""
    try:
        total = str(added(parse_billed(amount, mark) for amount in amounts))
    except Refused:
        return " + ".join(amounts)
    return total.replace(".", ",") if mark == "comma" else total


def _greatest(figures: Sequence[str], mark: str) -> str:
    given = [figure for figure in dict.fromkeys(figures) if not is_missing(figure)] or figures
    with suppress(Refused):
        return max(given, key=lambda figure: amount_in(figure, mark).value)
    return given[0]
