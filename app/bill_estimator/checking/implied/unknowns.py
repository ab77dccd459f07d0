"""Which current charges are unknown on some bills, and which of those can be found only as a sum."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.checking.implied.equations import Equation
from bill_estimator.checking.model import Billed
from bill_estimator.checking.repricing import Figures, Names, Pricer, without_tax
from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, cents
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.tariff.catalog import Catalog

_SAMPLE = 50  # bills that show whether two lines have the same quantity
_ONE = Decimal(1)


class Unknown(NamedTuple):
    """One price to find: a charge, or the sum of charges that every bill has on the same quantity."""

    times: dict[str, Decimal]  # by charge
    lines: int  # of a bill that hold them
    resting_on: Names = ()

    def in_force(self, pricer: Pricer) -> Decimal | None:
        if any(name not in pricer.figures for name in self.times):
            return None
        return sum((pricer.figures[name] * times for name, times in self.times.items()), ZERO)


def unknowns_in(bills: Sequence[Billed], open_lines: Sequence[Names]) -> list[Unknown]:
    """`open_lines` are the charges in each line that are not yet known. Every bill has all of those lines."""
    pricer, sample = bills[0].rated_service.pricer, bills[:: len(bills) // _SAMPLE + 1]
    sums: list[dict[Names, Decimal]] = []
    for line in open_lines:
        for lines in sums:
            if times := _in_step(next(iter(lines)), line, sample, pricer.rates.catalog):
                lines[line] = times
                break
        else:
            sums.append({line: _ONE})
    return [_unknown(lines, pricer) for lines in sums]


def _in_step(first: Names, other: Names, bills: Sequence[Billed], catalog: Catalog) -> Decimal | None:
    """How many of the other line's units make one of the first's, if most bills have the same use in both."""
    unit, other_unit = (catalog.charges[line[0]].unit.removeprefix("$/") for line in (first, other))
    try:
        times = _ONE if unit == other_unit else parse_number(f"1 {unit}", other_unit)
    except Refused:
        return None
    same = sum(_quantity(bill, first) * times == _quantity(bill, other) for bill in bills)
    return times if same * 2 > len(bills) else None


def _quantity(bill: Billed, line: Names) -> Decimal:
    return next(part.quantity for part in bill.rated_service.parts if line[0] in part.names)


def _unknown(lines: dict[Names, Decimal], pricer: Pricer) -> Unknown:
    times = {name: each for line, each in lines.items() for name in line}
    sought = _to_solve_for(times, pricer)
    return Unknown(
        {name: times[name] for name in sought},
        sum(any(name in sought for name in line) for line in lines),
        tuple(name for name in times if name not in sought),
    )


def _to_solve_for(names: Collection[str], pricer: Pricer) -> Collection[str]:
    """Of a sum's charges, those that are not set or only carried forward. This month's are trusted."""
    catalog = pricer.rates.catalog
    not_set = [name for name in names if name not in pricer.given]
    if any(catalog.charges[name].when_unset == "required" for name in not_set):
        return not_set
    carried = [name for name in names if name in pricer.given and pricer.given[name].month != pricer.month]
    return [name for name in names if name in carried or name in not_set] if carried else names


def equation(bill: Billed, unknowns: Sequence[Unknown], known: Figures) -> Equation | None:
    """None where no prices could give the amount billed."""
    rated_service = bill.rated_service
    percent, figures = rated_service.tax_percent(known), rated_service.pricer.figures
    if percent is None or (amount := without_tax(bill.amount, percent)) is None:
        return None
    quantities, besides = [ZERO] * len(unknowns), [ZERO] * len(unknowns)
    amounts: list[Decimal | None] = []  # of each part, unless it holds an unknown
    for part in rated_service.parts:
        price, place = part.plus, None
        for name in part.names:
            for at, unknown in enumerate(unknowns):
                if name in unknown.times:
                    place, times = at, unknown.times[name]
                    break
            else:
                price += known[name] if name in known else figures[name]
        amounts.append(cents(part.quantity * price) if place is None else None)
        if place is not None:
            quantities[place] = quantities[place] or part.quantity / times
            besides[place] += part.quantity * price
    left = rated_service.left_for(amounts, amount)
    return None if left is None else Equation(left, tuple(quantities), tuple(besides))
