"""What a month's bills use for a current charge, in a few words for the grid."""

from datetime import date, timedelta

from bill_estimator.figures import number
from bill_estimator.parsing.dates import add_months, month_of
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.charges.current import sheets_using, stored_charge
from bill_estimator.rating.notes import ChargeUsed
from bill_estimator.tariff.charges import Current
from bill_estimator.tariff.ordinance.prices import sheet_codes
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import SALES_TAX, Edition

Status = tuple[str, str]  # the words, and the name of their colour


def status(rates: Rates, name: str, month: date) -> Status:
    """On the month's last day, which matters only where an ordinance begins within it."""
    charge, day = rates.catalog.charges[name], add_months(month, 1) - timedelta(days=1)
    users = sheets_using(rates, name, day)
    if charge.when_unset == "sheet_rate":
        return _in_place_of_the_sheets(rates, name, day, users), "muted"
    is_billed = name == SALES_TAX or any(_bills_in(month, name, each) for each in users)
    if not is_billed and charge.unit.startswith("$"):
        return "Not billed in this month", "muted"
    found = stored_charge(rates, name, day)
    if found.value is not None:
        return _value(found, month), "muted"
    if charge.when_unset == "normal_weather":
        return "Normal weather", "muted"
    if charge.when_unset == "no_line":
        return "No such line" if users else "Asked for when gas is read by volume", "muted"
    return "Not set: no total", "alert" if charge.everyday else "muted"


def _bills_in(month: date, name: str, edition: Edition) -> bool:
    seasons = (
        each.months for each in edition.sheet.charges if isinstance(each, Current) and name in each.charges
    )
    return all(not months or month.month in months for months in seasons)


def _in_place_of_the_sheets(rates: Rates, name: str, day: date, users: list[Edition]) -> str:
    latest = stored_charge(rates, name, day, date.min)
    if not users:
        return "Not billed in this month"
    if latest.value is None:
        return "The sheet's rate"
    ended = [each for each in users if stored_charge(rates, name, day, each.effective).value is None]
    if len(ended) == len(users):
        return f"The sheet's rate: {ended[0].book.title} ended {number(latest.value)}"
    exceptions = f", but not on {' '.join(sheet_codes(each.sheet) for each in ended)}" if ended else ""
    return _value(latest, month_of(day)) + exceptions


def _value(found: ChargeUsed, month: date) -> str:
    assert found.value is not None
    carried = f", carried from {month_and_year(found.month)}" if found.month and found.month != month else ""
    return number(found.value) + carried
