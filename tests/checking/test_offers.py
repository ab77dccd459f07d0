"""Nothing is offered for storing that would put right bills wrong."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.checking.model import Dollars
from tests.checking.exports import (
    CHARGES,
    JUNE,
    NOVEMBER,
    RATES,
    billed,
    causes,
    implied,
    off_by,
    passed_off,
    storing,
)


def water(code, uses, more="0"):
    return [off_by(billed(code, charges={}, ccf=used, tap="1"), used * Decimal(more)) for used in uses]


def power(code, uses, supply="0.095"):
    return [billed(code, charges={"supply_small": supply}, kwh=used) for used in uses]


@pytest.mark.parametrize(("more", "cause"), [("0.31", "$0.31 per ccf more"), ("-0.05", "$0.05 per ccf less")])
@pytest.mark.parametrize("right", [1, 30])
def test_one_sheets_price_is_named_and_no_charge_is_offered(check, more, cause, right):
    checked = check([*water("4D", range(2, 9), more), *water("4A", range(1, right + 1))])
    assert (implied(checked), set(causes(checked).values())) == ({}, {f"{cause} on Code 4D"})


def test_why_a_charge_is_withheld_is_told(check):
    assert check([*water("4D", range(2, 9), "0.31"), *water("4A", [5])]).remarks == (
        "In November 2025, bills of 4D would fit Water commodity at $0.99 per ccf. It is not offered for "
        "storing, because it also prices 4A, whose bills do not fit it.",
    )


def test_a_charge_that_every_code_bears_out_is_offered_with_the_bills_it_would_break(check):
    rows = [
        *water("4A", range(2, 9), "0.31"),
        *water("4A", [5, 11]),
        *water("4D", [3], "0.31"),
        *water("4D", [4]),
    ]
    (found,) = check([*rows, *water("4A", [0])]).implied
    assert (found.value, found.would_break, found.codes) == (Decimal("0.99"), 3, ["4A", "4D"])


@pytest.mark.parametrize(("odd", "offered"), [(2, True), (3, False)])
def test_a_code_whose_several_bills_all_miss_a_charge_stops_it(check, odd, offered):
    rows = [
        *power("2A", range(400, 1400, 101)),
        *(off_by(row, "4") for row in power("2B", range(700, 700 + odd))),
    ]
    assert implied(check(rows)) == ({"supply_small": "0.095"} if offered else {})


def test_one_blocks_price_is_found_among_bills_that_do_not_reach_it(check):
    high = [off_by(row, (row["kwh"] - 500) * Decimal("0.02")) for row in power("2A", (700, 1100, 1900))]
    checked = check([*high, *power("2A", range(100, 500, 50))], storing({"supply_small": "0.095"}))
    assert set(causes(checked).values()) == {"$0.02 per kWh more on Code 2A"}


def test_a_taxed_bill_shows_the_same_price_and_an_odd_one_does_not(check):
    dearer = {"water_commodity": "0.99", "sales_tax_percent": "7"}
    rows = [billed("4B", charges=dearer, ccf=used, tap="1", taxable="yes") for used in (13, 27, 55, 8)]
    checked = check(
        [*rows[:3], off_by(rows[3], "1.07"), *water("4A", range(1, 9))], storing({"sales_tax_percent": "7"})
    )
    named = [line for line, cause in causes(checked).items() if cause == "$0.31 per ccf more on Code 4B"]
    assert sorted(named) == [2, 3, 4]


@pytest.mark.parametrize("uses", [(4, 9), (7, 7, 7)])
def test_two_bills_or_bills_of_one_size_name_no_sheet(check, uses):
    checked = check([*water("4D", uses, "0.31"), *water("4A", range(1, 9))])
    assert not any("on Code" in (cause or "") for cause in causes(checked).values())


def test_a_price_that_only_half_of_a_codes_bills_have_is_not_the_sheets(check):
    checked = check([*water("4A", (4, 9, 13), "0.31"), *water("4A", (5, 6, 7))])
    assert set(causes(checked).values()) == {"Water commodity at $0.99 per ccf"}


@pytest.mark.parametrize("day", [NOVEMBER, JUNE, date(2026, 9, 20)])
def test_last_years_rates_are_named_in_any_month(check, day):
    rows = [billed("2A", date(2025, 9, 15), kwh=used) for used in (412, 987, 1533)]
    checked = check([passed_off(row, **{"Bill date": day.isoformat()}) for row in rows], storing(CHARGES))
    assert (implied(checked), set(causes(checked).values())) == ({}, {"the rates before October 1, 2025"})


def test_last_years_price_for_each_unit_is_not_taken_for_another_charge(check):
    (book,) = [each for each in RATES.books if each.utility == "water"]
    sheet = next(each for each in book.sheets if "4A" in each.codes)
    dearer = [
        replace(each, rate=Decimal("1.40")) if each.label == "Capacity" else each for each in sheet.charges
    ]
    newer = replace(book, effective=date(2025, 11, 1), sheets=(replace(sheet, charges=tuple(dearer)),))
    checked = check(water("4A", range(2, 9), "0"), replace(RATES, books=(*RATES.books, newer)))
    assert (implied(checked), set(causes(checked).values())) == ({}, {"the rates before November 1, 2025"})


def test_dollars_over_and_under_do_not_offset_and_the_largest_come_first(check):
    inside = [
        off_by(row, amount) for row, amount in zip(water("4A", (3, 4, 5)), ("2", "-9", "8"), strict=True)
    ]
    checked = check([off_by(water("4D", [3])[0], "12"), *inside])
    assert checked.dollars == Dollars(over=22, under=9)
    assert [each.amount for each in checked.differences] == [-9, 8, 2, 12]


@pytest.mark.parametrize(("right", "offered"), [(2, True), (3, False)])
def test_a_charge_may_break_as_many_of_a_codes_bills_as_it_mends(check, right, offered):
    rows = [
        *water("4A", range(2, 9), "0.31"),
        *water("4D", (3, 8), "0.31"),
        *water("4D", range(11, 11 + right)),
    ]
    assert bool(check(rows).implied) == offered


def test_three_bills_name_a_sheets_price_unless_one_of_them_is_odd(check):
    rows, others = water("4D", (4, 9, 13), "0.31"), water("4A", range(1, 9))
    assert set(causes(check([*rows, *others])).values()) == {"$0.31 per ccf more on Code 4D"}
    rows[0] = off_by(rows[0], "5.13")
    assert "$0.31 per ccf more on Code 4D" not in causes(check([*rows, *others])).values()
