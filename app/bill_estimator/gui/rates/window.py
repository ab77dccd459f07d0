"""The Rates window: its tabs, and whether this account may change anything in them."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QScrollArea, QTabWidget, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.actions.signing_out import SigningOut
from bill_estimator.gui.help import show_help
from bill_estimator.gui.rates import tab_names
from bill_estimator.gui.rates.charges.tab import ChargesTab
from bill_estimator.gui.rates.fees_tab import FeesTab
from bill_estimator.gui.rates.log_tab import LogTab
from bill_estimator.gui.rates.ordinance.tab import OrdinanceTab
from bill_estimator.gui.rates.repair_tab import RepairTab
from bill_estimator.gui.rates.sheets_tab import SheetsTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets import sizing
from bill_estimator.gui.widgets.background import in_background
from bill_estimator.gui.widgets.controls import button, column, finish_typing, holder, label, row
from bill_estimator.gui.widgets.dialogs import TITLE, ask
from bill_estimator.storage.rates_folder.reading.folder import why_read_only
from bill_estimator.storage.rates_folder.reading.ledger import DAMAGE
from bill_estimator.storage.recovery import RATES, Recovery
from bill_estimator.tariff.rates import DEFAULT_PROVIDER


class RatesWindow(QDialog):
    def __init__(self, parent: QWidget, link: OfficeLink, signing_out: SigningOut) -> None:
        super().__init__(parent)
        self._link, self._signing_out, self._recovery = link, signing_out, Recovery(RATES)
        self._pages = (
            ChargesTab(link),
            SheetsTab(link),
            OrdinanceTab(link),
            LogTab(link),
            FeesTab(link),
            RepairTab(link),
        )
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Rates")
        for page, name in zip(self._pages, tab_names.NAMES, strict=True):
            self.tabs.addTab(page, name)
            page.typed.connect(self._keep_typing)
        self.tabs.currentChanged.connect(self._refresh)
        self._reason = label(wrap=True)
        self._read_only = ""
        self._repair = button(
            "Repair…", lambda: self.tabs.setCurrentIndex(tab_names.for_trouble(link.loaded))
        )
        strip = row(self._reason, self._repair, margins=(14, 4, 14, 4))
        strip.setStretch(0, 1)
        self._warning = holder(strip, "warning")
        self._warning.hide()
        room = QScrollArea(widgetResizable=True)  # for large text on a small screen
        room.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        room.setWidget(self.tabs)
        self.setLayout(column(self._warning, room, spacing=4))
        self.setMinimumSize(640, 320)
        sizing.open_at(self, 1060, 600)
        QShortcut(QKeySequence("F1"), self).activated.connect(lambda: show_help(self, "supervisor.md"))
        link.changed.connect(self._check_folder)

    def open_at(self, tab: int, provider: str) -> None:
        self._use_provider(provider)
        if not self.isVisible():
            for page in self._pages:
                page.reset()
            self._take_back_typing()
        self.tabs.setCurrentIndex(tab)
        self.show()
        self.raise_()
        self.activateWindow()
        self._check_folder()
        self._pages[tab].setFocus()

    def open_at_unsaved(self, provider: str) -> None:
        self.open_at(tab_names.CHARGES, provider)
        if unsaved := [page for page in self._pages if page.has_unsaved]:
            self.tabs.setCurrentWidget(unsaved[0])
        else:  # it had been saved after all
            self.hide()

    def reject(self) -> None:
        """Escape and the close button both come here."""
        finish_typing(self)
        is_leaving_it = self._signing_out.is_under_way
        has_unsaved = any(page.has_unsaved for page in self._pages)
        if is_leaving_it or not has_unsaved or ask(self, "Some changes are not saved.", "Discard them"):
            for page in self._pages:
                page.discard()
            if is_leaving_it:
                self._recovery.release()
                self._recovery = Recovery(RATES)
            self._recovery.discard()
            super().reject()

    def _use_provider(self, provider: str) -> None:
        for page in self._pages:
            page.provider = provider
        whose = self._link.office.rates.catalog.providers[provider].short_name
        self.setWindowTitle(f"Rates: {whose} – {TITLE}")

    def _keep_typing(self) -> None:
        self._signing_out.call_off()
        pages = zip(tab_names.NAMES, self._pages, strict=True)
        if typed := {name: unsaved for name, page in pages if (unsaved := page.unsaved())}:
            self._recovery.keep(typed)
        else:
            self._recovery.discard()

    def _take_back_typing(self) -> None:
        typed = self._recovery.adopt() or {}
        for name, page in zip(tab_names.NAMES, self._pages, strict=True):
            with suppress(Refused, *DAMAGE):
                page.take_back(typed[name])
        self._keep_typing()

    def _refresh(self) -> None:
        self._pages[self.tabs.currentIndex()].refresh()
        is_there = self.tabs.currentIndex() in (tab_names.REPAIR, tab_names.for_trouble(self._link.loaded))
        trouble = "" if is_there else self._link.loaded.trouble
        self._reason.setText(f"Read-only. {self._read_only}" if self._read_only else trouble)
        self._repair.setVisible(bool(trouble) and not self._read_only)
        self._warning.setVisible(bool(self._reason.text()))

    def _check_folder(self) -> None:
        if self._pages[0].provider not in self._link.office.rates.catalog.providers:
            self._use_provider(DEFAULT_PROVIDER)  # the office's own has gone with its rates folder
        if self.isVisible():
            self._refresh()
            in_background(self, partial(why_read_only, self._link.folder), self._allow)

    def _allow(self, reason: str) -> None:
        self._read_only = reason
        for page in self._pages:
            page.writable = not reason
        self._refresh()
