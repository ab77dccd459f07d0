"""The model's errors on homes that were left out of the fit, against its targets."""

from collections.abc import Callable, Iterator, Sequence
from math import sqrt
from statistics import NormalDist

import numpy as np

from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import Model
from home_fitting import weighted
from home_fitting.kinds import ANSWERS
from home_fitting.sources import LOCAL_ZONE, ByMonth
from home_fitting.trials import FOLDS, Trial
from home_fitting.water_bills import shares_inside
from home_fitting.weighted import Array
from home_fitting.whole_model import Fit, Place

_UNITS: dict[Metered, str] = {"electric": "kWh", "gas": "therms"}
_MOST_ERROR: dict[Metered, float] = {"electric": 0.24, "gas": 0.28}
_FAIR, _INSIDE, _MOST_MONTHLY = (0.93, 1.07), (0.76, 0.84), 0.08
_RARE = 500
_UNKNOWN = {
    "every answer": (),
    "rooms for square feet": ("square_feet",),
    "size not known": ("square_feet", "rooms"),
    "fuels not known": ("heating", "water_heater"),
    "nothing known": ("type", "square_feet", "rooms", "people", "heating", "water_heater", "pool"),
}


def report(trials: Sequence[Trial], place: Place) -> Iterator[str]:
    users = {utility: [each for each in trials if each.household.used[utility]] for utility in _UNITS}
    yield f"{len(trials):,} Southern homes, {len(users['gas']):,} with gas; weighted, in {FOLDS} folds."
    for utility, own in users.items():
        yield from _yearly_errors(own, utility)
        yield from _fairness(own, utility)
    yield from _months(users, place)
    yield from _highest_months(users)
    yield from _water(trials[0].fitted.model, place)
    yield from _ranges(trials)


def _yearly_errors(trials: Sequence[Trial], utility: Metered) -> Iterator[str]:
    yield f"\nMedian error of a home's yearly {_UNITS[utility]} (target {_MOST_ERROR[utility]:.0%})"
    actual = np.array([each.household.used[utility] for each in trials])
    weights = _weights(trials)
    for label, unknown in _UNKNOWN.items():
        estimates = np.array([sum(each.months(each.answers(*unknown), utility)) for each in trials])
        error = weighted.quantile(abs(estimates - actual) / actual, weights, 0.5)
        yield _line(label, f"{error:.1%}", None if unknown else error <= _MOST_ERROR[utility])
    error = weighted.quantile(abs(weighted.mean(actual, weights) - actual) / actual, weights, 0.5)
    yield _line("if everyone is average", f"{error:.1%}")


def _fairness(trials: Sequence[Trial], utility: Metered) -> Iterator[str]:
    yield f"\nMedian of actual / estimated {_UNITS[utility]} (target {_FAIR[0]} to {_FAIR[1]})"
    for question in ("type", "heating"):
        for answer in ANSWERS[question]:
            if own := [each for each in trials if each.household.answers[question] == answer]:
                ratios = [
                    each.household.used[utility] / max(sum(each.months(each.answers(), utility)), 1)
                    for each in own
                ]
                ratio = weighted.quantile(ratios, _weights(own), 0.5)
                yield _line(
                    f"{question} {answer} ({len(own):,} homes)", f"{ratio:.3f}", _within(ratio, _FAIR)
                )


def _months(users: dict[Metered, list[Trial]], place: Place) -> Iterator[str]:
    yield f"\nZone {LOCAL_ZONE}'s homes added up, against the state's months (target {_MOST_MONTHLY:.0%})"
    electric, gas = users["electric"], users["gas"]
    plain = _added_up(electric, "electric", lambda fitted: fitted.without_summer)
    shipped = _added_up(electric, "electric", lambda fitted: fitted.model)
    burned = _added_up(gas, "gas", lambda fitted: fitted.model)
    errors = {
        "kWh, before the fit to the state": np.mean(abs(plain / _shares(place.sales["electric"]) - 1)),
        "kWh as shipped, in the later years": np.mean(
            abs(shipped / _shares(place.years("electric", "later")) - 1)
        ),
        "gas in the wrong month": abs(burned - _shares(place.sales["gas"])).sum() / 2,
    }
    for label, error in errors.items():
        yield _line(label, f"{error:.1%}", bool(error <= _MOST_MONTHLY))


def _added_up(trials: Sequence[Trial], utility: Metered, table: Callable[[Fit], Model]) -> Array:
    own = [each for each in trials if each.household.zone == LOCAL_ZONE]
    months = np.array([each.calendar_months(utility, table(each.fitted)) for each in own])
    return _shares(months * np.array(_weights(own))[:, None])


def _shares(rows: Sequence[ByMonth] | Array) -> Array:
    added: Array = np.sum(rows, axis=0)
    return added / float(added.sum())


def _highest_months(users: dict[Metered, list[Trial]]) -> Iterator[str]:
    yield f"\nWhat one home in {_RARE} passes in its highest month"
    for utility, own in users.items():
        yield _line(_UNITS[utility], f"{rare_month(own, utility):,.0f}")


def rare_month(trials: Sequence[Trial], utility: Metered) -> float:
    """Each home's metered year is spread as its estimate is, and each month may stray from that."""
    months = np.maximum([each.months(each.answers(), utility) for each in trials], 0.1)
    months *= ([each.household.used[utility] for each in trials] / months.sum(axis=1))[:, None]
    stays_under = np.vectorize(NormalDist(0, trials[0].fitted.model.uses[utility].month_spread).cdf)
    low, high = 1.0, 1e6
    while high / low > 1.001:
        middle = sqrt(low * high)
        passing = 1 - stays_under(np.log(middle / months)).prod(axis=1)
        low, high = (middle, high) if weighted.mean(passing, _weights(trials)) > 1 / _RARE else (low, middle)
    return high


def _water(model: Model, place: Place) -> Iterator[str]:
    yield f"\nA home's other water bills inside the range (target {_INSIDE[0]:.0%} to {_INSIDE[1]:.0%})"
    for label, share in shares_inside(place.water_bills, model):
        yield _line(label, f"{share:.1%}", _within(share, _INSIDE))


def _ranges(trials: Sequence[Trial]) -> Iterator[str]:
    yield f"\nYears of energy bills inside the range (target {_INSIDE[0]:.0%} to {_INSIDE[1]:.0%})"
    weights = np.array(_weights(trials))
    has_gas = np.array([bool(each.household.used["gas"]) for each in trials])
    for label, unknown in _UNKNOWN.items():
        places = np.array([each.against_range(each.answers(*unknown)) for each in trials])
        groups = {label: np.ones_like(has_gas)}
        if not unknown:
            groups |= {"  of them, with gas": has_gas, "  of them, without": ~has_gas}
        for name, group in groups.items():
            below, inside, above = (weighted.mean(places[group] == at, weights[group]) for at in (-1, 0, 1))
            line = _line(name, f"{inside:.1%}", _within(inside, _INSIDE))
            yield f"{line}  ({below:.1%} below, {above:.1%} above)"


def _weights(trials: Sequence[Trial]) -> list[float]:
    return [each.household.weight for each in trials]


def _within(figure: float, limits: tuple[float, float]) -> bool:
    return limits[0] <= figure <= limits[1]


def _line(label: str, figure: str, met: bool | None = None) -> str:
    return f"  {label:<36}{figure:>7}{'' if met is None else '  met' if met else '  MISSED'}"
