"""What a user's own folder held with release 1.2.0. The samples are never edited."""

import shutil
from datetime import UTC, date, datetime

import pytest

from bill_estimator.gui.rates import tab_names
from bill_estimator.rating.charges.current import unconfirmed_slips
from bill_estimator.storage import first_day, recent
from bill_estimator.storage.rates_folder.reading.folder import fetch, this_pcs_office
from bill_estimator.storage.rates_folder.writing.cut_short import save_cut_short
from bill_estimator.storage.settings import Settings, load_settings
from tests.gui.rates.supervisor import Supervisor
from tests.support import SAMPLES


@pytest.fixture(autouse=True)
def stored(home, monkeypatch):
    shutil.copytree(SAMPLES / "release-1.2" / "home", home)
    monkeypatch.setattr(recent, "DAYS_KEPT", 36_500)


def test_settings_marks_confirmations_and_a_save_cut_short(home):
    assert load_settings()[0] == Settings(theme="dark", rates_folder=None)
    assert first_day.marks() == {"folder": first_day.DISMISSED, "check": first_day.DONE}
    rates = this_pcs_office().office.rates
    assert (len(rates.stored), unconfirmed_slips(rates)) == (1, [])
    assert save_cut_short(r"\\server\rates", fetch(home / "rates")) == "Current charges for November 2025"


def test_a_recent_estimate_and_unsaved_rates(open_window, dialogs, qtbot):
    ((_, kept),) = recent.recent_estimates(datetime.now(UTC))
    assert (kept.about, kept.total, kept.handed_over) == ("Home, Inside city, 1,200 kWh", "$302.01", True)
    clerk = open_window()
    dialogs.expect(lambda listed: listed.keys("sample\n"))
    clerk.click("Recent")
    assert clerk.total == "$302.01"
    assert "as quoted on December 24, 2026" in clerk.says()
    rates = Supervisor(clerk, qtbot, tab_names.FEES)
    assert rates.table("Deposits and fees list")[0][:2] == ["Deposit", "150"]
    rates.go_to(tab_names.CHARGES)
    assert rates.charge("Small general supply", date(2025, 11, 1))[0] == "0.095"
