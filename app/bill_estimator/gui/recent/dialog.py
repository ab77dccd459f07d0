"""The list of recent estimates, searched by typing."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.side_by_side import clock_time
from bill_estimator.gui.results.pane import YEAR
from bill_estimator.gui.widgets.controls import button, column, label, row, text_box
from bill_estimator.gui.widgets.dialogs import ask, tell
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.gui.widgets.sizing import open_at
from bill_estimator.parsing.dates import us_date
from bill_estimator.storage.recent import DAYS_KEPT, MOST_KEPT, Kept, forget_all, recent_estimates
from bill_estimator.storage.settings import change_settings, load_settings

_HEADINGS = ("When", "Customer", "Amount", "Printout")
_MOVES = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_KEPT = f"Your latest {MOST_KEPT} estimates are kept for {DAYS_KEPT} days, on this PC only."


@dataclass(frozen=True)
class _Row:
    opens: Kept | Path
    cells: tuple[Cell, ...]
    unseen: str = ""  # what else it can be found by

    def matches(self, typed: str) -> bool:
        known = _bare(" ".join([*(cell.text for cell in self.cells), self.unseen]))
        return all(word in known for word in _bare(typed).split())


class RecentDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Recent")
        self._find = text_box("Find a recent estimate", lambda _: self._show())
        self._find.setPlaceholderText("Type a name, an address, a total or the printout's number")
        self._list = Grid("Recent estimates", 30)
        self._list.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self._list.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self._list.setShowGrid(False)
        self._list.doubleClicked.connect(self.accept)
        self._note = label(role="hint", wrap=True)
        self._clear = button("Clear the list…", self._ask_and_clear, "link")
        self._open = button("Open", self.accept, "primary")
        self._open.setDefault(True)
        foot = row(self._note, self._clear, button("Cancel", self.reject), self._open)
        foot.setStretch(0, 1)
        self.setLayout(column(self._find, self._list, foot, spacing=10, margins=(18, 14, 18, 14)))
        for each in (self._find, self._list):
            each.installEventFilter(self)
        open_at(self, 780, 480)
        self._rows = _rows()
        self._show()

    @property
    def chosen(self) -> Kept | Path:
        return self._shown[self._list.currentRow()].opens

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrows move through the list while the cursor stays in the box, and Enter opens from either."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._open.click()
                return True
            if watched is self._find and event.key() in _MOVES:
                return QApplication.sendEvent(self._list, event)
        return False

    def _show(self) -> None:
        self._shown = [each for each in self._rows if each.matches(self._find.text())]
        self._list.show_cells(_HEADINGS, [each.cells for each in self._shown])
        self._list.size_columns(170, 0, 140, 120)
        self._list.setCurrentCell(0, 0)
        self._open.setEnabled(bool(self._shown))
        self._clear.setEnabled(bool(self._rows))
        nothing = "Nothing matches. " if self._rows else "Nothing yet. "
        self._note.setText(_KEPT if self._shown else nothing + _KEPT)

    def _ask_and_clear(self) -> None:
        if ask(
            self, "Forget every recent estimate? Files that were saved stay where they are.", "Forget them"
        ):
            try:
                forget_all()
                change_settings(recent=())
            except Refused as refusal:
                tell(self, str(refusal))
            self._rows = _rows()
            self._show()


def _rows() -> list[_Row]:
    kept = [_kept_row(*each) for each in recent_estimates(datetime.now(UTC))]
    return kept + [_file_row(Path(name)) for name in load_settings()[0].recent]


def _kept_row(time: datetime, kept: Kept) -> _Row:
    name, address, account = (str(kept.form.get(key, "")).strip() for key in ("name", "address", "account"))
    local = time.astimezone()
    day = {0: "Today", 1: "Yesterday"}.get((date.today() - local.date()).days, us_date(local))
    cells = (
        Cell(f"{day}, {clock_time(local)}", left=True),
        Cell(name or ", ".join(filter(None, (address, kept.about))) or "No name", left=True, bold=bool(name)),
        Cell(kept.total + (" a year" if kept.view == YEAR else ""))
        if kept.total
        else Cell("no total", "muted"),
        Cell(f"No. {kept.number}") if kept.handed_over else Cell("not printed", "muted"),
    )
    return _Row(kept, cells, f"{kept.about} {kept.title} {address} {account} {us_date(local)}")


def _file_row(path: Path) -> _Row:
    return _Row(
        path, (Cell("Saved file", "muted", left=True), Cell(path.name, left=True), Cell(""), Cell(""))
    )


def _bare(text: str) -> str:
    """So that `1221k7f` finds No. 1221-K7F, `1204.50` finds $1,204.50, and `pena` finds Peña."""
    return re.sub(r"[-,$#'’\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
