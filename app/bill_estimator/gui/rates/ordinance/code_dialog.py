"""Adding a code from a similar one."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from bill_estimator.gui.rates.ordinance.form_dialog import FormDialog, code_title
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import check_box, text_box
from bill_estimator.parsing.fields import parse_code, parse_text
from bill_estimator.tariff.ordinance.additions import NewCode
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting

_HINT = (
    "The new code starts with the similar one's boxes, conditions and present prices. "
    "Type its own figures afterwards, under Prices."
)


class CodeDialog(FormDialog):
    def __init__(self, parent: QWidget, drafting: Drafting) -> None:
        super().__init__(parent, "Add a code", _HINT, "Add the code", 400)
        self._drafting = drafting
        self._code, self._like = text_box("New code", width=100), Choice("Similar to", self._start_from)
        self._name, self._type, self._summary = map(text_box, ("Name", "Service type", "Description"))
        self._type.setPlaceholderText("What clerks choose on the form, such as Home, senior")
        self._area = Choice("Area")
        self._riders: dict[str, QCheckBox] = {}
        for control in (self._code, self._like, self._name, self._type, self._summary, self._area):
            self.add(control)
        schedules = {code: each for code, each in sorted(drafting.sheets.items()) if not each.sheet.rider_on}
        first = next(iter(schedules))
        self._like.offer({code: code_title(code, each) for code, each in schedules.items()}, first)
        for edition in drafting.editions:
            # One that this draft adds is put on the code in its own dialog.
            if edition.sheet.rider_on and edition.sheet.codes[0] in drafting.starting:
                box = check_box(f"It takes {edition.sheet.name.replace('&', '&&')}", lambda _: None)
                self.form.addRow("", box)
                self._riders[edition.sheet.codes[0]] = box
        self._start_from(first)
        self._code.setFocus()

    def _start_from(self, code: str) -> None:
        sheets = self._drafting.sheets
        sheet = sheets[code].sheet
        for box, text in ((self._name, sheet.name), (self._summary, sheet.summary)):
            if not box.isModified():
                box.setText(text)
        self._area.offer({"": f"As {code}: {', '.join(sheets[code].areas)}", **sheets[code].area_labels}, "")
        self.form.setRowVisible(self._area, bool(sheet.areas))
        for rider, tick in self._riders.items():
            tick.setChecked(rides := sheets[rider].sheet.rides_on(code, sheet))
            self.form.setRowVisible(tick, rides)

    def _new(self) -> NewCode:
        return NewCode(
            parse_code(self._code.text()),
            self._like.currentData(),
            parse_text(self._name.text()),
            parse_text(self._type.text()),
            parse_text(self._summary.text()),
            self._area.currentData() or None,
            tuple(code for code, box in self._riders.items() if box.isChecked()),
        )

    def check(self) -> None:
        self._drafting.edition_of(self._new())

    @property
    def draft(self) -> OrdinanceDraft:
        draft = self._drafting.draft.without(self._new().code)
        return replace(draft, codes=(*draft.codes, self._new()))
