"""TOML text to rate books. One pass reports every fault, each with its place."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from bill_estimator.bundled import TARIFFS
from bill_estimator.errors import Refused
from bill_estimator.parsing.records import check_version, examine, load_toml, validate
from bill_estimator.parsing.text import listed, read_text
from bill_estimator.tariff.book import BOOK_VERSION, MAX_BOOK_BYTES, Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.checks.book import Placed, book_faults
from bill_estimator.tariff.checks.lines import Keys, TomlLines
from bill_estimator.tariff.rates import Rates

Faults = dict[str, list[str]]


@cache
def bundled_rates() -> Rates:
    """The books that ship with the program. They hold no value for any current charge."""
    shared: dict[str, Any] = {}
    for path in sorted(TARIFFS.glob("*.toml")):  # the catalog has a file for each subject
        shared |= load_toml(read_text(path, MAX_BOOK_BYTES))[0]
    catalog = validate(Catalog, shared)
    # Newest first, because the first book to list a code sets its place in the forms.
    paths = sorted(TARIFFS.glob("*/*.toml"), key=lambda path: path.name, reverse=True)
    texts = {path.name: read_text(path, MAX_BOOK_BYTES) for path in paths}
    books, faults = examine_books(Rates(catalog, ()), texts)
    if faults:
        raise Refused(listed(by_file(faults)))
    notes = (limit.note for book in books.values() for sheet in book.sheets for limit in sheet.limits)
    return Rates(replace(catalog, stock_notes=tuple(dict.fromkeys(notes))), tuple(books.values()))


def by_file(faults: Faults) -> list[str]:
    return [f"{name}: {fault}" for name, found in faults.items() for fault in found]


def examine_books(rates: Rates, texts: Mapping[str, str]) -> tuple[dict[str, Book], Faults]:
    """The books in `texts` and their faults, all by file name. They may refer to the books in `rates`."""
    readings = {name: _Reading(text) for name, text in texts.items()}
    books = {name: each.book for name, each in readings.items() if each.book}
    unreadable = {code for each in readings.values() for code in each.unreadable}
    for name, book in books.items():
        beside = [other for other in books.values() if other is not book]
        readings[name].add(book_faults(book, rates.catalog, beside, rates.books, unreadable))
    return books, {name: each.faults for name, each in readings.items() if each.faults}


class _Reading:
    """One file: its book with the sheets that can be read, and its faults."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._places: list[int] = []  # in the file, of each sheet of the book
        self.book: Book | None = None
        self.unreadable: list[str] = []  # the codes of the other sheets
        try:
            data, self.faults = load_toml(text)
            check_version(data, BOOK_VERSION)
        except Refused as refusal:
            self.faults = str(refusal).split("\n")
            return
        tables = data.get("sheets")
        book, found = examine(Book, {**data, "sheets": []} if isinstance(tables, list) else data)
        for fault in found:
            self._note(fault.keys, f"{fault}{fault.cure}")
        sheets = [
            self._sheet(at, table) for at, table in enumerate(tables if isinstance(tables, list) else [])
        ]
        self.book = book and replace(book, sheets=tuple(filter(None, sheets)))

    def add(self, faults: Iterable[Placed]) -> None:
        """Their places count only the sheets that could be read."""
        for keys, message in faults:
            if keys[0] == "sheets":
                keys = ("sheets", self._places[int(keys[1])], *keys[2:])
            self._note(keys, message)

    def _sheet(self, at: int, table: Any) -> Sheet | None:
        sheet, found = examine(Sheet, table)
        name = f"code {_codes(table)[0]}" if _codes(table) else f"sheet {at + 1}"
        for fault in found:
            message = f"{name}: {fault}{fault.cure}" if fault.keys else f"{name} {fault.message}"
            self._note(("sheets", at, *fault.keys), message)
        if sheet:
            self._places.append(at)
        else:
            self.unreadable += _codes(table)
        return sheet

    def _note(self, keys: Keys, message: str) -> None:
        self.faults.append(self._lines.placed(keys, message))

    @cached_property
    def _lines(self) -> TomlLines:
        return TomlLines(self._text)


def _codes(table: Any) -> list[str]:
    codes = table.get("codes") if isinstance(table, dict) else None
    return [str(code)[:20] for code in codes] if isinstance(codes, list) else []
