"""The whole form: its heading, a tab for each utility, and the page of the chosen one."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QWidget

from bill_estimator.figures import added, money
from bill_estimator.gui.form.heading import Heading
from bill_estimator.gui.form.other_page import OtherPage
from bill_estimator.gui.form.utility_page import UtilityPage
from bill_estimator.gui.form.utility_tab import UtilityTab
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, holder, row
from bill_estimator.gui.widgets.tab_order import focus, is_enter, next_box
from bill_estimator.tariff.catalog import UTILITIES, Utility

Tab = Utility | None  # None is "Other"
TABS: tuple[Tab, ...] = (*UTILITIES, None)
WIDTH = 548


class FormPane(QWidget):
    finished = Signal()  # Enter was pressed in the last box
    moved = Signal()  # another service came to the front
    unknown_code = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._heading, self._stack = Heading(session), QStackedWidget()
        self._pages: dict[Tab, UtilityPage | OtherPage] = {}  # each is made when it is first shown
        self._tabs = {tab: UtilityTab(tab) for tab in TABS}
        group = QButtonGroup(self)
        for tab, widget in self._tabs.items():
            group.addButton(widget)
            widget.clicked.connect(partial(self._clicked, tab))
        card = holder(column(self._stack), "card")
        self.setLayout(column(self._heading, row(*self._tabs.values(), spacing=2), card, spacing=6))
        self.setFixedWidth(WIDTH)
        self.tab: Tab = next(iter(session.outcome.menu))
        self._heading.started.connect(lambda: self.go_to(self.tab))
        session.cleared.connect(self._cleared)
        session.replaced.connect(self._replaced)
        session.rated.connect(self._refresh)
        self._refresh()

    @property
    def service(self) -> ServiceDraft | None:
        """The one being shown."""
        page = self._pages.get(self.tab)
        return page.service if isinstance(page, UtilityPage) else None

    def service_of(self, utility: Utility) -> ServiceDraft:
        page, services = self._pages.get(utility), self._session.draft.of(utility)
        return page.service if isinstance(page, UtilityPage) and page.service in services else services[0]

    def go_to(self, tab: Tab) -> None:
        if tab is None or tab in self._session.outcome.menu:
            self._show(tab)
            page = self._pages[tab]
            focus(page.form.first_box() if isinstance(page, UtilityPage) else page.first_box())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter goes to the next box, and from a utility's last box to the next utility."""
        if not is_enter(event):
            super().keyPressEvent(event)
            return
        tabs = [
            tab for tab in self._session.outcome.menu if self.tab and TABS.index(tab) > TABS.index(self.tab)
        ]
        if box := next_box(self):
            focus(box)
        elif tabs:
            self.go_to(tabs[0])
        else:
            self.finished.emit()

    def _clicked(self, tab: Tab) -> None:
        """The arrow keys move along the tabs. A click goes straight to the first box."""
        if any(each.hasFocus() for each in self._tabs.values()):
            self._show(tab)
        else:
            self.go_to(tab)

    def _show(self, tab: Tab) -> None:
        self.tab = tab
        self._refresh()
        self.moved.emit()

    def _page(self) -> UtilityPage | OtherPage:
        if self.tab not in self._pages:
            page = UtilityPage(self._session, self.tab) if self.tab else OtherPage(self._session)
            if isinstance(page, UtilityPage):
                page.code_typed.connect(self._take_code)
                page.shown.connect(self.moved)
            self._pages[self.tab] = page
            self._stack.addWidget(page)
        return self._pages[self.tab]

    def _cleared(self) -> None:
        outcome = self._session.outcome
        self.tab = next((entry.draft.utility for entry in outcome.included), next(iter(outcome.menu)))

    def _replaced(self) -> None:
        """The pages that are out of sight must not keep the last customer's figures either."""
        for tab, page in list(self._pages.items()):
            if tab is None or tab in self._session.outcome.menu:
                page.refresh()
            else:
                self._stack.removeWidget(self._pages.pop(tab))
                page.deleteLater()

    def _refresh(self) -> None:
        self._heading.refresh()
        page = self._page()
        page.refresh()
        self._stack.setCurrentWidget(page)
        self._tabs[self.tab].setChecked(True)
        for tab, widget in self._tabs.items():
            widget.setHidden(tab is not None and tab not in self._session.outcome.menu)
            widget.show_status(*(self._status(tab) if tab else self._other_status()))

    def _status(self, utility: Utility) -> tuple[str, str]:
        entries = [each for each in self._session.outcome.entries if each.draft.utility == utility]
        included = [each for each in entries if each.included]
        if not included:
            return "off" if any(each.offered for each in entries) else "no rate here", "muted"
        rated = self._session.service_bills()
        bills = [rated[each.draft] for each in included if each.draft in rated]
        if len(bills) < len(included):
            is_bad = any(not problem.blank for each in included for problem in each.problems)
            return ("check this", "error") if is_bad else ("waiting", "alert")
        if any(bill.subtotal is None for bill in bills):
            return "incomplete", "alert"
        return money(added(bill.subtotal for bill in bills)), "ink"

    def _other_status(self) -> tuple[str, str]:
        outcome = self._session.outcome
        if any(problem.part in ("other item", "charges") for problem in outcome.attempt.problems):
            return "check", "error"
        count = len(outcome.estimate.other_items)
        return (f"{count} item{'s' * (count > 1)}", "ink") if count else ("none", "muted")

    def _take_code(self, code: str) -> None:
        for utility, types in self._session.outcome.menu.items():
            for sheet in (sheet for sheets in types.values() for sheet in sheets if code in sheet.codes):
                self._show(utility)
                if isinstance(page := self._page(), UtilityPage):
                    page.take_code(sheet, code)
                return
        self.unknown_code.emit(code)
