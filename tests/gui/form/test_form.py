from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtCore import QEvent, QLocale, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from bill_estimator.document.answers import is_single_job
from bill_estimator.document.plain_text import as_text
from bill_estimator.figures import money
from bill_estimator.gui.state import office_link, session
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.storage.settings import change_settings
from tests.support import CASES, DPU, HOME, HOME_CHARGES, PRIVATE, bill_of, store_charges, write_estimate

NO_TOTAL = "No total yet"
RATED = [
    case for case in CASES if not case["expected"].get("refused") and " under 2023-15" not in case["name"]
]


@pytest.mark.parametrize("case", RATED, ids=lambda case: case["name"])
def test_every_code_is_reached_through_the_forms(clerk, case):
    clerk.enter(case["estimate"])
    expected, bill = case["expected"], clerk.window.session.bill
    assert sorted(each.code for each in bill.services) == sorted(
        each["code"] for each in case["estimate"]["services"]
    )
    once = Decimal(expected["one_time_total"]) if is_single_job(bill) else 0  # bulk water shows the whole job
    assert clerk.total == (money(Decimal(expected["total"]) + once) if expected["total"] else NO_TOTAL)
    assert bill.one_time_total == Decimal(expected["one_time_total"])


def test_a_household_by_keyboard_alone(open_window):
    store_charges(HOME_CHARGES)
    clerk = open_window()
    clerk.keys("1200\n45\n6\n")
    assert clerk.window.focusWidget().text() == "Print"
    assert clerk.total == money(
        bill_of(*HOME, day=clerk.window.session.outcome.day.isoformat(), charges=HOME_CHARGES).total
    )
    assert clerk.keystrokes == 10


@pytest.mark.parametrize(
    ("choice", "box"),
    [
        (lambda clerk: clerk.click("Outside city"), "Usage"),
        (lambda clerk: clerk.click("Printout in Spanish"), "Usage"),
        (lambda clerk: clerk.click("Motel"), "Usage"),
        (lambda clerk: clerk.choose("Service type", "Small business"), "Usage"),
        (lambda clerk: clerk.code("2E"), "Usage"),
        (lambda clerk: (clerk.click("More"), clerk.click("Has solar (net metering)")), "Sent to the grid"),
    ],
)
def test_the_figure_typed_after_a_choice_is_not_lost(clerk, choice, box):
    choice(clerk)
    clerk.keys("4000")
    assert clerk.find(box).text() == "4000"


def test_going_back_to_a_utility_retypes_its_usage(clerk):
    clerk.keys("1200\n45")
    clerk.shortcut("Ctrl+1")
    clerk.keys("900")
    assert clerk.find("Usage").text() == "900"


def test_a_starting_point_can_fill_only_what_is_blank(clerk, dialogs):
    clerk.keys("850\n45")
    dialogs.expect("Only for the blank utilities")
    clerk.choose("Start from", "Typical home")
    assert [str(each.facts[0]) for each in clerk.window.session.bill.services] == [
        "Usage 850 kWh",
        "Usage 45 therms",
        "Usage 6 ccf",
        "Usage 6 ccf",
    ]
    assert "“Typical home”" in as_text(clerk.window.handouts.printout().document)


def test_easy_oversights_get_a_reminder(clerk):
    clerk.household()
    clerk.choose("Another meter", "Water")
    clerk.keys("600")
    for reminder in ("If the figure is in gallons", "Not every water meter", "Water 2, "):
        assert reminder in clerk.says()


def test_a_utility_that_is_emptied_is_off_the_estimate(clerk):
    clerk.household()
    clerk.fill("Gas, Usage", "")
    assert (clerk.codes, clerk.total) == ("2A 4A 5A", "$233.07")


def test_a_bad_value_is_marked_and_leaves_no_total_to_print(clerk):
    clerk.household()
    clerk.click("Electric")
    clerk.fill("Usage", "1,5")
    assert "misplaced comma" in clerk.find("Usage").accessibleDescription()
    assert clerk.total == NO_TOTAL
    assert "182.79" not in clerk.says()
    assert not clerk.find("Print").isEnabled()
    assert clerk.window.handouts.printout() is None


def test_a_blank_required_box_is_a_prompt_not_a_zero(clerk):
    clerk.code("2E")
    clerk.fill("Usage", "52,000 kWh")
    assert "Type the demand." in clerk.says()
    assert clerk.total == NO_TOTAL


@pytest.mark.parametrize(
    ("day", "message"),
    [("13/45/2025", "must be a date"), ("", "Type the bill date"), ("6/1/2024", "no rates for 2024-06-01")],
)
def test_a_date_that_cannot_be_used_leaves_no_total(clerk, day, message):
    clerk.household()
    clerk.fill("Bill date", day)
    assert message in clerk.says()
    assert clerk.total == NO_TOTAL


def test_a_missing_charge_is_typed_on_the_bill(clerk):
    clerk.keys("1200")
    assert "not set" in clerk.says()
    clerk.fill("Small general supply", "9.5")
    assert "Did you mean $0.095 per kWh?" in clerk.says()
    clerk.keys("x")
    assert clerk.total == NO_TOTAL
    clerk.keys("\b¢")
    assert clerk.total == "$182.79"


def test_what_was_typed_survives_a_change_of_type_or_location(clerk):
    clerk.household()
    clerk.click("Electric")
    clerk.choose("Service type", "Business, 50")
    clerk.fill("Demand", "80")
    clerk.choose("Service type", "Outdoor")
    clerk.choose("Service type", "Home")
    clerk.click("Outside city")
    assert clerk.total == "$352.23"
    clerk.choose("Service type", "Business, 200")
    assert (clerk.find("Usage").text(), clerk.find("Demand").text()) == ("1200", "80")


def test_a_tap_that_the_new_type_lacks_is_asked_for_again(clerk):
    clerk.click("Water")
    clerk.keys("6")
    clerk.choose("Tap size", "2″")
    clerk.choose("Water, Service type", "Apartments")
    assert ("is not offered on Code 4H" in clerk.says(), clerk.total) == (True, NO_TOTAL)


def test_wastewater_follows_water_until_it_is_overridden(clerk):
    clerk.click("Water")
    clerk.keys("600 cu ft")
    assert clerk.total == "$50.28"
    clerk.fill("Wastewater, Usage", "4")
    assert clerk.total == "$45.32"
    clerk.keys("\b")
    assert clerk.total == "$50.28"
    clerk.click("Septic tank")
    assert clerk.total == "$18.66"


def test_a_files_own_wastewater_follows_water_again_once_it_is_emptied(clerk, tmp_path):
    water, sewer = {"code": "4A", "tap": "3/4", "ccf": 6}, {"code": "5A", "ccf": 4}
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", water, sewer))
    assert clerk.total == "$45.32"
    clerk.fill("Wastewater, Usage", "")
    assert clerk.total == "$50.28"


def test_a_motel_is_described_once(clerk):
    clerk.code("4i")
    clerk.click("More")
    for name, text in {"Usage": "150", "Units": "1", "Guest rooms": "41"}.items():
        clerk.fill(name, text)
    clerk.choose("Water, Tap size", "1½")
    assert clerk.find("Outside city").isChecked()
    assert clerk.total == "$2,824.35"


def test_there_is_no_rural_wastewater_and_the_form_says_so(clerk):
    clerk.household()
    clerk.click("Rural")
    assert "no wastewater rate of this type for “Rural”" in clerk.says()
    assert clerk.total == "$296.51"
    clerk.choose("Sewer system", "Edisto")
    assert clerk.total == "$359.69"


def test_several_services_of_one_utility(clerk):
    clerk.household()
    clerk.choose("Another meter", "Electric")
    assert (clerk.cursor, clerk.total) == ("Electric 2, Usage", "$302.01")
    clerk.keys("0")
    assert clerk.total == "$320.51"
    clerk.click("Electric 1, Remove")
    assert clerk.total == "$137.72"


def test_other_items_monthly_and_one_time(clerk):
    clerk.household()
    clerk.click("Deposit or fee")
    clerk.keys("Deposit\n$150")
    assert (clerk.total, "$150.00 are extra" in clerk.says()) == ("$302.01", True)
    clerk.fill("Amount", "-2.01")
    clerk.click("One time")
    assert clerk.total == "$300.00"


def test_the_typical_home_takes_the_forms_location(clerk):
    clerk.click("Outside city")
    clerk.choose("Start from", "Typical home")
    assert clerk.find("Usage").text() == "1167"
    assert [each.code for each in clerk.window.session.bill.services] == ["2A", "4D", "5D"]


def test_the_example_is_one_click_away_and_marked(clerk):
    clerk.click("Show an example")
    assert clerk.total == "$302.01"
    assert "made up" in clerk.says()
    assert not clerk.has("Store Small general supply")


def test_new_leaves_nothing_of_the_last_customer(clerk):
    clerk.household()
    clerk.click("Customer name and address")
    clerk.keys("Sample Customer")
    for step in ("Rural", "Printout in Spanish", "Deposit or fee", "Motel", "Gas, More"):
        clerk.click(step)
    clerk.shortcut("Ctrl+N")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    filled = [box.accessibleName() for box in clerk.window.findChildren(QLineEdit) if box.text()]
    assert sorted(filled) == ["Bill date", "Water, Tap size"]
    assert clerk.find("Home").isChecked()
    assert clerk.find("Inside city").isChecked()
    assert not clerk.find("Printout in Spanish").isChecked()
    assert (clerk.cursor, clerk.find("Gas, More").text()) == ("Electric, Usage", "More…")


def test_the_mouse_wheel_changes_no_value(clerk):
    clerk.click("Water")
    for choice in clerk.visible(QComboBox):
        before, still = choice.currentIndex(), (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
        choice.setFocus()
        QApplication.sendEvent(
            choice,
            QWheelEvent(
                QPointF(5, 5),
                QPointF(5, 5),
                QPoint(),
                QPoint(0, -120),
                *still,
                Qt.ScrollPhase.NoScrollPhase,
                False,
            ),
        )
        assert choice.currentIndex() == before


def test_the_pcs_locale_changes_nothing(open_window):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        clerk = open_window()
        clerk.household()
        clerk.click("Electric")
        clerk.fill("Usage", "12,000.5")
        assert clerk.total == "$1,737.93"
    finally:
        QLocale.setDefault(QLocale.system())


def test_a_form_left_empty_overnight_takes_the_new_date(clerk, monkeypatch, qtbot):
    class Later(date):
        @classmethod
        def today(cls):
            return date(2040, 1, 2)

    for module in (session, office_link):
        monkeypatch.setattr(module, "date", Later)
    qtbot.waitUntil(lambda: clerk.find("Bill date").text() == "1/2/2040")


def test_the_private_utility_can_be_the_usual_provider(open_window):
    change_settings(provider=PRIVATE)
    clerk = open_window()
    assert clerk.total == "$59.87"
    assert not clerk.has("Electric")
    assert not clerk.has("Rural")


def test_the_offices_fees_are_picked_from_a_list(clerk):
    office = clerk.window.session.office
    clerk.window.session.use_office(replace(office, fees={DPU: (Fee("Made-up deposit", Decimal(75), True),)}))
    clerk.choose("Deposit or fee", "Made-up deposit, $75.00")
    assert "Made-up deposit $75.00" in clerk.says()
    clerk.choose("Deposit or fee", "Something else")
    assert clerk.cursor == "Item"


def test_a_stored_charge_is_replaced_for_one_customer(open_window):
    store_charges(HOME_CHARGES)
    clerk = open_window()
    clerk.keys("1200")
    clerk.menu("Charges on this estimate")
    clerk.keys("0.1")
    assert clerk.total == "$188.79"
    clerk.shortcut("Ctrl+N")
    clerk.keys("1200")
    assert (clerk.total, clerk.has("Small general supply")) == ("$182.79", False)


def test_a_bad_charge_keeps_a_box_after_its_line_has_gone(clerk):
    clerk.keys("1200\n45\n\n0.095\nx")
    clerk.fill("Gas, Usage", "")
    clerk.fill("Gas supply", "")
    assert clerk.total == "$182.79"
