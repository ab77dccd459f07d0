"""A service rated as it might stand in the billing system: another tap, another location, with tax."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache

from bill_estimator.checking.model import Cause
from bill_estimator.checking.repricing import Pricer, RatedService, with_tax
from bill_estimator.errors import Refused
from bill_estimator.figures import added, measure
from bill_estimator.parsing.dates import add_months
from bill_estimator.phrases import long_date, month_and_year, say
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.schedule import SALES_TAX, TAXABLE, Schedule

Variation = tuple[Cause, Decimal | None]  # and the total that it gives


def waiving_codes(schedule: Schedule) -> frozenset[str]:
    """The codes beside which one of the schedule's charges is waived."""
    rates = (term.charge for term in schedule.terms if isinstance(term.charge, kinds.Rate))
    return frozenset(code for charge in rates for code in charge.waived_with)


class Variations:
    """Of the services that one pricer rates."""

    def __init__(self, pricer: Pricer) -> None:
        self._pricer = pricer
        self._elsewhere = [*self._locations(), *self._waivers(), *earlier_rates(pricer), *self._whole_month()]
        self._months, self._inputs = list(self._other_months()), list(self._other_inputs())

    def of(self, rated_service: RatedService) -> Iterator[Variation]:
        """The likeliest come first."""
        yield from self._tax(rated_service)
        for cause, figures in self._months:
            yield cause, rated_service.total_at(figures)
        for cause, name, value in self._inputs:
            if rated_service.inputs.get(name, False) != value:
                yield cause, total_on(self._pricer, {**rated_service.inputs, name: value})
        for cause, pricer in self._elsewhere:
            yield cause, total_on(pricer, rated_service.inputs)
        if any(term.charge.one_time for term in self._pricer.schedule.terms):
            lines, _ = self._pricer.lines(rated_service.inputs)
            yield Cause("terms", say("the one-time charges too")), added(line.amount for line in lines)

    def _tax(self, rated_service: RatedService) -> Iterator[Variation]:
        percent = self._pricer.figures.get(SALES_TAX)
        if rated_service.taxed:
            yield Cause("tax", say("no sales tax")), rated_service.total_at({SALES_TAX: Decimal(0)})
        elif percent and rated_service.linear:
            yield tax_cause(percent), rated_service.total and with_tax(rated_service.total, percent)
        elif percent:
            yield tax_cause(percent), total_on(self._pricer, {**rated_service.inputs, TAXABLE: True})

    def _other_months(self) -> Iterator[tuple[Cause, Mapping[str, Decimal]]]:
        pricer = self._pricer
        for month in (add_months(pricer.month, -1), add_months(pricer.month, 1)):
            stored = pricer.rates.stored.get(month, {})
            figures = {name: stored[name] for name in pricer.schedule.current_charges if name in stored}
            if any(value != pricer.figures.get(name) for name, value in figures.items()):
                text = say("the current charges of {month}", month=month_and_year(month))
                yield Cause("charge", text), figures

    def _other_inputs(self) -> Iterator[tuple[Cause, str, object]]:
        schedule = self._pricer.schedule
        for name, asked in schedule.inputs.items():
            label = say(asked.label)
            if asked.kind == "choice":
                for key, choice in schedule.choices(name).items():
                    yield Cause("choice", say("{label} {value}", label=label, value=say(choice))), name, key
            elif asked.kind == "flag" and name != TAXABLE:
                yield Cause("terms", say("“{label}” ticked", label=label)), name, True
                yield Cause("terms", say("“{label}” not ticked", label=label)), name, False

    def _locations(self) -> Iterator[tuple[Cause, Pricer]]:
        pricer, schedule = self._pricer, self._pricer.schedule
        for area, name in schedule.provider.areas.items():
            code = pricer.rates.in_area(pricer.provider, schedule.code, area, pricer.day)
            if code and code != schedule.code:
                text = say("the location “{area}” (Code {code})", area=say(name), code=code)
                with suppress(Refused):  # that code has no rates on this date
                    yield Cause("location", text), pricer.changed(code=code)

    def _waivers(self) -> Iterator[tuple[Cause, Pricer]]:
        for code in sorted(waiving_codes(self._pricer.schedule) - self._pricer.beside):
            text = say("a charge that is waived beside Code {code}", code=code)
            yield Cause("terms", text), self._pricer.changed(beside=frozenset([code]))

    def _whole_month(self) -> Iterator[tuple[Cause, Pricer]]:
        if self._pricer.days:
            yield Cause("terms", say("a whole month's fixed charges")), self._pricer.changed(days=0)


def earlier_rates(pricer: Pricer) -> Iterator[tuple[Cause, Pricer]]:
    """The sheets that were in force before the present ones, if there were any."""
    since = max(term.edition.effective for term in pricer.schedule.terms)
    text = say("the rates before {day}", day=long_date(since))
    with suppress(Refused):
        yield Cause("earlier_rates", text), pricer.changed(sheet_date=since - timedelta(days=1))


@lru_cache(maxsize=64)
def tax_cause(percent: Decimal) -> Cause:
    return Cause("tax", say("sales tax of {percent}", percent=measure(percent, "%")))


def total_on(pricer: Pricer, inputs: Mapping[str, object]) -> Decimal | None:
    """Another sheet may take fewer inputs, or may not offer the same choices."""
    try:
        return pricer.rate({name: inputs[name] for name in inputs if name in pricer.schedule.inputs}).total
    except Refused:
        return None
