"""Which readings make one meter, and what the clerk is told about each."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, hourly, kinds, monthly, spans, table, told, totals, workbook, zipped


def test_a_notice_names_its_meter_only_among_several(read):
    text = "The file marks 1 reading as estimated."
    assert told(read(monthly("kWh", "5E"))) == text
    assert told(read(monthly("kWh,Therms", "5,6E"))) == f"Meter 2 (gas): {text}"


@pytest.mark.parametrize(
    ("figures", "is_pointed_out"),
    [(range(10), True), (range(9), False), ([*range(9), 8], False), ([*range(9), 3], False)],
)
def test_ten_figures_that_each_rise_may_be_meter_readings(read, figures, is_pointed_out):
    assert ("rising" in kinds(read(monthly("kWh", *figures)))) == is_pointed_out


def test_only_a_bill_below_zero_is_suspected_of_being_a_correction(read):
    assert "If line 4 corrects a bill" in told(read(monthly("kWh", 5, 0, -2)))
    for text in (hourly("kWh", 5, 0, -2), monthly("Net kWh", 5, 0, -2)):
        usage = read(text)
        assert (flows(usage), "net" in kinds(usage), "corrects" in told(usage)) == ((5, 2), True, False)


def test_a_bill_of_zero_stays_when_a_negative_one_is_left_out(read):
    assert [used for _, _, used in spans(read(monthly("Therms", 5, -6, 0)))] == ["5", "0"]


def test_a_bill_of_zero_is_neither_net_nor_a_correction(read):
    assert kinds(read(monthly("kWh", 5, 0))) == kinds(read(monthly("Therms", 5, 0))) == set()


@pytest.mark.parametrize(
    ("first", "second", "wanted"),
    [
        ((1, 2, 3, 4), (1, 2, 3, 4), ["10"]),
        ((1, 2, 3), (1, 5, 6), ["6", "12"]),
        ((0, 0, 0, 4), (0, 0, 0, 5), ["4", "5"]),
        ((0, 0, 4), (1, 2, 4), ["4", "7"]),
        ((0, 0), (0, 0), ["0"]),
    ],
)
def test_two_files_are_two_meters_if_most_of_their_usage_differs(read, first, second, wanted):
    usage = read(zipped({"a": monthly("kWh", *first), "b": monthly("kWh", *second)}))
    assert totals(usage) == [("electric", each) for each in wanted]


def test_two_files_that_agree_on_half_are_one_meter(read):
    usage = read(zipped({"a": monthly("kWh", 1, 2, 4), "b": monthly("kWh", 1, 3)}))
    assert (totals(usage), "conflict" in kinds(usage)) == ([("electric", "5")], True)


def test_each_files_exports_stay_with_its_usage(read):
    files = {"a": monthly("kWh,kWh received", "5,1"), "b": monthly("kWh,kWh received", "7,2")}
    periods = [meter.periods[0] for meter in read(zipped(files)).meters]
    assert [(each.usage, each.figures["kwh_exported"]) for each in periods] == [(5, 1), (7, 2)]


def test_exports_that_name_no_meter_go_to_the_only_electric_one(read):
    used = [["Meter", "Month", "kWh", "Therms"], ["M1", "Jan 2025", 5, 9]]
    usage = read(workbook(used, [["Month", "Export kWh"], ["Jan 2025", 2]]))
    assert [meter.periods[0].figures for meter in usage.meters] == [{"kwh_exported": 2}, {}]


def test_water_in_two_units_is_rounded_as_the_coarser_is(read):
    files = {"a": "Month,Water ccf\nJan 2025,1.234", "b": "Month,Gallons\nFeb 2025,748"}
    assert totals(read(zipped(files))) == [("water", "2.23")]


@pytest.mark.parametrize(
    ("start", "end", "wanted"),
    [
        ("2/18", "3/19", set()),
        ("2/19", "3/20", {"gap"}),
        ("2/14", "3/15", set()),
        ("2/13", "3/14", {"overlap"}),
    ],
)
def test_bills_may_miss_each_other_by_two_days(read, start, end, wanted):
    assert kinds(read(f"From,To,kWh\n1/16/26,2/15/26,1\n{start}/26,{end}/26,2")) == wanted


@pytest.mark.parametrize(
    ("minutes", "length"),
    [
        (15, "15 minutes"),
        (90, "90 minutes"),
        (71 * 60, "71 hours"),
        (72 * 60, "about 3 days"),
        (84 * 60, "about 4 days"),
    ],
)
def test_a_gaps_length_is_told(read, minutes, length):
    resumes = f"2025-06-{16 + minutes // 1440} {minutes % 1440 // 60}:{minutes % 60:02}"
    usage = read(f"Start,Duration,kWh\n2025-06-15 23:45,15,1\n{resumes},15,1")
    assert f"1 gap, of {length} in all, beginning on 6/16/2025." in told(usage)


def test_one_estimated_hour_marks_its_month(read):
    assert read(hourly("kWh", 1, "2E")).meters[0].periods[0].estimated


def test_only_electricity_is_said_to_lack_its_demand(read):
    assert kinds(read(hourly("Therms", 1, 2))) == {"part_month"}
    usage = read("Start,Duration (hours),kWh\n2025-06-30 22:00,2,1\n2025-07-01 0:00,1,1\n2025-07-01 1:00,1,1")
    assert (["kw" in each.figures for each in usage.meters[0].periods], "no_demand" in kinds(usage)) == (
        [False, True],
        True,
    )


def test_an_estimate_gives_way_only_to_an_actual_reading(read):
    def text(first, second):
        return f"Month,kWh\nJan 2025,{first}\nJan 2025,{second}"

    assert totals(read(text("5E", 6))) == totals(read(text(6, "5E"))) == [("electric", "6")]
    with pytest.raises(Refused, match="disagree"):
        read(text("5E", "6E"))


def by_period(header, *rows):
    return table(f"Month,TOU Period,{header}", (f"Jan 2025,{row}" for row in rows))


def test_times_of_use_add_their_usage_and_keep_their_greatest_demand_and_any_estimate(read):
    usage = read(by_period("kWh,kW", "On-peak,1,7", "Off-peak,2E,5"))
    (period,) = usage.meters[0].periods
    assert (period.usage, period.figures["kw"], period.estimated) == (3, 7, True)
    assert told(usage) == "2 times of use or tiers are added together. The file marks 1 reading as estimated."


def test_a_time_of_use_beside_its_whole_is_left_out(read):
    usage = read(by_period("kWh", "On-peak,1", "Off-peak,2", ",4"))
    assert (totals(usage), kinds(usage)) == ([("electric", "4")], {"left_out"})


@pytest.mark.parametrize(("count", "is_refused"), [(199, True), (200, False)])
def test_one_reading_in_a_hundred_may_be_disputed(read, count, is_refused):
    rows = [f"2025-06-{1 + at // 24:02} {at % 24}:00,1" for at in range(count)]
    text = table("Start,kWh", [*rows, "2025-06-01 5:00,2", "2025-06-01 7:00,2"])
    if is_refused:
        with pytest.raises(Refused, match="disagree"):
            read(text)
    else:
        assert totals(read(text)) == [("electric", "198")]


def test_repeats_and_replaced_estimates_are_counted(read):
    usage = read("Month,kWh\n2025-01,5\n2025-01,5\n2025-02,6E\n2025-02,7\n2025-02,8E")
    assert told(usage) == (
        "Exact repeats are counted once: 1 reading left out. "
        "Actual readings replace 2 estimates for the same times."
    )


@pytest.mark.parametrize(
    "exports",
    [
        [["Start", "Export kWh"], ["2025-01-15 1:00", 2], ["2025-01-15 2:00", 2]],
        [["Meter", "Month", "Export kWh"], ["M2", "Jan 2025", 2]],
    ],
    ids=["by the hour", "another meter's"],
)
def test_exports_that_do_not_fit_the_only_meter_are_left_out(read, exports):
    usage = read(workbook([["Meter", "Month", "kWh"], ["M1", "Jan 2025", 5]], exports))
    assert (flows(usage), "goes with no meter's usage" in told(usage)) == ((5, 0), True)


def test_one_time_of_use_beside_another_months_whole_is_said_to_be_alone(read):
    usage = read("Month,TOU Period,kWh\n2025-01,,4\n2025-01,On-peak,1\n2025-02,On-peak,2")
    assert (totals(usage), "of one time of use or tier alone" in told(usage)) == ([("electric", "6")], True)
