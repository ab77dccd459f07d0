"""“What if I change something?”"""

from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.comparison import Comparison, difference, not_set, services_changed, whole_side
from bill_estimator.phrases import joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.tariff.rates import Rates


def compare_with_pinned(pinned: Bill, estimate: Estimate, rates: Rates) -> Comparison:
    first, second = whole_side(say("Now"), pinned), whole_side(say("With the change"), rate(estimate, rates))
    if change := difference(first, second):
        sentence = say("With the change, the bill is {change}.", change=change.in_words("this month"))
        sentence = joined([sentence, *services_changed(first.utilities, second.utilities)])
    else:
        sentence = not_set([first, second])
    remarks = tuple(power_factor_costs(estimate, rates))
    return Comparison(
        say("What if I change something?"), sentence, (first, second), remarks, period="this month"
    )
