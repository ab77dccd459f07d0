"""Adding a rider to chosen codes: at a fixed rate, as a new monthly charge, or as a percentage."""

from collections.abc import Collection
from dataclasses import replace
from typing import cast

from PySide6.QtWidgets import QWidget

from bill_estimator.errors import Refused
from bill_estimator.figures import measure, number, singular
from bill_estimator.gui.rates.ordinance.form_dialog import CodeList, FormDialog
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import button, text_box
from bill_estimator.gui.widgets.dialogs import ask
from bill_estimator.parsing.fields import parse_text
from bill_estimator.parsing.numbers import parse_number
from bill_estimator.rating.charges.current import fee_as_charge, likely_meant, likely_slip
from bill_estimator.tariff.catalog import UTILITIES, Utility
from bill_estimator.tariff.ordinance.additions import (
    MONTH,
    PERCENT,
    NewRider,
    can_bill,
    rider_bases,
    rider_terms,
)
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.schedule import Edition

_HINT = (
    "A rider is a line of its own on every bill of the codes that you tick. "
    "To change one of the office's riders, add it again under the same name."
)
_FEE_HINT = (
    "The fee is a line of its own: a percentage of the service's monthly charges, before any sales tax. "
    "For another utility, add it again."
)
_PRICES = {
    "fixed": "A fixed rate",
    "monthly": "Set each month, under Current charges",
    "signed": "Set each month, and may be a credit",
}


class RiderDialog(FormDialog):
    _RATE = "Rate"

    def __init__(
        self,
        parent: QWidget,
        drafting: Drafting,
        words: tuple[str, str, str] = ("Add a rider", _HINT, "Add the rider"),
    ) -> None:
        super().__init__(parent, *words, 560)
        self._drafting = drafting
        self._name, self._rate = text_box("Name", self._recall), text_box(self._RATE, width=132)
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
        return {name: singular(unit) for name, unit in bases.items() if name != PERCENT}

    def _offer_bases(self) -> None:
        inputs = self._drafting.rates.catalog.inputs
        labels = {
            name: unit if name == MONTH or name in inputs else f"{unit} of billing demand"
            for name, unit in self._units.items()
        }
        self._per.offer(labels, next(iter(labels)))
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
        if per not in self._units:
            return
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
            rate = (
                parse_number(self._rate.text(), "%" if per == PERCENT else f"$/{self._units[per]}")
                if price == "fixed"
                else None
            )
        except Refused as refusal:
            name = self._RATE.lower()
            raise Refused(f"The {name} {refusal}." if self._rate.text() else f"Type the {name}.") from refusal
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


class PercentageFeeDialog(RiderDialog):
    _RATE = "Percentage"

    def __init__(self, parent: QWidget, drafting: Drafting) -> None:
        super().__init__(parent, drafting, ("Add a percentage fee", _FEE_HINT, "Add the fee"))
        self._name.setPlaceholderText("As bills should show it, such as Franchise fee")
        self._rate.setToolTip("3 means 3%.")
        for control in (self._per, self._price):
            self.form.setRowVisible(control, False)

    @property
    def _units(self) -> dict[str, str]:
        return {PERCENT: "%"}

    def check(self) -> None:
        super().check()
        new = self._new()
        fee = fee_as_charge(self._drafting.rates.catalog, new.name)
        if new.rate and (question := likely_slip(fee, new.rate)):
            meant = likely_meant(fee, new.rate)
            answers = {f"Use {measure(meant, '%')}": meant} if meant else {}
            answers[f"{measure(new.rate, '%')} is right"] = new.rate
            if not (answer := ask(self, question, *answers, cancel="Go back")):
                raise Refused("Check the percentage: 3 means 3%.")
            self._rate.setText(number(answers[answer]))
