"""Bill, Year and Questions as tabs, over the total bar. Only the one in view is worked out."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QAbstractButton, QFrame, QTabWidget, QWidget

from bill_estimator.gui.results.bill_page import BillPage
from bill_estimator.gui.results.total_bar import TotalBar
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, finish_typing, holder
from bill_estimator.gui.widgets.tab_order import focus

if TYPE_CHECKING:
    from bill_estimator.gui.results.questions.page import QuestionsPage
    from bill_estimator.gui.results.year_page import YearPage

BILL, YEAR, QUESTIONS = range(3)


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
        self._pages: dict[int, BillPage | YearPage | QuestionsPage] = {BILL: self.bill}
        self._slots = [column(self.bill), column(), column()]
        self.bill.description_wanted.connect(self.description_wanted)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Result")
        for name, slot in zip(("Bill", "Year", "Questions"), self._slots, strict=True):
            self.tabs.addTab(holder(slot), name)
        self.tabs.currentChanged.connect(self._follow_view)
        self.tabs.tabBarClicked.connect(self.show_view)
        self._layout = column(self.tabs, self.total_bar, spacing=0, margins=(0, 2, 0, 0))
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)
        session.cleared.connect(lambda: self._turn_to(BILL))
        session.replaced.connect(self._refresh_hidden)
        session.rated.connect(self._refresh)
        self._refresh()

    def foot_with(self, widget: QWidget) -> None:
        """It shows over the total, whichever view is open."""
        self._layout.insertWidget(1, widget)

    @property
    def page(self) -> "BillPage | YearPage | QuestionsPage":
        index = self.tabs.currentIndex()
        if index not in self._pages:
            self._pages[index] = self._year_page() if index == YEAR else self._questions_page()
            self._slots[index].addWidget(self._pages[index])
            self._pages[index].show()
        return self._pages[index]

    def show_view(self, index: int) -> None:
        """With the cursor in the box that it asks for, even if it was open already."""
        if index < 0:  # a click beside the tabs
            return
        finish_typing(self.window())
        self._session.put_paper_away()
        self._turn_to(index)
        self._refresh()
        self._place_cursor()

    def _turn_to(self, index: int) -> None:
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(index)

    def _follow_view(self) -> None:
        """The arrow keys go along the tabs, so the cursor stays there if it is there."""
        self._session.put_paper_away()
        self._refresh()
        if not self.tabs.tabBar().hasFocus():
            self._place_cursor()

    def _place_cursor(self) -> None:
        if box := self.page.first_box():
            focus(box)
        else:
            self.asks_nothing.emit()

    def _questions_page(self) -> "QuestionsPage":
        from bill_estimator.gui.results.questions.page import QuestionsPage

        page = QuestionsPage(self._session)
        page.asked.connect(self._follow_question)
        return page

    def _year_page(self) -> "YearPage":
        from bill_estimator.gui.results.year_page import YearPage

        page = YearPage(self._session)
        page.asked.connect(self._place_cursor)
        page.import_wanted.connect(self.import_wanted)
        page.export_wanted.connect(self.export_wanted)
        page.description_wanted.connect(self.description_wanted)
        return page

    def _follow_question(self) -> None:
        """The arrow keys choose along a row of buttons, so the cursor stays on one that it is on."""
        here = self.window().focusWidget()
        self._session.put_paper_away()
        self._refresh()
        if not (isinstance(here, QAbstractButton) and here.isChecked() and self.isAncestorOf(here)):
            self._place_cursor()

    def _refresh(self) -> None:
        page = self.page
        page.refresh()
        if isinstance(page, BillPage):
            self.total_bar.show_bill()
        elif self.tabs.currentIndex() == YEAR:
            self.total_bar.show_year(page.answer)
        else:
            self.total_bar.show_reply(page.answer)
        self.changed.emit()

    def _refresh_hidden(self) -> None:
        """So that nothing of the last customer stays behind a tab."""
        for page in self._pages.values():
            if page is not self.page:
                page.refresh()
