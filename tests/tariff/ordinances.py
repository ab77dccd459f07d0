"""Shorthand for entering made-up ordinances in the local rates folder, as the window does."""

from dataclasses import replace
from datetime import date

from bill_estimator.parsing.dates import parse_date
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import read_office
from bill_estimator.storage.rates_folder.writing.changes import commit
from bill_estimator.storage.rates_folder.writing.ordinance_edits import add_ordinance
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.ordinance.draft import blank_draft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.writing import book_text
from tests.support import DPU, RATES

TITLE = "Ordinance 2026-9"
DAY = date(2025, 11, 15)


def sheet_of(code, **changes):
    """The bundled one of 2025."""
    return replace(RATES.by_code(DPU, DAY)[code].sheet, **changes)


def book_of(*sheets, **changes):
    heading = {"version": 3, "provider": DPU, "utility": "electric", "title": TITLE}
    heading |= {"effective": date(2026, 10, 1), "confirmed_through": date(2029, 9, 30)}
    return Book(sheets=sheets, **heading | changes)


def with_books(*books):
    return RATES.with_own({f"books/{at}.toml": book for at, book in enumerate(books)})


def office():
    return read_office(local_rates_folder()).office


def drafted(rates, figures=None, *, day="10/1/2026", corrects=None, unchanged=UTILITIES, **typed):
    """`figures` are texts by the figure's key, and `typed` are other parts of the draft."""
    if corrects:
        draft = blank_draft(rates, DPU, parse_date(corrects))
    else:
        draft = replace(blank_draft(rates, DPU), title=TITLE, effective="").dated(day, rates)
    draft = replace(draft, **typed)
    drafting = Drafting(draft, rates, draft.day)
    by_key = {figure.key: figure for figure in drafting.figures}
    draft = drafting.with_figures((by_key[key], text) for key, text in (figures or {}).items())
    return Drafting(draft, rates, draft.day).ordinance(unchanged)


def enter(figures=None, **keys):
    before = office()
    commit(local_rates_folder(), change := add_ordinance(before, drafted(before.rates, figures, **keys)))
    return change


def write_book(name, text):
    (books := local_rates_folder() / "books").mkdir(parents=True, exist_ok=True)
    (books / name).write_text(text, encoding="utf-8")


def bundled_text(utility, title="Ordinance 2025-12"):
    return book_text(next(book for book in RATES.books if (book.title, book.utility) == (title, utility)))


def write_duplicate_book(service_charge="19.00"):
    """What an office entered before a release brought the same ordinance, with one figure different."""
    write_book("ours.toml", bundled_text("electric").replace("18.50", service_charge))
