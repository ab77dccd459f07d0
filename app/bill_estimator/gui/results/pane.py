"""Bill, Compare and Year as tabs. Only the one in view is worked out."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QTabWidget

from bill_estimator.gui.results.bill_page import BillPage
from bill_estimator.gui.results.total_bar import TotalBar
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, holder

if TYPE_CHECKING:
    from bill_estimator.gui.results.compare_page import ComparePage
    from bill_estimator.gui.results.year_page import YearPage

BILL, YEAR, QUESTIONS = range(3)
COMPARE = QUESTIONS


class ResultsPane(QFrame):
    changed = Signal()  # what would be printed
    asks_nothing = Signal()  # the view has no box for the cursor, which belongs in the form
    import_wanted = Signal()
    export_wanted = Signal(object)  # a function that gives the CSV
    description_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._session = session
        self.bill, self.total_bar = BillPage(session), TotalBar(session)
        self._pages: dict[int, BillPage | ComparePage | YearPage] = {BILL: self.bill}
        self._slots = [column(self.bill), column(), column()]
        self.bill.description_wanted.connect(self.description_wanted)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Result")
        for name, slot in zip(("Bill", "Year", "Questions"), self._slots, strict=True):
            self.tabs.addTab(holder(slot), name)
        self.tabs.currentChanged.connect(self._refresh)
        layout = column(self.tabs, self.total_bar, spacing=0, margins=(0, 2, 0, 0))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        session.cleared.connect(lambda: self.tabs.setCurrentIndex(BILL))
        session.replaced.connect(self._refresh_hidden)
        session.rated.connect(self._refresh)
        self._refresh()

    @property
    def page(self) -> "BillPage | ComparePage | YearPage":
        index = self.tabs.currentIndex()
        if index not in self._pages:
            self._pages[index] = self._compare_page() if index == COMPARE else self._year_page()
            self._slots[index].addWidget(self._pages[index])
            self._pages[index].show()
        return self._pages[index]

    def show_view(self, index: int) -> None:
        self.tabs.setCurrentIndex(index)

    def _compare_page(self) -> "ComparePage":
        from bill_estimator.gui.results.compare_page import ComparePage

        page = ComparePage(self._session)
        page.changed.connect(self.changed)
        return page

    def _year_page(self) -> "YearPage":
        from bill_estimator.gui.results.year_page import YearPage

        page = YearPage(self._session)
        page.import_wanted.connect(self.import_wanted)
        page.export_wanted.connect(self.export_wanted)
        page.description_wanted.connect(self.description_wanted)
        return page

    def _refresh(self) -> None:
        self.page.refresh()
        self.changed.emit()

    def _refresh_hidden(self) -> None:
        """So that nothing of the last customer stays behind a tab."""
        for page in self._pages.values():
            if page is not self.page:
                page.refresh()
