"""The answers that the clerk has given about a file, each of which can still be changed."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import holder, label, put, row, text_box
from bill_estimator.gui.widgets.flow import flow

NAMES = {
    "unit": "Unit",
    "utility": "Utility",
    "heat_factor": "Heat factor",
    "date_order": "Dates",
    "decimal_mark": "Decimal mark",
}


class AnswersBar(QWidget):
    answered = Signal(str, str)  # the field of `Answers`, and its value

    def __init__(self) -> None:
        super().__init__()
        self.factor_box = text_box(NAMES["heat_factor"], width=90)
        self.factor_box.editingFinished.connect(self.finish_typing)
        self._lists = {
            field: Choice(name, partial(self.answered.emit, field))
            for field, name in NAMES.items()
            if field != "heat_factor"
        }
        controls: dict[str, Choice | QLineEdit] = {**self._lists, "heat_factor": self.factor_box}
        self._holders = {field: holder(row(label(name), controls[field])) for field, name in NAMES.items()}
        self.setLayout(flow(*self._holders.values(), spacing=18))

    def show_answers(self, offered: Mapping[str, Mapping[str, str]], given: Mapping[str, str]) -> None:
        """`offered` are the options of each field that is to be shown."""
        for field, each in self._holders.items():
            each.setVisible(field in offered)
        for field, choice in self._lists.items():
            options = dict(offered.get(field, {}))
            choice.offer(options, given.get(field, ""))
            choice.setMinimumContentsLength(min(max(map(len, options.values()), default=0), 26))
        if not self.factor_box.isModified():
            put(self.factor_box, given.get("heat_factor", ""))
        self.setVisible(bool(offered))

    def finish_typing(self) -> bool:
        """Whether there was any to finish."""
        if was_typing := self.factor_box.isModified():
            self.factor_box.setModified(False)
            self.answered.emit("heat_factor", self.factor_box.text().strip())
        return was_typing
