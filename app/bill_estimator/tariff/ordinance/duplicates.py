"""An ordinance that the office entered, and that a later release of the program brings as well."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from bill_estimator.phrases import Phrase, long_date, say
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.ordinance.differences import InForce, SheetChange, differences
from bill_estimator.tariff.rates import Rates

Choices = Mapping[
    str, Mapping[str, str]
]  # by provider, then by a duplicate's key: the digest that was accepted


@dataclass(frozen=True)
class DuplicateOrdinance:
    release: Book  # one of the bundled books, for its heading
    own: Mapping[str, Book]  # the office's, by file
    differences: tuple[SheetChange, ...]  # `old` is the release's, and `new` the office's

    @property
    def key(self) -> str:
        return f"ordinance of {self.release.effective}"

    @property
    def digest(self) -> str:
        """A choice holds for the differences that the supervisor saw. Other ones are asked about again."""
        seen = [(each.what, each.old, each.new) for each in self.differences]
        return hashlib.sha256(ascii(seen).encode()).hexdigest()[:16]


def duplicate_ordinances(rates: Rates) -> list[DuplicateOrdinance]:
    """Those that differ, whether or not a supervisor has chosen. They are matched by date or by title."""
    groups: dict[tuple[object, ...], tuple[Book, dict[str, Book]]] = {}
    bundled = rates.bundled
    for file, book in rates.own.items():
        beside = [each for each in bundled if (each.provider, each.utility) == (book.provider, book.utility)]
        same = [each for each in beside if each.effective == book.effective]
        same += [each for each in beside if each.title.casefold() == book.title.casefold()]
        if same and not _only_adds_codes(book, beside):
            groups.setdefault((book.provider, same[0].effective), (same[0], {}))[1][file] = book
    found = (
        DuplicateOrdinance(release, own, _differences(rates, release, own))
        for release, own in groups.values()
    )
    return [duplicate for duplicate in found if duplicate.differences]


def unsettled(rates: Rates, choices: Choices) -> list[DuplicateOrdinance]:
    return [
        each
        for each in duplicate_ordinances(rates)
        if choices.get(each.release.provider, {}).get(each.key) != each.digest
    ]


def duplicate_trouble(rates: Rates, choices: Choices) -> str:
    for duplicate in unsettled(rates, choices):
        return (
            f"The office's copy of {duplicate.release.title} differs from the one that came with this "
            "release. The office's is in use until a supervisor chooses, under Rates, Rate sheets."
        )
    return ""


def duplicate_caution(rates: Rates, choices: Choices) -> Phrase | None:
    for duplicate in unsettled(rates, choices):
        return say(
            "There are two differing copies of the rates from {day}. The office's is used, pending a check.",
            day=long_date(duplicate.release.effective),
        )
    return None


def _only_adds_codes(book: Book, bundled: list[Book]) -> bool:
    """Such a book changes no bill that the release can work out."""
    known = {code for each in bundled for sheet in each.sheets for code in sheet.codes}
    return not book.withdrawn and not any(sheet.rider_on or known & set(sheet.codes) for sheet in book.sheets)


def _differences(rates: Rates, release: Book, own: Mapping[str, Book]) -> tuple[SheetChange, ...]:
    provider, day = release.provider, max(book.effective for book in own.values())
    found = differences(
        InForce(rates.with_own({}), provider, release.effective),
        InForce(rates.with_own(own), provider, day),
    )
    if day != release.effective:
        found.insert(0, SheetChange("Takes effect", str(long_date(release.effective)), str(long_date(day))))
    return tuple(found)
