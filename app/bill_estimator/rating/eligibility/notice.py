"""The notice for a service that its schedule is not meant for: why, what fits, and what that would cost."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from decimal import Decimal

from bill_estimator.figures import added, measure, money
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.charges.service import price_service
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.applicant import Applicant, applicant_for
from bill_estimator.rating.eligibility.ranges import Misfit, is_too_high
from bill_estimator.rating.eligibility.size import Size, known_figure
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import ELIGIBILITY, Notice
from bill_estimator.rating.problems import Unratable
from bill_estimator.rating.wording.citations import title
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Schedule

__all__ = ["check_eligibility", "eligibility_notice", "known_figure", "none_open"]


def check_eligibility(work: Worksheet, rates: Rates, estimate: Estimate) -> None:
    applicant = applicant_for(work, rates, estimate)
    misfits = applicant.misfits()
    work.notices += [eligibility_notice(misfit, applicant, work) for misfit in misfits]
    if not misfits and work.schedule.advice.months_over:
        _warn_of_one_month_over(applicant.size, work)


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
    costs = [_cost(other, applicant.inputs_on(other), work) for other in fits]
    sure = [
        (other, cost)
        for other, cost in zip(fits, costs, strict=True)
        if not applicant.conditions(other) and not applicant.needs(other)
    ]
    if sure:
        best, cost = min(sure, key=lambda each: (each[1] is None, each[1] or 0))
        return _priced(joined([misfit.reason, say("{schedule} fits.", schedule=title(best))]), cost, work)
    gist = joined([misfit.reason, *_possible(fits, misfit, applicant)])
    return _priced(gist, costs[0] if len(fits) == 1 else None, work)


def none_open() -> Phrase:
    return say("No schedule is open to this customer, so please ask the utility's office.")


def _possible(fits: list[Schedule], misfit: Misfit, applicant: Applicant) -> Iterator[Phrase]:
    if unpriced := [title(each) for each in fits if not applicant.conditions(each)]:
        yield say("{schedule} may fit.", schedule=_either(unpriced))
    for other in fits:
        if conditions := applicant.conditions(other):
            yield say("{schedule} fits, but only if {this}.", schedule=title(other), this=all_of(conditions))
    if fits:
        return
    if misfit.only_if:
        yield none_open()
    elif nearest := [title(each) for each in applicant.schedules(misfit.instead)]:
        # On a boundary that no sheet claims, such as exactly 4,000 therms, the utility has to choose.
        yield say("Ask the utility whether {schedules} applies.", schedules=_either(nearest))


def _either(titles: list[Phrase]) -> Phrase:
    *first, last = titles
    return say("{first} or {last}", first=tuple(first), last=last) if first else last


def _priced(gist: Phrase, cost: Decimal | None, work: Worksheet) -> Notice:
    if cost is None:
        return Notice(ELIGIBILITY, gist)
    text = say("The service would then cost {cost} this month.", cost=money(cost))
    own = _cost(work.schedule, work.service.inputs, work)
    return Notice(ELIGIBILITY, joined([gist, text]), gist, None if own is None else added([cost, -own]))


def _cost(schedule: Schedule, inputs: Mapping[str, object], work: Worksheet) -> Decimal | None:
    """The month on `schedule`, tried out apart from the bill. None where something is not known."""
    if schedule.advice.incomparable:
        return None
    service = replace(work.service, inputs=inputs)
    try:
        return price_service(
            schedule, service, work.current.apart(), work.bill_date, work.codes_beside, work.sheet_date
        ).subtotal
    except Unratable:
        return None
