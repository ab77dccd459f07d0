"""Exports as billing systems write them and spreadsheets save them. Water needs no current charge."""

from datetime import date, datetime, time
from decimal import Decimal

import pytest
from openpyxl import Workbook

from bill_estimator.checking.amounts import parse_billed
from bill_estimator.checking.export import tables
from bill_estimator.errors import Refused
from tests.checking.exports import CHARGES, billed, check_file, counts, reasons, storing

HEADER = "Bill date,Rate code,Usage,Tap size,Amount billed\n"
WATER = "11/15/2025,4A,6,3/4,18.66\n"
STORED = storing(CHARGES)


def amount_of(code, **inputs):
    return billed(code, **inputs)["Amount billed"]


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("$1,234.50", "1234.50"), ("1234.5", "1234.50"), ("18", "18.00"), ("$ 18.66", "18.66"),
        ("(12.00)", "-12.00"), ("($12.00)", "-12.00"), ("$(12.00)", "-12.00"), ("$ (1,012.00)", "-1012.00"),
        ("12.00 CR", "-12.00"), ("$12.00cr", "-12.00"), ("CR 12.00", "-12.00"), ("12.00-", "-12.00"),
        ("-$12.00", "-12.00"), ("12.00 DR", "12.00"), ("$ -", "0.00"), ("182.790000000001", "182.79"),
    ],
)  # fmt: skip
def test_amounts(text, amount):
    assert str(parse_billed(text)) == amount


def test_an_amount_is_in_whole_cents_and_has_the_files_decimal_mark():
    assert parse_billed("18,66", "comma") == parse_billed("18.66001") == Decimal("18.66")
    for text, mark in (("18.66", "comma"), ("18.66002", "point")):
        with pytest.raises(Refused):
            parse_billed(text, mark)


def test_a_report_with_titles_pages_and_totals(check):
    header = "Acct No,Name,BILL_DT,Due Date,Rate,RateCode,Cons,Meter Size,Current Charges,Amount Due\n"
    row = '0012,"Total Comfort, Inc.",20251115,20251201,0.68,4a,6,"3/4""",$18.66,$99.00\n'
    checked = check(
        "Billing register\nRun 11/30/2025,Cycle 21\n\n"
        + (header + row + "Subtotal 4A,,,,,,6,,$18.66,\nPage 1 of 2\n")
        + (header + row + ',,,,,Total,12,,$37.32,\n,,,,,,12,,"$37.32",\n2 records\n')
    )
    assert [each.source.line for each in checked.agreeing] == [5, 9]
    assert checked.rows == 2
    assert checked.remarks == (
        "Lines 6, 7, 8, 10, 11, 12: passed over as a total, a title or the headings again.",
    )


@pytest.mark.parametrize(
    "cell", ["2025-11-15", "11/15/25", "15-Nov-25", "11/15/2025 12:00:00 AM", "20251115", "45976", "2025-11"]
)
def test_dates(check, cell):
    (bill,) = check(HEADER + WATER.replace("11/15/2025", cell)).agreeing
    assert bill.estimate().bill_date == date(2025, 11, 1 if cell == "2025-11" else 15)


def test_dates_with_the_day_first_are_read_so_throughout_but_one_slip_turns_nothing(check):
    days = check(HEADER + WATER.replace("11/15", "15/11") + WATER.replace("11/15", "05/12"))
    assert [each.estimate().bill_date for each in days.agreeing] == [date(2025, 11, 15), date(2025, 12, 5)]
    assert days.remarks == ("A date such as 05/12/2025 was read as December 5, 2025.",)
    slip = check(HEADER + WATER + WATER.replace("11/15", "15/11"))
    assert reasons(slip) == {3: "The bill date is not a date."}


@pytest.mark.parametrize(
    ("cell", "code"),
    [("4a", "4A"), ("04A", "4A"), ("4-A", "4A"), ("4 a", "4A"), ("4A - Water inside", "4A"),
     ("Code 4A", "4A"), ("4:00 AM", "4A"), ("04:00:00", "4A"), ("40", "4O")],
)  # fmt: skip
def test_codes(check, cell, code):
    amount = billed(code, charges={}, ccf=6, tap="4")["Amount billed"]
    (bill,) = check(f"{HEADER}11/15/2025,{cell},6,4,{amount}").agreeing
    assert bill.estimate().services[0].code == code


@pytest.mark.parametrize(
    ("cell", "tap"),
    [("4-Mar", "3/4"), ("Mar-04", "3/4"), ("3-Apr", "3/4"), ("3/4/2025", "3/4"), ("45720", "3/4"),
     ("0.75", "3/4"), ("1/1/2002", "1-1/2"), ("37257", "1-1/2"), ("1.5", "1-1/2"), ("1 1/2 in", "1-1/2"),
     ("1.00", "1")],
)  # fmt: skip
def test_taps_that_a_spreadsheet_changed(check, cell, tap):
    amount = billed("4A", charges={}, ccf=6, tap=tap)["Amount billed"]
    assert counts(check(f"{HEADER}11/15/2025,4A,6,{cell},{amount}")) == (1, 0, 0)


def test_a_workbook_with_a_tab_for_each_utility(tmp_path):
    book = Workbook()
    book.active.title = "Notes"
    book.active.append(["Made up for a test"])
    rows = {
        "Water": [datetime(2025, 11, 15), time(4), 6, datetime(2025, 3, 4), 18.66],
        "Sewer": [datetime(2025, 11, 15), "5A", 6.0, None, 31.61 + 0.02],
    }
    for name, row in rows.items():
        tab = book.create_sheet(name)
        for each in (["November"], [], HEADER.strip().split(","), row):
            tab.append(each)
    book.save(tmp_path / "bills.xlsx")
    checked = check_file(tmp_path / "bills.xlsx")
    assert counts(checked) == (1, 1, 0)
    assert checked.groups[0].differences[0].billed.source.place == "Sewer, line 4"
    assert checked.remarks == ("Tab “Notes” was not read: it has other columns.",)


def test_semicolons_and_decimal_commas(check):
    amount = str(amount_of("2A", kwh="12000.5")).replace(".", ",")
    text = f"Bill date;Code;Usage;Amount\n11/15/2025;2A;12.000,5;{amount[0]}.{amount[1:]}\n"
    assert counts(check(text, STORED)) == (1, 0, 0)


def test_columns_that_only_some_codes_use_may_be_blank_or_zero(check):
    taxed = amount_of("2E", kwh=42000, kw=180, power_factor=82, taxable=True)
    rows = [
        "Date,Code,Usage,Demand (kW),Power factor,contract_kw,Tap,Units,Negotiated supply,Taxable,Amount",
        f"11/15/2025,2A,900,0,0,0,3/4,0,0,N,{amount_of('2A', kwh=900)}",
        f"11/15/2025,2E,42000,180,82,,n/a,,,Y,{taxed}",
        f"11/15/2025,2E,42000,180,0,-,,,,0,{amount_of('2E', kwh=42000, kw=180)}",
        f"11/15/2025,3D,2000,0,0,0,0,0,0.00,0,{amount_of('3D', dth=2000)}",
        f"11/15/2025,5A,6,,,,3/4,0,,,{amount_of('5A', ccf=6)}",
        f"11/15/2025,4P,3,,,,,,,,{amount_of('4P', hydrants=3)}",
    ]
    assert counts(check("\n".join(rows), STORED)) == (6, 0, 0)


def test_one_zero_where_a_column_does_not_apply_shows_that_zeros_are_blanks(check):
    amount = amount_of("3D", dth=2000, taxable=True)
    text = f"Date,Code,Usage,kW,Tap,Negotiated supply,Taxable,Amount\n11/15/2025,3D,2000,0,,0,Y,{amount}"
    assert counts(check(text, STORED)) == (1, 0, 0)


def test_a_usage_that_is_not_the_codes_is_passed_over_and_an_unknown_unit_is_not(check):
    lights = amount_of("2L", lamps={"low_standard": 2})
    rows = [
        "Date,Code,Usage,UOM,Therms,Gallons,low_standard,Amount",
        f"11/15/2025,2L,120,,,,2,{lights}",
        f"11/15/2025,5A,,,41,4488,,{amount_of('5A', ccf=6)}",
        f"11/15/2025,5A,6,barrels,,,,{amount_of('5A', ccf=6)}",
    ]
    checked = check("\n".join(rows), STORED)
    assert (counts(checked), "barrels" in reasons(checked)[4]) == ((2, 0, 1), True)
    assert list(checked.agreeing[0].estimate().services[0].inputs) == ["lamps"]


def test_an_answer_about_one_size_leaves_the_others_as_they_are(check):
    checked = check(HEADER + WATER + WATER.replace("3/4", "A"), answers={("size", "A"): "3/4"})
    assert counts(checked) == (2, 0, 0)


def test_a_zero_that_means_something_is_kept(check):
    assert counts(check([billed("3G", dth=900, receipts_dth=0), billed("2A", kwh=0)], STORED)) == (2, 0, 0)


def test_usage_in_other_units(check):
    with_unit = [
        "Date,Code,Usage,Units,Amount",
        f"11/15/2025,3C,5000,THM,{amount_of('3C', dth=500)}",
        f"11/15/2025,5A,4488,gal,{amount_of('5A', ccf=6)}",
        f"11/15/2025,3A,100,CCF,{amount_of('3A', therms=103)}",
    ]
    assert reasons(check("\n".join(with_unit), STORED)) == {
        4: "Its gas is given by volume, and no heat factor is stored for the month."
    }
    assert counts(check("\n".join(with_unit), storing({**CHARGES, "heat_factor": "1.03"}))) == (3, 0, 0)
    own_columns = [
        "Date,Code,kWh,Therms,Gallons,Amount",
        f"11/15/2025,3C,0,5000,0,{amount_of('3C', dth=500)}",
        f"11/15/2025,5A,0,0,4488,{amount_of('5A', ccf=6)}",
    ]
    assert counts(check("\n".join(own_columns), STORED)) == (2, 0, 0)


def test_lamps_in_columns_of_their_own_or_in_one(check):
    amount = amount_of("2L", lamps={"low_standard": 2, "high_standard": 1}, poles={"wood": 1})
    rows = [
        'Date,Code,"Low intensity, standard",high_standard,Wood poles,Lamps,Amount',
        f"11/15/2025,2L,2,1,1,,{amount}",
        f"11/15/2025,2L,,,1,low_standard: 2; high_standard: 1,{amount}",
        f"11/15/2025,2L,,,1,3,{amount}",
    ]
    checked = check("\n".join(rows))
    assert counts(checked) == (2, 0, 1)
    assert "Lamps must say how many of each kind" in reasons(checked)[4]


def test_a_firm_contract_on_the_same_account_waives_the_service_charge(check):
    waived = {**billed("3D", dth=1500), "Amount billed": amount_of("3D", dth=1500) - 330}
    rows = [{**row, "Account": account} for row, account in
            ((waived, "7"), (billed("3E", dth=900, contract_dth=30), "7"), (waived, "8"))]  # fmt: skip
    checked = check(rows, STORED)
    assert counts(checked) == (2, 1, 0)
    assert [service.code for service in checked.agreeing[0].estimate().services] == ["3D", "3E"]
    assert checked.dollars == (0, Decimal(330))


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("11/15/2025,9Z,6,3/4,18.66", "“9Z” is not a rate code"),
        ("11/15/2025,Zora Quimby,6,3/4,18.66", "The rate code is not one that the rate books have."),
        ("11/15/2025,,6,3/4,18.66", "The rate code is blank."),
        ("11/15/2025,2NM,6,,18.66", "2NM is a rider."),
        ("11/15/2024,4A,6,3/4,18.66", "Code 4A has no rates for 2024-11-15."),
        (",4A,6,3/4,18.66", "The bill date is blank."),
        ("Zora Quimby,4A,6,3/4,18.66", "The bill date is not a date."),
        (",,6,3/4,18.66", "The bill date is blank."),
        (",4A,6,3/4,", "The bill date is blank."),
        ("11/15/2025,4A,,3/4,18.66", "Code 4A needs “Usage”, which the row does not give."),
        ("11/15/2025,2L,,,18.66", "Code 2L needs “Lamps” or “Extra poles”, which the row does not give."),
        ("11/15/2025,4A,6", "Code 4A needs “Tap size”, which the row does not give."),
        ("11/15/2025,4A,-6,3/4,18.66", "Usage cannot be negative."),
        ("11/15/2025,4A,6,5/8,18.66", "Tap size “5/8” is not offered on Code 4A"),
        ("11/15/2025,4A,6,3/4,", "The amount billed is blank."),
        ("11/15/2025,4A,6,3/4,Zora Quimby", "The amount billed is not a number of dollars and cents."),
        ("11/15/2025,4A,600,3/4,1,165.08", "The row has more cells than there are columns."),
        ("11/15/2025,2A,0.001,,18.50", "Small general supply is not set for November 2025."),
    ],
)
def test_a_row_that_cannot_be_rated_stops_nothing_and_never_agrees(check, row, reason):
    checked = check(f"{HEADER}{WATER}{row}\n{WATER}")
    assert counts(checked) == (2, 0, 1)
    assert reason in reasons(checked)[3]
    assert "Quimby" not in reasons(checked)[3]


def test_bills_past_the_confirmed_rates_say_so_where_they_differ(check):
    late = WATER.replace("11/15/2025", "11/15/2026")
    assert check(HEADER + late).remarks == ()
    (remark,) = check(HEADER + late.replace("18.66", "19.66")).remarks
    assert remark.startswith("Ordinance 2025-12 is confirmed only through September 30, 2026")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "empty"),
        (HEADER, "It has no rows of bills."),
        (HEADER + "Total,,,,0.00", "It has no rows of bills."),
        (HEADER.replace("Usage", "Amount billed") + WATER, "No column was found for the amount billed."),
    ],
)
def test_a_file_that_cannot_be_checked_is_refused(check, text, reason):
    with pytest.raises(Refused, match=reason):
        check(text)


def test_the_limit_of_rows(check, monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 100)
    assert check(HEADER + WATER * 99).rows == 99
    with pytest.raises(Refused, match="limit of 100 rows"):
        check(HEADER + WATER * 100)
