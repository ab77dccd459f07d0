import csv
import io
from datetime import date

import pytest

from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.printouts.year import year_csv
from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.tables.pasted.cells import block_of
from bill_estimator.tables.pasted.year import read_pasted
from bill_estimator.tables.questions import Question
from tests.usage.files import rates

NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
TWELVE = tuple(str(100 + at) for at in range(12))


def pasted(text, **answers):
    return read_pasted(text, rates().catalog, **answers)


def column(heading, cell="45"):
    (only,) = pasted(f"Month\t{heading}\nJan\t{cell}").columns
    return only


@pytest.mark.parametrize(
    "text",
    [
        "Jan\t1,200\r\nFeb\t950\r\n",
        "January 2026\t1,200\nFeb. 2026\t950",
        "Jan-26\t1,200\n26-Feb\t950",
        '2026-01,"1,200"\n2026-02,950',
        "1/15/2026|1,200\n2/13/2026|950",
        "1/1/26\t1,200\n\n2/1/26\t950\nTotal\t2,150",
        "Jan 15, 2026\t1,200\nFeb 13, 2026\t950",
        "Jan 1,200\nFeb 950",
        "Month kWh\nJan 2026  1,200\nFeb 2026  950",
        "Month\tkWh\n1\t1,200\n2\t950",
        "Year\tMonth\tkWh\n2026\tJan\t1,200\n2026\tFeb\t950",
        "2026\tJan\t1,200\n2026\tFeb\t950",
        "From\tTo\tDue date\tkWh\n12/28/25\t1/27/26\t2/20/26\t1,200\n1/27/26\t2/26/26\t3/20/26\t950",
        "1/3/26 - 2/2/26\t1,200\n2/3/26 - 3/2/26\t950",
        "Jan\tFeb\n1,200\t950",
        "Jan\tFeb\n\n1,200\t950",
        "Due date\tkWh\n1/20/2026\t1,200\n2/20/2026\t950",
        "Month\tkWh\tNote\nJan\t1,200\t\nFeb\t950\taway\nThank you",
        "Month kWh\nJan: 1,200\nFeb: 950\nTotal 2,150",
        "Jan\t1,200\t\tcold\nFeb\t950\taway\t",
        "My usage\n\tJan 2026\tFeb 2026\tTotal\nkWh\t1,200\t950\t2,150",
        "Usage for 2026\t\t\nMonth\tkWh\tNote\nJan\t1,200\taway\nFeb\t950\t",
    ],
)
def test_rows_go_by_their_months(text):
    found = pasted(text)
    assert (found.months, [each.figures for each in found.columns]) == ((1, 2), [("1,200", "950")])
    assert not found.doubts


@pytest.mark.parametrize("blank", ["-", "n/a", "N/A", "", "—", "#N/A"])
@pytest.mark.parametrize("heading", ["", "kWh\n"])
def test_a_blank_holds_its_place_and_is_no_heading(blank, heading):
    found = pasted(f"{heading}{blank}\n1,200\n{blank}\n950\n")
    assert (found.months, found.columns[0].figures) == ((), ("", "1,200", "", "950"))
    assert (found.columns[0].heading, found.columns[0].doubt) == (heading.strip(), "")


@pytest.mark.parametrize("separator", ["\t", ",", " "])
def test_twelve_across_a_row_are_one_column(separator):
    (only,) = pasted(separator.join(["-", *TWELVE[1:]])).columns
    assert only.figures == ("", *TWELVE[1:])


def test_rows_of_twelve_keep_their_headings():
    found = pasted("\n".join("\t".join([name, *TWELVE]) for name in ("kWh", "Therms")))
    assert [(each.name, each.figures) for each in found.columns] == [("kwh", TWELVE), ("therms", TWELVE)]


def test_an_empty_column_holds_its_place():
    assert [each.figures for each in pasted("1\t\t3\n4\t-\t6").columns] == [("1", "4"), ("", ""), ("3", "6")]


@pytest.mark.parametrize(
    ("heading", "cell", "taken_for", "utility", "name", "is_sure"),
    [
        ("kWh", "45", "usage", "electric", "kwh", True),
        ("Electric", "45", "usage", "electric", "kwh", True),
        ("Electric", "45.10", "usage", "electric", "kwh", False),
        ("Water (ccf)", "45", "usage", "water", "ccf", True),
        ("Water", "45", "usage", "water", "ccf", False),
        ("Sewer gallons", "45", "usage", "wastewater", "ccf", True),
        ("CCF", "45", "usage", None, "", False),
        ("Usage", "45", "usage", None, "", False),
        ("", "45 therms", "usage", "gas", "therms", True),
        ("Max demand", "45", "usage", "electric", "kw", True),
        ("Off Peak kWh", "45", "usage", "electric", "off_peak_kwh", True),
        ("kWh received", "45", "usage", "electric", "kwh_exported", True),
        ("Solar kWh", "45", "usage", "electric", "kwh_exported", False),
        ("Amount", "45", "money", None, "", True),
        ("Gas bill", "45", "money", None, "", True),
        ("Gas", "$45", "money", None, "", True),
        ("Days", "30", "other", None, "", True),
        ("Meter reading", "45", "other", None, "", True),
        ("Tier 1 kWh", "45", "other", None, "", True),
        ("Total", "45", "unknown", None, "", False),
        ("Electric usage (blocks)", "45", "usage", "electric", "kwh", False),
        ("kWh", "45.10", "usage", "electric", "kwh", True),
        ("Electric", "-", "usage", "electric", "kwh", True),
        ("", "45 kW", "usage", "electric", "kw", True),
        ("Max on peak kW", "45", "usage", "electric", "on_peak_kw", True),
        ("On peak demand", "45", "usage", "electric", "year_peak_kw", True),
        ("Off peak kWh received", "45", "other", None, "", True),
    ],
)
def test_what_a_heading_is_taken_for(heading, cell, taken_for, utility, name, is_sure):
    found = column(heading, cell)
    assert (found.taken_for, found.utility, found.name, not found.doubt) == (
        taken_for,
        utility,
        name,
        is_sure,
    )


def test_a_doubt_names_its_column_and_one_figure_with_cents_raises_none():
    assert column("Water").doubt == "“Water” names no unit that is known here."
    assert column("", "45 ccf").doubt == "What you copied does not say which utility it is for."
    assert pasted("Electric\n45.10\n46").columns[0].doubt == ""


def test_where_a_column_fits():
    grid = [("electric", "2C", "kwh"), ("electric", "2C", "kw"), ("gas", "3C", "dth"), ("water", "4A", "ccf")]

    def places(heading):
        return [name for utility, code, name in grid if column(heading).fits(utility, code, name)]

    headings = ("Therms", "CCF", "Usage", "Amount", "kW", "Electric 2A kWh")
    assert [places(each) for each in headings] == [
        ["dth"],
        ["dth", "ccf"],
        ["kwh", "dth", "ccf"],
        [],
        ["kw"],
        [],
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "unit", "typed"),
    [
        ("Gallons", "3,740", "ccf", "5"),
        ("Water (cubic feet)", "650", "ccf", "6.5"),
        ("MWh", "1.2", "kWh", "1200"),
        ("Therms", "45", "Dth", "4.5"),
        ("Gas (ccf)", "100", "therms", "100 ccf"),
        ("Gas (Mcf)", "10", "Dth", "100 ccf"),
        ("Gallons", "6,954", "kgal", "6.954"),
        ("", "10 m3", "m³", "10"),
        ("kWh", "1200E", "kWh", "1200"),
        ("kWh", "1,200", "kWh", "1,200"),
        ("kWh", "1.2 MWh", "kWh", "1200"),
        ("kWh", "3", "hydrants", "3"),
    ],
)
def test_figures_are_typed_in_the_grids_unit(heading, cell, unit, typed):
    assert column(heading, cell).typed_in(unit) == (typed,)


def test_a_unit_that_cannot_be_converted_is_refused():
    with pytest.raises(Refused, match="not in therms"):
        column("kWh").typed_in("therms")


@pytest.mark.parametrize("text", ["kWh\n1,200\n950\n-\n800\n2,950", "1,200\n950\n-\n800\n2,950\n"])
def test_a_total_with_no_label_is_left_out_aloud(text):
    found = pasted(text)
    assert found.columns[0].figures == ("1,200", "950", "", "800")
    assert "sum of those above" in found.doubts[0]


@pytest.mark.parametrize("text", ["4\n4\n8", "0\n4\n0\n4", "4\n4\n4\n13", "Jan\t4\nFeb\t4\nMar\t4\nApr\t12"])
def test_a_last_month_is_not_taken_for_a_total(text):
    found = pasted(text)
    assert (len(found.columns[0].figures), found.doubts) == (len(text.split("\n")), ())


def test_of_more_than_a_year_the_latest_is_taken():
    found = pasted("\n".join(f"{name} {year}\t{year}" for year in (2026, 2025) for name in NAMES))
    assert (found.months, set(found.columns[0].figures)) == (tuple(range(1, 13)), {"2026"})
    assert "latest twelve" in found.doubts[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no figures"),
        ("Dear customer", "no figures"),
        ("1/13/2026\t5\n1/14/2026\t6", "January more than once"),
        ("Jan\t5\nFbe\t6", "Row 2"),
        ("5\n" * 30_000, "too long"),
        ("\t" * 300 + "5\n" * 300, "too long"),
    ],
    ids=range(6),
)
def test_refusals(text, cause):
    with pytest.raises(Refused, match=cause):
        pasted(text)


@pytest.mark.parametrize("through_a_spreadsheet", [False, True])
def test_the_years_own_export_reads_back(through_a_spreadsheet):
    inputs = {
        "2A": {"kwh": "1200", "kwh_exported": "30"},
        "2I": {"kwh": "900000", "kw": "2000"},
        "2F": {"on_peak_kwh": "1", "shoulder_kwh": "2", "off_peak_kwh": "3", "on_peak_kw": "4"},
        "3G": {"dth": "500", "receipts_dth": "510"},
        "3A": {"therms": "45"},
        "4G": {"ccf": "6", "tap": "2", "fire_ccf": "1"},
        "5A": {"ccf": "7"},
    }
    services = tuple(Service(code=code, inputs=given) for code, given in inputs.items())
    year = plan_year(Estimate(bill_date=date(2025, 11, 15), services=services), rates())
    text = year_csv(year).decode()
    rows = list(csv.reader(io.StringIO(text)))
    found = pasted("\n".join(map("\t".join, rows)) if through_a_spreadsheet else text)
    usage = [each for each in found.columns if each.taken_for != "money"]
    assert (found.months, found.doubts) == ((11, 12, *range(1, 11)), ())
    for at, (each, wanted) in enumerate(zip(usage, year.columns, strict=True), 1):
        assert [of for of in year.columns if each.fits(of.utility, of.code, of.name)] == [wanted]
        assert (each.typed_in(wanted.asked.unit), each.doubt) == (tuple(row[at] for row in rows[1:13]), "")


def question(text):
    with pytest.raises(Question) as caught:
        pasted(text)
    return caught.value.field


def test_the_decimal_mark_is_asked_as_it_is_of_a_file():
    text = "Month;kWh\nJan 2026;1.200\nFeb 2026;1.350\nMar 2026;980\n"
    assert question(text) == "decimal_mark"
    assert pasted(text, decimal_mark="comma").columns[0].figures == ("1,200", "1,350", "980")
    assert pasted(text, decimal_mark="point").columns[0].figures == ("1.200", "1.350", "980")
    assert pasted("Month;kWh;Cost\nJan;1.200;80,50").columns[0].figures == ("1,200",)
    assert [pasted(f"Month{mark}kWh\nJan{mark}1,20").columns[0].doubt for mark in ";\t"] == [
        "",
        "The commas are taken as decimal points.",
    ]
    assert not pasted("Month\tkWh\nJan\t1,20", decimal_mark="comma").columns[0].doubt
    assert pasted("Month;kWh;Cost\nJan;12;1.200").columns[0].figures == ("12",)


def test_the_date_order_is_asked_unless_the_dates_settle_it():
    text = "5/1/2026\t5\n5/2/2026\t6"
    assert question(text) == question("1/5/2026\t5\n4/5/2026\t6") == "date_order"
    assert pasted(text, date_order="dmy").months == pasted("25/1/2026\t5\n25/2/2026\t6").months == (1, 2)
    assert question("25/1/26\t5\n25/2/27\t6") == "date_order"


@pytest.mark.parametrize(
    "text", ['Month\t"Off-peak\nkWh"\nJan\t5', '"Off-peak\nkWh"\n5', '"Off-peak kWh\n5\0']
)
def test_a_heading_in_quotes(text):
    assert [(each.name, each.figures) for each in pasted(text).columns] == [("off_peak_kwh", ("5",))]


def test_a_title_gives_the_utility_and_the_unit():
    (found,) = pasted("Water in gallons\t\n\tBilled\nMonth\tusage\nJan\t5").columns
    assert (found.heading, found.utility, found.unit) == ("Billed usage", "water", "gal")
    assert found.fits("water", "W1", "kgal")
    assert pasted("Therms\t\nMonth\tTotal\nJan\t5").columns[0].taken_for == "unknown"


def test_a_named_month_governs_and_a_bills_date_is_not_its_period():
    assert pasted("From\tTo\tMonth\tkWh\n1/13/26\t2/12/26\tMar 2026\t5").months == (3,)
    assert pasted("Bill date\tFrom\tTo\tkWh\n3/20/26\t1/25/26\t2/24/26\t5").months == (2,)


def test_the_comma_in_a_total_parts_nothing():
    assert [each.figures for each in pasted("1,200\n950\nTotal 2,150").columns] == [("1,200", "950")]
    assert [each.figures for each in pasted("Total kWh,Therms\n900,450").columns] == [("900",), ("450",)]


def test_a_column_of_years_says_which_months_are_the_latest():
    found = pasted("Year\tMonth\tkWh\n2025\tJan\t4\n2025\tFeb\t5\n2026\tJan\t6")
    assert (found.months, found.columns[0].figures) == ((2, 1), ("5", "6"))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("2026\tJan\t5\t\n2026\tFeb\t6\taway", [("5", "6")]),
        ("2026\tJan\t\n950\tFeb\t", [("2026", "950"), ("", "")]),
        ("Jan\t2026\nFeb\t2010", [("2026", "2010")]),
        ("2026\n2010", [("2026", "2010")]),
        ("kWh\tMonth\n2026\tJan\n2010\tFeb", [("2026", "2010")]),
        ("\tJan\t5\n1200\tFeb\t6", [("", "1200"), ("5", "6")]),
    ],
)
def test_only_a_column_of_nothing_but_years_before_the_months_is_no_usage(text, columns):
    assert [each.figures for each in pasted(text).columns] == columns


@pytest.mark.parametrize(
    ("text", "months"),
    [
        ("1/17/2026 - 2/16/2026\t5", (1,)),  # 15 days of each, since the last day is the next bill's
        ("1/18/2026 - 2/16/2026\t5", (2,)),
        ("1/25/2026 - 2/24/2026\t5\n3/24/2026\t6", (1, 3)),
        ("1/25/2026\t2/24/2026\t5\nMar 2026\t3/24/2026\t6", (2, 3)),
    ],
)
def test_two_dates_give_the_month_that_holds_most_of_the_bill(text, months):
    assert pasted(text).months == months


def test_month_first_is_taken_unasked_only_for_a_run_with_no_gap():
    assert pasted("1/5/2026\t5\n2/5/2026\t6\n3/5/2026\t7").months == (1, 2, 3)
    assert question("1/5/2026\t5\n2/5/2026\t6\n4/5/2026\t7") == "date_order"


def test_a_total_in_one_column_takes_the_last_row_from_all():
    assert [each.figures for each in pasted("1\t5\n2\t5\n4\t5\n7\t").columns] == [("1", "2", "4"), ("5",) * 3]


@pytest.mark.parametrize(("rows", "across"), [(11, 11), (2, 13), (12, 12)])
def test_only_rows_of_twelve_that_are_fewer_than_twelve_are_turned(rows, across):
    assert len(pasted("\n".join(["\t".join(["5"] * across)] * rows).replace("5", "4", 2)).columns) == across


def test_blank_rows_after_the_twelfth_and_bare_commas():
    assert pasted("\n".join(TWELVE) + "\n\n\n").columns[0].figures == TWELVE
    assert pasted("5\n\n\n").columns[0].figures == ("5", "", "")
    assert "commas" in pasted("5,6\n7,8").doubts[0]


def test_the_lines_over_a_single_column_are_all_its_heading():
    block = block_of("Water\ngallons\n4500\n5200")
    assert (block.title, block.header) == ("", ["Water gallons"])
