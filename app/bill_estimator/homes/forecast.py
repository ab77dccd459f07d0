"""One home service's usage for the bill and each month: what is typed, and estimates for the rest."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from bill_estimator.errors import Refused
from bill_estimator.figures import added, plain, rounded
from bill_estimator.homes.description import burns_gas, readable
from bill_estimator.homes.services import HomeService
from bill_estimator.homes.typical.evidence import is_far_off, pulled
from bill_estimator.homes.typical.model import Model
from bill_estimator.homes.typical.periods import Period, bill_periods, period
from bill_estimator.homes.typical.usage import Outlook, typical
from bill_estimator.homes.typical.water import from_own_bills
from bill_estimator.rating.estimate import THE_BILL, Estimate, Home, is_blank
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.tariff.quantities import Capped

Level = Literal["low", "typical", "high"]
LEVELS: tuple[Level, ...] = ("low", "typical", "high")


@dataclass(frozen=True)
class Forecast:
    service: HomeService
    bill_month: int
    typed: Mapping[int, object]  # by month (1 to 12, and THE_BILL)
    described: Outlook  # from the description alone
    outlook: Outlook  # adjusted to what is typed
    far_off: bool  # a typed month is nothing like such a home's

    @cached_property
    def estimated(self) -> frozenset[int]:
        return frozenset(range(13)).difference(self.typed)

    def usage(self, month: int, level: Level = "typical") -> object:
        """An estimate is a whole figure, so that the bill's lines check with a calculator."""
        if month in self.typed:
            return self.typed[month]
        return self._figure(self.outlook, month, level)

    def usual(self, level: Level) -> str:
        """The bill's usage by the description alone."""
        return self._figure(self.described, THE_BILL, level)

    def position(self, month: int) -> int:
        """Where a month, or THE_BILL, is in the outlook."""
        if month != THE_BILL:
            return month - 1
        return 12 if self.service.part_month else self.bill_month - 1

    def _figure(self, outlook: Outlook, month: int, level: Level) -> str:
        figures = {"low": outlook.low, "typical": outlook.months, "high": outlook.high}[level]
        return str(round(figures[self.position(month)]))

    def inputs(self, month: int, level: Level = "typical") -> dict[str, object]:
        return {self.service.name: self.usage(month, level), **self._averages[level]}

    @cached_property
    def _averages(self) -> dict[Level, dict[str, str]]:
        return {level: dict(self._winter_averages(level)) for level in LEVELS}

    def _winter_averages(self, level: Level) -> Iterator[tuple[str, str]]:
        """Indoor use goes on all winter, so a large household's wastewater passes the usual cap."""
        service, rules = self.service, self.service.schedule.from_year
        for cap in service.schedule.quantities:
            if (
                isinstance(cap, Capped)
                and cap.or_up_to in rules
                and is_blank(service.given.inputs.get(cap.or_up_to))
            ):
                winter = _readable_months(
                    {month: self.usage(month, level) for month in rules[cap.or_up_to].months}, service
                )
                if winter and (average := added(winter.values()) / len(winter)) > cap.limit:
                    yield cap.or_up_to, plain(rounded(average, 2))


def forecasts(estimate: Estimate, services: Sequence[HomeService], model: Model) -> list[Forecast]:
    home, year = readable(estimate.home or Home()), bill_periods(estimate.bill_date)
    has_gas = bool(burns_gas(home)) or any(service.metered == "gas" for service in services)
    return [_forecast(service, home, has_gas, estimate.bill_date.month, year, model) for service in services]


def _forecast(
    service: HomeService, home: Home, has_gas: bool, bill_month: int, year: tuple[Period, ...], model: Model
) -> Forecast:
    periods = (*year, period(*sorted(service.part_month))) if service.part_month else year
    use, described = model.uses[service.metered], typical(home, service.metered, has_gas, model, periods)
    typed = service.figures(bill_month)
    known = {month - 1: float(usage) for month, usage in _readable_months(typed, service).items()}
    if not known:
        outlook = described
    elif service.metered == "water":
        outlook = from_own_bills(described, known, model.own_water, periods)
    else:
        outlook = pulled(described, known, use)
    far_off = any(is_far_off(described, month, usage, use) for month, usage in known.items())
    return Forecast(service, bill_month, typed, described, outlook, far_off)


def _readable_months(typed: Mapping[int, object], service: HomeService) -> dict[int, Decimal]:
    """A figure that cannot be read is no evidence, and is left for rating to report."""
    months = {}
    for month in typed.keys() & range(1, 13):
        with suppress(Refused):
            months[month] = read_number(typed[month], service.schedule.inputs[service.name])
    return months
