"""What is wrong with the rates folder and the ways to mend it, and backups."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.side_by_side import SideBySide, show_details
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, holder, label, row, set_role
from bill_estimator.gui.widgets.dialogs import ask, file_to_open, file_to_save
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.storage.rates_folder.contents.office import SET_ASIDE, Files, Office
from bill_estimator.storage.rates_folder.contents.values import values_of
from bill_estimator.storage.rates_folder.writing import backups, repairs
from bill_estimator.storage.rates_folder.writing.changes import Detail, between

_PUT_BACK, _SET_ASIDE = "&Put back the last good copy", "&Set the stray aside"
_SIDES = ("In the folder now", "Last good copy")


class RepairTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._state, self._advice = label(wrap=True), label(role="hint", wrap=True)
        self._files, self._values = Grid("Files with trouble"), Grid("What differs")
        self._put_back = button(_PUT_BACK, self._ask_and_put_back, "primary")
        self._accept = button("&Accept the folder as it is…", self._ask_and_accept)
        self._back_up = button("&Back up…", self._write_backup)
        self._restore = button("&Restore a backup…", self._read_backup)
        tables = column(self._files, self._values)
        tables.setStretch(1, 1)
        self._tables = holder(tables, "clear")
        about = label(
            "A backup is one file with all that the office has saved, except the change log.",
            "hint",
            wrap=True,
        )
        backing_up = row(self._back_up, self._restore, about)
        backing_up.setStretch(2, 1)
        ways = row(self._put_back, self._accept, self._advice)
        ways.setStretch(2, 1)
        layout = column(self._state, self._tables, ways, backing_up, self.message, None, margins=MARGINS)
        layout.setStretch(1, 100)
        self.setLayout(layout)
        self.setFocusProxy(self._back_up)

    def refresh(self) -> None:
        loaded = self.link.loaded
        state = loaded.trouble or f"No rates are missing or damaged in {self.link.folder}."
        self._state.setText(f"{state} {loaded.harmless}".strip())
        set_role(self._state, "error" if loaded.trouble else "strong")
        self._advice.setText(self._what_to_do())
        self._tables.setVisible(bool(loaded.causes))
        self._show_causes()
        self._put_back.setText(_SET_ASIDE if loaded.has_only_strays else _PUT_BACK)
        self._put_back.setAccessibleName(self._put_back.text().replace("&", ""))
        self._put_back.setVisible(bool(loaded.causes))
        # Accepting cannot make a damaged file usable.
        self._accept.setVisible(bool(loaded.fetched.audit.lost) or not loaded.causes)
        set_role(self._accept, "" if loaded.trouble else "link")
        for control in (self._put_back, self._accept, self._restore):
            control.setEnabled(self.can_save and loaded.fetched.snapshot is not None)

    def _show_causes(self) -> None:
        loaded = self.link.loaded
        causes = [(name, cause) for name, found in loaded.causes.items() for cause in found]
        self._files.show_cells(
            ["File", "What is wrong"], [[Cell(text, left=True) for text in each] for each in causes]
        )
        self._files.size_columns(380, 0)
        rows = self._files.verticalHeader().defaultSectionSize() * min(len(causes), 3)
        heading = self._files.horizontalHeader().sizeHint().height()
        self._files.setFixedHeight(heading + rows + 2 * self._files.frameWidth())
        details = _details(loaded.office, loaded.fetched.files or {}, loaded.office.files) if causes else ()
        show_details(self._values, _SIDES, details)

    def _what_to_do(self) -> str:
        loaded = self.link.loaded
        if not loaded.fetched.snapshot:
            return "Ask IT to bring the folder back. If it is gone, an empty one can be filled from here."
        if loaded.fetched.audit.lost:
            return "If this was an accident, put the last good copy back. If it was meant, accept the folder."
        if loaded.has_only_strays:
            return f"It is moved to the folder {SET_ASIDE}, where no counter reads it."
        if loaded.causes:
            return f"Correct the file, or put the last good copy back. The file is then kept in {SET_ASIDE}."
        if loaded.fetched.clock:
            return "Ask IT to set this PC's clock. If another PC's was ahead instead, accept the folder."
        return "This is needed only if another counter warns of a loss that this PC never saw."

    def _mend(self, act: Callable[[Path], object], confirmation: str) -> None:
        def start(done: Callable[[], object], failed: Callable[[str], object]) -> None:
            self.link.write(self, act, done, lambda refusal: failed(str(refusal)))

        self.carry_out(start, confirmation)

    def _ask_and_put_back(self) -> None:
        loaded = self.link.loaded
        if loaded.has_only_strays or ask(
            self, "Put the last good copy back at every counter?", "Put it back"
        ):
            self._mend(partial(repairs.put_back, shown=loaded.fetched), "Done. It is in the change log.")

    def _ask_and_accept(self) -> None:
        shown = self.link.loaded.fetched
        question = (
            "Every counter will price with what the folder holds now, and stop warning of what it has lost."
        )
        if ask(self, question, "Accept it"):
            self._mend(partial(repairs.accept, shown=shown), "Accepted. It is in the change log.")

    def _write_backup(self) -> None:
        if not self.link.office.files:
            self.report("There is nothing to back up: the office has saved nothing yet.", "alert")
        elif path := file_to_save(self, "Back up the rates", f"Rates {date.today()}", backups.SUFFIX):
            in_background(
                self,
                partial(backups.write_backup, path, self.link.office),
                lambda _: self.report(f"Backed up to {path}.", "strong"),
                self._refused,
            )

    def _read_backup(self) -> None:
        if path := file_to_open(self, "Restore a backup", f"Backups of the rates (*{backups.SUFFIX})"):
            in_background(self, partial(backups.read_backup, path), self._ask_and_restore, self._refused)

    def _ask_and_restore(self, backup: backups.Backup) -> None:
        loaded = self.link.loaded
        details = _details(loaded.office, loaded.office.files, backup.files)
        text = f"Every counter will use {backup.name}. The change log can undo this."
        if not details and not loaded.causes:
            self.report(f"The folder already holds the same as {backup.name}.")
        elif SideBySide(self, "Restore a backup", text, ("In use now", "In the backup"), details).ask(
            "Restore"
        ):
            self._mend(partial(repairs.restore, shown=loaded.fetched, backup=backup), "Restored.")

    def _refused(self, refusal: Refused) -> None:
        self.report(str(refusal), "error")


def _details(office: Office, one: Files, other: Files) -> tuple[Detail, ...]:
    return between("", office, values_of(one), values_of(other)).details
