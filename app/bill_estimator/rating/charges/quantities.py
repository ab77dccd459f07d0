"""Working out billing demand, billed units and the other quantities, each with its working."""

from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import assert_never

from bill_estimator.figures import ZERO, measure, number, rounded
from bill_estimator.phrases import Phrase, say
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.eligibility.size import known_figure
from bill_estimator.rating.problems import refusal
from bill_estimator.tariff import quantities as kinds

Worked = tuple[Decimal, Phrase | None]

_DIRECTIONS = {"up": ROUND_CEILING, "down": ROUND_FLOOR, "nearest": ROUND_HALF_UP}


def work_out(quantity: kinds.Quantity, work: Worksheet) -> None:
    value, working = _worked(quantity, work)
    work.values[quantity.name] = value
    if working:
        work.workings[quantity.name] = working


def _worked(quantity: kinds.Quantity, work: Worksheet) -> Worked:
    match quantity:
        case kinds.Demand():
            return _demand(quantity, work)
        case kinds.Total():
            return _total(quantity, work)
        case kinds.Greatest():
            return _greatest(quantity, work)
        case kinds.Remainder():
            return _remainder(quantity, work)
        case kinds.Capped():
            return _capped(quantity, work)
        case kinds.Equivalents():
            return _equivalents(quantity, work)
        case kinds.Rounded():
            return _rounded(quantity, work)
        case kinds.Use():
            return _use(quantity, work), None
    assert_never(quantity)


def _demand(demand: kinds.Demand, work: Worksheet) -> Worked:
    value, working = _adjusted(demand, work)
    floor, reason = demand.floor, say("The schedule's minimum")
    for name in demand.not_below:
        if work.number(name) > floor:
            floor, reason = work.number(name), say(work.label(name))
    if floor > value:
        month = say("{sum} {unit}", sum=working, unit=demand.unit) if working else measure(value, demand.unit)
        working = say(
            "{reason} of {floor} is billed, as it is above the month's {demand}",
            reason=reason,
            floor=measure(floor, demand.unit),
            demand=month,
        )
        value = floor
    billed = rounded(value, demand.places)
    if billed != value and (not working or billed != rounded(value, max(2, demand.places))):
        exact = working or measure(value, demand.unit)
        working = say("{sum}, rounded to {billed}", sum=exact, billed=measure(billed, demand.unit))
    for name in demand.not_below:
        if work.given(name) is None:
            text = say("{label} was not given. A high one would raise the bill.", label=say(work.label(name)))
            work.notify("assumed", text)
    return billed, working


def _adjusted(demand: kinds.Demand, work: Worksheet) -> Worked:
    metered, factor = work.number(demand.of), work.given(demand.power_factor)
    if not factor or factor >= demand.target_percent or metered <= demand.adjust_above:
        return metered, None
    value = metered * demand.target_percent / factor
    return value, say(
        "{metered} × {target} ÷ {factor} = {result}",
        metered=measure(metered, demand.unit),
        target=number(demand.target_percent),
        factor=number(factor),
        result=number(_shown(value, demand.places)),
    )


def _shown(value: Decimal, places: int) -> Decimal:
    """Two places, or more where two would round the other way: 197.496 must not be shown as 197.5."""
    shown = (rounded(value, more) for more in range(max(2, places), 11))
    return next(
        (each for each in shown if rounded(each, places) == rounded(value, places)), rounded(value, 11)
    )


def _total(total: kinds.Total, work: Worksheet) -> Worked:
    value = sum((work.number(name) * weight for name, weight in total.weights.items()), ZERO)
    if total.above_zero and not value:
        labels = " or ".join(work.label(name).lower() for name in total.weights)
        blank = all(work.given(name) is None for name in total.weights)
        raise refusal(next(iter(total.weights)), f"Type the number of {labels}: more than zero.", blank=blank)
    if value < total.at_least:
        return total.at_least, say(
            "No less than {least} is billed", least=measure(total.at_least, total.unit)
        )
    if total.at_most is not None and value > total.at_most:
        return total.at_most, say("This charge stops at {most}", most=measure(total.at_most, total.unit))
    used = {name: weight for name, weight in total.weights.items() if work.number(name)}
    if len(used) < 2 and all(weight == 1 for weight in used.values()):
        return value, None
    return value, say("{sum} = {total}", sum=_weighted(used, work), total=measure(value, total.unit))


def _weighted(weights: Mapping[str, Decimal], work: Worksheet) -> Phrase:
    (name, weight), *rest = weights.items()
    term = measure(work.number(name), work.schedule.units.get(name, ""))
    if weight != 1:
        term = say("{quantity} × {rate}", quantity=term, rate=number(weight))
    return say("{first} + {rest}", first=term, rest=_weighted(dict(rest), work)) if rest else term


def _greatest(greatest: kinds.Greatest, work: Worksheet) -> Worked:
    name, weight = max(greatest.weights.items(), key=lambda each: work.number(each[0]) * each[1])
    working = say("{label} {value}", label=say(work.label(name)), value=_weighted({name: weight}, work))
    return work.number(name) * weight, working


def _remainder(remainder: kinds.Remainder, work: Worksheet) -> Worked:
    whole, part = work.number(remainder.of), work.number(remainder.less)
    if part > whole:
        message = (
            f"“{work.label(remainder.less)}” is part of the usage, so it cannot be above {number(whole)}."
        )
        raise refusal(remainder.less, message)
    working = say(
        "{whole} less {part} ({reason})",
        whole=measure(whole, remainder.unit),
        part=measure(part, remainder.unit),
        reason=say(work.label(remainder.less)),
    )
    return whole - part, working if part else None


def _capped(capped: kinds.Capped, work: Worksheet) -> Worked:
    used, higher = work.number(capped.of), work.given(capped.or_up_to)
    limit = measure(capped.limit, capped.unit)
    if higher is None and used > capped.limit:
        text = say(
            "The winter average is taken as {limit} or less. A higher one would raise the bill.", limit=limit
        )
        work.notify("assumed", text)
    if higher is not None and capped.limit < higher < used:
        return higher, say("Sewer use stops at the winter average, {cap}", cap=measure(higher, capped.unit))
    if used > max(capped.limit, higher or ZERO):
        return capped.limit, say("Sewer use stops at {cap}", cap=limit)
    return used, None


def _rounded(steps: kinds.Rounded, work: Worksheet) -> Worked:
    exact = work.number(steps.of)
    billed = (exact / steps.to).to_integral_value(_DIRECTIONS[steps.direction]) * steps.to
    working = work.workings.get(steps.of)
    if billed == exact:
        return exact, working
    return billed, say(
        "{sum}, rounded to {billed}",
        sum=working or measure(exact, steps.unit),
        billed=measure(billed, steps.unit),
    )


def _use(use: kinds.Use, work: Worksheet) -> Decimal:
    for other in work.schedule.quantities:
        if isinstance(other, kinds.Capped) and other.of == use.of:
            return work.number(other.name)
    return known_figure(use.of, work.values, work.schedule.catalog) or ZERO


def _equivalents(equivalents: kinds.Equivalents, work: Worksheet) -> Worked:
    count, rating = work.number(equivalents.of), max(work.number(equivalents.rating), Decimal(1))
    each = measure(rating, equivalents.unit)
    working = say(
        "{quantity} × {rate}", quantity=measure(count, work.schedule.units.get(equivalents.of, "")), rate=each
    )
    return count * rating, working if rating != 1 else None
