"""Draft to estimate: who the customer is, where, and the figures give each service its code."""

from contextlib import suppress
from dataclasses import replace
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.gui.state.customer import FormCustomer
from bill_estimator.gui.state.described_home import home_of
from bill_estimator.gui.state.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.gui.state.service_inputs import read_boxes, settle_inputs
from bill_estimator.gui.state.service_types import Menu, chosen_for, listing_of
from bill_estimator.homes.description import burns_gas
from bill_estimator.homes.services import usage_input
from bill_estimator.rating.eligibility.by_size import code_by_size
from bill_estimator.rating.estimate import Customer, Estimate, OtherItem, given
from bill_estimator.rating.inputs.readings import usual_heat_factor
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def work_out_entries(
    draft: Draft, customer: FormCustomer, menu: Menu, rates: Rates, day: date
) -> list[FormService]:
    """In the bill's order. The nth wastewater service follows the nth water service that drains to one."""
    form, entries = _Form(draft, customer, menu, rates, day), list[FormService]()
    for utility in menu:
        waters = iter([each for each in entries if each.included and each.shares])
        for service in draft.of(utility):
            water = next(waters, None) if utility == "wastewater" else None
            entry = form.entry(service, water if service.follows_water else None)
            entry.included = form.is_included(entry, entries)
            entries.append(entry)
    return entries


def build_estimate(
    draft: Draft,
    customer: FormCustomer,
    day: date,
    entries: list[FormService],
    part_month: tuple[date, date] | None,
) -> Estimate:
    services = [entry.service for entry in entries]
    kind = customer.kind if draft.has_kind else None
    return Estimate(
        day,
        tuple(replace(each, part_month=part_month) for each in services) if part_month else tuple(services),
        draft.provider,
        Customer(draft.name.strip(), draft.address.strip(), draft.account.strip(), kind),
        given(draft.charges),
        tuple(OtherItem(item.label.strip(), item.amount, item.one_time) for item in filled_items(draft)),
        draft.example,
        draft.language,
        home_of(customer.home)[0] if customer.home else None,
    )


def filled_items(draft: Draft) -> list[ItemDraft]:
    return [item for item in draft.items if item.label.strip() or item.amount.strip()]


class _Form:
    def __init__(self, draft: Draft, customer: FormCustomer, menu: Menu, rates: Rates, day: date) -> None:
        self._provider, self._customer, self._menu = draft.provider, customer, menu
        self._rates, self._day = rates, day
        self._heat_factor = usual_heat_factor(draft.charges, rates, day)

    def entry(self, service: ServiceDraft, water: FormService | None) -> FormService:
        """Wastewater takes the type of the same name as a water type that the clerk has picked."""
        customer, types = self._customer, self._menu[service.utility]
        area, usual = service.area or customer.location, customer.types[service.utility]
        chosen = chosen_for(service, types, area, (water.draft.type if water else "", usual))
        schedule = self._schedule(chosen.code)
        entry = FormService(service, chosen.type, area, schedule, chosen.offered, [schedule], water=water)
        entry.is_usual = chosen.type == usual
        entry.kept = self._kept(
            entry, schedule if entry.is_usual else self._schedule(types[usual][0].codes[0])
        )
        if not entry.offered:
            entry.problems.append(Problem("area", self._not_offered(entry), blank=True))
        read_boxes(entry, customer, self._heat_factor)
        if entry.offered and not entry.is_picked:
            self._follow_figures(entry)
        settle_inputs(entry, customer)
        return entry

    def is_included(self, entry: FormService, earlier: list[FormService]) -> bool:
        service, sheet = entry.draft, entry.schedule.sheet
        if service.included is not None:
            return service.included
        if entry.has_figures:
            return True
        if not sheet.required and (sheet.defaults or not sheet.one_of):  # a flat rate has nothing to type
            beside_others = any(each.included for each in earlier) and entry.offered
            return entry.is_picked or len(self._menu) == 1 or beside_others
        if service.utility == "wastewater":
            return bool(entry.water and sheet.follows and entry.offered)
        is_first = all(each.draft.utility != service.utility for each in earlier)
        return is_first and self._home_uses(entry.schedule)

    def _schedule(self, code: str) -> Schedule:
        return self._rates.nearest_schedule(self._provider, code, self._day)

    def _kept(self, entry: FormService, usual: Schedule) -> tuple[str, ...]:
        """What the kind of customer is asked. On a type of the clerk's own, only what wastewater needs."""
        asked, shares = self._customer.asked, usual.sheet.shares
        wanted = (*asked.asks, *asked.in_view, *(name for name in shares if name in entry.draft.values))
        if entry.is_usual:
            return tuple(name for name in (*usual.sheet.required, *wanted) if name in usual.inputs)
        return tuple(name for name in wanted if name in shares and entry.schedule.sheet.shares)

    def _follow_figures(self, entry: FormService) -> None:
        service, usual = entry.draft, entry.schedule
        for code in (code for limit in usual.sheet.limits for code in limit.instead):
            with suppress(Refused):  # it has no rates on this date
                entry.reachable.append(self._rates.schedule(self._provider, code, self._day))
        figures = {**service.values, **entry.typed}
        kind = self._customer.kind
        fit = code_by_size(self._rates, self._provider, self._day, kind, usual.code, figures, entry.year)
        if fit.code != usual.code and (listing := listing_of(fit.code, self._menu[service.utility])):
            entry.type, entry.schedule, entry.why = listing[0], self._schedule(fit.code), fit.why
            entry.is_usual = False

    def _home_uses(self, schedule: Schedule) -> bool:
        home = self._customer.home
        if not home or not usage_input(schedule):
            return False
        return schedule.utility != "gas" or bool(burns_gas(home_of(home)[0]))

    def _not_offered(self, entry: FormService) -> str:
        if entry.draft.code and entry.schedule.sheet.areas in ((), (entry.area,)):
            return f"Code {entry.draft.code} is no longer among the rates. Choose the service type again."
        place = self._customer.provider.areas.get(entry.area, entry.area)
        return f"There is no {entry.draft.utility} rate of this type for “{place}”."
