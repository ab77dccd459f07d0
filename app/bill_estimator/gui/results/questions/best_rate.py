"""“Am I on the best rate?”, with boxes for what the other schedules need to know."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from bill_estimator.analysis.best_rate.advice import BestRates, best_rates, inputs_wanted
from bill_estimator.document.model import Document
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.gui.results.questions.box_grid import Box, BoxGrid
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column
from bill_estimator.gui.widgets.tab_order import boxes_of
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.problems import Problem


class BestRate(Question):
    title = "Am I on the best rate?"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._boxes = BoxGrid(session.edited, most_across=2, box_width=88)
        self.setLayout(column(self._boxes))
        session.cleared.connect(lambda: self._boxes.offer([]))

    def answer(self, bill: Bill) -> Document:
        session, boxes = self.session, _answer_boxes(self.session)
        try:
            best = best_rates(session.outcome.estimate, session.rates)
            boxes += _charge_boxes(session, best)
        finally:
            self._boxes.offer(boxes)
        return best_rate_document(best, session.rates.catalog)

    def mark(self, problems: Sequence[Problem]) -> None:
        bad = {problem.field for problem in problems}
        self._boxes.offer([replace(box, is_bad=box.key in bad) for box in self._boxes.boxes])

    def fit(self, width: int) -> None:
        self._boxes.fit(width)

    def first_box(self) -> QWidget | None:
        """The first that is unanswered."""
        names = [box.label for box in self._boxes.boxes if not box.store.get(box.key)]
        controls = {each.accessibleName(): each for each in boxes_of(self._boxes)}
        return controls.get(names[0]) if names else None


def _answer_boxes(session: Session) -> list[Box]:
    """The answers are kept with the service, so they are there if the clerk moves it to that schedule."""
    boxes = []
    for index, entry in enumerate(session.outcome.rated):
        for name in inputs_wanted(session.outcome.estimate, session.rates, index):
            asked = session.rates.catalog.inputs[name]
            text = _label(session, entry, asked.label)
            boxes.append(
                Box(text, asked.unit, entry.draft.values, name, choices=asked.choices, hint=asked.hint)
            )
    return boxes


def _charge_boxes(session: Session, best: BestRates) -> list[Box]:
    """Other schedules' current charges that are not set, or that have been typed here."""
    options = [option for ranking in best.rankings for option in ranking.others]
    missing = {charge.name for option in options for charge in option.missing}
    used = (
        name
        for option in options
        if option.bill
        for line in option.bill.lines
        for name in line.current_charges
    )
    charges, typed = session.rates.catalog.charges, session.draft.charges
    names = [name for name in dict.fromkeys(used) if name in missing or name in typed]
    return [
        Box(charges[name].label, charges[name].unit, typed, name, "not set")
        for name in sorted(names, key=list(charges).index)
    ]


def _label(session: Session, entry: FormService, text: str) -> str:
    """Says which service a box is for, wherever that could be in doubt."""
    same = [each for each in session.outcome.rated if each.draft.utility == entry.draft.utility]
    which = f" {[each.draft for each in same].index(entry.draft) + 1}" if len(same) > 1 else ""
    return f"{entry.draft.utility.capitalize()}{which} {text[0].lower()}{text[1:]}"
