"""Draft to estimate: each service's type and location become a code, and its boxes become inputs."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date

from bill_estimator.figures import plain
from bill_estimator.gui.state.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.meter_readings import readings_in_words, usage_read_off
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.estimate import Customer, Estimate, OtherItem, Service, given, is_blank
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import AREAS, UTILITIES, Area, Utility
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition, Schedule

Menu = dict[Utility, dict[str, list[Sheet]]]  # by utility and service type, a sheet for each area


@dataclass(eq=False)
class Entry:
    """One service of the form, worked out."""

    draft: ServiceDraft
    type: str
    area: Area
    schedule: Schedule  # another area's, for the sake of its boxes, if this one has none
    offered: bool
    included: bool = False
    water: "Entry | None" = None  # the service that it follows
    followed: dict[str, object] = field(default_factory=dict)
    inputs: dict[str, object] = field(default_factory=dict)
    year: dict[str, tuple[object, ...]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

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
        return Service(self.schedule.code, self.inputs, self.year, part, source.basis)

    @property
    def basis(self) -> Phrase | None:
        """Where the usage came from, if it was not simply typed."""
        readings = self.draft.readings
        if readings.in_use and metered_input(self.schedule):
            return readings_in_words(readings)
        return (
            say("from the starting point “{name}”", name=say(self.draft.origin))
            if self.draft.origin
            else None
        )


def service_menu(rates: Rates, provider: str, day: date) -> Menu:
    """Later years' types are offered too, so that a wrong date gives a message and not an empty form."""
    editions = {
        each.sheet.codes[0]: each for when in (date.max, day) for each in rates.in_force(provider, when)
    }
    menu: Menu = {utility: {} for utility in UTILITIES}
    for edition in editions.values():
        if not edition.sheet.rider_on:
            menu[edition.book.utility].setdefault(edition.sheet.type, []).append(edition.sheet)
    return {utility: types for utility, types in menu.items() if types}


def sheet_in(sheets: list[Sheet], area: Area) -> Sheet | None:
    return next((sheet for sheet in sheets if not sheet.areas or area in sheet.areas), None)


def metered_input(schedule: Schedule) -> str:
    return next((name for name, asked in schedule.inputs.items() if asked.metered), "")


def work_out_entries(draft: Draft, menu: Menu, rates: Rates, day: date) -> list[Entry]:
    """In the bill's order. The nth wastewater service follows the nth water service that drains to one."""
    entries: list[Entry] = []
    for utility, types in menu.items():
        waters = iter([each for each in entries if each.included and each.schedule.sheet.shares])
        for service in draft.of(utility):
            water = next(waters, None) if utility == "wastewater" else None
            water = water if service.follows_water else None
            wanted = (service.type, water.type if water else "", _business_type(draft, menu, utility))
            chosen = next((name for name in wanted if name in types), next(iter(types)))
            area = service.area or draft.location
            sheet = sheet_in(types[chosen], area)
            codes = (sheet or types[chosen][0]).codes
            schedule = rates.nearest_schedule(draft.provider, codes[min(service.alias, len(codes) - 1)], day)
            # With a provider of one utility there is nothing to leave off.
            entry = Entry(service, chosen, area, schedule, sheet is not None, len(menu) == 1, water)
            entries.append(_filled(entry))
    return entries


def _business_type(draft: Draft, menu: Menu, utility: Utility) -> str:
    """Once another utility is set to a business's type, this one must not stay on a home's rate unasked."""
    others = (draft.of(each)[0] for each in menu if each != utility and draft.of(each))
    sheets = (sheet for each in others if each.included for sheet in menu[each.utility].get(each.type, ()))
    if not any(sheet.customer == "business" for sheet in sheets):
        return ""
    return next((name for name, sheets in menu[utility].items() if sheets[0].customer != "home"), "")


def build_estimate(draft: Draft, day: date, entries: list[Entry]) -> Estimate:
    return Estimate(
        day,
        tuple(entry.service for entry in entries),
        draft.provider,
        Customer(draft.name.strip(), draft.address.strip(), draft.account.strip()),
        given(draft.charges),
        tuple(OtherItem(item.label.strip(), item.amount, item.one_time) for item in filled_items(draft)),
        draft.example,
        draft.language,
    )


def filled_items(draft: Draft) -> list[ItemDraft]:
    return [item for item in draft.items if item.label.strip() or item.amount.strip()]


def _filled(entry: Entry) -> Entry:
    service, sheet = entry.draft, entry.schedule.sheet
    goes_with_water = bool(entry.water and sheet.follows and entry.offered)
    entry.included = (entry.included or goes_with_water) if service.included is None else service.included
    if not entry.offered:
        entry.problems.append(Problem("area", _not_offered(entry), blank=True))
    entry.inputs = dict(_typed_inputs(service, entry.schedule))
    entry.year = {
        name: tuple(months)
        for name, months in service.year.items()
        if any(months) and name in _asked(service, entry.schedule)
    }
    if service.readings.in_use and (name := metered_input(entry.schedule)):
        try:
            entry.inputs[name] = plain(usage_read_off(service.readings))
        except Unratable as error:
            entry.inputs[name] = ""
            entry.problems += error.problems
    if entry.water:
        _follow(entry, entry.water)
    entry.inputs = {name: value for name, value in entry.inputs.items() if value is not False}
    return entry


def _not_offered(entry: Entry) -> str:
    where = "the Edisto sewer system" if entry.area == "edisto" else f"{AREAS[entry.area].lower()} addresses"
    return f"There is no {entry.draft.utility} rate of this type for {where}."


def _unticked(service: ServiceDraft, schedule: Schedule) -> list[Edition]:
    return [rider for rider in schedule.riders if not service.riders.get(rider.sheet.codes[0])]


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


def _follow(entry: Entry, water: Entry) -> None:
    for name in entry.schedule.sheet.follows:
        if name in water.schedule.sheet.shares and name not in entry.inputs:
            entry.followed[name] = water.inputs.get(name)
            if name in water.year:
                own = entry.year.get(name, ("",) * 12)
                entry.year[name] = tuple(
                    mine or theirs for mine, theirs in zip(own, water.year[name], strict=True)
                )
    entry.inputs |= given(entry.followed)
