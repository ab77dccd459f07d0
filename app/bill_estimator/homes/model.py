"""The table of what homes use, as `packaging/fit_homes.py` writes it. Its figures are statistics: floats."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from bill_estimator.bundled import RESOURCES
from bill_estimator.homes.services import Metered

Season = Literal["even", "heating", "cooling"]
Shares = Mapping[str, float]

TABLE = RESOURCES / "homes.toml"
TABLE_VERSION = 1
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
    outdoor_spreads: Sequence[float]  # what watering may add to each month's reading
    grain: float  # a month's use that is too small to tell anything
    low: float  # the range's ends, in spreads from the typical figure
    high: float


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


@cache
def bundled_model() -> Model:
    import tomllib  # only now, since most starts of the window describe no home

    return model_from(tomllib.loads(TABLE.read_text(encoding="utf-8")))


def model_from(table: Mapping[str, Any]) -> Model:
    uses = {
        name: Use(**{**use, "parts": [Part(**part) for part in use["parts"]]})
        for name, use in table["uses"].items()
    }
    kinds = {name: Kind(**kind) for name, kind in table["kinds"].items()}
    return Model(table["survey_year"], table["rooms_power"], kinds, uses, table["together"])
