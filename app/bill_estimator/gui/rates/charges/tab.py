"""The current charges in a grid, with months side by side."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QItemSelectionModel
from PySide6.QtGui import QResizeEvent

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.rates.charges.questions import values_to_store
from bill_estimator.gui.rates.charges.status import status
from bill_estimator.gui.rates.charges.typed import Months, Place, TypedCharges, counted, once_saved, stored_at
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, finish_typing, label, row
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.parsing.dates import FIRST_YEAR, LAST_YEAR, add_months, month_of, parse_date
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import month_and_year, short_month
from bill_estimator.rating.charges.current import stored_charge, unconfirmed_slip
from bill_estimator.storage.rates_folder.writing.office_edits import set_months
from bill_estimator.tables.pasted.charges import has_headings, read_pasted
from bill_estimator.tariff.rates import Rates

_FIRST_MONTH_COLUMN = 2
_NAME_WIDTH, _UNIT_WIDTH, _MONTH_WIDTH, _STATUS_WIDTH = 200, 84, 80, 270
_LEAST_MONTHS, _MOST_MONTHS = 3, 13


class ChargesTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._month = month_of(date.today())  # the one with the cursor
        self._last = add_months(self._month, 1)
        self._months: list[date] = []
        self._names: list[str] = []
        self._typed = TypedCharges()
        self.grid = Grid("Current charges")
        self.grid.typed.connect(self._take)
        self.grid.pasted.connect(self._paste)
        self.grid.currentCellChanged.connect(self._follow_cursor)
        self._save = button("&Save", self._ask_and_save, "primary")
        self._confirm = button("&Check the unusual values…", self._ask_about_unconfirmed)
        earlier = button("‹ Earlier", partial(self._step, -1), name="Earlier months")
        later = button("Later ›", partial(self._step, 1), name="Later months")
        hint = "Type a value and press Enter, or paste a spreadsheet with its headings."
        head, foot = (
            row(earlier, later, label(hint, "hint", wrap=True)),
            row(self.message, self._confirm, self._save),
        )
        head.setStretch(2, 1)
        foot.setStretch(0, 1)
        self.setLayout(column(head, self.grid, foot, margins=MARGINS))
        self.setFocusProxy(self.grid)
        self.refresh()

    @property
    def has_unsaved(self) -> bool:
        return bool(self._typed.texts)

    def discard(self) -> None:
        self._typed.texts.clear()

    def unsaved(self) -> list[list[str]]:
        """Each month, charge and text, with the value that it was typed over."""
        return [
            [place[0].isoformat(), place[1], text, _stored_text(place, self.base.rates)]
            for place, text in self._typed.texts.items()
        ]

    def take_back(self, unsaved: list[list[str]]) -> None:
        rows = {(month_of(parse_date(month)), name): (str(text), old) for month, name, text, old in unsaved}
        rows = {place: row for place, row in rows.items() if place[1] in self.rates.catalog.charges}
        self._enter({place: text for place, (text, _) in rows.items()})
        if not (places := list(self._typed.texts)):
            return
        self._go_to(places[0])
        text = f"Typed before the program last closed, and not saved: {counted(places)}."
        if since := [place for place in places if rows[place][1] != _stored_text(place, self.rates)]:
            theirs = ", ".join(_stored_text(place, self.rates) or "nothing" for place in since)
            text += f" Someone has since changed {counted(since)}, to {theirs}."
        self.report(text, "alert")

    def reset(self) -> None:
        super().reset()
        self._month = month_of(date.today())
        self._last = add_months(self._month, 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.refresh()

    def refresh(self) -> None:
        months, names = self._layout()
        is_moved = (months, names) != (self._months, self._names)
        if is_moved:  # an open cell belongs to the month and the charge that it was opened under
            finish_typing(self)
        at = self._names[self.grid.currentRow()] if self.grid.currentRow() >= 0 else ""
        self._months, self._names = months, names
        known = self.rates.catalog.charges  # what was typed for another provider is still saved with the rest
        self._typed.texts = {place: text for place, text in self._typed.texts.items() if place[1] in known}
        month, last = self._month, self._last
        self._show()
        if is_moved:  # the grid moves its own cursor when it loses columns
            self._month, self._last = month, last
            self._put_cursor(at)
            self._show()
        self._save.setEnabled(self.can_save)
        self._confirm.setEnabled(self.can_save)

    def _layout(self) -> tuple[list[date], list[str]]:
        """As many months as there is room for, among them the one with the cursor."""
        room = self.width() - px(_NAME_WIDTH + _UNIT_WIDTH + _STATUS_WIDTH + 44)
        count = min(max(room // px(_MONTH_WIDTH), _LEAST_MONTHS), _MOST_MONTHS)
        last = min(max(self._last, self._month), add_months(self._month, count - 1))
        charges = self.rates.catalog.charges_of(self.provider)
        names = sorted(charges, key=lambda name: not charges[name].everyday)
        return [add_months(last, ahead) for ahead in range(1 - count, 1)], names

    def _show(self) -> None:
        rates = once_saved(self._typed.months(self.rates), self.rates)
        months = (f"{short_month(month)} {month.year}" for month in self._months)
        headings = ["Charge", "Unit", *months, f"  Bills of {month_and_year(self._month)} use"]
        self.grid.show_cells(headings, [self._row(name, rates) for name in self._names])
        self._confirm.setVisible(bool(self._unconfirmed()) and not self.has_unsaved)
        self.grid.size_columns(_NAME_WIDTH, _UNIT_WIDTH, *[_MONTH_WIDTH] * len(self._months), 0)

    def _row(self, name: str, rates: Rates) -> list[Cell]:
        charge = rates.catalog.charges[name]
        words, tone = status(rates, name, self._month)
        if (self._month, name) in self._typed.texts:
            words, tone = f"{words}, once saved", "accent"
            if fault := self._typed.fault((self._month, name), rates):
                words, tone = fault.replace(charge.label, "It", 1), "error"
        elif (used := stored_charge(rates, name, self._month).month) and unconfirmed_slip(
            self.rates, name, used
        ):
            words, tone = f"Unusual: {words}", "error"
        return [
            Cell(charge.label, left=True, bold=charge.everyday),
            Cell(charge.unit, "muted", left=True),
            *(self._cell((month, name)) for month in self._months),
            Cell(f"  {words}", tone, left=True),
        ]

    def _cell(self, place: Place) -> Cell:
        if place not in self._typed.texts:
            is_slip = bool(unconfirmed_slip(self.rates, place[1], place[0]))
            return Cell(
                _stored_text(place, self.rates), "error" if is_slip else "ink", self.can_save, bold=is_slip
            )
        if self._typed.fault(place, self.rates):
            return Cell(self._typed.texts[place], "error", self.can_save, bold=True)
        value = self._typed.value(place, self.rates)
        return Cell("remove" if value is None else number(value), "accent", self.can_save, bold=True)

    def _month_at(self, at: int) -> date | None:
        return dict(enumerate(self._months, _FIRST_MONTH_COLUMN)).get(at)

    def _put_cursor(self, name: str) -> None:
        at = self._names.index(name) if name in self._names else 0
        only_it = QItemSelectionModel.SelectionFlag.ClearAndSelect  # even while Ctrl is held for a paste
        self.grid.setCurrentCell(at, _FIRST_MONTH_COLUMN + self._months.index(self._month), only_it)

    def _follow_cursor(self, _: int, at: int) -> None:
        if (month := self._month_at(at)) and month != self._month:
            self._month, self._last = month, self._months[-1]
            self._show()

    def _go_to(self, place: Place) -> None:
        self._month = place[0]
        self.refresh()
        self._put_cursor(place[1])

    def _step(self, direction: int) -> None:
        """By all the months in view but one. What was typed for them is kept."""
        finish_typing(self)
        count = direction * (len(self._months) - 1)
        first, last = add_months(self._months[0], count), add_months(self._months[-1], count)
        if first.year >= FIRST_YEAR and last.year <= LAST_YEAR:
            self._month, self._last = add_months(self._month, count), last
            self.refresh()

    def _take(self, typed: Typed) -> None:
        self._enter(
            {(self._months[at - _FIRST_MONTH_COLUMN], self._names[row]): text for row, at, text in typed}
        )

    def _enter(self, texts: Mapping[Place, str]) -> None:
        self._typed.enter(texts, self.rates)
        self.report(f"Not saved yet: {counted(self._typed.texts)}." if self.has_unsaved else "")
        self._show()
        self.typed.emit()

    def _paste(self, rows: list[list[str]]) -> None:
        if not self.can_save or not rows:
            return
        try:
            if not has_headings(rows):
                self._place(rows)
                return
            own = replace(self.rates.catalog, charges=self.rates.catalog.charges_of(self.provider))
            pasted = read_pasted(rows, own, self._month, self._ask_year)
        except Refused as refusal:
            self.report(f"Nothing was pasted. {refusal}", "error")
            return
        self._enter(pasted.values)
        self._last = max(month for month, _ in pasted.values)
        self._go_to(next(place for place in pasted.values if place[0] == self._last))
        text = (
            f"Pasted {counted(pasted.values)}. {'Not saved yet.' if self.has_unsaved else 'Nothing differs.'}"
        )
        if pasted.left_out:
            text += (
                f" Left out, as neither a month nor a charge: {', '.join(map(quoted, pasted.left_out[:8]))}."
            )
        self.report(text, "alert" if pasted.left_out else "muted")

    def _place(self, rows: list[list[str]]) -> None:
        if len(rows[0]) > 1:
            raise Refused("Copy the headings too: the months, and the names of the charges.")
        if not self._month_at(self.grid.currentColumn()):
            self._put_cursor(self._names[self.grid.currentRow()])
        if not self.grid.place(rows):
            raise Refused("There are more values than rows from here down.")

    def _ask_year(self, month: str) -> int:
        years = range(date.today().year - 2, date.today().year + 2)
        answer = ask(self, f"The headings give no year. Which is the first, {month}?", *map(str, years))
        if not answer:
            raise Refused("Give the months their years, as in Jan 2026.")
        return int(answer)

    def _ask_and_save(self) -> None:
        finish_typing(self)
        for place in sorted(self._typed.texts):
            if fault := self._typed.fault(place, self.rates):
                self._go_to(place)
                self.report(f"Nothing was saved. {month_and_year(place[0])}: {fault}", "error")
                return
        if months := self._typed.months(self.rates):
            self._store(months)
        else:
            self.report("Nothing has changed.")

    def _unconfirmed(self) -> Months:
        """Unusual values that came from Notepad, a check of real bills or an earlier release."""
        found: Months = {}
        for month, values in self.rates.stored.items():
            for name, value in values.items():
                if unconfirmed_slip(self.rates, name, month):
                    found.setdefault(month, {})[name] = value
        return found

    def _ask_about_unconfirmed(self) -> None:
        self.catch_up()
        self._store(self._unconfirmed())

    def _store(self, months: Months) -> None:
        base = self.base  # as it was before the questions, during which another supervisor may save
        if agreed := values_to_store(self, months, self.rates):
            change = partial(set_months, base, agreed, confirming=True)
            self.save(change, "Saved. Every counter on this folder now uses them.")


def _stored_text(place: Place, rates: Rates) -> str:
    stored = stored_at(place, rates)
    return "" if stored is None else number(stored)
