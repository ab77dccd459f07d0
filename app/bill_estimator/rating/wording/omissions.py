"""What an estimate leaves out, that a customer might take to be in it."""

from collections.abc import Iterator
from datetime import date

from bill_estimator.parsing.fields import parse_flag
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import Estimate, Service, is_blank
from bill_estimator.rating.notes import TAX_LEFT_OUT, WASTEWATER_LEFT_OUT, Notice
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import TAXABLE, Schedule


def omissions(estimate: Estimate, rates: Rates, sheet_date: date) -> Iterator[Notice]:
    """For an estimate that has no problem."""
    schedules = [rates.schedule(estimate.provider, each.code, sheet_date) for each in estimate.services]
    untaxed, some_are_taxed = [], False
    for service, schedule in zip(estimate.services, schedules, strict=True):
        if _is_taxed(service):
            some_are_taxed = True
        elif _is_business(service, schedule, schedules):
            untaxed.append(schedule)
    if untaxed and some_are_taxed:
        utilities = all_of(say(schedule.utility) for schedule in untaxed)
        yield Notice(TAX_LEFT_OUT, say("Sales tax is not included for {utilities}.", utilities=utilities))
    elif untaxed:
        yield Notice(TAX_LEFT_OUT, say("Sales tax is not included. A business may have to pay it."))
    is_rural = any(each.sheet.shares and each.sheet.areas == ("rural",) for each in schedules)
    if is_rural and all(each.utility != "wastewater" for each in schedules):
        text = say(
            "Wastewater is left off, as there is no rural rate for it. An address with a sewer pays it too."
        )
        yield Notice(WASTEWATER_LEFT_OUT, text)


def _is_business(service: Service, schedule: Schedule, beside: list[Schedule]) -> bool:
    if schedule.advice.may_be_business:
        return "home" not in (*service.answers.values(), *(each.sheet.customer for each in beside))
    return schedule.sheet.customer == "business"


def _is_taxed(service: Service) -> bool:
    typed = service.inputs.get(TAXABLE)
    return not is_blank(typed) and parse_flag(typed)
