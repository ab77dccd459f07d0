"""A row of boxes that wraps, with one line beneath it for what is wrong or for a hint."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from bill_estimator.gui.form.size_box import SizeBox, are_sizes
from bill_estimator.gui.state.boxes.box import FormBox, Remark, message_under
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import (
    check_box,
    column,
    discard,
    label,
    put,
    row,
    set_role,
    text_box,
)
from bill_estimator.gui.widgets.flow import Flow
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.gui.widgets.tab_order import always_stop_at, focus, set_passed_over, set_waiting


class _Field(QWidget):
    """A box with its label and its unit."""

    def __init__(self, box: FormBox, changed: Callable[[str | bool], None]) -> None:
        super().__init__()
        self.control = _control_for(box, changed)
        self._label, self._unit = label(box.label), label(role="muted")
        self.setLayout(row(self._label, self.control, self._unit, spacing=6))

    def show_box(self, box: FormBox, name: str) -> None:
        control = self.control
        control.setAccessibleName(name)
        control.setAccessibleDescription(box.description)
        control.setEnabled(box.is_enabled)
        self._label.setVisible(box.is_labelled and not isinstance(control, QCheckBox))
        self._unit.setText(box.unit)
        self._unit.setVisible(bool(box.unit))
        if isinstance(control, QCheckBox):
            control.setChecked(bool(box.value))
            control.setToolTip(box.hint)
            return
        fix_width(control, box.width)
        if isinstance(control, Choice):
            control.offer(dict(box.choices), str(box.value))
        elif isinstance(control, SizeBox):
            control.offer(box.choices, str(box.value))
        else:
            put(control, str(box.value))
            control.setPlaceholderText(box.placeholder)
        set_role(control, "error" if box.error else "wanted" if box.is_waiting or box.doubt else "")
        set_waiting(control, box.is_waiting)
        set_passed_over(control, not (box.is_stop or box.is_waiting))


def _control_for(box: FormBox, changed: Callable[[str | bool], None]) -> QCheckBox | Choice | QLineEdit:
    if isinstance(box.value, bool):
        tick = check_box(box.label.replace("&", "&&"), changed)
        tick.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor among the figures
        return tick
    if are_sizes(box.choices):
        return SizeBox(changed)
    if not box.choices:
        return text_box(box.label, changed)
    choice = Choice(box.label, changed)
    choice.setPlaceholderText("Choose")
    always_stop_at(choice)
    return choice


class BoxRow(QWidget):
    clicked = Signal()  # a tick box or a list has been answered, so the cursor should go on

    def __init__(self, edited: Callable[[str | None], None], *links: QWidget) -> None:
        """`edited` is called after the draft has changed, with the box's text if it was typed in.

        `links` stand at the end of the line beneath.
        """
        super().__init__()
        self._edited = edited
        self._boxes: dict[str, FormBox] = {}
        self._fields: dict[str, _Field] = {}
        self._title, self._remark = "", Remark()
        self._flow, self.message = Flow(18), label(role="hint", wrap=True)
        self.message.setMinimumWidth(1)
        beneath = row(self.message, *links)
        beneath.setStretch(0, 1)
        self.setLayout(column(self._flow, beneath, spacing=2))

    @property
    def controls(self) -> list[QWidget]:
        return [field.control for field in self._fields.values() if field.control.isEnabled()]

    def offer(self, boxes: Sequence[FormBox], title: str = "", remark: Remark | None = None) -> None:
        """A box that stays keeps its widget, and so the cursor. `title` goes before each one's name."""
        before, self._boxes = self._boxes, {box.label: box for box in boxes}
        if list(before) != list(self._boxes):
            self._arrange()
        for name, box in self._boxes.items():
            if box != before.get(name) or title != self._title or isinstance(box.value, bool):
                self._fields[name].show_box(box, f"{title}, {name}" if title else name)
        self._title, self._remark = title, remark or Remark()
        self.show_message()

    def show_message(self) -> None:
        cursor = self.window().focusWidget()
        here = next((name for name, field in self._fields.items() if field.control is cursor), "")
        text, role = message_under(list(self._boxes.values()), self._boxes.get(here), self._remark)
        self.message.setText(text or " ")  # the line keeps its room, so that nothing jumps
        set_role(self.message, role)

    def _arrange(self) -> None:
        old = self._fields
        self._fields = {
            name: old.pop(name) if name in old else _Field(box, partial(self._changed, name))
            for name, box in self._boxes.items()
        }
        self._flow.arrange(list(self._fields.values()))
        for field in old.values():
            discard(field)

    def _changed(self, name: str, value: str | bool) -> None:
        control = self._fields[name].control
        is_typed = isinstance(control, QLineEdit) and control.isModified()
        by_keyboard = control.is_browsing if isinstance(control, Choice) else control.hasFocus()
        before = self.controls
        self._boxes[name].store(value)
        self._edited(str(value) if is_typed else None)
        if is_typed:
            return
        opened = [each for each in self.controls if each not in before and isinstance(each, QLineEdit)]
        if opened and name in self._fields and self._boxes[name].opens_boxes:
            focus(opened[0])
        elif isinstance(control, SizeBox) or not by_keyboard:
            self.clicked.emit()
