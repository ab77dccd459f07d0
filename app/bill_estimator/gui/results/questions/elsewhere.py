"""“What if I lived somewhere else?”"""

from collections.abc import Callable

from bill_estimator.analysis.location import compare_locations
from bill_estimator.document.model import Document
from bill_estimator.document.printouts.comparison import comparison_document
from bill_estimator.gui.results.questions.question import Question
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import Segments
from bill_estimator.gui.widgets.controls import label, row, swap
from bill_estimator.rating.bill import Bill


class Elsewhere(Question):
    title = "What if I lived somewhere else?"

    def __init__(self, session: Session, chosen: Callable[[], object]) -> None:
        super().__init__(session)
        self._chosen, self._place = chosen, ""
        self._offered: dict[str, str] = {}
        self._caption, self._places = label("Moving to"), Segments({}, self._choose)
        self._row = row(self._caption, self._places, None)
        self.setLayout(self._row)
        session.cleared.connect(self._clear)

    def answer(self, bill: Bill) -> Document | str:
        session = self.session
        places = session.rates.catalog.providers[bill.provider].locations
        others = [area for area in places if area != session.draft.location]
        self._offer({area: places[area] for area in others})
        if not others:
            return "These rates are the same at every address."
        place = next((area for area in others if area == self._place), others[0])
        self._places.select(place)
        return comparison_document(compare_locations(session.outcome.estimate, session.rates, [place]))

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

    def _clear(self) -> None:
        self._place = ""
