"""What would explain a difference. A cause is given only where it accounts for the amount to the cent."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import chain

from bill_estimator.checking.implied.best_price import (
    Span,
    best_price,
    is_unlikely_by_chance,
    places,
    shortest_price,
    span,
    within,
)
from bill_estimator.checking.input_for_amount import blanks_filled
from bill_estimator.checking.model import Billed, Cause, DifferingBill, Implied
from bill_estimator.checking.repricing import CENT, Names, Part, Pricer, RatedService, without_tax
from bill_estimator.checking.sheet_prices import sheet_price_causes
from bill_estimator.checking.variations import Variations, tax_cause
from bill_estimator.figures import ZERO, cents, measure, money, number
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.charges.current import likely_slip
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.schedule import SALES_TAX

_ROUND = Decimal("0.50")  # fees come in such steps
_MOST_PATTERNS = 12  # in one month
_MOST_REMEMBERED = 20_000
_PAUSE_EVERY = 500


def charges_name(catalog: Catalog, names: Names, times: Sequence[Decimal] = ()) -> Phrase:
    """`Gas supply`, or for a sum `System gas price + 10 × Pipeline integrity (DIMP)`."""
    labels = [say(catalog.charges[name].label) for name in names]
    for at, each in enumerate(times):
        if each != 1:
            labels[at] = say("{times} × {charge}", times=number(each), charge=labels[at])
    slots = {f"n{at}": label for at, label in enumerate(labels)}
    return Phrase(" + ".join(f"{{{slot}}}" for slot in slots), {**slots})


def implied_unit(catalog: Catalog, implied: Implied) -> str:
    name = implied.charges[implied.times.index(1)] if 1 in implied.times else implied.charges[0]
    return catalog.charges[name].unit


def charge_cause(catalog: Catalog, names: Names, price: Decimal) -> Cause:
    return priced_at(charges_name(catalog, names), price, catalog.charges[names[0]].unit)


def priced_at(charge: Phrase, price: Decimal, unit: str) -> Cause:
    return Cause("charge", say("{charge} at {price}", charge=charge, price=measure(price, unit)))


def _constant(amount: Decimal) -> Cause:
    if amount > 0:
        return Cause("constant", say("a fixed {amount} more", amount=money(amount)))
    return Cause("constant", say("a fixed {amount} less", amount=money(-amount)))


def _rounding() -> Cause:
    return Cause("rounding", say("a cent of rounding"))


def causes_alone(rated_service: RatedService, amount: Decimal) -> list[Cause]:
    """Every cause that fits a single bill, with no others to compare it with. The likeliest comes first."""
    if rated_service.total is None or rated_service.total == amount:
        return []
    if abs(amount - rated_service.total) == CENT:
        return [_rounding()]
    exact = [cause for cause, total in Variations(rated_service.pricer).of(rated_service) if total == amount]
    return list(
        dict.fromkeys([*exact, *blanks_filled(rated_service, amount), *_round_figures(rated_service, amount)])
    )


def _round_figures(rated_service: RatedService, amount: Decimal) -> Iterator[Cause]:
    """Any amount fits some fee, tax or price, so these count as causes only if they are round figures."""
    catalog = rated_service.pricer.rates.catalog
    if rated_service.total is not None and not (amount - rated_service.total) % _ROUND:
        yield _constant(amount - rated_service.total)
    if base := rated_service.total_at({SALES_TAX: ZERO}) if rated_service.taxed else rated_service.total:
        percent = shortest_price(span(amount - base, base.scaleb(-2)))
        if percent and not places(percent) and not likely_slip(catalog.charges[SALES_TAX], percent):
            yield tax_cause(percent)
    if found := supply_price(rated_service, amount):
        part, price = found
        if is_unlikely_by_chance(price, part.quantity):
            yield charge_cause(catalog, part.names, price)


def supply_price(rated_service: RatedService, amount: Decimal) -> tuple[Part, Decimal] | None:
    """The main current charge, and the price of it that would give `amount`, if that is a credible one."""
    if (found := _supply_span(rated_service, amount)) and (price := shortest_price(found[1])):
        part = found[0]
        if not likely_slip(rated_service.pricer.rates.catalog.charges[part.names[0]], price):
            return part, price
    return None


def _supply_span(rated_service: RatedService, amount: Decimal) -> tuple[Part, Span] | None:
    figures, parts = rated_service.pricer.figures, rated_service.parts
    if not parts or rated_service.missing:
        return None
    amounts = [
        cents(part.quantity * sum((figures[name] for name in part.names), part.plus)) for part in parts
    ]
    main = amounts.index(max(amounts))
    untaxed = without_tax(amount, rated_service.tax_percent({}) or ZERO)
    others = [None if at == main else each for at, each in enumerate(amounts)]
    if untaxed is None or (left := rated_service.left_for(others, untaxed)) is None:
        return None
    part = parts[main]
    return part, span(left, part.quantity, part.quantity * part.plus)


def with_causes(
    differences: Sequence[DifferingBill],
    agreeing: Sequence[Billed],
    implied: Sequence[Implied],
    pause: Callable[[], object],
) -> list[DifferingBill]:
    """For the differences of one month. What many bills share counts for more than what fits one."""
    by_charges, variations = _implied_causes(implied), _VariationTotals()
    causes: dict[int, Cause | None] = {}

    def unexplained() -> dict[int, DifferingBill]:
        return {at: differences[at] for at, cause in causes.items() if not cause}

    for at, each in _with_pauses(dict(enumerate(differences)), pause):
        cause = by_charges.get(id(each.billed))
        causes[at] = cause or (_rounding() if abs(each.amount) == CENT else variations.cause(each))
    causes |= sheet_price_causes(unexplained(), agreeing, pause)
    for shared, members in _Patterns(unexplained()).found(pause):
        causes |= dict.fromkeys(members, shared)
    for at, each in _with_pauses(unexplained(), pause):
        rated_service, amount = each.billed.rated_service, each.billed.amount
        causes[at] = next(
            chain(blanks_filled(rated_service, amount), _round_figures(rated_service, amount)), None
        )
    return [DifferingBill(each.billed, each.estimated, causes[at]) for at, each in enumerate(differences)]


def _with_pauses(
    differences: dict[int, DifferingBill], pause: Callable[[], object]
) -> Iterator[tuple[int, DifferingBill]]:
    for done, each in enumerate(differences.items()):
        if not done % _PAUSE_EVERY:
            pause()
        yield each


def _implied_causes(implied: Sequence[Implied]) -> dict[int, Cause]:
    """By the `id` of each bill that fits an implied charge. A bill that fits several is given them all."""
    causes: dict[int, Cause] = {}
    for each in reversed(implied):
        catalog = each.bills[0].rated_service.pricer.rates.catalog
        name = charges_name(catalog, each.charges, each.times)
        is_tax = each.charges == (SALES_TAX,)
        cause = tax_cause(each.value) if is_tax else priced_at(name, each.value, implied_unit(catalog, each))
        for bill in map(id, each.bills):
            causes[bill] = _both(cause, causes[bill]) if bill in causes else cause
    return causes


def _both(one: Cause, other: Cause) -> Cause:
    return Cause(one.kind, say("{text}", text=all_of([one.text, other.text])))


class _VariationTotals:
    """Trying every variation takes many ratings, so bills with the same code and usage share them."""

    def __init__(self) -> None:
        self._variations: dict[Pricer, Variations] = {}
        self._totals: dict[tuple[object, ...], dict[Decimal | None, Cause]] = {}

    def cause(self, difference: DifferingBill) -> Cause | None:
        rated_service = difference.billed.rated_service
        pricer = rated_service.pricer
        key = (
            pricer.schedule.edition,
            pricer.schedule.code,
            pricer.days,
            pricer.beside,
            repr(rated_service.inputs),
        )
        if key not in self._totals:
            if pricer not in self._variations:
                self._variations[pricer] = Variations(pricer)
            if len(self._totals) > _MOST_REMEMBERED:
                self._totals.clear()
            variations = list(self._variations[pricer].of(rated_service))
            self._totals[key] = {total: cause for cause, total in reversed(variations)}
        return self._totals[key].get(difference.billed.amount)


class _Patterns:
    """One amount, or one other price, that bills of different sizes share."""

    def __init__(self, differences: dict[int, DifferingBill]) -> None:
        self._left = dict(differences)
        # Among many differences, two or three coincide by chance.
        self._least = 2 if len(differences) <= 20 else 3 + len(differences) // 200
        self._by_amount: dict[Decimal, list[int]] = defaultdict(list)
        self._by_charge: dict[Names, dict[int, Span]] = defaultdict(dict)
        for at, each in differences.items():
            self._by_amount[each.amount].append(at)
            if found := _supply_span(each.billed.rated_service, each.billed.amount):
                self._by_charge[found[0].names][at] = found[1]

    def found(self, pause: Callable[[], object]) -> Iterator[tuple[Cause, list[int]]]:
        """The most widely shared first. A bill belongs to one only."""
        for _ in range(_MOST_PATTERNS):
            pause()
            price = max(self._prices(), key=lambda each: len(each[1]), default=None)
            for amount, members in sorted(self._by_amount.items(), key=lambda each: -len(each[1])):
                left = [at for at in members if at in self._left]
                if len(left) >= (len(price[1]) if price else 0) and self._is_pattern(left):
                    yield self._taken(_constant(amount), left)
            if not price:
                return
            if self._is_pattern(left := [at for at in price[1] if at in self._left]):
                yield self._taken(price[0], left)

    def _prices(self) -> Iterator[tuple[Cause, list[int]]]:
        for names, all_spans in self._by_charge.items():
            spans = {at: each for at, each in all_spans.items() if at in self._left}
            if (price := best_price(list(spans.values()))) is not None:
                members = [at for at, fits in zip(spans, within(price, spans.values()), strict=True) if fits]
                if self._is_pattern(members):
                    catalog = self._left[members[0]].billed.rated_service.pricer.rates.catalog
                    yield charge_cause(catalog, names, price), members

    def _is_pattern(self, members: Sequence[int]) -> bool:
        return len(members) >= self._least and len({self._left[at].estimated for at in members}) > 1

    def _taken(self, cause: Cause, members: list[int]) -> tuple[Cause, list[int]]:
        for at in members:
            del self._left[at]
        return cause, members
