"""Which rows and columns a year, a comparison and a change of home get."""

import csv
from dataclasses import replace
from datetime import date

import pytest

from bill_estimator.analysis.location import compare_locations
from bill_estimator.analysis.what_if import compare_with_pinned
from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.document.model import Table
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.document.printouts.home_change import home_change_document
from bill_estimator.document.printouts.year import year_chart, year_csv, year_document
from bill_estimator.homes.bills import plan_home_year
from bill_estimator.homes.change import compare_homes
from bill_estimator.phrases import render
from tests.document.printouts import DESCRIBED, HEAT_PUMP
from tests.support import ALL_CHARGES, HOME, HOME_CHARGES, RATES, bill_of, estimate_of, with_stored

ELECTRIC, GAS, WATER, SEWER = HOME
DEMAND = {"code": "2E", "kwh": 9000, "kw": 80}


def rows(document, *looks):
    """Each as its cells, with bars between them."""
    found = (row for block in document.blocks if isinstance(block, Table) for row in block.rows)
    return ["|".join(map(render, row.cells)).replace("\n", " ") for row in found if row.look in looks]


def year_of(*services, rates=RATES, charges=ALL_CHARGES, **keys):
    return plan_year(estimate_of(*services, charges=charges, **keys), rates)


def changed(before, after, charges=HOME_CHARGES, **keys):
    changed = estimate_of(*after, charges=charges, **keys)
    return comparison_document(compare_with_pinned(bill_of(*before, charges=HOME_CHARGES), changed, RATES))


@pytest.mark.parametrize(
    ("services", "headings"),
    [
        ([WATER, SEWER], ["Month|ccf|Water|Wastewater|Total"]),
        ([WATER, {**SEWER, "ccf": 5}], ["Month|Water 4A ccf|Wastewater 5A ccf|Water|Wastewater|Total"]),
        ([DEMAND], ["Month|kWh|Electric 2E Demand (kW)|Electric|Total"]),
        (
            [DEMAND, GAS],
            ["Month|Electric|Gas|Total", "Usage|Electric 2E kWh|Electric 2E Demand (kW)|Gas 3A therms"],
        ),
    ],
)
def test_a_years_usage_stands_beside_its_amounts_while_it_is_plain(services, headings):
    assert rows(year_document(year_of(*services)), "columns") == headings


@pytest.mark.parametrize(("meters", "columns"), [(7, [9]), (8, [2, 5, 3])])
def test_too_many_meters_get_tables_of_their_own_five_across(meters, columns):
    assert [each.count("|") for each in rows(year_document(year_of(*[WATER] * meters)), "columns")] == columns


def test_a_year_is_charted_as_soon_as_one_month_has_a_total():
    assert year_chart(year_of(ELECTRIC, charges={})) == ()
    [chart] = year_chart(year_of(ELECTRIC, charges={}, rates=with_stored(m2025_12=HOME_CHARGES)))
    assert (chart.known, chart.series[0].values[0]) == ((False, *[True] * 11), 0)


def test_a_year_lists_its_one_time_charges_once_and_has_a_column_for_monthly_items():
    deposit, trash = {"label": "Deposit", "amount": 150, "one_time": True}, {"label": "Trash", "amount": 12}
    document = year_document(year_of(WATER, charges={}, other_items=[deposit, trash]))
    assert rows(document, "subtotal", "heading") == [
        "Year|$223.92|$144.00|$367.92",
        "One-time charges|$150.00",
    ]
    assert year_of(WATER, other_items=[deposit]).parts == ("water",)


def test_a_described_homes_csv_has_each_months_range_and_the_years():
    year = plan_home_year(DESCRIBED, RATES)
    first, *_, whole, average = csv.DictReader(year_csv(year).decode("utf-8-sig").splitlines())
    assert [(row["Low ($)"], row["High ($)"]) for row in (first, whole, average)] == [
        *((str(each.low), str(each.high)) for each in (year.months[0].bill.range, year.range)),
        ("", ""),
    ]
    assert first["Estimated"].startswith("Electric 2A kWh; Gas 3A therms")


def test_a_service_that_one_side_lacks_costs_nothing_there_and_has_no_percentage():
    found = rows(changed([WATER, SEWER], [WATER]), "heading", "subtotal", "sum")
    assert found == [
        "Water (4A)|$18.66|$18.66||",
        "Wastewater|5A|||",
        "Subtotal|$31.62|$0.00|−$31.62|",
        "Total|$50.28|$18.66|−$31.62|−62.9%",
    ]
    assert rows(changed([WATER], [WATER, SEWER]), "subtotal") == ["Subtotal|$0.00|$31.62|+$31.62|"]


def test_other_items_are_compared_and_a_total_that_does_not_change_shows_no_difference():
    document = changed([WATER], [WATER], other_items=[{"label": "Trash", "amount": 12}])
    assert rows(document, "line") == ["Trash|$0.00|$12.00|+$12.00|"]
    assert rows(changed([WATER], [WATER]), "sum") == ["Total|$18.66|$18.66||"]


def test_an_amount_that_is_not_set_on_the_second_side_has_no_difference():
    assert "Supply|$114.00|not set||" in rows(changed([ELECTRIC], [ELECTRIC], charges={}), "line")


def test_a_warning_says_whose_it_is_unless_both_sides_have_it():
    small = {"code": "3D", "dth": 900}
    one, both = (changed([before], [small]).answer.warnings for before in (GAS, small))
    assert str(one[0]).startswith("With the change: Interruptible Service")
    assert str(both[0]).startswith("Interruptible Service")


def test_a_location_with_no_rate_for_anything_has_no_total():
    document = comparison_document(compare_locations(estimate_of(SEWER), RATES, ["rural"]))
    assert rows(document, "subtotal", "sum") == ["Subtotal|$31.62|no rate||", "Total|$31.62|—||"]


def test_two_homes_name_a_utility_that_only_one_has_and_leave_what_is_the_same_without_a_difference():
    electric, _, *wet = HEAT_PUMP.services
    no_gas = replace(
        HEAT_PUMP, services=(electric, *wet), home=replace(HEAT_PUMP.home, water_heater="electric")
    )
    document = home_change_document(compare_homes(DESCRIBED, no_gas, RATES))
    electric, gas, water, _ = (row.split("|") for row in rows(document, "heading"))
    assert (electric[3][0], gas[2:], water[3]) == ("+", ["$0", f"−{gas[1]}"], "")
    assert rows(document, "line")[1].endswith(" therms|—|")


def test_a_home_whose_year_has_no_total_has_no_difference():
    unset = replace(HEAT_PUMP, charges={}, bill_date=date(2026, 1, 15))
    document = home_change_document(compare_homes(DESCRIBED, unset, RATES))
    assert (rows(document, "sum")[0].split("|")[2:], document.answer.figure) == (["not set", ""], "")
    assert rows(document, "line")[-1].endswith("|—|")
