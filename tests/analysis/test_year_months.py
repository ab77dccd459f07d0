"""Whose figures a year's months are, and what a later year starts from. The totals are model-computed."""

from dataclasses import replace
from decimal import Decimal

import pytest

from bill_estimator.analysis.year.twelve_bills import later_year, plan_year
from tests.analysis.customers import CHARGES, as_saved
from tests.support import RATES, estimate_of, with_stored

LAWN = {"code": "4A", "tap": "3/4", "ccf": 35, "year": {"ccf": [6, 6, 6, 10, 20, 30, 35, 35, 25, 12, 7, 6]}}
FOLLOWS = "Wastewater follows the water's months."


def year_of(*services, day="2026-07-15"):
    return plan_year(estimate_of(*services, day=day, charges=CHARGES), RATES)


def not_own(year):
    return [(each.column.name, each.how, [day.month for day in each.days]) for each in year.not_own]


def test_a_watered_lawns_wastewater_follows_the_waters_months():
    year = plan_year(as_saved("lawn-sewer"), RATES)
    assert year.part("wastewater") == Decimal("518.32")
    assert (str(year.remarks[0]), year.flat_remarks, year.not_own) == (FOLLOWS, [], ())


@pytest.mark.parametrize(
    ("services", "follows"),
    [
        ([LAWN, {"code": "5B", "ccf": "35.0", "year": {"ccf": [""] * 12}}], True),
        ([{**LAWN, "ccf": 2, "year": {}}, LAWN, {"code": "5B", "ccf": 35}], True),
        ([LAWN, {"code": "5B", "ccf": 34}], False),
        ([LAWN, {"code": "5B", "ccf": "much"}], False),
        ([LAWN, {"code": "5B", "ccf": 35, "year": {"ccf": [9, *[None] * 11]}}], False),
        ([LAWN, {"code": "5J", "ccf": 35}], False),
        ([{**LAWN, "code": "4G"}, {"code": "5B", "ccf": 35}], False),
        ([{**LAWN, "year": {}}, {"code": "5B", "ccf": 35}], False),
    ],
)
def test_it_follows_only_its_own_meter_and_only_with_no_months_of_its_own(services, follows):
    year = year_of(*services)
    assert (FOLLOWS in map(str, year.remarks)) == follows
    assert (year.months[7].used(year.columns[-1]) == 6) == follows


def test_the_months_that_only_repeat_the_bill_are_named():
    year = plan_year(as_saved("seven-months"), RATES)
    assert not_own(year) == [(name, "repeated", [8, 9, 10, 11, 12]) for name in ("kwh", "therms")]
    assert list(map(str, year.flat_remarks)) == [
        "For electric and gas, no figure was given for August to December, so January's is repeated."
    ]


def test_a_demand_that_repeats_is_named_apart_from_the_usage():
    kwh, kw = [9, None, None, 9, 9, 9, None, 8, 9, 9, 9, 9], [60] * 4 + [None] + [60] * 5 + [None] * 2
    year = year_of({"code": "2E", "kwh": 9, "kw": 60, "year": {"kwh": kwh, "kw": [None, *kw[1:]]}})
    assert list(map(str, year.flat_remarks)) == [
        "For electric, no figure was given for February and March, so July's is repeated.",
        "For electric (Demand), no figure was given for November to January and May, so July's is repeated.",
    ]


def test_a_flat_year_says_so_once_and_what_happens_once_is_not_repeated():
    year = year_of({"code": "4K", "tap": "4", "ccf": 9, "fire_ccf": 2})
    assert not_own(year) == [("ccf", "repeated", [8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6])]
    assert [str(each)[:19] for each in year.flat_remarks] == ["Every month repeats"]


def test_months_from_a_description_are_not_the_customers_own():
    estimate = estimate_of(LAWN, day="2026-07-15")
    service = replace(estimate.services[0], estimated={"ccf": frozenset([1, 9])})
    assert not_own(plan_year(replace(estimate, services=(service,)), RATES)) == [("ccf", "estimated", [9, 1])]


@pytest.mark.parametrize(
    ("day", "has_total"), [("2026-02-15", True), ("2026-11-15", True), ("2026-12-01", False)]
)
def test_a_charge_that_the_first_bill_has_lasts_all_twelve(day, has_total):
    rates = with_stored(m2025_11={"supply_small": "0.095"})
    year = plan_year(estimate_of({"code": "2A", "kwh": 1200}, day=day), rates)
    assert year.total == (Decimal("182.79") * 12 if has_total else None)


PEAKS = {"kw": [70, 80, 60, 60, 60, 65, 90, 60, 60, 60, 60, 150]}


@pytest.mark.parametrize(
    ("service", "settled"),
    [
        ({"code": "2E", "contract_kw": 55}, {"contract_kw": 150}),
        ({"code": "2E", "contract_kw": 170}, {"contract_kw": 170}),
        ({"code": "2E", "contract_kw": 55, "contract_negotiated": True}, {"contract_kw": 55}),
        ({"code": "2I", "year_peak_kw": 160}, {"contract_kw": 160, "year_peak_kw": 80}),
        ({"code": "2I", "forecast_kw": 0}, {"contract_kw": 0, "year_peak_kw": 80}),
        ({"code": "2J", "year_peak_kw": 160}, {"contract_kw": 160, "year_peak_kw": 80}),
    ],
)
def test_a_later_year_starts_with_its_ratchets_caught_up(service, settled):
    estimate = estimate_of({**service, "kwh": 1, "kw": 90, "year": PEAKS}, day="2026-07-15")
    assert settled.items() <= later_year(estimate, RATES).services[0].inputs.items()


@pytest.mark.parametrize(("march", "kept"), [(6, None), (None, 30)])
def test_a_later_year_has_its_own_winter_average_where_the_winter_is_known(march, kept):
    sewer = {"code": "5A", "ccf": 35, "winter_average_ccf": 30, "year": {"ccf": [None, 6, march, *[9] * 9]}}
    assert later_year(estimate_of(sewer), RATES).services[0].inputs.get("winter_average_ccf") == kept
