"""A described home's bill covers the 30 days before its date, or its part month."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.homes.bills import Bills, rate_home
from bill_estimator.homes.typical.periods import bill_periods, period
from tests.homes.described import ELECTRIC, GAS, JANUARY, SEWER, WATER, described, in_months, months_of
from tests.support import RATES


def therms(day, **keys):
    return rate_home(described({**GAS, **keys}, day=day), RATES).services[0].usage["therms"]


@pytest.mark.parametrize(
    ("first", "last", "days"),
    [
        (date(2026, 3, 9), date(2026, 3, 9), {3: 1}),
        (date(2026, 1, 31), date(2026, 3, 1), {1: 1, 2: 28, 3: 1}),
        (date(2027, 12, 20), date(2028, 2, 29), {12: 12, 1: 31, 2: 29}),
    ],
)
def test_a_periods_days_are_counted_by_month(first, last, days):
    assert {month: count for month, count in enumerate(period(first, last), 1) if count} == days


def test_each_of_the_years_bills_covers_the_30_days_before_it():
    periods = bill_periods(date(2026, 12, 1))
    assert {sum(each) for each in periods} == {30}
    assert (periods[0][11], periods[11][10]) == (30, 30)


def test_a_bill_early_in_a_month_is_mostly_the_month_before():
    assert therms("2026-04-02") > Decimal("1.4") * therms("2026-04-29")


def test_one_day_makes_little_difference_at_the_turn_of_a_month():
    november, december = (rate_home(described(day=day), RATES).total for day in ("2026-11-30", "2026-12-01"))
    assert abs(december - november) < 5


def test_an_ordinary_march_on_an_april_bill_leaves_january_ordinary():
    typed, plain = (months_of(described(gas, day="2026-04-02"))[0] for gas in ({**GAS, "therms": 60}, GAS))
    assert typed[JANUARY] == pytest.approx(plain[JANUARY], rel=0.1)


def test_the_years_usage_does_not_depend_on_the_day_of_its_bills():
    first, last = (sum(months_of(described(ELECTRIC, day=day))[0]) for day in ("2026-01-01", "2026-03-31"))
    assert first == pytest.approx(last, abs=12)


def test_a_part_month_gets_the_usage_of_its_own_days():
    january = therms("2026-02-01", part_month=["2026-01-01", "2026-01-31"])
    ten_days = therms("2026-02-01", part_month=["2026-01-22", "2026-01-31"], year={"therms": in_months()})
    assert abs(ten_days - january * 10 / 31) <= 1
    assert therms("2026-02-01", part_month=["2026-01-31", "2026-01-22"]) == ten_days


def test_a_part_month_has_its_own_range_and_the_year_has_whole_months():
    part = Bills(described({**ELECTRIC, "part_month": ["2026-01-08", "2026-01-14"]}), RATES)
    whole, bill = Bills(described(ELECTRIC), RATES), part.attempt.bill
    assert bill.range.low < bill.total < bill.range.high < whole.attempt.bill.range.low
    assert (part.year.total, part.year.range) == (whole.year.total, whole.year.range)


def test_a_whole_month_in_the_year_does_not_stand_for_a_part_month():
    assert (
        therms("2026-01-15", part_month=["2026-01-12", "2026-01-14"], year={"therms": in_months(jan="99")})
        < 20
    )


def test_wastewater_covers_the_waters_part_month():
    estimate = described({**WATER, "part_month": ["2026-01-02", "2026-01-14"]}, SEWER)
    assert [service.usage["ccf"] for service in rate_home(estimate, RATES).services] == [3, 3]
