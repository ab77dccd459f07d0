"""What an estimate leaves out, that a customer might take to be in it."""

from collections.abc import Iterator
from datetime import date

from bill_estimator.parsing.fields import parse_flag
from bill_estimator.phrases import Phrase, Wording, say
from bill_estimator.rating.eligibility.customer import PREMISES, answers_for
from bill_estimator.rating.estimate import Estimate, Service, is_blank
from bill_estimator.rating.notes import TAX_LEFT_OUT, WASTEWATER_LEFT_OUT, Notice
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import TAXABLE, Schedule

# The form's one tick box for sales tax is for these.
_USUALLY_TAXED = ("electric", "gas")


def omissions(estimate: Estimate, rates: Rates, sheet_date: date) -> Iterator[Notice]:
    """For an estimate that has no problem."""
    schedules = [rates.schedule(estimate.provider, each.code, sheet_date) for each in estimate.services]
    if tax := _tax_left_out(estimate, schedules, rates):
        yield Notice(TAX_LEFT_OUT, tax)
    is_rural = any(each.sheet.shares and each.sheet.areas == ("rural",) for each in schedules)
    is_bundled = rates.catalog.providers[estimate.provider].is_bundled  # an office's "rural" may have sewers
    if is_rural and is_bundled and all(each.utility != "wastewater" for each in schedules):
        text = say(
            "Wastewater is left off, as there is no rural rate for it. An address with a sewer pays it too."
        )
        yield Notice(WASTEWATER_LEFT_OUT, text)


def _tax_left_out(estimate: Estimate, schedules: list[Schedule], rates: Rates) -> Phrase | None:
    """Only a provider that starts some customers taxed is known to charge the tax at all."""
    taxed, untaxed = [], []
    for service, schedule in zip(estimate.services, schedules, strict=True):
        if _is_taxed(service):
            taxed.append(schedule)
        elif schedule.utility in _USUALLY_TAXED and _is_business(estimate, service, schedule, schedules):
            untaxed.append(schedule)
    if untaxed and taxed:
        return say(
            "Sales tax is included for {taxed}, but not for {untaxed}.",
            taxed=_names(taxed, untaxed),
            untaxed=_names(untaxed, taxed),
        )
    usual = rates.catalog.usual_rates.get(estimate.provider, {})
    if untaxed and any(each.taxed for each in usual.values()):
        return say("Sales tax is not included. A business may have to pay it.")
    return None


def _names(schedules: list[Schedule], others: list[Schedule]) -> Wording:
    """A utility that has a meter on each side is named by the meter."""
    split = {each.utility for each in others}
    return all_of(
        say("one {utility} meter ({code})", utility=say(each.utility), code=each.code)
        if each.utility in split
        else say(each.utility)
        for each in schedules
    )


def _is_business(estimate: Estimate, service: Service, schedule: Schedule, beside: list[Schedule]) -> bool:
    if kind := estimate.customer.kind:
        return kind not in ("home", "apartments")
    if premises := answers_for(estimate, service, schedule.catalog).get(PREMISES):
        return premises == "business"
    if schedule.advice.may_be_business:
        return all(each.sheet.customer != "home" for each in beside)
    return schedule.sheet.customer == "business"


def _is_taxed(service: Service) -> bool:
    typed = service.inputs.get(TAXABLE)
    return not is_blank(typed) and parse_flag(typed)
