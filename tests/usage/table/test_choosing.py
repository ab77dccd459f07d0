"""Which of several columns is the usage, and in what unit."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, hourly, kinds, monthly, told, totals, zipped


@pytest.mark.parametrize(("therms", "is_same"), [(84, False), (85, True), (120, True), (121, False)])
def test_a_volume_beside_about_as_many_therms_is_the_same_gas(read, ask, therms, is_same):
    text = monthly("Gas ccf,Gas therms", f"100,{therms}")
    assert totals(read(text)) == [("gas", str(therms))] if is_same else ask(text).field == "column"


@pytest.mark.parametrize(
    ("header", "row", "wanted"),
    [
        ("Wh,kWh", "5000,5", [("electric", "5")]),
        ("Water ccf,Therms", "5,5", [("water", "5"), ("gas", "5")]),
        ("Delivered kWh,Grid kWh", "5,7", [("electric", "5")]),
        ("Usage kWh,Grid kWh", "7,5", [("electric", "5")]),
        ("Net kWh,Usage kWh", "3,5", [("electric", "5")]),
        ("Total kWh,Peak kWh", "5,9", [("electric", "5")]),
        ("kWh,Peak kWh", "5,5", [("electric", "5")]),
        ("kWh,Peak kWh,Off-peak kWh", "100,50,51", [("electric", "100")]),
    ],
)
def test_the_usage_is_plain(read, header, row, wanted):
    assert totals(read(monthly(header, row))) == wanted


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("kWh,Peak kWh,Off-peak kWh", "100,50,52", ["B", "C", "D"]),
        ("kWh,Tier 1 kWh", "5,6", ["B", "C"]),
        ("Total kWh,House kWh,Peak kWh", "9,5,1", ["B", "C", "D"]),
        ("House kWh,Shop kWh", "5,5", ["B", "C", "sum"]),
        ("Reading,Other", "5,7", ["C", "B"]),
    ],
)
def test_the_usage_is_in_doubt(ask, header, row, options):
    assert list(ask(monthly(header, row)).options) == options


def test_two_idle_columns_can_be_added(ask):
    assert "sum" in ask(monthly("House kWh,Shop kWh", "0,0", "0,0")).options


def test_readings_that_go_up_and_down_may_be_usage(ask):
    assert list(ask(monthly("Reading (kWh)", 5, 9, 7)).options) == ["B"]


def test_one_utility_may_lack_its_unit(read):
    assert totals(read(monthly("kWh,Gas", "5,7"), unit="therms")) == [("electric", "5"), ("gas", "7")]


@pytest.mark.parametrize(("total", "is_same"), [(98, False), (99, True), (101, True), (102, False)])
def test_a_sparser_column_within_one_percent_is_the_same_usage(read, ask, total, is_same):
    text = hourly("A kWh,B kWh", f"20,{total}", "30,", "50,")
    assert totals(read(text)) == [("electric", "100")] if is_same else ask(text).field == "column"


def test_a_column_is_sparser_if_it_has_half_the_figures_rounded_up(read, ask):
    assert totals(read(hourly("A kWh,B kWh", "1,3", "2,", "4,4"))) == [("electric", "7")]
    assert ask(hourly("A kWh,B kWh", "1,3", "2,", "4,4", "8,8")).field == "column"


def test_a_total_must_stand_beside_most_of_its_parts(ask):
    assert ask(hourly("A kWh,B kWh", "1,3", "2,3", "4,9", "5,7")).field == "column"


def test_generation_is_credited_beside_usage_of_zero_but_not_beside_net_usage(read):
    assert flows(read(hourly("kWh,Solar kWh", "0,4", "5,0"))) == (5, 4)
    assert flows(read(hourly("kWh,Solar kWh", "-1,4", "5,0"))) == (5, 1)


def test_generation_is_doubted_unless_the_clerk_calls_it_exports(read):
    text = monthly("kWh,Solar kWh", "5,2")
    assert (kinds(read(text)), kinds(read(text, roles=("exported=C",)))) == ({"generation"}, set())


@pytest.mark.parametrize(
    ("header", "row", "kw"),
    [
        ("kWh,Billed kW", "900,7", 7),
        ("kWh,kW,On-peak kW", "900,7,9", 7),
        ("kWh,Demand (W)", "900,7000", 7),
        ("Usage,Unit,Demand,Unit", "900,kWh,7000,W", 7),
        ("kWh,Demand,Demand unit", "900,0.007,MW", 7),
        ("kWh,Demand,Season", "900,7,W", 7),
        ("Usage (kWh),Demand,Unit", "900,7,kW", 7),
        ("Usage,Demand,Unit", "900,7,kWh", 7),
        ("Usage,Unit,Demand", "900,MWh,7", 7),
    ],
)
def test_a_bills_demand(read, header, row, kw):
    assert read(monthly(header, row)).meters[0].periods[0].figures == {"kw": kw}


def test_a_demand_in_two_units_is_refused_until_the_clerk_sets_them_aside(read):
    text = monthly("kWh,Demand,Demand unit", "900,7,kW", "800,6,MW")
    with pytest.raises(Refused, match="more than one unit of demand"):
        read(text)
    assert [each.figures["kw"] for each in read(text, roles=("unused=D",)).meters[0].periods] == [7, 6]


def test_demand_alone_takes_the_unit_before_it(read):
    assert totals(read(hourly("Unit,Demand", "W,2000", "W,3000"))) == [("electric", "5")]


def test_a_figure_in_another_unit_than_its_column_is_converted(read):
    assert (
        totals(read(monthly("kWh", 5, "2 MWh")))
        == totals(read(monthly("MWh", 2, "5 kWh")))
        == [("electric", "2005")]
    )


def test_a_column_of_units_before_the_usage(read):
    assert totals(read(monthly("Unit,Usage", "Dth,2"))) == [("gas", "20")]


def test_an_unknown_unit_in_the_rows_is_not_overruled_by_the_title(ask):
    for header, row in (("Usage,Unit", "5,cords"), ("Usage", "5 cords")):
        assert "“cords”" in ask(f"Usage in kWh\n{monthly(header, row)}").text


def test_gallons_under_a_title_in_kwh_stay_gallons(read):
    assert totals(read(f"Usage in kWh\n{monthly('Gallons', 748)}")) == [("water", "1")]


def test_a_bare_heading_is_not_blamed_for_the_missing_unit(ask):
    assert ask(monthly("Total usage", 5)).text.startswith("The file does not say what unit")


def test_the_unit_that_is_given_is_remarked_on_only_where_it_is_overruled(read):
    assert kinds(read(monthly("kWh", 5), unit="kWh")) == kinds(read(monthly("Usage", 5), unit="kWh")) == set()
    assert kinds(read(monthly("kWh,Gas", "5,7"), unit="therms")) == set()


def test_the_utility_that_is_given_need_be_only_one_of_the_files(read):
    assert totals(read(monthly("kWh,Therms", "5,7"), utility="gas"))[1] == ("gas", "7")


@pytest.mark.parametrize(("header", "what"), [("ccf", "a volume"), ("kBtu", "in Btu or joules")])
def test_the_question_of_the_utility_says_what_the_unit_measures(ask, header, what):
    assert ask(monthly(header, 5)).text.startswith(f"The usage is {what},")


def test_a_utility_that_the_unit_cannot_measure_is_asked_for_again(ask):
    assert ask(monthly("ccf", 5), utility="electric").field == "utility"


def test_parts_are_named_and_one_estimate_marks_their_sum(read):
    usage = read(monthly("Peak kWh,Off-peak kWh", "1,1E", "2,2"))
    assert told(usage).startswith(
        "The columns B “Peak kWh”, C “Off-peak kWh” are added together. The file marks 1"
    )


def test_intervals_with_one_time_of_use_each_have_no_blanks(read):
    usage = read(hourly("Peak kWh,Off-peak kWh", "1,", ",2"))
    assert (totals(usage), "blank" in kinds(usage)) == ([("electric", "3")], False)


def test_parts_of_one_utility_are_not_added_to_the_usage_of_another(read):
    usage = read(monthly("Therms,House kWh,Shop kWh", "1,2,4"), roles=("usage=B", "part=C", "part=D"))
    assert totals(usage) == [("gas", "1"), ("electric", "6")]


@pytest.mark.parametrize(
    ("cells", "has_gaps"),
    [("2,,2,,2,", False), ("2,,2,", True), ("2,2,2,", True), ("2,,2,,,2,,2", True)],
)
def test_three_figures_evenly_spaced_cover_the_blank_rows_between(read, cells, has_gaps):
    assert ("blank" in kinds(read(hourly("kWh", *cells.split(","))))) == has_gaps


def test_a_meters_number_beside_its_first_row_alone(read):
    text = "Meter,Month,kWh\nA,2025-01,1\n,2025-02,2\nB,2025-01,4\n,2025-02,8"
    assert totals(read(text)) == [("electric", "3"), ("electric", "12")]


def test_a_column_headed_meter_that_changes_on_every_row_is_its_reading(read):
    assert kinds(read(monthly("Meter,kWh", "100,5", "107,7"))) == {"left_out"}


def test_times_of_use_in_a_meters_name_are_one_meter(read):
    assert totals(read("Month,Meter,kWh\n2025-01,12 On-peak,1\n2025-01,12 Off-peak,2")) == [("electric", "3")]


def test_tiers_in_rows_are_added(read):
    assert totals(read("Month,Tier,kWh\n2025-01,Tier 1,1\n2025-01,Tier 2,2")) == [("electric", "3")]


@pytest.mark.parametrize(
    ("header", "mark", "roles", "estimated"),
    [
        ("Remark", "Estimated", (), True),
        ("Remark", "Yes", (), False),
        ("Remark", "Yes", ("estimated=C",), True),
        ("Status", "Yes", (), False),
    ],
)
def test_yes_marks_an_estimate_only_in_a_column_that_asks(read, header, mark, roles, estimated):
    assert (
        read(monthly(f"kWh,{header}", f"5,{mark}"), roles=roles).meters[0].periods[0].estimated == estimated
    )


@pytest.mark.parametrize(("cell", "kwh"), [("15", "2"), ("900", "2"), ("7", "4")])
def test_a_bare_duration_is_minutes_or_seconds_if_it_is_a_usual_one(read, cell, kwh):
    usage = read(f"Start,Duration,kW\n2025-06-16 1:00,{cell},4\n2025-06-16 1:30,{cell},4")
    assert totals(usage) == [("electric", kwh)]


def test_rows_of_nothing_that_is_billed_are_no_usage(read):
    with pytest.raises(Refused, match="no usage under it"):
        read(monthly("Service,Usage,Unit", "Sewer,5,ccf"))


@pytest.mark.parametrize(
    ("header", "wanted"),
    [("Gas ccf,Water ccf", [("gas", "1"), ("water", "2")]), ("kWh,Electric extra", [("electric", "3")])],
)
def test_a_part_is_added_to_the_usage_of_its_own_utility(read, header, wanted):
    assert totals(read(monthly(header, "1,2"), roles=("usage=B", "part=C"), heat_factor="1")) == wanted


@pytest.mark.parametrize(("second", "warned"), [("2,2", True), ("2,3", False)])
def test_parts_that_the_clerk_adds_are_doubted_if_they_are_alike(read, second, warned):
    usage = read(monthly("Peak kWh,Site kWh", "1,1", second), roles=("part=B", "part=C"))
    assert ("same usage twice" in told(usage)) == warned


def test_a_meter_with_no_figure_at_all_is_mentioned(read):
    assert "not counted as zero (line 3)" in told(read("Month,Meter,kWh\nJan 2025,A,5\nJan 2025,B,"))


def test_exports_with_no_unit_do_not_take_that_of_the_demand(ask):
    assert ask(hourly("kW,Export", "5,1", "6,2")).field == "unit"


def test_a_sparse_row_counts_though_one_of_its_figures_is_blank(read):
    assert flows(read(hourly("kWh,Export kWh", "2,1", ",", "2,1", ",", "2,1", ",", "2,"))) == (8, 3)


def test_a_title_of_a_utility_that_the_unit_cannot_measure_is_passed_over(ask):
    assert ask(f"Service,Electric\n{monthly('ccf', 5)}").field == "utility"


def test_a_column_that_is_left_out_is_named_as_one(read):
    assert "Not used: column C “kW”." in told(read(hourly("kWh,kW", "5,6", "7,8")))


def test_two_columns_that_the_clerk_calls_usage_are_two_meters_though_they_agree(read):
    assert (
        totals(read(monthly("A kWh,B kWh", "5,5"), roles=("usage=B", "usage=C"))) == [("electric", "5")] * 2
    )


def test_net_usage_is_said_to_be_net_though_none_is_below_zero(read):
    assert kinds(read(monthly("Net kWh", 5))) == {"net"}


@pytest.mark.parametrize(
    ("text", "said", "wanted"),
    [
        (monthly("kWh,Export kWh,Other", "5,1,2"), ["exported=D"], "month usage unused exported"),
        (monthly("kWh,kW,Other", "5,1,2"), ["demand=D"], "month usage unused demand"),
        (monthly("Usage,Unit,Other", "5,kWh,therms"), ["unit=D"], "month usage unused unit"),
        (monthly("kWh,Unit", "5,therms"), ["unused=C"], "month usage unused"),
        (monthly("kWh,Meter no", "5,A"), ["unused=C"], "month usage unused"),
        (monthly("kWh,Meter no,Other", "5,,x"), [], "month usage unused unused"),
        (monthly("kWh,Meter", "5,A", "6,B"), [], "month usage meter"),
        (monthly("kWh,Meter", "5,1", "6,A"), [], "month usage meter"),
        (monthly("kWh,Net kWh,Unit", "5,4,therms"), [], "month usage unused unused"),
        (monthly("Usage,Unit,Demand,Unit", "5,kWh,7,kVA"), [], "month usage unit demand unused"),
        (monthly("kWh,Other", "5,Actual", "6,Estimated"), [], "month usage estimated"),
        (monthly("Usage,Other", "5,kWh"), [], "month usage service"),
        (monthly("Usage units,Other", "5,9"), [], "month usage unused"),
        (hourly("Grid kW,House kW", "5,9", "6,9"), [], "start usage unused"),
    ],
    ids=range(14),
)
def test_the_role_of_each_column(read, text, said, wanted):
    tables = []
    read(text, tables=tables, roles=tuple(said), unit="kWh")
    assert [each.role for each in tables[0].columns] == wanted.split()


def test_each_answer_to_the_question_of_the_column_shows_its_roles(ask):
    tables = []
    ask(monthly("House use,Unit,Shop use,Unit", "1,kWh,2,kWh"), tables=tables)
    assert [each.role for each in tables[0].columns] == ["month", "unused", "unit", "unused", "unit"]
    assert tables[0].choices == {"B": {1: "usage"}, "D": {3: "usage"}, "sum": {1: "part", 3: "part"}}


def test_a_question_about_one_file_of_a_zip_names_it(ask):
    files = {"a": monthly("kWh", 5), "b": monthly("House kWh,Shop kWh", "1,2")}
    assert ask(zipped(files)).text.startswith("File 2 of 2: More than one column")


def test_a_column_with_some_plain_figures_among_dollars_can_be_the_usage(read):
    usage = read(monthly("kWh", 1, 2, "$3", 4, 5))
    assert (totals(usage), "Line 4 has no usable number" in told(usage)) == ([("electric", "12")], True)


def test_a_word_after_only_the_first_figure_is_no_unit(read):
    assert "Line 2 has no usable number" in told(read(monthly("kWh", "1 cords", 2, 4)))


def test_a_blank_unit_is_the_one_that_the_other_rows_name(read):
    assert totals(read(monthly("Usage,Unit", "5,therms", "7,"))) == [("gas", "12")]


def test_a_blank_service_is_not_the_one_that_the_other_rows_name(read):
    assert totals(read(monthly("Therms,Service", "5,Steam", "7,"))) == [("gas", "7")]
