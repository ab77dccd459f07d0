"""The form's code follows the figures, up and down."""

from datetime import date

import pytest

from bill_estimator.rating.eligibility.by_size import Fit, code_by_size
from tests.support import DPU, RATES


def fit(kind, usual, year=None, **typed):
    return code_by_size(RATES, DPU, date(2025, 11, 15), kind, usual, typed, year)


@pytest.mark.parametrize(
    ("kind", "usual", "typed", "code"),
    [
        ("business", "2C", {"kw": "50"}, "2C"),
        ("business", "2C", {"kw": "50.1"}, "2E"),
        ("business", "2C", {"kw": "200 kW"}, "2E"),
        ("business", "2C", {"kw": "201"}, "2H"),
        ("business", "2C", {"kw": "1,200"}, "2H"),
        ("business", "2C", {"kw": "1201"}, "2I"),
        ("business", "2C", {"kw": "5", "contract_kw": "300"}, "2H"),
        ("business", "2C", {"kwh": "42,000", "kw": ""}, "2C"),
        ("business", "2C", {"kwh": "42,001", "kw": " "}, "2E"),
        ("business", "2C", {"kwh": "900,000", "kw": "1,5"}, "2E"),
        ("business", "2C", {"kwh": "lots", "kw": "-", "nonsense": "9", "taxable": True}, "2C"),
        ("business", "2C", {"kw": "5", "on_peak_kw": "300", "year_peak_kw": "300"}, "2C"),
        ("business", "2C", {"kw": "0", "owns_transformer": True, "power_factor": "85%"}, "2C"),
        ("industry", "2E", {"contract_kw": "300"}, "2E"),
        ("industry", "2E", {}, "2E"),
        ("industry", "2E", {"kwh": "900"}, "2E"),
        ("industry", "2E", {"kw": "30"}, "2C"),
        ("industry", "2E", {"kw": "50"}, "2E"),
        ("home", "2A", {"kwh": "90,000", "kw": "180"}, "2A"),
        ("home", "2C", {"kw": "180"}, "2C"),
        (None, "2C", {"kw": "180"}, "2E"),
        ("business", "3B", {"therms": "3,999"}, "3B"),
        ("business", "3B", {"therms": "4,000"}, "3C"),
        ("business", "3B", {"therms": "90,000", "dth": "5"}, "3C"),
        ("business", "3B", {"therms": "50", "dth": "900"}, "3B"),
        ("business", "3C", {"dth": "400"}, "3C"),
        ("motel", "4H", {"tap": "1.5", "guest_rooms": "1"}, "4H"),
        ("motel", "4H", {"tap": ""}, "4H"),
        ("motel", "4H", {"tap": "7"}, "4H"),
        ("motel", "4H", {"tap": '2"'}, "4A"),
        ("apartments", "4I", {"tap": "6"}, "4D"),
        ("apartments", "5H", {"tap": "6", "units": "1"}, "5H"),
    ],
)
def test_the_code_follows_the_figures(kind, usual, typed, code):
    found = fit(kind, usual, **typed)
    assert (found.code, bool(found.why)) == (code, code != usual)


def test_it_says_why_in_a_few_words():
    assert fit("business", "2C", kw="180") == Fit("2E", "for demand of 50 to 200 kW")
    assert fit("business", "2C", kwh="45000").why == "since this much usage needs a demand rate"
    assert fit("business", "3B", therms="4000").why == "since 3B is for use of less than 4,000 therms a month"
    assert fit("motel", "4H", tap="2").why == "for a 2″ tap"


def test_a_busy_month_of_the_year_counts():
    assert fit("business", "2C", {"kw": ("", "80", *[""] * 10)}, kw="5").code == "2E"
