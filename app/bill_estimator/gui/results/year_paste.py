"""Figures pasted into the year go by their headings and months, with a question where that is not sure."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from PySide6.QtWidgets import QDialog, QWidget

from bill_estimator.analysis.year.twelve_bills import YearColumn
from bill_estimator.document.printouts.year import column_heading
from bill_estimator.errors import Refused
from bill_estimator.gui.widgets.choices import Choice
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    label,
    message_label,
    row,
    scrolling,
    show_message,
)
from bill_estimator.gui.widgets.dialogs import ask, run_dialog
from bill_estimator.gui.widgets.sizing import open_at
from bill_estimator.parsing.text import quoted
from bill_estimator.phrases import month_and_year
from bill_estimator.tables.pasted.year import Pasted, read_pasted
from bill_estimator.tables.pasted.year_columns import PastedColumn
from bill_estimator.tables.questions import Question
from bill_estimator.tariff.catalog import Catalog

Places = list[YearColumn | None]  # for each pasted column; None leaves it out


@dataclass(frozen=True)
class Cursor:
    """The grid's columns and months, and the cell that is selected."""

    columns: Sequence[YearColumn]
    days: Sequence[date]
    column: int
    row: int


def read_asking(parent: QWidget, text: str, catalog: Catalog) -> Pasted:
    """What the text leaves open, such as its decimal mark, is asked as it would be of a file."""
    answers: dict[str, str] = {}
    while True:
        try:
            return read_pasted(text, catalog, **answers)
        except Question as question:
            keys = {label: key for key, label in question.options.items()}
            if not (pressed := ask(parent, question.text, *keys)):
                return Pasted((), (), ())
            answers[question.field] = keys[pressed]


def pasted_figures(parent: QWidget, pasted: Pasted, cursor: Cursor) -> list[tuple[YearColumn, int, str]]:
    """Each with its month, 1 to 12. There are none if the clerk thinks better of it."""
    if not pasted.columns:
        return []
    if not any(each.could_be_usage for each in pasted.columns):
        raise Refused("What you copied has no column of usage.")
    months = pasted.months or [day.month for day in cursor.days[cursor.row :]]
    if len(pasted.columns[0].figures) > len(months):
        raise Refused(
            "What you copied does not fit from this cell. Select the first cell that it should fill."
        )
    places, doubts = _places(pasted, cursor)
    if doubts:
        dialog = _PlacesDialog(parent, pasted, cursor.columns, places, doubts)
        if not run_dialog(dialog):
            return []
        places = dialog.places
    return [
        (place, month, text)
        for source, place in zip(pasted.columns, places, strict=True)
        if place
        for month, text in zip(months, source.typed_in(place.asked.unit), strict=False)
    ]


def _places(pasted: Pasted, cursor: Cursor) -> tuple[Places, list[str]]:
    places: Places = []
    doubts, selected = list(pasted.doubts), cursor.columns[cursor.column]
    is_alone = sum(each.could_be_usage for each in pasted.columns) == 1
    for source in pasted.columns:
        place, doubt = _place(
            source, [each for each in cursor.columns if each not in places], selected, is_alone
        )
        places.append(place)
        doubts += [doubt] if doubt and doubt not in doubts else []
    if doubts and not pasted.months:
        doubts.append(
            f"No months were recognized, so the first row goes in {month_and_year(cursor.days[cursor.row])}."
        )
    return places, doubts


def _place(
    source: PastedColumn, free: list[YearColumn], selected: YearColumn, is_alone: bool
) -> tuple[YearColumn | None, str]:
    """Where it is a guess, the column starts out left out, so that a hasty Enter does no harm."""
    if not source.could_be_usage:
        return None, source.doubt
    if source.taken_for == "unknown":
        return (selected, source.doubt) if is_alone else (None, "Choose where each column goes.")
    name = quoted(source.heading or source.unit)
    fitting = [each for each in free if source.fits(each.utility, each.code, each.name)]
    if not fitting:
        return None, f"This estimate has no column for {name}."
    if len(fitting) == 1 or source.code:
        return fitting[0], source.doubt
    if selected in fitting:
        return selected, source.doubt
    return None, f"{name} could go in more than one column."


class _PlacesDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        pasted: Pasted,
        columns: Sequence[YearColumn],
        places: Places,
        doubts: Sequence[str],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Where do these figures go?")
        self._columns, self._choices, rows = columns, list[Choice](), []
        options = {str(at): " ".join(str(column_heading(each)).split()) for at, each in enumerate(columns)}
        for number, (source, place) in enumerate(zip(pasted.columns, places, strict=True), 1):
            name = source.heading or f"Column {number}"
            self._choices.append(choice := Choice(name))
            choice.offer({"": "Leave it out", **options}, str(columns.index(place)) if place else "")
            sample = label(f"{name}: {'; '.join(filter(None, source.figures[:3]))}…", wrap=True)
            rows.append(line := row(sample, choice))
            line.setStretch(0, 1)
            line.setStretch(1, 1)
        self._message = message_label()
        paste = button("Paste", self._check, "primary")
        paste.setDefault(True)
        texts = label(" ".join(doubts), "strong", wrap=True)
        buttons = row(None, button("Cancel", self.reject), paste)
        self.setLayout(
            column(texts, scrolling(column(*rows, None)), self._message, buttons, margins=(18, 14, 18, 14))
        )
        open_at(self, 560, 150 + 40 * len(rows))

    @property
    def places(self) -> Places:
        keys = (choice.currentData() for choice in self._choices)
        return [self._columns[int(key)] if key else None for key in keys]

    def _check(self) -> None:
        keys = [key for choice in self._choices if (key := choice.currentData())]
        if len(set(keys)) < len(keys):
            show_message(self._message, "Two of them would go in the same column.", "error")
        else:
            self.accept()
