"""What a usage file came to: one meter's months or bills, to choose one from, and what was noticed."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QWidget

from bill_estimator.document.model import prose
from bill_estimator.figures import ZERO, measure, number
from bill_estimator.gui.widgets.controls import row
from bill_estimator.gui.widgets.documents.view import DocumentView
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.gui.widgets.tab_order import is_enter
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date, short_month
from bill_estimator.usage.model import Meter, Period

_FIGURES = {"kwh_exported": "Sent to grid", "kw": "Peak kW"}


class _Months(Grid):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter is for the dialog, which uses the selected month."""
        if is_enter(event):
            event.ignore()
        else:
            super().keyPressEvent(event)


class MeterPanel(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._periods: tuple[Period, ...] = ()
        self._grid, self._notices = _Months("Months in the file", 24), DocumentView("What was noticed")
        self._grid.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self._grid.setSelectionMode(Grid.SelectionMode.SingleSelection)
        self._grid.horizontalHeader().setStretchLastSection(True)
        self._grid.setMinimumSize(px(300), px(100))
        self._notices.setMinimumSize(px(230), px(80))
        beside = self._layout = row(self._grid, self._notices, spacing=0)
        beside.setStretch(0, 10)
        beside.setStretch(1, 4)
        self.setLayout(beside)
        self.setFocusProxy(self._grid)

    @property
    def period(self) -> Period:
        return self._periods[max(self._grid.currentRow(), 0)]

    def sizeHint(self) -> QSize:
        """It takes what room is left, and scrolls within that."""
        return self.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """With large text there is no room for the notices beside the months."""
        super().resizeEvent(event)
        is_narrow = self.window().width() < px(760)
        self._layout.setDirection(
            QBoxLayout.Direction.TopToBottom if is_narrow else QBoxLayout.Direction.LeftToRight
        )
        self._show_selected()

    def _show_selected(self) -> None:
        QTimer.singleShot(0, self._grid, lambda: self._grid.scrollTo(self._grid.currentIndex()))

    def show_meter(self, meter: Meter, notices: Sequence[str]) -> None:
        """The month that was selected stays so, or else the latest whole month is."""
        before, grid = self.period.start if self._periods else None, self._grid
        periods = self._periods = meter.periods
        grid.show_cells(["Month", "From", "To", meter.unit, *_FIGURES.values(), ""], list(map(_row, periods)))
        grid.size_columns(76, 84, 84, 88, 84, 68, 134)
        for column, name in enumerate(_FIGURES, 4):
            grid.setColumnHidden(column, not any(period.figures.get(name) for period in periods))
        same = [at for at, period in enumerate(periods) if period.start == before]
        whole = [at for at, period in enumerate(periods) if period.whole]
        grid.setCurrentCell((same or whole or [len(periods) - 1])[-1], 0)
        self._show_selected()
        self._notices.show_blocks(prose("notice", notices))
        self._notices.setVisible(bool(notices))


def summary(meter: Meter) -> str:
    sent = sum((period.figures.get("kwh_exported", ZERO) for period in meter.periods), ZERO)
    exports = f" ({measure(sent, 'kWh')} sent to the grid)" if sent else ""
    span = f"{long_date(meter.periods[0].start)} to {long_date(meter.periods[-1].end)}"
    return f"{meter.utility.capitalize()}, {measure(meter.total, meter.unit)}{exports}, {span}"


def _row(period: Period) -> list[Cell]:
    marks = {"not a whole month": not period.whole, "estimated": period.estimated}
    remarks = [text for text, applies in marks.items() if applies]
    return [
        Cell(f"{short_month(period.month)} {period.month.year}", left=True),
        Cell(us_date(period.start)),
        Cell(us_date(period.end)),
        Cell(number(period.usage), bold=True),
        *(Cell(number(period.figures[name]) if name in period.figures else "") for name in _FIGURES),
        Cell(f"  {', '.join(remarks)}", "alert", left=True),
    ]
