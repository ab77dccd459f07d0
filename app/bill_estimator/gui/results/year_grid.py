"""The year's usage by month, with each month's bill. It is typed or pasted in like a spreadsheet."""

from collections.abc import Iterable
from datetime import date

from PySide6.QtGui import QGuiApplication

from bill_estimator.analysis.year.twelve_bills import Month, Year, YearColumn, year_columns, year_days
from bill_estimator.document.printouts.year import column_heading
from bill_estimator.errors import Refused
from bill_estimator.figures import dollars, money, number
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.dialogs import tell
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.gui.widgets.sizing import fix_height, px
from bill_estimator.phrases import month_and_year, short_month
from bill_estimator.rating.inputs.readings import is_gas_volume
from bill_estimator.rating.inputs.values import read_number

ESTIMATED, REPEATED = "≈", "†"  # before a figure that is not the customer's own, as on paper

_ROW_HEIGHT, _HEADER_HEIGHT = 20, 38
_MONTH_WIDTH, _LEAST_WIDTH, _BILL_WIDTH, _RANGE_WIDTH = 76, 60, 88, 112


class YearGrid(Grid):
    def __init__(self, session: Session) -> None:
        super().__init__("Usage by month", _ROW_HEIGHT)
        self._session = session
        self._columns: list[YearColumn] = []
        self._days: list[date] = []
        self._has_ranges = False
        self._fitted_for: object = None
        self.typed.connect(self._typed)
        self.pasted.connect(self._pasted)
        self.setToolTip("Type a month's usage, or paste from a spreadsheet. What you typed is in bold.")
        fix_height(self.horizontalHeader(), _HEADER_HEIGHT)
        session.cleared.connect(lambda: self.setCurrentCell(-1, -1))

    @property
    def has_usage(self) -> bool:
        return bool(self._columns)

    def show_year(self, year: Year | None) -> None:
        outcome = self._session.outcome
        self._days, self._has_ranges = year_days(outcome.day), bool(year and year.range)
        self._columns = [
            each
            for at, entry in enumerate(outcome.rated)
            for each in year_columns(at, entry.schedule, entry.service)
        ]
        headings = ["Month", *(str(column_heading(each)) for each in self._columns), "Bill"]
        headings += ["Most homes\nlike this"] if self._has_ranges else []
        months = year.months if year else [None] * 12
        self.show_cells(
            headings, [self._row(day, month) for day, month in zip(self._days, months, strict=True)]
        )

    def select_a_usage(self) -> None:
        """The month after the bill's, unless the clerk has chosen another cell."""
        if not 1 <= self.currentColumn() <= len(self._columns):
            self.setCurrentCell(1, 1)

    def step_down(self) -> None:
        """After the last month, to the first that is still to be typed, so that none is typed over."""
        if self.currentRow() < self.rowCount() - 1:
            super().step_down()
            return
        for column in range(max(self.currentColumn(), 1), len(self._columns) + 1):
            for row, day in enumerate(self._days):
                if not self._typed_in(self._columns[column - 1], day):
                    self.setCurrentCell(row, column)
                    return
        self.setCurrentCell(self.currentRow(), len(self._columns) + 1)

    def row_top(self, row: int) -> int:
        return px(_HEADER_HEIGHT) + row * px(_ROW_HEIGHT)

    def fit(self, width: int) -> None:
        """Many columns scroll sideways, under a bar that needs room of its own."""
        if (fitted_for := (width, px(1000), self._columns, self._has_ranges)) == self._fitted_for:
            return
        self._fitted_for = fitted_for
        count, header, scale = len(self._columns), self.horizontalHeader(), px(1000) / 1000
        least = [max(round(header.sectionSizeHint(at + 1) / scale), _LEAST_WIDTH) for at in range(count)]
        last = [_BILL_WIDTH if count else 0, *([_RANGE_WIDTH] if self._has_ranges else [])]
        room = width / scale - _MONTH_WIDTH - sum(last)
        spare = max(int(room) - sum(least), 0) // max(count, 1)
        widths = [width + spare for width in least]
        self.size_columns(_MONTH_WIDTH, *widths, *last)
        scrolls, bill = sum(least) > room, count + 1
        order = [at for at in range(header.count()) if at != bill]
        order.insert(1 if scrolls else bill, bill)  # the month's bill must not be what is out of sight
        for place, at in enumerate(order[: header.count()]):
            header.moveSection(header.visualIndex(at), place)
        bar = px(16) if scrolls else 3
        self.setFixedHeight(self.row_top(12) + bar)

    def _row(self, day: date, month: Month | None) -> list[Cell]:
        bill = month.bill if month else None
        total = Cell(money(month.total)) if month and month.total is not None else Cell("no total", "muted")
        name = Cell(f"{short_month(day)} {day.year}", left=True)
        cells = [name, *(self._cell(of, day, month) for of in self._columns), total]
        if not self._has_ranges:
            return cells
        span = bill.range if bill and bill.range and bill.range.is_wide else None
        return [*cells, Cell(f"{dollars(span.low)} to {dollars(span.high)}" if span else "", "muted")]

    def _cell(self, of: YearColumn, day: date, month: Month | None) -> Cell:
        """A month with no figure of its own shows the one that it is rated on, and a mark."""
        if typed := self._typed_in(of, day):
            return Cell(typed, "ink" if _can_be_read(typed, of) else "error", editable=True, bold=True)
        if not month or of.asked.from_year or (used := month.used(of)) is None:
            return Cell("", editable=True)
        if mark := ESTIMATED if month.is_estimated(of) else REPEATED if month.is_repeated(of) else "":
            return Cell(f"{mark} {number(used)}", "muted", editable=True, italic=True)
        return Cell(number(used), editable=True)

    def _typed_in(self, of: YearColumn, day: date) -> str:
        months = self._session.outcome.rated[of.index].draft.year.get(of.name)
        return months[day.month - 1] if months else ""

    def _typed(self, typed: Typed) -> None:
        days = self._days
        self._put((self._columns[at - 1], days[offset].month, text) for offset, at, text in typed)

    def _put(self, figures: Iterable[tuple[YearColumn, int, str]]) -> None:
        for of, month, text in figures:
            entry = self._session.outcome.rated[of.index]
            entry.draft.year.setdefault(of.name, [""] * 12)[month - 1] = text
            if text and not entry.water:
                entry.draft.included = True
        self._session.edited()

    def _pasted(self, rows: list[list[str]]) -> None:
        from bill_estimator.gui.results.year_paste import Cursor, pasted_figures, read_asking

        if not self._columns or not rows:
            cause = (
                "The clipboard has no text." if self._columns else "Type one month's usage in the form first."
            )
            tell(self, f"Nothing was pasted. {cause}")
            return
        at = min(max(self.currentColumn() - 1, 0), len(self._columns) - 1)
        cursor = Cursor(self._columns, self._days, at, max(self.currentRow(), 0))
        if (
            len(rows) == len(rows[0]) == 1
            and _can_be_read(rows[0][0], self._columns[at])
            and self.place(rows)
        ):
            return
        try:
            pasted = read_asking(self, QGuiApplication.clipboard().text(), self._session.rates.catalog)
            self._put(pasted_figures(self, pasted, cursor))
        except Refused as refusal:
            tell(self, f"Nothing was pasted. {refusal}")

    def fill_from_month(self) -> None:
        """A column with nothing typed in that month keeps what it has."""
        day = self._days[max(self.currentRow(), 0)]
        if typed := [(of, text) for of in self._columns if (text := self._typed_in(of, day))]:
            self._put([(of, month, text) for of, text in typed for month in range(1, 13)])
        else:
            tell(
                self, f"Nothing is typed for {month_and_year(day)}. Select a month that has a figure in bold."
            )


def _can_be_read(typed: str, of: YearColumn) -> bool:
    try:
        read_number(typed, of.asked)
    except Refused:
        return is_gas_volume(typed, of.asked.unit)
    return True
