"""What the tabs of the Rates window have in common."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.controls import label, set_role
from bill_estimator.parsing.dates import parse_date
from bill_estimator.storage.rates_folder.writing.changes import Change
from bill_estimator.tariff.rates import DEFAULT_PROVIDER, Rates

MARGINS = (14, 10, 14, 10)


class RatesTab(QWidget):
    typed = Signal()  # `unsaved` has changed

    def __init__(self, link: OfficeLink) -> None:
        super().__init__()
        self.link, self.provider = link, DEFAULT_PROVIDER
        self.writable = False
        self.message = label(wrap=True)
        # The office as it stood when the typing began. Changes are made from it, so that whatever another
        # supervisor has saved since is shown before it is replaced.
        self.base = link.office
        self._saving = False
        self._had_trouble = bool(link.loaded.trouble)
        link.changed.connect(self.catch_up)
        link.changed.connect(self._forget_mended)

    @property
    def rates(self) -> Rates:
        return self.link.office.rates

    @property
    def can_save(self) -> bool:
        return self.writable and not self._saving

    @property
    def has_unsaved(self) -> bool:
        return False

    def refresh(self) -> None:
        raise NotImplementedError

    def discard(self) -> None:
        """Forgets what was typed and not saved."""

    def unsaved(self) -> Any:
        """What was typed and not saved, as JSON holds it, so that it survives signing out."""

    def take_back(self, unsaved: Any) -> None:
        """The reverse of `unsaved`. It may raise anything in `DAMAGE`."""

    def reset(self) -> None:
        """The window is being opened again."""
        self.report("")
        self.catch_up()

    def catch_up(self) -> None:
        """Moves `base` up to the present, unless something is being typed."""
        cell_is_open = any(
            grid.state() == QAbstractItemView.State.EditingState
            for grid in self.findChildren(QAbstractItemView)
        )
        if not self.has_unsaved and not cell_is_open:
            self._rebase()

    def report(self, text: str, role: str = "muted") -> None:
        self.message.setText(text)
        set_role(self.message, role)

    def save(
        self, change: Callable[[], Change], confirmation: str, saved: Callable[[], object] | None = None
    ) -> None:
        """What was typed is kept until the folder has taken it. Only then is `saved` called."""
        self.carry_out(partial(self.link.save, self, change, outdated=self._rebase), confirmation, saved)

    def carry_out(
        self,
        start: Callable[[Callable[[], object], Callable[[str], object]], object],
        confirmation: str,
        saved: Callable[[], object] | None = None,
    ) -> None:
        """`start` is given what to call when it is done, and what to call with the cause if it fails."""

        def finish(text: str, role: str) -> None:
            self._saving = False
            self.refresh()
            self.report(text, role)

        def done() -> None:
            self.discard()
            self.typed.emit()
            self._rebase()
            if saved:
                saved()
            finish(confirmation, "strong")

        self._saving = True
        self.refresh()
        self.report("Saving…")
        start(done, lambda cause: finish(cause, "error"))

    def _forget_mended(self) -> None:
        """A refusal that sent the supervisor to repair the folder is out of date once it is repaired."""
        had, self._had_trouble = self._had_trouble, bool(self.link.loaded.trouble)
        if had and not self._had_trouble and self.message.property("role") == "error":
            self.report("")

    def _rebase(self) -> None:
        self.base = self.link.office


def date_in(box: QLineEdit) -> date:
    try:
        day = parse_date(box.text())
    except Refused as refusal:
        set_role(box, "error")
        raise Refused(f"“{box.accessibleName()}” {refusal}.") from refusal
    set_role(box, "")
    return day
