"""Questions that set two versions of the same values side by side."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QDialog, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, label, row
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.gui.widgets.sizing import open_at
from bill_estimator.parsing.dates import us_date
from bill_estimator.storage.rates_folder.writing.changes import Change, Conflict, Detail, commit, this_account


def show_details(grid: Grid, headings: Sequence[str], details: Iterable[Detail]) -> None:
    rows = [[Cell(text, left=True) for text in (each.what, each.old, each.new)] for each in details]
    grid.show_cells(["What", *headings], rows)
    grid.size_columns(0, 230, 230)


class SideBySide(QDialog):
    """Enter and Escape both go back, so haste does no harm."""

    def __init__(
        self, parent: QWidget | None, title: str, text: str, sides: Sequence[str], details: Sequence[Detail]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        grid = Grid("Differences")
        show_details(grid, sides, details)
        back = button("Go back", self.reject)
        back.setDefault(True)
        self._buttons = row(None, back)
        self.setLayout(column(label(text, wrap=True), grid, self._buttons, margins=(18, 14, 18, 14)))
        open_at(self, 860, 190 + 26 * min(len(details), 12))
        back.setFocus()

    def ask(self, *answers: str) -> str | None:
        """The answer that was pressed, or None."""
        pressed: list[str] = []

        def answer_with(text: str) -> None:
            pressed.append(text)
            self.accept()

        for at, text in enumerate(answers, 1):
            self._buttons.insertWidget(at, button(text, partial(answer_with, text)))
        return pressed[0] if run_dialog(self) else None


def save_or_ask(
    link: OfficeLink,
    owner: QObject,
    change: Callable[[], Change],
    done: Callable[[], object],
    failed: Callable[[str], object],
    outdated: Callable[[], object] | None,
) -> None:
    def refused(refusal: Refused) -> None:
        if not isinstance(refusal, Conflict):
            failed(str(refusal))
        elif insisting := _ask_about_conflict(owner, refusal):
            save_or_ask(link, owner, lambda: insisting, done, failed, outdated)
        else:
            if outdated and not refusal.insisting:
                outdated()
            failed(str(refusal))

    link.write(owner, lambda folder: commit(folder, change()), done, refused)


def _ask_about_conflict(owner: QObject, conflict: Conflict) -> Change | None:
    """The change to save after all, if the user wants that."""
    parent = next((each for each in (owner, owner.parent()) if isinstance(each, QWidget)), None)
    theirs, insisting = conflict.theirs, conflict.insisting
    is_own = theirs is not None and theirs.account == this_account()
    how = (
        f"by {theirs.account}{' (you)' if is_own else ''}, {when(theirs)}"
        if theirs
        else "outside the program."
    )
    question = (
        "Which should every counter use?"
        if insisting
        else "Saving yours would take that change back, so start again from the rates as they are now."
    )
    text = f"Nothing has been saved yet. What is listed here has since been changed {how} {question}"
    dialog = SideBySide(
        parent,
        "Changed since" if is_own else "Changed by someone else",
        text,
        ("Saved now", "Yours"),
        conflict.clashes,
    )
    return insisting if dialog.ask(*(["Replace with mine"] if insisting else [])) else None


def when(change: Change) -> str:
    if not change.time:
        return ""
    time = change.time.astimezone()
    return f"{us_date(time)} {clock_time(time)}"


def clock_time(time: datetime) -> str:
    return f"{time.hour % 12 or 12}:{time.minute:02} {'p.m.' if time.hour >= 12 else 'a.m.'}"
