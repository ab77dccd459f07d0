from datetime import date, datetime

import pytest

from bill_estimator.errors import Refused
from bill_estimator.tables.formats.files import tabs_of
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
