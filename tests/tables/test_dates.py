"""Dates and times in cells, their order, and the month that a bill stands for."""

from datetime import UTC, date, datetime, timedelta

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.bill_months import is_month_long, main_month, months_for
from bill_estimator.tables.date_order import date_order
from bill_estimator.tables.dates import Stamp, instant_in, numbered_stamp, stamps_in
from bill_estimator.tables.questions import Question

DAY = date(2025, 1, 15)


def at(hours, minutes=0):
    return hours * 3600 + minutes * 60


@pytest.mark.parametrize(
    ("cell", "stamp"),
    [
        ("12:00 AM", Stamp(None, 0)),
        ("12:30 PM", Stamp(None, at(12, 30))),
        ("1 pm", Stamp(None, at(13))),
        ("13:00 PM", Stamp(None, at(13))),
        ("9:59:29", Stamp(None, at(9, 59))),
        ("9:59:30", Stamp(None, at(10))),
        ("25:00", Stamp(None, at(25))),
        ("1900-01-01", Stamp(None, 0)),
        ("1/15/2025 24:00", Stamp(DAY, at(24))),
        ("1/15/2025 24:00:00.000", Stamp(DAY, at(24))),
        ("1/15/2025 23:59:59", Stamp(DAY, at(24))),
        ("1/14/2025 23:59:59.999", Stamp(DAY, 0)),
        ("1/15/2025 9:00 EST", Stamp(DAY, at(9), -at(5))),
        ("1/15/2025 9:00 ET", Stamp(DAY, at(9))),
        ("2025-01-15T09:00+05:30", Stamp(DAY, at(9), at(5, 30))),
        ("2025-01-15T09:00-04", Stamp(DAY, at(9), -at(4))),
        ("Jan 2025", Stamp(date(2025, 1, 1), whole_month=True)),
    ],
)
def test_a_cells_date_and_time(cell, stamp):
    assert stamps_in(cell, "mdy") == (stamp,)


@pytest.mark.parametrize(
    "cell",
    ["9:60", "9:00:60", "13:00 AM", "25:01", "Jan 2025 9:00", "2/30/2025", "Feb 30, 2025", "soon - 1/15/2025",
     "Dec 5 - Jan 2025", "Dec 5 - 9:00", "Feb 30 - Mar 4, 2025"],
)  # fmt: skip
def test_what_is_no_date_or_time(cell):
    assert stamps_in(cell, "mdy") == ()


@pytest.mark.parametrize(
    ("first", "day"), [("Dec 16", date(2024, 12, 16)), ("Jan 15", DAY), ("12/16/24", date(2024, 12, 16))]
)
def test_a_range_starts_in_the_year_that_its_end_gives(first, day):
    assert stamps_in(f"{first} - Jan 15, 2025", "mdy") == (Stamp(day), Stamp(DAY))


@pytest.mark.parametrize(
    ("cell", "stamp"),
    [
        ("45672", Stamp(DAY)),
        ("45672,25", Stamp(DAY, at(6))),
        ("32874", Stamp(date(1990, 1, 1))),
        ("32873", None),
        ("202501", Stamp(date(2025, 1, 1), whole_month=True)),
        ("1736920800", Stamp(DAY, at(6), 0)),
        ("1736920800000", Stamp(DAY, at(6), 0)),
        ("123456789", None),
    ],
)
def test_a_date_that_is_given_as_a_number(cell, stamp):
    assert numbered_stamp(cell) == stamp


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2025-01-15T01:00:00-05:00", (2025, 1, 15, 6)),
        ("1736920829", (2025, 1, 15, 6)),
        ("1736920830", (2025, 1, 15, 6, 1)),
        ("1990-01-01T00:00Z", (1990, 1, 1)),
        ("2199-12-31T00:00Z", (2199, 12, 31)),
        ("1990-01-01T00:00+01:00", None),
        ("2025-01-15T01:00", None),
        ("1/15/2025 1:00 UTC", None),
        ("soon", None),
    ],
)
def test_an_instant_is_to_the_minute_and_needs_its_offset(text, moment):
    assert instant_in(text) == (moment and datetime(*moment, tzinfo=UTC).timestamp())


def firsts(*months):
    return [f"1/{month}/2025" for month in months]


@pytest.mark.parametrize(
    ("cells", "has_times", "order"),
    [
        (firsts(1, 2, 3, 4, 5, 7), False, None),
        (firsts(1, 2, 3, 4, 5, 6, 8), False, "dmy"),
        (firsts(1, 2, 3, 4, 5, 6, 9), False, None),
        (firsts(1, 2, 3, 4, 5, 6), False, None),  # six months, or six days
        (firsts(1, 2, 3, 4, 5), False, None),
        (firsts(1, 2), True, "mdy"),
        (firsts(1, 3), True, None),
        ([*firsts(1, 2, 3, 4, 5, 6), "2/6/2025"], False, "dmy"),
    ],
)
def test_spacing_settles_the_order_only_where_one_order_is_even(cells, has_times, order):
    if order:
        found, remark = date_order(cells, has_times=has_times)
        assert (found, "follow one another evenly" in remark) == (order, True)
    else:
        with pytest.raises(Question):
            date_order(cells, has_times=has_times)


def test_the_question_shows_a_date_that_the_orders_read_differently():
    with pytest.raises(Question) as caught:
        date_order(firsts(1, 3))
    assert caught.value.options == {
        "mdy": "Month first, so that one is January 3, 2025",
        "dmy": "Day first, so that one is March 1, 2025",
    }
    with pytest.raises(Refused, match="must be one of mdy, dmy, ymd"):
        date_order([], "myd")


def test_a_month_long_bill_has_25_to_36_days_with_both_ends_counted():
    found = [is_month_long(DAY, DAY + timedelta(days - 1)) for days in (24, 25, 36, 37)]
    assert found == [False, True, True, False]


@pytest.mark.parametrize(
    ("first", "last", "month"),
    [((1, 31), (1, 31), 1), ((1, 31), (2, 2), 2), ((1, 30), (2, 1), 1), ((1, 20), (4, 10), 3)],
)
def test_a_bills_main_month_holds_most_of_its_days(first, last, month):
    assert main_month(date(2025, *first), date(2025, *last)) == date(2025, month, 1)


@pytest.mark.parametrize(
    ("first", "last", "month"),
    [
        ((3, 15), (4, 13), 4),
        ((3, 17), (4, 13), 4),
        ((3, 13), (4, 13), 4),
        ((3, 18), (4, 13), 3),
        ((3, 12), (4, 13), 3),
        ((3, 15), (4, 5), 3),
    ],
)
def test_bills_that_follow_one_another_within_two_days_take_a_month_each(first, last, month):
    """Alone, the last bill would be March's, as is the one before it."""
    earlier = [(date(2025, 1, 18), date(2025, 2, 15)), (date(2025, 2, 16), date(2025, 3, 14))]
    months = months_for([*earlier, (date(2025, *first), date(2025, *last))])
    assert [each.month for each in months] == [2, 3, month]
