"""What a supervisor is asked before current charges are stored."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from PySide6.QtWidgets import QWidget

from bill_estimator.figures import measure
from bill_estimator.gui.rates.charges.typed import Months, once_saved
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.parsing.text import listed
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.charges.current import doubts, likely_meant, likely_slip
from bill_estimator.tariff.catalog import CurrentCharge
from bill_estimator.tariff.rates import Rates


@dataclass(frozen=True)
class _Value:
    month: date
    name: str
    charge: CurrentCharge
    value: Decimal

    @property
    def slip(self) -> str | None:
        return likely_slip(self.charge, self.value)


def values_to_store(parent: QWidget, months: Months, rates: Rates) -> Months | None:
    """None if the supervisor goes back. An unusual value that is left was confirmed in so many words."""
    if slips := [each for each in _values(months, rates) if each.slip]:
        meant = [likely_meant(each.charge, each.value) for each in slips]
        correct, confirm = "Use the suggested figures", f"All {len(slips)} are right as they stand"
        if len(slips) == 1:
            unit = slips[0].charge.unit
            correct = f"Use {measure(meant[0] or Decimal(), unit)}"
            confirm = f"{measure(slips[0].value, unit)} is right"
        question = listed(f"{month_and_year(each.month)}: {each.slip}" for each in slips)
        if not (
            answer := ask(parent, question, *([correct] if all(meant) else []), confirm, cancel="Go back")
        ):
            return None
        if answer == correct:
            months = {month: dict(values) for month, values in months.items()}
            for each, value in zip(slips, meant, strict=True):
                months[each.month][each.name] = value
    jumps = _jumps(months, rates)
    return months if not jumps or ask(parent, listed(jumps), "Save as typed", cancel="Go back") else None


def _values(months: Months, rates: Rates) -> list[_Value]:
    return [
        _Value(month, name, rates.catalog.charges[name], value)
        for month, values in sorted(months.items())
        for name, value in values.items()
        if value is not None
    ]


def _jumps(months: Months, rates: Rates) -> list[str]:
    """Each month is held against the one before it as typed, so a whole year is checked within itself."""
    found = []
    for each in _values(months, rates):
        last = likely_slip(each.charge, rates.stored.get(each.month, {}).get(each.name, each.value))
        if not each.slip and not last:  # to correct a slip is no jump
            questions = doubts(rates, each.name, each.month, each.value)
            found += [f"{month_and_year(each.month)}: {question}" for question in questions]
        rates = once_saved({each.month: {each.name: each.value}}, rates)
    return found
