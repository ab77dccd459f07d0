"""Best rate gives only advice that the ordinances allow. The right figures are model-computed."""

from decimal import Decimal

import pytest

from bill_estimator.analysis.best_rate.advice import best_rates, inputs_wanted
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.best_rate import best_rate_document
from bill_estimator.document.results import best_rate_json
from bill_estimator.errors import Refused
from bill_estimator.rating.engine import rate
from tests.analysis.customers import CHARGES, customer, on
from tests.support import RATES, estimate_of, notices, with_stored

SPLIT = {"on_peak_kwh": 100, "shoulder_kwh": 100, "off_peak_kwh": 1000, "on_peak_kw": 1}


def advice(estimate, answers=None, rates=RATES):
    """The sentence, and the only ranking as JSON with its options and exclusions by code."""
    result = best_rate_json(best_rates(estimate, rates, answers and {0: answers}))
    (found,) = result["schedules"]
    found["options"] = {each["code"]: each for each in found["options"]}
    found["excluded"] = {each["code"]: each["reason"] for each in found["excluded"]}
    return result["sentence"], found


def test_a_farm_pump_in_its_idle_month_stays_on_2e():
    sentence, found = advice(customer("farm-pump"))
    assert (found["eligible"], found["recommended"], list(found["options"])) == (True, None, ["2E", "2F"])
    assert found["excluded"]["2C"] == (
        "Medium General Service (2C) is only for demand of up to 50 kW. This customer's is 150 kW."
    )
    assert "less" not in sentence


@pytest.mark.parametrize("name", ["farm-pump", "factory-slow-month", "mill-contract", "firm-with-excess"])
def test_a_slow_month_does_not_make_a_customer_ineligible(name):
    _, found = advice(customer(name))
    assert (found["eligible"], found["recommended"]) == (True, None)
    assert not notices(rate(customer(name), RATES), "eligibility")


@pytest.mark.parametrize(
    ("answer", "recommended", "open_to"),
    [("", None, ["2A", "2C", "2F"]), ("home", "2A", ["2A", "2F"]), ("Business", "2C", ["2C", "2F"])],
)
def test_2a_is_for_a_home_and_2c_only_for_a_business(answer, recommended, open_to):
    _, found = advice(customer("home-time-of-use", kw=7, premises=answer))
    assert (found["recommended"], list(found["options"])) == (recommended, open_to)


@pytest.mark.parametrize(("answer", "recommended"), [(None, None), ("no", "2E"), (False, "2E"), (True, None)])
def test_a_charging_station_may_take_2e_only_if_it_resells_nothing(answer, recommended):
    sentence, found = advice(customer("charging-station", resale=answer))
    assert found["recommended"] == recommended
    assert ("only if the customer resells no electricity" in sentence) == (answer is None)
    assert ("2E" in found["excluded"]) == (answer is True)


def test_answers_that_are_given_replace_the_services_own():
    assert advice(customer("charging-station", resale="yes"), {"resale": "no"})[1]["recommended"] == "2E"


def test_an_answer_that_is_no_choice_is_refused():
    with pytest.raises(Refused, match=r"resale: Answer “Resold to anyone\?” with yes or no, not “maybe”"):
        advice(customer("charging-station", resale="maybe"))


@pytest.mark.parametrize(
    ("estimate", "wanted"),
    [
        (customer("home-time-of-use"), ["kw", "resale", "premises"]),
        (customer("home-time-of-use", kw=7, premises="home"), ["kw", "premises"]),
        (customer("charging-station"), [*SPLIT, "resale"]),
        (customer("too-big-for-3c"), ["contract_dth", "standby_fuel"]),
        (on({"code": "3B", "therms": 12_000}), ["heavy_days", "standby_fuel"]),
        (customer("small-interruptible"), ["standby_fuel"]),
        (customer("firm-with-excess"), []),
        (on({"code": "3C", "dth": 1000}), []),
        (on({"code": "3C", "dth": 1000, "answers": {"heavy_days": "no"}}), ["heavy_days"]),
        (customer("home-time-of-use", premises="home"), ["premises"]),
        (customer("oversized-solar", shoulder_kwh=" "), []),
        (on({"code": "2A", "kwh": 1200, "answers": {"shoulder_kwh": 5}}), list(SPLIT)),
    ],
)
def test_what_the_figures_cannot_tell_is_asked_and_stays_asked(estimate, wanted):
    assert inputs_wanted(estimate, RATES, 0) == wanted


def test_an_ineligible_customer_is_told_to_move_even_to_a_dearer_schedule():
    sentence, found = advice(customer("small-interruptible"))
    assert (found["eligible"], found["recommended"]) == (False, "3C")
    assert sentence == (
        "No. This customer belongs on Large General Service (3C), where this month would cost "
        "$3,444.00 more. Interruptible Service (3D) is only for use of more than 1,000 Dth a month. "
        "This customer's is 900 Dth."
    )


def test_a_generator_that_is_too_large_gets_no_yes():
    sentence, found = advice(customer("oversized-solar"))
    assert not found["eligible"]
    assert sentence.startswith(
        "No. Small General Service (2A) does not fit this estimate as it stands. Net Metering"
    )
    assert sentence.endswith("would then cost $103.02 this month.")


def test_too_much_gas_for_3c_is_pointed_past_it():
    sentence, found = advice(customer("too-big-for-3c"))
    assert "250 Dth a day, which makes 7,500 Dth in November" in found["excluded"]["3C"]
    (notice,) = notices(rate(customer("too-big-for-3c"), RATES), "eligibility")
    assert "3C" not in sentence + notice
    assert advice(customer("too-big-for-3c", standby_fuel="yes"))[1]["recommended"] == "3D"


def test_gas_above_a_firm_contract_stays_interruptible():
    _, found = advice(customer("firm-with-excess"))
    assert (list(found["options"]), list(found["excluded"])) == (["3D"], ["3B", "3C"])


def test_a_duplex_is_pointed_to_5h():
    assert [each.better.code for each in best_rates(customer("duplex"), RATES).rankings] == ["4H", "5H"]
    assert "(5H) fits" in notices(rate(customer("duplex"), RATES), "eligibility")[-1]


def test_a_service_with_no_alternative_still_gets_its_warning():
    sentence, _ = advice(on({"code": "3E", "dth": 3001, "contract_dth": 100}))
    assert sentence.startswith("No.")
    assert "(3E) is only for up to 100 Dth a day" in sentence


def test_whole_years_are_compared_where_the_months_are_known():
    """3B is cheaper in this summer month, and 3C over the year."""
    therms = [9000, 9000, 6000, 3000, 500, 100, 100, 100, 500, 3000, 6000, 9000]
    estimate = estimate_of(
        {"code": "3B", "therms": 100, "year": {"therms": therms}}, day="2026-07-15", charges=CHARGES
    )
    sentence, found = advice(estimate)
    moved = {"code": "3C", "dth": 10, "year": {"dth": [each // 10 for each in therms]}}
    year = plan_year(estimate_of(moved, day="2026-07-15", charges=CHARGES), RATES)
    option = found["options"]["3C"]
    assert (option["period"], option["year_total"], option["difference"]) == (
        "year",
        str(year.total),
        "-869.90",
    )
    assert Decimal(option["subtotal"]) > Decimal(found["options"]["3B"]["subtotal"])
    assert "(3C), where a year would cost $869.90 less" in sentence


def test_one_months_split_is_not_stretched_over_a_known_year():
    home = on({"code": "2A", "kwh": 1200, "year": {"kwh": [1200] * 6 + [2400] * 4 + [1200] * 2}})
    sentence, found = advice(
        home, SPLIT | {"on_peak_kwh": 0, "shoulder_kwh": 0, "off_peak_kwh": 1200, "on_peak_kw": 0}
    )
    assert (found["recommended"], found["options"]["2F"]["period"]) == (None, "month")
    assert sentence.endswith("less this month (14.4%), but its other months cannot be priced.")


@pytest.mark.parametrize(("july", "period"), [(1200, "year"), (1300, "month")])
def test_a_years_split_counts_while_it_adds_up_to_the_years_usage(july, period):
    home = on({"code": "2A", "kwh": 1200, "year": {"kwh": [1200] * 6 + [july] + [1200] * 5}})
    _, found = advice(home, {**SPLIT, "year": {name: [value] * 12 for name, value in SPLIT.items()}})
    assert found["options"]["2F"]["period"] == period


def test_time_of_use_is_only_a_possibility_for_a_customer_whose_demand_can_pass_its_limit():
    factory = on({"code": "2H", "kwh": 1200, "kw": 300, "contract_kw": 1100})
    _, found = advice(factory, SPLIT)
    assert found["recommended"] is None
    assert (
        found["options"]["2F"]["condition"] == "Only if every month has on-peak demand of less than 1,000 kW."
    )


def test_an_option_keeps_its_own_warnings():
    old = {name: CHARGES[name] for name in ("supply_on_peak", "supply_shoulder", "supply_off_peak")}
    rates = with_stored(m2024_12=old, m2025_11={"supply_small": "0.095"})
    home = estimate_of({"code": "2A", "kwh": 1200})
    _, found = advice(home, SPLIT, rates)
    assert [each["kind"] for each in found["options"]["2F"]["notices"]] == ["charge_carried_forward"]
    printed = as_text(best_rate_document(best_rates(home, rates, {0: SPLIT}), RATES.catalog))
    assert "December 2024" in printed


def test_gas_supply_cancels_between_two_schedules_that_share_it():
    sentence, found = advice(estimate_of({"code": "3B", "therms": 9000}))
    assert (found["options"]["3C"]["subtotal"], found["options"]["3C"]["difference"]) == (None, "-345.00")
    assert "(3C), where this month would cost $345.00 less." in sentence


def test_there_is_no_answer_where_an_unset_charge_does_not_cancel():
    sentence, _ = advice(estimate_of({"code": "2A", "kwh": 1200}), SPLIT)
    assert sentence == "There is no answer until these are set for November 2025: Small general supply."


def test_a_service_charge_that_a_firm_contract_waives_is_waived_in_the_ranking_too():
    estimate = customer("firm-with-excess")
    [ranking] = best_rates(estimate, RATES).rankings
    assert ranking.present.cost == rate(estimate, RATES).services[ranking.index].subtotal


def test_options_are_in_order_of_what_they_change_in_a_month():
    """2E is priced for the year and 2F for this month alone, so 2E's difference counts a twelfth."""
    split = {"on_peak_kwh": 9000, "shoulder_kwh": 0, "off_peak_kwh": 0, "on_peak_kw": 50}
    shop = on({"code": "2C", "kwh": 9000, "kw": 50, "year": {"kwh": [9000] * 12}, "answers": split})
    [ranking] = best_rates(shop, RATES).rankings
    changes = {each.code: each.change.dollars for each in ranking.options}
    assert changes["2E"] / 12 < changes["2F"] < changes["2E"]
    assert list(changes).index("2E") < list(changes).index("2F")


def test_a_first_year_is_given_apart_only_where_it_differs():
    [ranking] = best_rates(
        on({"code": "3B", "therms": 9000, "year": {"therms": [9000] * 12}}), RATES
    ).rankings
    moved = ranking.better
    assert (moved.change.dollars, moved.first_year_cost, moved.first_year_change) == (-345 * 12, None, None)
