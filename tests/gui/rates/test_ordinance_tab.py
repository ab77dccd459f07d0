"""Entering and correcting an ordinance in the window. Every figure here is made up."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.gui.rates.tab_names import CHARGES, ORDINANCE, SHEETS
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.tariff.ordinance.additions import NewRider
from tests.gui.rates.supervisor import Supervisor, answering, reviewing, tick_codes
from tests.support import bill_of, notices, pdf_text, store_charges
from tests.tariff.ordinances import enter, write_duplicate_book

NOVEMBER = date(2026, 11, 1)
OTHERS_UNCHANGED = answering(gas="Unchanged", water="Unchanged", wastewater="Unchanged")


@pytest.fixture
def supervisor(clerk, qtbot):
    return Supervisor(clerk, qtbot, ORDINANCE)


def rates():
    return read_office(local_rates_folder()).office.rates


def add_senior_code(dialog):
    dialog.fill("New code", "2m")
    dialog.choose("Similar to", "2A")
    dialog.fill("Name", "Senior Service")
    dialog.fill("Service type", "Home")
    dialog.click("Add the code")
    assert "“Home” is already the service type of 2A 2B" in dialog.says()
    dialog.fill("Service type", "Home, senior")
    dialog.click("Add the code")


def withdraw_2x(dialog):
    tick_codes(dialog, "Codes to withdraw", "2X")
    dialog.click("Withdraw them")


def add_storm_rider(dialog):
    dialog.fill("Name", "Storm recovery")
    dialog.choose("Billed per", "kWh")
    dialog.choose("Price", "Set each month, under")
    tick_codes(dialog, "On the codes", "2A", "2M")
    dialog.click("Add the rider")


def test_a_whole_ordinance_is_entered_across_a_restart(open_window, qtbot, dialogs):
    store_charges({"supply_small": "0.095", "supply_off_peak": "0.05"}, date(2026, 9, 1))
    first = open_window()
    supervisor = Supervisor(first, qtbot, ORDINANCE)
    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.type_figure("2A", "Service charge", "20")
    supervisor.click("Blocks and floors")
    supervisor.type_figure("2A", "Distribution, end of block 1", "600")
    supervisor.click("Codes and riders")
    dialogs.expect(add_senior_code, withdraw_2x)
    supervisor.click("Add a code…")
    supervisor.click("Withdraw codes…")
    supervisor.window.hide()  # as a crash leaves it: nothing was closed, saved or put aside
    assert not rates().own

    clerk = open_window()
    supervisor = Supervisor(clerk, qtbot, ORDINANCE)
    assert supervisor.find("Title").text() == "Ordinance 2026-9"
    supervisor.type_figure("2M", "Service charge", "12.00")
    supervisor.click("Codes and riders")
    dialogs.expect(add_storm_rider)
    supervisor.click("Add a rider…")
    assert [row[:2] for row in supervisor.table("Added and withdrawn")] == [
        ["New code", "2M: Senior Service"],
        ["New rider", "Storm recovery"],
        ["Withdrawn", "2X: Interdepartmental Interruptible Service"],
    ]
    dialogs.expect(
        answering(gas="Unchanged", water="Not yet", wastewater="Not yet"),
        reviewing(
            "changes by +$2.45, not counting Storm recovery",
            "2A 2B: Service charge $18.50 $20.00 +$1.50 +8.1%",
            "2A 2B: Distribution, end of block 1 500 kWh 600 kWh +$0.95 +20.0%",
            "2M: Service charge $12.00 per meter",
            "in force withdrawn",
            "Storm recovery (Electric): billed on 2A 2M yes",
            "Water is not yet entered",
        ),
    )
    supervisor.click("Review and save…")
    supervisor.wait_for("Ordinance 2026-9 is saved for every counter.")
    assert not supervisor.find("Discard the draft").isEnabled()

    clerk.fill("Bill date", "11/15/2026")
    clerk.fill("Usage", "1200")
    assert clerk.total == "No total yet"
    clerk.fill("Storm recovery", "0.002")
    # 20.00 + 600 × 0.04743 + 600 × 0.03795 + 1,200 × 0.095 + 1,200 × 0.002
    assert clerk.total == "$187.63"

    supervisor.go_to(CHARGES)
    assert supervisor.charge("Storm recovery", NOVEMBER) == ("", "Not set: no total")
    supervisor.type_charge("Storm recovery", NOVEMBER, "0.3¢")
    supervisor.click("Save")
    supervisor.wait_for("Saved.")
    supervisor.window.close()

    clerk = open_window()
    clerk.click("New")
    clerk.fill("Bill date", "11/15/2026")
    clerk.fill("Usage", "1200")
    assert clerk.total == "$188.83"
    clerk.choose("Service type", "Home, senior")
    assert clerk.total == "$179.89"  # 12.00 + 500 × 0.04743 + 700 × 0.03795 + 114.00 + 3.60
    clerk.fill("Bill date", "9/30/2026")
    clerk.code("2A")
    assert clerk.total == "$182.79"
    clerk.code("2X")
    assert clerk.total == "$283.20"
    clerk.fill("Bill date", "10/1/2026")
    assert clerk.total == "No total yet"
    assert "Code 2X was withdrawn on October 1, 2026, by Ordinance 2026-9." in clerk.says()


def test_each_untouched_utility_must_be_answered_for(supervisor, dialogs):
    def leave_one_open(dialog):
        answering(gas="Unchanged", water="Not yet")(dialog)
        assert "Say whether wastewater is unchanged or not yet entered." in dialog.says()
        answering(wastewater="Not yet")(dialog)

    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.type_figure("2A", "Service charge", "20")
    dialogs.expect(leave_one_open, reviewing("Electric, gas: the figures that are not listed carry over"))
    supervisor.click("Review and save…")
    supervisor.wait_for("saved for every counter")
    gas, water = {"code": "3A", "therms": 1}, {"code": "4A", "tap": "3/4", "ccf": 1}
    assert not notices(bill_of(gas, rates=rates(), day="2026-11-15"), "rates_unconfirmed")
    assert "2025-12" in notices(bill_of(water, rates=rates(), day="2026-11-15"), "rates_unconfirmed")[0]

    supervisor.choose("Ordinance", "Correct Ordinance 2026-9")
    dialogs.expect(answering(water="Unchanged"), reviewing("Correction of", "Wastewater is not yet entered"))
    supervisor.click("Review and save…")
    supervisor.wait_for("saved for every counter")
    assert not notices(bill_of(water, rates=rates(), day="2026-11-15"), "rates_unconfirmed")


@pytest.mark.parametrize("typed", ["", "Ordinance 2026-9"])
def test_correcting_a_mistyped_year_takes_the_old_title_away(supervisor, typed):
    supervisor.fill("Title", typed)
    supervisor.fill("Takes effect", "10/1/2025")
    assert supervisor.find("Title").text() == "Ordinance 2025-12"
    assert "This corrects Ordinance 2025-12." in supervisor.says()
    supervisor.keys("\b6")
    assert [supervisor.find(box).text() for box in ("Title", "Runs through")] == [typed, "9/30/2027"]
    assert "This corrects" not in supervisor.says()


def test_a_draft_waits_while_another_ordinance_is_corrected(clerk, supervisor, qtbot, dialogs):
    supervisor.type_figure("2A", "Service charge", "2o")
    supervisor.choose("Ordinance", "Correct Ordinance 2025-12")
    supervisor.type_figure("2C", "Service charge", "45")
    dialogs.expect(reviewing("2C 2D: Service charge $44.00 $45.00"))
    supervisor.click("Review and save…")
    supervisor.wait_for("saved for every counter")
    assert "two copies" not in supervisor.says() + clerk.says()
    supervisor.click("Put aside")
    assert not supervisor.window.isVisible()

    supervisor = Supervisor(clerk, qtbot, ORDINANCE)
    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.click("Review and save…")
    assert "2A 2B: Service charge" in supervisor.says()
    dialogs.expect("Discard it")
    supervisor.click("Discard the draft")
    supervisor.fill("Find", "2A")
    assert supervisor.table("Figures")[0][3:] == ["18.50", "18.50", ""]
    assert supervisor.find("Ordinance").currentText() == "A new ordinance"


def test_a_figure_that_another_supervisor_changed_meanwhile_is_pointed_out(supervisor, qtbot, dialogs):
    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.type_figure("2A", "Service charge", "21")
    enter({"2A/Service charge/rate": "20.00", "2C/Service charge/rate": "50.00"})
    qtbot.waitUntil(lambda: supervisor.table("Figures")[0][3] == "20.00")
    dialogs.expect(reviewing("was $18.50 when you typed over it, and is now $20.00", "Correction of"))
    supervisor.click("Review and save…")
    supervisor.wait_for("saved for every counter")
    bill = bill_of({"code": "2A", "kwh": 0}, {"code": "2C", "kwh": 0}, rates=rates(), day="2026-10-01")
    assert bill.total == Decimal("71.00")


def test_a_withdrawal_is_taken_back_before_and_after_it_is_saved(supervisor, qtbot, dialogs):
    supervisor.click("Codes and riders")
    dialogs.expect(withdraw_2x)
    supervisor.click("Withdraw codes…")
    supervisor.find("Added and withdrawn").selectRow(0)
    supervisor.click("Take back the selected row")
    assert supervisor.table("Added and withdrawn") == []

    enter(withdrawn=("2X",))
    qtbot.waitUntil(lambda: supervisor.find("Takes effect").text() == "10/1/2027")
    supervisor.choose("Ordinance", "Correct Ordinance 2026-9")
    supervisor.find("Added and withdrawn").selectRow(0)
    supervisor.click("Take back the selected row")
    dialogs.expect(reviewing("2X: Service charge $185.00 per meter"))
    supervisor.click("Review and save…")
    supervisor.wait_for("saved for every counter")
    assert bill_of({"code": "2X", "kwh": 0}, rates=rates(), day="2026-10-01").total == Decimal("185.00")


def test_the_sheets_and_the_review_are_saved_as_pdf(supervisor, dialogs, choose_file, tmp_path):
    def save_pdf(dialog):
        dialog.click("Save PDF…")
        dialog.click("Go back")

    choose_file(tmp_path / "review.pdf")
    supervisor.fill("Title", "Ordinance 2026-9")
    supervisor.type_figure("2A", "Service charge", "20")
    dialogs.expect(OTHERS_UNCHANGED, save_pdf)
    supervisor.click("Review and save…")
    (page,) = pdf_text((tmp_path / "review.pdf").read_bytes())
    assert all(text in page for text in ("Review of changes", "Ordinance 2026-9", "$18.50 $20.00"))
    assert "not a bill" not in page
    assert not rates().own

    choose_file(tmp_path / "sheets.pdf")
    supervisor.go_to(SHEETS)
    supervisor.fill("In force on", "1/1/2026")
    dialogs.expect("All of electric")
    supervisor.click("Save PDF…")
    text = " ".join(pdf_text((tmp_path / "sheets.pdf").read_bytes()))
    assert all(each in text for each in ("In force on January 1, 2026", "$0.04743 per kWh", "2NM"))
    assert "3A" not in text


@pytest.mark.parametrize(
    ("answer", "total"), [("Keep the office's", "$19.00"), ("Use the release's", "$18.50")]
)
def test_the_supervisor_chooses_between_two_copies_of_an_ordinance(
    open_window, qtbot, dialogs, answer, total
):
    write_duplicate_book()
    clerk = open_window()
    clerk.fill("Bill date", "11/15/2025")
    clerk.fill("Usage", "0")
    assert "The office's copy of Ordinance 2025-12 differs" in clerk.says()
    assert notices(clerk.window.session.bill, "rates_unavailable")
    supervisor = Supervisor(clerk, qtbot, SHEETS)
    dialogs.expect(reviewing("2A 2B: Service charge $18.50 $19.00", then=answer))
    supervisor.click("Show the differences…")
    supervisor.wait_for(" in use.")
    assert not supervisor.has("Show the differences…")
    assert "differs" not in clerk.says()
    assert clerk.total == total


def test_a_rider_entered_again_keeps_its_unit_and_rate(open_window, qtbot, dialogs):
    def add_2b(dialog):
        dialog.fill("Name", "Storm")
        tick_codes(dialog, "On the codes", "2B")
        dialog.click("Add the rider")

    enter(riders=(NewRider("Storm", "electric", ("2A",), "kwh", Decimal("-0.002")),))
    supervisor = Supervisor(open_window(), qtbot, ORDINANCE)
    supervisor.click("Codes and riders")
    dialogs.expect(add_2b)
    supervisor.click("Add a rider…")
    assert supervisor.table("Added and withdrawn")[0][2] == "Starts at −$0.002 per kWh, on 2A 2B"
