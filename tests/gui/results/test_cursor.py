"""The cursor is in the box that the view asks for, and a figure is never added to the end of a usage."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.results.test_questions import BEST, CHANGE, ELSEWHERE

HIGH, GRID = "Why is my bill so high?", "Usage by month"


@pytest.fixture
def typed(clerk):
    """With the cursor just after the water's 6."""
    clerk.household()
    clerk.fill("Water, Usage", "6")
    return clerk


def cursor(clerk):
    return clerk.window.focusWidget().accessibleName()


def water(clerk):
    return clerk.find("Water, Usage").text()


@pytest.mark.parametrize(
    "open_it", [lambda clerk: clerk.view("Questions"), lambda clerk: clerk.shortcut("F7")]
)
def test_an_amount_typed_on_opening_questions_is_this_bills(typed, open_it):
    for box in ("This bill", "Earlier bill"):
        typed.fill("Water, Usage", "6")
        open_it(typed)
        typed.keys("340")
        assert (typed.find(box).text(), water(typed)) == ("340", "6")


def test_a_figure_typed_on_opening_the_year_is_next_months(typed):
    typed.view("Year")
    typed.keys("1340\n")
    assert (typed.table(GRID)[1][1], water(typed)) == ("1340", "6")
    typed.fill("Water, Usage", "6")
    typed.tick("Same usage every month")
    typed.keys("1500\n")
    assert (typed.table(GRID)[2][1], water(typed)) == ("1500", "6")


@pytest.mark.parametrize("clicks", [[ELSEWHERE], [ELSEWHERE, "Moving to Rural"], [BEST], [CHANGE], []])
def test_where_nothing_is_asked_a_figure_is_not_added_to_a_usage(typed, clicks):
    typed.view("Questions")
    for name in clicks:
        typed.fill("Water, Usage", "6")
        typed.click(name)
    if not clicks:
        typed.fill("Water, Usage", "6")
        typed.view("Bill")
    typed.keys("340")
    assert water(typed) == ("340" if clicks == [CHANGE] else "6")


def test_coming_back_to_a_question_finds_its_box(typed):
    typed.view("Questions")
    typed.click(ELSEWHERE)
    typed.click(HIGH)
    assert cursor(typed) == "This bill"


@pytest.mark.parametrize("view", ["Year", "Questions"])
def test_with_nothing_typed_the_form_is_what_asks(clerk, view):
    clerk.view(view)
    clerk.keys("1200\n45\n6\n")
    assert clerk.find("Electric, Usage").text() == "1200"
    assert cursor(clerk) == (GRID if view == "Year" else "This bill")


def test_the_arrow_keys_go_along_the_tabs_and_the_questions(typed):
    typed.find("Result").setFocus()
    for _ in range(2):
        QTest.keyClick(typed.window.focusWidget(), Qt.Key.Key_Right)
    typed.find(HIGH).setFocus()
    QTest.keyClick(typed.window.focusWidget(), Qt.Key.Key_Right)
    assert (cursor(typed), typed.total) == (ELSEWHERE, "$50.22 more")
