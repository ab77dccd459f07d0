"""“Why is my bill so high?” at the counter. The household comes to $302.01."""

import json
from datetime import date

import pytest
from PySide6.QtWidgets import QLineEdit

from bill_estimator.storage.places import home
from tests.gui.clerk import Hands
from tests.support import HOME_CHARGES, SAMPLES, pdf_text, store_charges, write_estimate
from tests.towns import TOWN, TOWN_CHARGES, TOWN_HOME, write_town

MORE = "More from the bills"


@pytest.fixture
def asked(clerk):
    clerk.household()
    clerk.view("Questions")
    return clerk


def test_two_totals_give_one_sentence_with_the_reasons_in_dollars(asked, choose_file, tmp_path):
    boxes = [each.accessibleName() for each in Hands(asked.window.results).visible(QLineEdit)]
    assert boxes == ["This bill", "Earlier bill", "Earlier bill's date"]
    assert not asked.find("Print").isEnabled()
    asked.keys("340\n210")
    reasons = "The difference is $6.93 from new rates, $85.08 from usage, other rates and supply costs"
    assert asked.total == "$130.00"
    assert asked.says().index(reasons) < asked.says().index("as billed")
    choose_file(tmp_path / "a.pdf")
    asked.click("Save PDF")
    (page,) = pdf_text((tmp_path / "a.pdf").read_bytes())
    assert "$130.00" in page
    assert reasons in page


def test_each_thing_that_they_have_tells_more_apart(asked):
    asked.keys("302.01\n210\n10/15/2025")
    asked.click(MORE)
    asked.keys("33")
    for name, text in {
        "Earlier bill's days": "30",
        "Earlier electric usage": "800",
        "Earlier gas usage": "30",
        "Earlier water usage": "2",
    }.items():
        asked.fill(name, text)
    says = asked.says()
    assert all(
        each in says
        for each in ("right to the cent", "From more days", "From using more", "From supply costs", "a leak")
    )
    assert "together" not in says
    assert not asked.has("Earlier wastewater usage")


def test_an_earlier_charge_is_the_offices_or_can_be_typed(open_window):
    store_charges({**HOME_CHARGES, "supply_small": "0.09"}, date(2024, 11, 1))
    store_charges(HOME_CHARGES, date(2025, 11, 1))
    clerk = open_window()
    clerk.fill("Bill date", "11/15/2025")
    clerk.fill("Electric, Usage", "1200")
    clerk.view("Questions")
    clerk.keys("182.79\n150")
    assert "$6.00 from supply costs" in clerk.says()
    clerk.click(MORE)
    assert clerk.find("Earlier Small general supply").placeholderText() == "0.09"
    clerk.fill("Earlier Small general supply", "0.085")
    assert "$12.00 from supply costs" in clerk.says()


def test_this_bill_alone_is_checked(asked):
    asked.keys("302.01")
    assert asked.window.results.total_bar.total.accessibleName() == "The bill is right: $302.01"
    asked.fill("This bill", "")
    asked.click(MORE)
    asked.fill("Billed for electric", "$188.79")
    asked.keys("\t68.94")
    assert "+$6.00" in asked.says()
    assert "$0.10 per kWh" in asked.says()
    assert asked.find("Billed for gas").text() == "68.94"
    asked.fill("Billed for water", "50.28")
    assert "the same as the estimate for wastewater" in asked.says()


@pytest.mark.parametrize(
    ("box", "text", "message"),
    [
        ("Earlier bill", "2,10", "Earlier bill's total has a misplaced comma"),
        ("Earlier bill's date", "2/30/25", "must be a date"),
        ("Earlier bill's date", "12/15/25", "must be before this bill's"),
        ("This bill's days", "0", "from 1 to 99"),
        ("Billed earlier for water", "x", "Earlier bill's amount for water"),
        ("Earlier gas usage", "x", "must be a number"),
        ("Earlier Gas supply", "x", "must be a number"),
    ],
)
def test_a_bad_entry_is_marked_and_leaves_nothing_to_print(asked, box, text, message):
    asked.keys("340")
    asked.click(MORE)
    asked.fill(box, text)
    marked = [each.accessibleName() for each in asked.visible(QLineEdit) if each.property("role") == "error"]
    assert (marked, asked.total) == ([box], "No answer yet")
    assert message in asked.says()
    assert not asked.find("Print").isEnabled()


def test_the_next_customer_finds_the_boxes_empty_and_undo_brings_them_back(asked):
    asked.keys("340\n210")
    asked.click(MORE)
    asked.shortcut("Ctrl+N")
    asked.view("Questions")
    assert not asked.has("This bill")
    asked.shortcut("Ctrl+Z")
    asked.view("Questions")
    assert asked.total == "$130.00"
    asked.shortcut("Ctrl+N")
    asked.household()
    asked.view("Questions")
    assert [each.text() for each in Hands(asked.window.results).visible(QLineEdit)] == ["", "", ""]


def test_what_was_typed_in_an_earlier_release_is_in_view(open_window):
    unsaved = json.loads((SAMPLES / "release-1.1" / "unsaved.json").read_text(encoding="utf-8"))
    unsaved["form"]["services"][1]["then"] = {"therms": "60"}
    (home() / "unsaved").mkdir(parents=True)
    (home() / "unsaved" / "a.json").write_text(json.dumps(unsaved), encoding="utf-8")
    clerk = open_window()
    clerk.window.files.recover()
    clerk.view("Questions")
    assert [clerk.find(name).text() for name in ("Billed for gas", "Earlier gas usage")] == ["130", "60"]


def test_a_towns_water_is_asked_for_in_its_own_unit(open_window, tmp_path):
    write_town()
    clerk = open_window()
    path = write_estimate(
        tmp_path / "a.estimate", *TOWN_HOME, day="2026-11-15", provider=TOWN, charges=TOWN_CHARGES
    )
    clerk.window.files.open(path)
    clerk.view("Questions")
    clerk.keys("212.26\n170")
    clerk.click(MORE)
    assert clerk.find("Earlier water usage").placeholderText() == "kgal"
    clerk.fill("Earlier water usage", "3000 gal")
    assert clerk.total == "$42.26"
    assert "Water: 6.9 kgal, against 3" in clerk.says()


@pytest.mark.parametrize(("billed", "is_asked"), [("302.01", True), ("182.79", False), ("150", False)])
def test_a_total_that_may_hold_other_utilities_is_asked_about(clerk, tmp_path, billed, is_asked):
    electric = {"code": "2A", "kwh": 1200}
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", electric, charges=HOME_CHARGES))
    clerk.view("Questions")
    clerk.keys(billed)
    assert ("leaves out gas, water and wastewater. Check first" in clerk.says()) == is_asked
