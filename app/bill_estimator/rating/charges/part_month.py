"""A part month's fixed charges, where the office has set a rule for them."""

from dataclasses import replace
from datetime import date

from bill_estimator.figures import cents, measure, money
from bill_estimator.parsing.fields import Ratio
from bill_estimator.phrases import Phrase, joined, long_date, say, verbatim
from bill_estimator.rating.bill import Line
from bill_estimator.rating.charges.worksheet import Worksheet
from bill_estimator.rating.notes import LIKELY_SLIP, Notice
from bill_estimator.tariff import charges as kinds

_FOLLOW_OTHER_LINES = kinds.Minimum | kinds.Percent


def prorated(lines: list[Line], charge: kinds.Priced, work: Worksheet) -> list[Line]:
    """The lines of one charge. Only a monthly one that goes by neither usage nor demand is changed."""
    rule, span = work.schedule.provider.days_in_month, work.service.part_month
    if not rule or not span or not _is_fixed(charge, work):
        return lines
    return [_for_days(line, _days(span), rule) for line in lines]


def _days(span: tuple[date, date]) -> int:
    """A file may give the two days in either order."""
    return abs(span[1] - span[0]).days + 1


def _is_fixed(charge: kinds.Priced, work: Worksheet) -> bool:
    return not (
        charge.one_time or charge.quantity in work.schedule.metered or isinstance(charge, _FOLLOW_OTHER_LINES)
    )


def _for_days(line: Line, days: int, rule: Ratio) -> Line:
    if line.quantity is None or line.rate is None:  # it is waived, or not set
        return replace(line, awaits_price=False)
    whole = line.quantity * line.rate
    month: Phrase | str = money(whole)
    if line.quantity != 1:
        month = say("{quantity} × {rate}", quantity=measure(line.quantity, line.unit), rate=money(line.rate))
    working = say(
        "{month} a month, for {days}. A month counts as {rule} days",
        month=month,
        days=say("1 day") if days == 1 else say("{count} days", count=str(days)),
        rule=str(rule),
    )
    amount = cents(whole * days * rule.bottom / rule.top)
    return replace(line, amount=amount, quantity=None, unit="", rate=None, explanation=working)


def tell_of_part_month(work: Worksheet) -> None:
    if work.service.part_month:
        first, last = map(long_date, work.service.part_month)
        span = say("This usage is not a whole month's. It is from {first} to {last}.", first=first, last=last)
        if work.schedule.provider.days_in_month:
            work.notify("part_month", joined([span, say("Fixed monthly charges are billed by the day.")]))
        else:
            work.notify("part_month", joined([span, say("The service charge is not prorated.")]))
        days = _days(work.service.part_month)
        for slip in work.schedule.catalog.slips:
            if slip.of == "part_month" and slip.above and days > slip.above:
                question = f"A part month of {days:,} days, from {first} to {last}, is {slip.reason}."
                # It names no service, so that it is asked once of all that share the days.
                work.notices.append(Notice(LIKELY_SLIP, verbatim(question)))
