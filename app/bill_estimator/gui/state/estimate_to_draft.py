"""Estimate to draft: filling the form from a file or a starting point."""

from collections.abc import Collection, Mapping
from dataclasses import asdict, replace
from datetime import date
from decimal import Decimal

from bill_estimator.gui.state.customer import customer_of
from bill_estimator.gui.state.described_home import draft_of_home
from bill_estimator.gui.state.draft import Draft, ItemDraft, MeterReadings, ServiceDraft
from bill_estimator.gui.state.draft_to_estimate import work_out_entries
from bill_estimator.gui.state.form_service import FormService, optional_riders
from bill_estimator.gui.state.service_types import service_menu
from bill_estimator.parsing.dates import us_date
from bill_estimator.rating.charges.current import read_charges
from bill_estimator.rating.estimate import Estimate, Readings, Service
from bill_estimator.rating.inputs.readings import metered_input, with_usage_read_off
from bill_estimator.rating.inputs.standard_form import answer_problems, year_problems
from bill_estimator.rating.inputs.values import read_each
from bill_estimator.rating.problems import Unratable
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import TAXABLE, Schedule


def draft_of(estimate: Estimate, rates: Rates) -> Draft:
    """Refuses what the form could not show, rather than dropping it."""
    draft = Draft(
        estimate.provider, us_date(estimate.bill_date), example=estimate.example, language=estimate.language
    )
    for name in ("name", "address", "account"):
        setattr(draft, name, ", ".join(getattr(estimate.customer, name).splitlines()))
    draft.kind, draft.has_kind = estimate.customer.kind, estimate.customer.kind is not None
    charges, problems = read_charges(rates.catalog, estimate.charges)
    if problems:
        raise Unratable(problems)
    draft.charges = {name: _text(value) for name, value in charges.items()}
    draft.items = [ItemDraft(item.label, _text(item.amount), item.one_time) for item in estimate.other_items]
    draft.home = draft_of_home(estimate.home) if estimate.home else None
    _add_services(draft, with_usage_read_off(estimate, rates), rates)
    return draft


def draft_to_mend(estimate: Estimate, rates: Rates) -> Draft:
    """For a row of a billing export: a value that cannot be read stands in its box, which marks it."""
    services, unread = [], []
    for service in estimate.services:
        schedule = rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
        bad = {problem.field for problem in read_each(schedule, service.inputs)[1]} & schedule.inputs.keys()
        unread.append(
            {name: _text(service.inputs[name]) for name in bad if schedule.inputs[name].kind != "flag"}
        )
        inputs = {name: value for name, value in service.inputs.items() if name not in unread[-1]}
        services.append(replace(service, inputs=inputs))
    draft = draft_of(replace(estimate, services=tuple(services)), rates)
    for service_draft, texts in zip(draft.services, unread, strict=False):
        service_draft.values |= texts
    return draft


def _add_services(draft: Draft, estimate: Estimate, rates: Rates) -> None:
    day = estimate.bill_date
    schedules = [rates.nearest_schedule(draft.provider, each.code, day) for each in estimate.services]
    places = (each.sheet.areas[0] for each in schedules if len(each.sheet.areas) == 1)
    locations = rates.catalog.providers[draft.provider].locations
    draft.location = next((area for area in places if area in locations), next(iter(locations), ""))
    for index, (service, schedule) in enumerate(zip(estimate.services, schedules, strict=True)):
        draft.services.append(_service_draft(index, service, schedule, draft))
    in_file = dict(zip(draft.services, schedules, strict=True))
    _link_wastewater(draft, in_file)
    _gather_part_month(draft, rates)
    draft.services += [ServiceDraft(utility) for utility in UTILITIES if not draft.of(utility)]
    _gather_sales_tax(draft, in_file, rates, day)
    _unpick_usual_types(draft, in_file, rates, day)
    _leave_to_the_boxes(draft, in_file, rates, day)


def _text(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else str(value)


def _service_draft(index: int, service: Service, schedule: Schedule, draft: Draft) -> ServiceDraft:
    values, problems = read_each(schedule, service.inputs)
    problems += year_problems(service, schedule) + answer_problems(service, schedule)
    if problems:
        raise Unratable([replace(problem, index=index) for problem in problems])
    sheet = schedule.sheet
    result = ServiceDraft(schedule.utility, sheet.type, included=True, code=service.code)
    result.area = sheet.areas[0] if sheet.areas and draft.location not in sheet.areas else None
    _put_answers(result, service.answers)
    result.values |= {name: "" for name, asked in schedule.inputs.items() if asked.usual}
    for name, value in values.items():
        if isinstance(value, dict):
            result.values |= {f"{name}.{key}": _text(count) for key, count in value.items()}
        else:
            result.values[name] = value if isinstance(value, bool) else _text(value)
    result.year |= {name: [_text(each) for each in months] for name, months in service.year.items()}
    used = values.keys() | service.year.keys()
    result.riders = {
        rider.sheet.codes[0]: bool(used & set(rider.sheet.inputs)) for rider in optional_riders(schedule)
    }
    if service.readings:
        _put_readings(result, service.readings, metered_input(schedule))
    if service.part_month:
        result.part_month = (service.part_month[0].isoformat(), service.part_month[1].isoformat())
    return result


def _put_answers(service: ServiceDraft, answers: Mapping[str, object]) -> None:
    for name, answer in answers.items():
        if isinstance(answer, Mapping):
            service.year = {each: list(map(_text, months)) for each, months in answer.items()}
        else:
            service.values[name] = answer if isinstance(answer, bool) else _text(answer)


def _put_readings(service: ServiceDraft, readings: Readings, usage: str) -> None:
    boxes = {name: text for name, text in asdict(readings).items() if name != "volume"}
    service.readings = MeterReadings(in_use=not readings.volume, **boxes)
    if readings.volume:
        service.values[usage], service.readings.unit = f"{readings.volume} {readings.unit}", ""


def _link_wastewater(draft: Draft, schedules: Mapping[ServiceDraft, Schedule]) -> None:
    """Wastewater goes on following water wherever the two agree, and keeps its own figures elsewhere."""
    waters = [each for each in draft.of("water") if schedules[each].sheet.shares]
    for sewer in draft.of("wastewater"):
        sewer.follows_water = False
    for sewer, water in zip(draft.of("wastewater"), waters, strict=False):
        names = set(schedules[sewer].sheet.follows) & set(schedules[water].sheet.shares)
        if names and not sewer.readings.in_use and _figures(sewer, names) == _figures(water, names):
            sewer.follows_water, sewer.included = True, None
            for name in names:
                sewer.values.pop(name, None)
                sewer.year.pop(name, None)


def _figures(service: ServiceDraft, names: set[str]) -> object:
    return {name: (service.values.get(name), service.year.get(name)) for name in names}


def _gather_part_month(draft: Draft, rates: Rates) -> None:
    """Days that every service shares go in the boxes beside the bill date, where there are such boxes."""
    days = {service.part_month for service in draft.services}
    if len(days) == 1 and (shared := days.pop()) and rates.catalog.providers[draft.provider].days_in_month:
        draft.first_day, draft.last_day = (us_date(date.fromisoformat(each)) for each in shared)
        for service in draft.services:
            service.part_month = None


def _gather_sales_tax(draft: Draft, in_file: Collection[ServiceDraft], rates: Rates, day: date) -> None:
    """The one tick box says what it can, and only a service that differs from it keeps its own."""
    customer = customer_of(draft, service_menu(rates, draft.provider, day, draft.codes), rates.catalog)
    taxes = {service: bool(service.values.pop(TAXABLE, False)) for service in in_file}
    covered = [is_taxed for service, is_taxed in taxes.items() if service.utility in customer.taxable]
    draft.taxed = any(covered) if covered else None
    for service, is_taxed in taxes.items():
        if is_taxed != (any(covered) and service.utility in customer.taxable):
            service.values[TAXABLE] = is_taxed


def _unpick_usual_types(draft: Draft, in_file: Collection[ServiceDraft], rates: Rates, day: date) -> None:
    """A type that the form would have chosen anyway goes on following the customer and the figures.

    Without a kind in the file the types are what suggest one, so then only wastewater follows.
    """
    picked = {each: each.type for each in in_file if draft.kind or each.included is None}
    for service in picked:
        service.type = ""
    for is_wastewater in (False, True):  # its type may go by the water's
        for entry in _entries(draft, rates, day):
            differs = entry.draft in picked and (entry.schedule.code != entry.draft.code or not entry.offered)
            if differs and (entry.draft.utility == "wastewater") == is_wastewater:
                entry.draft.type = picked[entry.draft]


def _leave_to_the_boxes(draft: Draft, in_file: Collection[ServiceDraft], rates: Rates, day: date) -> None:
    """A service is held on or off only where its boxes, or the home's description, would say otherwise."""
    for service in in_file:
        service.go_by_boxes()
    for is_wastewater in (False, True):
        for entry in _entries(draft, rates, day):
            differs = entry.included != (entry.draft in in_file)
            if differs and (entry.draft.utility == "wastewater") == is_wastewater:
                entry.draft.included = entry.draft in in_file


def _entries(draft: Draft, rates: Rates, day: date) -> list[FormService]:
    menu = service_menu(rates, draft.provider, day, draft.codes)
    return work_out_entries(draft, customer_of(draft, menu, rates.catalog), menu, rates, day)
