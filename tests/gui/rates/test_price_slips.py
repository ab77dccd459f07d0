"""Slips and second thoughts among an ordinance's prices, in the window. Every new figure is made up."""

from decimal import Decimal

import pytest

from bill_estimator.gui.rates.tab_names import LOG, ORDINANCE
from bill_estimator.tariff.ordinance.additions import PERCENT, NewRider
from tests.gui.rates.supervisor import Supervisor, answering, reviewing, tick_codes
from tests.tariff.ordinances import enter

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


def raise_all(supervisor, percent):
    supervisor.find("Figures").selectAll()
    supervisor.fill("Percentage", percent)
    supervisor.click("Raise the selected rows")


def add_a_third_block(dialog):
    dialog.click("Add a block")
    dialog.keys("1500\t")
    dialog.fill("Price of block 3", "0.035")
    dialog.click("Change the price")


def test_a_rise_is_corrected_from_the_old_prices_and_leaves_a_new_blocks_own(supervisor, dialogs):
    select(supervisor, "2A", "Distribution")
    raise_all(supervisor, "4")
    dialogs.expect(add_a_third_block)
    supervisor.click(BLOCKS)
    for percent in ("6", "5"):
        raise_all(supervisor, percent)
    assert [row[4] for row in supervisor.table("Figures")] == ["19.43", "0.04980", "0.03985", "0.035"]
    assert "typed for a new block, season or rider were not raised" in supervisor.says()
    take_back(supervisor)
    assert [row[1] for row in distribution(supervisor)] == ["0.04980", "0.03985"]


def test_a_rise_after_a_season_reaches_the_other_months(supervisor, dialogs):
    select(supervisor, "3A", "Distribution")
    dialogs.expect(in_january("0.51"))
    supervisor.click(SEASON)
    raise_all(supervisor, "10")
    assert [row[1] for row in distribution(supervisor)] == ["0.51", "0.4653"]


def test_a_rise_leaves_a_percentage(open_window, qtbot):
    enter(riders=(NewRider("Franchise fee", "electric", ("2A",), PERCENT, Decimal(3)),))
    supervisor = Supervisor(open_window(), qtbot, ORDINANCE)
    raise_all(supervisor, "5")
    rows = supervisor.table("Figures")
    assert (rows[0][4], [row[4] for row in rows if row[2] == "%"]) == ("19.43", ["3"])
    assert "Percentages were not raised" in supervisor.says()


@pytest.mark.parametrize(
    ("schedule", "label", "link", "why"),
    [
        ("4A", "Commodity", BLOCKS, "Commodity may be replaced by a current charge"),
        ("2A", "Service charge", BLOCKS, "Service charge does not go by use"),
        ("4A", "Service charge", SEASON, "cannot be given a season"),
        ("2L", "Lamp", BLOCKS, "cannot be given blocks"),
    ],
)
def test_a_price_that_cannot_be_reshaped_says_why_and_opens_no_other(supervisor, schedule, label, link, why):
    select(supervisor, schedule, label)
    supervisor.click(link)
    assert why in supervisor.says()


@pytest.mark.parametrize(
    ("schedule", "label", "link"),
    [("4D", "Commodity", SEASON), ("4D", "Capacity", BLOCKS), ("3B", "Service charge", SEASON)],
)
def test_the_dialog_opens_on_the_selected_price(supervisor, dialogs, schedule, label, link):
    def look(dialog):
        assert dialog.find("Schedule").currentText().startswith(schedule)
        assert dialog.find("Charge").currentText() == label
        dialog.click("Cancel")

    select(supervisor, schedule, label)
    dialogs.expect(look)
    supervisor.click(link)


@pytest.mark.parametrize(("code", "is_named"), [("2A", True), ("3A", False)])
def test_undoing_or_saving_a_correction_names_a_later_ordinance_of_its_utility(
    open_window, qtbot, dialogs, code, is_named
):
    def look(dialog):
        assert (later in dialog.says()) == is_named
        dialog.click("Go back")

    later = "Ordinance 2027-9 comes later"
    enter({"2A/Service charge/rate": "20"})
    enter({"2A/Service charge/rate": "200"}, corrects="10/1/2026")
    enter({f"{code}/Service charge/rate": "21"}, day="10/1/2027", title="Ordinance 2027-9", unchanged=())
    supervisor = Supervisor(open_window(), qtbot, LOG)
    qtbot.waitUntil(lambda: len(supervisor.table("Changes")) == 3)
    supervisor.find("Changes").setCurrentCell(1, 0)
    dialogs.expect("Undo it")
    supervisor.click("Undo this change")
    supervisor.wait_for("Undone.")
    assert [later in dialogs.seen[-1], later in supervisor.says()] == [is_named] * 2

    supervisor.go_to(ORDINANCE)
    supervisor.choose("Ordinance", "Correct Ordinance 2026-9")
    supervisor.type_figure("2A", "Service charge", "20.50")
    dialogs.expect(look)
    supervisor.click("Review and save…")


@pytest.mark.parametrize(("answer", "kept"), [("Use 3%", "3"), ("0.03% is right", "0.03")])
def test_a_fee_typed_as_a_fraction_is_questioned(supervisor, dialogs, answer, kept):
    def add(dialog):
        dialog.fill("Name", "Franchise fee")
        tick_codes(dialog, "On the codes", "2A")
        dialog.fill("Percentage", "0.03")
        dialog.click("Add the fee")
        assert "Check the percentage" in dialog.says()
        dialog.click("Add the fee")

    supervisor.click("Codes and riders")
    dialogs.expect(add, "Go back", answer)
    supervisor.click("Add a percentage fee…")
    assert dialogs.seen[-1] == "Franchise fee of 0.03% is unusually low. Did you mean 3%?"
    assert supervisor.table("Added and withdrawn")[0][2] == f"Starts at {kept}%, on 2A"
