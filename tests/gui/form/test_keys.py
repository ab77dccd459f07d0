"""What the clerk types lands where they meant. The supply charges are made up."""

import pytest
from PySide6.QtGui import QInputMethodEvent
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.widgets.tab_order import tab_stops
from tests.support import HOME_CHARGES, store_charges, write_estimate

GRID = "Usage by month"
NOT_TAKEN = "That figure was not taken"


@pytest.fixture
def clerk(open_window):
    store_charges({**HOME_CHARGES, "supply_2e": "0.08"})
    return open_window()


@pytest.mark.parametrize("key", ["\t", "\n"])
def test_tab_goes_from_box_to_box_as_enter_does(clerk, key):
    clerk.code("2E")
    clerk.keys(key.join(["42000", "180", "82"]))
    assert clerk.total == "$5,296.10"


def test_tab_goes_on_to_the_next_utility_and_ends_on_print(clerk):
    clerk.keys("1200\t\t6\t")
    assert [each.code for each in clerk.window.session.bill.services] == ["2A", "4A", "5A"]
    assert clerk.window.focusWidget().text() == "Print"


def test_shift_tab_goes_back_to_the_last_box_typed_in(clerk):
    clerk.code("2E")
    clerk.keys("42000\t")
    clerk.shortcut("Shift+Tab")
    assert clerk.cursor == "Electric, Usage"
    clerk.shortcut("Ctrl+2")
    clerk.shortcut("Shift+Tab")
    assert clerk.cursor == "Electric, Power factor"


def test_the_down_arrow_stops_at_every_link_and_tick_box(clerk):
    clerk.keys("\n\n6")
    names = []
    for _ in range(7):
        clerk.shortcut("Down")
        names.append(clerk.cursor)
    assert names == [
        "Water, Tap size",
        "Water, Meter readings",
        "Wastewater, Service type",
        "Wastewater, More",
        "Wastewater, Usage",
        "Wastewater, Septic tank",
        "Describe the home",
    ]


def test_every_control_is_reached_by_tab_or_the_arrows(clerk):
    seen = set()
    for _ in range(60):
        seen.add(here := clerk.window.focusWidget())
        clerk.shortcut("Down" if hasattr(here, "selectAll") else "Tab")
    assert {each for each in tab_stops(clerk.window) if "Meter readings" not in each.accessibleName()} <= seen


@pytest.mark.parametrize(("keys", "box"), [("Alt+G", "Previous reading"), ("Alt+T", "Service type")])
def test_links_have_keys_of_their_own(clerk, qtbot, keys, box):
    clerk.shortcut(keys)
    qtbot.waitUntil(lambda: clerk.cursor == f"Electric, {box}")


@pytest.mark.parametrize(
    "control", ["Meter readings", "More", "Service type", "Start from", "Inside city", "New"]
)
@pytest.mark.parametrize("figure", ["1200", "7", ".5"])
def test_a_figure_typed_off_the_boxes_goes_to_the_empty_usage(clerk, control, figure):
    clerk.find(control).setFocus()
    clerk.keys(f"{figure}\n")
    assert clerk.cursor == "Gas, Usage"
    assert clerk.window.session.draft.of("electric")[0].values["kwh"] == figure


def test_it_goes_to_the_box_that_is_waiting(clerk):
    clerk.code("2E")
    clerk.keys("42000")
    clerk.find("More").setFocus()
    clerk.keys("180")
    assert clerk.find("Demand").text() == "180"


def test_a_figure_after_picking_a_tap_size_is_the_usage(clerk):
    clerk.click("Water")
    clerk.choose("Tap size", "2″")
    clerk.keys("12")
    assert (clerk.find("Tap size").text(), clerk.find("Usage").text()) == ("2″", "12")


@pytest.mark.parametrize("control", ["Print", "More", "Service type"])
def test_a_figure_with_no_empty_box_is_refused_aloud(clerk, control):
    clerk.keys("1200")
    before = clerk.total
    clerk.find(control).setFocus()
    clerk.keys("45")
    assert NOT_TAKEN in clerk.says()
    assert clerk.total == before


def test_a_figure_typed_on_a_years_month_name_is_refused_aloud(clerk):
    clerk.keys("1200")
    clerk.view("Year")
    clerk.cell(GRID, 0, 0, "1500")
    assert NOT_TAKEN in clerk.says()


def test_tab_in_the_year_goes_to_the_next_month(clerk):
    clerk.keys("1200")
    clerk.view("Year")
    clerk.cell(GRID, 0, 1, "1500\t\t1300")
    assert [row[1] for row in clerk.table(GRID)[:4:2]] == ["1500", "1300"]
    assert NOT_TAKEN not in clerk.says()


def test_an_input_methods_first_digit_reaches_a_year_cell(clerk):
    clerk.keys("1200")
    clerk.view("Year")
    clerk.find(GRID).setFocus()
    clerk.find(GRID).setCurrentCell(2, 1)
    for digit in "1500":
        event = QInputMethodEvent()
        event.setCommitString(digit)
        QApplication.sendEvent(clerk.window.focusWidget(), event)
    clerk.keys("\n")
    assert clerk.table(GRID)[2][1] == "1500"


@pytest.mark.parametrize(
    "service", [{"code": "2E", "kwh": 9000, "kw": 60}, {"code": "2L", "lamps": {"low_standard": 2}}]
)
def test_a_box_that_goes_away_does_not_count_as_a_tab(clerk, tmp_path, service):
    clerk.window.files.open(write_estimate(tmp_path / "a.estimate", service))
    clerk.shortcut("Ctrl+2")
    clerk.shortcut("Shift+Tab")
    clerk.shortcut("Ctrl+N")
    assert clerk.cursor == "Electric, Usage"


def test_the_cursor_never_falls_into_another_box(clerk, qtbot):
    clerk.code("2C")
    clerk.keys("9000")
    clerk.fill("Medium general supply", "0.09")
    clerk.click("Store Medium general supply")
    qtbot.waitUntil(lambda: not clerk.has("Medium general supply"))
    before = clerk.total
    clerk.keys("5")
    assert (clerk.total, NOT_TAKEN in clerk.says()) == (before, True)
    clerk.keys("\t")
    assert clerk.cursor == "Electric, Usage"


@pytest.mark.parametrize("start", ["Ctrl+1", "Ctrl+2", "Ctrl+3", "Ctrl+D"])
@pytest.mark.parametrize("arrow", ["Up", "Down"])
def test_walking_with_the_arrows_changes_nothing(clerk, start, arrow):
    clerk.keys("1200\t45\t6")
    clerk.shortcut(start)
    clerk.keys("\t" if start == "Ctrl+D" else "")
    before, seen = repr(clerk.window.session.draft), set()
    for _ in range(8):
        clerk.shortcut(arrow)
        seen.add(clerk.window.focusWidget())
    assert repr(clerk.window.session.draft) == before
    assert len(seen) > 3
