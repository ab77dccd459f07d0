"""How a bill names a schedule and cites its source. They are remembered, since every line needs one."""

from datetime import date
from functools import lru_cache

from bill_estimator.parsing.fields import is_numbered
from bill_estimator.phrases import Phrase, long_date, say
from bill_estimator.rating.notes import Notice
from bill_estimator.rating.wording.fragments import all_of, mid_sentence
from bill_estimator.tariff.charges import Current
from bill_estimator.tariff.schedule import Edition, Schedule, Term


@lru_cache(maxsize=256)
def title(schedule: Schedule) -> Phrase:
    """`Small General Service, Inside city (5A)`, as the ordinance has it."""
    name, where = say(schedule.sheet.name), area(schedule)
    return _with_code(say("{name}, {area}", name=name, area=where) if where else name, schedule)


@lru_cache(maxsize=256)
def service_type(schedule: Schedule) -> Phrase:
    """`home (5A)`, to follow the utility's name."""
    return _with_code(say(mid_sentence(schedule.sheet.type)), schedule)


@lru_cache(maxsize=256)
def area(schedule: Schedule) -> Phrase | None:
    """Where the schedule is for one area alone."""
    areas = schedule.sheet.areas
    return say(schedule.provider.areas[areas[0]]) if len(areas) == 1 else None


def _with_code(name: Phrase, schedule: Schedule) -> Phrase:
    return say("{name} ({code})", name=name, code=schedule.code) if is_numbered(schedule.code) else name


@lru_cache(maxsize=256)
def short_title(schedule: Schedule) -> Phrase:
    """`Electric (2E)`, or `Gas (home)` where the code is not printed: which service a sentence is about."""
    code = schedule.code if is_numbered(schedule.code) else service_type(schedule)
    return say("{name} ({code})", name=say(schedule.utility.capitalize()), code=code)


@lru_cache(maxsize=256)
def source(schedule: Schedule, edition: Edition) -> Phrase:
    """`edition` is the schedule's own sheet, its base sheet or one of its riders."""
    code = schedule.code if edition is schedule.edition else edition.sheet.codes[0]
    sheet = say("Code {code}", code=code) if is_numbered(code) else say(edition.sheet.name)
    return say("{book}, {sheet}", book=book_title(edition.book.title), sheet=sheet)


@lru_cache(maxsize=2048)
def heading(schedule: Schedule, term: Term) -> tuple[Phrase, Phrase]:
    """A charge's label and its source."""
    return say(term.charge.label), source(schedule, term.edition)


@lru_cache(maxsize=256)
def book_title(text: str) -> Phrase:
    """An office's next ordinance needs no translation of its own."""
    word, _, rest = text.partition(" ")
    return say("Ordinance {number}", number=rest) if word == "Ordinance" and rest else say(text)


@lru_cache(maxsize=1024)
def unconfirmed(schedule: Schedule, billed: tuple[str, ...], day: date) -> tuple[Notice, ...]:
    """A doubt for each sheet that is out of date. Where the bill has others too, it names the lines."""
    notices = []
    for edition in (schedule.edition, schedule.base, *schedule.riders):
        if not edition or day <= edition.confirmed_through:
            continue
        book, through = book_title(edition.book.title), long_date(edition.confirmed_through)
        charges = [term.charge for term in schedule.terms if term.edition is edition]
        labels = [
            say(each.label) for each in charges if each.label in billed and not isinstance(each, Current)
        ]
        if edition is schedule.edition and not schedule.base and not edition.sheet.effective:
            text = say(
                "{book}: its rates are confirmed only through {day}. Newer ones may apply.",
                book=book,
                day=through,
            )
        elif labels:
            text = say(
                "{service}: the rate for {lines} ({book}) is confirmed only through {day}. "
                "A newer one may apply.",
                service=short_title(schedule),
                lines=all_of(say("“{label}”", label=label) for label in labels),
                book=book,
                day=through,
            )
        else:
            continue
        notices.append(Notice("rates_unconfirmed", text))
    return tuple(notices)
