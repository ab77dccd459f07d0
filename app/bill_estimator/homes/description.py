"""The customer's answers: their limits, and how the printout repeats them."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.parsing.fields import parse_amount
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.estimate import Home, is_blank
from bill_estimator.rating.problems import Problem

# For the form. Within a question the labels begin with different letters, so that one key chooses.
CHOICES = {
    "type": {
        "house": "House",
        "mobile_home": "Mobile home",
        "townhouse": "Townhouse or duplex",
        "apartment": "Apartment",
    },
    "heating": {
        "heat_pump": "Heat pump",
        "electric": "Electric furnace or heaters",
        "gas": "Gas",
        "other": "Other (propane, wood, none)",
    },
    "water_heater": {"electric": "Electric", "gas": "Gas", "other": "Other (propane, solar)"},
}

_KINDS = {
    "house": say("house"),
    "mobile_home": say("mobile home"),
    "townhouse": say("townhouse or duplex"),
    "apartment": say("apartment"),
}
_HEATING = {
    "heat_pump": say("heat pump"),
    "electric": say("electric heat"),
    "gas": say("gas heat"),
    "other": say("no electric or gas heat"),
}
_WATER_HEATERS = {
    "electric": say("electric water heater"),
    "gas": say("gas water heater"),
    "other": say("no electric or gas water heater"),
}


class _Figure(NamedTuple):
    label: str
    unit: str
    most: int
    usual: tuple[int, int]  # the survey has few homes outside this


_FIGURES = {
    "square_feet": _Figure("Living area", "sqft", 50_000, (400, 5_000)),
    "rooms": _Figure("Rooms", "rooms", 50, (1, 13)),
    "people": _Figure("People", "people", 30, (1, 7)),
}


def burns_gas(home: Home) -> bool | None:
    """None until the answers settle it."""
    fuels = (home.heating, home.water_heater)
    if "gas" in fuels:
        return True
    return None if None in fuels else False


def read_answer(name: str, typed: object) -> Decimal | None:
    """The living area, the rooms or the people. A blank is "don't know"."""
    if is_blank(typed):
        return None
    figure = _FIGURES[name]
    try:
        value = parse_amount(typed, figure.unit)
    except Refused as error:
        raise Refused(f"{figure.label} {error}.") from error
    if not 1 <= value <= figure.most:
        raise Refused(f"{figure.label} must be from 1 to {figure.most:,}, or blank if it is not known.")
    return value


def home_problems(home: Home) -> tuple[Problem, ...]:
    return tuple(Problem(f"home.{name}", message, part="estimate") for name, message in _faults(home))


def readable(home: Home) -> Home:
    """The home with each answer that has a problem taken as not known."""
    unknown: dict[str, Any] = {name: None for name, _ in _faults(home)}
    return replace(home, **unknown)


def unusual_answers(home: Home) -> dict[str, Phrase]:
    return {
        name: _figure_in_words(name, value)
        for name, value in _figures(home).items()
        if not _FIGURES[name].usual[0] <= value <= _FIGURES[name].usual[1]
    }


def cautions(home: Home) -> tuple[Phrase, ...]:
    unusual = tuple(unusual_answers(home).values())
    text = say(
        "Few surveyed homes are like this one ({answers}), so its figures are less certain.",
        answers=unusual,
    )
    return (text,) if unusual else ()


def in_words(home: Home) -> Phrase:
    """`house, 1,800 square feet, 3 people, gas heat (not known: water heater, pool)`."""
    answers = _answers_in_words(home)
    known = tuple(filter(None, answers.values()))
    if not known:
        return say("nothing known")
    labels = {
        "type": say("kind of home"),
        "size": say("size"),
        "people": say("people"),
        "heating": say("heating"),
        "water_heater": say("water heater"),
        "pool": say("pool"),
    }
    if unknown := tuple(labels[name] for name, answer in answers.items() if not answer):
        return say("{answers} (not known: {questions})", answers=known, questions=unknown)
    return say("{answers}", answers=known)


def _answers_in_words(home: Home) -> dict[str, Phrase | None]:
    figures = {name: _figure_in_words(name, value) for name, value in _figures(home).items()}
    return {
        "type": _KINDS[home.type] if home.type else None,
        "size": figures.get("square_feet") or figures.get("rooms"),
        "people": figures.get("people"),
        "heating": _HEATING[home.heating] if home.heating else None,
        "water_heater": _WATER_HEATERS[home.water_heater] if home.water_heater else None,
        "pool": None if home.pool is None else say("a pool") if home.pool else say("no pool"),
    }


def _figures(home: Home) -> dict[str, Decimal]:
    """Those that count: the rooms only stand in for the living area."""
    size = "rooms" if home.square_feet is None else "square_feet"
    return {name: value for name in (size, "people") if (value := getattr(home, name)) is not None}


def _figure_in_words(name: str, value: Decimal) -> Phrase:
    if name == "square_feet":
        return say("{figure} square feet", figure=number(value))
    if name == "rooms":
        return say("1 room") if value == 1 else say("{figure} rooms", figure=number(value))
    return say("1 person") if value == 1 else say("{figure} people", figure=number(value))


def _faults(home: Home) -> Iterator[tuple[str, str]]:
    for name in _FIGURES:
        try:
            read_answer(name, getattr(home, name))
        except Refused as error:
            yield name, str(error)
