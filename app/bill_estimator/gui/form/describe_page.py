"""The form's page for a customer who doesn't know their usage: six questions about the home."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from bill_estimator.figures import number
from bill_estimator.gui.form.fields import Field, choice_field, indented, number_field
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    label,
    message_label,
    row,
    scrolling,
    show_message,
)
from bill_estimator.gui.widgets.tab_order import always_stop_at
from bill_estimator.homes.description import CHOICES, cautions

_KNOWN_USAGE = (
    "If they know one month's usage, type it under Electric, Gas or Water. The other months follow."
)
_UNKNOWN = "Don't know"


class DescribePage(QWidget):
    removed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._fields = {
            "type": self._choice("type", "Kind of home", CHOICES["type"]),
            "size": self._box("size", "Size", "Square feet of living area, or rooms without bathrooms."),
            "people": self._box("people", "People", ""),
            "heating": self._choice("heating", "Heating", CHOICES["heating"]),
            "water_heater": self._choice("water_heater", "Hot water", CHOICES["water_heater"]),
            "pool": self._choice("pool", "Pool", {"no": "No", "yes": "Yes"}),
        }
        self._cautions = message_label()
        remove = button("Remove the description", self._remove, "link")
        head = row(label("Describe the home", "strong"), None, remove, margins=(16, 8, 14, 0))
        body = column(
            *self._fields.values(),
            indented(self._cautions),
            label(_KNOWN_USAGE, "hint", wrap=True),
            None,
            spacing=7,
            margins=(16, 2, 16, 4),
        )
        self.setLayout(column(head, scrolling(body), spacing=6))

    def first_box(self) -> QWidget:
        return self._fields["type"].control

    def refresh(self) -> None:
        draft, outcome = self._session.draft.home, self._session.outcome
        home = outcome.typed.home
        problems = {each.field.removeprefix("home."): each for each in outcome.home_problems}
        sizes = {"square feet": home.square_feet, "rooms": home.rooms} if home else {}
        read_as = "".join(f"Read as {number(size)} {unit}." for unit, size in sizes.items() if size)
        for name, field in self._fields.items():
            field.show_value(getattr(draft, name) if draft else "")
            field.mark(problems.get(name), read_as if name == "size" else "")
        show_message(self._cautions, " ".join(map(str, cautions(home))) if home else "", "alert")

    def _choice(self, name: str, text: str, options: dict[str, str]) -> Field:
        field = choice_field(text, {"": _UNKNOWN, **options}, partial(self._answer, name), wide=True)
        always_stop_at(field.control)
        return field

    def _box(self, name: str, text: str, hint: str) -> Field:
        field = number_field(text, "", hint, partial(self._answer, name))
        if isinstance(field.control, QLineEdit):
            field.control.setPlaceholderText(_UNKNOWN)
        return field

    def _answer(self, name: str, value: str | bool) -> None:
        setattr(self._session.draft.home, name, value)
        self._session.edited(str(value) if isinstance(self._fields[name].control, QLineEdit) else None)

    def _remove(self) -> None:
        self._session.draft.home = None
        self.removed.emit()
