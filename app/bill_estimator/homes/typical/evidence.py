"""Months of kWh or therms that the customer knows, pulling the others toward them.

Two months bear on each other as far as they are made of the same things. July's gas is hot water and
January's is mostly heat, so one says little about the other.
"""

from collections.abc import Mapping
from math import exp, log

from bill_estimator.homes.typical.model import Use
from bill_estimator.homes.typical.usage import Outlook, log_normal

# A month further from typical than this many spreads (an empty house, a leak, a slip) pulls no harder.
_MOST_SURPRISE = 3


def pulled(typical: Outlook, known: Mapping[int, float], use: Use) -> Outlook:
    """The normal distribution of the months' logarithms, given those that are known (January is 0)."""
    shifts = [0.0] * len(typical.months)
    covariance = typical.covariance
    for month, usage in sorted(known.items()):
        limit = _limit(typical, month, use)
        surprise = min(max(_log_ratio(typical, month, usage), -limit), limit) - shifts[month]
        shared = covariance[month]
        gains = [each / (shared[month] + _doubt(typical, month, use)) for each in shared]
        shifts = [shift + gain * surprise for shift, gain in zip(shifts, gains, strict=True)]
        covariance = [
            [each - gain * other for each, other in zip(row, shared, strict=True)]
            for row, gain in zip(covariance, gains, strict=True)
        ]
    months = [usage * exp(shift) for usage, shift in zip(typical.months, shifts, strict=True)]
    return log_normal(months, covariance, use)


def is_far_off(typical: Outlook, month: int, usage: float, use: Use) -> bool:
    beyond = abs(_log_ratio(typical, month, usage)) > _limit(typical, month, use)
    return beyond and abs(usage - typical.months[month]) > 2 * use.grain


def _log_ratio(typical: Outlook, month: int, usage: float) -> float:
    return log(max(usage / typical.months[month], 1e-9))


def _limit(typical: Outlook, month: int, use: Use) -> float:
    return _MOST_SURPRISE * float((typical.spread(month) ** 2 + _doubt(typical, month, use)) ** 0.5)


def _doubt(typical: Outlook, month: int, use: Use) -> float:
    """A small reading is mostly rounding, which says nothing of other months."""
    return (use.grain / typical.months[month]) ** 2
