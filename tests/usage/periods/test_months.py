from collections import Counter
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from bill_estimator.usage.model import HourlyLoad
from bill_estimator.usage.periods.months import monthly_periods
from bill_estimator.usage.zone import ORANGEBURG
from tests.benchmarks.loads import green_button, hourly_year, hours_of, quarter_hours, write_green_button
from tests.usage.files import local, rates


def flat(start, hours):
    return monthly_periods(HourlyLoad(start, [Decimal(1)] * hours), rates())


def test_a_year_agrees_with_a_count_hour_by_hour():
    load = hourly_year(2024)
    holidays = {(1, 1), (5, 27), (7, 4), (9, 2), (11, 28), (12, 25)}
    expected = {month: Counter() for month in range(1, 13)}
    for index, kwh in enumerate(load.kwh):
        clock = (load.start.astimezone(UTC) + timedelta(hours=index)).astimezone(ORANGEBURG)
        figures, weekday = expected[clock.month], clock.weekday() < 5
        working = weekday and (clock.month, clock.day) not in holidays
        band = (
            "off_peak"
            if not working or not 6 <= clock.hour < 22
            else "on_peak"
            if clock.hour < 18
            else "shoulder"
        )
        figures[f"{band}_kwh"] += kwh
        peaks = {
            "kw": True,
            "on_peak_kw": band == "on_peak",
            "weekday_peak_kw": weekday and 6 <= clock.hour < 18,
        }
        for name in filter(peaks.get, peaks):
            figures[name] = max(figures[name], kwh)
    periods = monthly_periods(load, rates())
    assert {period.month.month: period.figures for period in periods} == expected
    assert all(period.whole for period in periods)
    assert sum(period.usage for period in periods) == sum(load.kwh)


def test_leap_day_and_the_changes_of_the_clock_lose_and_double_nothing():
    hours = {period.month.month: period.usage for period in flat(local(2024, 1, 1), 366 * 24)}
    assert (hours[2], hours[3], hours[11]) == (29 * 24, 31 * 24 - 1, 30 * 24 + 1)


def test_a_holiday_on_a_weekend_is_not_moved():
    (july,) = flat(local(2026, 7, 1), 31 * 24)  # the 4th is a Saturday, and there are 23 weekdays
    assert (july.figures["on_peak_kwh"], july.figures["shoulder_kwh"]) == (23 * 12, 23 * 4)


def test_a_holiday_counts_for_the_weekday_peak_only():
    (day,) = flat(local(2025, 12, 25), 24)
    assert (day.figures["on_peak_kw"], day.figures["weekday_peak_kw"]) == (0, 1)


def test_months_are_orangeburgs_whatever_the_zone_of_the_start():
    january, february = flat(datetime(2025, 2, 1, tzinfo=UTC), 10)
    assert (january.start, january.end, january.usage) == (date(2025, 1, 31), date(2025, 1, 31), 5)
    assert not january.whole
    assert not february.whole


@pytest.mark.parametrize("start", [datetime(2025, 1, 1), local(2025, 1, 1, 0, 30)])
def test_a_load_starts_on_a_known_hour(start):
    with pytest.raises(ValueError, match="on the hour"):
        flat(start, 1)


def test_15_minute_and_hourly_forms_give_the_same_figures(read):
    start = local(2024, 2, 1)
    quarters = quarter_hours(start, local(2024, 4, 1))
    fine = read("".join(green_button(start, 900, quarters)))
    assert fine == read("".join(green_button(start, 3600, hours_of(quarters))))
    in_memory = monthly_periods(HourlyLoad(start, [Decimal(wh) / 1000 for wh in hours_of(quarters)]), rates())
    assert [each.figures for each in fine.meters[0].periods] == [
        each.figures | {"kwh_exported": 0} for each in in_memory
    ]


def test_the_benchmarks_file_holds_the_total_that_it_reports(read, tmp_path):
    total = write_green_button(tmp_path / "year.xml", years=1)
    usage = read((tmp_path / "year.xml").read_bytes())
    assert (usage.meters[0].total, len(usage.meters[0].periods), usage.notices) == (total, 12, ())
