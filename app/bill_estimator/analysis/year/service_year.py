"""One service in each of the twelve months, and which of the year's rules changed its figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.analysis.year.rules import Effect, Ledger, Months
from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import line_figures
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service, given, is_blank
from bill_estimator.rating.inputs.values import read_each, read_number
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.rating.wording.citations import short_title
from bill_estimator.tariff.rates import Rates


class ServiceYear:
    def __init__(self, estimate: Estimate, rates: Rates, index: int, days: Sequence[date]) -> None:
        self._estimate, self._rates, self._index, self._days = estimate, rates, index, days
        service = self._service = estimate.services[index]
        self.schedule = rates.nearest_schedule(estimate.provider, service.code, days[0])
        # A value that cannot be read is left for each month's rating to report.
        values = read_each(self.schedule, service.inputs)[0]
        months = {name: self._typed_months(name) for name in service.year}
        self._ledger = Ledger(self.schedule, days, values, months)
        self._effects = list(self._ledger.effects())
        self._repeatable = [
            name for name in self.schedule.monthly if name in values and name not in self.schedule.from_year
        ]
        limited = {limit.of for limit in self.schedule.limits}.intersection(self.schedule.monthly)
        self._year = {**service.year, **{name: self._sizes(name) for name in limited}}

    @property
    def is_flat(self) -> bool:
        """Whether its usage is the same in every month. A described home's is meant to be what it is."""
        billed = map(self._ledger.billed, self.schedule.usage)
        return self._has_own_usage and all(len(set(months)) == 1 for months in billed)

    @property
    def _has_own_usage(self) -> bool:
        is_one_sale = any(effect.without_service for effect in self._effects)
        return bool(self.schedule.usage) and not self._service.estimated and not is_one_sale

    def in_month(self, offset: int) -> Service | None:
        if any(offset in effect.without_service for effect in self._effects):
            return None
        return self._with(offset, self._changes(offset))

    def repeats(self, offset: int) -> list[str]:
        """The inputs for which a later month has no figure of its own, and takes the bill's."""
        return [name for name in self._repeatable if offset and self._ledger.own(name)[offset] is None]

    def settled(self) -> Service:
        """As it starts a later year of the same twelve months."""
        return replace(self._service, inputs=given({**self._service.inputs, **self._ledger.settled()}))

    def remarks(self) -> Iterator[Phrase]:
        for effect in self._effects:
            if effect.without_service or self._changes_a_figure(effect):
                yield say("{code}: {text}", code=short_title(self.schedule), text=effect.note)

    def _changes(self, offset: int, but_for: Effect | None = None) -> dict[str, Decimal | None]:
        own = {name: months[offset] for name, months in self._ledger.months.items()}
        changes: dict[str, Decimal | None] = {name: value for name, value in own.items() if value is not None}
        for effect in self._effects:
            changes |= (effect.otherwise if effect is but_for else effect.sets).get(offset, {})
        return changes

    def _with(self, offset: int, changes: Mapping[str, Decimal | None]) -> Service:
        """Each month keeps the whole year, since eligibility goes by the customer's size."""
        service, month = self._service, self._days[offset].month
        inputs = given({**service.inputs, **changes})
        if changes.keys().isdisjoint(self.schedule.usage):
            return replace(service, inputs=inputs, year=self._year)
        # Its usage is its own: a whole month's, and not what the bill's meter readings showed.
        estimated = {
            name: frozenset([THE_BILL]) for name, months in service.estimated.items() if month in months
        }
        basis = say("estimated, not a reading") if estimated else None
        return Service(
            service.code, inputs, self._year, basis=basis, answers=service.answers, estimated=estimated
        )

    def _changes_a_figure(self, effect: Effect) -> bool:
        tried = []
        for offset in sorted({*effect.sets, *effect.otherwise}):
            pair = self._changes(offset), self._changes(offset, but_for=effect)
            if pair[0] != pair[1] and pair not in tried:
                if self._figures(offset, pair[0]) != self._figures(offset, pair[1]):
                    return True
                tried.append(pair)
        return False

    def _figures(self, offset: int, changes: Mapping[str, Decimal | None]) -> object:
        service = Service(self._service.code, given({**self._service.inputs, **changes}))
        alone = replace(
            self._estimate,
            bill_date=self._days[offset],
            services=(service,),
            other_items=(),
            year_start=self._days[0],
        )
        bill = attempt(alone, self._rates).bill
        return bill and line_figures(bill.lines)

    def _sizes(self, name: str) -> tuple[object, ...]:
        """January first. The bill's own figure counts too, where its month has been given a smaller one."""
        months = list(self._ledger.billed(name))
        months[0] = max(filter(None, [months[0], self._ledger.typed(name)]), default=months[0])
        by_month = {day.month: used for day, used in zip(self._days, months, strict=True)}
        return tuple(by_month[month] for month in sorted(by_month))

    def _typed_months(self, name: str) -> Months:
        asked = self.schedule.inputs.get(name)
        if not asked or not (asked.monthly or (asked.from_year and asked.from_year.column)):
            message = f"Code {self.schedule.code} has no such input that varies by month."
            raise Unratable([Problem(f"year.{name[:60]}", message, index=self._index)])
        months: list[Decimal | None] = []
        for day in self._days:
            value = self._service.year[name][day.month - 1]
            try:
                months.append(None if is_blank(value) else read_number(value, asked))
            except Refused as error:
                message = f"{MONTHS[day.month - 1]}: {asked.label} {error}."
                raise Unratable([Problem(f"year.{name}", message, index=self._index)]) from error
        return months
