"""What every question has: the controls that it needs beyond the form, and an answer."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from bill_estimator.document.model import Document
from bill_estimator.gui.state.session import Session
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.problems import Problem


class Question(QWidget):
    title = ""  # in the customer's words
    before_a_bill = "Finish the estimate, and the answer appears here."

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def opened(self) -> None:
        """It has come into view."""

    def closed(self) -> None:
        """Another question or another view has taken its place."""

    def answer(self, bill: Bill) -> Document | str:
        """Brings the controls up to date. A text says what is still wanted. Bad input raises `Refused`."""
        raise NotImplementedError

    def mark(self, problems: Sequence[Problem]) -> None:
        """Shows which boxes the problems are in."""

    def fit(self, width: int) -> None:
        """Arranges the controls for that width."""

    def first_box(self) -> QWidget | None:
        """Where the next figure belongs, if this question asks for one."""
        return None
