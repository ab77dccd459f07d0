"""How the months of a year bear on each other. The right figures are model-computed."""

import csv
from dataclasses import replace
from decimal import Decimal

import pytest

from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.printouts.year import year_csv
from bill_estimator.document.results import year_json
from bill_estimator.phrases import verbatim
from tests.analysis.customers import CHARGES, customer
from tests.support import HOME, RATES, estimate_of, notices


def year_of(*services, day="2025-11-15", **charges):
    return plan_year(estimate_of(*services, day=day, charges={**CHARGES, **charges}), RATES)


def quantities(year, label):
    lines = ([line for line in month.bill.lines if str(line.label) == label] for month in year.months)
    return [sum(line.quantity for line in month) for month in lines]


def in_months(**figures):
    """`in_months(feb=18)`: twelve values, January first."""
    names = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
    return [figures.get(name) for name in names]


@pytest.mark.parametrize(
    ("name", "total", "remark"),
    [
        ("farm-pump-new", "34894.00", "From October 2026, contract demand rises to 150 kW"),
        ("plant-new-year", "943284.00", "From January 2026, contract demand rises to 2,400 kW"),
        ("home-july", "1427.04", "they set no new winter average"),
        ("one-curtailment", "1077300.00", "Unauthorized gas counts only in the months"),
        ("bulk-water", "274.32", "Bulk water is a single sale"),
    ],
)
def test_the_years_total_and_the_rule_that_made_it(name, total, remark):
    year = plan_year(customer(name), RATES)
    assert year.total == Decimal(total)
    assert [remark in str(each) for each in year.remarks] == [True]


@pytest.mark.parametrize(
    ("more", "day", "billed"),
    [
        ({}, "2026-07-15", [60, 150, 60, 150, 150]),
        ({"contract_negotiated": True}, "2026-07-15", [60, 150, 60, 60, 60]),
        ({"contract_kw": 180}, "2026-07-15", [180] * 5),
        ({}, "2025-10-15", [60] * 5),
    ],
)
def test_contract_demand_rises_in_october_unless_it_is_negotiated(more, day, billed):
    year = year_of({"code": "2E", "kwh": 1, "kw": 60, "year": {"kw": in_months(aug=150)}, **more}, day=day)
    assert quantities(year, "Distribution demand")[:5] == billed
    assert bool(year.remarks) == (billed[3] == 150)


def test_contract_demand_follows_the_metered_demand_and_not_the_adjusted():
    service = {"code": "2E", "kwh": 1, "kw": 60, "power_factor": 45, "year": {"kw": in_months(sep=100)}}
    assert quantities(year_of(service, day="2026-09-15"), "Distribution demand")[:2] == [200, 120]


@pytest.mark.parametrize(
    ("code", "more", "january"),
    [
        ("2I", {}, 23_000),
        ("2J", {}, 25_000),
        ("2I", {"forecast_kw": 21_500}, 21_500),
        ("2J", {"forecast_kw": 21_500}, 21_500),
    ],
)
def test_januarys_contract_demand_is_last_years_high_or_the_agreed_forecast(code, more, january):
    """2I counts on-peak hours alone, and 2J any hour."""
    months = {"kw": in_months(dec=25_000), "year_peak_kw": in_months(dec=23_000)}
    year = year_of({"code": code, "kwh": 1, "kw": 21_000, "contract_kw": 22_000, "year": months, **more})
    label = "Delivery demand" if code == "2J" else "Distribution demand"
    assert quantities(year, label)[:4] == [22_000, 25_000, january, january]


def test_the_wholesale_minimum_follows_the_known_months_from_october():
    months = in_months(aug=30_000, oct=100, nov=100)
    year = year_of(
        {"code": "4R", "ccf": 10_000, "contract_ccf": 1000, "year": {"ccf": months}}, day="2026-07-15"
    )
    assert year.months[3].total == Decimal("8840.00")  # 65% of 20,000 ccf, at $0.68
    assert "average of 20,000 ccf" in str(year.remarks[0])


@pytest.mark.parametrize(
    ("typed", "months", "billed"),
    [
        ({"winter_average_ccf": 25}, in_months(feb=18, mar=20), [25, 25, 18, 20, 19, 19]),
        ({}, in_months(feb=18, mar=20), [19, 19, 18, 19, 19, 19]),
        ({"winter_average_ccf": 25}, in_months(feb=18), [25, 25, 18, 25, 25, 25]),
        ({}, in_months(), [15] * 6),
    ],
)
def test_the_sewer_cap(typed, months, billed):
    year = year_of({"code": "5A", "ccf": 40, "year": {"ccf": months}, **typed}, day="2025-12-15")
    assert quantities(year, "Capacity")[:6] == billed


def test_the_bills_own_february_counts_toward_the_sewer_cap():
    year = year_of({"code": "5A", "ccf": 30, "year": {"ccf": in_months(mar=20)}}, day="2026-02-15")
    assert quantities(year, "Capacity")[:3] == [25, 20, 25]


def test_a_rule_that_changes_no_figure_is_not_mentioned():
    assert year_of(*HOME).remarks == ()
    assert year_of({**HOME[3], "year": {"ccf": in_months(feb=5, mar=7)}}).remarks == ()


def test_a_fire_is_neither_repeated_nor_billed_in_the_other_months():
    months = {"ccf": in_months(jan=12), "fire_ccf": in_months(feb=40)}
    year = year_of({"code": "4G", "tap": 4, "ccf": 100, "fire_ccf": 98, "year": months})
    assert quantities(year, "Capacity")[:4] == [2, 2, 12, 2]
    assert [month.used(year.columns[0]) for month in year.months][:4] == [100, 2, 12, 42]


def test_another_month_may_have_a_curtailment_of_its_own():
    service = {"code": "3D", "dth": 2000, "unauthorized_dth": 30, "curtailment_gas_price": 20}
    year = year_of({**service, "year": {"unauthorized_dth": in_months(jan=50)}})
    assert quantities(year, "Unauthorized gas")[:4] == [30, 0, 50, 0]


def test_a_typed_weather_adjustment_is_for_the_bills_month():
    year = year_of(HOME[1], weather_normalization="0.1")
    assert quantities(year, "Weather normalization") == [45] + [0] * 11
    assert list(map(str, year.remarks)) == ["The typed weather adjustment counts only in November 2025."]


def test_a_single_sale_leaves_the_other_services_in_their_columns():
    year = year_of({"code": "4Z", "ccf": 27, "year": {"ccf": in_months(jan=50)}}, HOME[0])
    rows = list(csv.reader(year_csv(year).decode("utf-8-sig").splitlines()))
    assert [row[:6] for row in rows[1:4]] == [
        ["2025-11", "27", "1200", "182.79", "274.32", "457.11"],
        ["2025-12", "", "1200", "182.79", "0.00", "182.79"],
        ["2026-01", "50", "1200", "182.79", "508.00", "690.79"],
    ]
    assert year.flat == ("electric",)


def test_a_year_names_its_flat_utilities_and_its_dearest_and_cheapest_months():
    result = year_json(year_of({**HOME[0], "year": {"kwh": in_months(apr=700, jul=1900)}}, *HOME[1:3]))
    assert (result["flat"], result["dearest_month"], result["cheapest_month"]) == (
        ["gas", "water"],
        "2026-07",
        "2026-04",
    )
    assert result["remarks"] == [
        "Every month repeats the same usage for gas and water. A real year has seasons.",
        "For electric, no figure was given for December to March, May, June and August to October, "
        "so November's is repeated.",
    ]


def test_a_month_with_its_own_usage_does_not_cite_the_bills_readings():
    estimate = estimate_of({**HOME[0], "year": {"kwh": in_months(dec=900)}}, charges=CHARGES)
    read = replace(estimate.services[0], basis=verbatim("from the readings"))
    year = plan_year(replace(estimate, services=(read,)), RATES)
    facts = [list(map(str, month.bill.services[0].facts)) for month in year.months[:2]]
    assert facts == [["Usage 1,200 kWh", "from the readings"], ["Usage 900 kWh"]]


def test_a_year_warns_once_of_a_schedule_that_does_not_fit():
    year = year_of({"code": "3D", "dth": 900, "year": {"dth": in_months(jan=500, feb=700)}})
    assert notices(year, "eligibility") == [
        "Interruptible Service (3D) is only for use of more than 1,000 Dth a month. "
        "This customer's is 900 Dth. Large General Service (3C) fits."
    ]


def test_no_month_of_a_seasonal_customers_year_is_called_too_small():
    assert notices(plan_year(customer("farm-pump-new"), RATES), "eligibility") == []
