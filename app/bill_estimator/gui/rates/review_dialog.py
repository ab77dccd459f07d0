"""The last look before an ordinance is saved: each changed figure, and what it does to a typical home."""

from PySide6.QtWidgets import QDialog, QWidget

from bill_estimator.analysis.rate_change import Effect, effect_on
from bill_estimator.figures import money, signed_money
from bill_estimator.gui.widgets.controls import button, column, label, row
from bill_estimator.gui.widgets.grid import Cell, Grid
from bill_estimator.phrases import long_date
from bill_estimator.storage.office import Office
from bill_estimator.tariff.next_book import NextOrdinance

TYPICAL = "Typical home"


class ReviewDialog(QDialog):
    def __init__(self, parent: QWidget, office: Office, provider: str, ordinance: NextOrdinance) -> None:
        super().__init__(parent)
        self.setWindowTitle("Review the ordinance")
        home = office.starting_points.get(provider, {}).get(TYPICAL)
        effect = effect_on(home, ordinance, office.rates) if home else None
        by_figure = effect.by_figure if effect else {}
        grid = Grid("Changed figures")
        rows = [
            [
                Cell(figure.place, left=True),
                Cell(money(figure.value)),
                Cell(money(new), bold=True),
                Cell(figure.change_to(new), "alert" if figure.is_jump(new) else "ink"),
                Cell(signed_money(by_figure[figure]) if figure in by_figure else ""),
            ]
            for figure, new in ordinance.changes.items()
        ]
        grid.show_cells(["Figure", "Now", "New", "Change", TYPICAL], rows)
        grid.size_columns(0, 100, 100, 90, 110)
        texts = (
            label(f"{ordinance.title}, from {long_date(ordinance.effective)}", "caption", wrap=True),
            label(_effect_in_words(effect), "strong", wrap=True),
            label(_count_in_words(ordinance), "muted", wrap=True),
        )
        buttons = row(
            None, button("Go back", self.reject), button("Save the ordinance", self.accept, "primary")
        )
        self.setLayout(column(*texts, grid, buttons, margins=(16, 14, 16, 14)))
        self.resize(820, 520)


def _effect_in_words(effect: Effect | None) -> str:
    if effect is None:
        return "There is no typical home to try it on for this date and provider."
    if not effect.complete:
        return f"A typical home's monthly bill changes by {signed_money(effect.whole.dollars)}."
    before, after = money(effect.whole.before), money(effect.whole.after)
    return f"A typical home pays {effect.whole.in_words()}: from {before} to {after}."


def _count_in_words(ordinance: NextOrdinance) -> str:
    jumps = sum(figure.is_jump(new) for figure, new in ordinance.changes.items())
    caution = f" Changed by half or more, so worth a second look: {jumps}." if jumps else ""
    rest = "The rest carry over, and earlier bills stay as they are."
    return f"Figures changed: {len(ordinance.changes)}.{caution} {rest}"
