"""New, Open and Save, and getting back what was being typed when the program last died."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import asdict, replace
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.bundled import RESOURCES
from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import Draft, blank_draft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.widgets.dialogs import ask, file_to_open, file_to_save, tell
from bill_estimator.rating.estimate import Estimate
from bill_estimator.rating.problems import Unratable
from bill_estimator.storage.recovery import Recovery
from bill_estimator.storage.settings import remember_file

if TYPE_CHECKING:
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
        self._keeper.timeout.connect(self._keep_typing)
        session.rated.connect(self._rated)

    @property
    def path(self) -> Path | None:
        return self._session.visit.path

    @property
    def is_modified(self) -> bool:
        """Only for an estimate with a file. Most walk-ins are never saved, and New must not ask each time."""
        return self.path is not None and self._state() != self._session.visit.saved

    def new(self, provider: str) -> None:
        if self.may_leave():
            self._begin(blank_draft(provider, date.today()))

    def open_example(self) -> None:
        self.open(RESOURCES / "example.estimate", as_file=False)

    def choose_and_open(self) -> None:
        if path := file_to_open(self._window, "Open an estimate", "Estimates (*.estimate *.json)"):
            self.open(path)

    def open(self, path: Path, *, as_file: bool = True) -> None:
        from bill_estimator.storage.estimates import open_estimate

        try:
            saved = open_estimate(path)
            draft = self._draft_of(saved.estimate, path)
        except Refused as refusal:
            tell(self._window, str(refusal))
            return
        if self.may_leave():
            self._begin(draft, saved.quote, path if as_file else None)
            self.announcement.emit(saved.trouble)

    def open_checked_row(self, estimate: Estimate) -> None:
        from bill_estimator.gui.state.estimate_to_draft import draft_to_mend

        try:
            draft = draft_to_mend(estimate, self._session.rates)
        except Refused as refusal:
            tell(self._window, f"Could not open that row: {refusal}")
            return
        if self.may_leave():
            self._begin(draft)
            self._window.raise_()
            self._window.activateWindow()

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
        from bill_estimator.parsing.records import validate

        with suppress(Refused):
            draft = validate(Draft, form)
            if draft.provider in self._session.rates.catalog.providers and draft.is_whole:
                self._begin(draft)
                self._session.visit.untouched = None  # it is still unsaved, and must survive another crash
                self._keep_typing()
                self.announcement.emit("The program did not close properly. This is what was being typed.")

    def close(self) -> None:
        self._keeper.stop()
        self._recovery.discard()

    def _draft_of(self, estimate: Estimate, path: Path) -> Draft:
        """A date with no rates or a blank box can be put right in the form. Other faults refuse the file."""
        from bill_estimator.gui.state.estimate_to_draft import draft_of
        from bill_estimator.rating.engine import attempt

        rates = self._session.rates
        try:
            problems = attempt(estimate, rates).problems
            if faults := [each for each in problems if not each.blank and each.part != "service"]:
                raise Unratable(faults)
            return draft_of(estimate, rates)
        except Refused as refusal:
            raise Refused(f"Could not open {path.name}: {refusal}") from refusal

    def _begin(self, draft: Draft, quote: Quote | None = None, path: Path | None = None) -> None:
        self._recovery.discard()
        self._session.start(draft, quote)
        self._settle(path)
        self.started.emit()

    def _save_to(self, path: Path | None) -> bool:
        from bill_estimator.rating.bill import Quote
        from bill_estimator.storage.estimates import save_estimate

        finish_typing(self._window)
        session = self._session
        try:
            estimate = self.savable()
            if not (
                path := path
                or file_to_save(self._window, "Save the estimate", session.file_stem, ".estimate")
            ):
                return False
            save_estimate(
                path, estimate, session.quote or (Quote(date.today(), session.bill) if session.bill else None)
            )
        except Refused as refusal:
            tell(self._window, f"{refusal} Nothing typed is lost.")
            return False
        self._settle(path)
        self.done.emit("Saved")
        return True

    def savable(self) -> Estimate:
        """A blank box may wait for another day. A bad value, or a service with no code, cannot be saved."""
        from bill_estimator.rating.inputs.standard_form import in_standard_form

        outcome = self._session.outcome
        unsettled = [
            problem for entry in outcome.included if entry not in outcome.rated for problem in entry.problems
        ]
        if blocking := [*(problem for problem in outcome.problems if not problem.blank), *unsettled]:
            raise Refused(f"Put this right before saving. {blocking[0].message}")
        try:
            return in_standard_form(outcome.typed, self._session.rates)
        except Refused as refusal:
            raise Refused(f"Put this right before saving. A figure in the Year view {refusal}.") from refusal

    def as_starting_point(self) -> Estimate:
        """One customer's readings and answers are no part of it."""
        estimate = self.savable()
        services = tuple(replace(each, readings=None, answers={}) for each in estimate.services)
        return replace(estimate, services=services)

    def _settle(self, path: Path | None) -> None:
        visit = self._session.visit
        visit.path, visit.saved, visit.untouched = path, self._state(), asdict(self._session.draft)
        if path:
            with suppress(Refused):  # the list of recent files is a convenience
                remember_file(path)
        self.changed.emit()

    def _state(self) -> object:
        outcome = self._session.outcome
        return outcome.typed, len(outcome.included), outcome.date_problem

    def _rated(self) -> None:
        self._keeper.start()
        self.changed.emit()

    def _keep_typing(self) -> None:
        if (form := asdict(self._session.draft)) == self._session.visit.untouched:
            self._recovery.discard()
        else:
            self._recovery.keep(form)
