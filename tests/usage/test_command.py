import json

import pytest

from bill_estimator.cli import main


@pytest.fixture
def run(tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "usage.csv").write_text(text)
        return main(["usage", str(tmp_path / "usage.csv"), *flags]), *capsys.readouterr()

    return run


def test_json(run):
    status, out, _ = run("Time,Wh\n2025-06-16 17:00,1500\n2025-06-16 18:00,2000", "--json")
    period = {"start": "2025-06-16", "end": "2025-06-16", "usage": "3.5", "month": "2025-06"}
    period |= {"whole": False, "estimated": False, "kw": "2", "kwh_exported": "0", "on_peak_kwh": "1.5"}
    period |= {"shoulder_kwh": "2", "off_peak_kwh": "0", "on_peak_kw": "1.5", "weekday_peak_kw": "1.5"}
    meter = {
        "utility": "electric",
        "unit": "kWh",
        "total": "3.5",
        "from_intervals": True,
        "periods": [period],
    }
    notice = {"kind": "part_month", "text": "Only part of the month is in the file for June 2025."}
    assert (status, json.loads(out)) == (0, {"meters": [meter], "notices": [notice]})


def test_text(run):
    status, out, _ = run(
        "Month,Usage\nJan 2025,1200E", "--unit", "ccf", "--utility", "gas", "--heat-factor", "1.03"
    )
    assert status == 0
    assert "gas, 1,236 therms" in out
    assert "2025-01-01  2025-01-31   1,236  estimated" in out


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("Month,Usage\nJan 2025,5", "--unit"),
        ("Month,CCF\nJan 2025,5", "--utility"),
        ("Month,Gas CCF\nJan 2025,5", "--heat-factor"),
        ("Month,House kWh,Shop kWh\nJan 2025,5,6", "--column"),
        ("Date,kWh\n1/2/2025,5", "--date-order"),
    ],
)
def test_a_question_names_its_flag(run, text, flag):
    status, out, err = run(text, "--json")
    assert (status, out, flag in err) == (2, "", True)
