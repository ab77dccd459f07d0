"""How findings are counted, ordered and named."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.checking.check import check_export
from bill_estimator.checking.implied.sums import parts_of
from bill_estimator.checking.model import Implied, Source, places
from bill_estimator.errors import Refused
from tests.checking.exports import (
    CHARGES,
    JUNE,
    RATES,
    billed,
    causes,
    off_by,
    passed_off,
    reasons,
    rows_in,
    storing,
)
from tests.support import DPU


def sewers(*amounts):
    """Bills of different sizes, each off by its amount."""
    return [off_by(billed("5A", charges={}, ccf=used), amount) for used, amount in enumerate(amounts, 3)]


@pytest.mark.parametrize(
    ("tab", "count", "text"),
    [
        ("", 1, "Line 1"),
        ("", 10, "Lines 1, 2, 3, 4, 5, 6, 7, 8, 9, 10"),
        ("", 11, "Lines 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 and 1 more"),
        ("Gas", 2, "Gas, line 1; Gas, line 2"),
    ],
)
def test_ten_lines_are_named_and_the_rest_counted(tab, count, text):
    assert places([Source(tab, line + 1, ()) for line in range(count)]) == text


def test_a_groups_commonest_cause_comes_first_and_rows_without_one_last(check):
    (group,) = check(sewers("91.13", "57.29", "33.71", "15", "0.01", "0.01")).groups
    assert [(cause and cause.in_english, count) for cause, count in group.causes] == [
        ("a cent of rounding", 2),
        ("a fixed $15.00 more", 1),
        (None, 3),
    ]


def test_a_role_that_no_column_has_is_blank(check):
    checked = check(sewers("0"))
    (bill,) = checked.agreeing
    assert [checked.heading("code"), checked.cell(bill.source, "code")] == ["Rate code", "5A"]
    assert [checked.heading("account"), checked.cell(bill.source, "account")] == ["", ""]


def test_a_row_that_is_not_rated_opens_as_an_estimate_as_far_as_it_was_read(check):
    row = billed("3A", JUNE, therms=40)
    checked = check([row, passed_off(row, therms="-1"), passed_off(row, code="")])
    opened = [each.estimate() for each in checked.not_rated]
    assert [each and each.services[0].inputs for each in opened] == [{"therms": "40"}, {"therms": "-1"}, None]
    assert reasons(checked)[2] == "Gas supply and Pipeline integrity (DIMP) are not set for June 2026."


def test_the_last_confirmed_day_is_not_past_the_confirmed_rates(check):
    assert check([off_by(billed("5A", date(2026, 9, 30), {}, ccf=6), "1")]).remarks == ()


def test_progress_gives_four_fifths_to_the_rows_and_shares_the_rest_among_the_months(saved):
    rows, seen = [*sewers("0") * 998, *sewers("1"), off_by(billed("5A", JUNE, {}, ccf=6), "1")], []
    check_export(rows_in(saved(rows)), {}, RATES, DPU, seen.append)
    assert list(dict.fromkeys(seen)) == pytest.approx([0, 0.4, 0.8, 0.9])


@pytest.mark.parametrize(
    ("sharing", "others", "named"), [(2, 18, True), (2, 19, False), (3, 18, True), (1, 0, False)]
)
def test_among_more_than_twenty_differences_it_takes_three_to_share_a_fee(check, sharing, others, named):
    scattered = [Decimal(at**3) + Decimal("300.13") for at in range(others)]
    found = causes(check(sewers(*["2.37"] * sharing, *scattered)))
    assert (found[2] == "a fixed $2.37 more") == named


def test_bills_of_one_size_share_no_fee(check):
    assert set(causes(check(sewers("2.37") * 3)).values()) == {None}


@pytest.mark.parametrize(("percent", "cause"), [("6", "sales tax of 6%"), ("6.5", None), ("16", None)])
@pytest.mark.parametrize("marked", ["yes", None])
def test_one_bill_shows_another_tax_only_if_it_is_a_likely_whole_percent(check, percent, cause, marked):
    row = billed("5A", charges={"sales_tax_percent": percent}, ccf=17, taxable="yes")
    assert causes(check([passed_off(row, taxable=marked)], storing({"sales_tax_percent": "7"}))) == {2: cause}


@pytest.mark.parametrize(("month", "name"), [(5, "May"), (7, "July")])
def test_the_charges_of_either_neighboring_month_are_tried(check, month, name):
    other = {"supply_small": "0.10247"}
    rates = storing(other, date(2026, month, 1), storing(CHARGES, JUNE))
    found = causes(check([billed("2A", JUNE, other, kwh=613)], rates))
    assert found == {2: f"the current charges of {name} 2026"}


def split(**typed):
    """Of a sum of $5 per Dth, in which a charge per therm counts ten times."""
    names, times = ("system_gas_price", "weather_normalization", "dimp"), tuple(map(Decimal, (1, 10, 10)))
    implied = Implied(JUNE, names, times, Decimal(5), None, (), 0, confirmed=True)
    return {name: float(value) for name, value in parts_of(implied, typed, RATES.catalog).items()}


@pytest.mark.parametrize(
    ("typed", "left"),
    [
        ({"weather_normalization": "0.05", "dimp": "0.02"}, {"system_gas_price": 4.3}),
        ({"system_gas_price": "4.5", "weather_normalization": "0.02"}, {"dimp": 0.03}),
        ({"system_gas_price": "5", "weather_normalization": "0"}, {"dimp": 0}),
        ({"system_gas_price": "5", "dimp": "0.02"}, {"weather_normalization": -0.02}),
        ({"system_gas_price": "4.8", "weather_normalization": "0", "dimp": "0.02"}, {}),
    ],
)
def test_the_last_part_of_a_sum_is_what_the_others_leave(typed, left):
    assert split(**typed) == {name: float(text) for name, text in typed.items()} | left


def test_a_sum_is_not_split_while_two_parts_are_open_or_the_parts_miss_it():
    assert split(dimp="0.02") == {}
    with pytest.raises(Refused, match=r"\$5.10 per Dth, which is more than"):
        split(system_gas_price="5", weather_normalization="0.01")
    with pytest.raises(Refused, match=r"\$4.20 per Dth, which is less than"):
        split(system_gas_price="4", weather_normalization="0", dimp="0.02")
