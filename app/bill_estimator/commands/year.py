"""`bill-estimator year FILE`."""

from argparse import Namespace

from bill_estimator.commands.output import deliver, open_both
from bill_estimator.document.printouts.year import year_csv, year_document
from bill_estimator.document.results import year_json
from bill_estimator.errors import Refused
from bill_estimator.homes.bills import plan_home_year, rate_home
from bill_estimator.storage.files import refuse_to_replace, save_file


def run(arguments: Namespace) -> int:
    refuse_to_replace(arguments.csv, arguments.file)
    if arguments.csv and arguments.pdf and arguments.csv.resolve() == arguments.pdf.resolve():
        raise Refused("--csv and --pdf name the same file. Give each a name of its own.")
    saved, office = open_both(arguments)
    estimate = saved.estimate
    rate_home(estimate, office.rates)  # what is wrong with the estimate itself is a refusal, not twelve gaps
    year = plan_home_year(estimate, office.rates)
    if arguments.csv:
        save_file(arguments.csv, year_csv(year))
    return deliver(arguments, year_json(year), year_document(year), office)
