"""The time zone and the unit of water are the provider's."""

from decimal import Decimal

import pytest

from tests.towns import TOWN, TOWN_FILES, TOWN_RATES, rates_of
from tests.usage.files import channel, feed, kinds, local, reading, spans, table, told


def in_zone(name):
    zone = TOWN_RATES.catalog.providers[TOWN].time_zone
    return {
        "provider": TOWN,
        "rates": rates_of({file: text.replace(zone, name) for file, text in TOWN_FILES.items()}),
    }


@pytest.mark.parametrize(
    ("heading", "cell", "kgal"),
    [("Gallons", "6954", "6.954"), ("TGAL", "6.9", "6.9"), ("Water ccf", "10", "7.481")],
)
def test_water_comes_to_the_providers_unit(read, heading, cell, kgal):
    (meter,) = read(f"Month,{heading}\nJan 2026,{cell}", rates=TOWN_RATES, provider=TOWN).meters
    assert (meter.unit, meter.total, meter.periods[0].usage) == ("kgal", Decimal(kgal), Decimal(kgal))


@pytest.mark.parametrize(
    "text",
    [
        "Start,kWh\n2026-02-01T05:00Z,1\n2026-02-01T06:00Z,2",
        feed(channel([reading(local(2026, 2, 1, 0), 1000), reading(local(2026, 2, 1, 1), 2000)], uom=72)),
    ],
    ids=["table", "green button"],
)
def test_months_end_at_the_providers_midnight(read, text):
    assert spans(read(text)) == [("2026-02-01", "2026-02-01", "3")]
    wanted = [("2026-01-31", "2026-01-31", "1"), ("2026-02-01", "2026-02-01", "2")]
    assert spans(read(text, **in_zone("America/Chicago"))) == wanted


@pytest.mark.parametrize("zone", ["America/Los_Angeles", "Pacific/Honolulu", "Pacific/Guam"])
def test_a_bill_keeps_its_dates_in_any_zone(read, zone):
    usage = read("From,To,kWh\n2/16/26,3/15/26,5", **in_zone(zone))
    assert spans(usage) == [("2026-02-16", "2026-03-15", "5")]


@pytest.mark.parametrize(
    ("zone", "odd"), [("America/Phoenix", False), ("America/Denver", True), ("Asia/Kolkata", False)]
)
def test_a_month_with_every_hour_of_the_clock(read, zone, odd):
    rows = (f"3/{day}/2026 {at // 2}:{at % 2 * 3}0,1" for day in range(1, 32) for at in range(48))
    usage = read(table("Start,kWh", rows), **in_zone(zone))
    assert (spans(usage), usage.meters[0].periods[0].whole) == ([("2026-03-01", "2026-03-31", "1488")], True)
    assert ("clock" in kinds(usage)) == odd


@pytest.mark.parametrize("heading", ["Start", "End"])
@pytest.mark.parametrize(("kwh", "peak"), [(30, "30"), (31, "20"), (50, "25")])
def test_autumns_two_hours_in_one_row_are_no_peak(read, heading, kwh, peak):
    late = heading == "End"
    rows = (f"2025-11-02 {hour + late}:00,{kwh if hour == 1 else 20}" for hour in range(4))
    usage = read(table(f"{heading},kWh", rows))
    assert (usage.meters[0].total, usage.meters[0].periods[0].figures["kw"]) == (60 + kwh, Decimal(peak))
    assert ("halved" in told(usage)) == (kwh > 30)
