"""Twelve bills, from the estimate's month on, with the months bearing on each other as the ordinances say."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, added, cents, rounded
from bill_estimator.parsing.dates import MONTHS, add_months, days_in_month
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, month_and_year, say
from bill_estimator.rating.bill import Bill, Notice, Range
from bill_estimator.rating.engine import attempt, distinct
from bill_estimator.rating.estimate import Estimate, Service, is_blank
from bill_estimator.rating.inputs import read_number
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import UTILITIES, FromYear, Input, Utility
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

Months = list[Decimal | None]


@dataclass(frozen=True)
class Column:
    """An input that can differ from month to month."""

    index: int  # of the service
    name: str
    utility: Utility
    code: str
    asked: Input

    @property
    def label(self) -> str:
        return self.asked.from_year.column if self.asked.from_year else self.asked.label


@dataclass(frozen=True)
class Month:
    day: date
    estimate: Estimate
    bill: Bill | None
    problems: tuple[Problem, ...]

    @property
    def total(self) -> Decimal | None:
        return self.bill.total if self.bill else None

    def part(self, utility: Utility | None) -> Decimal | None:
        """What one utility costs, or with None the other monthly items."""
        if not self.bill:
            return None
        if utility is None:
            return added(line.amount for line in self.bill.other_items if not line.one_time)
        subtotals = [service.subtotal for service in self.bill.services if service.utility == utility]
        return None if None in subtotals else added(subtotals)


@dataclass(frozen=True)
class Year:
    months: tuple[Month, ...]
    columns: tuple[Column, ...]
    parts: tuple[Utility | None, ...]
    remarks: tuple[Phrase, ...]
    range: Range | None = None

    @property
    def total(self) -> Decimal | None:
        return _all_added([month.total for month in self.months])

    @property
    def average(self) -> Decimal | None:
        return None if self.total is None else cents(EXACT.divide(self.total, len(self.months)))

    def part(self, utility: Utility | None) -> Decimal | None:
        return _all_added([month.part(utility) for month in self.months])

    @property
    def notices(self) -> tuple[Notice, ...]:
        return distinct(notice for month in self.months if month.bill for notice in month.bill.notices)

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


def year_columns(index: int, schedule: Schedule, service: Service) -> Iterator[Column]:
    """An optional input gets a column once it is in use."""
    for name, asked in schedule.inputs.items():
        in_use = (
            name in schedule.sheet.required or name in service.year or not is_blank(service.inputs.get(name))
        )
        if (asked.monthly and in_use) or (asked.from_year and asked.from_year.column):
            yield Column(index, name, schedule.utility, service.code, asked)


def plan_year(estimate: Estimate, rates: Rates) -> Year:
    days = year_days(estimate.bill_date)
    schedules = [rates.nearest_schedule(estimate.provider, each.code, days[0]) for each in estimate.services]
    pairs = list(enumerate(zip(schedules, estimate.services, strict=True)))
    by_service = [_monthly_services(index, schedule, service, days) for index, (schedule, service) in pairs]
    months = []
    for offset, day in enumerate(days):
        that_month = replace(estimate, bill_date=day, services=tuple(each[offset] for each in by_service))
        result = attempt(that_month, rates)
        months.append(Month(day, that_month, result.bill, result.problems))
    columns = (column for index, pair in pairs for column in year_columns(index, *pair))
    parts: list[Utility | None] = [each for each in UTILITIES if any(s.utility == each for s in schedules)]
    parts += [None] if any(not item.one_time for item in estimate.other_items) else []
    rules = (asked.from_year for schedule in schedules for asked in schedule.inputs.values())
    remarks = dict.fromkeys(rule.note for rule in rules if rule)
    return Year(tuple(months), tuple(columns), tuple(parts), tuple(map(say, remarks)))


def _monthly_services(
    index: int, schedule: Schedule, service: Service, days: Sequence[date]
) -> list[Service]:
    typed = {name: _typed_months(index, schedule, name, service, days) for name in service.year}
    for name, asked in schedule.inputs.items():
        if rule := asked.from_year:
            usual = _figure(service, rule.of, schedule)
            source = [usual if value is None else value for value in typed.get(rule.of, [None] * 12)]
            if rule.rule == "average":
                typed[name] = [_average(rule, source, days)] * 12
            else:
                typed[name] = _running_peak(_figure(service, name, schedule), typed.get(name), source, days)
    changes = (
        {name: each[offset] for name, each in typed.items() if each[offset] is not None}
        for offset in range(12)
    )
    return [
        Service(service.code, {**service.inputs, **changed}, {}, _part(service, schedule, changed))
        for changed in changes
    ]


def _part(service: Service, schedule: Schedule, changed: Mapping[str, object]) -> tuple[date, date] | None:
    """A month with usage of its own is whole, even if the bill's usage is not."""
    return None if changed.keys() & schedule.sheet.required else service.part_month


def _typed_months(
    index: int, schedule: Schedule, name: str, service: Service, days: Sequence[date]
) -> Months:
    asked = schedule.inputs.get(name)
    if not asked or not (asked.monthly or (asked.from_year and asked.from_year.column)):
        message = f"Code {schedule.code} has no such input that varies by month."
        raise Unratable([Problem(f"year.{name[:60]}", message, index=index)])
    months: Months = []
    for day in days:
        value = service.year[name][day.month - 1]
        try:
            months.append(None if is_blank(value) else read_number(value, asked))
        except Refused as error:
            message = f"{MONTHS[day.month - 1]}: {asked.label} {error}."
            raise Unratable([Problem(f"year.{name}", message, index=index)]) from error
    return months


def _figure(service: Service, name: str, schedule: Schedule) -> Decimal | None:
    """A value that cannot be read is left for each month's rating to report."""
    try:
        return read_number(service.inputs.get(name), schedule.inputs[name])
    except Refused:
        return None


def _average(rule: FromYear, source: Months, days: Sequence[date]) -> Decimal | None:
    values = [value for value, day in zip(source, days, strict=True) if day.month in rule.months]
    total = _all_added(values)
    return None if total is None else rounded(EXACT.divide(total, len(values)), 10)


def _running_peak(so_far: Decimal | None, own: Months | None, source: Months, days: Sequence[date]) -> Months:
    """`so_far` is the peak of the first contract year before these months."""
    peak = so_far or ZERO
    peaks: Months = []
    for offset, day in enumerate(days):
        month = own[offset] if own and own[offset] is not None else source[offset]
        peak = max(ZERO if offset and day.month == 1 else peak, month or ZERO)
        peaks.append(peak)
    return peaks


def _all_added(amounts: Sequence[Decimal | None]) -> Decimal | None:
    return None if any(amount is None for amount in amounts) else added(amounts)
