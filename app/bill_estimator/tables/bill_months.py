"""Which calendar month each bill of a history stands for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import mode

from bill_estimator.parsing.dates import add_months, month_of

MONTH_LONG = range(25, 37)  # days
# Utilities count the days of a bill in more than one way, so neighbours can miss each other by this much.
SLACK = 2

Bill = tuple[date, date]  # its first and last days


def months_for(bills: Sequence[Bill]) -> list[date]:
    months: dict[Bill, date] = {}
    for run in _runs(sorted(bills)):
        months.update(zip(run, _one_to_a_month(run), strict=True))
    return [months[bill] for bill in bills]


def main_month(first: date, last: date) -> date:
    """The month that holds most of the bill. The middle of a long bill is enough to find it."""
    days = (last - first).days + 1
    middle = range(max(0, days // 2 - 31), min(days, days // 2 + 31))
    return Counter(month_of(first + timedelta(offset)) for offset in middle).most_common(1)[0][0]


def is_month_long(first: date, last: date) -> bool:
    return (last - first).days + 1 in MONTH_LONG


def _runs(bills: Sequence[Bill]) -> Iterator[list[Bill]]:
    """Monthly bills that follow one another."""
    run = list(bills[:1])
    for before, after in pairwise(bills):
        between = (after[0] - before[1]).days - 1
        if not (is_month_long(*before) and is_month_long(*after) and abs(between) <= SLACK):
            yield run
            run = []
        run.append(after)
    if run:
        yield run


def _one_to_a_month(run: list[Bill]) -> list[date]:
    """A meter read near the 15th would otherwise give some months two bills and others none."""
    own = [main_month(*bill) for bill in run]
    start = mode(add_months(month, -index) for index, month in enumerate(own))
    in_turn = [add_months(start, index) for index in range(len(run))]
    fits = all(month_of(first) <= month <= last for (first, last), month in zip(run, in_turn, strict=True))
    return in_turn if fits else own
