"""Estimate to draft: filling the form from a file or a starting point, and clean values for saving."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.figures import plain
from bill_estimator.gui.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.entries import service_menu, work_out_entries
from bill_estimator.parsing.dates import us_date
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.current import read_charges
from bill_estimator.rating.estimate import Estimate, Service, is_blank
from bill_estimator.rating.inputs import read_each, read_number
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.catalog import LOCATIONS, UTILITIES
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def blank_draft(provider: str, today: date) -> Draft:
    return Draft(provider, us_date(today), services=[ServiceDraft(utility) for utility in UTILITIES])


def draft_of(estimate: Estimate, rates: Rates) -> Draft:
    """Refuses what the form could not show, rather than dropping it."""
    customer = estimate.customer
    draft = Draft(estimate.provider, us_date(estimate.bill_date), example=estimate.example)
    draft.name, draft.address, draft.account = (
        ", ".join(text.splitlines()) for text in (customer.name, customer.address, customer.account)
    )
    charges, problems = read_charges(rates.catalog, estimate.charges)
    if problems:
        raise Unratable(problems)
    draft.charges = {name: _text(value) for name, value in charges.items()}
    draft.items = [ItemDraft(item.label, _text(item.amount), item.one_time) for item in estimate.other_items]
    schedules = [
        rates.nearest_schedule(draft.provider, each.code, estimate.bill_date) for each in estimate.services
    ]
    places = (each.sheet.areas[0] for each in schedules if len(each.sheet.areas) == 1)
    draft.location = next((area for area in places if area in LOCATIONS), "inside")
    for index, (service, schedule) in enumerate(zip(estimate.services, schedules, strict=True)):
        draft.services.append(_service_draft(index, service, schedule, draft))
    _link_wastewater(draft, dict(zip(draft.services, schedules, strict=True)))
    _unchoose_usual_types(draft, rates, estimate.bill_date)
    # Wastewater that the estimate left off must not come back by following water.
    off = False if draft.of("water") else None
    draft.services += [
        ServiceDraft(each, included=off if each == "wastewater" else None)
        for each in UTILITIES
        if not draft.of(each)
    ]
    return draft


def tidied(estimate: Estimate, rates: Rates) -> Estimate:
    """`5000 gal` is saved as `6.68`, so that any program can read the file."""
    services = []
    for service in estimate.services:
        schedule = rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
        year = {
            name: tuple(
                None if is_blank(each) else plain(read_number(each, schedule.inputs[name])) for each in months
            )
            for name, months in service.year.items()
        }
        services.append(replace(service, inputs=_plain(read_each(schedule, service.inputs)[0]), year=year))
    items = tuple(
        item if is_blank(item.amount) else replace(item, amount=plain(parse_number(item.amount, "$")))
        for item in estimate.other_items
    )
    charges = _plain(read_charges(rates.catalog, estimate.charges)[0])
    return replace(estimate, services=tuple(services), charges=charges, other_items=items)


def _plain(values: Mapping[str, object]) -> dict[str, object]:
    return {
        name: _plain(value)
        if isinstance(value, dict)
        else plain(value)
        if isinstance(value, Decimal)
        else value
        for name, value in values.items()
    }


def _text(value: object) -> str:
    return "" if value is None else str(value) if not isinstance(value, Decimal) else f"{value:f}"


def _service_draft(index: int, service: Service, schedule: Schedule, draft: Draft) -> ServiceDraft:
    values, problems = read_each(schedule, service.inputs)
    if problems:
        raise Unratable([replace(problem, index=index) for problem in problems])
    sheet = schedule.sheet
    result = ServiceDraft(schedule.utility, sheet.type, sheet.codes.index(service.code), included=True)
    result.area = sheet.areas[0] if sheet.areas and draft.location not in sheet.areas else None
    result.values = {name: "" for name, asked in schedule.inputs.items() if asked.usual}
    for name, value in values.items():
        if isinstance(value, dict):
            result.values |= {f"{name}.{key}": _text(count) for key, count in value.items()}
        else:
            result.values[name] = value if isinstance(value, bool) else _text(value)
    result.year = {name: [_text(each) for each in months] for name, months in service.year.items()}
    used = values.keys() | service.year.keys()
    result.riders = {rider.sheet.codes[0]: bool(used & set(rider.sheet.inputs)) for rider in schedule.riders}
    if service.part_month:
        result.part_month = (service.part_month[0].isoformat(), service.part_month[1].isoformat())
    return result


def _link_wastewater(draft: Draft, schedules: Mapping[ServiceDraft, Schedule]) -> None:
    """Wastewater goes on following water wherever the two agree, and keeps its own figures elsewhere."""
    waters = iter(each for each in draft.of("water") if schedules[each].sheet.shares)
    for sewer in draft.of("wastewater"):
        water = next(waters, None)
        names = [
            name for name in schedules[sewer].sheet.follows if water and name in schedules[water].sheet.shares
        ]
        sewer.follows_water = bool(water and names) and all(
            water
            and (sewer.values.get(name), sewer.year.get(name))
            == (water.values.get(name), water.year.get(name))
            for name in names
        )
        if water and sewer.follows_water:
            sewer.included = None
            sewer.values = {name: value for name, value in sewer.values.items() if name not in names}
            sewer.year = {name: months for name, months in sewer.year.items() if name not in names}


def _unchoose_usual_types(draft: Draft, rates: Rates, day: date) -> None:
    """A wastewater type that the form would have picked anyway is left to change with the water's."""
    chosen = {sewer: sewer.type for sewer in draft.of("wastewater") if sewer.included is None}
    for sewer in chosen:
        sewer.type = ""
    for entry in work_out_entries(draft, service_menu(rates, draft.provider, day), rates, day):
        if chosen.get(entry.draft, entry.type) != entry.type:
            entry.draft.type = chosen[entry.draft]
