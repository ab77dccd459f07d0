"""What prices a bill: the rate books, how long each is confirmed, and the stored current charges."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import Phrase
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.catalog import Area, Catalog
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.schedule import Edition, Schedule

DEFAULT_PROVIDER = "orangeburg-dpu"

StoredCharges = Mapping[date, Mapping[str, Decimal]]  # by the first day of the month, then by name
Confirmations = Mapping[str, Mapping[str, date]]  # by provider, then by the book's title


class NoRates(Refused):
    """The code exists, but no sheet for it is in effect on the date."""


@dataclass(frozen=True)
class Rates:
    catalog: Catalog
    books: tuple[Book, ...]  # of two sheets with one code and date, the later in this list governs
    stored: StoredCharges = field(default_factory=dict)
    confirmations: Confirmations = field(default_factory=dict)
    caution: Phrase | None = None  # why these may be out of date; every bill repeats it

    def confirmed_through(self, book: Book) -> date:
        return max(
            book.confirmed_through, self.confirmations.get(book.provider, {}).get(book.title, date.min)
        )

    def schedule(self, provider: str, code: str, day: date) -> Schedule:
        """The newest sheet for `code` that is in effect on `day`."""
        if (provider, code, day) not in self._by_day:
            self._by_day[provider, code, day] = self._resolved(provider, code, day)
        return self._by_day[provider, code, day]

    def _resolved(self, provider: str, code: str, day: date) -> Schedule:
        edition = self._edition(provider, code, day)
        if edition.sheet.rider_on:
            raise Refused(
                f"{code} is a rider. Give {edition.sheet.inputs[0]} on the service that it rides on."
            )
        try:
            base = self._edition(provider, edition.sheet.base, day) if edition.sheet.base else None
        except NoRates as missing:
            raise NoRates(f"Code {code} is priced from Code {edition.sheet.base}. {missing}") from missing
        riders = tuple(each for each in self.in_force(provider, day) if code in each.sheet.rider_on)
        return Schedule(code, edition, base, riders, self.catalog)

    def nearest_schedule(self, provider: str, code: str, day: date) -> Schedule:
        """The schedule on `day`, or else the newest: a form needs boxes even on a date that has no rates."""
        try:
            return self.schedule(provider, code, day)
        except NoRates:
            newest = self._editions[provider][code][-1]
            return self.schedule(provider, code, newest.sheet.expires or date.max)

    def in_force(self, provider: str, day: date) -> tuple[Edition, ...]:
        """Every sheet and rider in effect on `day`, in the order that the books list them."""
        if (provider, day) not in self._in_force:
            found = (_newest(editions, day) for editions in self._editions.get(provider, {}).values())
            self._in_force[provider, day] = tuple(dict.fromkeys(edition for edition in found if edition))
        return self._in_force[provider, day]

    def in_area(self, provider: str, code: str, area: Area, day: date) -> str | None:
        """The code for the same kind of service in `area`: 4E for 4B. None where there is none."""
        here = self.nearest_schedule(provider, code, day)
        if not here.sheet.areas or area in here.sheet.areas:
            return code
        for there in (*self.in_force(provider, day), *self.in_force(provider, date.max)):
            if (there.book.utility, there.sheet.type) == (
                here.utility,
                here.sheet.type,
            ) and area in there.sheet.areas:
                return there.sheet.codes[min(here.sheet.codes.index(code), len(there.sheet.codes) - 1)]
        return None

    def codes(self, provider: str) -> list[str]:
        """Every code that a service can have, on any date."""
        editions = self._editions.get(provider, {})
        return [code for code in editions if not editions[code][-1].sheet.rider_on]

    def hours(self, asks_for: str, day: date = date.max, provider: str = DEFAULT_PROVIDER) -> Hours:
        """The peak hours of the sheet that has the input `asks_for`: on `day`, or else the newest."""
        editions = self._with_hours.get((provider, asks_for), [])
        if not editions:
            raise Refused(f"No rate sheet gives the hours for {asks_for}.")
        return next((hours for since, hours in editions if since <= day), editions[0][1])

    def _edition(self, provider: str, code: str, day: date) -> Edition:
        editions = self._editions.get(provider, {}).get(code)
        if not editions:
            raise Refused(f"{quoted(code)} is not a rate code of {self.catalog.providers[provider].name}.")
        if edition := _newest(editions, day):
            return edition
        first = min((each.effective for each in editions if each.effective > day), default=None)
        since = f" Its rates begin on {first}." if first else ""
        raise NoRates(f"Code {code} has no rates for {day}.{since}")

    @cached_property
    def _editions(self) -> dict[str, dict[str, list[Edition]]]:
        """By provider and code, oldest first."""
        index: dict[str, dict[str, list[Edition]]] = {}
        for book in self.books:
            for sheet in book.sheets:
                edition = Edition(book, sheet, self.confirmed_through(book))
                for code in sheet.codes:
                    editions = index.setdefault(book.provider, {}).setdefault(code, [])
                    editions[:] = sorted([*editions, edition], key=lambda each: each.effective)
        return index

    @cached_property
    def _with_hours(self) -> dict[tuple[str, str], list[tuple[date, Hours]]]:
        """By provider and input, newest first."""
        found: dict[tuple[str, str], list[tuple[date, Hours]]] = {}
        editions = (
            each for codes in self._editions.values() for of_code in codes.values() for each in of_code
        )
        for edition in sorted(editions, key=lambda each: each.effective):
            for name in edition.sheet.inputs:
                if edition.sheet.hours:
                    key = edition.book.provider, name
                    found.setdefault(key, []).insert(0, (edition.effective, edition.sheet.hours))
        return found

    @cached_property
    def _by_day(self) -> dict[tuple[str, str, date], Schedule]:
        return {}

    @cached_property
    def _in_force(self) -> dict[tuple[str, date], tuple[Edition, ...]]:
        return {}


def _newest(editions: Iterable[Edition], day: date) -> Edition | None:
    in_effect = [edition for edition in editions if edition.in_effect(day)]
    return in_effect[-1] if in_effect else None
