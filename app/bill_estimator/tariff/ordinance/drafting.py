"""What a draft comes to against the rates as they now stand."""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from bill_estimator.errors import Refused
from bill_estimator.parsing.dates import parse_date
from bill_estimator.parsing.fields import parse_amount, parse_percentage, parse_price, parse_text
from bill_estimator.phrases import long_date
from bill_estimator.tariff.book import Sheet
from bill_estimator.tariff.catalog import Utility
from bill_estimator.tariff.charges import Blocks
from bill_estimator.tariff.ordinance.additions import NewCode, NewRider, code_edition, rider_edition
from bill_estimator.tariff.ordinance.draft import SET_ASIDE, OrdinanceDraft, TypedFigure
from bill_estimator.tariff.ordinance.next_book import NextOrdinance, books_of
from bill_estimator.tariff.ordinance.prices import (
    SheetPrice,
    in_order,
    sheet_figures,
    sheet_name,
    with_figure,
)
from bill_estimator.tariff.ordinance.reshaping import Reshaped, reshaped_sheet
from bill_estimator.tariff.rates import Rates
from bill_estimator.tariff.schedule import Edition


class Drafting:
    """A draft laid over the rates. An addition that no longer fits is left out, and named in `faults`."""

    def __init__(self, draft: OrdinanceDraft, rates: Rates, day: date) -> None:
        self.draft, self.rates, self.day = draft, rates, day
        self.starting = rates.by_code(draft.provider, day)
        self.sheets = dict(self.starting)  # by code, with the additions
        self.faults: dict[str, str] = {}  # by the code of the addition, or the key of the reshaped charge
        self._restore()
        for addition in draft.additions:
            try:
                self.sheets[addition.code] = self.edition_of(addition)
            except Refused as refusal:
                self.faults[addition.code] = str(refusal)
        self._unshaped = dict(self.sheets)
        for each in draft.reshaped:
            try:
                self._reshape(each)
            except Refused as refusal:
                self.faults[each.key] = str(refusal)

    def _reshape(self, new: Reshaped) -> None:
        if not (old := self.sheets.get(new.code)):
            raise Refused(f"Code {new.code} has no rates on this date.")
        edition = replace(old, sheet=reshaped_sheet(old.sheet, new))
        self.sheets |= dict.fromkeys(old.sheet.codes, edition)

    def as_typed(self, edition: Edition) -> Sheet:
        """The sheet with the figures that have been typed over it, as far as they can be read."""
        sheet = edition.sheet
        for figure in self.figures:
            if figure.edition is edition and figure.key in self.draft.figures:
                with suppress(Refused):
                    sheet = with_figure(sheet, figure.path, self.new_value(figure))
        return sheet

    def edition_of(self, addition: NewCode | NewRider) -> Edition:
        if isinstance(addition, NewCode):
            return code_edition(addition, self.sheets, self.draft.withdrawn)
        return rider_edition(addition, self.sheets, self.rates.catalog)

    def _restore(self) -> None:
        for code in self.draft.restored:
            if (last := self.before.get(code)) and code not in self.starting:
                self.sheets[code] = replace(last, sheet=replace(last.sheet, codes=(code,)))

    @property
    def before(self) -> Mapping[str, Edition]:
        return self.rates.by_code(self.draft.provider, self.day - timedelta(days=1))

    @property
    def going_on(self) -> dict[str, Edition]:
        return {code: each for code, each in self.sheets.items() if code not in self.draft.withdrawn}

    @property
    def already_withdrawn(self) -> list[str]:
        """By the office's saved books of this date."""
        books = books_of(self.rates, self.draft.provider, self.day)
        return [code for book in books if book in self.rates.own.values() for code in book.withdrawn]

    @cached_property
    def editions(self) -> list[Edition]:
        """Those that go on, by utility and code."""
        return in_order(set(self.going_on.values()))

    @cached_property
    def figures(self) -> list[SheetPrice]:
        return [figure for each in self.editions for figure in sheet_figures(each, self.rates.catalog)]

    def new_value(self, figure: SheetPrice) -> Decimal:
        typed = self.draft.figures.get(figure.key)
        try:
            return figure.value if typed is None else _read(figure, typed.text)
        except Refused as refusal:
            raise Refused(f"{figure.place} {refusal}.") from refusal

    def old_figure(self, figure: SheetPrice) -> SheetPrice | None:
        """Itself, or with new blocks or seasons what that use paid in those months."""
        old = self._unshaped[figure.edition.sheet.codes[0]]
        if not figure.charge or any(each is figure.charge for each in old.sheet.charges):
            return figure
        return figure.paid_before(sheet_figures(old, self.rates.catalog))

    def label(self, figure: SheetPrice) -> str:
        """A block's price is named by its bounds as they have been moved."""
        return self._moved_labels.get(figure.key, figure.label)

    @cached_property
    def _moved_labels(self) -> dict[str, str]:
        moved = {each.edition for each in self.figures if each.is_bound and each.key in self.draft.figures}
        editions = (replace(edition, sheet=self.as_typed(edition)) for edition in moved)
        return {
            each.key: each.label
            for edition in editions
            for each in sheet_figures(edition, self.rates.catalog)
        }

    def with_figures(self, typed: Iterable[tuple[SheetPrice, str]]) -> OrdinanceDraft:
        figures = dict(self.draft.figures)
        for figure, text in typed:
            figures[figure.key] = TypedFigure(text, figure.value)
            with suppress(Refused):
                if not text or _read(figure, text) == figure.value:
                    del figures[figure.key]
        return replace(self.draft, figures=figures)

    def raised(self, figures: Iterable[SheetPrice], percent: Decimal) -> tuple[OrdinanceDraft, list[str]]:
        """Each from its old price, so that no rise compounds. With the reasons why any were left."""
        typed, left = [], []
        for figure in figures:
            if figure.per == "%":
                left.append("Percentages were not raised: they grow with the prices under them.")
            elif old := self._carried_on(figure):
                typed += [(each, f"{old.raised(percent):f}") for each in (figure, old)]
            else:
                left.append("Prices that you typed for a new block, season or rider were not raised.")
        return self.with_figures(typed), list(dict.fromkeys(left))

    def _carried_on(self, figure: SheetPrice) -> SheetPrice | None:
        """The old figure, unless a new block, season or rider has been given a price of its own."""
        if any(each.code in figure.edition.sheet.codes for each in self.draft.riders):
            return None
        old = self.old_figure(figure)
        if not old or old is figure:
            return old
        old = replace(old, slot=old.slot + SET_ASIDE)
        with suppress(Refused):
            return old if self.new_value(figure) in (old.value, self.new_value(old)) else None
        return None

    def taken_back(self, code: str) -> OrdinanceDraft:
        """Without what this ordinance does to the code or charge, in the draft or as it was saved."""
        if any(each.key == code for each in self.draft.reshaped):
            return self.draft.reshaping(code, None)
        if code in self.already_withdrawn and code not in self.sheets:
            return replace(self.draft, restored=(*self.draft.restored, code))
        draft = self.draft.without(code)
        if code in self.starting:
            return draft
        riders = (
            replace(each, codes=tuple(one for one in each.codes if one != code)) for each in draft.riders
        )
        return replace(draft, riders=tuple(riders))

    def overtaken(self) -> list[str]:
        """The figures that are no longer what the supervisor typed over."""
        typed = ((figure, self.draft.figures.get(figure.key)) for figure in self.figures)
        return [
            f"{figure.place} was {figure.shown(seen.over)} when you typed over it, "
            f"and is now {figure.shown(figure.value)}."
            for figure, seen in typed
            if seen and seen.over != figure.value
        ]

    def check_withdrawal(self, withdrawn: Collection[str]) -> None:
        for code, edition in self.sheets.items():
            if edition.sheet.base in withdrawn and code not in withdrawn:
                base = edition.sheet.base
                raise Refused(f"Code {code} is priced from Code {base}. Withdraw both, or neither.")

    def ordinance(self, unchanged: Collection[Utility] = ()) -> NextOrdinance:
        draft = self.draft
        title, effective, through = self._heading()
        if not self.starting:
            raise Refused("No rates are at hand for that date to start from.")
        for fault in self.faults.values():
            raise Refused(f"{fault} See “Codes and riders”.")
        self.check_withdrawal(draft.withdrawn)
        typed = {figure: self.new_value(figure) for figure in self.figures if figure.key in draft.figures}
        starting = tuple(dict.fromkeys(self.starting.values()))
        ordinance = NextOrdinance(
            title,
            effective,
            through,
            starting,
            {figure: new for figure, new in typed.items() if new != figure.value},
            tuple(each for each in self.editions if each not in starting),
            tuple(code for code in draft.withdrawn if code in self.starting),
            unchanged,
            self.day if self.day != effective else None,
        )
        _check_blocks(ordinance, self.rates)
        return ordinance

    def _heading(self) -> tuple[str, date, date]:
        draft, rates = self.draft, self.rates
        title = " ".join(parse_text(draft.title).split())
        effective, through = _date("Takes effect", draft.effective), _date("Runs through", draft.through)
        if not title:
            raise Refused("Type the ordinance's title, as bills should cite it.")
        if through < effective:
            raise Refused("It cannot run out before it takes effect.")
        saved = draft.saved(rates)
        if draft.corrects and not saved:
            raise Refused("The ordinance that this draft corrects is no longer saved.")
        if saved and (title, effective, through) == (saved.title, saved.effective, saved.confirmed_through):
            return title, effective, through
        if saved and any(book in rates.bundled for book in books_of(rates, draft.provider, self.day)):
            raise Refused(
                f"The ordinance of {long_date(self.day)} came with the program, so it keeps its title, "
                f"{saved.title}, and runs through {long_date(saved.confirmed_through)}."
            )
        for book in rates.books:
            is_other = book.provider == draft.provider and book.effective != self.day
            if is_other and (book.title.casefold() == title.casefold() or book.effective == effective):
                raise Refused(
                    f"{book.title} is saved already, from {long_date(book.effective)}. "
                    "To change that one, or its date, choose it in the first list."
                )
        return title, effective, through


def _read(figure: SheetPrice, text: str) -> Decimal:
    if not figure.is_bound:
        return parse_percentage(text) if figure.per == "%" else parse_price(text)
    value = parse_amount(text, figure.per)
    if not value and figure.path[-1] == "up_to":
        raise Refused("must be above zero")
    return value


def _date(name: str, text: str) -> date:
    try:
        return parse_date(text)
    except Refused as refusal:
        raise Refused(f"“{name}” {refusal}.") from refusal


def _check_blocks(ordinance: NextOrdinance, rates: Rates) -> None:
    for edition in {figure.edition for figure in ordinance.changes if figure.is_bound}:
        for charge in ordinance.sheet(edition).charges:
            if isinstance(charge, Blocks) and any(charge.faults((), rates.catalog)):
                place = f"{sheet_name(edition)}: {charge.label}"
                raise Refused(f"{place} has a block that does not end above the one before it.")
