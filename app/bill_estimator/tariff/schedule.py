"""A code's schedule as it stands on one date: its sheet, with its base sheet and riders folded in."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from bill_estimator.errors import Refused
from bill_estimator.parsing.meters import tap_label
from bill_estimator.tariff.advice import Advice, Ceiling, FromYear, Word, combined
from bill_estimator.tariff.book import Book, Limit, Sheet
from bill_estimator.tariff.catalog import SALES_TAX, TAP, Area, Catalog, Input, Provider, Utility
from bill_estimator.tariff.charges import FromBase, Priced, PriceTable, current_charges
from bill_estimator.tariff.checks.references import quantity_references
from bill_estimator.tariff.kinds.common import ALL_YEAR
from bill_estimator.tariff.quantities import Quantity
from bill_estimator.tariff.slips import Slip

__all__ = ["SALES_TAX", "TAXABLE", "Edition", "Schedule", "Term"]

TAXABLE = "taxable"


@dataclass(frozen=True, eq=False)
class Edition:
    """A sheet as one book printed it."""

    book: Book
    sheet: Sheet
    confirmed_through: date
    area_labels: Mapping[Area, str] = field(default_factory=dict)  # its provider's

    @property
    def areas(self) -> list[str]:
        """The sheet's, by their labels."""
        return [self.area_labels.get(area, area) for area in self.sheet.areas]

    @cached_property
    def effective(self) -> date:
        return self.sheet.effective or self.book.effective

    def in_effect(self, day: date) -> bool:
        return self.effective <= day <= (self.sheet.expires or date.max)


@dataclass(frozen=True, eq=False)
class Term:
    """A charge, and the sheet that sets it."""

    charge: Priced
    edition: Edition


@dataclass(frozen=True, eq=False)
class Schedule:
    code: str
    edition: Edition
    base: Edition | None
    riders: tuple[Edition, ...]
    catalog: Catalog

    @cached_property
    def sheet(self) -> Sheet:
        return self.edition.sheet

    @cached_property
    def utility(self) -> Utility:
        return self.edition.book.utility

    @cached_property
    def provider(self) -> Provider:
        return self.catalog.providers[self.edition.book.provider]

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {name: self._input(name) for name in (*self._books_inputs, *self.rare, TAXABLE)}

    def _input(self, name: str) -> Input:
        """The catalog's, with the sheet's own tap sizes and without another provider's rules."""
        asked = self.catalog.inputs[name]
        if name == TAP and (sizes := self.choices(TAP)):
            usual = asked.usual if self.provider.is_bundled else next(iter(sizes))
            return replace(asked, choices=sizes, usual=usual)
        return (
            replace(asked, hint="", from_year=None) if asked.local and not self.provider.is_bundled else asked
        )

    @cached_property
    def words(self) -> tuple[Word, ...]:
        """A unit means the same everywhere. What a label means is its own ordinance's to say."""
        return tuple(word for word in self.catalog.words if word.units or self.provider.is_bundled)

    @cached_property
    def rare(self) -> tuple[str, ...]:
        """The optional inputs that a form keeps behind "More"."""
        added = (name for name in self.advice.rare if name not in self.sheet.inputs)
        return (*self.sheet.rare, *added)

    @cached_property
    def advice(self) -> Advice:
        """All that the catalog's entries say of it."""
        entries = self.catalog.advice.get(self.edition.book.provider, ())
        return combined([entry for entry in entries if self.is_meant_by(entry)])

    @cached_property
    def slips(self) -> tuple[Slip, ...]:
        """The catalog's that concern its inputs."""
        return tuple(each for each in self.catalog.slips if each.of in self.inputs)

    @cached_property
    def from_year(self) -> dict[str, FromYear]:
        """By input, how a year settles it. Of two rules for one input, the later holds."""
        rules = {name: asked.from_year for name, asked in self.inputs.items() if asked.from_year}
        return rules | {name: rule for name, rule in self.advice.from_year.items() if name in self.inputs}

    @cached_property
    def monthly(self) -> tuple[str, ...]:
        """The inputs that vary by month."""
        return tuple(name for name, asked in self.inputs.items() if asked.monthly)

    @cached_property
    def usage(self) -> tuple[str, ...]:
        """Those of them that every bill needs."""
        return tuple(name for name in self.sheet.required if name in self.monthly)

    @cached_property
    def quantities(self) -> tuple[Quantity, ...]:
        editions = (self.base, self.edition, *self.riders)
        return tuple(quantity for edition in editions if edition for quantity in edition.sheet.quantities)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        return tuple(
            term
            for edition in (self.edition, *self.riders)
            for charge in edition.sheet.charges
            for term in (
                self._from_base(charge.label) if isinstance(charge, FromBase) else [Term(charge, edition)]
            )
        )

    def terms_in(self, month: int) -> tuple[Term, ...]:
        """Those that are in season on a bill of this month, 1 to 12."""
        return self._seasons[month]

    @cached_property
    def _seasons(self) -> dict[int, tuple[Term, ...]]:
        return {
            month: tuple(term for term in self.terms if term.charge.is_billed_in(month)) for month in ALL_YEAR
        }

    @cached_property
    def season_gaps(self) -> dict[int, list[str]]:
        """By month, the labels that have a price for each of several seasons, and none for that month."""
        counts = Counter(term.charge.label for term in self.terms if term.charge.months)
        seasonal = [label for label, count in counts.items() if count > 1]
        priced = {month: {term.charge.label for term in self.terms_in(month)} for month in ALL_YEAR}
        return {month: [label for label in seasonal if label not in priced[month]] for month in ALL_YEAR}

    @cached_property
    def metered(self) -> frozenset[str]:
        """The inputs that are usage or demand, and the quantities that are worked out from them."""
        names = {name for name, asked in self.catalog.inputs.items() if asked.monthly}
        units = {self.units[name] for name in names}
        names.update(name for name, unit in self.units.items() if unit in units)
        for quantity in self.quantities:
            if any(name in names for _, name in quantity_references(quantity)):
                names.add(quantity.name)
        return frozenset(names)

    @cached_property
    def limits(self) -> tuple[Limit, ...]:
        limits = (limit for edition in (self.edition, *self.riders) for limit in edition.sheet.limits)
        return tuple(limit for limit in limits if not limit.codes or self.code in limit.codes)

    @cached_property
    def ceilings(self) -> tuple[Ceiling, ...]:
        """The advice's, on figures for which its books have no upper limit."""
        capped = {limit.of for limit in self.limits if limit.at_most is not None or limit.below is not None}
        return tuple(each for each in self.advice.ceilings if each.of not in capped)

    @cached_property
    def current_charges(self) -> tuple[str, ...]:
        """The names of the current charges that a bill on this schedule can use."""
        return tuple(dict.fromkeys(name for term in self.terms for name in current_charges(term.charge)))

    def choices(self, name: str) -> dict[str, str]:
        """An input's choices that this sheet has a rate for, each with its label."""
        return self._choices.get(name, {})

    @cached_property
    def _choices(self) -> dict[str, dict[str, str]]:
        return {
            name: self._priced_choices(name) for name, asked in self.catalog.inputs.items() if asked.choices
        }

    def _priced_choices(self, name: str) -> dict[str, str]:
        tables = [term.charge for term in self.terms if isinstance(term.charge, PriceTable)]
        priced = [table.rates for table in tables if table.by == name]
        choices = self.catalog.inputs[name].choices
        if name == TAP and priced:
            choices = {size: tap_label(size) for size in priced[0]}
        return {key: label for key, label in choices.items() if all(key in rates for rates in priced)}

    @cached_property
    def units(self) -> dict[str, str]:
        """Of each input and worked-out quantity."""
        worked_out = {quantity.name: quantity.unit for quantity in self.quantities}
        return worked_out | {name: asked.unit for name, asked in self.catalog.inputs.items()}

    @cached_property
    def _books_inputs(self) -> tuple[str, ...]:
        return tuple(name for edition in (self.edition, *self.riders) for name in edition.sheet.inputs)

    def is_meant_by(self, entry: Advice) -> bool:
        return (
            (not entry.codes or self.code in entry.codes)
            and set(entry.inputs) <= set(self._books_inputs)
            and set(entry.without).isdisjoint(self._books_inputs)
            and entry.customer in ("", self.sheet.customer)
            and entry.condition in ("", self.sheet.condition)
        )

    def _from_base(self, label: str) -> list[Term]:
        """There is one for each season."""
        if base := self.base:
            priced = (each for each in base.sheet.charges if not isinstance(each, FromBase))
            if terms := [Term(each, base) for each in priced if each.label == label]:
                return terms
        raise Refused(f"Code {self.code} refers to a “{label}” charge that Code {self.sheet.base} lacks.")
