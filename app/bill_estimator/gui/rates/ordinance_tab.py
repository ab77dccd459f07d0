"""Next year's ordinance, started from the rates in force and edited in a table."""

from contextlib import suppress
from decimal import Decimal
from functools import partial

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.review_dialog import ReviewDialog
from bill_estimator.gui.rates.tab import MARGINS, RatesTab, date_in
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import Choice, button, column, finish_typing, label, row, text_box
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.parsing.dates import us_date
from bill_estimator.parsing.fields import parse_price, parse_text
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.storage.ordinance_edits import add_ordinance
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.next_book import (
    NextOrdinance,
    SheetPrice,
    sheet_prices,
    sheet_title,
    year_after,
    year_end,
)

NEW_COLUMN = 4
_HEADINGS = ("Schedule", "Charge", "Per", "Now", "New", "Change")


class OrdinanceTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._typed: dict[str, str] = {}  # by the figure's key, so that it survives a change of date
        self._figures: list[SheetPrice] = []
        self._utility, self._started_for = "", ""
        self._title = text_box("Title")
        self._title.setPlaceholderText("Ordinance and its number")
        self._effective = text_box("Takes effect", self._date_typed, 112)
        self._through = text_box("Runs through", width=112)
        self._utilities = Choice("Show", self._show_utility)
        self._utilities.setFixedWidth(150)
        self._find = text_box("Find", lambda _: self.refresh(), 190)
        self._find.setPlaceholderText("Find a code or charge")
        self._percent = text_box("Percentage", width=64)
        self._raise = button("Apply", self._raise_selected, name="Raise the selected rows")
        self._review = button("&Review and save…", self._review_and_save, "primary")
        self.grid = Grid("Figures")
        self.grid.typed.connect(self._take)
        self.grid.pasted.connect(self._paste)
        head = row(
            label("Title"),
            self._title,
            label("Takes effect"),
            self._effective,
            label("Runs through"),
            self._through,
        )
        raising = (label("Raise the selected rows by"), self._percent, label("%"), self._raise)
        foot = row(self.message, self._review)
        foot.setStretch(0, 1)
        self.setLayout(
            column(head, row(self._utilities, self._find, None, *raising), self.grid, foot, margins=MARGINS)
        )
        self.setFocusProxy(self._title)

    @property
    def has_unsaved(self) -> bool:
        return bool(self._typed)

    def discard(self) -> None:
        self._typed.clear()
        self._title.clear()
        self._started_for = ""

    def refresh(self) -> None:
        if self._started_for != self.provider:
            self._started_for, start = self.provider, year_after(self.rates, self.provider)
            self._effective.setText(us_date(start))
            self._through.setText(us_date(year_end(start)))
        with suppress(Refused):
            editions = self.rates.in_force(self.provider, date_in(self._effective))
            self._figures = [figure for each in editions for figure in sheet_prices(each, self.rates.catalog)]
            self._figures.sort(key=lambda figure: figure.edition.sheet.codes)
        self._utilities.offer(
            {"": "All utilities", **{each: each.capitalize() for each in UTILITIES}}, self._utility
        )
        self.grid.show_cells(_HEADINGS, [self._row(figure) for figure in self._shown])
        self.grid.size_columns(0, 310, 70, 95, 110, 100)
        for control in (self._review, self._raise):
            control.setEnabled(self.can_save)

    @property
    def _shown(self) -> list[SheetPrice]:
        wanted = self._find.text().strip().lower()
        of_utility = (each for each in self._figures if self._utility in ("", each.edition.book.utility))
        return [
            each for each in of_utility if wanted in f"{sheet_title(each.edition.sheet)} {each.label}".lower()
        ]

    def _new(self, figure: SheetPrice) -> Decimal:
        try:
            return parse_price(self._typed.get(figure.key, figure.value))
        except Refused as refusal:
            raise Refused(f"{figure.place} {refusal}.") from refusal

    def _row(self, figure: SheetPrice) -> list[Cell]:
        text, tone, change = f"{figure.value:f}", "muted", Cell("")
        if figure.key in self._typed:
            try:
                new = self._new(figure)
                text, tone, change = (
                    f"{new:f}",
                    "ink",
                    Cell(figure.change_to(new), "alert" if figure.is_jump(new) else "ink"),
                )
            except Refused:
                text, tone, change = self._typed[figure.key], "error", Cell("check this", "error")
        return [
            Cell(sheet_title(figure.edition.sheet), left=True),
            Cell(figure.label, left=True),
            Cell(figure.per, "muted", left=True),
            Cell(f"{figure.value:f}"),
            Cell(text, tone, self.can_save, bold=tone != "muted"),
            change,
        ]

    def _date_typed(self, _: str) -> None:
        with suppress(Refused):
            day = date_in(self._effective)
            self._through.setText(us_date(year_end(day)))
            if saved := [
                book for book in self.rates.books if (book.provider, book.effective) == (self.provider, day)
            ]:
                self._title.setText(saved[-1].title)
                self._through.setText(us_date(saved[-1].confirmed_through))
                self.report(f"This corrects {saved[-1].title}.")
        self.refresh()

    def _show_utility(self, utility: str) -> None:
        self._utility = utility
        self.grid.clearSelection()
        self.refresh()

    def _take(self, typed: Typed) -> None:
        shown = self._shown
        for at, _, text in typed:
            self._typed[shown[at].key] = text
            with suppress(Refused):
                if not text or self._new(shown[at]) == shown[at].value:
                    del self._typed[shown[at].key]
        self.report(f"{len(self._typed)} changed, not saved yet." if self._typed else "")
        self.refresh()

    def _paste(self, rows: list[list[str]]) -> None:
        self.grid.setCurrentCell(max(self.grid.currentRow(), 0), NEW_COLUMN)
        if self.can_save and not self.grid.place(rows):
            self.report(
                "Nothing was pasted. Copy one column of figures, no longer than the rows from here down.",
                "error",
            )

    def _raise_selected(self) -> None:
        try:
            percent = parse_number(self._percent.text(), "%")
        except Refused as refusal:
            self.report(f"The percentage {refusal}.", "error")
            return
        shown = self._shown
        self._take([(at, NEW_COLUMN, f"{shown[at].raised(percent):f}") for at in self.grid.selected_rows()])
        if not self.grid.selected_rows():
            self.report("Select some rows first. Ctrl+A selects all that are shown.", "alert")

    def _ordinance(self) -> NextOrdinance:
        title, effective, through = (
            parse_text(self._title.text()),
            date_in(self._effective),
            date_in(self._through),
        )
        if not title:
            raise Refused("Type the ordinance's title, as bills should cite it.")
        if through < effective:
            raise Refused("It cannot run out before it takes effect.")
        if not self._figures:
            raise Refused("No rates are at hand for that date to start from.")
        changes = {each: self._new(each) for each in self._figures if each.key in self._typed}
        return NextOrdinance(
            title, effective, through, self.rates.in_force(self.provider, effective), changes
        )

    def _review_and_save(self) -> None:
        finish_typing(self)
        try:
            ordinance = self._ordinance()
        except Refused as refusal:
            self.report(str(refusal), "error")
            return
        office = self.link.office
        if run_dialog(ReviewDialog(self, office, self.provider, ordinance)):
            self.save(
                partial(add_ordinance, office, ordinance), f"{ordinance.title} is saved for every counter."
            )
