"""Who changed what and when, and undoing it."""

from functools import partial

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, row
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.parsing.dates import us_date
from bill_estimator.storage.changes import Change, read_log, undoing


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
        is_same, self._changes = changes == self._changes, changes
        rows = [
            [Cell(text, left=True) for text in (_when(each), each.account, each.summary)] for each in changes
        ]
        self._list.show_cells(["When", "Account", "Change"], rows)
        self._list.size_columns(190, 170, 0)
        if not is_same:
            self._list.setCurrentCell(0, 0)
        self._show_details()

    def _show_details(self) -> None:
        change = self._change
        details = change.details if change else ()
        rows = [[Cell(text, left=True) for text in (each.what, each.old, each.new)] for each in details]
        self._details.show_cells(["What", "Old", "New"], rows)
        self._details.size_columns(0, 250, 250)
        self._undo.setEnabled(self.can_save and bool(change and change.edits))

    def _ask_and_undo(self) -> None:
        if (change := self._change) and ask(self, f"Undo “{change.summary}” at every counter?", "Undo it"):
            self.save(partial(undoing, change), "Undone. The undo is in the log too.")


def _when(change: Change) -> str:
    if not change.time:
        return ""
    time = change.time.astimezone()
    return f"{us_date(time)} {time.hour % 12 or 12}:{time.minute:02} {'p.m.' if time.hour >= 12 else 'a.m.'}"
