"""Testing a customer's size against a schedule's ranges, and saying in words where it lies outside them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_DOWN, Decimal

from bill_estimator.figures import ZERO, measure, number
from bill_estimator.parsing.dates import MONTHS, days_in_month
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.eligibility.size import Size
from bill_estimator.rating.wording.citations import title
from bill_estimator.tariff.book import Limit
from bill_estimator.tariff.schedule import Edition, Schedule


@dataclass(frozen=True)
class Misfit:
    """One reason why a schedule is not for a customer."""

    rule: Phrase  # it names the schedule
    facts: tuple[Phrase, ...] = ()  # the customer's own size, and any note of the sheet's
    instead: tuple[str, ...] = ()  # the codes that might be
    rider: Edition | None = None  # where it is only a rider that does not fit
    is_excess: bool = False  # `instead` would take what is above the limit, and not the whole service
    only_if: Phrase | None = None  # where an answer closes it: what the rule requires

    @property
    def reason(self) -> Phrase:
        return joined([self.rule, *self.facts])

    @property
    def closes(self) -> bool:
        """Whether the whole service has to go to another schedule."""
        return bool(self.instead or self.only_if) and not self.is_excess and not self.rider


def outside_ranges(schedule: Schedule, size: Size, months_over: int = 0) -> Iterator[Misfit]:
    """A limit on a figure that is not known is not broken. `months_over` are allowed above the range."""
    for limit in schedule.limits:
        daily = size.values.get(limit.at_most_daily)
        if isinstance(daily, Decimal) and (over := _over_daily(schedule, limit.of, daily, size)):
            facts = (*over.facts, *_note(limit, schedule))
            yield replace(over, facts=facts, instead=limit.instead, is_excess=True)
        if misfit := _outside(schedule, limit, size, months_over):
            yield misfit
    for ceiling in schedule.ceilings:
        if over := _over_daily(schedule, ceiling.of, ceiling.at_most, size):
            yield replace(over, instead=ceiling.instead)


def is_too_high(limit: Limit, figure: Decimal) -> bool:
    return (limit.below is not None and figure >= limit.below) or (
        limit.at_most is not None and figure > limit.at_most
    )


def is_too_low(limit: Limit, figure: Decimal) -> bool:
    return (limit.above is not None and figure <= limit.above) or (
        limit.at_least is not None and figure < limit.at_least
    )


def range_in_words(schedule: Schedule, limit: Limit, name: str) -> Phrase:
    """`demand of 50 to 200 kW`, from the book's own figures, so that an office's change shows."""
    unit, bounds = schedule.units.get(name, ""), []
    if limit.at_least is not None and limit.at_most is not None:
        bounds.append(say("{low} to {high}", low=number(limit.at_least), high=measure(limit.at_most, unit)))
    elif limit.at_least is not None:
        bounds.append(say("{size} or more", size=measure(limit.at_least, unit)))
    elif limit.at_most is not None:
        bounds.append(say("up to {size}", size=measure(limit.at_most, unit)))
    if limit.above is not None:
        bounds.append(say("more than {size}", size=measure(limit.above, unit)))
    if limit.below is not None:
        bounds.append(say("less than {size}", size=measure(limit.below, unit)))
    known = schedule.catalog.measures.get(name)
    return say(known.called if known else "{range}", range=tuple(bounds))


def size_in_words(schedule: Schedule, size: Size, name: str, figure: Decimal) -> Phrase:
    if figure != size.implied(name):
        return _found(schedule, name, figure)
    usage = schedule.catalog.measures[name].usage
    return say(
        "{usage} in a month takes at least {size}.",
        usage=measure(size.greatest(usage) or ZERO, schedule.units[usage]),
        size=measure(figure.quantize(Decimal("0.1"), ROUND_DOWN), schedule.units[name]),
    )


def _outside(schedule: Schedule, limit: Limit, size: Size, months_over: int) -> Misfit | None:
    stand_in = schedule.advice.goes_by.get(limit.of, "")
    name = stand_in if size.values.get(stand_in) else limit.of
    if (figure := size.greatest(name)) is None:
        return None
    # With no figure of its own, a size is only known to be at least this much.
    too_low = is_too_low(limit, figure) and size.by_month(name)
    too_high = is_too_high(limit, figure)
    if too_high and months_over:
        top = limit.at_most if limit.below is None else limit.below
        too_high = sum(each > (top or 0) for each in size.by_month(name).values()) > months_over
    if not too_low and not too_high:
        return None
    rider = next((each for each in schedule.riders if limit in each.sheet.limits), None)
    reason = say(
        "{schedule} is only for {range}.",
        schedule=say("{name} ({code})", name=say(rider.sheet.name), code=rider.sheet.codes[0])
        if rider
        else title(schedule),
        range=range_in_words(schedule, limit, name),
    )
    found = size_in_words(schedule, size, name, figure)
    return Misfit(reason, (found, *_note(limit, schedule)), limit.instead, rider)


def _over_daily(schedule: Schedule, name: str, daily: Decimal, size: Size) -> Misfit | None:
    months, unit = size.by_month(name), schedule.units.get(name, "")
    over = [month for month, figure in months.items() if figure > daily * days_in_month(month)]
    if not over:
        return None
    worst = max(over, key=lambda month: (months[month] / days_in_month(month), month.month))
    reason = say(
        "{schedule} is only for up to {daily} a day, which makes {most} in {month}.",
        schedule=title(schedule),
        daily=measure(daily, unit),
        most=measure(daily * days_in_month(worst), unit),
        month=say(MONTHS[worst.month - 1]),
    )
    return Misfit(reason, (_found(schedule, name, months[worst]),))


def _found(schedule: Schedule, name: str, figure: Decimal) -> Phrase:
    asked, size = schedule.catalog.inputs.get(name), measure(figure, schedule.units.get(name, ""))
    if asked and asked.monthly:
        return say("This customer's is {size}.", size=size)
    return say("This estimate has {size}.", size=size)


def _note(limit: Limit, schedule: Schedule) -> list[Phrase]:
    return [say(limit.note)] if limit.note and limit.note not in schedule.catalog.stock_notes else []
