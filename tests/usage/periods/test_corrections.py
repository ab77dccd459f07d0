"""Bills that are cancelled or corrected, and meters that are exchanged."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, kinds, spans, table, told, totals, zipped

JAN, FEB, MAR, APR = "1/16/26,2/15/26", "2/16/26,3/15/26", "3/16/26,4/15/26", "4/16/26,5/15/26"


def bills(heading, *rows):
    return table(f"From,To,{heading}", rows)


def usages(usage):
    return [(int(period.usage), period.whole) for period in usage.meters[0].periods]


@pytest.mark.parametrize("unit", ["kWh", "Therms"])
@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ([f"{FEB},900", f"{FEB},-900", f"{FEB},90"], [(90, True)]),
        ([f"{FEB},90", f"{FEB},-900", f"{FEB},900"], [(90, True)]),
        ([f"{FEB},90", f"{FEB},-90", f"{FEB},90"], [(90, True)]),
        ([f"{FEB},900", f"{FEB},-900", "2/16/26,3/17/26,90"], [(90, True)]),
        ([f"{FEB},900", f"{FEB},-900"], []),
        ([f"{FEB},900", f"{FEB},-810"], [(90, True)]),
        ([f"{FEB},900", f"{FEB},-800", f"{FEB},-10"], [(90, True)]),
        ([f"{FEB},900", "2/16/26,4/15/26,-810"], [(90, False)]),
        ([f"{FEB},900", "2/16/26,4/15/26,-900"], [(0, False)]),
        ([f"{FEB},900", f"{MAR},100", "2/16/26,4/15/26,-910"], [(90, False)]),
    ],
)
def test_a_bill_below_zero_corrects_those_with_its_days(read, unit, rows, wanted):
    text = bills(unit, f"{JAN},100", *rows)
    for content in (text, zipped({"a": text, "b": text})):
        usage = read(content)
        assert (usages(usage), flows(usage)[1]) == ([(100, True), *wanted], 0)
        assert "correction" in kinds(usage)


def test_with_days_of_its_own_it_corrects_the_bill_before_unless_it_can_be_solar(read):
    rows = f"{JAN},100", f"{FEB},900", f"{MAR},-810", f"{APR},0"
    assert usages(read(bills("Therms", *rows))) == [(100, True), (90, False), (0, True)]
    assert flows(read(bills("kWh", *rows))) == (1000, 810)
    assert flows(read(bills("kWh", f"{JAN},100", "2/14/26,3/15/26,-30"))) == (100, 30)


@pytest.mark.parametrize(("start", "total"), [("2/18/26", "70"), ("2/19/26", "100")])
def test_the_bill_before_may_end_two_days_earlier(read, start, total):
    assert totals(read(bills("Therms", f"{JAN},100", f"{start},3/15/26,-30"))) == [("gas", total)]


def test_a_cancelled_bills_demand_goes_with_it(read):
    usage = read(bills("kWh,kW", f"{JAN},100,4", f"{FEB},900,50", f"{FEB},-900,-50", f"{FEB},90,5"))
    assert [period.figures["kw"] for period in usage.meters[0].periods] == [4, 5]
    assert told(usage) == "Line 4 cancels the bill on line 3. Neither is counted."
    usage = read(bills("kWh,kW", f"{FEB},900,50", f"{FEB},-810,0"))
    assert usage.meters[0].periods[0].figures["kw"] == 50


def test_nothing_but_a_cancelled_bill(read):
    with pytest.raises(Refused, match="Every bill in it is cancelled"):
        read(bills("kWh", f"{FEB},900", f"{FEB},-900"))


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        ([f"{FEB},2,A", f"{MAR},4,B"], [1, 2, 4]),
        ([f"{MAR},4,C", f"{FEB},2,B"], [1, 2, 4]),
        (["2/18/26,3/15/26,2,B"], [1, 2]),
        (["2/16/26,2/28/26,2,A", "3/1/26,3/15/26,4,B", f"{MAR},8,B"], [1, 6, 8]),
        (["2/16/26,2/28/26,2,A", "3/1/26,3/23/26,4,B"], [1, 6]),
        ([f"{FEB},2,A", f"{FEB},4,B", f"{MAR},8,B"], [1, 6, 8]),
    ],
)
def test_an_exchanged_meter_is_one_history(read, rows, wanted):
    usage = read(bills("kWh,Meter", f"{JAN},1,A", *rows))
    assert (len(usage.meters), usages(usage)) == (1, [(each, True) for each in wanted])
    assert kinds(usage) == {"meter_exchange"}


def test_the_bill_of_the_exchange_has_the_greater_demand_and_any_estimate(read):
    rows = "2/16/26,2/28/26,2,7,A,actual", "3/1/26,3/15/26,4,5,B,estimated"
    (period,) = read(bills("kWh,kW,Meter,Read type", *rows)).meters[0].periods
    assert (period.usage, period.figures["kw"], period.estimated) == (6, 7, True)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([f"{JAN},2,B,kWh"], 2),
        ([f"{JAN},2,B,kWh", f"{FEB},2,B,kWh"], 2),
        (["2/19/26,3/18/26,2,B,kWh"], 2),
        ([f"{FEB},2,B,therms"], 2),
        ([f"{FEB},2,B,kWh", f"{FEB},3,C,kWh"], 3),
        ([f"{JAN},2,B,kWh", f"{FEB},3,C,kWh"], 3),
    ],
)
def test_other_meters_stay_apart(read, rows, count):
    assert len(read(bills("Usage,Meter,Unit", f"{JAN},1,A,kWh", *rows)).meters) == count


@pytest.mark.parametrize(
    ("begins", "count"), [("15/26 1", 2), ("15/26 2", 1), ("17/26 2", 1), ("17/26 3", 2)]
)
def test_interval_meters_are_joined_if_they_do_not_overlap(read, begins, count):
    rows = ["A,1/15/26 0:00,60,1", "A,1/15/26 1:00,60,1", f"B,1/{begins}:00,60,1", "B,1/17/26 4:00,60,1"]
    usage = read(table("Meter,Start,Duration,kWh", rows))
    assert len(usage.meters) == count
    assert count > 1 or spans(usage)[0][2] == "4"


@pytest.mark.parametrize(("start", "wanted"), [("2/14/26", (100, 30)), ("2/13/26", (70, 0))])
def test_an_overlap_of_more_than_two_days_makes_a_correction(read, start, wanted):
    assert flows(read(bills("kWh", f"{JAN},100", f"{start},3/15/26,-30"))) == wanted


def test_a_corrected_bill_runs_from_the_first_day_of_either_to_the_last(read):
    usage = read(bills("Therms", f"{JAN},100", f"{FEB},-30"))
    assert spans(usage) == [("2026-01-16", "2026-03-15", "70")]
    assert "Line 3 is below zero, and is taken as correcting line 2." in told(usage)


def test_a_bill_of_zero_is_not_drawn_into_a_correction(read):
    usage = read(bills("Therms", f"{JAN},100", f"{FEB},0", "1/16/26,2/25/26,-30"))
    assert [used for _, _, used in spans(usage)] == ["70", "0"]


def test_a_cancellation_in_one_file_leaves_the_demand_on_that_line_of_another(read):
    files = {"a": bills("kWh,kW", f"{JAN},100,4"), "b": bills("kWh,kW", f"{FEB},900,50", f"{FEB},-900,-50")}
    assert [each.figures for each in read(zipped(files)).meters[0].periods] == [{"kw": 4}]


def test_a_split_bill_of_more_than_36_days_stays_two(read):
    usage = read(bills("kWh,Meter", "2/16/26,2/28/26,2,A", "3/1/26,3/24/26,4,B"))
    assert usages(usage) == [(2, False), (4, False)]
    assert "another's begin, on 3/1/2026." in told(usage)


def test_a_demand_from_another_bill_is_not_joined_at_the_exchange(read):
    rows = f"{JAN},1,7,A", "2/16/26,2/28/26,2,,A", "3/1/26,3/15/26,4,,B", f"{MAR},8,5,B"
    assert [each.figures.get("kw") for each in read(bills("kWh,kW,Meter", *rows)).meters[0].periods] == [
        7,
        None,
        5,
    ]


def test_two_meters_with_the_same_bill_of_a_day_stay_apart(read):
    assert len(read(bills("kWh,Meter", "1/16/26,1/17/26,1,A", "1/16/26,1/17/26,2,B")).meters) == 2
