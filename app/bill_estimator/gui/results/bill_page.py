"""The Bill tab: a welcome, until there is something to rate."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    holder,
    label,
    row,
    scrolling,
)

if TYPE_CHECKING:
    from bill_estimator.document.model import Document
    from bill_estimator.gui.results.live_bill import LiveBill


class BillPage(QStackedWidget):
    store_charge = Signal(str)
    example_wanted = Signal()
    description_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._bill: LiveBill | None = None  # all that lays out a bill is loaded when there first is one
        self._below = column()
        describe = button("I don't know my usage", self.description_wanted.emit)
        example = button("Show an example", self.example_wanted.emit)
        self._ways_in = holder(row(None, describe, example, None, margins=(0, 8, 0, 0)))
        welcome = _welcome(self._ways_in)
        self._welcome = scrolling(
            column(None, welcome, None, self._below, spacing=12, margins=(10, 10, 10, 10))
        )
        self.addWidget(self._welcome)
        self._above = column(spacing=0)
        self._page = holder(self._above)
        self.addWidget(self._page)

    def head_with(self, widget: QWidget) -> None:
        """It shows only over a bill."""
        self._above.addWidget(widget)

    def welcome_with(self, widget: QWidget) -> None:
        """It shows only while the bill is empty."""
        self._below.addWidget(widget)

    @property
    def is_printable(self) -> bool:
        return self._session.bill is not None

    def document(self) -> "Document | None":
        from bill_estimator.document.printouts.bill import bill_document

        return bill_document(self._session.bill) if self._session.bill else None

    def reveal(self, service: ServiceDraft) -> None:
        if self._bill:
            self._bill.reveal_service(service)

    def first_box(self) -> QWidget | None:
        return self._bill.empty_box() if self._bill and self._session.bill else None

    def refresh(self) -> None:
        is_empty = self._session.outcome.is_empty
        if not is_empty and not self._bill:
            from bill_estimator.gui.results.live_bill import LiveBill

            self._bill = LiveBill(self._session, self.store_charge.emit)
            self._above.addWidget(self._bill, 1)
        customer = self._session.outcome.customer
        self._ways_in.setVisible(customer.provider.describes_homes and customer.kind == "home")
        if self._bill:
            self._bill.refresh()
        self.setCurrentWidget(self._welcome if is_empty else self._page)


def _welcome(ways_in: QWidget) -> QWidget:
    hint = "Enter moves on to the next box. A utility that is left blank is not on the estimate."
    texts = (
        label("Say who it is for and where, then type the usage.", "caption", wrap=True),
        label(hint, "muted", wrap=True),
    )
    for text in texts:
        text.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return holder(column(*texts, ways_in))
