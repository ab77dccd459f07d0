"""Which current charges are questioned, and how long a stored one lasts. Every value is made up."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.rating.charges.current import (
    doubts,
    likely_meant,
    likely_slip,
    read_charge,
    stored_charge,
    unconfirmed_slips,
)
from tests.support import HOME, RATES, bill_of, notices, with_stored

CHARGES = RATES.catalog.charges
NOVEMBER = date(2025, 11, 1)


def test_a_percentage_may_be_100_and_only_the_weather_may_be_a_credit():
    assert read_charge(CHARGES["sales_tax_percent"], "100") == 100
    assert read_charge(CHARGES["contract_demand_supply"], "101") == 101
    assert read_charge(CHARGES["weather_normalization"], "-0.05") == Decimal("-0.05")


@pytest.mark.parametrize(
    ("name", "value", "ending"),
    [
        ("supply_small", "0.5", None),
        ("supply_small", "0.01", None),
        ("supply_small", "0.95", "unusually high. Did you mean $0.095 per kWh?"),
        ("supply_small", "0.0095", "unusually low. Did you mean $0.095 per kWh?"),
        ("supply_small", "0.00095", "unusually low. Did you mean $0.095 per kWh?"),
        ("supply_small", "950", "unusually high."),
        ("supply_small", "0", "unusually low."),
        ("dimp", "0", None),
        ("dimp", "2", "unusually high. Did you mean $0.02 per therm?"),
        ("weather_normalization", "-5", "per therm?"),
        ("sales_tax_percent", "0", None),
        ("sales_tax_percent", "0.07", "unusually low. Did you mean 7%?"),
        ("sales_tax_percent", "70", "unusually high. Did you mean 7%?"),
    ],
)
def test_a_slipped_decimal_point_is_questioned(name, value, ending):
    question = likely_slip(CHARGES[name], Decimal(value))
    assert question.endswith(ending) if ending else question is None


def test_a_charge_with_only_a_lower_bound_has_a_guess_too():
    charge = replace(CHARGES["supply_small"], slip_above=None)
    assert likely_meant(charge, Decimal("0.00095")) == Decimal("0.095")


@pytest.mark.parametrize(
    ("name", "last", "value", "jumps"),
    [
        ("gas_supply", "0.80", "1.19", False),
        ("gas_supply", "0.80", "1.20", True),
        ("gas_supply", "0.80", "0.41", False),
        ("gas_supply", "0.80", "0.40", True),
        ("dimp", "0", "0.02", False),
        ("weather_normalization", "0.01", "0.5", False),
        ("true_up", "-0.01", "0.099", False),
        ("true_up", "-0.01", "0.1", True),
    ],
)
def test_a_jump_from_last_month_is_questioned(name, last, value, jumps):
    true_up = replace(CHARGES["weather_normalization"], when_unset="required")
    catalog = replace(RATES.catalog, charges={**CHARGES, "true_up": true_up})
    rates = replace(with_stored(m2025_10={name: last}), catalog=catalog)
    assert ["would jump" in each for each in doubts(rates, name, NOVEMBER, Decimal(value))] == [True] * jumps


def test_a_first_value_is_compared_with_the_one_that_it_corrects():
    rates = with_stored(m2025_11={"gas_supply": "0.80"})
    assert doubts(rates, "gas_supply", NOVEMBER, Decimal("1.80")) == [
        "Gas supply would jump from $0.80 per therm to $1.80 per therm."
    ]
    assert doubts(RATES, "gas_supply", NOVEMBER, Decimal("1.80")) == []


def test_a_stored_slip_is_questioned_until_that_very_value_is_confirmed():
    rates = with_stored(m2025_10={"supply_small": "0.950"})
    for confirmed, count in (("0.95", 0), ("0.9", 1)):
        office = replace(rates, confirmed_charges={"2025-10 supply_small": confirmed})
        asked = notices(bill_of(HOME[0], rates=office), "likely_slip")
        assert ["It is stored for October 2025." in each for each in asked] == [True] * count
        assert len(unconfirmed_slips(office)) == count


def test_this_months_value_is_not_said_to_be_carried_forward():
    bill = bill_of(HOME[0], rates=with_stored(m2025_11={"supply_small": "0.09"}))
    assert (bill.complete, bill.notices) == (True, ())


@pytest.mark.parametrize(
    ("name", "month", "keys", "lasts"),
    [
        ("water_commodity", "m2025_10", {}, True),
        ("water_commodity", "m2025_09", {}, False),
        ("water_commodity", "m2025_09", {"sheet_date": date(2025, 9, 30)}, True),
        ("water_commodity", "m2025_11", {}, True),
        ("water_commodity", "m2025_11", {"sheet_date": date(2025, 12, 1)}, False),
        ("dimp", "m2024_10", {}, False),
        ("dimp", "m2024_10", {"year_start": date(2025, 10, 15)}, True),
    ],
)
def test_how_long_a_stored_value_lasts(name, month, keys, lasts):
    found = stored_charge(with_stored(**{month: {name: "0.4"}}), name, date(2025, 11, 15), **keys)
    assert found.value == (Decimal("0.4") if lasts else None)
