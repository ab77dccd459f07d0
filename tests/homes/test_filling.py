from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bill_estimator.homes.bills import attempt_home, plan_home_year, rate_home
from bill_estimator.homes.description import burns_gas
from bill_estimator.homes.services import usage_input
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import THE_BILL, Home, Service
from bill_estimator.rating.problems import Unratable
from tests.homes.described import (
    ALL_ELECTRIC,
    ELECTRIC,
    GAS,
    GAS_HOUSE,
    JANUARY,
    JULY,
    SEWER,
    WATER,
    described,
    filled,
    homes,
    in_months,
    months_of,
    said,
)
from tests.support import DPU, HOME, HOME_CHARGES, RATES, estimate_of, notices


def test_an_estimate_with_no_home_is_left_alone():
    estimate = estimate_of(*HOME, charges=HOME_CHARGES)
    assert filled(estimate) is estimate
    assert rate_home(estimate, RATES) == rate(estimate, RATES)
    assert plan_home_year(estimate, RATES).range is None


def test_the_bill_and_every_month_get_whole_figures_that_are_marked():
    for service in filled(described()).services:
        ((name, months),) = service.year.items()
        assert all(each.isdigit() for each in months)
        assert service.inputs[name] == months[JANUARY]
        assert service.estimated == {name: frozenset([THE_BILL, *range(1, 13)])}
        assert str(service.basis) == "estimated"


def test_the_year_has_orangeburgs_seasons():
    electric, gas, water, _ = months_of(described())
    assert max(electric) == electric[JULY + 1] > 1.5 * electric[JANUARY]
    assert max(gas) == gas[JANUARY] > 5 * gas[JULY]
    assert water == [7] * 12  # 3 people at 58.6 gallons a day
    (furnace,) = months_of(described(ELECTRIC, home={**ALL_ELECTRIC, "heating": "electric"}))
    assert max(furnace) == furnace[JANUARY]


def test_only_one_homes_sheets_can_be_filled():
    day = described().bill_date
    codes = {code for code in RATES.codes(DPU) if usage_input(RATES.nearest_schedule(DPU, code, day))}
    general_water = "4A 4B 4C 4D 4E 4F 4T 4U 4V 4K 4L 4Y"
    assert codes == set(f"2A 2B 3A 3M {general_water} 5A 5D 5S".split())


@pytest.mark.parametrize("services", [({"code": "2C"},), (WATER, WATER)])
def test_a_business_or_a_second_meter_still_needs_its_usage(services):
    with pytest.raises(Unratable, match=f"service {len(services)}, .*Type the usage"):
        rate_home(described(*services), RATES)


def test_a_description_that_fills_nothing_adds_nothing():
    bill = rate_home(described({"code": "2C", "kwh": "9000"}, charges={"supply_medium": "0.09"}), RATES)
    assert (bill.range, notices(bill, "described_usage")) == (None, [])


def test_typed_usage_stays_as_typed_and_is_not_marked():
    estimate = described({**ELECTRIC, "kwh": "1,234.5", "year": {"kwh": in_months(jul="2000")}})
    (service,) = filled(estimate).services
    assert (service.inputs["kwh"], service.basis) == ("1,234.5", None)
    assert service.estimated["kwh"] == frozenset(range(2, 13)) - {7}
    year = plan_home_year(estimate, RATES)
    assert [str(year.months[at].used(year.columns[0])) for at in (JANUARY, JULY)] == ["1234.5", "2000"]


def test_the_bill_takes_its_own_month_from_the_year():
    (service,) = filled(described({**GAS, "year": {"therms": in_months(jan="80")}})).services
    assert service.inputs["therms"] == "80"
    assert THE_BILL not in service.estimated["therms"]


def pull(month, on, service=GAS, name="therms"):
    """How much one month rises when another is typed at twice its typical figure."""
    (usual,) = months_of(described(service))
    typed = [str(2 * usual[month]) if at == month else None for at in range(12)]
    return months_of(described({**service, "year": {name: typed}}))[0][on] / usual[on]


def test_a_typed_month_pulls_the_others_as_far_as_it_is_evidence():
    assert 1.6 < pull(JANUARY, on=11) < 2
    assert 1.5 < pull(JULY, on=7) < 2
    assert 1 < pull(JULY, on=JANUARY) < 1.3


def test_summers_water_may_be_the_lawns():
    assert pull(JULY, 2, WATER, "ccf") < 1.3 < pull(JANUARY, 2, WATER, "ccf")


def test_one_utility_does_not_move_another():
    assert months_of(described({**ELECTRIC, "kwh": "2000"}, GAS, WATER))[1:] == months_of(described())[1:3]


@pytest.mark.parametrize("usage", ["0", "99999999"])
def test_a_wild_month_pulls_only_so_far_and_is_remarked_on(usage):
    estimate = described({**ELECTRIC, "kwh": usage})
    assert 0.25 < months_of(estimate)[0][JULY] / months_of(described(ELECTRIC))[0][JULY] < 4
    assert "The usage given (electric) is far from" in said(estimate)


def test_part_of_a_month_is_billed_as_typed_and_is_no_evidence():
    estimate = described({**WATER, "ccf": "1", "part_month": ["2026-01-01", "2026-01-04"]}, SEWER)
    assert [service.usage["ccf"] for service in rate_home(estimate, RATES).services] == [1, 1]
    assert months_of(estimate) == [[7] * 12] * 2


@pytest.mark.parametrize("order", [1, -1])
def test_wastewater_goes_with_water(order):
    water = {**WATER, "ccf": "11", "year": {"ccf": in_months(may="3")}}
    first, second = months_of(described(*(water, SEWER)[::order]))
    assert first == second
    assert (first[JANUARY], first[4]) == (11, 3)


def test_wastewater_alone_goes_by_people():
    assert months_of(described(SEWER)) == [[7] * 12]


def test_a_large_households_wastewater_passes_the_cap_on_the_bill_as_in_the_year():
    estimate = described(WATER, SEWER, home={"people": 12})
    bill = rate_home(estimate, RATES)
    assert {line.quantity for line in bill.services[1].lines} == {1, 29}
    assert {month.total for month in plan_home_year(estimate, RATES).months} == {bill.total}
    typed = rate_home(described(WATER, {**SEWER, "winter_average_ccf": "20"}, home={"people": 12}), RATES)
    assert {line.quantity for line in typed.services[1].lines} == {1, 20}


@pytest.mark.parametrize(
    ("heating", "water_heater", "burns"),
    [("gas", None, True), ("electric", "gas", True), ("heat_pump", "other", False), ("electric", None, None)],
)
def test_whether_a_home_burns_gas(heating, water_heater, burns):
    assert burns_gas(Home(heating=heating, water_heater=water_heater)) is burns


def test_a_gas_meter_on_a_home_that_heats_nothing_with_it_gets_a_stoves_gas():
    assert all(0 < month <= 6 for month in months_of(described(GAS, home=ALL_ELECTRIC))[0])


@pytest.mark.parametrize(
    ("home", "services", "words"),
    [
        (GAS_HOUSE, (), "house, 1,800 square feet, 3 people, gas heat, gas water heater, no pool."),
        (
            {"rooms": 1, "people": 1},
            (),
            "1 room, 1 person (not known: kind of home, heating, water heater, pool)",
        ),
        ({}, (), "The home as described: nothing known."),
        (GAS_HOUSE, (ELECTRIC, GAS), "Energy Information Administration's 2015 household survey"),
        (GAS_HOUSE, (WATER,), "indoors only"),
        (GAS_HOUSE, (ELECTRIC,), "The home burns gas, which is not estimated here."),
        ({}, (ELECTRIC,), "The home is taken to have no gas."),
        (ALL_ELECTRIC, (GAS,), "for a stove"),
        ({"heating": "other"}, (ELECTRIC,), "Propane, oil and wood are not included."),
        ({"square_feet": 300}, (), "Few surveyed homes are like this one (300 square feet)"),
        ({"square_feet": 10_000, "people": 12}, (), "(10,000 square feet, 12 people)"),
    ],
)
def test_what_the_printout_is_told(home, services, words):
    assert words in said(described(*services, home=home))


def test_an_ordinary_home_gets_no_caution():
    assert len(filled(described()).notices) == 2


def test_an_apartments_pool_is_not_on_its_meter():
    with_pool, without = (
        described(ELECTRIC, home={"type": "apartment", "pool": pool}) for pool in (True, False)
    )
    assert months_of(with_pool) == months_of(without)


@pytest.mark.parametrize(
    ("name", "value"), [("people", 0), ("people", 31), ("rooms", 51), ("square_feet", 10**6)]
)
def test_an_impossible_answer_is_refused_by_name_and_fills_as_unknown(name, value):
    estimate = described(home={name: value})
    for rated in (rate_home, plan_home_year):
        with pytest.raises(Unratable, match=rf"home\.{name}: .* must be from 1 to"):
            rated(estimate, RATES)
    assert months_of(estimate) == months_of(described(home={}))


@pytest.mark.parametrize(
    "service",
    [
        Service("2A", {"kwh": "12,"}),
        Service("2A", {"kwh": "-5"}),
        Service("2A", {"kwh": ["5"]}),
        Service("5A", {"winter_average_ccf": "x"}),
        Service("4A"),
        Service("2"),
        Service("2NM"),
    ],
)
def test_a_half_typed_service_is_left_for_rating_to_report(service):
    result = attempt_home(replace(described(), services=(service,)), RATES)
    assert result.bill is None
    assert result.problems


@pytest.mark.parametrize(
    ("keys", "field"), [({"provider": "nobody"}, "provider"), ({"day": "2010-01-15"}, "code")]
)
def test_so_is_an_estimate_without_rates(keys, field):
    assert attempt_home(described(**keys), RATES).problems[0].field == field


def test_a_month_that_cannot_be_read_is_named():
    with pytest.raises(Unratable, match="May: Usage must be a number"):
        plan_home_year(described({**SEWER, "year": {"ccf": in_months(may="x")}}), RATES)


@settings(max_examples=200)
@given(homes, st.sampled_from(["square_feet", "rooms", "people"]), st.data())
def test_more_size_or_more_people_never_lowers_a_month(home, name, data):
    figures = st.integers(1, 50_000 if name == "square_feet" else 30)
    less, more = (
        months_of(described(home={**home, name: each}))
        for each in sorted(data.draw(st.tuples(figures, figures)))
    )
    assert all(
        one <= other for service in zip(less, more, strict=True) for one, other in zip(*service, strict=True)
    )


@given(homes)
def test_every_home_gets_sane_figures(home):
    electric, gas, water, _ = map(sum, months_of(described(home=home)))
    assert 1_000 < electric < 70_000
    assert 10 < gas < 2_000
    assert 20 < water < 500


def test_a_houses_pool_is_on_its_meter():
    with_pool, without = (
        sum(months_of(described(ELECTRIC, home={**GAS_HOUSE, "pool": pool}))[0]) for pool in (True, False)
    )
    assert with_pool > without + 1000
