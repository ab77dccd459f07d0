"""An estimate with its values as understood: `5000 gal` becomes `6.68`, which any program can read."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import plain
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.charges.current import read_charges
from bill_estimator.rating.estimate import ANSWERED_YEAR, Estimate, OtherItem, Service, is_blank
from bill_estimator.rating.inputs.values import Value, read_each, read_number
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.catalog import Input
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def in_standard_form(estimate: Estimate, rates: Rates) -> Estimate:
    """For an estimate whose only problems are blanks."""
    services = tuple(
        _service(service, rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date))
        for service in estimate.services
    )
    charges = {name: plain(value) for name, value in read_charges(rates.catalog, estimate.charges)[0].items()}
    items = tuple(map(_item, estimate.other_items))
    return replace(estimate, services=services, charges=charges, other_items=items)


def year_problems(service: Service, schedule: Schedule) -> list[Problem]:
    """Of a hand-edited file: months for something that has none."""
    message = f"Code {schedule.code} has no such input that varies by month."
    varying = {
        name
        for name, asked in schedule.inputs.items()
        if asked.monthly or (asked.from_year and asked.from_year.column)
    }
    return [Problem(f"year.{name[:60]}", message) for name in service.year if name not in varying]


def answer_problems(service: Service, schedule: Schedule) -> list[Problem]:
    year = service.answers.get(ANSWERED_YEAR, {})
    if not isinstance(year, Mapping) or not all(map(_is_twelve, year.values())):
        return [Problem(f"answers.{ANSWERED_YEAR}", "Each input needs twelve values, January to December.")]
    unknown = {*service.answers, *year} - {*schedule.catalog.inputs, ANSWERED_YEAR}
    return [Problem(f"answers.{name[:60]}", "No schedule asks for this.") for name in sorted(unknown)]


def _is_twelve(months: object) -> bool:
    return isinstance(months, list | tuple) and len(months) == 12


def _service(service: Service, schedule: Schedule) -> Service:
    inputs = {name: _written(value) for name, value in read_each(schedule, service.inputs)[0].items()}
    year = {name: _months(months, schedule.inputs[name]) for name, months in service.year.items()}
    answers = {
        name: _answer(value, schedule.catalog.inputs.get(name)) for name, value in service.answers.items()
    }
    return replace(service, inputs=inputs, year=year, answers=answers)


def _answer(value: object, asked: Input | None) -> object:
    """One that cannot be read is kept as typed: it is no part of the bill, and Best rate will mark it."""
    try:
        return (
            plain(read_number(value, asked))
            if asked and asked.kind in ("number", "count", "power_factor")
            else value
        )
    except Refused:
        return value


def _months(months: tuple[object, ...], asked: Input) -> tuple[object, ...]:
    return tuple(None if is_blank(each) else plain(read_number(each, asked)) for each in months)


def _item(item: OtherItem) -> OtherItem:
    return item if is_blank(item.amount) else replace(item, amount=plain(parse_number(item.amount, "$")))


def _written(value: Value) -> object:
    if isinstance(value, dict):
        return {key: plain(count) for key, count in value.items()}
    return plain(value) if isinstance(value, Decimal) else value
