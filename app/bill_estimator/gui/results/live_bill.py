"""The live bill, with a box wherever a current charge is not set."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from bill_estimator.gui.results.bill_rows import bill_blocks, service_key
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    button,
    discard,
    put,
    row,
    set_role,
    text_box,
)
from bill_estimator.gui.widgets.documents.view import DocumentView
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


class LiveBill(DocumentView):
    def __init__(self, session: Session, store_charge: Callable[[str], None]) -> None:
        super().__init__("Itemized bill")
        self._session, self._store_charge = session, store_charge
        self._charge_boxes: dict[str, _ChargeBox] = {}

    def reveal_service(self, service: ServiceDraft) -> None:
        self.reveal(service_key(service))

    def empty_box(self) -> QWidget | None:
        return next((each.box for each in self._charge_boxes.values() if not each.box.text().strip()), None)

    def refresh(self) -> None:
        session = self._session
        names = self._typeable()
        for name in [name for name in self._charge_boxes if name not in names]:
            discard(self._charge_boxes.pop(name))
        self._charge_boxes = {name: self._charge_box(name) for name in names}
        self.show_blocks(bill_blocks(session, names), self._charge_boxes)

    def _typeable(self) -> list[str]:
        """The charges on the bill's lines that are not set, or that have been typed here."""
        session = self._session
        lines = (line for bill in session.service_bills().values() for line in bill.monthly_lines)
        on_lines = dict.fromkeys(name for line in lines for name in line.current_charges)
        unset = {charge.name for charge in session.outcome.attempt.charges if charge.value is None}
        typeable = set() if session.quote else unset | session.draft.charges.keys()
        return [name for name in on_lines if name in typeable]

    def _charge_box(self, name: str) -> _ChargeBox:
        session, widget = self._session, self._charge_boxes.get(name)
        if not widget:
            text = session.rates.catalog.charges[name].label
            widget = _ChargeBox(
                self.canvas, text, partial(self._typed, name), partial(self._store_charge, name)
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
