"""An estimate with its values as understood: `5000 gal` becomes `6.68`, which any program can read."""

from dataclasses import replace
from decimal import Decimal

from bill_estimator.figures import plain
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.current import read_charges
from bill_estimator.rating.estimate import Estimate, OtherItem, Service, is_blank
from bill_estimator.rating.inputs import Value, read_each, read_number
from bill_estimator.tariff.catalog import Input
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def tidied(estimate: Estimate, rates: Rates) -> Estimate:
    """For an estimate whose only problems are blanks."""
    services = tuple(
        _service(service, rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date))
        for service in estimate.services
    )
    charges = {name: plain(value) for name, value in read_charges(rates.catalog, estimate.charges)[0].items()}
    items = tuple(map(_item, estimate.other_items))
    return replace(estimate, services=services, charges=charges, other_items=items)


def _service(service: Service, schedule: Schedule) -> Service:
    inputs = {name: _written(value) for name, value in read_each(schedule, service.inputs)[0].items()}
    year = {name: _months(months, schedule.inputs[name]) for name, months in service.year.items()}
    return replace(service, inputs=inputs, year=year)


def _months(months: tuple[object, ...], asked: Input) -> tuple[object, ...]:
    return tuple(None if is_blank(each) else plain(read_number(each, asked)) for each in months)


def _item(item: OtherItem) -> OtherItem:
    return item if is_blank(item.amount) else replace(item, amount=plain(parse_number(item.amount, "$")))


def _written(value: Value) -> object:
    if isinstance(value, dict):
        return {key: plain(count) for key, count in value.items()}
    return plain(value) if isinstance(value, Decimal) else value
