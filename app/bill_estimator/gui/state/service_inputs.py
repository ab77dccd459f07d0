"""What a service's boxes come to, as the inputs of its schedule."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from bill_estimator.errors import Refused
from bill_estimator.figures import plain
from bill_estimator.gui.state.customer import FormCustomer
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.form_service import FormService, unticked_riders
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import Readings, Service, given, is_blank
from bill_estimator.rating.inputs.readings import dial_units, read_off
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.schedule import TAXABLE, Schedule


def read_boxes(entry: FormService, customer: FormCustomer, heat_factor: str) -> None:
    """What is typed for the schedule that it starts on, with meter readings turned into usage."""
    service = entry.draft
    names = [*entry.kept, *_asked(service, entry.schedule)]
    entry.typed = dict(_typed(service, entry.schedule, names, customer))
    entry.year = _months(service, names)
    if service.origin:
        entry.basis = say("from the starting point “{name}”", name=say(service.origin))
    if entry.metered:
        _read_meter(entry, heat_factor)


def settle_inputs(entry: FormService, customer: FormCustomer) -> None:
    """The same for the schedule that it has ended on, and with what wastewater takes from water."""
    service, schedule = entry.draft, entry.schedule
    names = _asked(service, schedule)
    entry.typed = dict(_typed(service, schedule, names, customer)) | entry.typed
    entry.year = _months(service, names) | entry.year
    entry.inputs = {name: entry.typed[name] for name in names if name in entry.typed}
    if entry.metered not in names:
        _convert_usage(entry)
    entry.year = {name: months for name, months in entry.year.items() if name in names}
    if entry.water:
        _follow(entry, entry.water)
    if TAXABLE not in entry.inputs:
        entry.inputs[TAXABLE] = customer.is_taxed and service.utility in customer.taxable
    entry.inputs = {name: value for name, value in entry.inputs.items() if value is not False}


def _asked(service: ServiceDraft, schedule: Schedule) -> list[str]:
    """The schedule's inputs, less those of riders that are not ticked."""
    hidden = {name for rider in unticked_riders(service, schedule) for name in rider.sheet.inputs}
    return [name for name in schedule.inputs if name not in hidden]


def _typed(
    service: ServiceDraft, schedule: Schedule, names: Iterable[str], customer: FormCustomer
) -> Iterator[tuple[str, object]]:
    for name in names:
        asked, value = schedule.inputs.get(name) or schedule.catalog.inputs[name], service.values.get(name)
        if asked.kind == "counts":
            if counts := given({key: service.values.get(f"{name}.{key}") for key in schedule.choices(name)}):
                yield name, counts
        elif value is None and customer.takes_usual and asked.usual and asked.usual in schedule.choices(name):
            yield name, asked.usual
        elif not is_blank(value):
            yield name, value


def _months(service: ServiceDraft, names: list[str]) -> dict[str, tuple[object, ...]]:
    return {name: tuple(months) for name, months in service.year.items() if any(months) and name in names}


def _read_meter(entry: FormService, usual_factor: str) -> None:
    """Dial readings stand in for the usage, and gas by volume becomes heat."""
    typed = entry.draft.readings
    readings = Readings(heat_factor=typed.heat_factor.strip())
    if typed.in_use:
        boxes = {key: text.strip() for key, text in vars(typed).items() if key != "in_use"}
        unit = typed.unit if typed.unit in dial_units(entry.metered_unit) else ""
        readings, entry.typed[entry.metered] = replace(Readings(**boxes), unit=unit), ""
    try:
        service = Service(entry.schedule.code, entry.typed, entry.year, readings=readings)
        service = read_off(service, entry.schedule, usual_factor, dials_in_use=typed.in_use)
    except Unratable as error:
        entry.problems += error.problems
        return
    entry.typed, entry.year = dict(service.inputs), dict(service.year)
    entry.readings, entry.basis = service.readings, service.basis or entry.basis


def _convert_usage(entry: FormService) -> None:
    """Therms stay in their box when they have become enough for a code that is billed in dekatherms."""
    for name, asked in entry.schedule.inputs.items():
        if list(asked.made_of) == [entry.metered]:
            entry.converted = (name,)
            entry.inputs[name] = _in_unit_of(name, entry, entry.typed.get(entry.metered))
            if months := entry.year.get(entry.metered):
                own = entry.year.get(name, ("",) * 12)
                entry.year[name] = tuple(
                    mine or _in_unit_of(name, entry, other) for mine, other in zip(own, months, strict=True)
                )


def _in_unit_of(name: str, entry: FormService, typed: object) -> object:
    """What cannot be read is handed on as it is, for rating to report."""
    inputs = entry.schedule.catalog.inputs
    try:
        return plain(read_number(typed, inputs[entry.metered]) * inputs[name].made_of[entry.metered])
    except Refused:
        return typed


def _follow(entry: FormService, water: FormService) -> None:
    for name in entry.schedule.sheet.follows:
        if name in water.shares and name not in entry.inputs:
            entry.followed[name] = water.typed.get(name)
            if name in water.year:
                own = entry.year.get(name, ("",) * 12)
                entry.year[name] = tuple(
                    mine or theirs for mine, theirs in zip(own, water.year[name], strict=True)
                )
    entry.inputs |= given(entry.followed)
