import json

import pytest

from bill_estimator.cli import main
from bill_estimator.storage.places import local_rates_folder
from tests.support import ROOT, store_charges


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


def test_the_text_says_what_each_column_was_taken_for(run):
    text = "Month,House kWh,Shop kWh\nJan 2025,5,6"
    status, out, _ = run(text, "--column", "usage=Shop kWh", "--column", "exported=B")
    assert (status, "electric, 6 kWh" in out) == (0, True)
    assert "Columns: month=A “Month”, exported=B “House kWh”, usage=C “Shop kWh”" in out
    assert "electric, 11 kWh" in run(text, "--column", "sum")[1]
    assert "electric, 5 kWh" in run(text, "--column", "house kwh")[1]


def test_a_refusal_says_how_to_name_the_columns(run):
    status, _, err = run("a,b,kWh\n2025,1,5\n2025,2,6")
    assert (status, "Columns: usage=C “kWh”" in err, "--column ROLE=COLUMN" in err) == (2, True, True)


def test_the_offices_heat_factor_is_used_and_named_unless_another_is_given(run):
    store_charges({"heat_factor": "1.04"})
    text = "Month,Gas CCF\nJan 2025,100"
    out = run(text)[1]
    assert ("gas, 104 therms" in out, "the office's heat factor" in out) == (True, True)
    out = run(text, "--heat-factor", "1.02")[1]
    assert ("gas, 102 therms" in out, "the office's heat factor" in out) == (True, False)


HOURS = "Time,kWh\n2025-06-16 9:00,1\n2025-06-16 17:00,2\n2025-06-16 18:00,4\n2025-06-16 19:00,8"


def test_a_provider_with_no_peak_hours_gets_no_split(run):
    status, out, _ = run(HOURS, "--json", "--provider", "sc-psc-2019-281-s")
    (period,) = json.loads(out)["meters"][0]["periods"]
    assert (status, period["usage"], period["kw"], "on_peak_kwh" in period) == (0, "15", "8", False)
    assert "is not a provider" in run(HOURS, "--provider", "nobody")[2]


def test_the_offices_own_peak_hours_are_used(run):
    def on_peak():
        return json.loads(run(HOURS.replace("2025", "2026"), "--json")[1])["meters"][0]["periods"][0][
            "on_peak_kwh"
        ]

    assert on_peak() == "3"
    book = (ROOT / "tariffs" / "orangeburg-dpu" / "2025-12-electric.toml").read_text(encoding="utf-8")
    (books := local_rates_folder() / "books").mkdir(parents=True)
    changed = book.replace("\non_peak = [6, 18]", "\non_peak = [10, 18]")
    (books / "2025-12-electric.toml").write_text(changed, encoding="utf-8")
    assert on_peak() == "2"


def test_trouble_with_the_rates_folder_is_warned_of(run):
    store_charges({"heat_factor": "1.04"})
    (local_rates_folder() / "current-charges.toml").write_text("not = [toml", encoding="utf-8")
    status, _, err = run(HOURS)
    assert (status, "current-charges.toml" in err) == (0, True)
