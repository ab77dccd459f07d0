"""Which implied charges may be offered for storing. A stored charge prices every code that pays it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from bill_estimator.checking.model import Billed, Implied
from bill_estimator.checking.repricing import Figures, Names
from bill_estimator.checking.variations import earlier_rates, total_on

_FEWEST = 3  # bills of a code. Where fewer all miss a figure, they may just be odd bills
_SAMPLE = 20


class Withheld(NamedTuple):
    implied: Implied
    codes: list[str]  # those whose bills speak against it


def offers(implied: Sequence[Implied], bills: Sequence[Billed]) -> tuple[list[Implied], list[Withheld]]:
    """Of the charges that one month's `bills` imply, those to offer, and those that some code contradicts."""
    alike: dict[tuple[str, Names], list[Billed]] = defaultdict(list)
    for bill in bills if implied else ():
        alike[bill.code, bill.rated_service.names].append(bill)
    together = {name: value for each in reversed(implied) for name, value in each.figures.items()}
    explained = {code for each in implied for code in each.codes}
    offered, withheld = [], []
    for each in implied:
        if _is_earlier_rates(each):
            continue
        payers: dict[str, list[Billed]] = defaultdict(list)
        for (code, names), some in alike.items():
            if set(each.charges) <= set(names):
                payers[code] += some
        fitting = Counter(bill.code for bill in each.bills)
        broken = {code: _broken(some, each.figures) for code, some in payers.items()}
        against = [
            code
            for code, some in payers.items()
            if broken[code] > fitting[code]
            or (code not in explained and _all_miss(some, {**together, **each.figures}))
        ]
        if against:
            withheld.append(Withheld(each, sorted(against)))
        else:
            offered.append(replace(each, would_break=sum(broken.values())))
    return offered, withheld


def _broken(bills: Sequence[Billed], figures: Figures) -> int:
    """How many of the bills agree now, and would differ at these figures."""
    agreeing = (bill for bill in bills if bill.agrees)
    return sum(bill.amount != bill.rated_service.total_at(figures) for bill in agreeing)


def _all_miss(bills: Sequence[Billed], figures: Figures) -> bool:
    """A bill that waits for some other charge says nothing either way."""
    totals = [(bill.amount, bill.rated_service.total_at(figures)) for bill in bills]
    fits = [amount == total for amount, total in totals if total is not None]
    return len(fits) >= _FEWEST and not any(fits)


def _is_earlier_rates(implied: Implied) -> bool:
    """If an ordinance changed only a price per unit, bills on the one before seem to have another supply."""
    sample = implied.bills[:: len(implied.bills) // _SAMPLE + 1]
    on_earlier = sum(
        total_on(pricer, bill.rated_service.inputs) == bill.amount
        for bill in sample
        for _, pricer in earlier_rates(bill.rated_service.pricer)
    )
    return on_earlier * 2 > len(sample)
