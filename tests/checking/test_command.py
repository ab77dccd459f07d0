import csv
import json
import shutil

import pytest

from bill_estimator.cli import main
from bill_estimator.errors import Refused
from bill_estimator.storage.export_layouts import MOST_LAYOUTS, load_layouts, remember_layout
from tests.checking.exports import NOVEMBER
from tests.support import ROOT, SAMPLES, pdf_text, store_charges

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
        "differ": [
            {"line": 3, "code": "2A", "billed": "182.79", "estimated": "176.79", "difference": "6.00"},
            {"line": 5, "code": "2A", "billed": "75.47", "estimated": "73.47", "difference": "2.00"},
        ],
        "not_rated": [
            {"line": 4, "reason": "“9Z” is not a rate code of Orangeburg Department of Public Utilities."}
        ],
        "implied_charges": [{"month": "2025-11", "charges": ["supply_small"], "value": "0.095", "rows": 2}],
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
    assert "is the export itself" in err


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


def test_the_frozen_sample_of_remembered_columns(run, home):
    home.mkdir()
    shutil.copy(SAMPLES / "release-1.1" / "export-layouts.json", home)
    assert run(UNNAMED)[0] == 0


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"version": 1, "layouts": {"a": {"-1": "date"}}}', '{"version": 1}']
)
def test_damaged_layouts_are_reported_and_replaced(run, home, text):
    home.mkdir()
    (home / "export-layouts.json").write_text(text)
    status, _, err = run(HEADER + AGREES)
    assert status == 0
    assert "it is damaged" in err
    remember_layout("a", {0: "date"})
    assert load_layouts() == ({"a": {0: "date"}}, "")


def test_a_newer_releases_layouts_are_neither_read_nor_lost(home):
    home.mkdir()
    (home / "export-layouts.json").write_text('{"version": 2}')
    assert "another version" in load_layouts()[1]
    with pytest.raises(Refused, match="another version"):
        remember_layout("a", {0: "date"})
    assert (home / "export-layouts.json").read_text() == '{"version": 2}'


def test_only_the_latest_layouts_are_kept():
    for number in (*range(MOST_LAYOUTS), 0, MOST_LAYOUTS):
        remember_layout(str(number), {0: "date"})
    assert set(load_layouts()[0]) == set(map(str, range(MOST_LAYOUTS + 1))) - {"1"}
