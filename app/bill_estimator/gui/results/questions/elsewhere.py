"""“What if I lived somewhere else?”"""

from collections.abc import Callable
from copy import deepcopy

from PySide6.QtCore import Qt

from bill_estimator.analysis.location import compare_locations, compare_move
from bill_estimator.document.model import Document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import Segments
from bill_estimator.gui.widgets.controls import check_box, column, label, row, swap
from bill_estimator.rating.bill import Bill
from bill_estimator.rating.estimate import Estimate


class Elsewhere(Question):
    title = "What if I lived somewhere else?"

    def __init__(self, session: Session, chosen: Callable[[], object]) -> None:
        super().__init__(session)
        self._chosen, self._place = chosen, ""
        self._offered: dict[str, str] = {}
        self._caption, self._places = label("Moving to"), Segments({}, self._choose)
        self._is_septic: bool | None = None  # None: as where they are now
        self._septic = check_box("Septic tank there", self._set_septic)
        self._septic.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
        self._row = row(self._caption, self._places, None)
        self.setLayout(column(self._row, row(self._septic, None), spacing=4))
        session.cleared.connect(self._clear)

    def answer(self, bill: Bill) -> Document | str:
        session = self.session
        places = session.rates.catalog.providers[bill.provider].locations
        here, estimate = session.outcome.customer.location, session.outcome.estimate
        others = [area for area in places if area != here]
        self._offer({area: places[area] for area in others})
        drains = (
            any(entry.shares for entry in session.outcome.included) and "wastewater" in session.outcome.menu
        )
        self._septic.setVisible(drains and bool(others))
        if not others:
            return "These rates are the same at every address."
        place = next((area for area in others if area == self._place), others[0])
        self._places.select(place)
        if drains and (moved := self._with_other_drains(place)):
            return comparison_document(
                compare_move(estimate, moved, session.rates, (places[here], places[place]))
            )
        return comparison_document(compare_locations(estimate, session.rates, [place]))

    def _with_other_drains(self, place: str) -> Estimate | None:
        """The estimate at `place`, if only one of the two addresses is on a sewer."""
        session = self.session
        is_septic = all(each.included is False for each in session.draft.of("wastewater"))
        self._septic.setChecked(is_septic if self._is_septic is None else self._is_septic)
        has_sewer = any(entry.draft.utility == "wastewater" for entry in session.outcome.included)
        if has_sewer != self._septic.isChecked():
            return None
        draft = deepcopy(session.draft)
        draft.location = place
        for service in draft.of("wastewater"):
            service.included = False if has_sewer else None
        there = session.outcome_of(draft, session.outcome.day)
        return there.estimate if there.bill and len(there.rated) != len(session.outcome.rated) else None

    def _offer(self, places: dict[str, str]) -> None:
        self._caption.setVisible(bool(places))
        if places != self._offered:
            old, self._places, self._offered = self._places, Segments(places, self._choose), places
            for area, each in self._places.buttons.items():
                each.setAccessibleName(f"Moving to {places[area]}")
            swap(self._row, old, self._places)

    def _choose(self, place: str) -> None:
        self._place = place
        self._chosen()

    def _set_septic(self, is_septic: bool) -> None:
        self._is_septic = is_septic
        self._chosen()

    def _clear(self) -> None:
        self._place, self._is_septic = "", None
