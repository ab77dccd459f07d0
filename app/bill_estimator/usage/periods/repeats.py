"""Putting readings in order, and counting each only once."""

from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import us_date
from bill_estimator.tables.messages import counted
from bill_estimator.usage.job import Job
from bill_estimator.usage.series import Grain, Reading
from bill_estimator.usage.zone import day_of

# More disagreement than one reading in this many is not a slip: it is two meters, or misread times.
_TOLERATED = 100
_FEWEST = 3  # readings, among which one disagreement is still taken for a slip


def distinct(readings: Sequence[Reading], grain: Grain, job: Job) -> list[Reading]:
    """Oldest first. An actual reading replaces an estimate, and nothing else is preferred to another."""
    if all(before.end <= after.start for before, after in pairwise(readings)):
        return list(readings)
    kept: list[Reading] = []
    disputes: list[tuple[Reading, Reading]] = []
    repeats = replaced = 0
    for reading in job.each(sorted(readings, key=attrgetter("start", "end", "estimated"))):
        last = kept[-1] if kept else None
        if last is None or reading.start >= last.end:
            kept.append(reading)
        elif reading[:3] == last[:3]:
            repeats += 1
        elif reading[:2] == last[:2] and reading.estimated and not last.estimated:
            replaced += 1
        elif grain == "bills" and reading[:2] != last[:2]:
            kept.append(reading)
        else:
            disputes.append((last, reading))
    if repeats:
        job.notice("repeat", f"Exact repeats are counted once: {counted(repeats, 'reading')} left out.")
    if replaced:
        job.notice("repeat", f"Actual readings replace {counted(replaced, 'estimate')} for the same times.")
    return _without(disputes, kept, job) if disputes else kept


def _without(disputes: list[tuple[Reading, Reading]], kept: list[Reading], job: Job) -> list[Reading]:
    one, other = disputes[0]
    day = us_date(day_of(other.start, job.zone))
    lines = " and ".join(str(line) for line in sorted({one.line, other.line}))
    if len(disputes) > max(1, len(kept) // _TOLERATED) or len(kept) < _FEWEST:
        raise Refused(
            f"{job.prefix}Two readings for the same time on {day} disagree (line {lines}). "
            "Remove the wrong one, or add a Meter column if they are from different meters."
        )
    job.notice(
        "conflict",
        f"Readings for the same time disagree in {counted(len(disputes), 'place')}, the first on {day} "
        f"(line {lines}). They are left out, as gaps.",
    )
    disputed = {first for first, _ in disputes}
    return [reading for reading in kept if reading not in disputed]
