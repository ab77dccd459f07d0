from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import (
    channel,
    element,
    entry,
    feed,
    flows,
    kinds,
    local,
    reading,
    spans,
    told,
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
        (SIMPLE.replace("<value>", "<value>x"), "Line 4 has a value"),
        (SIMPLE.replace("<start>17", "<start>97"), "Line 4 has a reading with no start time"),
        (SIMPLE.replace("3600", "-1"), "Line 4 has a duration"),
        (feed(channel(hours(1, 2), uom=72, powerOfTenMultiplier=999_999)), "powerOfTenMultiplier"),
        (feed(channel(hours(1, 2), uom=72, flowDirection=19)), "no usage"),
        (feed(usage_point(1), channel(hours(1, 2), uom=72)), "not one for gas"),
        (feed(), "no Green Button readings"),
        ("<!DOCTYPE html><html><body>Sign in", "web page"),
    ],
    ids=range(9),
)
def test_refusals(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


def months(*values, extra=""):
    days = (31, 28, 31)
    return [reading(local(2025, at + 1, 1), value, days[at] * DAY, extra) for at, value in enumerate(values)]


@pytest.mark.parametrize(
    ("service", "uom", "value", "utility", "total"),
    [
        (1, 167, "28.316846592", "gas", "10.3"),
        (1, 31, "210960800", "gas", "2"),
        (1, 132, "250000", "gas", "2.5"),
        (0, 132, "6824", "electric", "2"),
        (2, 157, "5663.3693184", "water", "2"),
        (2, 130, "6229", "water", "10"),
    ],
)
def test_other_units(read, service, uom, value, utility, total):
    text = feed(usage_point(service), channel(months(value), uom=uom))
    assert totals(read(text, heat_factor="1.03")) == [(utility, total)]


def test_a_unit_code_that_is_not_known_is_named(read, ask):
    odd = channel(months(5), number=2, uom=111)
    assert "unit code “111”" in ask(feed(usage_point(2), odd)).text
    assert "unit code “111”" in told(read(feed(usage_point(0), channel(months(5), uom=72), odd)))


@pytest.mark.parametrize(
    ("directions", "wanted"),
    [
        ({8: 5, 10: 2}, (5, 2)),
        ({15: 4, 18: 1, 16: 1, 17: 1}, (5, 2)),
        ({20: 7, 1: 5, 19: 2}, (5, 2)),
        ({20: 5}, (5, 0)),
    ],
)
def test_flow_directions(read, directions, wanted):
    channels = (
        channel(months(1000 * kwh), number=flow, uom=72, flowDirection=flow)
        for flow, kwh in directions.items()
    )
    assert flows(read(feed(usage_point(0), *channels))) == wanted


@pytest.mark.parametrize("accumulation", [1, 2, 3, 9, 13, 14])
@pytest.mark.parametrize("values", [(500,), (900, 950, 20), (7, 7)])
def test_dial_readings_are_never_usage(read, accumulation, values):
    with pytest.raises(Refused, match="dials"):
        read(feed(channel(months(*values), uom=72, accumulationBehaviour=accumulation)))


@pytest.mark.parametrize("stated", [{"intervalLength": 1800}, {}])
def test_readings_with_no_time_period_follow_one_another(read, stated):
    values = "".join(element("IntervalReading", value=value) for value in (500, 700, "", 900))
    about = element("interval", duration=7200, start=int(local(2025, 6, 16, 9).timestamp()))
    usage = read(feed(channel([about, values], uom=72, **stated)))
    assert (totals(usage), usage.meters[0].periods[0].figures["kw"]) == (
        [("electric", "2.1")],
        Decimal("1.2"),
    )
    assert "30 minutes" in told(usage)


def test_a_readings_own_quality_beats_the_default(read):
    checked = months(1, 2, extra=element("ReadingQuality", quality=17))[1]
    (meter,) = read(feed(channel([*months(1), checked], uom=72, defaultQuality=9))).meters
    assert [each.estimated for each in meter.periods] == [True, False]


@pytest.mark.parametrize(
    "channels",
    [
        [({"tou": 1}, months(1000, 2000)), ({"tou": 2}, months(1000, 2000)), ({"tou": 3}, months(6000))],
        [({"consumptionTier": 1}, months(5000, 5000)), ({"consumptionTier": 2}, months(0, 2000))],
        [
            ({"tou": 1}, months(1000, 2000)),
            ({"tou": 0}, months(5000, 7000)),
            ({"tou": 2}, months(4000, 5000)),
        ],
        [({}, months(1000, 2000, extra="<tou>1</tou>") + months(4000, 5000, extra="<tou>2</tou>"))],
    ],
    ids=["times of use", "tiers", "beside their whole", "marked on each reading"],
)
def test_the_parts_of_one_meter_count_once(read, channels):
    parts = (channel(readings, number=at, uom=72, **kind) for at, (kind, readings) in enumerate(channels))
    assert totals(read(feed(usage_point(0), *parts))) == [("electric", "12")]


@pytest.mark.parametrize(
    "kinds_of_demand",
    [({"dataQualifier": 9}, {"dataQualifier": 8}), ({"dataQualifier": 2}, {}), ({"tou": 1}, {"tou": 2})],
)
def test_of_two_demands_a_bill_takes_the_greatest(read, kinds_of_demand):
    demands = (
        channel(months(at * 1000), number=at, uom=38, **kind) for at, kind in enumerate(kinds_of_demand, 2)
    )
    (meter,) = read(feed(usage_point(0), channel(months(900_000), uom=72), *demands)).meters
    assert meter.periods[0].figures == {"kw": 3}


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"uom": 72, "commodity": 12}, "something other than electricity"),
        ({"uom": 72, "flowDirection": 2}, "flow direction “2”"),
        ({"uom": 72, "accumulationBehaviour": 12}, "the meter's dials"),
        ({"uom": 72, "dataQualifier": 2}, "averages or peaks"),
        ({"uom": 72, "flowDirection": 20}, "both directions"),
        ({"uom": 999}, "not known"),
    ],
)
def test_a_series_that_is_no_usage_is_named(read, fields, named):
    usage = read(feed(channel(hours(1000, 2000), uom=72), channel(hours(5, 6, 7), number=2, **fields)))
    assert (totals(usage), named in told(usage)) == ([("electric", "3")], True)


@pytest.mark.parametrize("values", [(1000, 2000), (1000, 500, 1500)])
def test_momentary_readings_are_usage_unless_three_only_rise(read, values):
    assert totals(read(feed(channel(hours(*values), uom=72, accumulationBehaviour=12)))) == [
        ("electric", "3")
    ]


def test_an_intervals_average_demand_is_its_usage_and_its_peak_is_not(read):
    peaks = channel(hours(5000, 6000), number=2, uom=38, dataQualifier=8)
    usage = read(feed(channel(hours(1000, 2000), uom=38, dataQualifier=2), peaks))
    assert (totals(usage), "peak demand" in told(usage)) == ([("electric", "3")], True)
    assert totals(read(feed(peaks))) == [("electric", "11")]


def test_readings_with_no_times_share_out_their_block(read):
    def text(days):
        interval = element("interval", start=int(local(2025, 1, 1).timestamp()), duration=days * DAY)
        block = f"<IntervalBlock>{interval}{element('IntervalReading', value=1000) * 2}</IntervalBlock>"
        return feed(entry(f"<MeterReading/>{element('ReadingType', uom=72)}{block}"))

    assert ["equal length" in told(read(text(days))) for days in (2, 60)] == [False, True]
    with pytest.raises(Refused, match="have no times"):
        read(text(0))


def test_one_reading_with_no_length_is_refused(read):
    with pytest.raises(Refused, match="only one moment"):
        read(feed(channel(hours(1000, seconds=0), uom=72)))


def test_a_plain_doctype_and_an_empty_value_do_no_harm(read):
    assert read(SIMPLE.replace("<feed", "<!DOCTYPE feed><feed")) == read(SIMPLE)
    assert read(feed(channel(hours(1000, 2000, ""), uom=72))) == read(SIMPLE)


@pytest.mark.parametrize(
    ("extra", "estimated"),
    [
        (element("ReadingQuality", quality=8) + element("ReadingQuality", quality=17), True),
        (element("ReadingQuality", quality=17) + element("ReadingQuality", quality=8), True),
        (element("ReadingQuality", quality=17), False),
        ("<readingQuality>ESTIMATED</readingQuality>", True),
    ],
    ids=range(4),
)
def test_a_reading_is_an_estimate_if_any_of_its_qualities_says_so(read, extra, estimated):
    (period,) = read(feed(channel(months(5000, extra=extra), uom=72))).meters[0].periods
    assert (period.usage, period.estimated) == (5, estimated)


def test_a_critical_peak_is_a_part_of_its_own(read):
    parts = [*months(1000, extra="<tou>1</tou>"), *months(2000, extra="<tou>1</tou><cpp>1</cpp>")]
    assert totals(read(feed(channel(parts, uom=72)))) == [("electric", "3")]


def test_a_duration_that_ends_at_59_seconds_is_a_whole_minute(read):
    assert read(feed(channel(hours(1000, 2000, seconds=3599), uom=72))) == read(SIMPLE)


def test_only_a_missing_duration_is_filled_in(read):
    readings = [*hours(4000, seconds=900), hours(0, 4000, seconds=0)[1]]
    assert totals(read(feed(channel(readings, uom=38)))) == [("electric", "5")]
    assert totals(read(feed(channel(readings, uom=38, intervalLength=1800)))) == [("electric", "3")]


@pytest.mark.parametrize(
    ("kind", "own", "wanted"),
    [
        ({"uom": 119, "commodity": 9}, {}, ("water", "20")),
        ({"uom": 119}, {"serviceType": "WATER"}, ("water", "20")),
        ({"uom": 0}, {"unitOfMeasure": "therms"}, ("gas", "2000")),
    ],
)
def test_other_places_that_name_the_utility_or_the_unit(read, kind, own, wanted):
    assert totals(read(feed(channel([element("interval", **own), *hours(2000)], **kind)))) == [wanted]


def test_a_usage_points_service_beats_the_commodity(read):
    assert read(feed(usage_point(0), channel(hours(1000, 2000), uom=72, commodity=12))) == read(SIMPLE)
    with pytest.raises(Refused, match="something other than electricity"):
        read(feed(usage_point(5), channel(hours(1000), uom=72)))


def test_the_question_of_the_unit_names_what_the_block_calls_it(ask):
    assert "“cords”" in ask(feed(channel([element("interval", unitOfMeasure="cords"), *hours(5)]))).text
    assert "does not say" in ask(feed(channel(hours(5), uom=0))).text


def test_a_series_gives_way_only_to_one_of_its_own_meter(read):
    other = usage_point(0, point=2) + channel(hours(4000), point=2, uom=72, dataQualifier=2, flowDirection=20)
    usage = read(feed(usage_point(0), channel(hours(1000), uom=72), other))
    assert totals(usage) == [("electric", "1"), ("electric", "4")]


def test_of_several_series_only_the_plain_usage_is_kept(read):
    others = {"flowDirection": 20}, {"flowDirection": 21}, {"dataQualifier": 8}
    extras = (channel(hours(9000), number=at, uom=72, **kind) for at, kind in enumerate(others, 2))
    assert totals(read(feed(channel(hours(1000), uom=72), *extras))) == [("electric", "1")]


def test_a_lone_average_of_usage_is_the_usage(read):
    assert read(feed(channel(hours(1000, 2000), uom=72, dataQualifier=2))) == read(SIMPLE)


def test_a_bills_greatest_demand_beats_one_that_is_not_described(read):
    demands = (
        channel(months(9000), number=2, uom=38),
        channel(months(3000), number=3, uom=38, dataQualifier=8),
    )
    (meter,) = read(feed(channel(months(900_000), uom=72), *demands)).meters
    assert meter.periods[0].figures == {"kw": 3}


def untimed(count, duration, **kind):
    interval = element("interval", start=int(local(2025, 1, 1).timestamp()), duration=duration)
    return feed(channel([interval, element("IntervalReading", value=1000) * count], uom=72, **kind))


@pytest.mark.parametrize(
    ("count", "duration", "kind"),
    [
        (3, 7200, {"intervalLength": 3600}),
        (3, "", {"intervalLength": 3600}),
        (1, 31 * DAY, {}),
        (2, 50 * 3600, {}),
    ],
)
def test_readings_with_no_times_that_fit_their_block_to_within_an_hour(read, count, duration, kind):
    usage = read(untimed(count, duration, **kind))
    assert (totals(usage), "assumed_length" in kinds(usage)) == ([("electric", str(count))], False)


def test_readings_with_no_times_that_overrun_their_block_are_refused(read):
    with pytest.raises(Refused, match="have no times"):
        read(untimed(4, 7200, intervalLength=3600))


def test_bills_with_no_durations_run_to_the_next_unless_one_is_missing(read):
    def ends(*days):
        bills = [reading(local(2025, 1, 1) + timedelta(day), 1000, seconds=0) for day in days]
        return [end[5:] for _, end, _ in spans(read(feed(channel(bills, uom=72))))]

    assert ends(0, 30, 60, 100)[2] == "04-10"
    assert ends(0, 30, 60, 101)[2] == "03-31"


def test_days_that_begin_at_midnight_in_greenwich_keep_their_dates(read):
    days = [reading(datetime(2025, 6, day, tzinfo=UTC), 1000, DAY) for day in range(1, 31)]
    assert spans(read(feed(channel(days, uom=72)))) == [("2025-06-01", "2025-06-30", "30")]


def test_springs_day_of_23_hours_keeps_its_date_too(read):
    day = reading(datetime(2025, 3, 9, tzinfo=UTC), 1000, DAY - 3600)
    assert spans(read(feed(channel([day], uom=72)))) == [("2025-03-09", "2025-03-09", "1")]


def test_autumns_day_of_25_hours_is_no_bill(read):
    assert (
        read(feed(channel([reading(local(2025, 11, 2), 1000, DAY + 3600)], uom=72))).meters[0].from_intervals
    )


def test_the_kind_of_reading_that_is_not_used_is_named(read):
    usage = read(feed(channel(hours(1000), uom=72), channel(hours(900), number=2, uom=38)))
    assert "Not used: the readings of demand." in told(usage)
