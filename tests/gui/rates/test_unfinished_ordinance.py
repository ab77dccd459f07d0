"""An ordinance that is entered over two days. Every figure is made up."""

from datetime import date

import pytest

from bill_estimator.gui.first_day.steps import steps
from bill_estimator.gui.rates.tab_names import LOG, ORDINANCE
from bill_estimator.storage.rates_folder.writing import changes
from tests.gui.rates.supervisor import Supervisor, answering, reviewing
from tests.support import DPU
from tests.tariff.ordinances import TITLE, office


@pytest.fixture
def supervisor(open_window, qtbot, dialogs):
    """Has entered electric, and comes back for gas."""
    first = Supervisor(open_window(), qtbot, ORDINANCE)
    first.fill("Title", TITLE)
    first.type_figure("2A", "Service charge", "18.92")
    others = answering(gas="Not yet", water="Unchanged", wastewater="Unchanged")
    dialogs.expect(others, reviewing("$0.42", "Gas is not yet entered"))
    first.click("Review and save…")
    first.wait_for("is saved")
    return Supervisor(open_window(), qtbot, ORDINANCE)


def enter_gas(supervisor, dialogs, *expected):
    supervisor.type_figure("3A", "Service charge", "14")
    dialogs.expect(reviewing(*expected))
    supervisor.click("Review and save…")
    supervisor.wait_for("is saved")


def test_next_ordinance_opens_on_it_and_takes_the_gas(supervisor, dialogs):
    step = steps(office(), DPU, date(2026, 12, 1), is_shared=True, is_checked=True)[1]
    assert (step.title, step.where) == (f"Enter gas in {TITLE}", "ordinance")
    assert supervisor.find("Title").text() == TITLE
    enter_gas(supervisor, dialogs)
    assert not any(book.not_entered for book in office().rates.books)


@pytest.mark.parametrize("is_own", [True, False])
def test_an_undo_that_a_correction_blocks_says_whose_it_was(supervisor, dialogs, qtbot, monkeypatch, is_own):
    supervisor.choose("Ordinance", f"Correct {TITLE}")
    supervisor.type_figure("2A", "Service charge", "19")
    enter_gas(supervisor, dialogs)
    supervisor.go_to(LOG)
    qtbot.waitUntil(lambda: len(supervisor.table("Changes")) == 2)
    supervisor.find("Changes").setCurrentCell(1, 0)
    if not is_own:
        monkeypatch.setattr(changes.getpass, "getuser", lambda: "another")
        dialogs.expect("Undo it", lambda conflict: conflict.click("Go back"))
    supervisor.click("Undo this change")
    if is_own:
        assert f"You have changed that ordinance since, in “Corrected {TITLE}" in supervisor.says()
    else:
        supervisor.wait_for("Nothing was saved")
        assert dialogs.seen[-1] == "Changed by someone else"
