"""The boxes of one schedule, built from the inputs that it declares."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, plain
from bill_estimator.gui.form.fields import Field, choice_field, flag_field, indented, number_field
from bill_estimator.gui.form.readings_form import ReadingsForm
from bill_estimator.gui.state.draft_to_estimate import FormService, optional_riders
from bill_estimator.gui.state.outcome import is_for_a_home
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import Choice, button, check_box, column, holder, label
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.tab_order import focus, tab_stops
from bill_estimator.rating.inputs.readings import metered_input
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.schedule import TAXABLE, Schedule

ALIAS = "code"


def shape(schedule: Schedule) -> object:
    """Schedules of one shape can share a form, so a change of location or date keeps the boxes."""
    sheet = schedule.sheet
    choices = [tuple(schedule.choices(name)) for name, asked in schedule.inputs.items() if asked.choices]
    riders = [rider.sheet.codes for rider in optional_riders(schedule)]
    return tuple(schedule.inputs), sheet.required, schedule.rare, len(sheet.codes), choices, riders


class InputsForm(QWidget):
    """`entry` gives the service being shown, and `edited` is called after its draft has been changed."""

    def __init__(
        self,
        session: Session,
        entry: Callable[[], FormService],
        edited: Callable[[str | None], None],
        describe: Callable[[], None],
    ) -> None:
        super().__init__()
        self._session, self._entry, self._edited = session, entry, edited
        self._describe = button("", describe, "link", "Describe the home")
        schedule = entry().schedule
        self.shape, self._metered = shape(schedule), metered_input(schedule)
        self.fields: dict[str, Field] = {}
        self._riders: dict[str, tuple[QCheckBox, QWidget]] = {}
        self._readings = ReadingsForm(entry, edited, self._focus_first) if self._metered else None
        self._layout = column(spacing=7)
        self.setLayout(self._layout)
        self._add_everyday(schedule)
        self._add_rare(schedule)

    def _add_everyday(self, schedule: Schedule) -> None:
        for name in (*schedule.sheet.required, *schedule.sheet.optional):
            for part in self._parts(name, schedule):
                self._layout.addWidget(part)
            if self._readings and name == self._metered:
                self._layout.addLayout(indented(flow(self._readings.link, self._describe)))
                self._layout.addWidget(self._readings)
        for rider in optional_riders(schedule):
            code = rider.sheet.codes[0]
            switch = check_box(rider.sheet.type, partial(self._switch_rider, code))
            group = self._group(part for name in rider.sheet.inputs for part in self._parts(name, schedule))
            self._riders[code] = switch, group
            self._layout.addLayout(indented(switch))
            self._layout.addWidget(group)

    def _add_rare(self, schedule: Schedule) -> None:
        self._rare_names = schedule.rare
        self._layout.addWidget(self._parts(TAXABLE, schedule)[0])
        self._rare_boxes = column(spacing=7)  # most customers need none, so they are made when wanted
        self._rare = holder(self._rare_boxes)
        self._has_rare_boxes = False
        self._more = button("", self._toggle_rare, "link", "More")
        self._layout.addLayout(indented(self._more, None))
        self._layout.addWidget(self._rare)
        self._show_rare(False)

    def _make_rare_boxes(self, schedule: Schedule) -> None:
        parts = [part for name in self._rare_names for part in self._parts(name, schedule)]
        if len(schedule.sheet.codes) > 1:
            self.fields[ALIAS] = choice_field(
                "Rate code", {"": ""}, self._choose_alias, "These codes share one rate."
            )
            parts.append(self.fields[ALIAS])
        for part in parts:
            self._rare_boxes.addWidget(part)
        self._has_rare_boxes = True
        self.refresh()

    def _group(self, parts: Iterable[QWidget]) -> QWidget:
        group = holder(column(*parts, spacing=7))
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
            field = number_field(asked.label, "" if asked.kind == "count" else asked.unit, asked.hint, typed)
        self.fields[name] = field
        return [field]

    def open_what_is_filled(self) -> None:
        """Nothing that affects the bill stays out of sight when a service is first shown."""
        self._show_rare(any(name in self._entry().inputs for name in self._rare_names))

    def first_box(self) -> QWidget:
        if self._readings and self._entry().draft.readings.in_use:
            return self._readings.first_box
        return next(iter(self.fields.values())).control

    def _focus_first(self) -> None:
        self.first_box().setFocus()

    def refresh(self) -> None:
        entry = self._entry()
        if self._readings:
            self._readings.refresh(entry, is_business=self._session.outcome.is_business)
            self._describe.setVisible(not entry.water and is_for_a_home(entry, self._session.outcome))
            self._describe.setText(
                "change the &description" if self._session.draft.home else "or &describe the home"
            )
        for code, (switch, group) in self._riders.items():
            switch.setChecked(entry.draft.riders.get(code, False))
            group.setVisible(switch.isChecked())
        problems = self._problems(entry)
        for name, field in self.fields.items():
            if name == ALIAS:
                self._show_alias(field, entry)
            else:
                self._show_value(name, field, entry)
                field.mark(problems.get(name), self._explanation(name, entry))
        self._show_rare(not self._rare.isHidden() or bool(problems.keys() & set(self._rare_names)))

    def _problems(self, entry: FormService) -> dict[str, Problem]:
        """By box. One with a group of counts goes to the group's first box, and water's stay with water."""
        problems = {}
        for problem in entry.problems if entry.included else ():
            if problem.field not in entry.followed:
                counts = (name for name in self.fields if name.startswith(f"{problem.field}."))
                problems[next(counts, problem.field)] = problem
        return problems

    def _show_value(self, name: str, field: Field, entry: FormService) -> None:
        if not isinstance(field.control, QLineEdit):
            field.show_value(entry.inputs.get(name))
            return
        is_read_off = name == self._metered and entry.draft.readings.in_use
        field.show_value((entry.inputs if is_read_off else entry.draft.values).get(name))
        field.control.setEnabled(not is_read_off)
        usual = entry.followed.get(name) or entry.schedule.sheet.defaults.get(name, "")
        typical = self._session.outcome.typical(entry, name)
        field.control.setPlaceholderText(f"about {typical}" if typical else str(usual))

    def _show_alias(self, field: Field, entry: FormService) -> None:
        if isinstance(field.control, Choice):
            field.control.offer({code: code for code in entry.schedule.sheet.codes}, entry.schedule.code)
        field.mark(None)

    def _explanation(self, name: str, entry: FormService) -> str:
        """Says how a value was understood, wherever that is not just what was typed."""
        if name in entry.followed and entry.schedule.inputs[name].kind != "flag":
            return "The same as water, unless you type another figure."
        if name == self._metered and entry.draft.readings.in_use:
            return "Worked out from the readings."
        if self._session.outcome.typical(entry, name):
            return "Typical of the home. Type over it if they have a bill."
        typed, asked = entry.draft.values.get(name), entry.schedule.inputs.get(name)
        if not asked or not isinstance(typed, str) or asked.choices or name not in entry.inputs:
            return ""
        try:
            value = read_number(entry.inputs[name], asked)
        except Refused:
            return ""
        if typed.replace(",", "").strip().rstrip(".") not in (plain(value), f"{value:f}"):
            return f"Read as {measure(value, asked.unit)}."
        return asked.large_hint if asked.large and value >= asked.large else ""

    def _show_rare(self, shown: bool) -> None:
        if shown and not self._has_rare_boxes:
            self._make_rare_boxes(self._entry().schedule)
        self._rare.setVisible(shown)
        # A business usually pays sales tax, so its clerk must not have to look for the box.
        self.fields[TAXABLE].setVisible(
            shown or TAXABLE in self._entry().inputs or self._session.outcome.is_business
        )
        self._more.setText("Less" if shown else "More…")

    def _toggle_rare(self) -> None:
        self._show_rare(self._rare.isHidden())
        self._layout.activate()
        opened = [] if self._rare.isHidden() else [*tab_stops(self._rare), self.fields[TAXABLE].control]
        focus(opened[0] if opened else self.first_box())

    def _typed(self, name: str, value: str | bool) -> None:
        entry = self._entry()
        entry.draft.values[name] = value
        if name in entry.schedule.sheet.required and entry.schedule.inputs[name].monthly:
            entry.draft.retyped()
        control = self.fields[name].control
        self._edited(str(value) if isinstance(control, QLineEdit) else None)

    def _switch_rider(self, code: str, ticked: bool) -> None:
        self._entry().draft.riders[code] = ticked
        self._edited(None)
        if ticked and (box := self._riders[code][1].findChild(QLineEdit)):
            box.setFocus()

    def _choose_alias(self, code: str | bool) -> None:
        entry = self._entry()
        entry.draft.choose(entry.type, str(code))
        self._edited(None)
