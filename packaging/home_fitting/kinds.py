"""What Southern homes of each kind are like, for the answers that a customer does not know."""

from collections.abc import Sequence
from math import exp, log

import numpy as np

from bill_estimator.homes.description import CHOICES
from bill_estimator.homes.typical.model import Kind, Shares
from home_fitting import weighted
from home_fitting.sources import Household

ANSWERS = {**{question: tuple(answers) for question, answers in CHOICES.items()}, "pool": ("no", "yes")}


def fit_kinds(homes: Sequence[Household]) -> tuple[dict[str, Kind], float]:
    """With the power of the rooms that gives the living area."""
    one_room, power = _rooms_to_area(homes)
    everyone = sum(home.weight for home in homes)
    kinds = {}
    for name in ANSWERS["type"]:
        own = [home for home in homes if home.answers["type"] == name]
        weights = [home.weight for home in own]
        areas = [home.square_feet or one_room[name] * home.rooms**power for home in own]
        kinds[name] = Kind(
            sum(weights) / everyone,
            weighted.fifths(areas, weights),
            weighted.fifths([home.people for home in own], weights),
            one_room[name],
            _shares([home for home in own if home.used["gas"]]),
            _shares([home for home in own if not home.used["gas"]]),
        )
    return kinds, power


def _rooms_to_area(homes: Sequence[Household]) -> tuple[dict[str, float], float]:
    measured = [(home, home.square_feet) for home in homes if home.square_feet]
    design = [
        [*(home.answers["type"] == name for name in ANSWERS["type"]), log(home.rooms)] for home, _ in measured
    ]
    roots = np.sqrt([home.weight for home, _ in measured])
    areas = np.log([area for _, area in measured])
    *levels, power = np.linalg.lstsq(np.array(design) * roots[:, None], areas * roots)[0]
    return dict(zip(ANSWERS["type"], map(exp, levels), strict=True)), float(power)


def _shares(homes: Sequence[Household]) -> dict[str, Shares]:
    whole = sum(home.weight for home in homes)
    return {
        question: {
            answer: sum(home.weight for home in homes if home.answers[question] == answer) / whole
            for answer in answers
        }
        for question, answers in ANSWERS.items()
        if question != "type"
    }
