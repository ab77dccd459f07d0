"""The boxes for meter readings, and the link that shows them in place of the usage."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from bill_estimator.gui.form.fields import number_field
from bill_estimator.gui.state.draft_to_estimate import Entry
from bill_estimator.gui.state.meter_readings import LABELS
from bill_estimator.gui.widgets.controls import button, column

_HINTS = {"dials": "Only if the meter has rolled over past zero."}


class ReadingsForm(QWidget):
    def __init__(
        self, entry: Callable[[], Entry], edited: Callable[[], None], switched: Callable[[], None]
    ) -> None:
        super().__init__()
        self._entry, self._edited, self._switched = entry, edited, switched
        self.link = button("", self._switch, "link", "Meter readings")
        self._fields = {
            name: number_field(text, "", _HINTS.get(name, ""), partial(self._typed, name))
            for name, text in LABELS.items()
        }
        self.setLayout(column(*self._fields.values(), spacing=7))
        self.hide()

    @property
    def first_box(self) -> QWidget:
        return self._fields["previous"].control

    def refresh(self, entry: Entry) -> None:
        readings = entry.draft.readings
        self.setVisible(readings.in_use)
        self.link.setText("or type the usage" if readings.in_use else "or meter readings")
        problems = {problem.field: problem for problem in entry.problems if entry.included}
        for name, field in self._fields.items():
            field.show_value(getattr(readings, name))
            field.mark(problems.get(name))

    def _typed(self, name: str, text: str | bool) -> None:
        service = self._entry().draft
        setattr(service.readings, name, text)
        service.retyped()
        self._edited()

    def _switch(self) -> None:
        readings = self._entry().draft.readings
        readings.in_use = not readings.in_use
        self._edited()
        self._switched()
