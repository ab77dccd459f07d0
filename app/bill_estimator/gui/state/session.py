"""The view model. Widgets change the draft and call `edited`; whatever shows a result listens to `rated`."""

from __future__ import annotations

from collections.abc import Collection
from copy import deepcopy
from dataclasses import asdict, dataclass, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from bill_estimator.gui.state.customer import choose_kind
from bill_estimator.gui.state.draft import Draft, HomeDraft, ServiceDraft, blank_draft
from bill_estimator.gui.state.outcome import Outcome, day_of, outcome_of
from bill_estimator.gui.state.service_types import Menu, service_menu
from bill_estimator.homes.services import usage_input
from bill_estimator.parsing.dates import us_date
from bill_estimator.rating.estimate import Customer
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill, Quote, ServiceBill
    from bill_estimator.storage.recent import Kept


@dataclass(eq=False)
class Visit:
    """What goes with one customer's estimate, beside the draft."""

    path: Path | None = None
    saved: object = None  # the estimate as that file has it
    untouched: object = None  # the draft while nothing unsaved has been typed
    large_print: bool = False
    kept: tuple[Kept, ...] = ()  # what Recent has of it: each paper, or the unfinished form
    reopened: Kept | None = None  # from Recent, while its view stays in front
    usage_files: tuple[Path, ...] = ()  # those that its usage was read from


def _priced_part(outcome: Outcome) -> object:
    """A saved quote stands until this changes."""
    services = tuple(replace(service, answers={}) for service in outcome.typed.services)
    who = Customer(kind=outcome.typed.customer.kind)
    return replace(outcome.typed, services=services, customer=who, language="en"), outcome.problems


class Session(QObject):
    rated = Signal()
    replaced = Signal()  # the draft changed otherwise than by typing, so the boxes must show it again
    leaving = Signal()  # the draft is about to give way to another customer's
    cleared = Signal()  # a new customer
    changed = Signal(object)  # a step that can be undone: the box's text if it was typed, and else None
    overnight = Signal()  # the empty form has taken a new date

    def __init__(self, office: Office, provider: str) -> None:
        super().__init__()
        self.office = office
        self._today = date.today()
        self.draft = blank_draft(provider, self._today)
        self.quote: Quote | None = None
        self.visit = Visit()
        self._menu: Menu = {}
        self._listed_for: object = None
        self.before: Outcome | None = None  # of the customer's own figures, while the form holds a what-if
        self.what_if_from: Draft | None = None  # while that question is open, what a change is set beside
        self._rate(date.today())

    @property
    def rates(self) -> Rates:
        return self.office.rates

    @property
    def bill(self) -> Bill | None:
        """What is shown and printed: the saved quote until the form is changed, and else the live bill."""
        return self.quote.bill if self.quote else self.outcome.bill

    @property
    def reopened_paper(self) -> Kept | None:
        """A year or an answer that came back from Recent. It is what prints, until the form is changed."""
        kept, untouched = self.visit.reopened, self.visit.untouched
        if not (kept and kept.paper and isinstance(untouched, dict)):
            return None
        return kept if {**asdict(self.draft), "language": ""} == {**untouched, "language": ""} else None

    def put_paper_away(self) -> None:
        if self.visit.reopened:
            self.visit.reopened = None
            self.rated.emit()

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

    def edited(self, typed: str | None = None) -> None:
        """`typed` is what the box now says, where the change was a keystroke."""
        last = self.outcome
        self._rate(last.day)
        if self.quote and _priced_part(last) == _priced_part(self.outcome):
            self.quote = replace(
                self.quote, bill=replace(self.quote.bill, customer=self.outcome.estimate.customer)
            )
        else:
            self.quote = None
        self.changed.emit(typed)
        self.rated.emit()

    def refill(self) -> None:
        """After the program, not the clerk, has changed the draft."""
        self.quote = None
        self._rate(self.outcome.day)
        self.changed.emit(None)
        self._show()

    def expect_what_if(self, is_expected: bool) -> None:
        """While one is expected, a change to the form is a what-if and not a correction."""
        self.what_if_from = (self.draft.before or deepcopy(self.draft)) if is_expected else None

    def put_back(self) -> None:
        """The customer's own figures, in place of a what-if."""
        if self.draft.before:
            self.draft = self.draft.as_it_was(self.draft.before)
            self.refill()

    def keep_what_if(self) -> None:
        """The form's figures are the customer's own after all."""
        self.draft.before = None
        self.expect_what_if(bool(self.what_if_from))
        self.edited()

    def start(self, draft: Draft, quote: Quote | None = None) -> None:
        self.restore(draft, quote, Visit())

    def restore(self, draft: Draft, quote: Quote | None, visit: Visit) -> None:
        if is_another := visit is not self.visit:
            self.leaving.emit()
        self.draft, self.quote, self.visit = draft, quote, visit
        self.expect_what_if(bool(self.what_if_from) and not is_another)
        self._rate(date.today() if is_another else self.outcome.day)
        if is_another:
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
        draft.home = (draft.home or point.home) if keep else point.home
        if not keep:
            draft.kind, draft.taxed = point.kind, point.taxed
        self.refill()

    def describe_home(self) -> None:
        """A starting point's usage is not the customer's own, so it gives way to the description."""
        for entry in self.outcome.entries:
            if entry.draft.origin and (name := usage_input(entry.schedule)):
                entry.draft.values.pop(name, None)
                entry.draft.year.pop(name, None)
                entry.draft.origin = ""
                if entry.included:
                    entry.draft.go_by_boxes()
        if self.outcome.is_business:
            choose_kind(self.draft, "home", self.outcome.menu, self.rates.catalog)
        self.draft.home = self.draft.home or HomeDraft()
        self.refill()

    def place_for(self, service: ServiceDraft, sheet: Sheet) -> None:
        """A code of another location moves the whole form there, unless other services fix the location."""
        customer = self.outcome.customer
        is_settled = any(
            each.schedule.sheet.areas and each.draft is not service and not each.water
            for each in self.outcome.included
        )
        service.area = None
        if sheet.areas and customer.location not in sheet.areas:
            if sheet.areas[0] in customer.provider.locations and not is_settled:
                self.draft.location = sheet.areas[0]
            else:
                service.area = sheet.areas[0]

    def use_office(self, office: Office) -> None:
        """This also comes at midnight. A form left empty overnight takes the new date."""
        self.office, self._listed_for = office, None
        yesterday, self._today = self._today, date.today()
        if yesterday != self._today and self.outcome.is_empty and self.draft.bill_date == us_date(yesterday):
            self.draft.bill_date = us_date(self._today)
            self.overnight.emit()
        self._rate(self.outcome.day)
        self.rated.emit()

    def outcome_of(self, draft: Draft, day: date) -> Outcome:
        """`day` stands in for a date that cannot be read."""
        day, date_problem = day_of(draft, day)
        if (listed_for := (draft.provider, day, draft.codes)) != self._listed_for:
            self._listed_for, self._menu = listed_for, service_menu(self.rates, *listed_for)
        return outcome_of(draft, self.rates, self._menu, day, date_problem)

    def _show(self) -> None:
        self.replaced.emit()
        self.rated.emit()

    def _rate(self, day: date) -> None:
        """A what-if lasts for as long as the form differs from what it started from."""
        draft = self.draft
        start = draft.before or self.what_if_from
        before = self.outcome_of(draft.as_it_was(start), day) if start else None
        self.outcome: Outcome = self.outcome_of(draft, day)
        is_changed = before and _priced_part(before) != _priced_part(self.outcome)
        draft.before, self.before = (start, before) if is_changed else (None, None)
