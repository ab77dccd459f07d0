"""Choosing the codes and riders that an ordinance ends."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from bill_estimator.gui.rates.ordinance.form_dialog import CodeList, FormDialog
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting

_HINT = "Tick what ends on the day that the ordinance takes effect. Bills dated earlier keep it."


class WithdrawDialog(FormDialog):
    def __init__(self, parent: QWidget, drafting: Drafting) -> None:
        super().__init__(parent, "Withdraw codes", _HINT, "Withdraw them", 520)
        self._drafting = drafting
        self._codes = CodeList("Codes to withdraw")
        self._codes.offer(drafting.starting, drafting.draft.withdrawn)
        self.form.addRow(self._codes)
        self._codes.setFocus()

    def check(self) -> None:
        self._drafting.check_withdrawal(self._codes.ticked)

    @property
    def draft(self) -> OrdinanceDraft:
        return replace(self._drafting.draft, withdrawn=self._codes.ticked)
