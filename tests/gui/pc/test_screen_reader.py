"""What Qt's accessibility interface, which is all that a screen reader has, gives of the results."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from bill_estimator.gui.widgets.accessibility import announce

Key = Qt.Key


def names(interface):
    """Of all that is in view under it, in the reader's order."""
    if interface.state().invisible:
        return []
    below = (name for at in range(interface.childCount()) for name in names(interface.child(at)))
    return [*filter(None, [interface.text(QAccessible.Text.Name)]), *below]


def found_in(widget):
    QApplication.processEvents()
    return names(QAccessible.queryAccessibleInterface(widget))


def heard(clerk, key=None):
    """What has the focus, after this key."""
    if key:
        QTest.keyClick(clerk.window.focusWidget(), key)
    interface = QAccessible.queryAccessibleInterface(clerk.window.focusWidget())
    assert interface.state().focused
    return interface.text(QAccessible.Text.Name)


def tab_to(clerk, name):
    clerk.find(name).setFocus(Qt.FocusReason.TabFocusReason)
    QApplication.processEvents()
    assert clerk.window.focusWidget().property("role") == "line"


def test_the_total_is_found_with_its_figure(clerk):
    assert "Monthly bill: No total yet" in found_in(clerk.window)
    clerk.household()
    assert "November's bill: $302.01" in found_in(clerk.window)


def test_the_total_is_announced_when_the_typing_pauses_and_only_if_it_changed(announced, clerk, qtbot):
    def totals():
        return [text for text in announced if "bill: " in text]

    clerk.household()
    qtbot.waitUntil(lambda: totals()[-1:] == ["November's bill: $302.01"])
    announced.clear()
    clerk.window.session.edited()
    qtbot.wait(300)
    assert totals() == []
    clerk.click("Electric")
    clerk.fill("Usage", "x")
    qtbot.waitUntil(lambda: bool(totals()))
    assert totals()[-1].startswith("Monthly bill: No total yet. Electric: ")


def test_a_status_waits_its_turn_and_an_error_does_not(clerk, monkeypatch):
    events = []
    monkeypatch.setattr(
        QAccessible,
        "updateAccessibility",
        lambda event: events.append((event.message(), event.politeness().name)),
    )
    announce(clerk.window, "PDF saved")
    announce(clerk.window, "")
    announce(clerk.window, "Could not save.", urgent=True)
    assert events == [("PDF saved", "Polite"), ("Could not save.", "Assertive")]


def test_each_line_of_the_bill_is_an_object_of_its_own_and_goes_with_the_customer(clerk):
    clerk.household()
    view = clerk.find("Itemized bill")
    lines = found_in(view)
    at = lines.index("Distribution, first 500 kWh 500 kWh × $0.04743 $23.72")
    assert lines[at + 1] == "Distribution, over 500 kWh 700 kWh × $0.03795 $26.57"
    clerk.window.new()
    clerk.click("Water")
    clerk.keys("9")
    assert not [line for line in found_in(view) if "kWh" in line]


def test_the_arrow_keys_go_through_the_bill_and_keep_the_line_in_view(clerk):
    clerk.household()
    clerk.window.resize(1366, 560)
    tab_to(clerk, "Itemized bill")
    assert heard(clerk, Key.Key_Home).startswith("Electric, home (2A)")
    assert heard(clerk, Key.Key_Down) == "Service charge $18.50"
    assert heard(clerk, Key.Key_Up) == heard(clerk, Key.Key_Up)
    assert heard(clerk, Key.Key_End) in found_in(clerk.find("Itemized bill"))[-12:]
    line = clerk.window.focusWidget()
    assert line.visibleRegion().boundingRect().height() == line.height()


@pytest.mark.parametrize("key", [Key.Key_Tab, Key.Key_Backtab])
def test_tab_leaves_the_lines_at_once(clerk, key):
    clerk.household()
    tab_to(clerk, "Itemized bill")
    heard(clerk, Key.Key_Down)
    heard(clerk, key)
    assert clerk.window.focusWidget().property("role") != "line"


def test_a_figure_of_a_comparison_is_read_with_its_column(clerk):
    clerk.household()
    clerk.view("Questions")
    clerk.click("What if I lived somewhere else?")
    [total] = [line for line in found_in(clerk.window.results) if line.startswith("Total,")]
    assert total.startswith("Total, Inside city $302.01, Outside city $")


def test_the_year_is_read_too(clerk):
    clerk.household()
    clerk.view("Year")
    tab_to(clerk, "The year")
    assert heard(clerk, Key.Key_Home).startswith("Usage in 11 of the 12 months is estimated")
    assert [name for name in found_in(clerk.window) if name.startswith("The year: $")]
    assert "A bar chart of each month's bill." in found_in(clerk.find("The year"))
