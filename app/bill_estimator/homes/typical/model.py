"""The table of what homes use, as `packaging/fit_homes.py` writes it. Its figures are statistics: floats."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from bill_estimator.bundled import RESOURCES
from bill_estimator.homes.services import Metered

Season = Literal["even", "heating", "cooling"]
Shares = Mapping[str, float]

TABLE = RESOURCES / "homes.toml"
TABLE_VERSION = 2
# A part's `amount` is for this size and this many people.
REFERENCE_SQUARE_FEET = 1500
REFERENCE_PEOPLE = 2


@dataclass(frozen=True)
class Part:
    """One thing that a utility is used for. A year of it is `amount` times a factor for each answer."""

    name: str
    season: Season  # parts of one season are high or low together
    months: Sequence[float]  # the share that falls in each, January first
    amount: float
    size_power: float
    people_power: float
    factors: Mapping[str, Mapping[str, float]]  # by question, then answer; 1 where it has none


@dataclass(frozen=True)
class Use:
    """What a home takes of one utility. A spread is the standard deviation of a logarithm."""

    parts: Sequence[Part]
    spreads: Mapping[Season, float]  # between homes that give the same answers
    correlations: Mapping[Season, Mapping[Season, float]]
    month_spread: float  # of one month about its own home's pattern
    grain: float  # a month's use that is too small to tell anything
    low: float  # the range's ends, in spreads from the typical figure
    high: float


@dataclass(frozen=True)
class OwnBills:
    """How one home's water bills vary. A bill's level is the logarithm of its ccf plus `offset`."""

    offset: float
    usual: float  # the ccf of a home of average size
    trust: float  # the share of one bill's distance from the usual level that the home's other bills keep
    below: Sequence[float]  # the range's ends lie this far off: a constant, and a factor on the known level
    above: Sequence[float]
    most: float  # a bill of more ccf than this counts as this many
    watering: Sequence[float]  # by month, the share of a bill's excess that may be the lawn's


@dataclass(frozen=True)
class Kind:
    """Southern homes of one kind, which stand in for answers that are not known."""

    share: float
    square_feet: Sequence[float]  # each figure stands for an equal share of them
    people: Sequence[float]
    one_room: float  # living area is this times rooms to the power of `rooms_power`
    with_gas: Mapping[str, Shares]  # how those with a gas meter answer each question
    without_gas: Mapping[str, Shares]


@dataclass(frozen=True, eq=False)
class Model:
    survey_year: int
    rooms_power: float
    kinds: Mapping[str, Kind]
    uses: Mapping[Metered, Use]
    together: Mapping[Metered, Mapping[Metered, float]]  # how the utilities' errors are correlated
    own_water: OwnBills


@cache
def bundled_model() -> Model:
    return model_from(tomllib.loads(TABLE.read_text(encoding="utf-8")))


def model_from(table: Mapping[str, Any]) -> Model:
    uses = {
        name: Use(**{**use, "parts": [Part(**part) for part in use["parts"]]})
        for name, use in table["uses"].items()
    }
    kinds = {name: Kind(**kind) for name, kind in table["kinds"].items()}
    own_water = OwnBills(**table["own_water"])
    return Model(table["survey_year"], table["rooms_power"], kinds, uses, table["together"], own_water)
