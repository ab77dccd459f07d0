from datetime import date, datetime, timedelta

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.formats.files import Xml, parts_of, tabs_of
from bill_estimator.tables.formats.workbooks import check_parts
from bill_estimator.tables.limits import MAX_CELLS, Allowance
from bill_estimator.tables.progress import Progress
from bill_estimator.tables.roles import roles_given
from tests.usage.files import workbook, zipped

ROWS = [(2, ["Name", "Day", "kWh"]), (3, ["A & B", "2025-01-15", "1200"]), (5, ["", "2025-02-15", "9.5"])]
EXCEL_XML = """<?xml version="1.0"?><Workbook xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<DocumentProperties><Author>Someone</Author></DocumentProperties><Worksheet ss:Name="Data"><Table>
<Row ss:Index="2"><Cell><Data>Name</Data></Cell><Cell><Data>Day</Data></Cell>
<Cell><Data>kWh</Data></Cell></Row>
<Row><Cell><Data>A &amp; B</Data></Cell><Cell><Data>2025-01-15</Data></Cell>
<Cell><Data>1200</Data></Cell></Row>
<Row/><Row><Cell ss:Index="2"><Data>2025-02-15</Data></Cell><Cell><Data>9.5</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
PAGE = """<!DOCTYPE html><html><head><title>x</title><style>td {}</style><script>a = "<td>";</script></head>
<TABLE><tr><tr><th>Name<th><b>Day</b><th>kWh
<tr><td>A&nbsp;&amp;<br>B<td>2025-01-15<td> 1200 <tr><td colspan=3></td></tr>
<tr><td>&nbsp;</td><td>2025-02-15</td><td>9.5</td></tr></TABLE>"""


@pytest.fixture
def tabs(tmp_path):
    def tabs(content, **limits):
        (tmp_path / "a.xls").write_bytes(content.encode() if isinstance(content, str) else content)
        return tabs_of(tmp_path / "a.xls", **limits)

    return tabs


FORMS = [
    '\nName,Day,kWh\n A  & B ,2025-01-15,="1200"\n,,\n,2025-02-15,9.5',
    "\r\nName;Day;kWh\r\nA & B;2025-01-15;'1200\r\n\r\n;2025-02-15;9.5".encode("utf-16"),
    workbook([[], ROWS[0][1], ["A & B", date(2025, 1, 15), 1200], [], [None, date(2025, 2, 15), 9.5]]),
    PAGE,
    PAGE.encode("utf-16"),
    EXCEL_XML,
]


@pytest.mark.parametrize("content", FORMS, ids=range(6))
def test_every_form_gives_the_same_rows_and_lines(tabs, content):
    (tab,) = tabs(content)
    assert tab.rows == ROWS


@pytest.mark.parametrize("content", FORMS, ids=range(6))
def test_the_callers_limit_of_rows(tabs, content):
    with pytest.raises(Refused, match="limit of 1 rows"):
        tabs(content, most_rows=1)


def test_a_tab_keeps_its_empty_first_columns_and_its_name(tabs):
    found = tabs(workbook(A=[[None, None, 5]], B=[[datetime(2025, 1, 1, 23, 59, 59, 999_000)]], hidden=["B"]))
    assert [(each.place, each.hidden, each.rows[0].cells) for each in found] == [
        ("Tab “A”", False, ["", "", "5"]),
        ("Tab “B”", True, ["2025-01-02 00:00:00"]),
    ]


def test_a_tall_cell_repeats_its_date_but_not_its_figure(tabs):
    page = "<h1>Water</h1><table><tr><td rowspan=2>1/5/2025<td rowspan=2>8<td>1<tr><td>2</table>"
    assert [row.cells for row in tabs(page)[0].rows] == [
        ["Water"],
        ["1/5/2025", "8", "1"],
        ["1/5/2025", "", "2"],
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (PAGE[:-30], "cut short"),
        ("<html><p>Sign in", "no table"),
        ("<feed/>", "not a table"),
        (" \n", "empty"),
        ("%PDF-1.7", "It is a PDF"),
        ('a,b\n1,2\n3,"4\n1/5/2025,6\n', "Line 3 opens a quotation mark"),
    ],
)
def test_refusals(tabs, content, cause):
    with pytest.raises(Refused, match=cause):
        tabs(content)


def test_a_column_goes_by_its_heading_or_else_its_letter():
    header, roles = ["Bill Dt", "A", "Total", "Total"], ["date", "amount"]
    assert roles_given(["date=bill dt", "unused=A", "amount=d"], header, roles) == {
        0: "date",
        1: "unused",
        3: "amount",
    }
    with pytest.raises(Refused, match="More than one column is called “Total”"):
        roles_given(["amount=Total"], header, roles)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.csv": "1,2", "b.csv": "3,4"}).replace(b"b.csv", b"a.csv"), "same name"),
        (zipped({"a.csv": "1,2"}).replace(b"\x14\0\0\0\x08\0", b"\x14\0\x01\0\x08\0"), "password"),
        (zipped({"xl/workbook.xml": "", "xl/strings.xml": '<sst count="999999999">'}), "limit"),
        (b"<table><tr><td " + b"a" * 2_200_000, "never ends"),
    ],
    ids=range(4),
)
def test_damaged_or_locked_files(tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)
    with pytest.raises(Refused, match=cause):
        tabs_of(tmp_path / "file")


def cells_in(tab):
    return [row.cells for row in tab.rows]


@pytest.mark.parametrize("content", FORMS[2:4], ids=["workbook", "page"])
def test_the_header_is_not_counted_against_the_limit_of_rows(tabs, content):
    assert tabs(content, most_rows=4)[0].rows == ROWS


@pytest.mark.parametrize(
    ("rows", "cells"),
    [
        ("<tr><td colspan=2>a<td>b", [["a", "", "b"]]),
        ("<Row><Cell ss:MergeAcross=2>a<Cell>b", [["a", "", "", "b"]]),
        ("<Row><Cell>a<Cell ss:Index=4>b", [["a", "", "", "b"]]),
        ("<tr><td nowrap colspan>a<td colspan=x>b", [["a", "b"]]),
        ("<td>a<td>b", [["a", "b"]]),
        ("<tr><td rowspan=2>a<td>1<tr><td>2<tr><td>b<td>3", [["a", "1"], ["a", "2"], ["b", "3"]]),
        ("<tr><td>a<xml><style>x</style>y</xml><p>b</p>c</td>stray<td>d", [["a b c", "d"]]),
        ("<caption>a<br>b</caption><tr><td>c", [["a"], ["b"], ["c"]]),
    ],
)
def test_a_pages_cells_stand_where_excel_would_put_them(tabs, rows, cells):
    assert cells_in(tabs(f"<table>{rows}</table>")[0]) == cells


def test_a_page_may_have_a_picture_written_into_a_tag(tabs):
    assert cells_in(tabs(f"<table><tr><td><img src='{'a' * 1_500_000}'>5</table>")[0]) == [["5"]]


def test_a_page_may_open_with_a_long_style_sheet_and_a_feed_may_hold_a_table(tabs, tmp_path):
    table = "<table><tr><td>5</table>"
    assert cells_in(tabs(f"<style>{' ' * 5000}</style>{table}")[0]) == [["5"]]
    (tmp_path / "feed").write_text(f"<feed>{table}</feed>", encoding="utf-8")
    assert isinstance(parts_of(tmp_path / "feed", Allowance(), Progress(float))[0], Xml)


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("Doe, J;5\nRoe, K;6", [["Doe, J", "5"], ["Roe, K", "6"]]),
        ("a;b,c\nd,e\nf,g", [["a;b", "c"], ["d", "e"], ["f", "g"]]),
        ("Name,kWh\nDoe|J,5", [["Name", "kWh"], ["Doe|J", "5"]]),
        ('5,"Elm St\nOrangeburg, SC"\n6,"Read on\n1/5/25"',
         [["5", "Elm St Orangeburg, SC"], ["6", "Read on 1/5/25"]]),
        ('5,="6\n7,8"', [["5", '="6'], ["7", '8"']]),
        (b"Zo\x81,5", [["Zo\x81", "5"]]),
    ],
    ids=range(6),
)  # fmt: skip
def test_the_separator_is_the_one_that_parts_the_figures(tabs, text, cells):
    assert cells_in(tabs(text)[0]) == cells


def test_a_workbooks_numbers_and_lengths_of_time(tabs):
    (tab,) = tabs(workbook([[1.234, -0.5, 1e-6, 1e-9, timedelta(hours=25, minutes=5)]]))
    assert cells_in(tab) == [["1.234e0", "-0.5", "1e-06", "0", "25:05"]]


def test_a_workbooks_only_table_is_read_though_it_is_hidden(tabs):
    (tab,) = tabs(workbook(Empty=[], Data=[[5]], hidden=["Data"]))
    assert (tab.hidden, tab.place) == (False, "")


@pytest.mark.parametrize(
    ("references", "area"), [(["C2", "B5"], 15), (["Z1", "AB3", "C2"], 84), (["A1:BA2"], 106), (["7"], 7)]
)
def test_a_tab_counts_for_all_the_cells_that_it_spans(references, area):
    cells = "".join(f'<c r="{each}"/>' for each in references)
    parts = {"tab": f"<sheetData>{cells}</sheetData>".encode()}
    check_parts(parts, Allowance(cells=MAX_CELLS - area), Progress(float))
    with pytest.raises(Refused, match="limit"):
        check_parts(parts, Allowance(cells=MAX_CELLS - area + 1), Progress(float))


@pytest.mark.parametrize("part", [b"<!DOCTYPE a>", b"<!ENTITY a>"])
def test_a_workbook_that_declares_entities_is_refused(part):
    with pytest.raises(Refused, match="entities"):
        check_parts({"part": part}, Allowance(), Progress(float))


def test_the_tables_of_a_zip_go_by_number(tabs):
    found = tabs(
        zipped({"folder/": "", "a.csv": "1,2", "b.xlsx": workbook(A=[[1]], B=[[2]]), ".hidden": "3"})
    )
    assert [each.place for each in found] == ["File 1 of 2", "File 2 of 2, Tab “A”", "File 2 of 2, Tab “B”"]
    with pytest.raises(Refused, match="no file that holds usage"):
        tabs(zipped({"style.xsl": "x"}))


@pytest.mark.parametrize("beside", [{}, {"note.txt": "Thanks"}])
def test_zips_are_opened_three_deep(tabs, beside):
    content = "1,2"
    for _ in range(3):
        content = zipped({"inner": content, **beside})
    assert cells_in(tabs(content)[0]) == [["1", "2"]]
    with pytest.raises(Refused, match="zips within zips"):
        tabs(zipped({"inner": content, **beside}))
