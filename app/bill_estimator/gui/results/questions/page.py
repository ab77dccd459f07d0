"""The four questions that follow "what will it cost?", with the answer to the one that is chosen."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.document.model import Answer, Block, Document, Row, Table, prose
from bill_estimator.errors import Refused
from bill_estimator.gui.results.questions.best_rate import BestRate
from bill_estimator.gui.results.questions.change import Change
from bill_estimator.gui.results.questions.elsewhere import Elsewhere
from bill_estimator.gui.results.questions.high_bill import HighBill
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import Segments
from bill_estimator.gui.widgets.controls import column, scrolling
from bill_estimator.gui.widgets.documents.view import DocumentView
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.phrases import render
from bill_estimator.rating.problems import Unratable

_MARGIN, _SCROLL_BAR, _TITLE_WIDTH = 20, 14, 312


class QuestionsPage(QWidget):
    asked = Signal()  # another question or other boxes, with no change to the estimate

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._view = session, DocumentView("The answer")
        elsewhere, change = Elsewhere(session, self.asked.emit), Change(session, self.asked.emit)
        self._high_bill = HighBill(session, self.asked.emit)
        questions = (self._high_bill, elsewhere, BestRate(session), change)
        self._questions: dict[str, Question] = {each.title: each for each in questions}
        self._question: Question = self._high_bill
        self._titles = Segments({title: title for title in self._questions}, self._choose, wraps=True)
        self._head = column(self._titles, *questions, None, spacing=8, margins=(_MARGIN, 10, _MARGIN, 0))
        self._controls = scrolling(self._head)
        layout = column(self._controls, self._view, spacing=4)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self._document: Document | None = None
        session.cleared.connect(self._clear)

    @property
    def is_printable(self) -> bool:
        return self._document is not None

    @property
    def answer(self) -> Answer | None:
        return self._document.answer if self._document else None

    def document(self) -> Document | None:
        return self._document

    def first_box(self) -> QWidget | None:
        return None if self._question.isHidden() else self._question.first_box()

    def refresh(self) -> None:
        self._titles.select(self._question.title)
        self._document = None
        self._view.show_blocks(self._blocks())
        # A half-typed answer can leave the estimate without a bill, and must not lose its own box.
        is_asking = bool(self._session.outcome.bill) or self._question.isAncestorOf(
            self.window().focusWidget()
        )
        for each in self._questions.values():
            each.setVisible(is_asking and each is self._question)
        self._fit_controls()

    def showEvent(self, event: QShowEvent) -> None:
        self._question.opened()

    def hideEvent(self, event: QHideEvent) -> None:
        self._question.closed()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_controls()

    def _fit_controls(self) -> None:
        """They scroll before they crowd out the answer."""
        width = self.width() - 2 * _MARGIN
        for each in self._titles.buttons.values():  # two by two, where there is room
            each.setMinimumWidth(px(_TITLE_WIDTH) if width > 2 * px(_TITLE_WIDTH) + 4 else 0)
        self._question.fit(width)
        self._head.invalidate()
        least = self._head.minimumSize().width()
        wanted = self._head.heightForWidth(max(self.width(), least))
        wanted += px(_SCROLL_BAR) if least > self.width() else 0
        self._controls.setFixedHeight(min(wanted, self.height() * 3 // 5))

    def _blocks(self) -> Sequence[Block]:
        question, bill = self._question, self._session.outcome.bill
        if not bill:
            return prose("lead", [question.before_a_bill])
        try:
            result = question.answer(bill)
        except Unratable as error:
            question.mark(error.problems)
            return prose("warning", [problem.message for problem in error.problems])
        except Refused as refusal:
            return prose("warning", [str(refusal)])
        if isinstance(result, str):
            return prose("lead", [result])
        self._document = result
        answer = [_in_words(result.answer)] if result.answer else []
        return (*answer, *prose("warning", result.slips), *result.blocks)

    def _choose(self, title: str) -> None:
        self._question.closed()
        self._question = self._questions[title]
        self._question.opened()
        self.asked.emit()

    def _clear(self) -> None:
        self._question = self._high_bill


def _in_words(answer: Answer) -> Table:
    """As one sentence, since the total bar has the figure in large type."""
    sentence = render(answer.sentence)
    if answer.figure and not sentence.endswith("."):
        sentence = f"{sentence} {render(answer.figure)}."
    rows = [Row("lead", (sentence,)), *(Row("under", (text,)) for text in answer.under)]
    return Table((*rows, *(Row("warning", (text,)) for text in answer.warnings)))
