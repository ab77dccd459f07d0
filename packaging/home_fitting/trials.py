"""Each surveyed home, put through the program's own code with a table that was fitted without it."""

from calendar import monthrange
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from typing import Any

from bill_estimator.analysis.year.twelve_bills import plan_year
from bill_estimator.bundled import RESOURCES
from bill_estimator.homes.bills import Bills
from bill_estimator.homes.forecast import forecasts
from bill_estimator.homes.services import Metered, home_services
from bill_estimator.homes.typical.model import Model
from bill_estimator.homes.typical.periods import period
from bill_estimator.homes.typical.usage import typical
from bill_estimator.rating.estimate import Estimate, Home
from bill_estimator.storage.estimates import open_estimate
from bill_estimator.tariff.loading import bundled_rates
from home_fitting.sources import Household
from home_fitting.whole_model import Fit, Place, fit

FOLDS = 5
_CALENDAR = tuple(
    period(date(2026, month, 1), date(2026, month, monthrange(2026, month)[1])) for month in range(1, 13)
)


@dataclass(frozen=True)
class Trial:
    household: Household
    own_weather: Model  # the table for the degree days that this home had
    fitted: Fit

    def answers(self, *unknown: str) -> Home:
        """A home with no heated area has only its rooms."""
        home = self.household
        answers: dict[str, Any] = {
            **home.answers,
            "pool": home.answers["pool"] == "yes",
            "square_feet": home.square_feet and Decimal(home.square_feet),
            "rooms": Decimal(home.rooms),
            "people": Decimal(home.people),
        }
        return Home(**answers | dict.fromkeys(unknown))

    def calendar_months(self, utility: Metered, model: Model) -> Sequence[float]:
        """As the state counts its sales."""
        return typical(self.answers(), utility, bool(self.household.used["gas"]), model, _CALENDAR).months

    def months(self, home: Home, utility: Metered) -> list[int]:
        """The usage on each of the year's bills."""
        estimate = self._estimate(home)
        found = forecasts(estimate, home_services(estimate, bundled_rates()), self.own_weather)
        forecast = next(each for each in found if each.service.metered == utility)
        return [int(str(forecast.usage(month))) for month in range(1, 13)]

    def against_range(self, home: Home) -> int:
        """Whether its year of energy bills is below the range (−1), inside it (0) or above it (1)."""
        spread = Bills(self._estimate(home), bundled_rates(), self.own_weather).year.range
        if spread is None:
            raise ValueError("The example estimate must have a whole year of rates and charges.")
        return (self._paid > spread.high) - (self._paid < spread.low)

    @cached_property
    def _paid(self) -> Decimal:
        """The survey has no months, so its metered year is spread as the estimate's is."""
        home = self.answers()
        estimate, services = self._estimate(home), []
        for each in home_services(estimate, bundled_rates()):
            months = [max(month, 0.1) for month in self.months(home, each.metered)]
            used = tuple(f"{month * self.household.used[each.metered] / sum(months):.2f}" for month in months)
            services.append(replace(each.given, year={each.name: used}))
        year = plan_year(replace(estimate, services=tuple(services), home=None), bundled_rates())
        return year.total or Decimal(0)

    def _estimate(self, home: Home) -> Estimate:
        return replace(_example(bool(self.household.used["gas"])), home=home)


def trials(homes: Sequence[Household], place: Place) -> Iterator[Trial]:
    """The folds go by EIA's own numbering, so there is no seed to choose."""
    for fold in range(FOLDS):
        fitted = fit([home for home in homes if home.number % FOLDS != fold], place)
        for home in homes:
            if home.number % FOLDS == fold:
                yield Trial(home, fitted.in_weather(home.degree_days), fitted)


@cache
def _example(has_gas: bool) -> Estimate:
    """The example's energy services, with its made-up current charges."""
    example = open_estimate(RESOURCES / "homes-example.estimate").estimate
    wanted = ("electric", "gas") if has_gas else ("electric",)
    found = (each for each in home_services(example, bundled_rates()) if each.metered in wanted)
    return replace(example, services=tuple(each.given for each in found))
