"""A last look at a set of differences, which can be printed, before the supervisor decides."""

from functools import partial

from PySide6.QtWidgets import QDialog, QWidget

from bill_estimator.document.model import Document
from bill_estimator.gui.rates.sheets_printing import paper_buttons
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import button, column, holder, label, row
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.gui.widgets.documents.view import DocumentView
from bill_estimator.gui.widgets.sizing import open_at


def decide(parent: QWidget, link: OfficeLink, document: Document, *answers: str) -> str | None:
    """The answer that was pressed, or None."""
    dialog = _ReviewDialog(parent, link, document, answers)
    return dialog.answer if run_dialog(dialog) else None


class _ReviewDialog(QDialog):
    def __init__(
        self, parent: QWidget, link: OfficeLink, document: Document, answers: tuple[str, ...]
    ) -> None:
        super().__init__(parent)
        self.answer = ""
        self.setWindowTitle(str(document.title))
        view = DocumentView(str(document.title))
        view.show_blocks(document.blocks)
        role = "primary" if len(answers) == 1 else ""
        buttons = row(
            *paper_buttons(self, link, lambda: document),
            None,
            button("Go back", self.reject),
            *(button(answer, partial(self._choose, answer), role) for answer in answers),
        )
        heading = label(str(document.details[0]), "caption", wrap=True)
        self.setLayout(column(heading, holder(column(view), "card"), buttons, margins=(16, 14, 16, 14)))
        open_at(self, 880, 620)

    def _choose(self, answer: str) -> None:
        self.answer = answer
        self.accept()
