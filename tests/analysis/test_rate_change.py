"""What the review of a made-up ordinance remarks on, and what it does to a typical home."""

from datetime import date
from decimal import Decimal

import pytest

from bill_estimator.analysis.rate_change import effect_on, review
from bill_estimator.tariff.ordinance.additions import PERCENT, NewRider
from tests.support import HOME, HOME_CHARGES, RATES, estimate_of, with_stored
from tests.tariff.ordinances import TITLE, drafted, enter, office

SERVICE = "2A/Service charge/rate"
HOUSEHOLD = estimate_of(*HOME, charges=HOME_CHARGES)


def remarks(ordinance, rates=RATES):
    return " ".join(review(ordinance, rates, None).remarks)


def test_with_every_charge_set_the_review_gives_both_totals():
    found = review(drafted(RATES, {SERVICE: "20"}), RATES, HOUSEHOLD)
    assert found.effect_in_words == "A typical home pays $1.50 more a month (0.5%): from $302.01 to $303.51."


def test_a_new_charge_that_is_not_set_takes_the_totals_away():
    ordinance = drafted(RATES, {SERVICE: "20"}, riders=(NewRider("Storm", "electric", ("2A",), "kwh"),))
    assert review(ordinance, RATES, HOUSEHOLD).effect_in_words == (
        "A typical home's monthly bill changes by +$1.50, not counting Storm."
    )


def test_only_the_figures_on_the_homes_own_sheets_have_dollars():
    ordinance = drafted(RATES, {SERVICE: "20", "2C/Service charge/rate": "40"})
    assert list(effect_on(HOUSEHOLD, ordinance, RATES).by_figure.values()) == [Decimal("1.50")]


def test_there_is_no_effect_to_give_where_the_homes_code_is_withdrawn():
    found = review(
        drafted(RATES, {SERVICE: "20"}, withdrawn=("2X",)),
        RATES,
        estimate_of(HOME[0], {"code": "2X", "kwh": 1}),
    )
    assert (found.effect, {found.effect_of(each) for each in found.differences}) == (None, {""})


@pytest.mark.parametrize(("day", "is_questioned"), [("10/1/2028", False), ("10/1/2029", True)])
def test_more_than_three_years_after_the_last_ordinance_is_questioned(day, is_questioned):
    assert ("Check the year" in remarks(drafted(RATES, day=day))) == is_questioned


@pytest.mark.parametrize(
    ("stored", "unchanged", "ends"),
    [
        ({"water_commodity": "0.75"}, ["water"], True),
        ({"water_commodity": "0.75"}, ["gas"], False),
        ({}, ["water"], False),
    ],
)
def test_a_stored_commodity_rate_ends_only_with_new_sheets_that_use_it(stored, unchanged, ends):
    rates = with_stored(m2026_09=stored)
    assert ("Water commodity" in remarks(drafted(rates, unchanged=unchanged), rates)) == ends


def test_a_commodity_rate_that_is_stored_for_the_ordinances_own_month_stands():
    rates = with_stored(m2026_10={"water_commodity": "0.75"})
    assert "Water commodity" not in remarks(drafted(rates), rates)


def test_a_moved_ordinance_is_not_the_last_one_before_itself():
    enter({SERVICE: "21"}, unchanged=())
    rates = office().rates
    assert "4 years after the last" in remarks(
        drafted(rates, corrects="10/1/2026", effective="10/1/2029", through="9/30/2030"), rates
    )


@pytest.mark.parametrize(
    ("corrects", "moved_to", "said"),
    [
        (
            "10/1/2027",
            "11/1/2027",
            ["Bills dated October 1, 2027 to October 31, 2027 no longer come under it."],
        ),
        (
            "10/1/2027",
            "9/1/2026",
            [
                "Bills dated September 1, 2026 to September 30, 2026 come under it.",
                f"It now comes before {TITLE}, so bills from October 1, 2027 on take that one's prices.",
                f"{TITLE} comes later, and keeps the codes and figures that it has. "
                "Correct it too, if it was built on any that change here.",
            ],
        ),
        (
            "10/1/2026",
            "11/1/2027",
            [
                "Bills dated October 1, 2026 to September 30, 2027 no longer come under it.",
                "It now comes after Ordinance 2027-5, and replaces that one's prices from November 1, 2027.",
            ],
        ),
    ],
)
def test_a_moved_date_says_which_bills_change_hands(corrects, moved_to, said):
    enter({SERVICE: "21"}, unchanged=())
    enter({SERVICE: "25"}, unchanged=(), day="10/1/2027", title="Ordinance 2027-5")
    rates = office().rates
    found = review(drafted(rates, corrects=corrects, effective=moved_to, through="9/30/2028"), rates, None)
    assert [each for each in (*found.remarks, *found.warnings) if "come" in each] == said


def test_an_ordinance_that_starts_before_today_is_warned_of():
    assert [review(drafted(RATES), RATES, None, date(2026, 10, day)).warnings for day in (1, 2)] == [
        (),
        ("It starts before today. Once saved, it applies at once to bills dated from October 1, 2026.",),
    ]


def test_a_percentage_typed_over_as_a_fraction_is_questioned():
    fee = NewRider("Fee", "electric", ("2A",), PERCENT, Decimal(3))
    ordinance = drafted(RATES, {f"{fee.code}/Fee/rate": "0.04", SERVICE: "20"}, riders=(fee,))
    (warning,) = review(ordinance, RATES, None).warnings
    assert warning.endswith("Fee of 0.04% is unusually low. Did you mean 4%?")
