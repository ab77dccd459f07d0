"""Where a table begins and ends, and what the lines above it say of it."""

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, kinds, monthly, spans, table, told, totals, workbook, zipped

BARE = monthly("Usage", 5, 7)


@pytest.mark.parametrize(
    ("title", "header", "wanted"),
    [
        ("Usage in kWh and demand in kW", "Usage", "electric"),
        ("Usage in therms\nPrice per kWh", "Usage", "gas"),
        ("Water usage", "ccf", "water"),
        ("Water usage", "kWh", "electric"),
        ("Water usage", "Therms", "gas"),
        ("Gas usage", "Water ccf", "water"),
    ],
)
def test_a_title_says_what_the_heading_leaves_open(read, title, header, wanted):
    assert totals(read(f"{title}\n{monthly(header, 5, 7)}")) == [(wanted, "12")]


def test_a_title_in_kw_alone_is_the_unit(read):
    assert totals(read("Load in kW\nStart,Usage\n2025-06-16 1:00,8\n2025-06-16 1:30,4")) == [
        ("electric", "6")
    ]


def test_a_title_with_two_units_settles_nothing(ask):
    assert ask(f"Usage in kWh or therms\n{BARE}").field == "unit"


def test_a_title_narrows_the_units_that_are_offered(ask):
    assert list(ask(f"Water usage\n{BARE}").options) == ["ccf", "cf", "gal", "kgal"]


def test_a_unit_holds_over_to_the_next_table_unless_the_utility_changes(read, ask):
    later = "Month,Usage\n2025-03,1\n2025-04,2"
    assert totals(read(f"Gas usage (therms)\n{BARE}Gas usage\n{later}")) == [("gas", "15")]
    assert ask(f"Gas usage (therms)\n{BARE}Water usage\n{later}").field == "unit"


def test_a_meter_and_a_direction_hold_over_to_the_next_page(read):
    first, second = monthly("kWh", 5, 7), "Month,kWh\n2025-03,1\n2025-04,2\n"
    usage = read(f"Meter 1\n{first}Page 2\n{second}")
    assert (totals(usage), kinds(usage)) == ([("electric", "15")], set())
    assert flows(read(f"{first}{second}Energy received\n{first}Page 4\n{second}")) == (15, 15)


def test_tables_under_two_meters_numbers_are_two_meters(read):
    text = monthly("kWh", 5, 7)
    assert totals(read(f"Meter 1\n{text}Meter 2\n{text}")) == [("electric", "12")] * 2


@pytest.mark.parametrize(
    "text",
    [
        "All times are UTC\nStart,kWh\n2025-07-01 3:00,1\n2025-07-01 4:00,2",
        "All times are UTC\nYear,Month,Day,Hour,kWh\n2025,7,1,3,1\n2025,7,1,4,2",
        "Year,Month,Day,Hour UTC,kWh\n2025,7,1,3,1\n2025,7,1,4,2",
    ],
)
def test_times_said_to_be_in_utc(read, text):
    assert spans(read(text)) == [("2025-06-30", "2025-06-30", "1"), ("2025-07-01", "2025-07-01", "2")]


def headings_of(read, text, **answers):
    tables = []
    read(text, tables=tables, **answers)
    return [[each.heading for each in seen.columns] for seen in tables]


@pytest.mark.parametrize(
    ("above", "wanted"),
    [
        ("", ["", ""]),
        ("Informe\n", ["", ""]),
        ("Fecha,Consumo\n", ["Fecha", "Consumo"]),
        ("Informe\nFecha,Consumo\n", ["Fecha", "Consumo"]),
        ("Fecha,Consumo,Nota\n", ["Fecha", "Consumo", "Nota"]),
        ("Cliente,77\n", ["", ""]),
    ],
)
def test_unknown_words_are_a_header_if_they_head_most_columns(read, above, wanted):
    assert headings_of(read, f"{above}2025-01,5\n2025-02,7", unit="kWh") == [wanted]


def test_a_table_with_no_header_still_has_its_title(read):
    assert totals(read("Therms\n2025-01,5\n2025-02,7")) == [("gas", "12")]


def test_a_remark_under_the_header_is_no_part_of_it(read):
    assert headings_of(read, "Month,kWh\nResidential,\n2025-01,5\n2025-02,7") == [["Month", "kWh"]]


def test_a_line_of_words_above_a_whole_header_is_no_part_of_it(read):
    assert headings_of(read, "Period,All\nMonth,kWh\n2025-01,5\n2025-02,7") == [["Month", "kWh"]]


def test_a_pages_last_row_may_begin_with_a_word(read):
    assert totals(read("Month,kWh\nJan 2025,5\nMonth,kWh\nFeb 2025,7")) == [("electric", "12")]


def test_a_table_is_named_by_its_line_only_among_several(read):
    tables = []
    read(
        zipped({"a": monthly("kWh", 5, 7) + monthly("Therms", 1, 2), "b": monthly("Gallons", 1)}),
        tables=tables,
    )
    assert [(each.number, each.place) for each in tables] == [
        (1, "File 1 of 2, the table from line 2"),
        (2, "File 1 of 2, the table from line 5"),
        (3, "File 2 of 2"),
    ]


def test_one_row_above_a_longer_table_is_a_summary_unless_it_has_another_title(read):
    one, longer = "Date,Therms\n2025-01,9\n", monthly("kWh", 5, 7)
    usage = read(one + longer)
    assert (totals(usage), "taken for a summary" in told(usage)) == ([("electric", "12")], True)
    assert len(read(f"Gas usage\n{one}Usage in kWh\n{longer}").meters) == 2
    assert len(read(longer + one).meters) == len(read(one + monthly("kWh", 5)).meters) == 2


def test_one_row_with_no_header_is_a_bill_if_it_begins_with_its_date(read):
    assert totals(read("2025-01,5 kWh")) == [("electric", "5")]


def test_a_hundred_tables_and_no_more(read):
    def text(count):
        return "".join(f"Meter {at}\nMonth,kWh\n2025-01,5\n" for at in range(count))

    assert len(read(text(100)).meters) == 100
    with pytest.raises(Refused, match="limit of 100 tables"):
        read(text(101))


@pytest.mark.parametrize(
    ("rows", "notice"),
    [
        (
            ["2025-01,5,", "2025-02,7,", ",12,"],
            "Figures with no date, under the table, are left out (line 4).",
        ),
        (["2025-01,5,", "2025-02,7,", "Thank you,come again,"], ""),
        (["2025-01,5,", "Moved,see below,", "2025-02,7,"], ""),
        (["2025-01,5,", "12 Sample Street,,", "2025-02,7,"], ""),
        (["2025-01,5,", "2025-02,7,,,"], ""),
        (
            ["2025-01,5,", "2025-02,7,", "2025-03"],
            "Blank figures are left out, not counted as zero (line 4).",
        ),
    ],
)
def test_only_lines_that_could_be_readings_are_mentioned(read, rows, notice):
    usage = read(table("Month,kWh,Notes", rows))
    assert (totals(usage), told(usage)) == ([("electric", "12")], notice)


def test_unused_columns_are_named_with_their_table_unless_every_table_has_them(read):
    costs = monthly("kWh,Cost", "5,$1")
    text = "These columns of figures are not used: C “Cost”."
    assert told(read(zipped({"a": costs, "b": costs.replace("kWh", "Therms")}))) == text
    assert told(read(zipped({"a": costs, "b": monthly("Therms", 5)}))) == f"File 1 of 2: {text}"


def test_with_no_usage_anywhere_each_part_gives_its_cause(read):
    with pytest.raises(Refused, match=r"^Tab “A”: It has no table.* Tab “B”: It has dates, but no column"):
        read(workbook(A=[["Hello"]], B=[["Month", "Cost"], ["Jan 2025", 5]]))


@pytest.mark.parametrize("dates", [5, 6])
def test_a_bills_own_row_of_dates_is_no_header_of_months(read, dates):
    header = ",".join(["Start", "End", *["Due"] * (dates - 2), "kWh"])
    rows = (
        ",".join([f"2025-0{at}-10", f"2025-0{at + 1}-09", *["2025-04-20"] * (dates - 2), "6"])
        for at in (1, 2)
    )
    assert totals(read(table(header, rows))) == [("electric", "12")]


def test_a_second_table_is_found_though_its_first_row_is_bad(read):
    usage = read(monthly("kWh", 5, 7) + "Month,Therms\nunknown,1\n2025-02,2\n2025-03,4")
    assert totals(usage) == [("electric", "12"), ("gas", "6")]


def test_a_table_is_found_by_its_heading_of_usage_under_other_dates(read):
    assert totals(read("Printed,2025-03-20,77\nFecha,Therms\n2025-01,5\n2025-02,7")) == [("gas", "12")]


def test_a_row_of_figures_above_the_first_with_a_date_is_no_part_of_the_table(read):
    usage = read("Cliente,77\n2025-01,5\n2025-02,7", unit="kWh")
    assert (totals(usage), usage.notices) == ([("electric", "12")], ())


def test_blocks_whose_years_and_months_begin_again_are_two_tables(read):
    blocks = (table("Year,Month,kWh", [f"2025,{month},{kwh}" for month in (1, 2)]) for kwh in (5, 7))
    assert totals(read("".join(blocks))) == [("electric", "10"), ("electric", "14")]
