"""Blocks, seasons, percentage fees and part months in the Rates window. Every figure here is made up."""

from datetime import date

import pytest

from bill_estimator.gui.rates.tab_names import CHARGES, ORDINANCE, SHEETS
from bill_estimator.storage.settings import change_settings
from tests.gui.rates.supervisor import Supervisor, answering, reviewing, tick_codes
from tests.support import HOME, HOME_CHARGES, amounts, bill_of
from tests.tariff.ordinances import office
from tests.towns import ORANGEBURGS, TOWN, TOWN_FILES, town_bill, write_town


@pytest.fixture
def supervisor(clerk, qtbot):
    return Supervisor(clerk, qtbot, ORDINANCE)


def prices(supervisor, find):
    supervisor.fill("Find", find)
    return {row[1]: row[4] for row in supervisor.table("Figures") if "Distribution" in row[1]}


def add_a_block(dialog):
    assert dialog.find("Price of block 1").text() == "0.06"  # as typed in the draft
    dialog.click("Add a block")
    dialog.keys("400\t")
    dialog.click("Change the price")
    assert "Type the price of block 3" in dialog.says()
    dialog.keys("0.03")
    dialog.click("Change the price")
    assert "Block 2 must end above 500" in dialog.says()
    dialog.fill("End of block 2", "1,000")
    dialog.fill("Price of block 2", "4¢")
    dialog.click("Change the price")


def remove_the_middle_block(dialog):
    dialog.click("Remove block 2")
    dialog.click("Change the price")


def test_a_block_is_added_removed_and_taken_back(supervisor, dialogs):
    supervisor.type_figure("2A", "Distribution, 0 to 500 kWh", "0.06")
    before = prices(supervisor, "2A")
    dialogs.expect(add_a_block, remove_the_middle_block)
    supervisor.click("Add or remove a block…")
    assert prices(supervisor, "2A") == {
        "Distribution, 0 to 500 kWh": "0.06",
        "Distribution, 500 to 1,000 kWh": "0.04",
        "Distribution, over 1,000 kWh": "0.03",
    }
    now = {row[1]: row[3] for row in supervisor.table("Figures")}
    assert (now["Service charge"], now["Distribution, over 1,000 kWh"]) == ("18.50", "0.03795")
    supervisor.click("Add or remove a block…")
    assert prices(supervisor, "2A") == {
        "Distribution, 0 to 500 kWh": "0.06",
        "Distribution, over 500 kWh": "0.03",
    }
    supervisor.click("Codes and riders")
    supervisor.find("Added and withdrawn").selectRow(0)
    supervisor.click("Take back the selected row")
    supervisor.click("Prices")
    assert prices(supervisor, "2A") == before


def give_a_summer_price(dialog):
    dialog.click("Change the price")
    assert "Tick the months" in dialog.says()
    for month in ("June", "July", "August"):
        dialog.tick(month)
    dialog.click("Change the price")
    assert "Nothing has changed" in dialog.says()
    dialog.click("Remove block 2")
    dialog.fill("Price of block 1", "0.08")
    dialog.click("Change the price")


def add_a_fee(*codes):
    def add(dialog):
        dialog.fill("Name", "City fee")
        tick_codes(dialog, "On the codes", *codes)
        dialog.click("Add the fee")
        assert "Type the percentage" in dialog.says()
        dialog.fill("Percentage", "5%")
        dialog.click("Add the fee")

    return add


def test_a_summer_price_and_a_fee_reach_the_bills(supervisor, dialogs):
    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.fill("Find", "2A")
    unchanged = answering(gas="Unchanged", water="Unchanged", wastewater="Unchanged")
    review = reviewing("Distribution (Jun to Aug)", "$0.08", "City fee", "5%", "1.1.0")
    dialogs.expect(give_a_summer_price, add_a_fee("2A"), unchanged, review)
    supervisor.click("Give a price a season…")
    supervisor.click("Codes and riders")
    supervisor.click("Add a percentage fee…")
    supervisor.click("Review and save…")
    supervisor.wait_for("is saved for every counter")
    july, may = (
        amounts(bill_of(HOME[0], day=day, rates=office().rates, charges=HOME_CHARGES))
        for day in ("2027-07-15", "2027-05-15")
    )
    assert july == {
        "Service charge": "18.50",
        "Distribution": "96.00",
        "Supply": "114.00",
        "City fee": "11.43",
    }
    assert may["City fee"] == "9.14"  # of the $182.79 that the old prices give


def by_the_day(dialog):
    dialog.choose("Fixed charges", "By the day")
    dialog.fill("Days in a month", "365")
    dialog.click("Save the rule")
    assert "must be from 28 to 31" in dialog.says()
    dialog.fill("Days in a month", "365/12")
    dialog.click("Save the rule")


def test_a_rule_for_part_months_gives_clerks_the_row(clerk, qtbot, dialogs):
    assert not clerk.has("Part month…")
    supervisor = Supervisor(clerk, qtbot, SHEETS)
    assert "pays its fixed charges in full" in supervisor.says()
    dialogs.expect(by_the_day)
    supervisor.click("Part months…")
    supervisor.wait_for("with 365/12 days to the month")
    qtbot.waitUntil(lambda: clerk.has("Part month…"))


def test_the_towns_supervisor_sets_its_charges_and_enters_its_next_ordinance(open_window, qtbot, dialogs):
    write_town()
    change_settings(provider=TOWN)
    clerk = open_window()
    qtbot.waitUntil(lambda: clerk.window.session.draft.provider == TOWN, timeout=20_000)
    supervisor = Supervisor(clerk, qtbot, CHARGES)
    supervisor.type_charge("Power cost", date(2026, 1, 1), "0.06")
    supervisor.click("Save")
    qtbot.waitUntil(lambda: bool(office().rates.stored), timeout=20_000)
    for tab in range(supervisor.window.tabs.count()):
        supervisor.go_to(tab)
        assert not [
            word for word in ORANGEBURGS if word in supervisor.says() + supervisor.window.windowTitle()
        ]
    supervisor.go_to(ORDINANCE)
    assert supervisor.find("Takes effect").text() != "1/1/2026"
    supervisor.fill("Takes effect", "1/1/2026")
    supervisor.fill("Title", "Resolution 26-1")
    supervisor.type_figure("1R", "Franchise fee", "4")
    dialogs.expect(
        answering(water="Unchanged", wastewater="Unchanged"), reviewing("3%", "4%", "It starts before today")
    )
    supervisor.click("Review and save…")
    supervisor.wait_for("is saved for every counter")
    bill = town_bill(rates=office().rates, day="2026-01-15", charges={})
    assert (amounts(bill)["Franchise fee"], str(bill.services[1].book)) == ("4.88", "Resolution 26-1")


def test_a_provider_that_has_no_books_yet_opens(open_window, qtbot):
    write_town(files={"providers.toml": TOWN_FILES["providers.toml"]})
    change_settings(provider=TOWN)
    clerk = open_window()
    qtbot.waitUntil(lambda: clerk.window.session.draft.provider == TOWN, timeout=20_000)
    for view in ("Year", "Questions", "Bill"):
        clerk.view(view)
    supervisor = Supervisor(clerk, qtbot, ORDINANCE)
    assert not supervisor.find("Give a price a season…").isEnabled()
    supervisor.go_to(SHEETS)
    assert "No rates are at hand" in supervisor.says()


def test_sheets_of_one_name_whose_codes_are_letters_are_told_apart(open_window, qtbot, dialogs):
    files = {}
    for name, text in TOWN_FILES.items():
        for code, letters in (("1R", "RS"), ("2N", "WN"), ("2T", "WT")):
            text = text.replace(f'"{code}"', f'"{letters}"')
        files[name] = text.replace('name = "Water"', 'name = "Residential"')
    write_town(files=files)
    change_settings(provider=TOWN)
    clerk = open_window()
    qtbot.waitUntil(lambda: clerk.window.session.draft.provider == TOWN, timeout=20_000)
    supervisor = Supervisor(clerk, qtbot, ORDINANCE)
    supervisor.fill("Title", "Resolution 26-1")
    supervisor.fill("Find", "Residential")
    names = ["Residential (Electric)", "Residential (Water), In town", "Residential (Water), Out of town"]
    assert sorted({row[0] for row in supervisor.table("Figures")}) == names
    supervisor.find("Figures").selectAll()
    supervisor.fill("Percentage", "5")
    supervisor.click("Raise the selected rows")
    dialogs.expect(
        answering(wastewater="Unchanged"), reviewing(*(f"{name}: " for name in names), then="Go back")
    )
    supervisor.click("Review and save…")
