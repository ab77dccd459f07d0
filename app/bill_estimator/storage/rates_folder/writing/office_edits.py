"""The changes that an office makes, each ready to be committed and worded for the log."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace
from datetime import date
from decimal import Decimal

from bill_estimator.figures import measure, plain
from bill_estimator.parsing.dates import month_of
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.charges.current import confirmation_key, confirmation_text, likely_slip
from bill_estimator.rating.estimate import Estimate
from bill_estimator.storage.estimates import estimate_text
from bill_estimator.storage.rates_folder.contents import office as names
from bill_estimator.storage.rates_folder.contents.differences import NOT_SET
from bill_estimator.storage.rates_folder.contents.fees import fee_text
from bill_estimator.storage.rates_folder.contents.office import Fee, Letterhead, Office
from bill_estimator.storage.rates_folder.writing.changes import Change, Detail, Edit, edit
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.loading import bundled_rates

_ADDED_SINCE_1_0 = {"heat_factor"}


def set_months(
    office: Office, months: Mapping[date, Mapping[str, Decimal | None]], *, confirming: bool = False
) -> Change:
    """None takes a stored value away. `confirming` says that a supervisor vouches for any that is unusual."""
    days = sorted(day for day, values in months.items() if values) or sorted(months)
    edits, details = [], []
    for day in days:
        for name, value in months[day].items():
            charge = office.rates.catalog.charges[name]
            old = office.rates.stored.get(month_of(day), {}).get(name)
            edits.append(_charge_edit(office, day, name, None if value is None else plain(value)))
            shown = (NOT_SET if each is None else str(measure(each, charge.unit)) for each in (old, value))
            what = charge.label if len(days) == 1 else f"{charge.label}, {month_and_year(day)}"
            if old != value:
                details.append(Detail(what, *shown))
            vouched = value if confirming and value is not None and likely_slip(charge, value) else None
            if vouched is not None:
                details.append(Detail(f"{what}: confirmed as right", "", str(measure(vouched, charge.unit))))
            if vouched is not None or old != value:  # a confirmation ends with the value that it was for
                edits += _confirmation(office, confirmation_key(day, name), vouched)
    span = " to ".join(dict.fromkeys(str(month_and_year(day)) for day in (*days[:1], *days[-1:])))
    return Change(f"Current charges for {span}", tuple(edits), tuple(details))


def _confirmation(office: Office, key: str, value: Decimal | None) -> list[Edit]:
    text = None if value is None else confirmation_text(value)
    change = edit(office.files, names.CHOICES, names.CONFIRMED_CHARGES, key, text)
    return [change] if change.old != change.new else []


def _charge_edit(office: Office, month: date, name: str, text: str | None) -> Edit:
    usual = edit(office.files, names.CHARGES, f"{month:%Y-%m}", name, text)
    is_added = name in _ADDED_SINCE_1_0 or name not in bundled_rates().catalog.charges
    if is_added and usual.old is None:  # one that was put in the usual file by hand is changed there
        return edit(office.files, names.ADDED_CHARGES, usual.section, name, text)
    return usual


def set_fees(office: Office, provider: str, fees: Iterable[Fee]) -> Change:
    """`fees` is the provider's whole list."""
    old, new = ({fee.label: fee for fee in each} for each in (office.fees.get(provider, ()), fees))
    edits, details = [], []
    for label in {**old, **new}:
        if old.get(label) != new.get(label):
            was, text = (fee_text(each[label]) if label in each else None for each in (old, new))
            edits.append(edit(office.files, names.FEES, provider, label, text))
            details.append(Detail(label, was or NOT_SET, text or NOT_SET))
    summary = f"Deposits and fees of {office.rates.catalog.providers[provider].short_name}"
    return Change(summary, tuple(edits), tuple(details))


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
    text = estimate_text(_anybodys(estimate)) if estimate else None
    change = edit(office.files, names.STARTING_POINTS, provider, name, text)
    both = (office.starting_points.get(provider, {}).get(name), estimate)
    shown = (", ".join(service.code for service in each.services) if each else NOT_SET for each in both)
    return Change(f"Starting point “{name}”", (change,), (Detail(name, *shown),))


def _anybodys(estimate: Estimate) -> Estimate:
    """The usage, without one customer's readings, answers or home. 1.0.0 can read what is left."""
    services = tuple(replace(each, readings=None, answers={}) for each in estimate.services)
    return replace(estimate, services=services, home=None)


def book_file(book: Book) -> str:
    return f"{names.BOOKS}/{book.effective}-{re.sub(r'[^a-z0-9-]', '', book.provider)}-{book.utility}.toml"


def _shown(value: str | bytes) -> str:
    return NOT_SET if not value else "a picture" if isinstance(value, bytes) else value
