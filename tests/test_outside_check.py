"""NREL PySAM rates the same loads. docs/performance.md explains each allowance below."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from bill_estimator.usage.model import HourlyLoad
from bill_estimator.usage.zone import ORANGEBURG
from tests.benchmarks.loads import hourly_year
from tests.benchmarks.outside import our_bills, our_rates, pysam_bills, pysam_model

pytest.importorskip("PySAM")

YEAR = 2018  # PySAM's year always starts on a Monday and has 365 days
HOLIDAYS = [date(YEAR, *day) for day in ((1, 1), (5, 28), (7, 4), (9, 3), (11, 22), (12, 25))]
SCALES = {"2A": 1, "2C": 9, "2E": 40, "2F": 40}


def load_of(code, seed):
    year = hourly_year(YEAR, seed)
    return HourlyLoad(year.start, [each * SCALES[code] for each in year.kwh])


def hours_on_the_clock(load):
    return [
        datetime.fromtimestamp(load.start.timestamp() + at * 3600, ORANGEBURG).replace(tzinfo=None)
        for at in range(len(load.kwh))
    ]


def by_the_clock(load):
    """PySAM has no daylight saving time, so each hour goes to the slot that the clock showed."""
    slots = [Decimal(0)] * 8760
    for time, kwh in zip(hours_on_the_clock(load), load.kwh, strict=True):
        slots[(time - datetime(YEAR, 1, 1)) // timedelta(hours=1)] += kwh
    return [float(kwh) for kwh in slots]


def rounding(bill):
    """Half a cent for each line, and half a kW of billing demand."""
    lines = list(bill.lines)
    return len(lines) * 0.005 + sum(float(line.rate) / 2 for line in lines if line.unit == "kW")


def gaps(code, load):
    ours, theirs = our_bills(code, load, our_rates()), pysam_bills(pysam_model(code), by_the_clock(load))
    return [(other - float(bill.total), rounding(bill)) for bill, other in zip(ours, theirs, strict=True)]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("code", SCALES)
def test_the_monthly_bills_agree_to_within_rounding(code, seed):
    load = load_of(code, seed)
    if code == "2F":  # PySAM has no holidays, so the load is idle on them
        days = (time.date() for time in hours_on_the_clock(load))
        load = HourlyLoad(
            load.start, [kwh * (day not in HOLIDAYS) for day, kwh in zip(days, load.kwh, strict=True)]
        )
    assert all(abs(gap) <= allowed for gap, allowed in gaps(code, load))


def test_a_holiday_is_the_whole_of_the_remaining_difference():
    """At a steady 10 kW, PySAM prices a holiday's 12 on-peak and 4 shoulder hours above off-peak."""
    load = HourlyLoad(hourly_year(YEAR).start, [Decimal(10)] * 8760)
    a_holiday = 120 * (0.12 - 0.06) + 40 * (0.09 - 0.06)
    expected = [a_holiday * (month in [day.month for day in HOLIDAYS]) for month in range(1, 13)]
    assert [gap for gap, _ in gaps("2F", load)] == pytest.approx(expected, abs=0.04)
