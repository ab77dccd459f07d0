"""Reading a customer's usage file: its progress, any question about it, and what was understood."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from bill_estimator.document.model import prose
from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.usage_files.fill import fill_bill, fill_year, whole_months
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import (
    Choice,
    Part,
    button,
    column,
    holder,
    label,
    named,
    row,
    scrolling,
    swap,
    text_box,
)
from bill_estimator.gui.widgets.document_view import DocumentView
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.parsing.dates import us_date
from bill_estimator.phrases import long_date, month_and_year
from bill_estimator.tariff.catalog import Utility
from bill_estimator.usage.model import Answers, Cancelled, Meter, Period, Question, Usage
from bill_estimator.usage.reader import read_usage


class UsageDialog(QDialog):
    def __init__(
        self, parent: QWidget, session: Session, path: Path, service_of: Callable[[Utility], ServiceDraft]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Usage file: {path.name}")
        self._session, self._path, self._service_of = session, path, service_of
        self.utility: Utility = "electric"
        self.filled_year = False
        self._answers, self._cancelled, self._fraction = Answers(), threading.Event(), 0.0
        self._body: QWidget = QWidget()
        self._layout = column(self._body, margins=(18, 14, 18, 14))
        self.setLayout(self._layout)
        self.resize(760, 560)
        self.finished.connect(lambda _: self._cancelled.set())
        self._read()

    def _show(self, *parts: Part, buttons: tuple[QWidget, ...] = ()) -> None:
        old, self._body = (
            self._body,
            holder(column(*parts, row(None, button("Cancel", self.reject), *buttons))),
        )
        swap(self._layout, old, self._body)

    def _read(self) -> None:
        bar = named(QProgressBar(textVisible=False, maximum=1000), "Reading")
        timer = QTimer(bar, interval=50)
        timer.timeout.connect(lambda: bar.setValue(round(self._fraction * 1000)))
        timer.start()
        self._show(None, label(f"Reading {self._path.name}…", "caption", wrap=True), bar, None)
        in_background(self, self._work, self._understood, self._refused)

    def _work(self) -> Usage | None:
        """On the background thread."""

        def progress(fraction: float) -> None:
            self._fraction = fraction
            if self._cancelled.is_set():
                raise Cancelled

        try:
            return read_usage(self._path, self._session.rates, self._answers, progress)
        except Cancelled:
            return None

    def _refused(self, refusal: Refused) -> None:
        if not isinstance(refusal, Question):
            self._show(
                None, label("This file cannot be used.", "caption"), label(str(refusal), wrap=True), None
            )
        elif refusal.options:
            choices = [
                button(text.replace("&", "&&"), partial(self._answer, refusal.field, key))
                for key, text in refusal.options.items()
            ]
            self._show(
                label(refusal.text, "caption", wrap=True), scrolling(row(column(*choices, None), None))
            )
        else:
            box = text_box("Answer", width=160)
            go_on = button("Go on", lambda: self._answer(refusal.field, box.text()), "primary")
            self._show(label(refusal.text, "caption", wrap=True), row(box, None), None, buttons=(go_on,))
            go_on.setDefault(True)
            box.setFocus()

    def _answer(self, field: str, value: str) -> None:
        self._answers = replace(self._answers, **{field: value})  # type: ignore[arg-type]
        self._read()

    def _understood(self, usage: Usage | None, at: int = 0) -> None:
        if not usage:
            return
        meter = usage.meters[at]
        grid, notices = _periods_grid(meter), DocumentView("What was noticed")
        notices.resize(self.width() - 40, 0)
        months = len(whole_months(meter))
        texts = [notice.text for notice in usage.notices]
        if 0 < months < 12:
            texts.append(
                f"It has {months} of twelve months whole. In the year, the rest take the bill's usage."
            )
        notices.show_blocks(prose("notice", texts))
        notices.setFixedHeight(min(notices.canvas.full_height + 12, 170))
        year = button("Fill the &year", partial(self._use, meter, None))
        month = button(
            "Use the selected month for the &bill",
            lambda: self._use(meter, meter.periods[grid.currentRow()]),
            "primary",
        )
        self._show(self._heading(usage, at), grid, notices, buttons=(year, month))
        offered = meter.utility in self._session.outcome.menu
        year.setEnabled(offered and months > 0)
        month.setEnabled(offered)
        month.setDefault(True)
        grid.setFocus()

    def _heading(self, usage: Usage, at: int) -> QWidget:
        if len(usage.meters) == 1:
            return label(_summary(usage.meters[at]), "caption", wrap=True)
        meters = Choice("Meter", lambda key: self._understood(usage, int(key)))
        options = {
            str(index): f"Meter {index + 1}: {_summary(each)}" for index, each in enumerate(usage.meters)
        }
        meters.offer(options, str(at))
        return meters

    def _use(self, meter: Meter, period: Period | None) -> None:
        service, outcome = self._service_of(meter.utility), self._session.outcome
        schedule = outcome.entry(service).schedule
        if not any(asked.monthly for asked in schedule.inputs.values()):
            service.type = ""  # lamps and hydrants have no usage
        if period:
            fill_bill(service, schedule, meter, period)
        else:
            fill_year(service, schedule, meter, outcome.day)
        self.utility, self.filled_year = meter.utility, period is None
        self._session.refill()
        self.accept()


def _summary(meter: Meter) -> str:
    span = f"{long_date(meter.periods[0].start)} to {long_date(meter.periods[-1].end)}"
    return f"{meter.utility.capitalize()}, {measure(meter.total, meter.unit)}, {span}"


def _periods_grid(meter: Meter) -> Grid:
    """The latest whole month starts out selected."""
    grid = Grid("Months in the file", 24)
    grid.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
    grid.setSelectionMode(Grid.SelectionMode.SingleSelection)
    grid.show_cells(["Month", "From", "To", meter.unit, "Peak kW", ""], list(map(_period_row, meter.periods)))
    grid.size_columns(140, 95, 95, 100, 80, 0)
    grid.setColumnHidden(4, not any("kw" in period.figures for period in meter.periods))
    whole = [at for at, period in enumerate(meter.periods) if period.whole]
    grid.setCurrentCell(whole[-1] if whole else len(meter.periods) - 1, 0)
    QTimer.singleShot(0, grid, lambda: grid.scrollTo(grid.currentIndex()))
    return grid


def _period_row(period: Period) -> list[Cell]:
    marks = {"not a whole month": not period.whole, "estimated": period.estimated}
    remarks = [text for text, applies in marks.items() if applies]
    return [
        Cell(str(month_and_year(period.month)), left=True),
        Cell(us_date(period.start)),
        Cell(us_date(period.end)),
        Cell(number(period.usage), bold=True),
        Cell(number(period.figures["kw"]) if "kw" in period.figures else ""),
        Cell(f"  {', '.join(remarks)}", "alert", left=True),
    ]
