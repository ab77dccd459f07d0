"""“Is my bill right?” at the counter."""

import pytest


@pytest.fixture
def asked(clerk):
    clerk.household()
    clerk.view("Compare")
    clerk.click("Is my bill right?")
    return clerk


def test_a_difference_is_shown_with_what_would_explain_it(asked):
    asked.fill("Billed for electric", "$188.79")
    asked.keys("\t68.94")
    assert "+$6.00" in asked.says()
    assert "$0.10 per kWh" in asked.says()
    assert asked.find("Billed for gas").text() == "68.94"


def test_a_bad_amount_is_marked_and_cannot_be_printed(asked):
    asked.fill("Billed for water", "18,66")
    assert asked.find("Billed for water").property("role") == "error"
    assert not asked.find("Print").isEnabled()


def test_the_next_customer_finds_the_boxes_empty(asked):
    asked.fill("Billed for electric", "190")
    asked.shortcut("Ctrl+N")
    asked.household()
    asked.view("Compare")
    asked.click("Is my bill right?")
    assert asked.find("Billed for electric").text() == ""


def test_water_billed_together_with_wastewater_is_recognized(asked):
    asked.fill("Billed for water", "50.28")
    assert "the same as the estimate for wastewater" in asked.says()
