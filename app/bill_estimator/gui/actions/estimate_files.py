"""New, Open and Save, and getting back what was being typed when the program last ended."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import asdict
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.bundled import RESOURCES
from bill_estimator.errors import Refused
from bill_estimator.gui.recent.keeper import RecentKeeper
from bill_estimator.gui.state.draft import Draft, blank_draft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.widgets.dialogs import ask, file_to_open, file_to_save, tell
from bill_estimator.rating.estimate import Estimate
from bill_estimator.storage.files import refuse_to_replace
from bill_estimator.storage.recent import Kept
from bill_estimator.storage.recovery import Recovery
from bill_estimator.storage.settings import remember_file

if TYPE_CHECKING:
    from bill_estimator.gui.actions.stored_estimates import StoredEstimates
    from bill_estimator.rating.bill import Quote

SUFFIXES = (".estimate", ".json")
_KEEP_AFTER_MS = 400  # of quiet, so that writing never comes between two keystrokes


class EstimateFiles(QObject):
    started = Signal()  # another estimate is in the form
    changed = Signal()  # the file's name, or whether it is saved
    done = Signal(str)
    announcement = Signal(str)

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session, self._recovery = window, session, Recovery()
        session.visit.untouched = asdict(session.draft)
        self._keeper = QTimer(self, singleShot=True, interval=_KEEP_AFTER_MS)
        self._keeper.timeout.connect(self.keep_typing)
        self.recent = RecentKeeper(session)
        session.rated.connect(self._rated)
        session.leaving.connect(self._leave)

    @cached_property
    def stored(self) -> StoredEstimates:
        from bill_estimator.gui.actions.stored_estimates import StoredEstimates

        return StoredEstimates(self._session)

    @property
    def path(self) -> Path | None:
        return self._session.visit.path

    @property
    def is_modified(self) -> bool:
        """Only for an estimate with a file. Most walk-ins are never saved, and New must not ask each time."""
        return self.path is not None and self._state() != self._session.visit.saved

    def new(self, provider: str) -> None:
        if self.may_leave():
            self.begin_blank(provider)

    def begin_blank(self, provider: str) -> None:
        self._begin(blank_draft(provider, date.today()))

    def open_example(self) -> None:
        self.open(RESOURCES / "example.estimate", as_file=False)

    def choose_and_open(self) -> None:
        if path := file_to_open(self._window, "Open an estimate", "Estimates (*.estimate *.json)"):
            self.open(path)

    def open(self, path: Path, *, as_file: bool = True) -> None:
        try:
            draft, saved = self.stored.open(path)
        except Refused as refusal:
            tell(self._window, str(refusal))
            return
        if self.may_leave():
            self._begin(draft, saved.quote, path if as_file else None)
            self.announcement.emit(saved.trouble)

    def open_checked_row(self, estimate: Estimate) -> None:
        try:
            draft = self.stored.checked_row(estimate)
        except Refused as refusal:
            tell(self._window, f"Could not open that row: {refusal}")
            return
        if self.may_leave():
            self._begin(draft)
            self._window.raise_()
            self._window.activateWindow()

    def open_kept(self, kept: Kept) -> bool:
        """From Recent. One that was handed over comes back as it was quoted."""
        try:
            draft, quote = self.stored.kept_form(kept.form), self.stored.kept_quote(kept.quote)
        except Refused as refusal:
            tell(self._window, f"Could not open that estimate: {refusal}")
            return False
        if not self.may_leave():
            return False
        self._begin(draft, quote)
        self._session.visit.kept, self._session.visit.large_print = (kept,), kept.large_print
        self._session.rated.emit()
        return True

    def save(self) -> bool:
        return self._save_to(self.path)

    def save_as(self) -> bool:
        return self._save_to(None)

    def may_leave(self) -> bool:
        finish_typing(self._window)
        if not self.path or not self.is_modified:
            return True
        answer = ask(self._window, f"Save the changes to {self.path.name}?", "Save", "Don't save")
        return self.save() if answer == "Save" else answer is not None

    def recover(self) -> None:
        if (form := self._recovery.adopt()) is None:
            return
        try:
            self._begin(self.stored.kept_form(form))
        except Refused:
            self._recovery.discard()
            return
        self._session.visit.untouched = None  # it is still unsaved, and must survive another crash
        self.keep_typing()
        self.announcement.emit(
            "Windows signed out, or the program did not close properly. This is what was being typed."
        )

    def close(self, *, signing_out: bool = False) -> None:
        """After signing out, the typing is in the form at the next start. Otherwise it is in Recent."""
        self._keeper.stop()
        if signing_out:
            self.keep_typing()
            self._recovery.release()
        else:
            self._leave()

    def keep_typing(self) -> None:
        if (form := asdict(self._session.draft)) == self._session.visit.untouched:
            self._recovery.discard()
        else:
            self._recovery.keep(form)

    def _leave(self) -> None:
        self.recent.leave()
        self._recovery.discard()

    def _begin(self, draft: Draft, quote: Quote | None = None, path: Path | None = None) -> None:
        self._session.start(draft, quote)
        self._settle(path)
        self.started.emit()

    def _save_to(self, path: Path | None) -> bool:
        finish_typing(self._window)
        session = self._session
        try:
            estimate = self.stored.savable()
            if not (
                path := path
                or file_to_save(self._window, "Save the estimate", session.file_stem, ".estimate")
            ):
                return False
            refuse_to_replace(path, *session.visit.usage_files)
            self.stored.save(path, estimate)
        except Refused as refusal:
            tell(self._window, f"{refusal} Nothing typed is lost.")
            return False
        self._settle(path)
        self.done.emit("Saved")
        return True

    def _settle(self, path: Path | None) -> None:
        visit = self._session.visit
        visit.path, visit.saved, visit.untouched = path, self._state(), asdict(self._session.draft)
        if path and self.recent.is_on:
            with suppress(Refused):  # the list of recent files is a convenience
                remember_file(path)
        self.changed.emit()

    def _state(self) -> object:
        outcome = self._session.outcome
        return outcome.typed, len(outcome.included), outcome.date_problem

    def _rated(self) -> None:
        self._keeper.start()
        self.changed.emit()
