from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.cli import main
from bill_estimator.tariff.loading import by_file, examine_books
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, sheet_prices, year_end
from bill_estimator.tariff.ordinance.writing import book_text
from tests.support import DPU, HOME, HOME_CHARGES, RATES, amounts, bill_of, notices

BOOK = """\
version = 1
provider = "orangeburg-dpu"
utility = "electric"
title = "Made-up ordinance ¾"
effective = 2026-10-01
confirmed_through = 2027-09-30

[[sheets]]
codes = ["2A"]
name = "Small General Service"
type = "Home"
required = ["kwh"]
charges = [
  { kind = "rate", label = "Service charge", rate = 20.00 },
  { kind = "blocks", label = "Distribution", quantity = "kwh", blocks = [
    { above = 0, up_to = 1200, rate = 0.05 },
    { above = 1200, rate = 0.04 },
  ] },
  { kind = "current", label = "Supply", quantity = "kwh", charges = ["supply_small"] },
]
"""
OCTOBER = date(2026, 10, 1)


def faults(text):
    return by_file(examine_books(RATES, {"book.toml": text})[1])


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("rate = 20.00", "rate = 20.00, rat = 1", "code 2A: charges[1].rat is an unknown key"),
        ('type = "Home"', 'type = "Home"\ntype = "Shop"', "line 12 has a duplicate key"),
        ("above = 1200", "above = 1300", "code 2A: charge “Distribution” has a gap between 1200 and 1300"),
        ("above = 1200", "above = 1000", "an overlap"),
        ("above = 1200,", "above = 1200, up_to = 5000,", "last block capped at 5000"),
        ("supply_small", "supply_tiny", "refers to “supply_tiny”, which is no current charge"),
        ('quantity = "kwh", blocks', 'quantity = "kw", blocks', "refers to “kw”"),
        ('required = ["kwh"]', 'required = ["kwh"]\nbase = "9Z"', "refers to “9Z”, which is no code"),
        ('required = ["kwh"]', 'required = ["kwh", "volts"]', "the input “volts” is unknown"),
        ('["2A"]', '["2A", "2a"]', "code 2A has two sheets"),
        ('label = "Supply"', 'label = "Distribution"', "“Distribution” is a duplicate"),
        ('kind = "rate"', 'kind = "formula"', "unknown kind “formula”"),
        ("rate = 20.00", "rate = nan", "charges[1].rate must be a number"),
        ("rate = 20.00", "rate = inf", "charges[1].rate must be a number"),
        ("rate = 20.00", "rate = 1e999999", "charges[1].rate is too large"),
        ("rate = 20.00", "rate = true", "charges[1].rate must be a number, not true"),
        ("rate = 20.00", "rate = -1", "charges[1].rate cannot be negative"),
        ("rate = 20.00", "rate = " + "[" * 5000 + "]" * 5000, "nested more than"),
        ("rate = 20.00", "rate = ", "line 14"),
        ("version = 1", "version = 4", "a newer Bill Estimator"),
        ("2027-09-30", "2025-09-30", "confirmed_through is before effective"),
        ('"orangeburg-dpu"', '"elsewhere"', "provider “elsewhere”"),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_reported_with_its_place(old, new, fault):
    assert fault in "\n".join(faults(BOOK.replace(old, new)))


def test_one_pass_reports_every_fault(tmp_path, capsys):
    broken = BOOK.replace("above = 1200,", "above = 1300, up_to = 5000,").replace("supply_small", "nothing")
    broken = broken.replace('type = "Home"', 'type = "Home"\ntype = "Shop"\ncolour = "red"')
    (tmp_path / "book.toml").write_text(broken + '[[sheets]]\ncodes = ["2C"]\n', encoding="utf-8")
    assert main(["rates", "check", str(tmp_path / "book.toml")]) == 2
    report = capsys.readouterr().err
    assert all(
        each in report
        for each in ("duplicate", "colour", "gap", "capped", "nothing", "code 2C: name is missing")
    )


def test_the_bundled_books_pass_the_check(capsys):
    assert main(["rates", "check"]) == 0
    assert "No faults" in capsys.readouterr().out


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_book_saved_by_notepad_reads_the_same(encoding, home):
    from bill_estimator.storage.rates_folder.reading.folder import read_office

    typed = BOOK.replace('"2A"', '"2a"').replace("= 1200", '= "1,200"').replace("2026-10-01", '"10/1/2026"')
    (home / "rates/books").mkdir(parents=True)
    (home / "rates/books/next.toml").write_bytes(typed.replace("\n", "\r\n").encode(encoding))
    assert read_office(home / "rates").office.rates.books[-1] == examine_books(RATES, {"a": BOOK})[0]["a"]


@pytest.mark.parametrize("book", RATES.books, ids=lambda book: f"{book.title} {book.utility}")
def test_a_written_book_reads_back_the_same(book):
    books, found = examine_books(RATES, {"book.toml": book_text(book)})
    assert not found
    assert repr(books["book.toml"]) == repr(book)


def next_ordinance(prices):
    editions = RATES.in_force(DPU, OCTOBER)
    by_place = {
        figure.place: figure for edition in editions for figure in sheet_prices(edition, RATES.catalog)
    }
    changes = {by_place[place]: Decimal(price) for place, price in prices.items()}
    return NextOrdinance("Made-up ordinance", OCTOBER, year_end(OCTOBER), editions, changes)


def test_the_next_ordinance_applies_from_its_date_and_special_projects_follow_it():
    rates = next_ordinance({"3A: Service charge": "15.00"}).applied_to(RATES)
    project = {"code": "3M", "therms": 45}
    assert amounts(bill_of(project, rates=rates, day="2026-10-01"))["Service charge"] == "15.00"
    assert amounts(bill_of(project, rates=rates, day="2026-09-30"))["Service charge"] == "13.00"
    assert not notices(
        bill_of(*HOME, rates=rates, day="2027-09-30", charges=HOME_CHARGES), "rates_unconfirmed"
    )


def test_a_rider_joins_the_next_ordinance_only_if_it_is_changed():
    strong = {"code": "5B", "ccf": 100, "bod": 400}
    assert notices(
        bill_of(strong, rates=next_ordinance({}).applied_to(RATES), day="2026-11-01"), "rates_unconfirmed"
    )
    rates = next_ordinance(
        {"Wastewater Surcharge: Strength surcharge, BOD over 300 mg/l": "1.00"}
    ).applied_to(RATES)
    bill = bill_of(strong, rates=rates, day="2026-11-01")
    assert amounts(bill)["Strength surcharge"] == "62.40"
    assert not notices(bill, "rates_unconfirmed")


def test_a_raise_keeps_the_sheets_decimal_places():
    service, first_block = sheet_prices(RATES.schedule(DPU, "2A", OCTOBER).edition, RATES.catalog)[:2]
    assert [str(each.raised(Decimal(3))) for each in (service, first_block)] == ["19.06", "0.04885"]


def test_a_confirmation_removes_the_notice_through_its_date():
    rates = replace(RATES, confirmations={DPU: {"Ordinance 2025-12": date(2026, 12, 31)}})
    assert not notices(bill_of(*HOME, rates=rates, day="2026-12-31"), "rates_unconfirmed")
    assert (
        "December 31, 2026" in notices(bill_of(*HOME, rates=rates, day="2027-01-01"), "rates_unconfirmed")[0]
    )
