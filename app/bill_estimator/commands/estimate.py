"""`bill-estimator estimate FILE`."""

from argparse import Namespace

from bill_estimator.commands.output import deliver, open_both, warn
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.results import bill_json
from bill_estimator.homes.bills import attempt_home, rate_home
from bill_estimator.phrases import long_date


def run(arguments: Namespace) -> int:
    saved, office = open_both(arguments)
    warn(saved.trouble)
    quote = None if arguments.rate_again else saved.quote
    bill = quote.bill if quote else rate_home(saved.estimate, office.rates)
    if quote and not quote.agrees_with(attempt_home(saved.estimate, office.rates).bill):
        warn(f"This is the quote of {long_date(quote.quoted_on)}. For today's rates, add --rate-again.")
    quoted_on = quote.quoted_on if quote else None
    result = {**bill_json(bill), "quoted_on": quoted_on and quoted_on.isoformat()}
    return deliver(arguments, result, bill_document(bill), office, quoted_on)
