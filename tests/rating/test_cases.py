"""The worked bills. Their expected figures are model-computed from the ordinances."""

import json

import pytest

from bill_estimator.cli import main
from tests.support import CASES, DPU, RATES


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_worked_case_on_the_command_line(case, tmp_path, capsys):
    path = tmp_path / "case.estimate"
    path.write_text(json.dumps(case["estimate"]))
    status = main(["estimate", str(path), "--json"])
    if case["expected"].get("refused"):
        assert status == 2
        assert case["reason"] in capsys.readouterr().err
        return
    bill = json.loads(capsys.readouterr().out)
    assert status == (3 if case["expected"]["missing"] else 0)
    assert {
        "total": bill["total"],
        "one_time_total": bill["one_time_total"],
        "missing": sorted(bill["missing"]),
        "subtotals": [service["subtotal"] for service in bill["services"]],
    } == case["expected"]


def test_every_code_has_a_worked_case():
    worked = {service["code"] for case in CASES for service in case["estimate"]["services"]}
    assert worked >= set(RATES.codes(DPU))


def test_the_2025_ordinance_has_55_codes():
    books = [book for book in RATES.books if book.title == "Ordinance 2025-12"]
    assert len({code for book in books for sheet in book.sheets for code in sheet.codes}) == 55
