"""A customer's usage file, of any kind, as meters and notices."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal, localcontext
from pathlib import Path
from zoneinfo import ZoneInfo

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import add_months
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.parsing.text import quoted
from bill_estimator.tables.formats.files import TOO_LITTLE_MEMORY, Part, Unreadable, Xml, parts_of
from bill_estimator.tables.headings import ROLES
from bill_estimator.tables.limits import Allowance
from bill_estimator.tables.progress import never_falling, without_collecting
from bill_estimator.tables.questions import Question
from bill_estimator.tables.roles import UNUSED, column_name, role_and_name
from bill_estimator.tariff.rates import CARRY_FORWARD_MONTHS, Rates
from bill_estimator.usage.green_button.meter_readings import green_button_series
from bill_estimator.usage.job import Job, NoUsage
from bill_estimator.usage.model import Answers, SeenTable, Usage
from bill_estimator.usage.periods.billed_units import answered_unit
from bill_estimator.usage.periods.meters import meters_of
from bill_estimator.usage.series import Series
from bill_estimator.usage.table.tables import tab_series
from bill_estimator.usage.table.unlabelled_flows import Found, sorted_out

_UNANSWERED = Answers()


def read_usage(
    path: Path,
    rates: Rates,
    answers: Answers = _UNANSWERED,
    progress: Callable[[float], None] | None = None,
    tables: list[SeenTable] | None = None,
) -> Usage:
    """`progress` is given a share from 0 to 1 that never falls, and may raise `Cancelled`.

    `tables`, an empty list, is filled with what was made of each table, even when the file is refused.
    A message may name a heading, a tab or a unit, but not the file or a cell, which could say whose it is.
    """
    factor = _office_factor(rates, answers.bill_date)
    zone = ZoneInfo(rates.catalog.providers[answers.provider].time_zone)
    water_unit = rates.water_unit(answers.provider, answers.bill_date)
    job = Job(never_falling(progress), answers, zone, water_unit, factor, [] if tables is None else tables)
    job.report(0)
    try:
        with localcontext(EXACT), without_collecting():
            found = _series_in(parts_of(path, Allowance(), job.part(0, 0.25)), job.part(0.25, 0.8))
            _check_unit(found, job)
            meters = meters_of(found, rates, job.part(0.8, 1))
    except MemoryError:
        raise Refused(TOO_LITTLE_MEMORY) from None
    if answers.utility and all(meter.utility != answers.utility for meter in meters):
        raise Refused(f"The usage is {meters[0].utility}, not {answers.utility}.")
    job.report(1)
    return Usage(meters, tuple(job.notices))


def _office_factor(rates: Rates, day: date) -> tuple[date, Decimal] | None:
    """It is carried forward no further than any other current charge."""
    since = add_months(day, -CARRY_FORWARD_MONTHS)
    months = [
        month for month in rates.stored if since <= month <= day and rates.stored[month].get("heat_factor")
    ]
    return (max(months), rates.stored[max(months)]["heat_factor"]) if months else None


def _check_unit(found: Sequence[Series], job: Job) -> None:
    unit = answered_unit(job)
    if unit and all(series.unit not in (None, unit) for series in found):
        job.notice("unit", "The file states its own unit, which is used in place of the one given.")


def _series_in(parts: Sequence[Part], job: Job) -> list[Series]:
    feeds: list[Series] = []
    found: list[Found] = []
    troubles: list[tuple[str, Refused]] = []
    for part, step in job.part(0, 0.95).shares(parts):
        known = len(job.tables)
        try:
            if isinstance(part, Xml):
                feeds += _feed_series(part, step)
            elif isinstance(part, Unreadable) or part.hidden:
                raise NoUsage(part.cause if isinstance(part, Unreadable) else "It is hidden.")
            else:
                found += tab_series(part, step)
        except Refused as refusal:
            troubles.append((part.place, refusal))
        troubles += [(table.place, table.trouble) for table in job.tables[known:] if table.trouble]
    _check_roles(job)
    _report(troubles, bool(feeds or found), job)
    series = [*feeds, *sorted_out(found, job.part(0.95, 1))]
    _name_unused(job)
    return series


def _feed_series(part: Xml, job: Job) -> list[Series]:
    return [replace(series, place=part.place) for series in green_button_series(part.data, job)]


def _check_roles(job: Job) -> None:
    for answer in job.answers.roles:
        if answer not in job.heeded:
            role_and_name(answer, ROLES)
            raise Refused(f"The file has no column for {quoted(answer)}. Give a heading or a letter.")


def _report(troubles: Sequence[tuple[str, Refused]], has_usage: bool, job: Job) -> None:
    """A part that only holds no usage is passed over, and named. Any other trouble stops the reading."""
    for place, trouble in troubles:
        text = f"{place}: {str(trouble).removeprefix(f'{place}: ')}" if place else str(trouble)
        if isinstance(trouble, Question):
            raise Question(trouble.field, text, trouble.options)
        if not isinstance(trouble, NoUsage):
            raise Refused(text)
    if not has_usage:
        raise NoUsage(" ".join(f"{place}: {why}" if place else str(why) for place, why in troubles[:3]))
    for place, trouble in troubles:
        job.notice("left_out", f"{place} is left out. {trouble}")


def _name_unused(job: Job) -> None:
    used = [table for table in job.tables if not table.trouble]
    by_names: dict[str, list[SeenTable]] = {}
    for table in used:
        unused = [each for each in table.columns if each.role == UNUSED and each.index in table.with_figures]
        names = ", ".join(column_name(each.index, each.heading) for each in unused)
        by_names.setdefault(names, []).append(table)
    for names, tables in by_names.items():
        for place in [""] if tables == used else [f"{table.place}: " for table in tables]:
            if names:
                job.notice("left_out", f"{place}These columns of figures are not used: {names}.")
