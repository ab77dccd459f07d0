"""The customers in tests/cases/advice and tests/advice-faults. Their current charges are made up."""

from dataclasses import replace

from bill_estimator.rating.estimate import Customer
from bill_estimator.storage.estimates import open_estimate
from tests.support import ROOT, estimate_of

FOLDER = ROOT / "tests" / "cases" / "advice"
ELECTRIC = open_estimate(FOLDER / "farm-pump.estimate").estimate.charges
GAS = open_estimate(FOLDER / "small-interruptible.estimate").estimate.charges
CHARGES = {**ELECTRIC, **GAS}


def customer(name, **answers):
    """`answers` are to Best rate's questions about the first service."""
    estimate = open_estimate(FOLDER / f"{name}.estimate").estimate
    first, *rest = estimate.services
    return replace(estimate, services=(replace(first, answers=answers), *rest))


def as_saved(name):
    """One of those that were once given wrong advice, with the answers that its file holds."""
    return open_estimate(ROOT / "tests" / "advice-faults" / f"{name}.estimate").estimate


def on(*services, kind=None, day="2025-11-15"):
    """A service may hold its `answers`."""
    plain = [{name: value for name, value in each.items() if name != "answers"} for each in services]
    estimate = estimate_of(*plain, day=day, charges=CHARGES)
    pairs = zip(estimate.services, services, strict=True)
    answered = tuple(replace(service, answers=typed.get("answers", {})) for service, typed in pairs)
    return replace(estimate, services=answered, customer=Customer(kind=kind))
