"""Checking one bill. The home comes to $182.79, $68.94, $18.66 and $31.62 at the made-up charges."""

import re
from dataclasses import replace

import pytest

from bill_estimator.checking.one_bill import read_paper_bill
from bill_estimator.document.model import Document, prose
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill_check import BillCheck
from bill_estimator.phrases import say
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import THE_BILL
from bill_estimator.rating.problems import Unratable
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of, with_stored


def checked(estimate, billed, rates=RATES):
    bill = rate(estimate, rates)
    check = BillCheck(estimate, bill, rates, read_paper_bill(billed, bill, "This bill"))
    blocks = (*check.tables, *prose("notice", check.notes))
    document = Document(say("This bill"), bill.provider, (), bill.customer, blocks, answer=check.answer)
    return " ".join(as_text(document).split())


def told(*services, charges=HOME_CHARGES, rates=RATES, day="2025-11-15", **billed):
    return checked(estimate_of(*(services or HOME), charges=charges, day=day), billed, rates)


@pytest.mark.parametrize(
    ("total", "answer"),
    [
        ("302.01", "This bill is right, at $302.01"),
        ("302.02", "This bill is above what its usage comes to, by $0.01"),
        ("302", "This bill is below what its usage comes to, by $0.01"),
    ],
)
def test_a_whole_bill_is_checked_by_its_total(total, answer):
    text = told(total=total)
    assert answer in text
    assert ("past balance" in text) == (total != "302.01")
    assert (f"$302.01 {'+' if total > '302.01' else '−'}$0.01" in text) == (total != "302.01")


def test_amounts_that_agree_are_not_said_again_beside_a_total_that_does():
    assert "agrees" not in told(total="302.01", gas="68.94")
    assert "agrees to the cent for gas" in told(total="310", gas="68.94")
    assert "$1.00 more for gas" in told(total="302.01", gas="69.94")


def test_the_total_of_one_utility_is_that_utilitys_amount():
    text = told(HOME[0], total="195.59")
    assert "This would explain it: sales tax of 7%." in text
    assert text.count("$195.59") == 1
    with_item = estimate_of(HOME[0], charges=HOME_CHARGES, other_items=[{"label": "Light", "amount": 5}])
    assert "explain" not in checked(with_item, {"total": "195.59"})
    assert "explain" not in told(HOME[0], total="195.59", electric="182.79")


def test_a_total_is_not_checked_while_a_charge_is_not_set():
    assert "cannot be checked until these are set" in told(charges={}, total="340")
    assert "cannot be checked" not in told(charges={}, water="18.66")


@pytest.mark.parametrize(
    ("billed", "cause"),
    [
        ({"electric": "195.59"}, "sales tax of 7%. Check whether the account pays sales tax."),
        ({"electric": "188.79"}, "a fixed $6.00 more. Check for a fee"),
        ({"electric": "188.79"}, "Home electric supply at $0.10 per kWh. Check that charge"),
        ({"electric": "182.80"}, "a cent of rounding. Nothing needs checking."),
        ({"electric": "315.74"}, "a usage of 2,200 kWh. Check the meter readings"),
        ({"water": "21.84"}, "Tap size 1″. Check what the account has on record."),
        ({"wastewater": "63.18"}, "the location “Outside city” (Code 5D), or the location “Edisto"),
    ],
)
def test_what_would_explain_a_difference(billed, cause):
    assert f"This would explain it: {cause}" in told(**billed)


def test_where_nothing_fits_it_says_what_to_look_at():
    text = told(electric="190.02")
    assert "the bill is $7.23 more for electric." in text
    assert "It is near what 1,254 kWh would cost. Check the meter readings" in text
    assert "Check the rate code, and whether the amount includes a fee" in text


def test_last_months_charge_and_last_years_rates_are_tried():
    rates = with_stored(m2025_10={"supply_small": "0.09137"}, m2025_11={"supply_small": "0.095"})
    assert "the current charges of October 2025" in told(charges={}, rates=rates, electric="178.43")
    earlier = re.search(r"Electric \(2A\) \S+ \$(\S+)", told(HOME[0], day="2025-09-15", electric="1"))[1]
    assert "the rates before October 1, 2025" in told(HOME[0], day="2025-10-06", electric=earlier)


def test_two_services_of_one_utility_are_one_amount():
    taps = ({"code": "4A", "tap": "3/4", "ccf": "6"}, {"code": "4G", "tap": "4", "ccf": "0"})
    total = re.search(r"Water \(4A, 4G\) \S+ \$(\S+)", told({**taps[0], "tap": "1"}, taps[1], water="1"))[1]
    assert "This would explain it: Tap size 1″." in told(*taps, water=total)


@pytest.mark.parametrize(
    ("billed", "expected"),
    [
        ({"electric": "182.79"}, "That works out as: Home electric supply at $0.095 per kWh. Check that"),
        ({"electric": "18279"}, "That would be unusual, so check the usage"),
        ({"electric": "20"}, "come to $68.79, which is not less than the bill."),
        (
            {"gas": "68.94"},
            "Gas supply + Weather normalization + Pipeline integrity (DIMP) at $0.82 per therm",
        ),
    ],
)
def test_it_is_of_use_while_a_supply_charge_is_not_set(billed, expected):
    text = told(charges={}, **billed)
    assert expected in text
    assert "agrees" not in text


def test_three_missing_prices_are_not_guessed_from_one_amount():
    service = {"code": "2F", "on_peak_kwh": 400, "shoulder_kwh": 300, "off_peak_kwh": 500, "on_peak_kw": 5}
    text = told(service, charges={}, electric="250")
    assert "That leaves $115.66 for those that are not set." in text
    assert "works out" not in text


def test_a_usage_that_was_only_estimated_is_not_reasoned_from():
    estimate = estimate_of(*HOME, charges=HOME_CHARGES)
    guessed = replace(estimate.services[0], estimated={"kwh": frozenset([THE_BILL])})
    text = checked(replace(estimate, services=(guessed,)), {"electric": "195.59", "total": "195.59"})
    assert "we need the usage on it for electric" in text
    assert "above" not in text
    assert "sales tax" not in text


def test_blank_amounts_and_utilities_that_are_off_are_passed_over():
    assert "is right" in told(HOME[0], total="182.79", electric=" ", gas="nonsense")
    assert "agrees to the cent for electric and water." in told(electric="182.79", gas="", water="18.66")


@pytest.mark.parametrize(
    ("typed", "reason"),
    [("lots", "must be an amount of money"), ("18,66", "misplaced comma"), ("18.666", "whole cents")],
)
def test_a_bad_amount_is_refused_by_name(typed, reason):
    with pytest.raises(Unratable, match=f"This bill's amount for water .*{reason}") as refusal:
        told(electric="182.79", water=typed)
    assert [each.field for each in refusal.value.problems] == ["This bill.water"]


@pytest.mark.parametrize("amount", ["0", "12.00 CR", "182.80", "195.59", "999999999999.99"])
@pytest.mark.parametrize("charges", [HOME_CHARGES, {}])
def test_it_never_says_that_the_bill_is_wrong(amount, charges):
    text = told(charges=charges, electric=amount, gas=amount, water=amount, wastewater=amount)
    assert "A bill can hold what an estimate does not" in text
    assert not re.search("wrong|error|mistake|overcharg|incorrect|should|refund", text)


@pytest.mark.parametrize(("typed", "days"), [("1", 1), ("99", 99), ("33 days", 33), (" ", None)])
def test_the_days_on_a_bill(typed, days):
    assert read_paper_bill({"days": typed}, rate(estimate_of(*HOME), RATES), "This bill").days == days


@pytest.mark.parametrize("typed", ["0", "100", "30.5", "x"])
def test_days_that_no_bill_has_are_refused(typed):
    with pytest.raises(Unratable, match="This bill's days must be"):
        told(days=typed)


@pytest.mark.parametrize(
    ("billed", "caption"),
    [
        ({"water": "18.66"}, "It agrees"),
        ({"water": "19", "gas": "70"}, "It differs"),
        ({"gas": "70"}, "No answer yet"),
    ],
)
def test_amounts_without_a_total_have_a_verdict_for_the_total_bar(billed, caption):
    estimate = estimate_of(*HOME)
    bill = rate(estimate, RATES)
    assert BillCheck(estimate, bill, RATES, read_paper_bill(billed, bill, "")).answer.caption == caption


def test_a_utility_has_no_estimate_while_one_of_its_services_waits_for_a_charge():
    text = told(HOME[0], {"code": "2L", "lamps": {"low_standard": 1}}, charges={}, electric="250")
    assert "for those that are not set" in text
    assert "more for electric" not in text


def test_a_missing_sum_is_in_the_unit_of_its_first_charge():
    text = told({"code": "3D", "dth": "1000"}, charges={}, gas="9000")
    assert "SNG interruptible transport + 10 × Pipeline integrity (DIMP) at $" in text


def test_only_a_charge_that_changes_by_the_month_is_worked_back_to():
    assert "This would explain it: Home electric supply at $0.101025 per kWh" in told(electric="190.02")
    assert "commodity" not in told(water="19.03").lower()


def test_the_usage_that_was_typed_is_not_offered_as_another():
    assert "It is near" not in told(water="19.03")


@pytest.mark.parametrize(
    ("amount", "said"),
    [
        ("16.74", "a usage of 0 ccf"),
        ("19.22", "a usage of 1 ccf"),
        ("20", "near what 1 ccf"),
        ("21", "near what 2 ccf"),
    ],
)
def test_the_usage_that_comes_nearest_to_the_amount(amount, said):
    """Wastewater is $16.74 a month and $2.48 for each ccf."""
    assert said in told(wastewater=amount)


@pytest.mark.parametrize("amount", ["16.03", "999999999999.99"])
def test_no_usage_is_offered_for_an_amount_that_none_comes_to(amount):
    assert "meter readings" not in told(wastewater=amount)
