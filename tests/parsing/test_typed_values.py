from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import add_months, parse_date
from bill_estimator.parsing.meters import tap_size, usage_between
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.parsing.text import decode, read_text
from bill_estimator.tables.dates import stamps_in


@pytest.mark.parametrize(
    ("typed", "unit", "meant"),
    [
        ("1,200", "kWh", "1200"),
        ("1200 kWh", "kWh", "1200"),
        ("\u00a01,234,567.5 ", "kWh", "1234567.5"),
        ("12.", "kWh", "12"),
        ("1.2 MWh", "kWh", "1200"),
        ("$0.095", "$/kWh", "0.095"),
        ("9.5¢", "$/kWh", "0.095"),
        ("9.5 cents per kWh", "$/kWh", "0.095"),
        ("$.80/therm", "$/therm", "0.8"),
        ("85%", "%", "85"),
        (".85", "%", "0.85"),
        ("5000 gal", "ccf", "6.68"),
        ("600 cu ft", "ccf", "6"),
        ("600 cu. ft.", "ccf", "6"),
        ("4.5 Dth", "therms", "45"),
        ("45 therms", "Dth", "4.5"),
        ("-$25", "$", "-25"),
        ("$-25", "$", "-25"),
        ("($25.00)", "$", "-25"),
        ("−0.03", "$/therm", "-0.03"),
        (Decimal("1E+3"), "kWh", "1000"),
    ],
)
def test_numbers_as_people_type_them(typed, unit, meant):
    assert parse_number(typed, unit) == Decimal(meant)


@pytest.mark.parametrize(
    "typed",
    [
        *["", "1,5", "0,095", "12,34", "1,2000", "1.200,5", "1 200", "1.2.3", "abc", "--5", "-$-5", "1_000"],
        *["NaN", "inf", "1e999999", "1e-999999", "9" * 13, "9" * 5000, "5 gal", "$5", "12 kW", "١٢"],
        *[True, None, [1], {}, 1.5, Decimal("NaN"), Decimal("-Infinity"), Decimal("1e999999")],
    ],
    ids=lambda typed: repr(typed)[:20],
)
def test_doubtful_numbers_are_refused(typed):
    with pytest.raises(Refused):
        parse_number(typed, "kWh")


@pytest.mark.parametrize("typed", ["$9.5¢", "$8 per Dth", "5%"])
def test_a_price_in_another_unit_is_refused(typed):
    with pytest.raises(Refused):
        parse_number(typed, "$/therm")


@given(st.decimals(-(10**11), 10**11, places=5))
def test_a_number_reads_back_as_it_is_shown(number):
    assert parse_number(f"{number:,f}") == number


@given(
    st.from_regex(r"[0-9]{1,14}(\.[0-9]{1,22})?", fullmatch=True), st.sampled_from(["", "ccf", "%", "$/kWh"])
)
def test_bare_digits_read_the_same_with_a_space_after_them(digits, unit):
    def read(typed):
        try:
            return str(parse_number(typed, unit))
        except Refused as refusal:
            return str(refusal)

    assert read(digits) == read(f"{digits} ")


@pytest.mark.parametrize("typed", ["2025-11-15", "11/15/2025", "11/15/25", "Nov 15, 2025", "15-Nov-25"])
def test_dates(typed):
    assert parse_date(typed) == date(2025, 11, 15)


@pytest.mark.parametrize("typed", ["15/11/2025", "2/30/2025", "11/15", "11/15/202", "1/1/9999", "", 20251115])
def test_impossible_dates_are_refused(typed):
    with pytest.raises(Refused):
        parse_date(typed)


def test_months_carry_into_years():
    assert add_months(date(2025, 12, 31), 2) == date(2026, 2, 1)
    assert add_months(date(2025, 1, 31), -1) == date(2024, 12, 1)


@pytest.mark.parametrize(
    ("typed", "size"),
    [
        ('1 1/2"', "1-1/2"),
        ("1½", "1-1/2"),
        ("1.50", "1-1/2"),
        ("¾", "3/4"),
        ("0.75 in", "3/4"),
        ("10.0", "10"),
    ],
)
def test_tap_sizes(typed, size):
    assert tap_size(typed) == size


def test_meter_readings_with_a_multiplier_and_a_rollover():
    assert usage_between(Decimal(99_950), Decimal(30), Decimal(40), dials=5) == 3200


@pytest.mark.parametrize("dials", [None, 4])
def test_a_lower_reading_needs_the_right_number_of_dials(dials):
    with pytest.raises(Refused, match="dials"):
        usage_between(Decimal(99_950), Decimal(30), Decimal(1), dials)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_text_in_any_usual_encoding(encoding):
    assert decode("Zoë\r\n¾ inch\r".encode(encoding)) == "Zoë\n¾ inch\n"


def test_a_stray_byte_does_not_garble_the_rest():
    assert decode("Zoë Café ".encode() + b"\xbe") == "Zoë Café ¾"


def test_a_file_past_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(b"x" * 1_000_001)
    with pytest.raises(Refused, match="limit of 1 MB"):
        read_text(tmp_path / "big", 1_000_000)


@pytest.mark.parametrize(("short", "year"), [("95", 1995), ("25", 2025), ("89", 2089)])
def test_a_two_digit_year_is_the_same_typed_or_in_a_file(short, year):
    assert parse_date(f"1/15/{short}") == stamps_in(f"1/15/{short}", "mdy")[0].day == date(year, 1, 15)
