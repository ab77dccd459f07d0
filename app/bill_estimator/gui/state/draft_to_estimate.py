"""Draft to estimate: each service's type and location become a code, and its boxes become inputs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TypeVar

from bill_estimator.gui.state.draft import Draft, HomeDraft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.service_types import Menu, chosen_for
from bill_estimator.homes.services import usage_input
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.estimate import (
    ANSWERED_YEAR,
    Customer,
    Estimate,
    Home,
    OtherItem,
    Readings,
    Service,
    given,
    is_blank,
)
from bill_estimator.rating.inputs.readings import dial_units, metered_input, read_off, usual_heat_factor
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import AREAS, Area, Utility
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition, Schedule

T = TypeVar("T")


@dataclass(eq=False)
class FormService:
    """One service of the form, worked out."""

    draft: ServiceDraft
    type: str
    area: Area
    schedule: Schedule  # another area's, for the sake of its boxes, if this one has none
    offered: bool
    included: bool = False
    water: "FormService | None" = None  # the service that it follows
    followed: dict[str, object] = field(default_factory=dict)
    inputs: dict[str, object] = field(default_factory=dict)
    year: dict[str, tuple[object, ...]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    readings: Readings | None = None
    basis: Phrase | None = None  # where the usage came from, if it was not simply typed

    @property
    def current_charges(self) -> list[str]:
        """Those that its schedule can use, and its riders that are ticked."""
        unticked = _unticked(self.draft, self.schedule)
        terms = (term for term in self.schedule.terms if term.edition not in unticked)
        return [name for term in terms for name in current_charges(term.charge)]

    @property
    def service(self) -> Service:
        source = self.water if self.water and self.followed else self
        days = source.draft.part_month
        part = (date.fromisoformat(days[0]), date.fromisoformat(days[1])) if days else None
        basis = None if source.readings and source is not self else source.basis  # readings are shown once
        return Service(self.schedule.code, self.inputs, self.year, part, basis, self.answers, self.readings)

    @property
    def answers(self) -> dict[str, object]:
        """What is known of it that its own schedule has no use for, less its own usage in other terms."""
        answers = given(self._spare(self.draft.values))
        year = {name: tuple(months) for name, months in self._spare(self.draft.year).items() if any(months)}
        return {**answers, ANSWERED_YEAR: year} if year else answers

    def _spare(self, typed: Mapping[str, T]) -> dict[str, T]:
        inputs = self.schedule.catalog.inputs
        others = {
            name: inputs[name].made_of
            for name in typed
            if name in inputs and name not in self.schedule.inputs
        }
        return {
            name: typed[name]
            for name, parts in others.items()
            if not parts or parts.keys() - self.inputs.keys()
        }


def work_out_entries(draft: Draft, menu: Menu, rates: Rates, day: date) -> list[FormService]:
    """In the bill's order. The nth wastewater service follows the nth water service that drains to one."""
    entries: list[FormService] = []
    heat_factor = usual_heat_factor(draft.charges, rates, day)
    for utility, types in menu.items():
        waters = iter([each for each in entries if each.included and each.schedule.sheet.shares])
        for service in draft.of(utility):
            water = next(waters, None) if utility == "wastewater" else None
            water = water if service.follows_water else None
            area = service.area or draft.location
            usual = (water.type if water else "", _business_type(draft, menu, utility))
            chosen = chosen_for(service, types, area, usual)
            schedule = rates.nearest_schedule(draft.provider, chosen.code, day)
            entry = FormService(service, chosen.type, area, schedule, chosen.offered, water=water)
            entry.included = _is_included(entry, draft, menu)
            entries.append(_filled(entry, heat_factor))
    return entries


def _is_included(entry: FormService, draft: Draft, menu: Menu) -> bool:
    service = entry.draft
    if service.included is not None:
        return service.included
    if len(menu) == 1:  # with a provider of one utility there is nothing to leave off
        return True
    if service.utility == "wastewater":
        return bool(entry.water and entry.schedule.sheet.follows and entry.offered)
    return draft.home is not None and _home_uses(draft.home, entry.schedule)


def _home_uses(home: HomeDraft, schedule: Schedule) -> bool:
    from bill_estimator.homes.description import burns_gas

    return bool(usage_input(schedule)) and (schedule.utility != "gas" or bool(burns_gas(read_home(home)[0])))


def read_home(home: HomeDraft) -> tuple[Home, list[Problem]]:
    """What reads a description is loaded once there is one."""
    from bill_estimator.gui.state.described_home import home_of

    return home_of(home)


def _business_type(draft: Draft, menu: Menu, utility: Utility) -> str:
    """Once another utility is set to a business's type, this one must not stay on a home's rate unasked."""
    others = (draft.of(each)[0] for each in menu if each != utility and draft.of(each))
    sheets = (sheet for each in others if each.included for sheet in menu[each.utility].get(each.type, ()))
    if not any(sheet.customer == "business" for sheet in sheets):
        return ""
    return next((name for name, sheets in menu[utility].items() if sheets[0].customer != "home"), "")


def build_estimate(draft: Draft, day: date, entries: list[FormService]) -> Estimate:
    return Estimate(
        day,
        tuple(entry.service for entry in entries),
        draft.provider,
        Customer(draft.name.strip(), draft.address.strip(), draft.account.strip()),
        given(draft.charges),
        tuple(OtherItem(item.label.strip(), item.amount, item.one_time) for item in filled_items(draft)),
        draft.example,
        draft.language,
        read_home(draft.home)[0] if draft.home else None,
    )


def filled_items(draft: Draft) -> list[ItemDraft]:
    return [item for item in draft.items if item.label.strip() or item.amount.strip()]


def _filled(entry: FormService, heat_factor: str) -> FormService:
    service = entry.draft
    if not entry.offered:
        entry.problems.append(Problem("area", _not_offered(entry), blank=True))
    entry.inputs = dict(_typed_inputs(service, entry.schedule))
    entry.year = {
        name: tuple(months)
        for name, months in service.year.items()
        if any(months) and name in _asked(service, entry.schedule)
    }
    if service.origin:
        entry.basis = say("from the starting point “{name}”", name=say(service.origin))
    if name := metered_input(entry.schedule):
        _read_meter(entry, name, heat_factor)
    if entry.water:
        _follow(entry, entry.water)
    entry.inputs = {name: value for name, value in entry.inputs.items() if value is not False}
    return entry


def _read_meter(entry: FormService, name: str, usual_factor: str) -> None:
    """Dial readings stand in for the usage, and gas by volume becomes heat."""
    typed = entry.draft.readings
    readings = Readings(heat_factor=typed.heat_factor.strip())
    if typed.in_use:
        boxes = {key: text.strip() for key, text in vars(typed).items() if key != "in_use"}
        units = dial_units(entry.schedule.inputs[name].unit)
        readings, entry.inputs[name] = (
            replace(Readings(**boxes), unit=typed.unit if typed.unit in units else ""),
            "",
        )
    try:
        service = Service(entry.schedule.code, entry.inputs, entry.year, readings=readings)
        service = read_off(service, entry.schedule, usual_factor, dials_in_use=typed.in_use)
    except Unratable as error:
        entry.problems += error.problems
        return
    entry.inputs, entry.year = dict(service.inputs), dict(service.year)
    entry.readings, entry.basis = service.readings, service.basis or entry.basis


def _not_offered(entry: FormService) -> str:
    if entry.draft.code and entry.schedule.sheet.areas in ((), (entry.area,)):
        return f"Code {entry.draft.code} is no longer among the rates. Choose the service type again."
    where = "the Edisto sewer system" if entry.area == "edisto" else f"{AREAS[entry.area].lower()} addresses"
    return f"There is no {entry.draft.utility} rate of this type for {where}."


def optional_riders(schedule: Schedule) -> list[Edition]:
    return [rider for rider in schedule.riders if not rider.sheet.is_always_billed]


def _unticked(service: ServiceDraft, schedule: Schedule) -> list[Edition]:
    return [rider for rider in optional_riders(schedule) if not service.riders.get(rider.sheet.codes[0])]


def _asked(service: ServiceDraft, schedule: Schedule) -> list[str]:
    """The schedule's inputs, less those of riders that are not ticked."""
    hidden = {name for rider in _unticked(service, schedule) for name in rider.sheet.inputs}
    return [name for name in schedule.inputs if name not in hidden]


def _typed_inputs(service: ServiceDraft, schedule: Schedule) -> Iterator[tuple[str, object]]:
    for name in _asked(service, schedule):
        asked, value = schedule.inputs[name], service.values.get(name)
        if asked.kind == "counts":
            if counts := given({key: service.values.get(f"{name}.{key}") for key in schedule.choices(name)}):
                yield name, counts
        elif asked.kind == "choice":
            # A tap size that this sheet lacks is asked for again, never swapped for another.
            if (choice := asked.usual if value is None else value) in schedule.choices(name):
                yield name, choice
        elif not is_blank(value):
            yield name, value


def _follow(entry: FormService, water: FormService) -> None:
    for name in entry.schedule.sheet.follows:
        if name in water.schedule.sheet.shares and name not in entry.inputs:
            entry.followed[name] = water.inputs.get(name)
            if name in water.year:
                own = entry.year.get(name, ("",) * 12)
                entry.year[name] = tuple(
                    mine or theirs for mine, theirs in zip(own, water.year[name], strict=True)
                )
    entry.inputs |= given(entry.followed)
