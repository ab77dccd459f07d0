"""An estimate's bill and year, with ranges and seasons where a home is described."""

from dataclasses import replace
from decimal import Decimal
from functools import cached_property

from bill_estimator.analysis.year.twelve_bills import Month, Year, plan_year
from bill_estimator.figures import ZERO, cents
from bill_estimator.homes.description import home_problems
from bill_estimator.homes.filling import filled_from
from bill_estimator.homes.forecast import LEVELS, Forecast, forecasts
from bill_estimator.homes.ranges import Ranges
from bill_estimator.homes.services import HomeService, can_describe, has_business_service, home_services
from bill_estimator.homes.typical.model import Model, bundled_model
from bill_estimator.rating.attempt import Attempt
from bill_estimator.rating.bill import Bill, Seasons
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import THE_BILL, Estimate, Home
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates


class Bills:
    """What follows from one estimate as it was typed. Each part is worked out once, when it is first read."""

    def __init__(self, estimate: Estimate, rates: Rates, model: Model | None = None) -> None:
        self.estimate, self._rates, self._own_model = estimate, rates, model

    @cached_property
    def filled(self) -> Estimate:
        """The estimate with the usage that a described home leaves blank filled in."""
        if self.estimate.home is None:
            return self.estimate
        return filled_from(self.estimate, self._forecasts, self._model)

    @cached_property
    def attempt(self) -> Attempt:
        result = attempt(self.filled, self._rates)
        if self._problems:
            return replace(result, problems=(*self._problems, *result.problems), bill=None)
        if self.estimate.home is None or result.bill is None:
            return result
        spread = self._ranges.of_month(Month(self.filled.bill_date, self.filled, result.bill, ()))
        return replace(result, bill=replace(result.bill, range=spread, seasons=self._seasons()))

    @cached_property
    def year(self) -> Year:
        """Raises `Unratable` where the year itself cannot be read."""
        if self._problems:
            raise Unratable(self._problems)
        year = self._year_without_ranges
        return self._ranges.added_to(year) if self._forecasts and self.estimate.home else year

    @cached_property
    def can_have_seasons(self) -> bool:
        """Whether this is an undescribed household, some of whose months would only repeat its bill."""
        estimate = self.estimate
        if estimate.home or not self._is_household:
            return False
        return any(_months_given(service, estimate) < 12 for service in self._services)

    @property
    def seasonal(self) -> "Bills":
        """The same estimate, as if a household with no description had answered "don't know" throughout."""
        return self._undescribed if self.can_have_seasons else self

    @property
    def seasonal_year(self) -> Year:
        return self.seasonal.year

    def usual(self, utility: Utility) -> tuple[Decimal, Decimal, Decimal] | None:
        """The low, typical and high usage of such a home in the bill's days, whatever usage was typed."""
        if not (self.estimate.home or self._is_household):
            return None
        for forecast in self._forecasts:
            if forecast.service.schedule.utility == utility:
                low, typical, high = (Decimal(forecast.usual(level)) for level in LEVELS)
                return low, typical, high
        return None

    @cached_property
    def _undescribed(self) -> "Bills":
        return Bills(replace(self.estimate, home=Home()), self._rates, self._own_model)

    @cached_property
    def _is_household(self) -> bool:
        """Water's general sheet is for businesses too, so any sign of one settles it."""
        estimate = self.estimate
        if estimate.customer.kind not in (None, "home") or not self._services:
            return False
        return not has_business_service(estimate, self._rates)

    @property
    def _model(self) -> Model:
        return self._own_model or bundled_model()

    @cached_property
    def _services(self) -> list[HomeService]:
        return home_services(self.estimate, self._rates)

    @cached_property
    def _forecasts(self) -> list[Forecast]:
        return forecasts(self.estimate, self._services, self._model)

    @cached_property
    def _ranges(self) -> Ranges:
        return Ranges(self._forecasts, self._rates, self._model)

    @cached_property
    def _year_without_ranges(self) -> Year:
        return plan_year(self.filled, self._rates)

    @cached_property
    def _problems(self) -> tuple[Problem, ...]:
        home, provider = self.estimate.home, self._rates.catalog.providers.get(self.estimate.provider)
        if home is None or provider is None:
            return ()
        if can_describe(self.estimate.provider, self._rates):
            return home_problems(home)
        message = f"There are no figures for typical homes served by {provider.name}. Type the usage instead."
        return (Problem("home", message, part="estimate"),)

    def _seasons(self) -> Seasons | None:
        """Only a bill that is itself an estimate has them: a typed one is the customer's own."""
        if not any(THE_BILL in forecast.estimated for forecast in self._forecasts):
            return None
        if any(service.part_month for service in self.estimate.services):  # they asked about those days
            return None
        try:
            year = self._year_without_ranges
        except Unratable:
            return None
        average, lowest, highest = year.average, year.cheapest, year.dearest
        if average is None or lowest is None or highest is None:
            return None
        by_utility = {each: cents((year.part(each) or ZERO) / 12) for each in year.parts if each}
        return Seasons(
            average, lowest.total or ZERO, lowest.day, highest.total or ZERO, highest.day, by_utility
        )


def _months_given(service: HomeService, estimate: Estimate) -> int:
    return len(service.figures(estimate.bill_date.month).keys() - {THE_BILL})


def attempt_home(estimate: Estimate, rates: Rates) -> Attempt:
    return Bills(estimate, rates).attempt


def rate_home(estimate: Estimate, rates: Rates) -> Bill:
    result = attempt_home(estimate, rates)
    if result.bill is None:
        raise Unratable(result.problems)
    return result.bill


def plan_home_year(estimate: Estimate, rates: Rates) -> Year:
    return Bills(estimate, rates).year
