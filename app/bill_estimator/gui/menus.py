"""The menu bar, with the buttons that a clerk needs most at its right."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QAbstractButton, QMenu, QMenuBar, QWidget

from bill_estimator.gui import theme
from bill_estimator.gui.actions.estimate_files import EstimateFiles
from bill_estimator.gui.actions.undo import REDO_KEYS, UNDO_KEYS, Undo
from bill_estimator.gui.form.pane import FormPane
from bill_estimator.gui.rates import tab_names
from bill_estimator.gui.results.pane import BILL, QUESTIONS, YEAR, ResultsPane
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import button, check_box, holder, named, row
from bill_estimator.gui.widgets.sizing import px
from bill_estimator.gui.widgets.toast import Toast
from bill_estimator.homes.services import can_describe
from bill_estimator.tariff.catalog import UTILITIES

if TYPE_CHECKING:
    from bill_estimator.gui.actions.handouts import Handouts


class Commands(Protocol):
    """What the menus need of the window that holds them."""

    session: Session
    form: FormPane
    results: ResultsPane
    files: EstimateFiles
    undo: Undo
    toast: Toast

    @property
    def handouts(self) -> "Handouts": ...
    def new(self) -> None: ...
    def show_recent(self) -> None: ...
    def close(self) -> bool: ...
    def use_provider(self, provider: str) -> None: ...
    def import_usage(self) -> None: ...
    def edit_settings(self) -> None: ...
    def save_starting_point(self) -> None: ...
    def remove_starting_point(self) -> None: ...
    def show_rates(self, tab: int) -> None: ...
    def show_help(self, page: str) -> None: ...
    def check_bills(self) -> None: ...
    def show_about(self) -> None: ...


def _action(parent: QWidget, text: str, act: Callable[[], object], *keys: str) -> QAction:
    action = QAction(text, parent)
    action.setShortcuts(list(map(QKeySequence, keys)))
    action.triggered.connect(lambda: act())
    parent.addAction(action)
    return action


def _switch(menu: QMenu, text: str, switched: Callable[[bool], object]) -> QAction:
    action = QAction(text, menu, checkable=True)
    action.triggered.connect(lambda: switched(action.isChecked()))
    menu.addAction(action)
    return action


class Menus(QMenuBar):
    def __init__(self, window: Commands) -> None:
        super().__init__()
        self._window = window
        self._outputs: list[QAction | QWidget] = []  # whatever needs a finished bill
        self._file_menu(self.addMenu("&File"))
        self._edit_menu(self.addMenu("&Edit"))
        self._estimate_menu(self.addMenu("E&stimate"))
        self._view_menu(self.addMenu("&View"))
        self._rates_menu(self.addMenu("&Rates"))
        self._help_menu(self.addMenu("Hel&p"))
        self.print_button = button("Print", lambda: window.handouts.print(), "primary")
        self.print_button.setAutoDefault(True)  # so that Enter presses it when it has the focus
        self._spanish = named(check_box("Spanish", self._use_spanish), "Printout in Spanish")
        self._large = check_box("Large print", self._use_large_print)
        self._recent, self._new = button("Recent", window.show_recent), button("New", window.new)
        self._pdf = button("Save PDF", lambda: window.handouts.save_pdf())
        self._outputs += [self._pdf, self.print_button]
        paper = row(self._spanish, self._large, self._pdf, self.print_button, spacing=10)
        self.buttons = holder(row(row(self._recent, self._new), paper, spacing=22))
        for control in self.buttons.findChildren(QAbstractButton):
            control.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the cursor in its box
        window.results.changed.connect(self._refresh)
        self._refresh()

    def fit(self, width: int) -> None:
        """With very large text Print keeps its place, and the others are in the File menu."""
        for control, needs in ((self._spanish, 900), (self._large, 900), (self._pdf, 720), (self._new, 540)):
            control.setHidden(width < px(needs))
        self._recent.setHidden(width < px(630) or not self._window.files.recent.is_on)

    def _file_menu(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        _action(menu, "&New", window.new, "Ctrl+N")
        _action(menu, "&Open…", files.choose_and_open, "Ctrl+O")
        _action(menu, "&Recent…", window.show_recent, "Ctrl+H").setVisible(files.recent.is_on)
        _action(menu, "Open a customer's &usage file…", window.import_usage, "Ctrl+I")
        menu.addSeparator()
        _action(menu, "&Save", files.save, "Ctrl+S")
        _action(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._outputs += [
            _action(menu, "&Print…", lambda: window.handouts.print(), "Ctrl+P"),
            _action(menu, "Print pre&view…", lambda: window.handouts.preview(), "Ctrl+F2"),
            _action(menu, "Save P&DF…", lambda: window.handouts.save_pdf(), "Ctrl+Shift+P"),
            _action(menu, "&Copy as text", lambda: window.handouts.copy_text(), "Ctrl+Shift+C"),
        ]
        self._in_spanish = _switch(menu, "Printout in Spanis&h", self._use_spanish)
        self._large_print = _switch(menu, "&Large print", self._use_large_print)
        menu.addSeparator()
        _action(menu, "Se&ttings…", window.edit_settings)
        _action(menu, "E&xit", window.close)

    def _edit_menu(self, menu: QMenu) -> None:
        self._undo = _action(menu, "&Undo", self._window.undo.undo, *UNDO_KEYS)
        self._redo = _action(menu, "&Redo", self._window.undo.redo, *REDO_KEYS)
        menu.aboutToShow.connect(partial(self._show_undo, True))
        menu.aboutToHide.connect(partial(self._show_undo, False))

    def _show_undo(self, is_open: bool) -> None:
        """The keys always work, since a cell that is still being typed in is not yet in the history."""
        self._undo.setEnabled(self._window.undo.history.can_undo or not is_open)
        self._redo.setEnabled(self._window.undo.history.can_redo or not is_open)

    def _view_menu(self, menu: QMenu) -> None:
        show, confirm = self._window.results.show_view, self._window.toast.confirm
        _action(menu, "&Bill", partial(show, BILL), "F6")
        _action(menu, "&Questions", partial(show, QUESTIONS), "F7")
        _action(menu, "&Year", partial(show, YEAR), "F8")
        menu.addSeparator()
        _action(menu, "&Larger text", lambda: confirm(theme.larger_text()), "Ctrl++", "Ctrl+=")
        _action(menu, "&Smaller text", lambda: confirm(theme.smaller_text()), "Ctrl+-")
        _action(menu, "&Usual text", lambda: confirm(theme.usual_text()), "Ctrl+0")

    def _estimate_menu(self, menu: QMenu) -> None:
        window = self._window
        for number, utility in enumerate(UTILITIES, 1):
            _action(menu, utility.capitalize(), partial(window.form.go_to, utility), f"Ctrl+{number}")
        _action(menu, "Service &type", window.form.show_types, "Alt+T")
        _action(menu, "&Charges on this estimate", window.form.show_charges, "Ctrl+5")
        menu.addSeparator()
        self._describe = _action(menu, "&Describe the home", window.form.describe_home, "Ctrl+D")
        self._example = _action(menu, "Show an e&xample", window.files.open_example)
        _action(menu, "Save as a &starting point…", window.save_starting_point)
        _action(menu, "&Remove a starting point…", window.remove_starting_point)
        providers = menu.addMenu("&Provider")
        providers.aboutToShow.connect(partial(self._list_providers, providers))

    def _rates_menu(self, menu: QMenu) -> None:
        show = self._window.show_rates
        _action(menu, "&Current charges…", partial(show, tab_names.CHARGES), "Ctrl+R")
        _action(menu, "Rate &sheets…", partial(show, tab_names.SHEETS))
        _action(menu, "&Next ordinance…", partial(show, tab_names.ORDINANCE))
        _action(menu, "&Deposits and fees…", partial(show, tab_names.FEES))
        menu.addSeparator()
        _action(menu, "Check against &real bills…", self._window.check_bills)
        menu.addSeparator()
        _action(menu, "Change &log…", partial(show, tab_names.LOG))
        _action(menu, "&Backup and repair…", partial(show, tab_names.REPAIR))

    def _help_menu(self, menu: QMenu) -> None:
        _action(menu, "At the &counter", partial(self._window.show_help, "clerk.md"), "F1")
        _action(menu, "Keeping the &rates current", partial(self._window.show_help, "supervisor.md"))
        _action(menu, "&About", self._window.show_about)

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

    def _use_large_print(self, wanted: bool) -> None:
        self._window.session.visit.large_print = wanted
        self._refresh()

    def _refresh(self) -> None:
        session = self._window.session
        self._spanish.setChecked(session.draft.language == "es")
        self._in_spanish.setChecked(self._spanish.isChecked())
        self._large.setChecked(session.visit.large_print)
        self._large_print.setChecked(session.visit.large_print)
        self._example.setEnabled(session.outcome.customer.provider.is_bundled)
        self._describe.setEnabled(can_describe(session.draft.provider, session.rates))
        is_printable = self._window.results.page.is_printable or bool(session.reopened_paper)
        for output in self._outputs:
            output.setEnabled(is_printable)
