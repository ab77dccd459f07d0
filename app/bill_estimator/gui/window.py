"""The main window. It puts the parts together, and opens the others when they are first wanted."""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from bill_estimator.gui import theme
from bill_estimator.gui.actions.estimate_files import SUFFIXES, EstimateFiles
from bill_estimator.gui.actions.signing_out import SigningOut
from bill_estimator.gui.actions.undo import Undo
from bill_estimator.gui.banners import Banners
from bill_estimator.gui.first_day.card import FirstDay
from bill_estimator.gui.first_day.steps import Where
from bill_estimator.gui.form.pane import FormPane
from bill_estimator.gui.keyboard import Keyboard
from bill_estimator.gui.menus import Menus
from bill_estimator.gui.rates import tab_names
from bill_estimator.gui.results.pane import YEAR, ResultsPane
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.state.session import Session
from bill_estimator.gui.widgets.controls import column, holder, row, scrolling
from bill_estimator.gui.widgets.dialogs import TITLE, file_to_open, run_dialog
from bill_estimator.gui.widgets.sizing import open_at, px
from bill_estimator.gui.widgets.toast import Toast
from bill_estimator.storage.places import rates_folder
from bill_estimator.storage.recovery import RATES, is_waiting
from bill_estimator.storage.settings import Settings, load_settings
from bill_estimator.tariff.rates import DEFAULT_PROVIDER

if TYPE_CHECKING:
    from PySide6.QtGui import QDragEnterEvent, QDropEvent

    from bill_estimator.gui.actions.handouts import Handouts
    from bill_estimator.gui.actions.other_windows import OtherWindows
    from bill_estimator.gui.checking.window import CheckWindow

_USAGE_FILES = "Usage files (*.csv *.tsv *.txt *.xlsx *.xls *.htm *.html *.xml *.zip)"


# The form has its full width where the bill has room too. Below its least size it scrolls.
_FORM_WIDTH, _LEAST_FORM = 600, 520
_ROOMY_RESULTS, _LEAST_RESULTS = 600, 410
_GAP = 10


class MainWindow(QWidget):
    def __init__(self) -> None:
        self.settings, damage = load_settings()
        theme.apply_font(self.settings.text_size)
        super().__init__(acceptDrops=True)
        self.setWindowIcon(theme.app_icon())
        self.link = OfficeLink(rates_folder(chosen := self.settings.rates_folder), is_guess=chosen is None)
        self.session = Session(self.link.office, self._usual_provider())
        self.link.setParent(self)
        self.session.setParent(self)
        self.form, self.results = FormPane(self.session), ResultsPane(self.session)
        self.files = EstimateFiles(self, self.session)
        self.signing_out = SigningOut(self)
        self.first_day = FirstDay(self.link, self._usual_provider, self._go_to_step)
        self.results.bill.welcome_with(self.first_day)
        self.undo = Undo(self, self.session, self.form)
        self.banners = Banners(self.session, self.link, self.show_rates, self.new, self.edit_settings)
        self.results.bill.head_with(self.banners.about_charges)
        self.results.foot_with(self.banners.about_what_if)
        self.toast = Toast(self)
        self.menus = Menus(self)
        self._keyboard = Keyboard(
            self.form, self.results, (self.menus.buttons, self.banners), self.menus.print_button, self.toast
        )
        self._lay_out()
        self._connect()
        # Last, because under a style sheet Qt styles a widget again each time that it is put in another.
        theme.apply_theme(self.settings.theme, self.settings.text_size)
        self.banners.announce(damage)
        self.first_day.refresh()
        self._show_title()
        self.form.go_to_start()

    def _lay_out(self) -> None:
        top = row(self.menus, None, self.menus.buttons, margins=(6, 4, _GAP, 4))
        top.setAlignment(self.menus, Qt.AlignmentFlag.AlignVCenter)
        self._form_area = scrolling(column(self.form))
        panes = row(self._form_area, self.results, spacing=_GAP, margins=(_GAP, 8, _GAP, 8))
        layout = column(holder(top, "top"), self.banners, panes, spacing=0)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.setMinimumSize(800, 400)
        open_at(self, 1340, 700)
        self._fit()

    def _fit(self) -> None:
        room = self.width() - 3 * _GAP
        wanted = min(px(_FORM_WIDTH), max(px(_LEAST_FORM), room - px(_ROOMY_RESULTS)))
        spare = max(room - px(_LEAST_RESULTS), room * 45 // 100)
        self._form_area.setFixedWidth(min(wanted, spare))
        self.menus.fit(self.width())

    def _connect(self) -> None:
        self.link.changed.connect(self._follow_office)
        self.signing_out.announced.connect(self.files.keep_typing)
        self.session.changed.connect(self.signing_out.call_off)
        self.session.rated.connect(self._follow_form)
        self.session.cleared.connect(self.toast.hide)
        self.form.moved.connect(self._follow_form)
        self.form.unknown_code.connect(lambda code: self.toast.warn(f"There is no rate code {code}."))
        self.form.additions.start_wanted.connect(self._start_from)
        self.results.import_wanted.connect(self.import_usage)
        self.results.export_wanted.connect(lambda table: self.handouts.export_csv(table))
        self.results.description_wanted.connect(self.form.describe_home)
        self.results.bill.example_wanted.connect(self.files.open_example)
        self.results.bill.store_charge.connect(lambda name: self._others.office.store_charge(name))
        self.files.started.connect(self.form.go_to_start)
        self.files.changed.connect(self._show_title)
        self.files.announcement.connect(self.banners.announce)
        self.files.done.connect(self.toast.confirm)
        theme.look.changed.connect(self._follow_look)

    @cached_property
    def handouts(self) -> "Handouts":
        from bill_estimator.gui.actions.handouts import Handouts

        handouts = Handouts(self, self.session, self.results, self.files.recent)
        handouts.done.connect(self.toast.confirm)
        return handouts

    @cached_property
    def _others(self) -> "OtherWindows":
        from bill_estimator.gui.actions.other_windows import OtherWindows

        others = OtherWindows(self, self.session, self.link, self.signing_out)
        others.office.done.connect(self.toast.confirm)
        others.settings_saved.connect(self._use_settings)
        return others

    def recover_rates(self) -> None:
        """Shows a supervisor what was typed and not saved when the program last ended."""
        if is_waiting(RATES):
            self._others.show_unsaved_rates(self._usual_provider())

    def show_recent(self) -> None:
        chosen = self._others.choose_recent()
        if isinstance(chosen, Path):
            self.files.open(chosen)
        elif chosen and self.files.open_kept(chosen) and chosen.view:
            self.results.show_view(chosen.view)
            self.session.visit.reopened = chosen
            self.session.rated.emit()

    def new(self) -> None:
        self.files.new(self._usual_provider())

    def use_provider(self, provider: str) -> None:
        """What was typed for the other provider stays in the draft, should the clerk switch back."""
        self.session.draft.provider = provider
        self.session.refill()
        self.form.go_to_start()

    def _start_from(self, name: str) -> None:
        from bill_estimator.gui.actions.starting_point import start_from

        start_from(self, self.session, name)
        self.form.go_to_start()

    def save_starting_point(self) -> None:
        self._others.office.save_starting_point(self.files.stored.as_starting_point)

    def remove_starting_point(self) -> None:
        self._others.office.remove_starting_point()

    def show_rates(self, tab: int = 0) -> None:
        self._others.show_rates(tab, self.session.draft.provider)

    def check_bills(self) -> None:
        self._check_window.start(self.session.draft.provider)

    @cached_property
    def _check_window(self) -> "CheckWindow":
        from bill_estimator.gui.checking.window import CheckWindow

        window = CheckWindow(self, self.link)
        window.opened.connect(self.files.open_checked_row)
        window.checked.connect(self.first_day.bills_checked)
        return window

    def edit_settings(self) -> None:
        self._others.edit_settings(self.session.draft.provider, at_folder=False)

    def import_usage(self, path: Path | None = None) -> None:
        from bill_estimator.gui.usage_files.dialog import UsageDialog

        if path := path or file_to_open(self, "Open a usage file", _USAGE_FILES):
            dialog = UsageDialog(self, self.session, path, self.form.service_of)
            if run_dialog(dialog):
                self.session.visit.usage_files += (path,)
                self.form.go_to(dialog.utility)
                if dialog.filled_year:
                    self.results.show_view(YEAR)

    def show_help(self, page: str) -> None:
        self._others.show_help(page)

    def show_about(self) -> None:
        self._others.show_about()

    def focusNextPrevChild(self, forward: bool) -> bool:
        return self._keyboard.tab(forward=forward) or super().focusNextPrevChild(forward)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._keyboard.takes(event):
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def dragEnterEvent(self, event: "QDragEnterEvent") -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: "QDropEvent") -> None:
        """The file is opened after the drop has ended, or Explorer would wait for every dialog."""
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        event.acceptProposedAction()
        QTimer.singleShot(
            0, self, partial(self.files.open if path.suffix.lower() in SUFFIXES else self.import_usage, path)
        )

    def closeEvent(self, event: QCloseEvent) -> None:
        signing_out = self.signing_out.is_under_way
        if (signing_out or self.files.may_leave()) and ("_others" not in vars(self) or self._others.close()):
            self.files.close(signing_out=signing_out)
            self.link.stop()
            event.accept()
        else:
            event.ignore()

    def _usual_provider(self) -> str:
        known = self.settings.provider in self.link.office.rates.catalog.providers
        return self.settings.provider if known else DEFAULT_PROVIDER

    def _follow_office(self) -> None:
        """An office's own provider comes and goes with its rates folder. This also comes at midnight."""
        session, usual = self.session, self._usual_provider()
        had, has = session.rates.catalog.providers, self.link.office.rates.catalog.providers
        if session.draft.provider not in has:
            self.files.begin_blank(DEFAULT_PROVIDER)
        session.use_office(self.link.office)
        if usual not in had and session.outcome.is_empty:
            self.use_provider(usual)
        self.files.recent.forget_old()

    def _go_to_step(self, where: Where) -> None:
        tabs = {"charges": tab_names.CHARGES, "sheets": tab_names.SHEETS, "ordinance": tab_names.ORDINANCE}
        if where in tabs:
            self._others.show_rates(tabs[where], self._usual_provider())
        elif where == "check":
            self._check_window.start(self._usual_provider())
        else:
            self._others.edit_settings(self._usual_provider(), at_folder=where == "folder")

    def _use_settings(self, settings: Settings) -> None:
        before, self.settings = self.settings, settings
        theme.apply_theme(settings.theme, settings.text_size)
        if settings.rates_folder != before.rates_folder:
            self.link.move_to(rates_folder(settings.rates_folder))
        if settings.provider != before.provider:
            self.use_provider(self._usual_provider())
        self.first_day.refresh()

    def _follow_look(self) -> None:
        self._fit()
        self.session.rated.emit()

    def _follow_form(self) -> None:
        """Keeps the service being typed in view on a long bill."""
        if (
            self.form.service
            and self.results.page is self.results.bill
            and self.form.isAncestorOf(self.focusWidget())
        ):
            self.results.bill.reveal(self.form.service)

    def _show_title(self) -> None:
        changed = " (changed)" if self.files.is_modified else ""
        self.setWindowTitle(f"{self.files.path.stem}{changed} – {TITLE}" if self.files.path else TITLE)
