"""Finding several prices from the amounts that hold them."""

from decimal import Decimal
from random import Random

import pytest

from bill_estimator.checking.implied.equations import Equation, solve
from bill_estimator.figures import cents

PRICES = tuple(map(Decimal, ("0.1425", "0.096", "11.4")))


def equations(prices, count, seed=0, besides="0"):
    chance, made = Random(seed), []
    for _ in range(count):
        quantities = tuple(Decimal(chance.randint(300, 9000)) for _ in prices)
        others = tuple(Decimal(besides) * quantity for quantity in quantities)
        amount = sum(map(cents, map(Decimal.fma, quantities, prices, others)))
        made.append(Equation(amount, quantities, others))
    return made


def solved(made, signed=False):
    size = len(made[0].quantities)
    return solve(made, size, [signed] * size)


def off(equation, amount):
    return equation._replace(amount=equation.amount + Decimal(amount))


@pytest.mark.parametrize("size", [2, 3])
def test_it_takes_one_bill_more_than_there_are_prices(size):
    prices = PRICES[:size]
    assert [solved(equations(prices, count)) for count in (size - 1, size, size + 1)] == [None, None, prices]


def test_one_price_takes_one_bill():
    assert solved(equations(PRICES[:1], 1)) == PRICES[:1]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("size", "count", "odd"), [(2, 4, 1), (3, 5, 1), (2, 9, 4), (3, 21, 8), (3, 400, 120)]
)
def test_odd_bills_have_no_say_while_most_agree(size, count, odd, seed):
    made, chance = equations(PRICES[:size], count, seed), Random(seed)
    for at in chance.sample(range(count), odd):
        made[at] = off(made[at], chance.choice([-1, 1]) * chance.randint(3, 900))
    assert solved(made) == PRICES[:size]


def test_what_is_known_besides_is_rounded_with_its_line():
    assert solved(equations(PRICES, 9, besides="0.05003")) == PRICES


def test_prices_of_six_places_are_found():
    prices = (Decimal("0.142537"), Decimal("0.096011"))
    assert solved(equations(prices, 60)) == prices


@pytest.mark.parametrize("prices", [("-0.031", "0.8"), ("0.8", "-0.031")])
def test_a_price_is_negative_only_where_it_may_be(prices):
    prices = tuple(map(Decimal, prices))
    made = equations(prices, 9)
    assert solved(made, signed=True) == prices
    assert min(solved(made) or [0]) >= 0


def test_a_price_may_be_zero():
    prices = (Decimal(0), Decimal("0.096"))
    assert solved(equations(prices, 9)) == prices


@pytest.mark.parametrize("times", [0, 3])
def test_quantities_that_keep_in_step_tell_no_price_apart(times):
    made = [
        Equation(Decimal(size), (Decimal(size), Decimal(size * times)), (Decimal(0),) * 2)
        for size in range(9, 20)
    ]
    assert solved(made) is None


def test_an_absurd_price_is_not_given():
    assert solved(equations((Decimal(10**10), Decimal(1)), 9)) is None


def test_a_sum_of_lines_may_miss_by_half_a_cent_for_each_line_and_no_more():
    def holds(amount, lines):
        return Equation(Decimal(amount), (Decimal(10),), (Decimal(0),)).holds([Decimal("0.1")], lines)

    assert [holds(amount, 2) for amount in ("0.98", "0.99", "1.01", "1.02")] == [False, True, True, False]
    assert [holds(amount, 1) for amount in ("0.99", "1.00", "1.01")] == [False, True, False]


def test_a_sum_is_found_beside_another_price_though_its_lines_were_rounded_apart():
    chance, made = Random(1), []
    parts = tuple(map(Decimal, ("0.8126", "0.0213")))
    for _ in range(30):
        therms, demand = Decimal(chance.randint(300, 9000)), Decimal(chance.randint(10, 200))
        amount = sum(cents(therms * part) for part in parts) + cents(demand * Decimal("9.65"))
        made.append(Equation(amount, (therms, demand), (Decimal(0),) * 2))
    assert solve(made, 3, [False, False]) == (sum(parts), Decimal("9.65"))
