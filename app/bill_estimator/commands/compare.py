"""`bill-estimator compare FILE`."""

from argparse import Namespace

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.other_date import compare_dates
from bill_estimator.commands.output import deliver, open_both
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.results import best_rate_json, comparison_json
from bill_estimator.errors import Refused
from bill_estimator.homes.bills import Bills
from bill_estimator.parsing.dates import parse_date
from bill_estimator.rating.problems import Unratable


def run(arguments: Namespace) -> int:
    saved, office = open_both(arguments)
    bills = Bills(saved.estimate, office.rates)
    if problems := bills.attempt.problems:  # a description that cannot be used is refused, as for the bill
        raise Unratable(problems)
    estimate = bills.filled
    if arguments.schedules:
        best = best_rates(estimate, office.rates)
        return deliver(
            arguments, best_rate_json(best), best_rate_document(best, office.rates.catalog), office
        )
    if arguments.location:
        comparison = compare_locations(estimate, office.rates, [arguments.location])
    else:
        try:
            day = parse_date(arguments.date)
        except Refused as refusal:
            raise Refused(f"--date {refusal}") from refusal
        comparison = compare_dates(estimate, office.rates, day)
    return deliver(arguments, comparison_json(comparison), comparison_document(comparison), office)
