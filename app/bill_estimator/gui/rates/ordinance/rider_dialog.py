"""Adding a rider to chosen codes, at a fixed rate or as a new monthly charge."""

from collections.abc import Collection
from dataclasses import replace
from typing import cast

from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import singular
from bill_estimator.gui.rates.ordinance.form_dialog import CodeList, FormDialog
from bill_estimator.gui.widgets.controls import Choice, button, text_box
from bill_estimator.parsing.fields import parse_text
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.ordinance.additions import MONTH, NewRider, can_bill, rider_bases, rider_terms
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.schedule import Edition

_HINT = (
    "A rider is a line of its own on every bill of the codes that you tick. "
    "To change one of the office's riders, add it again under the same name."
)
_PRICES = {
    "fixed": "A fixed rate",
    "monthly": "Set each month, under Current charges",
    "signed": "Set each month, and may be a credit",
}


class RiderDialog(FormDialog):
    def __init__(self, parent: QWidget, drafting: Drafting) -> None:
        super().__init__(parent, "Add a rider", _HINT, "Add the rider", 560)
        self._drafting = drafting
        self._name, self._rate = text_box("Name", self._recall), text_box("Rate", width=132)
        self._name.setPlaceholderText("As bills should show it")
        self._rate.setToolTip("In dollars. A minus sign makes it a credit.")
        self._utility = Choice("Utility", lambda _: self._offer_bases())
        self._per = Choice("Billed per", lambda _: self._offer_codes())
        self._price = Choice("Price", lambda kind: self.form.setRowVisible(self._rate, kind == "fixed"))
        self._codes = CodeList("On the codes")
        for control in (self._name, self._utility, self._per, self._price, self._rate, self._codes):
            self.add(control)
        self.form.addRow("", button("Tick them all", lambda: self._offer_codes(self._schedules), "link"))
        served = [each for each in UTILITIES if any(one.book.utility == each for one in drafting.editions)]
        self._utility.offer({each: each.capitalize() for each in served}, served[0])
        self._price.offer(_PRICES, "fixed")
        self._offer_bases()
        self._name.setFocus()

    @property
    def _schedules(self) -> dict[str, Edition]:
        return {
            code: each
            for code, each in self._drafting.going_on.items()
            if each.book.utility == self._utility.currentData() and not each.sheet.rider_on
        }

    @property
    def _units(self) -> dict[str, str]:
        bases = rider_bases((each.sheet for each in self._schedules.values()), self._drafting.rates.catalog)
        return {name: singular(unit) for name, unit in bases.items()}

    def _offer_bases(self) -> None:
        inputs = self._drafting.rates.catalog.inputs
        labels = {
            name: unit if name == MONTH or name in inputs else f"{unit} of billing demand"
            for name, unit in self._units.items()
        }
        self._per.offer(labels, MONTH)
        self._offer_codes()
        self._recall(self._name.text())

    def _offer_codes(self, ticked: Collection[str] = ()) -> None:
        """Only those that have the usage which it is billed on."""
        per, catalog = self._per.currentData(), self._drafting.rates.catalog
        offered = {code: each for code, each in self._schedules.items() if can_bill(per, each.sheet, catalog)}
        self._codes.offer(offered, ticked or self._codes.ticked)

    def _recall(self, name: str) -> None:
        """A rider that is entered again starts as it is: its unit, its price and its codes."""
        code = NewRider(name, cast(Utility, self._utility.currentData()), ()).code
        if not (known := self._drafting.sheets.get(code)) or self._codes.ticked:
            return
        per, rate, signed = rider_terms(known.sheet)
        kind = "fixed" if rate is not None else "signed" if signed else "monthly"
        self._per.setCurrentIndex(max(self._per.findData(per), 0))
        self._price.offer(_PRICES, kind)
        self._rate.setText("" if rate is None else f"{rate:f}")
        self.form.setRowVisible(self._rate, kind == "fixed")
        self._offer_codes(
            [each for each, one in self._schedules.items() if known.sheet.rides_on(each, one.sheet)]
        )

    def _new(self) -> NewRider:
        per, price = self._per.currentData(), self._price.currentData()
        try:
            rate = parse_number(self._rate.text(), f"$/{self._units[per]}") if price == "fixed" else None
        except Refused as refusal:
            raise Refused(f"The rate {refusal}." if self._rate.text() else "Type the rate.") from refusal
        utility = cast(Utility, self._utility.currentData())
        return NewRider(
            parse_text(self._name.text()), utility, self._codes.ticked, per, rate, price == "signed"
        )

    def check(self) -> None:
        self._drafting.edition_of(self._new())

    @property
    def draft(self) -> OrdinanceDraft:
        draft = self._drafting.draft.without(self._new().code)
        return replace(draft, riders=(*draft.riders, self._new()))
