"""The current charges that a month's bills imply.

Bills with the fewest unknown charges are solved first, and what they give is then known for the rest. For
example, transported gas gives the pipeline charge, so that only the supply charge is unknown on homes' bills.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations

from bill_estimator.checking.implied.best_price import best_price, is_unlikely_by_chance, span, within
from bill_estimator.checking.implied.equations import solve
from bill_estimator.checking.implied.unknowns import Unknown, equation, unknowns_in
from bill_estimator.checking.model import Billed, Implied
from bill_estimator.checking.repricing import Figures, Names
from bill_estimator.tariff.schedule import SALES_TAX

_ENOUGH = 2000  # untaxed bills of one kind, for a first figure

Lines = tuple[Names, ...]  # the charges in each line of a bill


def implied_charges(bills: Sequence[Billed], pause: Callable[[], object] = lambda: None) -> list[Implied]:
    """For the bills of one month. `pause` is called between steps, and may raise to stop the work."""
    by_lines: dict[Lines, list[Billed]] = defaultdict(list)
    for bill in bills:
        by_lines[tuple([part.names for part in bill.rated_service.parts])].append(bill)
    taxed = [bill for bill in bills if bill.rated_service.taxed]
    # The tax shows once untaxed bills have given the other charges, and those then show in more bills.
    in_taxed = {part.names for bill in taxed for part in bill.rated_service.parts}
    untaxed = {
        lines: [bill for bill in some if not bill.rated_service.taxed][:_ENOUGH]
        for lines, some in by_lines.items()
        if in_taxed.intersection(lines)
    }
    tax = _implied_tax(taxed, _Month(untaxed, {}, pause).known)
    if not tax:
        return _Month(by_lines, {}, pause).implied()
    month = _Month(by_lines, {SALES_TAX: tax.value} if tax.confirmed else {}, pause)
    fitting = tuple(bill for bill in month.agreeing if bill.rated_service.taxed)
    return [*month.implied(), replace(tax, bills=fitting) if tax.confirmed else tax]


def _implied_tax(taxed: Sequence[Billed], known: Figures) -> Implied | None:
    bases = [(bill, base) for bill in taxed if (base := bill.rated_service.before_tax(known))]
    spans = [span(bill.amount - base, base.scaleb(-2)) for bill, base in bases]
    if (percent := best_price(spans)) is None or percent > 100:
        return None
    pricer = taxed[0].rated_service.pricer
    in_force = pricer.figures.get(SALES_TAX)
    fitting = [each for each, fits in zip(bases, within(percent, spans), strict=True) if fits]
    confirmed = len({base for _, base in fitting}) > 1
    if len(fitting) * 2 <= len(spans):
        return None
    if in_force is not None and (not confirmed or sum(within(in_force, spans)) * 2 >= len(spans)):
        return None
    bills = tuple(bill for bill, _ in fitting)
    return Implied(pricer.month, (SALES_TAX,), (Decimal(1),), percent, in_force, bills, len(taxed), confirmed)


@dataclass(frozen=True)
class _Fit:
    unknowns: Sequence[Unknown]
    prices: tuple[Decimal, ...]
    bills: list[Billed]  # those that agree at these prices
    confirmed: bool  # by more sizes of bill than there are prices
    is_short: bool  # so short a figure would seldom fit by chance


class _Month:
    def __init__(self, by_lines: dict[Lines, list[Billed]], known: Figures, pause: Callable[[], object]):
        self.known = dict(known)  # values found
        self.agreeing: list[Billed] = []
        self._by_lines = by_lines
        self._settled: set[str] = set()  # found, or borne out as they stand
        self._found: list[Implied] = []
        waiting = {lines: self._usable(bills) for lines, bills in by_lines.items()}
        while waiting := {lines: bills for lines, bills in waiting.items() if bills}:
            pause()
            alike: dict[Lines, list[Lines]] = defaultdict(list)
            for lines in waiting:
                alike[tuple(sorted(self._open(lines)))].append(lines)
            first = min(alike, key=lambda each: (sum(map(len, each)), -len(waiting[alike[each][0]])))
            bills = [bill for lines in alike[first] for bill in waiting.pop(lines)]
            self._settle(bills, self._open(alike[first][0]))

    def implied(self) -> list[Implied]:
        """A figure that one bill gave is dropped where more bills settled the same charge."""
        found = (each for each in self._found if each.confirmed or not self._settled & set(each.charges))
        return [replace(each, out_of=self._users(each)) for each in found]

    def _users(self, found: Implied) -> int:
        """How many of the month's bills could have borne it out."""
        charges = set(found.charges)
        return sum(len(bills) for lines, bills in self._by_lines.items() if charges <= set().union(*lines))

    def _usable(self, bills: list[Billed]) -> list[Billed]:
        return [bill for bill in bills if bill.rated_service.tax_percent(self.known) is not None]

    def _open(self, lines: Lines) -> Lines:
        left = (tuple(name for name in line if name not in self._settled) for line in lines)
        return tuple(filter(None, left))

    def _settle(self, bills: list[Billed], lines: Lines) -> None:
        names = {name for line in lines for name in line}
        missing = names - bills[0].rated_service.pricer.figures.keys()
        agreeing = [] if missing else [bill for bill in bills if self._agrees(bill)]
        if not lines or len(agreeing) * 2 >= len(bills):
            self._settled |= names
            self._count_as_agreeing(agreeing)
            return
        best = None
        for fit in self._fits(bills, lines, missing):
            if not best or (fit.confirmed, len(fit.bills)) > (best.confirmed, len(best.bills)):
                best = fit
            if fit.confirmed and len(fit.bills) * 2 > len(bills):
                break
        if best and _is_borne_out(best, len(bills), bool(missing)):
            self._count_as_agreeing(best.bills)
            self._keep(best, names)

    def _agrees(self, bill: Billed) -> bool:
        rated_service = bill.rated_service
        return bill.amount == (rated_service.total_at(self.known) if self.known else rated_service.total)

    def _fits(self, bills: list[Billed], lines: Lines, missing: set[str]) -> Iterator[_Fit]:
        """Solves for one charge, then for two, and so on. A charge that is not set is always solved for."""
        unknowns = unknowns_in(bills, lines)
        for size in range(1, len(unknowns) + 1):
            for some in combinations(unknowns, size):
                if missing <= {name for each in some for name in each.times} and (
                    fit := self._fit(bills, some)
                ):
                    yield fit

    def _fit(self, bills: list[Billed], unknowns: Sequence[Unknown]) -> _Fit | None:
        charges = bills[0].rated_service.pricer.rates.catalog.charges
        pairs = [(bill, made) for bill in bills if (made := equation(bill, unknowns, self.known))]
        lines = sum(each.lines for each in unknowns)
        signed = [any(charges[name].signed for name in each.times) for each in unknowns]
        if not (prices := solve([made for _, made in pairs], lines, signed)):
            return None
        trial = self.known | _spread(unknowns, prices)
        agreeing, sizes = [], set()
        for bill, made in pairs:
            fits = holds = made.holds(prices, lines)
            if lines == len(prices) and not bill.rated_service.linear:
                fits = bill.rated_service.total_at(trial) == bill.amount
            if fits:
                agreeing.append(bill)
                if holds:
                    sizes.add(made.quantities)
        is_short = len(prices) == 1 and any(is_unlikely_by_chance(prices[0], size) for size, *_ in sizes)
        return _Fit(unknowns, prices, agreeing, len(sizes) > len(prices), is_short)

    def _keep(self, fit: _Fit, names: set[str]) -> None:
        pricer = fit.bills[0].rated_service.pricer
        for unknown, price in zip(fit.unknowns, fit.prices, strict=True):
            charges, times = tuple(unknown.times), tuple(unknown.times.values())
            if len(charges) == 1:
                price, times = price / times[0], (Decimal(1),)
                unknown = unknown._replace(times={charges[0]: times[0]})
            if price != (in_force := unknown.in_force(pricer)):
                self._found = [each for each in self._found if each.confirmed or each.charges != charges]
                bills = tuple(fit.bills)
                if not in_force and pricer.given.keys().isdisjoint(charges):
                    in_force = None  # an optional charge that is not set
                self._found.append(
                    Implied(
                        pricer.month,
                        charges,
                        times,
                        price,
                        in_force,
                        bills,
                        0,
                        fit.confirmed,
                        unknown.resting_on,
                    )
                )
            if len(charges) > 1:
                names -= {*charges, *unknown.resting_on}
            elif fit.confirmed:
                self.known[charges[0]] = price
        if fit.confirmed:
            self._settled |= names

    def _count_as_agreeing(self, bills: list[Billed]) -> None:
        """These bills also support the values found earlier, with which they were rated."""
        self.agreeing += bills
        for at, found in enumerate(self._found):
            if len(found.charges) == 1 and (name := found.charges[0]) in self.known:
                using = [
                    bill for bill in bills if any(name in part.names for part in bill.rated_service.parts)
                ]
                self._found[at] = replace(found, bills=(*found.bills, *using))


def _spread(unknowns: Sequence[Unknown], prices: Sequence[Decimal]) -> dict[str, Decimal]:
    """For rating alone, where only the sum counts: all of it goes to the first charge."""
    return {
        name: price / times if at == 0 else Decimal(0)
        for unknown, price in zip(unknowns, prices, strict=True)
        for at, (name, times) in enumerate(unknown.times.items())
    }


def _is_borne_out(fit: _Fit, count: int, missing: bool) -> bool:
    """A charge that is not set needs a third of its bills. One that is stored needs most of them."""
    most = len(fit.bills) * 2 > count
    if missing:
        return len(fit.bills) * 3 >= count if fit.confirmed else most and len(fit.prices) == 1
    return most and (fit.confirmed or (fit.is_short and len(fit.bills) > 1))
