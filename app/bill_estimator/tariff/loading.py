"""TOML text to rate books. One pass reports every fault, each with its place."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from bill_estimator.bundled import TARIFFS
from bill_estimator.errors import Refused
from bill_estimator.parsing.records import Fault, check_version, examine, load_toml, validate
from bill_estimator.parsing.text import listed, read_text
from bill_estimator.tariff.book import BOOK_VERSION, MAX_BOOK_BYTES, Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.checks import book_faults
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
    books: dict[str, Book] = {}
    faults: Faults = {}
    unreadable: set[str] = set()
    for name, text in texts.items():
        try:
            book, faults[name] = _read(text, unreadable)
        except Refused as refusal:
            book, faults[name] = None, str(refusal).split("\n")
        if book:
            books[name] = book
    for name, book in books.items():
        beside = [other for other in books.values() if other is not book]
        faults[name] += book_faults(book, rates.catalog, beside, rates.books, unreadable)
    return books, {name: found for name, found in faults.items() if found}


def _read(text: str, unreadable: set[str]) -> tuple[Book | None, list[str]]:
    """The book with its readable sheets. The other sheets' codes go in `unreadable`."""
    data, faults = load_toml(text)
    check_version(data, BOOK_VERSION)
    tables = data.get("sheets")
    book, found = examine(Book, {**data, "sheets": []} if isinstance(tables, list) else data)
    faults += map(str, found)
    sheets = []
    for number, table in enumerate(tables if isinstance(tables, list) else [], 1):
        sheet, found = examine(Sheet, table)
        faults += _placed(found, table, number)
        if sheet:
            sheets.append(sheet)
        else:
            unreadable.update(_codes(table))
    return book and replace(book, sheets=tuple(sheets)), faults


def _codes(table: Any) -> list[str]:
    codes = table.get("codes") if isinstance(table, dict) else None
    return [str(code)[:20] for code in codes] if isinstance(codes, list) else []


def _placed(faults: Iterable[Fault], table: Any, number: int) -> list[str]:
    sheet = f"code {_codes(table)[0]}" if _codes(table) else f"sheet {number}"
    return [f"{sheet}: {fault}" if fault.keys else f"{sheet} {fault.message}" for fault in faults]
