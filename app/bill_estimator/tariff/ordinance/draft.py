"""An ordinance as it has been typed so far."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import parse_date, us_date
from bill_estimator.parsing.fields import Amount, Code, Day, Record
from bill_estimator.tariff.book import Book
from bill_estimator.tariff.ordinance.additions import NewCode, NewRider
from bill_estimator.tariff.ordinance.next_book import books_of, year_after, year_end
from bill_estimator.tariff.ordinance.reshaping import Reshaped
from bill_estimator.tariff.rates import Rates

SET_ASIDE = "/set aside"  # ends the key of a figure that was typed before its charge was reshaped


@dataclass(frozen=True)
class TypedFigure(Record):
    text: str
    over: Amount  # what the sheet said at the time, so that a change made since can be pointed out


@dataclass(frozen=True)
class OrdinanceDraft(Record):
    provider: str
    effective: str
    through: str
    title: str = ""
    corrects: Day | None = None  # the saved ordinance that was chosen, whose date may be retyped too
    own_title: str = ""  # what was typed, while the date of a saved ordinance has put that one's title there
    figures: dict[str, TypedFigure] = field(default_factory=dict)  # by the figure's key
    codes: tuple[NewCode, ...] = ()
    riders: tuple[NewRider, ...] = ()
    reshaped: tuple[Reshaped, ...] = ()
    withdrawn: tuple[Code, ...] = ()
    restored: tuple[Code, ...] = ()  # those that the saved ordinance withdraws, and should not

    @property
    def day(self) -> date | None:
        """That of the sheets which it starts from."""
        with suppress(Refused):
            return self.corrects or parse_date(self.effective)
        return None

    @property
    def additions(self) -> tuple[NewCode | NewRider, ...]:
        return (*self.codes, *self.riders)

    def saved(self, rates: Rates) -> Book | None:
        """A book of the ordinance that this corrects."""
        books = books_of(rates, self.provider, self.day)
        return books[-1] if books else None

    def without(self, code: str) -> "OrdinanceDraft":
        """As if this code or rider had not been added, withdrawn or brought back."""
        was_added = code in self.restored or any(each.code == code for each in self.additions)
        figures = self.figures.items()
        return replace(
            self,
            figures={key: each for key, each in figures if not (was_added and key.startswith(f"{code}/"))},
            codes=tuple(each for each in self.codes if each.code != code),
            riders=tuple(each for each in self.riders if each.code != code),
            reshaped=tuple(each for each in self.reshaped if not (was_added and each.code == code)),
            withdrawn=tuple(each for each in self.withdrawn if each != code),
            restored=tuple(each for each in self.restored if each != code),
        )

    def reshaping(self, key: str, new: Reshaped | None) -> "OrdinanceDraft":
        """With this shape for the charge, or with its saved one and what was typed over that."""
        others = tuple(each for each in self.reshaped if each.key != key)
        figures = {}
        for place, each in self.figures.items():
            if not place.startswith((f"{key}/", f"{key} (")):
                figures[place] = each
            elif others == self.reshaped or place.endswith(SET_ASIDE):
                figures[place.removesuffix(SET_ASIDE) + (SET_ASIDE if new else "")] = each
        return replace(self, figures=figures, reshaped=(*others, new) if new else others)

    def dated(self, text: str, rates: Rates) -> "OrdinanceDraft":
        """The date of a saved ordinance brings its title along, and another date takes that away again."""
        draft = replace(self, effective=text)
        with suppress(Refused):
            draft = replace(draft, through=us_date(year_end(parse_date(text))))
        if self.corrects:
            return draft
        left, reached = self.saved(rates), draft.saved(rates)
        own = self.own_title if left and self.title == left.title else self.title
        if reached:
            return replace(
                draft, title=reached.title, own_title=own, through=us_date(reached.confirmed_through)
            )
        return replace(draft, title=own, own_title="")


def blank_draft(rates: Rates, provider: str, corrects: date | None = None) -> OrdinanceDraft:
    if books := books_of(rates, provider, corrects):
        saved = books[-1]
        return OrdinanceDraft(
            provider, us_date(saved.effective), us_date(saved.confirmed_through), saved.title, corrects
        )
    start = year_after(rates, provider, date.today())
    return OrdinanceDraft(provider, us_date(start), us_date(year_end(start)))
