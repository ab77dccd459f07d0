"""The boxes for a meter's readings, and for the heat factor of gas that is measured by volume."""

from functools import partial

from bill_estimator.gui.state.boxes.box import LIST, SHORT_FIGURE, FormBox
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.rating.inputs.readings import HEAT_FACTOR, LABELS, UNIT_NAMES, dial_units, is_gas_volume


def dial_boxes(entry: FormService, *, is_business: bool) -> list[FormBox]:
    """Enter passes those that are seldom wanted, or the next utility's figure would land in one."""
    readings = entry.draft.readings
    boxes = {name: _box(entry, name) for name in ("previous", "present", "unit", "multiplier", "dials")}
    units = dial_units(entry.metered_unit)
    boxes["unit"].choices, boxes["unit"].width = {key: UNIT_NAMES.get(key, key) for key in units}, LIST + 96
    boxes["multiplier"].is_stop = is_business or bool(readings.multiplier)
    boxes["dials"].is_stop = bool(boxes["present"].problem or readings.dials)
    boxes["dials"].hint = "Only if the meter has rolled over past zero."
    boxes["multiplier"].width = boxes["dials"].width = SHORT_FIGURE
    unit = [boxes["unit"]] if len(units) > 1 else []
    return [
        boxes["previous"],
        boxes["present"],
        *unit,
        *heat_factor_boxes(entry),
        boxes["multiplier"],
        boxes["dials"],
    ]


def heat_factor_boxes(entry: FormService) -> list[FormBox]:
    """One where gas is given by volume, and otherwise none."""
    service = entry.draft
    usage = f"1 {service.readings.unit}" if service.readings.in_use else service.values.get(entry.metered)
    figures = (usage, *service.year.get(entry.metered, ()))
    if not any(is_gas_volume(figure, entry.metered_unit) for figure in figures):
        return []
    box = _box(entry, HEAT_FACTOR)
    box.hint, box.width = "The therms in one ccf of gas.", SHORT_FIGURE
    if entry.readings:  # the office's has served
        box.placeholder, box.is_stop = entry.readings.heat_factor, bool(box.value)
    return [box]


def _box(entry: FormService, name: str) -> FormBox:
    value, store = getattr(entry.draft.readings, name), partial(_store, entry.draft, name)
    return FormBox(LABELS[name], value, store, is_stop=True, problem=entry.problem_with(name))


def _store(service: ServiceDraft, name: str, text: str | bool) -> None:
    setattr(service.readings, name, text)
    service.retyped()
    service.go_by_boxes()
