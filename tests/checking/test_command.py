import csv
import json
import shutil

import pytest

from bill_estimator.cli import main
from bill_estimator.errors import Refused
from bill_estimator.storage.export_layouts import MOST_LAYOUTS, Remembered, load_layouts, remember_layout
from tests.checking.exports import JUNE, NOVEMBER
from tests.support import DPU, PRIVATE, ROOT, SAMPLES, pdf_text, store_charges

HEADER = "Bill date,Rate code,Usage,Amount billed\n"
AGREES, DIFFERS, UNKNOWN = "2025-11-15,5A,6,31.62\n", "2025-11-15,5A,6,40.00\n", "2025-11-15,9Z,6,1.00\n"
UNNAMED = "F1,F2,F3,F4,F5\n0012," + AGREES


@pytest.fixture
def run(tmp_path, capsys):
    def ran(text, *flags):
        (tmp_path / "bills.csv").write_text(text, encoding="utf-8")
        return main(["check", str(tmp_path / "bills.csv"), *map(str, flags)]), *capsys.readouterr()

    return ran


def test_the_json(run):
    store_charges({"supply_small": "0.09"}, NOVEMBER)
    status, out, _ = run(
        HEADER + AGREES + "2025-11-15,2A,1200,182.79\n" + UNKNOWN + "2025-11-15,2a,400,75.47", "--json"
    )
    assert status == 1
    assert json.loads(out) == {
        "rows": 4,
        "agree": 1,
        "billed_over": "8.00",
        "billed_under": "0.00",
        "differ": [
            {"line": 3, "code": "2A", "billed": "182.79", "estimated": "176.79", "difference": "6.00"},
            {"line": 5, "code": "2A", "billed": "75.47", "estimated": "73.47", "difference": "2.00"},
        ],
        "not_rated": [
            {"line": 4, "reason": "“9Z” is not a rate code of Orangeburg Department of Public Utilities."}
        ],
        "implied_charges": [
            {"month": "2025-11", "charges": ["supply_small"], "value": "0.095", "rows": 2, "would_break": 0}
        ],
        "repeated": [],
    }


@pytest.mark.parametrize(
    ("rows", "status"),
    [(AGREES, 0), (AGREES + DIFFERS, 1), (DIFFERS + UNKNOWN, 1), (AGREES + UNKNOWN, 3), ("", 2)],
)
def test_exit_status(run, rows, status):
    assert run(HEADER + rows)[0] == run(HEADER + rows, "--json")[0] == status


def test_the_whole_text_and_the_printout(run, tmp_path):
    store_charges({"supply_small": "0.09", "sales_tax_percent": "7"}, NOVEMBER.replace(month=10))
    export = (ROOT / "tests/checking/expected/bills.csv").read_text(encoding="utf-8")
    _, out, _ = run(export, "--pdf", tmp_path / "check.pdf")
    assert out == (ROOT / "tests/checking/expected/check.txt").read_text(encoding="utf-8")
    assert "3 of 13 agree to the cent." in pdf_text((tmp_path / "check.pdf").read_bytes())[0]


def test_checking_stores_nothing_of_the_file(run, home):
    _, out, err = run("Account,Name," + HEADER + f"917733,Zora Quimby,{DIFFERS}917733,Zora Quimby,{UNKNOWN}")
    kept = out + err + "".join(path.read_text("latin-1") for path in home.rglob("*") if path.is_file())
    assert "917733" not in kept
    assert "Quimby" not in kept


def test_the_csv_keeps_the_files_text_as_text(run, tmp_path):
    text = (
        "=Account,Name,Date,Code,Usage,Tap,Amount\n"
        "0012,Zora Quimby,11/15/2025,4A,6,3/4,(1.00)\n"
        "=2+3,Zora Quimby,11/15/2025,@SUM(A1),-6,1-1/2,+1\n"
        "1234567890123456,Zora Quimby,11/15/2025,4A,6,Mar-04,$1.00\n"
    )
    run(text, "--csv", tmp_path / "out.csv")
    rows = list(csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[:-1] for row in rows] == [
        ["Line", "'=Account", "Date", "Code", "Usage", "Tap", "Amount",
         "Result", "Estimated ($)", "Difference ($)"],
        ["2", "'0012", "11/15/2025", "4A", "6", "'3/4", "'(1.00)", "Differs", "18.66", "-19.66"],
        ["4", "'1234567890123456", "11/15/2025", "4A", "6", "'Mar-04", "$1.00", "Differs", "18.66", "-17.66"],
        ["3", "'=2+3", "11/15/2025", "'@SUM(A1)", "-6", "'1-1/2", "'+1", "Not rated", "", ""],
    ]  # fmt: skip


def test_the_export_is_never_written_over(run, tmp_path):
    status, _, err = run(HEADER + DIFFERS, "--csv", tmp_path / "bills.csv")
    assert (status, (tmp_path / "bills.csv").read_text()) == (2, HEADER + DIFFERS)
    assert "bills.csv" in err


def test_columns_by_flag(run):
    status, _, err = run(UNNAMED)
    assert status == 2
    assert "--column date=LETTER --column amount=LETTER" in err
    flags = ("--column", "date=F2", "--column", "usage=D", "--column", "amount=f5")
    assert run(UNNAMED, *flags)[0] == 0
    assert (
        run(UNNAMED.split("\n")[1], "--column", "date=B", "--column", "usage=D", "--column", "amount=E")[0]
        == 0
    )
    assert "Only one column can be the amount" in run(UNNAMED, *flags, "--column", "amount=A")[2]
    two_amounts = HEADER.strip() + ",Net\n" + DIFFERS.strip() + ",31.62"
    assert (run(two_amounts)[0], run(two_amounts, "--column", "amount=Net")[0]) == (1, 0)


def test_another_provider(run):
    text = "Bill date,Code,Amount\n2021-01-15,Residential,54.93\n"
    assert (run(text)[0], run(text, "--provider", "sc-psc-2019-281-s")[0]) == (3, 0)
    assert "The provider “dpu” is unknown" in run(text, "--provider", "dpu")[2]


def test_own_codes_are_suggested_as_flags_that_can_be_pasted(run):
    text = "Bill date,Code,Usage,Tap,Amount\n2025-11-15,City water,6,5/8,18.66\n"
    status, out, _ = run(text)
    assert status == 3
    assert '--map "CITY WATER=4A" --map 5/8=3/4' in " ".join(out.split())
    status, out, _ = run(text, "--map", "CITY WATER=4a", "--map", '5/8"=.75')
    assert (status, "--map" in out) == (0, False)


@pytest.mark.parametrize(
    "flags",
    [
        ("--map", "E-RES"),
        ("--map", "=2A"),
        ("--map", "=1"),
        ("--map", "E-RES=9Z"),
        ("--unit", "gas=gal"),
        ("--unit", "ccf"),
    ],
)
def test_a_flag_that_means_nothing_is_refused(run, flags):
    status, _, err = run(HEADER + AGREES, *flags)
    assert status == 2
    assert f"{flags[0]} “{flags[1]}” must" in err


def test_a_unit_that_the_amounts_point_to_is_asked_for(run):
    gallons = HEADER + "2025-11-15,5A,4488,31.62\n"
    status, _, err = run(gallons)
    assert (status, "--unit water=gal" in err) == (2, True)
    assert run(gallons, "--unit", "Water=GAL")[0] == 0


def test_a_unit_that_nothing_confirms_is_the_sheets_own_with_a_warning(run):
    _, out, err = run(HEADER + "2026-06-15,3A,14,29.70\n2026-06-15,3A,82,110.83\n", "--json")
    assert json.loads(out)["implied_charges"][0]["value"] == "0.77"
    assert "give --unit gas=UNIT" in err


def test_a_charge_is_never_implied_for_a_guessed_month(run):
    text = HEADER + "6/10/2026,2A,1400,204.06\n6/10/2026,2A,2650,365.49\n"
    status, _, err = run(text)
    assert status == 2
    assert "--date-order" in err
    assert "October 6, 2026" in err
    for order, month in (("mdy", "2026-06"), ("dmy", "2026-10")):
        assert (
            json.loads(run(text, "--json", "--date-order", order)[1])["implied_charges"][0]["month"] == month
        )


def test_a_bill_that_stands_twice_is_in_the_csv(run, tmp_path):
    _, out, _ = run(f"Account,{HEADER}7,{AGREES}7,{AGREES}", "--csv", tmp_path / "out.csv")
    assert "1 bill is listed more than once, which adds $31.62." in out
    assert (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()[1:] == [
        "3,7,2025-11-15,5A,6,31.62,Listed again,,,The same as: Line 2"
    ]


def test_the_frozen_sample_of_remembered_codes_and_units(run, home):
    store_charges({"gas_supply": "0.74", "dimp": "0.03", "heat_factor": "1.03"}, JUNE)
    shutil.copy(SAMPLES / "release-1.2" / "export-layouts.json", home)
    text = (
        "F1,F2,F3,F4,F5\n10/6/2026,G-COM,100,,150.42\n10/6/2026,W-IN,600,5/8,18.66\n10/6/2026,TRASH,,,12.00\n"
    )
    status, out, _ = run(text)
    assert status == 3
    assert "2 of 3 agree" in out
    assert "Bills of June 2026" in out
    assert "“TRASH” was marked as having no rate here." in out


def test_codes_are_remembered_for_a_provider_and_units_for_a_layout():
    remember_layout("a", {0: "date"}, DPU, {("code", "E"): "2A", ("unit", "gas"): "ccf"})
    remember_layout("b", {0: "date"}, DPU, {("size", "5/8"): "3/4"})
    remembered, _ = load_layouts()
    assert remembered.answers_for(DPU, "b") == {("code", "E"): "2A", ("size", "5/8"): "3/4"}
    assert remembered.answers_for(PRIVATE, "a") == {("unit", "gas"): "ccf"}


def test_the_frozen_sample_of_remembered_columns(run, home):
    home.mkdir()
    shutil.copy(SAMPLES / "release-1.1" / "export-layouts.json", home)
    assert run(UNNAMED)[0] == 0


@pytest.mark.parametrize(
    "text",
    [
        "{",
        "[]",
        '{"version": 1, "layouts": {"a": {"-1": "date"}}}',
        '{"version": 1}',
        '{"version": 2, "layouts": {}, "answers": {"a": [["code", "X", 2]]}}',
    ],
)
def test_damaged_layouts_are_reported_and_replaced(run, home, text):
    home.mkdir()
    (home / "export-layouts.json").write_text(text)
    status, _, err = run(HEADER + AGREES)
    assert status == 0
    assert "it is damaged" in err
    remember_layout("a", {0: "date"})
    assert load_layouts() == (Remembered({"a": {0: "date"}}), "")


def test_a_newer_releases_layouts_are_neither_read_nor_lost(home):
    home.mkdir()
    (home / "export-layouts.json").write_text('{"version": 3}')
    assert "another version" in load_layouts()[1]
    with pytest.raises(Refused, match="another version"):
        remember_layout("a", {0: "date"})
    assert (home / "export-layouts.json").read_text() == '{"version": 3}'


def test_only_the_latest_layouts_are_kept():
    for number in (*range(MOST_LAYOUTS), 0, MOST_LAYOUTS):
        remember_layout(str(number), {0: "date"})
    assert set(load_layouts()[0].layouts) == set(map(str, range(MOST_LAYOUTS + 1))) - {"1"}
