"""A home's other water bills, once one is known.

Homes of one size differ far more in their water than one home's bills do, so a known bill replaces the
description. The work is done on a scale that copes with zero: the logarithm of the ccf plus a small offset.
"""

from collections.abc import Mapping, Sequence
from math import exp, log, sqrt
from statistics import fmean

from bill_estimator.homes.typical.model import OwnBills
from bill_estimator.homes.typical.periods import Period
from bill_estimator.homes.typical.usage import Outlook


def from_own_bills(
    described: Outlook, known: Mapping[int, float], own: OwnBills, periods: Sequence[Period]
) -> Outlook:
    """`known` has at least one bill's ccf, by month (January is 0)."""
    usual, indoors = log(own.usual + own.offset), log(described.months[0] + own.offset)
    given = {month: log(min(ccf, own.most) + own.offset) for month, ccf in known.items()}
    trust = len(given) * own.trust / (1 + (len(given) - 1) * own.trust)
    shared = trust / len(given)  # what is still unknown of the home's level, where one bill's own stray is 1
    narrowing = sqrt((1 + shared) / (1 + own.trust))
    level = fmean(given.values())
    below, above = (narrowing * (start + slope * level) for start, slope in (own.below, own.above))
    watering = [fmean(own.watering, days) for days in periods]

    def carried_to(at: int) -> float:
        """What a summer bill has above the described use may be watering, which cooler months lack."""
        return fmean(
            each - max(watering[month] - watering[at], 0) * max(each - indoors, 0)
            for month, each in given.items()
        )

    def ccf(at: int, seen: float, distance: float) -> float:
        whole_month = max(exp(usual + trust * (seen - usual) + distance) - own.offset, 0)
        return whole_month * described.months[at] / described.months[0]

    carried = list(enumerate(map(carried_to, range(len(periods)))))
    return Outlook(
        months=[ccf(at, seen, 0) for at, seen in carried],
        low=[ccf(at, seen, -below) for at, seen in carried],
        high=[ccf(at, level, above) for at, _ in carried],  # there may be no lawn
        covariance=[[shared + (one == other) for other, _ in carried] for one, _ in carried],
    )
