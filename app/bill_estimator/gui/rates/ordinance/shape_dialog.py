"""Adding or removing a block of a price, and giving a price a season."""

from PySide6.QtWidgets import QGridLayout, QWidget

from bill_estimator.errors import Refused
from bill_estimator.gui.rates.ordinance.block_rows import BlockRows
from bill_estimator.gui.rates.ordinance.form_dialog import FormDialog
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import check_box, holder, label, named
from bill_estimator.parsing.dates import MONTHS
from bill_estimator.tariff.charges import Blocks, Priced, Rate
from bill_estimator.tariff.kinds.common import ALL_YEAR
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.ordinance.prices import SheetPrice, charge_name, sheet_title, unit_of
from bill_estimator.tariff.ordinance.reshaping import (
    Reshaped,
    Season,
    printed_prices,
    reshaped_sheet,
    season_of,
    why_no_blocks,
    with_season,
)
from bill_estimator.tariff.schedule import Edition

_BLOCKS_HINT = "Each block has its own price, and the last takes all the rest."
_SEASON_HINT = (
    "Tick the months of the season, by the bill's date, and type its price. "
    "To end the seasons of a price, tick all twelve."
)
_OTHER_MONTHS = {"keep": "Keep their present price", "drop": "Do not have this charge"}


class ShapeDialog(FormDialog):
    def __init__(self, parent: QWidget, drafting: Drafting, start: SheetPrice, *, season: bool) -> None:
        title, hint = (
            ("Give a price a season", _SEASON_HINT) if season else ("Add or remove a block", _BLOCKS_HINT)
        )
        super().__init__(parent, title, hint, "Change the price", 520 if season else 400)
        self._drafting, self._is_season = drafting, season
        self._editions = {each.sheet.codes[0]: each for each in drafting.editions if self._prices(each)}
        self._code = Choice("Schedule", lambda _: self._offer_charges())
        self._charge = Choice("Charge", lambda _: self._show_charge())
        self._months = {month: check_box(MONTHS[month - 1], lambda _: None) for month in ALL_YEAR}
        self._others = Choice("The other months")
        self._others.offer(_OTHER_MONTHS, "keep")
        self._blocks = BlockRows(self._months[12])
        ticks = QGridLayout()
        ticks.setContentsMargins(0, 0, 0, 0)
        for at, box in enumerate(self._months.values()):
            ticks.addWidget(box, at // 4, at % 4)
        months = named(holder(ticks), "Months")
        for control in (self._code, self._charge, months):
            self.add(control)
        self.form.addRow(label("Price"), self._blocks)
        self.add(self._others)
        for control in (months, self._others):
            self.form.setRowVisible(control, season)
        titles = {code: sheet_title(each) for code, each in self._editions.items()}
        self._code.offer(titles, start.edition.sheet.codes[0])
        self._offer_charges(start.charge)

    def _prices(self, edition: Edition) -> list[Rate | Blocks]:
        prices = printed_prices(self._drafting.as_typed(edition))
        return [each for each in prices if self._is_season or not why_no_blocks(each)]

    def _offer_charges(self, start: Priced | None = None) -> None:
        prices = self._prices(self._edition)
        names = [charge_name(each) for each in prices]
        selected = [charge_name(start)] if start else []
        by_use = [charge_name(each) for each in prices if each.quantity]
        self._charge.offer({name: name for name in names}, [*selected, *by_use, *names][0])
        self._show_charge()

    @property
    def _edition(self) -> Edition:
        return self._editions[self._code.currentData()]

    @property
    def _chosen(self) -> Rate | Blocks:
        return self._prices(self._edition)[self._charge.currentIndex()]

    def _show_charge(self) -> None:
        charge = self._chosen
        for month, box in self._months.items():
            box.setChecked(month in charge.months)
        unit = unit_of(charge, self._edition.sheet, self._drafting.rates.catalog)
        self._blocks.show_steps(season_of(charge).steps, unit, may_add=not why_no_blocks(charge))

    @property
    def _seasons(self) -> list[Season]:
        prices = printed_prices(self._drafting.as_typed(self._edition))
        return [season_of(each) for each in prices if each.label == self._chosen.label]

    def _new(self) -> Reshaped:
        ticked = tuple(month for month, box in self._months.items() if box.isChecked())
        if self._is_season and not ticked:
            raise Refused("Tick the months of the season.")
        new = Season(ticked if self._is_season else season_of(self._chosen).months, self._blocks.steps())
        others = self._seasons if self._others.currentData() == "keep" else []
        return Reshaped(self._code.currentData(), self._chosen.label, with_season(others, new))

    def check(self) -> None:
        new = self._new()
        reshaped_sheet(self._edition.sheet, new)
        if set(new.seasons) == set(self._seasons):
            raise Refused("Nothing has changed: every month would have the price that it has now.")

    @property
    def draft(self) -> OrdinanceDraft:
        new = self._new()
        return self._drafting.draft.reshaping(new.key, new)
