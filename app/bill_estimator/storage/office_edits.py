"""The changes that an office makes, each ready to be committed and worded for the log."""

import re
from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from decimal import Decimal

from bill_estimator.figures import measure, money, plain
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.estimate import Estimate
from bill_estimator.storage import office as names
from bill_estimator.storage.changes import Change, Detail, edit
from bill_estimator.storage.estimates import estimate_text
from bill_estimator.storage.office import Letterhead, Office
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.next_book import NextOrdinance
from bill_estimator.tariff.writing import book_text

_NOT_SET = "not set"


def set_charges(office: Office, month: date, values: Mapping[str, Decimal | None]) -> Change:
    """None takes a stored value away."""
    month = month.replace(day=1)
    edits, details = [], []
    for name, value in values.items():
        charge, old = office.rates.catalog.charges[name], office.rates.stored.get(month, {}).get(name)
        text = None if value is None else plain(value)
        edits.append(edit(office.files, names.CHARGES, f"{month:%Y-%m}", name, text))
        shown = (_NOT_SET if each is None else str(measure(each, charge.unit)) for each in (old, value))
        details.append(Detail(charge.label, *shown))
    return Change(f"Current charges for {month_and_year(month)}", tuple(edits), tuple(details))


def confirm_book(office: Office, book: Book, through: date) -> Change:
    confirmation = edit(office.files, names.CONFIRMATIONS, book.provider, book.title, through.isoformat())
    detail = Detail(
        "Confirmed through", *map(str, map(long_date, (office.rates.confirmed_through(book), through)))
    )
    return Change(f"Confirmed {book.title}", (confirmation,), (detail,))


def set_letterhead(office: Office, provider: str, letterhead: Letterhead) -> Change:
    old, edits, details = asdict(office.letterhead(provider)), [], []
    for key, value in asdict(letterhead).items():
        if value != old[key]:
            text = value.decode() if isinstance(value, bytes) else value
            edits.append(edit(office.files, names.LETTERHEAD, provider, key, text or None))
            details.append(Detail(key.capitalize(), _shown(old[key]), _shown(value)))
    summary = f"Letterhead of {office.rates.catalog.providers[provider].short_name}"
    return Change(summary, tuple(edits), tuple(details))


def set_starting_point(office: Office, provider: str, name: str, estimate: Estimate | None) -> Change:
    text = estimate_text(estimate) if estimate else None
    change = edit(office.files, names.STARTING_POINTS, provider, name, text)
    both = (office.starting_points.get(provider, {}).get(name), estimate)
    shown = (", ".join(service.code for service in each.services) if each else _NOT_SET for each in both)
    return Change(f"Starting point “{name}”", (change,), (Detail(name, *shown),))


def add_ordinance(office: Office, ordinance: NextOrdinance) -> Change:
    """A book with the same date, provider and utility as one of the office's replaces it."""
    edits = tuple(edit(office.files, _file_name(book), "", "", book_text(book)) for book in ordinance.books())
    details = (
        Detail(figure.place, money(figure.value), money(new)) for figure, new in ordinance.changes.items()
    )
    summary = f"{ordinance.title}, effective {long_date(ordinance.effective)}"
    return Change(
        f"Corrected {summary}" if any(each.old for each in edits) else summary, edits, tuple(details)
    )


def _file_name(book: Book) -> str:
    return f"{names.BOOKS}/{book.effective}-{re.sub(r'[^a-z0-9-]', '', book.provider)}-{book.utility}.toml"


def _shown(value: str | bytes) -> str:
    return _NOT_SET if not value else "a picture" if isinstance(value, bytes) else value
