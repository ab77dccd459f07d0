"""Sentences that are kept apart from their figures, so that a printout can be printed in another language.

A translation maps English templates to its own. Plain strings among a phrase's values (figures, and whatever
a user typed) are never translated.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Literal

from bill_estimator.parsing.dates import MONTHS

Language = Literal["en", "es"]
Translation = Mapping[str, str]
ENGLISH: Translation = {}

_SLOT = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True, slots=True)
class Phrase:
    template: str
    values: dict[str, "str | Phrase | tuple[str | Phrase, ...]"] = field(default_factory=dict)

    def render(self, translation: Translation) -> str:
        template = translation.get(self.template, self.template)
        if not self.values:
            return template
        parts = list(_parts(template))
        parts[1::2] = [render(self.values.get(slot, f"{{{slot}}}"), translation) for slot in parts[1::2]]
        return "".join(parts)

    def __str__(self) -> str:
        return self.render(ENGLISH)


Wording = str | Phrase | tuple[str | Phrase, ...]


@lru_cache(maxsize=1024)
def _parts(template: str) -> tuple[str, ...]:
    """Its words and the names of its slots, by turns."""
    return tuple(_SLOT.split(template))


def say(template: str, /, **values: Wording) -> Phrase:
    return Phrase(template, values) if values else _fixed(template)


@lru_cache(maxsize=1024)
def _fixed(template: str) -> Phrase:
    return Phrase(template)


def verbatim(text: str) -> Phrase:
    return Phrase("{text}", {"text": text})


def render(wording: Wording, translation: Translation = ENGLISH) -> str:
    """A tuple is a list, with commas between its members."""
    if isinstance(wording, str):
        return wording
    if isinstance(wording, Phrase):
        return wording.render(translation)
    return ", ".join(render(member, translation) for member in wording)


def joined(sentences: Sequence[Wording], between: str = " ") -> Phrase:
    slots = {f"n{number}": sentence for number, sentence in enumerate(sentences)}
    return Phrase(between.join(f"{{{name}}}" for name in slots), {**slots})


def long_date(day: date) -> Phrase:
    return say(
        "{month} {day}, {year}", month=say(MONTHS[day.month - 1]), day=str(day.day), year=str(day.year)
    )


def month_and_year(day: date) -> Phrase:
    return say("{month} {year}", month=say(MONTHS[day.month - 1]), year=str(day.year))


def month_name(day: date) -> Phrase:
    return say(MONTHS[day.month - 1])


def short_month(day: date) -> Phrase:
    return say(MONTHS[day.month - 1][:3])
