"""What a customer needs to read a bill: the meaning of its words, and what its schedule commits them to.

A bill keeps both, so that a quote is reprinted as it was given. They are remembered for speed.
"""

from collections.abc import Iterator
from functools import lru_cache

from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Meaning
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.schedule import Schedule


@lru_cache(maxsize=1024)
def meanings(schedule: Schedule, billed: tuple[str, ...], given: tuple[str, ...]) -> tuple[Meaning, ...]:
    """`billed` are the labels of the charges that have lines, and `given` the inputs that have values."""
    inputs = [schedule.inputs[name] for name in given]
    used = {*billed, *(asked.label for asked in inputs), *(asked.unit for asked in inputs)}
    return tuple(
        Meaning(name, say(word.meaning))
        for word in schedule.words
        if word.provider in ("", schedule.edition.book.provider) and word.utility in ("", schedule.utility)
        for name in (*word.labels, *word.units)
        if name in used
    )


@lru_cache(maxsize=1024)
def terms(schedule: Schedule, given: tuple[str, ...]) -> tuple[Phrase, ...]:
    found = (term for term in schedule.advice.terms if not term.when or set(term.when) & set(given))
    hours = _hours(schedule.sheet.hours) if schedule.sheet.hours else ()
    return (*hours, *(say(term.text) for term in found))


def _hours(hours: Hours) -> Iterator[Phrase]:
    yield say("On-peak hours are {hours}, Monday to Friday.", hours=_span(hours.on_peak))
    if hours.shoulder:
        yield say(
            "Shoulder hours, between on-peak and off-peak, are {hours} on those days.",
            hours=_span(hours.shoulder),
        )
    if hours.holidays:
        holidays = all_of(say(holiday.name) for holiday in hours.holidays)
        yield say("All other hours are off-peak, and so are {holidays}.", holidays=holidays)


def _span(hours: tuple[int, int]) -> Phrase:
    first, last = (f"{hour % 12 or 12} {'a.m.' if hour % 24 < 12 else 'p.m.'}" for hour in hours)
    return say("from {start} to {end}", start=first, end=last)
