"""The whole model from a set of homes: the parts, how far like homes differ, and water."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import hypot
from typing import Literal

import numpy as np

from bill_estimator.homes.services import Metered
from bill_estimator.homes.typical.model import REFERENCE_PEOPLE, Model, Part, Season, Use
from bill_estimator.parsing.units import GALLONS_PER_CCF
from home_fitting import weighted
from home_fitting.kinds import fit_kinds
from home_fitting.parts import FORMS, DegreeDays, FittedPart, fit_parts
from home_fitting.seasons import fit_summer, month_shares
from home_fitting.sources import LOCAL_ZONE, SURVEY_YEAR, ByMonth, Household, WaterBills
from home_fitting.water_bills import fit_own_bills
from home_fitting.weighted import FOUR_IN_FIVE, Array

GALLONS_A_DAY = 58.6  # for each person, indoors: Residential End Uses of Water, version 2 (2016)
_CCF_A_YEAR = GALLONS_A_DAY * 365 / float(GALLONS_PER_CCF)

# Assumptions, since no file here has a household's months of energy. docs/homes.md lists them.
_HABIT_SPREAD = 0.15  # of one month, apart from the weather
_GRAIN: dict[Metered, float] = {"electric": 20, "gas": 2, "water": 0.5}

_METERED: tuple[Metered, ...] = ("electric", "gas", "water")
Errors = dict[int, float]  # the logarithm of actual ÷ estimate, by the home's number


@dataclass(frozen=True)
class Place:
    degree_days: Mapping[Season, ByMonth]
    sales: Mapping[Metered, Sequence[ByMonth]]  # the state's, by year
    water_bills: Mapping[int, WaterBills]  # another city's, for how one home's bills vary

    @property
    def yearly(self) -> DegreeDays:
        return {season: sum(months) for season, months in self.degree_days.items()}

    def years(self, utility: Metered, half: Literal["earlier", "later"]) -> Sequence[ByMonth]:
        """The seasons are fitted to the earlier years, so that the later ones can judge them."""
        years = self.sales[utility]
        return years[: len(years) // 2] if half == "earlier" else years[len(years) // 2 :]


@dataclass(frozen=True)
class Fit:
    place: Place
    model: Model  # for the place's own weather
    parts: Mapping[Metered, Sequence[FittedPart]]

    def in_weather(self, weather: DegreeDays) -> Model:
        """The table as it would be for a place with other degree days."""
        return self._with_parts(lambda fitted, shipped: fitted.part(weather, shipped.months))

    @cached_property
    def without_summer(self) -> Model:
        """The table with months that owe nothing to the state's sales."""
        shares = month_shares(self.place.degree_days)
        return self._with_parts(lambda _, shipped: replace(shipped, months=shares[shipped.name]))

    def _with_parts(self, changed: Callable[[FittedPart, Part], Part]) -> Model:
        uses = dict(self.model.uses)
        for utility, parts in self.parts.items():
            uses[utility] = replace(uses[utility], parts=list(map(changed, parts, uses[utility].parts)))
        return replace(self.model, uses=uses)


def fit(homes: Sequence[Household], place: Place) -> Fit:
    kinds, rooms_power = fit_kinds(homes)
    parts, uses, errors = {}, {}, {}
    for utility in FORMS:
        users = [home for home in homes if home.used[utility]]
        areas = [
            home.square_feet or kinds[home.answers["type"]].one_room * home.rooms**rooms_power
            for home in users
        ]
        parts[utility], amounts = fit_parts(utility, users, areas, place.yearly)
        shares = month_shares(
            place.degree_days, _summer(users, amounts, place) if utility == "electric" else 0
        )
        local = [each.part(place.yearly, shares[each.form.name]) for each in parts[utility]]
        uses[utility], errors[utility] = _energy(utility, users, local, amounts, place)
    uses["water"], errors["water"] = _water(homes, month_shares(place.degree_days)["everyday"])
    people = weighted.mean([home.people for home in homes], [home.weight for home in homes])
    own_water = fit_own_bills(place.water_bills, people * _CCF_A_YEAR / 12, place.degree_days["cooling"])
    return Fit(
        place, Model(SURVEY_YEAR, rooms_power, kinds, uses, _together(homes, errors), own_water), parts
    )


def _summer(homes: Sequence[Household], amounts: Array, place: Place) -> float:
    added = amounts @ [home.weight * (home.zone == LOCAL_ZONE) for home in homes]
    parts = {form.name: float(amount) for form, amount in zip(FORMS["electric"], added, strict=True)}
    return fit_summer(place.degree_days, parts, place.years("electric", "earlier"))


def _energy(
    utility: Metered, homes: Sequence[Household], parts: Sequence[Part], amounts: Array, place: Place
) -> tuple[Use, Errors]:
    """EIA's split shows which seasons' use differs most. The metered years set how much."""
    seasons = list(dict.fromkeys(part.season for part in parts))
    expected = np.array(
        [amounts[[part.season == season for part in parts]].sum(axis=0) for season in seasons]
    )
    actual = np.array([[_in_season(home, utility, season) for home in homes] for season in seasons])
    weights = np.array([home.weight for home in homes])
    split = ((actual > 0) & (expected > 0)).all(axis=0)
    season_errors = list(np.log(actual[:, split] / expected[:, split]))
    spreads = np.array([weighted.spread(each, weights[split]) for each in season_errors])
    correlations = weighted.correlations(season_errors, weights[split])

    errors = np.log(np.array([home.used[utility] for home in homes]) / expected.sum(axis=0))
    mix = expected / expected.sum(axis=0) * spreads[:, None]
    in_spreads = errors / np.sqrt((mix * (correlations @ mix)).sum(axis=0))
    scale = weighted.spread(in_spreads, weights)
    weather = float(np.log(place.sales[utility]).std(axis=0, ddof=1).mean())
    use = Use(
        parts,
        dict(zip(seasons, map(float, spreads * scale), strict=True)),
        {
            one: dict(zip(seasons, map(float, row), strict=True))
            for one, row in zip(seasons, correlations, strict=True)
        },
        month_spread=hypot(weather, _HABIT_SPREAD),
        grain=_GRAIN[utility],
        low=weighted.quantile(in_spreads, weights, 0.1) / scale,
        high=weighted.quantile(in_spreads, weights, 0.9) / scale,
    )
    return use, {home.number: float(error) for home, error in zip(homes, errors, strict=True)}


def _in_season(home: Household, utility: Metered, season: Season) -> float:
    split = home.end_uses[utility]
    if season == "even":
        return home.used[utility] - split.get("heating", 0) - split.get("cooling", 0)
    return split.get(season, 0)


def _water(homes: Sequence[Household], by_days: ByMonth) -> tuple[Use, Errors]:
    """The survey has no water, so its spread is that of hot water among households of one size."""
    heated = [home for home in homes if home.used["water"]]
    weights = np.array([home.weight for home in heated])
    design = np.array(
        [[1, np.log(home.people), home.answers["water_heater"] == "electric"] for home in heated]
    )
    used, roots = np.log([home.used["water"] for home in heated]), np.sqrt(weights)
    errors = used - design @ np.linalg.lstsq(design * roots[:, None], used * roots)[0]
    amount = _CCF_A_YEAR * REFERENCE_PEOPLE
    use = Use(
        [Part("indoors", "even", by_days, amount, size_power=0.0, people_power=1.0, factors={})],
        {"even": weighted.spread(errors, weights)},
        {"even": {"even": 1.0}},
        month_spread=_HABIT_SPREAD,
        grain=_GRAIN["water"],
        low=-FOUR_IN_FIVE,
        high=FOUR_IN_FIVE,
    )
    return use, {home.number: float(error) for home, error in zip(heated, errors, strict=True)}


def _together(
    homes: Sequence[Household], errors: Mapping[Metered, Errors]
) -> dict[Metered, dict[Metered, float]]:
    def correlation(one: Errors, other: Errors) -> float:
        both = [home for home in homes if home.number in one and home.number in other]
        columns = [[each[home.number] for home in both] for each in (one, other)]
        return float(weighted.correlations(columns, [home.weight for home in both])[0, 1])

    return {one: {other: correlation(errors[one], errors[other]) for other in _METERED} for one in _METERED}
