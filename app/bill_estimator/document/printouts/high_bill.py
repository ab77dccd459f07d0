"""“Why is my bill so high?”: the difference, whether this bill is right, and the reasons in dollars."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from bill_estimator.analysis.high_bill.brought import Brought
from bill_estimator.analysis.high_bill.reasons import Part, Reasons, find_reasons
from bill_estimator.analysis.high_bill.steps import Cause
from bill_estimator.analysis.high_bill.use import Use, may_leak, metered_uses
from bill_estimator.document.model import (
    Answer,
    Document,
    Row,
    Table,
    customer_notices,
    prose,
    slips,
    together,
    utility_name,
)
from bill_estimator.document.printouts.bill import details, sources
from bill_estimator.document.printouts.bill_check import BillCheck
from bill_estimator.document.printouts.small_print import small_print
from bill_estimator.figures import measure, money, number, rounded, signed_money
from bill_estimator.homes.bills import Bills
from bill_estimator.phrases import Phrase, Wording, joined, month_and_year, say
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.engine import distinct
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.rates import Rates

_USUAL_DAYS = 30  # of the bill that a home's usual use is given for


def high_bill_document(bills: Bills, bill: Bill, rates: Rates, brought: Brought) -> Document | None:
    """`bill` is that of `bills`. None until this bill's amount is known, or something to compare it with."""
    estimate = bills.filled
    reasons = find_reasons(estimate, bill, rates, brought) if brought.has_earlier_bill else None
    if not reasons and not brought.this.has_amounts:
        return None
    check = BillCheck(estimate, bill, rates, brought.this)
    uses = list(metered_uses(estimate, rates, brought))
    notices = distinct((*bill.notices, *reasons.doubts)) if reasons else bill.notices
    if reasons:
        comparison = _Comparison(reasons, bill, brought, uses)
        answer = comparison.answer(check.verdict)
        tables = (comparison.table(), *(check.tables if check.has_details else ()))
        notes = [*comparison.remarks(), *customer_notices(notices)]
    else:
        answer, tables, notes = check.answer, check.tables, customer_notices(notices)
    if any(may_leak(each, brought) for each in uses):
        leak = say("Water use is far above the earlier bill's, so it is worth checking for a leak.")
        answer = replace(answer, warnings=(leak,))
    usual = prose("under", _usual_use(bills, uses, brought.this.days))
    blocks = (*tables, *usual, *small_print([*check.notes, *notes, *sources([bill])], ()))
    return Document(
        say("Why is my bill so high?"),
        bill.provider,
        details(bill),
        bill.customer,
        blocks,
        slips(notices),
        answer,
    )


class _Line(NamedTuple):
    name: Phrase
    amount: Decimal
    notes: Sequence[Phrase]


class _Comparison:
    def __init__(self, reasons: Reasons, bill: Bill, brought: Brought, uses: Sequence[Use]) -> None:
        self._reasons, self._bill, self._brought = reasons, bill, brought
        self._uses = [each for each in uses if each.utility in reasons.utilities]
        self._month = month_and_year(brought.then.day)
        self._is_whole = {service.utility for service in bill.services} == set(reasons.utilities)

    def answer(self, verdict: Sequence[Phrase]) -> Answer:
        reasons, under = self._reasons, [*verdict]
        lines = [each for each in self._lines() if each.amount]
        along = [each for each in lines if (each.amount < 0) == (reasons.difference < 0)]
        if against := [each for each in lines if each not in along]:
            text = say(
                "The difference is {parts}, less {others}.", parts=_amounts(along), others=_amounts(against)
            )
            under.append(text)
        elif along:
            under.append(say("The difference is {parts}.", parts=_amounts(along)))
        if reasons.assumed:
            under.append(say("This assumes no change in {causes}.", causes=_together(reasons.assumed)))
        sentence, caption = self._headline()
        return Answer(
            sentence, money(abs(reasons.difference) or reasons.after), tuple(under), caption=caption
        )

    def _headline(self) -> tuple[Phrase, str]:
        month, what, difference = self._month, say("this bill"), self._reasons.difference
        if not self._is_whole:
            what = say("the charge for {utilities}", utilities=all_of(map(say, self._reasons.utilities)))
        if difference > 0:
            return say(
                "Against {month}, {what} is higher by", month=month, what=what
            ), f"Higher than {month} by"
        if difference < 0:
            return say(
                "Against {month}, {what} is lower by", month=month, what=what
            ), f"Lower than {month} by"
        return say("Against {month}, {what} is the same:", month=month, what=what), f"The same as {month}"

    def table(self) -> Table:
        reasons, brought = self._reasons, self._brought
        first = _titled(self._month, is_billed=brought.earlier.has_amounts)
        is_billed = brought.this.by_utility.keys() >= set(reasons.utilities) or (
            self._is_whole and brought.this.total is not None
        )
        last = _titled(month_and_year(self._bill.bill_date), is_billed=is_billed)
        rows = [Row("heading", (first, money(reasons.before)))]
        for each in self._lines():
            rows.append(Row("line", (say("From {cause}", cause=each.name), signed_money(each.amount))))
            rows += [Row("note", (text,)) for text in each.notes]
        return Table(tuple(together([*rows, Row("subtotal", (last, money(reasons.after)))])))

    def remarks(self) -> Iterator[Phrase]:
        reasons, brought = self._reasons, self._brought
        if not brought.is_dated:
            yield say("The earlier bill is taken to be from a year ago.")
        if bool(brought.this.days) != bool(brought.earlier.days):
            yield say("The days are known for only one of the bills, so they count as use.")
        if reasons.without_rates:
            names = all_of(map(say, reasons.without_rates))
            yield say(
                "The rates of {month} are not on record for {utilities}.", month=self._month, utilities=names
            )
        if reasons.by_remainder:
            yield say(
                "Any fee or past balance in the earlier amount is counted with {causes}.",
                causes=_together(reasons.by_remainder),
            )

    def _lines(self) -> Iterator[_Line]:
        for part in self._reasons.parts:
            yield _Line(self._name(part), part.amount, list(self._figures(part.causes)))
        if overage := self._reasons.overage:
            name = (
                say("being billed above the estimate")
                if overage > 0
                else say("being billed below the estimate")
            )
            estimate = say(
                "The usage on this bill comes to {total}.", total=money(self._reasons.after - overage)
            )
            yield _Line(name, overage, [estimate])

    def _name(self, part: Part) -> Phrase:
        match part.causes:
            case ():
                return say("something else on the bills")
            case ("days",):
                return say("more days") if part.amount > 0 else say("fewer days")
            case ("use",):
                return say("using more") if part.amount > 0 else say("using less")
            case ("rates",):
                return say("new rates")
            case ("supply",):
                return say("supply costs")
        alone = [each.causes[0] for each in self._reasons.parts if len(each.causes) == 1]
        return say("{causes} together", causes=_together(part.causes, alone))

    def _figures(self, causes: Sequence[Cause]) -> Iterator[Phrase]:
        """What changed, under the row that prices it."""
        if causes == ("days",) and (days := self._brought.days):
            yield say("{now} days, against {before}", now=str(days[0]), before=str(days[1]))
        if causes == ("use",):
            for use in self._uses:
                if use.before is not None:
                    now = measure(use.now, use.unit)
                    yield say(
                        "{utility}: {now}, against {before}",
                        utility=utility_name(use.utility),
                        now=now,
                        before=number(use.before),
                    )
        lacks_usage = any(use.before is None for use in self._uses)
        if len(causes) > 1 and "use" in causes and lacks_usage and self._bill.complete:
            yield say("The earlier bill's usage would show how much of this is from use.")


def _amounts(lines: Sequence[_Line]) -> Wording:
    return all_of(
        say("{amount} from {cause}", amount=money(abs(each.amount)), cause=each.name) for each in lines
    )


def _together(causes: Sequence[Cause], counted: Sequence[Cause] = ()) -> Wording:
    """A cause that has been `counted` in part is named as what remains of it."""
    names = {
        "days": (say("the days"), say("the days")),
        "use": (say("usage"), say("other usage")),
        "rates": (say("rates"), say("other rates")),
        "supply": (say("supply costs"), say("other supply costs")),
    }
    return all_of(names[cause][cause in counted] for cause in causes)


def _titled(month: Phrase, *, is_billed: bool) -> Phrase:
    return say("{month}, as billed", month=month) if is_billed else say("{month}, as estimated", month=month)


def _usual_use(bills: Bills, uses: Sequence[Use], days: int | None) -> Iterator[Phrase]:
    """For a home's first meter of each utility: a second one is for a workshop or a lawn."""
    usual, sentences = list[Phrase](), list[Phrase]()
    for use in {use.utility: use for use in reversed(uses)}.values():
        if not (span := bills.usual(use.utility)):
            continue
        low, _, high = (rounded(each * (days or _USUAL_DAYS) / _USUAL_DAYS, 0) for each in span)
        if low <= use.now <= high:
            usual.insert(0, say(use.utility))
            continue
        text = say(
            "At {used}, {utility} use is {level} for the season: most homes use {low} to {high}.",
            used=measure(use.now, use.unit),
            utility=say(use.utility),
            level=say("high") if use.now > high else say("low"),
            low=number(low),
            high=number(high),
        )
        sentences.insert(0, text)
    if usual:
        sentences.append(
            say("The use of {utilities} is usual for a home in this season.", utilities=all_of(usual))
        )
    if sentences:
        yield joined(sentences)
