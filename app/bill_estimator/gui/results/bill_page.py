"""The live bill, with a box wherever a current charge is not set."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from bill_estimator.document.bill_printout import bill_document
from bill_estimator.document.model import Document
from bill_estimator.gui.results.bill_rows import bill_blocks, service_key
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    discard,
    holder,
    label,
    put,
    row,
    set_role,
    text_box,
)
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.phrases import short_month


class _ChargeBox(QWidget):
    def __init__(
        self, parent: QWidget, name: str, typed: Callable[[str], None], store: Callable[[], None]
    ) -> None:
        super().__init__(parent)
        self.box = text_box(name, typed, 104)
        self.box.setPlaceholderText("type it here")
        self.store = button("Store", store, "link", f"Store {name}")
        self.setLayout(row(self.store, self.box))


class BillPage(QStackedWidget):
    store_charge = Signal(str)
    example_wanted = Signal()
    description_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._view = DocumentView("Itemized bill")
        self._boxes: dict[str, _ChargeBox] = {}
        self._welcome = _welcome(self.description_wanted.emit, self.example_wanted.emit)
        self.addWidget(self._welcome)
        self.addWidget(self._view)

    @property
    def is_printable(self) -> bool:
        return self._session.bill is not None

    def document(self) -> Document | None:
        return bill_document(self._session.bill) if self._session.bill else None

    def reveal(self, service: ServiceDraft) -> None:
        self._view.reveal(service_key(service))

    def empty_box(self) -> QWidget | None:
        return next((each.box for each in self._boxes.values() if not each.box.text().strip()), None)

    def refresh(self) -> None:
        session = self._session
        names = self._typeable()
        for name in [name for name in self._boxes if name not in names]:
            discard(self._boxes.pop(name))
        self._boxes = {name: self._charge_box(name) for name in names}
        self._view.show_blocks(bill_blocks(session, names), self._boxes)
        self.setCurrentWidget(self._welcome if session.outcome.is_empty else self._view)

    def _typeable(self) -> list[str]:
        """The charges on the bill's lines that are not set, or that have been typed here."""
        session = self._session
        lines = (line for bill in session.service_bills().values() for line in bill.monthly_lines)
        on_lines = dict.fromkeys(name for line in lines for name in line.current_charges)
        unset = {charge.name for charge in session.outcome.attempt.charges if charge.value is None}
        typeable = set() if session.quote else unset | session.draft.charges.keys()
        return [name for name in on_lines if name in typeable]

    def _charge_box(self, name: str) -> _ChargeBox:
        session, widget = self._session, self._boxes.get(name)
        if not widget:
            text = session.rates.catalog.charges[name].label
            widget = _ChargeBox(
                self._view.canvas, text, partial(self._typed, name), partial(self.store_charge.emit, name)
            )
        typed, problem = session.draft.charges.get(name, ""), session.outcome.charge_problem(name)
        put(widget.box, typed)
        set_role(widget.box, "error" if problem else "" if typed.strip() else "wanted")
        widget.store.setVisible(bool(typed.strip()) and not problem and not session.draft.example)
        widget.store.setText(f"Store for {short_month(session.outcome.day)} {session.outcome.day.year}")
        return widget

    def _typed(self, name: str, text: str) -> None:
        self._session.draft.charges[name] = text
        self._session.edited(text)


def _welcome(describe_home: Callable[[], None], show_example: Callable[[], None]) -> QWidget:
    hint = "Enter or Tab moves on to the next utility. Leave a utility blank to keep it off the estimate."
    texts = (
        label("Type a usage, and the bill appears here.", "caption", wrap=True),
        label(hint, "muted", wrap=True),
    )
    for text in texts:
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
    buttons = button("I don't know my usage", describe_home), button("Show an example", show_example)
    return holder(
        column(None, *texts, row(None, *buttons, None, margins=(0, 8, 0, 0)), None, margins=(20, 0, 20, 0))
    )
