"""Undo and Redo, for the whole estimate."""

import pytest
from PySide6.QtWidgets import QLineEdit

from tests.support import HOME_CHARGES, store_charges

GRID = "Usage by month"
NO_TOTAL = "No total yet"


def shown(clerk):
    """The total, the bill and the year."""
    clerk.view("Year")
    year = clerk.table(GRID)
    clerk.view("Bill")
    return clerk.total, [each.code for each in clerk.window.session.outcome.estimate.services], year


def typing(clerk, *_):
    clerk.shortcut("Ctrl+1")
    clerk.keys("900")


def change_of_type(clerk, *_):
    clerk.shortcut("Ctrl+2")
    clerk.choose("Service type", "Small business")


def paste(clerk, *_):
    clerk.view("Year")
    clerk.paste(GRID, 0, 1, "700\n800\n900")


def fill_the_year(clerk, *_):
    clerk.view("Year")
    clerk.find(GRID).setCurrentCell(5, 1)
    clerk.click("Fill the year from the selected month")


def starting_point(clerk, dialogs, _):
    dialogs.expect("Replace everything")
    clerk.choose("Start from", "Typical home")


def usage_file(clerk, dialogs, folder):
    def use(dialog):
        while not dialog.has("Fill the year"):
            pass
        dialog.click("Fill the year")

    path = folder / "usage.csv"
    path.write_text("Month,kWh\n" + "".join(f"2025-{month:02},{month}00\n" for month in range(1, 13)))
    dialogs.expect(use)
    clerk.window.import_usage(path)


def removal(clerk, *_):
    clerk.click("Septic tank")


def change_of_kind(clerk, *_):
    clerk.click("Apartments")


@pytest.mark.parametrize(
    "change",
    [typing, change_of_type, paste, fill_the_year, starting_point, usage_file, removal, change_of_kind],
)
def test_one_undo_takes_back_one_change_and_redo_repeats_it(clerk, dialogs, tmp_path, change):
    clerk.household()
    clerk.view("Year")
    clerk.cell(GRID, 5, 1, "2000")
    before = shown(clerk)
    change(clerk, dialogs, tmp_path)
    after = shown(clerk)
    assert after != before
    clerk.shortcut("Ctrl+Z")
    assert shown(clerk) == before
    clerk.menu("Redo")
    assert shown(clerk) == after


def test_undo_goes_to_the_box_and_a_retyped_figure_comes_back(clerk):
    clerk.code("2E")
    clerk.keys("42000\t180")
    clerk.fill("Demand", "18")
    clerk.shortcut("Ctrl+3")
    clerk.shortcut("Ctrl+Z")
    box = clerk.window.focusWidget()
    assert (box.accessibleName(), box.selectedText()) == ("Electric, Demand", "180")


def test_undo_shows_the_second_service_that_it_changed(clerk):
    clerk.keys("1200")
    clerk.choose("Another meter", "Electric")
    clerk.keys("50")
    clerk.fill("Usage", "7")
    clerk.shortcut("Ctrl+Z")
    assert clerk.find("Usage").text() == "50"


def test_a_cell_that_is_still_being_typed_in_is_undone_first(clerk):
    clerk.household()
    clerk.view("Year")
    before = clerk.table(GRID)[1][1], clerk.total
    clerk.find(GRID).setFocus()
    clerk.find(GRID).setCurrentCell(1, 1)
    clerk.keys("77")
    clerk.shortcut("Ctrl+Z")
    assert (clerk.table(GRID)[1][1], clerk.total) == before


def test_undo_straight_after_new_brings_back_the_estimate_and_its_file(clerk, choose_file, tmp_path):
    clerk.household()
    choose_file(tmp_path / "Sample.estimate")
    for keys in ("Ctrl+S", "Ctrl+N", "Ctrl+N"):
        clerk.shortcut(keys)
    assert clerk.total == NO_TOTAL
    clerk.shortcut("Ctrl+Z")
    assert (clerk.total, clerk.window.windowTitle()) == ("$302.01", "Sample – Bill Estimator")


def test_once_the_next_customer_is_begun_nothing_of_the_last_returns(clerk):
    clerk.household()
    clerk.click("Customer name and address")
    clerk.keys("Sample Customer")
    clerk.fill("Name", "")
    clerk.shortcut("Ctrl+N")
    clerk.keys("5")
    clerk.click("Customer name and address")
    for keys in ["Ctrl+Z"] * 5:
        clerk.shortcut(keys)
    for box in clerk.window.findChildren(QLineEdit):
        box.undo()  # as its right-click menu does
    filled = [box.accessibleName() for box in clerk.window.findChildren(QLineEdit) if box.text()]
    assert sorted(filled) == ["Bill date", "Water, Tap size"]


def test_undoing_a_change_to_a_saved_estimate_restores_its_quote(open_window, choose_file, tmp_path):
    store_charges(HOME_CHARGES)
    clerk = open_window()
    clerk.keys("1200")
    choose_file(tmp_path / "a.estimate")
    for keys in ("Ctrl+S", "Ctrl+O"):
        clerk.shortcut(keys)
    clerk.fill("Electric, Usage", "900")
    assert "as quoted" not in clerk.says()
    clerk.shortcut("Ctrl+Z")
    assert "as quoted" in clerk.says()
    assert "(changed)" not in clerk.window.windowTitle()


def test_undoing_new_brings_back_the_same_comparison(clerk):
    def compared():
        clerk.view("Questions")
        return clerk.window.results.page.document()

    clerk.household()
    compared()
    clerk.keys("302.01\n210")
    before = compared()
    for keys in ("Ctrl+N", "Ctrl+Z"):
        clerk.shortcut(keys)
    assert compared() == before
