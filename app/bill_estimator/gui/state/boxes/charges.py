"""The boxes for current charges that are typed on one estimate, in place of the office's."""

from datetime import date
from functools import partial

from bill_estimator.figures import number
from bill_estimator.gui.state.boxes.box import FormBox
from bill_estimator.gui.state.draft import Draft
from bill_estimator.gui.state.outcome import Outcome
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import SALES_TAX, TAXABLE

_UNSET = {"required": "not set", "no_line": "none", "normal_weather": "normal", "sheet_rate": "as printed"}
_HINT = "A figure typed here is used in place of the office's, for this customer only."


def charge_boxes(draft: Draft, outcome: Outcome, rates: Rates) -> list[FormBox]:
    """Those that the services can use, and any other that has been typed."""
    names = {*draft.charges, *(name for entry in outcome.included for name in entry.current_charges)}
    if any(entry.inputs.get(TAXABLE) for entry in outcome.included):
        names.add(SALES_TAX)
    return [_box(name, draft, outcome, rates) for name in rates.catalog.charges if name in names]


def _box(name: str, draft: Draft, outcome: Outcome, rates: Rates) -> FormBox:
    charge, message = rates.catalog.charges[name], outcome.charge_problem(name)
    schedules = (entry.schedule for entry in outcome.included if name in entry.schedule.current_charges)
    sheet_date = max((schedule.edition.effective for schedule in schedules), default=date.min)
    stored = stored_charge(rates, name, outcome.day, sheet_date).value
    return FormBox(
        charge.label,
        draft.charges.get(name, ""),
        partial(_store, draft, name),
        charge.unit,
        placeholder=_UNSET[charge.when_unset] if stored is None else number(stored),
        is_stop=True,
        hint=_HINT,
        problem=Problem(name, message) if message else None,
    )


def _store(draft: Draft, name: str, text: str | bool) -> None:
    draft.charges[name] = str(text)
