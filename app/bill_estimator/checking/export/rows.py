"""The rows of an export as bills. A row that cannot be rated never stops the rest."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from itertools import takewhile

from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.export.cells import (
    code_in,
    date_order,
    day_in,
    has_decimal_commas,
    with_decimal_point,
)
from bill_estimator.checking.export.headings import AMOUNT, CODE, DATE
from bill_estimator.checking.export.services import NotRatable, ServiceReader
from bill_estimator.checking.export.tables import Export, ExportTable
from bill_estimator.checking.model import Billed, NotRated, Source, places
from bill_estimator.checking.repricing import Pricer
from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.tariff.rates import Rates

_BATCH = 500
_SAMPLE = 500
_LONGEST_CODE = 4  # a longer cell is not quoted, since a row that has slipped can put a name there
_TOTAL = re.compile(r"(?i)\b(sub|grand)? ?totals?\b")
_TALLY = re.compile(r"(?i)\b(sum|count|records|rows|page \d+|end of report)\b")


class RowReader:
    def __init__(self, export: Export, columns: Mapping[str, int], rates: Rates, provider: str) -> None:
        self._export, self._columns, self._rates, self._provider = export, columns, rates, provider
        self._date, self._code, self._amount = columns[DATE], columns[CODE], columns[AMOUNT]
        self._codes = frozenset(rates.codes(provider))
        self._width = max(len(export.header), max(columns.values()) + 1)
        rows = export.tables[0].rows
        sample = rows[:: len(rows) // _SAMPLE + 1]
        self._order = date_order({row.cell(self._date) for row in sample} - {""})
        self._decimal_commas = has_decimal_commas([row.cell(self._amount) for row in sample])
        self._days: dict[str, date | None] = {}
        self._readers: dict[tuple[str, date], ServiceReader] = {}
        self._passed_over: list[Source] = []
        self._foot: set[int] = set()

    def read(self, progress: Callable[[float], None]) -> Iterator[Billed | NotRated]:
        count, done = sum(len(table.rows) for table in self._export.tables), 0
        for table in self._export.tables:
            self._foot = self._foot_of(table)
            for start in range(0, len(table.rows), _BATCH):
                progress((done + start) / count)
                for line, cells in table.rows[start : start + _BATCH]:
                    whole = (
                        cells if len(cells) >= self._width else [*cells, *[""] * (self._width - len(cells))]
                    )
                    if found := self._row(Source(table.name, line, whole)):
                        yield found
            done += len(table.rows)
        self._readers.clear()  # with all that they remember

    def remarks(self) -> Iterator[str]:
        if self._order != "mdy":
            yield "The dates were read with the day first, since many can be read no other way."
        if self._passed_over:
            yield f"{places(self._passed_over)}: passed over as a total, a title or the headings again."

    def _foot_of(self, table: ExportTable) -> set[int]:
        """The lines after the last that has a date and a code."""
        undated = takewhile(
            lambda row: not (row.cell(self._code) and self._day(row.cell(self._date))), reversed(table.rows)
        )
        return {row.line for row in undated}

    def _row(self, source: Source) -> Billed | NotRated | None:
        cells = source.cells
        try:
            reader = self._reader(cells)
        except Refused as refusal:
            if self._is_no_bill(cells, source.line in self._foot):
                self._passed_over.append(source)
                return None
            return NotRated(source, str(refusal))
        try:
            rated_service = reader.rate(cells)
        except NotRatable as refusal:
            return NotRated(source, str(refusal), self._estimate(reader.pricer, refusal.inputs))
        amount = cells[self._amount]
        try:
            return Billed(
                source,
                rated_service,
                parse_billed(with_decimal_point(amount) if self._decimal_commas else amount),
            )
        except Refused:
            reason = (
                "The amount billed is not a number of dollars and cents."
                if amount
                else "The amount billed is blank."
            )
            return NotRated(source, reason, self._estimate(reader.pricer, rated_service.inputs))

    def _estimate(self, pricer: Pricer, inputs: Mapping[str, object]) -> Estimate:
        return Estimate(pricer.day, (Service(pricer.schedule.code, inputs),), self._provider)

    def _reader(self, cells: Sequence[str]) -> ServiceReader:
        if len(cells) > self._width and any(cells[self._width :]):
            raise Refused(
                "The row has more cells than there are columns. Look for a comma outside quotation marks."
            )
        code, day = cells[self._code], self._day(cells[self._date])
        if not day:
            raise Refused("The bill date is not a date." if cells[self._date] else "The bill date is blank.")
        if (code, day) not in self._readers:
            self._readers[code, day] = self._new_reader(code, day)
        return self._readers[code, day]

    def _new_reader(self, cell: str, day: date) -> ServiceReader:
        code = code_in(cell, self._codes)
        if code != cell and (code, day) in self._readers:
            return self._readers[code, day]
        if not code:
            raise Refused("The rate code is blank.")
        if code not in self._codes and len(code) > _LONGEST_CODE:
            raise Refused("The rate code is not one that the rate books have.")
        pricer = Pricer(self._rates, self._rates.schedule(self._provider, code, day), day)
        self._readers[code, day] = ServiceReader(pricer, self._columns, self._decimal_commas)
        return self._readers[code, day]

    def _day(self, cell: str) -> date | None:
        if cell not in self._days:
            self._days[cell] = day_in(cell, self._order)
        return self._days[cell]

    def _is_no_bill(self, cells: Sequence[str], at_foot: bool) -> bool:
        """In doubt it is a bill, and is listed as not rated. A customer can be called Total Comfort."""
        day, code, amount = cells[self._date], cells[self._code], cells[self._amount]
        has_day, has_code = bool(self._day(day)), code_in(code, self._codes) in self._codes
        if sum(map(bool, cells)) == 1 and not amount:
            return True
        if has_day:
            return not has_code and _says_total([code] if amount else cells)
        if has_code:
            return _says_total([day] if day else cells)
        if _says_total(cells) or any(map(_TALLY.search, cells)) or not any(map(str.isdigit, amount)):
            return True
        return at_foot and not day and not code and not any(map(_is_words, cells))


def _is_words(cell: str) -> bool:
    return any(map(str.isalpha, cell))


def _says_total(cells: Sequence[str]) -> bool:
    return any(map(_TOTAL.search, cells))
