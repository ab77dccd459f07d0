import json
import shutil
import threading
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

from bill_estimator.gui.state import office_link
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.settings import change_settings, load_settings
from tests.gui.rates.supervisor import Supervisor, answering, remove, reviewing
from tests.support import HOME_CHARGES, PRIVATE, pdf_text, python, store_charges

CHARGES = "Current charges"
THIS_MONTH = date.today().replace(day=1)

SECOND_COUNTER = """
import sys, time
from PySide6.QtWidgets import QApplication
from bill_estimator.commands.window import open_window
from tests.gui.clerk import Clerk

application = QApplication([])
clerk = Clerk(open_window())
clerk.keys("1200")
print(clerk.total, flush=True)
deadline = time.monotonic() + 90
while clerk.total != sys.argv[1] and time.monotonic() < deadline:
    application.processEvents()
    time.sleep(0.02)
print(clerk.total, flush=True)
clerk.fill("Bill date", "9/30/2026")
clerk.fill("Small general supply", "0.095")
print(clerk.total, flush=True)
"""


@pytest.fixture
def share(tmp_path):
    (folder := tmp_path / "share").mkdir()
    change_settings(rates_folder=str(folder))
    return folder


@pytest.fixture
def supervisor(share, clerk, qtbot):
    return Supervisor(clerk, qtbot)


def wait_for(qtbot, hands, text):
    qtbot.waitUntil(lambda: text in hands.says(), timeout=20_000)


def stored(share):
    return {
        name: str(value) for name, value in read_office(share).office.rates.stored.get(THIS_MONTH, {}).items()
    }


def test_first_start_says_what_is_not_set_and_leads_to_the_grid(share, clerk, qtbot):
    assert "Small general supply, Medium general supply, Gas supply" in clerk.says()
    clerk.keys("1200")
    clerk.click("Set the charges…")
    supervisor = Supervisor(clerk, qtbot)
    supervisor.keys("9.5¢\n.09\n$0.80\n.02\n")
    supervisor.click("Save")
    wait_for(qtbot, supervisor, "Saved.")
    assert stored(share) == {**HOME_CHARGES, "gas_supply": "0.8", "supply_medium": "0.09"}
    assert not clerk.has("Set the charges…")


def test_a_second_running_counter_rates_with_the_next_ordinance(share, supervisor, qtbot, dialogs, tmp_path):
    (other := tmp_path / "other").mkdir()
    (other / "settings.json").write_text(json.dumps({"version": 1, "rates_folder": str(share)}))
    with python("-c", SECOND_COUNTER, "$191.29", wait=False, BILL_ESTIMATOR_HOME=str(other)) as counter:
        assert counter.stdout.readline() == "No total yet\n"
        supervisor.type_charge("Small general supply", THIS_MONTH, "0.10")
        supervisor.click("Save")
        wait_for(qtbot, supervisor, "Saved.")
        supervisor.window.tabs.setCurrentIndex(2)
        supervisor.fill("Title", "Made-up ordinance")
        supervisor.fill("Find", "2A")
        supervisor.find("Figures").selectAll()
        supervisor.fill("Percentage", "2%")
        supervisor.click("Raise the selected rows")
        supervisor.cell("Figures", 0, 4, "20")
        dialogs.expect(
            answering(gas="Unchanged", water="Unchanged", wastewater="Unchanged"),
            reviewing("2A 2B: Service charge $18.50 $20.00 +$1.50 +8.1%", "$2.48"),
        )
        supervisor.click("Review and save…")
        wait_for(qtbot, supervisor, "saved for every counter")
        totals = counter.communicate()[0].split()
    assert totals == ["$191.29", "$182.79"]


def test_a_value_typed_on_an_estimate_is_stored_in_one_step(share, clerk, qtbot):
    clerk.keys("1200")
    clerk.fill("Small general supply", "0.095")
    clerk.click("Store Small general supply")
    wait_for(qtbot, clerk, "Stored for the office")
    assert stored(share) == {"supply_small": "0.095"}
    assert clerk.total == "$182.79"
    assert not clerk.has("Small general supply")


def test_reading_a_sheet_confirming_its_book_and_undoing_that(clerk, supervisor, qtbot, dialogs):
    clerk.household("12/20/2026")
    supervisor.window.tabs.setCurrentIndex(1)
    supervisor.fill("In force on", "1/1/2024")
    assert "$0.04518 per kWh" in supervisor.says()
    supervisor.fill("In force on", "1/1/2026")
    sheets = supervisor.find("Schedules")
    for row in reversed(range(sheets.count())):
        sheets.setCurrentRow(row)
        assert sheets.item(row).text()[:20] in supervisor.says()
    supervisor.fill("Still in force through", "12/31/2026")
    dialogs.expect("Confirm", "Undo it")
    supervisor.click("Confirm")
    wait_for(qtbot, supervisor, "Confirmed.")
    assert "Newer ones may apply" not in clerk.says()
    supervisor.window.tabs.setCurrentIndex(3)
    qtbot.waitUntil(lambda: bool(supervisor.table("Changes")))
    assert supervisor.table("Old and new values") == [
        ["Confirmed through", "September 30, 2026", "December 31, 2026"]
    ]
    supervisor.click("Undo this change")
    wait_for(qtbot, clerk, "Newer ones may apply")


def test_without_write_access_the_window_is_read_only_and_says_why(share, clerk, qtbot, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "touch", refuse)  # permissions themselves do not bind an administrator
    supervisor = Supervisor(clerk, qtbot)
    supervisor.paste(CHARGES, *supervisor.place_of("Small general supply", THIS_MONTH), "0.095")
    assert "no permission to write in" in supervisor.says()
    assert not supervisor.find("Save").isEnabled()
    assert supervisor.charge("Small general supply", THIS_MONTH)[0] == ""


@pytest.mark.parametrize("trouble", ["missing", "hanging", "broken"])
def test_trouble_with_the_share_is_told_on_screen_and_on_the_sheet(
    share, open_window, qtbot, monkeypatch, tmp_path, trouble
):
    store_charges(HOME_CHARGES, folder=share)
    monkeypatch.setattr(office_link, "PATIENCE_SECONDS", 0.2)
    clerk, answer, fetch = open_window(), threading.Event(), office_link.fetch
    shutil.copytree(share, tmp_path / "copy")
    if trouble == "missing":
        remove(qtbot, share)
    elif trouble == "broken":
        (share / "current-charges.toml").write_text("[2026")
    else:
        monkeypatch.setattr(office_link, "fetch", lambda folder: answer.wait() and fetch(folder))
    wait_for(qtbot, clerk, "The last good copy")
    clerk.keys("1200")
    assert clerk.total == "$182.79"
    clerk.save_pdf(tmp_path / "a.pdf")
    assert "last good copy" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]
    shutil.copytree(tmp_path / "copy", share, dirs_exist_ok=True)
    answer.set()
    qtbot.waitUntil(lambda: "last good copy" not in clerk.says())


def test_the_letterhead_is_the_providers_own(share, clerk, qtbot, dialogs, choose_file, tmp_path):
    logo = QImage(900, 300, QImage.Format.Format_RGB32)
    logo.fill(0)
    logo.save(str(tmp_path / "logo.png"))
    choose_file(tmp_path / "logo.png")

    def fill_in(dialog):
        dialog.fill("Office name", "Sample <i>Office</i>")
        dialog.click("Choose a logo")
        dialog.choose("Theme", "Light")
        dialog.click("Save")

    dialogs.expect(fill_in)
    clerk.menu("Settings…")
    clerk.household()
    clerk.save_pdf(tmp_path / "a.pdf")
    assert "Sample <i>Office</i>" in pdf_text(data := (tmp_path / "a.pdf").read_bytes())[0]
    assert b"/Image" in data
    assert load_settings()[0].theme == "light"
    clerk.window.use_provider(PRIVATE)
    clerk.save_pdf(tmp_path / "b.pdf")
    text = pdf_text((tmp_path / "b.pdf").read_bytes())[0]
    assert "Private sewer utility" in text
    assert "Sample" not in text
    assert "Orangeburg" not in text


def test_a_letterhead_typed_with_a_new_folder_is_saved_in_it(clerk, dialogs, tmp_path):
    def fill_in(dialog):
        dialog.fill("Office name", "Sample Office")
        dialog.fill("Rates folder", tmp_path)
        dialog.click("Save")

    dialogs.expect(fill_in)
    clerk.menu("Settings…")
    assert "Sample Office" in (tmp_path / "letterhead.toml").read_text()


def test_an_offices_starting_point_keeps_no_customer(share, clerk, qtbot, dialogs):
    clerk.household()
    clerk.click("Customer name and address")
    clerk.keys("Sample Customer")
    dialogs.expect(lambda dialog: dialog.keys("All four\n"))
    clerk.menu("Save as a starting point…")
    wait_for(qtbot, clerk, "Starting point saved")
    assert "Sample" not in (share / "starting-points.toml").read_text()
    clerk.click("New")
    clerk.choose("Start from", "All four")
    assert clerk.window.session.bill.priced_so_far == Decimal("151.11")
    dialogs.expect(lambda dialog: dialog.window.accept())
    clerk.menu("Remove a starting point…")
    qtbot.waitUntil(lambda: clerk.find("Start from").count() == 1)
