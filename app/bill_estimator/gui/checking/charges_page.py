"""The current charges that the bills imply, and storing those that the supervisor ticks."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.checking.model import Implied
from bill_estimator.document.office.export_check import (
    implied_cautions,
    implied_name,
    implied_values,
    would_break,
)
from bill_estimator.figures import measure
from bill_estimator.gui.checking.listing import ListColumn, Listing
from bill_estimator.gui.checking.sum_dialog import SumDialog
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, label, row
from bill_estimator.gui.widgets.dialogs import ask, run_dialog
from bill_estimator.parsing.text import listed
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.charges.current import doubts
from bill_estimator.storage.rates_folder.contents.office import Office
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.tables.messages import counted
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.rates import Rates

_HINT = "Tick those that match the office's own figures. Nothing is stored until you press the button."

Months = dict[date, dict[str, Decimal]]


class ChargesPage(QWidget):
    reported = Signal(str, str)  # a message and its role

    def __init__(self, link: OfficeLink) -> None:
        super().__init__()
        self._link, self._saving = link, False
        self._catalog = link.office.rates.catalog
        self._list = Listing("Charges from the bills")
        self._about = label(wrap=True)
        self._store = button("&Store the ticked charges", self._store_ticked, "primary")
        self._split = button("Spli&t the sum…", self._split_sum)
        self._list.chosen.connect(self._split_sum)
        self._list.moved.connect(self._refresh)
        self._list.ticked.connect(self._refresh)
        foot = row(self._about, self._split, self._store)
        foot.setStretch(0, 1)
        self.setLayout(column(self._list, foot))
        self.setFocusProxy(self._list)

    def show_implied(self, implied: Sequence[Implied], catalog: Catalog) -> None:
        """Nothing is ticked beforehand, and a sum has no box."""
        self._catalog = catalog
        columns = [
            ListColumn("Month", lambda each: str(month_and_year(each.month))),
            ListColumn("Charge", lambda each: implied_name(each, catalog), widest=270),
            ListColumn("The bills imply", lambda each: implied_values(each, catalog)[0], figure=True),
            ListColumn("In use now", lambda each: implied_values(each, catalog)[1], figure=True),
            ListColumn("Rows that fit", _support),
            ListColumn(
                "Would break", lambda each: counted(each.would_break, "bill") if each.would_break else "none"
            ),
        ]
        ticks = {at: False for at, each in enumerate(implied) if len(each.charges) == 1}
        self._list.show_items(columns, implied, ticks)

    def _refresh(self) -> None:
        current = self._list.current
        is_sum = bool(current) and len(current.charges) > 1
        notes = [f"{implied_name(current, self._catalog)}."] if is_sum else []
        notes += implied_cautions(current, self._catalog) if current else ()
        self._about.setText(" ".join(notes) or _HINT)
        self._split.setVisible(is_sum)
        self._split.setEnabled(not self._saving)
        self._store.setEnabled(bool(self._list.ticked_items) and not self._saving)

    def _store_ticked(self) -> None:
        months: Months = {}
        for each in self._list.ticked_items:
            months.setdefault(each.month, {})[each.charges[0]] = each.value
        self._ask_and_store(self._link.office, months, self._list.ticked_items)

    def _split_sum(self) -> None:
        office, implied = self._link.office, self._list.current
        if self._split.isVisible() and not self._saving:
            dialog = SumDialog(self, implied, self._catalog)
            if run_dialog(dialog):
                self._ask_and_store(office, {implied.month: dialog.values}, [implied])

    def _ask_and_store(self, office: Office, months: Months, implied: Sequence[Implied]) -> None:
        """`office` is as the supervisor saw it, so that a change made meanwhile is asked about."""
        questions = list(_questions(months, office.rates))
        questions += [would_break(each, self._catalog) for each in implied if each.would_break]
        if questions and not ask(self, listed(questions), "Store", cancel="Go back"):
            return
        count = sum(map(len, months.values()))
        done = f"Stored {counted(count, 'charge')}. To undo that, see the change log under Rates."
        self._report("Saving…", "muted", saving=True)
        self._link.save(
            self,
            partial(set_months, office, months),
            partial(self._report, done, "strong"),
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


def _questions(months: Months, rates: Rates) -> Iterator[str]:
    """Those of the charges grid, and whether a value that someone entered for the month is to go."""
    for month, values in months.items():
        for name, value in values.items():
            yield from (f"{month_and_year(month)}: {text}" for text in doubts(rates, name, month, value))
            charge, stored = rates.catalog.charges[name], rates.stored.get(month, {}).get(name)
            if stored is not None and stored != value:
                yield (
                    f"{month_and_year(month)}: {charge.label} is stored as "
                    f"{measure(stored, charge.unit)}. Make it {measure(value, charge.unit)}?"
                )
