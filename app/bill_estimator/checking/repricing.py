"""A service rated once, in a shape that can be tried at other current charges without rating it again."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple, assert_never

from bill_estimator.figures import NO_CENTS, ZERO, added, cents
from bill_estimator.parsing.dates import month_of
from bill_estimator.rating.charges.current import CurrentCharges
from bill_estimator.rating.charges.service import PricedService, price_service
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.notes import ChargeUsed
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import SALES_TAX, TAXABLE, Schedule

Names = tuple[str, ...]
Figures = Mapping[str, Decimal]  # current charges by name

CENT = Decimal("0.01")
_ONE, _LARGE = Decimal(1), Decimal(10**12)


class Part(NamedTuple):
    """A line whose amount is `quantity` × (the charges named + `plus`). A credit's quantity is negative."""

    names: Names
    quantity: Decimal
    plus: Decimal = ZERO


class Percentage(NamedTuple):
    """A line that is a share of other lines, of which some go by a current charge."""

    share: Decimal
    of_fixed: Decimal  # the sum of those that do not
    of_lines: tuple[int, ...]  # those that do, counted among the parts and then the earlier percentages


class RatedService(NamedTuple):
    pricer: "Pricer"
    inputs: Mapping[str, object]
    total: Decimal | None  # monthly, and None while a charge is not set
    fixed: Decimal  # the lines that no current charge moves
    parts: tuple[Part, ...]
    taxed: bool
    linear: bool  # the total follows from the parts: no minimum, cap, balance or proration comes between
    percentages: tuple[Percentage, ...] = ()

    @property
    def names(self) -> Names:
        names = tuple(name for part in self.parts for name in part.names)
        return (*names, SALES_TAX) if self.taxed else names

    @property
    def missing(self) -> Names:
        return tuple(name for name in self.names if name not in self.pricer.figures)

    def before_tax(self, others: Figures) -> Decimal | None:
        """With `others` in place of the charges in force. It is exact only where the service is linear."""
        amounts, figures = [], self.pricer.figures
        for part in self.parts:
            price = part.plus
            for name in part.names:
                if (figure := others.get(name, figures.get(name))) is None:
                    return None
                price += figure
            amounts.append(cents(part.quantity * price))
        return self.with_parts(amounts)

    def with_parts(self, amounts: Sequence[Decimal]) -> Decimal:
        """The total before tax, given the amount of each part."""
        lines = list(amounts)
        for share, of_fixed, of_lines in self.percentages:
            lines.append(cents(share * sum((lines[at] for at in of_lines), of_fixed)))
        return sum(lines, self.fixed)

    def left_for(self, amounts: Sequence[Decimal | None], before_tax: Decimal) -> Decimal | None:
        """What the parts that have no amount must add up to, for the bill to come to `before_tax`.

        None if no sum gives it, or if percentages fall on those parts unequally, so that no one sum does.
        """
        if not self.percentages:
            return before_tax - sum(filter(None, amounts), self.fixed)
        open_parts = [at for at, amount in enumerate(amounts) if amount is None]

        def total(at: int, amount: Decimal) -> Decimal:
            return self.with_parts(
                [amount if each == at else known or ZERO for each, known in enumerate(amounts)]
            )

        least = total(open_parts[0], ZERO)
        rises = {total(at, _LARGE) - least for at in open_parts}
        if len(rises) > 1 or not (rise := rises.pop()):
            return None
        near = cents((before_tax - least) * _LARGE / rise)
        tries = (near, near - CENT, near + CENT)
        return next((amount for amount in tries if total(open_parts[0], amount) == before_tax), None)

    def tax_percent(self, others: Figures) -> Decimal | None:
        return others.get(SALES_TAX, self.pricer.figures.get(SALES_TAX)) if self.taxed else ZERO

    def total_at(self, others: Figures) -> Decimal | None:
        if not self.linear:
            return self.pricer.changed(others=others).rate(self.inputs).total
        base, percent = self.before_tax(others), self.tax_percent(others)
        return None if base is None or percent is None else with_tax(base, percent)


def with_tax(base: Decimal, percent: Decimal) -> Decimal:
    return base + cents(base * percent.scaleb(-2)) if percent else base


def without_tax(total: Decimal, percent: Decimal) -> Decimal | None:
    """None for the few totals that no bill comes to once it is taxed."""
    if not percent:
        return total
    base = cents(total * 100 / (100 + percent))
    return base if with_tax(base, percent) == total else None


class Pricer:
    """Rates services of one code and date with the engine's own pricing, without a bill's notices.

    Call it within `localcontext(EXACT)`. `beside` are the codes of the customer's other services, and `days`
    is the length of a part month.
    """

    def __init__(
        self,
        rates: Rates,
        schedule: Schedule,
        day: date,
        typed: Figures | None = None,
        beside: frozenset[str] = frozenset(),
        sheet_date: date | None = None,
        days: int = 0,
    ) -> None:
        self.rates, self.schedule, self.day, self.month = rates, schedule, day, month_of(day)
        self.typed, self.beside, self.sheet_date, self.days = typed or {}, beside, sheet_date or day, days
        self.provider = schedule.edition.book.provider
        self._part_month = (day - timedelta(days=days - 1), day) if days else None
        charges = [term.charge for term in schedule.terms_in(day.month) if not term.charge.one_time]
        self._moving = [charge for charge in charges if kinds.current_charges(charge)]
        self._percents = _percents_of(self._moving, charges)
        self._linear = not days and _can_be_linear(charges)
        self.given = {each.name: each for each in self._given()}  # typed, stored or carried forward
        given = {name: each.value for name, each in self.given.items() if each.value is not None}
        printed = {each.replaced_by: each.rate for each in self._moving if isinstance(each, kinds.Rate)}
        # At zero, an optional charge that is not set has a line, which shows its quantity.
        zeros = dict.fromkeys(self._optional(), ZERO)
        self.figures = zeros | printed | given
        self._current = CurrentCharges(rates, zeros | given, day)

    def changed(
        self,
        *,
        code: str = "",
        others: Figures | None = None,
        beside: frozenset[str] = frozenset(),
        sheet_date: date | None = None,
        days: int | None = None,
    ) -> "Pricer":
        day, length = sheet_date or self.sheet_date, self.days if days is None else days
        schedule = self.rates.schedule(self.provider, code or self.schedule.code, day)
        typed = {**self.typed, **(others or {})}
        return Pricer(self.rates, schedule, self.day, typed, self.beside | beside, day, length)

    def service(self, inputs: Mapping[str, object]) -> Service:
        return Service(self.schedule.code, inputs, part_month=self._part_month)

    def lines(self, inputs: Mapping[str, object]) -> PricedService:
        service = self.service(inputs)
        return price_service(self.schedule, service, self._current, self.day, self.beside, self.sheet_date)

    def rate(self, inputs: Mapping[str, object]) -> RatedService:
        lines, work = self.lines(inputs)
        total, complete = NO_CENTS, True
        for line in lines:
            if line.amount is None:
                complete = False
            elif not line.one_time:
                total += line.amount
        taxed, linear, fixed = bool(work.values.get(TAXABLE)), self._linear, total
        parts, moved = [], []
        for charge in self._moving:
            for part, amount in _parts(charge, work):
                parts.append(part)
                moved.append((charge.label, amount or ZERO))
                fixed -= amount or ZERO
                linear = linear and isinstance(charge, kinds.Current | kinds.Rate)
        if taxed:
            fixed -= sum(line.amount or ZERO for line in lines if SALES_TAX in line.current_charges)
        rated = RatedService(self, inputs, total if complete else None, fixed, tuple(parts), taxed, linear)
        return self._with_percentages(rated, work, moved) if self._percents else rated

    def _with_percentages(
        self, rated: RatedService, work: Worksheet, moved: list[tuple[str, Decimal]]
    ) -> RatedService:
        """`moved` has the label and the amount of each part."""
        # A percentage has no rate on its line while a charge under it is not set, so any figure stands in.
        missing = dict.fromkeys(rated.missing, _ONE)
        priced = self.changed(others=missing).lines(rated.inputs).work if missing else work
        percentages, fixed, linear = [], rated.fixed, rated.linear
        for charge in self._percents:
            share = next((line.rate for line in priced.billed([charge.label])), None)
            if share is None:
                linear = False
                continue
            of_lines = tuple(at for at, (label, _) in enumerate(moved) if label in charge.of)
            of_fixed = _amount_of(work, charge.of) - added(moved[at][1] for at in of_lines)
            percentages.append(Percentage(share, of_fixed, of_lines))
            moved.append((charge.label, _amount_of(work, [charge.label])))
            fixed -= moved[-1][1]
        return rated._replace(fixed=fixed, linear=linear, percentages=tuple(percentages))

    def _given(self) -> Iterator[ChargeUsed]:
        current = CurrentCharges(self.rates, self.typed, self.day)
        current.value(SALES_TAX)
        for term in self.schedule.terms:
            since = term.edition.effective if isinstance(term.charge, kinds.Rate) else None
            for name in kinds.current_charges(term.charge):
                current.value(name, since)
        return (each for each in current.used if each.value is not None)

    def _optional(self) -> Iterator[str]:
        """The current charges that a bill can do without, apart from those that replace a printed rate."""
        for charge in self._moving:
            if not isinstance(charge, kinds.Rate):
                names = kinds.current_charges(charge)
                yield from (
                    name for name in names if self.rates.catalog.charges[name].when_unset != "required"
                )


def _percents_of(moving: Sequence[kinds.Priced], charges: Sequence[kinds.Priced]) -> list[kinds.Percent]:
    """The percentages that move with a current charge, directly or by way of another percentage."""
    labels, found = {charge.label for charge in moving}, []
    for charge in charges:
        if isinstance(charge, kinds.Percent) and labels.intersection(charge.of):
            labels.add(charge.label)
            found.append(charge)
    return found


def _can_be_linear(charges: Sequence[kinds.Priced]) -> bool:
    """Not with a minimum, nor where a current charge replaces only part of a rate, or several rates."""
    replaced = [each for each in charges if isinstance(each, kinds.Rate) and each.replaced_by]
    return (
        not any(isinstance(each, kinds.Minimum) for each in charges)
        and not any(each.negotiated or each.decrement for each in replaced)
        and len({each.replaced_by for each in replaced}) == len(replaced)
    )


def _amount_of(work: Worksheet, labels: Sequence[str]) -> Decimal:
    return added(line.amount for line in work.billed(labels))


_WITHOUT_CURRENT_CHARGES = (
    kinds.Blocks | kinds.PriceTable | kinds.Agreed | kinds.Minimum | kinds.Percent | kinds.Strength
)


def _parts(charge: kinds.Priced, work: Worksheet) -> Iterator[tuple[Part, Decimal | None]]:
    """Each with its amount at the charges in force."""
    lines = work.lines.get(charge.label, ())
    if isinstance(charge, kinds.Current):
        for line in lines:
            if line.current_charges:  # a prorated line has no quantity
                yield Part(charge.charges, line.quantity or _ONE, charge.plus), line.amount
    elif isinstance(charge, kinds.Rate):
        for line in lines[-1:]:  # a negotiated line comes first
            if line.quantity:
                quantity = -line.quantity if charge.credit else line.quantity
                yield Part((charge.replaced_by,), quantity), line.amount
    elif isinstance(charge, kinds.Credit):
        for line in lines:
            yield Part((charge.charge,), -work.number(charge.quantity)), line.amount
    elif isinstance(charge, kinds.Balancing):
        for line in lines:
            short = (line.quantity or ZERO) * charge.deficiency_percent.scaleb(-2)
            yield Part(charge.supply, short, charge.plus), line.amount
        for line in work.purchases:
            over = (line.quantity or ZERO) * charge.surplus_percent.scaleb(-2)
            yield Part((charge.surplus_charge,), -over), line.amount
    elif not isinstance(charge, _WITHOUT_CURRENT_CHARGES):
        assert_never(charge)
