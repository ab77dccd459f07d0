"""Clashes, repairs, backups, fees and moving, in the real windows."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.gui.rates import tab_names
from bill_estimator.gui.rates.moving import offer_to_take_rates
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.storage.rates_folder.writing.changes import read_log
from bill_estimator.storage.rates_folder.writing.office_edits import set_fees
from bill_estimator.storage.settings import change_settings
from tests.gui.clerk import Hands
from tests.gui.rates.supervisor import remove
from tests.storage.share import Killed, Pc, book_name, mishaps, read_as_1_0
from tests.support import DPU, pdf_text

THIS_MONTH = date.today().replace(day=1)
FEES = "Deposits and fees list"


@pytest.fixture
def other(tmp_path):
    """Another supervisor's PC, on the same folder."""
    (folder := tmp_path / "share").mkdir()
    change_settings(rates_folder=str(folder))
    pc = Pc(folder, "other")
    pc.enact(2026, electric="20", gas="10")
    pc.store(THIS_MONTH, supply_small="0.1")
    return pc


@pytest.fixture
def open_tab(other, clerk, qtbot):
    def opened(tab):
        clerk.window.show_rates(tab)
        hands = Hands(clerk.find("Rates").window())
        qtbot.waitUntil(lambda: hands.window.tabs.currentWidget().can_save)
        return hands

    return opened


@pytest.fixture
def wait_for(qtbot):
    return lambda hands, text: qtbot.waitUntil(lambda: text in hands.says(), timeout=20_000)


@pytest.fixture
def meanwhile(other, clerk, qtbot):
    """Waits until the window has seen what the other PC saved."""
    return lambda: qtbot.waitUntil(lambda: clerk.window.link.office.files == other.read().office.files)


def deposit(amount):
    return Fee("Deposit", Decimal(amount), True)


def test_keeping_the_list_of_fees(other, open_tab, wait_for):
    hands = open_tab(tab_names.FEES)
    assert hands.table(FEES) == [["", "", "", ""]]
    hands.cell(FEES, 0, 0, "Deposit")
    hands.click("Save the list")
    assert "Row 1: Type its amount" in hands.says()
    hands.cell(FEES, 0, 0, "Deposit")
    hands.keys("150\n")
    hands.paste(FEES, 1, 0, "Name\tOne-time\tMonthly\r\nGuard light\t\t$9.50\r\nTap fee\t1,200\t\r\n")
    hands.click("Save the list")
    wait_for(hands, "Saved.")
    light, tap = Fee("Guard light", Decimal("9.50"), False), Fee("Tap fee", Decimal(1200), True)
    assert other.read().office.fees == {DPU: (deposit(150), light, tap)}
    hands.cell(FEES, 2, 0, "deposit")
    hands.click("Save the list")
    assert "in the list twice" in hands.says()
    hands.find(FEES).setCurrentCell(2, 0)
    hands.click("Remove the selected rows")
    hands.click("Save the list")
    wait_for(hands, "Saved.")
    assert other.read().office.fees == {DPU: (deposit(150), light)}


@pytest.mark.parametrize("rest", ["\n", ""], ids=["entered", "still in the cell"])
def test_a_value_changed_under_the_typing_is_shown_and_asked_about(
    other, open_tab, wait_for, meanwhile, dialogs, rest
):
    other.commit(set_fees(other.read().office, DPU, [deposit(100)]))
    meanwhile()
    hands = open_tab(tab_names.FEES)
    hands.find(FEES).setCurrentCell(0, 1)
    hands.keys(f"150{rest}")
    other.commit(set_fees(other.read().office, DPU, [deposit(125)]))
    meanwhile()
    hands.keys("" if rest else "\n")

    def go_back(dialog):
        assert dialog.table("Differences") == [
            ["Deposits and fees: Deposit", "$125.00 one-time", "$150.00 one-time"]
        ]
        assert f"changed by {read_log(other.folder)[0].account}" in dialog.says()
        dialog.keys("\n")

    dialogs.expect(go_back, lambda dialog: dialog.click("Replace with mine"))
    hands.click("Save the list")
    wait_for(hands, "Nothing was saved")
    assert (other.read().office.fees[DPU], hands.table(FEES)[0][1]) == ((deposit(125),), "150")
    hands.click("Save the list")
    wait_for(hands, "Saved.")
    assert other.read().office.fees[DPU] == (deposit(150),)


def test_another_supervisors_entry_does_not_move_what_is_undone(other, open_tab, wait_for, dialogs, qtbot):
    hands = open_tab(tab_names.LOG)
    qtbot.waitUntil(lambda: len(hands.table("Changes")) == 2)
    other.enact(2026, gas="11")
    qtbot.waitUntil(lambda: len(hands.table("Changes")) == 3)
    dialogs.expect("Undo it")
    hands.click("Undo this change")
    wait_for(hands, "Undone.")
    assert read_log(other.folder)[0].summary.startswith("Undo: Current charges")


@pytest.mark.parametrize(
    ("way", "answer", "is_back"),
    [
        ("Put back the last good copy", "Put it back", True),
        ("Accept the folder as it is…", "Accept it", False),
    ],
)
def test_a_loss_is_told_on_screen_and_on_paper_until_it_is_mended(
    other, clerk, open_tab, wait_for, dialogs, qtbot, tmp_path, way, answer, is_back
):
    clerk.keys("100")
    remove(qtbot, other.folder / book_name("electric", 2026))
    wait_for(clerk, "2026-electric.toml: it is missing")
    clerk.save_pdf(tmp_path / "a.pdf")
    assert "have gone missing" in pdf_text((tmp_path / "a.pdf").read_bytes())[0]
    assert clerk.total == "$30.00"
    hands = open_tab(tab_names.CHARGES)
    hands.click("Repair…")
    assert hands.table("What differs") == [
        [
            "Made-up ordinance of 2026, electric (2026-electric.toml)",
            "no such book",
            "takes effect January 1, 2026",
        ]
    ]
    dialogs.expect(answer)
    hands.click(way)
    wait_for(hands, "It is in the change log")
    assert "it is missing" not in clerk.says()
    assert (clerk.total == "$30.00") == is_back


def test_backing_up_and_restoring(
    other, clerk, open_tab, wait_for, meanwhile, dialogs, choose_file, tmp_path
):
    hands = open_tab(tab_names.REPAIR)
    assert "No rates are missing" in hands.says()
    choose_file(tmp_path / "a.rates-backup")
    hands.click("Back up…")
    wait_for(hands, "Backed up to")
    other.enact(2026, electric="25")
    meanwhile()

    def review(dialog):
        assert dialog.table("Differences") == [
            ["Made-up ordinance of 2026, electric: 2A Service charge rate", "25", "20"]
        ]
        dialog.click("Restore")

    dialogs.expect(review)
    hands.click("Restore a backup…")
    wait_for(hands, "Restored.")
    assert "rate = 20" in (other.folder / book_name("electric", 2026)).read_text()


@pytest.mark.parametrize(
    ("answer", "goes_on", "is_taken"),
    [("Take them along", True, True), ("Leave them behind", True, False), ("Go back", False, False)],
)
def test_the_offer_to_take_the_rates_along(other, clerk, dialogs, tmp_path, answer, goes_on, is_taken):
    (folder := tmp_path / "new").mkdir()
    dialogs.expect(lambda dialog: dialog.click(answer))
    assert offer_to_take_rates(clerk.window, clerk.window.link, folder) == goes_on
    assert (Pc(folder, "third").read().office.rates == other.read().office.rates) == is_taken
    if is_taken:
        assert offer_to_take_rates(clerk.window, clerk.window.link, folder)  # nothing is left to ask about


def test_a_folder_out_of_reach_is_not_moved_to_unasked(other, clerk, dialogs, tmp_path):
    dialogs.expect("Cancel")
    assert not offer_to_take_rates(clerk.window, clerk.window.link, tmp_path / "mistyped")
    assert "no such file or folder" in dialogs.seen[0]


def test_an_open_window_clears_up_after_a_killed_save(other, clerk, qtbot):
    with pytest.raises(Killed), mishaps(other.folder, kill_at=4):
        other.enact(2026, electric="21", gas="21")

    def old_counters_agree():
        old = read_as_1_0(other.folder)
        assert old is not None
        assert old.rates == clerk.window.link.office.rates

    qtbot.waitUntil(old_counters_agree, timeout=20_000)
    assert "rate = 10" in (other.folder / book_name("gas", 2026)).read_text()


def test_f1_opens_the_supervisors_page(open_tab):
    hands = open_tab(tab_names.FEES)
    hands.shortcut("F1")
    assert hands.find("Help").source().fileName() == "supervisor.md"
