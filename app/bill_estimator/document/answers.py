"""The answer to "what would my bill be?" and "what would a year cost?", without the working."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from bill_estimator.document.model import Answer, Share, warnings
from bill_estimator.figures import added, dollars, money
from bill_estimator.phrases import Phrase, Wording, joined, month_name, say
from bill_estimator.rating.bill import Bill, Seasons
from bill_estimator.rating.notes import ELIGIBILITY, TAX_LEFT_OUT
from bill_estimator.rating.wording.fragments import all_of
from bill_estimator.tariff.catalog import Utility

if TYPE_CHECKING:
    from bill_estimator.analysis.year.twelve_bills import Year


def bill_answer(bill: Bill) -> Answer:
    warned = tuple(total_warnings(bill))
    if bill.total is None:
        return Answer(say("There is no total yet."), "", (left_out(bill),), warned, caption="No total yet")
    if not bill.services and all(line.one_time for line in bill.other_items):
        figure = money(bill.one_time_total)
        return Answer(say("One-time charges would be"), figure, warnings=warned, caption="One time")
    if is_single_job(bill):
        answer = _job(bill)
    elif bill.seasons:
        answer = _average_month(bill, bill.total, bill.seasons)
    else:
        answer = _one_month(bill, bill.total)
    return replace(answer, under=(*answer.under, *_not_in_total(bill)), warnings=warned)


def _one_month(bill: Bill, total: Decimal) -> Answer:
    month, shares = month_name(bill.bill_date), _shares(bill.parts)
    is_part = any(notice.kind == "part_month" for notice in bill.notices)
    caption = "Part of a month" if is_part else f"{month}'s bill"
    if bill.range and bill.range.is_wide:
        sentence = say("Your bill for {month} would be about", month=month)
        sentence = say("Your bill for part of a month would be about") if is_part else sentence
        return Answer(sentence, dollars(total), (bill.range.text,), (), shares, caption, is_rough=True)
    sentence = say("Your bill for {month} would be", month=month)
    sentence = say("Your bill for part of a month would be") if is_part else sentence
    return Answer(sentence, money(total), (), (), shares, caption)


def _average_month(bill: Bill, total: Decimal, seasons: Seasons) -> Answer:
    """One month of a described home would be taken for all of them."""
    spread = _from_to(
        dollars(seasons.lowest), seasons.lowest_in, dollars(seasons.highest), seasons.highest_in
    )
    this_month = say(
        "{month} would be about {total}.", month=month_name(bill.bill_date), total=dollars(total)
    )
    is_named = bill.bill_date.month in (seasons.lowest_in.month, seasons.highest_in.month)
    return Answer(
        say("An average month would be about"),
        dollars(seasons.average),
        (spread if is_named else joined([spread, this_month]),),
        shares=_shares(bill.parts | seasons.by_utility),
        caption="An average month",
        is_rough=True,
    )


def _job(bill: Bill) -> Answer:
    whole = added([bill.total, bill.one_time_total])
    due = added(service.due_at_request for service in bill.services)
    text = say(
        "{due} is due with the request, for installation and the minimum. {rest} is left to pay.",
        due=money(due),
        rest=money(added([whole, -due])),
    )
    return Answer(say("The job would cost"), money(whole), (text,), caption="The job")


def year_answer(year: Year) -> Answer:
    warned = (*warnings(year.notices), *year.flat_remarks)
    if year.total is None or year.average is None:
        sentence = say("The year has no total yet.")
        return Answer(sentence, "", tuple(year.gaps()), warned, caption="No total yet")
    spread = year.range if year.range and year.range.is_wide else None
    written = dollars if spread else money
    sentence = say("A year would cost about") if spread else say("A year would cost")
    if year.flat and set(year.flat) == {column.utility for column in year.columns}:
        sentence = say("Twelve months of the same usage would cost")
    months = [say("That is an average of {average} a month.", average=written(year.average))]
    low, high = year.cheapest, year.dearest
    if low and high and low.total != high.total:
        months.append(_from_to(written(added([low.total])), low.day, written(added([high.total])), high.day))
    under = (joined(months), *([spread.text] if spread else []), *_estimated_months(year))
    shares = tuple(Share(part, added([year.part(part)])) for part in year.parts)
    return Answer(sentence, written(year.total), under, warned, shares, "The year", is_rough=bool(spread))


def _estimated_months(year: Year) -> Iterator[Phrase]:
    count = sum(any(map(month.is_estimated, year.columns)) for month in year.months)
    if count == len(year.months):
        yield say("Usage is estimated from typical homes.")
    elif count:
        yield say("Usage in {count} of the 12 months is estimated from typical homes.", count=str(count))


def more_or_less(change: Decimal, written: Callable[[Decimal], str]) -> Wording:
    """`$12.40 more`. Where nothing changes, the sentence says so and there is no figure."""
    if not change:
        return ""
    amount = written(change.copy_abs())
    return say("{amount} less", amount=amount) if change < 0 else say("{amount} more", amount=amount)


def _shares(parts: Mapping[Utility | None, Decimal | None]) -> tuple[Share, ...]:
    return tuple(Share(part, amount) for part, amount in parts.items() if amount is not None)


def left_out(bill: Bill) -> Phrase:
    charges = all_of(say(charge.label) for charge in bill.missing)
    return say("The current rate is not set for {charges}.", charges=charges)


def is_single_job(bill: Bill) -> bool:
    """Bulk water alone has no monthly bill."""
    is_sale = [service.due_at_request is not None for service in bill.services]
    return bill.complete and any(is_sale) and all(is_sale)


def total_warnings(bill: Bill) -> list[Phrase]:
    """What must stand by the total: a schedule that is not for this customer, and the bill on one that is."""
    found = []
    for notice in (each for each in bill.notices if each.kind == ELIGIBILITY):
        if notice.difference is None or bill.total is None:
            found.append(notice.text)
        else:
            total = money(added([bill.total, notice.difference]))
            found.append(
                joined([notice.gist or notice.text, say("The bill would then be {total}.", total=total)])
            )
    return found


def _not_in_total(bill: Bill) -> Iterator[Phrase]:
    if bill.one_time_total and not is_single_job(bill):
        yield say("One-time charges of {amount} are extra.", amount=money(bill.one_time_total))
    yield from (notice.text for notice in bill.notices if notice.kind == TAX_LEFT_OUT)


def _from_to(least: str, lowest_in: date, most: str, highest_in: date) -> Phrase:
    return say(
        "Bills run from {least} in {cheapest} to {most} in {dearest}.",
        least=least,
        cheapest=month_name(lowest_in),
        most=most,
        dearest=month_name(highest_in),
    )
