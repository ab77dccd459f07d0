"""The menu bar, with the three buttons that a clerk needs most at its right."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QMenu, QMenuBar, QWidget

from bill_estimator.gui.actions.estimate_files import EstimateFiles
from bill_estimator.gui.actions.handouts import Handouts
from bill_estimator.gui.form.pane import TABS, FormPane
from bill_estimator.gui.results.pane import ResultsPane
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, check_box, holder, label, row
from bill_estimator.storage.settings import load_settings


class Commands(Protocol):
    """What the menus need of the window that holds them."""

    session: Session
    form: FormPane
    results: ResultsPane
    files: EstimateFiles
    handouts: Handouts

    def new(self) -> None: ...
    def close(self) -> bool: ...
    def use_provider(self, provider: str) -> None: ...
    def import_usage(self) -> None: ...
    def edit_settings(self) -> None: ...
    def save_starting_point(self) -> None: ...
    def remove_starting_point(self) -> None: ...
    def show_rates(self, tab: int) -> None: ...
    def show_help(self, page: str) -> None: ...
    def show_about(self) -> None: ...


def _action(parent: QWidget, text: str, act: Callable[[], object], *keys: str) -> QAction:
    action = QAction(text, parent)
    action.setShortcuts(list(map(QKeySequence, keys)))
    action.triggered.connect(lambda: act())
    parent.addAction(action)
    return action


class Menus(QMenuBar):
    def __init__(self, window: Commands) -> None:
        super().__init__()
        self._window = window
        self._outputs: list[QAction | QWidget] = []  # whatever needs a finished bill
        self._file_menu(self.addMenu("&File"))
        self._estimate_menu(self.addMenu("&Estimate"))
        self._rates_menu(self.addMenu("&Rates"))
        self._help_menu(self.addMenu("&Help"))
        self._status = label(role="muted")
        self._fade = QTimer(self, singleShot=True, interval=4000)
        self._fade.timeout.connect(self._status.clear)
        self.print_button = button("Print", window.handouts.print, "primary")
        self.print_button.setAutoDefault(True)  # so that Enter presses it when it has the focus
        self._spanish = check_box("Printout in Spanish", self._use_spanish)
        pdf = button("Save PDF", window.handouts.save_pdf)
        self._outputs += [pdf, self.print_button]
        self.buttons = holder(
            row(self._status, self._spanish, button("New", window.new), pdf, self.print_button, spacing=10)
        )
        for control in self.buttons.findChildren(QAbstractButton):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
        window.results.changed.connect(self._refresh)
        self._refresh()

    def show_status(self, text: str) -> None:
        """A few words that confirm an action, and fade."""
        self._status.setText(text)
        self._fade.start()

    def _file_menu(self, menu: QMenu) -> None:
        window, files, handouts = self._window, self._window.files, self._window.handouts
        _action(menu, "&New", window.new, "Ctrl+N")
        _action(menu, "&Open…", files.choose_and_open, "Ctrl+O")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        _action(menu, "Open a customer's &usage file…", window.import_usage, "Ctrl+I")
        menu.addSeparator()
        _action(menu, "&Save", files.save, "Ctrl+S")
        _action(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._outputs += [
            _action(menu, "&Print…", handouts.print, "Ctrl+P"),
            _action(menu, "Print pre&view…", handouts.preview, "Ctrl+F2"),
            _action(menu, "Save P&DF…", handouts.save_pdf, "Ctrl+Shift+P"),
            _action(menu, "&Copy as text", handouts.copy_text, "Ctrl+Shift+C"),
        ]
        menu.addSeparator()
        _action(menu, "Se&ttings…", window.edit_settings)
        _action(menu, "E&xit", window.close)

    def _estimate_menu(self, menu: QMenu) -> None:
        window = self._window
        for number, tab in enumerate(TABS, 1):
            _action(menu, (tab or "other").capitalize(), partial(window.form.go_to, tab), f"Ctrl+{number}")
        menu.addSeparator()
        for index, name in enumerate(("&Bill", "&Compare", "&Year")):
            _action(menu, name, partial(window.results.tabs.setCurrentIndex, index), f"F{index + 6}")
        menu.addSeparator()
        _action(menu, "Show an e&xample", window.files.open_example)
        _action(menu, "Save as a &starting point…", window.save_starting_point)
        _action(menu, "&Remove a starting point…", window.remove_starting_point)
        providers = menu.addMenu("&Provider")
        providers.aboutToShow.connect(partial(self._list_providers, providers))

    def _rates_menu(self, menu: QMenu) -> None:
        show = self._window.show_rates
        _action(menu, "&Current charges…", partial(show, 0), "Ctrl+R")
        _action(menu, "Rate &sheets…", partial(show, 1))
        _action(menu, "&Next ordinance…", partial(show, 2))
        _action(menu, "Change &log…", partial(show, 3))

    def _help_menu(self, menu: QMenu) -> None:
        _action(menu, "At the &counter", partial(self._window.show_help, "clerk.md"), "F1")
        _action(menu, "Keeping the &rates current", partial(self._window.show_help, "supervisor.md"))
        _action(menu, "&About", self._window.show_about)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in map(Path, load_settings()[0].recent):
            _action(menu, path.name.replace("&", "&&"), partial(self._window.files.open, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _list_providers(self, menu: QMenu) -> None:
        menu.clear()
        session = self._window.session
        for key, provider in session.rates.catalog.providers.items():
            action = _action(menu, provider.name, partial(self._window.use_provider, key))
            action.setCheckable(True)
            action.setChecked(key == session.draft.provider)

    def _use_spanish(self, wanted: bool) -> None:
        self._window.session.draft.language = "es" if wanted else "en"
        self._window.session.edited()

    def _refresh(self) -> None:
        self._spanish.setChecked(self._window.session.draft.language == "es")
        for output in self._outputs:
            output.setEnabled(self._window.results.page.is_printable)
