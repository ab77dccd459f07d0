"""Whose figures a year's months are: the customer's own, the water meter's, or a stand-in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import Literal

from bill_estimator.parsing.dates import MONTHS
from bill_estimator.phrases import Phrase, Wording, say
from bill_estimator.rating.eligibility.same_meter import same_meter, same_usage
from bill_estimator.rating.estimate import Estimate, Service, is_blank
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Input, Utility
from bill_estimator.tariff.rates import Rates


@dataclass(frozen=True)
class YearColumn:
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
class NotOwn:
    """The months in which a column is not the customer's own figure."""

    column: YearColumn
    how: Literal["repeated", "estimated"]  # from the bill's month, or from the home's description
    days: tuple[date, ...]


def following_water(estimate: Estimate, rates: Rates) -> Estimate:
    """Wastewater with no months of its own, and the same usage as the water, takes the water's months."""
    services = list(estimate.services)
    for index, service in enumerate(estimate.services):
        schedule = rates.nearest_schedule(estimate.provider, service.code, estimate.bill_date)
        for name in set(schedule.sheet.follows).intersection(schedule.monthly):
            water = None if _has_months(service, name) else same_meter(estimate, rates, service)
            if water and _has_months(water, name) and same_usage(service, water, schedule):
                year = {**service.year, name: water.year[name]}
                services[index] = replace(service, year=year, estimated=water.estimated)
    return replace(estimate, services=tuple(services))


def repeat_remarks(repeated: Sequence[NotOwn], bill_date: date) -> Iterator[Phrase]:
    """One sentence for the columns that lack the same months."""
    for days in dict.fromkeys(each.days for each in repeated):
        columns = [each.column for each in repeated if each.days == days]
        metered = {column.index for column in columns if column.asked.metered}
        names = (
            say(column.utility)
            if column.index in metered
            else say("{name} ({code})", name=say(column.utility), code=say(column.label))
            for column in columns
        )
        yield say(
            "For {utilities}, no figure was given for {months}, so {month}'s is repeated.",
            utilities=all_of(names),
            months=_spans(days),
            month=_name(bill_date),
        )


def _has_months(service: Service, name: str) -> bool:
    return not all(map(is_blank, service.year.get(name, ())))


def _spans(days: Sequence[date]) -> Wording:
    """`March and August to December`."""
    spans = []
    for _, members in groupby(enumerate(days), lambda each: each[1].year * 12 + each[1].month - each[0]):
        names = [_name(day) for _, day in members]
        spans += [say("{low} to {high}", low=names[0], high=names[-1])] if len(names) > 2 else names
    return all_of(spans)


def _name(day: date) -> Phrase:
    return say(MONTHS[day.month - 1])
