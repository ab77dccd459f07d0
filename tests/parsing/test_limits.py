"""The last value that is taken, the first that is refused, and what the refusal says."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import date_of, days_in_month, month_number, parse_date
from bill_estimator.parsing.fields import (
    Ratio,
    parse_code,
    parse_flag,
    parse_percentage,
    parse_text,
    parse_whole,
)
from bill_estimator.parsing.meters import usage_between
from bill_estimator.parsing.numbers import kind_of, parse_number
from bill_estimator.parsing.text import decode, listed, marked_encoding, quoted, read_text


@pytest.mark.parametrize(
    ("parse", "typed", "meant"),
    [
        (parse_number, "999,999,999,999", "999999999999"),
        (parse_number, "-0." + "1" * 20, "-0." + "1" * 20),
        (parse_number, "5".rjust(60), "5"),
        (parse_number, "1.2e3", "1200"),
        (parse_number, "0e99", "0"),
        (parse_number, "-0.00", "0.00"),
        (parse_number, Decimal("-1.50"), "-1.50"),
        (parse_whole, "0", "0"),
        (parse_whole, "3.0", "3"),
        (parse_percentage, "100%", "100"),
        (parse_flag, " Yes ", "True"),
        (parse_text, "x" * 200, "x" * 200),
        (parse_text, " 12\tMain\u00a0St\nRear ", "12 Main St\nRear"),
        (parse_text, 12, "12"),
        (parse_code, "2a", "2A"),
        (parse_code, "Residential", "residential"),
        (parse_date, "1/1/90", "1990-01-01"),
        (parse_date, "12/31/2199", "2199-12-31"),
        (parse_date, datetime(2025, 11, 15, 9), "2025-11-15"),
    ],
    ids=lambda each: getattr(each, "__name__", str(each)[:16]),
)
def test_what_is_still_taken(parse, typed, meant):
    assert str(parse(typed)) == meant


@pytest.mark.parametrize(
    ("parse", "typed", "reason"),
    [
        (parse_number, "1,000,000,000,000", "too large"),
        (parse_number, "0." + "1" * 21, "more than 20 decimal places"),
        (parse_number, "5".rjust(61), "too long"),
        (parse_number, "5 kWh", "it must be a number"),
        (parse_whole, "-1", "whole number"),
        (parse_whole, "2.5", "whole number"),
        (parse_percentage, "100.01", "above 100%"),
        (parse_flag, "maybe", "true or false"),
        (parse_text, "x" * 201, "limit of 200"),
        (parse_text, True, "must be text, not true"),
        (parse_text, ["x"], "must be text, not a list"),
        (parse_date, "12/31/1989", "1990 to 2199"),
        (parse_date, "1/1/2200", "1990 to 2199"),
        (parse_date, "1/1/0100", "1990 to 2199"),
        (parse_date, "Foo 1, 2025", "must be a date"),
    ],
    ids=lambda each: getattr(each, "__name__", str(each)[:16]),
)
def test_what_is_refused(parse, typed, reason):
    with pytest.raises(Refused, match=reason):
        parse(typed)


def test_a_files_dates_keep_to_the_same_years():
    found = [date_of(year, "Mar", "1") for year in ("1989", "1990", "2199", "2200")]
    assert found == [None, date(1990, 3, 1), date(2199, 3, 1), None]


def test_a_month_takes_three_letters_and_has_its_own_length():
    assert [month_number(name) for name in ("Ma", "Mar", "MAY", "Sept")] == [None, 3, 5, 9]
    assert [days_in_month(date(2024, month, 15)) for month in (1, 2, 12)] == [31, 29, 31]


def test_a_meter_reads_up_to_all_nines_and_may_stand_still():
    assert usage_between(Decimal(9999), Decimal(0), Decimal(1), dials=4) == 1
    assert usage_between(Decimal(50), Decimal(50), Decimal(1), dials=None) == 0
    with pytest.raises(Refused, match="4 dials cannot read 10,000"):
        usage_between(Decimal(9999), Decimal(10_000), Decimal(1), dials=4)


def test_a_ratio_is_written_as_it_was_given():
    assert [str(Ratio(Decimal(365), Decimal(12))), str(Ratio(Decimal(30)))] == ["365/12", "30"]


def test_a_value_in_a_message_is_named_or_cut_short():
    assert [kind_of(each) for each in (None, {}, "a\nb")] == ["an empty value", "a group of values", "“a b”"]
    assert [quoted("x" * 40), quoted("x" * 41)] == [f"“{'x' * 40}”", f"“{'x' * 37}…”"]


def test_twenty_faults_are_listed_and_the_rest_counted():
    assert listed(range(1, 21)).endswith("\n19\n20")
    assert listed(range(1, 22)).endswith("\n20\nand 1 more")


def test_a_file_may_be_as_long_as_the_limit_and_is_never_cut_to_it(tmp_path):
    limit, path = 64 * 1024, tmp_path / "text"
    path.write_bytes(b"x" * limit)
    assert len(read_text(path, limit)) == limit
    path.write_bytes(b"x" * (limit + 1))
    with pytest.raises(Refused, match="larger than the limit"):
        read_text(path, limit)


def test_unmarked_text_is_utf_16_only_where_zero_bytes_fall_on_one_side():
    heads = (b"a\0b\0c\0d\0", b"\0a\0b\0c\0d", b"a\0b\0cdef", b"ab\0\0\0\0cd", b"")
    assert list(map(marked_encoding, heads)) == ["utf-16-le", "utf-16-be", None, None, None]


def test_text_is_windows_1252_only_where_strays_outnumber_good_accents():
    assert decode("é".encode() + b" \xbe") == "é ¾"
    assert decode("É¾ ¾ ¾".encode("cp1252")) == "É¾ ¾ ¾"


def test_nuls_are_padding_only_in_a_table():
    assert decode(b"Name\0\0,12", padded=True) == "Name  ,12"
    with pytest.raises(Refused, match="not a text file"):
        decode(b"Name\0\0,12")
