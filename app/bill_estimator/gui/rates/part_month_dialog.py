"""The office's rule for a bill that covers part of a month."""

from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.ordinance.form_dialog import FormDialog
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import text_box
from bill_estimator.parsing.fields import Ratio
from bill_estimator.tariff.providers import parse_days_in_month

_HINT = (
    "How does your billing system charge someone who moves in or out during a month? "
    "By the day, each fixed monthly charge is its amount × the days of service ÷ the days in a month. "
    "Blocks, minimums and demand stay as they are. Clerks then get “Part month…” beside the bill date."
)
_WAYS = {"full": "In full", "days": "By the day"}


class PartMonthDialog(FormDialog):
    def __init__(self, parent: QWidget, rule: Ratio | None) -> None:
        super().__init__(parent, "Part months", _HINT, "Save the rule", 260)
        self._days = text_box("Days in a month", width=132)
        self._days.setPlaceholderText("30 or 365/12")
        self._days.setText(str(rule or ""))
        self._way = Choice("Fixed charges", lambda way: self._days.setEnabled(way == "days"))
        self._way.offer(_WAYS, "days" if rule else "full")
        self._days.setEnabled(bool(rule))
        self.add(self._way)
        self.add(self._days)
        self.rule = rule

    def check(self) -> None:
        text = self._days.text()
        try:
            self.rule = parse_days_in_month(text) if self._way.currentData() == "days" else None
        except Refused as refusal:
            message = (
                f"The days in a month {refusal}." if text else "Type the days in a month: 30, say, or 365/12."
            )
            raise Refused(message) from refusal
