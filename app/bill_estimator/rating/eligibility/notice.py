"""The notice for a service that its schedule is not meant for: why, what fits, and what that would cost."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from bill_estimator.figures import added, measure, money
from bill_estimator.parsing.dates import days_in_month
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.charges.service import price_lines
from bill_estimator.rating.charges.worksheet import Worksheet, subtotal
from bill_estimator.rating.eligibility.applicant import Applicant
from bill_estimator.rating.eligibility.ranges import Misfit, is_too_high, is_too_low
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.inputs.values import read_inputs
from bill_estimator.rating.notes import ELIGIBILITY, Notice
from bill_estimator.rating.problems import Unratable
from bill_estimator.rating.wording.citations import title
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.book import Limit
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

__all__ = ["broken_limits", "check_eligibility", "eligibility_notice", "known_figure"]


def check_eligibility(work: Worksheet, rates: Rates, estimate: Estimate | None = None) -> None:
    size = Size(work.schedule.catalog, work.values, work.bill_date, work.service.year)
    applicant = Applicant(rates, work.schedule, size, work.sheet_date, work.codes_beside)
    misfits = applicant.misfits()
    work.notices += [eligibility_notice(misfit, applicant, work) for misfit in misfits]
    if not misfits and work.schedule.advice.months_over:
        _warn_of_one_month_over(size, work)


def broken_limits(schedule: Schedule, values: Mapping[str, object], day: date) -> list[Limit]:
    """The book's limits that one month's figures break, taken alone. `Applicant` judges the customer."""
    broken = []
    for limit in schedule.limits:
        figure, daily = known_figure(limit.of, values, schedule.catalog), values.get(limit.at_most_daily)
        if figure is not None and (
            is_too_low(limit, figure)
            or is_too_high(limit, figure)
            or (isinstance(daily, Decimal) and figure > daily * days_in_month(day))
        ):
            broken.append(limit)
    return broken


def _warn_of_one_month_over(size: Size, work: Worksheet) -> None:
    for limit in work.schedule.limits:
        if (figure := size.greatest(limit.of)) is not None and is_too_high(limit, figure):
            text = say(
                "{label} reaches {size}, which is outside the schedule's range. It cannot stay that high.",
                label=say(work.label(limit.of)),
                size=measure(figure, work.schedule.units.get(limit.of, "")),
            )
            work.notify("note", text)


def eligibility_notice(misfit: Misfit, applicant: Applicant, work: Worksheet) -> Notice:
    if misfit.rider:
        inputs = {
            name: value
            for name, value in work.service.inputs.items()
            if name not in misfit.rider.sheet.inputs
        }
        gist = joined([misfit.reason, say("So the rider would not apply.")])
        return _priced(gist, _cost(work.schedule, inputs, work), work)
    fits = applicant.fits(misfit)
    if misfit.is_excess and fits:
        rest = say(
            "The rest is a second service: {schedules}.", schedules=_either([title(each) for each in fits])
        )
        return Notice(ELIGIBILITY, joined([misfit.reason, rest]))
    if not fits:
        return Notice(ELIGIBILITY, joined([misfit.reason, *_nearest(misfit, applicant)]))
    costs = [_cost(other, applicant.inputs_on(other), work) for other in fits]
    # The cost comes last, so it goes with the last schedule named: the cheapest that can be priced.
    ranked = sorted(zip(fits, costs, strict=True), key=lambda each: (each[1] is not None, -(each[1] or 0)))
    gist = joined([misfit.reason, *(_fit(other, applicant) for other, _ in ranked)])
    return _priced(gist, ranked[-1][1], work)


def _either(titles: list[Phrase]) -> Phrase:
    first, *rest = titles
    return say("{first} or {last}", first=first, last=_either(rest)) if rest else first


def _fit(other: Schedule, applicant: Applicant) -> Phrase:
    if conditions := applicant.conditions(other):
        return say("{schedule} fits, but only if {this}.", schedule=title(other), this=all_of(conditions))
    if applicant.needs(other):
        return say("{schedule} may fit.", schedule=title(other))
    return say("{schedule} fits.", schedule=title(other))


def _nearest(misfit: Misfit, applicant: Applicant) -> list[Phrase]:
    """On a boundary that no sheet claims, such as exactly 4,000 therms, the utility has to choose."""
    others = [title(each) for each in applicant.schedules(misfit.instead)]
    return [say("Ask the utility whether {schedules} applies.", schedules=_either(others))] if others else []


def _priced(gist: Phrase, cost: Decimal | None, work: Worksheet) -> Notice:
    if cost is None:
        return Notice(ELIGIBILITY, gist)
    text = say("The service would then cost {cost} this month.", cost=money(cost))
    own = _cost(work.schedule, work.service.inputs, work)
    return Notice(ELIGIBILITY, joined([gist, text]), gist, None if own is None else added([cost, -own]))


def _cost(schedule: Schedule, inputs: Mapping[str, object], work: Worksheet) -> Decimal | None:
    """The month on `schedule`, tried out apart from the bill. None where something is not known."""
    try:
        values = read_inputs(schedule, inputs)
        trial = Worksheet(
            schedule,
            values,
            work.bill_date,
            work.sheet_date,
            work.current.apart(),
            work.codes_beside,
            work.service,
        )
        return subtotal([line for line in price_lines(trial) if not line.one_time])
    except Unratable:
        return None
