"""The main window on the smallest screens, and with the largest text."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QApplication, QCheckBox, QComboBox, QLineEdit, QPushButton, QScrollArea

from bill_estimator.gui import theme
from bill_estimator.gui.widgets.tab_order import tab_stops
from tests.gui.clerk import Hands

SCREENS = [(900, 450, 100), (1024, 700, 100), (1366, 700, 150)]


@pytest.fixture
def sized(clerk):
    def resize(width, height, text_size):
        theme.apply_theme("light", text_size)
        clerk.window.resize(width, height)
        for _ in range(8):  # each layout tells the one around it in the next turn
            QApplication.processEvents()
        assert (clerk.window.width(), clerk.window.height()) == (width, height)

    yield resize
    theme.apply_theme("light")


def is_in_view(widget):
    window = widget.window()
    box = QRect(widget.mapTo(window, QPoint()), widget.size())
    return (
        widget.isVisible()
        and window.rect().contains(box)
        and widget.width() >= widget.minimumSizeHint().width()
    )


@pytest.mark.parametrize("screen", [*SCREENS, (900, 450, 200)])
@pytest.mark.parametrize("view", ["Bill", "Questions", "Year"])
def test_the_total_and_print_stay_in_view(clerk, sized, screen, view):
    clerk.household()
    clerk.view(view)
    sized(*screen)
    assert is_in_view(clerk.window.results.total_bar.total)
    assert is_in_view(clerk.find("Print"))


@pytest.mark.parametrize("screen", SCREENS)
@pytest.mark.parametrize("code", ["2I", "2L", "3R", "4H", "5V"])
def test_the_form_needs_no_scrolling_sideways_and_every_control_has_a_name(clerk, sized, screen, code):
    clerk.code(code)
    clerk.click("More")
    clerk.click("Customer name and address")
    sized(*screen)
    assert all(each.accessibleName() for each in tab_stops(clerk.window))
    assert [area.horizontalScrollBar().maximum() for area in clerk.visible(QScrollArea)] == [0] * len(
        clerk.visible(QScrollArea)
    )
    for kind in (QPushButton, QCheckBox, QLineEdit, QComboBox):
        for control in Hands(clerk.window.form).visible(kind):
            assert control.width() >= min(control.minimumSizeHint().width(), control.maximumWidth())


def test_each_months_bill_is_in_view_in_a_narrow_year(clerk, sized):
    clerk.household()
    clerk.view("Year")
    sized(900, 450, 100)
    grid = clerk.find("Usage by month")
    bill = next(
        at for at in range(grid.columnCount()) if grid.horizontalHeaderItem(at).text().strip() == "Bill"
    )
    assert grid.columnViewportPosition(bill) + grid.columnWidth(bill) <= grid.viewport().width()
