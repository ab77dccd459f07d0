"""“What if I change something?”"""

from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.comparison import (
    Comparison,
    Side,
    difference,
    not_set,
    services_changed,
    whole_side,
)
from bill_estimator.figures import ZERO
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import Bill, ServiceBill
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.quantities import Demand
from bill_estimator.tariff.rates import Rates


def compare_with_pinned(pinned: Bill, estimate: Estimate, rates: Rates) -> Comparison:
    first, second = whole_side(say("Now"), pinned), whole_side(say("With the change"), rate(estimate, rates))
    if change := difference(first, second):
        sentence = say("With the change, the bill is {change}.", change=change.in_words("this month"))
        more = (*_move(first, second), *services_changed(first.utilities, second.utilities))
        sentence = joined([sentence, *more, *_demand_held(first, second, rates)])
    else:
        sentence = not_set([first, second])
    remarks = tuple(power_factor_costs(estimate, rates))
    return Comparison(
        say("What if I change something?"), sentence, (first, second), remarks, period="this month"
    )


def _pairs(first: Side, second: Side) -> list[tuple[ServiceBill, ServiceBill]]:
    return [(each, second.services[slot]) for slot, each in first.services.items() if slot in second.services]


def _move(first: Side, second: Side) -> list[Phrase]:
    """Otherwise only the rate codes would show it."""
    return [
        say("The place changes from {before} to {after}.", before=old.area, after=new.area)
        for old, new in _pairs(first, second)
        if old.area and new.area and old.area != new.area
    ][:1]


def _demand_held(first: Side, second: Side, rates: Rates) -> list[Phrase]:
    """A schedule may go on billing a demand that was reached before."""
    for old, new in _pairs(first, second):
        schedule = rates.schedule(first.bill.provider, old.code, first.bill.bill_date)
        held = [each.of for each in schedule.quantities if isinstance(each, Demand) and each.not_below]
        if any(new.usage.get(name, ZERO) < old.usage.get(name, ZERO) for name in held):
            return [
                say("The old demand may still be billed, as a contract demand, so ask the utility first.")
            ]
    return []
