"""Charges that are a quantity at a price: the sheet's, the month's or an agreed one."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from bill_estimator.figures import NO_CENTS, ZERO, cents, measure, money, number
from bill_estimator.phrases import Phrase, long_date, say
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.pricing import Pricing
from bill_estimator.rating.problems import refusal
from bill_estimator.tariff import charges as kinds


def rate(charge: kinds.Rate, pricing: Pricing) -> Iterator[Line]:
    for code in charge.waived_with:
        if code in pricing.work.codes_beside:
            yield pricing.lump(NO_CENTS, say("Waived, since it is paid under Code {code}", code=code))
            return
    quantity = pricing.quantity
    if charge.negotiated:
        agreed, price = pricing.negotiated(charge.negotiated, charge.rate)
        if agreed:
            yield pricing.line(agreed, price, part=say("negotiated"))
        quantity -= agreed
    if not quantity:
        return
    in_force, explanation = rate_in_force(charge, pricing)
    if charge.doubt:
        _give_difference(charge.doubt, quantity, in_force, pricing)
    if not _goes_to_tenants(charge.to_tenants_when, in_force, pricing):
        yield pricing.line(quantity, -in_force if charge.credit else in_force, explanation=explanation)


def rate_in_force(charge: kinds.Rate, pricing: Pricing) -> tuple[Decimal, Phrase | None]:
    if charge.decrement:
        return _decremented(charge.rate, charge.decrement, pricing)
    if charge.replaced_by:
        adjusted = pricing.work.current.value(charge.replaced_by, pricing.edition.effective)
        if adjusted is not None:
            return adjusted, say("The current cost, in place of the sheet's {rate}", rate=money(charge.rate))
    return charge.rate, None


def _decremented(
    full: Decimal, decrement: kinds.Decrement, pricing: Pricing
) -> tuple[Decimal, Phrase | None]:
    work = pricing.work
    less = work.given(decrement.input)
    if less is None:
        less = decrement.rate if work.sheet_date <= decrement.assumed_through else ZERO
        text = say(
            "The rate is {reduced} while the decrement rider runs and {full} after it. "
            "The order gives no last day, so {day} is assumed.",
            reduced=money(full - decrement.rate),
            full=money(full),
            day=long_date(decrement.assumed_through),
        )
        work.notify("assumed", text)
    elif less > decrement.rate:
        raise refusal(decrement.input, f"{work.label(decrement.input)} is at most {money(decrement.rate)}.")
    explanation = say("{full} less the rider's {decrement}", full=money(full), decrement=money(less))
    return full - less, explanation if less else None


def _give_difference(doubt: kinds.Doubt, quantity: Decimal, printed: Decimal, pricing: Pricing) -> None:
    text = say(
        "{note} At {rate} the charge would be {other}, a difference of {difference}.",
        note=say(doubt.note),
        rate=money(doubt.rate),
        other=money(cents(quantity * doubt.rate)),
        difference=money(abs(cents(quantity * doubt.rate) - cents(quantity * printed))),
    )
    pricing.work.notify("source_conflict", text)


def _goes_to_tenants(flag: str, price: Decimal, pricing: Pricing) -> bool:
    if not pricing.work.values.get(flag):
        return False
    text = say(
        "The service charge is not in this total: each unit pays {rate} a month on its own bill.",
        rate=money(price),
    )
    pricing.work.notify("tenant_charge", text)
    return True


def blocks(charge: kinds.Blocks, pricing: Pricing) -> Iterator[Line]:
    """A negotiated price covers the month's first units, and only in blocks that cost more than it."""
    negotiable, price = pricing.negotiated(charge.negotiated, charge.blocks[0].rate)
    for block in charge.blocks:
        top = pricing.quantity if block.up_to is None else min(pricing.quantity, block.up_to)
        part = _block_name(block, pricing.unit)
        agreed = max(min(top, negotiable) - block.above, ZERO) if price < block.rate else ZERO
        if agreed:
            yield pricing.line(agreed, price, part=say("{block}, negotiated", block=part))
        if (rest := top - block.above - agreed) > 0:
            yield pricing.line(rest, block.rate, part=part)


@lru_cache(maxsize=256)
def _block_name(block: kinds.Block, unit: str) -> Phrase:
    if block.up_to is None:
        return say("over {size}", size=measure(block.above, unit))
    size = measure(block.up_to - block.above, unit)
    return say("next {size}", size=size) if block.above else say("first {size}", size=size)


def table(charge: kinds.PriceTable, pricing: Pricing) -> Iterator[Line]:
    asked, chosen = pricing.work.schedule.catalog.inputs[charge.by], pricing.work.values.get(charge.by)
    if isinstance(chosen, dict):
        for key, price in charge.rates.items():
            if chosen.get(key):
                yield pricing.line(chosen[key], price, part=say(asked.choices[key]), unit=asked.unit)
    elif isinstance(chosen, str) and pricing.quantity:
        price = charge.rates[chosen]
        if not _goes_to_tenants(charge.to_tenants_when, price, pricing):
            yield pricing.line(pricing.quantity, price)


def current(charge: kinds.Current, pricing: Pricing) -> Iterator[Line]:
    quantity = pricing.quantity
    if charge.negotiated:
        agreed, price = pricing.negotiated(charge.negotiated, None)
        if agreed:
            yield pricing.line(agreed, price, part=say("negotiated"))
        quantity -= agreed
    if quantity:
        total, working = pricing.current_sum(charge.charges, charge.plus)
        if total is not None or any(map(pricing.work.current.is_required, charge.charges)):
            line = pricing.line(quantity, total, explanation=working, current_charges=charge.charges)
            yield replace(line, awaits_price=True) if total is None else line


def agreed(charge: kinds.Agreed, pricing: Pricing) -> Iterator[Line]:
    price = pricing.work.given(charge.price)
    if not pricing.quantity:
        return
    if price is None:
        if charge.needed:
            raise refusal(charge.price, f"Type the {pricing.work.label(charge.price).lower()}.", blank=True)
    elif charge.at_most is not None and price > charge.at_most:
        explanation = say("This charge stops at {most}", most=money(charge.at_most))
        yield pricing.line(pricing.quantity, charge.at_most, explanation=explanation)
    else:
        yield pricing.line(pricing.quantity, price)


def strength(charge: kinds.Strength, pricing: Pricing) -> Iterator[Line]:
    """Each pollutant counts on its own above its allowance, and the rate is not rounded."""
    work = pricing.work
    over = [(work.number(name), each) for name, each in charge.pollutants.items()]
    over = [(found, each) for found, each in over if found > each.allowance]
    if over and pricing.quantity:
        price = charge.pounds * sum((each.rate * (found - each.allowance) for found, each in over), ZERO)
        terms = (f"{money(each.rate)} × ({number(found)} − {number(each.allowance)})" for found, each in over)
        formula = f"{number(charge.pounds)} × [{' + '.join(terms)}]"
        yield pricing.line(
            pricing.quantity, price, explanation=say("{sum} = {total}", sum=formula, total=money(price))
        )
