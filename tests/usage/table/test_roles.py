"""What each column is taken for, saying otherwise, and being told what was left out."""

from decimal import Decimal

import pytest

from bill_estimator.errors import Refused
from tests.usage.files import flows, kinds, monthly, spans, table, told, totals, workbook, zipped

TWO = "Month,House kWh,Shop kWh,Cost\nJan 2025,5,10,$1\nFeb 2025,7,20,$2"
QUARTERS = [(f"2025-04-07 {at // 4}:{at % 4 * 15:02}", 1 + at % 3) for at in range(12)]


def roles_of(tables):
    return [[each.role for each in seen.columns] for seen in tables]


def two_paces(header):
    hourly = [sum(kwh for _, kwh in QUARTERS[at : at + 4]) if at % 4 == 0 else "" for at in range(12)]
    return table(header, [f"{time},{kwh},{hour}" for (time, kwh), hour in zip(QUARTERS, hourly, strict=True)])


def test_the_first_rows_are_shown_with_their_roles(read):
    tables = []
    rows = [f"77,4/{day}/2025,{hour}:00,2,KWH,0,5,$1" for day in (13, 14) for hour in range(24)]
    read(table("My usage\nMeter No,Day,Hour,Used,UOM,Sent back,kW,Cost", rows), tables=tables)
    assert roles_of(tables) == [["meter", "date", "time", "usage", "unit", "exported", "demand", "unused"]]
    assert tables[0].columns[2].cells == ("0:00", "1:00", "2:00", "3:00", "4:00")


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("Fecha;Consumo;Importe\n2025-01;5;9\n2025-02;7;9", ["usage=B"]),
        ("a,b,c,d\n2025,1,5,9\n2025,2,7,9", ["year=A", "month=B", "usage=C"]),
        ("x,45658,45688,5\nx,45689,45716,7", ["start=B", "end=C", "usage=D"]),
        ("Due date,Budget,Usage\n1/31/2025,5,1\n2/28/2025,7,2", ["month=Due date", "usage=Budget"]),
        ("Month,Rate 1,Rate 2\nJan 2025,2,3\nFeb 2025,3,4", ["part=B", "PART = rate 2"]),
        ("Month,Usage,Extra\nJan 2025,2,3\nFeb 2025,3,4", ["usage=B", "part=C"]),
        (
            "Bill date,From,To,Usage\n1/1/2025,6/1/2020,6/30/2020,5\n2/1/2025,7/1/2020,7/31/2020,7",
            ["month=A", "unused=B", "unused=C"],
        ),
    ],
)
def test_any_table_can_be_read_once_its_columns_are_named(read, text, roles):
    usage = read(text, roles=tuple(roles), unit="kWh", date_order="mdy")
    assert spans(usage) == [("2025-01-01", "2025-01-31", "5"), ("2025-02-01", "2025-02-28", "7")]


def test_a_table_with_unknown_headings_is_found_by_its_contents(read):
    assert totals(read("Informe\nCliente,Fecha,Consumo\nx,2025-01,5\nx,2025-02,7", unit="kWh")) == [
        ("electric", "12")
    ]


def test_a_refused_table_is_still_shown(read):
    tables = []
    with pytest.raises(Refused, match="no column of dates"):
        read("a,b,kWh\n2025,1,5\n2025,2,7", tables=tables)
    assert roles_of(tables) == [["unused", "unused", "usage"]]


def test_two_columns_of_usage_are_two_meters_unless_they_are_parts(read):
    assert totals(read(TWO, roles=("usage=B", "usage=C"))) == [("electric", "12"), ("electric", "30")]
    added = read(TWO, roles=("part=B", "part=C"))
    assert (totals(added), "are added together" in told(added)) == ([("electric", "42")], True)


def test_an_answer_can_be_for_one_table(read):
    rows = [["Month", "kWh"], ["Jan 2025", 50], ["Feb 2025", 70]]
    book = workbook(rows, [rows[0], ["Jan 2025", 5], ["Feb 2025", 9]])
    assert len(read(book).meters) == 2
    assert flows(read(book, roles=("exported=2:B",))) == (120, 14)
    assert flows(read(book, roles=("unused=1:B",))) == (14, 0)


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        (["usage=Z"], "no column for “usage=Z”"),
        (["usage=2:B"], "no column for"),
        (["price=B"], "The roles are usage, part"),
        (["usage=B", "time=D"], "Column D “Cost” holds no dates"),
        (["usage=A"], "no column of dates"),
        (["usage=D"], "Line 2 has no usable number in column D"),
        (["demand=B", "unused=C"], "no usage"),
        (["unused=B", "unused=C"], "no column of usage"),
    ],
)
def test_answers_that_cannot_be_followed(read, roles, cause):
    with pytest.raises(Refused, match=cause):
        read(TWO, roles=tuple(roles))


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (monthly("kWh,Outdoor lights,Cost", "5,1,$2", "7,2,$3"), "C “Outdoor lights”, D “Cost”"),
        (monthly("kWh,Demand 1,Demand 2", "5,1,2", "7,2,3"), "C “Demand 1”, D “Demand 2”"),
        (monthly("Net kWh,Export kWh", "5,1", "7,2"), "C “Export kWh”"),
        ("Time,kWh,kW\n2025-04-07 1:00,5,6\n2025-04-07 2:00,7,8", "column C “kW”"),
        (
            workbook(A=[["Month", "kWh"], ["Jan 2025", 12]], Weather=[["Month", "Temp"], ["Jan 2025", 4]]),
            "“Weather”",
        ),
        (
            workbook(
                A=[["Month", "kWh"], ["Jan 2025", 12]],
                Old=[["Month", "kWh"], ["Jan 2024", 4]],
                hidden=["Old"],
            ),
            "Tab “Old” is left out. It is hidden",
        ),
        (workbook(Cover=[["Printed", "1/15/2025", 77]], A=[["Month", "kWh"], ["Jan 2025", 12]]), "“Cover”"),
        (zipped({"a": monthly("kWh", 5, 7), "b": b"%PDF"}), "File 2 of 2 is left out. It is a PDF"),
    ],
    ids=range(8),
)
def test_what_is_not_used_is_named(read, content, named):
    usage = read(content)
    assert (flows(usage), named in told(usage)) == ((12, 0), True)


def test_choices_have_their_whole_headings(ask):
    headings = [
        f"Usage of the {side} field's irrigation pump and its lights (kWh)" for side in ("north", "south")
    ]
    options = ask(monthly(",".join(headings), "1,2", "3,5")).options
    assert [options["B"], options["C"]] == [f"Column B “{headings[0]}”", f"Column C “{headings[1]}”"]


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Peak kWh,Off-peak kWh", "1,4", "3,4"),
        ("Day (kWh),Night (kWh)", "4,1", "4,3"),
        ("kWh On Peak,kWh Shoulder,kWh Super Off Peak", "1,,4", "1,2,4"),
        ("Tier 1 kWh,Tier 2 kWh", "5,0", "5,2"),
        ("Peak kWh,Off-peak kWh,Tier 1 kWh,Tier 2 kWh", "1,4,5,0", "3,4,5,2"),
        ("Peak delivered kWh,Off-peak delivered kWh,Net kWh", "1,4,5", "3,4,7"),
        ("Usage Record ID,Usage (kWh)", "901,5", "902,7"),
        ("Energy use no.,kWh", "901,5", "902,7"),
    ],
)
def test_parts_are_added_and_identifiers_are_not(read, header, first, second):
    assert totals(read(monthly(header, first, second))) == [("electric", "12")]


@pytest.mark.parametrize(
    "text",
    [
        monthly("House kWh,Shop kWh,Site kWh", "1,2,3", "3,5,8"),
        monthly("Usage kWh,Usage kWh", "1,2", "3,5"),
        monthly("Hourly kWh,15 minute kWh", "4,1", "8,2"),
        monthly("House kWh,Shop MWh", "1,2", "3,5"),
        monthly("Standard kWh,Peak kWh", "1,2", "3,5"),
    ],
)
def test_a_sum_is_offered_only_for_parts(ask, text):
    assert "sum" not in ask(text).options
    assert "cannot be added" in ask(text, column="sum").text


def test_of_one_load_at_two_paces_the_finer_is_used(read, ask):
    text = two_paces("Time,Metered kWh,Rolled up kWh")
    assert (totals(read(text)), "Rolled up" in told(read(text))) == ([("electric", "24")], True)
    assert "cannot be added" in ask(text, column="sum").text
    hourly = read(text, column="C")
    assert (hourly.meters, "gap" in kinds(hourly)) == (read(text).meters, False)
    assert "same usage twice" in told(read(text, roles=("part=B", "part=C")))


@pytest.mark.parametrize(
    ("header", "cell", "named"),
    [
        ("Usage (lbs)", "5", "Usage (lbs)"),
        ("Usage,Units", "5,ton hours", "ton hours"),
        ("Usage", "5 cords", "cords"),
        ("Flow (gal/min)", "5", "gal/min"),
        ("Gas (MBtu)", "5", "MBtu"),
        ("Water,UOM", "5,Gallons (UK)", "Gallons (UK)"),
        ("Gas,UOM", "5,MCF (million cubic feet)", "million cubic feet"),
    ],
)
def test_a_unit_that_is_not_known_is_named(ask, header, cell, named):
    question = ask(monthly(header, cell, cell))
    assert (question.field, named in question.text, "does not say" in question.text) == ("unit", True, False)


def test_an_answer_replaces_an_unknown_unit_and_says_so(read):
    usage = read("UOM,KH\n" + monthly("Usage", 5, 7), unit="kWh")
    assert (totals(usage), "“kh”" in told(usage)) == ([("electric", "12")], True)


@pytest.mark.parametrize(
    ("header", "cell", "utility", "total"),
    [
        ("Natural gas (kBtu)", "250", "gas", "2.5"),
        ("Electricity (MMBtu)", "3.412", "electric", "1000"),
        ("MMBtu", "2", "gas", "20"),
        ("Gas (GJ)", "1.054804", "gas", "10"),
        ("Usage,Units", "2,MWh (million Watt-hours)", "electric", "2000"),
        ("Usage,Units", '2,"Therms (100,000 Btu)"', "gas", "2"),
        ("Water,Units", "2,ccf (hundred cubic feet)", "water", "2"),
        ("Water,Units", "2,kcf (thousand cubic feet)", "water", "20"),
        ("Usage,Units", "3.74,kGal (thousand gallons) (US)", "water", "5"),
        ("Water (HCF = 748 gallons)", "2", "water", "2"),
        ("Usage (1 unit = 748 gallons)", "2", "water", "2"),
        ("Litres", "2831.6846592", "water", "1"),
        ("Index,Flow,Flow Unit", "9000,3740,Gallons", "water", "5"),
        ("Total flow (gal)", "3740", "water", "5"),
    ],
)
def test_more_units(read, header, cell, utility, total):
    assert totals(read(monthly(header, cell))) == [(utility, total)]


def test_btu_of_no_stated_utility_are_asked_about(ask):
    assert list(ask(monthly("kBtu", 5)).options) == ["electric", "gas"]


def test_each_figure_takes_the_unit_beside_it(read):
    text = monthly("Electric use,Unit,Gas use,Unit", "5,kWh,1,Dth", "7,kWh,2,Dth")
    assert totals(read(text)) == [("electric", "12"), ("gas", "30")]


def test_times_of_use_in_rows_are_added(read):
    rows = [
        f"2025-0{month},{name},{kwh}" for month in (1, 2) for name, kwh in (("On-Peak", 1), ("Off-Peak", 5))
    ]
    assert totals(read(table("Month,TOU Period,kWh", rows))) == [("electric", "12")]


@pytest.mark.parametrize(
    "text",
    [
        "Year,Jan,Feb,Mar,Apr,May,Jun,Total kWh\n2025,1,2,3,4,5,6,21",
        "kWh by month\n,Jan,Feb,Mar,Apr,May,Jun\n2025,1,2,3,4,5,6",
        ",Jan 2025,Feb 2025,Mar 2025,Apr 2025,May 2025,Jun 2025\nUsage (kWh),1,2,3,4,5,6\nCost,9,9,9,9,9,9",
        "Item,2025-01,2025-02,2025-03,2025-04,2025-05,2025-06\nkWh,1,2,3,4,5,6",
    ],
)
def test_months_across_a_row(read, text):
    (meter,) = read(text).meters
    assert [(each.month.month, each.usage) for each in meter.periods] == [
        (at, Decimal(at)) for at in range(1, 7)
    ]


def test_the_columns_of_a_day_have_one_role_between_them(read):
    header = ",".join(["Date", *(f"{hour}:00" for hour in range(24)), "Total kWh"])
    text, tables = table(header, [f"2025-04-0{day},{'1,' * 24}25" for day in (1, 2)]), []
    assert totals(read(text, tables=tables)) == [("electric", "48")]
    assert [(each.heading, each.role) for each in tables[0].columns][1:] == [
        ("0:00 to 23:00", "usage"),
        ("Total kWh", "unused"),
    ]
    assert totals(read(text, roles=("usage=Total kWh",))) == [("electric", "50")]


@pytest.mark.parametrize("other", ["Green power purchased (kWh)", "Carry forward kWh"])
def test_only_a_plain_heading_of_delivered_energy_beats_the_usage(ask, other):
    assert list(ask(monthly(f"Usage (kWh),{other}", "100,10", "120,10")).options)[:2] == ["B", "C"]


def test_demand_by_time_of_use_is_the_greatest(read):
    (meter,) = read(monthly("kWh,Peak kW,Off-peak kW", "900,40,44", "800,42,30")).meters
    assert [each.figures["kw"] for each in meter.periods] == [44, 42]


def test_average_and_greatest_kw_are_asked_about(ask):
    assert ask("Time,Avg kW,Max kW\n2025-04-07 1:00,1,4\n2025-04-07 2:00,2,5").field == "column"


def test_a_blank_part_is_pointed_out_and_parts_must_share_their_unit(read):
    usage = read(monthly("Peak kWh,Off-peak kWh", "1 kWh,4", "n/a,7"))
    assert (totals(usage), "adds nothing (line 3)" in told(usage)) == ([("electric", "12")], True)
    with pytest.raises(Refused, match="different units"):
        read(monthly("House kWh,Shop MWh", "1,2"), roles=("part=B", "part=C"))
