"""Slips and second thoughts among an ordinance's prices, in the window. Every new figure is made up."""

import pytest

from bill_estimator.gui.rates.tab_names import ORDINANCE
from tests.gui.rates.supervisor import Supervisor, answering, reviewing

BLOCKS, SEASON = "Add or remove a block…", "Give a price a season…"


@pytest.fixture
def supervisor(clerk, qtbot):
    return Supervisor(clerk, qtbot, ORDINANCE)


def select(supervisor, schedule, label):
    supervisor.fill("Find", schedule)
    at = next(at for at, row in enumerate(supervisor.table("Figures")) if row[1].startswith(label))
    supervisor.find("Figures").setCurrentCell(at, 1)


def distribution(supervisor):
    """Now, New and Change."""
    return [row[3:] for row in supervisor.table("Figures") if row[1].startswith("Distribution")]


def in_january(price):
    def give(dialog):
        dialog.tick("January")
        dialog.fill("Price of block 1", price)
        dialog.click("Change the price")

    return give


def test_a_tenfold_slip_in_a_season_is_marked_in_the_table_and_the_review(supervisor, dialogs):
    supervisor.fill("Title", "Ordinance 2026-9")
    select(supervisor, "3A", "Distribution")
    dialogs.expect(
        in_january("5.10"),
        answering(electric="Unchanged", water="Unchanged", wastewater="Unchanged"),
        reviewing("One price changes by half", "(Jan) $0.4230 $5.10 +1,105.7% !", then="Go back"),
    )
    supervisor.click(SEASON)
    assert distribution(supervisor) == [["0.4230", "5.10", "+1,105.7%"], ["0.4230", "0.4230", ""]]
    supervisor.click("Review and save…")


def take_back(supervisor):
    supervisor.click("Codes and riders")
    supervisor.find("Added and withdrawn").selectRow(0)
    supervisor.click("Take back the selected row")
    supervisor.click("Prices")


def test_a_price_typed_before_a_season_is_back_when_that_is_taken_back(open_window, qtbot, dialogs):
    supervisor = Supervisor(open_window(), qtbot, ORDINANCE)
    supervisor.type_figure("3B", "Distribution", "0.4444")
    select(supervisor, "3B", "Distribution")
    dialogs.expect(in_january("0.5"))
    supervisor.click(SEASON)
    supervisor.type_figure("3B", "Distribution (Jan)", "0.51")
    supervisor.window.hide()

    supervisor = Supervisor(open_window(), qtbot, ORDINANCE)
    take_back(supervisor)
    supervisor.fill("Find", "3B")
    assert distribution(supervisor) == [["0.3700", "0.4444", "+20.1%"]]
