"""The top of the form: who the customer is, where, and the date."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel, QWidget

from bill_estimator.gui.form.box_row import BoxRow
from bill_estimator.gui.state.boxes.part_month import part_month_boxes
from bill_estimator.gui.state.customer import choose_kind, tax_all
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.choices import Segments, with_alt_keys
from bill_estimator.gui.widgets.controls import (
    check_box,
    column,
    holder,
    label,
    link,
    message_label,
    put,
    row,
    set_role,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.sizing import fix_height, fix_width
from bill_estimator.gui.widgets.tab_order import focus
from bill_estimator.tariff.catalog import Provider
from bill_estimator.tariff.customers import KINDS
from bill_estimator.tariff.schedule import TAXABLE

_CUSTOMER = {"name": "Name", "address": "Address", "account": "Account"}
_TAKEN_KEYS = "fesvrp" + "dcgt"  # the menus' Alt keys, and those of the date, customer, readings and type


def _caption(text: str = "") -> QLabel:
    caption = label(text, "muted")
    fix_width(caption, 54)
    return caption


def _line(caption: QLabel, part: QWidget, *more: QWidget) -> QWidget:
    """The caption stays beside the first line of a part that wraps."""
    layout = row(caption, part, *more, spacing=6)
    layout.setStretch(1, 1)
    for each in (caption, *more):
        fix_height(each, 29)
        layout.setAlignment(each, Qt.AlignmentFlag.AlignTop)
    return holder(layout)


class Heading(QWidget):
    answered = Signal()  # a choice has been made, so the cursor should go to the next figure

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._provider: Provider | None = None
        self._kinds, self._places = (
            Segments({}, self._choose_kind, wraps=True),
            Segments({}, self._move, wraps=True),
        )
        self._also, self._provider_name = label(role="hint", wrap=True), label(role="strong")
        self._date = text_box("Bill date", partial(self._set, "bill_date"), 104)
        self._date_problem = message_label()
        self._tax = check_box("Sales tax", self._switch_tax)
        self._tax.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._part_link = link("Part month…", self._ask_for_part_month)
        self._customer_link = link("&Customer…", self._switch_customer, "Customer name and address")
        self._part: BoxRow | None = None  # these two are seldom wanted, so they are made when they are
        self._customer: QWidget | None = None
        self._lay_out()
        session.cleared.connect(self._close_extras)
        session.replaced.connect(self._open_what_is_filled)

    def _lay_out(self) -> None:
        date_caption = _caption("&Date")
        date_caption.setBuddy(self._date)
        self._where = _line(_caption("Where"), self._places)
        dated = holder(flow(self._date, self._part_link, self._tax, self._provider_name, spacing=16))
        self._rows = column(
            _line(_caption("For"), holder(column(self._kinds, self._also, spacing=2))),
            self._where,
            _line(date_caption, dated, self._customer_link),
            self._date_problem,
            spacing=5,
            margins=(14, 10, 12, 8),
        )
        self.setLayout(self._rows)

    @property
    def boxes(self) -> list[QWidget]:
        """Those that can hold up the bill."""
        return self._part.controls if self._part and self._part.isVisibleTo(self) else []

    def refresh(self) -> None:
        draft, outcome = self._session.draft, self._session.outcome
        customer = outcome.customer
        if customer.provider is not self._provider:
            self._show_provider()
        self._kinds.select(customer.kind)
        self._places.select(customer.location)
        self._also.setText(customer.asked.also)
        put(self._date, draft.bill_date)
        set_role(self._date, "error" if outcome.date_problem else "")
        show_message(self._date_problem, outcome.date_problem, "error")
        self._show_tax()
        if self._part:
            self._part.offer(part_month_boxes(draft, outcome))
        for name, box in self._boxes.items() if self._customer else ():
            put(box, getattr(draft, name))

    def _show_provider(self) -> None:
        """The places take their Alt keys first, so that each has its own initial."""
        self._provider = provider = self._session.outcome.customer.provider
        kinds = self._session.rates.catalog.customers
        labels = with_alt_keys(
            [*provider.locations.values(), *(kinds[kind].label for kind in KINDS)], _TAKEN_KEYS
        )
        self._places.offer(dict(zip(provider.locations, labels, strict=False)))
        self._kinds.offer(dict(zip(KINDS, labels[-len(KINDS) :], strict=True)))
        for kind in KINDS:
            self._kinds.buttons[kind].setToolTip(kinds[kind].also)
            self._kinds.buttons[kind].setAccessibleDescription(kinds[kind].also)
        self._where.setVisible(bool(provider.locations))
        show_message(self._provider_name, "" if provider.locations else provider.short_name, "strong")
        self._part_link.setVisible(provider.days_in_month is not None)

    def _show_tax(self) -> None:
        """It names the utilities that are taxed, which under More may be fewer or others than is usual."""
        outcome = self._session.outcome
        entries = [each for each in outcome.entries if each.draft.included is not False]
        utilities = list(dict.fromkeys(each.draft.utility for each in entries if each.inputs.get(TAXABLE)))
        self._tax.setChecked(bool(utilities))
        named = utilities or outcome.customer.taxable
        text = (
            "Sales tax" if len(named) > 2 or len(outcome.menu) == 1 else f"Sales tax on {' and '.join(named)}"
        )
        self._tax.setText(text)
        self._tax.setToolTip(hint := outcome.customer.hints.get(TAXABLE, ""))
        self._tax.setAccessibleDescription(f"{text}. {hint}".strip())

    def _set(self, name: str, text: str) -> None:
        setattr(self._session.draft, name, text)
        self._session.edited(text)

    def _chosen(self, control: QWidget) -> None:
        """The arrow keys go on along the row. Any other way of choosing leads to the next figure."""
        self._session.edited()
        cursor = self.window().focusWidget()
        if not (cursor is control or control.isAncestorOf(cursor)):
            self.answered.emit()

    def _choose_kind(self, key: str) -> None:
        session = self._session
        kind = next(each for each in KINDS if each == key)
        choose_kind(session.draft, kind, session.outcome.menu, session.rates.catalog)
        self._chosen(self._kinds)

    def _move(self, key: str) -> None:
        self._session.draft.location = key
        self._chosen(self._places)

    def _switch_tax(self, is_taxed: bool) -> None:
        outcome = self._session.outcome
        tax_all(self._session.draft, is_taxed, tuple(outcome.menu))
        self._chosen(self._tax)

    def _ask_for_part_month(self) -> None:
        self._show_part_month()
        focus(self.boxes[0])

    def _show_part_month(self) -> None:
        if not self._part:
            self._part = BoxRow(self._session.edited)
            self._part.setContentsMargins(_caption().width() + 6, 0, 0, 0)
            self._rows.insertWidget(self._rows.indexOf(self._date_problem) + 1, self._part)
        self._part.show()
        self.refresh()

    def _switch_customer(self) -> None:
        if self._customer and self._customer.isVisibleTo(self):
            self._customer.hide()
            self.answered.emit()
        else:
            self._show_customer()
            focus(self._boxes["name"])

    def _show_customer(self) -> None:
        if not self._customer:
            self._boxes = {name: text_box(text, partial(self._set, name)) for name, text in _CUSTOMER.items()}
            fix_width(self._boxes["account"], 104)
            account = label("Account", "muted"), self._boxes["account"]
            lines = (
                row(_caption("Name"), self._boxes["name"], spacing=6),
                row(_caption("Address"), self._boxes["address"], *account, spacing=6),
            )
            self._customer = holder(column(*lines, spacing=5))
            self._rows.addWidget(self._customer)
        self._customer.show()
        self.refresh()

    def _close_extras(self) -> None:
        for extra in filter(None, (self._part, self._customer)):
            extra.hide()

    def _open_what_is_filled(self) -> None:
        draft = self._session.draft
        if draft.first_day or draft.last_day:
            self._show_part_month()
        if any(getattr(draft, name) for name in _CUSTOMER):
            self._show_customer()
