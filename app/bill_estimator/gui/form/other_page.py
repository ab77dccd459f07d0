"""The form's last page: items that no ordinance prices, and current charges typed for this estimate."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtWidgets import QWidget

from bill_estimator.figures import money, number
from bill_estimator.gui.state.draft import ItemDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.boxes import Box, BoxGrid
from bill_estimator.gui.widgets.controls import (
    Choice,
    button,
    check_box,
    column,
    discard,
    label,
    message_label,
    put,
    row,
    scrolling,
    set_role,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.rating.charges.current import stored_charge
from bill_estimator.rating.estimate import MAX_OTHER_ITEMS
from bill_estimator.rating.problems import Problem
from bill_estimator.storage.rates_folder.contents.office import Fee
from bill_estimator.tariff.schedule import SALES_TAX, TAXABLE

_UNSET = {"required": "not set", "no_line": "none", "normal_weather": "normal", "sheet_rate": "as printed"}


class _ItemRow(QWidget):
    def __init__(
        self, item: ItemDraft, edited: Callable[[str | None], None], remove: Callable[[], None]
    ) -> None:
        super().__init__()
        self._item, self._edited = item, edited
        self.name = text_box("Item", partial(self._set, "label"))
        self.name.setPlaceholderText("What it is")
        self._amount = text_box("Amount", partial(self._set, "amount"), 96)
        self._amount.setPlaceholderText("Amount")
        self._once = check_box("One time", partial(self._set, "one_time"))
        self._message = message_label()
        line = row(self.name, self._amount, self._once, button("Remove", remove, "link", "Remove this item"))
        self.setLayout(column(line, self._message, spacing=2))

    def refresh(self, problems: list[Problem]) -> None:
        put(self.name, self._item.label)
        put(self._amount, self._item.amount)
        self._once.setChecked(self._item.one_time)
        role = "" if all(problem.blank for problem in problems) else "error"
        set_role(self._amount, role)
        show_message(self._message, " ".join(problem.message for problem in problems), role or "alert")

    def _set(self, name: str, value: str | bool) -> None:
        setattr(self._item, name, value)
        self._edited(value if isinstance(value, str) else None)


class OtherPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._rows: dict[ItemDraft, _ItemRow] = {}
        self._items = column(spacing=6)
        self._add = button("+ Add an item", self._add_item, "link")
        self._fees = Choice("The office's deposits and fees", self._add_fee)
        self._fees.setPlaceholderText("Add a deposit or fee")
        fix_width(self._fees, 260)
        self._charges, self._message = BoxGrid(session.edited, most_across=1), message_label()
        body = column(
            label("Other items", "strong"),
            label(
                "Deposits, tap fees and whatever else the rate sheets do not price. A credit is negative.",
                "hint",
                wrap=True,
            ),
            self._items,
            row(self._add, self._fees, None, spacing=16),
            label("Current charges on this estimate", "strong"),
            label(
                "A figure typed here is used in place of the office's, for this customer only.",
                "hint",
                wrap=True,
            ),
            self._charges,
            self._message,
            None,
            margins=(16, 12, 16, 8),
        )
        self.setLayout(column(scrolling(body)))

    def first_box(self) -> QWidget:
        return next((each.name for each in self._rows.values()), self._add)

    def refresh(self) -> None:
        items, outcome = self._session.draft.items, self._session.outcome
        for item in [item for item in self._rows if item not in items]:
            discard(self._rows.pop(item))
        for item in items:
            if item not in self._rows:
                self._rows[item] = _ItemRow(item, self._session.edited, partial(self._remove_item, item))
                self._items.addWidget(self._rows[item])
            self._rows[item].refresh(outcome.item_problems.get(item, []))
        self._add.setEnabled(len(items) < MAX_OTHER_ITEMS)
        fees = {str(at): f"{fee.label}, {money(fee.amount)}" for at, fee in enumerate(self._office_fees)}
        self._fees.offer(fees, "")
        self._fees.setVisible(bool(fees) and self._add.isEnabled())
        names = self._charge_names()
        self._charges.offer([self._charge_box(name) for name in names])
        show_message(self._message, " ".join(filter(None, map(outcome.charge_problem, names))), "error")

    def _charge_names(self) -> list[str]:
        """Those that the services can use, and any other that has been typed."""
        included = self._session.outcome.included
        names = {name for entry in included for name in entry.current_charges}
        names |= {SALES_TAX} if any(entry.inputs.get(TAXABLE) for entry in included) else set()
        return [
            name
            for name in self._session.rates.catalog.charges
            if name in names or name in self._session.draft.charges
        ]

    def _charge_box(self, name: str) -> Box:
        session = self._session
        charge = session.rates.catalog.charges[name]
        editions = (
            entry.schedule.edition
            for entry in session.outcome.included
            if name in entry.schedule.current_charges
        )
        sheet_date = max((edition.effective for edition in editions), default=date.min)
        stored = stored_charge(session.rates, name, session.outcome.day, sheet_date).value
        placeholder = _UNSET[charge.when_unset] if stored is None else number(stored)
        is_bad = bool(session.outcome.charge_problem(name))
        return Box(charge.label, charge.unit, session.draft.charges, name, placeholder, is_bad)

    @property
    def _office_fees(self) -> tuple[Fee, ...]:
        return self._session.office.fees.get(self._session.draft.provider, ())

    def _add_fee(self, key: str) -> None:
        fee = self._office_fees[int(key)]
        self._session.draft.items.append(ItemDraft(fee.label, f"{fee.amount:f}", fee.one_time))
        self._session.edited()

    def _add_item(self) -> None:
        item = ItemDraft()
        self._session.draft.items.append(item)
        self._session.edited()
        self._rows[item].show()
        self._rows[item].name.setFocus()

    def _remove_item(self, item: ItemDraft) -> None:
        self._session.draft.items.remove(item)
        self._add.setFocus()
        self._session.edited()
