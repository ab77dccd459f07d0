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

    def __init__(self, session: Session, started: Callable[[], object]) -> None:
        super().__init__(session)
        self._started = started
        self._start = button("Start from the estimate as it is now", self._start_from_here, "link")
        self.setLayout(row(self._start, None))

    def opened(self) -> None:
        self.session.expect_what_if(bool(self.session.before or self.session.outcome.bill))

    def closed(self) -> None:
        self.session.expect_what_if(False)

    def answer(self, bill: Bill) -> Document | str:
        session, outcome, before = self.session, self.session.outcome, self.session.before
        start = session.what_if_from
        is_newly_described = bool(start and session.draft.home and not start.home)
        self._start.setVisible(not before.bill if before else is_newly_described or not start)
        if before and before.bill:
            if before.typed.home and outcome.typed.home and before.typed.home != outcome.typed.home:
                return home_change_document(compare_homes(before.typed, outcome.typed, session.rates))
            return comparison_document(compare_with_pinned(before.bill, outcome.estimate, session.rates))
        if is_newly_described:
            return "Describe the home as it is now. Then click the link above, and make the change."
        if before or not start:
            return "When the estimate is as things are now, click the link above and make the change."
        costs = map(str, power_factor_costs(outcome.estimate, session.rates))
        return " ".join(["Make the change in the form, and the difference appears here.", *costs])

    def _start_from_here(self) -> None:
        self.session.keep_what_if()
        self.opened()
        self._started()
