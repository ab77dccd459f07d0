from datetime import UTC, datetime
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import (
    channel,
    element,
    entry,
    feed,
    kinds,
    local,
    reading,
    spans,
    totals,
    usage_point,
    zipped,
)

DAY = 86_400


def hours(*values, seconds=3600):
    return [reading(local(2025, 6, 16, 9 + index), value, seconds) for index, value in enumerate(values)]


SIMPLE = feed(usage_point(0), channel(hours(1000, 2000), uom=72))


def test_links_are_followed_past_an_unused_reading_type(read):
    unused = entry(element("ReadingType", uom=169, powerOfTenMultiplier=3), self="ReadingType/9")
    text = feed(unused, usage_point(0), channel(hours(15_000, 25_000), uom=72, powerOfTenMultiplier=-1))
    assert totals(read(text)) == [("electric", "4")]


def test_each_direction_and_meter_keeps_its_own_readings(read):
    text = feed(
        usage_point(0),
        channel(hours(5, 6), number=1, uom=72, powerOfTenMultiplier=3, flowDirection=1),
        channel(hours(1000, 2000), number=2, uom=72, flowDirection=19),
        channel(hours(4000, 4000), number=3, uom=72, flowDirection=4),
        channel(hours(240, 241), number=4, uom=29),
        channel(hours(90_000, 90_100), number=5, uom=72, accumulationBehaviour=1),
        usage_point(2, point=2),
        channel(hours(100, 150), point=2, uom=119),
    )
    usage = read(text)
    assert totals(usage) == [("electric", "11"), ("water", "2.5")]
    assert usage.meters[0].periods[0].figures["kwh_exported"] == 3
    assert "left_out" in kinds(usage)


def test_net_readings_are_split(read):
    (period,) = read(feed(channel(hours(700, -200), uom=72, flowDirection=4))).meters[0].periods
    assert (period.usage, period.figures["kwh_exported"]) == (Decimal("0.7"), Decimal("0.2"))


def test_no_reading_type_means_a_question(read, ask):
    text = feed(entry(f"<IntervalBlock>{''.join(hours(1500, 500))}</IntervalBlock>"))
    assert ask(text).field == "unit"
    assert totals(read(text, unit="Wh")) == [("electric", "2")]


def test_a_link_that_leads_nowhere_is_not_guessed_at(ask):
    question = ask(SIMPLE.replace('"self" href="ReadingType/11"', '"self" href="ReadingType/12"'))
    assert (question.field, list(question.options)) == ("unit", ["kWh", "Wh"])


def test_a_block_that_states_its_own_unit_with_decimals_and_no_durations(read):
    about = element("interval", unitOfMeasure="kWH", secondsPerInterval=1800)
    readings = [reading(local(2025, 6, 16, 9, minute), "0.25", seconds=0) for minute in (0, 30)]
    (period,) = read(entry(f"<IntervalBlock>{about}{''.join(readings)}</IntervalBlock>")).meters[0].periods
    assert period.figures["kw"] == Decimal("0.5")


def test_durations_follow_from_the_spacing(read):
    assert read(feed(channel(hours(1000, 2000, seconds=0), uom=72))) == read(SIMPLE)


def test_repeats_count_once_and_an_actual_reading_replaces_an_estimate(read):
    estimate = reading(local(2025, 6, 16, 9), 5000, extra=element("ReadingQuality", quality=8))
    usage = read(feed(channel([estimate, *hours(1000, 2000), *hours(1000)], uom=72)))
    assert (usage.meters, kinds(usage)) == (read(SIMPLE).meters, {"repeat", "part_month"})


def test_gas_bills_dated_at_midnight_in_greenwich(read, ask):
    bills = [
        reading(datetime(2025, month, 20, tzinfo=UTC), 5000, days * DAY) for month, days in [(1, 31), (2, 28)]
    ]
    text = feed(usage_point(1), channel(bills, uom=119))
    assert ask(text).field == "heat_factor"
    assert spans(read(text, heat_factor="1.02")) == [
        ("2025-01-20", "2025-02-19", "51"),
        ("2025-02-20", "2025-03-19", "51"),
    ]


@pytest.mark.parametrize(
    "content",
    [
        SIMPLE.encode("utf-16"),
        ("\ufeff\r\n" + SIMPLE).encode(),
        SIMPLE.replace("Sample Customer", "Café").encode("cp1252"),
        SIMPLE.replace("<value>", "<espi:value>\n ").replace("</value>", " </espi:value>"),
        SIMPLE.replace('"related" href="', '"related" href="https://utility.example/espi/1_1/resource/'),
        zipped({"usage/data.xml": SIMPLE, "style.xslt": "<a/>", "customer.xml": feed()}),
    ],
    ids=["utf-16", "blank line first", "code page", "prefixes", "full addresses", "zip"],
)
def test_other_ways_of_saving(read, content):
    assert read(content).meters == read(SIMPLE).meters


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SIMPLE[:-30], "cut short at line"),
        (SIMPLE.replace("2000", "NaN"), "value at line 5"),
        (SIMPLE.replace("2000", "2,000"), "value at line 5"),
        (SIMPLE.replace("<start>17", "<start>97"), "line 4 has no start time"),
        (SIMPLE.replace("3600", "-1"), "line 4 has a duration"),
        (feed(channel(hours(1, 2), uom=72, powerOfTenMultiplier=999_999)), "powerOfTenMultiplier"),
        (feed(channel(hours(1, 2), uom=72, flowDirection=19)), "no usage"),
        (feed(usage_point(1), channel(hours(1, 2), uom=72)), "not one for gas"),
        (feed(), "no Green Button readings"),
        ("<!DOCTYPE html><html><body>Sign in", "web page"),
    ],
    ids=range(10),
)
def test_refusals(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)
