"""Buttons that put a page of the Rates window on paper, for proofreading."""

from collections.abc import Callable
from datetime import date

from PySide6.QtWidgets import QPushButton, QWidget

from bill_estimator.document.drawing.paper import Printout, pdf_bytes
from bill_estimator.document.model import Document
from bill_estimator.errors import Refused
from bill_estimator.gui.actions.printing import print_out
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button
from bill_estimator.gui.widgets.dialogs import file_to_save, tell
from bill_estimator.phrases import ENGLISH
from bill_estimator.storage.files import save_file


def paper_buttons(
    parent: QWidget, link: OfficeLink, wanted: Callable[[], Document | None]
) -> list[QPushButton]:
    def printout(document: Document) -> Printout:
        letterhead = link.office.letterhead(document.provider)
        return Printout(document, letterhead, date.today(), ENGLISH, is_estimate=False)

    def on_paper() -> None:
        if document := wanted():
            print_out(parent, printout(document))

    def as_pdf() -> None:
        if (document := wanted()) and (path := file_to_save(parent, "Save PDF", str(document.title), ".pdf")):
            try:
                save_file(path, pdf_bytes(printout(document)))
            except Refused as refusal:
                tell(parent, str(refusal))

    return [button("&Print…", on_paper), button("Save PDF…", as_pdf)]
