"""For each utility in which no price was typed: is it unchanged, or not yet entered?"""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.ordinance.form_dialog import FormDialog
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.tariff.catalog import Utility

UNCHANGED, NOT_ENTERED = "unchanged", "not entered"

_ANSWERS = {
    "": "Choose…",
    UNCHANGED: "Unchanged: the ordinance keeps the present prices",
    NOT_ENTERED: "Not yet entered: bills say that newer rates may apply",
}


class UntouchedDialog(FormDialog):
    def __init__(self, parent: QWidget, title: str, answers: Mapping[Utility, str]) -> None:
        hint = f"You changed no schedule's price in these. What does {title} do with them?"
        super().__init__(parent, "The other utilities", hint, "Go on to the review", 120 + 42 * len(answers))
        self._choices = {utility: Choice(utility.capitalize()) for utility in answers}
        for utility, choice in self._choices.items():
            choice.offer(_ANSWERS, answers[utility])
            self.add(choice)
        next(iter(self._choices.values())).setFocus()

    @property
    def answers(self) -> dict[Utility, str]:
        return {utility: choice.currentData() for utility, choice in self._choices.items()}

    def check(self) -> None:
        for utility, answer in self.answers.items():
            if not answer:
                raise Refused(f"Say whether {utility} is unchanged or not yet entered.")
