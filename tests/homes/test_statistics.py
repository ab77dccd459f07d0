"""The arithmetic of typical homes, on made-up tables that are small enough to follow."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from math import exp, log, sqrt

import pytest
from pytest import approx

from bill_estimator.homes.typical.evidence import is_far_off, pulled
from bill_estimator.homes.typical.model import Kind, Model, OwnBills, Part, Use
from bill_estimator.homes.typical.periods import bill_periods, period
from bill_estimator.homes.typical.usage import log_normal, typical
from bill_estimator.homes.typical.water import from_own_bills
from bill_estimator.rating.estimate import Home

EVENLY = [days / 365 for days in (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)]
YEAR = bill_periods(date(2026, 1, 31))
# 100 a month for 1,500 square feet and two people, in proportion to each, and half as much with gas heat.
BASE = Part("base", "even", EVENLY, 1200, 1, 1, {"heating": {"gas": 0.5}})
USE = Use(
    [BASE],
    spreads={"even": 0.2, "heating": 0.4},
    correlations={"even": {"even": 1, "heating": 0.5}, "heating": {"even": 0.5, "heating": 1}},
    month_spread=0.1,
    grain=10,
    low=-1,
    high=2,
)
SHARES = {"heating": {"electric": 1}, "water_heater": {"electric": 1}, "pool": {"no": 1}}
HOUSE = Kind(1, [1500, 3000], [2], 300, {**SHARES, "heating": {"gas": 0.4, "electric": 0.4}}, SHARES)
# A bill's level is the logarithm of its ccf plus 1, so 3, 7, 15 and 31 ccf are equal steps apart.
OWN = OwnBills(1, 3, 0.5, (0, 0.25), (log(2), 0.25), 100, [0] * 6 + [0.5] + [0] * 5)
KNOWN = {"square_feet": 1500, "people": 2}


def outlook(answers, has_gas=False, use=USE, periods=YEAR):
    home = Home(**{name: Decimal(value) for name, value in answers.items()})
    return typical(
        home, "electric", has_gas, Model(2015, 1, {"house": HOUSE}, {"electric": use}, {}, OWN), periods
    )


@pytest.mark.parametrize(
    ("answers", "has_gas", "month", "unknown"),
    [
        (KNOWN, False, 100, 0),
        ({"square_feet": 3000, "people": 3}, False, 300, 0),
        ({"square_feet": 50, "people": 3}, False, 20, 0),
        ({"square_feet": 20_000, "people": 3}, False, 1000, 0),
        ({"rooms": 10}, False, 200, 0),
        ({}, False, 150, 1 / 9),
        (KNOWN, True, 75, 1 / 9),
    ],
)
def test_an_unknown_answer_gives_the_mean_and_adds_its_variance(answers, has_gas, month, unknown):
    found, between_homes = outlook(answers, has_gas), 0.2**2 + unknown
    spread = sqrt(between_homes + 0.1**2)
    assert found.months == approx([month] * 12)
    assert (found.covariance[0][1], found.spread(0)) == approx((between_homes, spread))
    assert (found.low[0], found.high[0]) == approx((month * exp(-spread), month * exp(2 * spread)))


def test_parts_of_different_seasons_vary_only_partly_together():
    found = outlook(KNOWN, use=replace(USE, parts=[BASE, replace(BASE, season="heating")]))
    assert found.months[0] == approx(200)
    assert found.covariance[0][1] == approx((0.2**2 + 0.4**2 + 2 * 0.5 * 0.2 * 0.4) / 4)


def test_a_part_month_has_its_days_share_of_the_year():
    found = outlook(KNOWN, periods=(*YEAR, period(date(2026, 1, 1), date(2026, 1, 10))))
    assert found.months[12] == approx(1200 * 10 / 365)


def two_months(usage=100):
    """Each has a variance of 0.09, of which they share 0.06. At 100, the grain adds a doubt of 0.01."""
    return log_normal([usage, usage], [[0.09, 0.06], [0.06, 0.09]], USE)


@pytest.mark.parametrize(
    ("known", "shifts"),
    [
        ({0: 0.5}, [0.45, 0.3]),
        ({0: 0.5, 1: 0.5}, [0.5 * 0.15 / 0.16] * 2),
        ({0: 5}, [0.9 * 3 * sqrt(0.1), 0.6 * 3 * sqrt(0.1)]),
        ({0: -5}, [-0.9 * 3 * sqrt(0.1), -0.6 * 3 * sqrt(0.1)]),
    ],
)
def test_known_months_pull_by_what_they_share_and_no_more_than_three_spreads(known, shifts):
    found = pulled(two_months(), {month: 100 * exp(off) for month, off in known.items()}, USE)
    assert [log(usage / 100) for usage in found.months] == approx(shifts)


def test_a_known_month_leaves_less_doubt_of_the_other():
    assert pulled(two_months(), {0: 100}, USE).covariance[1] == approx([0.006, 0.054])


@pytest.mark.parametrize(
    ("usual", "usage", "far"),
    [(100, 258, False), (100, 259, True), (100, 39, False), (100, 38, True), (21, 1, False), (21, 0, True)],
)
def test_a_month_is_far_off_beyond_three_spreads_and_two_grains(usual, usage, far):
    assert is_far_off(two_months(usual), 0, usage, USE) is far


def water(known):
    """Of a home that is described as using 3 ccf, with a part month of half as much."""
    periods = (*YEAR, period(date(2026, 1, 1), date(2026, 1, 15)))
    return from_own_bills(replace(two_months(), months=[3] * 12 + [1.5]), known, OWN, periods)


def test_one_water_bill_is_trusted_half_way():
    found = water({0: 15})
    assert (found.low[1], found.months[1], found.high[1], found.months[12]) == approx((3, 7, 31, 3.5))
    assert found.covariance[1][:2] == [0.5, 1.5]


def test_two_water_bills_are_trusted_more_and_narrow_the_range():
    found, narrowing = water({0: 31, 1: 31}), sqrt((1 + 1 / 3) / (1 + 1 / 2))
    assert (found.months[2], found.low[2]) == approx((15, 16 / 32 ** (0.25 * narrowing) - 1))


def test_half_of_julys_excess_is_taken_for_the_lawn():
    found = water({6: 63})
    assert (found.months[6], found.months[0]) == approx((15, 7))
