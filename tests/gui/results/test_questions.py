"""Compare and Year through the window, against bills rated one at a time."""

import csv
from datetime import date

import pytest

from bill_estimator.analysis.year.twelve_bills import year_days
from bill_estimator.cli import main
from bill_estimator.figures import money, signed_money
from tests.analysis.customers import FOLDER
from tests.gui.clerk import Hands
from tests.support import HOME, HOME_CHARGES, bill_of, pdf_text, store_charges

KWH = [1500, 1400, 1000, 800, 900, 1300, 1700, 1800, 1400, 900, 950, 1350]
GRID = "Usage by month"


def total(*services, **keys):
    return bill_of(*services, **{"charges": HOME_CHARGES, **keys}).total


@pytest.fixture
def asked(clerk):
    clerk.household()
    clerk.view("Compare")
    return Hands(clerk.window.results)


def test_somewhere_else(asked):
    outside = total(*HOME[:2], {**HOME[2], "code": "4D"}, {**HOME[3], "code": "5D"})
    rural, unsewered = total(*HOME[:2], {**HOME[2], "code": "4T"}), total(*HOME[:3])
    assert f"$302.01 {money(outside)} {signed_money(outside - total(*HOME))}" in asked.says()
    assert (
        f"Without wastewater {money(unsewered)} — {money(rural)} {signed_money(rural - unsewered)}"
        in asked.says()
    )


def test_another_date_with_other_use(asked):
    asked.click("Another date")
    before, now = total(*HOME[:2], day="2024-11-15"), total(*HOME[:2])
    assert f"Without water and wastewater {money(before)} {money(now)}" in asked.says()
    assert "water (4A), wastewater (5A)" in asked.says()
    asked.fill("Date to compare with", "10/15/2025")
    asked.click("Usage or charges were different then")
    asked.fill("Water usage", "4")
    asked.fill("Gas supply then", "0.70")
    less = (*HOME[:2], {**HOME[2], "ccf": 4}, {**HOME[3], "ccf": 4})
    assert (
        f"Estimated monthly bill {money(total(*less, charges={**HOME_CHARGES, 'gas_supply': '0.7'}))} $302.01"
        in asked.says()
    )
    assert f"Of the difference: usage {signed_money(total(*HOME) - total(*less))}" in asked.says()
    assert "other current charges +$4.50" in asked.says()


@pytest.mark.parametrize(
    ("box", "text", "message"),
    [("Date to compare with", "2/30/25", "must be a date"), ("Gas usage", "x", "must be a number")],
)
def test_a_bad_entry_in_a_comparison_leaves_nothing_to_print(clerk, asked, box, text, message):
    asked.click("Another date")
    asked.click("Usage or charges were different then")
    asked.fill(box, text)
    assert message in asked.says()
    assert not clerk.find("Print").isEnabled()


def test_the_best_rate_asks_for_the_split_and_its_charges(asked):
    asked.click("Best rate")
    assert "(2F) cannot be priced yet" in asked.says()
    split = {"on_peak_kwh": 100, "shoulder_kwh": 100, "off_peak_kwh": 1000, "on_peak_kw": 1}
    supply = {"supply_on_peak": ".12", "supply_shoulder": ".08", "supply_off_peak": ".04"}
    for name, value in zip(
        ("on-peak usage", "shoulder usage", "off-peak usage", "on-peak demand"), split.values(), strict=True
    ):
        asked.fill(f"Electric {name}", value)
    for name, value in zip(("On-peak", "Shoulder", "Off-peak"), supply.values(), strict=True):
        asked.fill(f"{name} supply", value)
    cheaper = total({"code": "2F", **split}, charges=supply)
    assert f"(2F) would cost {money(total(HOME[0]) - cheaper)} less this month" in asked.says()
    assert asked.says().index(f"(2F) {money(cheaper)}") < asked.says().index("(2A), now")


def test_a_question_stays_while_it_is_answered_and_enter_moves_on(clerk):
    clerk.enter(
        {
            "bill_date": "11/15/2025",
            "services": [{"code": "2C", "kwh": 9000}],
            "charges": {"supply_medium": ".09"},
        }
    )
    clerk.view("Compare")
    clerk.click("Best rate")
    clerk.fill("Electric demand", "1,5\b\b\b30\n3000\n1000\n5000\n300")
    assert "On-peak demand cannot be above the month's 30 kW" in clerk.says()
    clerk.keys("\b")
    assert "(2E) is only for demand of 50 to 200 kW. This customer's is 30 kW." in clerk.says()
    assert clerk.find("Electric shoulder usage").text() == "1000"


def test_home_or_business_is_asked_and_the_answer_is_saved(clerk, choose_file, tmp_path, capsys):
    clerk.window.files.open(FOLDER / "home-time-of-use.estimate", as_file=False)
    clerk.view("Compare")
    clerk.click("Best rate")
    clerk.fill("Electric demand", "7")
    assert "but only if this is a business" in clerk.says()
    clerk.choose("Electric for a home or a business?", "Home")
    advised = "In place of Code 2F, Small General Service (2A) would cost $73.04 less this month"
    assert advised in clerk.says()
    choose_file(tmp_path / "a.estimate")
    clerk.shortcut("Ctrl+S")
    assert main(["compare", str(tmp_path / "a.estimate"), "--schedules", "--json"]) == 0
    assert advised in capsys.readouterr().out


def test_another_date_asks_for_the_charges_that_it_lacks(open_window):
    store_charges(HOME_CHARGES, date(2025, 11, 1))
    clerk = open_window()
    clerk.fill("Bill date", "11/15/2025")
    clerk.fill("Usage", "1200")
    clerk.view("Compare")
    clerk.click("Another date")
    assert "set for November 2024: Small general supply" in clerk.says()
    clerk.fill("Small general supply then", "0.085")
    assert "+$12.00 from supply costs" in clerk.says()


def test_moving_to_town_says_that_wastewater_would_be_extra(clerk, asked):
    clerk.click("Rural")
    assert "Wastewater is not on this estimate" in asked.says()


def test_a_change_beside_the_pinned_estimate(clerk, asked, choose_file, tmp_path):
    asked.click("A change")
    asked.click("Pin this estimate")
    clerk.click("Electric")
    clerk.keys("900")
    expected = f"Estimated monthly bill $302.01 {money(total({**HOME[0], 'kwh': 900}, *HOME[1:]))}"
    assert expected in asked.says()
    choose_file(tmp_path / "a.pdf")
    clerk.click("Save PDF")
    assert expected in pdf_text((tmp_path / "a.pdf").read_bytes())[0]


def test_the_cost_of_a_low_power_factor(clerk):
    service, charges = {"code": "2E", "kwh": 52000, "kw": 180}, {"supply_2e": "0.075"}
    clerk.enter(
        {"bill_date": "11/15/2025", "services": [{**service, "power_factor": "82%"}], "charges": charges}
    )
    cost = total({**service, "power_factor": 82}, charges=charges) - total(service, charges=charges)
    assert f"costs {money(cost)} a month" in clerk.says()


@pytest.fixture
def year(clerk):
    clerk.household()
    clerk.view("Year")
    return clerk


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
    assert f"The year comes to {money(sum(singly(KWH)))}" in year.says()


def test_a_paste_that_does_not_fit_changes_nothing(year, dialogs):
    dialogs.expect("OK")
    year.paste(GRID, 5, 1, "\n".join(map(str, KWH)))
    assert {row[1] for row in year.table(GRID)} == {"1200"}


def test_a_year_filled_from_one_month_is_exported_and_saved(year, choose_file, tmp_path):
    year.cell(GRID, 2, 1, "1,500")
    year.find(GRID).setCurrentCell(2, 1)
    year.click("Fill the year from the selected month")
    choose_file(tmp_path / "year.csv")
    year.click("Export CSV…")
    rows = list(csv.reader((tmp_path / "year.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[-1] for row in rows[1:14]] == list(map(str, [*singly([1500] * 12), sum(singly([1500] * 12))]))
    shown = year.table(GRID)
    choose_file(tmp_path / "a.estimate")
    year.shortcut("Ctrl+S")
    year.shortcut("Ctrl+O")
    year.view("Year")
    assert [row[-1] for row in year.table(GRID)] == [row[-1] for row in shown]


def test_wastewater_follows_waters_months_up_to_the_winter_cap(year):
    year.paste(GRID, 3, 3, "18\n22\n6\n6\n40")
    june = total(
        *HOME[:2],
        {**HOME[2], "ccf": 40},
        {"code": "5A", "ccf": 40, "winter_average_ccf": 20},
        day="2026-06-15",
    )
    assert year.table(GRID)[7] == ["Jun 2026", "1200", "45", "40", "40", money(june)]


def test_a_bad_month_leaves_no_year_to_print(year):
    year.cell(GRID, 2, 1, "1,5")
    assert "January: Usage has a misplaced comma" in year.says()
    assert {row[-1] for row in year.table(GRID)} == {"no total"}
    assert not year.find("Print").isEnabled()


def test_a_missing_charge_leaves_the_year_without_a_total(clerk):
    clerk.keys("1200")
    clerk.view("Year")
    assert "no total. Not set for any of these months: Small general supply" in clerk.says()


def test_a_change_that_drops_a_utility_says_so_in_its_headline(clerk, asked):
    asked.click("A change")
    asked.click("Pin this estimate")
    clerk.click("Rural")
    assert "$5.50 less a month (1.8%). It no longer includes wastewater." in asked.says()
