"""The hours that a sheet counts as on-peak or shoulder. Weekends have neither."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Literal, get_args

from bill_estimator.parsing.dates import days_in_month
from bill_estimator.parsing.fields import Record, Whole

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
Week = Literal["first", "second", "third", "fourth", "last"]


@dataclass(frozen=True)
class Holiday(Record):
    """A fixed `day`, or else the `weekday` of a given `week`. It is never moved off a weekend."""

    name: str
    month: Whole
    day: Whole = 0
    week: Week = "first"
    weekday: Weekday = "monday"

    def in_year(self, year: int) -> date:
        if self.day:
            return date(year, self.month, self.day)
        first = date(year, self.month, 1)
        days = [first + timedelta(offset) for offset in range(days_in_month(first))]
        matches = [day for day in days if day.weekday() == get_args(Weekday).index(self.weekday)]
        return matches[-1 if self.week == "last" else get_args(Week).index(self.week)]


@dataclass(frozen=True)
class Hours(Record):
    """Spans are clock hours, from the first up to but not including the second: 6 to 18 ends at 6 p.m."""

    on_peak: tuple[Whole, Whole]
    shoulder: tuple[Whole, Whole] | None = None
    holidays: tuple[Holiday, ...] = field(default=(), hash=False)  # slow to hash, and still compared

    def holidays_in(self, year: int) -> frozenset[date]:
        return frozenset(holiday.in_year(year) for holiday in self.holidays)
