"""An office whose provider is its own: the made-up town."""

from datetime import date

import pytest

from bill_estimator.gui.rates import tab_names
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.settings import change_settings
from tests.gui.rates.supervisor import GRID, Supervisor, remove
from tests.support import DPU
from tests.towns import ORANGEBURGS, TOWN, write_town


@pytest.fixture
def town(open_window):
    write_town()
    change_settings(provider=TOWN)
    return open_window()


def office():
    return read_office(local_rates_folder()).office


def test_it_opens_on_the_town_and_asks_only_for_the_towns_charges(town, qtbot):
    assert "Not set: Power cost, Sales tax." in town.says()
    town.keys("1000")
    assert f"Not set for {date.today():%B %Y}: Power cost." in town.says()
    assert not [word for word in (*ORANGEBURGS, "supply") if word in town.says()]
    rates = Supervisor(town, qtbot)
    assert "Small general supply" not in [row[0] for row in rates.table(GRID)]
    rates.keys("0.06\n")
    rates.click("Save")
    rates.wait_for("Saved.")
    assert "Not set" not in town.says()
    assert town.total.startswith("$")


def test_its_fees_and_providers_go_into_a_backup_and_come_out_elsewhere(
    town, qtbot, choose_file, tmp_path, dialogs, open_window
):
    rates = Supervisor(town, qtbot, tab_names.FEES)
    rates.paste("Deposits and fees list", 0, 0, "Deposit\t75")
    rates.click("Save the list")
    rates.wait_for("Saved.")
    rates.go_to(tab_names.REPAIR)
    choose_file(tmp_path / "a.rates-backup")
    rates.click("Back up…")
    rates.wait_for("Backed up")

    (share := tmp_path / "share").mkdir()
    change_settings(rates_folder=str(share))
    other = open_window()
    assert other.window.session.draft.provider == DPU
    rates = Supervisor(other, qtbot, tab_names.REPAIR)
    dialogs.expect(lambda question: question.click("Restore"))
    rates.click("Restore a backup…")
    rates.wait_for("Restored.")
    assert other.window.session.draft.provider == TOWN
    assert list(read_office(share).office.fees) == [TOWN]


def test_a_letterhead_typed_before_the_provider_is_chosen_is_that_providers(open_window, dialogs):
    write_town()

    def settle_in(settings):
        settings.fill("Office name", "Made-up Town Hall")
        settings.choose("Usual provider", "Town of")
        settings.click("Save")

    dialogs.expect(settle_in)
    (clerk := open_window()).menu("Settings…")
    assert (office().letterhead(TOWN).name, office().letterhead(DPU).name) == ("Made-up Town Hall", "")
    assert not clerk.has("Add the letterhead")


def test_a_providers_file_that_goes_missing_is_a_loss_and_the_town_goes_on(town, qtbot):
    remove(qtbot, local_rates_folder() / "providers.toml")
    qtbot.waitUntil(lambda: "providers.toml: it is missing" in town.says())
    assert town.window.session.draft.provider == TOWN


def test_a_folder_without_the_town_leaves_its_estimate_in_recent(town, qtbot, dialogs, tmp_path, home):
    town.keys("1000")
    Supervisor(town, qtbot, tab_names.FEES)
    (share := tmp_path / "share").mkdir()
    dialogs.expect(
        lambda settings: (settings.fill("Rates folder", share), settings.click("Save")),
        lambda question: question.click("Leave them behind"),
    )
    town.menu("Settings…")
    assert town.window.session.draft.provider == DPU
    dialogs.expect(lambda recent: recent.keys("\n"), "OK")
    town.click("Recent")
    assert "its provider is not in this rates folder" in dialogs.seen[-1]
