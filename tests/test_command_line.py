import json
import sys
from pathlib import Path

import pytest

from bill_estimator import __version__
from bill_estimator.cli import main
from tests.support import HOME, HOME_CHARGES, pdf_text, python, write_estimate

NO_DISPLAY = dict.fromkeys(("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))


@pytest.fixture
def household(tmp_path):
    return str(write_estimate(tmp_path / "home.estimate", *HOME, charges=HOME_CHARGES))


@pytest.fixture
def result(capsys):
    def printed(*words, status=0):
        assert main([*map(str, words), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return printed


@pytest.mark.parametrize(("flag", "says"), [("--version", __version__), ("--help", "self-test")])
def test_version_and_help(capsys, flag, says):
    with pytest.raises(SystemExit, match="0"):
        main([flag])
    assert says in capsys.readouterr().out


def test_the_bill_as_text(household, capsys):
    assert main(["estimate", household]) == 0
    assert "Supply (the energy itself) 1,200 kWh × $0.095 $114.00" in " ".join(
        capsys.readouterr().out.split()
    )


def test_the_keys_of_a_line(household, result):
    assert result("estimate", household)["services"][0]["lines"][0] == {
        "label": "Service charge",
        "quantity": "1",
        "unit": "meter",
        "rate": "18.50",
        "amount": "18.50",
        "one_time": False,
        "source": "Ordinance 2025-12, Code 2A",
        "explanation": None,
    }


def test_a_refusal_goes_to_standard_error_alone(tmp_path, capsys):
    assert main(["estimate", str(write_estimate(tmp_path / "a.json", {"code": "2A", "kwh": "1,5"}))]) == 2
    assert main(["estimate", str(tmp_path / "none.json")]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert "service 1, kwh" in printed.err
    assert "none.json: there is no such file" in printed.err


def test_compare(household, result):
    assert result("compare", household, "--location", "outside")["sides"][1]["difference"] == "50.22"
    assert result("compare", household, "--date", "1/15/2025")["split"] == {
        "rates": "6.93",
        "current_charges": "0.00",
        "usage": "0.00",
    }
    options = result("compare", household, "--schedules")["schedules"][0]["options"]
    assert [(each["code"], each["subtotal"]) for each in options] == [("2A", "182.79"), ("2F", None)]
    assert main(["compare", household, "--date", "soon"]) == 2


def test_year(household, result, tmp_path):
    year = result("year", household, "--csv", tmp_path / "year.csv")
    assert (year["total"], year["average"], len(year["months"])) == ("3624.12", "302.01", 12)
    assert "3624.12" in (tmp_path / "year.csv").read_text(encoding="utf-8-sig")
    assert result("year", write_estimate(tmp_path / "a.json", *HOME), status=3)["total"] is None


@pytest.mark.parametrize(
    ("words", "says"),
    [
        (["estimate", "--language", "es"], "Su factura de noviembre sería de $302.01"),
        (["compare", "--location", "rural"], "not counting wastewater"),
        (["year"], "Twelve months of the same usage would cost $3,624.12"),
    ],
)
def test_a_pdf_needs_no_display(household, tmp_path, words, says):
    assert (
        python(
            "-m", "bill_estimator", *words, household, "--pdf", tmp_path / "a.pdf", **NO_DISPLAY
        ).returncode
        == 0
    )
    (page,) = pdf_text((tmp_path / "a.pdf").read_bytes())
    assert says in page


@pytest.mark.parametrize(
    "words",
    [["estimate", "--pdf"], ["year", "--pdf"], ["year", "--csv"], ["compare", "--schedules", "--pdf"]],
)
def test_no_output_replaces_its_own_source(household, capsys, words):
    command, *flags = words
    source = Path(household)
    before = source.read_bytes()
    assert main([command, household, *flags, f"{source.parent}/./{source.name}"]) == 2
    assert source.name in capsys.readouterr().err
    assert source.read_bytes() == before


def test_a_years_pdf_does_not_replace_its_csv(household, tmp_path):
    assert main(["year", household, "--csv", str(tmp_path / "a"), "--pdf", str(tmp_path / "a")]) == 2
    assert not (tmp_path / "a").exists()


def test_a_described_home_is_told_its_average_month(tmp_path, capsys, result):
    path = write_estimate(tmp_path / "a.estimate", {"code": "2A"}, home={}, charges=HOME_CHARGES)
    year, seasons = result("year", path), result("estimate", path)["seasons"]
    totals = {month["month"]: month["total"] for month in year["months"]}
    assert seasons == {
        "average": year["average"],
        "lowest": totals[year["cheapest_month"]],
        "cheapest_month": year["cheapest_month"],
        "highest": totals[year["dearest_month"]],
        "dearest_month": year["dearest_month"],
    }
    assert main(["estimate", str(path)]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert f"An average month would be about ${float(year['average']):.0f} " in said


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a desktop")
def test_the_window_says_when_there_is_no_display():
    run = python("-m", "bill_estimator", **NO_DISPLAY)
    assert (run.returncode, "no display" in run.stderr) == (2, True)


def test_the_self_test_passes_and_touches_no_stored_data(tmp_path, home):
    run = python("-m", "bill_estimator", "self-test", tmp_path / "out")
    assert (run.returncode, "come to $302.01" in run.stdout) == (0, True), run.stdout
    assert sorted(path.suffix for path in (tmp_path / "out").iterdir()) == [".pdf", ".png", ".txt"]
    assert [path.name for path in home.iterdir()] == ["checked-rates.cache"]


def test_starting_again_loads_neither_pydantic_nor_the_engine():
    start = "from bill_estimator.commands.window import *; start_qt(); open_window()\n"
    start += "import sys; print(*sys.modules)"
    first, again = (set(python("-c", start).stdout.split()) for _ in range(2))
    assert "pydantic" in first
    assert not again & {"pydantic", "bill_estimator.rating.engine", "bill_estimator.rating.bill"}
