import codecs
from datetime import date

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import kinds, spans, table, totals, workbook, zipped

PLAIN = "Start,End,kWh\n1/15/2025,2/13/2025,1200\n2/14/2025,3/16/2025,950.5\n"
BILLS = [("2025-01-15", "2025-02-13", "1200"), ("2025-02-14", "2025-03-16", "950.5")]
MONTHS = [("2024-01-01", "2024-01-31", "7"), ("2024-02-01", "2024-02-29", "8")]


def two_bills(header, first, second):
    return f"Read Date,Days,{header}\n1/20/2025,30,{first}\n2/19/2025,30,{second}\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_separators_and_line_ends(read, encoding, separator, line_end):
    text = "Café, Sample Street\n\n" + PLAIN.replace(",", separator)
    assert spans(read(text.replace("\n", line_end).encode(encoding))) == BILLS


@pytest.mark.parametrize(
    "text",
    [
        'Billing Period,Usage (kWh)\n2/14/25 - 3/16/25,950.5\n\n,\n1/15/25-2/13/25,"1,200"',
        'Period,kWh\n"Jan 15 - Feb 13, 2025",1200\n"Feb 14 – Mar 16, 2025",950.5',
        "From,To,kWh\n15-Jan-25,14-Feb-25,1200\n14-Feb-25,17-Mar-25,950.5",
        "Read Date,Number of Days,kWh per day,Usage (kWh),Charge,Average Temperature\n"
        "3/16/2025,31,30.7,950.5,$99.00,55\n2/13/2025,30,40,1200,$120.00,44",
        "Bill Date,Due Date,Service From,Service To,Previous Read,Current Read,Usage,Unit,Amount\n"
        "2/20/2025,3/15/2025,1/15/2025,2/13/2025,100,1300,1200,KWH,120\n"
        "3/20/2025,4/15/2025,2/14/2025,3/16/2025,1300,2250.5,950.5,KWH,99",
        "Previous Read Date,Read Date,kWh\n1/15/2025,2/13/2025,1200\n2/14/2025,3/16/2025,950.5",
        "Start;End;kWh\n15.01.2025;13.02.2025;1.200\n14.02.2025;16.03.2025;950,5",
        "Start,End,Usage\nDate,Date,(kWh)\n1/15/25,2/13/25,1200\n2/14/25,3/16/25,950.5",
        "Bill Date,Start,Days,kWh\n2/20/25,1/15/25,30,1200\n3/20/25,2/14/25,31,950.5",
        "sep=;\nStart;End;kWh\n20250115;20250213;1 200\n20250214;20250316;950,5",
        "Start date,End date,MWh\n45672,45701,1.2\n45702,45732,0.9505",
        "Start,End,On-peak kWh,Off-peak kWh,Total kWh\n"
        "1/15/25,2/13/25,200,1000,1200\n2/14/25,3/16/25,50,900.5,950.5",
        "Start,End,kWh,kWh last year\n1/15/25,2/13/25,1200,7\n2/14/25,3/16/25,950.5,8",
        f"Account,0000123456\nStart Date,1/15/2025\nEnd Date,3/16/2025\n{PLAIN}",
        f"Account,Start Date,End Date,Total kWh\n0000123456,1/15/2025,3/16/2025,2150.5\n\n{PLAIN}",
        f"{PLAIN}Total,,2150.5\nAverage,,1075.25\n\nPrinted on 3/20/2025\n* Estimated, see your bill",
        f"{PLAIN},,2150.5",
        PLAIN.replace("1200\n", "1200\nPage 2\nStart,End,kWh\n"),
        "1/15/2025 - 2/13/2025,1200 kWh\n2/14/2025 - 3/16/2025,950.5 kWh",
    ],
)
def test_layouts(read, text):
    usage = read(text)
    assert (spans(usage), len(usage.meters), usage.meters[0].from_intervals) == (BILLS, 1, False)


@pytest.mark.parametrize(
    "text",
    [
        "Month,kWh\nJan 2024,7\nFebruary 2024,8",
        "Month,kWh\nJan-24,7\nFeb-24,8",
        "Bill Month,kWh\n2024-01,7\n2024-02,8",
        "Month,kWh\n202401,7\n202402,8",
        "Date,kWh\n2024-01-01,7\n2024-02-01,8",
        "Year,Month,kWh\n2024,January,7\n2024,February,8",
        "Month,Year,kWh\n1,2024,7\n2,2024,8",
    ],
)
def test_calendar_months(read, text):
    assert spans(read(text)) == MONTHS


def test_a_line_of_units_under_the_header_is_no_second_table(read):
    assert read(PLAIN.replace("kWh", "Usage\n,,kWh")) == read(PLAIN)


def test_a_workbook_with_a_cover_sheet(read):
    rows = [[date(2025, 1, 15), date(2025, 2, 13), 1200], [date(2025, 2, 14), date(2025, 3, 16), 950.5]]
    book = workbook(
        [["Sample Customer"]], [[], [None, "Start", "End", "kWh"], *([None, *row] for row in rows)]
    )
    assert spans(read(book)) == spans(read(zipped({"usage.xlsx": book}))) == BILLS


def test_a_bill_with_one_date_runs_from_the_read_before(read):
    usage = read("Read Date,kWh\n1/20/2025,1\n2/18/2025,2\n3/20/2025,3\n5/20/2025,4")
    assert [start for start, _, _ in spans(usage)] == ["2024-12-22", "2025-01-21", "2025-02-19", "2025-03-21"]
    assert [period.whole for period in usage.meters[0].periods] == [True, True, True, False]
    assert kinds(usage) == {"assumed_length", "part_month"}


def test_bills_read_near_the_15th_stand_for_one_month_each(read):
    rows = [
        "1/16/2025,2/14/2025,1",
        "2/15/2025,3/16/2025,1",
        "3/17/2025,4/15/2025,1",
        "4/16/2025,5/15/2025,1",
    ]
    assert [each.month.month for each in read(table("Start,End,kWh", rows)).meters[0].periods] == [1, 2, 3, 4]


def test_one_bill_from_the_first_to_the_first(read):
    assert spans(read("Start,End,kWh\n2024-01-01,2024-02-01,7")) == MONTHS[:1]


def test_a_stated_month_governs(read):
    (period,) = read("Bill Month,Start,End,kWh\nMar 2025,1/28/2025,2/26/2025,5").meters[0].periods
    assert period.month == date(2025, 3, 1)


@pytest.mark.parametrize(
    ("row", "kind", "total"),
    [
        ("4/16/2025,5/15/2025,1", "gap", "2151.5"),
        ("3/1/2025,3/31/2025,1", "overlap", "2151.5"),
        ("3/17/2025,3/25/2025,1", "part_month", "2151.5"),
        ("2/14/2025,3/16/2025,950.5", "repeat", "2150.5"),
        ("3/17/2025,4/15/2025,", "blank", "2150.5"),
    ],
)
def test_what_is_odd_is_reported(read, row, kind, total):
    usage = read(PLAIN + row)
    assert (kinds(usage), totals(usage)) == ({kind}, [("electric", total)])


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("kWh,Read Type", "5,ACTUAL", "6,ESTIMATED"),
        ("kWh,Estimated", "5,No", "6,Yes"),
        ("kWh,Notes", "5,", "6,* This data was estimated"),
        ("kWh", "5", "6E"),
        ("kWh", "5", "6 (est)"),
        ("Usage", "5 kWh", "6 kWh*"),
    ],
)
def test_estimated_readings(read, header, first, second):
    usage = read(two_bills(header, first, second))
    assert [(each.usage, each.estimated) for each in usage.meters[0].periods] == [(5, False), (6, True)]
    assert kinds(usage) == {"estimated"}


def test_demand_and_generation(read):
    usage = read(two_bills("kWh,Max Demand (kW),Billed kW,Solar kWh", "900,12.5,20,40", "800,11,20,55"))
    assert usage.meters[0].periods[0].figures == {"kw": 12.5, "kwh_exported": 40}


@pytest.mark.parametrize(
    ("header", "value", "answers", "utility", "total"),
    [
        ("Wh", "1500", {}, "electric", "3"),
        ("Usage (k Wh)", "1.5E+03", {}, "electric", "3000"),
        ("Usage Amount,Bill Amount", "4,9", {"unit": "kWh"}, "electric", "8"),
        ("Dth", "1.5", {}, "gas", "30"),
        ("Gas (CCF)", "100", {"heat_factor": "1.032"}, "gas", "206.4"),
        ("MCF", "1", {"utility": "gas", "heat_factor": "1.03"}, "gas", "20.6"),
        ("Usage (CCF),Usage (Therms)", "100,103", {}, "gas", "206"),
        ("Water use (HCF),Gallons", "10,7480", {}, "water", "20"),
        ("Cubic Feet", "650", {"utility": "water"}, "water", "13"),
        ("Gallons", "3740", {}, "water", "10"),
        ("Usage (1000 gal)", "3.74", {}, "water", "10"),
        ("Hundreds of gallons", "37.4", {}, "water", "10"),
        ("Usage", "4", {"unit": "therms"}, "gas", "8"),
        ("Units", "4", {"unit": "KWH"}, "electric", "8"),
    ],
)
def test_units(read, header, value, answers, utility, total):
    assert totals(read(two_bills(header, value, value), **answers)) == [(utility, total)]


def test_gas_by_volume_is_asked_about_one_thing_at_a_time(ask):
    text = "Sample Gas and Water Company\n" + two_bills("Usage,Cost", "5,9", "6,9")
    assert ask(text).field == "unit"
    assert list(ask(text, unit="ccf").options) == ["gas", "water"]
    for factor in ("", "1032", "1,03", "0"):
        question = ask(text, unit="ccf", utility="gas", heat_factor=factor)
        assert (question.field, question.options) == ("heat_factor", {})


def test_a_files_own_unit_beats_an_answer(read):
    usage = read(PLAIN, unit="therms")
    assert (spans(usage), kinds(usage)) == (BILLS, {"unit"})


@pytest.mark.parametrize(
    "text",
    [
        two_bills("kWh,Therms,Water (ccf)", "1,2,3", "1,2,3"),
        "Month,Service,Usage,Units\n"
        + "".join(
            f"{month} 2025,{service}\n"
            for month in ("Jan", "Feb")
            for service in ("Electric,1,kWh", "Gas,2,therms", "Water,3,CCF", "Sewer,3,CCF")
        ),
        "\n".join(
            f"{title}\nMonth,Usage\nJan 2025,{value}\nFeb 2025,{value}\nTotal,{2 * value}"
            for value, title in enumerate(
                ["Electric usage (kWh)", "Gas usage (therms)", "Water usage (ccf)"], 1
            )
        ),
    ],
)
def test_three_utilities_in_one_file(read, text):
    assert totals(read(text)) == [("electric", "2"), ("gas", "4"), ("water", "6")]


def test_two_meters_are_never_added_together(read):
    rows = [f"{meter},{month} 2025,{meter % 10}" for month in ("Jan", "Feb") for meter in (9001, 9002)]
    assert totals(read(table("Meter,Month,kWh", rows))) == [("electric", "2"), ("electric", "4")]


def test_an_ambiguous_column_is_asked_about(read, ask):
    text = two_bills("House kWh,Shop kWh", "1,10", "2,20")
    question = ask(text)
    assert (question.field, list(question.options)) == ("column", ["C", "D", "sum"])
    answered = [read(text, column=name).meters[0].total for name in ("C", "shop kwh", "sum")]
    assert answered == [3, 30, 33]
    assert ask(text, column="Cost").field == "column"


@pytest.mark.parametrize("header", ["Electric,Gas", "Amount,Total", "Usage,Therms"])
def test_columns_that_lack_a_unit_are_not_chosen_between(ask, header):
    assert ask(two_bills(header, "1,10", "2,20")).field == "column"


def test_figures_that_only_rise_are_pointed_out(read):
    rows = [f"2025-{month:02},{5000 + 900 * month}" for month in range(1, 13)]
    assert kinds(read(table("Month,kWh", rows))) == {"rising"}


def test_a_name_in_another_code_page_does_no_harm(read):
    assert spans(read(f"Name,　見本\n{PLAIN}".encode("cp932"))) == BILLS


def test_an_ambiguous_date_order_is_asked_about(read, ask):
    text = table("Date,kWh", [f"{month:02}/01/2025,5" for month in range(1, 13)])
    assert list(ask(text).options) == ["mdy", "dmy"]
    assert [len(spans(read(text, date_order=order))) for order in ("mdy", "dmy")] == [12, 1]


def test_dates_that_fall_evenly_in_only_one_order(read):
    usage = read(table("Read Date,kWh", [f"{month}/{5 + month % 3}/2025,5" for month in range(1, 13)]))
    assert (len(spans(usage)), "date_order" in kinds(usage)) == (12, True)


def test_an_ambiguous_decimal_mark_is_asked_about(read, ask):
    text = "Month;kWh\nJan 2025;1,234\nFeb 2025;987"
    assert ask(text).field == "decimal_mark"
    assert [str(read(text, decimal_mark=mark).meters[0].total) for mark in ("point", "comma")] == [
        "2221",
        "988.234",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("Month,Usage (kWh),Units\nJan 2025,5,therms", "rows name another"),
        (codecs.BOM_UTF16_LE + b"a", "damaged"),
        ("Dear customer,\nthank you.", "no table of usage"),
        ("Date,Cost\n1/15/2025,$5\n2/15/2025,$6", "no column of usage"),
        ("Date,Meter Reading (kWh)\n1/15/2025,5000\n2/15/2025,5900", "dials"),
        ("Date,kWh\nJan-01,5\nJan-02,6\nJan-03,7", "no year"),
        (PLAIN + "2/14/2025,3/16/2025,7", "line 3 and 4"),
        (PLAIN.replace("1200", '"1200'), "Line 2 opens a quotation mark"),
    ],
)
def test_refusals_give_the_cause_and_the_line(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


def test_a_column_for_each_year(read):
    usage = read("Electric usage (kWh)\nMonth,2025,2026\nJanuary,900,1000\nFebruary,800,\n")
    months = {f"{each.month:%Y-%m}": each.usage for each in usage.meters[0].periods}
    assert months == {"2025-01": 900, "2025-02": 800, "2026-01": 1000}


def test_gallons_are_in_the_thousands_that_the_title_names(read):
    usage = read("Usage is in thousands of gallons\nMonth,Gallons\n2026-01,7.48\n")
    assert usage.meters[0].total == 10


def test_a_bill_below_zero_may_be_a_cancellation_and_the_clerk_is_told(read):
    usage = read("Month,kWh\n2026-01,1000\n2026-02,-1000\n")
    assert any("If line 3 corrects a bill" in each.text for each in usage.notices)
