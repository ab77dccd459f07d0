"""Which columns say when, and how long each row lasts."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import kinds, spans, table, told, totals, workbook

DAY = "2025-06-16"


@pytest.mark.parametrize(
    ("header", "rows", "wanted"),
    [
        ("Start", ["2025-01-10", "2025-02-12"], [("01-10", "02-11"), ("02-12", "03-16")]),
        ("Start", ["2025-01-01", "2025-02-01"], [("01-01", "01-31"), ("02-01", "03-03")]),
        ("End", ["2025-02-01", "2025-03-01"], [("01-05", "02-01"), ("02-02", "03-01")]),
        ("Date", ["2025-02-01", "2025-03-02"], [("01-04", "02-01"), ("02-02", "03-02")]),
        ("Date", ["2025-02-15"], [("01-17", "02-15")]),
        ("Date,Days", ["2025-02-15,30", "2025-02-16,1"], [("01-17", "02-15"), ("02-16", "02-16")]),
        ("Start,End,Days", ["2025-01-10,2025-02-08,28"], [("01-10", "02-08")]),
        (
            "Start,Bill date,Days",
            ["2025-01-10,2025-02-08,-", "2025-02-09,2025-03-10,28"],
            [("01-10", "02-08"), ("02-09", "03-10")],
        ),
        (
            "Start,End",
            ["2025-01-01,2025-01-31", "2025-02-01,2025-03-01"],
            [("01-01", "01-31"), ("02-01", "03-01")],
        ),
        (
            "Start,End",
            ["2025-01-10,2025-02-09", "2025-02-09,2025-02-09"],
            [("01-10", "02-08"), ("02-09", "02-09")],
        ),
        ("Start,End", ["Jan 2025,Mar 2025"], [("01-01", "03-31")]),
        ("Start,End", ["2025-01-01,2026-02-04"], [("01-01", "02-04")]),
        (
            "Start,End",
            ["2025-01-10 9:00,2025-02-09 9:30", "2025-02-09 9:30,2025-03-10 8:00"],
            [("01-10", "02-08"), ("02-09", "03-09")],
        ),
        ("Bill date,Read date", ["2025-02-20,2025-02-15"], [("01-17", "02-15")]),
    ],
)
def test_the_days_that_each_bill_covers(read, header, rows, wanted):
    usage = read(table(f"{header},kWh", (f"{row},5" for row in rows)))
    assert [(start[5:], end[5:]) for start, end, _ in spans(usage)] == wanted


def test_one_month_of_two_years_is_two_bills_and_of_three_is_refused(read):
    text = "Month,kWh\nJan 2023,1\nJan 2024,2"
    assert totals(read(text)) == [("electric", "3")]
    with pytest.raises(Refused, match="a year apart"):
        read(f"{text}\nJan 2025,4")


@pytest.mark.parametrize(
    ("header", "row", "roles"),
    [
        ("Bill date,Start,End", "2025-02-20,2025-01-10,2025-02-09", "unused start end"),
        ("Date,Year,Month,Day", "2025-02-20,2025,2,20", "date unused unused unused"),
        ("Date,Year,Month", "2025-02-20,2025,2", "date year month"),
        ("Date,Year", "2025-02-20,2025", "date unused"),
        ("Date,Serial", "2025-02-20,45700", "date unused"),
        ("Date,Period ID", "2025-02-20,45700", "date unused"),
        ("Month", "Jan 2025 - Feb 2025", "date"),
    ],
)
def test_only_the_dates_that_are_needed_have_a_role(read, header, row, roles):
    tables = []
    read(f"{header},kWh\n{row},5", tables=tables)
    assert [each.role for each in tables[0].columns] == [*roles.split(), "usage"]


def test_the_clerks_date_replaces_those_that_were_guessed(read):
    text = "Start,End,Posted,kWh\n2025-01-10,2025-02-09,2025-06-15,5"
    assert spans(read(text, roles=("date=C",))) == [("2025-05-17", "2025-06-15", "5")]


def test_the_clerks_date_keeps_the_time_beside_it(read):
    usage = read(f"Posted,Time,kW\n{DAY},1:00,8\n{DAY},1:30,4", roles=("date=A",))
    assert totals(usage) == [("electric", "6")]


@pytest.mark.parametrize(("roles", "day"), [((), "2025-06-15"), (("date=B",), DAY)])
def test_times_in_utc_beat_local_ones_unless_the_clerk_chooses(read, roles, day):
    rows = (f"{DAY} {hour}:00,{DAY} {hour}:00,1" for hour in (1, 2, 3))
    assert spans(read(table("Time UTC,Time,kWh", rows), roles=roles)) == [(day, day, "3")]


@pytest.mark.parametrize(
    ("header", "rows", "kwh"),
    [
        ("Start,End", [f"{DAY} 1:00,{DAY} 1:30", "2025-06-17 1:00,2025-06-17 1:30"], "4"),
        ("Start,Duration", [f"{DAY} 1:00,30", "2025-06-17 1:00,30"], "4"),
        ("Start,Duration", [f"{DAY} 1:00,15", f"{DAY} 1:30,-", f"{DAY} 2:00,15"], "4"),
        ("Start,End", [f"{DAY} 1:00,{DAY} 1:30", f"{DAY} 2:00,{DAY} 2:30", f"{DAY} 3:00,{DAY} 4:30"], "10"),
        ("Start", [f"{DAY} 1:00", f"{DAY} 1:15", f"{DAY} 1:30", f"{DAY} 2:30"], "4"),
        ("Start,Duration", [f"{DAY} 1:00,60", f"{DAY} 1:30,-", f"{DAY} 2:00,60"], "6"),
        ("Start,End", [f"{DAY} 0:00,{DAY} 0:30"], "2"),
        ("Start,End", [f"{DAY}T01:00-04:00,{DAY} 1:30"], "2"),
        (
            "Start,End",
            [f"{DAY} 1:00,{DAY} 2:00", f"{DAY} 2:00,{DAY} 3:00", f"{DAY} 3:00,2025-06-17 4:00"],
            "108",
        ),
        ("Date,End time", [f"{DAY} 0:00,1:00", f"{DAY} 0:00,1:30"], "4"),
        ("Start,End time", [f"{DAY} 0:00,0:30", f"{DAY} 2:00,2:30"], "4"),
        ("End", [f"{DAY} 1:14", f"{DAY} 1:29"], "2"),
        ("Interval", [f"{DAY} 04:00-04:30", f"{DAY} 05:00-05:30"], "4"),
        ("Interval", [f"{DAY} 01:00-02:00", f"{DAY} 01:00-02:00"], "4"),
    ],
)
def test_how_long_each_interval_lasts(read, header, rows, kwh):
    assert totals(read(table(f"{header},kW", (f"{row},4" for row in rows)))) == [("electric", kwh)]


@pytest.mark.parametrize(("length", "has_gap"), [("12:00", True), ("12:01", False)])
def test_a_daily_reading_of_more_than_half_a_day_stands_for_the_day(read, length, has_gap):
    usage = read(f"Start,Duration,kWh\n{DAY} 1:00,{length},1\n2025-06-17 1:00,{length},2")
    assert ("gap" in kinds(usage)) == has_gap


def test_readings_twice_a_day_are_intervals(read):
    usage = read(f"Start,kWh\n{DAY} 0:00,1\n{DAY} 12:00,2")
    assert (spans(usage), usage.meters[0].from_intervals) == ([(DAY, DAY, "3")], True)


@pytest.mark.parametrize(
    ("times", "are_ends"),
    [
        ("16 8:00,16 16:00,16 24:00", True),
        ("16 8:00,16 16:00,16 0:00", True),
        ("16 0:00,16 16:00,16 8:00", True),
        ("16 16:00,17 0:00,16 8:00", True),
        ("16 0:00,16 8:00,16 16:00", False),
        ("16 22:00,16 23:00,17 0:00", False),
        ("16 1:00,16 2:00,16 3:00", False),
        ("16 12:00,17 0:00", False),
    ],
)
def test_three_times_that_run_from_just_after_midnight_up_to_it_are_ends(read, times, are_ends):
    rows = (f"2025-06-{time.replace(' ', ',')},1" for time in times.split(","))
    assert ("clock" in kinds(read(table("Date,Time,kWh", rows)))) == are_ends


def test_times_beside_their_ends_are_starts(read):
    rows = f"{DAY} 8:00,16:00,1", f"{DAY} 16:00,0:00,1", "2025-06-17 0:00,8:00,1"
    assert spans(read(table("Time,End,kWh", rows))) == [(DAY, "2025-06-17", "3")]


def across(first, labels, cells):
    return f"{first},{','.join(labels)}\n{cells}"


MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]


def test_rows_of_cost_under_months_are_named(read):
    text = across("Item", [f"{each} 2025" for each in MONTHS], "kWh,1,2,3,4,5,6\nCost,9,9,9,9,9,9")
    assert told(read(text)) == "Rows of something else, such as cost, are left out (line 3)."


def test_months_across_can_be_set_aside(read):
    with pytest.raises(Refused, match="no column of"):
        read(across("Year", MONTHS, "2025,1,2,3,4,5,6"), unit="kWh", roles=("unused=B",))


def test_a_year_with_nothing_in_it_is_passed_over(read):
    usage = read(across("Year", MONTHS, "2024,,,,,,\n2025,1,2,3,4,5,6\n2026,,,,,,"), unit="kWh")
    assert (totals(usage), kinds(usage)) == ([("electric", "21")], set())


def test_a_day_of_23_columns(read):
    text = across("Date", [f"{at}:00 kWh" for at in range(23)], DAY + ",1" * 23)
    assert totals(read(text)) == [("electric", "23")]


@pytest.mark.parametrize("first", [0, 1])
def test_hours_are_numbered_from_0_or_1(read, first):
    text = across("Date", [f"Hour {first + at}" for at in range(24)], DAY + ",1" * 24)
    assert spans(read(text, unit="kWh")) == [(DAY, DAY, "24")]


def test_times_across_that_are_headed_as_ends(read):
    text = across("Date", [f"Ending {at}:00" for at in range(24)], DAY + ",1" * 24)
    assert spans(read(text, unit="kWh")) == [("2025-06-15", DAY, "24")]


@pytest.mark.parametrize(
    ("name", "unit", "total"),
    [("kWh", "kW", "48"), ("Data", "kW", "24"), ("kW", "kW", "24"), ("kWh", "Wh", "0.048")],
)
def test_a_tab_named_for_energy_overrules_times_across_that_say_power(read, name, unit, total):
    header = ["Date", *(f"{at // 2}:{at % 2 * 3}0 {unit}" for at in range(48))]
    assert totals(read(workbook(**{name: [header, [DAY, *[1] * 48]]}, Notes=[["Thank you"]]))) == [
        ("electric", total)
    ]


def test_a_tab_named_for_energy_leaves_a_column_of_power_as_power(read):
    rows = [[f"{DAY} {at // 2}:{at % 2 * 3}0", 1] for at in range(48)]
    assert totals(read(workbook(kWh=[["Start", "kW"], *rows], Notes=[["Thank you"]]))) == [("electric", "24")]


def test_a_reading_that_runs_over_the_months_end_spoils_it(read):
    days = [f"2025-06-{day:02} {hour}:00,1" for day in range(1, 31) for hour in (6, 18)]
    (june,) = read(table("Start,kWh", days)).meters[0].periods
    assert (june.usage, june.whole) == (60, False)


def test_a_time_a_moment_before_midnight_is_the_next_days(read):
    usage = read("Start,kWh\n2025-06-30 22:59:59.999,1\n2025-06-30 23:59:59.999,2")
    assert spans(usage) == [("2025-06-30", "2025-06-30", "1"), ("2025-07-01", "2025-07-01", "2")]


def test_a_date_with_no_time_among_times_is_midnight(read):
    usage = read(f"Start,kW\n{DAY},4\n{DAY} 0:30,4\n{DAY} 1:00,4")
    assert (totals(usage), kinds(usage)) == ([("electric", "6")], {"from_demand", "part_month"})


@pytest.mark.parametrize(
    ("header", "good", "bad", "fault"),
    [
        ("Date,Time", f"{DAY},{{}}:00", f"{DAY},", "has no date or time like the others in column B"),
        ("Start,Time", f"{DAY} {{}}:00,x", ",3:00", "has a figure but no date"),
        ("Start", f"{DAY} {{}}:00", "2025-06-31 3:00", "has no date or time like the others in column A"),
        (
            "Interval",
            f"{DAY} {{0}}:00 to {{0}}:30",
            f"{DAY} 3:00",
            "has no date or time like the others in column A",
        ),
        ("Date,Hour", f"{DAY},{{}}", f"{DAY},x", "has no usable hour"),
        ("Year,Month,Day,Hour", "2025,6,16,{}", "2025,6,31,3", "has no usable year and month and day"),
    ],
)
def test_an_interval_with_no_usable_time_is_left_out(read, header, good, bad, fault):
    rows = [f"{bad if hour == 3 else good.format(hour)},1" for hour in range(1, 6)]
    usage = read(table(f"{header},kWh", rows))
    assert (totals(usage), f"Line 4 {fault}" in told(usage)) == ([("electric", "4")], True)


@pytest.mark.parametrize(("day", "last"), [("2025-03-09", 46), ("2025-11-02", 50)])
def test_half_hours_are_numbered_to_46_or_50_on_the_days_of_change(read, day, last):
    usage = read(table("Date,Interval,kW", (f"{day},{at},2" for at in range(1, last + 1))))
    assert (spans(usage), "gap" in kinds(usage)) == ([(day, day, str(last))], False)


def test_a_column_headed_interval_with_few_values_is_no_time(read):
    usage = read(table("Date,Interval,kWh", (f"2025-06-1{at},{at},1" for at in (1, 2, 3))))
    assert (spans(usage), "gap" in kinds(usage)) == ([("2025-06-11", "2025-06-13", "3")], False)
    assert "B “Interval”" in told(usage)


def test_a_clock_with_no_daylight_saving_is_on_standard_time(read):
    rows = ["2025-03-09 1:00,1", "2025-03-09 2:00,1", "2025-03-09 3:00,1", "2025-06-16 5:00,7"]
    usage = read(table("Start,kWh", rows))
    assert (spans(usage)[1], "ignores daylight saving" in told(usage)) == ((DAY, DAY, "7"), True)
    assert usage.meters[0].periods[1].figures["off_peak_kwh"] == 7


def test_a_missing_day_among_daily_times_is_a_gap(read):
    usage = read(table("Start,kWh", (f"2025-06-{day} 0:00,1" for day in (14, 15, 16, 18))))
    assert "1 gap, of 24 hours" in told(usage)


@pytest.mark.parametrize(
    "others",
    [
        ["Zone 1", "Zone 2", *["Other"] * 21],
        [*(f"Zone {at}" for at in range(1, 24)), "Alarm 5:00"],
        [*MONTHS, *["Other"] * 4],
    ],
    ids=["too few numbers", "not all times", "too few months"],
)
def test_other_columns_that_only_look_like_times_or_months(read, others):
    text = across("Date,kWh", others, "2025-01,5" + ",1" * len(others))
    assert spans(read(text)) == [("2025-01-01", "2025-01-31", "5")]


def test_the_total_beside_a_days_columns_names_their_unit(read):
    text = across("Usage date,Total therms", [f"{at}:00" for at in range(24)], f"{DAY},24" + ",1" * 24)
    assert totals(read(text)) == [("gas", "24")]


def test_six_months_across_with_nothing_beside_them(read):
    text = table(",".join(f"{each} 2025" for each in MONTHS), ["1,2,3,4,5,6"])
    assert totals(read(text, unit="kWh")) == [("electric", "21")]


def test_months_across_for_each_of_two_meters(read):
    text = across("Meter", [f"{each} 2025" for each in MONTHS], "A,1,1,1,1,1,1\nB,2,2,2,2,2,2")
    assert totals(read(text, unit="kWh")) == [("electric", "6"), ("electric", "12")]


def test_too_many_readings_across_are_refused(read, monkeypatch):
    monkeypatch.setattr("bill_estimator.usage.table.wide.MAX_ROWS", 12)
    text = across("Year", MONTHS, "2024,1,1,1,1,1,1\n2025,1,1,1,1,1,1")
    assert totals(read(text, unit="kWh")) == [("electric", "12")]
    with pytest.raises(Refused, match="more than the limit"):
        read(f"{text}\n2026,1,1,1,1,1,1", unit="kWh")
