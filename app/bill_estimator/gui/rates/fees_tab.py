"""The office's own deposits and fees, which clerks pick under Other."""

import re
from functools import partial

from PySide6.QtCore import QTimer

from bill_estimator.errors import Refused
from bill_estimator.figures import money
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, finish_typing, label, row
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.parsing.fields import parse_text
from bill_estimator.parsing.text import quoted
from bill_estimator.storage.rates_folder.contents.fees import MOST_FEES, fee_amount
from bill_estimator.storage.rates_folder.contents.office import Fee, Office
from bill_estimator.storage.rates_folder.writing.office_edits import set_fees

NAME, ONCE, MONTHLY = range(3)
_HEADINGS = ("Deposit or fee", "One-time amount", "Monthly amount", "")
_HEADING = re.compile(r"\D*(amount|one.time|month|fee|price|charge)\D*", re.IGNORECASE)

Row = list[str]


class FeesTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._typed: list[Row] | None = None  # the whole list, once any of it has been changed
        self._whose = self.provider
        self.grid = Grid("Deposits and fees list")
        self.grid.typed.connect(self._take)
        self.grid.pasted.connect(self._paste)
        self._hint = label(role="hint", wrap=True)
        self._remove = button("&Remove", self._remove_selected, name="Remove the selected rows")
        self._save = button("&Save", self._check_and_save, "primary", "Save the list")
        foot = row(self.message, self._remove, self._save)
        foot.setStretch(0, 1)
        self.setLayout(column(self._hint, self.grid, foot, margins=MARGINS))
        self.setFocusProxy(self.grid)
        self.refresh()
        self.grid.size_columns(340, 150, 150, 0)
        self.grid.setCurrentCell(0, NAME)

    @property
    def has_unsaved(self) -> bool:
        return self._typed is not None

    def discard(self) -> None:
        self._typed = None

    def unsaved(self) -> dict[str, list[list[Row]]]:
        """The list as typed, and the list that it was typed over."""
        return {} if self._typed is None else {self._whose: [self._typed, self._saved(self.base)]}

    def take_back(self, unsaved: dict[str, list[list[Row]]]) -> None:
        """Rows that were not touched are as they are saved now, since someone may have changed them."""
        for whose, (typed, before) in unsaved.items():
            if whose in self.rates.catalog.providers:
                self._whose = whose
                mine = [[str(name), str(once), str(monthly)] for name, once, monthly in typed]
                new = [texts for texts in mine if texts not in before]
                touched = {texts[NAME] for texts in (*new, *before) if texts in new or texts not in mine}
                self._keep([texts for texts in self._saved(self.base) if texts[NAME] not in touched] + new)
        if self.has_unsaved:
            self.report("This list was typed before the program last closed, and is not saved.", "alert")

    def refresh(self) -> None:
        if not self.has_unsaved:
            self._whose = self.provider
        whose = self.rates.catalog.providers[self._whose].short_name
        self._hint.setText(
            f"Clerks pick these under Other, on estimates for {whose}. To add one, type its name in the "
            "empty row, and its amount in one of the two columns."
        )
        rows, saved = self._rows(), self._saved(self.base)
        self.grid.show_cells(_HEADINGS, [self._cells(each, saved) for each in (*rows, ["", "", ""])])
        for control in (self._remove, self._save):
            control.setEnabled(self.can_save)

    def _saved(self, office: Office) -> list[Row]:
        return [_row(fee) for fee in office.fees.get(self._whose, ())]

    def _rows(self) -> list[Row]:
        return self._saved(self.base) if self._typed is None else [list(each) for each in self._typed]

    def _cells(self, texts: Row, saved: list[Row]) -> list[Cell]:
        status = Cell("")
        try:
            if any(texts) and _row(_fee(texts)) not in saved:
                status = Cell("  Not saved yet", "accent", left=True)
        except Refused as refusal:
            status = Cell(f"  {refusal}", "error", left=True)
        return [
            *(Cell(text, editable=self.can_save, left=at == NAME) for at, text in enumerate(texts)),
            status,
        ]

    def _keep(self, rows: list[Row]) -> None:
        while rows and not any(rows[-1]):
            rows.pop()
        self._typed = None if rows == self._saved(self.base) else rows
        self.report("")
        self.refresh()
        self.typed.emit()

    def _take(self, typed: Typed) -> None:
        rows = self._rows()
        for at, place, text in typed:
            rows += [["", "", ""] for _ in range(at + 1 - len(rows))]
            rows[at][place] = text
        if len(typed) == 1 and text and at >= len(self._rows()) - 1:
            QTimer.singleShot(0, self, partial(self._move_on, at, place))
        self._keep(rows)

    def _move_on(self, at: int, place: int) -> None:
        """In the last row, Enter goes from a new name to its amount, and from there to the next name."""
        if (self.grid.currentRow(), self.grid.currentColumn()) == (at + 1, place):
            is_priced = any(any(texts[ONCE:]) for texts in self._rows()[at:])
            self.grid.setCurrentCell(*((at + 1, NAME) if is_priced else (at, ONCE)))

    def _paste(self, rows: list[list[str]]) -> None:
        """Rows that begin with a name are added at the end, or change the fee of that name."""
        if not self.can_save or not rows:
            return
        if all(len(texts) == 1 for texts in rows):
            if not self.grid.place(rows):
                self.report("Nothing was pasted. Copy the names together with their amounts.", "error")
            return
        pasted = [[*texts, "", ""][:3] for texts in rows if any(texts)]
        if any(any(texts[3:]) for texts in rows) or len(pasted) > MOST_FEES:
            self.report(
                f"Nothing was pasted. Copy up to {MOST_FEES} rows, in the columns shown here.", "error"
            )
            return
        if pasted and _HEADING.fullmatch(pasted[0][ONCE]):
            heading = pasted.pop(0)
            if "month" in heading[ONCE].lower():
                pasted = [[name, second, first] for name, first, second in pasted]
        names = {texts[NAME].casefold() for texts in pasted}
        self._keep([texts for texts in self._rows() if texts[NAME].casefold() not in names] + pasted)

    def _remove_selected(self) -> None:
        finish_typing(self)
        rows, selected = self._rows(), self.grid.selected_rows()
        kept = [texts for at, texts in enumerate(rows) if at not in selected]
        self._keep(kept)
        self.report("Select a row first." if kept == rows else "Click Save to remove it at every counter.")

    def _check_and_save(self) -> None:
        finish_typing(self)
        fees: dict[str, Fee] = {}
        for at, texts in enumerate(self._rows()):
            try:
                if any(texts) and fees.setdefault((fee := _fee(texts)).label.casefold(), fee) is not fee:
                    raise Refused(f"{quoted(fee.label)} is in the list twice.")
            except Refused as refusal:
                self.grid.setCurrentCell(at, NAME)
                self.report(f"Nothing was saved. Row {at + 1}: {refusal}", "error")
                return
        if set(fees.values()) == set(self.base.fees.get(self._whose, ())):
            self._keep(self._saved(self.base))
            self.report("Nothing has changed.")
        else:
            change = partial(set_fees, self.base, self._whose, list(fees.values()))
            self.save(change, "Saved. Every counter on this folder now offers this list.")


def _row(fee: Fee) -> Row:
    return [fee.label, money(fee.amount), ""] if fee.one_time else [fee.label, "", money(fee.amount)]


def _fee(texts: Row) -> Fee:
    name, once, monthly = texts
    if not name:
        raise Refused("Type its name.")
    if bool(once) == bool(monthly):
        raise Refused("Type one amount, not both." if once else "Type its amount.")
    try:
        label = parse_text(name)
    except Refused as refusal:
        raise Refused(f"The name {refusal}.") from refusal
    try:
        return Fee(label, fee_amount(once or monthly), one_time=bool(once))
    except Refused as refusal:
        raise Refused(f"The amount {refusal}.") from refusal
