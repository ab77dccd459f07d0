"""Rounding, and how figures are written. Nothing here depends on the PC's locale."""

from collections.abc import Iterable
from decimal import Decimal
from functools import reduce

from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, say, verbatim

ZERO = Decimal(0)
NO_CENTS = Decimal("0.00")

_STEPS = [Decimal(1).scaleb(-places) for places in range(12)]


def rounded(value: Decimal, places: int) -> Decimal:
    """Halves go away from zero, and there is no minus zero."""
    result = EXACT.quantize(value, _STEPS[places])
    return result if result else result.copy_abs()


def cents(value: Decimal) -> Decimal:
    return EXACT.quantize(value, NO_CENTS) or NO_CENTS


def added(amounts: Iterable[Decimal | None]) -> Decimal:
    """The sum of the amounts that are set."""
    return reduce(EXACT.add, filter(None, amounts), NO_CENTS)


def all_added(amounts: Iterable[Decimal | None]) -> Decimal | None:
    """None if any of them is not set."""
    total = NO_CENTS
    for amount in amounts:
        if amount is None:
            return None
        total = EXACT.add(total, amount)
    return total


def plain(value: Decimal) -> str:
    """`1200.5`: for files, so with no commas, exponent or trailing zeros."""
    return f"{value.normalize(EXACT):f}"


def number(value: Decimal) -> str:
    """`1,200.5`."""
    return f"{value.normalize(EXACT):,f}".replace("-", "−")


def money(value: Decimal) -> str:
    """`$1,200.50`, or a rate to all its places: `$0.04743`."""
    trimmed = value.copy_abs().normalize(EXACT)
    digits = f"{trimmed:,f}" if int(trimmed.as_tuple().exponent) < -2 else f"{trimmed:,.2f}"
    return f"{'−' if value < 0 else ''}${digits}"


def dollars(value: Decimal) -> str:
    """`$290`, where cents would claim more than is known."""
    return money(rounded(value, 0)).removesuffix(".00")


def signed_money(value: Decimal) -> str:
    return f"+{money(value)}" if value > 0 else money(value)


def singular(unit: str) -> str:
    return unit.removesuffix("s")


def measure(value: Decimal, unit: str) -> Phrase:
    """A figure with its unit: `1,200 kWh`, `1 meter`, `85%`, `$0.095 per kWh`."""
    if unit.startswith("$/"):
        return say("{price} per {unit}", price=money(value), unit=say(unit[2:]))
    if unit in ("$", "%", ""):
        return verbatim(money(value) if unit == "$" else number(value) + unit)
    return say("{figure} {unit}", figure=number(value), unit=say(singular(unit) if value == 1 else unit))
