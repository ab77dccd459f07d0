"""Reading a customer's usage file: what was understood of it, and any question that it raises."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.usage_files.answers_bar import AnswersBar
from bill_estimator.gui.usage_files.fill import beside, by_month_billed, fill_bill, fill_year, whole_months
from bill_estimator.gui.usage_files.meter_panel import MeterPanel, summary
from bill_estimator.gui.usage_files.tables_panel import TablesPanel
from bill_estimator.gui.widgets.accessibility import announce
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    holder,
    label,
    message_label,
    named,
    row,
    scrolling,
    show_message,
    swap,
)
from bill_estimator.gui.widgets.flow import flow
from bill_estimator.gui.widgets.sizing import open_at, px
from bill_estimator.gui.widgets.tab_order import focus, is_enter, tab_stops
from bill_estimator.tables.progress import Cancelled
from bill_estimator.tables.questions import Question
from bill_estimator.tariff.catalog import Utility
from bill_estimator.usage.job import NoUsage
from bill_estimator.usage.model import Meter, Period, SeenTable, Usage, answers_from
from bill_estimator.usage.reader import read_usage

_ORDERS = {"": "As they fall evenly", "mdy": "Month first", "dmy": "Day first", "ymd": "Year first"}


class UsageDialog(QDialog):
    def __init__(
        self, parent: QWidget, session: Session, path: Path, service_of: Callable[[Utility], ServiceDraft]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Usage file: {path.name}")
        self._session, self._path, self._service_of = session, path, service_of
        self.utility: Utility = "electric"
        self.filled_year = False
        self._given = {"heat_factor": session.draft.charges.get("heat_factor", "")}
        self._asked: dict[str, Mapping[str, str]] = {}  # the options of each question so far
        self._usage: Usage | None = None
        self._meter_at, self._fraction = 0, 0.0
        self._stop = threading.Event()
        self._build()
        self.finished.connect(lambda _: self._stop.set())
        self._read()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter presses the button that has the cursor."""
        if is_enter(event) and isinstance(pressed := self.focusWidget(), QPushButton):
            pressed.click()
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """In the order on screen, which is not the order in which they were made."""
        stops = list(tab_stops(self))
        if (here := self.focusWidget()) not in stops:
            return super().focusNextPrevChild(forward)
        focus(stops[(stops.index(here) + (1 if forward else -1)) % len(stops)], forward=forward)
        return True

    def _build(self) -> None:
        self._caption, self._cause = label("", "caption", wrap=True), message_label()
        self._meters = Choice("Meter", self._choose_meter)
        self._bar = named(QProgressBar(textVisible=False, maximum=1000), "Reading")
        self._ticker = QTimer(self, interval=50)
        self._ticker.timeout.connect(lambda: self._bar.setValue(round(self._fraction * 1000)))
        self._options: QWidget = QWidget()
        self._answers, self._tables = AnswersBar(), TablesPanel()
        self._answers.answered.connect(self._answer)
        self._tables.changed.connect(self._columns_changed)
        self._result = MeterPanel()
        self._page = column(self._cause, self._options, self._answers, self._tables, self._result, None)
        self._page.setStretchFactor(self._result, 100)
        self._year = button("Fill the &year", partial(self._use, year=True))
        self._month = button("Use the selected month for the &bill", self._use, "primary")
        self._go_on = button("Go on", self._answers.finish_typing, "primary")
        buttons = row(None, button("Cancel", self.reject), self._year, self._month, self._go_on)
        self._scroller = scrolling(self._page)
        parts = self._caption, self._meters, self._scroller, self._bar, buttons
        self.setLayout(column(*parts, margins=(18, 14, 18, 14)))
        for each in (
            self._meters,
            self._answers,
            self._tables,
            self._result,
            self._go_on,
            self._year,
            self._month,
        ):
            each.hide()
        open_at(self, 940, 620)

    def _read(self) -> None:
        """What is on show stays meanwhile, so that the clerk can go on to the next column."""
        self._stop.set()
        stop = self._stop = threading.Event()
        tables: list[SeenTable] = []
        answers = answers_from(
            self._given, self._tables.answers, self._session.draft.provider, self._session.outcome.day
        )

        def progress(fraction: float) -> None:
            if stop.is_set():
                raise Cancelled
            self._fraction = fraction

        def work() -> Usage | Refused | None:
            try:
                return read_usage(self._path, rates, answers, progress, tables)
            except Cancelled:
                return None
            except Refused as refusal:
                return refusal.with_traceback(None)

        def done(outcome: Usage | Refused | None) -> None:
            if outcome and not stop.is_set():
                self._show(outcome, tables)

        rates, self._usage, self._fraction = self._session.rates, None, 0.0
        self._caption.setText(f"Reading {self._path.name}…")
        self._caption.show()
        self._meters.hide()
        for each in (self._year, self._month):
            each.setEnabled(False)
        self._bar.show()
        self._ticker.start()
        in_background(self, work, done)

    def _answer(self, field: str, value: str) -> None:
        self._given[field] = value
        self._read()

    def _columns_changed(self, is_other_usage: bool) -> None:
        for field in ("unit", "utility") if is_other_usage else ():
            self._given.pop(field, None)
            self._asked.pop(field, None)
        self._read()

    def _show(self, outcome: Usage | Refused, tables: list[SeenTable]) -> None:
        self._ticker.stop()
        self._bar.hide()
        focused = self.focusWidget()
        stays = bool(focused and (self._tables.isAncestorOf(focused) and focused.isVisible()))
        troubled = next(
            (each for each in tables if each.trouble and not isinstance(each.trouble, NoUsage)), None
        )
        self._tables.show_tables(tables, troubled)
        if isinstance(outcome, Usage):
            self._usage = replace(outcome, meters=tuple(map(by_month_billed, outcome.meters)))
        question = outcome if isinstance(outcome, Question) else None
        is_typed = bool(question and not question.options)
        for each in (self._result, self._year, self._month):
            each.setVisible(bool(self._usage))
        self._go_on.setVisible(is_typed)
        self._month.setDefault(bool(self._usage))
        options = self._offer(question, troubled, len(tables) > 1)
        self._show_answers(question)
        show_message(self._cause, "" if self._usage or question else str(outcome), "error")
        if self._usage:
            self._choose_meter(str(min(self._meter_at, len(self._usage.meters) - 1)))
        elif question:
            self._caption.setText(question.text)
        else:
            self._caption.setText("Say what each column holds." if tables else "This file cannot be used.")
        announce(self._caption, self._caption.text())
        firsts = [
            *([self._answers.factor_box] if is_typed else options),
            *([self._result] if self._usage else []),
        ]
        if not stays and (wanted := [*firsts, *tab_stops(self._tables)]):
            focus(wanted[0])
            # On a small screen, scroll to it once the page has been laid out.
            QTimer.singleShot(50, wanted[0], lambda: self._scroller.ensureWidgetVisible(wanted[0], 0, px(50)))

    def _offer(
        self, question: Question | None, troubled: SeenTable | None, has_others: bool
    ) -> list[QWidget]:
        presses: dict[str, Callable[[], None]] = {}
        if question and question.field == "column" and troubled:
            for key, text in question.options.items():
                presses[text] = partial(self._tables.say, troubled, troubled.choices[key])
        elif question:
            presses = {
                text: partial(self._answer, question.field, key) for key, text in question.options.items()
            }
        if troubled and has_others:
            presses["Leave this table out"] = partial(self._tables.say, troubled, {})
        options: list[QWidget] = [
            button(self._short(text).replace("&", "&&"), press, name=text) for text, press in presses.items()
        ]
        old, self._options = self._options, holder(flow(*options, spacing=8))
        swap(self._page, old, self._options)
        self._options.setVisible(bool(options))
        return options

    def _short(self, text: str) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, self.width() - px(120))

    def _show_answers(self, question: Question | None) -> None:
        """Those given so far, and those that the reader gave itself."""
        if question and question.field != "column":
            self._asked[question.field] = question.options
        kinds = {notice.kind for notice in self._usage.notices} if self._usage else set()
        if "heat_factor" in kinds:
            self._asked.setdefault("heat_factor", {})
        if "date_order" in kinds:
            self._asked.setdefault("date_order", _ORDERS)
        being_asked = question.field if question and question.options else ""
        offered = {field: options for field, options in self._asked.items() if field != being_asked}
        self._answers.show_answers(offered, self._given)

    def _choose_meter(self, key: str) -> None:
        if not self._usage:
            return
        meters, self._meter_at = self._usage.meters, int(key)
        meter = meters[self._meter_at]
        self._caption.setText(summary(meter))
        self._meters.offer(
            {str(at): f"Meter {at + 1}: {summary(each)}" for at, each in enumerate(meters)}, key
        )
        self._meters.setVisible(len(meters) > 1)
        self._caption.setVisible(len(meters) == 1)
        months, texts = len(whole_months(meter)), [notice.text for notice in self._usage.notices]
        if 0 < months < 12:
            texts.append(
                f"It has {months} of the 12 months whole. The Year view fills in the rest, and marks them."
            )
        if others := [each.utility for each in self._other_meters()]:
            texts.insert(0, f"The file's {' and '.join(others)} will be filled in too.")
        offered = meter.utility in self._session.outcome.menu
        if not offered:
            texts.insert(0, f"This provider has no {meter.utility} service.")
        self._result.show_meter(meter, texts)
        self._year.setEnabled(offered and months > 0)
        self._month.setEnabled(offered)

    def _use(self, *, year: bool = False) -> None:
        if self._answers.finish_typing() or not self._usage:
            return
        meter, period = self._usage.meters[self._meter_at], self._result.period
        self._fill(meter, None if year else period)
        for other in self._other_meters():
            if year and whole_months(other):
                self._fill(other, None)
            elif not year and (same := [each for each in other.periods if each.month == period.month]):
                self._fill(other, same[-1])
        self.utility, self.filled_year = meter.utility, year
        self._session.refill()
        self.accept()

    def _other_meters(self) -> list[Meter]:
        meters = self._usage.meters if self._usage else ()
        others = beside(meters[self._meter_at], meters)
        return [each for each in others if each.utility in self._session.outcome.menu]

    def _fill(self, meter: Meter, period: Period | None) -> None:
        """The bill from that period, or else the year."""
        outcome, service = self._session.outcome, self._service_of(meter.utility)
        schedule = outcome.entry(service).schedule
        if not any(asked.monthly for asked in schedule.inputs.values()):
            service.choose("", "")  # lamps and hydrants have no usage
        if period:
            fill_bill(service, schedule, meter, period)
        else:
            fill_year(service, schedule, meter, outcome.day)
