"""TOML text to rate books. One pass reports every fault, each with its place."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from bill_estimator.bundled import TARIFFS
from bill_estimator.errors import Refused
from bill_estimator.parsing.records import Fault, check_version, examine, listed, load_toml, validate
from bill_estimator.parsing.text import MEGABYTE, read_text
from bill_estimator.tariff.book import BOOK_VERSION, Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.checks import book_faults
from bill_estimator.tariff.rates import Rates

MAX_BOOK_BYTES = MEGABYTE


@cache
def bundled_rates() -> Rates:
    """The books that ship with the program. They hold no value for any current charge."""
    catalog = validate(Catalog, load_toml(read_text(TARIFFS / "catalog.toml", MAX_BOOK_BYTES))[0])
    return with_books(Rates(catalog, ()), bundled_texts())


def bundled_texts() -> dict[str, str]:
    """Newest first, because the first book to list a code sets its place in the forms."""
    paths = sorted(TARIFFS.glob("*/*.toml"), key=lambda path: path.name, reverse=True)
    return {path.name: read_text(path, MAX_BOOK_BYTES) for path in paths}


def with_books(rates: Rates, texts: Mapping[str, str]) -> Rates:
    """`rates` and the books in `texts`, which are keyed by file name. Any fault refuses them all."""
    books, faults = examine_books(rates, texts)
    if faults:
        raise Refused(listed(faults))
    return replace(rates, books=(*rates.books, *books))


def examine_books(rates: Rates, texts: Mapping[str, str]) -> tuple[list[Book], list[str]]:
    books: dict[str, Book] = {}
    faults: list[str] = []
    unreadable: set[str] = set()
    for name, text in texts.items():
        try:
            book, found = _read(text, unreadable)
        except Refused as refusal:
            book, found = None, str(refusal).split("\n")
        faults += [f"{name}: {fault}" for fault in found]
        if book:
            books[name] = book
    for name, book in books.items():
        beside = [other for other in books.values() if other is not book]
        found = book_faults(book, rates.catalog, beside, rates.books, unreadable)
        faults += [f"{name}: {fault}" for fault in found]
    return list(books.values()), faults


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
