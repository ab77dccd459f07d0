"""What the customer takes away: the view in front, on paper, as a PDF or as text."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.results.pane import ResultsPane
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import finish_typing
from bill_estimator.gui.widgets.dialogs import ask, file_to_save, tell
from bill_estimator.storage.files import save_file

if TYPE_CHECKING:
    from bill_estimator.document.drawing.paper import Printout


_MOST_ASKED = 6


class Handouts(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, session: Session, results: ResultsPane) -> None:
        super().__init__(window)
        self._window, self._session, self._results = window, session, results

    def printout(self) -> "Printout | None":
        from bill_estimator.document.drawing.paper import Printout
        from bill_estimator.document.languages import translation

        finish_typing(self._window)
        session, page = self._session, self._results.page
        if not (document := page.document()):
            return None
        prepared = session.quote.quoted_on if session.quote and page is self._results.bill else date.today()
        words = translation(session.draft.language)
        letterhead = session.office.letterhead(document.provider)
        return Printout(document, letterhead, prepared, words, session.visit.large_print)

    def _approved(self) -> "Printout | None":
        """Every way out comes through here, so that no likely slip leaves unquestioned."""
        if not (printout := self.printout()):
            return None
        slips = [str(slip) for slip in printout.document.slips]
        question = "\n\n".join(slips[:_MOST_ASKED])
        if len(slips) > _MOST_ASKED:
            question += f"\n\nThere are {len(slips) - _MOST_ASKED} more like these."
        return (
            printout
            if not slips or ask(self._window, question, "Use it as typed", cancel="Go back")
            else None
        )

    def print(self) -> None:
        from bill_estimator.gui.actions.printing import print_out

        if (printout := self._approved()) and print_out(self._window, printout):
            self.done.emit("Sent to the printer")

    def preview(self) -> None:
        from bill_estimator.gui.actions.printing import preview

        if printout := self._approved():
            preview(self._window, printout)

    def save_pdf(self) -> None:
        if self._approved() and (
            path := file_to_save(self._window, "Save PDF", self._session.file_stem, ".pdf")
        ):
            self.write_pdf(path)

    def export_csv(self, table: Callable[[], bytes]) -> None:
        name = f"Year {self._session.draft.name}"
        if self._approved() and (path := file_to_save(self._window, "Export CSV", name, ".csv")):
            try:
                save_file(path, table())
                self.done.emit("CSV saved")
            except Refused as refusal:
                tell(self._window, f"{refusal} Nothing typed is lost.")

    def write_pdf(self, path: Path) -> None:
        from bill_estimator.document.drawing.paper import pdf_bytes

        try:
            if printout := self.printout():
                save_file(path, pdf_bytes(printout))
                self.done.emit("PDF saved")
        except Refused as refusal:
            tell(self._window, f"{refusal} Nothing typed is lost.")

    def copy_text(self) -> None:
        from bill_estimator.document.plain_text import as_text

        if printout := self._approved():
            QGuiApplication.clipboard().setText(as_text(printout.document, printout.translation))
            self.done.emit("Copied as text")
