"""An ordinance, new or corrected: the sheets that it prints, and what becomes of the office's books."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.parsing.dates import add_months
from bill_estimator.tariff.book import Book, Sheet
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.charges import Rate
from bill_estimator.tariff.ordinance.books import patched, without_codes
from bill_estimator.tariff.ordinance.prices import (
    SheetPrice,
    sheet_codes,
    sheet_prices,
    sheet_title,
    with_figure,
)
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition

__all__ = [
    "NextOrdinance", "Revision", "SheetPrice", "books_of", "sheet_codes", "sheet_prices", "sheet_title",
    "year_after", "year_end",
]  # fmt: skip


class Revision(NamedTuple):
    file: str  # of the office's book that it replaces; empty for a new one
    book: Book | None  # None removes the file


@dataclass(frozen=True)
class NextOrdinance:
    """With the date of a saved ordinance it is a correction, and touches only the sheets that it changes."""

    title: str
    effective: date
    confirmed_through: date
    editions: tuple[Edition, ...]  # the sheets that it starts from
    changes: Mapping[SheetPrice, Decimal]
    added: tuple[Edition, ...] = ()  # new and reshaped sheets, each with some book of its utility
    withdrawn: tuple[str, ...] = ()
    # The `untouched` utilities that it reprints. None: all if it is new, and none if it is a correction.
    unchanged: Collection[Utility] | None = None
    moved_from: date | None = None  # the mistaken date that it was saved under

    @property
    def provider(self) -> str:
        return self.editions[0].book.provider

    @property
    def saved_on(self) -> date:
        return self.moved_from or self.effective

    @property
    def unmoved(self) -> "NextOrdinance":
        return replace(self, effective=self.saved_on, moved_from=None)

    @property
    def repriced(self) -> list[Utility]:
        """The utilities that come under this ordinance because a figure of one of their schedules changes."""
        changed = {figure.edition for figure in self.changes}.intersection(self.editions)
        reshaped = {each.sheet.codes for each in self.added}
        changed.update(each for each in self.editions if each.sheet.codes in reshaped)
        older = [each for each in changed if each.effective < self.saved_on and not each.sheet.rider_on]
        return [utility for utility in self._outside if any(each.book.utility == utility for each in older)]

    @property
    def untouched(self) -> list[Utility]:
        """Only the supervisor knows whether these are unchanged, or are still to be entered."""
        return [utility for utility in self._outside if utility not in self.repriced]

    @property
    def _outside(self) -> list[Utility]:
        return [each for each in UTILITIES if (self._main_date(each) or date.max) < self.saved_on]

    def _main_date(self, utility: Utility) -> date | None:
        """That of the ordinance which most of the utility's schedules come from."""
        schedules = (
            each for each in self.editions if each.book.utility == utility and not each.sheet.rider_on
        )
        counts = Counter(each.effective for each in schedules)
        return max(counts, key=lambda day: (counts[day], day), default=None)

    def current_sheets(self, utility: Utility) -> list[Edition]:
        """What a new ordinance reprints. Sheets that the last one left out join only if they are changed."""
        since = self._main_date(utility) or date.max
        return [each for each in self.editions if each.book.utility == utility and each.effective >= since]

    def reprinted(self, rates: Rates) -> list[Utility]:
        unchanged = self.unchanged
        if unchanged is None:
            unchanged = () if books_of(rates, self.provider, self.saved_on) else UTILITIES
        return [each for each in self._outside if each in self.repriced or each in unchanged]

    def applied_to(self, rates: Rates) -> Rates:
        own = dict(rates.own)
        for count, (file, book) in enumerate(self.revisions(rates)):
            own.pop(file, None)
            if book:
                own[file or f"new book {count}"] = book
        return rates.with_own(own)

    def revisions(self, rates: Rates) -> list[Revision]:
        """Only the books that come out different."""
        found = []
        for utility in UTILITIES:
            for file, book in self._books(utility, rates):
                new = self._headed(book, rates) if book.sheets or book.withdrawn else None
                if new != rates.own.get(file):
                    found.append(Revision(file, new))
        return found

    def _books(self, utility: Utility, rates: Rates) -> Iterator[tuple[str, Book]]:
        saved = books_of(rates, self.provider, self.saved_on)
        own = {file: book for file, book in rates.own.items() if book in saved and book.utility == utility}
        of_utility = {
            code for each in self.editions if each.book.utility == utility for code in each.sheet.codes
        }
        withdrawn = [code for code in self.withdrawn if code in of_utility]
        # A code that only this ordinance ever had is taken out, and leaves no trace.
        others = (book for book in rates.books if book.provider == self.provider and book not in own.values())
        known = {code for book in others for sheet in book.sheets for code in sheet.codes}
        books = own or {"": self._empty_book(utility, saved)}
        revised = patched(list(books.values()), self._printed(utility, rates), withdrawn)
        for file, book in zip(books, revised, strict=True):
            yield file, without_codes(book, set(withdrawn) - known)

    def _empty_book(self, utility: Utility, saved: list[Book]) -> Book:
        bundled = next((book for book in saved if book.utility == utility), None)
        return Book(
            version=1,
            provider=self.provider,
            utility=utility,
            title=(bundled or self).title,
            effective=self.saved_on,
            confirmed_through=(bundled or self).confirmed_through,
            sheets=(),
        )

    def _headed(self, book: Book, rates: Rates) -> Book:
        """Books of one date may have headings of their own, and keep each part that was not retyped."""
        reprinted = self.reprinted(rates)
        if saved := books_of(rates, self.provider, self.saved_on):
            if self.title != saved[-1].title:
                book = replace(book, title=self.title)
            if self.confirmed_through != saved[-1].confirmed_through:
                book = replace(book, confirmed_through=self.confirmed_through)
            awaited = list(book.not_entered)
        else:  # Bills on sheets that have run out say by themselves that newer rates may apply.
            awaited = [
                utility
                for utility in self.untouched
                if any(each.confirmed_through >= self.effective for each in self.current_sheets(utility))
            ]
        not_entered = tuple(utility for utility in awaited if utility not in reprinted)
        book = replace(book, effective=self.effective, not_entered=not_entered)
        return replace(book, version=book.least_version)

    def _printed(self, utility: Utility, rates: Rates) -> list[Sheet]:
        wanted = {figure.edition for figure in self.changes} | set(self.added)
        if utility in self.reprinted(rates):
            wanted.update(self.current_sheets(utility))
        replaced = {each.sheet.codes for each in self.added}
        kept = (each for each in self.editions if each.sheet.codes not in replaced)
        editions = (each for each in (*kept, *self.added) if each.book.utility == utility)
        return [self.sheet(each) for each in editions if each in wanted]

    def sheet(self, edition: Edition) -> Sheet:
        """With its changed figures. A doubt does not outlive its text, or the figure that it is about."""
        sheet = edition.sheet
        for figure, value in self.changes.items():
            if figure.edition is edition:
                sheet = with_figure(sheet, figure.path, value)
        same_text = edition.book.effective == self.saved_on
        charges = tuple(
            replace(new, doubt=None) if isinstance(new, Rate) and not (same_text and new == old) else new
            for old, new in zip(edition.sheet.charges, sheet.charges, strict=True)
        )
        notes = tuple(note for note in sheet.notes if same_text or note.kind != "source_conflict")
        return replace(sheet, effective=None, charges=charges, notes=notes)


def books_of(rates: Rates, provider: str, day: date | None) -> list[Book]:
    """The books of the ordinance that takes effect on `day`, the office's last."""
    return [book for book in rates.books if (book.provider, book.effective) == (provider, day)]


def later_ordinances(changed: Collection[Book], others: Iterable[Book]) -> list[str]:
    """A warning for each of `others` that was made from what `changed` said, or may have been."""
    later = {
        book.title: None
        for book in sorted(others, key=lambda book: book.effective)
        for each in changed
        if (book.provider, book.utility) == (each.provider, each.utility) and book.effective > each.effective
    }
    return [
        f"{title} comes later, and keeps the codes and figures that it has. "
        "Correct it too, if it was built on any that change here."
        for title in later
    ]


def year_after(rates: Rates, provider: str, today: date) -> date:
    """When the next ordinance is due: a year after the newest, or once the office's confirmation ends."""
    books = [book for book in rates.books if book.provider == provider]
    if not books:
        return add_months(today, 12)
    newest = max(books, key=lambda book: book.effective)
    confirmed = rates.confirmations.get(provider, {}).get(newest.title, date.min)
    due = max(add_months(newest.effective, 12), confirmed + timedelta(1))
    run_out = rates.confirmed_through(newest) + timedelta(1)
    while due < min(today, run_out):  # that date went by, and the same rates went on
        due = min(add_months(due, 12), run_out)
    return due


def year_end(start: date) -> date:
    return add_months(start, 12) + timedelta(start.day - 2)
