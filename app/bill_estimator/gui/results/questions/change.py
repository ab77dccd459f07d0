"""“What if I used less?”: the estimate as it was when the question was asked, beside the form as it is."""

from collections.abc import Callable

from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.document.model import Document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.home_change import home_change_document
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, row
from bill_estimator.homes.change import compare_homes
from bill_estimator.rating.bill import Bill


class Change(Question):
    title = "What if I used less, or changed something?"

    def __init__(self, session: Session, pinned: Callable[[], object]) -> None:
        super().__init__(session)
        self._pinned = pinned
        self._start = button("Start from the estimate as it is now", self._start_again, "link")
        self.setLayout(row(self._start, None))

    def opened(self) -> None:
        if not self.session.visit.pinned:
            self._pin()

    def answer(self, bill: Bill) -> Document | str:
        outcome, rates, pinned = self.session.outcome, self.session.rates, self.session.visit.pinned
        is_unchanged = pinned is not None and pinned[0] == outcome.typed
        self._start.setVisible(not is_unchanged)
        if not pinned:
            return "When the estimate is as things are now, click the link above and make the change."
        if is_unchanged:
            costs = map(str, power_factor_costs(outcome.estimate, rates))
            return " ".join(["Make the change in the form, and the difference appears here.", *costs])
        if pinned[0].home or outcome.typed.home:
            return home_change_document(compare_homes(pinned[0], outcome.typed, rates))
        return comparison_document(compare_with_pinned(pinned[1], outcome.estimate, rates))

    def _pin(self) -> None:
        outcome = self.session.outcome
        if outcome.bill:
            self.session.visit.pinned = outcome.typed, outcome.bill

    def _start_again(self) -> None:
        self._pin()
        self._pinned()
