"""The calm strips above the form and the bill. Only the most pressing shows, to leave room."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from bill_estimator.figures import money
from bill_estimator.gui.rates import tab_names
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.accessibility import Announcer
from bill_estimator.gui.widgets.controls import button, column, label, row, set_role
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.rating.charges.current import unconfirmed_slip
from bill_estimator.storage.rates_folder.writing.cut_short import save_cut_short

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill, Quote

Buttons = dict[str, Callable[[], object]]


@dataclass
class Banner:
    text: str
    buttons: Buttons = field(default_factory=dict)
    role: str = "banner"


class _Strip(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self._announcer = Announcer(self)
        self._actions: list[Callable[[], object]] = []
        self._buttons = [button("", partial(self._press, at)) for at in range(2)]
        for each in self._buttons:
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
        layout = row(self.text, *self._buttons, margins=(14, 4, 12, 4))
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_banner(self, banner: Banner | None) -> None:
        self.text.setText(banner.text if banner else "")
        self._announcer.follow(self.text.text())
        if banner:
            set_role(self, banner.role)
            self._actions = list(banner.buttons.values())
            for widget, text in zip(self._buttons, [*banner.buttons, "", ""], strict=False):
                widget.setHidden(not text)
                widget.setText(text)
                widget.setAccessibleName(text)
        self.setHidden(banner is None)

    def _press(self, at: int) -> None:
        self._actions[at]()


class Banners(QFrame):
    """Trouble with the rates folder has a strip of its own, which nothing else can hide."""

    def __init__(
        self,
        session: Session,
        link: OfficeLink,
        show_rates: Callable[[int], None],
        new: Callable[[], None],
        edit_settings: Callable[[], None],
    ) -> None:
        super().__init__()
        self._session, self._link, self._show_rates, self._new = session, link, show_rates, new
        self._edit_settings = edit_settings
        self._trouble, self._strip = _Strip(), _Strip()
        # These two stand beside the form, so that it stays still under the cursor.
        self.about_charges, self.about_what_if = _Strip(), _Strip()
        self.setLayout(column(self._trouble, self._strip, spacing=0))
        self._announcement = self._cut_short = ""
        session.cleared.connect(partial(self.announce, ""))
        link.changed.connect(self._look_for_lost_save)
        self._look_for_lost_save()
        session.rated.connect(self._refresh)
        self._refresh()

    def announce(self, text: str) -> None:
        """Shown until it is dismissed or the next customer comes."""
        self._announcement = text
        self._refresh()

    def _look_for_lost_save(self) -> None:
        self._cut_short = self._cut_short or save_cut_short(self._link.folder, self._link.loaded.fetched)

    def _acknowledge(self) -> None:
        self._cut_short = ""
        self._refresh()

    def _refresh(self) -> None:
        trouble = self._link.loaded.trouble
        repair: Buttons = {"Repair…": partial(self._show_rates, tab_names.for_trouble(self._link.loaded))}
        if self._link.loaded.is_folder_unknown:
            repair = {"Choose the folder…": self._edit_settings}
        self._trouble.show_banner(Banner(trouble, repair, "warning") if trouble else None)
        self._strip.show_banner(next(self._due(), None))
        self.about_charges.show_banner(None if self._session.quote else self._about_charges())
        self.about_what_if.show_banner(self._about_what_if() if self._session.before else None)

    def _about_what_if(self) -> Banner:
        session = self._session
        buttons: Buttons = {"Put theirs back": session.put_back, "Keep these": session.keep_what_if}
        return Banner("The form has a what-if, not the customer's own figures.", buttons, "warning")

    def _due(self) -> Iterator[Banner]:
        session = self._session
        if self._cut_short:
            text = (
                f"Your last save was cut short and did not happen: “{self._cut_short}”. Please make it again."
            )
            yield Banner(text, {"OK": self._acknowledge}, "warning")
        if self._announcement:
            yield Banner(self._announcement, {"OK": partial(self.announce, "")})
        if kept := session.reopened_paper:
            text = f"Print gives No. {kept.number} again, as it was handed over: {kept.title}, {kept.total}"
            yield Banner(
                f"{text.rstrip(', ')}. The screen has today's rates.", {"Use today's": session.put_paper_away}
            )
        if session.quote:
            yield self._about_quote(session.quote)
        if session.draft.example:
            text = "This is an example. Its supply and other current charges are made up."
            yield Banner(text, {"Start a real estimate": self._new})

    def _about_charges(self) -> Banner | None:
        """Only those that the estimate on the screen needs."""
        outcome, rates = self._session.outcome, self._session.rates
        needed, show = outcome.attempt.charges, partial(self._show_rates, tab_names.CHARGES)
        for charge in needed:
            if charge.month and (slip := unconfirmed_slip(rates, charge.name, charge.month)):
                return Banner(f"The total may be wrong. {slip}", {"Check the charges…": show}, "warning")
        if unset := [charge.label for charge in needed if charge.value is None]:
            text = f"Not set for {month_and_year(outcome.day)}: {', '.join(unset)}."
            return Banner(text, {"Set the charges…": show}, "warning")
        return None

    def _about_quote(self, quote: Quote) -> Banner:
        session, buttons = self._session, Buttons()
        text = f"This is the bill as quoted on {long_date(quote.quoted_on)}."
        if not quote.agrees_with(fresh := session.outcome.bill):
            text += f" The rates have changed since{_comes_to(': it now', fresh)}."
            text += " Year and Questions use the new ones."
            buttons["Rate it again"] = session.refill
        elif not quote.agrees_with(today := self._bill_for_today()):
            text += f" Today's rates and charges are different{_comes_to(': the same use', today)}."
        if not quote.bill.complete:  # only then can the missing charges be typed
            buttons["Rate it again"] = session.refill
        if quote.bill.bill_date != date.today():
            buttons["Rate it for today"] = self._rate_for_today
        return Banner(text, buttons)

    def _bill_for_today(self) -> Bill | None:
        outcome = self._session.outcome
        return replace(outcome, typed=replace(outcome.typed, bill_date=date.today())).attempt.bill

    def _rate_for_today(self) -> None:
        self._session.draft.bill_date = us_date(date.today())
        self._session.refill()


def _comes_to(subject: str, bill: Bill | None) -> str:
    return f"{subject} comes to {money(bill.total)}" if bill and bill.total is not None else ""
