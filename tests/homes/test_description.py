"""A home's answers: their limits, and what the printout says of them and of their sources."""

from decimal import Decimal

import pytest

from bill_estimator.homes.description import cautions, in_words, read_answer
from bill_estimator.rating.estimate import Home
from tests.homes.described import ALL_ELECTRIC, ELECTRIC, GAS, GAS_HOUSE, WATER, described, in_months, said

WHOLE_YEAR = {**GAS, "year": {"therms": ["3"] * 12}}


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [("people", "1", 1), ("people", "30", 30), ("square_feet", "50,000", 50_000), ("rooms", " ", None)],
)
def test_an_answer_at_its_limit_is_taken(name, typed, value):
    assert read_answer(name, typed) == value


@pytest.mark.parametrize(
    ("figures", "unusual"),
    [
        ({"square_feet": 400, "people": 7}, False),
        ({"square_feet": 5000, "people": 1, "rooms": 40}, False),
        ({"rooms": 13}, False),
        ({"square_feet": 399}, True),
        ({"rooms": 14}, True),
        ({"people": 8}, True),
    ],
)
def test_only_a_home_beyond_the_surveys_usual_ones_gets_a_caution(figures, unusual):
    assert bool(cautions(Home(**{name: Decimal(value) for name, value in figures.items()}))) is unusual


def test_rooms_and_a_pool_in_words():
    assert str(in_words(Home(rooms=Decimal(5), pool=True))) == (
        "5 rooms, a pool (not known: kind of home, people, heating, water heater)"
    )


@pytest.mark.parametrize(
    ("home", "services", "words"),
    [
        (GAS_HOUSE, [ELECTRIC, GAS], {"household survey"}),
        (GAS_HOUSE, [GAS, WATER], {"household survey", "indoors only"}),
        (GAS_HOUSE, [{**GAS, "therms": 90}, WATER], {"household survey", "indoors only", "adjusts"}),
        (GAS_HOUSE, [GAS, {**WATER, "ccf": 7}], {"household survey", "adjusts"}),
        (ALL_ELECTRIC, [ELECTRIC], {"household survey"}),
        (ALL_ELECTRIC, [WATER, WHOLE_YEAR], {"indoors only"}),
        (ALL_ELECTRIC, [GAS], {"household survey", "stove"}),
        ({}, [WATER], {"indoors only"}),
        ({}, [ELECTRIC, GAS], {"household survey"}),
        ({}, [ELECTRIC], {"household survey", "no gas."}),
        (
            GAS_HOUSE,
            [{**GAS, "year": {"therms": in_months(jan=90, feb=9000)}}],
            {"household survey", "adjusts", "far from"},
        ),
    ],
)
def test_the_printout_is_told_only_what_bears_on_its_figures(home, services, words):
    text = said(described(*services, home=home))
    possible = (
        "household survey",
        "indoors only",
        "adjusts",
        "stove",
        "no gas.",
        "home burns gas",
        "far from",
    )
    assert {each for each in possible if each in text} == words
