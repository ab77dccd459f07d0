"""The draft that is on the screen, and its copy on the disk."""

from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import us_date
from bill_estimator.storage.ordinance_drafts import DraftFile, drafted
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.ordinance.draft import OrdinanceDraft, blank_draft
from bill_estimator.tariff.ordinance.drafting import Drafting
from bill_estimator.tariff.rates import Rates


class OpenDraft:
    def __init__(self, rates: Rates, provider: str, corrects: date | None) -> None:
        self.provider, self.corrects = provider, corrects
        self.file = DraftFile(provider, corrects)
        self.typed: OrdinanceDraft | None = None  # until something is, the draft follows the rates
        self.is_at_risk = False  # it could not be written
        self.answers: dict[
            Utility, str
        ] = {}  # about the untouched utilities, for a second look at the review
        blank = self.blank(rates)
        self._drafting = Drafting(blank, rates, blank.day or date.today())

    def blank(self, rates: Rates) -> OrdinanceDraft:
        return blank_draft(rates, self.provider, self.corrects)

    def over(self, rates: Rates) -> Drafting:
        """While the date is half typed, the sheets stay those of the last whole one."""
        draft = self.typed or self.blank(rates)
        if self._drafting.draft != draft or self._drafting.rates is not rates:
            self._drafting = Drafting(draft, rates, draft.day or self._drafting.day)
        return self._drafting

    def change(self, draft: OrdinanceDraft, rates: Rates) -> None:
        self.typed = None if draft == self.blank(rates) else draft
        self.is_at_risk = True
        try:
            if self.typed:
                self.file.keep(draft)
            else:
                self.file.remove()
        except Refused as refusal:
            raise Refused(f"The draft is only on this screen. {refusal}") from refusal
        self.is_at_risk = False

    def progress(self, rates: Rates) -> str:
        drafting = self.over(rates)
        saved = drafting.draft.saved(rates)
        said = [f"This corrects {saved.title}."] if saved else []
        if self.typed:
            count = sum(figure.key in self.typed.figures for figure in drafting.figures)
            said += [f"Figures changed: {count}."] if count else []
            shapes = len(self.typed.reshaped)
            said += [f"Prices with new blocks or seasons: {shapes}."] if shapes else []
            said.append("The draft is kept on this PC.")
        return " ".join(said)

    def others(self, rates: Rates) -> dict[str, str]:
        """What else can be opened, by date: a new ordinance, and then the saved ones, newest first."""
        titles = {book.effective: book.title for book in rates.books if book.provider == self.provider}
        drafts = drafted(self.provider)
        names: dict[date | None, str] = {None: "A new ordinance"}
        for day in sorted({*titles, *filter(None, drafts)}, reverse=True):
            names[day] = f"Correct {titles.get(day) or us_date(day)}"
        return {str(day or ""): f"{name} (draft)" if day in drafts else name for day, name in names.items()}
