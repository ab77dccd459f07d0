"""What a low power factor costs."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from bill_estimator.figures import added, money, number
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.rating.wording.citations import short_title
from bill_estimator.tariff.quantities import Demand
from bill_estimator.tariff.rates import Rates


def power_factor_costs(estimate: Estimate, rates: Rates) -> Iterator[Phrase]:
    for service in estimate.services:
        schedule = rates.schedule(estimate.provider, service.code, estimate.bill_date)
        for demand in (each for each in schedule.quantities if isinstance(each, Demand)):
            factor = read_inputs(schedule, service.inputs).get(demand.power_factor)
            if isinstance(factor, Decimal) and factor < demand.target_percent:
                corrected = replace(service, inputs={**service.inputs, demand.power_factor: None})
                low, good = (
                    rate(replace(estimate, services=(each,)), rates) for each in (service, corrected)
                )
                cost = money(added([low.priced_so_far, -good.priced_so_far]))
                yield say(
                    "{code}: a power factor of {factor}% costs {cost} a month more than one of {target}%.",
                    code=short_title(schedule),
                    factor=number(factor),
                    cost=cost if low.complete else say("at least {cost}", cost=cost),
                    target=number(demand.target_percent),
                )
