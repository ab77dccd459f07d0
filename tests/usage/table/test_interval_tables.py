from datetime import UTC, date, timedelta
from decimal import Decimal
from itertools import groupby

import pytest

from bill_estimator.errors import Refused
from bill_estimator.usage.model import HourlyLoad
from bill_estimator.usage.periods.months import monthly_periods
from tests.usage.files import intervals, kinds, local, rates, table, totals, workbook, zipped

# Each holds a change of the clocks, and working days on both sides of it.
WEEKS = {
    "spring": (local(2025, 3, 7), local(2025, 3, 14)),
    "autumn": (local(2025, 10, 30), local(2025, 11, 5)),
}

LAYOUTS = {
    "one column": ("Timestamp,kWh", lambda s, e, v: f"{s:%Y-%m-%d %H:%M},{v}"),
    "am and pm": ("Date,Time,Usage (kWh)", lambda s, e, v: f"{s:%m/%d/%y},{s:%I:%M %p},{v}"),
    "ending at :59": (
        "Name,Sample Customer\nAccount Number,0000123456\n\n"
        "TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES",
        lambda s, e, v: f"Electric usage,{s:%Y-%m-%d},{s:%H:%M,%H}:{(e.minute - 1) % 60:02},{v},kWh,$0.10,",
    ),
    "start and end": ("Start,End,Wh", lambda s, e, v: f"{s:%m/%d/%Y %H:%M},{e:%m/%d/%Y %H:%M},{v * 1000}"),
    "range in a cell": (
        "Energy consumption time period,Usage(Real energy in kilowatt-hours),Reading quality",
        lambda s, e, v: f'"{s:%Y-%m-%d %H:%M:%S}\xa0to {e:%Y-%m-%d %H:%M:%S}","{v}",""',
    ),
    "dashed times": ("Interval,kWh", lambda s, e, v: f"{s:%m/%d/%Y %H:%M}-{e:%H:%M},{v}"),
    "times apart": ("Date,Interval,kWh", lambda s, e, v: f"{s:%b %d %Y},{s:%I:%M%p} - {e:%I:%M%p},{v}"),
    "end only": ("Interval End,kWh", lambda s, e, v: f"{e:%Y-%m-%d %H:%M},{v}"),
    "unheaded ends": ("Time,kWh", lambda s, e, v: f"{e:%Y-%m-%d %H:%M},{v}"),
    "24:00": (
        "Date,End Time,kWh",
        lambda s, e, v: f"{s:%Y-%m-%d},{f'{e:%H:%M}'.replace('00:00', '24:00')},{v}",
    ),
    "0:00 last": ("Date,End Time,kWh", lambda s, e, v: f"{s:%Y-%m-%d},{e:%H:%M},{v}"),
    "unheaded 0:00 last": ("Date,Time,kWh", lambda s, e, v: f"{s:%Y-%m-%d},{e:%H:%M},{v}"),
    "offsets": ("start,value (kWh)", lambda s, e, v: f"{s.isoformat()},{v}"),
    "short offsets": ("start,kWh", lambda s, e, v: f"{s.isoformat(' ', 'minutes')},{v}"),
    "zone names": ("Time,kWh", lambda s, e, v: f"{s:%m/%d/%Y %I:%M %p %Z},{v}"),
    "zulu": ("intervalStart,usage_kwh", lambda s, e, v: f"{s.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ},{v}"),
    "utc heading": ("Time (UTC),kWh", lambda s, e, v: f"{s.astimezone(UTC):%Y-%m-%d %H:%M},{v}"),
    "epoch": ("timestamp,kwh", lambda s, e, v: f"{int(s.timestamp())},{v}"),
    "pieces": ("Year,Month,Day,Hour,Minute,kWh", lambda s, e, v: f"{s:%Y,%m,%d,%H,%M},{v}"),
    "decimal commas": ("Date;Time;kWh", lambda s, e, v: f"{s:%d.%m.%Y;%H:%M};{str(v).replace('.', ',')}"),
    "unit in cells": ("Date,Time,Usage,Temp", lambda s, e, v: f"{s:%Y-%m-%d,%H:%M},{v} kWh,61"),
    "unit above": ("Usage in kWh\nDate,Time,Usage", lambda s, e, v: f"{s:%Y-%m-%d,%H:%M},{v}"),
    "unit below": ("Date,Time,Usage\n,,(kWh)", lambda s, e, v: f"{s:%Y-%m-%d,%H:%M},{v}"),
    "duration": (
        "UOM,kWh\nMeter Number,Date,Start Time,Duration,Consumption,Generation,Net",
        lambda s, e, v: f"00042,{s:%m/%d/%Y,%I:%M %p},{(e.timestamp() - s.timestamp()) / 60:g},{v},0,{v}",
    ),
    "short minutes": ("Day,Time,kWh", lambda s, e, v: f"{s:%m/%d/%Y},{int(f'{s:%I}')}:{s.minute} {s:%p},{v}"),
    "drifting": ("Time,kWh", lambda s, e, v: f"{s.replace(tzinfo=None) - timedelta(milliseconds=1)},{v}"),
    "epoch beside an hour": (
        "Date,Hour,Minute,Epoch time,kWh",
        lambda s, e, v: f"{s:%Y-%m-%d,%H,%M},{int(s.timestamp())},{v}",
    ),
    "epoch beside a start": (
        "Start,Timestamp,kWh",
        lambda s, e, v: f"{s:%Y-%m-%d %H:%M},{int(e.timestamp())},{v}",
    ),
    "utc beside a time": (
        "UTC time,Local time,kWh",
        lambda s, e, v: f"{s.astimezone(UTC):%Y-%m-%d %H:%M},{s:%H:%M},{v}",
    ),
    "periods named": (
        "Start,TOU,kWh",
        lambda s, e, v: f"{s:%Y-%m-%d %H:%M},{'On-peak' if s.hour > 17 else 'Off-peak'},{v}",
    ),
    "average kW": (
        "Time,kW",
        lambda s, e, v: f"{s:%Y-%m-%d %H:%M},{v * 3600 / int(e.timestamp() - s.timestamp())}",
    ),
}


def expected(start, end):
    periods = monthly_periods(HourlyLoad(start, [kwh for _, _, kwh in intervals(start, end)]), rates())
    return [(each.start, each.end, each.usage, each.figures | {"kwh_exported": 0}) for each in periods]


def found(usage):
    (meter,) = usage.meters
    assert not kinds(usage) & {"gap", "repeat", "conflict", "blank"}
    return [(each.start, each.end, each.usage, each.figures) for each in meter.periods]


def by_day(readings):
    return [(day, [kwh for _, _, kwh in rows]) for day, rows in groupby(readings, lambda row: row[0].date())]


def hourly(start, end):
    return [f"{s:%Y-%m-%d %H:%M},{kwh}" for s, _, kwh in intervals(start, end)]


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_figures(read, layout, week, minutes):
    header, row = LAYOUTS[layout]
    rows = [row(*each) for each in intervals(*WEEKS[week], minutes)]
    assert found(read(table(header, rows))) == expected(*WEEKS[week])


@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize("layout", ["one column", "end only", "start and end", "24:00", "unheaded 0:00 last"])
def test_newest_first(read, layout, week):
    header, row = LAYOUTS[layout]
    rows = [row(*each) for each in intervals(*WEEKS[week], 15)]
    assert found(read(table(header, rows[::-1]))) == expected(*WEEKS[week])


@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize("heading", ["Hour Ending", "Hour", "HE"])
def test_hours_numbered_by_the_clock(read, week, heading):
    rows = [f"{s:%Y-%m-%d},{s.hour + 1},{kwh}" for s, _, kwh in intervals(*WEEKS[week])]
    assert found(read(table(f"Date,{heading},kWh", rows))) == expected(*WEEKS[week])


@pytest.mark.parametrize("week", WEEKS)
def test_hours_numbered_to_23_or_25(read, week):
    days = by_day(intervals(*WEEKS[week]))
    rows = [f"{day},{hour},{kwh}" for day, values in days for hour, kwh in enumerate(values, 1)]
    assert found(read(table("Date,Hour Ending,kWh", rows))) == expected(*WEEKS[week])


@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize(
    ("minutes", "label"), [(60, "HE{}"), (60, "Hour {}"), (30, "{}"), (15, "Interval {}")]
)
def test_a_row_for_each_day_with_numbered_columns(read, week, minutes, label):
    count = 25 * 60 // minutes
    header = ",".join(["Date", *(label.format(number + 1) for number in range(count)), "Total kWh"])
    rows = [
        ",".join(map(str, [day, *values, *[""] * (count - len(values)), sum(values)]))
        for day, values in by_day(intervals(*WEEKS[week], minutes))
    ]
    assert found(read(table(header, rows))) == expected(*WEEKS[week])


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("minutes", [15, 30, 60])
def test_a_row_for_each_day_with_timed_columns(read, minutes, side):
    span = local(2024, 2, 27), local(2024, 3, 2)
    readings = intervals(*span, minutes)
    times = [f"{each[side]:%I:%M %p} kWH" for each in readings[: 1440 // minutes]]
    rows = [",".join(map(str, ["0042", f"{day:%m/%d/%Y}", *values])) for day, values in by_day(readings)]
    assert found(read(table(",".join(["Account No", "Date", *times]), rows))) == expected(*span)


@pytest.mark.parametrize("split", [True, False])
def test_a_workbook_with_real_dates_and_times(read, split):
    rows = [
        [s.date(), s.time(), float(kwh)] if split else [s.replace(tzinfo=None), float(kwh)]
        for s, _, kwh in intervals(*WEEKS["autumn"], 15)
    ]
    header = ["Date", "Time", "kWh"] if split else ["Start", "kWh"]
    assert found(read(workbook([["Usage report"], [], header, *rows]))) == expected(*WEEKS["autumn"])


def test_a_date_written_once_for_its_day(read):
    rows = [f"{'' if s.hour else s.date()},{s:%H:%M},{kwh}" for s, _, kwh in intervals(*WEEKS["spring"])]
    assert found(read(table("Date,Time,kWh", rows))) == expected(*WEEKS["spring"])


def test_a_header_repeated_for_each_day_and_a_section_of_exports(read):
    lines = []
    for day in (16, 17):
        for flow in ("Delivered", "Received"):
            lines += [f"Data for period starting: 2025-06-{day} 00:00:00 for 24 hours"]
            lines += [f"Energy {flow} time period,Usage(Real energy in kilowatt-hours)"]
            hours = intervals(local(2025, 6, day), local(2025, 6, day + 1))
            lines += [f"{s:%Y-%m-%d %H:%M} to {e:%Y-%m-%d %H:%M},{len(flow)}" for s, e, _ in hours]
    (period,) = read("\n".join(lines)).meters[0].periods
    assert (period.usage, period.figures["kwh_exported"]) == (48 * 9, 48 * 8)


def test_a_zero_that_holds_the_place_of_the_skipped_hour(read):
    rows = sorted([*hourly(*WEEKS["spring"]), "2025-03-09 02:00,0"])
    assert found(read(table("Time,kWh", rows))) == expected(*WEEKS["spring"])


def test_a_clock_with_no_daylight_saving_is_taken_as_written(read):
    rows = [f"2025-03-{day:02} {hour:02}:00,1" for day in range(1, 32) for hour in range(24)]
    usage = read(table("Time,kWh", rows))
    (march,) = usage.meters[0].periods
    assert (march.usage, march.whole, march.figures["kw"], kinds(usage)) == (744, True, 1, {"clock"})


@pytest.mark.parametrize("blank", ["", "2025-02-10 04:00,", "2025-02-10 04:00,N/A"])
def test_a_month_with_a_gap_is_not_whole(read, blank):
    rows = hourly(local(2025, 1, 1), local(2025, 3, 1))
    usage = read(table("Time,kWh", [blank if row.startswith("2025-02-10 04") else row for row in rows]))
    assert [period.whole for period in usage.meters[0].periods] == [True, False]
    assert any("1 hour" in each.text and "2/10/2025" in each.text for each in usage.notices)


def test_repeats_are_counted_once(read):
    rows = hourly(*WEEKS["autumn"])
    usage = read(table("Time,kWh", rows + rows))
    assert usage.meters == read(table("Time,kWh", rows)).meters
    assert "repeat" in kinds(usage)


def test_a_rare_disagreement_becomes_a_gap(read):
    rows = [f"{s:%Y-%m-%d %H:%M},1" for s, _, _ in intervals(local(2025, 1, 1), local(2025, 2, 1))]
    usage = read(table("Time,kWh", [*rows, "2025-01-09 12:00,7"]))
    assert (totals(usage), kinds(usage)) == ([("electric", "743")], {"conflict", "gap", "part_month"})


def test_times_that_lack_their_am_and_pm_are_refused(read):
    rows = [f"{s:%Y-%m-%d %I:%M},{kwh}" for s, _, kwh in intervals(*WEEKS["spring"])]
    with pytest.raises(Refused, match=r"disagree \(line 3 and 15\)"):
        read(table("Time,kWh", rows))


def test_a_change_from_hourly_to_15_minute_readings(read):
    readings = intervals(local(2025, 6, 2), local(2025, 6, 4)) + intervals(
        local(2025, 6, 4), local(2025, 6, 6), 15
    )
    rows = [f"{s:%Y-%m-%d %H:%M},{kwh}" for s, _, kwh in readings]
    assert found(read(table("Time,kWh", rows))) == expected(local(2025, 6, 2), local(2025, 6, 6))


@pytest.mark.parametrize("form", ["{:%Y-%m-%d}", "{:%m/%d/%Y} 12:00 AM", "{:%a, %b %d, %Y}"])
def test_daily_readings_give_months_but_no_demand(read, form):
    days = [date(2024, 2, 1) + timedelta(offset) for offset in range(62)]
    usage = read(table("Date\tkWh", [f"{form.format(day)}\t10" for day in days]))
    periods = [(each.usage, each.whole, each.figures) for each in usage.meters[0].periods]
    nothing = {"kwh_exported": 0}
    assert periods == [(290, True, nothing), (310, True, nothing), (20, False, nothing)]
    assert kinds(usage) == {"no_demand", "part_month"}


@pytest.mark.parametrize(
    ("header", "noon", "one"),
    [
        ("Import (kWh),Export (kWh)", "2,0", "0,3"),
        ("kWh Delivered,kWh Received,Net kWh", "2,0,2", "0,-3,-3"),
        ("Received from grid (kWh),Delivered to grid (kWh),Solar generation (kWh)", "2,0,5", "0,3,8"),
        ("Usage (kWh),Generation", "2,0", "0,3"),
        ("Net kWh,Generation kWh", "2,5", "-3,8"),
        ("kWh", "2", "-3"),
    ],
)
def test_energy_sent_to_the_grid(read, header, noon, one):
    usage = read(f"Time,{header}\n2025-06-16 12:00,{noon}\n2025-06-16 13:00,{one}")
    (period,) = usage.meters[0].periods
    assert (period.usage, period.figures["kwh_exported"], period.figures["kw"]) == (2, 3, 2)


def test_rows_marked_with_their_direction_and_unit(read):
    marks = [("Consumption", "kWh", 2), ("Generation", "kWh", 1), ("Consumption", "kVARh", 9)]
    rows = [f"2025-06-16 {hour}:00,{value},{unit},{flow}" for hour in (9, 10) for flow, unit, value in marks]
    (period,) = read(table("Start,Value,UOM,Flow Direction", rows)).meters[0].periods
    assert (period.usage, period.figures["kwh_exported"]) == (4, 2)


def test_gallons_are_added_up_before_they_are_rounded(read):
    rows = [f"{s:%Y-%m-%d %H:%M},3" for s, _, _ in intervals(local(2025, 1, 1), local(2025, 2, 1))]
    (period,) = read(table("Time,Gallons", rows)).meters[0].periods
    assert (period.usage, period.figures) == (Decimal("2.98"), {})


def test_overlapping_downloads_in_a_zip_make_one_meter(read):
    rows = hourly(*WEEKS["spring"])
    files = {
        "a.csv": table("Time,kWh", rows[:100]),
        "b.csv": table("Time,kWh", rows[80:]),
        "a.txt": "Read me",
    }
    usage = read(zipped(files | {"__MACOSX/._a.csv": b"\0\5"}))
    assert usage.meters == read(table("Time,kWh", rows)).meters
    assert {"repeat", "left_out"} <= kinds(usage)


def test_files_that_disagree_are_two_meters(read):
    files = {f"{kwh}.csv": f"Time,kWh\n2025-06-16 12:00,{kwh}\n2025-06-16 13:00,{kwh}" for kwh in (1, 2)}
    usage = read(zipped(files))
    assert totals(usage) == [("electric", "2"), ("electric", "4")]
    assert "several_meters" in kinds(usage)


def november(minutes, label):
    """2025's, at 1 kWh a reading. `label` rewrites the start of each in the second 1:00 hour, or drops it."""
    readings = intervals(local(2025, 11, 1), local(2025, 12, 1), minutes)
    starts = [label(start) if start.fold else start for start, _, _ in readings]
    return [start.replace(tzinfo=None) for start in starts if start]


AUTUMNS = {
    "2:00 twice": lambda start: start.replace(hour=2),
    "2:00 once too early": lambda start: start if start.minute else start.replace(hour=2),
    "24 hours": lambda start: None,
}


@pytest.mark.parametrize("minutes", [15, 60])
@pytest.mark.parametrize("autumn", AUTUMNS)
@pytest.mark.parametrize("form", ["start", "newest first", "sorted", "end", "both"])
def test_november_is_whole_however_the_autumn_hour_is_written(read, form, autumn, minutes):
    starts, step = november(minutes, AUTUMNS[autumn]), timedelta(minutes=minutes)
    starts = {"newest first": starts[::-1], "sorted": sorted(starts)}.get(form, starts)
    header, row = {"end": ("Ending,kWh", "{1},{2}"), "both": ("From,To,kWh", "{0},{1},{2}")}.get(
        form, ("Begins,kWh", "{0},{2}")
    )
    values = [1 + at % 7 for at in range(len(starts))]
    usage = read(table(header, [row.format(s, s + step, kwh) for s, kwh in zip(starts, values, strict=True)]))
    (period,) = usage.meters[0].periods
    assert (period.usage, period.whole) == (sum(values), True)
    assert kinds(usage) == ({"clock"} if autumn == "24 hours" else set())


def test_an_hour_that_is_really_missing_in_november_is_a_gap(read):
    readings = intervals(local(2025, 11, 1), local(2025, 12, 1))
    zoned = [f"{s.isoformat()},1" for s, _, _ in readings if not s.fold]
    later = [f"{s:%Y-%m-%d %H:%M},1" for s, _, _ in readings if (s.day, s.hour) != (2, 3)]
    for rows in (zoned, later):
        assert kinds(read(table("Start,kWh", rows))) == {"gap", "part_month"}


def test_a_24_hour_autumn_day_given_twice_counts_once(read):
    rows = [f"{start},1" for start in november(60, AUTUMNS["24 hours"])]
    assert totals(read(table("Start,kWh", rows + rows))) == [("electric", "720")]


@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize("minutes", [15, 30, 60])
def test_numbered_intervals_beside_a_date_at_midnight(read, week, minutes):
    days = by_day(intervals(*WEEKS[week], minutes))
    rows = [f"{day} 00:00:00,{at},{kwh}" for day, values in days for at, kwh in enumerate(values, 1)]
    assert found(read(table("Date,Interval,kWh", rows))) == expected(*WEEKS[week])
