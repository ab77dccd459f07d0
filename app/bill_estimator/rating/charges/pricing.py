"""What every kind of charge needs to make its lines."""

from decimal import Decimal

from bill_estimator.figures import ZERO, money
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.worksheet import Worksheet, product
from bill_estimator.rating.problems import refusal
from bill_estimator.rating.wording.citations import heading
from bill_estimator.tariff.charges import Negotiated
from bill_estimator.tariff.schedule import Term

_ONCE = Decimal(1)


class Pricing:
    """One charge on one worksheet."""

    __slots__ = ("charge", "edition", "label", "quantity", "source", "unit", "work")

    def __init__(self, work: Worksheet, term: Term) -> None:
        charge, schedule = term.charge, work.schedule
        self.work, self.charge, self.edition = work, charge, term.edition
        self.quantity = (work.given(charge.quantity) or ZERO) if charge.quantity else _ONCE
        self.unit = charge.unit or schedule.units.get(charge.quantity, "")
        self.label, self.source = heading(schedule, term)

    def labelled(self, part: Phrase) -> Phrase:
        return say("{charge}, {part}", charge=self.label, part=part)

    def line(
        self,
        quantity: Decimal | None,
        rate: Decimal | None,
        *,
        part: Phrase | None = None,
        unit: str = "",
        explanation: Phrase | None = None,
        current_charges: tuple[str, ...] = (),
    ) -> Line:
        """quantity × rate, or a line that is not set. A quantity's working is told on its first line."""
        return Line(
            self.labelled(part) if part else self.label,
            product(quantity, rate),
            quantity,
            unit or self.unit,
            rate,
            self.charge.one_time,
            self.source,
            explanation or self.work.workings.pop(self.charge.quantity, None),
            current_charges,
        )

    def lump(
        self, amount: Decimal | None, explanation: Phrase, current_charges: tuple[str, ...] = ()
    ) -> Line:
        """A line that is no product: a top-up, a capped credit or a waiver."""
        return Line(
            self.label,
            amount,
            one_time=self.charge.one_time,
            source=self.source,
            explanation=explanation,
            current_charges=current_charges,
        )

    def current_sum(self, names: tuple[str, ...], plus: Decimal) -> tuple[Decimal | None, Phrase | None]:
        """Current charges added up, with the sum written out where it has several parts."""
        if len(names) == 1 and not plus:
            return self.work.current.value(names[0]), None
        values = [self.work.current.value(name) for name in names]
        parts = [value for value in values if value is not None]
        if len(parts) < len(values):
            return None, None
        parts += [plus] if plus else []
        total = sum(parts, ZERO)
        return total, say("{sum} = {total}", sum=" + ".join(map(money, parts)), total=money(total))

    def negotiated(self, terms: Negotiated | None, ceiling: Decimal | None) -> tuple[Decimal, Decimal]:
        """How much of the quantity has a negotiated price, and that price."""
        price = self.work.given(terms.input) if terms else None
        if not terms or price is None:
            return ZERO, ZERO
        if price < terms.floor or (ceiling is not None and price > ceiling):
            bounds = f"at least {money(terms.floor)}" + (f" and at most {money(ceiling)}" if ceiling else "")
            raise refusal(terms.input, f"{self.work.label(terms.input)} must be {bounds}.")
        limit = self.work.given(terms.up_to)
        return min(self.work.number(terms.on), self.quantity if limit is None else limit), price
