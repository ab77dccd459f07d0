"""Deposits, fees and whatever else no ordinance prices."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QWidget

from bill_estimator.gui.state.draft import ItemDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import (
    check_box,
    column,
    discard,
    link,
    message_label,
    put,
    row,
    set_role,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.tab_order import set_waiting
from bill_estimator.rating.problems import Problem


class _ItemRow(QWidget):
    def __init__(
        self, item: ItemDraft, edited: Callable[[str | None], None], remove: Callable[[], None]
    ) -> None:
        super().__init__()
        self._item, self._edited = item, edited
        self.name = text_box("Item", partial(self._set, "label"))
        self.name.setPlaceholderText("What it is")
        self.amount = text_box("Amount", partial(self._set, "amount"), 96)
        self.amount.setPlaceholderText("Amount")
        self.amount.setToolTip("A credit is negative.")
        self._once = check_box("One time", partial(self._set, "one_time"))
        self._once.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._message = message_label()
        line = row(self.name, self.amount, self._once, link("Remove", remove, "Remove this item"))
        self.setLayout(column(line, self._message, spacing=2))

    def refresh(self, problems: list[Problem]) -> None:
        put(self.name, self._item.label)
        put(self.amount, self._item.amount)
        self._once.setChecked(self._item.one_time)
        role = "" if all(problem.blank for problem in problems) else "error"
        set_role(self.amount, role)
        waiting = [problem.field for problem in problems if problem.blank]
        set_waiting(self.name, "label" in waiting)
        set_waiting(self.amount, "amount" in waiting)
        show_message(self._message, " ".join(problem.message for problem in problems), role or "alert")

    def _set(self, name: str, value: str | bool) -> None:
        setattr(self._item, name, value)
        self._edited(value if isinstance(value, str) else None)


class OtherItems(QFrame):
    answered = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "part")
        self._session = session
        self._rows: dict[ItemDraft, _ItemRow] = {}
        self._layout = column(spacing=6, margins=(14, 8, 12, 8))
        self.setLayout(self._layout)
        self.hide()

    @property
    def boxes(self) -> list[QWidget]:
        return [box for each in self._rows.values() for box in (each.name, each.amount)]

    def refresh(self) -> None:
        items, problems = self._session.draft.items, self._session.outcome.item_problems
        for item in [item for item in self._rows if item not in items]:
            discard(self._rows.pop(item))
        for item in items:
            if item not in self._rows:
                self._rows[item] = _ItemRow(item, self._session.edited, partial(self._remove, item))
                self._layout.addWidget(self._rows[item])
                self._rows[item].show()
            self._rows[item].refresh(problems.get(item, []))
        self.setVisible(bool(items))

    def _remove(self, item: ItemDraft) -> None:
        self._session.draft.items.remove(item)
        self._session.edited()
        self.answered.emit()
