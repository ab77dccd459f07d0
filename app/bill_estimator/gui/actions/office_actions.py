"""Changes to the office's rates folder that are made from the main window."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.gui.rates.charges.questions import values_to_store
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.dialogs import ask, tell
from bill_estimator.parsing.dates import month_of
from bill_estimator.parsing.fields import parse_text
from bill_estimator.rating.charges.current import read_charge
from bill_estimator.rating.estimate import Customer, Estimate
from bill_estimator.storage.rates_folder.contents.loading import sections
from bill_estimator.storage.rates_folder.contents.office import STARTING_POINTS
from bill_estimator.storage.rates_folder.writing import office_edits
from bill_estimator.storage.rates_folder.writing.changes import Change


class OfficeActions(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, session: Session, link: OfficeLink) -> None:
        super().__init__(window)
        self._window, self._session, self._link = window, session, link

    def store_charge(self, name: str) -> None:
        """Makes a value that was typed on the estimate the office's own for the bill's month."""
        office, draft, month = self._link.office, self._session.draft, self._session.outcome.day
        charge, typed = office.rates.catalog.charges[name], draft.charges[name]
        value = read_charge(charge, typed)
        old = office.rates.stored.get(month_of(month), {}).get(name)
        if old is not None and old != value:
            question = f"This replaces {measure(old, charge.unit)} at every counter."
            if not ask(self._window, question, "Store it"):
                return
        if not (months := values_to_store(self._window, {month_of(month): {name: value}}, office.rates)):
            return

        def stored() -> None:
            if draft is self._session.draft and draft.charges.get(name) == typed:
                del draft.charges[name]
                self._session.edited()
            self.done.emit("Stored for the office")

        self._save(partial(office_edits.set_months, office, months, confirming=True), stored)

    def save_starting_point(self, savable: Callable[[], Estimate]) -> None:
        office, provider = self._link.office, self._session.draft.provider
        try:
            point = replace(savable(), customer=Customer(), charges={}, example=False, language="en")
            if not point.services:
                raise Refused(
                    "Fill in the services first. A starting point keeps them, without the customer."
                )
            text, accepted = QInputDialog.getText(
                self._window, "Save a starting point", "Its name, such as “Small shop”:"
            )
            name = parse_text(text) if accepted else ""
        except Refused as refusal:
            tell(self._window, str(refusal))
            return
        taken = name in office.starting_points.get(provider, {})
        if name and (not taken or ask(self._window, f"Replace “{name}” at every counter?", "Replace")):
            change = partial(office_edits.set_starting_point, office, provider, name, point)
            self._save(change, partial(self.done.emit, "Starting point saved"))

    def remove_starting_point(self) -> None:
        office, provider = self._link.office, self._session.draft.provider
        text = office.files.get(STARTING_POINTS)
        own = sections(text).get(provider, {}) if text else {}
        if not own:
            tell(self._window, "The office has saved no starting point of its own.")
            return
        name, accepted = QInputDialog.getItem(
            self._window, "Remove a starting point", "Remove from every counter:", list(own), editable=False
        )
        if accepted:
            change = partial(office_edits.set_starting_point, office, provider, name, None)
            self._save(change, partial(self.done.emit, "Starting point removed"))

    def _save(self, change: Callable[[], Change], done: Callable[[], object]) -> None:
        self.done.emit("Saving…")
        self._link.save(self, change, done, partial(tell, self._window))
