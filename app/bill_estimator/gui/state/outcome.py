"""All that follows from a draft and the rates. No Qt here."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.state.customer import FormCustomer, customer_of
from bill_estimator.gui.state.described_home import home_of
from bill_estimator.gui.state.draft import Draft, ItemDraft, ServiceDraft
from bill_estimator.gui.state.draft_to_estimate import build_estimate, filled_items, work_out_entries
from bill_estimator.gui.state.form_service import FormService
from bill_estimator.gui.state.part_month import part_month_of
from bill_estimator.gui.state.service_types import Menu
from bill_estimator.parsing.dates import parse_date
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.attempt import Attempt, whole_estimate_problems
from bill_estimator.rating.estimate import THE_BILL, Estimate, Service
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.rates import Rates

if TYPE_CHECKING:
    from bill_estimator.homes.bills import Bills
    from bill_estimator.rating.bill import Bill


@dataclass
class Outcome:
    day: date  # the last date that could be read
    menu: Menu
    rates: Rates
    customer: FormCustomer
    entries: list[FormService]
    rated: list[FormService]  # those in `estimate`, in its order
    typed: Estimate  # what is saved
    date_problem: str = ""
    part_month: tuple[date, date] | None = None
    part_month_problems: list[Problem] = field(default_factory=list)
    item_problems: dict[ItemDraft, list[Problem]] = field(default_factory=dict)
    home_problems: list[Problem] = field(default_factory=list)

    @cached_property
    def bills(self) -> Bills:
        """For a described home, a year or a question. A plain bill needs none of what this loads."""
        from bill_estimator.homes.bills import Bills

        return Bills(self.typed, self.rates)

    @cached_property
    def attempt(self) -> Attempt:
        """The engine is loaded once there is something to rate."""
        if problems := tuple(whole_estimate_problems(self.typed, self.rates)):
            return Attempt(problems)
        from bill_estimator.rating.engine import attempt

        return self.bills.attempt if self.typed.home else attempt(self.typed, self.rates)

    @property
    def estimate(self) -> Estimate:
        """What is typed, with the usage that a described home leaves blank filled in."""
        return self.bills.filled if self.typed.home else self.typed

    @property
    def included(self) -> list[FormService]:
        return [entry for entry in self.entries if entry.included]

    @property
    def problems(self) -> list[Problem]:
        return [
            *([Problem("bill_date", self.date_problem, part="estimate")] if self.date_problem else []),
            *self.part_month_problems,
            *self.home_problems,
            *(problem for entry in self.included for problem in entry.problems),
            *(each for each in self.attempt.problems if each.part != "service"),
        ]

    @property
    def has_stray_charge_problem(self) -> bool:
        """Whether a typed charge that cannot be read has no line on the bill, and so no box there."""
        on_lines = {
            name
            for bill in self.attempt.services
            if bill
            for line in bill.lines
            for name in line.current_charges
        }
        return any(each.part == "charges" and each.field not in on_lines for each in self.attempt.problems)

    @property
    def is_empty(self) -> bool:
        return not self.included and not self.estimate.other_items

    @property
    def is_business(self) -> bool:
        return self.customer.kind != "home"

    @cached_property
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


def day_of(draft: Draft, last_read: date) -> tuple[date, str]:
    """The bill date, or else the last one that could be read and what is wrong with this one."""
    try:
        return parse_date(draft.bill_date), ""
    except Refused as refusal:
        return last_read, f"The bill date {refusal}." if draft.bill_date.strip() else "Type the bill date."


def outcome_of(draft: Draft, rates: Rates, menu: Menu, day: date, date_problem: str) -> Outcome:
    customer = customer_of(draft, menu, rates.catalog)
    entries = work_out_entries(draft, customer, menu, rates, day)
    ready = [entry for entry in entries if entry.included and not entry.problems]
    part_month, part_month_problems = part_month_of(draft, day)
    typed = build_estimate(draft, customer, day, ready, part_month)
    outcome = Outcome(
        day, menu, rates, customer, entries, ready, typed, date_problem, part_month, part_month_problems
    )
    outcome.home_problems = home_of(customer.home)[1] if customer.home else []
    items = filled_items(draft)
    for problem in outcome.attempt.problems:
        if problem.part == "service":
            ready[problem.index].problems.append(_as_asked(problem, ready[problem.index], customer))
        elif problem.part == "other item":
            outcome.item_problems.setdefault(items[problem.index], []).append(problem)
    return outcome


def _as_asked(problem: Problem, entry: FormService, customer: FormCustomer) -> Problem:
    """Of "units or guest rooms", a motel is asked only for its rooms."""
    counts = [name for name, asked in entry.schedule.inputs.items() if asked.kind == "count"]
    asked = next((name for name in customer.asked.asks if name in counts), None)
    if not asked or problem.field not in counts or not problem.blank:
        return problem
    label = entry.schedule.inputs[asked].label.lower()
    return replace(problem, field=asked, message=f"Type the number of {label}.")
