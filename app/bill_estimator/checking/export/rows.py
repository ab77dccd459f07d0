"""The rows of an export as bills. A row that cannot be rated never stops the rest."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from itertools import takewhile

from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.export.answers import DATE_ORDER, NO_RATE, Answers, code_topic
from bill_estimator.checking.export.cells import code_in, day_in, says_total
from bill_estimator.checking.export.roles import AMOUNT, CODE, DATE, DAYS, EARLIER_READ, LATER_READ
from bill_estimator.checking.export.services import NotRatable, ServiceReader
from bill_estimator.checking.export.shapes import AddedUp, ServiceRows
from bill_estimator.checking.export.tables import ExportTable
from bill_estimator.checking.model import Billed, NotRated, Source, places
from bill_estimator.checking.repricing import Pricer
from bill_estimator.errors import Refused
from bill_estimator.phrases import long_date
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tables.formats.rows import Row
from bill_estimator.tariff.rates import Rates

WHOLE_MONTH = range(25, 37)  # days

_BATCH = 500
# Any other cell is not quoted, since a row that has slipped can put a name there.
_LIKE_A_CODE = re.compile(r"\S{1,4}|(?=.*[0-9_/-])\S{1,16}")
_WHOLE_DAYS = re.compile(r"0*([0-9]{1,3})(?:[.,]0*)?")
_TALLY = re.compile(r"(?i)\b(sum|count|records|rows|page \d+|end of report)\b")


class RowReader:
    def __init__(self, rows: ServiceRows, answers: Answers, rates: Rates, provider: str) -> None:
        self._rows, self._answers, self._rates, self._provider = rows, answers, rates, provider
        columns = self._columns = rows.columns
        self._date, self._code, self._amount = columns[DATE], columns[CODE], columns[AMOUNT]
        self._has_days = DAYS in columns or (EARLIER_READ in columns and LATER_READ in columns)
        self._codes = frozenset(rates.codes(provider))
        self._width = max(len(rows.header), max(columns.values()) + 1)
        said, possible = answers.get(DATE_ORDER, ""), rows.date_question.options if rows.date_question else {}
        self._order = said if said in possible else rows.date_order
        self._days: dict[str, date | None] = {}
        self._readers: dict[tuple[str, date, int], ServiceReader] = {}
        self._passed_over: dict[tuple[str, int], Source] = {}
        self._tiered: list[Source] = []
        self._foot: set[int] = set()

    def read(self, progress: Callable[[float], None]) -> Iterator[Billed | NotRated]:
        count, done = sum(len(table.rows) for table in self._rows.tables), 0
        for table in self._rows.tables:
            self._foot = self._foot_of(table)
            for start in range(0, len(table.rows), _BATCH):
                progress((done + start) / count)
                for row in table.rows[start : start + _BATCH]:
                    if found := self.bill_in(row, table.name):
                        yield found
            done += len(table.rows)
        self._readers.clear()  # with all that they remember

    def remarks(self) -> Iterator[str]:
        example = next(((cell, day) for cell, day in self._days.items() if day), None)
        if example and (self._rows.date_question or self._order != "mdy"):
            yield f"A date such as {example[0]} was read as {long_date(example[1])}."
        if self._tiered:
            yield f"{places(self._tiered)}: the usage was taken to be the sum of the tiers on its rows."
        if self._passed_over:
            lines = places(list(self._passed_over.values()))
            yield f"{lines}: passed over as a total, a title or the headings again."

    def _foot_of(self, table: ExportTable) -> set[int]:
        """The lines after the last that has a date and a code."""
        undated = takewhile(
            lambda row: not (row.cell(self._code) and self._day(row.cell(self._date))), reversed(table.rows)
        )
        return {row.line for row in undated}

    def bill_in(self, row: Row, tab: str = "") -> Billed | NotRated | None:
        """None for a total, a title or the headings again."""
        bill = self._as_it_stands(row, tab)
        if not isinstance(row, AddedUp) or not isinstance(bill, Billed) or bill.agrees:
            return bill
        likeliest = bill
        for by_name in (True, False):
            other = self._as_it_stands(row.with_tiers_added(by_name), tab)
            # Where the names show no tiers, only the amount can.
            if isinstance(other, Billed) and (by_name or other.agrees):
                likeliest = other
            if likeliest.agrees or likeliest.rated_service.total is None:
                break
        if likeliest.rated_service is not bill.rated_service:
            self._tiered.append(bill.source)
        return likeliest

    def _as_it_stands(self, row: Row, tab: str) -> Billed | NotRated | None:
        cells = (
            row.cells if len(row.cells) >= self._width else row.cells + [""] * (self._width - len(row.cells))
        )
        source = Source(tab, row.line, cells)
        try:
            reader = self._reader(cells)
        except Refused as refusal:
            if self._is_no_bill(cells, source.line in self._foot):
                self._passed_over[tab, row.line] = source
                return None
            return NotRated(source, str(refusal))
        try:
            rated_service = reader.rate(cells)
        except NotRatable as refusal:
            return NotRated(source, str(refusal), self._estimate(reader.pricer, refusal.inputs))
        amount = cells[self._amount]
        try:
            return Billed(source, rated_service, parse_billed(amount, self._rows.decimal_mark))
        except Refused:
            reason = (
                "The amount billed is not a number of dollars and cents."
                if amount
                else "The amount billed is blank."
            )
            return NotRated(source, reason, self._estimate(reader.pricer, rated_service.inputs))

    def _estimate(self, pricer: Pricer, inputs: Mapping[str, object]) -> Estimate:
        return Estimate(pricer.day, (pricer.service(inputs),), self._provider)

    def _reader(self, cells: Sequence[str]) -> ServiceReader:
        if len(cells) > self._width and any(cells[self._width :]):
            raise Refused(
                "The row has more cells than there are columns. Look for a comma outside quotation marks."
            )
        code, day = cells[self._code], self._day(cells[self._date])
        if not day:
            raise Refused("The bill date is not a date." if cells[self._date] else "The bill date is blank.")
        days = self._part_month(cells) if self._has_days else 0
        if (code, day, days) not in self._readers:
            schedule = self._rates.schedule(self._provider, self._known_code(code), day)
            pricer = Pricer(self._rates, schedule, day, days=days)
            self._readers[code, day, days] = ServiceReader(pricer, self._rows, self._answers)
        return self._readers[code, day, days]

    def _known_code(self, cell: str) -> str:
        if not cell:
            raise Refused("The rate code is blank.")
        code = self._code_in(cell)
        if code in self._codes:
            return code
        if code == NO_RATE:
            raise Refused(f"Code “{cell}” was marked as having no rate here.")
        if not _LIKE_A_CODE.fullmatch(code):
            raise Refused("The rate code is not one that the rate books have.")
        return code  # for the rate books to refuse by name

    def _code_in(self, cell: str) -> str:
        return self._answers.get(code_topic(cell), code_in(cell, self._codes))

    def _part_month(self, cells: Sequence[str]) -> int:
        """Its days. 0 for a whole month, and where the row does not say."""
        columns, days = self._columns, 0
        if DAYS in columns and (match := _WHOLE_DAYS.fullmatch(cells[columns[DAYS]])):
            days = int(match[1])
        elif EARLIER_READ in columns and LATER_READ in columns:
            earlier, later = (self._day(cells[columns[role]]) for role in (EARLIER_READ, LATER_READ))
            days = max((later - earlier).days, 0) if earlier and later else 0
        return 0 if days in WHOLE_MONTH else days

    def _day(self, cell: str) -> date | None:
        if cell not in self._days:
            self._days[cell] = day_in(cell, self._order)
        return self._days[cell]

    def _is_no_bill(self, cells: Sequence[str], at_foot: bool) -> bool:
        """Whether it is a total or a title. A doubtful row is a bill: a customer may be Total Comfort."""
        day, code, amount = cells[self._date], cells[self._code], cells[self._amount]
        has_day, has_code = bool(self._day(day)), self._code_in(code) in self._codes
        if sum(map(bool, cells)) == 1 and not amount:
            return True
        if has_day:
            return not has_code and says_total([code] if amount else cells)
        if has_code:
            return says_total([day] if day else cells)
        if says_total(cells) or any(map(_TALLY.search, cells)) or not any(map(str.isdigit, amount)):
            return True
        return at_foot and not day and not code and not any(map(_is_words, cells))


def _is_words(cell: str) -> bool:
    return any(map(str.isalpha, cell))
