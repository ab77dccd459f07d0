"""What comes of trying to rate an estimate, and what stops the try before it begins."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from bill_estimator.parsing.text import quoted
from bill_estimator.rating.estimate import MAX_OTHER_ITEMS, MAX_SERVICES, Estimate
from bill_estimator.rating.notes import ChargeUsed
from bill_estimator.rating.problems import Problem
from bill_estimator.tariff.rates import Rates

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill, Line, ServiceBill


@dataclass(frozen=True)
class Attempt:
    """What can be shown of an estimate that is still being typed. It has a bill only if it has no problem."""

    problems: tuple[Problem, ...]
    services: tuple[ServiceBill | None, ...] = ()
    other_items: tuple[Line, ...] = ()
    charges: tuple[ChargeUsed, ...] = ()
    bill: Bill | None = None


def whole_estimate_problems(estimate: Estimate, rates: Rates) -> Iterator[Problem]:
    if estimate.provider not in rates.catalog.providers:
        known = " or ".join(rates.catalog.providers)
        yield Problem("provider", f"{quoted(estimate.provider)} is unknown: use {known}.", part="estimate")
    if not estimate.services and not estimate.other_items:
        yield Problem("services", "The estimate has no service.", blank=True, part="estimate")
    if len(estimate.services) > MAX_SERVICES:
        yield Problem("services", f"An estimate holds at most {MAX_SERVICES} services.", part="estimate")
    if len(estimate.other_items) > MAX_OTHER_ITEMS:
        yield Problem("other_items", f"An estimate holds at most {MAX_OTHER_ITEMS} items.", part="estimate")
