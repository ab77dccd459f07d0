"""A service rated once, in a shape that can be tried at other current charges without rating it again."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import NamedTuple, assert_never

from bill_estimator.figures import NO_CENTS, ZERO, cents
from bill_estimator.parsing.dates import month_of
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.current import CurrentCharges
from bill_estimator.rating.charges.service import price_lines
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.estimate import Service
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.rating.notes import ChargeUsed
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import SALES_TAX, TAXABLE, Schedule

Names = tuple[str, ...]
Figures = Mapping[str, Decimal]  # current charges by name


class Part(NamedTuple):
    """A line whose amount is `quantity` × (the charges named + `plus`). A credit's quantity is negative."""

    names: Names
    quantity: Decimal
    plus: Decimal = ZERO


class RatedService(NamedTuple):
    pricer: "Pricer"
    inputs: Mapping[str, object]
    total: Decimal | None  # monthly, and None while a charge is not set
    fixed: Decimal  # the lines that no current charge moves
    parts: tuple[Part, ...]
    taxed: bool
    straight: bool  # no minimum, cap or balance comes between the parts and the total

    @property
    def names(self) -> Names:
        names = tuple(name for part in self.parts for name in part.names)
        return (*names, SALES_TAX) if self.taxed else names

    @property
    def missing(self) -> Names:
        return tuple(name for name in self.names if name not in self.pricer.figures)

    def before_tax(self, others: Figures) -> Decimal | None:
        """With `others` in place of the charges in force. It is exact only where the service is straight."""
        total, figures = self.fixed, self.pricer.figures
        for part in self.parts:
            price = part.plus
            for name in part.names:
                if (figure := others.get(name, figures.get(name))) is None:
                    return None
                price += figure
            total += cents(part.quantity * price)
        return total

    def tax_percent(self, others: Figures) -> Decimal | None:
        return others.get(SALES_TAX, self.pricer.figures.get(SALES_TAX)) if self.taxed else ZERO

    def total_at(self, others: Figures) -> Decimal | None:
        if not self.straight:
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
    """Rates services of one code and date as the engine does, without the notices that nobody would read.

    Call it within `localcontext(EXACT)`. `beside` are the codes of the customer's other services.
    """

    def __init__(
        self,
        rates: Rates,
        schedule: Schedule,
        day: date,
        typed: Figures | None = None,
        beside: frozenset[str] = frozenset(),
        sheet_date: date | None = None,
    ) -> None:
        self.rates, self.schedule, self.day, self.month = rates, schedule, day, month_of(day)
        self.typed, self.beside, self.sheet_date = typed or {}, beside, sheet_date or day
        self._moving = [term.charge for term in schedule.terms if kinds.current_charges(term.charge)]
        self._has_minimum = any(isinstance(term.charge, kinds.Minimum) for term in schedule.terms)
        self.given = {each.name: each for each in self._given()}  # typed, stored or carried forward
        self.figures = self._stand_ins() | {
            name: each.value for name, each in self.given.items() if each.value is not None
        }
        self._current = CurrentCharges(rates, self.figures, day)

    def changed(
        self,
        *,
        code: str = "",
        others: Figures | None = None,
        beside: frozenset[str] = frozenset(),
        sheet_date: date | None = None,
    ) -> "Pricer":
        day, provider = sheet_date or self.sheet_date, self.schedule.edition.book.provider
        schedule = self.rates.schedule(provider, code or self.schedule.code, day)
        typed = {**self.typed, **(others or {})}
        return Pricer(self.rates, schedule, self.day, typed, self.beside | beside, day)

    def lines(self, inputs: Mapping[str, object]) -> tuple[tuple[Line, ...], Worksheet]:
        schedule = self.schedule
        values, service = read_inputs(schedule, inputs), Service(schedule.code, inputs)
        work = Worksheet(schedule, values, self.day, self.sheet_date, self._current, self.beside, service)
        return price_lines(work), work

    def rate(self, inputs: Mapping[str, object]) -> RatedService:
        lines, work = self.lines(inputs)
        total, complete = NO_CENTS, True
        for line in lines:
            if line.amount is None:
                complete = False
            elif not line.one_time:
                total += line.amount
        taxed, straight, fixed, parts = bool(work.values.get(TAXABLE)), not self._has_minimum, total, []
        for charge in self._moving:
            for part, amount in _parts(charge, work):
                parts.append(part)
                fixed -= amount or ZERO
                straight = straight and isinstance(charge, kinds.Current | kinds.Rate)
        if taxed:
            fixed -= sum(line.amount or ZERO for line in lines if SALES_TAX in line.current_charges)
        return RatedService(self, inputs, total if complete else None, fixed, tuple(parts), taxed, straight)

    def _given(self) -> Iterator[ChargeUsed]:
        current = CurrentCharges(self.rates, self.typed, self.day)
        current.value(SALES_TAX)
        for term in self.schedule.terms:
            since = term.edition.effective if isinstance(term.charge, kinds.Rate) else None
            for name in kinds.current_charges(term.charge):
                current.value(name, since)
        return (each for each in current.used if each.value is not None)

    def _stand_ins(self) -> dict[str, Decimal]:
        """What an optional charge amounts to while it is not set. With these, its line shows its quantity."""
        catalog = self.rates.catalog
        return {
            name: charge.rate if isinstance(charge, kinds.Rate) else ZERO
            for charge in self._moving
            for name in kinds.current_charges(charge)
            if isinstance(charge, kinds.Rate) or catalog.charges[name].when_unset != "required"
        }


_WITHOUT_CURRENT_CHARGES = (
    kinds.Blocks | kinds.PriceTable | kinds.Agreed | kinds.Minimum | kinds.Percent | kinds.Strength
)


def _parts(charge: kinds.Priced, work: Worksheet) -> Iterator[tuple[Part, Decimal | None]]:
    """Each with its amount at the charges in force."""
    lines = () if charge.one_time else work.lines.get(charge.label, ())
    if isinstance(charge, kinds.Current):
        for line in lines:
            if line.current_charges and line.quantity:
                yield Part(charge.charges, line.quantity, charge.plus), line.amount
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
