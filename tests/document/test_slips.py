"""A likely slip reaches every document and every result, and no printout."""

from dataclasses import replace

import pytest

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.document.printouts.bill import bill_document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.year import year_document
from bill_estimator.document.results import best_rate_json, bill_json, comparison_json, year_json
from bill_estimator.rating.engine import rate
from tests.analysis.customers import CHARGES, customer
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of

RIGHT = estimate_of(*HOME, charges=HOME_CHARGES)
SLIPPED = estimate_of(*HOME, charges={**HOME_CHARGES, "supply_small": "9.5"})


def bill():
    found = rate(SLIPPED, RATES)
    return bill_document(found), bill_json(found)


def compared(comparison):
    return comparison_document(comparison), comparison_json(comparison)


def best_rate():
    """Only an option that is not recommended uses the charge."""
    estimate = replace(customer("home-time-of-use"), charges={**CHARGES, "supply_small": "9.5"})
    best = best_rates(estimate, RATES)
    return best_rate_document(best, RATES.catalog), best_rate_json(best)


def year():
    estimate = estimate_of({**HOME[2], "year": {"ccf": [None, None, 5000, *[None] * 9]}})
    found = plan_year(estimate, RATES)
    return year_document(found), year_json(found)


@pytest.mark.parametrize(
    ("made", "slip"),
    [
        (bill, "$9.50"),
        (lambda: compared(compare_locations(SLIPPED, RATES)), "$9.50"),
        (lambda: compared(compare_with_pinned(rate(SLIPPED, RATES), RIGHT, RATES)), "$9.50"),
        (best_rate, "$9.50"),
        (year, "March 2026: Water (4A): Usage of 5,000 ccf"),
    ],
)
def test_a_slip_is_on_the_document_and_in_the_json_but_is_not_printed(made, slip):
    document, result = made()
    (question,) = map(str, document.slips)
    assert slip in question
    assert {"kind": "likely_slip", "text": question} in result["notices"]
    assert question not in " ".join(as_text(document).split())
