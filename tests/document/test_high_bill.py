"""“Why is my bill so high?” on paper. The home comes to $302.01 at the made-up charges."""

from dataclasses import replace

import pytest

from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.high_bill import high_bill_document
from bill_estimator.homes.bills import Bills
from tests.analysis.test_high_bill import HOUSEHOLD, LAST_MONTH, LESS, brought, one, paper
from tests.support import HOME, RATES, estimate_of
from tests.towns import ORANGEBURGS, TOWN_RATES, town_estimate


def document(estimate, known, rates=RATES):
    bills = Bills(estimate, rates)
    return high_bill_document(bills, bills.attempt.bill, rates, known)


def told(estimate, *bills, rates=RATES, **then):
    return " ".join(as_text(document(estimate, brought(*bills, **then), rates)).split())


@pytest.mark.parametrize(
    ("earlier", "answer"),
    [("302", "higher by $0.01"), ("302.02", "lower by $0.01"), ("302.01", "the same: $302.01")],
)
def test_the_largest_figure_is_the_difference(earlier, answer):
    assert f"Against November 2024, this bill is {answer}" in told(HOUSEHOLD, paper("302.01"), paper(earlier))


@pytest.mark.parametrize(
    ("total", "verdict"),
    [("302.01", "right to the cent"), ("303.01", "$1.00 above"), ("301.01", "$1.00 below")],
)
def test_whether_the_bill_is_right_comes_before_the_reasons(total, verdict):
    text = told(HOUSEHOLD, paper(total), paper("210"))
    assert text.index(f"This bill is {verdict}") < text.index("The difference is")


@pytest.mark.parametrize(
    ("total", "earlier", "ending"),
    [
        ("272.01", "210", "together, less $30.00 from being billed below the estimate."),
        ("272.01", "400", "and $30.00 from being billed below the estimate, less $6.93 from new rates."),
    ],
)
def test_what_goes_against_the_difference_is_taken_off_it_in_words(total, earlier, ending):
    assert ending in told(HOUSEHOLD, paper(total), paper(earlier))


def test_there_is_nothing_to_print_until_an_amount_or_an_earlier_bill_is_given():
    assert document(HOUSEHOLD, brought()) is None
    assert document(estimate_of(*HOME), brought(earlier=paper("210"))) is None


def test_less_is_called_less():
    text = told(one(HOME[2]), paper(days=27), paper(days=30), day=LAST_MONTH, usage={0: {"ccf": 9}})
    assert "From fewer days −$1.30 27 days, against 30 From using less −$4.49 Water: 6 ccf, against 9" in text


def test_an_amount_that_was_not_given_is_called_an_estimate():
    text = told(HOUSEHOLD, usage=LESS)
    assert "November 2024, as estimated" in text
    assert "November 2025, as estimated $302.01" in text
    assert "This assumes no change in rates and supply costs." in text


def test_a_comparison_of_some_utilities_names_them():
    text = told(HOUSEHOLD, paper("340"), paper(gas="50"), usage=LESS)
    assert "the charge for gas is higher by $18.94" in text
    assert "November 2025, as estimated $68.94" in text
    assert "Gas: 45 therms, against 30" in text
    assert "against 800" not in text
    assert "November 2025, as billed $70.00" in told(HOUSEHOLD, paper(gas="70"), paper(gas="50"))


def test_what_was_taken_for_granted_is_said():
    text = told(HOUSEHOLD, paper("340", 35), paper("210"))
    assert "The earlier bill is taken to be from a year ago." in text
    assert "The days are known for only one of the bills" in text
    assert "The rates of November 2024 are not on record for water and wastewater." in text
    dated = as_text(document(one(HOME[0]), replace(brought(paper(days=31), paper(days=30)), is_dated=True)))
    assert not [
        each for each in ("a year ago", "only one", "not on record for", "past balance") if each in dated
    ]


def test_a_homes_use_is_set_beside_what_is_usual_for_the_season():
    def verdict(kwh, days=None):
        return told(one({**HOME[0], "kwh": str(kwh)}), paper("1", days))

    low, _, high = Bills(one(HOME[0]), RATES).usual("electric")
    assert all("electric is usual for a home in this season" in verdict(kwh) for kwh in (low, high))
    assert f"electric use is high for the season: most homes use {low:,} to {high:,}." in verdict(high + 1)
    assert "electric use is low for the season" in verdict(low - 1)
    assert "is usual" in verdict(high + 1, days=35)


def test_a_second_meter_and_a_business_are_not_set_beside_homes():
    lawn = estimate_of(HOME[2], {**HOME[2], "ccf": 90}, customer={"kind": "home"})
    assert "water is usual" in told(lawn, paper("1"))
    shop = estimate_of({"code": "2C", "kwh": 9000}, charges={"supply_medium": "0.09"})
    assert "season" not in told(shop, paper("1"))


def test_water_far_above_the_earlier_bills_is_worth_checking_for_a_leak():
    assert "checking for a leak" in told(HOUSEHOLD, usage={2: {"ccf": 2}})
    assert "leak" not in told(HOUSEHOLD, usage=LESS)


def test_a_towns_bill_has_nothing_of_orangeburgs():
    text = told(
        town_estimate(day="2026-03-15"),
        paper("212.26"),
        paper("170"),
        rates=TOWN_RATES,
        day=LAST_MONTH,
        usage={1: {"kgal": "2000 gal"}},
    )
    assert "This bill is right to the cent." in text
    assert "Water: 6.9 kgal, against 2" in text
    assert not [word for word in (*ORANGEBURGS, "season") if word in text]


def test_what_to_check_is_given_for_each_utility_whose_amount_is_known():
    assert "Billed Estimated" not in told(HOUSEHOLD, paper("340"), paper("210"))
    assert "This would explain it: Tap size 1″" in told(HOUSEHOLD, paper(water="21.84"), paper("210"))


@pytest.mark.parametrize(
    ("then", "slip"),
    [({"usage": {2: {"ccf": 5000}}}, "5,000"), ({"charges": {"supply_small": "9.5"}}, "$9.50")],
)
def test_a_likely_slip_on_the_earlier_bill_is_asked_about_and_not_printed(then, slip):
    found = document(HOUSEHOLD, brought(**then))
    assert any(slip in str(each) for each in found.slips)
    assert not [each for each in found.slips if str(each) in " ".join(as_text(found).split())]


def test_the_earlier_usage_is_asked_for_only_where_it_would_help():
    ask = "The earlier bill's usage would show"
    assert ask in told(HOUSEHOLD, paper("340"), paper("210"))
    assert ask not in told(HOUSEHOLD, paper("340"), paper("210"), usage=LESS)
    assert ask not in told(estimate_of(*HOME), paper("340"), paper("210"))
    assert ask not in told(one(HOME[2]), earlier=paper("12"), day=LAST_MONTH)


def test_an_amount_that_covers_two_utilities_is_pointed_out():
    assert "the same as the estimate for wastewater. Check whether" in told(HOUSEHOLD, paper(water="50.28"))
    assert "the same as the estimate" not in told(HOUSEHOLD, paper(water="37.32"))


def test_a_total_row_stands_under_the_utilities_only_where_it_adds_something():
    assert "Total $340.00 $302.01 +$37.99" in told(HOUSEHOLD, paper("340", water="18.66"))
    assert "Total $" not in told(HOUSEHOLD, paper("302.01", water="19.66"))
    assert "Total $" not in told(one(HOME[2]), paper("20"))


def test_one_utility_that_differs_is_enough_for_the_table():
    text = told(HOUSEHOLD, paper(gas="68.94", water="21.84"))
    assert "Gas (3A) $68.94 $68.94" in text
    assert "Water (4A) $21.84 $18.66 +$3.18" in text


def test_an_amount_below_the_estimate_is_called_less():
    assert "the bill is $0.66 less for water." in told(HOUSEHOLD, paper(water="18"))
    assert ", less $1.00 from being billed below the estimate" in told(
        HOUSEHOLD, paper("301.01"), paper("210")
    )


def test_a_bill_that_the_known_charges_use_up_leaves_nothing_for_the_rest():
    service = {"code": "2F", "on_peak_kwh": 400, "shoulder_kwh": 300, "off_peak_kwh": 500, "on_peak_kw": 5}
    assert "come to $134.34, which is not less than the bill" in told(estimate_of(service), paper("134.34"))
    assert "That leaves $0.01 for" in told(estimate_of(service), paper("134.35"))
