"""The whole form: its heading, a tab for each utility, and the page of the chosen one."""

from functools import partial
from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QStackedWidget, QWidget

from bill_estimator.figures import added, money
from bill_estimator.gui.form.heading import Heading
from bill_estimator.gui.form.utility_page import UtilityPage
from bill_estimator.gui.form.utility_tab import UtilityTab
from bill_estimator.gui.state.draft import ServiceDraft
from bill_estimator.gui.state.service_types import listing_of
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, discard, holder, row
from bill_estimator.gui.widgets.tab_order import boxes_of, focus, next_box
from bill_estimator.tariff.catalog import UTILITIES, Utility

if TYPE_CHECKING:
    from bill_estimator.gui.form.describe_page import DescribePage
    from bill_estimator.gui.form.other_page import OtherPage

Tab = Utility | None  # None is "Other"
PageName = Tab | Literal["home"]  # the description has a page and no tab
Place = tuple[PageName, int]  # a page, and which of its services
TABS: tuple[Tab, ...] = (*UTILITIES, None)


class FormPane(QWidget):
    moved = Signal()  # another service came to the front
    unknown_code = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._heading, self._stack = Heading(session), QStackedWidget()
        # Each page is made when it is first shown.
        self._pages: dict[PageName, UtilityPage | OtherPage | DescribePage] = {}
        self._tabs = {tab: UtilityTab(tab) for tab in TABS}
        self._group = QButtonGroup(self)
        for tab, widget in self._tabs.items():
            self._group.addButton(widget)
            widget.clicked.connect(partial(self._clicked, tab))
        card = holder(column(self._stack), "card")
        self.setLayout(column(self._heading, row(*self._tabs.values(), spacing=2), card, spacing=6))
        self.tab: PageName = next(iter(session.outcome.menu))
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

    @property
    def place(self) -> Place:
        service = self.service
        services = self._session.draft.of(service.utility) if service else []
        return self.tab, services.index(service) if service in services else 0

    def service_of(self, utility: Utility) -> ServiceDraft:
        page, services = self._pages.get(utility), self._session.draft.of(utility)
        return page.service if isinstance(page, UtilityPage) and page.service in services else services[0]

    def go_to(self, tab: PageName, which: int | None = None) -> None:
        self._show(tab if self._exists(tab) else self.tab)
        if which is not None and isinstance(page := self.page, UtilityPage):
            services = self._session.draft.of(page.utility)
            page.show_service(services[min(which, len(services) - 1)])
        focus(self.page.first_box())

    def describe_home(self) -> None:
        if self._session.draft.home is None:
            self.tab = "home"
            self._session.describe_home()
        self.go_to("home")

    def step(self, *, forward: bool) -> bool:
        """To the next box, and from a utility's last box to the next utility. False at either end."""
        box, utilities = next_box(self, forward=forward), list(self._session.outcome.menu)
        is_on_page = self.page.isAncestorOf(self.window().focusWidget())
        if box and (forward or self.page.isAncestorOf(box) or not is_on_page):
            focus(box, forward=forward)
            return True
        if not is_on_page or self.tab not in utilities:
            return False
        at = utilities.index(self.tab) + (1 if forward else -1)
        if not 0 <= at < len(utilities):
            return False
        self.go_to(utilities[at])
        if not forward:
            focus(boxes_of(self.page)[-1], forward=False)
        return True

    def _exists(self, tab: PageName) -> bool:
        if tab == "home":
            return self._session.draft.home is not None
        return tab is None or tab in self._session.outcome.menu

    def _clicked(self, tab: Tab) -> None:
        """The arrow keys move along the tabs. A click goes straight to the first box."""
        if any(each.hasFocus() for each in self._tabs.values()):
            self._show(tab)
        else:
            self.go_to(tab)

    def _show(self, tab: PageName) -> None:
        self.tab = tab
        self._refresh()
        self.moved.emit()

    @property
    def page(self) -> "UtilityPage | OtherPage | DescribePage":
        if self.tab not in self._pages:
            self._pages[self.tab] = self._new_page()
            self._stack.addWidget(self._pages[self.tab])
        return self._pages[self.tab]

    def _new_page(self) -> "UtilityPage | OtherPage | DescribePage":
        if self.tab is None:
            from bill_estimator.gui.form.other_page import OtherPage

            return OtherPage(self._session)
        if self.tab == "home":
            from bill_estimator.gui.form.describe_page import DescribePage

            description = DescribePage(self._session)
            description.removed.connect(self._description_removed)
            return description
        page = UtilityPage(self._session, self.tab)
        page.code_typed.connect(self._take_code)
        page.shown.connect(self.moved)
        page.description_wanted.connect(self.describe_home)
        return page

    def _description_removed(self) -> None:
        self._session.refill()
        self.go_to(self.tab)

    def _cleared(self) -> None:
        outcome = self._session.outcome
        first = next((entry.draft.utility for entry in outcome.included), next(iter(outcome.menu)))
        self.tab = "home" if self._session.draft.home else first

    def _replaced(self) -> None:
        """The pages that are out of sight must not keep the last customer's figures either."""
        if not self._exists(self.tab):
            self.tab = next(iter(self._session.outcome.menu))
        for tab, page in list(self._pages.items()):
            if self._exists(tab):
                page.refresh()
            else:
                self._stack.removeWidget(self._pages.pop(tab))
                discard(page)

    def _refresh(self) -> None:
        self._heading.refresh()
        self.page.refresh()
        shown = self._stack.currentWidget()
        if shown is not self.page and shown.isAncestorOf(self.window().focusWidget()):
            # Or Qt would pass the focus from control to control, and a screen reader would name each.
            self.window().setFocus()
        self._stack.setCurrentWidget(self.page)
        self._group.setExclusive(self.tab != "home")
        for tab, widget in self._tabs.items():
            widget.setChecked(tab == self.tab)
            widget.setHidden(not self._exists(tab))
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
            if listing := listing_of(code, types):
                self._show(utility)
                if isinstance(page := self.page, UtilityPage):
                    page.take_code(*listing, code)
                return
        self.unknown_code.emit(code)
