"""Saying what the export's own codes and sizes mean, what unit its usage is in, and how its dates run."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from bill_estimator.checking.export.answers import OWN_CODE, OWN_SIZE, Topic
from bill_estimator.checking.export.questions import ExportQuestion
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    label,
    message_label,
    row,
    scrolling,
    show_message,
)
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.tables.messages import counted

_HINT = (
    "The file does not say what these mean. Where its amounts point to an answer, that one is filled in. "
    "Look them over: they are remembered for next time."
)
_OPEN = "?"  # the key of the list's first entry, while nothing is chosen
_LIST_WIDTH = 420


class QuestionsPage(QWidget):
    def __init__(
        self,
        questions: Sequence[ExportQuestion],
        chosen: Callable[[dict[Topic, str]], object],
        *buttons: QWidget,
    ) -> None:
        super().__init__()
        self._questions = questions
        self._lists = [Choice(each.name, lambda _: self._refresh()) for each in questions]
        self._whys = [label(role="muted", wrap=True) for _ in questions]
        grid = QGridLayout()
        grid.setHorizontalSpacing(px(14))
        grid.setColumnStretch(3, 1)
        for at, (question, choice) in enumerate(zip(questions, self._lists, strict=True)):
            if question.answer is None:
                choice.offer({_OPEN: "Choose…", **question.options}, _OPEN)
            else:
                choice.offer(dict(question.options), question.answer)
            choice.setMinimumWidth(px(_LIST_WIDTH))
            choice.view().setMinimumWidth(choice.view().sizeHintForColumn(0))
            cells = (label(question.name[:60], "strong"), label(counted(question.rows, "row"), "muted"))
            for place, widget in enumerate((*cells, choice, self._whys[at])):
                grid.addWidget(widget, at, place)
        self._needed = message_label()
        self._go = button("&Check the bills", lambda: chosen(self._answers()), "primary")
        top = (label("What do these mean?", "caption"), label(_HINT, "muted", wrap=True))
        lists = scrolling(column(grid, None))
        self.setLayout(column(*top, lists, self._needed, row(*buttons, None, self._go)))
        self._refresh()

    def arrive(self) -> None:
        self._go.setDefault(True)
        next((each for each in self._lists if each.currentData() == _OPEN), self._go).setFocus()

    def _answers(self) -> dict[Topic, str]:
        pairs = zip(self._questions, self._lists, strict=True)
        return {
            question.topic: choice.currentData()
            for question, choice in pairs
            if choice.currentData() != _OPEN
        }

    def _refresh(self) -> None:
        """An open code or size only leaves its rows not rated. An open unit would rate them wrongly."""
        answers = self._answers()
        for question, why in zip(self._questions, self._whys, strict=True):
            why.setText(question.why if answers.get(question.topic) == question.answer else "")
        left = [each for each in self._questions if each.topic not in answers]
        needed = [each.name.lower() for each in left if each.topic[0] not in (OWN_CODE, OWN_SIZE)]
        if needed:
            show_message(self._needed, f"Choose the {' and the '.join(needed)}.", "alert")
        else:
            show_message(
                self._needed, "Rows whose code or size is left open will not be rated." if left else ""
            )
        self._go.setEnabled(not needed)
