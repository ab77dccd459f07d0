"""What homes that give these answers use in each month, and how far they differ.

An answer that is not known stands for all the answers that Southern homes give, each with its share. The
figure is their mean, and the differences between them add to the spread.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import exp, prod, sqrt
from operator import mul

from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import REFERENCE_PEOPLE, REFERENCE_SQUARE_FEET, Kind, Model, Part, Use
from bill_estimator.homes.typical.periods import Period, shares
from bill_estimator.rating.estimate import Home

Matrix = Sequence[Sequence[float]]
# The possible answers to one question: each one's share, and its factor on every part of the use.
_Possible = list[tuple[float, list[float]]]

# The survey says nothing of homes beyond these sizes, so they are taken as the nearest that it knows.
_SMALLEST, _LARGEST = 200.0, 10_000.0


@dataclass(frozen=True)
class Outlook:
    """One utility's twelve bills, January's first, and after them the part month if there is one."""

    months: Sequence[float]
    low: Sequence[float]  # four homes in five use from `low` to `high`
    high: Sequence[float]
    covariance: Matrix  # of their logarithms

    def spread(self, month: int) -> float:
        return sqrt(self.covariance[month][month])


def log_normal(months: Sequence[float], covariance: Matrix, use: Use) -> Outlook:
    spreads = [sqrt(row[at]) for at, row in enumerate(covariance)]
    low, high = (
        [usage * exp(end * spread) for usage, spread in zip(months, spreads, strict=True)]
        for end in (use.low, use.high)
    )
    return Outlook(months, low, high, covariance)


@lru_cache(maxsize=32)  # most keystrokes change something other than the description
def typical(
    home: Home, utility: Metered, has_gas: bool, model: Model, periods: tuple[Period, ...]
) -> Outlook:
    """A home that `has_gas` most likely heats with it, and one that has none cannot."""
    use = model.uses[utility]
    means, covariance = _parts(home, use, has_gas, model)
    by_period = _shares_by_period(model, utility, periods)
    months = [_dot(own, means) for own in by_period]
    weights = [[share / total for share in own] for own, total in zip(by_period, months, strict=True)]
    weighted = [[_dot(row, own) for row in covariance] for own in weights]
    between = _symmetric(
        [[_dot(one, other) for other in weights[: at + 1]] for at, one in enumerate(weighted)]
    )
    for at, row in enumerate(between):
        row[at] += use.month_spread**2
    return log_normal(months, between, use)


@lru_cache(maxsize=32)  # they are the same for every home
def _shares_by_period(model: Model, utility: Metered, periods: tuple[Period, ...]) -> Matrix:
    """For each period, its share of each part of the year's use."""
    return list(zip(*(shares(part.months, periods) for part in model.uses[utility].parts), strict=True))


def _parts(home: Home, use: Use, has_gas: bool, model: Model) -> tuple[list[float], Matrix]:
    """Each part's yearly amount, and their covariance: from unknown answers, and between like homes."""
    kinds = {home.type: 1.0} if home.type else {name: kind.share for name, kind in model.kinds.items()}
    cases = [(share, _questions(home, name, use.parts, has_gas, model)) for name, share in kinds.items()]
    numbers = range(len(use.parts))

    def expected(*parts: int) -> float:
        return sum(share * prod(_mean(each, parts) for each in questions) for share, questions in cases)

    def covariance(one: int, other: int) -> float:
        first, second = use.parts[one].season, use.parts[other].season
        alike = use.spreads[first] * use.spreads[second] * use.correlations[first][second]
        return expected(one, other) + means[one] * means[other] * (alike - 1)

    means = [expected(part) for part in numbers]
    return means, _symmetric([[covariance(one, other) for other in range(one + 1)] for one in numbers])


def _symmetric(lower: Matrix) -> list[list[float]]:
    """The whole matrix, from each row as far as the diagonal."""
    return [[*row, *(below[at] for below in lower[at + 1 :])] for at, row in enumerate(lower)]


def _questions(home: Home, name: str, parts: Sequence[Part], has_gas: bool, model: Model) -> list[_Possible]:
    kind = model.kinds[name]
    usual = kind.with_gas if has_gas else kind.without_gas
    area = _living_area(home, kind, model)
    areas = kind.square_feet if area is None else [area]
    people = kind.people if home.people is None else [float(home.people)]
    pool = None if home.pool is None else "yes" if home.pool else "no"
    chosen = {"heating": home.heating, "water_heater": home.water_heater, "pool": pool}
    return [
        [(1.0, [part.amount for part in parts])],
        _by_choice(parts, "type", {name: 1.0}),
        _by_power([each / REFERENCE_SQUARE_FEET for each in areas], [part.size_power for part in parts]),
        _by_power([each / REFERENCE_PEOPLE for each in people], [part.people_power for part in parts]),
        *(
            _by_choice(parts, question, {answer: 1.0} if answer else usual[question])
            for question, answer in chosen.items()
        ),
    ]


def _living_area(home: Home, kind: Kind, model: Model) -> float | None:
    if home.square_feet is not None:
        return min(max(float(home.square_feet), _SMALLEST), _LARGEST)
    return None if home.rooms is None else kind.one_room * float(float(home.rooms) ** model.rooms_power)


def _by_choice(parts: Sequence[Part], question: str, answers: Mapping[str, float]) -> _Possible:
    whole = sum(answers.values())  # the table's shares are rounded
    return [
        (share / whole, [part.factors.get(question, {}).get(answer, 1.0) for part in parts])
        for answer, share in answers.items()
    ]


def _by_power(ratios: Sequence[float], powers: Sequence[float]) -> _Possible:
    return [(1 / len(ratios), [ratio**power for power in powers]) for ratio in ratios]


def _mean(possible: _Possible, parts: Sequence[int]) -> float:
    """Of one part's factor, or of the product of two parts' factors."""
    if len(parts) == 1:
        return sum([share * factors[parts[0]] for share, factors in possible])
    return sum([share * factors[parts[0]] * factors[parts[1]] for share, factors in possible])


def _dot(one: Sequence[float], other: Sequence[float]) -> float:
    return float(sum(map(mul, one, other)))
