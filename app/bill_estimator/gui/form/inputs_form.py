"""The boxes of one schedule, built from the inputs that it declares."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number, plain
from bill_estimator.gui.entries import Entry, metered_input
from bill_estimator.gui.form.fields import Field, choice_field, flag_field, indented, number_field
from bill_estimator.gui.widgets import Choice, button, check_box, column, holder, label
from bill_estimator.rating.inputs import read_number
from bill_estimator.tariff.schedule import TAXABLE, Schedule

_READINGS = {
    "previous": "Previous reading",
    "present": "Present reading",
    "multiplier": "Multiplier",
    "dials": "Dials",
}
_READING_HINTS = {"dials": "Only if the meter has rolled over past zero."}
ALIAS = "code"


def shape(schedule: Schedule) -> object:
    """Schedules of one shape can share a form, so a change of location or date keeps the boxes."""
    sheet = schedule.sheet
    choices = [tuple(schedule.choices(name)) for name, asked in schedule.inputs.items() if asked.choices]
    return tuple(schedule.inputs), sheet.required, sheet.rare, len(sheet.codes), choices


class InputsForm(QWidget):
    """`entry` gives the service being shown, and `edited` is called after its draft has been changed."""

    def __init__(self, entry: Callable[[], Entry], edited: Callable[[], None]) -> None:
        super().__init__()
        self._entry, self._edited = entry, edited
        schedule = entry().schedule
        self.shape, self._metered = shape(schedule), metered_input(schedule)
        self.fields: dict[str, Field] = {}
        self._riders: dict[str, tuple[QCheckBox, QWidget]] = {}
        self._by_readings = button("", self._switch_readings, "link", "Meter readings")
        self._by_readings.setParent(self)  # laid out or not, it must go when the form does
        self._readings = self._group(self._reading_field(name) for name in _READINGS if self._metered)
        self._layout = column(spacing=7)
        self.setLayout(self._layout)
        self._add_everyday(schedule)
        self._add_rare(schedule)

    def _add_everyday(self, schedule: Schedule) -> None:
        for name in (*schedule.sheet.required, *schedule.sheet.optional):
            for part in self._parts(name, schedule):
                self._layout.addWidget(part)
            if name == self._metered:
                self._layout.addWidget(self._readings)
        for rider in schedule.riders:
            code = rider.sheet.codes[0]
            switch = check_box(rider.sheet.type, partial(self._switch_rider, code))
            group = self._group(part for name in rider.sheet.inputs for part in self._parts(name, schedule))
            self._riders[code] = switch, group
            self._layout.addLayout(indented(switch))
            self._layout.addWidget(group)

    def _add_rare(self, schedule: Schedule) -> None:
        self._rare_names = (*schedule.sheet.rare, TAXABLE)
        parts = [part for name in self._rare_names for part in self._parts(name, schedule)]
        if len(schedule.sheet.codes) > 1:
            self.fields[ALIAS] = choice_field(
                "Rate code", {"": ""}, self._choose_alias, "These codes share one rate."
            )
            parts.append(self.fields[ALIAS])
        self._rare = self._group(parts)
        self._more = button("", lambda: self._show_rare(self._rare.isHidden()), "link", "More")
        self._layout.addLayout(indented(self._more, None))
        self._layout.addWidget(self._rare)
        self._show_rare(False)

    def _group(self, parts: Iterable[QWidget]) -> QWidget:
        group = holder(column(*parts, spacing=7))
        group.setParent(self)
        group.hide()
        return group

    def _parts(self, name: str, schedule: Schedule) -> list[QWidget]:
        asked, typed = schedule.inputs[name], partial(self._typed, name)
        if asked.kind == "counts":
            keys = {f"{name}.{key}": text for key, text in schedule.choices(name).items()}
            counts = {
                key: number_field(text, asked.unit, "", partial(self._typed, key))
                for key, text in keys.items()
            }
            self.fields |= counts
            return [label(asked.label, "strong"), *counts.values()]
        if asked.kind == "flag":
            field = flag_field(asked.label, asked.hint, typed)
        elif asked.kind == "choice":
            none = {} if name in schedule.sheet.required else {"": "None"}
            field = choice_field(asked.label, none | schedule.choices(name), typed)
        else:
            beside = [self._by_readings] if name == self._metered else []
            field = number_field(
                asked.label, "" if asked.kind == "count" else asked.unit, asked.hint, typed, *beside
            )
        self.fields[name] = field
        return [field]

    def _reading_field(self, name: str) -> Field:
        self.fields[name] = number_field(
            _READINGS[name], "", _READING_HINTS.get(name, ""), partial(self._read, name)
        )
        return self.fields[name]

    def open_what_is_filled(self) -> None:
        """Nothing that affects the bill stays out of sight when a service is first shown."""
        self._show_rare(any(name in self._entry().inputs for name in self._rare_names))

    def first_box(self) -> QWidget:
        boxes = (field.control for name, field in self.fields.items() if name not in _READINGS)
        return self.fields["previous"].control if not self._readings.isHidden() else next(boxes)

    def refresh(self) -> None:
        entry = self._entry()
        by_readings = entry.draft.readings.in_use and bool(self._metered)
        self._readings.setVisible(by_readings)
        self._by_readings.setVisible(bool(self._metered))
        self._by_readings.setText("or type the usage" if by_readings else "or meter readings")
        for code, (switch, group) in self._riders.items():
            switch.setChecked(entry.draft.riders.get(code, False))
            group.setVisible(switch.isChecked())
        problems = {
            each.field: each for each in entry.problems if entry.included and each.field not in entry.followed
        }
        for name, field in self.fields.items():
            if name == ALIAS:
                self._show_alias(field, entry)
            else:
                self._show_value(name, field, entry, by_readings and name == self._metered)
                # A problem with a whole group of counts is shown at the group's first box.
                problem = (
                    problems.get(name) or ("." in name and problems.pop(name.partition(".")[0], None)) or None
                )
                field.mark(problem, self._remark(name, entry))
        if problems.keys() & set(self._rare_names):
            self._show_rare(True)

    def _show_value(self, name: str, field: Field, entry: Entry, is_read_off: bool) -> None:
        if name in _READINGS:
            field.show_value(getattr(entry.draft.readings, name))
        elif not isinstance(field.control, QLineEdit):
            field.show_value(entry.inputs.get(name))
        else:
            read_off = (
                None if any(each.field in _READINGS for each in entry.problems) else entry.inputs.get(name)
            )
            field.show_value(read_off if is_read_off else entry.draft.values.get(name))
            field.control.setEnabled(not is_read_off)
            default = entry.schedule.sheet.defaults.get(name)
            field.control.setPlaceholderText(
                str(entry.followed.get(name) or (number(default) if default else ""))
            )

    def _show_alias(self, field: Field, entry: Entry) -> None:
        if isinstance(field.control, Choice):
            field.control.offer({code: code for code in entry.schedule.sheet.codes}, entry.schedule.code)
        field.mark(None)

    def _remark(self, name: str, entry: Entry) -> str:
        """Says how a value was understood, wherever that is not just what was typed."""
        if name in entry.followed and entry.schedule.inputs[name].kind != "flag":
            return "The same as water, unless you type another figure."
        typed, asked = entry.draft.values.get(name), entry.schedule.inputs.get(name)
        if not asked or not isinstance(typed, str) or asked.choices or name not in entry.inputs:
            return ""
        try:
            value = read_number(typed, asked)
        except Refused:
            return ""
        is_plain = typed.replace(",", "").strip().rstrip(".") in (plain(value), f"{value:f}")
        return "" if is_plain else f"Read as {measure(value, asked.unit)}."

    def _show_rare(self, shown: bool) -> None:
        self._rare.setVisible(shown)
        self._more.setText("Less" if shown else "More…")

    def _typed(self, name: str, value: str | bool) -> None:
        entry = self._entry()
        entry.draft.values[name] = value
        if name in entry.schedule.sheet.required and entry.schedule.inputs[name].monthly:
            entry.draft.part_month = None
        self._edited()

    def _read(self, name: str, text: str | bool) -> None:
        setattr(self._entry().draft.readings, name, text)
        self._entry().draft.part_month = None
        self._edited()

    def _switch_readings(self) -> None:
        readings = self._entry().draft.readings
        readings.in_use = not readings.in_use
        self._edited()
        self.first_box().setFocus()

    def _switch_rider(self, code: str, ticked: bool) -> None:
        self._entry().draft.riders[code] = ticked
        self._edited()

    def _choose_alias(self, code: str | bool) -> None:
        entry = self._entry()
        entry.draft.alias = entry.schedule.sheet.codes.index(str(code))
        self._edited()
