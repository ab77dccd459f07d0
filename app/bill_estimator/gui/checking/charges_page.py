"""The current charges that the bills imply, and storing those that the supervisor ticks."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.checking.model import Implied
from bill_estimator.document.check_printout import implied_cautions, implied_name, implied_values
from bill_estimator.gui.checking.listing import Column, Listing
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, label, row
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.parsing.text import listed
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.current import doubts
from bill_estimator.storage.office_edits import set_months
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates


class ChargesPage(QWidget):
    reported = Signal(str, str)  # a message and its role

    def __init__(self, link: OfficeLink) -> None:
        super().__init__()
        self._link, self._saving = link, False
        self._catalog = link.office.rates.catalog
        self._list = Listing("Charges from the bills")
        self._about = label(wrap=True)
        self._store = button("&Store the ticked charges", self._ask_and_store, "primary")
        self._list.moved.connect(self._refresh)
        self._list.ticked.connect(self._refresh)
        foot = row(self._about, self._store)
        foot.setStretch(0, 1)
        self.setLayout(column(self._list, foot))
        self.setFocusProxy(self._list)

    def show_implied(self, implied: Sequence[Implied], catalog: Catalog) -> None:
        """A sum has no box, and a figure that may be chance starts without its tick."""
        self._catalog = catalog
        columns = [
            Column("Month", lambda each: str(month_and_year(each.month))),
            Column("Charge", lambda each: implied_name(each, catalog)),
            Column("The bills imply", lambda each: implied_values(each, catalog)[0], figure=True),
            Column("In use now", lambda each: implied_values(each, catalog)[1], figure=True),
            Column("Rows that bear it out", _support),
        ]
        ticks = {at: each.confirmed for at, each in enumerate(implied) if len(each.charges) == 1}
        self._list.show_items(columns, implied, ticks)

    def _refresh(self) -> None:
        cautions = implied_cautions(self._list.current, self._catalog) if self._list.current else ()
        self._about.setText(" ".join(cautions) or "Nothing is stored until you press the button.")
        self._store.setEnabled(bool(self._list.ticked_items) and not self._saving)

    def _ask_and_store(self) -> None:
        office, ticked = self._link.office, self._list.ticked_items
        months: dict[date, dict[str, Decimal]] = {}
        for each in ticked:
            months.setdefault(each.month, {})[each.charges[0]] = each.value
        questions = [text for each in ticked for text in _questions(each, office.rates)]
        if questions and not ask(self, listed(questions).replace("\n", "\n\n"), "Store", cancel="Go back"):
            return
        count = f"{len(ticked)} charge{'s' * (len(ticked) != 1)}"
        self._report("Saving…", "muted", saving=True)
        self._link.save(
            self,
            partial(set_months, office, months),
            partial(self._report, f"Stored {count}. Rates, Change log can undo it.", "strong"),
            lambda cause: self._report(f"Nothing was stored. {cause}", "error"),
        )

    def _report(self, text: str, role: str, *, saving: bool = False) -> None:
        self._saving = saving
        self._refresh()
        self.reported.emit(text, role)


def _support(implied: Implied) -> str:
    count = f"{len(implied.bills):,} of {implied.out_of:,}"
    if len(implied.charges) > 1:
        return f"{count}, only as a sum"
    return count if implied.confirmed else f"{count}, too few to be sure"


def _questions(implied: Implied, rates: Rates) -> list[str]:
    """Those of the charges grid, and whether a value that someone entered for the month is to go."""
    name, month = implied.charges[0], month_and_year(implied.month)
    questions = [f"{month}: {text}" for text in doubts(rates, name, implied.month, implied.value)]
    if name in rates.stored.get(implied.month, {}):
        value, stored = implied_values(implied, rates.catalog)
        questions.append(
            f"{month}: {implied_name(implied, rates.catalog)} is stored as {stored}. Make it {value}?"
        )
    return questions
