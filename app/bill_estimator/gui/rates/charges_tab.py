"""A month's current charges in a grid, with last month's beside them."""

from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial

from bill_estimator.errors import Refused
from bill_estimator.figures import number
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, finish_typing, label, row
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.gui.widgets.grid import Cell, Grid, Typed
from bill_estimator.parsing.dates import add_months
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import month_and_year
from bill_estimator.rating.current import doubts, read_charge, stored_charge
from bill_estimator.storage.office_edits import set_charges

VALUE_COLUMN = 3
_WHEN_UNSET = {
    "required": "Not set",
    "no_line": "Optional: no line without it",
    "normal_weather": "Optional: normal weather without it",
    "sheet_rate": "Optional: the sheet's rate without it",
}


class ChargesTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._month = date.today().replace(day=1)
        self._typed: dict[str, str] = {}
        self._title = label(role="caption")
        self._title.setMinimumWidth(160)
        self.grid = Grid("Current charges")
        self.grid.typed.connect(self._take)
        self.grid.pasted.connect(self._paste)
        self._save = button("&Save", self._ask_and_save, "primary")
        earlier = button("‹ Earlier", partial(self._step, -1), name="Earlier month")
        later = button("Later ›", partial(self._step, 1), name="Later month")
        hint = label(
            "Type a value and press Enter, or paste from a spreadsheet. Everyday charges are in bold.", "hint"
        )
        foot = row(self.message, self._save)
        foot.setStretch(0, 1)
        self.setLayout(column(row(self._title, earlier, later, None, hint), self.grid, foot, margins=MARGINS))
        self.setFocusProxy(self.grid)
        self.refresh()
        self.grid.size_columns(230, 80, 140, 140, 0)
        self.grid.setCurrentCell(0, VALUE_COLUMN)

    @property
    def has_unsaved(self) -> bool:
        return bool(self._typed)

    def discard(self) -> None:
        self._typed.clear()

    def reset(self) -> None:
        super().reset()
        self._month = date.today().replace(day=1)

    def refresh(self) -> None:
        self._title.setText(str(month_and_year(self._month)))
        months = (str(month_and_year(add_months(self._month, back))) for back in (-1, 0))
        self.grid.show_cells(["Charge", "Unit", *months, ""], [self._row(name) for name in self._names])
        self._save.setEnabled(self.can_save)

    @property
    def _names(self) -> list[str]:
        charges = self.rates.catalog.charges
        return sorted(charges, key=lambda name: not charges[name].everyday)

    def _stored(self, name: str, back: int = 0) -> Decimal | None:
        return self.rates.stored.get(add_months(self._month, -back), {}).get(name)

    def _value(self, name: str) -> Decimal | None:
        text = self._typed[name]
        return read_charge(self.rates.catalog.charges[name], text) if text else None

    def _row(self, name: str) -> list[Cell]:
        charge, last, now = self.rates.catalog.charges[name], self._stored(name, 1), self._stored(name)
        status, tone = self._status(name)
        text = self._typed.get(name, "" if now is None else number(now))
        return [
            Cell(charge.label, left=True, bold=charge.everyday),
            Cell(charge.unit, "muted", left=True),
            Cell("" if last is None else number(last), "muted"),
            Cell(text, "error" if tone == "error" else "ink", self.can_save, bold=name in self._typed),
            Cell(f"  {status}", tone, left=True),
        ]

    def _status(self, name: str) -> tuple[str, str]:
        charge = self.rates.catalog.charges[name]
        if name in self._typed:
            try:
                return "Will be removed" if self._value(name) is None else "Not saved yet", "accent"
            except Refused as refusal:
                return str(refusal), "error"
        found = stored_charge(self.rates, name, self._month)
        if found.month is None:
            return _WHEN_UNSET[
                charge.when_unset
            ], "alert" if charge.everyday and charge.when_unset == "required" else "muted"
        if found.month != self._month and found.value is not None:
            return f"{number(found.value)} is carried forward from {month_and_year(found.month)}", "muted"
        return "", "muted"

    def _take(self, typed: Typed) -> None:
        names = self._names
        for at, _, text in typed:
            self._typed[names[at]] = text
            with suppress(Refused):
                if self._value(names[at]) == self._stored(names[at]):
                    del self._typed[names[at]]
        self.report("")
        self.refresh()

    def _paste(self, rows: list[list[str]]) -> None:
        """A column of values goes down from the current row. Rows of name and value go by their names."""
        if not self.can_save:
            return
        if all(len(texts) == 1 for texts in rows):
            self.grid.setCurrentCell(max(self.grid.currentRow(), 0), VALUE_COLUMN)
            if not self.grid.place(rows):
                self.report("Nothing was pasted: there are more values than rows from here down.", "error")
            return
        places = {
            key: at
            for at, name in enumerate(self._names)
            for key in (name, self.rates.catalog.charges[name].label.lower())
        }
        rows = [texts for texts in rows if any(texts)]
        rows = rows[1:] if rows and rows[0][0].lower() in ("charge", "name") else rows
        if unknown := [texts[0] for texts in rows if len(texts) < 2 or texts[0].lower() not in places]:
            self.report(
                f"Nothing was pasted: {quoted(unknown[0])} is not a charge's name followed by its value.",
                "error",
            )
        else:
            self._take([(places[texts[0].lower()], VALUE_COLUMN, texts[:4][-1]) for texts in rows])

    def _step(self, months: int) -> None:
        finish_typing(self)
        if not self._typed or ask(
            self, f"The changes for {self._title.text()} are not saved.", "Discard them"
        ):
            self._month = add_months(self._month, months)
            self.discard()
            self.report("")
            self.refresh()

    def _ask_and_save(self) -> None:
        finish_typing(self)
        try:
            values = {name: self._value(name) for name in self._typed}
        except Refused as refusal:
            self.report(f"Nothing was saved. {refusal}", "error")
            return
        office, month = self.link.office, self._month
        questions = [
            text
            for name, value in values.items()
            if value is not None
            for text in doubts(self.rates, name, month, value)
        ]
        if not values:
            self.report("Nothing has changed.")
        elif not questions or ask(self, "\n\n".join(questions), "Save as typed", cancel="Go back"):
            self.save(
                partial(set_charges, office, month, values),
                "Saved. Every counter on this folder now uses them.",
            )
