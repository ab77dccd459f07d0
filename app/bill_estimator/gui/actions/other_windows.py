"""The windows that the main one opens. They are loaded together, when the first of them is wanted."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from bill_estimator.gui.actions.office_actions import OfficeActions
from bill_estimator.gui.actions.signing_out import SigningOut
from bill_estimator.gui.help import show_about, show_help
from bill_estimator.gui.rates.window import RatesWindow
from bill_estimator.gui.recent.dialog import RecentDialog
from bill_estimator.gui.settings_dialog import SettingsDialog
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.dialogs import run_dialog
from bill_estimator.storage.recent import Kept
from bill_estimator.storage.settings import Settings, load_settings


class OtherWindows(QObject):
    settings_saved = Signal(Settings)

    def __init__(self, window: QWidget, session: Session, link: OfficeLink, signing_out: SigningOut) -> None:
        super().__init__(window)
        self._window, self._link, self._signing_out = window, link, signing_out
        self.office = OfficeActions(window, session, link)
        self._rates: RatesWindow | None = None

    def show_rates(self, tab: int, provider: str) -> None:
        self._rates_window().open_at(tab, provider)

    def show_unsaved_rates(self, provider: str) -> None:
        self._rates_window().open_at_unsaved(provider)

    def edit_settings(self, provider: str, *, at_folder: bool) -> None:
        dialog = SettingsDialog(self._window, load_settings()[0], self._link, provider, at_folder=at_folder)
        dialog.applied.connect(self.settings_saved)
        run_dialog(dialog)

    def choose_recent(self) -> Kept | Path | None:
        dialog = RecentDialog(self._window)
        return dialog.chosen if run_dialog(dialog) else None

    def show_help(self, page: str) -> None:
        show_help(self._window, page)

    def show_about(self) -> None:
        show_about(self._window, self._link.folder)

    def close(self) -> bool:
        return not self._rates or self._rates.close()

    def _rates_window(self) -> RatesWindow:
        self._rates = self._rates or RatesWindow(self._window, self._link, self._signing_out)
        return self._rates
