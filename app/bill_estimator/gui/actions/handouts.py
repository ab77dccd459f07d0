"""What the customer takes away: the view in front, on paper, as a PDF or as text."""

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
    from bill_estimator.document.paper import Printout


class Handouts(QObject):
    done = Signal(str)

    def __init__(self, window: QWidget, session: Session, results: ResultsPane) -> None:
        super().__init__(window)
        self._window, self._session, self._results = window, session, results

    def printout(self) -> "Printout | None":
        from bill_estimator.document.languages import translation
        from bill_estimator.document.paper import Printout

        finish_typing(self._window)
        session, page = self._session, self._results.page
        if not (document := page.document()):
            return None
        prepared = session.quote.quoted_on if session.quote and page is self._results.bill else date.today()
        return Printout(
            document,
            session.office.letterhead(document.provider),
            prepared,
            translation(session.draft.language),
        )

    def _despite_slips(self) -> bool:
        notices = self._session.bill.notices if self._session.bill else ()
        slips = [str(notice.text) for notice in notices if notice.kind == "likely_slip"]
        return not slips or bool(ask(self._window, "\n\n".join(slips), "Use it as typed", cancel="Go back"))

    def print(self) -> None:
        from bill_estimator.gui.actions.printing import print_out

        if (printout := self.printout()) and self._despite_slips() and print_out(self._window, printout):
            self.done.emit("Sent to the printer")

    def preview(self) -> None:
        from bill_estimator.gui.actions.printing import preview

        if printout := self.printout():
            preview(self._window, printout)

    def save_pdf(self) -> None:
        if (
            self.printout()
            and self._despite_slips()
            and (path := file_to_save(self._window, "Save PDF", self._session.file_stem, ".pdf"))
        ):
            self.write_pdf(path)

    def write_pdf(self, path: Path) -> None:
        from bill_estimator.document.paper import pdf_bytes

        try:
            if printout := self.printout():
                save_file(path, pdf_bytes(printout))
                self.done.emit("PDF saved")
        except Refused as refusal:
            tell(self._window, f"{refusal} Nothing typed is lost.")

    def copy_text(self) -> None:
        from bill_estimator.document.plain_text import as_text

        if printout := self.printout():
            QGuiApplication.clipboard().setText(as_text(printout.document, printout.translation))
            self.done.emit("Copied as text")
