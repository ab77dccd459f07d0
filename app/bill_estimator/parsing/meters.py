"""Tap sizes and meter readings."""

import re
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import EXACT

_SIGNS = {"1/4": "¼", "3/8": "⅜", "1/2": "½", "5/8": "⅝", "3/4": "¾"}
_DECIMALS = {".25": "1/4", ".375": "3/8", ".5": "1/2", ".625": "5/8", ".75": "3/4"}
_SIZE = r"(?:[1-9][0-9]?-)?[1-9]/[1-9][0-9]?|[1-9][0-9]?"


def tap_size(text: str) -> str:
    """The rate sheets' spelling of a size: `1 1/2"`, `1½` and `1.5 in` are all `1-1/2`."""
    return "x".join(map(_size, re.split("[xX×]", text)))


def is_tap_size(text: str) -> bool:
    """Whether it is a size as the rate sheets spell one: `5/8`, `1-1/2` or `5/8x3/4`."""
    return bool(re.fullmatch(rf"({_SIZE})(x({_SIZE}))?", text))


def tap_label(size: str) -> str:
    """`1½″` for `1-1/2`."""
    signed = re.sub(r"-?([0-9]+/[0-9]+)", lambda found: _SIGNS.get(found[1], found[0]), size)
    return f"{signed.replace('x', ' × ')}″"


def _size(text: str) -> str:
    for spelled, sign in _SIGNS.items():
        text = text.replace(sign, f" {spelled}")
    text = re.sub(r"""(["”″]|''|inch(es)?|in\.?)$""", "", text.strip().lower()).strip()
    if match := re.fullmatch(r"([0-9]*)(\.[0-9]*?)0*", text):
        whole, fraction = match.groups()
        text = f"{whole.lstrip('0')} {'' if fraction == '.' else _DECIMALS.get(fraction, fraction)}"
    return re.sub(r"[ -]+", "-", text.strip())


def usage_between(previous: Decimal, present: Decimal, multiplier: Decimal, dials: int | None) -> Decimal:
    """What passed the meter between two readings.

    A lower present reading is more often a slip than a rollover, so it needs the number of dials.
    """
    turned = present - previous
    if dials is not None and max(previous, present) >= 10**dials:
        raise Refused(f"A meter with {dials} dials cannot read {max(previous, present):,f}.")
    if turned < 0:
        if dials is None:
            raise Refused("The present reading is lower. If the meter rolled over, give its number of dials.")
        turned += 10**dials
    return EXACT.multiply(turned, multiplier)
