"""The values that are typed in the charges grid and not yet saved."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.charges.current import read_charge
from bill_estimator.tariff.rates import Rates

Place = tuple[date, str]  # a month, and a charge's name
Months = dict[date, dict[str, Decimal | None]]  # None takes a stored value away


class TypedCharges:
    def __init__(self) -> None:
        self.texts: dict[Place, str] = {}

    def enter(self, texts: Mapping[Place, str], rates: Rates) -> None:
        """Typing what is stored already is no change."""
        for place, text in texts.items():
            self.texts[place] = text
            with suppress(Refused):
                if self.value(place, rates) == stored_at(place, rates):
                    del self.texts[place]

    def value(self, place: Place, rates: Rates) -> Decimal | None:
        text = self.texts[place]
        return read_charge(rates.catalog.charges[place[1]], text) if text else None

    def fault(self, place: Place, rates: Rates) -> str:
        try:
            self.value(place, rates)
        except Refused as refusal:
            return str(refusal)
        return ""

    def months(self, rates: Rates) -> Months:
        """The values that can be read, oldest first."""
        months: Months = {}
        for place in sorted(self.texts, key=lambda place: place[0]):
            with suppress(Refused):
                value = self.value(place, rates)
                months.setdefault(place[0], {})[place[1]] = value
        return months


def stored_at(place: Place, rates: Rates) -> Decimal | None:
    return rates.stored.get(place[0], {}).get(place[1])


def once_saved(months: Months, rates: Rates) -> Rates:
    stored = dict(rates.stored)
    for month, values in months.items():
        merged = {**stored.get(month, {}), **values}
        stored[month] = {name: value for name, value in merged.items() if value is not None}
    return replace(rates, stored=stored) if months else rates


def counted(places: Collection[Place]) -> str:
    """`48 values for January 2026 to December 2026`."""
    months = sorted(month for month, _ in places)
    span = " to ".join(dict.fromkeys(str(month_and_year(month)) for month in (months[0], months[-1])))
    return f"{len(places)} value{'' if len(places) == 1 else 's'} for {span}"
