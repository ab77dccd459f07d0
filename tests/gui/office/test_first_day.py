"""The list on the empty bill, and the strip of missing charges. Every figure is made up."""

from datetime import date

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QScrollArea

from bill_estimator.gui.first_day.steps import steps
from bill_estimator.gui.rates import tab_names
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading import folder as reading
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit, this_account
from bill_estimator.storage.rates_folder.writing.office_edits import confirm_book
from bill_estimator.storage.settings import change_settings
from tests.support import DPU, HOME_CHARGES, store_charges

MONTHS_CHARGES = {**HOME_CHARGES, "supply_medium": "0.09"}
NOVEMBER = date(2025, 11, 1)


def due(day, provider=DPU):
    office = read_office(local_rates_folder()).office
    return [
        each for each in steps(office, provider, day, is_shared=True, is_checked=True) if not each.is_done
    ]


def to_do(clerk):
    names = (each.accessibleName() for each in clerk.visible())
    return [name.removeprefix("Dismiss: ") for name in names if name.startswith("Dismiss: ")]


def test_the_charges_fall_due_each_month_and_the_tax_only_when_it_has_lapsed():
    assert due(NOVEMBER)[0].title == "Set November's charges and the sales tax"
    store_charges(MONTHS_CHARGES, NOVEMBER)
    assert (due(NOVEMBER)[0].title, due(NOVEMBER)[0].why) == ("Set the sales tax", "Not set: Sales tax.")
    store_charges({"sales_tax_percent": "7"}, NOVEMBER)
    assert [each.key for each in due(date(2025, 11, 30))] == ["letterhead"]
    december = due(date(2025, 12, 1))[0]
    assert (december.key, december.title) == ("charges 2025-12", "Set December's charges")


def test_the_ordinance_falls_due_on_the_day_after_its_last():
    def ordinance(day):
        return [(each.key, each.where) for each in due(day) if each.key.startswith("ordinance")]

    assert ordinance(date(2026, 9, 30)) == []
    assert ordinance(date(2026, 10, 1)) == [("ordinance 2026-09-30", "sheets")]
    office = read_office(local_rates_folder()).office
    book = office.rates.by_code(DPU, NOVEMBER)["2A"].book
    commit(local_rates_folder(), confirm_book(office, book, date(2027, 9, 30)))
    assert ordinance(date(2026, 10, 1)) == []
    assert ordinance(date(2027, 10, 1)) == [("ordinance 2027-09-30", "sheets")]


def test_each_item_opens_its_place_and_ticks_itself_off(clerk, qtbot, dialogs, tmp_path):
    charges, *_, letterhead, folder, check = to_do(clerk)
    assert (letterhead, check) == ("Add the letterhead", "Check a month of real bills")
    clerk.click(charges)
    rates = clerk.find("Rates").window()
    assert rates.tabs.currentIndex() == tab_names.CHARGES
    rates.close()
    store_charges({**MONTHS_CHARGES, "sales_tax_percent": "7"})
    qtbot.waitUntil(lambda: charges not in to_do(clerk))

    dialogs.expect(lambda settings: (settings.keys("Made-up Office"), settings.click("Save")))
    clerk.click(letterhead)
    assert letterhead not in to_do(clerk)
    assert letterhead in clerk.says()

    (share := tmp_path / "share").mkdir()
    dialogs.expect(
        lambda settings: (settings.keys(str(share)), settings.click("Save")),
        lambda question: question.click("Take them along"),
    )
    clerk.click(folder)
    clerk.window._check_window.checked.emit()
    assert not {charges, letterhead, folder, check} & set(to_do(clerk))


@pytest.mark.parametrize("size", [(1024, 700), (900, 450)], ids=str)
def test_the_list_needs_no_scrolling_sideways(clerk, size):
    clerk.window.resize(*size)
    card = clerk.window.first_day
    (area,) = [each for each in clerk.visible(QScrollArea) if each.isAncestorOf(card)]
    assert area.horizontalScrollBar().maximum() == 0


def test_dismissed_items_stay_away_and_the_list_goes_with_the_last(clerk, open_window):
    for title in to_do(clerk):
        assert "Getting the office ready" in clerk.says()
        clerk.click(f"Dismiss: {title}")
    for each in (clerk, open_window()):
        assert not each.window.first_day.isVisible()


def test_the_list_gives_way_to_a_bill_and_the_strip_names_only_what_that_needs(clerk):
    assert "Not set for" not in clerk.says()
    clerk.keys("1200")
    assert to_do(clerk) == []
    strip = clerk.says()
    assert f"Not set for {date.today():%B %Y}: Small general supply." in strip


def test_a_clerk_who_cannot_write_there_is_told_whom_to_ask(open_window, qtbot, tmp_path, monkeypatch):
    (share := tmp_path / "share").mkdir()
    store_charges({"dimp": "0.02"}, folder=share)
    change_settings(rates_folder=str(share))
    monkeypatch.setattr(reading, "why_read_only", lambda _: "No permission.")
    clerk = open_window()
    qtbot.waitUntil(
        lambda: f"Ask your supervisor (the last change was made by {this_account()})" in clerk.says()
    )


@pytest.mark.parametrize("has_copy", [True, False])
def test_a_pc_whose_settings_were_cut_short_prices_rightly_or_says_so(
    open_window, dialogs, home, tmp_path, has_copy
):
    (share := tmp_path / "share").mkdir()
    store_charges(HOME_CHARGES, NOVEMBER, share)
    store_charges({**HOME_CHARGES, "supply_small": "0.07", "sales_tax_percent": "6"}, NOVEMBER)
    change_settings(rates_folder=str(share))
    (home / "settings.json").write_text("{")
    if not has_copy:
        (home / "settings-last-good.json").unlink()
    clerk = open_window()
    clerk.household(charges=False)
    if not has_copy:
        clerk.menu("Copy as text")
        assert "may not be the office's current rates" in " ".join(QGuiApplication.clipboard().text().split())
        dialogs.expect(lambda settings: (settings.keys(str(share)), settings.click("Save")))
        clerk.click("Choose the folder…")
    assert clerk.total == "$302.01"
    assert "cannot tell which rates folder" not in clerk.says()
