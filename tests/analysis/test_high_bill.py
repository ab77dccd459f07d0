"""The reasons for a high bill, against bills rated one at a time. The home comes to $302.01."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bill_estimator.analysis.high_bill.brought import Brought, PaperBill, Then, year_before
from bill_estimator.analysis.high_bill.reasons import find_reasons
from bill_estimator.analysis.high_bill.use import Use, may_leak, metered_uses
from bill_estimator.rating.engine import rate
from bill_estimator.rating.estimate import THE_BILL
from bill_estimator.rating.problems import Unratable
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, bill_of, estimate_of, with_stored
from tests.towns import TOWN_RATES, town_bill, town_estimate

LAST_YEAR, LAST_MONTH = date(2024, 11, 15), date(2025, 10, 15)
ELECTRIC, GAS, WATER, _ = HOME
HOUSEHOLD = estimate_of(*HOME, charges=HOME_CHARGES)
LESS = {0: {"kwh": "800"}, 1: {"therms": "30"}, 2: {"ccf": "4"}, 3: {"ccf": "4"}}


def paper(total=None, days=None, **by_utility):
    amounts = {utility: Decimal(amount) for utility, amount in by_utility.items()}
    return PaperBill(None if total is None else Decimal(total), amounts, days)


def brought(this=None, earlier=None, day=LAST_YEAR, usage=None, charges=None):
    return Brought(this or paper(), earlier or paper(), Then(day, usage or {}, charges or {}))


def why(estimate, this=None, earlier=None, rates=RATES, **then):
    return find_reasons(estimate, rate(estimate, rates), rates, brought(this, earlier, **then))


def parts(reasons):
    return {" ".join(part.causes): part.amount for part in reasons.parts}


def cost(*services, day="2025-11-15", **charges):
    return bill_of(*services, day=day, charges={**HOME_CHARGES, **charges}).total


def one(service, **keys):
    return estimate_of(service, **{"charges": HOME_CHARGES, **keys})


def test_two_totals_and_this_months_usage_are_enough():
    reasons = why(HOUSEHOLD, paper("340"), paper("210"))
    rates = cost(ELECTRIC, GAS) - cost(ELECTRIC, GAS, day="2024-11-15")
    assert (reasons.difference, reasons.overage) == (130, Decimal("37.99"))
    assert parts(reasons) == {"rates": rates, "use rates supply": Decimal("92.01") - rates}
    assert reasons.without_rates == ("water", "wastewater")
    assert (reasons.assumed, reasons.by_remainder) == ((), ("use", "rates", "supply"))


def test_each_cause_where_all_is_known():
    before = cost({**ELECTRIC, "kwh": 800}, day="2024-11-15", supply_small="0.085")
    reasons = why(
        one(ELECTRIC), paper("182.79", 36), paper(before, 30), usage=LESS, charges={"supply_small": "0.085"}
    )
    assert parts(reasons) == {
        "days": cost(ELECTRIC) - cost({**ELECTRIC, "kwh": 1000}),
        "use": cost({**ELECTRIC, "kwh": 1000}) - cost({**ELECTRIC, "kwh": 800}),
        "rates": cost({**ELECTRIC, "kwh": 800}) - cost({**ELECTRIC, "kwh": 800}, day="2024-11-15"),
        "supply": 8,
    }
    assert (reasons.overage, reasons.by_remainder, reasons.without_rates) == (0, (), ())


def test_the_one_cause_that_is_not_known_takes_what_is_left():
    before = cost({**ELECTRIC, "kwh": 800}, day="2024-11-15", supply_small="0.085")
    reasons = why(one(ELECTRIC), earlier=paper(before), usage=LESS)
    assert (parts(reasons)["supply"], reasons.by_remainder) == (8, ("supply",))
    reasons = why(one(WATER), earlier=paper("14.80"), day=LAST_MONTH)
    assert parts(reasons) == {"use": Decimal("3.86")}


def test_an_earlier_amount_that_its_own_usage_does_not_give():
    before = cost({**WATER, "ccf": 4}) + 5
    reasons = why(one(WATER), earlier=paper(before), day=LAST_MONTH, usage={0: {"ccf": 4}})
    assert parts(reasons)[""] == -5


def test_amounts_by_utility_tell_more_apart_and_leave_the_rest_out():
    electric = cost({**ELECTRIC, "kwh": 800}, day="2024-11-15", supply_small="0.085")
    this = paper("999", electric="190.79")
    reasons = why(HOUSEHOLD, this, paper(electric=electric, water="12"), usage=LESS)
    assert (reasons.utilities, reasons.after) == (("electric", "water"), Decimal("209.45"))
    assert (reasons.overage, parts(reasons)["supply"]) == (8, 8)
    assert list(parts(reasons)) == ["use", "rates", "supply"]


def test_a_total_beside_some_utilities_amounts_compares_the_whole_bill():
    before = cost({**ELECTRIC, "kwh": 800}, day="2024-11-15", supply_small="0.085")
    reasons = why(HOUSEHOLD, earlier=paper("210", electric=before), usage={0: LESS[0]})
    assert (reasons.before, len(reasons.utilities), parts(reasons)["supply"]) == (210, 4, 8)


def test_other_items_count_in_a_whole_bill_and_are_taken_to_be_the_same():
    items = [{"label": "Light", "amount": 9}, {"label": "Deposit", "amount": 150, "one_time": True}]
    estimate = estimate_of(WATER, HOME[3], other_items=items)
    whole = why(estimate, paper("59.28"), paper(water="18.66", wastewater="31.62"), day=LAST_MONTH)
    assert (whole.before, whole.overage, whole.parts) == (Decimal("59.28"), 0, ())
    assert why(estimate, earlier=paper(water="18.66"), day=LAST_MONTH).after == Decimal("18.66")


def test_with_no_earlier_amount_what_is_not_known_is_taken_to_be_the_same():
    reasons = why(one(ELECTRIC), usage=LESS)
    assert reasons.before == cost({**ELECTRIC, "kwh": 800}, day="2024-11-15")
    assert (reasons.assumed, reasons.by_remainder) == (("supply",), ())


def test_a_bill_with_no_supply_charge_set_still_has_its_new_rates():
    estimate = estimate_of(ELECTRIC, WATER)
    reasons = why(estimate, paper("340", water="20.66"), paper("210"), usage={0: LESS[0]})
    rates = cost({**ELECTRIC, "kwh": 800}) - cost({**ELECTRIC, "kwh": 800}, day="2024-11-15")
    assert (reasons.overage, parts(reasons)) == (2, {"rates": rates, "use rates supply": 128 - rates})
    assert why(estimate, earlier=paper("210")) is None


def test_unpriced_use_that_has_not_changed_is_no_cause():
    same = why(
        estimate_of(ELECTRIC),
        paper(electric="200"),
        paper(electric="190"),
        day=LAST_MONTH,
        usage={0: {"kwh": 1200}},
    )
    assert parts(same) == {"supply": 10}
    longer = why(estimate_of(ELECTRIC), paper("200", 33), paper("190", 30), day=LAST_MONTH)
    assert parts(longer) == {"days use supply": 10}


def test_a_charge_that_only_the_newer_sheet_has_and_is_not_set_hides_the_rates():
    service = {"code": "3E", "dth": 900, "contract_dth": 40}
    charges = {name: value for name, value in ALL_CHARGES.items() if name != "dimp"}
    reasons = why(estimate_of(service, charges=charges), paper("9000"), paper("8000"), day=date(2010, 1, 15))
    assert parts(reasons) == {"use rates supply": 1000}


def test_stored_charges_are_used_unless_one_figure_serves_both_bills():
    both = with_stored(m2025_10={"supply_small": "0.09"}, m2025_11={"supply_small": "0.095"})
    reasons = why(estimate_of(ELECTRIC), rates=both, day=LAST_MONTH)
    assert (parts(reasons), reasons.assumed) == ({"supply": 6}, ("use",))
    carried = with_stored(m2025_10={"supply_small": "0.09"})
    assert why(estimate_of(ELECTRIC), rates=carried, day=LAST_MONTH).assumed == ("use", "supply")
    typed_alike = why(one(ELECTRIC), day=LAST_MONTH, charges={"supply_small": "0.095"})
    assert typed_alike.assumed == ("use",)


def test_one_earlier_charge_counts_although_another_is_not_known():
    reasons = why(one(GAS), day=LAST_MONTH, charges={"gas_supply": "0.70"})
    assert (parts(reasons), reasons.assumed) == ({"supply": Decimal("4.50")}, ("use", "supply"))


def test_the_weather_adjustment_is_supply_and_a_commodity_rate_is_a_rate():
    winter = one(GAS, day="2026-01-15", charges={**HOME_CHARGES, "weather_normalization": "0.10"})
    assert parts(why(winter, day=date(2025, 12, 15), charges=HOME_CHARGES)) == {"supply": Decimal("4.50")}
    summer = one(GAS, day="2026-07-15")
    charges = {**HOME_CHARGES, "weather_normalization": "0.10"}
    assert parts(why(summer, day=date(2026, 1, 15), charges=charges)) == {"supply": Decimal("-4.50")}
    dearer = one(WATER, charges={"water_commodity": "1.68"})
    assert parts(why(dearer, day=LAST_MONTH)) == {"rates": 6}


def test_sales_tax_is_taken_to_be_the_same():
    taxed = one({**ELECTRIC, "taxable": True}, charges={**HOME_CHARGES, "sales_tax_percent": "7"})
    reasons = why(taxed, day=LAST_MONTH, charges={"supply_small": "0.085"})
    assert (parts(reasons), reasons.assumed) == ({"supply": Decimal("12.84")}, ("use",))


def test_rates_that_are_not_confirmed_are_not_said_to_be_unchanged():
    later = one(WATER, day="2027-11-15")
    assert why(later, day=date(2026, 11, 15)).assumed == ("use", "rates")
    assert why(later, day=date(2026, 9, 15)).assumed == ("use",)
    assert [each.kind for each in why(one(ELECTRIC)).doubts] == ["rates_unconfirmed"]
    assert "rates" not in why(one(ELECTRIC)).assumed


def test_supply_is_a_cause_only_where_there_is_a_supply_charge():
    assert why(one(WATER)).assumed == ("use", "rates")
    assert why(one(WATER, charges={"water_commodity": "0.75"})).assumed == ("use", "rates")
    assert why(one(ELECTRIC), day=date(2020, 1, 1)).assumed == ("use", "rates", "supply")


def test_demand_does_not_grow_with_the_days():
    plant = {"code": "2E", "kwh": 60000, "kw": 150}
    estimate = estimate_of(plant, charges={"supply_2e": "0.07"})
    reasons = why(estimate, paper(days=36), paper(days=30), day=LAST_MONTH)
    assert parts(reasons) == {
        "days": cost(plant, supply_2e="0.07") - cost({**plant, "kwh": 50000}, supply_2e="0.07")
    }
    assert "use" in why(estimate, day=LAST_MONTH, usage={0: {"kwh": 50000}}).assumed
    assert why(estimate, paper(days=36), day=LAST_MONTH).parts == ()


def test_a_usage_that_was_only_estimated_is_not_reasoned_from():
    estimate = one(ELECTRIC)
    guessed = replace(estimate.services[0], estimated={"kwh": frozenset([THE_BILL])})
    estimate = replace(estimate, services=(guessed,))
    assert parts(why(estimate, paper("340"), paper("210"))) == {"use rates supply": 130}
    assert list(metered_uses(estimate, RATES, brought())) == []


def test_one_estimated_meter_of_two_is_enough_to_leave_their_utility_unexplained():
    estimate = estimate_of(ELECTRIC, ELECTRIC, charges=HOME_CHARGES)
    read, other = estimate.services
    estimate = replace(estimate, services=(read, replace(other, estimated={"kwh": frozenset([THE_BILL])})))
    assert parts(why(estimate, paper("340"), paper("210"))) == {"use rates supply": 130}


def test_the_earlier_usage_of_one_meter_of_two_counts_and_its_slips_are_questioned():
    two = estimate_of(WATER, WATER)
    assert parts(why(two, day=LAST_MONTH, usage={1: {"ccf": 4}})) == {"use": Decimal("3.86")}
    assert [each.kind for each in why(two, usage={1: {"ccf": 5000}}).doubts] == ["likely_slip"]


def test_earlier_usage_that_needs_a_charge_that_is_not_set_is_not_priced():
    reasons = why(one(ELECTRIC), day=LAST_MONTH, usage={0: {"kwh": 800, "kwh_exported": 100}})
    assert (reasons.parts, "use" in reasons.assumed) == ((), True)


def test_one_charge_carried_forward_to_both_bills_does_not_hide_a_change_in_another():
    rates = with_stored(m2026_06={"gas_supply": "0.70", "dimp": "0.02"}, m2026_07={"gas_supply": "0.80"})
    reasons = why(estimate_of(GAS, day="2026-07-15"), rates=rates, day=date(2026, 6, 15))
    assert (parts(reasons), reasons.assumed) == ({"supply": Decimal("4.50")}, ("use",))


def test_a_towns_summer_price_counts_among_its_rates():
    july, may = town_estimate(day="2026-07-15"), date(2026, 5, 15)
    reasons = why(july, rates=TOWN_RATES, day=may, charges={"power_cost": "0.06"})
    assert parts(reasons) == {"rates": town_bill(day="2026-07-15").total - town_bill(day=str(may)).total}


@pytest.mark.parametrize(
    ("then", "field", "index"),
    [
        ({"usage": {2: {"ccf": "x"}}}, "ccf", 2),
        ({"charges": {"dimp": "x"}}, "dimp", 0),
        ({"day": date(2025, 11, 15)}, "date", 0),
    ],
)
def test_what_cannot_be_read_of_the_earlier_bill_is_refused_by_its_box(then, field, index):
    with pytest.raises(Unratable) as refusal:
        why(HOUSEHOLD, **then)
    assert [(each.field, each.index) for each in refusal.value.problems] == [(field, index)]


def test_anything_of_an_earlier_bill_is_something_to_compare_with():
    assert not brought(paper("340", 30), usage={0: {"kwh": " "}}).has_earlier_bill
    assert replace(brought(), is_dated=True).has_earlier_bill
    for each in (
        brought(earlier=paper("0")),
        brought(earlier=paper(gas="1")),
        brought(paper(days=33), paper(days=30)),
        brought(usage=LESS),
        brought(charges=HOME_CHARGES),
    ):
        assert each.has_earlier_bill


def test_each_meter_has_its_use_on_both_bills():
    lights = {"code": "2L", "lamps": {"low_standard": 1}}
    uses = metered_uses(estimate_of(*HOME, lights), RATES, brought(usage={0: LESS[0], 3: LESS[3]}))
    assert list(uses) == [
        Use("electric", "kWh", 1200, 800),
        Use("gas", "therms", 45, None),
        Use("water", "ccf", 6, None),
    ]


@pytest.mark.parametrize(
    ("utility", "now", "before", "days", "leaks"),
    [
        ("water", 6, 3, None, True),
        ("water", 11, 6, None, False),
        ("water", 4, 2, None, False),
        ("water", 12, 6, 33, False),
        ("water", 11, 6, 27, True),
        ("water", 60, None, None, False),
        ("gas", 60, 6, None, False),
    ],
)
def test_a_leak_at_least_doubles_the_daily_water(utility, now, before, days, leaks):
    assert may_leak(Use(utility, "ccf", now, before), brought(paper(days=days), paper(days=30))) is leaks


AMOUNTS = st.decimals(-50, 900, places=2)
PAPERS = st.builds(
    PaperBill,
    st.none() | AMOUNTS,
    st.dictionaries(st.sampled_from(["electric", "gas", "water", "wastewater"]), AMOUNTS),
    st.none() | st.integers(1, 99),
)
CHARGES = st.dictionaries(st.sampled_from(sorted(HOME_CHARGES)), st.decimals(0, 1, places=4))


@settings(max_examples=120, derandomize=True, deadline=None)
@given(
    PAPERS,
    PAPERS,
    st.dates(date(2023, 1, 1), date(2026, 1, 14)),
    st.dictionaries(st.integers(0, 3), st.integers(0, 2000)),
    CHARGES | st.just(HOME_CHARGES),
    CHARGES,
)
def test_the_parts_add_up_to_the_difference_to_the_cent(this, earlier, day, used, charges, old_charges):
    estimate = estimate_of(*HOME, day="2026-01-15", other_items=[{"label": "Light", "amount": "9.10"}])
    estimate = replace(estimate, charges=charges)
    usage = {index: dict.fromkeys(LESS[index], figure) for index, figure in used.items()}
    reasons = why(estimate, this, earlier, day=day, usage=usage, charges=old_charges)
    if reasons is None:
        assert not rate(estimate, RATES).complete
        return
    amounts = [reasons.overage, *(part.amount for part in reasons.parts)]
    assert sum(amounts) == reasons.difference
    assert all(amount == round(amount, 2) for amount in amounts)
    assert sum(len(part.causes) > 1 for part in reasons.parts) <= 1
    if earlier.total is not None:
        assert reasons.before == earlier.total
        assert this.total in (None, reasons.after)


def test_a_year_before_a_leap_day():
    assert [year_before(date(2028, 2, day)) for day in (15, 29)] == [date(2027, 2, 15), date(2027, 2, 28)]
