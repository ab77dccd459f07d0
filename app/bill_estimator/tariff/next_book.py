"""The next ordinance, started from the sheets in force: their prices, and the books that result."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from bill_estimator.figures import rounded, singular
from bill_estimator.parsing.dates import add_months
from bill_estimator.parsing.fields import is_numbered
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.book import Book, Sheet
from bill_estimator.tariff.catalog import AREAS, UTILITIES, Catalog
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition, Schedule

Steps = tuple[str | int, ...]


@dataclass(frozen=True)
class SheetPrice:
    """One price on one sheet."""

    edition: Edition
    path: Steps  # from the sheet down to the price
    label: str
    per: str
    value: Decimal

    @property
    def place(self) -> str:
        return f"{sheet_codes(self.edition.sheet)}: {self.label}"

    @property
    def key(self) -> tuple[object, ...]:
        """The same for this price on a later sheet of the code."""
        return self.edition.book.provider, self.edition.sheet.codes, self.label

    def change_to(self, new: Decimal) -> str:
        """`+3.0%`."""
        return (
            f"{rounded((new - self.value) * 100 / self.value, 1):+,f}%".replace("-", "−")
            if self.value
            else ""
        )

    def is_jump(self, new: Decimal) -> bool:
        return abs(new - self.value) * 2 >= self.value

    def raised(self, percent: Decimal) -> Decimal:
        """Rounded to as many places as the sheet prints."""
        places = min(max(2, -int(self.value.as_tuple().exponent)), 10)
        return rounded(EXACT.multiply(self.value, 1 + percent / 100), places)


@dataclass(frozen=True)
class NextOrdinance:
    title: str
    effective: date
    confirmed_through: date
    editions: tuple[Edition, ...]  # the sheets that it starts from
    changes: Mapping[SheetPrice, Decimal]

    def books(self) -> list[Book]:
        """It reprints each utility's latest sheets. A rider or an older sheet joins only if changed."""
        changed = {figure.edition for figure in self.changes}
        books = []
        for utility in UTILITIES:
            editions = [each for each in self.editions if each.book.utility == utility]
            latest = max((each.effective for each in editions), default=None)
            kept = [
                each
                for each in editions
                if each in changed or (each.effective == latest and not each.sheet.rider_on)
            ]
            if kept:
                books.append(self._book(kept[0].book, tuple(map(self._sheet, kept))))
        return books

    def applied_to(self, rates: Rates) -> Rates:
        return replace(rates, books=(*rates.books, *self.books()))

    def _book(self, old: Book, sheets: tuple[Sheet, ...]) -> Book:
        return replace(
            old,
            version=1,
            title=self.title,
            effective=self.effective,
            confirmed_through=self.confirmed_through,
            sheets=sheets,
        )

    def _sheet(self, edition: Edition) -> Sheet:
        sheet = edition.sheet
        for figure, value in self.changes.items():
            if figure.edition is edition:
                sheet = _with(sheet, figure.path, value)
        # Doubts about an old text do not carry over to a new one.
        charges = (
            replace(each, doubt=None) if isinstance(each, kinds.Rate) else each for each in sheet.charges
        )
        notes = (note for note in sheet.notes if note.kind != "source_conflict")
        return replace(sheet, effective=None, expires=None, charges=tuple(charges), notes=tuple(notes))


def year_after(rates: Rates, provider: str) -> date:
    """When the next ordinance is due: a year after the newest one."""
    return add_months(max(book.effective for book in rates.books if book.provider == provider), 12)


def year_end(start: date) -> date:
    return add_months(start, 12) + timedelta(start.day - 2)


def _with(record: Any, path: Steps, value: Decimal) -> Any:
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        return (*record[:step], _with(record[step], rest, value), *record[step + 1 :])
    if isinstance(record, dict):
        return {**record, step: _with(record[step], rest, value)}
    return replace(record, **{step: _with(getattr(record, step), rest, value)})


def sheet_codes(sheet: Sheet) -> str:
    return " ".join(sheet.codes) if is_numbered(sheet.codes[0]) else sheet.name


def sheet_title(sheet: Sheet) -> str:
    name = ", ".join([sheet.name, *(AREAS[area] for area in sheet.areas)])
    return f"{sheet_codes(sheet)}: {name}" if is_numbered(sheet.codes[0]) else name


def sheet_prices(edition: Edition, catalog: Catalog) -> list[SheetPrice]:
    """Every price that the sheet itself prints."""
    schedule = Schedule(edition.sheet.codes[0], edition, None, (), catalog)
    found = []
    for index, charge in enumerate(edition.sheet.charges):
        if not isinstance(charge, kinds.FromBase):
            unit = singular(
                charge.unit or schedule.units.get(charge.quantity, "") or _base_unit(edition.sheet, catalog)
            )
            for path, part, per, value, is_bound in charge.figures(unit, catalog):
                if is_bound:
                    continue
                label = f"{charge.label}, {part}" if part else charge.label
                found.append(SheetPrice(edition, ("charges", index, *path), label, per, value))
    return found


def _base_unit(sheet: Sheet, catalog: Catalog) -> str:
    """A quantity that is worked out on the base sheet is in the unit of this sheet's usage."""
    return catalog.inputs[sheet.required[0]].unit if sheet.required else ""
