"""The codes and riders that an ordinance adds or withdraws."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from bill_estimator.figures import money, number, singular
from bill_estimator.gui.rates.ordinance.code_dialog import CodeDialog
from bill_estimator.gui.rates.ordinance.form_dialog import code_title
from bill_estimator.gui.rates.ordinance.rider_dialog import PercentageFeeDialog, RiderDialog
from bill_estimator.gui.rates.ordinance.withdraw_dialog import WithdrawDialog
from bill_estimator.gui.widgets.controls import button, column, row
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.tariff.kinds.common import season_name
from bill_estimator.tariff.ordinance.additions import PERCENT, NewRider, rider_bases
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.reshaping import Season


class _Entry(NamedTuple):
    code: str
    change: str
    name: str
    details: str


class CodesPage(QWidget):
    def __init__(self, changed: Callable[[OrdinanceDraft], None], report: Callable[[str, str], None]) -> None:
        super().__init__()
        self._changed, self._report = changed, report
        self._drafting: Drafting | None = None
        self._entries: list[_Entry] = []
        self._buttons = [
            button("Add a code…", partial(self._open, CodeDialog)),
            button("Add a rider…", partial(self._open, RiderDialog)),
            button("Add a percentage fee…", partial(self._open, PercentageFeeDialog)),
            button("Withdraw codes…", partial(self._open, WithdrawDialog)),
            button("Take back", self._take_back, name="Take back the selected row"),
        ]
        self.grid = Grid("Added and withdrawn")
        self.grid.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.grid.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self.setLayout(column(row(*self._buttons[:-1], None, self._buttons[-1]), self.grid))

    def show_draft(self, drafting: Drafting, *, editable: bool) -> None:
        self._drafting, self._entries = drafting, list(_entries(drafting))
        rows = []
        for entry in self._entries:
            fault = drafting.faults.get(entry.code)
            details = Cell(fault or entry.details, "error" if fault else "muted", left=True)
            rows.append([Cell(entry.change, left=True, bold=True), Cell(entry.name, left=True), details])
        self.grid.show_cells(("Change", "Code or rider", "Details"), rows)
        self.grid.size_columns(170, 320, 0)
        has_schedules = any(not each.sheet.rider_on for each in drafting.editions)
        for each in self._buttons:
            each.setEnabled(editable and has_schedules)
        self._buttons[-1].setEnabled(editable and bool(rows))

    def _open(self, kind: type[CodeDialog | RiderDialog | WithdrawDialog]) -> None:
        if self._drafting and run_dialog(dialog := kind(self, self._drafting)):
            self._changed(dialog.draft)

    def _take_back(self) -> None:
        if self._drafting and (selected := self.grid.selected_rows()):
            self._changed(self._drafting.taken_back(self._entries[selected[0]].code))
        else:
            self._report("Select a row first.", "alert")


def _price(rider: NewRider, per: str) -> str:
    if rider.rate is None:
        return f"A monthly charge per {per}"
    return (
        f"Starts at {number(rider.rate)}%"
        if rider.per == PERCENT
        else f"Starts at {money(rider.rate)} per {per}"
    )


def _shape(season: Season) -> str:
    count = len(season.steps)
    return f"{season_name(season.months) or 'All year'}: {f'{count} blocks' if count > 1 else 'one price'}"


def _entries(drafting: Drafting) -> Iterator[_Entry]:
    draft = drafting.draft
    for new in draft.codes:
        yield _Entry(new.code, "New code", f"{new.code}: {new.name}", f"“{new.type}”, from {new.like}")
    units = rider_bases((each.sheet for each in drafting.sheets.values()), drafting.rates.catalog)
    for rider in draft.riders:
        price = _price(rider, singular(units.get(rider.per, rider.per)))
        yield _Entry(rider.code, "New rider", rider.name, f"{price}, on {' '.join(rider.codes)}")
    for each in draft.reshaped:
        shapes = "; ".join(map(_shape, each.seasons))
        yield _Entry(each.key, "New blocks or season", f"{each.code}: {each.label}", shapes)
    for code in draft.withdrawn:
        if code in drafting.starting:
            yield _Entry(code, "Withdrawn", code_title(code, drafting.starting[code]), "")
    for code in drafting.already_withdrawn:
        name = code_title(code, drafting.before[code]) if code in drafting.before else code
        if code not in drafting.sheets:
            yield _Entry(code, "Withdrawn", name, "Saved so earlier")
        elif code in draft.restored:
            yield _Entry(code, "Brought back", name, "Check its figures under Prices")
