"""The total, which stays in view under every result."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QWidget

from bill_estimator.figures import money
from bill_estimator.gui import theme
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, label, row, set_role
from bill_estimator.rating.bill import Bill
from bill_estimator.tariff.catalog import Utility

_TOTAL_WIDTH = 190


class _Shares(QWidget):
    """Each service's share of the total, in its utility's colour. The figures are on the bill above."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(6)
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
            if not self._parts:
                painter.fillRect(self.rect(), QColor(theme.current().rule))
            for utility, size in self._parts:
                width = size / whole * (self.width() + 2)
                painter.fillRect(
                    QRectF(left, 0, max(width - 2, 1), self.height()), theme.current().color(utility)
                )
                left += width


class TotalBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "footer")
        self._session, self._shares = session, _Shares()
        self._caption, self.hint = label("Estimated monthly bill", "caption"), label(role="hint")
        self.total = label(role="total")
        self.total.setAccessibleName("Estimated monthly bill")
        self.total.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.hint.setMinimumWidth(1)
        figures = row(column(self._caption, self.hint, spacing=0), self.total)
        figures.setStretch(0, 1)
        self.setLayout(column(self._shares, figures, spacing=6, margins=(20, 9, 20, 7)))
        session.rated.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        bill = self._session.bill
        total = bill.total if bill else None
        self._shares.show_bill(bill)
        self.total.setText("No total yet" if total is None else money(total))
        set_role(self.total, "no-total" if total is None else "total")
        # A fixed size spares the window a new layout on every keystroke.
        self.total.setFixedSize(max(_TOTAL_WIDTH, self.total.sizeHint().width()), 42)
        text, role = self._hint(bill)
        set_role(self.hint, role)
        room = self.hint.width() if self.isVisible() else self.maximumWidth()
        self.hint.setText(self.hint.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, room))

    def _hint(self, bill: Bill | None) -> tuple[str, str]:
        if bill and bill.missing:
            count = len(bill.missing)
            unset = f"{bill.missing[0].label} is" if count == 1 else f"{count} current charges are"
            return f"{unset} not set. Priced so far: {money(bill.priced_so_far)}.", "alert"
        if bill and bill.one_time_total:
            return f"Plus {money(bill.one_time_total)} one time.", "hint"
        if bill:
            return "An estimate, not a bill.", "hint"
        outcome = self._session.outcome
        if outcome.is_empty and not outcome.date_problem:
            return "Nothing is on the estimate yet.", "hint"
        problem = min(outcome.problems, key=lambda each: each.blank)
        where = next(
            (each.draft.utility.capitalize() for each in outcome.included if problem in each.problems), ""
        )
        return (
            f"{where}: {problem.message}" if where else problem.message,
            "alert" if problem.blank else "error",
        )
