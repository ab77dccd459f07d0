"""What prices a bill: the rate books, how long each is confirmed, and the stored current charges."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from bill_estimator.errors import Refused
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import Phrase, long_date
from bill_estimator.tariff.book import RIDER_PREFIX, Book
from bill_estimator.tariff.catalog import Area, Catalog, CurrentCharge, Utility
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.schedule import Edition, Schedule

DEFAULT_PROVIDER = "orangeburg-dpu"
CARRY_FORWARD_MONTHS = 12  # how long a stored current charge stands in for later months
_DAY = timedelta(days=1)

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
    own: Mapping[str, Book] = field(default_factory=dict)  # the office's among `books`, by file name
    # Unusual values that a supervisor has confirmed, by month and name: "2026-12 supply_small".
    confirmed_charges: Mapping[str, str] = field(default_factory=dict)

    def with_own(self, own: Mapping[str, Book]) -> "Rates":
        """With these as the office's books, and the current charges that riders bring."""
        books = (*self.bundled, *own.values())
        charges, providers = _without_riders(self.catalog.charges), {}
        for key, provider in self.catalog.providers.items():
            sheets = (sheet for book in books if book.provider == key for sheet in book.sheets)
            declared = {name: charge for sheet in sheets for name, charge in sheet.current_charges.items()}
            providers[key] = replace(provider, charges=_without_riders(provider.charges) | declared)
            charges |= declared
        catalog = replace(self.catalog, charges=charges, providers=providers)
        return replace(self, catalog=catalog, books=books, own=own)

    @property
    def bundled(self) -> tuple[Book, ...]:
        return tuple(book for book in self.books if not any(book is each for each in self.own.values()))

    def confirmed_through(self, book: Book) -> date:
        """No confirmation reaches past an ordinance whose rates for the utility are not entered yet."""
        confirmed = self.confirmations.get(book.provider, {}).get(book.title, date.min)
        through = max(book.confirmed_through, confirmed)
        awaited = self.awaited_after(book)
        return min(through, awaited.effective - _DAY) if awaited else through

    def awaited_after(self, book: Book) -> Book | None:
        """A book of the first later ordinance whose rates for this book's utility are not entered yet."""
        waiting = (
            each
            for each in self.books
            if book.utility in each.not_entered
            and each.provider == book.provider
            and each.effective > book.effective
        )
        return min(waiting, key=lambda each: each.effective, default=None)

    def unfinished(self, provider: str) -> tuple[Book, list[Utility]] | None:
        """The office's newest ordinance, if it left out a utility whose older rates had run out by then."""
        own = (book for book in self.own.values() if book.provider == provider)
        if not (book := max(own, key=lambda each: each.effective, default=None)):
            return None
        editions = sorted(self.in_force(provider, book.effective), key=lambda each: each.effective)
        newest = {each.book.utility: each for each in editions}
        missing = [utility for utility, each in newest.items() if each.confirmed_through < book.effective]
        return (book, missing) if missing else None

    def schedule(self, provider: str, code: str, day: date) -> Schedule:
        """The newest sheet for `code` that is in effect on `day`. Days with the same sheets share one."""
        if (provider, code, day) not in self._by_day:
            found = self._resolved(provider, code, day)
            sheets = self.in_force(provider, day)
            self._by_day[provider, code, day] = self._by_sheets.setdefault((code, sheets), found)
        return self._by_day[provider, code, day]

    def _resolved(self, provider: str, code: str, day: date) -> Schedule:
        edition = self._edition(provider, code, day)
        if edition.sheet.is_always_billed:
            raise Refused(f"{code} is a rider. It is billed with the services that it rides on.")
        if edition.sheet.rider_on:
            raise Refused(
                f"{code} is a rider. Give {edition.sheet.inputs[0]} on the service that it rides on."
            )
        try:
            base = self._edition(provider, edition.sheet.base, day) if edition.sheet.base else None
        except NoRates as missing:
            raise NoRates(f"Code {code} is priced from Code {edition.sheet.base}. {missing}") from missing
        riders = []
        for rider in self.in_force(provider, day):
            if code in rider.sheet.rider_on:
                riders.append(rider)
            elif rider.sheet.rides_on(code, edition.sheet):
                model = edition.sheet.riders[rider.sheet.codes[0]]
                riders.append(replace(rider, sheet=rider.sheet.extended_to(code, model)))
        # A percentage comes after the riders that it may be taken of.
        riders.sort(key=lambda each: any(charge.kind == "percent" for charge in each.sheet.charges))
        return Schedule(code, edition, base, tuple(riders), self.catalog)

    def nearest_schedule(self, provider: str, code: str, day: date) -> Schedule:
        """The schedule on `day`, or else its last: a form needs boxes even on a date that has no rates."""
        with suppress(NoRates):
            return self.schedule(provider, code, day)
        last = self._editions[provider][code][-1].sheet.expires or date.max
        eves = (book.effective - _DAY for book in self.books if book.withdrawn)
        for other in sorted({last, *eves}, reverse=True):
            with suppress(NoRates):
                return self.schedule(provider, code, other)
        # It was withdrawn on its first day, so it never had a bill.
        never_withdrawn = tuple(replace(book, withdrawn=()) for book in self.books)
        return replace(self, books=never_withdrawn).schedule(provider, code, last)

    def in_force(self, provider: str, day: date) -> tuple[Edition, ...]:
        """Every sheet and rider in effect on `day`, in the order that the books list them.

        A sheet has only the codes that it governs on that day, so each code stands once.
        """
        return tuple(dict.fromkeys(self.by_code(provider, day).values()))

    def by_code(self, provider: str, day: date) -> Mapping[str, Edition]:
        """The same sheets as `in_force`."""
        if (provider, day) not in self._in_force:
            newest = {code: self._newest(provider, code, day) for code in self._editions.get(provider, {})}
            found = {}
            for code, edition in newest.items():
                if edition:
                    codes = tuple(each for each in edition.sheet.codes if newest[each] is edition)
                    found[code] = self._narrowed(edition, codes)
            self._in_force[provider, day] = found
        return self._in_force[provider, day]

    def charges_in_use(self, day: date) -> set[str]:
        """The names of the current charges that some sheet in force on `day` uses."""
        editions = (each for provider in self.catalog.providers for each in self.in_force(provider, day))
        return {
            name for each in editions for charge in each.sheet.charges for name in current_charges(charge)
        }

    def in_area(self, provider: str, code: str, area: Area, day: date) -> str | None:
        """The code for the same kind of service in `area`: 4E for 4B. None where there is none."""
        here = self.nearest_schedule(provider, code, day)
        if not here.sheet.areas or area in here.sheet.areas:
            return code
        counterparts = [
            each.sheet
            for each in (*self.in_force(provider, day), *self.in_force(provider, date.max))
            if (each.book.utility, each.sheet.type) == (here.utility, here.sheet.type)
            and area in each.sheet.areas
        ]
        if not counterparts:
            return None
        there = next((sheet for sheet in counterparts if sheet.name == here.sheet.name), counterparts[0])
        return there.codes[min(here.sheet.codes.index(code), len(there.codes) - 1)]

    def water_unit(self, provider: str, day: date = date.max) -> str:
        """What its water is billed in, `ccf` or `kgal`, which is also the name of that input."""
        editions = self.in_force(provider, day) or self.in_force(provider, date.max)
        return "kgal" if any("kgal" in each.sheet.inputs for each in editions) else "ccf"

    def codes(self, provider: str) -> list[str]:
        """Every code that a service can have, on any date."""
        editions = self._editions.get(provider, {})
        return [code for code in editions if not editions[code][-1].sheet.rider_on]

    def hours(self, asks_for: str, day: date = date.max, provider: str = DEFAULT_PROVIDER) -> Hours:
        """The peak hours of the sheet that has the input `asks_for`: on `day`, or else the newest."""
        editions = self._with_hours.get((provider, asks_for), [])
        if not editions:
            raise Refused(f"No rate sheet gives the hours for {asks_for}.")
        for since, hours in editions:
            if since <= day:
                return hours
        return editions[0][1]

    def _edition(self, provider: str, code: str, day: date) -> Edition:
        editions = self._editions.get(provider, {}).get(code)
        if not editions:
            raise Refused(f"{quoted(code)} is not a rate code of {self.catalog.providers[provider].name}.")
        if edition := self.by_code(provider, day).get(code):
            return edition
        if book := self._withdrawal(provider, code, day):
            raise NoRates(f"Code {code} was withdrawn on {long_date(book.effective)}, by {book.title}.")
        first = min((each.effective for each in editions if each.effective > day), default=None)
        since = f" Its rates begin on {first}." if first else ""
        raise NoRates(f"Code {code} has no rates for {day}.{since}")

    def _newest(self, provider: str, code: str, day: date) -> Edition | None:
        """A withdrawal ends every sheet up to its own date. A later sheet brings the code back."""
        withdrawal = self._withdrawal(provider, code, day)
        ended = withdrawal.effective if withdrawal else date.min
        editions = self._editions[provider][code]
        return next(
            (each for each in reversed(editions) if each.in_effect(day) and each.effective > ended), None
        )

    def _withdrawal(self, provider: str, code: str, day: date) -> Book | None:
        books = (each for each in self.books if code in each.withdrawn and each.provider == provider)
        return max(
            (each for each in books if each.effective <= day), key=lambda each: each.effective, default=None
        )

    def _narrowed(self, edition: Edition, codes: tuple[str, ...]) -> Edition:
        if codes == edition.sheet.codes:
            return edition
        return self._parts.setdefault(
            (edition, codes), replace(edition, sheet=replace(edition.sheet, codes=codes))
        )

    @cached_property
    def _editions(self) -> dict[str, dict[str, list[Edition]]]:
        """By provider and code, oldest first."""
        index: dict[str, dict[str, list[Edition]]] = {}
        for book in self.books:
            through = self.confirmed_through(book)
            for sheet in book.sheets:
                edition = Edition(book, sheet, through, self.catalog.providers[book.provider].areas)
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
    def _by_sheets(self) -> dict[tuple[str, tuple[Edition, ...]], Schedule]:
        return {}

    @cached_property
    def _in_force(self) -> dict[tuple[str, date], dict[str, Edition]]:
        return {}

    @cached_property
    def _parts(self) -> dict[tuple[Edition, tuple[str, ...]], Edition]:
        return {}


def _without_riders(charges: Mapping[str, CurrentCharge]) -> dict[str, CurrentCharge]:
    return {name: charge for name, charge in charges.items() if not name.startswith(RIDER_PREFIX)}
