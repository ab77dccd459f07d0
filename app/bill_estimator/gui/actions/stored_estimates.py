"""Between the form and what is stored of it. This loads the engine and pydantic, so it is opened late."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import Draft
from bill_estimator.gui.state.estimate_to_draft import draft_of, draft_to_mend
from bill_estimator.gui.state.service_types import service_menu
from bill_estimator.gui.state.session import Session
from bill_estimator.parsing.records import validate
from bill_estimator.rating.bill import Quote
from bill_estimator.rating.engine import attempt
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.inputs.standard_form import in_standard_form
from bill_estimator.rating.problems import Unratable
from bill_estimator.storage.estimates import Saved, open_estimate, save_estimate
from bill_estimator.tariff.customers import Kind
from bill_estimator.tariff.rates import Rates


class StoredEstimates:
    def __init__(self, session: Session) -> None:
        self._session = session

    def open(self, path: Path) -> tuple[Draft, Saved]:
        """A date with no rates or a blank box can be put right in the form. Other faults refuse the file."""
        saved, rates = open_estimate(path), self._session.rates
        try:
            problems = attempt(saved.estimate, rates).problems
            if faults := [each for each in problems if not each.blank and each.part != "service"]:
                raise Unratable(faults)
            return draft_of(saved.estimate, rates), saved
        except Refused as refusal:
            raise Refused(f"Could not open {path.name}: {refusal}") from refusal

    def checked_row(self, estimate: Estimate) -> Draft:
        return draft_to_mend(estimate, self._session.rates)

    def kept_form(self, form: Any) -> Draft:
        draft = validate(Draft, form)
        if draft.provider not in self._session.rates.catalog.providers:
            raise Refused("its provider is not in this rates folder")
        if not draft.is_whole:
            raise Refused("it is damaged")
        if "kind" not in form:
            draft.kind = _kind_before_there_were_kinds(draft, self._session.rates)
        return draft

    def kept_quote(self, quote: dict[str, Any]) -> Quote | None:
        return validate(Quote, quote) if quote else None

    def save(self, path: Path, estimate: Estimate) -> None:
        quote, bill = self._session.quote, self._session.bill
        save_estimate(path, estimate, quote or (Quote(date.today(), bill) if bill else None))

    def savable(self) -> Estimate:
        """A blank box may wait for another day. A bad value, or a service with no code, cannot be saved."""
        outcome = self._session.outcome
        unsettled = [
            problem for entry in outcome.included if entry not in outcome.rated for problem in entry.problems
        ]
        if blocking := [*(problem for problem in outcome.problems if not problem.blank), *unsettled]:
            raise Refused(f"Put this right before saving. {blocking[0].message}")
        try:
            return in_standard_form(outcome.typed, self._session.rates)
        except Refused as refusal:
            raise Refused(f"Put this right before saving. A figure in the Year view {refusal}.") from refusal

    def as_starting_point(self) -> Estimate:
        """One customer's readings and answers are no part of it."""
        estimate = self.savable()
        services = tuple(replace(each, readings=None, answers={}) for each in estimate.services)
        return replace(estimate, services=services)


def _kind_before_there_were_kinds(draft: Draft, rates: Rates) -> Kind:
    """Up to 1.1.0 the form was a home's until some service was set to a business's type."""
    menu = service_menu(rates, draft.provider, date.max, draft.codes)
    firsts = (draft.of(utility)[0] for utility in menu)
    sheets = (sheet for each in firsts if each.included for sheet in menu[each.utility].get(each.type, ()))
    return "business" if any(sheet.customer == "business" for sheet in sheets) else "home"
