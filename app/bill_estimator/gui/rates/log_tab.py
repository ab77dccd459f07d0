"""Who changed what and when, and undoing it."""

from functools import partial

from PySide6.QtGui import QShowEvent

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.side_by_side import show_details, when
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, row
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.storage.rates_folder.writing.changes import (
    Change,
    read_log,
    refuse_if_corrected_since,
    undoing_in,
)
from bill_estimator.storage.rates_folder.writing.ordinance_edits import left_by_undoing


class LogTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._changes: list[Change] = []
        self._list, self._details = Grid("Changes"), Grid("Old and new values")
        self._list.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self._list.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self._list.currentCellChanged.connect(lambda *_: self._show_details())
        self._undo = button("&Undo this change", self._ask_and_undo)
        foot = row(self.message, self._undo)
        foot.setStretch(0, 1)
        self.setLayout(column(self._list, self._details, foot, margins=MARGINS))
        self.setFocusProxy(self._list)
        self._show_log([])

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self._show_newest()

    def refresh(self) -> None:
        self._show_details()
        in_background(self, partial(read_log, self.link.folder), self._show_log, self._refused)

    @property
    def _change(self) -> Change | None:
        at = self._list.currentRow()
        return self._changes[at] if 0 <= at < len(self._changes) else None

    def _refused(self, refusal: Refused) -> None:
        self.report(str(refusal), "error")

    def _show_log(self, changes: list[Change]) -> None:
        chosen, self._changes = self._change, changes
        rows = [
            [Cell(text, left=True) for text in (when(each), each.account, each.summary)] for each in changes
        ]
        self._list.show_cells(["When", "Account", "Change"], rows)
        self._list.size_columns(190, 170, 0)
        # Another supervisor's new entry must not slide under a selection that is about to be undone.
        at = changes.index(chosen) if chosen in changes else 0
        if at != self._list.currentRow():
            self._list.setCurrentCell(at, 0)
        self._show_details()

    def _show_details(self) -> None:
        change = self._change
        show_details(self._details, ("Old", "New"), change.details if change else ())
        self._undo.setEnabled(self.can_save and bool(change and change.edits))

    def _ask_and_undo(self) -> None:
        if not (change := self._change):
            return
        try:
            refuse_if_corrected_since(change, self._changes, self.link.office)
        except Refused as refusal:
            self._refused(refusal)
            return
        later = left_by_undoing(self.link.office, change)
        if ask(self, "\n\n".join([f"Undo “{change.summary}” at every counter?", *later]), "Undo it"):
            self.save(
                partial(undoing_in, self.link.office, change),
                " ".join(["Undone. The undo is in the log too.", *later]),
                self._show_newest,
            )

    def _show_newest(self) -> None:
        self._list.setCurrentCell(-1, -1)
