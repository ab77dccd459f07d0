"""What the rest of an estimate says about the customer on one of its services."""

from collections.abc import Mapping

from bill_estimator.figures import ZERO
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.same_meter import same_meter
from bill_estimator.rating.eligibility.size import counted
from bill_estimator.rating.estimate import Estimate, Service
from bill_estimator.rating.inputs.values import read_each
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates

PREMISES = "premises"  # the question "a home or a business?"
UNITS = "billed_units"  # the measure of the units and guest rooms on a water meter


def answers_for(estimate: Estimate, service: Service, catalog: Catalog) -> dict[str, str]:
    """There is one customer, so their kind, or an answer on any service, says whether this is a home."""
    answers = choices_in(service.answers, catalog)
    if kind := estimate.customer.kind:
        return answers | {PREMISES: "home" if kind == "home" else "business"}
    for each in estimate.services:
        if each.answers and (premises := choices_in(each.answers, catalog).get(PREMISES)):
            return {PREMISES: premises} | answers
    return answers


def choices_in(answers: Mapping[str, object], catalog: Catalog) -> dict[str, str]:
    """An answer that is none of its question's choices is left out here, and refused by Best rate."""
    found = {}
    for name, typed in answers.items():
        text = ("yes" if typed else "no") if isinstance(typed, bool) else str(typed).strip().lower()
        if name in catalog.inputs and text in catalog.inputs[name].choices:
            found[name] = text
    return found


def units_beside(estimate: Estimate, rates: Rates, work: Worksheet) -> dict[str, object]:
    """Units or rooms on the water count for the wastewater, and the reverse, where they are more."""
    if not work.schedule.advice.gives_way_to:
        return {}
    weights = rates.catalog.measures[UNITS].made_of
    if not any(name in each.inputs for each in estimate.services for name in weights):
        return {}  # as for nearly every bill, which is spared the search
    if not (other := same_meter(estimate, rates, work.service)):
        return {}
    schedule = rates.nearest_schedule(estimate.provider, other.code, work.bill_date)
    values = read_each(schedule, other.inputs)[0]
    if (counted(weights, values) or ZERO) <= (counted(weights, work.values) or ZERO):
        return {}
    shared = {*weights, *schedule.sheet.shares, *schedule.sheet.follows}.difference(schedule.monthly)
    return {name: values.get(name) for name in (*shared, UNITS)}
