"""All that follows from a draft and the rates. No Qt here."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.state.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.draft_to_estimate import (
    FormService,
    build_estimate,
    filled_items,
    read_home,
    work_out_entries,
)
from bill_estimator.gui.state.service_types import Menu
from bill_estimator.homes.services import usage_input
from bill_estimator.parsing.dates import parse_date
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.attempt import Attempt, whole_estimate_problems
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.rates import Rates

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill


@dataclass
class Outcome:
    day: date  # the last date that could be read
    menu: Menu
    entries: list[FormService]
    rated: list[FormService]  # those in `estimate`, in its order
    typed: Estimate  # what is saved
    estimate: Estimate  # the same, with the usage that a described home leaves blank filled in
    attempt: Attempt
    date_problem: str = ""
    item_problems: dict[ItemDraft, list[Problem]] = field(default_factory=dict)
    home_problems: list[Problem] = field(default_factory=list)

    @property
    def included(self) -> list[FormService]:
        return [entry for entry in self.entries if entry.included]

    @property
    def problems(self) -> list[Problem]:
        date_problems = (
            [Problem("bill_date", self.date_problem, part="estimate")] if self.date_problem else []
        )
        of_services = [problem for entry in self.included for problem in entry.problems]
        return (
            date_problems
            + self.home_problems
            + of_services
            + [each for each in self.attempt.problems if each.part != "service"]
        )

    @property
    def is_empty(self) -> bool:
        return not self.included and not self.estimate.other_items

    @property
    def is_business(self) -> bool:
        return any(entry.included and entry.schedule.sheet.customer == "business" for entry in self.entries)

    @property
    def bill(self) -> Bill | None:
        return None if self.problems else self.attempt.bill

    def entry(self, service: ServiceDraft) -> FormService:
        return next(entry for entry in self.entries if entry.draft is service)

    def service(self, entry: FormService) -> Service | None:
        """As it is rated, if it is."""
        return self.estimate.services[self.rated.index(entry)] if entry in self.rated else None

    def typical(self, entry: FormService, name: str, month: int = THE_BILL) -> str:
        """The figure that the home's description gives for the bill or for a month, if it gives one."""
        service = self.service(entry) if self.typed.home else None
        if not service or month not in service.estimated.get(name, ()):
            return ""
        return number(
            parse_number(service.inputs[name] if month == THE_BILL else service.year[name][month - 1])
        )

    def charge_problem(self, name: str) -> str:
        return next(
            (each.message for each in self.attempt.problems if (each.part, each.field) == ("charges", name)),
            "",
        )


def is_for_a_home(entry: FormService, outcome: Outcome) -> bool:
    """Whether describing a home could stand in for this service's usage."""
    first = next(each for each in outcome.entries if each.draft.utility == entry.draft.utility)
    return (
        entry is first
        and bool(usage_input(entry.schedule))
        and (bool(outcome.typed.home) or not outcome.is_business)
    )


def day_of(draft: Draft, last_read: date) -> tuple[date, str]:
    """The bill date, or else the last one that could be read and what is wrong with this one."""
    try:
        return parse_date(draft.bill_date), ""
    except Refused as refusal:
        return last_read, f"The bill date {refusal}." if draft.bill_date.strip() else "Type the bill date."


def outcome_of(draft: Draft, rates: Rates, menu: Menu, day: date, date_problem: str) -> Outcome:
    entries = work_out_entries(draft, menu, rates, day)
    ready = [entry for entry in entries if entry.included and not entry.problems]
    typed = build_estimate(draft, day, ready)
    outcome = Outcome(day, menu, entries, ready, typed, *rated(typed, rates), date_problem)
    outcome.home_problems = read_home(draft.home)[1] if draft.home else []
    items = filled_items(draft)
    for problem in outcome.attempt.problems:
        if problem.part == "service":
            ready[problem.index].problems.append(problem)
        elif problem.part == "other item":
            outcome.item_problems.setdefault(items[problem.index], []).append(problem)
    return outcome


def rated(typed: Estimate, rates: Rates) -> tuple[Estimate, Attempt]:
    """The engine is loaded once there is something to rate, and the model of homes once one is described."""
    if typed.home is None:
        if problems := tuple(whole_estimate_problems(typed, rates)):
            return typed, Attempt(problems)
        from bill_estimator.rating.engine import attempt

        return typed, attempt(typed, rates)
    from bill_estimator.homes.bills import attempt_home
    from bill_estimator.homes.filling import filled

    return filled(typed, rates), attempt_home(typed, rates)
