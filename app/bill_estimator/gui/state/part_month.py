"""The first and last day of a part month, as a clerk types them beside the bill date."""

import re
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import Draft
from bill_estimator.parsing.dates import date_of, parse_date
from bill_estimator.rating.problems import Problem

FIRST_DAY, LAST_DAY = "first_day", "last_day"
_SHORT = re.compile(r"(?:(?P<month>\d\d?)[-/])?(?P<day>\d\d?)(?:st|nd|rd|th)?", re.ASCII)


def part_month_of(draft: Draft, bill_date: date) -> tuple[tuple[date, date] | None, list[Problem]]:
    """The last day is the bill date unless another is typed."""
    if not draft.first_day.strip():
        return None, _problem(FIRST_DAY, "Type the first day.", blank=True) if draft.last_day.strip() else []
    try:
        first = _day_near(bill_date, draft.first_day)
    except Refused as refusal:
        return None, _problem(FIRST_DAY, f"The first day {refusal}.")
    try:
        last = _day_near(max(first, bill_date), draft.last_day) if draft.last_day.strip() else bill_date
    except Refused as refusal:
        return None, _problem(LAST_DAY, f"The last day {refusal}.")
    if first <= last:
        return (first, last), []
    if draft.last_day.strip():
        return None, _problem(LAST_DAY, "The last day is before the first.")
    return None, _problem(LAST_DAY, "Type the last day: the one on which the meter will be read.", blank=True)


def _day_near(near: date, text: str) -> date:
    """`20` is in the same month as `near`, and `12/20` in the year that brings it closest."""
    if short := _SHORT.fullmatch(text.strip().lower()):
        years = (near.year - 1, near.year, near.year + 1)
        days = (date_of(str(year), short["month"] or str(near.month), short["day"]) for year in years)
        if day := min(filter(None, days), key=lambda each: abs(each - near), default=None):
            return day
    return parse_date(text)


def _problem(field: str, message: str, *, blank: bool = False) -> list[Problem]:
    return [Problem(field, message, blank, "estimate")]
