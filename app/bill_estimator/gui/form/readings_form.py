"""The boxes for meter readings and the heat factor, and the link that shows them in place of the usage."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QWidget

from bill_estimator.gui.form.fields import Field, choice_field, number_field
from bill_estimator.gui.state.draft_to_estimate import FormService
from bill_estimator.gui.widgets.controls import Choice, button, column
from bill_estimator.gui.widgets.tab_order import always_stop_at, set_passed_over
from bill_estimator.rating.inputs.readings import (
    HEAT_FACTOR,
    LABELS,
    UNIT_NAMES,
    dial_units,
    is_gas_volume,
    metered_input,
)

_HINTS = {
    "dials": "Only if the meter has rolled over past zero.",
    HEAT_FACTOR: "The therms in one ccf of gas.",
}
_ORDER = ("previous", "present", "unit", HEAT_FACTOR, "multiplier", "dials")


class ReadingsForm(QWidget):
    def __init__(
        self,
        entry: Callable[[], FormService],
        edited: Callable[[str | None], None],
        switched: Callable[[], None],
    ) -> None:
        super().__init__()
        self._entry, self._edited, self._switched = entry, edited, switched
        self.link = button("", self._switch, "link", "Meter readings")
        self._fields: dict[str, Field] = {}  # most customers have no readings, so they are made when wanted
        self._layout = column(spacing=7)
        self.setLayout(self._layout)
        self.hide()

    @property
    def first_box(self) -> QWidget:
        return self._fields["previous"].control

    def refresh(self, entry: FormService, *, is_business: bool) -> None:
        readings, wanted = entry.draft.readings, _wanted(entry)
        self.link.setText("or type the usa&ge" if readings.in_use else "or meter readin&gs")
        if wanted and not self._fields:
            self._make_fields(_billed_unit(entry))
        self.setVisible(bool(wanted))
        problems = {problem.field: problem for problem in entry.problems if entry.included}
        is_seldom_wanted = {
            "multiplier": not is_business,
            "dials": "present" not in problems,
            HEAT_FACTOR: entry.readings is not None,  # the office's has served
        }
        for name, field in self._fields.items():
            field.setVisible(name in wanted)
            field.show_value(getattr(readings, name))
            field.mark(problems.get(name))
            set_passed_over(field.control, is_seldom_wanted.get(name, False) and not getattr(readings, name))
            if name == HEAT_FACTOR and isinstance(field.control, QLineEdit):
                field.control.setPlaceholderText(entry.readings.heat_factor if entry.readings else "")

    def _make_fields(self, billed: str) -> None:
        for name in _ORDER:
            typed = partial(self._typed, name)
            if name == "unit":
                field = choice_field(
                    LABELS[name], {key: UNIT_NAMES.get(key, key) for key in dial_units(billed)}, typed
                )
                always_stop_at(field.control)
            else:
                field = number_field(LABELS[name], "", _HINTS.get(name, ""), typed)
            self._fields[name] = field
            self._layout.addWidget(field)

    def _typed(self, name: str, text: str | bool) -> None:
        service = self._entry().draft
        setattr(service.readings, name, text)
        service.retyped()
        self._edited(None if isinstance(self._fields[name].control, Choice) else str(text))

    def _switch(self) -> None:
        readings = self._entry().draft.readings
        readings.in_use = not readings.in_use
        self._edited(None)
        self._switched()


def _billed_unit(entry: FormService) -> str:
    return entry.schedule.inputs[metered_input(entry.schedule)].unit


def _wanted(entry: FormService) -> set[str]:
    service, name, billed = entry.draft, metered_input(entry.schedule), _billed_unit(entry)
    usage = f"1 {service.readings.unit}" if service.readings.in_use else service.values.get(name)
    by_volume = any(is_gas_volume(each, billed) for each in (usage, *service.year.get(name, ())))
    wanted = {HEAT_FACTOR} if by_volume else set()
    if service.readings.in_use:
        wanted |= {"previous", "present", "multiplier", "dials"}
        wanted |= {"unit"} if len(dial_units(billed)) > 1 else set()
    return wanted
