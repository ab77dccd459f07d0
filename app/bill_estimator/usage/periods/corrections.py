"""Bills below zero, which cancel or correct the bills before them."""

from collections.abc import Sequence

from bill_estimator.figures import ZERO
from bill_estimator.tables.bill_months import SLACK
from bill_estimator.usage.job import Job
from bill_estimator.usage.series import Reading
from bill_estimator.usage.zone import DAY

_NEAR = SLACK * DAY
_MOST_COMPARED = 1_000_000  # pairs of bills. No meter's history comes near it


def corrected(bills: Sequence[Reading], job: Job, *, may_be_net: bool) -> tuple[list[Reading], set[int]]:
    """The bills that stand, and the lines whose demand and exports no longer do.

    Where usage `may_be_net` of generation, a negative bill with days of its own is no correction.
    """
    kept, void = list(bills), set[int]()
    negatives = [bill for bill in bills if bill.value < 0]
    if len(negatives) * len(bills) > _MOST_COMPARED:
        return kept, void
    for negative in negatives:
        if negative in kept:
            void |= _cancel(negative, kept, job) or _correct(negative, kept, may_be_net, job)
    return kept, void


def _cancel(negative: Reading, bills: list[Reading], job: Job) -> set[int]:
    """A bill for the same days and the same usage goes, and so does its cancellation."""
    opposite = negative.start, negative.end, -negative.value
    if not (cancelled := next((bill for bill in bills if bill[:3] == opposite), None)):
        return set()
    bills.remove(cancelled)
    bills.remove(negative)
    job.notice(
        "correction", f"Line {negative.line} cancels the bill on line {cancelled.line}. Neither is counted."
    )
    return {negative.line, cancelled.line}


def _correct(negative: Reading, bills: list[Reading], may_be_net: bool, job: Job) -> set[int]:
    """It becomes one period with the bills that it overlaps, or else with the one that it follows."""
    others = [bill for bill in bills if bill.value > 0]
    joined = [
        bill for bill in others if min(bill.end, negative.end) - max(bill.start, negative.start) > _NEAR
    ]
    if not joined and not may_be_net:
        joined = [bill for bill in others if abs(negative.start - bill.end) <= _NEAR]
    # A download that is there twice must not correct twice.
    parts = list({bill[:3]: bill for bill in (*joined, negative)}.values())
    total = sum((bill.value for bill in parts), ZERO)
    if total < 0:
        return set()
    start, end = min(bill.start for bill in parts), max(bill.end for bill in parts)
    gone = {bill[:3] for bill in parts}
    bills[:] = [bill for bill in bills if bill[:3] not in gone]
    bills.append(parts[0]._replace(start=start, end=end, value=total))
    text = f"Line {negative.line} is below zero, and is taken as correcting line {parts[0].line}."
    job.notice("correction", f"{text} They are counted as one bill.")
    return {negative.line}
