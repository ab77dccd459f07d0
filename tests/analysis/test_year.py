import csv
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.year.twelve_bills import plan_year, year_days
from bill_estimator.document.printouts.year import year_csv
from bill_estimator.errors import Refused
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, amounts, bill_of, estimate_of, with_stored


def quantities(year, label):
    return [
        int(line.quantity) for month in year.months for line in month.bill.lines if str(line.label) == label
    ]


def test_the_year_is_twelve_bills_with_the_october_change_and_the_winter_weather():
    days, charges = year_days(date(2025, 6, 15)), HOME_CHARGES
    rates = with_stored(**{f"m{day:%Y_%m}": {"weather_normalization": "0.1"} for day in days})
    year = plan_year(estimate_of(*HOME[:2], day="2025-06-15", charges=charges), rates)
    singly = [bill_of(*HOME[:2], day=str(day), charges=charges, rates=rates).total for day in days]
    assert [month.total for month in year.months] == singly
    assert [amounts(month.bill)["Service charge"] for month in year.months][3:5] == ["11.50", "13.00"]
    assert ["Weather normalization" in amounts(month.bill) for month in year.months] == [False] * 4 + [
        True
    ] * 7 + [False]
    assert (year.total, year.average) == (sum(singly), Decimal("252.05"))


def test_the_sewer_cap_comes_from_that_years_february_and_march():
    usage = [10, 18, 22, 10, 10, 40, 40, 19, 10, 10, 10, 10]
    year = plan_year(estimate_of({"code": "5A", "ccf": 6, "year": {"ccf": usage}}, day="2026-01-15"), RATES)
    assert quantities(year, "Capacity") == [10, 18, 20, 10, 10, 20, 20, 19, 10, 10, 10, 10]


def test_the_peak_of_the_contract_year_carries_until_january():
    months = {"kw": [1300, 1400, *[None] * 8, 2500, 1500], "year_peak_kw": [*[None] * 10, 2200, None]}
    service = {"code": "2I", "kwh": 1, "kw": 1250, "year_peak_kw": 1800, "forecast_kw": 1200, "year": months}
    year = plan_year(estimate_of(service, day="2025-10-15", charges=ALL_CHARGES), RATES)
    assert quantities(year, "Distribution demand")[:6] == [1800, 2500, 2200, 1300, 1400, 1400]


def test_a_month_with_a_missing_charge_leaves_the_year_without_a_total():
    year = plan_year(estimate_of(HOME[0]), with_stored(m2025_12={"supply_small": "0.095"}))
    assert [month.total for month in year.months] == [None] + [Decimal("182.79")] * 11
    assert (year.total, year.average) == (None, None)
    assert [str(gap) for gap in year.gaps()] == ["Not set for November 2025: Small general supply."]
    assert list(csv.reader(year_csv(year).decode("utf-8-sig").splitlines()))[1][:4] == [
        "2025-11",
        "1200",
        "not set",
        "not set",
    ]


def test_a_month_with_no_rates_is_named():
    year = plan_year(estimate_of({"code": "5B", "ccf": 5}, day="2010-01-15"), RATES)
    assert year.total is None
    assert str(next(year.gaps())).startswith("October 2010: Code 5B has no rates")


def test_a_bad_month_is_refused_by_name():
    with pytest.raises(Refused, match=r"year\.kwh: March: Usage"):
        plan_year(estimate_of({**HOME[0], "year": {"kwh": [1, 1, "1,5", *[1] * 9]}}), RATES)


def test_a_year_from_the_31st_has_every_month_once():
    assert [day.day for day in year_days(date(2028, 1, 31))][:4] == [31, 29, 31, 30]


@pytest.mark.parametrize("name", ["tap", "kwh"])
def test_months_for_what_does_not_vary_on_that_code_are_refused(name):
    with pytest.raises(Refused, match="Code 4A has no such input that varies by month"):
        plan_year(estimate_of({**HOME[2], "year": {name: [1] * 12}}), RATES)


def test_a_monthly_item_goes_on_after_a_single_sale():
    year = plan_year(
        estimate_of({"code": "4Z", "ccf": 27}, other_items=[{"label": "Rent", "amount": 5}]), RATES
    )
    assert [month.total for month in year.months] == [Decimal("279.32"), *[5] * 11]


def test_a_slip_is_given_its_month_unless_it_is_on_the_bill_itself():
    year = plan_year(estimate_of({**HOME[2], "ccf": 5000}), RATES)
    assert [str(each.text)[:10] for each in year.notices if each.kind == "likely_slip"] == ["Water (4A)"]


@pytest.mark.parametrize(("services", "remarks"), [(HOME[:2], 1), (HOME[:1], 0)])
def test_a_typed_weather_adjustment_is_remarked_on_only_where_a_service_pays_it(services, remarks):
    estimate = estimate_of(*services, charges={**HOME_CHARGES, "weather_normalization": "0.1"})
    assert len(plan_year(estimate, RATES).remarks) == remarks


def test_a_year_whose_demand_alone_varies_is_not_flat():
    service = {"code": "2E", "kwh": 9000, "kw": 60, "year": {"kw": [70, *[60] * 11]}}
    assert plan_year(estimate_of(service), RATES).flat == ()


@pytest.mark.parametrize(
    "service", [{"code": "2I", "kwh": 1}, {"code": "4R", "contract_ccf": 1000}, {"code": "5A"}]
)
def test_a_year_that_lacks_the_figure_that_a_rule_goes_by_asks_for_it(service):
    year = plan_year(estimate_of(service, charges=ALL_CHARGES), RATES)
    assert (year.total, str(next(year.gaps()))[:14]) == (None, "November 2025:")
