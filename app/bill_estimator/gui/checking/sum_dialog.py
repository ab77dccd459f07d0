"""Splitting a sum of charges with the parts that the supervisor knows."""

from decimal import Decimal

from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from bill_estimator.checking.implied.sums import parts_of
from bill_estimator.checking.model import Implied
from bill_estimator.document.office.export_check import implied_values
from bill_estimator.errors import Refused
from bill_estimator.figures import measure
from bill_estimator.gui.widgets.controls import (
    NUMBER_WIDTH,
    button,
    column,
    label,
    row,
    show_message,
    text_box,
)
from bill_estimator.gui.widgets.sizing import open_at
from bill_estimator.phrases import month_and_year
from bill_estimator.tariff.catalog import Catalog


class SumDialog(QDialog):
    def __init__(self, parent: QWidget, implied: Implied, catalog: Catalog) -> None:
        super().__init__(parent)
        self.setWindowTitle("Split the sum")
        self.values: dict[str, Decimal] = {}
        self._implied, self._catalog = implied, catalog
        self._boxes = {
            name: text_box(catalog.charges[name].label, lambda _: self._refresh(), NUMBER_WIDTH)
            for name in implied.charges
        }
        form = QFormLayout()
        for name, box in self._boxes.items():
            charge = catalog.charges[name]
            form.addRow(label(charge.label), row(box, label(charge.unit, "muted"), None))
        about = (
            f"The bills of {month_and_year(implied.month)} show that these add up to "
            f"{implied_values(implied, catalog)[0]}. Type all but one, with 0 for one that was not billed."
        )
        self._outcome = label(wrap=True)
        self._store = button("&Store", self.accept, "primary")
        self._store.setDefault(True)
        foot = row(None, button("Cancel", self.reject), self._store)
        self.setLayout(
            column(label(about, wrap=True), form, self._outcome, None, foot, margins=(18, 14, 18, 14))
        )
        open_at(self, 500, 130 + 40 * len(self._boxes))
        self._refresh()

    def _refresh(self) -> None:
        typed = {name: box.text() for name, box in self._boxes.items() if box.text().strip()}
        try:
            self.values = parts_of(self._implied, typed, self._catalog)
            charges, left = self._catalog.charges, [name for name in self.values if name not in typed]
            told = [
                f"{charges[name].label} is then {measure(self.values[name], charges[name].unit)}."
                for name in left
            ]
            show_message(self._outcome, " ".join(told), "strong")
        except Refused as refusal:
            self.values = {}
            show_message(self._outcome, str(refusal), "error")
        self._store.setEnabled(bool(self.values))
