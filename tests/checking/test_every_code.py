"""A made-up export of every code gives exactly the errors planted in it, and the charges that made it."""

from decimal import Decimal

import pytest

from tests.checking.exports import (
    CHARGES,
    JUNE,
    NOVEMBER,
    RATES,
    billed,
    causes,
    every_code,
    implied,
    off_by,
    passed_off,
    storing,
)
from tests.support import DPU

SUMS = {
    "system_gas_price + cgt_interruptible + sng_interruptible": "5.1",
    "system_gas_price + cgt_firm + sng_firm": "4.7",
}
SINGLE = {name: value for name, value in CHARGES.items() if not any(name in each for each in SUMS)}


def planted(day):
    """Each row with the cause that it should be given."""
    other = {**CHARGES, "supply_small": "0.10247"}
    another_supply = "Small general supply at $0.10247 per kWh"
    return [
        *((billed("2A", day, other, kwh=kwh), another_supply) for kwh in (613, 1877)),
        *((off_by(billed("3A", day, therms=used), "2.37"), "a fixed $2.37 more") for used in (31, 88)),
        (off_by(billed("2L", day, lamps={"low_standard": 2}), "-15"), "a fixed $15.00 less"),
        (passed_off(billed("2C", day, kwh=4321, taxable=True), taxable=None), "sales tax of 7%"),
        (passed_off(billed("3B", day, therms=777), taxable="Y"), "no sales tax"),
        (passed_off(billed("4A", day, ccf=9, tap="1"), tap="3/4"), "Tap size 1″"),
        (passed_off(billed("4D", day, ccf=7, tap="3/4"), code="4A"), "the location “Outside city” (Code 4D)"),
        (passed_off(billed("5A", day, ccf=7), code="5D"), "the location “Inside city” (Code 5A)"),
        (passed_off(billed("5B", day, ccf=30, monitor_grease=True), monitor_grease=None),
         "“Grease, oil and sand are monitored” ticked"),
        (passed_off(billed("5D", day, ccf=31, winter_average_ccf="18.5"), winter_average_ccf=None),
         "Winter average 18.5 ccf"),
        (passed_off(billed("2E", day, kwh=9001, kw=80, contract_kw=173), contract_kw=None),
         "Contract demand 173 kW"),
        (passed_off(billed("5E", day, ccf=31, units=3), units=None), "Units 3"),
        (off_by(billed("3D", day, dth=1501), "-330"), "a charge that is waived beside Code 3E"),
        (off_by(billed("2A", day, kwh=1033), "0.01"), "a cent of rounding"),
        (off_by(billed("5A", day, ccf=5), "-0.01"), "a cent of rounding"),
        (off_by(billed("2H", day, kwh=91_234, kw=400), "1234.57"), None),
    ]  # fmt: skip


def export_with_errors(day, seed=1):
    rows, expected = every_code(day, seed=seed), {}
    for number, (row, cause) in enumerate(planted(day), 1):
        rows.insert(number * 23, row)
        expected[number * 23 + 2] = cause
    return rows, expected


@pytest.mark.parametrize("day", [NOVEMBER, JUNE])
def test_exactly_the_planted_errors_are_found_with_their_causes(check, day):
    rows, expected = export_with_errors(day)
    assert {row["Rate code"] for row in rows} == set(RATES.codes(DPU))
    checked = check(rows, storing(CHARGES, day))
    assert causes(checked) == expected
    assert (len(checked.agreeing), checked.not_rated, checked.implied) == (len(rows) - len(expected), (), ())
    sizes = [sum(abs(each.amount) for each in group.differences) for group in checked.groups]
    assert sizes == sorted(sizes, reverse=True)


@pytest.mark.parametrize("seed", range(4))
def test_the_charges_that_made_it_are_recovered_in_spite_of_the_errors(check, seed):
    assert implied(check(export_with_errors(JUNE, seed)[0])) == SINGLE | SUMS


def test_in_winter_the_gas_supply_shows_only_with_the_weather_adjustment(check):
    rows = every_code(charges={**CHARGES, "weather_normalization": "-0.0317"})
    expected = {name: value for name, value in SINGLE.items() if name != "gas_supply"}
    assert implied(check(rows)) == expected | SUMS | {"gas_supply + weather_normalization": "0.7809"}


def test_they_are_recovered_where_last_months_are_carried_forward(check):
    stale = {name: Decimal(value) * Decimal("0.9") for name, value in CHARGES.items()}
    checked = check(every_code(JUNE), storing(stale, JUNE.replace(month=5)))
    assert implied(checked) == SINGLE | SUMS
    assert None not in causes(checked).values()


def test_storing_what_was_recovered_leaves_only_the_errors(check):
    rows, expected = export_with_errors(JUNE)
    known = {
        name: CHARGES[name] for name in ("cgt_interruptible", "sng_interruptible", "cgt_firm", "sng_firm")
    }
    found = implied(check(rows, storing(known, JUNE)))
    assert known | found == CHARGES
    assert causes(check(rows, storing(known | found, JUNE))) == expected
