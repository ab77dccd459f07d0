"""Windows gives notice with `commitDataRequest`, and then closes every window. Every figure is made up."""

import json
from datetime import date
from decimal import Decimal

import pytest
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.rates import tab_names
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit
from bill_estimator.storage.rates_folder.writing.office_edits import set_fees
from tests.gui.clerk import Hands
from tests.gui.rates.supervisor import GRID, Supervisor
from tests.storage.share import Killed, mishaps
from tests.support import DPU, python, store_charges

SUPPLY = "Small general supply"
THIS_MONTH = date.today().replace(day=1)


def sign_out(clerk):
    QApplication.instance().commitDataRequest.emit(None)
    assert clerk.window.close()


@pytest.fixture
def sign_in(open_window):
    def signed_in():
        clerk = open_window()
        clerk.window.files.recover()
        clerk.window.recover_rates()
        return clerk

    return signed_in


def test_the_last_keystroke_survives_and_nothing_is_asked(clerk, sign_in, choose_file, tmp_path):
    choose_file(tmp_path / "a.estimate")
    clerk.menu("Save")
    clerk.household()
    sign_out(clerk)
    for _ in range(2):
        again = sign_in()
        assert again.total == "$302.01"
        assert "This is what was being typed" in again.says()
        sign_out(again)


def test_a_real_quit_keeps_the_typing(home):
    script = """
from PySide6.QtCore import QTimer
from bill_estimator.commands.qt import start_qt
from bill_estimator.commands.window import open_window
application = start_qt()
window = open_window()
window.session.draft.name = "Ames"
window.session.refill()
QTimer.singleShot(0, lambda: (application.commitDataRequest.emit(None), application.quit()))
application.exec()
"""
    assert python("-c", script).returncode == 0
    (kept,) = (home / "unsaved").glob("*.json")
    assert json.loads(kept.read_text())["form"]["name"] == "Ames"


def test_after_a_sign_out_that_was_called_off_closing_is_as_usual(clerk, sign_in):
    QApplication.instance().commitDataRequest.emit(None)
    clerk.household()
    assert clerk.window.close()
    assert sign_in().window.session.outcome.is_empty


def test_a_customer_who_has_their_printout_is_not_on_screen_next_morning(clerk, sign_in):
    clerk.household()
    clerk.menu("Copy as text")
    sign_out(clerk)
    assert sign_in().window.session.outcome.is_empty


def test_unsaved_charges_and_fees_come_back(clerk, sign_in, qtbot):
    rates = Supervisor(clerk, qtbot, tab_names.FEES)
    rates.cell("Deposits and fees list", 0, 0, "Deposit")
    rates.go_to(tab_names.CHARGES)
    rates.type_charge("Gas supply", THIS_MONTH, "0.80")
    rates.find(GRID).setCurrentCell(*rates.place_of(SUPPLY, THIS_MONTH))
    rates.keys("0.095")  # the cell is still open
    sign_out(clerk)
    store_charges({"gas_supply": "0.75"})
    office = read_office(local_rates_folder()).office
    commit(local_rates_folder(), set_fees(office, DPU, [Fee("Connection", Decimal(25), one_time=True)]))

    again = sign_in()
    said = Hands(again.find("Rates").window()).says()
    assert "Typed before the program last closed, and not saved: 2 values" in said
    assert "Someone has since changed 1 value" in said
    rates = Supervisor(again, qtbot, tab_names.FEES)
    assert [row[0] for row in rates.table("Deposits and fees list")] == ["Connection", "Deposit", ""]
    rates.go_to(tab_names.CHARGES)
    assert rates.charge(SUPPLY, THIS_MONTH) == ("0.095", "0.095, once saved")


@pytest.mark.parametrize("saves", [True, False])
def test_charges_that_were_saved_or_discarded_do_not_come_back(clerk, sign_in, qtbot, dialogs, saves):
    rates = Supervisor(clerk, qtbot)
    rates.type_charge(SUPPLY, THIS_MONTH, "0.095")
    if saves:
        rates.click("Save")
        rates.wait_for("Saved.")
    else:
        dialogs.expect("Discard them")
        rates.window.close()
    sign_out(clerk)
    assert not sign_in().has("Rates")


def test_a_supervisor_is_told_once_of_a_save_that_was_cut_short(sign_in):
    store_charges({"dimp": "0.02"})
    with pytest.raises(Killed), mishaps(local_rates_folder(), kill_at=3):
        store_charges({"dimp": "0.03"})
    clerk = sign_in()
    assert "cut short and did not happen: “Current charges for" in clerk.says()
    clerk.click("New")
    clerk.click("OK")
    assert "cut short" not in clerk.says() + sign_in().says()
