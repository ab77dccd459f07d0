"""The boxes of one service: those that its schedule declares, arranged for the kind of customer."""

from collections.abc import Iterator, Mapping
from functools import partial

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, plain
from bill_estimator.gui.state.boxes.box import FIGURE, LIST, SHORT_FIGURE, FormBox, Remark
from bill_estimator.gui.state.boxes.readings import dial_boxes, heat_factor_boxes
from bill_estimator.gui.state.form_service import FormService, optional_riders
from bill_estimator.gui.state.outcome import Outcome
from bill_estimator.rating.estimate import is_blank
from bill_estimator.rating.inputs.slips import doubts
from bill_estimator.rating.inputs.values import read_each, read_number
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.catalog import Input
from bill_estimator.tariff.schedule import TAXABLE


class ServiceBoxes:
    def __init__(self, entry: FormService, outcome: Outcome) -> None:
        self._entry, self._service, self._outcome = entry, entry.draft, outcome
        self._schedule = entry.schedule
        self._inputs = entry.schedule.catalog.inputs | entry.schedule.inputs
        self._kind = outcome.customer.asked
        self._drains = [each for each in outcome.included if each.water is entry]
        self._doubts = self._find_doubts()

    def shown(self, *, with_more: bool) -> list[FormBox]:
        """Whatever affects the bill or needs attention is in view, even while More is closed."""
        boxes = [box for name in self._names(with_more) for box in self._boxes_for(name)]
        boxes += self._rider_boxes(with_more)
        if self._service.included is False or not (self._entry.offered or self._entry.included):
            for box in boxes:
                box.is_enabled, box.placeholder, box.note = False, "", ""
        if not (self._entry.included or self._entry.is_picked):
            for box in boxes[1:]:  # Enter on its blank first box skips the whole utility
                box.is_stop = False
        return [*boxes, *self._choices_for_the_service(with_more)]

    @property
    def remark(self) -> Remark:
        """Trouble is with the service itself, such as having no rate here or on this date."""
        entry = self._entry
        troubles = [each.message for each in entry.problems if each.field in ("area", "code")]
        if troubles and not entry.offered and self._service.utility == "wastewater":
            troubles.append("If it is on a sewer, choose the system.")
        return Remark(" ".join(troubles), f"Now on {self._schedule.code}, {entry.why}." if entry.why else "")

    def _names(self, with_more: bool) -> list[str]:
        """Figures, then lists, then tick boxes. Those in view come first, so that More moves nothing."""
        entry, inputs = self._entry, self._inputs
        names = dict.fromkeys((*entry.kept, *self._schedule.sheet.inputs, *self._schedule.rare))
        offered = [name for name in names if name not in entry.converted]
        in_view = [name for name in offered if self._is_in_view(name)]
        in_view.sort(key=lambda name: (inputs[name].kind == "flag", inputs[name].kind == "choice"))
        return in_view + [name for name in offered if with_more and name not in in_view]

    def _is_in_view(self, name: str) -> bool:
        entry, sheet = self._entry, self._schedule.sheet
        if name in sheet.required or self._is_filled(name) or self._problem(name):
            return True
        if name in sheet.follows and "water" in self._outcome.menu:
            return False
        return name in entry.kept or (name in sheet.optional and not entry.is_usual)

    def _is_filled(self, name: str) -> bool:
        """A box that was emptied or unticked stays, so that it never goes from under the cursor."""
        return any(key.partition(".")[0] == name for key in self._service.values)

    def _is_stop(self, name: str) -> bool:
        entry, asked = self._entry, self._inputs[name]
        if name in self._schedule.sheet.follows and "water" in self._outcome.menu:
            return False
        if asked.usual and self._outcome.customer.takes_usual and asked.usual in self._choices(name):
            return False
        return (
            name in self._schedule.sheet.required
            or (name in entry.kept and name not in self._kind.in_view)
            or (name in self._schedule.sheet.optional and entry.is_picked and not entry.is_usual)
        )

    def _boxes_for(self, name: str) -> list[FormBox]:
        entry, asked = self._entry, self._inputs[name]
        if asked.kind == "counts":
            return self._count_boxes(name, asked)
        box = self._box(name, asked)
        if name != entry.metered:
            return [box]
        if not self._service.readings.in_use:
            box.is_labelled = False
            return [box, *heat_factor_boxes(entry)]
        box.value, box.is_enabled, box.note = str(entry.typed.get(name, "")), False, ""
        box.problem = None if box.is_waiting else box.problem
        return [*dial_boxes(entry, is_business=self._outcome.is_business), box]

    def _box(self, name: str, asked: Input) -> FormBox:
        entry, typed = self._entry, self._service.values.get(name)
        box = FormBox(asked.label, typed or "", partial(self._store, name))
        box.hint = self._outcome.customer.hints.get(name, asked.hint)
        box.problem, box.doubt = self._problem(name), self._doubts.get(name, "")
        if asked.kind == "flag":
            box.value = bool(entry.followed.get(name) if typed is None else typed)
            is_unasked = typed is None and entry.included and name in self._kind.in_view and not entry.water
            box.note = box.hint if is_unasked else ""  # Enter passes it, so the line beneath points to it
            return box
        box.is_stop = self._is_stop(name)
        if asked.kind == "choice":
            box.choices = self._choices(name)
            box.value = str(entry.typed.get(name, "")) if typed is None else typed
            box.hint = box.hint or ("Type it, such as 1.5 or 3/4, or click the arrow." if asked.usual else "")
            box.width = FIGURE if asked.usual else LIST + 64
        else:
            self._fit_to_a_figure(box, name, asked)
        return box

    def _fit_to_a_figure(self, box: FormBox, name: str, asked: Input) -> None:
        entry, hints = self._entry, self._outcome.customer.hints
        box.unit = "" if asked.kind == "count" else asked.unit
        box.width = FIGURE if asked.monthly and name not in self._kind.asks else SHORT_FIGURE
        box.placeholder = str(entry.followed.get(name) or self._schedule.sheet.defaults.get(name, ""))
        if name in self._kind.in_view and not (box.placeholder or box.is_stop):
            box.placeholder = "if known"
        box.note = self._reading_of(name, asked)
        if name in self._schedule.sheet.follows and "water" in self._outcome.menu and is_blank(box.value):
            box.unit = f"{box.unit}, as water" if box.unit else "as water"
            box.hint = "The same as water, unless you type another figure."
        if typical := self._outcome.typical(entry, name):
            box.placeholder = f"about {typical}"
            box.hint = hints.get(name, "Typical of the home. Type over it if they have a bill.")

    def _count_boxes(self, name: str, asked: Input) -> list[FormBox]:
        boxes: list[FormBox] = []
        for key, label in self._schedule.choices(name).items():
            part = f"{name}.{key}"
            box = FormBox(label, self._service.values.get(part, ""), partial(self._store, part), asked.unit)
            box.width, box.is_stop = SHORT_FIGURE, True
            box.problem = self._problem(part) or (None if boxes else self._problem(name))
            boxes.append(box)
        return boxes

    def _rider_boxes(self, with_more: bool) -> Iterator[FormBox]:
        riders = self._service.riders
        for rider in optional_riders(self._schedule):
            code = rider.sheet.codes[0]
            if with_more or riders.get(code):
                store = partial(self._switch_rider, code)
                yield FormBox(rider.sheet.type, riders.get(code, False), store, opens_boxes=True)
            for name in rider.sheet.inputs if riders.get(code) else ():
                for box in self._boxes_for(name):
                    box.is_stop = name not in rider.sheet.rare and self._inputs[name].monthly
                    yield box

    def _choices_for_the_service(self, with_more: bool) -> Iterator[FormBox]:
        entry, service, codes = self._entry, self._service, self._schedule.sheet.codes
        if with_more or TAXABLE in service.values:
            is_taxed = bool(entry.inputs.get(TAXABLE))
            yield FormBox(self._inputs[TAXABLE].label, is_taxed, partial(self._store, TAXABLE))
        if with_more and len(codes) > 1:
            choices = {code: code for code in codes}
            hint = "These codes share one rate."
            yield FormBox("Rate code", self._schedule.code, self._pick_code, choices=choices, hint=hint)
        if len(areas := self._areas()) > 1 and (with_more or service.area or not entry.offered):
            label = "Sewer system" if service.utility == "wastewater" else "Location"
            yield FormBox(label, service.area or "", self._pick_area, width=LIST + 72, choices=areas)
        if box := self._leave_off(with_more):
            yield box

    def _leave_off(self, with_more: bool) -> FormBox | None:
        entry, is_off = self._entry, self._service.included is False
        if self._service.utility == "wastewater" and "water" in self._outcome.menu:
            hint = "With a septic tank there is no wastewater charge."
            return (
                FormBox("Septic tank", is_off, self._switch_off, hint=hint)
                if entry.offered or is_off
                else None
            )
        lacks_usage = any(each.blank and each.field == entry.metered for each in entry.problems)
        if is_off or (entry.included and (with_more or lacks_usage)):
            return FormBox("Leave it off", is_off, self._switch_off)
        return None

    def _areas(self) -> dict[str, str]:
        """Only a service with an area that is no address, or one that is somewhere else, has its own."""
        customer = self._outcome.customer
        sheets = self._outcome.menu[self._service.utility][self._entry.type]
        areas = {area for sheet in sheets for area in sheet.areas}
        if self._entry.offered and not self._service.area and areas <= customer.provider.locations.keys():
            return {}
        labels = customer.provider.areas
        own = {area: label for area, label in labels.items() if area in (*areas, self._service.area)}
        return {
            "": f"{labels.get(customer.location)}, as above" if customer.location in areas else "None",
            **own,
        }

    def _choices(self, name: str) -> Mapping[str, str]:
        return {key: label for each in self._entry.reachable for key, label in each.choices(name).items()}

    def _problem(self, name: str) -> Problem | None:
        """What wastewater takes from water is put right on water."""
        own = self._entry.problem_with(name) if name not in self._entry.followed else None
        drained = (each.problem_with(name) for each in self._drains if name in each.followed)
        return own or next(filter(None, drained), None)

    def _find_doubts(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for each in (self._entry, *self._drains) if self._entry.included else ():
            values = read_each(each.schedule, each.inputs)[0]
            for name, text in doubts(each.schedule, values, self._outcome.customer.kind, in_form=True):
                if (name in each.followed) == (each is not self._entry):
                    found[name] = text
        return found

    def _reading_of(self, name: str, asked: Input) -> str:
        """Says how a value was understood, wherever that is not just what was typed."""
        typed = self._service.values.get(name)
        if not isinstance(typed, str) or name not in self._entry.typed:
            return ""
        try:
            value = read_number(self._entry.typed[name], asked)
        except Refused:
            return ""
        if typed.replace(",", "").strip().rstrip(".") not in (plain(value), f"{value:f}"):
            return f"Read as {measure(value, asked.unit)}."
        return asked.large_hint if asked.large and value >= asked.large else ""

    def _store(self, name: str, value: str | bool) -> None:
        self._service.values[name] = value
        asked = self._inputs.get(name)
        if asked and asked.monthly and name in (*self._schedule.sheet.required, self._entry.metered):
            self._service.retyped()
        if name in self._schedule.sheet.follows and is_blank(value):
            self._service.follows_water = True
        if isinstance(value, str):
            self._service.go_by_boxes()

    def _switch_rider(self, code: str, is_ticked: str | bool) -> None:
        self._service.riders[code] = bool(is_ticked)

    def _switch_off(self, is_off: str | bool) -> None:
        self._service.included = False if is_off else None

    def _pick_code(self, code: str | bool) -> None:
        self._entry.pick(self._entry.type, str(code))

    def _pick_area(self, key: str | bool) -> None:
        self._service.area = str(key) or None
