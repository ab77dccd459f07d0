"""“Is my bill right?” as rows. It gives things to check: an estimate cannot show that a bill is wrong."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import reduce
from typing import assert_never

from bill_estimator.checking.model import CauseKind
from bill_estimator.checking.one_bill import BillCheck, UtilityCheck, check_bill
from bill_estimator.document.model import (
    Document,
    Row,
    Table,
    amount,
    customer_notices,
    prose,
    slips,
    together,
    utility_name,
)
from bill_estimator.document.printouts.bill import details, sources
from bill_estimator.figures import added, money, signed_money
from bill_estimator.phrases import Phrase, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.estimate import THE_BILL, Estimate
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.rates import Rates


def billed_document(estimate: Estimate, rates: Rates, billed: Mapping[Utility, str]) -> Document:
    """`billed` is as typed. A bad amount raises `BadAmount`."""
    checked = check_bill(estimate, rates, billed)
    bill, utilities = checked.bill, checked.utilities
    blocks = prose("lead", [_sentence(utilities)])
    if utilities:
        notes = [*_general(checked), *customer_notices(bill.notices), *sources([bill])]
        blocks += (_table(utilities, _guessed(estimate, checked), bill), *prose("notice", notes))
    title = say("Is my bill right?")
    return Document(title, bill.provider, details(bill), bill.customer, blocks, slips(bill.notices))


def _guessed(estimate: Estimate, checked: BillCheck) -> set[Utility]:
    """The utilities whose usage comes from a description of the home."""
    pairs = zip(estimate.services, checked.bill.services, strict=True)
    return {
        rated.utility for typed, rated in pairs if any(THE_BILL in each for each in typed.estimated.values())
    }


def _sentence(utilities: Sequence[UtilityCheck]) -> Phrase:
    if not utilities:
        return say("Type the amount billed for each utility, without past balances or payments.")
    sentences = []
    if gaps := tuple(_gap(each.utility, each.difference) for each in utilities if each.difference):
        sentences.append(say("Compared with the estimate, the bill is {gaps}.", gaps=all_of(gaps)))
    if agreeing := tuple(say(each.utility) for each in utilities if each.difference == 0):
        sentences.append(say("The bill agrees to the cent for {utilities}.", utilities=all_of(agreeing)))
    if unset := tuple(say(each.utility) for each in utilities if each.difference is None):
        text = say(
            "For {utilities}, a charge is not set, so only a part can be checked.", utilities=all_of(unset)
        )
        sentences.append(text)
    return joined(sentences)


def _gap(utility: Utility, difference: Decimal) -> Phrase:
    if difference > 0:
        return say("{gap} more for {utility}", gap=money(difference), utility=say(utility))
    return say("{gap} less for {utility}", gap=money(-difference), utility=say(utility))


def _table(utilities: Sequence[UtilityCheck], guessed: set[Utility], bill: Bill) -> Table:
    rows = [Row("columns", ("", say("Billed"), say("Estimated"), say("Difference")), keep=True)]
    for each in utilities:
        codes = tuple(service.code for service in each.services)
        name = say("{name} ({code})", name=utility_name(each.utility), code=codes)
        gap = "" if each.difference is None else signed_money(each.difference)
        facts = [say("Assumed: {facts}", facts=service.facts) for service in each.services if service.facts]
        rows += together(
            [
                Row("heading", (name, money(each.billed), amount(each.estimated), gap), each.utility),
                *(Row("note", (text,)) for text in facts),
                *(Row("line", (text,)) for text in _to_check(each, each.utility in guessed, bill)),
            ]
        )
    if len(utilities) > 1 and all(each.estimated is not None for each in utilities):
        billed, estimated = (
            added(each.billed for each in utilities),
            added(each.estimated for each in utilities),
        )
        rows.append(
            Row("sum", (say("Together"), money(billed), money(estimated), signed_money(billed - estimated)))
        )
    return Table(tuple(rows))


def _to_check(check: UtilityCheck, guessed: bool, bill: Bill) -> Iterator[Phrase]:
    others = (each for each in bill.services if each.utility != check.utility and each.subtotal)
    if guessed:
        yield say("This usage is estimated from the home's description. Use the usage on the bill instead.")
    elif check.difference is None:
        yield from _not_set(check)
    elif included := [say(each.utility) for each in others if each.subtotal == check.difference]:
        yield say(
            "The difference is the same as the estimate for {utility}. Check whether the amount covers both.",
            utility=included[0],
        )
    elif check.difference:
        yield from _explanations(check)


def _explanations(check: UtilityCheck) -> Iterator[Phrase]:
    """What fits only roughly, or would fit any amount, is told where nothing else does."""
    for kind in dict.fromkeys(cause.kind for cause in check.causes):
        texts = [cause.text for cause in check.causes if cause.kind == kind]
        either = reduce(lambda one, other: say("{one}, or {other}", one=one, other=other), texts)
        yield _explained(either, _advice(kind))
        if kind == "rounding":
            return
    readings = say("Check the meter readings on the bill.")
    if check.usage and check.usage.exact:
        yield _explained(say("a usage of {usage}", usage=check.usage.used), readings)
    elif not check.causes:
        if check.usage:
            yield joined([say("It is near what {usage} would cost.", usage=check.usage.used), readings])
        if check.price:
            yield _explained(check.price.text, _advice("charge"))
        yield say("Check the rate code, and whether the amount includes a fee, a credit or an adjustment.")


def _explained(cause: Phrase, advice: Phrase) -> Phrase:
    return joined([say("This would explain it: {cause}.", cause=cause), advice])


def _advice(kind: CauseKind) -> Phrase:
    match kind:
        case "charge":
            return say("Check that charge on the bill, since it changes from month to month.")
        case "constant":
            return say("Check for a fee, a credit or another item on the bill.")
        case "tax":
            return say("Check whether the account pays sales tax.")
        case "choice" | "terms":
            return say("Check what the account has on record.")
        case "location":
            return say("Check the rate code on the bill.")
        case "earlier_rates":
            return say("Check the dates that the bill covers.")
        case "rounding":
            return say("Nothing needs checking.")
    assert_never(kind)


def _not_set(check: UtilityCheck) -> Iterator[Phrase]:
    known, rest = money(check.priced_so_far), check.billed - check.priced_so_far
    if rest <= 0 and not check.price:
        text = say(
            "The charges that are known come to {known}, which is not less than the bill.", known=known
        )
        yield joined([text, say("Check the usage and the rate code on the bill.")])
        return
    yield say(
        "The charges that are known come to {known}. That leaves {rest} for those that are not set.",
        known=known,
        rest=money(rest),
    )
    if check.price:
        text = say("That works out as: {price}.", price=check.price.text)
        unusual = say("That would be unusual, so check the usage and the rate code on the bill.")
        yield joined([text, _advice("charge") if check.price.credible else unusual])


def _general(checked: BillCheck) -> Iterator[Phrase]:
    if any(each.difference != 0 for each in checked.utilities):
        yield say(
            "These are only things to check. A bill can hold what an estimate does not, "
            "such as a past balance, a fee, an adjustment or a part month."
        )
    if checked.bill.other_items:
        yield say("The estimate's other items are left out of this comparison.")
