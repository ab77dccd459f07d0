"""The questions that follow "what will it cost?"."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.other_date import Then, compare_dates, year_before
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.document.model import Block, Document, prose
from bill_estimator.document.printouts.comparison import best_rate_document, comparison_document
from bill_estimator.document.printouts.home_change import home_change_document
from bill_estimator.errors import Refused
from bill_estimator.gui.results.compare_boxes import (
    answer_boxes,
    billed_boxes,
    charge_boxes,
    then_charge_boxes,
    then_usage,
    then_usage_boxes,
)
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.boxes import Box, BoxGrid
from bill_estimator.gui.widgets.controls import (
    Segments,
    button,
    check_box,
    column,
    holder,
    label,
    put,
    row,
    scrolling,
    text_box,
)
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.homes.change import compare_homes
from bill_estimator.parsing.dates import parse_date, us_date
from bill_estimator.rating.problems import Problem, Unratable

_QUESTIONS = {
    "location": "Somewhere else",
    "date": "Another date",
    "schedules": "Best rate",
    "change": "A change",
    "billed": "Is my bill right?",
}
_MOST_BOX_ROOM = 150


class ComparePage(QWidget):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._view = session, DocumentView("Comparison")
        self._questions = Segments(_QUESTIONS, self._ask, wraps=True)
        self._date = text_box("Date to compare with", self._set_date, 112)
        self._other_use = check_box("Other usage or charges", self._set_other_use)
        self._other_use.setAccessibleName("Usage or charges were different then")
        self._pin = button("", self._pin_bill, name="Pin this estimate")
        self._controls = {
            "date": holder(flow(label("Compare with"), self._date, self._other_use)),
            "change": holder(row(self._pin, None)),
        }
        self._boxes = BoxGrid(session.edited, most_across=2, box_width=88)
        self._box_area = scrolling(column(self._boxes, None))
        head = column(self._questions, *self._controls.values(), self._box_area, margins=(20, 10, 20, 0))
        layout = column(head, self._view, spacing=4)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._document: Document | None = None
        self._question = "location"
        self._offered: list[Box] = []
        self._answers: dict[str, Callable[[], Document | None]] = {
            "location": self._by_location,
            "date": self._by_date,
            "schedules": self._by_schedule,
            "change": self._by_change,
            "billed": self._by_billed,
        }
        session.cleared.connect(self._clear)

    @property
    def is_printable(self) -> bool:
        return self._document is not None

    def document(self) -> Document | None:
        return self._document

    def refresh(self) -> None:
        session = self._session
        self._questions.select(self._question)
        for question, control in self._controls.items():
            control.setVisible(question == self._question)
        self._other_use.setChecked(session.draft.then_differs)
        put(self._date, session.draft.then_date)
        self._date.setPlaceholderText(us_date(year_before(session.outcome.day)))
        self._pin.setText("Pin it again, as it is now" if session.visit.pinned else "Pin this estimate")
        self._pin.setEnabled(session.bill is not None)
        self._document, self._offered = None, []
        self._view.show_blocks(self._blocks())
        self._boxes.offer(self._offered)
        self._fit_boxes()
        self.changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_boxes()

    def _fit_boxes(self) -> None:
        """They scroll before they crowd out the answer."""
        self._boxes.fit(self.width() - 40)
        self._box_area.setVisible(bool(self._offered))
        room = min(px(_MOST_BOX_ROOM), max(self.height() // 3, px(70)))
        self._box_area.setFixedHeight(min(self._boxes.sizeHint().height(), room))

    def _blocks(self) -> Sequence[Block]:
        if not self._session.outcome.bill:
            if self._boxes.isAncestorOf(self.focusWidget()):  # a half-typed value must not lose its own box
                self._offered = list(self._boxes.boxes)
            return prose("lead", ["Finish the estimate, and the comparison appears here."])
        try:
            self._document = self._answers[self._question]()
        except Unratable as error:
            bad = {problem.field for problem in error.problems}
            self._offered = [replace(box, is_bad=box.key in bad) for box in self._offered]
            return prose("warning", [problem.message for problem in error.problems])
        except Refused as refusal:
            return prose("warning", [str(refusal)])
        return self._document.blocks if self._document else self._before_pinning()

    def _by_location(self) -> Document:
        return comparison_document(compare_locations(self._session.outcome.estimate, self._session.rates))

    def _by_date(self) -> Document:
        session, draft = self._session, self._session.draft
        try:
            day = parse_date(draft.then_date) if draft.then_date.strip() else year_before(session.outcome.day)
        except Refused as refusal:
            raise Refused(f"The date {refusal}.") from refusal
        everything = draft.then_differs
        charges = then_charge_boxes(session, day, only_unset=not everything)
        self._offered = [*(then_usage_boxes(session) if everything else ()), *charges]
        typed = {box.key: draft.then_charges.get(box.key) for box in charges}
        then = Then(day, then_usage(session) if everything else {}, typed)
        return comparison_document(compare_dates(session.outcome.estimate, session.rates, then))

    def _by_schedule(self) -> Document:
        session = self._session
        self._offered = answer_boxes(session)
        best = best_rates(session.outcome.estimate, session.rates)
        self._offered += charge_boxes(session, best)
        return best_rate_document(best, session.rates.catalog)

    def _by_change(self) -> Document | None:
        outcome, rates = self._session.outcome, self._session.rates
        if not self._session.visit.pinned:
            return None
        estimate, bill = self._session.visit.pinned
        if estimate.home or outcome.typed.home:
            return home_change_document(compare_homes(estimate, outcome.typed, rates))
        return comparison_document(compare_with_pinned(bill, outcome.estimate, rates))

    def _by_billed(self) -> Document:
        from bill_estimator.checking.one_bill import BadAmount
        from bill_estimator.document.printouts.bill_check import billed_document

        session = self._session
        self._offered = billed_boxes(session)
        billed = {
            each.draft.utility: session.draft.billed.get(each.draft.utility, "")
            for each in session.outcome.rated
        }
        try:
            return billed_document(session.outcome.estimate, session.rates, billed)
        except BadAmount as error:
            raise Unratable([Problem(error.utility, str(error))]) from error

    def _before_pinning(self) -> Sequence[Block]:
        costs = power_factor_costs(self._session.outcome.estimate, self._session.rates)
        return (
            *prose("lead", ["Pin the estimate, then change anything in the form to see both."]),
            *prose("notice", costs),
        )

    def _ask(self, question: str) -> None:
        self._question = question
        self.refresh()

    def _set_date(self, text: str) -> None:
        self._session.draft.then_date = text
        self._session.edited(text)

    def _set_other_use(self, differs: bool) -> None:
        self._session.draft.then_differs = differs
        self._session.edited()

    def _pin_bill(self) -> None:
        if bill := self._session.bill:
            self._session.visit.pinned = self._session.outcome.typed, bill
        self.refresh()

    def _clear(self) -> None:
        self._question = "location"
        self._boxes.offer([])
