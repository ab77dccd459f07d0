from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.cli import main
from bill_estimator.storage.rates_folder.contents.loading import load_office
from bill_estimator.tariff.charges import PriceTable, Rate
from bill_estimator.tariff.loading import by_file, examine_books
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, sheet_prices, year_after, year_end
from bill_estimator.tariff.ordinance.writing import book_text
from bill_estimator.tariff.quantities import Use
from tests.support import DPU, HOME, HOME_CHARGES, PRIVATE, RATES, amounts, bill_of, notices
from tests.tariff.ordinances import book_of, sheet_of
from tests.towns import TOWN, TOWN_FILES, rates_of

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
SHEETS, CHARGES = BOOK[BOOK.index("[[sheets]]") :], BOOK[BOOK.index("charges = [") :]
SERVICE = 'kind = "rate", label = "Service charge", rate = 20.00'
DEMAND = 'kind = "demand", name = "a", unit = "kW", of = "kwh", power_factor = "kwh", target_percent = 90'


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
        ('"Made-up ordinance ¾"', '""', "title is empty"),
        ('["2A"]', "[]", "code Small General Service: codes is empty"),
        ('["2A"]', '["2A", ""]', "codes is empty"),
        ('codes = ["2A"]', "", "sheet 1: codes is missing"),
        ('codes = ["2A"]', 'codes = "2A"', "sheet 1: codes must be a list"),
        (SHEETS, "sheets = [1]", "sheet 1 must be a group"),
        (SHEETS, "sheets = 1", "sheets must be a list"),
        (CHARGES, "charges = []", "charges is empty"),
        ("up_to = 1200", "up_to = 0", "block 1 ending at or before its start"),
        ("up_to = 1200, ", "", "block 2 after a block with no upper end"),
        (SERVICE, 'kind = "blocks", label = "A", blocks = []', "has no blocks"),
        (SERVICE, 'kind = "base", label = "A"', "a charge that no base sheet has"),
        (SERVICE, 'kind = "table", label = "A", by = "lamps", rates = {}', "has no rates"),
        (SERVICE, 'kind = "table", label = "A", by = "lamps", rates = { a = 1 }', "no choice of lamps"),
        (SERVICE, 'kind = "minimum", label = "A", of = []', "exactly one of rate, rate_of and price"),
        (SERVICE, 'kind = "minimum", label = "A", of = [], rate_of = "Supply"', "not of the kind “rate”"),
        ('["supply_small"]', "[]", "names no current charge"),
        ('quantity = "kwh", blocks', 'when = "owns_transformer", blocks', "list it in required or optional"),
        (CHARGES, 'base = "2C"\ncharges = [{ kind = "base", label = "A" }]', "that no base sheet has"),
        (CHARGES, f"hours = {{ on_peak = [6, 6] }}\n{CHARGES}", "hours 6 to 6 are not a span of one day"),
        (CHARGES, f"hours = {{ on_peak = [6, 18], shoulder = [18, 25] }}\n{CHARGES}", "hours 18 to 25"),
        (CHARGES, f"quantities = [{{ {DEMAND}, places = 7 }}]\n{CHARGES}", "more than 6 places"),
        (
            CHARGES,
            f'quantities = [{{ kind = "total", name = "a", unit = "kWh", weights = {{}} }}]\n{CHARGES}',
            "quantity “a” refers to “”",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_is_reported_with_its_place(old, new, fault):
    assert fault in "\n".join(faults(BOOK.replace(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2027-09-30", "2026-10-01"),
        ("rate = 20.00", f"rate = 20.00, months = {list(range(1, 13))}"),
        (CHARGES, f"hours = {{ on_peak = [0, 24] }}\n{CHARGES}"),
        (CHARGES, f"quantities = [{{ {DEMAND}, places = 6 }}]\n{CHARGES}"),
        (CHARGES, 'base = "2C"\ncharges = [{ kind = "base", label = "Supply" }]'),
    ],
    ids=range(5),
)
def test_what_is_just_within_the_rules(old, new):
    assert not faults(BOOK.replace("version = 1", "version = 3").replace(old, new))


def test_only_a_bundled_providers_book_may_name_another_bundled_providers_area():
    text = BOOK.replace(CHARGES, 'areas = ["edisto"]\ncharges = [{ ' + SERVICE + " }]")
    assert not faults(text.replace(DPU, PRIVATE))
    files = {
        "providers.toml": 'version = 1\n[ours]\nname = "Ours"',
        "books/a.toml": text.replace(DPU, "ours"),
    }
    (fault,) = load_office(files).faults["books/a.toml"]
    assert fault.endswith("add it to the provider's areas in providers.toml")


@pytest.mark.parametrize(
    ("host", "quantity", "lacking"),
    [
        (("kw",), "used", None),
        (("kw",), "kw", None),
        (("kwh",), "kw", "“kw”, which code 2Z"),
        (("on_peak_kwh", "off_peak_kwh"), "used", "“kwh”, which code 2Z"),
    ],
)
def test_a_rider_that_is_always_billed_needs_its_quantity_on_some_sheet_of_each_code(host, quantity, lacking):
    fee = Rate(kind="rate", label="Fee", rate=Decimal(1))
    bare = sheet_of("2A", codes=("2Z",), required=host, charges=(fee,))
    rider = replace(
        bare,
        codes=("rider_a",),
        required=(),
        rider_on=("2C", "2Z"),
        quantities=(Use(kind="use", name="used", unit="kWh", of="kwh"),),
        charges=(replace(fee, quantity=quantity),),
    )
    earlier = [replace(bare, required=("kwh",), effective=date(2026, 1, 1))] * (not lacking)
    found = faults(book_text(book_of(bare, *earlier, rider)))
    assert [lacking in fault for fault in found] == ([True] if lacking else [])


@pytest.mark.parametrize(
    ("text", "start"),
    [
        (BOOK + SHEETS, "book.toml: line 22, code 2A has two sheets"),
        (
            BOOK.replace(CHARGES, 'base = "9Z"\ncharges = [{ kind = "base", label = "A" }]'),
            "book.toml: line 8",
        ),
        (BOOK.replace(SERVICE, 'kind = "blocks", label = "A", blocks = []'), "book.toml: line 14"),
        (
            BOOK.replace(SERVICE, 'kind = "table", label = "A", by = "b", rates = { c = 1 }'),
            "book.toml: line 14",
        ),
    ],
    ids=range(4),
)
def test_one_slip_is_one_fault(text, start):
    (fault,) = faults(text)
    assert fault.startswith(start)


@pytest.mark.parametrize(
    ("sheet", "heading", "version"),
    [
        ({}, {}, 1),
        ({}, {"withdrawn": ("2X",)}, 2),
        ({}, {"not_entered": ("gas",)}, 2),
        ({"riders": {"2NM": "2A"}}, {}, 2),
        ({"rider_on": ("2C",), "required": ()}, {}, 2),
        ({"quantities": (Use(kind="use", name="a", unit="kWh", of="kwh"),)}, {}, 2),
    ],
)
def test_a_book_needs_version_2_only_for_what_the_first_release_lacks(sheet, heading, version):
    assert book_of(sheet_of("4A"), sheet_of("2A", **sheet), **heading).least_version == version


def test_a_table_of_all_the_first_releases_tap_sizes_needs_no_later_version():
    sizes = dict.fromkeys(["3/4", "1", "1-1/2", "2", "3", "4", "6", "8", "10", "12"], Decimal(1))
    table = PriceTable(kind="table", label="Service charge", by="tap", rates=sizes)
    assert book_of(sheet_of("4A", charges=(table,))).least_version == 1


def test_two_books_of_one_date_may_not_price_one_code():
    found = examine_books(RATES, {"a.toml": BOOK, "b.toml": BOOK.replace("¾", "2")})[1]
    assert found["a.toml"] == [
        "line 9, code 2A also has a sheet effective 2026-10-01 in Made-up ordinance 2: keep only one"
    ]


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


def test_the_next_ordinance_is_due_once_the_confirmation_ends():
    confirmed = replace(RATES, confirmations={DPU: {"Ordinance 2025-12": date(2026, 12, 31)}})
    due = [year_after(each, DPU, date(2026, 12, 24)) for each in (RATES, confirmed)]
    assert due == [date(2026, 10, 1), date(2027, 1, 1)]


@pytest.mark.parametrize(
    ("through", "today", "due"),
    [
        ("2030-12-31", "2025-06-01", "2026-01-01"),
        ("2030-12-31", "2026-12-24", "2027-01-01"),
        ("2030-12-31", "2027-01-01", "2027-01-01"),
        ("2030-12-31", "2033-06-01", "2031-01-01"),
        ("2026-06-30", "2026-12-24", "2026-07-01"),
    ],
)
def test_a_past_date_is_due_only_if_the_ordinance_has_run_out(through, today, due):
    rates = rates_of({name: text.replace("2030-12-31", through) for name, text in TOWN_FILES.items()})
    assert str(year_after(rates, TOWN, date.fromisoformat(today))) == due
