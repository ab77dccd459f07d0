"""A home described in the form. The current charges are made up."""

import json
import re

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from bill_estimator.cli import main
from bill_estimator.document.plain_text import as_text
from bill_estimator.homes.bills import rate_home
from tests.support import HOME_CHARGES, RATES, estimate_of, store_charges

GRID = "Usage by month"
GAS_HOUSE = {
    "type": "house",
    "square_feet": 1800,
    "people": 3,
    "heating": "gas",
    "water_heater": "gas",
    "pool": False,
}
SERVICES = [{"code": "2A"}, {"code": "3A"}, {"code": "4A", "tap": "3/4"}, {"code": "5A"}]


@pytest.fixture
def clerk(open_window):
    store_charges(HOME_CHARGES)
    return open_window()


def describe(clerk, keys="h\n1800\n3\ng\ng\nn"):
    clerk.shortcut("Ctrl+D")
    clerk.keys(keys)


def codes(clerk):
    return [each.code for each in clerk.window.session.bill.services]


def test_a_home_is_described_in_fifteen_keys(clerk):
    describe(clerk)
    day = clerk.window.session.outcome.day.isoformat()
    bill = rate_home(estimate_of(*SERVICES, day=day, home=GAS_HOUSE, charges=HOME_CHARGES), RATES)
    assert clerk.keystrokes <= 15
    assert (clerk.window.session.bill.total, clerk.total) == (bill.total, f"${bill.seasons.average:.0f}")
    assert re.search(r"\$\d+ to \$\d+", clerk.says())
    assert "typical usage, not a reading" in clerk.says()


def test_there_is_a_bill_before_any_answer(clerk):
    clerk.click("I don't know my usage")
    assert codes(clerk) == ["2A", "4A", "5A"]


def test_gas_comes_and_goes_with_the_answers_until_it_is_typed(clerk):
    describe(clerk)
    clerk.choose("Heating", "Heat pump")
    assert "3A" in codes(clerk)
    clerk.choose("Hot water", "Electric")
    assert "3A" not in codes(clerk)
    clerk.shortcut("Ctrl+2")
    clerk.keys("4")
    assert "3A" in codes(clerk)


@pytest.mark.parametrize(
    ("size", "message"),
    [
        ("6", "Read as 6 rooms."),
        ("6 rooms", "Read as 6 rooms."),
        ("1,800 sq ft", "Read as 1,800 square feet."),
        ("3 bedrooms", "not only the bedrooms"),
        ("18,00", "misplaced comma"),
        ("10000", "Few surveyed homes have 10,000 square feet"),
    ],
)
def test_the_size_is_square_feet_or_rooms(clerk, size, message):
    describe(clerk, f"\n{size}")
    assert message in clerk.says()
    assert (clerk.window.session.bill is not None) == message.startswith(("Read as", "Few"))


def test_an_unusual_answer_is_questioned_at_its_own_box(clerk):
    describe(clerk, "h\n1800\n12")
    assert clerk.find("People").accessibleDescription().startswith("Few surveyed homes have 12 people")
    assert clerk.find("Size").accessibleDescription() == "Read as 1,800 square feet."


def test_the_form_holds_still_while_a_size_is_typed(clerk):
    describe(clerk, "h\n")
    tops = set()
    for digit in "1800":  # rooms, too many rooms, too few square feet, and a usual size
        clerk.keys(digit)
        QApplication.processEvents()
        tops.add(clerk.find("Electric, Usage").mapTo(clerk.window, QPoint()).y())
    assert len(tops) == 1


def test_typical_usage_looks_unlike_typed_usage(clerk):
    describe(clerk)
    clerk.shortcut("Ctrl+1")
    assert (clerk.find("Usage").text(), clerk.find("Usage").placeholderText()[:6]) == ("", "about ")
    clerk.view("Year")
    clerk.cell(GRID, 3, 1, "2000")
    electric = [row[1] for row in clerk.table(GRID)]
    assert [each.startswith("≈") for each in electric] == [at != 3 for at in range(12)]
    assert electric[3] == "2000"


def test_a_business_is_offered_no_description(clerk):
    clerk.code("2C")
    clerk.keys("9000\n\n\n80")
    clerk.view("Year")
    assert not clerk.has("Describe the home")
    assert not clerk.has("Describe the home, for a closer year")


def test_removing_the_description_leaves_what_was_typed_and_can_be_undone(clerk):
    clerk.keys("1200")
    describe(clerk)
    described = clerk.total
    clerk.click("Remove the description")
    assert clerk.total == "$182.79"
    clerk.shortcut("Ctrl+Z")
    assert clerk.total == described


def test_two_descriptions_are_compared_over_the_year(clerk):
    describe(clerk)
    clerk.view("Questions")
    clerk.click("What if I used less, or changed something?")
    clerk.fill("People", "5")
    assert re.search(r"a typical home pays about \$\d+ more a year", clerk.says())
    assert "not a promised saving" in clerk.says()


def test_it_is_saved_as_a_description_and_opens_the_same(clerk, choose_file, tmp_path, capsys):
    describe(clerk)
    printout = as_text(clerk.window.handouts.printout().document)
    choose_file(path := tmp_path / "a.estimate")
    for keys in ("Ctrl+S", "Ctrl+N", "Ctrl+O"):
        clerk.shortcut(keys)
    saved = json.loads(path.read_text())
    assert (saved["services"], saved["home"]) == (
        SERVICES,
        {**GAS_HOUSE, "square_feet": "1800", "people": "3"},
    )
    assert as_text(clerk.window.handouts.printout().document) == printout
    main(["estimate", str(path)])
    assert capsys.readouterr().out == printout
    clerk.choose("Heating", "Heat pump")
    clerk.choose("Hot water", "Electric")
    assert "3A" not in codes(clerk)


def test_gas_that_was_left_off_stays_off_in_the_file(clerk, choose_file, tmp_path):
    describe(clerk)
    clerk.click("Gas, More")
    clerk.click("Leave it off")
    choose_file(tmp_path / "a.estimate")
    for keys in ("Ctrl+S", "Ctrl+O"):
        clerk.shortcut(keys)
    clerk.window.session.refill()
    assert codes(clerk) == ["2A", "4A", "5A"]


def test_new_leaves_nothing_of_the_description(clerk):
    describe(clerk)
    clerk.shortcut("Ctrl+N")
    clerk.shortcut("Ctrl+D")
    assert (clerk.find("Size").text(), clerk.find("Heating").currentText()) == ("", "Don't know")


def test_a_starting_points_usage_gives_way_to_the_description(clerk):
    describe(clerk, "a\n500\n1\nh\ne")
    described = clerk.total
    clerk.shortcut("Ctrl+N")
    clerk.choose("Start from", "Typical home")
    describe(clerk, "a\n500\n1\nh\ne")
    assert clerk.total == described


@pytest.mark.parametrize(
    ("typed", "told"), [("", "It no longer includes gas."), ("\n80", "It keeps a gas meter")]
)
def test_going_electric_says_what_becomes_of_the_gas_meter(clerk, typed, told):
    clerk.keys(typed)
    describe(clerk)
    clerk.view("Questions")
    clerk.click("What if I used less, or changed something?")
    clerk.choose("Heating", "Heat pump")
    clerk.choose("Hot water", "Electric")
    assert f"a year. {told}" in clerk.says()


def test_a_description_counts_only_for_a_home_and_comes_back_with_it(clerk):
    describe(clerk)
    described = clerk.total
    clerk.click("Business")
    assert (clerk.codes, clerk.has("Heating")) == ("", False)
    clerk.shortcut("Ctrl+D")
    assert (clerk.total, clerk.find("Home").isChecked()) == (described, True)


def test_a_business_is_not_offered_a_home_s_usage(clerk):
    clerk.click("Business")
    assert not clerk.has("I don't know my usage")
    clerk.click("Home")
    assert clerk.has("I don't know my usage")


def test_a_tenant_on_a_landlord_s_meter_is_quoted_the_service_charges(clerk):
    describe(clerk)
    clerk.shortcut("Ctrl+3")
    assert "On a landlord's meter, type 0" in clerk.says()
    clerk.keys("0")
    assert [str(each.subtotal) for each in clerk.window.session.bill.services[2:]] == ["7.08", "16.74"]
