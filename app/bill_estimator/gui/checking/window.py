"""Check against real bills: a file, its columns, its own codes, the wait, and the result."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QStackedWidget, QWidget

from bill_estimator.checking.check import check_export
from bill_estimator.checking.export.answers import Topic
from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.questions import ExportQuestion, questions_about
from bill_estimator.checking.export.roles import Roles, lacking
from bill_estimator.checking.export.shapes import ServiceRows, one_row_per_service
from bill_estimator.checking.export.tables import MOST_ROWS, Export, open_export
from bill_estimator.checking.model import Checked
from bill_estimator.errors import Refused
from bill_estimator.gui.checking.columns_page import ColumnsPage
from bill_estimator.gui.checking.progress_page import Progress, ProgressPage
from bill_estimator.gui.checking.questions_page import QuestionsPage
from bill_estimator.gui.checking.results_page import ResultsPage
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    discard,
    holder,
    label,
    message_label,
    row,
    scrolling,
    show_message,
)
from bill_estimator.gui.widgets.dialogs import TITLE, file_to_open
from bill_estimator.gui.widgets.sizing import open_at
from bill_estimator.storage.export_layouts import Remembered, load_layouts, remember_layout
from bill_estimator.tariff.rates import DEFAULT_PROVIDER, Rates

T = TypeVar("T")

_NAME = "Check against real bills"
_KINDS = "Exports (*.csv *.txt *.tsv *.xlsx *.xls *.zip)"
_ABOUT = (
    "Export a month of bills from the billing system, as CSV or XLSX, with each service's bill date, rate "
    "code, usage and amount. Add the account, the days billed, the tap size and the demand if you can. A row "
    "may be one service, one charge, or one account with its utilities side by side.",
    "Each service is rated here and set beside what was billed. Supply charges that are not entered yet are "
    "worked out from the bills, for you to store.",
    f"A file can have {MOST_ROWS:,} rows. No name or account number is kept.",
)


class CheckWindow(QDialog):
    opened = Signal(object)  # an Estimate, with no customer
    checked = Signal()  # a result is on show

    def __init__(self, parent: QWidget, link: OfficeLink) -> None:
        # Not its child, which would always cover the estimate that a row opens as.
        super().__init__(None, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        parent.destroyed.connect(self.deleteLater)
        self._link, self._provider = link, DEFAULT_PROVIDER
        self._path, self._export, self._roles = Path(), Export((), (), {}, False, ()), Roles()
        self._answers: dict[Topic, str] = {}
        self._asked: set[Topic] = set()  # about this file, so that what was left open is not asked again
        self._rates: Rates | None = None  # those of the check that is on show or under way
        self._refusal, self._trouble = message_label(), message_label()
        self._start = self._start_page()
        self._form: QWidget | None = None  # the page of columns or of questions, while it is on show
        self._progress = ProgressPage(self._cancel)
        self._meanings = button("Co&des and units…", partial(self._check, ask_all=True))
        self._results = ResultsPage(link, self._columns(), self._meanings, self._another())
        self._results.opened.connect(self.opened)
        self._pages = QStackedWidget()
        for page in (self._start, self._progress, self._results):
            self._pages.addWidget(page)
        self.setLayout(column(scrolling(column(self._trouble, self._pages, margins=(14, 10, 14, 10)))))
        open_at(self, 1060, 620)
        link.changed.connect(self._follow_rates)

    def start(self, provider: str) -> None:
        """A check that is open already comes to the front."""
        if not self.isVisible() or provider != self._provider:
            self._provider = provider
            self._begin_again()
        self._follow_rates()
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()

    def open_file(self, path: Path) -> None:
        self._begin_again()
        self._path = path
        self.setWindowTitle(f"{path.name} – {_NAME}")
        remembered, damage = load_layouts()
        self._show(self._progress)
        work = partial(open_export, path, self._headings(), remembered.layouts)
        self._progress.run(
            f"Reading {path.name}…", work, partial(self._read, remembered, damage), self._refused
        )

    def reject(self) -> None:
        """Escape and the close button both come here. Nothing of the file outlives the window."""
        self._begin_again()
        super().reject()

    def _start_page(self) -> QWidget:
        choose = button("Choose the &export…", self._choose, "primary")
        texts = (label(text, wrap=True) for text in _ABOUT)
        page = holder(
            column(label(_NAME, "caption"), *texts, self._refusal, row(choose, None), None, spacing=12)
        )
        page.setFocusProxy(choose)
        return page

    def _columns(self) -> QWidget:
        return button("Co&lumns…", self._ask_columns)

    def _another(self) -> QWidget:
        return button("&Another file…", self._choose)

    def _headings(self) -> Headings:
        return Headings(self._link.office.rates, self._provider)

    def _show(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        page.setFocus()
        if self._form and page is not self._form:
            self._pages.removeWidget(self._form)
            discard(self._form)
            self._form = None

    def _show_form(self, page: ColumnsPage | QuestionsPage) -> None:
        self._progress.stop()
        self._rates = None
        self._pages.addWidget(page)
        self._show(page)
        self._form = page
        page.arrive()

    def _begin_again(self, refusal: str = "") -> None:
        self._progress.stop()
        self._results.forget()
        self._export, self._rates = Export((), (), {}, False, ()), None
        self.setWindowTitle(f"{_NAME} – {TITLE}")
        self._show(self._start)
        show_message(self._refusal, refusal, "error")

    def _choose(self) -> None:
        if path := file_to_open(self, "Choose the billing system's export", _KINDS):
            self.open_file(path)

    def _cancel(self) -> None:
        """A file that has been read need not be read again."""
        if self._export.tables:
            self._ask_columns()
        else:
            self._begin_again()

    def _refused(self, refusal: Refused) -> None:
        self._begin_again(f"{self._path.name} cannot be used. {refusal}")

    def _read(self, remembered: Remembered, damage: str, export: Export) -> None:
        self._answers, self._asked = remembered.answers_for(self._provider, export.layout), set()
        self._export, self._roles = export, export.roles
        self._results.report(damage)
        if export.remembered and not lacking(export.roles):
            self._check()
        else:
            self._ask_columns()

    def _ask_columns(self) -> None:
        self._show_form(
            ColumnsPage(self._export, self._roles, self._headings(), self._take_columns, self._another())
        )

    def _take_columns(self, roles: Roles) -> None:
        self._roles, self._asked = roles, set()
        self._take_answers({})

    def _take_answers(self, answers: dict[Topic, str]) -> None:
        self._answers = self._answers | answers
        try:
            remember_layout(self._export.layout, self._roles, self._provider, answers)
            self._results.report("")
        except Refused as refusal:
            self._results.report(str(refusal), "alert")
        self._check()

    def _check(self, *, ask_all: bool = False) -> None:
        """First it finds what the file leaves open."""
        rates = self._rates = self._link.office.rates
        export, roles, answers, provider = self._export, self._roles, self._answers, self._provider

        def survey(progress: Progress) -> tuple[ServiceRows, list[ExportQuestion]]:
            rows = one_row_per_service(export, roles)
            return rows, questions_about(rows, answers, rates, provider, progress)

        self._show(self._progress)
        self._run(survey, lambda found: self._surveyed(*found, rates, ask_all))

    def _surveyed(
        self, rows: ServiceRows, questions: list[ExportQuestion], rates: Rates, ask_all: bool
    ) -> None:
        self._meanings.setVisible(bool(questions))
        if any(ask_all or not (each.is_answered or each.topic in self._asked) for each in questions):
            self._asked |= {each.topic for each in questions}
            self._show_form(QuestionsPage(questions, self._take_answers, self._columns(), self._another()))
        else:
            self._run(
                partial(check_export, rows, self._answers, rates, self._provider),
                partial(self._checked, rates),
            )

    def _run(self, work: Callable[[Progress], T], done: Callable[[T], object]) -> None:
        self._progress.run(f"Checking {self._path.name}…", work, done, self._refused)

    def _checked(self, rates: Rates, checked: Checked) -> None:
        self._results.show_checked(checked, rates.catalog, self._path)
        self._show(self._results)
        self._results.arrive()
        self.checked.emit()

    def _follow_rates(self) -> None:
        """A result is never left standing on rates that have changed, here or at another counter."""
        show_message(self._trouble, self._link.loaded.trouble, "alert")
        if self._provider not in self._link.office.rates.catalog.providers:
            self._begin_again("The provider of these bills is no longer in the rates folder.")
        elif self._rates and self._rates != self._link.office.rates:
            self._check()
