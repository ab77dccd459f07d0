"""Reading any schedule in force on any date, and confirming that its book still is."""

from datetime import date
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QListWidget

from bill_estimator.document.model import prose
from bill_estimator.document.rate_sheet import rate_sheet
from bill_estimator.errors import Refused
from bill_estimator.gui.rates.tab import MARGINS, RatesTab, date_in
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, holder, label, named, row, text_box
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date
from bill_estimator.storage.office_edits import confirm_book
from bill_estimator.tariff.next_book import sheet_title
from bill_estimator.tariff.schedule import Edition, Schedule


class SheetsTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._day = date.today()
        self._editions: list[Edition] = []
        self._chosen: tuple[str, ...] = ()
        self._date = text_box("In force on", self._date_typed, 112)
        self._date.setText(us_date(self._day))
        self._list, self._view = named(QListWidget(), "Schedules"), DocumentView("Rate sheet")
        self._list.setFixedWidth(400)
        self._list.currentRowChanged.connect(self._choose)
        self._confirmed = label()
        self._through = text_box("Still in force through", width=112)
        self._confirm = button("Confirm", self._ask_and_confirm)
        foot = row(self._confirmed, None, label("Still in force through"), self._through, self._confirm)
        body = row(self._list, holder(column(self._view), "card"), spacing=12)
        head = row(label("In force on"), self._date, self.message)
        head.setStretch(2, 1)
        self.setLayout(column(head, body, foot, margins=MARGINS))
        self.setFocusProxy(self._list)

    def _date_typed(self, _: str) -> None:
        try:
            self._day = date_in(self._date)
            self.report("")
        except Refused as refusal:
            self.report(str(refusal), "error")
        self.refresh()

    def refresh(self) -> None:
        editions = sorted(self.rates.in_force(self.provider, self._day), key=lambda each: each.sheet.codes)
        if editions != self._editions:
            self._editions = editions
            with QSignalBlocker(self._list):  # a half-typed date must not lose the chosen sheet
                self._list.clear()
                self._list.addItems([sheet_title(each.sheet) for each in editions])
                found = (at for at, each in enumerate(editions) if each.sheet.codes == self._chosen)
                self._list.setCurrentRow(next(found, 0))
        self._show_sheet()

    @property
    def _edition(self) -> Edition | None:
        at = self._list.currentRow()
        return self._editions[at] if 0 <= at < len(self._editions) else None

    def _choose(self) -> None:
        self._chosen = self._edition.sheet.codes if self._edition else ()
        self._show_sheet()

    def _show_sheet(self) -> None:
        edition = self._edition
        for widget in (self._confirm, self._through):
            widget.setEnabled(self.can_save and edition is not None)
        if not edition:
            self._confirmed.clear()
            self._view.show_blocks(prose("lead", ["No rates are at hand for this date."]))
            return
        through = long_date(edition.confirmed_through)
        self._confirmed.setText(f"{edition.book.title} is confirmed through {through}.")
        try:
            self._view.show_blocks(rate_sheet(self._schedule(edition)))
        except Refused as refusal:
            self._view.show_blocks(prose("warning", [str(refusal)]))

    def _schedule(self, edition: Edition) -> Schedule:
        """Without its riders, which are listed on their own."""
        code = edition.sheet.codes[0]
        base = self.rates.schedule(self.provider, code, self._day).base if edition.sheet.base else None
        return Schedule(code, edition, base, (), self.rates.catalog)

    def _ask_and_confirm(self) -> None:
        if not (edition := self._edition):
            return
        try:
            through = date_in(self._through)
            if through <= edition.confirmed_through:
                raise Refused(f"Type a date after {long_date(edition.confirmed_through)}.")
        except Refused as refusal:
            self.report(str(refusal), "error")
            return
        question = (
            f"Are all the sheets that are still used from {edition.book.title} in force, unchanged, through "
            f"{long_date(through)}? Bills up to then will no longer say that newer rates may apply."
        )
        if ask(self, question, "Confirm"):
            self.save(partial(confirm_book, self.link.office, edition.book, through), "Confirmed.")
