"""The view model. Widgets change the draft and call `edited`; whatever shows a result listens to `rated`."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date

from PySide6.QtCore import QObject, Signal

from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.draft_to_estimate import (
    Entry,
    Menu,
    build_estimate,
    filled_items,
    service_menu,
    work_out_entries,
)
from bill_estimator.gui.state.estimate_to_draft import blank_draft
from bill_estimator.parsing.dates import parse_date, us_date
from bill_estimator.rating.bill import Bill, Quote, ServiceBill
from bill_estimator.rating.engine import Attempt, attempt
from bill_estimator.rating.estimate import Customer, Estimate
from bill_estimator.rating.problems import Problem
from bill_estimator.storage.office import Office
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates


@dataclass
class Outcome:
    """All that follows from the draft and the rates."""

    day: date  # the last date that could be read
    menu: Menu
    entries: list[Entry]
    rated: list[Entry]  # those in `estimate`, in its order
    estimate: Estimate
    attempt: Attempt
    date_problem: str = ""
    item_problems: dict[ItemDraft, list[Problem]] = field(default_factory=dict)

    @property
    def included(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.included]

    @property
    def problems(self) -> list[Problem]:
        date_problems = (
            [Problem("bill_date", self.date_problem, part="estimate")] if self.date_problem else []
        )
        of_services = [problem for entry in self.included for problem in entry.problems]
        return (
            date_problems + of_services + [each for each in self.attempt.problems if each.part != "service"]
        )

    @property
    def is_empty(self) -> bool:
        return not self.included and not self.estimate.other_items

    @property
    def bill(self) -> Bill | None:
        return None if self.problems else self.attempt.bill

    def entry(self, service: ServiceDraft) -> Entry:
        return next(entry for entry in self.entries if entry.draft is service)

    def charge_problem(self, name: str) -> str:
        return next(
            (each.message for each in self.attempt.problems if (each.part, each.field) == ("charges", name)),
            "",
        )


def _priced_part(outcome: Outcome) -> object:
    """A saved quote stands until this changes."""
    return replace(outcome.estimate, customer=Customer(), language="en"), outcome.problems


class Session(QObject):
    rated = Signal()
    replaced = Signal()  # the draft changed otherwise than by typing, so the boxes must show it again
    cleared = Signal()  # a new customer

    def __init__(self, office: Office, provider: str) -> None:
        super().__init__()
        self.office = office
        self._today = date.today()
        self.draft = blank_draft(provider, self._today)
        self.quote: Quote | None = None
        self.outcome = self._rate(date.today())

    @property
    def rates(self) -> Rates:
        return self.office.rates

    @property
    def bill(self) -> Bill | None:
        """What is shown and printed: the saved quote until the form is changed, and else the live bill."""
        return self.quote.bill if self.quote else self.outcome.bill

    @property
    def file_stem(self) -> str:
        return " ".join(
            filter(None, ("Estimate", self.draft.name.strip()[:50], self.outcome.day.isoformat()))
        )

    def service_bills(self) -> dict[ServiceDraft, ServiceBill]:
        outcome = self.outcome
        if self.quote:
            bills = sorted(self.quote.bill.services, key=lambda bill: list(outcome.menu).index(bill.utility))
            return {entry.draft: bill for entry, bill in zip(outcome.included, bills, strict=False)}
        pairs = zip(outcome.rated, outcome.attempt.services, strict=False)
        return {entry.draft: bill for entry, bill in pairs if bill and not outcome.date_problem}

    def edited(self) -> None:
        before, self.outcome = self.outcome, self._rate(self.outcome.day)
        if self.quote and _priced_part(before) == _priced_part(self.outcome):
            self.quote = replace(
                self.quote, bill=replace(self.quote.bill, customer=self.outcome.estimate.customer)
            )
        else:
            self.quote = None
        self.rated.emit()

    def refill(self) -> None:
        """After the program, not the clerk, has changed the draft."""
        self.quote = None
        self._show()

    def start(self, draft: Draft, quote: Quote | None = None) -> None:
        self.draft, self.quote = draft, quote
        self.outcome = self._rate(date.today())
        self.cleared.emit()
        self._show()

    def start_from(self, point: Draft, name: str, keep: Collection[Utility]) -> None:
        """A starting point brings its services and items. The customer, date and location stay."""
        draft = self.draft
        keep = {*keep, "wastewater"} if "water" in keep else keep
        for service in point.services:
            service.origin = name
        draft.services = [
            service for utility in UTILITIES for service in (draft if utility in keep else point).of(utility)
        ]
        draft.items = draft.items + point.items if keep else point.items
        self.refill()

    def use_office(self, office: Office) -> None:
        """This also comes at midnight. A form left empty overnight takes the new date."""
        self.office = office
        if self.outcome.is_empty and self.draft.bill_date == us_date(self._today):
            self.draft.bill_date = us_date(date.today())
        self._today = date.today()
        self.outcome = self._rate(self.outcome.day)
        self.rated.emit()

    def _show(self) -> None:
        self.outcome = self._rate(self.outcome.day)
        self.replaced.emit()
        self.rated.emit()

    def _rate(self, day: date) -> Outcome:
        draft, date_problem = self.draft, ""
        try:
            day = parse_date(draft.bill_date)
        except Refused as refusal:
            date_problem = f"The bill date {refusal}." if draft.bill_date.strip() else "Type the bill date."
        menu = service_menu(self.rates, draft.provider, day)
        entries = work_out_entries(draft, menu, self.rates, day)
        rated = [entry for entry in entries if entry.included and not entry.problems]
        estimate = build_estimate(draft, day, rated)
        outcome = Outcome(day, menu, entries, rated, estimate, attempt(estimate, self.rates), date_problem)
        items = filled_items(draft)
        for problem in outcome.attempt.problems:
            if problem.part == "service":
                rated[problem.index].problems.append(problem)
            elif problem.part == "other item":
                outcome.item_problems.setdefault(items[problem.index], []).append(problem)
        return outcome
