"""The price that fits the most amounts, given that each amount was rounded to the cent."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from bill_estimator.figures import ZERO

PLACES = 8  # no price is sought beyond these
USUAL_PLACES = 6
_SCALE = 10**PLACES
_HALF_CENT = Decimal("0.005")
_BY_CHANCE = 20  # a fit that chance would give once in this many tries is no evidence

Span = tuple[int, int]  # the least and the greatest price that fit, in units of the last place


def span(amount: Decimal, quantity: Decimal, besides: Decimal = ZERO, lines: int = 1) -> Span:
    """The prices at which `quantity` × price + `besides` rounds to `amount`, over so many `lines`."""
    if quantity < 0:
        amount, quantity, besides = -amount, -quantity, -besides
    slack = _HALF_CENT * lines
    low, past_low = _divided(amount - besides - slack, quantity)
    high, past_high = _divided(amount - besides + slack, quantity)
    # A half goes away from zero, so only the end nearer to zero belongs to this amount.
    return low + (past_low or amount <= 0), high - (not past_high and amount >= 0)


def _divided(amount: Decimal, quantity: Decimal) -> tuple[int, bool]:
    """Rounded down, and whether anything was left over."""
    top, bottom = amount.as_integer_ratio()
    over, under = quantity.as_integer_ratio()
    whole, rest = divmod(top * under * _SCALE, bottom * over)
    return whole, bool(rest)


def within(price: Decimal, spans: Iterable[Span]) -> list[bool]:
    scaled = int(price.scaleb(PLACES))
    return [low <= scaled <= high for low, high in spans]


def best_price(spans: Sequence[Span], *, signed: bool = False) -> Decimal | None:
    """The shortest figure that lies in the most spans. Digits that gain only a bill or two are dropped."""
    stretches = list(_stretches(spans, signed))
    if not (most := max((count for count, _ in stretches), default=0)):
        return None
    least = min(max(most - PLACES, len(spans) // 2 + 1), most)
    near = [(count, _shortest(each)) for count, each in stretches if count >= least]
    best_count, best = 0, ZERO
    for count, price in sorted(near, key=lambda each: (places(each[1]), -each[0])):
        if count > best_count + (_allowed_gain(best, price, count) if best_count * 2 > len(spans) else 0):
            best_count, best = count, price
    return best


def shortest_price(one: Span) -> Decimal | None:
    """None if no price fits that is not negative."""
    low, high = max(one[0], 0), one[1]
    return _shortest((low, high)) if low <= high else None


def _allowed_gain(short: Decimal, long: Decimal, count: int) -> int:
    """How many more bills the longer figure may fit, and the short one still be preferred.

    With enough digits, a figure also fits a large bill that is a cent or two off.
    """
    for_its_digits = min(max(places(long) - places(short) - 1, 0), count // _BY_CHANCE)
    return max(for_its_digits, int(places(long) > USUAL_PLACES))


def is_unlikely_by_chance(price: Decimal, quantity: Decimal) -> bool:
    """Whether the price is so short that one amount would seldom fit it by chance."""
    return abs(quantity).scaleb(-max(places(price), 2)) >= 2 * _HALF_CENT * _BY_CHANCE


def places(price: Decimal) -> int:
    return max(-int(price.normalize().as_tuple().exponent), 0)


def _stretches(spans: Iterable[Span], signed: bool) -> Iterator[tuple[int, Span]]:
    """Each run of prices that lie in the same spans, with the number of those."""
    steps: Counter[int] = Counter()
    for (low, high), count in Counter(spans).items():
        start = low if signed else max(low, 0)
        if start <= high:
            steps[start] += count
            steps[high + 1] -= count
    edges = sorted(steps)
    counts = accumulate(steps[edge] for edge in edges)
    for count, start, end in zip(counts, edges, edges[1:], strict=False):
        yield count, (start, end - 1)


def _shortest(stretch: Span) -> Decimal:
    """Of several that are as short, the one nearest to the middle."""
    low, high = stretch
    for kept in range(PLACES):
        step = 10 ** (PLACES - kept)
        steps = (low + high + step) // (2 * step)
        if low <= steps * step <= high:
            return Decimal(steps).scaleb(-kept)
    return Decimal((low + high) // 2).scaleb(-PLACES)
