"""A home's other water bills, once some are known."""

import pytest

from tests.homes.described import GAS_HOUSE, WATER, described, forecasts_of, in_months


def ccf(month, home=GAS_HOUSE, **typed):
    """The low, typical and high ccf of that month's bill."""
    (forecast,) = forecasts_of(described({**WATER, "year": {"ccf": in_months(**typed)}}, home=home))
    return [int(forecast.usage(month, level)) for level in ("low", "typical", "high")]


@pytest.mark.parametrize(
    ("typed", "march"),
    [("0", [0, 1, 3]), ("1", [1, 2, 5]), ("2", [2, 3, 6]), ("6", [4, 6, 12]), ("20", [11, 16, 29])],
)
def test_the_other_bills_follow_the_known_one(typed, march):
    assert ccf(3, jan=typed) == march


def test_a_known_bill_replaces_the_description():
    assert ccf(3, {"people": 1}, jan="4") == ccf(3, {"people": 6}, jan="4")


def test_more_bills_are_trusted_more_and_narrow_the_range():
    one, three = ccf(3, jan="40"), ccf(3, jan="40", feb="40", dec="40")
    assert one[1] < three[1] < 40
    assert three[2] / three[0] < one[2] / one[0]


def test_a_wild_bill_counts_only_so_far():
    assert ccf(3, jan="60") < ccf(3, jan="100") == ccf(3, jan="9999")


def test_a_high_summer_bill_carries_to_summer_and_only_in_part_to_winter():
    september, february, no_lawn = ccf(7, aug="20"), ccf(2, aug="20"), ccf(2, jan="20")
    assert september[1] >= no_lawn[1] - 1 > february[1] > 7
    assert february[2] == no_lawn[2]
    assert ccf(8, jan="20") == no_lawn


def test_a_low_summer_bill_holds_no_watering():
    assert ccf(2, aug="2") == ccf(2, jan="2")
