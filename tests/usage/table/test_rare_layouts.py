"""Layouts that few utilities use, each beside the nearest one that must be read otherwise."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, kinds, spans, table, told, totals, workbook

DAY = "2025-06-16"


def peak(usage):
    return usage.meters[0].periods[0].figures["kw"]


@pytest.mark.parametrize(
    ("heading", "cell", "kwh"),
    [
        ("Duration", "0:30", 4),
        ("Duration", "1:00", 8),
        ("Duration (seconds)", "900", 2),
        ("Length", "6 min", "0.8"),
    ],
)
def test_a_stated_length_turns_kw_into_kwh(read, heading, cell, kwh):
    usage = read(f"Start,{heading},kW\n{DAY} 1:00,{cell},8")
    assert (usage.meters[0].total, "assumed_length" in kinds(usage)) == (Decimal(kwh), False)


@pytest.mark.parametrize("side", ["Start", "End"])
def test_a_length_that_is_out_of_date_gives_way_to_the_times(read, side):
    usage = read(table(f"{side},Duration,kW", (f"{DAY} 1:{minute},60,8" for minute in (15, 30, 45))))
    assert (usage.meters[0].total, "assumed_length" in kinds(usage)) == (6, True)


def test_times_written_as_four_digits(read):
    usage = read(table("Date,Hour,kWh", (f"{DAY},{time},1" for time in ("0930", "1000", "1030"))))
    assert (usage.meters[0].total, peak(usage)) == (3, 2)


def test_an_interval_across_a_change_of_offset(read):
    assert totals(read("Start,End,kW\n2025-03-09T01:30-05:00,2025-03-09T03:00-04:00,8")) == [
        ("electric", "4")
    ]


@pytest.mark.parametrize("used", [2, 3])
def test_either_two_or_three_oclock_can_end_springs_short_hour(read, used):
    rows = (f"2025-03-09 {hour}:00,{int(hour not in (2, 3) or hour == used)}" for hour in range(1, 6))
    usage = read(table("End,kWh", rows))
    assert (usage.meters[0].total, kinds(usage)) == (4, {"part_month"})


def test_autumns_hour_at_the_edge_of_the_file_is_left_as_it_is(read):
    assert (
        peak(
            read(table("Start,kWh", (f"2025-11-02 {hour}:00,{9 if hour == 1 else 1}" for hour in (1, 2, 3))))
        )
        == 9
    )


def test_hours_past_24_as_excel_saves_them(read):
    rows = ["2025-06-16,23:00,1", "2025-06-17,1/1/1900 0:00,2", "2025-06-17,1/1/1900 1:00,4"]
    assert spans(read(table("Date,Time,kWh", rows))) == [("2025-06-16", "2025-06-17", "7")]
    durations = [[date(2025, 6, 16), timedelta(hours=hour), 1] for hour in (22, 23, 24)]
    assert spans(read(workbook([["Date", "Hour ending", "kWh"], *durations], []))) == [(DAY, DAY, "3")]


def test_1900_in_every_row_is_no_time(read):
    tables = []
    read("Month,Removed on,kWh\nJan 2025,1/1/1900,1\nFeb 2025,1/1/1900,2", tables=tables)
    assert [each.role for each in tables[0].columns] == ["month", "unused", "usage"]


def test_a_days_total_beside_each_hour_is_told_by_its_figures(read, ask):
    def text(total):
        return table(
            "Time,A usage (kWh),B usage (kWh)", (f"{DAY} {hour}:00,{total},{hour}" for hour in (1, 2, 3, 4))
        )

    assert totals(read(text(10))) == [("electric", "10")]
    assert ask(text(11)).field == ask(text(0)).field == "column"


def test_directions_under_any_heading(read):
    def text(*names):
        return table(
            "Month,Status,kWh",
            (
                f"{month} 2025,{name},{kwh}"
                for month, name, kwh in zip(("Jan", "Feb"), names, (5, 2), strict=True)
            ),
        )

    assert flows(read(text("Received", "Received"))) == flows(read(text("", "Received"))) == (7, 0)
    assert flows(read(text("Actual", "Solar installed"))) == (7, 0)
    assert flows(read("Month,Status,kWh\nJan 2025,Delivered,5\nJan 2025,Received,2")) == (5, 2)


def test_demand_by_time_of_use_alone_and_exports_in_kw(read):
    assert totals(read(f"Start,On-peak kW,Off-peak kW\n{DAY} 1:00,,8\n{DAY} 1:30,4,")) == [("electric", "6")]
    assert flows(read(f"Start,kWh,Export kW\n{DAY} 1:00,1,8\n{DAY} 1:30,1,4")) == (2, 6)


def test_a_meter_with_nothing_in_a_column_has_no_blanks(read):
    usage = read("Month,Meter,kWh,kW\nJan 2025,A,5,1\nJan 2025,B,6,")
    assert (len(usage.meters), kinds(usage)) == (2, {"several_meters"})


@pytest.mark.parametrize(
    ("text", "answers", "notice"),
    [
        ("Month,On-peak kWh\nJan 2025,5", {}, "headed as only a part"),
        (
            "A,B,kWh\n2025-01-15,2025-01-16,5",
            {"roles": ("date=A", "date=B")},
            "adds nothing to the other dates",
        ),
        ("Month,Meter,kWh,kWh received\nJan 2025,A,5,\nJan 2025,B,,2", {}, "goes with no meter's usage"),
        (
            "Date,kWh,kWh received\n2025-01-30,5,1\n2025-01-31,5,1\n2025-02-01,,1",
            {},
            "left out for February 2025",
        ),
    ],
)
def test_what_is_odd_is_named(read, text, answers, notice):
    assert notice in told(read(text, **answers))


def across(labels):
    return table(f"Date,{','.join(labels)}", [DAY + ",1" * len(labels)])


@pytest.mark.parametrize(
    ("text", "answers", "cause"),
    [
        (across([str(at) for at in range(1, 31)]), {}, "30 numbered columns"),
        (across([f"{'kWh' if at else 'kW'} {at}:00" for at in range(24)]), {}, "not all headed alike"),
        ("Month,Time,kWh\nJan 2025,1:00,5\nJan 2025,2:00,5", {}, "no dates"),
        ("Month,kWh\nJan 2025,5", {"utility": "gas"}, "electric, not gas"),
        ("Month,Usage\nJan 2025,5", {"unit": "pints"}, "is not a unit"),
        ("Month,kWh\nJan 2025,5", {"date_order": "myd"}, "date order must be"),
        ("Month,kWh\nJan 2025,5", {"decimal_mark": "dot"}, "point or comma"),
        ("Month,kWh" + ",x" * 399 + "\nJan 2025,5", {}, "limit of 400 columns"),
        (table("Month,Meter no,kWh", (f"Jan 2025,{at},5" for at in range(101))), {}, "limit of 100 meters"),
        (table("Month,Meter no,kWh", (f"Jan 2025,{at},5" for at in range(3001))), {}, "limit of 100 meters"),
        ("Month,kWh\nJan 2025,5\nJan 2025,6\nFeb 2025,7", {}, "line 2 and 3"),
        ("Month,kWh\nJan 2025,5\nJan 2025,6\nFeb 2025,7\nFeb 2025,8\nMar 2025,9", {}, "disagree"),
    ],
    ids=range(12),
)
def test_refusals(read, text, answers, cause):
    with pytest.raises(Refused, match=cause):
        read(text, **answers)


def test_just_within_the_limits(read):
    assert len(read(table("Month,Meter no,kWh", (f"Jan 2025,{at},5" for at in range(100)))).meters) == 100
    assert totals(read("Month,kWh" + ",x" * 398 + "\nJan 2025,5")) == [("electric", "5")]


@pytest.mark.parametrize(
    ("months", "is_asked"),
    [((1, 2, 3, 4, 5, 6, 8), False), ((1, 2, 3, 4, 5, 7), True), ((1, 2, 3, 4, 5, 6, 9), True)],
)
def test_six_bills_in_a_row_settle_the_date_order_though_another_is_missing(read, ask, months, is_asked):
    text = table("Read date,kWh", (f"{month}/10/2025,5" for month in months))
    assert ask(text).field == "date_order" if is_asked else "date_order" in kinds(read(text))


def test_steam_is_left_out_but_not_the_gas_that_makes_it(read):
    usage = read("Month,Type,Therms\nJan 2025,Steam,5\nJan 2025,Gas for steam boiler,2")
    assert (totals(usage), kinds(usage)) == ([("gas", "2")], {"left_out"})
