"""A spreadsheet's figures land under their own headings, or nowhere."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.tables.pasted.charges import has_headings, read_pasted
from bill_estimator.tables.pasted.clipboard import copied_rows
from bill_estimator.tariff.catalog import CurrentCharge
from tests.support import RATES

CURSOR, DECEMBER, JANUARY = date(2026, 6, 1), date(2025, 12, 1), date(2026, 1, 1)
EXPECTED = {(DECEMBER, "gas_supply"): "0.8", (JANUARY, "gas_supply"): "0.9", (JANUARY, "dimp"): "0.02"}


def read(text, turned=False):
    rows = [line.split("|") for line in text.split("\n")]
    if turned:
        rows = [[row[at] if at < len(row) else "" for row in rows] for at in range(max(map(len, rows)))]
    return read_pasted(rows, RATES.catalog, CURSOR, lambda month: 2025 if month == "December" else 2026)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "|Dec 2025|Jan 2026\nGas supply|0.8|0.9\nDIMP||0.02",
        "Charge|January 2026|December 2025\nGAS_SUPPLY|0.9|0.8\nPipeline integrity (DIMP)|0.02|n/a",
        "Month|Dec-25|Jan-26\nGas supply ($/therm)|0.8|0.9\nDIMP, $ per therm|-|0.02",
        "|12/1/2025|1/31/26\n\nGas supply|0.8|0.9\ndimp||0.02\n||",
        "Monthly charges\n\n|Charge|Unit|2025-12|2026-01|Notes\nGas\n"
        "|Gas supply|$/therm|0.8|0.9|final\n|DIMP|therm||0.02",
        "|Dec|Jan.\nGas supply|0.8|0.9\nDIMP||0.02",
        "|Jan|Dec\nGas supply|0.9|0.8\nDIMP|0.02",
        "|25-Dec|26-Jan\nGas supply|0.8|0.9\nDIMP|#N/A|0.02",
        "|31/12/2025|31/1/2026\nGas supply|0.8|0.9\nDIMP||0.02",
        "|12/2025|1/2026\nGas supply|0.8|0.9\nDIMP||0.02",
    ],
)
def test_a_table_reads_the_same_however_it_is_laid_out(text, turned):
    pasted = read(text, turned)
    assert (pasted.values, pasted.left_out) == (EXPECTED, ())


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Gas supply|0.8", {(CURSOR, "gas_supply"): "0.8"}),
        ("Charge|Value|Unit\nGas supply|80|cents", {(CURSOR, "gas_supply"): "80¢"}),
        ("Gas supply (¢)|80", {(CURSOR, "gas_supply"): "80¢"}),
        ("Gas supply, ¢ per therm|80¢", {(CURSOR, "gas_supply"): "80¢"}),
        ("January 2026\nGas supply|0.8", {(JANUARY, "gas_supply"): "0.8"}),
        ("January 2026\nCharge|Value\nGas supply|0.8", {(JANUARY, "gas_supply"): "0.8"}),
        ("|Jan 2026\n2E supply|0.08", {(JANUARY, "supply_2e"): "0.08"}),
        ("|Jan 2026\nSmall general supply (¢/kWh)|9.5", {(JANUARY, "supply_small"): "9.5¢"}),
    ],
)
def test_one_month(text, values, turned):
    assert read(text, turned).values == values


def test_a_month_with_no_year_is_the_nearest_to_the_one_before():
    months = [day for day, _ in read("|Jan|Jul|Feb|Aug|Jan 2027|Dec\nDIMP|1|2|3|4|5|6").values]
    assert [f"{day:%Y-%m}" for day in months] == [
        "2026-01",
        "2026-07",
        "2026-02",
        "2026-08",
        "2027-01",
        "2026-12",
    ]


def test_ten_years_can_be_pasted_at_once():
    headings = [f"{month}/{year}" for year in range(2016, 2026) for month in range(1, 13)]
    assert len(read(f"|{'|'.join(headings)}\nDIMP{'|1' * 120}").values) == 120


def test_a_figure_with_no_name_is_left_out_aloud_and_a_title_is_not():
    pasted = read("Page|1|\n|Jan 2026|Feb 2026\nDIMP|1|2\n||3")
    assert pasted.left_out == ("figures with no name",)


def test_figures_under_other_headings_are_named():
    pasted = read("|Jan 2026|Febuary 2026\nGas supply|0.8|0.9\nFuel|1|2")
    assert (pasted.values, pasted.left_out) == ({(JANUARY, "gas_supply"): "0.8"}, ("Febuary 2026", "Fuel"))


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Jan 2026|0.8\nFeb 2026|0.9", "No heading is the name of a charge"),
        ("Gas supply|0.8|0.9", "no heading is a month"),
        ("Month|1|2\nGas supply|0.8|0.9", "no heading is a month"),
        ("|Q1 2026\nGas supply|0.8", "“Q1 2026” cannot be read as a month"),
        ("Charges for January 2026\nGas supply|0.8", "“Charges for January 2026” cannot be read as a month"),
        ("|Jan 2026|\nGas supply|0.8|0.9", "Some figures have no month"),
        ("Jan 2026|Feb 2026\nGas supply|0.8|0.9", "Some figures have no month"),
        ("|01/02/2026|01/03/2026\nGas supply|0.8|0.9", "January 2026 is there twice"),
        ("|1/31/2026|28/2/2026\nGas supply|0.8|0.9", "not in the order of the other dates"),
        ("|Jan 2026\nDIMP|0.1\ndimp|0.2", r"\(DIMP\) is there twice"),
        ("|Jan 2026\nGas supply ($/Dth)|8", r"is kept in \$/therm, not in “\$/Dth”"),
        ("|Jan 2026\nSales tax (¢)|7", "is kept in %, not in “¢”"),
        ("|Jan 2026 - Mar 2026\nGas supply|0.8", "cannot be read as a month"),
        ("|March bills\nGas supply|0.8", "“March bills” cannot be read as a month"),
        ("|Jan 2026\nGas supply|", "no figure beside the names"),
        ("|" + "|".join(["Jan", "Feb"] * 61) + "\nDIMP|1", "limit of 120 months"),
    ],
    ids=lambda value: value[:24],
)
def test_a_doubtful_table_is_refused(text, reason, turned):
    with pytest.raises(Refused, match=reason):
        read(text, turned)


def test_two_charges_of_one_name_are_told_apart_by_their_units():
    twins = {f"fuel_{per}": CurrentCharge("Fuel", f"$/{per}") for per in ("kWh", "month")}
    catalog = replace(RATES.catalog, charges=twins)
    with pytest.raises(Refused, match="Two charges are called Fuel"):
        read_pasted([["", "Jan 2026"], ["Fuel", "0.006"]], catalog, CURSOR, int)
    pasted = read_pasted([["", "Jan 2026"], ["Fuel ($/kWh)", "0.006"]], catalog, CURSOR, int)
    assert pasted.values == {(JANUARY, "fuel_kWh"): "0.006"}


def prices(name):
    text = (Path(__file__).parent / "clipboards" / name).read_text(encoding="utf-8").replace("\n", "\r\n")
    pasted = read_pasted(copied_rows(text), RATES.catalog, CURSOR, int)
    assert not pasted.left_out
    charges = RATES.catalog.charges
    return {
        (day.month, charges[name].label): parse_number(text, "$")
        for (day, name), text in pasted.values.items()
    }


def test_accounting_format():
    found = prices("accounting-format.txt")
    weather = [found.get((month, "Weather normalization")) for month in (1, 2, 3, 5)]
    assert weather == [Decimal("-0.01"), 0, Decimal("0.02"), None]


def test_a_heading_with_a_line_break_keeps_its_column():
    january = {
        label: str(price)
        for (month, label), price in prices("heading-with-line-break.txt").items()
        if month == 1
    }
    assert january == {"On-peak supply": "0.1400", "Shoulder supply": "0.0900", "Off-peak supply": "0.0600"}


@pytest.mark.parametrize(
    ("text", "headed"), [("0.8\n#N/A\n$(0.01)\n $-  ", False), ("26-Jan\n0.8", True), ("DIMP", True)]
)
def test_bare_figures_have_no_headings(text, headed):
    assert has_headings(copied_rows(text)) == headed
