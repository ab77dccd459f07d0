"""“Is my bill right?” The home comes to $182.79, $68.94, $18.66 and $31.62 at the made-up charges."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from bill_estimator.checking.one_bill import BadAmount
from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.bill_check import billed_document
from bill_estimator.rating.estimate import THE_BILL
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of, with_stored

EXPECTED = Path(__file__).parent / "expected"


def told(*services, charges=HOME_CHARGES, rates=RATES, day="2025-11-15", **billed):
    estimate = estimate_of(*(services or HOME), charges=charges, day=day)
    return " ".join(as_text(billed_document(estimate, rates, billed)).split())


@pytest.mark.parametrize("language", ["en", "es"])
def test_the_whole_printout(language):
    estimate = estimate_of(*HOME, charges={"gas_supply": "0.80", "dimp": "0.02"})
    billed = {"electric": "182.79", "gas": "$68.94", "water": "21.84", "wastewater": "26.62"}
    document = billed_document(estimate, RATES, billed)
    text = as_text(replace(document, blocks=document.blocks[:2]), translation(language))
    assert text.split("\n\n", 1)[1] == (EXPECTED / f"one-bill.{language}.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("billed", "cause"),
    [
        ({"electric": "195.59"}, "sales tax of 7%. Check whether the account pays sales tax."),
        ({"electric": "188.79"}, "a fixed $6.00 more. Check for a fee"),
        ({"electric": "188.79"}, "Small general supply at $0.10 per kWh. Check that charge"),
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
        ({"electric": "182.79"}, "That works out as: Small general supply at $0.095 per kWh. Check that"),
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
    text = as_text(billed_document(replace(estimate, services=(guessed,)), RATES, {"electric": "195.59"}))
    assert "estimated from the home's description" in text
    assert "sales tax" not in text


def test_blank_amounts_and_utilities_that_are_off_are_passed_over():
    assert "Type the amount billed" in told(HOME[0], electric=" ", gas="nonsense")
    assert "agrees to the cent for electric and water." in told(electric="182.79", gas="", water="18.66")


@pytest.mark.parametrize(
    ("typed", "reason"),
    [("lots", "must be an amount of money"), ("18,66", "misplaced comma"), ("18.666", "whole cents")],
)
def test_a_bad_amount_is_refused_by_name(typed, reason):
    with pytest.raises(BadAmount, match=f"The amount billed for water .*{reason}") as refusal:
        told(electric="182.79", water=typed)
    assert refusal.value.utility == "water"


@pytest.mark.parametrize("amount", ["0", "12.00 CR", "182.80", "195.59", "999999999999.99"])
@pytest.mark.parametrize("charges", [HOME_CHARGES, {}])
def test_it_never_says_that_the_bill_is_wrong(amount, charges):
    text = told(charges=charges, electric=amount, gas=amount, water=amount, wastewater=amount)
    assert "These are only things to check." in text
    assert not re.search("wrong|error|mistake|overcharg|incorrect|should|refund", text)
