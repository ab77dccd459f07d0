"""Reading and printing the sheets in force on any date, and settling which of them are right."""

from datetime import date
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget

from bill_estimator.document.model import Document, prose
from bill_estimator.document.office.rate_review import duplicate_document
from bill_estimator.document.office.rate_sheet import rate_sheets_document, sheet_in_force
from bill_estimator.errors import Refused
from bill_estimator.gui.rates.part_month_dialog import PartMonthDialog
from bill_estimator.gui.rates.review_dialog import decide
from bill_estimator.gui.rates.sheets_printing import paper_buttons
from bill_estimator.gui.rates.tab import MARGINS, RatesTab, date_in
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, holder, label, named, row, text_box
from bill_estimator.gui.widgets.dialogs import ask, run_dialog
from bill_estimator.gui.widgets.documents.view import DocumentView
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date
from bill_estimator.storage.rates_folder.writing.office_edits import confirm_book
from bill_estimator.storage.rates_folder.writing.ordinance_edits import keep_own, use_release
from bill_estimator.storage.rates_folder.writing.provider_edits import part_month_rule, set_part_months
from bill_estimator.tariff.ordinance.duplicates import unsettled
from bill_estimator.tariff.ordinance.prices import in_order, sheet_title
from bill_estimator.tariff.schedule import Edition

_KEEP, _TAKE = "Keep the office's", "Use the release's"


class SheetsTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._day = date.today()
        self._editions: list[Edition] = []
        self._chosen: tuple[str, ...] = ()
        self._date = text_box("In force on", self._date_typed, 112)
        self._date.setText(us_date(self._day))
        self._list, self._view = named(QListWidget(), "Schedules"), DocumentView("Rate sheet")
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.currentRowChanged.connect(self._choose)
        self._confirmed = label(wrap=True)
        self._through = text_box("Still in force through", width=112)
        self._confirm = button("Confirm", self._ask_and_confirm)
        self._two_copies = label(wrap=True)
        strip = row(self._two_copies, button("Show the differences…", self._settle), margins=(10, 4, 6, 4))
        self._strip = holder(strip, "warning")
        foot = row(self._confirmed, label("Still in force through"), self._through, self._confirm)
        self._part_months = label(wrap=True)
        self._change_rule = button("Part months…", self._set_part_months)
        rule = row(self._part_months, self._change_rule)
        rule.setStretch(0, 1)
        body = row(self._list, holder(column(self._view), "card"), spacing=12)
        head = row(label("In force on"), self._date, self.message, *paper_buttons(self, link, self._document))
        for layout, at, share in ((strip, 0, 1), (head, 2, 1), (body, 0, 2), (body, 1, 3), (foot, 0, 1)):
            layout.setStretch(at, share)
        self.setLayout(page := column(self._strip, head, body, foot, rule, margins=MARGINS))
        page.setStretch(2, 1)
        self.setFocusProxy(self._list)

    def _date_typed(self, _: str) -> None:
        try:
            self._day = date_in(self._date)
            self.report("")
        except Refused as refusal:
            self.report(str(refusal), "error")
        self.refresh()

    def refresh(self) -> None:
        editions = in_order(self.rates.in_force(self.provider, self._day))
        if editions != self._editions:
            self._editions = editions
            with QSignalBlocker(self._list):  # a half-typed date must not lose the chosen sheet
                self._list.clear()
                self._list.addItems([sheet_title(each) for each in editions])
                found = (at for at, each in enumerate(editions) if each.sheet.codes == self._chosen)
                self._list.setCurrentRow(next(found, 0))
        self._show_sheet()
        rule = self.rates.catalog.providers[self.provider].days_in_month
        self._part_months.setText(f"A part month pays its fixed charges {part_month_rule(rule)}.")
        self._change_rule.setEnabled(self.can_save)
        duplicates = unsettled(self.rates, self.link.office.choices)
        self._strip.setVisible(bool(duplicates))
        if duplicates:
            self._two_copies.setText(
                f"There are two copies of {duplicates[0].release.title}. Choose which one is right."
            )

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
        self._view.show_blocks([sheet_in_force(self.rates, edition, self._day)])

    def _document(self) -> Document | None:
        if not (shown := self._edition):
            self.report("There is nothing to print for this date.", "alert")
            return None
        utility = shown.book.utility
        wanted = {
            "This sheet": [shown],
            f"All of {utility}": [each for each in self._editions if each.book.utility == utility],
            "Every sheet": self._editions,
        }
        answer = ask(self, f"Which of the sheets in force on {long_date(self._day)}?", *wanted)
        return rate_sheets_document(self.rates, self.provider, self._day, wanted[answer]) if answer else None

    def _set_part_months(self) -> None:
        office = self.link.office
        old = office.rates.catalog.providers[self.provider].days_in_month
        if run_dialog(dialog := PartMonthDialog(self, old)) and dialog.rule != old:
            change = partial(set_part_months, office, self.provider, dialog.rule)
            self.save(change, "The rule for part months is saved for every counter.")

    def _settle(self) -> None:
        office = self.link.office
        for duplicate in unsettled(office.rates, office.choices)[:1]:
            answers = (_KEEP, _TAKE) if self.can_save else ()
            answer = decide(self, self.link, duplicate_document(duplicate), *answers)
            if answer == _KEEP:
                self.save(partial(keep_own, office, duplicate), "The office's copy stays in use.")
            elif answer == _TAKE:
                self.save(partial(use_release, office, duplicate), "The release's copy is now in use.")

    def _ask_and_confirm(self) -> None:
        if not (edition := self._edition):
            return
        try:
            through = date_in(self._through)
            if through <= edition.confirmed_through:
                raise Refused(f"Type a date after {long_date(edition.confirmed_through)}.")
            if (awaited := self.rates.awaited_after(edition.book)) and through >= awaited.effective:
                raise Refused(
                    f"{edition.book.utility.capitalize()} is not yet entered in {awaited.title}. "
                    "Enter it, or mark it as unchanged, under Next ordinance."
                )
        except Refused as refusal:
            self.report(str(refusal), "error")
            return
        question = (
            f"Are all the sheets that are still used from {edition.book.title} in force, unchanged, through "
            f"{long_date(through)}? Bills up to then will no longer say that newer rates may apply."
        )
        if ask(self, question, "Confirm"):
            self.save(partial(confirm_book, self.link.office, edition.book, through), "Confirmed.")
