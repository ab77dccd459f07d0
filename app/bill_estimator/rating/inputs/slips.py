"""Questioning usage that is more likely a slip of the hand than the customer's."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.phrases import verbatim
from bill_estimator.rating.charges.current import likely_slip, read_charge
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.estimate import Readings
from bill_estimator.rating.inputs.readings import HEAT_FACTOR, looks_swapped
from bill_estimator.rating.notes import LIKELY_SLIP
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.slips import Slip


def question_slips(work: Worksheet) -> None:
    """These notices are for the clerk, who is asked about them before anything is handed over."""
    if work.service.readings:
        for question in _about_readings(work.service.readings, work.schedule.catalog):
            work.notify(LIKELY_SLIP, verbatim(question))
    for slip in work.schedule.slips:
        figure = work.given(slip.of)
        if figure and _is_beyond(figure, slip, work):
            asked = work.schedule.catalog.inputs[slip.of]
            text = f"{asked.label} of {measure(figure, asked.unit)} is {slip.reason}."
            work.notify(LIKELY_SLIP, verbatim(text))


def _about_readings(readings: Readings, catalog: Catalog) -> Iterator[str]:
    if looks_swapped(readings):
        yield "The meter would have gone more than half way round its dials. Are the two readings swapped?"
    charge = catalog.charges[HEAT_FACTOR]
    with suppress(Refused):  # there is none
        if question := likely_slip(charge, read_charge(charge, readings.heat_factor)):
            yield question


def _is_beyond(figure: Decimal, slip: Slip, work: Worksheet) -> bool:
    limit = _limit(slip, work)
    return (limit is not None and figure > limit) or (slip.below is not None and figure < slip.below)


def _limit(slip: Slip, work: Worksheet) -> Decimal | None:
    """None where the rule has nothing to say of this service."""
    limit = slip.limits.get(str(work.values.get(slip.by))) if slip.by else slip.above
    times = work.given(slip.times) if slip.times else 1
    if limit is None or times is None:
        return None
    return limit * times * max(sum(map(work.number, slip.each)), 1)
