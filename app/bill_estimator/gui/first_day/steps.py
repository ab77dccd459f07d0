"""What an office has to do before its estimates can be relied on, and how far it has got. No Qt here."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

from bill_estimator.parsing.dates import MONTHS, month_of
from bill_estimator.phrases import long_date
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.tariff.charges import current_charges
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import SALES_TAX

Where = Literal["charges", "sheets", "ordinance", "letterhead", "folder", "check"]

CHECK = "check"


class Step(NamedTuple):
    key: str  # what a dismissal is kept under. A step that comes back has a new key each time
    title: str
    where: Where
    is_done: bool
    why: str = ""
    comes_back: bool = False
    otherwise: tuple[str, Where] | None = None  # another way to do it


def steps(office: Office, provider: str, today: date, *, is_shared: bool, is_checked: bool) -> list[Step]:
    has_letterhead = bool(office.letterhead(provider).name or office.letterhead(provider).logo)
    return [
        _charges(office.rates, provider, today),
        _ordinance(office.rates, provider, today),
        Step("letterhead", "Add the letterhead", "letterhead", has_letterhead, "Printouts have none yet."),
        Step(
            "folder",
            "Choose a shared rates folder",
            "folder",
            is_shared,
            "Until then, what is saved here reaches no other counter.",
        ),
        Step(
            CHECK,
            "Check a month of real bills",
            "check",
            is_checked,
            "It shows whether estimates agree with the billing system.",
        ),
    ]


def _charges(rates: Rates, provider: str, today: date) -> Step:
    """The sales tax need not be typed again each month."""
    this_months = f"{MONTHS[today.month - 1]}'s charges"
    stored = rates.stored.get(month_of(today), {})
    unset = [name for name in _everyday_charges(rates, provider, today) if name not in stored]
    what = [this_months] if unset else []
    if stored_charge(rates, SALES_TAX, today).value is None:
        unset.append(SALES_TAX)
        what.append("the sales tax")
    return Step(
        f"charges {today:%Y-%m}",
        f"Set {' and '.join(what or [this_months])}",
        "charges",
        not unset,
        f"Not set: {', '.join(rates.catalog.charges[name].label for name in unset)}.",
        comes_back=True,
    )


def _everyday_charges(rates: Rates, provider: str, today: date) -> Iterator[str]:
    sheets = (edition.sheet for edition in rates.in_force(provider, today))
    in_use = {name for sheet in sheets for charge in sheet.charges for name in current_charges(charge)}
    for name, charge in rates.catalog.charges.items():
        if charge.everyday and charge.when_unset == "required" and name in in_use:
            yield name


def _ordinance(rates: Rates, provider: str, today: date) -> Step:
    """It goes by each utility's newest sheets, since a few are still cited from older ordinances."""
    editions = sorted(rates.in_force(provider, today), key=lambda each: each.effective)
    newest = {each.book.utility: each for each in editions}.values()
    first = min(newest, key=lambda each: each.confirmed_through, default=None)
    if not first or first.confirmed_through >= today:
        return Step("ordinance", "Confirm the ordinance", "sheets", is_done=True, comes_back=True)
    key, book = f"ordinance {first.confirmed_through}", first.book
    since = f"Bills dated after {long_date(first.confirmed_through)} say that newer rates may apply."
    if (unfinished := rates.unfinished(provider)) and unfinished[0].effective <= today:
        title = f"Enter {' and '.join(unfinished[1])} in {unfinished[0].title}"
        return Step(key, title, "ordinance", False, since, comes_back=True)
    otherwise: tuple[str, Where] = "or enter the next", "ordinance"
    return Step(key, f"Confirm {book.title}", "sheets", False, since, comes_back=True, otherwise=otherwise)
