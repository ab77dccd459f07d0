"""Finding an export's header, what its columns hold, and which of its rows are bills."""

import pytest

from bill_estimator.checking.export.cells import code_in, day_in, flag_in, is_zero
from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.tables import open_export
from bill_estimator.tables.formats.rows import Row
from tests.checking.exports import RATES, counts
from tests.support import DPU
from tests.usage.files import workbook, zipped

HEADINGS = Headings(RATES, DPU)
HEADER, BILL = "Date,Code,Usage,Amount", "11/15/2025,5A,6,31.62"


@pytest.fixture
def opened(tmp_path):
    def opened(content, layouts=None):
        (tmp_path / "export").write_bytes(content.encode() if isinstance(content, str) else content)
        return open_export(tmp_path / "export", HEADINGS, layouts or {})

    return opened


@pytest.mark.parametrize(
    ("header", "rows", "roles"),
    [
        ("Total,Amount billed", [], ",amount"),
        ("Usage,Usage", [], ","),
        ("Consumption (KWH),Billed Dth,Usage (mcf)", [], "kwh,dth,usage"),
        ("Usage (mcf),Qty", [], ",usage"),
        ("Qty (mcf),Usage (cf)", [], ",usage"),
        ("Usage kW,Peak demand (kVA)", [], ",kw"),
        ("Sewer,Total", [], ",amount"),
        ("Units", ["kWh", "ccf", "3"], "unit"),
        ("Units", ["kWh", "3"], "units"),
        ("Rate,Plan", ["1,2A", "1,2A", "1,x"], ",code"),
        ("Rate,Plan", ["1,2A", "1,x"], "code,"),
        ("Rate,Plan", ["1,40"], "code,"),
        ("Rate,Plan", ["1,2:00"], "code,"),
        ("Plan,Former", ["2A,2B"], ","),
        ("Meter", ["2A"], "meter"),
        ("Gas Code,Amount,Gas Amount,Water Code", [], "gas_code,,gas_amount,water_code"),
        ("Gas Code,Total,Amount,Water Code", [], "gas_code,,gas_amount,water_code"),
        ("Amount,Usage,Gas Code,Water Code,Code", [], ",,gas_code,water_code,"),
        ("Elec Code,CCF,Water Code", [], "electric_code,water_usage,water_code"),
        ("Gas Code,Water Code,Therms,Usage", [], "gas_code,water_code,gas_usage,water_usage"),
    ],
)
def test_the_role_that_each_column_is_given(header, rows, roles):
    headings = header.split(",")
    found = HEADINGS.suggested(headings, [Row(0, row.split(",")) for row in rows])
    assert ",".join(found.get(at, "") for at in range(len(headings))) == roles


def test_a_roles_label_has_the_unit_of_a_figure():
    labels = [HEADINGS.labels[role] for role in ("kwh", "tap", "poles.wood")]
    assert labels == ["Usage (kWh)", "Tap size", "Extra poles: wood"]


@pytest.mark.parametrize(
    ("lines", "header", "first_line"),
    [
        (["Run by,a,b,c,d", HEADER, BILL], HEADER, 3),
        (["Date,a,b,c", "When,What,Used,Paid", BILL], "When,What,Used,Paid", 3),
        (["Date,Code,x", "When,What,Used,Paid", BILL], "Date,Code,x", 2),
        (["When,What,Paid", "Cycle 2", "11/15/2025,5A,31.62"], "When,What,Paid", 2),
        (["When,What,Paid", "today,S,some", "today,W,more"], "When,What,Paid", 2),
        (["5A,11/30/2025", "5A,6,7", "11/30/2025,6,7", HEADER, BILL], HEADER, 5),
        (["11/15/2025,5A,31.62"] * 2, ",,", 1),
        (["Register,November", BILL, f"{BILL},x"], ",,,,", 2),
    ],
)
def test_the_header_has_the_usual_headings_or_else_is_the_widest_row_above_the_bills(
    opened, lines, header, first_line
):
    export = opened("\n".join(lines))
    assert (",".join(export.header), export.tables[0].rows[0].line) == (header, first_line)


def test_a_remembered_header_comes_before_the_usual_ones_and_keeps_the_roles_that_still_exist(opened):
    own = "When,What,Used,Paid"
    layouts = {opened(f"{own}\n{BILL}").layout: {0: "date", 1: "code", 2: "gone", 3: "amount", 4: "usage"}}
    export = opened(f"{own}\n{HEADER}\n{BILL}", layouts)
    assert (export.roles, export.remembered) == ({0: "date", 1: "code", 3: "amount"}, True)


def test_files_without_headings_are_told_apart_by_their_width(opened):
    assert opened(BILL).layout != opened(f"{BILL},7").layout


def test_the_tab_with_bills_under_the_usual_headings_is_read(opened):
    header, bill = HEADER.split(","), BILL.split(",")
    summary = [["Date", "Code", "Amount"], *[["all", "all", "9"]] * 3]
    export = opened(workbook(Sums=summary, Bills=[header, bill], Old=[header, bill], hidden=["Old"]))
    assert [(table.name, len(table.rows)) for table in export.tables] == [("", 1)]
    assert export.remarks == (
        "Tab “Sums” was not read: it has other columns.",
        "Tab “Old” was not read: it is hidden.",
    )


def test_the_files_of_a_zip_go_by_number(opened):
    export = opened(zipped(dict.fromkeys("ab", f"{HEADER}\n{BILL}")))
    assert [table.name for table in export.tables] == ["File 1 of 2", "File 2 of 2"]
    assert export.remarks == ()


def test_a_table_of_nothing_but_headings_gives_way_to_one_with_bills(opened):
    export = opened(zipped({"a": HEADER, "b": f"When,What,Used,Paid\n{BILL}"}))
    assert export.header[0] == "When"


def test_the_sample_shows_something_in_every_column_that_it_can(opened):
    rows = [f"{BILL},0.00,"] * 5 + [f"{BILL},9,", f"{BILL},8,", f"{BILL},,1"]
    export = opened("\n".join([f"{HEADER},kW,Tap", *rows]))
    assert [row.line for row in export.sample(3)] == [2, 7, 9]
    assert len(export.sample(20)) == 8


@pytest.mark.parametrize(
    ("row", "is_bill"),
    [
        ("Cycle 2,,,,", False),
        (",,,31.62,", True),
        ("11/15/2025,Total,6,31.62,", False),
        ("11/15/2025,,,,Total", False),
        ("11/15/2025,,6,31.62,Total Comfort", True),
        ("Total,5A,6,31.62,", False),
        (",5A,6,31.62,Total", False),
        ("soon,5A,6,31.62,Total Comfort", True),
        (",,6,31.62,Sum", False),
        (",,6,none,x", False),
    ],
)
def test_a_doubtful_row_is_a_bill_and_only_a_plain_total_or_title_is_not(check, row, is_bill):
    assert counts(check(f"{HEADER},Name\n{row}\n{BILL}")) == (1, 0, is_bill)


@pytest.mark.parametrize(
    ("row", "is_bill"),
    [(",,6,31.62,", False), (",,6,31.62,Doe", True), (",99,6,31.62,", True), ("99,,6,31.62,", True)],
)
def test_bare_figures_at_the_foot_are_a_total(check, row, is_bill):
    assert counts(check(f"{HEADER},Name\n{BILL}\n{row}")) == (1, 0, is_bill)


def test_empty_cells_past_the_last_column_are_no_slip(check):
    assert counts(check(f"{HEADER}\n{BILL},,\n{BILL},,x")) == (1, 0, 1)


def test_a_code_that_excel_took_for_a_time_of_day():
    cells = ("4:00 PM", "16:00", "4:00", "12:00", "0:00")
    assert [code_in(cell, {"4A", "4P", "0A", "0P"}) for cell in cells] == ["4P", "4P", "4A", "0P", "0A"]


def test_other_cells():
    assert str(day_in("10/15/2025 - 11/14/2025")) == "2025-11-14"
    assert [is_zero(cell) for cell in ("$0.00", "0%", "", "$", "10")] == [True, True, False, False, False]
    assert [flag_in(cell) for cell in ("Y", "0", "maybe")] == [True, False, "maybe"]
