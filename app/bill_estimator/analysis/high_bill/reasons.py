"""The difference between two bills, in parts that add up to it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from bill_estimator.analysis.high_bill.brought import Brought
from bill_estimator.analysis.high_bill.steps import CAUSES, Cause, Steps
from bill_estimator.figures import NO_CENTS, added, all_added
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.charges.current import read_charges
from bill_estimator.rating.engine import distinct
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import Notice
from bill_estimator.rating.problems import Problem, Unratable
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates


@dataclass(frozen=True)
class Part:
    """Several causes are ones that cannot be told apart. With none, it is something else on the bills."""

    causes: tuple[Cause, ...]
    amount: Decimal


@dataclass(frozen=True)
class Reasons:
    """`overage` and the parts add up to `after` less `before`."""

    utilities: tuple[Utility, ...]  # those that are compared
    before: Decimal
    after: Decimal
    overage: Decimal  # how far this bill is above what its usage comes to
    parts: tuple[Part, ...]
    by_remainder: tuple[Cause, ...]  # those that were given what the others left
    assumed: tuple[Cause, ...]  # with no earlier amount, those that are taken not to have changed
    without_rates: tuple[Utility, ...]  # on the earlier date
    doubts: tuple[Notice, ...]  # about the earlier bill: unconfirmed rates, and likely slips

    @property
    def difference(self) -> Decimal:
        return self.after - self.before


def find_reasons(estimate: Estimate, bill: Bill, rates: Rates, brought: Brought) -> Reasons | None:
    """`bill` is the estimate's. None where this bill's amount is neither given nor can be worked out."""
    _check(estimate, rates, brought)
    this, earlier = brought.this, brought.earlier
    steps = _compared(estimate, bill, rates, brought)
    is_whole = len(steps) == len({service.utility for service in bill.services})
    items = (bill.parts.get(None) if is_whole else None) or NO_CENTS  # taken to be the same on both bills
    billed = all_added([*(this.by_utility.get(utility, each.cost) for utility, each in steps.items()), items])
    after = this.total if is_whole and this.total is not None else billed
    if after is None:
        return None
    overage = _overage(after - items, this.by_utility, steps)
    known = {cause: added(each.known.get(cause) for each in steps.values()) for cause in CAUSES}
    before = unchanged = after - overage - added(known.values())
    remainders: list[Part] = []
    if earlier.has_amounts:
        before = added([*earlier.by_utility.values(), items]) if earlier.total is None else earlier.total
        remainders = _remainders(unchanged - before, brought, steps)
    return Reasons(
        tuple(steps),
        before,
        after,
        overage,
        _merged([*(Part((cause,), amount) for cause, amount in known.items()), *remainders]),
        _in_order(cause for part in remainders for cause in part.causes),
        () if earlier.has_amounts else _unknown(steps.values()),
        tuple(utility for utility, each in steps.items() if not each.has_earlier_rates),
        distinct(notice for each in steps.values() for notice in each.doubts),
    )


def _check(estimate: Estimate, rates: Rates, brought: Brought) -> None:
    problems = read_charges(rates.catalog, brought.then.charges)[1]
    if brought.then.day >= estimate.bill_date:
        problems.append(
            Problem("date", "The earlier bill's date must be before this bill's.", part="estimate")
        )
    if problems:
        raise Unratable(problems)


def _compared(estimate: Estimate, bill: Bill, rates: Rates, brought: Brought) -> dict[Utility, Steps]:
    """All the utilities, unless the earlier bill's amounts are for some of them only."""
    indexes: dict[Utility, list[int]] = defaultdict(list)
    for index, service in enumerate(bill.services):
        indexes[service.utility].append(index)
    earlier = brought.earlier
    utilities = earlier.by_utility if earlier.by_utility and earlier.total is None else indexes
    return {each: Steps(estimate, indexes[each], rates, brought) for each in utilities}


def _overage(whole: Decimal, billed: Mapping[Utility, Decimal], steps: Mapping[Utility, Steps]) -> Decimal:
    """Of the whole bill, or else of the utilities that can be checked by themselves."""
    if (cost := all_added([each.cost for each in steps.values()])) is not None:
        return whole - cost
    costs = {utility: each.cost for utility, each in steps.items() if each.cost is not None}
    return added(billed.get(utility, cost) - cost for utility, cost in costs.items())


def _remainders(left: Decimal, brought: Brought, steps: Mapping[Utility, Steps]) -> list[Part]:
    """A utility with its own earlier amount has its own remainder, which may then have only one cause."""
    parts, together = [], []
    for utility, each in steps.items():
        now = brought.this.by_utility.get(utility) if each.cost is None else each.cost
        if now is None or utility not in brought.earlier.by_utility:
            together.append(each)
        else:
            amount = now - added(each.known.values()) - brought.earlier.by_utility[utility]
            parts.append(Part(_unknown([each]), amount))
    parts.append(Part(_unknown(together), left - added(part.amount for part in parts)))
    return [part for part in parts if part.amount]


def _merged(parts: list[Part]) -> tuple[Part, ...]:
    """One for each cause, and one sum for all that cannot be told apart."""
    mixed = _in_order(cause for part in parts if len(part.causes) > 1 for cause in part.causes)
    amounts: dict[tuple[Cause, ...], Decimal] = defaultdict(lambda: NO_CENTS)
    for part in parts:
        amounts[mixed if len(part.causes) > 1 else part.causes] += part.amount
    return tuple(Part(causes, amount) for causes, amount in amounts.items() if amount)


def _unknown(steps: Iterable[Steps]) -> tuple[Cause, ...]:
    return _in_order(cause for each in steps for cause in each.unknown)


def _in_order(causes: Iterable[Cause]) -> tuple[Cause, ...]:
    return tuple(sorted(set(causes), key=CAUSES.index))
