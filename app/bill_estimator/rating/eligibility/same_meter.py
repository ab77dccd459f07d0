"""Which water and wastewater services of an estimate are billed from one water meter."""

from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule


def same_meter(estimate: Estimate, rates: Rates, service: Service) -> Service | None:
    """A wastewater service's water, or the reverse. Among several meters, the same usage tells which."""
    sheets = rates.by_code(estimate.provider, estimate.bill_date)
    known = [(each, sheets[each.code].sheet) for each in estimate.services if each.code in sheets]
    waters = [each for each, sheet in known if sheet.shares]
    sewers = [each for each, sheet in known if sheet.follows]
    others = sewers if service in waters else waters if service in sewers else []
    if len(waters) == len(sewers) == len(others) == 1:
        return others[0]
    schedule = rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
    return next((each for each in others if same_usage(service, each, schedule)), None)


def same_usage(one: Service, other: Service, schedule: Schedule) -> bool:
    """`schedule` is that of either."""
    usage = set(schedule.monthly).intersection([*schedule.sheet.shares, *schedule.sheet.follows])
    try:
        return all(
            read_number(one.inputs.get(name), schedule.inputs[name])
            == read_number(other.inputs.get(name), schedule.inputs[name])
            for name in usage
        )
    except Refused:
        return False
