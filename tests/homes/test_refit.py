"""The refit script, on a made-up survey whose law is known."""

import csv
import random
import re
import sys
import tomllib
from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.homes.typical.model import TABLE, TABLE_VERSION, bundled_model, model_from
from bill_estimator.homes.typical.periods import bill_periods
from bill_estimator.homes.typical.usage import typical
from bill_estimator.rating.estimate import Home
from tests.support import ROOT

pytest.importorskip("numpy", reason="it comes with the `refit` extra")
sys.path.append(str(ROOT / "packaging"))

import fit_homes
from home_fitting import trials, whole_model
from home_fitting.table import as_toml

YEAR = bill_periods(date(2026, 1, 1))
HEATING = [600, 450, 250, 100, 0, 0, 0, 0, 0, 100, 250, 550]
COOLING = [0, 0, 50, 100, 200, 400, 500, 450, 300, 100, 0, 0]


def household(number, chance):
    """A 1,500-square-foot home of two uses 6,000 kWh, and 2,000 more to cool it and to heat its water."""
    area, people = chance.randint(500, 4000), chance.randint(1, 6)
    fuel, gas_water = chance.choice([1, 5, 5, 2]), chance.random() < 0.4
    habit, size, hot_water = chance.lognormvariate(0, 0.3), (area / 1500) ** 0.5, (people / 2) ** 0.8
    heat, cooling = (each * size * habit * chance.lognormvariate(0, 0.1) for each in (1, 2000))
    kwh = cooling + habit * (6000 + 2000 * hot_water * (not gas_water)) + 3000 * heat * (fuel == 5)
    therms = (300 * heat * (fuel == 1) + habit * (40 + 150 * hot_water * gas_water)) * (
        fuel == 1 or gas_water
    )
    return {
        "DOEID": number,
        "NWEIGHT": chance.randint(5000, 30000),
        "REGIONC": 3,
        "IECC_CLIMATE_PUB": "3A",
        "HDD65": sum(HEATING),
        "CDD65": sum(COOLING),
        "TYPEHUQ": chance.randint(1, 5),
        "TOTHSQFT": area,
        "TOTROOMS": area // 300 + 1,
        "NHSLDMEM": people,
        "FUELHEAT": fuel,
        "EQUIPM": chance.choice([3, 4]),
        "ELWARM": int(fuel == 5),
        "UGWARM": int(fuel == 1),
        "ELWATER": int(not gas_water),
        "UGWATER": int(gas_water),
        "SWIMPOOL": chance.choice([-2, 0, 0, 1]),
        "KWH": kwh,
        "BTUNG": 100 * therms,
        "TOTALBTUSPH": heat * (3000 * 3.412 if fuel == 5 else 30_000),
        "TOTALBTUWTH": habit * hot_water * (15_000 if gas_water else 2000 * 3.412),
        "BTUELCOL": cooling * 3.412,
    }


@pytest.fixture
def files(tmp_path):
    chance = random.Random(1)
    sales = [(year, month + 1) for year in range(2015, 2019) for month in range(12)]
    tables = {
        "survey": [household(number, chance) for number in range(600)],
        "weather": [{"month": at + 1, "HDD65": HEATING[at], "CDD65": COOLING[at]} for at in range(12)],
        "electric": [
            {"Year": year, "Month": month, "Megawatthours": 900 + COOLING[month - 1]} for year, month in sales
        ],
        "gas": [
            {"Year": year, "Month": month, "N3010SC2": 100 + HEATING[month - 1]} for year, month in sales
        ],
        "water": [
            {
                "home": home,
                "bill_month": month,
                "ccf_two_months": round(level * chance.lognormvariate(0, 0.2)),
            }
            for home, level in enumerate(chance.lognormvariate(2.7, 0.6) for _ in range(100))
            for month in (2, 5, 8, 11)
        ],
    }
    for name, rows in tables.items():
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0])
            writer.writeheader()
            writer.writerows(rows)
    return [str(tmp_path / name) for name in tables]


def test_the_fit_finds_the_surveys_law(files, tmp_path):
    out = tmp_path / "homes.toml"
    assert fit_homes.main([*files, "--out", str(out), "--no-report"]) == 0
    model = model_from(tomllib.loads(out.read_text(encoding="utf-8")))
    home = Home("house", Decimal(1500), None, Decimal(2), "gas", "gas", False)
    assert sum(typical(home, "electric", True, model, YEAR).months) == pytest.approx(8000, rel=0.1)
    assert sum(typical(home, "gas", True, model, YEAR).months) == pytest.approx(490, rel=0.1)
    assert model.uses["electric"].spreads["even"] == pytest.approx(0.3, rel=0.15)
    assert model.together["electric"]["gas"] > 0.8
    assert model.own_water.trust == pytest.approx(0.6**2 / (0.6**2 + 0.2**2), abs=0.05)


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("KWH", "KW", "lacks the columns KWH"),
        ("\n1,", "\nx,", "line 3: DOEID must be a number"),
        (",3,3A", ",1,3A", "only 0 Southern"),
    ],
)
def test_a_wrong_survey_is_refused_and_the_table_stays(files, tmp_path, capsys, old, new, reason):
    survey = tmp_path / "survey"
    survey.write_text(survey.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    out = tmp_path / "homes.toml"
    assert fit_homes.main([*files, "--out", str(out)]) == 2
    assert reason in capsys.readouterr().err
    assert not out.exists()


def test_the_report_judges_each_home_by_a_table_that_was_fitted_without_it(
    files, tmp_path, monkeypatch, capsys
):
    fitted_to, judged = [], []

    def fit(homes, place):
        fitted_to.append({home.number for home in homes})
        return whole_model.fit(homes, place)

    def a_few(homes, place):
        for trial in trials.trials(homes, place):
            assert trial.household.number not in fitted_to[-1]
            judged.append(trial)
        return judged[::40]

    monkeypatch.setattr(trials, "fit", fit)
    monkeypatch.setattr(fit_homes, "trials", a_few)
    fit_homes.main([*files, "--out", str(tmp_path / "homes.toml")])
    assert (len(fitted_to), len(judged)) == (5, 600)
    error = re.search(r"yearly kWh .*\n +every answer +([\d.]+)%", capsys.readouterr().out)
    assert 10 < float(error[1]) < 35  # a habit's spread of 0.3 makes it about 20


def test_the_shipped_table_is_as_the_script_writes_it():
    text = TABLE.read_text(encoding="utf-8")
    assert as_toml(bundled_model()) == text
    assert tomllib.loads(text)["version"] == TABLE_VERSION
