"""“What if I change something?”"""

from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.comparison import (
    Comparison,
    Side,
    difference,
    not_set,
    numbered,
    services_changed,
)
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.rates import Rates


def compare_with_pinned(pinned: Bill, estimate: Estimate, rates: Rates) -> Comparison:
    first, second = _side(say("Now"), pinned), _side(say("With the change"), rate(estimate, rates))
    if change := difference(first, second):
        sentence = say("With the change, the bill is {change}.", change=change.in_words())
        before, after = ({each.utility for each in side.bill.services} for side in (first, second))
        sentence = joined([sentence, *services_changed(before, after)])
    else:
        sentence = not_set([first, second])
    remarks = tuple(power_factor_costs(estimate, rates))
    return Comparison(say("What if I change something?"), sentence, (first, second), remarks)


def _side(title: Phrase, bill: Bill) -> Side:
    return Side(title, bill, tuple(numbered(service.utility for service in bill.services)))
