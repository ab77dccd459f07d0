"""Tap sizes and meter readings."""

import re
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import EXACT

_FRACTIONS = {"¾": " 3/4", "½": " 1/2"}
_DECIMALS = {".25": "1/4", ".5": "1/2", ".75": "3/4"}


def tap_size(text: str) -> str:
    """The rate sheets' spelling of a size: `1 1/2"`, `1½` and `1.5 in` are all `1-1/2`."""
    for sign, spelled in _FRACTIONS.items():
        text = text.replace(sign, spelled)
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
