"""Whether a bill is right, and what to check if it differs. An estimate cannot show that one is wrong."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import reduce
from typing import assert_never

from bill_estimator.analysis.high_bill.brought import PaperBill
from bill_estimator.analysis.high_bill.steps import usage_is_guessed
from bill_estimator.checking.model import CauseKind
from bill_estimator.checking.one_bill import UtilityCheck, check_bill
from bill_estimator.document.model import Answer, Row, Table, amount, together, utility_name
from bill_estimator.figures import money, signed_money
from bill_estimator.phrases import Phrase, Wording, joined, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.rates import Rates


class BillCheck:
    """This bill as it was billed, beside `bill`, which is the estimate's."""

    def __init__(self, estimate: Estimate, bill: Bill, rates: Rates, paper: PaperBill) -> None:
        self._bill, self._total = bill, paper.total
        pairs = zip(estimate.services, bill.services, strict=True)
        self._guessed = {rated.utility for typed, rated in pairs if usage_is_guessed(typed)}
        checks = check_bill(estimate, bill, rates, paper)
        self._checks = [each for each in checks if each.utility not in self._guessed]
        self._is_itemized = bool(paper.by_utility)
        offered = {each.book.utility for each in rates.in_force(bill.provider, bill.bill_date)}
        self._left_off = [each for each in UTILITIES if each in offered and each not in bill.parts]
        self._overage = None  # of the whole bill
        if paper.total is not None and bill.total is not None and not self._guessed:
            self._overage = paper.total - bill.total

    @property
    def verdict(self) -> list[Phrase]:
        sentences = list(self._of_the_whole())
        if self._is_itemized and (self._overage != 0 or self._differs):
            sentences += _by_utility(self._checks)
        return sentences

    @property
    def answer(self) -> Answer:
        """For a customer who has brought no earlier bill."""
        if self._overage is None or self._total is None:
            return Answer(joined(self.verdict), caption=self._caption)
        under = tuple(self.verdict[1:])
        if not self._overage:
            return Answer(
                say("This bill is right, at"), money(self._total), under, caption="The bill is right"
            )
        if self._overage > 0:
            sentence, caption = say("This bill is above what its usage comes to, by"), "Above the estimate by"
        else:
            sentence, caption = say("This bill is below what its usage comes to, by"), "Below the estimate by"
        return Answer(sentence, money(abs(self._overage)), under, caption=caption)

    @property
    def has_details(self) -> bool:
        """Whether some utility could be checked by itself."""
        return bool(self._checks)

    @property
    def tables(self) -> tuple[Table, ...]:
        """None, where all that could be checked agrees."""
        if not self._differs:
            return ()
        rows = [
            Row("columns", (say("This bill"), say("Billed"), say("Estimated"), say("Difference")), keep=True)
        ]
        for each in self._checks:
            codes = tuple(service.code for service in each.services)
            name = say("{name} ({code})", name=utility_name(each.utility), code=codes)
            heading = Row("heading", (name, *_cells(each.billed, each.estimated)), each.utility)
            rows += together([heading, *(Row("line", (text,)) for text in _to_check(each, self._bill))])
        if self._overage and self._total is not None and (self._is_itemized or not self._checks):
            rows.append(Row("subtotal", (say("Total"), *_cells(self._total, self._bill.total))))
        return (Table(tuple(rows)),)

    @property
    def notes(self) -> list[Phrase]:
        text = say(
            "A bill can hold what an estimate does not, such as a past balance, a fee or an adjustment."
        )
        return [text] if self._differs else []

    @property
    def _caption(self) -> str:
        """Where there is no total to check, and so no one figure."""
        differences = {each.difference for each in self._checks}
        return "It differs" if any(differences) else "It agrees" if differences == {0} else "No answer yet"

    @property
    def _differs(self) -> bool:
        return bool(self._overage) or any(each.difference != 0 for each in self._checks)

    def _of_the_whole(self) -> Iterator[Phrase]:
        if self._guessed:
            names = all_of(say(each.utility) for each in self._bill.services if each.utility in self._guessed)
            yield say("To check this bill, we need the usage on it for {utilities}.", utilities=names)
        elif self._overage is None:
            if self._total is not None:
                missing = all_of(say(charge.label) for charge in self._bill.missing)
                yield say("This bill cannot be checked until these are set: {charges}.", charges=missing)
        elif self._overage > 0:
            yield say("This bill is {gap} above what its usage comes to.", gap=money(self._overage))
            if self._left_off and not self._is_itemized and not any(each.causes for each in self._checks):
                yield say(
                    "The estimate leaves out {utilities}. Check first whether the bill includes any.",
                    utilities=all_of(map(say, self._left_off)),
                )
        elif self._overage < 0:
            yield say("This bill is {gap} below what its usage comes to.", gap=money(-self._overage))
        else:
            yield say("This bill is right to the cent.")


def _by_utility(checks: Sequence[UtilityCheck]) -> Iterator[Phrase]:
    if gaps := tuple(_gap(each.utility, each.difference) for each in checks if each.difference):
        yield say("Compared with the estimate, the bill is {gaps}.", gaps=all_of(gaps))
    if agreeing := tuple(say(each.utility) for each in checks if each.difference == 0):
        yield say("The bill agrees to the cent for {utilities}.", utilities=all_of(agreeing))
    if unset := tuple(say(each.utility) for each in checks if each.difference is None):
        yield say(
            "For {utilities}, a charge is not set, so only a part can be checked.", utilities=all_of(unset)
        )


def _cells(billed: Decimal, estimated: Decimal | None) -> tuple[Wording, ...]:
    return money(billed), amount(estimated), "" if estimated is None else signed_money(billed - estimated)


def _gap(utility: Utility, difference: Decimal) -> Phrase:
    if difference > 0:
        return say("{gap} more for {utility}", gap=money(difference), utility=say(utility))
    return say("{gap} less for {utility}", gap=money(-difference), utility=say(utility))


def _to_check(check: UtilityCheck, bill: Bill) -> Iterator[Phrase]:
    others = (each for each in bill.services if each.utility != check.utility and each.subtotal)
    if check.difference is None:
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
