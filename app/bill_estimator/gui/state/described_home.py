"""The description of a home, between the form's boxes and the estimate's record."""

import re
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.figures import plain
from bill_estimator.gui.state.draft import HomeDraft
from bill_estimator.homes.description import read_answer
from bill_estimator.rating.estimate import Home
from bill_estimator.rating.problems import Problem

_ROOMS = re.compile(r"(?i)\s*r(ooms?|oo|o|ms?)?\.?\s*$")
_SQUARE_FEET = re.compile(r"(?i)\s*(sq\.? ?f(ee)?t\.?|square f(ee|oo)t|sf|ft²?)\s*$")
_MOST_ROOMS = 50  # a bare figure up to this is rooms, since no home has so few square feet
_POOL = {"yes": True, "no": False}


def home_of(draft: HomeDraft) -> tuple[Home, list[Problem]]:
    """A box that cannot be read is left out of the home."""
    answers: dict[str, Any] = {
        name: getattr(draft, name) or None for name in ("type", "heating", "water_heater")
    }
    problems = []
    for box in ("size", "people"):
        try:
            name, text = _size(draft.size) if box == "size" else (box, draft.people)
            answers[name] = read_answer(name, text)
        except Refused as refusal:
            problems.append(Problem(f"home.{box}", str(refusal), part="estimate"))
    return Home(**answers, pool=_POOL.get(draft.pool)), problems


def draft_of_home(home: Home) -> HomeDraft:
    size = ""
    if home.square_feet is not None:
        size = f"{plain(home.square_feet)} sq ft"
    elif home.rooms is not None:
        size = f"{plain(home.rooms)} rooms"
    people = "" if home.people is None else plain(home.people)
    pool = next((key for key, has_one in _POOL.items() if has_one is home.pool), "")
    return HomeDraft(home.type or "", size, people, home.heating or "", home.water_heater or "", pool)


def _size(text: str) -> tuple[str, str]:
    """Which measure it is, and its figure."""
    if "bed" in text.lower():
        raise Refused("Count all the rooms but bathrooms, not only the bedrooms.")
    if _ROOMS.search(text):
        return "rooms", _ROOMS.sub("", text)
    if text.strip().isdecimal() and int(text) <= _MOST_ROOMS:
        return "rooms", text
    return "square_feet", _SQUARE_FEET.sub("", text)
