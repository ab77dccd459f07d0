"""Saying which column of the export is which."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from bill_estimator.checking.export.headings import Headings
from bill_estimator.checking.export.roles import Roles, lacking
from bill_estimator.checking.export.tables import Export
from bill_estimator.gui.widgets.column_chooser import ColumnChooser
from bill_estimator.gui.widgets.controls import button, column, label, message_label, row, show_message
from bill_estimator.tables.roles import SAMPLE_ROWS, UNUSED, sample_columns

_HINT = (
    "The bill date, the rate code and the amount billed are needed. Where a row has several utilities side "
    "by side, choose each one's own, such as “Gas: rate code”. Your choice is remembered for files with the "
    "same headings."
)


class ColumnsPage(QWidget):
    def __init__(
        self,
        export: Export,
        roles: Roles,
        headings: Headings,
        chosen: Callable[[Roles], object],
        *buttons: QWidget,
    ) -> None:
        super().__init__()
        self._labels = headings.labels
        self._chooser = ColumnChooser(headings.labels, once=headings.labels)
        self._chooser.show_columns(sample_columns(export.header, export.sample(SAMPLE_ROWS), roles))
        self._chooser.changed.connect(self._refresh)
        self._needed = message_label()
        self._go = button("&Check the bills", lambda: chosen(self._roles()), "primary")
        top = (label("Which column is which?", "caption"), label(_HINT, "muted", wrap=True))
        self.setLayout(column(*top, self._chooser, self._needed, None, row(*buttons, None, self._go)))
        self._refresh()

    def arrive(self) -> None:
        self._go.setDefault(True)
        if self._go.isEnabled():
            self._go.setFocus()
        else:
            self.focusNextChild()

    def _roles(self) -> Roles:
        return {at: role for at, role in self._chooser.roles().items() if role != UNUSED}

    def _refresh(self) -> None:
        needed = [f"“{self._labels[role]}”" for role in lacking(self._roles())]
        show_message(
            self._needed, f"Choose the column for {' and for '.join(needed)}." if needed else "", "alert"
        )
        self._go.setEnabled(not needed)
