"""Faults that a book can have although each of its values is well formed."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal

from bill_estimator.tariff import charges as kinds
from bill_estimator.tariff.book import Book, Sheet
from bill_estimator.tariff.catalog import Catalog
from bill_estimator.tariff.hours import Hours
from bill_estimator.tariff.quantities import Demand
from bill_estimator.tariff.references import Need, charge_references, quantity_references, sheet_references

_MOST_PLACES = 6
_INPUT_NEEDS: dict[str, tuple[Need, ...]] = {
    "flag": ("input", "flag"),
    "choice": ("input", "choice"),
    "counts": ("input", "choice"),
}
_DESCRIPTIONS: dict[Need, str] = {
    "input": "input of this sheet",
    "number": "number or earlier quantity of this sheet",
    "flag": "yes-or-no input of this sheet",
    "choice": "input with choices on this sheet",
    "current": "current charge",
    "charge": "earlier charge of this sheet",
    "code": "code of this provider",
}


def book_faults(
    book: Book, catalog: Catalog, beside: Sequence[Book], beneath: Sequence[Book], unreadable: Collection[str]
) -> list[str]:
    """`beside` are the books loaded with this one. It may overrule those `beneath` it, but not these."""
    faults = list(_heading_faults(book, catalog, beside))
    known = [each for each in (book, *beside, *beneath) if each.provider == book.provider]
    sheets = [sheet for each in known for sheet in each.sheets]
    for sheet in book.sheets:
        found = _SheetCheck(sheet, catalog, sheets, unreadable).faults()
        faults += [f"code {next(iter(sheet.codes), sheet.name)}: {fault}" for fault in found]
    return faults


def _heading_faults(book: Book, catalog: Catalog, beside: Sequence[Book]) -> Iterator[str]:
    if book.provider not in catalog.providers:
        yield f"provider “{book.provider}” is none of {', '.join(catalog.providers)}"
    if not book.title:
        yield "title is empty"
    if book.confirmed_through < book.effective:
        yield "confirmed_through is before effective"
    own = _dated_codes(book)
    yield from (f"code {code} has two sheets (a duplicate)" for _, code, _ in _repeated(own))
    for other in beside:
        for _, code, day in sorted(set(own) & set(_dated_codes(other))):
            yield f"code {code} also has a sheet effective {day} in {other.title}"


def _dated_codes(book: Book) -> list[tuple[str, str, str]]:
    return [
        (book.provider, code, str(sheet.effective or book.effective))
        for sheet in book.sheets
        for code in sheet.codes
    ]


def _repeated(items: Iterable[Sequence[str]]) -> list[Sequence[str]]:
    return [item for item, count in Counter(items).items() if count > 1]


class _SheetCheck:
    """Walks a sheet from the top, so that a name counts as known only below the place that defines it."""

    def __init__(
        self, sheet: Sheet, catalog: Catalog, sheets: list[Sheet], unreadable: Collection[str]
    ) -> None:
        self.sheet, self.catalog = sheet, catalog
        self.bases = [each for each in sheets if sheet.base in each.codes]
        hosts = [each for each in sheets if set(each.codes) & set(sheet.rider_on)]
        self.known: dict[Need, set[str]] = {need: set() for need in _DESCRIPTIONS}
        self.known["current"].update(catalog.charges)
        self.known["code"].update(unreadable, (code for each in sheets for code in each.codes))
        for each in (sheet, *hosts):
            for name in set(each.inputs) & catalog.inputs.keys():
                for need in _INPUT_NEEDS.get(catalog.inputs[name].kind, ("input", "number")):
                    self.known[need].add(name)
        self.known["number"].update(quantity.name for base in self.bases for quantity in base.quantities)

    def faults(self) -> Iterator[str]:
        yield from self._heading()
        for quantity in self.sheet.quantities:
            yield from self._dangling(f"quantity “{quantity.name}”", quantity_references(quantity))
            if isinstance(quantity, Demand) and quantity.places > _MOST_PLACES:
                yield f"quantity “{quantity.name}” has more than {_MOST_PLACES} places"
            self.known["number"].add(quantity.name)
        yield from self._dangling("the sheet", sheet_references(self.sheet))
        for charge in self.sheet.charges:
            place = f"charge “{charge.label}”"
            yield from self._dangling(place, charge_references(charge))
            yield from (f"{place} {fault}" for fault in self._charge(charge))
            self.known["charge"].add(charge.label)

    def _heading(self) -> Iterator[str]:
        sheet = self.sheet
        if not sheet.codes or not all(sheet.codes):
            yield "codes is empty"
        if not sheet.charges:
            yield "charges is empty"
        if sheet.rider_on and not sheet.inputs:
            yield "a rider needs an input"
        yield from (
            f"the input “{name}” is unknown" for name in sheet.inputs if name not in self.catalog.inputs
        )
        yield from (f"the input “{name}” is a duplicate" for name in _repeated(sheet.inputs))
        labels = (charge.label for charge in sheet.charges)
        yield from (f"the charge “{label}” is a duplicate" for label in _repeated(labels))
        if sheet.hours:
            yield from _hours_faults(sheet.hours)

    def _dangling(self, place: str, references: Iterable[tuple[Need, str]]) -> Iterator[str]:
        for need, name in references:
            if name not in self.known[need]:
                yield f"{place} refers to “{name}”, which is no {_DESCRIPTIONS[need]}"

    def _charge(self, charge: kinds.Charge) -> Iterator[str]:
        match charge:
            case kinds.Blocks():
                yield from _block_faults(charge.blocks)
            case kinds.Table() if charge.by in self.catalog.inputs:
                choices = self.catalog.inputs[charge.by].choices
                unknown = [key for key in charge.rates if key not in choices]
                yield from (f"has a rate for “{key}”, which is no choice of {charge.by}" for key in unknown)
                if not charge.rates:
                    yield "has no rates"
            case kinds.Minimum():
                if sum((charge.rate is not None, bool(charge.rate_of), bool(charge.price))) != 1:
                    yield "needs exactly one of rate, rate_of and price"
                named = [each for each in self.sheet.charges if each.label == charge.rate_of]
                if not all(isinstance(each, kinds.Rate) for each in named):
                    yield "takes its rate from a charge that is not of the kind “rate”"
            case kinds.Current():
                if not charge.charges:
                    yield "names no current charge"
                if not all(1 <= month <= 12 for month in charge.months):
                    yield "has a month outside 1 to 12"
            case kinds.FromBase():
                labels = {each.label for base in self.bases for each in base.charges}
                if not self.sheet.base or (self.bases and charge.label not in labels):
                    yield "refers to a charge that no base sheet has"


def _block_faults(blocks: Sequence[kinds.Block]) -> Iterator[str]:
    if not blocks:
        yield "has no blocks"
    reached: Decimal | None = Decimal(0)
    for number, block in enumerate(blocks, 1):
        if reached is None:
            yield f"has block {number} after a block with no upper end"
        elif block.above != reached:
            fault = "a gap" if block.above > reached else "an overlap"
            yield f"has {fault} between {reached} and {block.above}, before block {number}"
        if block.up_to is not None and block.up_to <= block.above:
            yield f"has block {number} ending at or before its start"
        reached = block.up_to
    if blocks and reached is not None:
        yield f"has its last block capped at {reached}, so use above that has no rate"


def _hours_faults(hours: Hours) -> Iterator[str]:
    for span in (hours.on_peak, hours.shoulder):
        if span and not span[0] < span[1] <= 24:
            yield f"hours {span[0]} to {span[1]} are not a span of one day"
    for holiday in hours.holidays:
        try:
            holiday.in_year(2001)
        except (ValueError, OverflowError):
            yield f"the holiday “{holiday.name}” is not a date of every year"
