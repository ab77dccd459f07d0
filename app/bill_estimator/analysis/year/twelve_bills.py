"""Twelve bills, from the estimate's month on, with the months bearing on each other as the ordinances say."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from bill_estimator.analysis.year.months import NotOwn, YearColumn, following_water, repeat_remarks
from bill_estimator.analysis.year.service_year import ServiceYear
from bill_estimator.errors import Refused
from bill_estimator.figures import NO_CENTS, ZERO, all_added, cents
from bill_estimator.parsing.dates import add_months, days_in_month
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, month_and_year, say
from bill_estimator.rating.bill import Bill, Range
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service, given, is_blank
from bill_estimator.rating.inputs.values import read_number
from bill_estimator.rating.notes import LIKELY_SLIP, Notice
from bill_estimator.rating.problems import Problem
from bill_estimator.rating.wording.fragments import all_of, each_once
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

__all__ = ["Month", "NotOwn", "Year", "YearColumn", "later_year", "plan_year", "year_columns", "year_days"]


@dataclass(frozen=True)
class Month:
    day: date
    estimate: Estimate
    bill: Bill | None
    problems: tuple[Problem, ...]
    absent: tuple[int, ...] = ()  # the year's services that this month has none of, such as a single sale
    repeated: frozenset[tuple[int, str]] = frozenset()  # by service and input: it only repeats the bill's

    def service(self, index: int) -> Service | None:
        """The year's service of that index, as it is in this month."""
        if index in self.absent:
            return None
        return self.estimate.services[index - bisect(self.absent, index)]

    def used(self, column: YearColumn) -> Decimal | None:
        service = self.service(column.index)
        try:
            return read_number(service.inputs.get(column.name), column.asked) if service else None
        except Refused:
            return None

    def is_estimated(self, column: YearColumn) -> bool:
        """Whether its figure comes from a home's description."""
        service = self.service(column.index)
        return service is not None and THE_BILL in service.estimated.get(column.name, ())

    def is_repeated(self, column: YearColumn) -> bool:
        """Whether it was given no figure, and so has that of the bill's month."""
        return (column.index, column.name) in self.repeated

    @cached_property
    def total(self) -> Decimal | None:
        return self.bill.total if self.bill else None

    def part(self, utility: Utility | None) -> Decimal | None:
        """What one utility costs, or with None the other monthly items."""
        return self._parts.get(utility, NO_CENTS) if self.bill else None

    @cached_property
    def _parts(self) -> dict[Utility | None, Decimal | None]:
        return self.bill.parts if self.bill else {}


@dataclass(frozen=True)
class Year:
    months: tuple[Month, ...]
    columns: tuple[YearColumn, ...]
    parts: tuple[Utility | None, ...]
    remarks: tuple[Phrase, ...]
    range: Range | None = None
    flat: tuple[Utility, ...] = ()  # those whose twelve months all have the same usage

    @cached_property
    def total(self) -> Decimal | None:
        return all_added(month.total for month in self.months)

    @property
    def average(self) -> Decimal | None:
        return None if self.total is None else cents(EXACT.divide(self.total, len(self.months)))

    @property
    def dearest(self) -> Month | None:
        return None if self.total is None else max(self.months, key=lambda month: month.total or ZERO)

    @property
    def cheapest(self) -> Month | None:
        return None if self.total is None else min(self.months, key=lambda month: month.total or ZERO)

    def part(self, utility: Utility | None) -> Decimal | None:
        return all_added(month.part(utility) for month in self.months)

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        """Each once. A slip that the bill's own month does not have is given its month."""
        found: list[Notice] = []
        named: list[Notice] = []
        for month in self.months:
            for notice in month.bill.notices if month.bill else ():
                plain = Notice(notice.kind, notice.gist) if notice.gist else notice
                if plain not in found:
                    found.append(plain)
                    is_late_slip = plain.kind == LIKELY_SLIP and month is not self.months[0]
                    dated = say("{month}: {text}", month=month_and_year(month.day), text=plain.text)
                    named.append(Notice(plain.kind, dated) if is_late_slip else plain)
        return tuple(named)

    @cached_property
    def not_own(self) -> tuple[NotOwn, ...]:
        """Every figure that is not the customer's own."""
        found = []
        for column in self.columns:
            repeated = tuple(month.day for month in self.months if month.is_repeated(column))
            estimated = tuple(month.day for month in self.months if month.is_estimated(column))
            found += [NotOwn(column, "repeated", repeated), NotOwn(column, "estimated", estimated)]
        return tuple(each for each in found if each.days)

    @property
    def flat_remarks(self) -> list[Phrase]:
        """Which months only repeat the bill's usage."""
        remarks = list(repeat_remarks(self._repeated, self.months[0].day))
        if self.flat:
            remarks.insert(
                0,
                say(
                    "Every month repeats the same usage for {utilities}. A real year has seasons.",
                    utilities=all_of(map(say, self.flat)),
                ),
            )
        return remarks

    @property
    def _repeated(self) -> list[NotOwn]:
        return [
            each for each in self.not_own if each.how == "repeated" and each.column.utility not in self.flat
        ]

    def gaps(self) -> Iterator[Phrase]:
        """Why there is no total: the months that lack a charge, and the first that cannot be rated."""
        lacking: dict[str, list[date]] = {}
        for month in self.months:
            for charge in month.bill.missing if month.bill else ():
                lacking.setdefault(charge.label, []).append(month.day)
        for days in dict.fromkeys(map(tuple, lacking.values())):
            charges = tuple(say(label) for label in lacking if tuple(lacking[label]) == days)
            when = (
                tuple(map(month_and_year, days))
                if len(days) < len(self.months)
                else say("any of these months")
            )
            yield say("Not set for {months}: {charges}.", months=when, charges=charges)
        for month in [month for month in self.months if month.problems][:1]:
            yield say("{month}: {text}", month=month_and_year(month.day), text=month.problems[0].message)


def year_days(start: date) -> list[date]:
    """The same day of each month, or the month's last."""
    firsts = (add_months(start, offset) for offset in range(12))
    return [first.replace(day=min(start.day, days_in_month(first))) for first in firsts]


def year_columns(index: int, schedule: Schedule, service: Service) -> Iterator[YearColumn]:
    """An optional input gets a column once it is in use."""
    for name, asked in schedule.inputs.items():
        in_use = (
            name in schedule.sheet.required or name in service.year or not is_blank(service.inputs.get(name))
        )
        if (asked.monthly and in_use) or (asked.from_year and asked.from_year.column):
            yield YearColumn(index, name, schedule.utility, service.code, asked)


def plan_year(estimate: Estimate, rates: Rates) -> Year:
    typed, estimate = estimate, following_water(estimate, rates)
    days = year_days(estimate.bill_date)
    services = [ServiceYear(estimate, rates, index, days) for index in range(len(estimate.services))]
    # A month's weather is its own, so an adjustment that was typed for the bill goes no further.
    weather = [name for name in given(estimate.charges) if _is_weather(name, rates)]
    charges = {name: value for name, value in estimate.charges.items() if name not in weather}
    later = replace(estimate, charges=charges, year_start=days[0])
    months = tuple(
        _month(later if offset else estimate, rates, day, services, offset) for offset, day in enumerate(days)
    )
    columns = (
        column
        for index, each in enumerate(services)
        for column in year_columns(index, each.schedule, estimate.services[index])
    )
    remarks = [say("Wastewater follows the water's months.")] if estimate != typed else []
    remarks += _remarks(services, weather, days[0])
    return Year(months, tuple(columns), _parts(estimate, services), tuple(remarks), None, _flat(services))


def later_year(estimate: Estimate, rates: Rates) -> Estimate:
    """The estimate once its twelve months have come round again, and every ratchet has caught up."""
    days = year_days(estimate.bill_date)
    services = (
        ServiceYear(estimate, rates, index, days).settled() for index in range(len(estimate.services))
    )
    return replace(estimate, services=tuple(services))


def _remarks(services: Sequence[ServiceYear], weather: Sequence[str], first: date) -> list[Phrase]:
    remarks = [remark for each in services for remark in each.remarks()]
    if any(name in each.schedule.current_charges for name in weather for each in services):
        remarks.append(
            say("The typed weather adjustment counts only in {month}.", month=month_and_year(first))
        )
    return each_once(remarks)


def _parts(estimate: Estimate, services: Sequence[ServiceYear]) -> tuple[Utility | None, ...]:
    present = {each.schedule.utility for each in services}
    other_items = [None] if any(not item.one_time for item in estimate.other_items) else []
    return (*(each for each in UTILITIES if each in present), *other_items)


def _is_weather(name: str, rates: Rates) -> bool:
    return name in rates.catalog.charges and rates.catalog.charges[name].when_unset == "normal_weather"


def _month(estimate: Estimate, rates: Rates, day: date, years: Sequence[ServiceYear], offset: int) -> Month:
    services = [each.in_month(offset) for each in years]
    absent = tuple(index for index, service in enumerate(services) if service is None)
    estimate = replace(estimate, bill_date=day, services=tuple(filter(None, services)))
    if absent and not estimate.services and not estimate.other_items:
        name = rates.catalog.providers[estimate.provider].name
        return Month(
            day, estimate, Bill(estimate.provider, name, day, estimate.customer, (), (), (), ()), (), absent
        )
    result = attempt(estimate, rates)
    repeated = frozenset((index, name) for index, each in enumerate(years) for name in each.repeats(offset))
    return Month(day, estimate, result.bill, result.problems, absent, repeated)


def _flat(services: Sequence[ServiceYear]) -> tuple[Utility, ...]:
    """The utilities whose metered services all have the same usage in every month."""
    metered = [each for each in services if each.schedule.monthly]
    varied = {each.schedule.utility for each in metered if not each.is_flat}
    return tuple(
        dict.fromkeys(each.schedule.utility for each in metered if each.schedule.utility not in varied)
    )
