"""What the printout of Best rate has in its tables and under them."""

from dataclasses import replace

from bill_estimator.analysis.best_rate.advice import best_rates
from bill_estimator.document.printouts.best_rate import best_rate_document
from tests.analysis.customers import customer, on
from tests.document.test_tables import rows
from tests.support import HOME, HOME_CHARGES, RATES

ON_PEAK = {"on_peak_kwh": 1200, "shoulder_kwh": 0, "off_peak_kwh": 0, "on_peak_kw": 9}
OFF_PEAK = {"on_peak_kwh": 0, "shoulder_kwh": 0, "off_peak_kwh": 1200, "on_peak_kw": 0}


def printed(estimate, *looks):
    return rows(best_rate_document(best_rates(estimate, RATES), RATES.catalog), *looks)


def test_a_customer_with_nowhere_to_go_is_shown_what_is_closed_and_no_differences():
    reseller = on({"code": "2E", "kwh": 9000, "kw": 60, "answers": {"resale": "yes"}})
    heading, *notes = printed(reseller, "heading", "note")
    assert heading == "Electric|This month"
    assert any("Open only if the customer resells no electricity." in note for note in notes)


def test_a_schedule_that_is_priced_for_one_month_has_no_difference_beside_a_year():
    def home(split):
        return on({**HOME[0], "year": {"kwh": [1200] * 12}, "answers": split})

    [line] = [each for each in printed(home(ON_PEAK), "line") if "2F" in each]
    assert line.endswith("|not priced|")
    assert printed(home(ON_PEAK), "note")[0].startswith("2F: Only this month can be compared: $")
    assert printed(home(OFF_PEAK), "note") == [], "the answer has said it"


def test_a_charge_that_only_another_schedule_lacks_is_named_under_the_table():
    home = replace(on({**HOME[0], "answers": ON_PEAK}), charges=HOME_CHARGES)
    assert printed(home, "note")[0].startswith("2F: Not set: ")


def test_one_priced_schedule_is_enough_for_a_column_of_differences():
    shop = on({"code": "2C", "kwh": 1200, "answers": ON_PEAK})
    assert printed(shop, "heading") == ["Electric|This month|Difference"]


def test_what_nobody_has_confirmed_is_said_of_a_customer_who_must_move_too():
    shop = on({"code": "2C", "kwh": 9000, "kw": 60})
    assert "This answer holds only if the customer resells no electricity." in printed(shop, "notice")


def test_typed_prices_are_not_listed_again():
    assert not [each for each in printed(customer("farm-pump"), "notice") if "per kWh" in each]
