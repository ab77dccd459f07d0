"""Twelve months of usage in a grid, with each month's bill, a chart and the year's total."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.year.twelve_bills import Year, YearColumn, year_columns, year_days
from bill_estimator.document.model import Block, Document, customer_notices, prose
from bill_estimator.document.printouts.year import (
    column_heading,
    year_chart,
    year_csv,
    year_document,
    year_summary,
)
from bill_estimator.errors import Refused
from bill_estimator.figures import dollars, money, plain
from bill_estimator.gui.state.outcome import is_for_a_home
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, column, holder, row, scrolling
from bill_estimator.gui.widgets.dialogs import tell
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.gui.widgets.sizing import fix_height, px
from bill_estimator.homes.bills import plan_home_year
from bill_estimator.phrases import month_and_year, short_month
from bill_estimator.rating.inputs.readings import is_gas_volume
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.rating.problems import Unratable

_ROW_HEIGHT, _HEADER_HEIGHT = 20, 38
_MONTH_WIDTH, _LEAST_WIDTH, _BILL_WIDTH, _RANGE_WIDTH = 76, 60, 88, 112
_MARGIN = 20
_DIFFERS = "{month} differs from the total below, because here it goes by the figures in this grid."


class YearPage(QWidget):
    import_wanted = Signal()
    export_wanted = Signal(object)
    description_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._view, self._notes = DocumentView("The year", fitted=True), DocumentView("Notes", fitted=True)
        self._grid = Grid("Usage by month", _ROW_HEIGHT)
        self._grid.typed.connect(self._typed)
        self._grid.pasted.connect(self._pasted)
        self._grid.setToolTip("Type a month's usage, or paste from a spreadsheet. What you typed is in bold.")
        fix_height(self._grid.horizontalHeader(), _HEADER_HEIGHT)
        seasons = button("Give the year its seasons: describe the home", self.description_wanted.emit)
        self._seasons = holder(row(seasons, None, margins=(_MARGIN, 8, _MARGIN, 0)))
        self._export = button("Export CSV…", self._export_csv, "link")
        tools = flow(
            button("Fill the year from the selected month", self._fill_from_month, "link"),
            button("From a usage file…", self.import_wanted.emit, "link"),
            self._export,
            spacing=16,
        )
        middle = column(self._grid, tools, spacing=1, margins=(_MARGIN, 0, _MARGIN, 0))
        self._page = scrolling(column(self._seasons, self._view, middle, self._notes, None, spacing=0))
        self.setLayout(column(self._page))
        self._grid.currentCellChanged.connect(self._keep_in_view)
        self._year: Year | None = None
        self._columns: list[YearColumn] = []

    @property
    def is_printable(self) -> bool:
        return self._year is not None

    def document(self) -> Document | None:
        return year_document(self._year) if self._year else None

    def refresh(self) -> None:
        outcome = self._session.outcome
        self._columns = [
            each
            for at, entry in enumerate(outcome.rated)
            for each in year_columns(at, entry.schedule, entry.service)
        ]
        self._view.show_blocks(self._blocks())
        year = self._year
        self._notes.show_blocks(
            prose("notice", [*year.remarks, *customer_notices(year.notices)]) if year else ()
        )
        headings = ["Month", *(str(column_heading(each)) for each in self._columns), "Bill"]
        headings += ["Most homes\nlike this"] if self._has_ranges else []
        self._grid.show_cells(headings, [self._row(offset, day) for offset, day in enumerate(self._days)])
        self._size_grid()
        self._export.setEnabled(year is not None)
        flat = (
            each for each in outcome.rated if year and each.draft.utility in (*year.flat, *year.mostly_flat)
        )
        self._seasons.setVisible(
            not outcome.typed.home and any(is_for_a_home(each, outcome) for each in flat)
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_grid()

    def _keep_in_view(self, month: int) -> None:
        if self._grid.hasFocus():
            top = self._grid.y() + px(_HEADER_HEIGHT) + month * px(_ROW_HEIGHT)
            self._page.ensureVisible(0, top, 0, 2 * px(_ROW_HEIGHT))

    def _size_grid(self) -> None:
        """Many columns scroll sideways, under a bar that needs room of its own."""
        count, header, scale = len(self._columns), self._grid.horizontalHeader(), px(1000) / 1000
        least = [max(round(header.sectionSizeHint(at + 1) / scale), _LEAST_WIDTH) for at in range(count)]
        last = [_BILL_WIDTH if count else 0, *([_RANGE_WIDTH] if self._has_ranges else [])]
        room = (self.width() - 2 * _MARGIN - 16) / scale - _MONTH_WIDTH - sum(last)
        spare = max(int(room) - sum(least), 0) // max(count, 1)
        widths = [width + spare for width in least]
        self._grid.size_columns(_MONTH_WIDTH, *widths, *last)
        scrolls, bill = sum(least) > room, count + 1
        order = [at for at in range(header.count()) if at != bill]
        order.insert(1 if scrolls else bill, bill)  # the month's bill must not be what is out of sight
        for place, at in enumerate(order[: header.count()]):
            header.moveSection(header.visualIndex(at), place)
        bar = px(16) if scrolls else 3
        self._grid.setFixedHeight(12 * px(_ROW_HEIGHT) + px(_HEADER_HEIGHT) + bar)

    @property
    def _days(self) -> list[date]:
        return year_days(self._session.outcome.day)

    @property
    def _has_ranges(self) -> bool:
        return bool(self._year and self._year.range)

    def _blocks(self) -> Sequence[Block]:
        self._year = None
        if not self._session.outcome.bill:
            return prose("lead", ["Finish the estimate, and its twelve months appear here."])
        try:
            year = self._year = plan_home_year(self._session.outcome.typed, self._session.rates)
        except Unratable as error:
            return prose("warning", [problem.message for problem in error.problems])
        first, bill = year.months[0].total, self._session.outcome.bill.total
        differs = [_DIFFERS.format(month=month_and_year(year.months[0].day))] if first != bill else []
        return (*year_summary(year), *prose("notice", differs), *year_chart(year))

    def _row(self, offset: int, day: date) -> list[Cell]:
        bill = self._year.months[offset].bill if self._year else None
        total = Cell(money(bill.total)) if bill and bill.total is not None else Cell("no total", "muted")
        cells = [
            Cell(f"{short_month(day)} {day.year}", left=True),
            *(self._cell(of, offset, day) for of in self._columns),
            total,
        ]
        if not self._has_ranges:
            return cells
        span = bill.range if bill and bill.range and bill.range.low != bill.range.high else None
        return [*cells, Cell(f"{dollars(span.low)} to {dollars(span.high)}" if span else "", "muted")]

    def _cell(self, of: YearColumn, offset: int, day: date) -> Cell:
        """A month with no figure of its own shows, in grey, the one that it is rated on."""
        outcome = self._session.outcome
        entry = outcome.rated[of.index]
        if typed := entry.draft.year.get(of.name, [""] * 12)[day.month - 1]:
            return Cell(typed, "ink" if _can_be_read(typed, of) else "error", editable=True, bold=True)
        if typical := outcome.typical(entry, of.name, day.month):
            return Cell(f"≈ {typical}", "muted", editable=True, italic=True)
        used = self._year.months[offset].used(of) if self._year else None
        tone = "ink" if outcome.typed.home else "muted"  # beside typical figures, the bill's own stands out
        return Cell("" if used is None or of.asked.from_year else plain(used), tone, editable=True)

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
        from bill_estimator.gui.results.year_paste import Cursor, pasted_figures
        from bill_estimator.usage.pasted import read_pasted

        if not self._columns or not rows:
            cause = (
                "The clipboard has no text." if self._columns else "Type one month's usage in the form first."
            )
            tell(self, f"Nothing was pasted. {cause}")
            return
        at = min(max(self._grid.currentColumn() - 1, 0), len(self._columns) - 1)
        cursor = Cursor(self._columns, self._days, at, max(self._grid.currentRow(), 0))
        if (
            len(rows) == len(rows[0]) == 1
            and _can_be_read(rows[0][0], self._columns[at])
            and self._grid.place(rows)
        ):
            return
        try:
            pasted = read_pasted(QGuiApplication.clipboard().text(), self._session.rates.catalog)
            self._put(pasted_figures(self, pasted, cursor))
        except Refused as refusal:
            tell(self, f"Nothing was pasted. {refusal}")

    def _fill_from_month(self) -> None:
        """A column with nothing typed in that month keeps what it has."""
        day, entries = self._days[max(self._grid.currentRow(), 0)], self._session.outcome.rated
        cells = (
            (of, entries[of.index].draft.year.get(of.name, [""] * 12)[day.month - 1]) for of in self._columns
        )
        if typed := [(of, text) for of, text in cells if text]:
            self._put([(of, month, text) for of, text in typed for month in range(1, 13)])
        else:
            tell(
                self, f"Nothing is typed for {month_and_year(day)}. Select a month that has a figure in bold."
            )

    def _export_csv(self) -> None:
        if self._year:
            self.export_wanted.emit(partial(year_csv, self._year))


def _can_be_read(typed: str, of: YearColumn) -> bool:
    try:
        read_number(typed, of.asked)
    except Refused:
        return is_gas_volume(typed, of.asked.unit)
    return True
