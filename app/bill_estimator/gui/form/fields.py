"""One labelled box of a service's form, with room beneath it for a hint or a problem."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QLayout, QLineEdit, QWidget

from bill_estimator.gui.widgets.controls import (
    NUMBER_WIDTH,
    Choice,
    Part,
    check_box,
    column,
    holder,
    label,
    message_label,
    put,
    row,
    set_role,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.gui.widgets.tab_order import set_waiting
from bill_estimator.rating.problems import Problem

LABEL_WIDTH = 128
_GAP = 8

Typed = Callable[[str | bool], object]


def labelled(text: str, *parts: QWidget | None) -> QLayout:
    """Labels share one width, so that the boxes line up from one part of the form to the next."""
    caption = label(text, wrap=True)
    fix_width(caption, LABEL_WIDTH)
    if "&" in text and parts[0]:
        caption.setBuddy(parts[0])
    return row(caption, *parts, spacing=_GAP)


def indented(*parts: Part) -> QLayout:
    margin = QWidget()
    fix_width(margin, LABEL_WIDTH)
    return row(margin, *parts, spacing=_GAP)


class Field(QWidget):
    def __init__(self, control: QWidget, line: QLayout, hint: str) -> None:
        super().__init__()
        self.control, self._hint, self.message = control, hint, message_label()
        self._beneath = holder(indented(self.message))
        self._beneath.hide()
        self.setLayout(column(line, self._beneath, spacing=2))

    def show_value(self, value: object) -> None:
        if isinstance(self.control, QLineEdit):
            put(self.control, value if isinstance(value, str) else "")
        elif isinstance(self.control, QCheckBox):
            self.control.setChecked(value is True)
        elif isinstance(self.control, Choice):
            self.control.setCurrentIndex(self.control.findData(value or ""))

    def mark(self, problem: Problem | None, explanation: str = "") -> None:
        """A blank box is prompted for calmly. Only a bad value is an error."""
        if problem and problem.blank:
            show_message(self.message, f"{problem.message}\n{self._hint}".strip(), "alert")
        elif problem:
            show_message(self.message, problem.message, "error")
        else:
            show_message(self.message, explanation or self._hint)
        self._beneath.setHidden(self.message.isHidden())
        set_role(self.control, "error" if problem and not problem.blank else "")
        set_waiting(self.control, bool(problem and problem.blank))
        self.control.setAccessibleDescription(self.message.text())


def number_field(name: str, unit: str, hint: str, typed: Typed) -> Field:
    box = text_box(name, typed, NUMBER_WIDTH)
    return Field(box, labelled(name, box, label(unit, "muted"), None), hint)


def flag_field(name: str, hint: str, typed: Typed) -> Field:
    box = check_box(name, typed)
    return Field(box, indented(box), hint)


def choice_field(
    name: str, options: dict[str, str], typed: Typed, hint: str = "", *, wide: bool = False
) -> Field:
    choice = Choice(name, typed)
    choice.setPlaceholderText("Choose")
    choice.offer(options, "")
    fix_width(choice, NUMBER_WIDTH * 2 if wide or max(map(len, options.values())) > 11 else NUMBER_WIDTH)
    return Field(choice, labelled(name, choice, None), hint)
