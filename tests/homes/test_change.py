import re

import pytest

from bill_estimator.document.languages import translation
from bill_estimator.document.plain_text import as_text
from bill_estimator.document.printouts.home_change import home_change_document
from bill_estimator.homes.bills import plan_home_year
from bill_estimator.homes.change import compare_homes
from bill_estimator.rating.problems import Unratable
from tests.homes.described import ALL_ELECTRIC, ELECTRIC, GAS, GAS_HOUSE, SEWER, WATER, described
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of

HEAT_PUMP = described(ELECTRIC, WATER, SEWER, home=ALL_ELECTRIC)


def text_of(before, after, language="en"):
    document = home_change_document(compare_homes(before, after, RATES))
    return " ".join(as_text(document, translation(language)).split())


def test_two_people_against_four_is_the_difference_of_their_years():
    two, four = (described(home={**GAS_HOUSE, "people": people}) for people in (2, 4))
    more = round(plan_home_year(four, RATES).total) - round(plan_home_year(two, RATES).total)
    assert f"a typical home pays about ${more} more a year" in text_of(two, four)
    assert f"+${more}" in text_of(two, four)
    assert f"a typical home pays about ${more} less a year" in text_of(four, two)
    assert "about the same" in text_of(two, two)


def test_gas_heat_against_a_heat_pump_shows_both_homes_and_promises_nothing():
    text = text_of(described(), HEAT_PUMP)
    assert "not a promised saving" in text
    assert re.search(r"Now: house.* gas heat.* With the change: house.* heat pump", text)
    assert re.search(r"Gas \$(\d+) \$0 −\$\1 Usage ≈\d+ therms —", text)
    assert "The home as described" not in text
    assert text.count("household survey") == 1
    assert "bomba de calor" in text_of(described(), HEAT_PUMP, "es")


def test_usage_from_the_old_heating_is_not_passed_off_as_the_new_ones():
    known = {**ELECTRIC, "kwh": "600"}
    before = described(known, {**GAS, "therms": "150"}, WATER, SEWER)
    change = compare_homes(before, described(known, WATER, SEWER, home=ALL_ELECTRIC), RATES)
    assert change.difference == compare_homes(described(), HEAT_PUMP, RATES).difference
    assert "The usage that was given is left out" in str(change.remarks[1])


def test_usage_counts_where_the_home_is_the_same_or_each_side_has_its_own():
    before = described({**ELECTRIC, "kwh": "600"})
    for after in (
        described({**ELECTRIC, "kwh": "900"}, home=ALL_ELECTRIC),
        described({**ELECTRIC, "kwh": "600"}, WATER),
    ):
        change = compare_homes(before, after, RATES)
        assert [side.year.total for side in change.sides] == [
            plan_home_year(each, RATES).total for each in (before, after)
        ]


def test_a_side_that_repeats_one_month_says_so():
    flat = estimate_of(*HOME, day="2026-01-15", charges=HOME_CHARGES)
    assert "Now: Every month repeats the same usage" in text_of(flat, described())


def test_without_a_total_there_is_no_answer():
    text = text_of(described(charges={}), described(home=ALL_ELECTRIC, charges={}))
    assert "There is no answer for the year. Not set for any of these months:" in text


def test_a_side_that_cannot_be_rated_is_refused():
    with pytest.raises(Unratable, match="Choose the tap size"):
        compare_homes(described(), described({"code": "4A"}), RATES)


@pytest.mark.parametrize(
    ("after", "keeps"),
    [
        (described(GAS, home=ALL_ELECTRIC), True),
        (described(ELECTRIC, home=ALL_ELECTRIC), False),
        (described(GAS), False),
    ],
)
def test_a_gas_meter_that_no_longer_heats_anything_is_pointed_out(after, keeps):
    assert ("It keeps a gas meter" in str(compare_homes(described(GAS), after, RATES).sentence)) is keeps


def test_one_side_without_a_total_is_enough_to_leave_no_difference():
    priced, unpriced = described(GAS), described(GAS, charges={})
    for sides in ((priced, unpriced), (unpriced, priced)):
        assert compare_homes(*sides, RATES).difference is None


def test_only_the_usage_is_left_out_of_a_typical_home():
    water = {**WATER, "tap": "2"}
    typed = {**water, "ccf": "40", "year": {"ccf": ["50"] * 12}}
    given, blank = (
        compare_homes(described(each), described(each, home={"people": 1}), RATES) for each in (typed, water)
    )
    assert given.difference == blank.difference
    assert (len(given.remarks), len(blank.remarks)) == (2, 1)
