"""The same usage on another date, as `compare --date` gives it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from bill_estimator.analysis.comparison import (
    Cause,
    Comparison,
    Difference,
    Side,
    Split,
    difference,
    exact_difference,
    not_set,
)
from bill_estimator.errors import Refused
from bill_estimator.figures import NO_CENTS, signed_money
from bill_estimator.parsing.dates import month_of
from bill_estimator.parsing.numbers import EXACT
from bill_estimator.phrases import Phrase, joined, long_date, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import attempt, rate
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.notes import ChargeUsed
from bill_estimator.rating.problems import Unratable
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.rates import NoRates, Rates


def compare_dates(estimate: Estimate, rates: Rates, day: date) -> Comparison:
    """The earlier date comes first."""
    whole = rate(estimate, rates)
    kept, remarks = _with_rates(estimate, rates, day)
    now = replace(estimate, services=tuple(estimate.services[index] for index in kept))
    before, after = sorted((replace(now, bill_date=day), now), key=lambda each: each.bill_date)
    try:
        first, second = (Side(long_date(each.bill_date), rate(each, rates), kept) for each in (before, after))
    except Unratable as error:
        raise Unratable([replace(each, index=kept[each.index]) for each in error.problems]) from error
    if typed := tuple(say(charge.label) for charge in first.bill.charges if _is_typed(charge)):
        remarks.append(say("Taken to be the same on both dates: {charges}.", charges=typed))
    split = _split(before, first.bill, second.bill, rates)
    left_out = dict.fromkeys(each.utility for index, each in enumerate(whole.services) if index not in kept)
    assumed = tuple(_assumed(split, first.bill, second.bill)) if split else ()
    question = say("Why is it different from before?")
    found = Comparison(question, question, (first, second), tuple(remarks), split, tuple(left_out), assumed)
    if change := difference(first, second):
        return replace(found, sentence=joined([_headline(found, change), *_causes(found, change)]))
    return replace(found, sentence=joined([not_set(found.sides), *_rates_alone(found, before, rates)]))


def _is_typed(charge: ChargeUsed) -> bool:
    return charge.value is not None and not charge.month


def _with_rates(estimate: Estimate, rates: Rates, day: date) -> tuple[list[int], list[Phrase]]:
    kept, left_out = [], []
    for index, service in enumerate(estimate.services):
        try:
            rates.schedule(estimate.provider, service.code, day)
            kept.append(index)
        except NoRates:
            utility = rates.schedule(estimate.provider, service.code, estimate.bill_date).utility
            left_out.append(say("{name} ({code})", name=say(utility), code=service.code))
    if not left_out:
        return kept, []
    names = tuple(left_out)
    if not kept:
        raise Refused(
            str(say("There are no rates for {day} for {services}.", day=long_date(day), services=names))
        )
    return kept, [
        say(
            "Left out of both sides, with no rates for {day}: {services}.", day=long_date(day), services=names
        )
    ]


def _split(before: Estimate, old: Bill, new: Bill, rates: Rates) -> Split | None:
    """From the old bill to the new, changing first the sheets and then the current charges."""
    if old.total is None or new.total is None:
        return None
    between = attempt(before, rates, sheet_date=new.bill_date).bill
    if between and between.missing:  # the newer sheets need a charge that only their own date has
        missing = {charge.name for charge in between.missing}
        borrowed = {charge.name: charge.value for charge in new.charges if charge.name in missing}
        with_borrowed = replace(before, charges={**before.charges, **borrowed})
        between = attempt(with_borrowed, rates, sheet_date=new.bill_date).bill
    if not between or between.total is None:
        return None
    return Split(EXACT.subtract(between.total, old.total), EXACT.subtract(new.total, between.total), NO_CENTS)


def _assumed(split: Split, old: Bill, new: Bill) -> Iterator[Cause]:
    """The causes that come to nothing only because the other date's own figure is not known."""
    if not split.rates and any(notice.kind == "rates_unconfirmed" for notice in new.notices):
        yield "rates"
    is_one_month = month_of(old.bill_date) == month_of(new.bill_date)
    carried = not is_one_month and any(charge in old.charges for charge in new.charges)
    if not split.current_charges and (carried or any(map(_is_typed, new.charges))):
        yield "current_charges"
    yield "usage"


def _headline(comparison: Comparison, change: Difference) -> Phrase:
    first, second = comparison.sides
    dates = {"before": first.title, "after": second.title, "change": change.in_words()}
    if not comparison.left_out:
        return say("From {before} to {after} the bill is {change}.", **dates)
    return say(
        "From {before} to {after} the cost of {utilities} is {change}, not counting {others}.",
        utilities=all_of(say(service.utility) for service in first.bill.services),
        others=all_of(map(say, comparison.left_out)),
        **dates,
    )


def _causes(comparison: Comparison, change: Difference) -> Iterator[Phrase]:
    if not (split := comparison.split):
        if not change.partial:
            yield say("The two dates' rates differ too much to tell the causes apart.")
        return
    names = {"rates": say("rates"), "current_charges": say("supply costs"), "usage": say("usage")}
    parts = [
        say("{amount} from {cause}", amount=signed_money(amount), cause=names[cause])
        for cause, amount in split.parts
        if amount
    ]
    if parts:
        yield say("That is {parts}.", parts=all_of(parts))
    if comparison.assumed:
        same = all_of(names[cause] for cause in comparison.assumed)
        yield say("This assumes no change in {causes}.", causes=same)


def _rates_alone(comparison: Comparison, before: Estimate, rates: Rates) -> Iterator[Phrase]:
    """What the newer sheets do to the earlier bill is known even without its current charges."""
    old, new = (side.bill for side in comparison.sides)
    on_new_sheets = attempt(before, rates, sheet_date=new.bill_date).bill
    if on_new_sheets and (change := exact_difference([old], [on_new_sheets])) and change.dollars:
        yield say(
            "The change in rates alone makes {utilities} cost {change}.",
            utilities=all_of(say(service.utility) for service in old.services),
            change=change.in_words(),
        )
