from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bill_estimator.analysis.best_rate.advice import best_rates, inputs_wanted
from bill_estimator.analysis.best_rate.power_factor import power_factor_costs
from bill_estimator.analysis.comparison import difference
from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.other_date import compare_dates
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.errors import Refused
from bill_estimator.rating.engine import rate
from tests import strategies
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, bill_of, estimate_of, with_stored
from tests.towns import NO_AREAS_FILES, TOWN, TOWN_RATES, rates_of, town_estimate

SPLIT = {"on_peak_kwh": 200, "shoulder_kwh": 200, "off_peak_kwh": 800, "on_peak_kw": 2}
IN_BOTH_BOOKS = [
    "2A",
    "2C",
    "2E",
    "2F",
    "2H",
    "2I",
    "2J",
    "2L",
    "2X",
    "3A",
    "3B",
    "3C",
    "3E",
    "3M",
    "3P",
    "3R",
]


def test_a_location_with_no_schedule_is_named_and_left_out_of_the_difference():
    comparison = compare_locations(estimate_of(*HOME, charges=HOME_CHARGES), RATES)
    inside, outside, rural = comparison.sides
    assert [service.code for service in outside.bill.services] == ["2A", "3A", "4D", "5D"]
    assert difference(inside, rural).dollars == Decimal("26.12")
    assert str(comparison.sentence) == (
        "Outside city: $50.22 more a month (16.6%). "
        "Rural: $26.12 more a month (9.7%), not counting wastewater."
    )
    assert "no rate for wastewater (5A)" in str(comparison.remarks[0])


def test_edisto_stays_edisto_outside_the_city():
    comparison = compare_locations(estimate_of({**HOME[2], "code": "4E"}, {"code": "5S", "ccf": 6}), RATES)
    assert [[each.code for each in side.bill.services] for side in comparison.sides] == [
        ["4E", "5S"],
        ["4B", "5A"],
        ["4U", "5S"],
    ]


def test_a_place_with_no_rate_at_all():
    assert str(compare_locations(estimate_of(HOME[3]), RATES, ["rural"]).sentence) == "Rural: no rate."


def test_a_move_has_an_exact_answer_with_no_supply_charge_set():
    comparison = compare_locations(estimate_of(*HOME), RATES)
    assert str(comparison.sentence) == (
        "Outside city: $50.22 more a month. Rural: $26.12 more a month, not counting wastewater."
    )
    assert not comparison.complete


def test_each_cause_gets_its_own_part():
    rates = with_stored(m2024_11={"supply_small": "0.085"}, m2025_11={"supply_small": "0.095"})
    comparison = compare_dates(estimate_of(HOME[0], HOME[2]), rates, date(2024, 11, 15))
    assert [str(part) for part in vars(comparison.split).values()] == ["4.39", "12.00", "0.00"]
    assert len(comparison.remarks) == 1
    assert "water (4A)" in str(comparison.remarks[0])
    assert all(len(side.bill.services) == 1 for side in comparison.sides)


def test_a_charge_that_only_the_newer_sheet_has_counts_as_rates():
    estimate = estimate_of({"code": "3E", "dth": 1000, "contract_dth": 100}, charges=ALL_CHARGES)
    split = compare_dates(estimate, RATES, date(2010, 1, 15)).split
    assert (split.rates, split.current_charges, split.usage) == (Decimal("3959.00"), 0, 0)


def test_a_date_with_no_rates_at_all_is_refused():
    with pytest.raises(Refused, match="no rates for January 1, 2020 for water"):
        compare_dates(estimate_of(HOME[2]), RATES, date(2020, 1, 1))


@given(
    strategies.estimates(complete=True, codes=IN_BOTH_BOOKS),
    st.dates(date(2023, 10, 1), date(2028, 1, 1)),
)
def test_the_split_of_a_difference_adds_up(estimate, day):
    comparison = compare_dates(estimate, RATES, day)
    earlier, later = (
        rate(replace(estimate, bill_date=each), RATES) for each in sorted((day, estimate.bill_date))
    )
    assert sum(part for _, part in comparison.split.parts) == later.total - earlier.total


def test_a_charge_that_only_the_newer_date_has_is_borrowed_for_the_step_between():
    rates = with_stored(
        m2010_01={name: "2" for name in ALL_CHARGES if name != "dimp"},
        m2025_11=dict.fromkeys(ALL_CHARGES, "2"),
    )
    estimate = estimate_of({"code": "3E", "dth": 1000, "contract_dth": 100})
    comparison = compare_dates(estimate, rates, date(2010, 1, 15))
    assert (comparison.split.rates, comparison.split.current_charges) == (
        difference(*comparison.sides).dollars,
        0,
    )


def test_a_typed_charge_holds_for_both_dates_and_is_said_to():
    comparison = compare_dates(estimate_of(HOME[0], charges=HOME_CHARGES), RATES, date(2025, 11, 1))
    assert str(comparison.remarks[0]) == "Taken to be the same on both dates: Small general supply."
    assert comparison.assumed == ("current_charges", "usage")
    stored = with_stored(m2025_11={"supply_small": "0.095"})
    assert compare_dates(estimate_of(HOME[0]), stored, date(2025, 11, 1)).assumed == ("usage",)


def options(service, answers=None):
    (ranking,) = best_rates(estimate_of(service, charges=ALL_CHARGES), RATES, {0: answers or {}}).rankings
    return {option.code: option for option in ranking.options}


def test_time_of_use_is_asked_for_and_never_guessed():
    assert options(HOME[0])["2F"].cost is None
    assert inputs_wanted(estimate_of({"code": "2C", "kwh": 1200}), RATES, 0) == ["kw", *SPLIT, "resale"]
    assert options(HOME[0], SPLIT)["2F"].cost == bill_of({"code": "2F", **SPLIT}, charges=ALL_CHARGES).total


def test_a_split_that_is_not_the_bills_usage_is_refused():
    with pytest.raises(Refused, match="add up to 1,300 kWh"):
        options(HOME[0], {**SPLIT, "off_peak_kwh": 900})


@pytest.mark.parametrize("off_peak", ["799.1", "800.9"])
def test_parts_that_were_rounded_may_miss_the_whole_by_less_than_one(off_peak):
    assert options(HOME[0], {**SPLIT, "off_peak_kwh": off_peak})["2F"].cost
    with pytest.raises(Refused, match="The parts add up to"):
        options(HOME[0], {**SPLIT, "off_peak_kwh": round(Decimal(off_peak))})


def test_on_peak_demand_may_be_the_months_demand_but_no_more():
    shop = {"code": "2C", "kwh": 1200, "kw": 2}
    assert options(shop, SPLIT)["2F"].cost
    with pytest.raises(Refused, match="cannot be above the month's 2 kW"):
        options(shop, {**SPLIT, "on_peak_kw": "2.1"})


@pytest.mark.parametrize(
    ("service", "codes"),
    [
        ({"code": "2C", "kwh": 9000}, {"2C", "2E", "2F", "2H", "2I"}),
        ({"code": "2C", "kwh": 9000, "kw": 30}, {"2C", "2F"}),
        ({"code": "2E", "kwh": 9000, "kw": 200}, {"2E", "2F", "2H"}),
        ({"code": "2A", "kwh": 900, "kwh_exported": 100}, {"2A"}),
        ({"code": "3B", "therms": 12_000}, {"3B", "3C", "3D"}),
    ],
)
def test_only_eligible_schedules_are_listed_cheapest_first(service, codes):
    found = options(service)
    costs = [option.cost for option in found.values() if option.cost]
    assert found.keys() == codes
    assert costs == sorted(costs)


def test_a_schedule_with_a_condition_is_never_simply_recommended():
    best = best_rates(estimate_of({"code": "2F", **SPLIT}, charges=ALL_CHARGES), RATES)
    assert str(best.comparison.sentence) == (
        "Perhaps not: another schedule might cost less. "
        "Small General Service (2A) would cost $35.61 less this month (18.7%), "
        "but only if this is a one-family home with no business in it."
    )
    assert best.rankings[0].better is None


def test_what_a_low_power_factor_costs():
    estimate = estimate_of(
        {"code": "2E", "kwh": 1, "kw": 180, "power_factor": 82}, charges={"supply_2e": "0.07"}
    )
    assert "costs $161.10 a month" in str(next(power_factor_costs(estimate, RATES)))


@pytest.mark.parametrize(
    ("before", "after", "sentence"),
    [
        (
            [HOME[0], HOME[2]],
            [HOME[0], {**HOME[2], "ccf": 7}],
            "With the change, the bill is $1.93 more this month.",
        ),
        ([{**HOME[0], "taxable": True}, HOME[2]], [{**HOME[0], "taxable": True}], "$18.66 less this month."),
        ([HOME[0]], [{**HOME[0], "kwh": 900}], "There is no answer"),
        ([HOME[0]], [{"code": "2C", "kwh": 1200}], "There is no answer"),
        (
            [{"code": "3B", "therms": 9000, "taxable": True}],
            [{"code": "3C", "dth": 900, "taxable": True}],
            "There is no answer",
        ),
    ],
)
def test_an_unset_charge_cancels_only_where_both_sides_would_pay_it_alike(before, after, sentence):
    pinned = bill_of(*before, charges={"sales_tax_percent": 7})
    changed = estimate_of(*after, charges={"sales_tax_percent": 7})
    assert sentence in str(compare_with_pinned(pinned, changed, RATES).sentence)


def test_two_months_unset_supply_does_not_cancel_but_the_rates_part_is_known():
    assert str(compare_dates(estimate_of(HOME[0]), RATES, date(2024, 11, 15)).sentence) == (
        "There is no answer until these are set for November 2024, November 2025: Small general supply. "
        "The change in rates alone makes electric cost $4.39 more a month."
    )


@pytest.mark.parametrize(
    ("day", "stored", "assumed"),
    [
        ("2025-12-15", {"m2025_10": "0.09", "m2025_12": "0.09"}, ("usage",)),
        ("2025-12-15", {"m2025_10": "0.09"}, ("current_charges", "usage")),
        ("2026-12-15", {"m2025_10": "0.09", "m2026_12": "0.10"}, ("rates", "usage")),
    ],
)
def test_an_assumption_is_not_given_as_a_finding(day, stored, assumed):
    rates = with_stored(**{month: {"supply_small": value} for month, value in stored.items()})
    comparison = compare_dates(estimate_of(HOME[0], day=day), rates, date(2025, 10, 15))
    assert comparison.assumed == assumed
    assert "$0.00" not in str(comparison.sentence)


@pytest.mark.parametrize(
    ("stored", "day", "sentence"),
    [
        ({}, "2025-11-01", "From November 1, 2025 to November 15, 2025 the bill is the same."),
        (
            {},
            "2025-12-15",
            "There is no answer until these are set for November 2025, December 2025: Small general supply.",
        ),
        (
            {"m2025_11": {"supply_small": "0.095"}},
            "2027-01-15",
            "There is no answer until these are set for January 2027: Small general supply.",
        ),
    ],
)
def test_with_a_charge_not_set_on_either_date_no_cause_is_given(stored, day, sentence):
    comparison = compare_dates(estimate_of(HOME[0]), with_stored(**stored), date.fromisoformat(day))
    assert (str(comparison.sentence), comparison.split) == (sentence, None)


@pytest.mark.parametrize(
    ("day", "typed", "later"),
    [("2026-07-15", {}, {"gas_supply": "0.80"}), ("2026-06-20", {"dimp": "0.02"}, {})],
)
def test_one_charge_that_is_carried_forward_or_typed_makes_no_change_an_assumption(day, typed, later):
    rates = with_stored(m2026_06={"gas_supply": "0.80", "dimp": "0.02"}, m2026_07=later)
    comparison = compare_dates(estimate_of(HOME[1], day=day, charges=typed), rates, date(2026, 6, 15))
    assert comparison.assumed == ("current_charges", "usage")


def test_a_town_has_its_own_locations():
    comparison = compare_locations(town_estimate(), TOWN_RATES)
    assert [str(side.title) for side in comparison.sides] == list(
        TOWN_RATES.catalog.providers[TOWN].locations.values()
    )
    assert [each.code for each in comparison.sides[1].bill.services][1] == "2T"
    with pytest.raises(Refused, match="must be one of inside, outside, not"):
        compare_locations(town_estimate(), TOWN_RATES, ["rural"])


def test_a_provider_with_no_areas_charges_the_same_everywhere():
    comparison = compare_locations(town_estimate(), rates_of(NO_AREAS_FILES), ["outside"])
    assert str(comparison.sentence) == "These rates are the same at every address."
    assert difference(*comparison.sides).dollars == 0


def test_the_estimates_own_location_is_not_compared_with_itself():
    assert len(compare_locations(estimate_of(*HOME), RATES, ["inside"]).sides) == 1
    anywhere = compare_locations(estimate_of(HOME[0]), RATES, ["inside"])
    assert [str(side.title) for side in anywhere.sides] == ["As estimated", "Inside city"]


def test_a_power_factor_at_the_target_costs_nothing_and_an_unset_charge_makes_its_cost_a_least():
    def costs(factor):
        estimate = estimate_of({"code": "2E", "kwh": 1, "kw": 180, "power_factor": factor})
        return list(map(str, power_factor_costs(estimate, RATES)))

    assert costs(90) == []
    assert "costs at least $161.10 a month" in costs(82)[0]


@pytest.mark.parametrize(
    ("before", "after", "ending"),
    [
        (HOME[2:], HOME[2:3], "(62.9%). It no longer includes wastewater."),
        (HOME[2:3], HOME[2:], "(169.5%). It now includes wastewater."),
    ],
)
def test_a_change_says_which_utility_came_or_went(before, after, ending):
    assert str(compare_with_pinned(bill_of(*before), estimate_of(*after), RATES).sentence).endswith(ending)


def test_only_water_without_wastewater_is_told_that_a_sewer_would_be_extra():
    sentences = (
        compare_locations(estimate_of(*each), RATES).sentence for each in (HOME[2:3], HOME[2:], HOME[:1])
    )
    assert ["would be extra" in str(each) for each in sentences] == [True, False, False]


def test_other_items_move_with_the_customer_although_no_service_does():
    estimate = estimate_of(HOME[3], other_items=[{"label": "Trash", "amount": 12, "one_time": False}])
    assert compare_locations(estimate, RATES, ["rural"]).sides[1].bill.priced_so_far == 12
