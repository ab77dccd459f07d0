"""The value of an input at which a service would come to the amount billed."""

from collections.abc import Iterator
from decimal import Decimal

from bill_estimator.checking.model import Cause
from bill_estimator.checking.repricing import RatedService
from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number
from bill_estimator.phrases import say
from bill_estimator.rating.estimate import is_blank
from bill_estimator.tariff.quantities import Capped, Demand
from bill_estimator.tariff.schedule import Schedule

_WHOLE, _HALF = Decimal(1), Decimal("0.5")
_MOST_STEPS = 2**30


def nearest_value(
    rated_service: RatedService, name: str, amount: Decimal, step: Decimal = _WHOLE
) -> tuple[Decimal, Decimal] | None:
    """The multiple of `step` whose total is nearest, and that total. None where `amount` is out of reach."""
    totals: dict[int, Decimal | None] = {}

    def reaches(steps: int) -> bool:
        try:
            total = rated_service.pricer.rate({**rated_service.inputs, name: steps * step}).total
        except Refused:  # too little: no units, or less than a part of it that is also given
            total = None
        totals[steps] = total
        return total is not None and total >= amount

    if not reaches(_MOST_STEPS):
        return None
    low, high = -1, 0
    while not reaches(high):
        low, high = high, high * 2 or 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reaches(middle) else (middle, high)
    sides = [(steps * step, total) for steps in (low, high) if (total := totals.get(steps)) is not None]
    if len(sides) < 2 and sides[0][1] != amount:
        return None
    return min(sides, key=lambda side: abs(side[1] - amount))


def blanks_filled(rated_service: RatedService, amount: Decimal) -> Iterator[Cause]:
    """What an account has on record and a bill seldom shows: a winter average, a contract demand, units."""
    if rated_service.total is None or amount < rated_service.total:
        return
    schedule = rated_service.pricer.schedule
    for name, step in _on_record(schedule):
        if is_blank(rated_service.inputs.get(name)) and (
            found := nearest_value(rated_service, name, amount, step)
        ):
            asked, (value, total) = schedule.inputs[name], found
            if total == amount:
                figure = number(value) if asked.kind == "count" else measure(value, asked.unit)
                yield Cause("terms", say("{label} {value}", label=say(asked.label), value=figure))


def _on_record(schedule: Schedule) -> Iterator[tuple[str, Decimal]]:
    """Each with the step that it comes in. The average of two months can end in a half."""
    for quantity in schedule.quantities:
        if isinstance(quantity, Capped) and quantity.or_up_to in schedule.inputs:
            yield quantity.or_up_to, _HALF
        elif isinstance(quantity, Demand):
            yield from ((name, _WHOLE) for name in quantity.not_below[:1] if name in schedule.inputs)
    yield from ((name, _WHOLE) for name in schedule.sheet.defaults if schedule.inputs[name].kind == "count")
