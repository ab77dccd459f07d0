"""How a bill names a schedule and cites its source. They are remembered, since every line needs one."""

from functools import lru_cache

from bill_estimator.parsing.fields import is_numbered
from bill_estimator.phrases import Phrase, say
from bill_estimator.tariff.catalog import AREAS
from bill_estimator.tariff.schedule import Edition, Schedule, Term


@lru_cache(maxsize=256)
def title(schedule: Schedule) -> Phrase:
    name, areas = say(schedule.sheet.name), schedule.sheet.areas
    if len(areas) == 1:
        name = say("{name}, {area}", name=name, area=say(AREAS[areas[0]]))
    return say("{name} ({code})", name=name, code=schedule.code) if is_numbered(schedule.code) else name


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
