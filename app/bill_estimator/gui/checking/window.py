"""Check against real bills: a file, its columns, the wait, and the result."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QStackedWidget, QWidget

from bill_estimator.checking.check import check_export, lacking
from bill_estimator.checking.export.headings import Headings, Roles
from bill_estimator.checking.export.tables import MOST_ROWS, Export, open_export
from bill_estimator.checking.model import Checked
from bill_estimator.errors import Refused
from bill_estimator.gui.checking.columns_page import ColumnsPage
from bill_estimator.gui.checking.progress_page import ProgressPage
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
from bill_estimator.storage.export_layouts import load_layouts, remember_layout
from bill_estimator.tariff.rates import DEFAULT_PROVIDER, Rates

_NAME = "Check against real bills"
_KINDS = "Exports (*.csv *.txt *.tsv *.xlsx *.xls *.zip)"
_ABOUT = (
    "Export a month of bills from the billing system, as CSV or XLSX, with a row for each service billed: "
    "its bill date, rate code, usage and amount. Add the tap size and the demand where they apply.",
    "Each row is rated here and set beside what was billed. Supply charges that are not entered yet are "
    "worked out from the bills, for you to store.",
    f"A file can have {MOST_ROWS:,} rows. No name or account number is kept.",
)


class CheckWindow(QDialog):
    opened = Signal(object)  # an Estimate, with no customer

    def __init__(self, parent: QWidget, link: OfficeLink) -> None:
        # Not its child, which would always cover the estimate that a row opens as.
        super().__init__(None, Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        parent.destroyed.connect(self.deleteLater)
        self._link, self._provider = link, DEFAULT_PROVIDER
        self._path, self._export, self._roles = Path(), Export((), (), {}, False, ()), Roles()
        self._rates: Rates | None = None  # those of the check that is on show or under way
        self._refusal, self._trouble = message_label(), message_label()
        self._start = self._start_page()
        self._columns: QWidget | None = None
        self._progress = ProgressPage(self._cancel)
        self._results = ResultsPage(link, button("&Columns…", self._ask_columns), self._another())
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
        layouts, damage = load_layouts()
        self._show(self._progress)
        work = partial(open_export, path, self._headings(), layouts)
        self._progress.run(f"Reading {path.name}…", work, partial(self._read, damage), self._refused)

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

    def _another(self) -> QWidget:
        return button("&Another file…", self._choose)

    def _headings(self) -> Headings:
        return Headings(self._link.office.rates, self._provider)

    def _show(self, page: QWidget) -> None:
        self._pages.setCurrentWidget(page)
        page.setFocus()
        if self._columns and page is not self._columns:
            self._pages.removeWidget(self._columns)
            discard(self._columns)
            self._columns = None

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

    def _read(self, damage: str, export: Export) -> None:
        self._export, self._roles = export, export.roles
        self._results.report(damage)
        if export.remembered and not lacking(export.roles):
            self._check()
        else:
            self._ask_columns()

    def _ask_columns(self) -> None:
        self._progress.stop()
        self._rates = None
        page = ColumnsPage(self._export, self._roles, self._headings(), self._take_columns, self._another())
        self._pages.addWidget(page)
        self._columns = page
        self._show(page)
        page.arrive()

    def _take_columns(self, roles: Roles) -> None:
        self._roles = roles
        try:
            remember_layout(self._export.layout, roles)
            self._results.report("")
        except Refused as refusal:
            self._results.report(str(refusal), "alert")
        self._check()

    def _check(self) -> None:
        rates = self._rates = self._link.office.rates
        self._show(self._progress)
        work = partial(check_export, self._export, self._roles, rates, self._provider)
        self._progress.run(f"Checking {self._path.name}…", work, partial(self._checked, rates), self._refused)

    def _checked(self, rates: Rates, checked: Checked) -> None:
        self._results.show_checked(checked, rates.catalog, self._path)
        self._show(self._results)
        self._results.arrive()

    def _follow_rates(self) -> None:
        """A result is never left standing on rates that have changed, here or at another counter."""
        show_message(self._trouble, self._link.loaded.trouble, "alert")
        if self._rates and self._rates != self._link.office.rates:
            self._check()
