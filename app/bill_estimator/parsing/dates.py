"""Dates as a clerk in the United States types them. The month always comes before the day."""

import re
from datetime import date, datetime

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import kind_of

# Spelled out, because the standard library's names follow the PC's locale.
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
FIRST_YEAR, LAST_YEAR = 1990, 2199

_MIDNIGHT = r"(?:[t ]00:00(?::00(?:\.0+)?)?)?"
_FORMS = (
    rf"(?P<year>\d{{4}})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_MIDNIGHT}",
    rf"(?P<month>\d\d?)[-/](?P<day>\d\d?)[-/](?P<year>\d{{4}}|\d\d){_MIDNIGHT}",
    r"(?P<month>[a-z]{3,9})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    r"(?P<day>\d\d?)[- ](?P<month>[a-z]{3,9})[- ](?P<year>\d{4}|\d\d)",
)


def parse_date(value: object) -> date:
    """`2025-11-15`, `11/15/2025`, `11/15/25` or `Nov 15, 2025`."""
    day = _from_text(value) if isinstance(value, str) else value
    if not isinstance(day, date):
        raise Refused(f"must be a date such as 11/15/2025 (month first), not {kind_of(value)}")
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise Refused(f"must lie in the years {FIRST_YEAR} to {LAST_YEAR}")
    return day.date() if isinstance(day, datetime) else day


def date_of(year: str, month: str, day: str) -> date | None:
    """Every reader of dates ends here. A month may be named, and a year of two digits is 1990 to 2089."""
    found = _any_date(year, month, day)
    return found if found and FIRST_YEAR <= found.year <= LAST_YEAR else None


def month_number(name: str) -> int | None:
    """1 for `Jan` or `January`."""
    names = (month.lower() for month in MONTHS)
    found = (number for number, month in enumerate(names, 1) if month.startswith(name.lower()))
    return next(found, None) if len(name) >= 3 else None


def month_of(day: date) -> date:
    """A month is known by its first day."""
    return date(day.year, day.month, 1)


def add_months(day: date, count: int) -> date:
    """The first day of the month that is `count` months after `day`'s."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, 1)


def days_in_month(day: date) -> int:
    return (add_months(day, 1) - add_months(day, 0)).days


def us_date(day: date) -> str:
    return f"{day.month}/{day.day}/{day.year}"


def _from_text(text: str) -> date | None:
    text = " ".join(text[:60].lower().split())
    for form in _FORMS:
        if match := re.fullmatch(form, text, re.ASCII):
            return _any_date(match["year"], match["month"], match["day"])
    return None


def _any_date(year: str, month: str, day: str) -> date | None:
    try:
        number = int(year)
        if number < 100:
            number += 1900 if number >= FIRST_YEAR % 100 else 2000
        return date(number, int(month) if month.isdigit() else month_number(month) or 0, int(day))
    except (ValueError, OverflowError):
        return None
