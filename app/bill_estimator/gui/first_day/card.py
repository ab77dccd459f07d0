"""The list itself. It takes no room once the office is ready."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from bill_estimator.gui.first_day.steps import CHECK, Step, Where, steps
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, holder, label, row, show_message, swap
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.sizing import fix_width
from bill_estimator.storage.first_day import DISMISSED, DONE, mark, marks
from bill_estimator.storage.places import local_rates_folder
from bill_estimator.storage.rates_folder.reading.folder import whom_to_ask


class FirstDay(QFrame):
    def __init__(self, link: OfficeLink, provider: Callable[[], str], go: Callable[[Where], object]) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._link, self._provider, self._go = link, provider, go
        self._shown: list[Step] = []
        self._title, self._rows, self._ask = label(role="strong"), QWidget(), label(wrap=True)
        self._ask.hide()
        self._layout = column(self._title, self._rows, self._ask, spacing=6, margins=(12, 10, 8, 8))
        self.setLayout(self._layout)
        link.changed.connect(self.refresh)

    def bills_checked(self) -> None:
        self._mark(CHECK, DONE)

    def refresh(self) -> None:
        link, marked = self._link, marks()
        is_shared = link.folder != local_rates_folder()
        every = steps(
            link.office,
            self._provider(),
            date.today(),
            is_shared=is_shared,
            is_checked=marked.get(CHECK) == DONE,
        )
        listed = [step for step in every if step.is_done or marked.get(step.key) != DISMISSED]
        due = [step for step in listed if not step.is_done]
        is_new = any(not step.comes_back for step in due)
        self._title.setText("Getting the office ready" if is_new else "To keep the rates current")
        if (shown := listed if is_new else due) != self._shown:
            self._shown, old = shown, self._rows
            self._rows = holder(column(*map(self._row, shown), spacing=5))
            swap(self._layout, old, self._rows)
        # While the folder cannot be read, nobody can tell what it lacks.
        self.setVisible(bool(due) and link.loaded.fetched.snapshot is not None)
        if due and is_shared:
            in_background(self, partial(whom_to_ask, link.folder, link.loaded.fetched), self._show_whom)
        else:
            self._show_whom("")

    def _show_whom(self, whom: str) -> None:
        text = f"Your account cannot change the office's rates. Ask {whom}." if whom else ""
        show_message(self._ask, text, "alert")

    def _row(self, step: Step) -> QWidget:
        sign = label("✓" if step.is_done else "○", "muted")
        sign.setAccessibleName("Done" if step.is_done else "To do")
        fix_width(sign, 16)
        if step.is_done:
            return holder(row(sign, row(label(step.title, "muted"), None, margins=(3, 3, 0, 3))))
        ways = [(step.title, step.where), *filter(None, [step.otherwise])]
        links = [_link(text.replace("&", "&&"), partial(self._go, where), text) for text, where in ways]
        dismiss = _link("Dismiss", partial(self._mark, step.key, DISMISSED), f"Dismiss: {step.title}")
        head = row(sign, flow(*links, spacing=0))
        why = row(label(step.why, "hint", wrap=True), dismiss, margins=(27, 0, 0, 0))
        head.setStretch(1, 1)
        why.setStretch(0, 1)
        return holder(column(head, why, spacing=0))

    def _mark(self, key: str, state: str) -> None:
        mark(key, state)
        self.refresh()


def _link(text: str, pressed: Callable[[], object], name: str) -> QPushButton:
    link = button(text, pressed, "link", name)
    link.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
    return link
