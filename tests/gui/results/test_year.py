"""Year through the window, against bills rated one at a time."""

import csv
import json
from datetime import date

import pytest

from bill_estimator.analysis.year.twelve_bills import year_days
from bill_estimator.figures import dollars, money
from bill_estimator.homes.bills import plan_home_year
from tests.support import HOME, HOME_CHARGES, RATES, bill_of, estimate_of, pdf_text, write_estimate
from tests.towns import TOWN, TOWN_CHARGES, TOWN_HOME, write_town

KWH = [1500, 1400, 1000, 800, 900, 1300, 1700, 1800, 1400, 900, 950, 1350]
GRID, FLAT = "Usage by month", "Same usage every month"


def total(*services, **keys):
    return bill_of(*services, **{"charges": HOME_CHARGES, **keys}).total


@pytest.fixture
def seasons(clerk):
    clerk.household()
    clerk.view("Year")
    return clerk


@pytest.fixture
def year(seasons):
    seasons.tick(FLAT)
    return seasons


def test_a_year_with_one_month_known_has_seasons_and_a_range(seasons, choose_file, tmp_path):
    described = plan_home_year(estimate_of(*HOME, charges=HOME_CHARGES, home={}), RATES)
    assert seasons.total == dollars(described.total)
    assert f"{dollars(described.range.low)} to {dollars(described.range.high)} a year" in seasons.says()
    gas = [row[2] for row in seasons.table(GRID)]
    assert gas[0] == "45"
    assert all(each.startswith("≈") for each in gas[1:])
    assert len(set(gas)) > 6
    choose_file(tmp_path / "a.pdf")
    seasons.click("Save PDF")
    assert f"about {seasons.total}" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]
    seasons.view("Bill")
    assert seasons.total == "$302.01"


def test_one_click_makes_it_flat_until_the_next_customer(year):
    assert year.total == "$3,624.12"
    assert [row[1] for row in year.table(GRID)] == ["1,200", *["† 1,200"] * 11]
    assert "† only repeats the bill's usage" in year.says()
    year.shortcut("Ctrl+N")
    year.household()
    year.view("Year")
    assert not year.find(FLAT).isChecked()


def test_a_file_that_is_saved_from_a_year_with_seasons_describes_no_home(seasons, choose_file, tmp_path):
    choose_file(tmp_path / "a.estimate")
    seasons.shortcut("Ctrl+S")
    assert "home" not in json.loads((tmp_path / "a.estimate").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("services", "keys"),
    [
        ([{"code": "2C", "kwh": 1000}], {"charges": {"supply_medium": ".09"}}),
        ([HOME[2]], {"customer": {"kind": "business"}}),
        (TOWN_HOME, {"provider": TOWN, "charges": TOWN_CHARGES}),
    ],
    ids=["a business's code", "a business", "another provider"],
)
def test_only_a_home_that_the_seasons_were_fitted_for_has_them(open_window, tmp_path, services, keys):
    write_town()
    clerk = open_window()
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", *services, **keys))
    clerk.view("Year")
    assert all(row[1].startswith("†") for row in clerk.table(GRID)[1:])
    assert not clerk.has(FLAT)


def singly(kwh_by_month):
    return [
        total({**HOME[0], "kwh": kwh_by_month[day.month - 1]}, *HOME[1:], day=str(day))
        for day in year_days(date(2025, 11, 15))
    ]


@pytest.mark.parametrize(
    "copied",
    [
        "\r\n".join(f"{kwh:,}" for kwh in KWH[10:] + KWH[:10]) + "\r\n",
        "\t".join(map(str, KWH[10:] + KWH[:10])),
        "Month\tkWh\n" + "\n".join(f"{date(2025, at + 1, 1):%b %Y}\t{kwh}" for at, kwh in enumerate(KWH)),
        "\n".join(f"{at + 1}/15/2025\t{kwh}" for at, kwh in enumerate(KWH)),
    ],
    ids=["column", "row", "named months", "dates"],
)
def test_a_year_pasted_from_a_spreadsheet(year, copied):
    year.paste(GRID, 0, 1, copied)
    assert [row[-1] for row in year.table(GRID)] == list(map(money, singly(KWH)))
    assert year.total == money(sum(singly(KWH)))


def test_a_paste_that_does_not_fit_changes_nothing(year, dialogs):
    dialogs.expect("OK")
    year.paste(GRID, 5, 1, "\n".join(map(str, KWH)))
    assert {row[1] for row in year.table(GRID)} == {"1,200", "† 1,200"}


def test_a_year_filled_from_one_month_is_exported_and_saved(year, choose_file, tmp_path):
    year.cell(GRID, 2, 1, "1,500")
    year.find(GRID).setCurrentCell(2, 1)
    year.click("Fill the year from the selected month")
    choose_file(tmp_path / "year.csv")
    year.click("Export CSV…")
    rows = list(csv.reader((tmp_path / "year.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[rows[0].index("Total ($)")] for row in rows[1:14]] == list(
        map(str, [*singly([1500] * 12), sum(singly([1500] * 12))])
    )
    shown = year.table(GRID)
    choose_file(tmp_path / "a.estimate")
    year.shortcut("Ctrl+S")
    year.shortcut("Ctrl+O")
    year.view("Year")
    year.tick(FLAT)
    assert [row[-1] for row in year.table(GRID)] == [row[-1] for row in shown]


def test_wastewater_follows_waters_months_up_to_the_winter_cap(year):
    year.paste(GRID, 3, 3, "18\n22\n6\n6\n40")
    june = total(
        *HOME[:2],
        {**HOME[2], "ccf": 40},
        {"code": "5A", "ccf": 40, "winter_average_ccf": 20},
        day="2026-06-15",
    )
    assert year.table(GRID)[7] == ["Jun 2026", "† 1,200", "† 45", "40", "40", money(june)]


def test_a_bad_month_leaves_no_year_to_print(year):
    year.cell(GRID, 2, 1, "1,5")
    assert "January: Usage has a misplaced comma" in year.says()
    assert {row[-1] for row in year.table(GRID)} == {"no total"}
    assert year.total == "No total yet"
    assert not year.find("Print").isEnabled()


def test_a_missing_charge_leaves_the_year_without_a_total(clerk):
    clerk.keys("1200")
    clerk.view("Year")
    assert clerk.total == "No total yet"
    assert "Not set for any of these months: Small general supply" in clerk.says()


def test_enter_after_the_last_month_types_over_no_other(seasons):
    seasons.keys("".join(f"{kwh}\n" for kwh in KWH))
    rows = seasons.table(GRID)
    assert [row[1] for row in rows] == [str(kwh) for kwh in (KWH[-1], *KWH[:-1])]
