"""Puts each estimate in Recent as it is handed over or left, with no saving asked of the clerk."""

import json
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import UTC, date, datetime
from typing import Any

from bill_estimator.errors import Refused
from bill_estimator.figures import money
from bill_estimator.gui.state.session import Session
from bill_estimator.storage.places import keeps_recent
from bill_estimator.storage.recent import Kept, forget_old, keep, new_number


class RecentKeeper:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.is_on = keeps_recent()
        self.forget_old()

    def forget_old(self) -> None:
        forget_old(datetime.now(UTC))

    def leave(self) -> None:
        """The form is about to be cleared or closed."""
        session, earlier = self._session, self._session.visit.kept
        draft = session.draft
        is_blank = session.outcome.is_empty and not (draft.name or draft.address or draft.account)
        if is_blank or asdict(draft) == session.visit.untouched:
            return
        kept = self._as_it_stands()
        if not (earlier and earlier.handed_over and _is_same_form(earlier, kept)):
            self.keep(kept)

    def to_hand_over(self, quote: dict[str, Any], view: int) -> Kept:
        """Another copy of the same figures has the same number. Nothing is kept until it has gone out."""
        kept = replace(self._as_it_stands(), handed_over=True, quote=quote, view=view)
        earlier = self._session.visit.kept
        if earlier and _is_same_form(earlier, kept) and earlier.quote.get("bill") == quote.get("bill"):
            return replace(kept, number=earlier.number)
        return kept

    def keep(self, kept: Kept) -> None:
        """A failure is passed over: this is a safety net, and must not interrupt the clerk."""
        visit = self._session.visit
        with suppress(Refused):
            if self.is_on:
                keep(kept, datetime.now(UTC))
                # It is safe now, and is not put before the next customer after a crash.
                visit.kept, visit.untouched = kept, asdict(self._session.draft)

    def _as_it_stands(self) -> Kept:
        """It takes the place of this customer's unfinished one. What was handed over is never replaced."""
        session, earlier = self._session, self._session.visit.kept
        kind = session.outcome.typed.customer.kind
        return Kept(
            earlier.number if earlier and not earlier.handed_over else new_number(date.today()),
            json.loads(json.dumps(asdict(session.draft))),
            session.rates.catalog.customers[kind].label if kind else "",
            money(session.bill.total) if session.bill and session.bill.total is not None else "",
            large_print=session.visit.large_print,
        )


def _is_same_form(one: Kept, other: Kept) -> bool:
    return {**one.form, "language": ""} == {**other.form, "language": ""}
