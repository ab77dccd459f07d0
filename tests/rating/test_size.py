"""A customer's size, and which water and wastewater services share a meter."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.rating.eligibility.same_meter import same_meter
from bill_estimator.rating.eligibility.size import Size, known_figure
from tests.support import RATES, estimate_of


def figures(typed):
    return {name: Decimal(value) for name, value in typed.items()}


def size(year=None, **values):
    months = {name: (*typed, *[None] * (12 - len(typed))) for name, typed in (year or {}).items()}
    return Size(RATES.catalog, figures(values), date(2025, 11, 15), months)


@pytest.mark.parametrize(
    ("name", "values", "figure"),
    [
        ("dth", {"therms": 50}, 5),
        ("kwh", {"on_peak_kwh": 1, "shoulder_kwh": 2, "off_peak_kwh": 4}, 7),
        ("kwh", {"on_peak_kwh": 1, "shoulder_kwh": 2}, None),
        ("kw", {"kwh": 1}, None),
    ],
)
def test_use_is_known_in_another_unit_or_from_all_of_its_parts(name, values, figure):
    assert known_figure(name, figures(values), RATES.catalog) == figure


@pytest.mark.parametrize(
    ("customer", "name", "greatest"),
    [
        (size(kwh=8400), "kw", 10),
        (size(kwh=8400, kw=5), "kw", 5),
        (size(kw=5, contract_kw=7), "kw", 7),
        (size({"kw": ["x", " ", "6"]}, kw=5), "kw", 6),
        (size({"kw": [1] * 12}, kw=5), "kw", 5),
        (size({"therms": [900]}, dth=5), "dth", 90),
        (size({"on_peak_kwh": [10]}, on_peak_kwh=1, shoulder_kwh=2, off_peak_kwh=4), "kwh", 16),
        (size({"year_peak_kw": [900]}, kw=5), "kw", 900),
        (size({"contract_kw": [900]}, kw=5), "kw", 5),
        (size(units=1, guest_rooms=3), "billed_units", Decimal("2.5")),
        (size(), "kw", None),
    ],
)
def test_a_size_is_the_greatest_of_all_that_counts(customer, name, greatest):
    assert customer.greatest(name) == greatest


@pytest.mark.parametrize(("months", "left"), [([40] * 12, 40), ([40] * 11, 600), ([40] * 11 + [599], 599)])
def test_a_contract_demand_can_be_released_once_twelve_months_are_below_it(months, left):
    assert size({"kw": months}, kw=40, contract_kw=600).released().greatest("kw") == left


def test_a_contract_demand_that_a_month_reached_is_kept():
    plant = size({"kw": [40] * 11 + [600]}, kw=40, contract_kw=600)
    assert plant.released() == plant


@pytest.mark.parametrize(
    ("services", "partners"),
    [
        ([("4A", 5), ("5A", 9)], [1, 0]),
        ([("4A", 5), ("4B", "9.0"), ("5A", 9)], [None, 2, 1]),
        ([("4A", 5), ("5A", 9), ("5B", 5)], [2, None, 0]),
        ([("4A", "x"), ("4B", 9), ("5A", 9)], [None, 2, 1]),
        ([("4Z", 5), ("4A", 5), ("5A", 5)], [None, 2, 1]),
    ],
)
def test_among_several_meters_the_same_usage_pairs_water_with_wastewater(services, partners):
    estimate = estimate_of(*({"code": code, "ccf": ccf} for code, ccf in services))
    assert [same_meter(estimate, RATES, each) for each in estimate.services] == [
        None if at is None else estimate.services[at] for at in partners
    ]
