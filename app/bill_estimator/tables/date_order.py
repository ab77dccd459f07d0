"""Whether 1/2/25 is in January or February. The file's own dates must settle it, or the clerk is asked."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import pairwise

from bill_estimator.errors import Refused
from bill_estimator.phrases import long_date
from bill_estimator.tables.bill_months import MONTH_LONG
from bill_estimator.tables.dates import ORDERS, numbered_date
from bill_estimator.tables.questions import Question

# The first branch passes over dates that begin with their year in full.
_DATE = re.compile(r"\d{4}[-/.]\d\d?[-/.]\d\d?|(?<![\d:])(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)", re.ASCII)
_LABELS = {"mdy": "month first", "dmy": "day first", "ymd": "year first"}
_TWO_MONTHS = range(55, 68)  # days
_ENOUGH_DATES = 6  # fewer could fall evenly by chance


def date_order(cells: Iterable[str], answer: str = "", *, has_times: bool = False) -> tuple[str, str]:
    """The order, and a remark if only the spacing of the dates settles it."""
    if answer:
        if answer not in ORDERS:
            raise Refused(f"The date order must be one of {', '.join(ORDERS)}.")
        return answer, ""
    found = dict.fromkeys(parts for cell in cells for parts in _DATE.findall(cell[:90]) if parts[0])
    valid = {order: [day for a, b, c in found if (day := numbered_date(a, b, c, order))] for order in ORDERS}
    # Where no order fits every date, those that fit the most are kept. The other dates are bad lines.
    best = max(ORDERS, key=lambda order: len(valid[order]))
    possible = {order: days for order, days in valid.items() if len(days) == len(valid[best])}
    if all(days == valid[best] for days in possible.values()):
        return best, ""
    even = [order for order, days in possible.items() if _evenly_spaced(days, has_times)]
    if len(even) != 1:
        raise _question(possible)
    return even[0], f"Dates are read {_LABELS[even[0]]}: only so do they follow one another evenly."


def _evenly_spaced(days: list[date], has_times: bool) -> bool:
    steps = [(later - earlier).days for earlier, later in pairwise(sorted(set(days)))]
    daily = set(steps) == {1}
    if has_times:
        return daily
    # One bill's last day and the next one's first can be a day apart.
    months = [step for step in steps if step > 1]
    # A bill can be missing, which leaves a step of two months.
    enough = sum(step in MONTH_LONG for step in months) >= _ENOUGH_DATES - 1
    monthly = enough and all(step in MONTH_LONG or step in _TWO_MONTHS for step in months)
    return monthly or (daily and len(steps) >= _ENOUGH_DATES - 1)


def _question(possible: dict[str, list[date]]) -> Question:
    example = next(days for days in zip(*possible.values(), strict=True) if len(set(days)) > 1)
    options = {
        order: f"{_LABELS[order].capitalize()}, so that one is {long_date(day)}"
        for order, day in zip(possible, example, strict=True)
    }
    return Question("date_order", "The dates can be read in more than one order. Which is it?", options)
