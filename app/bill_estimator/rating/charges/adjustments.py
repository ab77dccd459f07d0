"""Charges that depend on other lines or on a balance: minimums, credits, percentages and gas balancing."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from bill_estimator.figures import ZERO, added, cents, measure, money, number
from bill_estimator.phrases import say
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.pricing import Pricing
from bill_estimator.rating.charges.unit_charges import rate_in_force
from bill_estimator.rating.charges.worksheet import Worksheet, product, subtotal
from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.schedule import SALES_TAX


def minimum(charge: kinds.Minimum, pricing: Pricing) -> Iterator[Line]:
    work = pricing.work
    if not pricing.quantity:
        return
    price = _minimum_rate(charge, pricing)
    least, billed = cents(pricing.quantity * price), subtotal(work.billed(charge.of))
    if charge.due_at_request:
        one_time = added(line.amount for line in work.billed(work.lines) if line.one_time)
        text = say(
            "{due} is due with the request: {one_time} for installation and the minimum of {least}.",
            due=money(one_time + least),
            one_time=money(one_time),
            least=money(least),
        )
        work.notify("due_at_request", text)
    if billed is None:
        yield pricing.lump(None, say("Depends on a charge that is not set"))
    elif billed < least:
        text = say("The minimum of {least}, less {billed} above", least=money(least), billed=money(billed))
        if pricing.quantity != 1:
            basis = work.workings.get(charge.quantity) or measure(pricing.quantity, pricing.unit)
            text = say("{text} ({quantity} × {rate})", text=text, quantity=basis, rate=money(price))
        yield pricing.lump(least - billed, text)


def _minimum_rate(charge: kinds.Minimum, pricing: Pricing) -> Decimal:
    for term in pricing.work.terms:
        if term.charge.label == charge.rate_of and isinstance(term.charge, kinds.Rate):
            return rate_in_force(term.charge, pricing)[0]
    return pricing.work.number(charge.price) if charge.rate is None else charge.rate


def credit(charge: kinds.Credit, pricing: Pricing) -> Iterator[Line]:
    if not pricing.quantity:
        return
    names, price = (charge.charge,), pricing.work.current.value(charge.charge)
    offset = [line for line in pricing.work.billed() if line.unit == pricing.unit]
    earned, cap = product(pricing.quantity, price), added(line.amount for line in offset)
    if price is None or earned is None or earned <= cap:
        yield pricing.line(pricing.quantity, None if price is None else -price, current_charges=names)
    elif subtotal(offset) is None:
        yield pricing.lump(None, say("Depends on a charge that is not set"), names)
    else:
        text = say(
            "{quantity} × {rate} = {earned}, but the credit stops at the {cap} billed for energy",
            quantity=measure(pricing.quantity, pricing.unit),
            rate=money(price),
            earned=money(earned),
            cap=money(cap),
        )
        yield pricing.lump(cents(-cap), text, names)


def percent(charge: kinds.Percent, pricing: Pricing) -> Iterator[Line]:
    share = pricing.work.given(charge.percent) if charge.percent else charge.rate
    base = subtotal(pricing.work.billed(charge.of or _plain_charges(pricing.work)))
    if share is not None and base != 0:
        waiting = say("Depends on a charge that is not set") if base is None else None
        yield pricing.line(base, None if base is None else share / 100, unit="$", explanation=waiting)


def _plain_charges(work: Worksheet) -> set[str]:
    """The labels of the monthly charges that are not percentages."""
    charges = (term.charge for term in work.terms)
    return {each.label for each in charges if not each.one_time and not isinstance(each, kinds.Percent)}


def balancing(charge: kinds.Balancing, pricing: Pricing) -> Iterator[Line]:
    receipts = pricing.work.given(charge.receipts)
    if receipts is not None and receipts < pricing.quantity:
        yield _deficiency(charge, pricing.quantity - receipts, pricing)
    elif receipts is not None and receipts > pricing.quantity:
        pricing.work.purchases.append(_surplus(charge, receipts - pricing.quantity, pricing))


def _deficiency(charge: kinds.Balancing, short: Decimal, pricing: Pricing) -> Line:
    supply, _ = pricing.current_sum(charge.supply, charge.plus)
    cost = None if supply is None else max(supply, pricing.work.number(charge.or_price))
    line = _share_of(cost, charge.deficiency_percent, short, pricing)
    return replace(line, label=pricing.labelled(say("deficiency bought")), current_charges=charge.supply)


def _surplus(charge: kinds.Balancing, over: Decimal, pricing: Pricing) -> Line:
    line = _share_of(
        pricing.work.current.value(charge.surplus_charge), -charge.surplus_percent, over, pricing
    )
    return replace(
        line, label=pricing.labelled(say("surplus credited")), current_charges=(charge.surplus_charge,)
    )


def _share_of(cost: Decimal | None, share: Decimal, quantity: Decimal, pricing: Pricing) -> Line:
    if cost is None:
        return pricing.line(quantity, None)
    explanation = say("{share}% of {cost}", share=number(abs(share)), cost=money(cost))
    return pricing.line(quantity, cost * share / 100, explanation=explanation)


def sales_tax(work: Worksheet) -> Iterator[Line]:
    base = subtotal(work.billed())
    if base == ZERO:
        return
    share = work.current.value(SALES_TAX)
    fraction = None if share is None or base is None else share / 100
    label = say(work.schedule.catalog.charges[SALES_TAX].label)
    waiting = say("Depends on a charge that is not set") if base is None else None
    yield Line(label, product(base, fraction), base, "$", fraction, False, label, waiting, (SALES_TAX,))
