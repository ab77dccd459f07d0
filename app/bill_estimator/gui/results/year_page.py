"""The Year tab: a chart of the twelve bills over the grid of their usage. The total bar has their sum."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.year.twelve_bills import Year
from bill_estimator.document.answers import year_answer
from bill_estimator.document.model import Answer, Block, Document, customer_notices, prose
from bill_estimator.document.printouts.year import year_chart, year_csv, year_document
from bill_estimator.gui.results.year_grid import ESTIMATED, REPEATED, YearGrid
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, check_box, column, label, row, scrolling
from bill_estimator.gui.widgets.documents.view import DocumentView
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.problems import Unratable

_MARGIN, _SCROLL_BAR = 20, 16
_DIFFERS = "{month} differs from the Bill tab, because here it goes by the figures in this grid."
_MARKS = {
    "estimated": f"{ESTIMATED} is estimated for the season.",
    "repeated": f"{REPEATED} only repeats the bill's usage.",
}


class YearPage(QWidget):
    import_wanted = Signal()
    export_wanted = Signal(object)
    description_wanted = Signal()
    asked = Signal()  # a click has changed what the grid holds

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._view, self._notes = DocumentView("The year", fitted=True), DocumentView("Notes", fitted=True)
        self._grid, self._marks = YearGrid(session), label(role="hint", wrap=True)
        self._flat = check_box("Same usage every month", self._set_flat)
        self._describe = button(
            "Describe the home", self.description_wanted.emit, "link", "Describe the home, for a closer year"
        )
        self._export = button("Export CSV…", self._export_csv, "link")
        tools = [
            self._describe,
            button(
                "Fill from this month",
                self._fill,
                "link",
                "Fill the year from the selected month",
            ),
            button("From a usage file…", self.import_wanted.emit, "link"),
            self._export,
        ]
        for tool in (self._flat, *tools):
            tool.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in the grid
        key = row(self._marks, self._flat)
        key.setStretch(0, 1)
        middle = column(
            key, self._grid, flow(*tools, spacing=14), spacing=2, margins=(_MARGIN, 0, _MARGIN, 0)
        )
        self._page = scrolling(column(self._view, middle, self._notes, None, spacing=0))
        if content := self._page.widget():  # so that a note more or fewer does not repaint the whole page
            content.setAttribute(Qt.WidgetAttribute.WA_StaticContents)
        self.setLayout(column(self._page))
        self._grid.currentCellChanged.connect(self._keep_in_view)
        self._year: Year | None = None
        self.answer: Answer | None = None

    @property
    def is_printable(self) -> bool:
        return self._year is not None

    def document(self) -> Document | None:
        return year_document(self._year) if self._year else None

    def first_box(self) -> QWidget | None:
        if not (self._session.outcome.bill and self._grid.has_usage):
            return None
        self._grid.select_a_usage()
        return self._grid

    def refresh(self) -> None:
        outcome = self._session.outcome
        self._view.show_blocks(self._work_out())
        year = self._year
        self._notes.show_blocks(
            prose("notice", [*year.remarks, *customer_notices(year.notices)]) if year else ()
        )
        self._grid.show_year(year)
        self._fit_grid()
        marks = dict.fromkeys(_MARKS[each.how] for each in year.not_own) if year else {}
        self._marks.setText(" ".join([*marks, "Type any month that the customer knows."]) if marks else "")
        self._export.setEnabled(year is not None)
        self._flat.setChecked(self._session.draft.flat_year)
        for tool in (self._flat, self._describe):
            tool.setVisible(outcome.bill is not None and outcome.bills.can_have_seasons)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_grid()

    def _fit_grid(self) -> None:
        self._grid.fit(self.width() - 2 * _MARGIN - _SCROLL_BAR)

    def _keep_in_view(self, month: int) -> None:
        if self._grid.hasFocus():
            self._page.ensureVisible(0, self._grid.y() + self._grid.row_top(month), 0, px(40))

    def _work_out(self) -> Sequence[Block]:
        """What stands over the grid."""
        outcome, self._year, self.answer = self._session.outcome, None, None
        if not outcome.bill:
            return prose("lead", ["Finish the estimate, and its twelve months appear here."])
        try:
            year = outcome.bills.year if self._session.draft.flat_year else outcome.bills.seasonal_year
        except Unratable as error:
            return prose("warning", [problem.message for problem in error.problems])
        self._year, self.answer, first = year, year_answer(year), year.months[0]
        differs = (
            [_DIFFERS.format(month=month_and_year(first.day))] if first.total != outcome.bill.total else []
        )
        more = self.answer.under[2:]  # than the total bar has
        return (
            *prose("under", more),
            *prose("warning", self.answer.warnings),
            *prose("notice", differs),
            *year_chart(year),
        )

    def _set_flat(self, is_flat: bool) -> None:
        self._session.draft.flat_year = is_flat
        self._session.edited()
        self.asked.emit()

    def _fill(self) -> None:
        self._grid.fill_from_month()
        self.asked.emit()

    def _export_csv(self) -> None:
        if self._year:
            self.export_wanted.emit(partial(year_csv, self._year))
