"""The top of the form: starting point, bill date, location and customer."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    Choice,
    Segments,
    button,
    column,
    holder,
    label,
    message_label,
    put,
    row,
    set_role,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.dialogs import ask, tell
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.tariff.catalog import LOCATIONS

_LOCATION_KEYS = {"inside": "&Inside city", "outside": "&Outside city", "rural": "R&ural"}
_CUSTOMER = {"name": "Name", "address": "Address", "account": "Account"}
_FILL_BLANKS, _REPLACE = "Only for the blank utilities", "Replace everything"


def _caption(text: str, of: QWidget | None = None) -> QLabel:
    caption = label(text)
    fix_width(caption, 66)
    if of:
        caption.setBuddy(of)
    return caption


class Heading(QWidget):
    started = Signal()  # from a starting point

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._start = Choice("Start from", self._start_from)
        self._start.setPlaceholderText("A blank form")
        self._date, self._date_problem = (
            text_box("Bill date", partial(self._set, "bill_date"), 104),
            message_label(),
        )
        self._location = Segments(_LOCATION_KEYS, self._move)
        self._place = holder(row(_caption("Location"), self._location))
        self._provider = label(role="strong")
        self._boxes = {name: text_box(text, partial(self._set, name)) for name, text in _CUSTOMER.items()}
        fix_width(self._boxes["account"], 104)
        self._customer = holder(
            column(
                row(_caption("Name"), self._boxes["name"]),
                row(_caption("Address"), self._boxes["address"], label("Account"), self._boxes["account"]),
                spacing=6,
            )
        )
        self._toggle = button("", self._toggle_customer, "link", "Customer name and address")
        first = row(
            _caption("&Start from", self._start), self._start, _caption("&Bill date", self._date), self._date
        )
        first.setStretch(1, 1)
        second = row(self._place, self._provider, None, self._toggle)
        self.setLayout(column(first, self._date_problem, second, self._customer, spacing=6))
        self._show_customer(False)
        session.cleared.connect(partial(self._show_customer, False))
        session.replaced.connect(self._reveal_customer)

    def refresh(self) -> None:
        session, draft = self._session, self._session.draft
        origin = next((service.origin for service in draft.services if service.origin), "")
        self._start.offer(
            {name: name for name in session.office.starting_points.get(draft.provider, {})}, origin
        )
        put(self._date, draft.bill_date)
        set_role(self._date, "error" if session.outcome.date_problem else "")
        show_message(self._date_problem, session.outcome.date_problem, "error")
        has_areas = any(
            sheet.areas
            for types in session.outcome.menu.values()
            for sheets in types.values()
            for sheet in sheets
        )
        self._place.setVisible(has_areas)
        show_message(
            self._provider,
            "" if has_areas else session.rates.catalog.providers[draft.provider].short_name,
            "strong",
        )
        self._location.select(draft.location)
        for name, box in self._boxes.items():
            put(box, getattr(draft, name))

    def _reveal_customer(self) -> None:
        if any(getattr(self._session.draft, name) for name in _CUSTOMER):
            self._show_customer(True)

    def _set(self, name: str, text: str) -> None:
        setattr(self._session.draft, name, text)
        self._session.edited(text)

    def _move(self, key: str) -> None:
        self._session.draft.location = next(area for area in LOCATIONS if area == key)
        self._session.edited()

    def _start_from(self, name: str) -> None:
        from bill_estimator.gui.state.estimate_to_draft import draft_of

        session = self._session
        try:
            draft = draft_of(session.office.starting_points[session.draft.provider][name], session.rates)
        except Refused as refusal:
            tell(self, f"“{name}” no longer fits the rates: {refusal}")
            return
        typed = {
            each.draft.utility
            for each in session.outcome.included
            if each.draft.included and not each.draft.origin
        }
        answer = _REPLACE
        if typed:
            answer = (
                ask(
                    self, f"Some usage is typed already. How should “{name}” be used?", _FILL_BLANKS, _REPLACE
                )
                or ""
            )
        if answer:
            session.start_from(draft, name, keep=typed if answer == _FILL_BLANKS else ())
            self.started.emit()
        self.refresh()

    def _toggle_customer(self) -> None:
        self._show_customer(self._customer.isHidden())
        if not self._customer.isHidden():
            self._boxes["name"].setFocus()

    def _show_customer(self, shown: bool) -> None:
        self._customer.setVisible(shown)
        self._toggle.setText("Hide &customer" if shown else "&Customer…")
