"""The total, which stays in view under every result."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMoveEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from bill_estimator.figures import added, money
from bill_estimator.gui import theme
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.accessibility import Announcer
from bill_estimator.gui.widgets.controls import label, set_role
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.rating.notes import TAX_LEFT_OUT
from bill_estimator.tariff.catalog import Utility

if TYPE_CHECKING:
    from bill_estimator.rating.bill import Bill

_CAPTION = "Estimated monthly bill"
_USUAL_HINT = "An estimate, not a bill."
_ROOMY = 560  # in a bar that is narrower or a window that is lower, the bar saves room
_CRAMPED = 340
_WIDTH_STEP = 40

_Room = Literal["plenty", "little", "least"]


class _Shares(QWidget):
    """Each service's share of the total, in its utility's colour. The figures are on the bill above."""

    def __init__(self) -> None:
        super().__init__()
        self._parts: list[tuple[Utility, float]] = []

    def show_bill(self, bill: Bill | None) -> None:
        services = bill.services if bill and bill.complete else ()
        self._parts = [
            (each.utility, float(each.priced_so_far)) for each in services if each.priced_so_far > 0
        ]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        whole, left = sum(size for _, size in self._parts), 0.0
        with QPainter(self) as painter:
            painter.setPen(Qt.PenStyle.NoPen)  # fillRect would load Qt's gradients, which slows the launch
            if not self._parts:
                painter.setBrush(QColor(theme.current().rule))
                painter.drawRect(self.rect())
            for utility, size in self._parts:
                width = size / whole * (self.width() + 2)
                painter.setBrush(theme.current().color(utility))
                painter.drawRect(QRectF(left, 0, max(width - 2, 1), self.height()))
                left += width


class TotalBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "footer")
        self._session, self._shares = session, _Shares()
        self._caption, self.hint = label(wrap=True), label(role="hint", wrap=True)
        self.total = label()
        self.total.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.hint.setMinimumWidth(1)
        self._grid = QGridLayout(self)
        self._grid.setVerticalSpacing(0)
        self._grid.setColumnStretch(0, 1)
        self._grid.addWidget(self._shares, 0, 0, 1, 2)
        self._room: _Room = "plenty"
        self._dress()
        self._announcer = Announcer(self, self._spoken())
        session.rated.connect(self._refresh)
        theme.look.changed.connect(self._fit)
        theme.look.changed.connect(self._show)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def moveEvent(self, event: QMoveEvent) -> None:
        """Which is all that it notices of a change in the window's height."""
        self._fit()

    def _fit(self) -> None:
        is_roomy = min(self.width(), self.window().height()) >= px(_ROOMY)
        room: _Room = "plenty" if is_roomy else "little" if self.width() >= px(_CRAMPED) else "least"
        if room != self._room:
            self._room = room
            self._dress()

    def _dress(self) -> None:
        """With the least room, which takes large text on a small screen, the hint goes under the total."""
        grid, is_roomy, is_cramped = self._grid, self._room == "plenty", self._room == "least"
        grid.setContentsMargins(*((20, 9, 20, 7) if is_roomy else (14, 4, 14, 3)))
        grid.setRowMinimumHeight(1, 6 if is_roomy else 2)
        for part in (self._caption, self.hint, self.total):
            grid.removeWidget(part)
        grid.addWidget(self._caption, 2, 0)
        grid.addWidget(self.hint, 3, 0, 1, 2 if is_cramped else 1)
        grid.addWidget(self.total, 2, 1, 1 if is_cramped else 2, 1)
        self._shares.setFixedHeight(6 if is_roomy else 3)
        set_role(self._caption, "caption" if is_roomy else "strong")
        self._show()

    def _refresh(self) -> None:
        self._show()
        self._announcer.follow(self._spoken())

    def _show(self) -> None:
        bill = self._session.bill
        caption, total = _headline(bill)
        self._caption.setText("Estimate" if self._room == "least" else caption)
        self._shares.show_bill(bill)
        self.total.setText("No total yet" if total is None else money(total))
        self.total.setAccessibleName(f"{caption}: {self.total.text()}")  # a reader says this, not the text
        role = "no-total" if total is None else "total"
        set_role(self.total, role if self._room == "plenty" else f"small-{role}")
        # A size that seldom changes spares the window a new layout on every keystroke.
        steps = math.ceil(self.total.sizeHint().width() / _WIDTH_STEP)
        self.total.setFixedSize(steps * _WIDTH_STEP, px(42 if self._room == "plenty" else 28))
        text, role = _beside_total(bill) if bill else _why_no_bill(self._session)
        set_role(self.hint, role)
        self.hint.setText(text)
        self.hint.setHidden(self._room == "least" and text == _USUAL_HINT)

    def _spoken(self) -> str:
        hint = self.hint.text()
        return self.total.accessibleName() + ("" if hint == _USUAL_HINT else f". {hint}")


def _headline(bill: Bill | None) -> tuple[str, Decimal | None]:
    """The caption and the figure, as the printout has them."""
    if not bill:
        return _CAPTION, None
    from bill_estimator.document.printouts.bill import is_single_job  # late, since the launch has no bill

    if is_single_job(bill):
        return "Total for the job", added([bill.total, bill.one_time_total])
    return "Typical monthly bill" if _range(bill) else _CAPTION, bill.total


def _range(bill: Bill) -> str:
    return str(bill.range.text) if bill.range and bill.range.low != bill.range.high else ""


def _beside_total(bill: Bill) -> tuple[str, str]:
    """What the figure must not be read without, and its look. Any further warnings are on the bill."""
    from bill_estimator.document.printouts.bill import is_single_job, total_warnings

    alerts = [*map(str, total_warnings(bill)[:1])]
    if count := len(bill.missing):
        unset = f"{bill.missing[0].label} is" if count == 1 else f"{count} current charges are"
        return " ".join([f"{unset} not set. Priced so far: {money(bill.priced_so_far)}.", *alerts]), "alert"
    texts = [*alerts, _range(bill)]
    if bill.one_time_total and not is_single_job(bill):
        texts.append(f"Plus {money(bill.one_time_total)} one time.")
    if any(notice.kind == TAX_LEFT_OUT for notice in bill.notices):
        texts.append("Sales tax is not included.")
    role = "alert" if alerts else "range" if _range(bill) else "hint"
    return " ".join(filter(None, texts)) or _USUAL_HINT, role


def _why_no_bill(session: Session) -> tuple[str, str]:
    outcome = session.outcome
    if outcome.is_empty and not outcome.date_problem:
        return "Nothing is on the estimate yet.", "hint"
    problem = min(outcome.problems, key=lambda each: each.blank)
    where = next(
        (each.draft.utility.capitalize() for each in outcome.included if problem in each.problems), ""
    )
    return f"{where}: {problem.message}" if where else problem.message, "alert" if problem.blank else "error"
