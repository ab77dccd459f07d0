import copy
import math
from dataclasses import replace
from decimal import Decimal, localcontext
from fractions import Fraction

from hypothesis import given, settings

from bill_estimator.document.results import bill_json
from bill_estimator.rating.engine import rate
from tests.strategies import estimates
from tests.support import RATES


def to_the_cent(exact):
    """Halves away from zero, worked out without Decimal."""
    return Fraction(math.floor(abs(exact) * 100 + Fraction(1, 2)), 100) * (1 if exact >= 0 else -1)


def monthly(lines):
    return sum(Fraction(line["amount"] or 0) for line in lines if not line["one_time"])


@settings(max_examples=300)
@given(estimates())
def test_lines_add_up_to_the_totals(estimate):
    bill = bill_json(rate(estimate, RATES))
    lines = [line for service in bill["services"] for line in service["lines"]] + bill["other_items"]
    assert Fraction(bill["priced_so_far"]) == monthly(lines)
    assert Fraction(bill["one_time_total"]) == sum(
        Fraction(line["amount"]) for line in lines if line["one_time"]
    )
    assert bill["complete"] == all(line["amount"] is not None for line in lines) == (not bill["missing"])
    assert bill["total"] == (bill["priced_so_far"] if bill["complete"] else None)
    for service in bill["services"]:
        if all(line["amount"] for line in service["lines"]):
            assert Fraction(service["subtotal"]) == monthly(service["lines"])
        else:
            assert service["subtotal"] is None


@settings(max_examples=300)
@given(estimates())
def test_quantity_times_rate_gives_each_amount(estimate):
    for service in bill_json(rate(estimate, RATES))["services"]:
        for line in service["lines"]:
            if line["amount"] is None:
                assert line["rate"] is None
            elif line["rate"] is None:
                assert line["quantity"] is None
                assert line["explanation"]
            else:
                assert Fraction(line["amount"]) == to_the_cent(
                    Fraction(line["quantity"]) * Fraction(line["rate"])
                )
                assert line["amount"] != "-0.00"


@given(estimates())
def test_rating_changes_none_of_its_inputs(estimate):
    before, books = copy.deepcopy(estimate), repr(RATES.books)
    assert rate(estimate, RATES) == rate(estimate, RATES)
    assert estimate == before
    assert repr(RATES.books) == books


@given(estimates())
def test_the_order_of_services_changes_no_figure(estimate):
    backwards = replace(estimate, services=estimate.services[::-1])
    assert rate(backwards, RATES).services == rate(estimate, RATES).services[::-1]


@given(estimates(complete=True))
def test_a_callers_decimal_precision_changes_nothing(estimate):
    expected = rate(estimate, RATES).total
    with localcontext(prec=4):
        assert rate(estimate, RATES).total == expected
    assert isinstance(expected, Decimal)
