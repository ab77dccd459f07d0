"""Prices from amounts that hold one of them or several, such as a bill's three time-of-use lines."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import product
from math import comb
from random import Random
from typing import NamedTuple

from bill_estimator.checking.implied.best_price import USUAL_PLACES, best_price, places, span
from bill_estimator.figures import ZERO, cents, rounded

_SAMPLE = 80  # bills, where several prices are sought
_TRIES = 60
_HALF_CENT = Decimal("0.005")
_NEAR = 0.05  # dollars: within this of the first guess, a bill takes part in the second


class Equation(NamedTuple):
    """`amount` is the sum, over the prices sought, of quantity × price + what is known besides."""

    amount: Decimal
    quantities: tuple[Decimal, ...]
    besides: tuple[Decimal, ...]

    def holds(self, prices: Sequence[Decimal], lines: int) -> bool:
        """With more `lines` than prices, a price is a sum, and how its lines were rounded is not known."""
        exact = map(Decimal.fma, self.quantities, prices, self.besides)
        if lines == len(prices):
            return sum(map(cents, exact)) == self.amount
        return abs(sum(exact) - self.amount) <= lines * _HALF_CENT


def solve(equations: Sequence[Equation], lines: int, signed: Sequence[bool]) -> tuple[Decimal, ...] | None:
    """The prices that make the most equations hold, and the shortest such. `signed` ones may be negative."""
    if len(signed) == 1:
        return _completed(equations, (), lines, signed[0])
    sample = equations[:: len(equations) // _SAMPLE + 1]
    guess = _guess(sample) if len(sample) > len(signed) else None
    if guess is None:
        return None
    found = [
        prices
        for first in product(*map(_roundings, guess[:-1], signed))
        if (prices := _completed(sample, first, lines, signed[-1]))
    ]

    def score(prices: tuple[Decimal, ...]) -> tuple[int, int]:
        return sum(each.holds(prices, lines) for each in sample), -sum(map(places, prices))

    best = max(found, key=score, default=None)
    return best and _completed(equations, best[:-1], lines, signed[-1])


def _completed(
    equations: Sequence[Equation], first: tuple[Decimal, ...], lines: int, signed: bool
) -> tuple[Decimal, ...] | None:
    """With all the prices but the last one given."""
    exact, spans = lines == len(first) + 1, []
    for amount, quantities, besides in equations:
        known = list(map(Decimal.fma, quantities, first, besides))
        if exact:
            spans.append(span(amount - sum(map(cents, known), ZERO), quantities[-1], besides[-1]))
        else:
            spans.append(span(amount, quantities[-1], sum(known, besides[-1]), lines))
    last = best_price(spans, signed=signed)
    return None if last is None else (*first, last)


def _roundings(guess: float, signed: bool) -> Iterator[Decimal]:
    if abs(guess) < 1e9:
        each = dict.fromkeys(rounded(Decimal(guess), kept) for kept in range(USUAL_PLACES + 1))
        yield from (price for price in each if signed or price >= 0)


def _guess(equations: Sequence[Equation]) -> list[float] | None:
    """Rough prices that odd bills cannot sway.

    Many small sets of bills are solved, and the solution that most bills lie near is refined by least
    squares. It is worked in floats, so whatever is taken from it is then tested in exact figures.
    """
    rows = [[*map(float, each.quantities), float(each.amount - sum(each.besides))] for each in equations]
    size, chance = len(rows[0]) - 1, Random(0)
    half = max(len(rows) // 2, size)

    def misses(prices: list[float]) -> list[float]:
        return [abs(sum(map(float.__mul__, row, prices)) - row[-1]) for row in rows]

    tries = (_least_squares(chance.sample(rows, size)) for _ in range(min(_TRIES, 5 * comb(len(rows), size))))
    best = min(filter(None, tries), key=lambda prices: sorted(misses(prices))[half], default=None)
    for _ in range(2):
        if best:
            near = max(sorted(misses(best))[half], _NEAR)
            best = _least_squares([row for row, miss in zip(rows, misses(best), strict=True) if miss <= near])
    return best


def _least_squares(rows: Sequence[Sequence[float]]) -> list[float] | None:
    """Each row ends with its amount. None where the quantities are proportional, so no price shows."""
    size = len(rows[0]) - 1
    table = [[sum(row[i] * row[j] for row in rows) for j in range(size + 1)] for i in range(size)]
    scales = [table[i][i] for i in range(size)]
    for i in range(size):
        if table[i][i] <= scales[i] * 1e-10:
            return None
        pivot = table[i] = [value / table[i][i] for value in table[i]]
        for other in set(range(size)) - {i}:
            times = table[other][i]
            table[other] = [value - times * each for value, each in zip(table[other], pivot, strict=True)]
    return [row[-1] for row in table]
