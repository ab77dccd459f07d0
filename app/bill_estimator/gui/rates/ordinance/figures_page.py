"""The table in which an ordinance's prices are typed, or its blocks and floors."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QItemSelectionModel
from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.rates.ordinance.shape_dialog import ShapeDialog
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import button, column, finish_typing, holder, label, row, text_box
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.tariff.catalog import UTILITIES
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.prices import SheetPrice, sheet_title
from bill_estimator.tariff.ordinance.reshaping import why_no_shape

NEW_COLUMN = 4


class FiguresPage(QWidget):
    def __init__(self, changed: Callable[..., None], report: Callable[[str, str], None]) -> None:
        """`changed` is given the new draft, and any remarks on it."""
        super().__init__()
        self._changed, self._report = changed, report
        self._drafting: Drafting | None = None
        self._shown: list[SheetPrice] = []
        self._bounds = self._editable = False
        self._utility = ""
        self._utilities = Choice("Show", self._show_utility)
        fix_width(self._utilities, 130)
        self._find = text_box("Find", lambda _: self._narrow(), 170)
        self._find.setPlaceholderText("Find a code or charge")
        self._percent = text_box("Percentage", width=64)
        self._raise = button("Apply", self._raise_selected, name="Raise the selected rows")
        self._raising = holder(
            row(label("Raise the selected rows by"), self._percent, label("%"), self._raise)
        )
        self._shapers = [
            button(text, partial(self._reshape, season=season), "link")
            for season, text in ((False, "Add or remove a block…"), (True, "Give a price a season…"))
        ]
        self.grid = Grid("Figures")
        self.grid.typed.connect(self._take)
        self.grid.pasted.connect(self._paste)
        self.setLayout(
            column(
                row(self._utilities, self._find, None, self._raising),
                self.grid,
                row(*self._shapers, None),
            )
        )

    def show_draft(self, drafting: Drafting, *, bounds: bool, editable: bool) -> None:
        if bounds != self._bounds:
            self.grid.clearSelection()
        self._drafting, self._bounds, self._editable = drafting, bounds, editable
        self._raising.setVisible(not bounds)
        self._raise.setEnabled(editable)
        for shaper in self._shapers:
            shaper.setEnabled(editable and bool(drafting.figures))
        self._refresh()

    @property
    def _selected(self) -> list[SheetPrice]:
        return [self._shown[at] for at in self.grid.selected_rows()]

    def _reshape(self, *, season: bool) -> None:
        finish_typing(self)
        figures = self._selected or self._shown
        able = [each for each in figures if not why_no_shape(each, season=season)]
        start = max(able, key=lambda each: bool(each.charge and each.charge.quantity), default=None)
        if not start:
            self._report(
                why_no_shape(figures[0], season=season) if figures else "Select a price first.", "alert"
            )
        elif self._drafting and run_dialog(dialog := ShapeDialog(self, self._drafting, start, season=season)):
            self._changed(dialog.draft)

    def _refresh(self) -> None:
        if not (drafting := self._drafting):
            return
        shown = [figure for figure in drafting.figures if self._is_wanted(figure)]
        if [each.key for each in shown] != [each.key for each in self._shown]:
            finish_typing(self)  # an open cell belongs to the figure that it was opened on
            drafting = self._drafting
        self._shown = shown
        served = {each.book.utility for each in drafting.editions}
        utilities = {str(each): each.capitalize() for each in UTILITIES if each in served}
        self._utilities.offer({"": "All utilities", **utilities}, self._utility)
        headings = ("Schedule", "Block or floor", "In") if self._bounds else ("Schedule", "Charge", "Per")
        self.grid.show_cells(
            (*headings, "Now", "New", "Change"), [self._row(drafting, each) for each in shown]
        )
        self.grid.size_columns(0, 0, 76, 90, 100, 90)

    def _is_wanted(self, figure: SheetPrice) -> bool:
        edition = figure.edition
        return (
            figure.is_bound == self._bounds
            and self._utility in ("", edition.book.utility)
            and self._find.text().strip().lower() in f"{sheet_title(edition)} {figure.label}".lower()
        )

    def _row(self, drafting: Drafting, figure: SheetPrice) -> list[Cell]:
        written = number if figure.is_bound else "{:f}".format
        old, change = drafting.old_figure(figure), Cell("")
        try:
            new = drafting.new_value(figure)
            text, tone = written(new), "muted" if old and old.value == new else "ink"
            if old and old.value != new:
                change = Cell(old.change_to(new), "alert" if old.is_jump(new) else "ink")
        except Refused:
            text, tone, change = drafting.draft.figures[figure.key].text, "error", Cell("check this", "error")
        return [
            Cell(sheet_title(figure.edition), left=True),
            Cell(drafting.label(figure), left=True),
            Cell(figure.per, "muted", left=True),
            Cell(written(old.value)) if old else Cell("none", "muted"),
            Cell(text, tone, self._editable, bold=tone != "muted"),
            change,
        ]

    def _show_utility(self, utility: str) -> None:
        self._utility = utility
        self._narrow()

    def _narrow(self) -> None:
        self.grid.clearSelection()
        self._refresh()

    def _take(self, typed: Typed) -> None:
        if self._drafting:
            self._changed(self._drafting.with_figures((self._shown[at], text) for at, _, text in typed))

    def _paste(self, rows: list[list[str]]) -> None:
        if self.grid.currentColumn() != NEW_COLUMN:
            only_it = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.grid.setCurrentCell(max(self.grid.currentRow(), 0), NEW_COLUMN, only_it)
        if self._editable and not self.grid.place(rows):
            self._report(
                "Nothing was pasted. Copy one column of figures, no longer than the rows from here down.",
                "error",
            )

    def _raise_selected(self) -> None:
        try:
            percent = parse_number(self._percent.text(), "%")
        except Refused as refusal:
            self._report(f"The percentage {refusal}.", "error")
            return
        if self._drafting and self._selected:
            self._changed(*self._drafting.raised(self._selected, percent))
        else:
            self._report("Select some rows first. Ctrl+A selects all that are shown.", "alert")
