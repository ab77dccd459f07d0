"""What the customer takes away: the view in front, on paper, as a PDF or as text."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.languages import translation
from bill_estimator.document.model import Document
from bill_estimator.document.plain_text import as_text
from bill_estimator.errors import Refused
from bill_estimator.gui.actions.printing import preview, print_out
from bill_estimator.gui.recent.keeper import RecentKeeper
from bill_estimator.gui.results.pane import ResultsPane
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.widgets.dialogs import ask, file_to_save, tell
from bill_estimator.parsing.records import as_data, examine
from bill_estimator.phrases import render
from bill_estimator.rating.bill import Quote
from bill_estimator.storage.files import refuse_to_replace, save_file

_MOST_ASKED = 6


class Handouts(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, session: Session, results: ResultsPane, recent: RecentKeeper) -> None:
        super().__init__(window)
        self._window, self._session, self._results, self._recent = window, session, results, recent

    def printout(self) -> Printout | None:
        finish_typing(self._window)
        session, page = self._session, self._results.page
        reopened = self._reopened_paper()
        if not (document := reopened or page.document()):
            return None
        is_as_quoted = reopened or page is self._results.bill
        prepared = session.quote.quoted_on if session.quote and is_as_quoted else date.today()
        words = translation(session.draft.language)
        letterhead = session.office.letterhead(document.provider)
        return Printout(document, letterhead, prepared, words, session.visit.large_print)

    def _reopened_paper(self) -> Document | None:
        kept = self._session.reopened_paper
        return examine(Document, kept.paper)[0] if kept else None

    def print(self) -> None:
        if self._is_approved():
            self._hand_over(partial(print_out, self._window), "Sent to the printer")

    def preview(self) -> None:
        if self._is_approved():
            self._hand_over(partial(preview, self._window), "Sent to the printer")

    def save_pdf(self) -> None:
        if self._is_approved():
            self._hand_over(self._choose_and_save, "PDF saved")

    def _choose_and_save(self, printout: Printout) -> bool:
        name = f"{self._session.file_stem} {printout.document.number}"
        path = file_to_save(self._window, "Save PDF", name, ".pdf")
        return path is not None and self._save(path, partial(pdf_bytes, printout))

    def copy_text(self) -> None:
        if self._is_approved():
            self._hand_over(_copy, "Copied as text")

    def export_csv(self, table: Callable[[], bytes]) -> None:
        name = f"Year {self._session.draft.name}"
        path = file_to_save(self._window, "Export CSV", name, ".csv") if self._is_approved() else None
        if path and self._save(path, table):
            self.done.emit("CSV saved")

    def _is_approved(self) -> bool:
        """Every way out comes through here, so that no likely slip leaves unquestioned."""
        if not (printout := self.printout()):
            return False
        slips = [str(slip) for slip in printout.document.slips]
        question = "\n\n".join(slips[:_MOST_ASKED])
        if len(slips) > _MOST_ASKED:
            question += f"\n\nThere are {len(slips) - _MOST_ASKED} more like these."
        return not slips or bool(ask(self._window, question, "Use it as typed", cancel="Go back"))

    def _hand_over(self, send: Callable[[Printout], bool], confirmation: str) -> None:
        """It goes out with a number, under which Recent keeps it."""
        if not (printout := self.printout()):
            return
        session = self._session
        quote = session.quote or (Quote(date.today(), session.bill) if session.bill else None)
        document, view = printout.document, self._results.tabs.currentIndex()
        figure = render(document.answer.figure) if document.answer else ""
        kept = self._recent.to_hand_over(as_data(quote) if quote else {}, view, str(document.title), figure)
        number = kept.number if self._recent.is_on else ""
        if send(replace(printout, document=replace(document, number=number))):
            is_bill = self._results.page is self._results.bill
            self._recent.keep(kept if is_bill else replace(kept, paper=as_data(document)))
            self.done.emit(confirmation)

    def _save(self, path: Path, content: Callable[[], bytes]) -> bool:
        visit = self._session.visit
        try:
            refuse_to_replace(path, visit.path, *visit.usage_files)
            save_file(path, content())
        except Refused as refusal:
            tell(self._window, f"{refusal} Nothing typed is lost.")
            return False
        return True


def _copy(printout: Printout) -> bool:
    QGuiApplication.clipboard().setText(as_text(printout.document, printout.translation))
    return True
