"""Puts each estimate in Recent as it is handed over or left, with no saving asked of the clerk."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import UTC, date, datetime
from itertools import islice
from typing import TYPE_CHECKING, Any

from bill_estimator.errors import Refused
from bill_estimator.figures import dollars, measure, money
from bill_estimator.gui.state.session import Session
from bill_estimator.storage.places import keeps_recent
from bill_estimator.storage.recent import Kept, forget_old, keep, new_number

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill


class RecentKeeper:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.is_on = keeps_recent()
        self.forget_old()

    def forget_old(self) -> None:
        forget_old(datetime.now(UTC))

    def leave(self) -> None:
        """The form is about to be cleared or closed."""
        session = self._session
        draft = session.draft
        is_blank = session.outcome.is_empty and not (draft.name or draft.address or draft.account)
        if is_blank or asdict(draft) == session.visit.untouched:
            return
        kept = self._as_it_stands()
        if not any(each.handed_over and _is_same_form(each, kept) for each in session.visit.kept):
            self.keep(kept)

    def to_hand_over(self, quote: dict[str, Any], view: int, title: str, figure: str) -> Kept:
        """Another copy of the same paper has the same number. Nothing is kept until it has gone out."""
        kept = replace(
            self._as_it_stands(), handed_over=True, quote=quote, view=view, title=title, total=figure
        )
        same = (each for each in self._session.visit.kept if _is_same_paper(each, kept))
        return replace(kept, number=next(same, kept).number)

    def keep(self, kept: Kept) -> None:
        """A failure is passed over: this is a safety net, and must not interrupt the clerk."""
        visit = self._session.visit
        with suppress(Refused):
            if self.is_on:
                keep(kept, datetime.now(UTC))
                # It is safe now, and is not put before the next customer after a crash.
                visit.untouched = asdict(self._session.draft)
                visit.kept = (*(each for each in visit.kept if each.number != kept.number), kept)

    def _as_it_stands(self) -> Kept:
        """It takes the place of this customer's unfinished one. What was handed over is never replaced."""
        session = self._session
        unfinished = next((each.number for each in session.visit.kept if not each.handed_over), "")
        return Kept(
            unfinished or new_number(date.today()),
            json.loads(json.dumps(asdict(session.draft))),
            ", ".join(filter(None, _about(session))),
            _figure(session.bill),
            large_print=session.visit.large_print,
        )


def _about(session: Session) -> Iterator[str]:
    catalog, draft = session.rates.catalog, session.draft
    if kind := session.outcome.typed.customer.kind:
        yield catalog.customers[kind].label
    yield catalog.providers[draft.provider].areas.get(draft.location, "")
    usages = (usage for bill in session.service_bills().values() for usage in bill.usage.items())
    for name, figure in islice(usages, 1):
        yield str(measure(figure, catalog.inputs[name].unit))


def _figure(bill: "Bill | None") -> str:
    """A described home is shown its average month."""
    if not bill or bill.total is None:
        return ""
    return dollars(bill.seasons.average) if bill.seasons else money(bill.total)


def _is_same_paper(one: Kept, other: Kept) -> bool:
    first, second = ((each.view, each.title, each.total, each.quote.get("bill")) for each in (one, other))
    return first == second and _is_same_form(one, other)


def _is_same_form(one: Kept, other: Kept) -> bool:
    return {**one.form, "language": ""} == {**other.form, "language": ""}
