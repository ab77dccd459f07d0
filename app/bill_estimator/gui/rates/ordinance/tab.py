"""The next ordinance, or a correction of a saved one. It is a draft on this PC until it is saved."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QStackedWidget

from bill_estimator.analysis.rate_change import review
from bill_estimator.document.office.rate_review import review_document
from bill_estimator.errors import Refused
from bill_estimator.gui.rates.ordinance.codes_page import CodesPage
from bill_estimator.gui.rates.ordinance.figures_page import FiguresPage
from bill_estimator.gui.rates.ordinance.open_draft import OpenDraft
from bill_estimator.gui.rates.ordinance.untouched_dialog import NOT_ENTERED, UNCHANGED, UntouchedDialog
from bill_estimator.gui.rates.review_dialog import decide
from bill_estimator.gui.rates.tab import MARGINS, RatesTab
from bill_estimator.gui.state.office_link import OfficeLink
from bill_estimator.gui.widgets.choices import Choice, Segments
from bill_estimator.gui.widgets.controls import (
    button,
    column,
    finish_typing,
    label,
    put,
    row,
    set_role,
    text_box,
)
from bill_estimator.gui.widgets.dialogs import ask, run_dialog
from bill_estimator.storage.ordinance_drafts import DraftFile, drafted
from bill_estimator.storage.rates_folder.writing.ordinance_edits import add_ordinance
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft
from bill_estimator.tariff.ordinance.next_book import NextOrdinance

TYPICAL = "Typical home"
_VIEWS = {"prices": "Prices", "bounds": "Blocks and floors", "codes": "Codes and riders"}


class OrdinanceTab(RatesTab):
    def __init__(self, link: OfficeLink) -> None:
        super().__init__(link)
        self._open_draft = OpenDraft(self.rates, self.provider, None)
        self._is_loaded = False
        self._view = "prices"
        self._which = Choice("Ordinance", lambda day: self._open(date.fromisoformat(day) if day else None))
        self._title = text_box("Title", lambda text: self._change(replace(self._draft, title=text)))
        self._title.setPlaceholderText("Ordinance and its number")
        self._effective = text_box(
            "Takes effect", lambda text: self._change(self._draft.dated(text, self.rates)), 104
        )
        self._through = text_box(
            "Runs through", lambda text: self._change(replace(self._draft, through=text)), 104
        )
        self._views = Segments(_VIEWS, self._show_view)
        self._figures, self._codes = (
            FiguresPage(self._change, self.report),
            CodesPage(self._change, self.report),
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(self._figures)
        self._pages.addWidget(self._codes)
        self._drop = button("Discard", self._ask_and_drop, name="Discard the draft")
        self._aside = button("Put aside", self._put_aside)
        self._review = button("&Review and save…", self._review_and_save, "primary")
        dates = (label("Takes effect"), self._effective, label("Runs through"), self._through)
        head = row(self._which, label("Title"), self._title, *dates)
        foot = row(self.message, self._drop, self._aside, self._review)
        for layout, at in ((head, 0), (head, 2), (foot, 0)):
            layout.setStretch(at, 1)
        self.setLayout(page := column(head, row(self._views, None), self._pages, foot, margins=MARGINS))
        page.setStretch(2, 1)
        self.setFocusProxy(self._title)

    @property
    def has_unsaved(self) -> bool:
        """Closing the window loses nothing, unless the draft could not be written."""
        return self._is_loaded and self._open_draft.is_at_risk

    def discard(self) -> None:
        """The draft is read again at the next look, since another copy of the program may go on with it."""
        self._is_loaded = False

    @property
    def _draft(self) -> OrdinanceDraft:
        return self._open_draft.over(self.rates).draft

    @property
    def _unfinished(self) -> dict[date | None, str]:
        """The date of a saved ordinance that still lacks a utility, with a sentence that says so."""
        if not (found := self.rates.unfinished(self.provider)):
            return {}
        book, missing = found
        return {book.effective: f"Not yet entered in {book.title}: {', '.join(missing)}."}

    def _open(self, corrects: date | None) -> None:
        self._open_draft, self._is_loaded = OpenDraft(self.rates, self.provider, corrects), True
        try:
            self._open_draft.typed = kept = self._open_draft.file.load()
            put_aside = "This is the draft that was put aside. No counter uses it yet."
            self.report(put_aside if kept else self._unfinished.get(corrects, ""))
        except Refused as refusal:
            self.report(str(refusal), "error")
        self.refresh()

    def _change(self, draft: OrdinanceDraft, remarks: Sequence[str] = ()) -> None:
        try:
            self._open_draft.change(draft, self.rates)
            self.report(
                " ".join(remarks) or self._open_draft.progress(self.rates), "alert" if remarks else "muted"
            )
        except Refused as refusal:
            self.report(str(refusal), "error")
        self.refresh()

    def refresh(self) -> None:
        if not self._is_loaded or self._open_draft.provider != self.provider:
            self._open(next(iter([*drafted(self.provider), *self._unfinished]), None))
            return
        drafting, draft = self._open_draft.over(self.rates), self._draft
        self._which.offer(self._open_draft.others(self.rates), str(draft.corrects or ""))
        texts = {self._title: draft.title, self._effective: draft.effective, self._through: draft.through}
        for box, text in texts.items():
            put(box, text)
            box.setReadOnly(not self.can_save)
        set_role(self._effective, "" if draft.day else "error")
        self._views.select(self._view)
        if self._view == "codes":
            self._codes.show_draft(drafting, editable=self.can_save)
        else:
            self._figures.show_draft(drafting, bounds=self._view == "bounds", editable=self.can_save)
        self._pages.setCurrentWidget(self._codes if self._view == "codes" else self._figures)
        self._review.setEnabled(self.can_save)
        for each in (self._drop, self._aside):
            each.setEnabled(self._open_draft.typed is not None)

    def _show_view(self, view: str) -> None:
        finish_typing(self)
        self._view = view
        self.refresh()

    def _put_aside(self) -> None:
        finish_typing(self)
        self._change(self._draft)
        if not self.has_unsaved:
            self.window().close()

    def _ask_and_drop(self) -> None:
        finish_typing(self)
        if ask(self, "Discard all that is typed in this draft? Saved rates stay as they are.", "Discard it"):
            self._change(self._open_draft.blank(self.rates))

    def _review_and_save(self) -> None:
        """The change is made from the office that was reviewed, so a book saved since is never replaced."""
        finish_typing(self)
        office = self.link.office
        drafting = self._open_draft.over(office.rates)
        try:
            ordinance = self._with_answers(drafting.ordinance())
        except Refused as refusal:
            self.report(str(refusal), "error")
            return
        if not ordinance:
            return
        home = office.starting_points.get(self.provider, {}).get(TYPICAL)
        found = review(ordinance, office.rates, home, date.today())
        document = review_document(found, self.provider, drafting.overtaken())
        if not found.saves_anything:
            self.report("Nothing has changed, so there is nothing to save.", "alert")
        elif decide(self, self.link, document, "Save the ordinance"):
            self.save(
                partial(add_ordinance, office, ordinance),
                f"{ordinance.title} is saved for every counter.",
                saved=partial(_forget, self._open_draft.file),
            )

    def _with_answers(self, ordinance: NextOrdinance) -> NextOrdinance | None:
        """In a correction, what is not yet entered stays so unless the supervisor says otherwise."""
        if not ordinance.untouched:
            return ordinance
        usual = NOT_ENTERED if self._draft.saved(self.rates) else ""
        answers = {utility: self._open_draft.answers.get(utility, usual) for utility in ordinance.untouched}
        if not run_dialog(dialog := UntouchedDialog(self, ordinance.title, answers)):
            return None
        self._open_draft.answers = dialog.answers
        return replace(
            ordinance, unchanged=[each for each, said in dialog.answers.items() if said == UNCHANGED]
        )


def _forget(file: DraftFile) -> None:
    with suppress(Refused):  # a draft that stays behind does no harm: it shows that nothing differs
        file.remove()
