"""Which of an estimate's services are the described home's, and what is typed for them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from bill_estimator.errors import Refused
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service, is_blank
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

Metered = Literal["electric", "gas", "water"]

# Wastewater is billed on the water that is used.
_METERED: dict[Utility, tuple[Metered, str]] = {
    "electric": ("electric", "kwh"),
    "gas": ("gas", "therms"),
    "water": ("water", "ccf"),
    "wastewater": ("water", "ccf"),
}


@dataclass(frozen=True)
class HomeService:
    index: int
    given: Service
    schedule: Schedule
    name: str  # of its usage input
    metered: Metered
    typed: Mapping[int, object]  # by month (1 to 12, and THE_BILL), readable or not
    part_month: tuple[date, date] | None

    def figures(self, bill_month: int) -> dict[int, object]:
        """What is typed. A whole month's bill is one of the year's twelve, so either stands for the other."""
        typed = dict(self.typed)
        if not self.part_month:
            if THE_BILL in typed:
                typed.setdefault(bill_month, typed[THE_BILL])
            if bill_month in typed:
                typed.setdefault(THE_BILL, typed[bill_month])
        return typed


def can_describe(provider: str, rates: Rates) -> bool:
    """The table of homes was fitted to one provider's climate."""
    return provider in rates.catalog.providers and rates.catalog.providers[provider].describes_homes


def has_business_service(estimate: Estimate, rates: Rates) -> bool:
    return any(schedule.sheet.customer == "business" for _, schedule in _schedules(estimate, rates))


def usage_input(schedule: Schedule) -> str | None:
    """The input that a description can fill, on a sheet for one home."""
    sheet, (_, name) = schedule.sheet, _METERED[schedule.utility]
    # Water's general sheet is for homes and businesses alike. Its mark is that it drains one unit to a sewer.
    for_a_home = sheet.customer == "home" or (sheet.customer == "any" and sheet.shares == (name,))
    return name if for_a_home and name in sheet.required else None


def home_services(estimate: Estimate, rates: Rates) -> list[HomeService]:
    """The first of each utility: a second meter is for a workshop or a lawn, which was not described."""
    firsts: dict[Utility, tuple[int, Schedule, str]] = {}
    for index, schedule in _schedules(estimate, rates):
        if name := usage_input(schedule):
            firsts.setdefault(schedule.utility, (index, schedule, name))
    found: dict[Utility, HomeService] = {}
    for utility in filter(firsts.__contains__, _METERED):
        index, schedule, name = firsts[utility]
        service = estimate.services[index]
        typed, part_month = _typed(service, name), service.part_month
        if utility == "wastewater" and (water := found.get("water")):
            if water.typed.get(THE_BILL) == typed.get(THE_BILL, water.typed.get(THE_BILL)):
                part_month = part_month or water.part_month
            typed = {**water.typed, **typed}
        found[utility] = HomeService(index, service, schedule, name, _METERED[utility][0], typed, part_month)
    return list(found.values())


def _schedules(estimate: Estimate, rates: Rates) -> Iterator[tuple[int, Schedule]]:
    """A service that has no schedule is left for rating to report."""
    if not can_describe(estimate.provider, rates):
        return
    for index, service in enumerate(estimate.services):
        try:
            yield index, rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
        except Refused:
            continue


def _typed(service: Service, name: str) -> dict[int, object]:
    figures = {THE_BILL: service.inputs.get(name), **dict(enumerate(service.year.get(name, ()), 1))}
    return {month: value for month, value in figures.items() if not is_blank(value)}
