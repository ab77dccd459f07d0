"""One judgement of the customer, for notices and Best rate alike. The figures are model-computed."""

from dataclasses import replace
from decimal import Decimal

import pytest

from bill_estimator.analysis.best_rate.advice import best_rates, inputs_wanted
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.best_rate import best_rate_answer, best_rate_document
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import Customer
from bill_estimator.tariff.customers import KINDS
from tests.analysis.customers import as_saved, on
from tests.support import HOME, RATES, bill_of, estimate_of, notices
from tests.towns import ORANGEBURGS, TOWN_RATES, town_estimate

WATER = {"code": "4A", "tap": "3/4", "ccf": 30}


def warned(estimate):
    return notices(rate(estimate, RATES), "eligibility")


def moves(estimate):
    return [each.better.code for each in best_rates(estimate, RATES).rankings if each.better]


def judged(name):
    best = best_rates(as_saved(name), RATES)
    (ranking,) = best.rankings
    return str(best.comparison.sentence), ranking, {each.code: each for each in ranking.options}


def printed(estimate):
    return " ".join(as_text(best_rate_document(best_rates(estimate, RATES), RATES.catalog)).split())


@pytest.mark.parametrize(
    ("name", "costs", "figure"),
    [
        ("business-on-2a", {"2C": "257.67"}, "$27.50 more"),
        ("home-on-2c", {"2A": "230.17"}, "$27.50 less"),
        ("home-on-3b", {"3A": "81.58"}, "$16.82 less"),
        ("home-on-5b", {"5A": "53.94"}, "$37.20 less"),
        ("shop-on-3a-5a", {"3B": "120.20", "5B": "115.94"}, "$77.76 more"),
        ("one-shop-on-5h", {"5B": "115.94"}, "the same"),
        ("motel-on-4a", {"4H": "750.20"}, "$345.99 more"),
        ("duplex-on-5a", {"5H": "93.00"}, "$39.06 more"),
        ("no-standby-on-3d", {"3C": "31275.00"}, "$11,865.00 more"),
    ],
)
def test_best_rate_the_bill_and_the_year_agree_on_where_a_customer_belongs(name, costs, figure):
    estimate = as_saved(name)
    best = best_rates(estimate, RATES)
    answer = best_rate_answer(best)
    assert {each.better.code: str(each.better.cost) for each in best.rankings if each.better} == costs
    assert (answer.caption, str(answer.figure)) == ("No: this month would cost", figure)
    assert str(answer.sentence).startswith("No. This customer belongs on ")
    in_year = notices(plan_year(estimate, RATES), "eligibility")
    for (code, cost), on_bill, of_year in zip(costs.items(), warned(estimate), in_year, strict=True):
        assert of_year.endswith(f"({code}) fits.")
        assert on_bill == f"{of_year} The service would then cost ${Decimal(cost):,} this month."


def test_a_reseller_has_only_2k_and_only_for_charging_vehicles():
    sentence, ranking, options = judged("reseller-on-2e")
    assert (ranking.eligible, ranking.better, list(options)) == (False, None, ["2E", "2K"])
    assert options["2K"].condition == "Only if all of the electricity goes to charge vehicles."
    assert sentence.startswith("No. This customer cannot stay on Small Demand Service (2E).")
    assert sentence.endswith("Otherwise no schedule is open, so please ask the utility's office.")
    assert warned(as_saved("reseller-on-2e"))[0].endswith(
        "vehicles. The service would then cost $2,710.00 this month."
    )


def test_where_no_schedule_is_open_the_customer_is_sent_to_the_office():
    estimate = on({"code": "2E", "kwh": 9000, "kw": 60, "answers": {"resale": "yes"}})
    nowhere = "No schedule is open to this customer, so please ask the utility's office."
    assert str(best_rates(estimate, RATES).verdict.sentence) == f"No. {nowhere}"
    assert warned(estimate) == [
        f"Small Demand Service (2E) is open only if the customer resells no electricity. {nowhere}"
    ]


def test_a_firm_contract_stands_in_for_standby_fuel():
    estimate = as_saved("no-standby-on-3d")
    firm = on({"code": "3E", "dth": 3000, "contract_dth": 100}).services
    assert "a firm contract (3E)" in warned(estimate)[0]
    assert warned(replace(estimate, services=(*firm, *estimate.services))) == []


def test_heavy_days_leave_3e_or_3g_with_what_each_needs():
    sentence, ranking, options = judged("heavy-days-on-3c")
    assert (ranking.eligible, ranking.better, list(options)) == (False, None, ["3C", "3E", "3G"])
    assert options["3E"].needs == ("contract_dth",)
    # Its bill has no gas in it, so any price would look like a saving.
    assert (options["3G"].cost, options["3G"].change) == (None, None)
    assert sentence.endswith(
        "(3E) may fit, but cannot be priced yet. Gas Transportation Service (3G) may fit, "
        "but only if the customer signs a service agreement and buys its gas elsewhere."
    )
    assert "$" not in warned(as_saved("heavy-days-on-3c"))[0]


def test_usage_alone_can_be_too_much_for_2c():
    (notice,) = warned(as_saved("2c-45000-kwh"))
    assert "up to 50 kW. 45,000 kWh in a month takes at least 53.5 kW. Small Demand Service (2E), " in notice
    assert judged("2c-45000-kwh")[0].startswith("No. This customer cannot stay")
    assert (
        warned(on({"code": "2C", "kwh": 42_000})) == warned(on({"code": "2C", "kwh": 45_000, "kw": 50})) == []
    )


def test_a_shrunken_plant_is_offered_2c_if_its_contract_demand_is_released():
    sentence, ranking, options = judged("shrunken-plant")
    assert (ranking.eligible, ranking.better, ranking.present.cost) == (True, None, Decimal("5950.00"))
    assert options["2C"].cost == Decimal("1288.54")
    assert sentence.startswith("Perhaps not")
    assert sentence.endswith(
        "less over the year (78.3%), but only if the utility releases the contract demand."
    )


@pytest.mark.parametrize(("months", "contract"), [([40] * 11 + [None], 600), ([40] * 11 + [600], 600)])
def test_no_release_is_offered_unless_all_twelve_months_are_lower(months, contract):
    plant = on({"code": "2H", "kwh": 9000, "kw": 40, "contract_kw": contract, "year": {"kw": months}})
    assert "2C" in [each.code for each in best_rates(plant, RATES).rankings[0].closed]


def test_a_pump_goes_by_its_later_years_and_is_told_of_the_first():
    sentence, ranking, options = judged("pump-october")
    assert (ranking.better, options["2E"].change.dollars) == (None, Decimal("3185.72"))
    assert (options["2E"].first_year_cost, ranking.present.first_year_cost) == (Decimal("25803.50"), None)
    assert sentence.startswith("Yes. No other schedule that is open to this customer costs less in the long")
    assert sentence.endswith("$3,079.28 less in the first year, and $3,185.72 more in each year after it.")
    assert "Each later year" in printed(as_saved("pump-october"))


@pytest.mark.parametrize("kind", [None, "home"])
@pytest.mark.parametrize("services", [HOME, HOME[1:]])
def test_a_household_gets_a_plain_yes_and_no_question_even_with_no_supply_charge_set(services, kind):
    estimate = replace(on(*services, kind=kind), charges={})
    assert str(best_rates(estimate, RATES).comparison.sentence) == "Yes. This is the right rate for a home."
    assert [inputs_wanted(estimate, RATES, index) for index in range(len(services))] == [[]] * len(services)
    text = printed(estimate)
    assert "Gas: Small General Service (3A)" in text
    assert ("We did not compare Time-of-Use Service (2F)" in text) == (services is HOME)
    assert [word for word in ("houlder", "not priced", "weather", "only if") if word in text] == []


@pytest.mark.parametrize(
    ("kind", "services", "codes"),
    [
        ("business", [HOME[0], HOME[1], WATER, {"code": "5D", "ccf": 30}], ["2C", "3B", "5E"]),
        ("industry", [{"code": "5S", "ccf": 30}], ["5U"]),
        ("apartments", [{**WATER, "code": "4H", "units": 4}, {"code": "5A", "ccf": 30}], ["5H"]),
        ("business", [{"code": "3A", "therms": 5000}, {"code": "3M", "therms": 50}], ["3C", "3N"]),
        ("home", [{"code": "2E", "kwh": 9000, "kw": 8}, {"code": "3C", "dth": 5}], ["2A", "3A"]),
        ("home", [{"code": "5T", "ccf": 30, "answers": {"premises": "business"}}], ["5S"]),
        (None, [{**HOME[0], "answers": {"premises": "business"}}, HOME[1]], ["2C", "3B"]),
        (
            None,
            [{**HOME[0], "answers": {"premises": "business"}}, {**HOME[1], "answers": {"premises": "home"}}],
            ["2C"],
        ),
        ("home", [{"code": "2L", "poles": {"wood": 1}}], []),
    ],
)
def test_there_is_one_customer_and_their_kind_says_who(kind, services, codes):
    estimate = on(*services, kind=kind)
    assert moves(estimate) == codes
    assert [f"({code}) fits." in text for code, text in zip(codes, warned(estimate), strict=True)] == [
        True
    ] * len(codes)
    assert rate(estimate, RATES).total == rate(on(*services), RATES).total


def test_a_large_home_on_a_demand_schedule_is_shown_the_homes():
    estimate = on({"code": "2E", "kwh": 2000, "kw": 60}, kind="home")
    assert (warned(estimate), moves(estimate)) == ([], ["2A"])
    assert (
        str(best_rates(estimate, RATES).verdict.sentence)
        == "No. On Small General Service (2A), this month would cost"
    )


def test_a_motel_with_no_rooms_typed_is_asked_for_them():
    estimate = on({"code": "5A", "ccf": 30}, kind="motel")
    assert warned(estimate)[0].endswith("(5H) may fit.")
    assert inputs_wanted(estimate, RATES, 0) == ["units", "guest_rooms"]
    assert moves(on({"code": "5A", "ccf": 30, "answers": {"guest_rooms": 40}}, kind="motel")) == ["5H"]


@pytest.mark.parametrize(
    ("services", "codes"),
    [
        ([{**WATER, "code": "4E"}, {"code": "5V", "ccf": 20, "units": 2}], ["4I"]),
        ([{**WATER, "tap": "2"}, {"code": "5H", "ccf": 30, "units": 2}], []),
        ([WATER, {"code": "5B", "ccf": 30, "units": 1}], []),
        ([WATER, {"code": "5B", "ccf": 30, "units": 2}], ["4H"]),
        ([{**WATER, "code": "4H", "guest_rooms": 3}, {"code": "5B", "ccf": 30}], ["5H"]),
        ([{**WATER, "code": "4H", "guest_rooms": 4}, {"code": "5B", "ccf": 30, "units": 2}], []),
        (
            [{**WATER, "ccf": 9}, {**WATER, "code": "4H", "units": 2}, {"code": "5H", "ccf": 30, "units": 2}],
            [],
        ),
    ],
)
def test_units_on_the_water_count_for_the_wastewater_of_the_same_meter_and_the_reverse(services, codes):
    assert moves(on(*services)) == codes
    assert len(warned(on(*services))) == len(codes)


def test_tenants_with_their_own_meters_pay_the_service_charges_after_a_move_too():
    shared = {"ccf": 30, "units": 6, "separate_electric_meters": True}
    (ranking,) = best_rates(on(WATER, {"code": "5H", **shared}), RATES).rankings
    assert ranking.better.cost == bill_of({**WATER, "code": "4H", **shared}).total


def test_the_bill_passes_over_an_answer_that_cannot_be_read():
    assert (
        warned(on({"code": "2A", "kwh": 5, "answers": {"premises": "shed", "resale": 7, "x": "yes"}})) == []
    )


def test_moves_that_are_compared_over_different_periods_are_not_added_up():
    gas = {"code": "3A", "therms": 80, "year": {"therms": [80] * 12}}
    verdict = best_rates(on(gas, {"code": "5A", "ccf": 6}, kind="business"), RATES).verdict
    assert (verdict.figure, str(verdict.sentence)[:29]) == (None, "No. This customer belongs on ")
    assert [str(each)[:20] for each in verdict.reasons[-2:]] == [
        "In place of Code 3A,",
        "In place of Code 5A,",
    ]


def test_a_customer_is_told_where_they_belong_even_where_it_has_no_price_yet():
    estimate = replace(on(HOME[0], kind="business"), charges={})
    best = best_rates(estimate, RATES)
    assert (str(best.verdict.sentence), best.verdict.figure) == (
        "No. This customer belongs on Medium General Service (2C).",
        None,
    )


def test_the_printout_says_each_thing_once():
    text = printed(as_saved("reseller-on-2e"))
    assert "2C, 2F, 2H and 2I: Open only if the customer resells no electricity." in text
    assert text.count("all of the electricity goes to charge vehicles") == 1
    assert "holds only if" not in text
    text = printed(estimate_of({"code": "2C", "kwh": 1500}))
    assert "2E, 2H and 2I: Needed for a price: Demand." in text
    assert "This answer holds only if the customer resells no electricity." in text
    assert printed(as_saved("pump-october")).count("This customer's is 150 kW.") == 1


@pytest.mark.parametrize("kind", [None, *KINDS])
def test_an_offices_own_provider_gets_none_of_orangeburgs_advice(kind):
    estimate = replace(town_estimate(), customer=Customer(kind=kind))
    best = best_rates(estimate, TOWN_RATES)
    text = as_text(best_rate_document(best, TOWN_RATES.catalog))
    assert [word for word in ORANGEBURGS if word in text] == []
    assert (best.rankings, notices(best, "eligibility")) == ((), [])
    assert ("right rate for a home" in text) == (kind in (None, "home"))
    assert plan_year(estimate, TOWN_RATES).remarks == ()


def test_a_saving_that_starts_only_in_the_second_year_says_so():
    """A typed winter average holds for the first year, and the home's own winter lowers it afterwards."""
    months = {"ccf": [6, 6, 6, *[40] * 9]}
    sewer = {"code": "5H", "ccf": 40, "units": 1, "year": months, "answers": {"winter_average_ccf": 40}}
    verdict = best_rates(on(sewer, kind="home", day="2026-04-15"), RATES).verdict
    assert (str(verdict.period), str(verdict.figure)) == ("a year", "$558.00 less")
    assert str(verdict.reasons[-1]).endswith(
        "the same in the first year, and $558.00 less in each year after it."
    )


def test_a_move_for_one_service_is_still_given_while_another_has_nowhere_to_go():
    reseller = {"code": "2E", "kwh": 9000, "kw": 60, "answers": {"resale": "yes"}}
    verdict = best_rates(on(reseller, {"code": "3A", "therms": 80}, kind="business"), RATES).verdict
    assert (verdict.in_short, verdict.figure) == ("No", None)
    assert str(verdict.reasons[-1]).startswith("In place of Code 3A, Medium General Service (3B) would cost")


def test_on_a_boundary_that_no_sheet_claims_the_utility_is_asked():
    sentence = str(best_rates(on({"code": "3B", "therms": 4000}), RATES).comparison.sentence)
    assert sentence.endswith("Ask the utility whether Large General Service (3C) applies.")


@pytest.mark.parametrize(
    ("services", "short", "start"),
    [
        ([HOME[0], {"code": "5B", "ccf": 6}], "Yes", "Yes. No other schedule"),
        ([WATER], "Yes", "Each of these services has only one schedule"),
        ([{"code": "3B", "therms": 80, "year": {"therms": [80] * 12}}], "Yes", "Yes. No other schedule"),
        ([{"code": "2C", "kwh": 80, "kw": 5}], "No answer yet", "Nothing cheaper so far, but Time-of-Use"),
    ],
)
def test_the_answer_where_nothing_is_cheaper(services, short, start):
    verdict = best_rates(on(*services), RATES).verdict
    assert (verdict.in_short, str(verdict.sentence)[: len(start)]) == (short, start)
    assert str(verdict.sentence).endswith("in the long run.") == ("year" in services[0])
