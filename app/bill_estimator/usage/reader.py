"""A customer's usage file, of any kind, as meters and notices."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import localcontext
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.tariff.rates import Rates
from bill_estimator.usage.formats.files import Part, Unreadable, Xml, parts_of
from bill_estimator.usage.job import Job, NoUsage, never_falling
from bill_estimator.usage.limits import Allowance
from bill_estimator.usage.model import Answers, Question, Usage
from bill_estimator.usage.periods.meters import meters_of
from bill_estimator.usage.series import Series
from bill_estimator.usage.table.tables import sheet_series
from bill_estimator.usage.units import answered_unit

_UNANSWERED = Answers()


def read_usage(
    path: Path, rates: Rates, answers: Answers = _UNANSWERED, progress: Callable[[float], None] | None = None
) -> Usage:
    """`progress` is given a share from 0 to 1 that never falls, and may raise `Cancelled`.

    No message names the file or quotes from it, since either could give away whose it is.
    """
    job = Job(answers, never_falling(progress))
    job.report(0)
    try:
        with localcontext(EXACT):
            found = _series_in(parts_of(path, Allowance(), job.part(0, 0.3)), job.part(0.3, 0.8))
            _check_unit(found, job)
            meters = meters_of(found, rates, job.part(0.8, 1))
    except MemoryError:
        raise Refused("This PC has too little memory free to read the file.") from None
    if answers.utility and all(meter.utility != answers.utility for meter in meters):
        raise Refused(f"The usage is {meters[0].utility}, not {answers.utility}.")
    job.report(1)
    return Usage(meters, tuple(job.notices))


def _check_unit(found: Sequence[Series], job: Job) -> None:
    unit = answered_unit(job)
    if unit and all(series.unit not in (None, unit) for series in found):
        job.notice("unit", "The file states its own unit, which is used in place of the one given.")


def _series_in(parts: Sequence[Part], job: Job) -> list[Series]:
    found: list[Series] = []
    passed_over = []
    for part, step in job.shares(parts):
        place = f"{part.place}: " if part.place else ""
        try:
            found += [replace(series, place=place + series.place) for series in _part_series(part, step)]
        except NoUsage as refusal:
            passed_over.append(f"{place}{refusal}")
        except Question:
            raise
        except Refused as refusal:
            raise Refused(f"{place}{refusal}") from None
    if not found:
        raise NoUsage(" ".join(passed_over[:3]))
    for text in passed_over:
        job.notice("left_out", text)
    return found


def _part_series(part: Part, job: Job) -> list[Series]:
    if isinstance(part, Unreadable):
        raise NoUsage(part.cause)
    if isinstance(part, Xml):
        from bill_estimator.usage.green_button.links import green_button_series

        return green_button_series(part.data, job)
    if part.hidden:
        raise NoUsage("It is hidden.")
    return sheet_series(part.rows, job, part.separator)
