"""Questioning usage that is more likely a slip of the hand than the customer's."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import TYPE_CHECKING

from bill_estimator.errors import Refused
from bill_estimator.figures import ZERO, measure
from bill_estimator.phrases import verbatim
from bill_estimator.rating.charges.current import likely_slip, read_charge
from bill_estimator.rating.estimate import Readings
from bill_estimator.rating.inputs.readings import HEAT_FACTOR, looks_swapped
from bill_estimator.rating.inputs.values import Values
from bill_estimator.rating.notes import LIKELY_SLIP
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.customers import Kind
from bill_estimator.tariff.schedule import Schedule
from bill_estimator.tariff.slips import Slip

if TYPE_CHECKING:  # the form questions a figure before there is anything to rate
    from bill_estimator.rating.charges.worksheet import Worksheet


def question_slips(work: Worksheet, kind: Kind | None) -> None:
    """These notices are for the clerk, who is asked about them before anything is handed over."""
    if work.service.readings:
        for question in _about_readings(work.service.readings, work.schedule.catalog):
            work.notify(LIKELY_SLIP, verbatim(question))
    for question in dict(doubts(work.schedule, work.values, kind)).values():
        work.notify(LIKELY_SLIP, verbatim(question))


def doubts(
    schedule: Schedule, values: Values, kind: Kind | None, *, in_form: bool = False
) -> Iterator[tuple[str, str]]:
    """Each input whose figure is questioned, with the question. Of several, the last is asked."""
    customer = kind if schedule.sheet.customer == "any" else schedule.sheet.customer
    for slip in schedule.slips:
        applies = slip.customer in ("any", customer) and slip.only_in_form_for in (None, in_form and kind)
        if not applies or not (figure := _figure(values, slip.of)):
            continue
        limit = _limit(slip, values)
        if (limit is not None and figure > limit) or (slip.below is not None and figure < slip.below):
            asked = schedule.catalog.inputs[slip.of]
            question = f"{asked.label} of {measure(figure, asked.unit)} is {slip.reason}."
            if limit and (likely := _likely(slip, figure, limit)):
                question += f" Did you mean {measure(likely, asked.unit)}?"
            yield slip.of, question


def _about_readings(readings: Readings, catalog: Catalog) -> Iterator[str]:
    if looks_swapped(readings):
        yield "The meter would have gone more than half way round its dials. Are the two readings swapped?"
    charge = catalog.charges[HEAT_FACTOR]
    with suppress(Refused):  # there is none
        if question := likely_slip(charge, read_charge(charge, readings.heat_factor)):
            yield question


def _figure(values: Values, name: str) -> Decimal | None:
    value = values.get(name)
    return value if isinstance(value, Decimal) else None


def _limit(slip: Slip, values: Values) -> Decimal | None:
    """None where the rule has nothing to say of this service."""
    limit = _for_size(slip.limits, str(values[slip.by])) if slip.by in values else slip.above
    times = _figure(values, slip.times) if slip.times else 1
    if limit is None or times is None or slip.unless in values:
        return None
    return limit * times * max(sum(_figure(values, name) or ZERO for name in slip.each), 1)


def _for_size(limits: dict[str, Decimal], size: str) -> Decimal:
    """A size that is not listed has the limit of the next one up, or else of the largest."""
    large_enough = (limit for listed, limit in limits.items() if _inches(listed) >= _inches(size))
    return limits.get(size) or min(large_enough, default=max(limits.values()))


def _inches(size: str) -> Decimal:
    """Of `1-1/2`. `5/8x3/4` goes by its connection, the second figure."""
    parts = (part.partition("/") for part in size.rpartition("x")[2].split("-"))
    return sum((Decimal(top) / Decimal(bottom or 1) for top, _, bottom in parts), ZERO)


def _likely(slip: Slip, figure: Decimal, limit: Decimal) -> Decimal | None:
    """The figure that was probably meant, if the usual slip would bring it within the limit."""
    if slip.divided_by:
        figure /= slip.divided_by
    while slip.extra_zero and figure > limit and not figure % 10:
        figure //= 10
    return figure if (slip.divided_by or slip.extra_zero) and figure <= limit else None
