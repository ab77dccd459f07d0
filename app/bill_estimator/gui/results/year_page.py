"""Twelve months of usage in a grid, with each month's bill, a chart and the year's total."""

import re
from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.year import Column, Year, plan_year, year_columns, year_days
from bill_estimator.document.model import Block, Document, customer_notices, prose
from bill_estimator.document.year_printout import (
    column_heading,
    year_chart,
    year_csv,
    year_document,
    year_summary,
)
from bill_estimator.errors import Refused
from bill_estimator.figures import money
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, column, row, scrolling
from bill_estimator.gui.widgets.dialogs import file_to_save, tell
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.parsing.dates import month_number
from bill_estimator.phrases import short_month
from bill_estimator.rating.inputs import read_number
from bill_estimator.rating.problems import Unratable
from bill_estimator.storage.files import save_file

_ROW_HEIGHT, _HEADER_HEIGHT = 20, 38
_LEAST_WIDTH = 72
_BESIDE_THE_COLUMNS = 240  # the margins and the Month and Bill columns


class YearPage(QWidget):
    import_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._view, self._notes = DocumentView("The year", fitted=True), DocumentView("Notes", fitted=True)
        self._grid = Grid("Usage by month", _ROW_HEIGHT)
        self._grid.typed.connect(self._typed)
        self._grid.pasted.connect(self._pasted)
        self._grid.setToolTip(
            "Type a month's usage, or paste from a spreadsheet. A grey figure is the bill's own."
        )
        self._grid.horizontalHeader().setFixedHeight(_HEADER_HEIGHT)
        self._fill = button("Fill the year from the selected month", self._fill_from_month, "link")
        self._export = button("Export CSV…", self._export_csv, "link")
        tools = row(
            self._fill,
            button("From a usage file…", self.import_wanted.emit, "link"),
            None,
            self._export,
            spacing=16,
        )
        middle = column(self._grid, tools, spacing=1, margins=(20, 0, 20, 0))
        self._page = scrolling(column(self._view, middle, self._notes, None, spacing=0))
        self.setLayout(column(self._page))
        self._grid.currentCellChanged.connect(self._keep_in_view)
        self._year: Year | None = None
        self._columns: list[Column] = []

    @property
    def is_printable(self) -> bool:
        return self._year is not None

    def document(self) -> Document | None:
        return year_document(self._year) if self._year else None

    def refresh(self) -> None:
        rated = self._session.outcome.rated
        self._columns = [
            each for at, entry in enumerate(rated) for each in year_columns(at, entry.schedule, entry.service)
        ]
        self._view.show_blocks(self._blocks())
        year = self._year
        self._notes.show_blocks(
            prose("notice", [*year.remarks, *customer_notices(year.notices)]) if year else ()
        )
        headings = ["Month", *(str(column_heading(each)) for each in self._columns), "Bill"]
        self._grid.show_cells(headings, [self._row(offset, day) for offset, day in enumerate(self._days)])
        self._size_grid()
        self._export.setEnabled(self._year is not None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_grid()

    def _keep_in_view(self, month: int) -> None:
        self._page.ensureVisible(0, self._grid.y() + _HEADER_HEIGHT + month * _ROW_HEIGHT, 0, 2 * _ROW_HEIGHT)

    def _size_grid(self) -> None:
        """Many columns scroll sideways, under a bar that needs room of its own."""
        count, header = len(self._columns), self._grid.horizontalHeader()
        least = [max(header.sectionSizeHint(at + 1), _LEAST_WIDTH) for at in range(count)]
        room = self.width() - _BESIDE_THE_COLUMNS
        scrolls = sum(least) > room
        widths = least if max(least, default=0) * count > room else [0] * count
        self._grid.size_columns(80, *widths, 104 if count else 0)
        self._grid.setFixedHeight(12 * _ROW_HEIGHT + _HEADER_HEIGHT + (16 if scrolls else 3))

    @property
    def _days(self) -> list[date]:
        return year_days(self._session.outcome.day)

    def _blocks(self) -> Sequence[Block]:
        self._year = None
        if not self._session.outcome.bill:
            return prose("lead", ["Finish the estimate, and its twelve months appear here."])
        try:
            year = self._year = plan_year(self._session.outcome.estimate, self._session.rates)
        except Unratable as error:
            return prose("warning", [problem.message for problem in error.problems])
        return (*year_summary(year), *year_chart(year))

    def _row(self, offset: int, day: date) -> list[Cell]:
        total = self._year.months[offset].total if self._year else None
        bill = Cell("no total", "muted") if total is None else Cell(money(total))
        month = Cell(f"{short_month(day)} {day.year}", left=True)
        return [month, *(self._cell(each, day) for each in self._columns), bill]

    def _cell(self, of: Column, day: date) -> Cell:
        """A month with no figure of its own shows, in grey, the one that it takes from water or the bill."""
        entry = self._session.outcome.rated[of.index]
        if typed := entry.draft.year.get(of.name, [""] * 12)[day.month - 1]:
            try:
                read_number(typed, of.asked)
            except Refused:
                return Cell(typed, "error", editable=True, bold=True)
            return Cell(typed, editable=True, bold=True)
        usual = "" if of.asked.from_year else entry.inputs.get(of.name, "")
        return Cell(str(entry.year.get(of.name, [""] * 12)[day.month - 1] or usual), "muted", editable=True)

    def _typed(self, typed: Typed) -> None:
        days = self._days
        for offset, at, text in typed:
            of = self._columns[at - 1]
            months = self._session.outcome.rated[of.index].draft.year.setdefault(of.name, [""] * 12)
            months[days[offset].month - 1] = text
        self._session.edited()

    def _pasted(self, rows: list[list[str]]) -> None:
        """Rows that begin with a month go to that month, wherever the year starts."""
        if self._grid.currentColumn() < 1:
            self._grid.setCurrentCell(max(self._grid.currentRow(), 0), 1)
        if rows and not any(letter.isdigit() for text in rows[0] for letter in text) and not _month(rows[0]):
            rows = rows[1:] if any(rows[0]) else rows  # column headings
        if len(rows) == 1 and len(rows[0]) == 12 and len(self._columns) < 12:
            rows = [[text] for text in rows[0]]
        place = self._place_by_month if rows and all(map(_month, rows)) else self._grid.place
        if not place(rows):
            tell(
                self,
                "What you copied does not fit from this cell. Select the first cell that it should fill.",
            )

    def _place_by_month(self, rows: list[list[str]]) -> bool:
        offsets, left = {day.month: at for at, day in enumerate(self._days)}, self._grid.currentColumn()
        typed = [
            (offsets[_month(texts) or 0], left + at, text)
            for texts in rows
            for at, text in enumerate(texts[1:])
        ]
        once_each = len(set(map(_month, rows))) == len(rows)
        if fits := once_each and all(at <= len(self._columns) for _, at, _ in typed):
            self._typed(typed)
        return fits

    def _fill_from_month(self) -> None:
        day, entries = self._days[max(self._grid.currentRow(), 0)], self._session.outcome.rated
        for of in self._columns:
            year = entries[of.index].draft.year
            year[of.name] = [year.get(of.name, [""] * 12)[day.month - 1]] * 12
        self._session.edited()

    def _export_csv(self) -> None:
        if self._year and (
            path := file_to_save(self, "Export CSV", f"Year {self._session.draft.name}", ".csv")
        ):
            try:
                save_file(path, year_csv(self._year))
            except Refused as refusal:
                tell(self, str(refusal))


def _month(texts: list[str]) -> int | None:
    """The month that a pasted row begins with: `Jan 2026`, `2026-01`, `1/2026` or `1/15/2026`."""
    if len(texts) < 2:
        return None
    if dated := re.fullmatch(r"\d{4}-(\d\d)(?:-\d\d)?|(\d\d?)/(?:\d\d?/)?\d{2,4}", texts[0], re.ASCII):
        month = int(dated[1] or dated[2])
        return month if 1 <= month <= 12 else None
    return month_number(re.split(r"[^A-Za-z]", texts[0])[0])
