"""A described bill's average month, and the seasons of a household that gave only its usage."""

from dataclasses import replace

import pytest

from bill_estimator.homes import bills
from bill_estimator.homes.bills import Bills, rate_home
from bill_estimator.rating.estimate import Home
from bill_estimator.rating.problems import Unratable
from tests.homes.described import ELECTRIC, GAS, SEWER, WATER, described, in_months, said
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of
from tests.towns import TOWN_RATES, town_estimate

SHOP = {"code": "2C", "kwh": "900"}


def january(*services, **keys):
    return Bills(estimate_of(*services, day="2026-01-15", charges=HOME_CHARGES, **keys), RATES)


def test_a_described_bill_has_its_years_average_and_extremes():
    home = Bills(described(other_items=[{"label": "Light", "amount": 10}]), RATES)
    seasons, totals = home.attempt.bill.seasons, {month.day: month.total for month in home.year.months}
    assert seasons.average == home.year.average
    assert seasons.lowest == totals[seasons.lowest_in] == min(totals.values())
    assert seasons.highest == totals[seasons.highest_in] == max(totals.values())
    assert list(seasons.by_utility) == ["electric", "gas", "water", "wastewater"]
    assert abs(sum(seasons.by_utility.values()) + 10 - seasons.average) * 100 <= 2


@pytest.mark.parametrize(
    "estimate",
    [described(*HOME), described(charges={}), described({**GAS, "year": {"therms": in_months(may="x")}})],
    ids=["typed", "no total", "an unreadable month"],
)
def test_there_is_no_average_month(estimate):
    assert rate_home(estimate, RATES).seasons is None


def test_the_bill_and_the_year_share_one_forecast_and_one_year(monkeypatch):
    calls = []
    for name in ("forecasts", "plan_year"):
        real = getattr(bills, name)
        monkeypatch.setattr(bills, name, lambda *given, real=real: calls.append(real) or real(*given))
    home = Bills(described(), RATES)
    assert all([home.filled, home.attempt, home.year, home.seasonal_year, home.usual("gas")])
    assert len(calls) == 2


def test_one_known_january_is_not_twelve_januaries():
    home = january({**ELECTRIC, "kwh": "1000"}, {**GAS, "therms": "120"})
    flat, seasonal = home.year, home.seasonal_year
    assert home.can_have_seasons
    assert seasonal.months[0].total == home.attempt.bill.total
    assert seasonal.range.low < seasonal.total < flat.total
    assert seasonal.months[6].part("gas") < flat.months[6].part("gas") / 3
    assert (flat.range, home.attempt.bill.range) == (None, None)


def test_seasons_alone_do_not_speak_of_a_description():
    assert said(january({**ELECTRIC, "kwh": "1000"}).seasonal.estimate).startswith(
        "Months that were not given"
    )
    assert "as described" in said(described({**ELECTRIC, "kwh": "1000"}))
    assert "as described" in said(described({**ELECTRIC, "kwh": "1000"}, GAS, home={}))


@pytest.mark.parametrize(("blank", "can"), [(0, False), (1, False), (2, True)])
def test_a_year_needs_no_seasons_once_every_month_but_the_bills_is_given(blank, can):
    months = [None] * blank + ["900"] * (12 - blank)
    assert january({**ELECTRIC, "kwh": "900", "year": {"kwh": months}}).can_have_seasons is can


@pytest.mark.parametrize(
    ("services", "keys"),
    [
        ([SHOP], {}),
        ([SHOP, {**WATER, "ccf": "9"}], {}),
        ([{**WATER, "ccf": "9"}], {"customer": {"kind": "business"}}),
    ],
)
def test_a_business_stays_flat_and_has_no_usual_use(services, keys):
    business = january(*services, **keys)
    assert business.seasonal is business
    assert business.usual("water") is None


def test_usual_use_is_for_the_season_and_ignores_what_is_typed():
    low, typical, high = january({**GAS, "therms": "500"}, customer={"kind": "home"}).usual("gas")
    assert low < typical < high < 250
    assert january({**GAS, "therms": "5"}, {**SEWER, "ccf": "4"}).usual("gas") == (low, typical, high)
    july = Bills(replace(described(GAS, day="2026-07-15"), home=None), RATES)
    assert july.usual("gas")[2] < typical
    assert july.usual("electric") is None


def test_another_providers_home_has_no_seasons_and_cannot_be_described():
    town = Bills(town_estimate(), TOWN_RATES)
    assert (town.can_have_seasons, town.usual("electric")) == (False, None)
    home = Bills(replace(town.estimate, home=Home()), TOWN_RATES)
    assert (home.attempt.bill, [each.field for each in home.attempt.problems]) == (None, ["home"])
    with pytest.raises(Unratable, match=r"no figures for typical homes served by .* Type the usage"):
        _ = home.year


def test_one_service_that_is_estimated_is_enough_for_seasons():
    whole_year = {**ELECTRIC, "kwh": "900", "year": {"kwh": ["900"] * 12}}
    assert january(whole_year, {**GAS, "therms": "90"}).can_have_seasons
    assert rate_home(described(whole_year, GAS), RATES).seasons
