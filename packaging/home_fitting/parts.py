"""Fitting a year's kWh or therms as a sum of parts, each a product of factors.

The fit is to the metered year, and aims at the middle home. EIA's own split of each home's year holds the
parts to their right shares, which the seasons depend on.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import exp, log

import numpy as np

from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import REFERENCE_PEOPLE, REFERENCE_SQUARE_FEET, Part, Season
from home_fitting.kinds import ANSWERS
from home_fitting.sources import Household
from home_fitting.weighted import Array

# Of a part's share, against the logarithm of the year. It was chosen on homes outside the South: less
# fits the meters more closely, but lets the parts' totals drift from EIA's.
_SHARE_WEIGHT = 0.5
_SHRINK = 0.5  # in homes: it keeps a factor that few homes bear on near 1
_ROBUST = 0.15  # errors beyond this count by their size, not their square
_ROUNDS = 200
_FEWEST_DEGREE_DAYS = 50

DegreeDays = Mapping[Season, float]


@dataclass(frozen=True)
class Form:
    """What a part depends on."""

    name: str
    season: Season
    powers: tuple[str, ...] = ()  # of "size", "people" and "weather"
    questions: tuple[str, ...] = ()
    only: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the answers that have this part

    def is_in(self, home: Household) -> bool:
        return all(home.answers[question] in needed for question, needed in self.only.items())

    @property
    def terms(self) -> list[tuple[str, str]]:
        """A question's first answer has the factor 1."""
        choices = [(question, answer) for question in self.questions for answer in ANSWERS[question][1:]]
        return [("amount", ""), *(("power", name) for name in self.powers), *choices]


FORMS: dict[Metered, tuple[Form, ...]] = {
    "electric": (
        Form("everyday", "even", ("size", "people"), ("type", "heating")),
        Form("hot water", "even", ("people",), ("type",), only={"water_heater": ("electric",)}),
        # An apartment's pool is on the landlord's meter.
        Form("pool", "even", only={"pool": ("yes",), "type": ("house", "mobile_home", "townhouse")}),
        Form("heating", "heating", ("size", "weather"), ("type", "heating")),
        Form("cooling", "cooling", ("size", "people", "weather"), ("type",)),
    ),
    "gas": (
        Form("everyday", "even", ("size",)),
        Form("hot water", "even", ("size", "people"), ("type",), only={"water_heater": ("gas",)}),
        Form("heating", "heating", ("size", "weather"), ("type",), only={"heating": ("gas",)}),
    ),
}


@dataclass(frozen=True)
class FittedPart:
    form: Form
    values: Mapping[tuple[str, str], float]
    local: DegreeDays  # what its amount is for

    def part(self, weather: DegreeDays, months: Sequence[float]) -> Part:
        """As the table holds it, for a place with this weather."""
        form, values = self.form, self.values
        amount = values["amount", ""] + values.get(("power", "weather"), 0) * _weather(
            form, weather, self.local
        )
        factors = {
            question: {answer: exp(values.get((question, answer), 0)) for answer in ANSWERS[question]}
            for question in form.questions
        }
        for question, needed in form.only.items():
            factors[question] = {answer: float(answer in needed) for answer in ANSWERS[question]}
        size, people = (values.get(("power", name), 0.0) for name in ("size", "people"))
        return Part(form.name, form.season, months, exp(amount), size, people, factors)


def fit_parts(
    utility: Metered, homes: Sequence[Household], areas: Sequence[float], local: DegreeDays
) -> tuple[list[FittedPart], Array]:
    """The parts, and what each comes to for each home."""
    problem = _Problem(utility, homes, areas, local)
    values = problem.start()
    for _ in range(_ROUNDS):
        values = problem.improved(values)
    each = iter(map(float, values))
    parts = [FittedPart(form, {term: next(each) for term in form.terms}, local) for form in FORMS[utility]]
    return parts, problem.amounts(values)


class _Problem:
    """Gauss-Newton steps on reweighted errors. Arrays run by part, then home, then term."""

    def __init__(
        self, utility: Metered, homes: Sequence[Household], areas: Sequence[float], local: DegreeDays
    ) -> None:
        forms = FORMS[utility]
        terms = [(form, term) for form in forms for term in form.terms]
        self.roles = np.array([term[0] for _, term in terms])
        columns = np.array(
            [
                [_column(form, term, *each, local) for form, term in terms]
                for each in zip(homes, areas, strict=True)
            ]
        )
        self.design = np.array([columns * [own is form for own, _ in terms] for form in forms])
        self.present = np.array([[form.is_in(home) for home in homes] for form in forms])
        self.used = np.array([home.used[utility] for home in homes])
        split = np.array(
            [[home.end_uses[utility].get(form.name, np.nan) for home in homes] for form in forms]
        )
        self.has_share = ~np.isnan(split)
        self.shares = np.minimum(np.nan_to_num(split) / self.used, 1)
        weights = np.array([home.weight for home in homes])
        self.weights = weights / weights.mean()

    def start(self) -> Array:
        return np.where(self.roles == "amount", log(np.median(self.used) / len(self.design)), 0.0)

    def amounts(self, values: Array) -> Array:
        return np.asarray(np.exp(self.design @ values) * self.present, dtype=np.float64)

    def improved(self, values: Array) -> Array:
        amounts = self.amounts(values)
        shares = amounts / amounts.sum(axis=0)
        slope = (shares[:, :, None] * self.design).sum(axis=0)
        error = np.log(self.used / amounts.sum(axis=0))
        weights = self.weights / np.sqrt(1 + (error / _ROBUST) ** 2)
        shrink = np.where(self.roles == "amount", 1e-6, _SHRINK)
        curvature = slope.T @ (slope * weights[:, None]) + np.diag(shrink)
        pull = slope.T @ (error * weights) - shrink * values
        for share, design, target, known in zip(
            shares, self.design, self.shares, self.has_share, strict=True
        ):
            share_slope = share[:, None] * (design - slope)
            weights = _SHARE_WEIGHT * self.weights * known
            curvature += share_slope.T @ (share_slope * weights[:, None])
            pull += share_slope.T @ ((target - share) * weights)
        # No power goes below zero, so that more size or more people never lowers an estimate.
        is_power = self.roles == "power"
        free = ~(is_power & (values <= 0) & (pull <= 0))
        step = np.zeros_like(values)
        step[free] = np.linalg.solve(curvature[np.ix_(free, free)], pull[free])
        moved = values + np.clip(step, -0.5, 0.5)
        return np.where(is_power, np.maximum(moved, 0), moved)


def _column(form: Form, term: tuple[str, str], home: Household, area: float, local: DegreeDays) -> float:
    match term:
        case ("amount", _):
            return 1
        case ("power", "size"):
            return log(area / REFERENCE_SQUARE_FEET)
        case ("power", "people"):
            return log(home.people / REFERENCE_PEOPLE)
        case ("power", _):
            return _weather(form, home.degree_days, local)
    question, answer = term
    return home.answers[question] == answer


def _weather(form: Form, there: DegreeDays, here: DegreeDays) -> float:
    if form.season == "even":
        return 0
    return log(max(there[form.season], _FEWEST_DEGREE_DAYS) / here[form.season])
