from datetime import date
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bill_estimator.checking.implied.best_price import (
    best_price,
    is_unlikely_by_chance,
    places,
    shortest_price,
    span,
    within,
)
from bill_estimator.figures import cents
from tests.checking.exports import CHARGES, JUNE, billed, causes, implied, off_by, passed_off, storing

PRICES = st.decimals(-2, 2, places=4)
QUANTITIES = st.decimals(-5000, 5000, places=1).filter(bool)


def homes(price, count=40, day=date(2025, 11, 15), seed=0):
    sizes = Random(seed).sample(range(200, 3000), count)
    return [billed("2A", day, {"supply_small": price}, kwh=kwh) for kwh in sizes]


def gas(day=JUNE, **charges):
    return [billed("3A", day, {**CHARGES, **charges}, therms=used) for used in range(7, 300, 11)]


def support(checked):
    return [(len(each.bills), each.out_of, each.confirmed) for each in checked.implied]


@given(QUANTITIES, PRICES, st.integers(-1, 1), st.decimals(-9, 9, places=3))
def test_a_span_holds_exactly_the_prices_that_round_to_the_amount(quantity, price, off, besides):
    amount = cents(quantity * price + besides) + Decimal(off).scaleb(-2)
    low, high = span(amount, quantity, besides)
    fits = [
        cents(quantity * Decimal(each).scaleb(-8) + besides) == amount
        for each in (low - 1, low, high, high + 1)
    ]
    assert fits == [False, True, True, False]


@given(
    st.lists(st.tuples(st.integers(1, 60), st.integers(-1, 1)), min_size=1, max_size=6), st.integers(1, 300)
)
def test_the_best_price_fits_the_most_and_is_the_shortest_such(bills, thousandths):
    price = Decimal(thousandths).scaleb(-3)
    spans = [span(cents(used * price) + Decimal(off).scaleb(-2), Decimal(used)) for used, off in bills]
    best = best_price(spans, signed=True)

    def merit(figure):
        return sum(within(figure, spans)), -places(figure)

    duplicates = [Decimal(each).scaleb(-3) for each in range(320)] + [
        Decimal(low).scaleb(-8) for low, _ in spans
    ]
    assert merit(best) >= max(map(merit, duplicates))


@pytest.mark.parametrize("price", ["0.1", "0.095", "0.09513", "0.087654"])
def test_a_few_odd_bills_do_not_move_it(check, price):
    rows = homes(price, 200)
    odd = [off_by(rows[at], amount) for at, amount in enumerate(("0.01", "-0.01", "25", "-60", "9000"))]
    huge = off_by(billed("2B", charges={"supply_small": price}, kwh=950_000), "0.02")
    checked = check([*odd, huge, *rows[5:]])
    assert (implied(checked), support(checked)) == ({"supply_small": price}, [(195, 201, True)])
    assert not checked.agreeing


def test_among_a_few_large_bills_a_cent_adds_no_digits():
    sizes = [Decimal(size) for size in (11_000, 22_000, 30_000, 90_000)]
    amounts = [cents(size * Decimal("0.0927")) for size in sizes]
    amounts[-1] -= Decimal("0.01")
    spans = list(map(span, amounts, sizes))
    assert all(within(Decimal("0.0926999"), spans))
    assert best_price(spans) == Decimal("0.0927")


def test_a_stored_value_stands_while_half_the_bills_agree_with_it(check):
    stored = storing({"supply_small": "0.095"})
    checked = check(homes("0.095", 10) + homes("0.10123", 10, seed=1), stored)
    assert implied(checked) == {}
    assert set(causes(checked).values()) == {"Small general supply at $0.10123 per kWh"}
    assert implied(check(homes("0.095", 10) + homes("0.10123", 11, seed=1), stored)) == {
        "supply_small": "0.10123"
    }


def test_one_bill_fills_a_gap_with_a_warning_but_overturns_nothing(check):
    assert support(check(homes("0.095", 1))) == [(1, 1, False)]
    assert implied(check(homes("0.095", 1), storing({"supply_small": "0.09"}))) == {}
    assert implied(check(homes("0.095", 1) + homes("0.2", 1, seed=1))) == {}


def test_a_fee_on_every_bill_is_no_supply_charge(check):
    sewers = [billed("5A", charges={}, ccf=used) for used in (4, 9, 15, 20, 31, 44)]
    checked = check(
        [off_by(row, "2.75") for row in homes("0.095") + sewers], storing({"supply_small": "0.095"})
    )
    assert implied(checked) == {}
    assert set(causes(checked).values()) == {"a fixed $2.75 more"}


def test_each_month_has_its_own_and_a_value_carried_forward_may_be_right(check):
    october, december = date(2025, 10, 9), date(2025, 12, 9)
    rows = homes("0.09", day=october) + homes("0.09") + homes("0.0975", day=december)
    checked = check(rows, storing({"supply_small": "0.09"}, october))
    (found,) = checked.implied
    assert (found.month, found.value, found.in_force) == (
        date(2025, 12, 1),
        Decimal("0.0975"),
        Decimal("0.09"),
    )
    assert len(checked.agreeing) == 80


def test_charges_on_the_same_therms_are_given_as_a_sum(check):
    assert implied(check(gas())) == {"gas_supply + dimp": "0.8339"}
    assert implied(check(gas(gas_supply="0.9"), storing(CHARGES, JUNE))) == {"gas_supply + dimp": "0.9213"}


def test_a_part_that_the_office_enters_leaves_the_other(check):
    checked = check(gas(), storing({"dimp": "0.0213"}, JUNE))
    assert (implied(checked), checked.implied[0].resting_on) == ({"gas_supply": "0.8126"}, ("dimp",))
    carried = storing({"gas_supply": "0.7"}, JUNE.replace(month=5), storing({"dimp": "0.0213"}, JUNE))
    assert implied(check(gas(), carried)) == {"gas_supply": "0.8126"}


def test_one_transport_bill_is_too_little_to_split_the_homes_sum(check):
    odd = off_by(billed("3G", JUNE, dth=10_000), "100")
    assert implied(check([*gas(), odd])) == {"gas_supply + dimp": "0.8339", "dimp": "0.0223"}


def test_a_charge_per_therm_counts_ten_times_in_a_sum_per_dekatherm(check):
    checked = check([billed("3D", dth=used) for used in (1201, 2750, 8033)])
    assert implied(checked) == {"system_gas_price + cgt_interruptible + sng_interruptible + dimp": "5.313"}
    assert checked.implied[0].times == (1, 1, 1, 10)


def test_time_of_use_prices_need_bills_of_different_shapes(check):
    def bill(on, shoulder, off):
        return billed("2F", on_peak_kwh=on, shoulder_kwh=shoulder, off_peak_kwh=off, on_peak_kw=40)

    assert implied(check([bill(4 * size, 2 * size, 7 * size) for size in range(500, 510)])) == {}
    chance = Random(1)
    rows = [bill(*(chance.randint(500, 9000) for _ in range(3))) for _ in range(7)]
    assert implied(check(rows[:3])) == {}
    names = ("supply_on_peak", "supply_shoulder", "supply_off_peak")
    assert implied(check([off_by(rows[0], "40"), *rows[1:]])) == {name: CHARGES[name] for name in names}


def test_an_optional_charge_that_is_not_set_is_found_and_is_not_called_zero(check):
    rows = [billed("2E", kwh=kwh, kw=kw) for kwh, kw in ((41_003, 180), (9_870, 61), (30_555, 95))]
    checked = check(rows, storing({"supply_2e": "0.0801"}))
    assert (implied(checked), checked.implied[0].in_force) == ({"supply_demand_2e": "3.15"}, None)


def test_solar_credits_that_stop_at_the_cap_tell_nothing_against_the_rest(check):
    solar = [
        billed("2A", kwh=kwh, kwh_exported=sent)
        for kwh, sent in ((900, 411), (750, 1290), (50, 2000), (9, 800))
    ]
    assert implied(check(homes("0.09513") + solar)) == {
        "supply_small": "0.09513",
        "net_metering_credit": "0.0342",
    }


def test_taxed_bills_give_the_tax_and_then_bear_out_the_supply(check):
    rows = [billed("2C", kwh=kwh, taxable=at > 1) for at, kwh in enumerate(range(1013, 9000, 997))]
    for rates in (storing({}), storing({"supply_medium": "0.08", "sales_tax_percent": "6"})):
        checked = check(rows, rates)
        assert implied(checked) == {"supply_medium": "0.0887", "sales_tax_percent": "7"}
        assert support(checked) == [(9, 9, True), (7, 7, True)]


def test_tax_that_the_export_does_not_mark_is_not_taken_for_supply(check):
    rows = [passed_off(billed("2C", kwh=kwh, taxable=True), taxable=None) for kwh in range(1013, 9000, 997)]
    assert implied(check(rows)) == {}
    checked = check(rows, storing({"supply_medium": "0.0887"}))
    assert (implied(checked), set(causes(checked).values())) == ({}, {"sales tax of 7%"})


def test_scattered_differences_are_seldom_given_a_cause(check):
    chance = Random(3)
    rows = [off_by(row, Decimal(chance.randint(2, 4000)) / 100) for row in homes("0.095", 300)]
    checked = check(rows, storing({"supply_small": "0.095"}))
    assert implied(checked) == {}
    assert sum(cause is not None for cause in causes(checked).values()) < 20


def test_a_bill_that_needs_two_implied_charges_is_given_both_as_its_cause(check):
    real = {**CHARGES, "supply_2e": "0.0855", "supply_demand_2e": "4.2"}
    sizes = Random(0)
    rows = [
        billed("2E", charges=real, kwh=sizes.randrange(9000, 60000), kw=sizes.randrange(60, 190))
        for _ in range(20)
    ]
    (cause,) = set(causes(check(rows, storing(CHARGES))).values())
    assert "$0.0855 per kWh" in cause
    assert "$4.20 per kW" in cause


@pytest.mark.parametrize(
    ("amount", "quantity", "fitting"),
    [
        ("1", 1, (99_500_000, 100_499_999)),
        ("0", 1, (-499_999, 499_999)),
        ("1", -1, (-100_499_999, -99_500_000)),
    ],
)
def test_half_a_cent_belongs_to_the_amount_that_is_further_from_zero(amount, quantity, fitting):
    assert span(Decimal(amount), Decimal(quantity)) == fitting


@pytest.mark.parametrize(
    ("fitting", "price"),
    [((-9, -1), None), ((-9, 0), "0"), ((7, 7), "7e-8"), ((3, 7), "5e-8"), ((10, 13), "1e-7"),
     ((7, 10), "1e-7"), ((110, 190), "1.5e-6"), ((111, 119), "1.15e-6")],
)  # fmt: skip
def test_a_price_is_the_shortest_that_fits_then_the_middle_one_and_never_negative(fitting, price):
    assert shortest_price(fitting) == best_price([fitting]) == (price and Decimal(price))


@pytest.mark.parametrize(
    ("both", "longer_only", "longer", "wins"),
    [(39, 1, "0.101", False), (38, 2, "0.101", True), (39, 1, "0.11", True), (18, 1, "0.10001", True),
     (3, 1, "0.100001", True), (3, 1, "0.1000001", False), (1, 1, "0.1000001", True)],
)  # fmt: skip
def test_more_digits_must_gain_more_than_a_bill_or_two(both, longer_only, longer, wins):
    short, long = (int(Decimal(each).scaleb(8)) for each in ("0.1", longer))
    assert best_price([(short, long)] * both + [(long, long)] * longer_only) == Decimal(
        longer if wins else "0.1"
    )


@pytest.mark.parametrize(("price", "least"), [("0.1", 20), ("0.09", 20), ("0.095", 200)])
def test_a_price_is_no_chance_where_its_last_digit_is_worth_twenty_cents(price, least):
    found = [is_unlikely_by_chance(Decimal(price), Decimal(used)) for used in (least - 1, least, -least)]
    assert found == [False, True, True]


@pytest.mark.parametrize(("odd", "found"), [(4, {"supply_small": "0.095"}), (5, {})])
def test_a_charge_that_is_not_set_needs_a_third_of_its_bills(check, odd, found):
    rows = homes("0.095", 2 + odd)
    rows[2:] = [off_by(row, f"{at * at}.13") for at, row in enumerate(rows[2:], 2)]
    assert implied(check(rows)) == found


@pytest.mark.parametrize(("kwh", "found"), [(2000, [(2, 2, False)]), (100, [])])
def test_bills_of_one_size_overturn_a_stored_charge_only_with_a_round_figure(check, kwh, found):
    rows = [billed("2A", charges={"supply_small": "0.095"}, kwh=kwh)] * 2
    assert support(check(rows, storing({"supply_small": "0.09"}))) == found


def taxed_sewers(*percents):
    return [
        billed("5A", charges={"sales_tax_percent": percent}, ccf=used, taxable=True)
        for used, percent in enumerate(percents, 11)
    ]


@pytest.mark.parametrize(
    ("percents", "found"), [("7", [(1, 1, False)]), ("775", [(2, 3, True)]), ("7756", [])]
)
def test_the_tax_needs_most_of_the_taxed_bills_and_two_to_confirm_it(check, percents, found):
    assert support(check(taxed_sewers(*percents))) == found


def test_one_bill_overturns_no_stored_tax_and_no_tax_is_above_the_bill(check):
    assert implied(check(taxed_sewers("7"), storing({"sales_tax_percent": "6"}))) == {}
    assert implied(check([off_by(row, row["Amount billed"] * 2) for row in taxed_sewers(0, 0)])) == {}


def test_bills_that_needed_the_tax_to_show_their_supply_then_bear_the_tax_out(check):
    rows = [billed("2C", kwh=kwh, taxable=True) for kwh in (1013, 2890, 4100)]
    checked = check([*taxed_sewers(7, 7), *rows])
    assert (implied(checked), support(checked)) == (
        {"supply_medium": "0.0887", "sales_tax_percent": "7"},
        [(5, 5, True), (3, 3, True)],
    )


def test_a_solar_bill_whose_credit_is_stored_bears_out_the_supply(check):
    rows = [*homes("0.09513", 5), billed("2A", kwh=900, kwh_exported=411)]
    assert support(check(rows, storing({"net_metering_credit": "0.0342"}))) == [(6, 6, True)]


def test_a_solar_bill_at_the_cap_fits_the_credit_that_the_others_give(check):
    rows = [billed("2A", kwh=kwh, kwh_exported=sent) for kwh, sent in ((900, 411), (750, 290), (9, 8000))]
    assert support(check(rows, storing({"supply_small": "0.09513"}))) == [(3, 3, True)]


def test_a_charge_per_therm_that_is_found_on_dekatherms_is_given_per_therm(check):
    stored = storing({name: value for name, value in CHARGES.items() if name != "dimp"})
    assert implied(check([billed("3D", dth=used) for used in (1201, 2750)], stored)) == {"dimp": "0.0213"}


def test_an_optional_charge_that_is_stored_as_zero_is_called_zero(check):
    rows = [billed("2E", kwh=kwh, kw=kw) for kwh, kw in ((41_003, 180), (9_870, 61), (30_555, 95))]
    (found,) = check(rows, storing({"supply_2e": "0.0801", "supply_demand_2e": "0"})).implied
    assert (found.value, found.in_force) == (Decimal("3.15"), 0)


def test_a_stored_supply_that_half_the_homes_bear_out_is_kept_for_the_solar_bills(check):
    solar = [billed("2A", kwh=kwh, kwh_exported=sent) for kwh, sent in ((900, 411), (750, 290))]
    right, odd = homes("0.09513", 2)
    checked = check([right, off_by(odd, "7.13"), *solar], storing({"supply_small": "0.09513"}))
    assert implied(checked) == {"net_metering_credit": "0.0342"}
