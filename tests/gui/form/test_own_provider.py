"""The form for an office's own provider, which is a made-up town."""

import json

import pytest

from bill_estimator.figures import money
from bill_estimator.storage.settings import change_settings
from tests.towns import (
    NO_AREAS_FILES,
    TOWN,
    TOWN_CHARGES,
    TOWN_FILES,
    TOWN_HOME,
    TOWN_HOME_TOTAL,
    town_bill,
    write_town,
)

NO_TOTAL = "No total yet"


@pytest.fixture
def in_town(open_window):
    def opened(files=TOWN_FILES):
        write_town(files=files)
        change_settings(provider=TOWN)
        clerk = open_window()
        clerk.fill("Bill date", "11/25/2026\n")
        clerk.keys(f"1000\n6900 gal\n{TOWN_CHARGES['power_cost']}")
        return clerk

    return opened


@pytest.mark.parametrize("files", [TOWN_FILES, NO_AREAS_FILES])
def test_a_home_is_typed_as_anywhere_else(in_town, files):
    clerk = in_town(files)
    assert (clerk.total, clerk.find("Tap size").text()) == (money(TOWN_HOME_TOTAL), "⅝″")
    assert clerk.has("In town") == (files is TOWN_FILES)
    assert not any(map(clerk.has, ("Gas", "Inside city", "Describe the home")))


def test_nothing_of_orangeburgs_is_offered_on_the_empty_bill(in_town):
    clerk = in_town()
    clerk.click("New")
    assert not any(map(clerk.has, ("I don't know my usage", "Show an example")))


def test_a_business_gets_the_sheets_that_are_for_one_and_no_tax_unasked(in_town):
    clerk = in_town()
    clerk.click("Business")
    assert (clerk.codes.split()[0], clerk.find("Sales tax").isChecked()) == ("1C", False)


@pytest.mark.parametrize(
    ("keys", "days"),
    [
        ("20", ["2026-11-20", "2026-11-25"]),
        ("20th\n12/8", ["2026-11-20", "2026-12-08"]),
        ("12/28\n1/9", ["2026-12-28", "2027-01-09"]),
        ("11/25/2026", ["2026-11-25", "2026-11-25"]),
    ],
)
def test_a_first_bill_is_answered_from_the_dates_own_row(in_town, choose_file, tmp_path, keys, days):
    clerk = in_town()
    clerk.click("Part month…")
    clerk.keys(keys)
    total = money(town_bill(*({**each, "part_month": days} for each in TOWN_HOME), day="2026-11-25").total)
    assert clerk.total == total != money(TOWN_HOME_TOTAL)
    assert "Electric (1R), Water (2N) and Wastewater (3S): " in clerk.says()
    choose_file(path := tmp_path / "a.estimate")
    for shortcut in ("Ctrl+S", "Ctrl+N", "Ctrl+O"):
        clerk.shortcut(shortcut)
    assert [each["part_month"] for each in json.loads(path.read_text())["services"]] == [days] * 3
    clerk.fill("Last day", "")
    clerk.fill("First day", "")
    assert clerk.total == money(TOWN_HOME_TOTAL)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("28", "Type the last day"),
        ("20\n11/19", "The last day is before the first."),
        ("45", "The first day must be a date"),
        ("20\nsoon", "The last day must be a date"),
        ("\n25", "Type the first day."),
    ],
)
def test_days_that_cannot_be_used_leave_no_total(in_town, keys, message):
    clerk = in_town()
    clerk.click("Part month…")
    clerk.keys(keys)
    assert (clerk.total, message in clerk.says()) == (NO_TOTAL, True)


def test_no_part_month_is_offered_without_a_rule(clerk):
    assert not clerk.has("Part month…")
